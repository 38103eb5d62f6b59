"""Chooses the table and the two columns that a user means, or says why it cannot."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from wusn_core.errors import InputError
from wusn_core.files.formats import open_sheets
from wusn_core.files.headings import Heading, plain, read_heading
from wusn_core.files.layout import Table, find_tables

_IN_DEGREES = {"easting": "longitude", "northing": "latitude"}
_SET_COLUMNS = ("dataset", "data set", "series", "curve", "set", "trace")


@dataclass(frozen=True)
class Request:
    """What the caller knows. ``hints`` name its options for columns, decimal mark and dataset."""

    columns: tuple[str | int | None, str | int | None] = (None, None)
    axes: tuple[Heading, Heading] = (Heading(), Heading())
    dataset: str | None = None
    decimal: str | None = None
    hints: tuple[str, str, str] = ("columns", "decimal", "dataset")
    rows: tuple[int, int] = (1, 100_000)
    skip_gaps: bool = False


@dataclass
class Choice:
    """Two columns of a table, x first; ``by_name`` unless they were just the only two."""

    table: Table
    places: tuple[int, int]
    headings: tuple[Heading, Heading]
    by_name: bool


def choose(path: Path, request: Request) -> Choice:
    """The one reading of a file that fits a request."""
    wanted = [name for name in (*request.columns, request.dataset) if isinstance(name, str)]
    sheets = open_sheets(path, request.rows[1])
    tables = [table for sheet in sheets for table in find_tables(sheet, wanted)]
    if not tables:
        seen = (row for sheet in sheets for row in sheet.rows[::-1] if row.filled)
        example = next((f" Its last row has the cells {row.cells}"[:150] + "." for row in seen), "")
        raise InputError(f"{path}: no row holds two numbers. Expected columns of x and y.{example}")
    if request.dataset is not None:
        tables, request = _named(tables, request, path)
    choices, errors = [], []
    for table in tables:
        try:
            choices.append(_columns(table, request))
        except InputError as error:
            errors.append((len(table.body), error))
    if not choices:
        raise max(errors, key=lambda found: found[0])[1]
    longest = max(len(table.data) for table in tables)
    # One row of numbers under unrelated words, above a real table, describes the instrument.
    likely = [c for c in choices if c.by_name or len(c.table.data) > 1 or longest == 1]
    if not likely and errors:
        raise max(errors, key=lambda found: found[0])[1]
    if len(likely) != 1:
        how = f"Choose one with {request.hints[2]}" if request.hints[2] else "Keep only one"
        sets = _listed(
            f"{c.table.name} (from {c.table.sheet.lines(c.table.body[:1])})" for c in choices
        )
        raise InputError(f"{path}: it holds {len(choices)} sets of points: {sets}. {how}.")
    (choice,) = likely
    if others := [table for table in tables if table is not choice.table]:
        places = _listed(t.sheet.where(t.body[0].line).removeprefix(f"{path}, ") for t in others)
        choice.table.sheet.warnings.append(f"{path}: other numbers were left out, from {places}.")
    _warn_of_mixed_sets(choice.table, request)
    return choice


def _listed(names: Iterable[str]) -> str:
    text = ", ".join(dict.fromkeys(names))
    return text if len(text) < 300 else f"{text[:300]}..."


def _sets_column(table: Table) -> int | None:
    return next((at for at, h in table.headings().items() if h.name in _SET_COLUMNS), None)


def _named(tables: list[Table], request: Request, path: Path) -> tuple[list[Table], Request]:
    """A set is a table with a title, a sheet, a column of y, or the rows that bear its name."""
    name, known = str(request.dataset), []

    def is_it(text: str) -> bool:
        exact = name in known or text == name
        return text == name if exact else plain(text) == plain(name) != ""

    known += [text for table in tables for text in (table.title, table.sheet.name) if text]
    if found := [table for table in tables if is_it(table.title) or is_it(table.sheet.name)]:
        for table in found:
            table.notes += [f"set {table.title}"] * is_it(table.title)
        return found, request
    for table in tables:
        if (at := _sets_column(table)) is not None:
            known += [row.cell(at) for row in table.data]
            if body := [row for row in table.body if is_it(row.cell(at))]:
                return [replace(table, body=body, notes=[f"set {name}"])], request
        elif table.header and not table.span and request.columns[1] is None:
            known += table.header.filled[1:]
            if any(map(is_it, table.header.filled[1:])):
                first = request.columns[0] or min(table.data[0].numeric) + 1
                return [table], replace(request, columns=(first, name))
    sets = f"Its sets: {_listed(known)}" if known else "It holds one set, which has no name"
    raise InputError(f"{path}: it has no set {name!r}. {sets}.")


def _warn_of_mixed_sets(table: Table, request: Request) -> None:
    if request.hints[2] and (at := _sets_column(table)) is not None:
        names = dict.fromkeys(row.cell(at) for row in table.data)
        if len(names) > 1:
            table.sheet.warnings.append(
                f"{table.sheet.source}: the sets {_listed(names)} were taken together. "
                f"To take one, set {request.hints[2]}."
            )


def _columns(table: Table, request: Request) -> Choice:
    headings = table.headings()
    _refuse_if_ragged(table)
    numeric = sorted({at for row in table.data for at in row.numeric} & headings.keys())
    given = [None if c is None else _find(table, headings, c) for c in request.columns]
    free = [at for at in headings if at not in given]
    by_axis = [_naming(table, headings, free, numeric, axis) for axis in request.axes]
    lettered = [_matching(headings, letter, free) for letter in "xy"]
    alone = [found[0] for found in (*by_axis, *lettered) if len(found) == 1]
    if len(set(alone)) == 4 and not any(request.columns):
        raise _undecided(table, headings, numeric, request, "two pairs of columns would fit")
    picks = [
        own if own is not None else found[0] if len(found := letter or named) == 1 else None
        for own, letter, named in zip(given, lettered, by_axis, strict=True)
    ]
    if picks[0] == picks[1] and None in given:
        picks = given
    by_name = None not in picks
    if not by_name:
        rest = [at for at in numeric if at not in picks]
        if len(headings) > 2:
            rest = [at for at in rest if headings[at].quantity != "counter"]
        if len(rest) != picks.count(None):
            cause = (
                "more than two columns of numbers" if len(numeric) > 2 else "x and y are unclear"
            )
            raise _undecided(table, headings, numeric, request, cause)
        picks = [rest.pop(0) if at is None else at for at in picks]
    x, y = (at or 0 for at in picks)
    if x == y:
        raise InputError(f"{table.sheet.source}: x and y are both column {x + 1}.")
    pair, axes = (headings[x], headings[y]), request.axes
    if _agreement(pair[::-1], axes, by_name) > max(_agreement(pair, axes, by_name), 0):
        x, y = y, x
    return Choice(table, (x, y), (headings[x], headings[y]), by_name)


def _refuse_if_ragged(table: Table) -> None:
    """A row whose cells may have slipped sideways would put another column's number in x or y."""
    header, sheet = table.header, table.sheet
    spaced = sheet.delimiter in (" ", "  ")
    for row in table.data if header else ():
        assert header
        width = len(header.cells)
        if row.numeric[-1] >= width:
            cure = "With decimal commas, separate the columns by semicolons"
            cause = f"more cells than the header on {sheet.noun} {header.line}"
        elif spaced and len(row.numeric) > 1 and len(row.cells) != width:
            cure = "Separate the columns by tabs, commas or two spaces"
            cause = f"{len(row.cells)} cells under the {width} words of line {header.line}"
        else:
            continue
        raise InputError(f"{sheet.where(row.line)}: {cause}. {cure}.")


def _matching(headings: dict[int, Heading], name: str, among: Iterable[int]) -> list[int]:
    """The columns with a heading: as written, or less its unit, or by its first words."""
    among, words = list(among), plain(name)
    tests = (
        lambda h: h.text == name,
        lambda h: plain(h.text) == words != "",
        lambda h: h.name == words != "",
        lambda h: plain(h.text).startswith(f"{words} ") and h.quantity != "uncertainty",
    )
    found = ([at for at in among if test(headings[at])] for test in tests)
    return next(filter(None, found), [])


def _find(table: Table, headings: dict[int, Heading], column: str | int) -> int:
    places = list(headings)
    if isinstance(column, int) and 1 <= column <= len(places):
        return places[column - 1]
    found = _matching(headings, str(column), places)
    for row in table.above[::-1][:3] if not found and isinstance(column, str) else ():
        higher = {at: read_heading(row.cell(at)) for at in places}
        found = found or (_matching(higher, str(column), places) if len(row.filled) > 1 else [])
    if len(found) != 1:
        problem = f"{len(found)} columns are headed" if found else "there is no column"
        raise InputError(
            f"{table.sheet.source}: {problem} {column}. Give a header or a place from 1. "
            f"Its columns: {_described(table, headings, places)}."
        )
    return found[0]


def _naming(
    table: Table, headings: dict[int, Heading], among: list[int], numeric: list[int], axis: Heading
) -> list[int]:
    """The columns that name an axis's quantity, even if their numbers cannot be read."""
    for each in (axis, replace(axis, quantity=_IN_DEGREES.get(axis.quantity, axis.quantity))):
        found = [at for at in among if headings[at].names(each)]
        readable = [at for at in found if at in numeric]
        if found := readable or [at for at in found if re.match(r"\W?\d", table.data[0].cell(at))]:
            return found
    return []


def _agreement(pair: Iterable[Heading], axes: Iterable[Heading], by_units: bool) -> int:
    score = 0
    for heading, axis in zip(pair, axes, strict=True):
        score += {True: 1, False: -1, None: 0}[heading.fits(axis)]
        score += heading.quantity == _IN_DEGREES.get(axis.quantity)
        score += not by_units and heading.names(axis)
    return score


def _described(table: Table, headings: dict[int, Heading], places: Iterable[int]) -> str:
    start, first = min(headings), table.data[0]
    return _listed(
        f"{at - start + 1} {headings[at].text or f'({first.cell(at)})'}" for at in places
    )


def _undecided(
    table: Table, headings: dict[int, Heading], numeric: list[int], request: Request, cause: str
) -> InputError:
    how = f", or set {request.hints[0]} to a header or a place" if request.hints[0] else ""
    commas = table.sheet.delimiter == "," and not table.header
    where = table.sheet.where(table.data[0].line)
    return InputError(
        f"{where}: {cause}: {_described(table, headings, numeric)}. "
        f"Which columns are x and y? Head them so{how}."
        + " With decimal commas, separate the columns by semicolons."
        * commas
    )
