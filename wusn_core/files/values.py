"""Turns two chosen columns into points, and accounts for every row that gives none."""

import math
import re
from collections.abc import Sequence
from typing import Any

from wusn_core.errors import InputError
from wusn_core.files.cells import Number, Row, is_missing, is_word, number_in
from wusn_core.files.columns import Choice, Request
from wusn_core.files.headings import Heading, plain, units_named_in
from wusn_core.files.layout import FRAME
from wusn_core.files.numbers import may_be_thousands
from wusn_core.files.units import Unit, convert, find_unit

_SUMMARY = re.compile(
    r"((?P<sum>((grand|sub) ?)?(totals?|totale|sum|summe|somme|suma|gesamt|итого|всего|合计|总计))"
    r"|mean|average|avg|median|centroid|mittel(wert)?|durchschnitt|moyenne|promedio|среднее|平均值?"
    r"|std|st ?dev|std dev|standard deviation|variance|count|(?P<extreme>(min|max)(imum)?))"
    r"( of .*| all| values?| n? ?\d+)?"
)
_ASSUMED = "taken as "
# What loggers and instruments write for no value; 9.91e37 is SCPI's not-a-number.
_NO_VALUE = (-999, -999.9, -999.99, -6999, -7999, -9999, -9999.9, -99999, 9.91e37, 9.9e37, -9.9e37)


class Points(list[tuple[float, float]]):
    """(x, y) pairs, with an account of how they were read.

    ``units`` are those that the two columns' headers state, in lower case, or empty. ``notice``
    says in one line what was taken, and ``warnings`` what may not be as the user meant.
    """

    units: tuple[str, ...] = ("", "")
    taken_in: tuple[str | None, ...] = (None, None)  # the symbols of the pairs' units, if known
    lines: Sequence[int] = ()
    notice: str = ""
    warnings: Sequence[str] = ()


def read_values(choice: Choice, request: Request) -> Points:
    """The points in the units of the request's axes; without those, in the file's own."""
    table, sheet = choice.table, choice.table.sheet
    notes, warnings = [*table.notes, *sheet.notes], list(sheet.warnings)
    rows = _rows(choice, request, notes, warnings)
    if not request.rows[0] <= len(rows) <= request.rows[1]:
        least, most = request.rows
        raise InputError(f"{sheet.source}: it must have from {least} to {most:,} rows of numbers.")
    cells = [
        _numbers(choice, rows, *each) for each in zip(choice.places, request.axes, strict=True)
    ]
    mark = {"point": ".", "comma": ","}.get(request.decimal or "")
    mark = mark or _decimal_mark(choice, rows, cells, request.hints[1], warnings)
    columns, taken, units = [], [], []
    where = [sheet.where(row.line) for row in rows]
    for letter, at, heading, axis, numbers in zip(
        "xy", choice.places, choice.headings, request.axes, cells, strict=True
    ):
        values = [_value(n, mark, place) for n, place in zip(numbers, where, strict=True)]
        name = repr(heading.text) if heading.text else f"column {at + 1}"
        values, unit, how = _in_unit(values, numbers, where, heading, axis)
        if doubt := _doubt(values, heading, axis, unit):
            warnings.append(f"{sheet.source}: {name} {doubt}.")
        elif how == _ASSUMED and unit and (other := _named_above(choice, unit)):
            warnings.append(
                f"{sheet.source}: {name} was taken to be in {unit.symbol}, but a line above the "
                f"table names {other.symbol}. State the unit in the header, in brackets."
            )
        span = f"{min(values):.8g} to {max(values):.8g} {unit.symbol if unit else ''}".rstrip()
        taken.append(f"{letter} = {name} ({how}{span})")
        columns.append(values)
        units.append(unit.symbol if unit else None)
    points = Points(zip(*columns, strict=True))
    _refuse_a_total(points, sheet.where(rows[-1].line))
    notes += ["decimal commas"] * (mark == ",")
    count = f"{len(points):,} point{'s' * (len(points) > 1)}"
    points.notice = "; ".join([f"{sheet.source}: {count}, {', '.join(taken)}", *notes]) + "."
    points.units = tuple(h.stated.casefold() * (not h.doubtful) for h in choice.headings)
    points.taken_in, points.warnings = tuple(units), warnings
    points.lines = [row.line for row in rows]
    return points


def _rows(choice: Choice, request: Request, notes: list[str], warnings: list[str]) -> list[Row]:
    """The rows that must give a point. The others are named in the notes."""
    table, sheet = choice.table, choice.table.sheet
    kept: list[Row] = []
    skipped: dict[str, list[Row]] = {}
    summaries = _summaries(choice)
    for row in table.body:
        if row.comment:
            why = "commented out" if set(choice.places) <= set(row.numeric) else ""
            if why and 0 not in choice.places:
                warnings.append(
                    f"{sheet.where(row.line)}: taken for a comment, though it has x and y. "
                    f"If it is a point, remove the {row.comment}."
                )
        elif row.line in summaries:
            why = f"of summary ({summaries[row.line]})"
        elif _is_remark(row, choice):
            why = "of text"
        elif request.skip_gaps and any(_is_gap(row.cell(at)) for at in choice.places):
            why = "without a value"
        else:
            kept.append(row)
            continue
        if why:
            skipped.setdefault(why, []).append(row)
    if above := [row for row in table.above if not row.comment and not table.span]:
        notes.append(f"passed over {len(above)} {sheet.noun}{'s' * (len(above) > 1)} above it")
    for why, rows in skipped.items():
        notes.append(
            f"skipped {len(rows):,} row{'s' * (len(rows) > 1)} {why} at {sheet.lines(rows)}"
        )
    return kept


def _summaries(choice: Choice) -> dict[int, str]:
    """The labels of the rows that sum up the others, by line."""
    rows, found = choice.table.data, {}
    for place, row in enumerate(rows, -len(rows)):
        labels = [cell for at, cell in enumerate(row.cells) if cell and at not in row.numeric]
        match = _SUMMARY.fullmatch(plain(labels[0])) if labels and labels[0][0].isalpha() else None
        if not match or not (match["sum"] or labels[0] == row.filled[0]):  # the latter is a note
            continue
        if not match["extreme"] or (place > -9 and _is_extreme(row, rows, choice.places)):
            found[row.line] = labels[0]
    return {} if rows[0].line in found and 2 * len(found) > len(rows) else found  # a column of them


def _is_extreme(row: Row, rows: list[Row], places: tuple[int, int]) -> bool:
    """Max may be a sensor's name, unless the row only repeats numbers of other rows."""

    def digits(other: Row, at: int) -> Any:
        number = number_in(other.cell(at))
        return number and float(number.digits.replace(",", "."))

    others = [other for other in rows if other is not row]
    return all(
        digits(row, at) is None or any(digits(other, at) == digits(row, at) for other in others)
        for at in places
    )


def _is_remark(row: Row, choice: Choice) -> bool:
    """A lone name in the column of names is no remark: it is a point without a place."""
    if row.numeric or not row.filled or not is_word(row.filled[0]):
        return False
    text = " ".join(row.filled)
    if FRAME.fullmatch(text) and (text.isupper() or len(row.cells) == 1):
        return True
    if len(row.filled) > 1 and len(row.cells) == len(choice.table.data[0].cells):
        return False
    in_numbers = row.cells.index(row.filled[0]) in choice.places and text[0].isalpha()
    return in_numbers or ":" in text or len(text.split()) > 3 or (row.after_gap and " " in text)


def _is_gap(cell: str) -> bool:
    if number := number_in(cell):
        return float(number.digits.replace(",", ".")) in _NO_VALUE
    return is_missing(cell) or not re.search(r"\d", cell)


def _numbers(choice: Choice, rows: list[Row], at: int, axis: Heading) -> list[Number]:
    """A column's numbers, with the units that a later column may give row by row. That column
    serves its neighbour, and others whose axis it suits, as in ``x,y,unit``."""
    headings = choice.table.headings()
    later = (i for i in headings if i > at and re.search(r"\bunits?$", headings[i].name))
    source = next(later, at + 1 if headings.get(at + 1) == Heading() else None)
    numbers = []
    for row in rows:
        if not (number := number_in(cell := row.cell(at))):
            found = f"holds {cell[:40]!r}, not a number" if cell else "is empty"
            where = choice.table.sheet.where(row.line)
            raise InputError(f"{where}: column {at + 1} {found}. Mend or drop the row.")
        if source and source not in row.numeric and row.cell(source) and not number.unit:
            unit = find_unit(row.cell(source))
            headed = source == at + 1 and headings[source].text
            if unit and (headed or (axis.unit and axis.unit.kind == unit.kind)):
                number = number._replace(unit=unit)
        numbers.append(number)
    return numbers


def _proof(number: Number | None, angle: bool = False) -> str:
    if number is None or number.exact:
        return ""
    mark = "," if "," in number.digits else "." * ("." in number.digits)
    return number.proves or (mark if angle or not may_be_thousands(number.digits) else "")


def _decimal_mark(
    choice: Choice, rows: list[Row], cells: list[list[Number]], hint: str, warnings: list[str]
) -> str:
    """The mark that the numbers prove. With no proof, 1,200 is refused, and so is 1.200 where
    the point may group digits: between semicolons, or among larger whole numbers."""
    sheet = choice.table.sheet
    angles = all(h.unit and h.unit.kind == "angle" for h in choice.headings)
    chosen = [(row, n) for row, *pair in zip(rows, *cells, strict=True) for n in pair]
    if proved := next(filter(None, (_proof(number, angles) for _, number in chosen)), ""):
        return proved
    unclear = [(row, n.digits) for row, n in chosen if not n.exact and may_be_thousands(n.digits)]
    if not unclear:
        return "."
    others = {_proof(number_in(row.cells[at])) for row in rows for at in row.numeric} - {""}
    if len(others) == 1:
        return others.pop()
    doubtful = [found for found in unclear if "," in found[1]]
    if not doubtful and len(unclear) < len(chosen):
        doubtful = unclear * (sheet.delimiter == ";" or any(map(_skips_a_thousand, cells)))
    for row, text in doubtful:
        raise InputError(
            f"{sheet.where(row.line)}: {text} may be {text.replace(',', '.')} or "
            f"{re.sub('[.,]', '', text)}. Set {hint} to comma or point."
        )
    if sheet.delimiter in ("\t", ";"):
        row, text = unclear[0]
        warnings.append(
            f"{sheet.where(row.line)}: the point of {text} was taken for a decimal point. "
            f"Set {hint} to point if it is, or to comma if it groups thousands."
        )
    return "."


def _skips_a_thousand(column: list[Number]) -> bool:
    """Whether a column runs like 400, 1.200, 1.500."""
    marked = [n.digits for n in column if not n.exact and may_be_thousands(n.digits)]
    whole = [abs(float(n.digits)) for n in column if n.digits.lstrip("+-").isdigit()]
    if not marked or not whole or len({n.unit for n in column}) > 1:
        return False
    largest = max(abs(float(text)) for text in marked)
    return max(whole) < 1000 and max(whole) > max(largest, 20)


def _value(number: Number, mark: str, where: str) -> float:
    text, mark = number.digits, "." if number.exact else mark
    other = "," if mark == "." else "."
    if other in text and not may_be_thousands(text):
        raise InputError(f"{where}: {text} has '{other}', but the file's decimal mark is '{mark}'.")
    value = float(text.replace(other, "").replace(",", "."))
    if not math.isfinite(value) or abs(value) > 1e100:
        raise InputError(f"{where}: {text[:40]} is too large a number.")
    return value + 0.0


def _in_unit(
    values: list[float], numbers: list[Number], where: list[str], heading: Heading, axis: Heading
) -> tuple[list[float], Unit | None, str]:
    """A column in the axis's unit if it converts, else in its own; that unit; what was done."""
    usual = heading.unit if heading.fits(axis) or not heading.doubtful else None
    own = [number.unit or usual for number in numbers]
    stated = list(dict.fromkeys(filter(None, own)))
    if not stated:
        return values, axis.unit, _ASSUMED * bool(axis.unit and axis.unit.symbol)
    target = axis.unit if axis.unit and axis.unit.kind == stated[0].kind else stated[0]
    converted = []
    for value, unit, place in zip(values, own, where, strict=True):
        if unit is None and value and stated != [target]:
            raise InputError(f"{place}: {value:g} has no unit, and others have {stated[0].symbol}.")
        try:
            converted.append(convert(value, unit or target, target))
        except ValueError as error:
            raise InputError(f"{place}: {error}.") from None
        if abs(converted[-1]) > 1e100:
            raise InputError(f"{place}: {value:g} is too large a number.")
    changed = " and ".join(unit.symbol or "fractions" for unit in stated if unit != target)
    return converted, target, f"converted from {changed}: " * bool(changed)


def _doubt(values: list[float], heading: Heading, axis: Heading, unit: Unit | None) -> str:
    """Why a column may not be what its axis shows."""
    if not axis.text:
        return ""
    unchanged = f"Its numbers were taken unchanged for {axis.text}"
    if unit and unit != axis.unit and (axis.unit or unit.symbol):
        return (
            f"is in {unit.symbol or 'fractions'}, which does not convert to the axis. {unchanged}"
        )
    if heading.stated and not heading.unit and heading.stated != axis.stated:
        return f"has the unknown unit {heading.stated!r}. {unchanged}"
    other = heading.quantity not in ("", "easting", "northing", axis.quantity) and axis.quantity
    if other and not (heading.fits(axis) and heading.quantity in ("time", "distance")):
        return f"looks like a {heading.quantity}. {unchanged}"
    if unit and unit.symbol == "%" and 0 < max(values) < 1:
        return "is under 1 % throughout. If these are fractions, head the column (m3/m3)"
    if unit and unit.symbol == "dBm" and 0 in values and all(v < -20 for v in values if v):
        return "holds 0 dBm among weak signals. If that marks a lost packet, empty the cell"
    return ""


def _named_above(choice: Choice, unit: Unit) -> Unit | None:
    """Another unit of the same kind that the lines above a table name."""
    named = (u for row in choice.table.above[-200:] for u in units_named_in(" ".join(row.cells)))
    return next((other for other in named if other.kind == unit.kind and other != unit), None)


def _refuse_a_total(points: Points, where: str) -> None:
    """A spreadsheet's sums often have no label, or one in a language that is not listed here."""
    sums = [math.fsum(column) for column in zip(*points[:-1], strict=True)]
    if len(points) > 4 and all(sums) and all(map(math.isclose, sums, points[-1])):
        raise InputError(
            f"{where}: this row is the sum of those above. Label it Total, or, if it is a point, "
            "move it up."
        )
