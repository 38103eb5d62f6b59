"""Reading x and y from a table, as spreadsheets, instruments and people write one."""

import csv
import io
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from wusn_core.errors import InputError
from wusn_core.files.numbers import may_be_thousands, tidy_number
from wusn_core.files.text import read_text

MAX_BYTES = 10_000_000
MAX_ROWS = 100_000
_SAMPLE_ROWS = 200
# A spreadsheet's #N/A or #DIV/0! is a damaged cell, to be reported, and no comment.
_COMMENT = re.compile(r"%|//|```|#(?!(N/?A|NV|[A-ZÀ-Ý/0]+[!?])$)")


@dataclass(frozen=True)
class _Row:
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def numbers(self) -> int:
        return sum(tidy_number(cell) is not None for cell in self.cells)


class Points(list[tuple[float, float]]):
    """(x, y) pairs. ``units`` are those in brackets in the two columns' headers, or empty."""

    units: tuple[str, ...] = ("", "")


def unit_of(label: str) -> str:
    """The unit of a label such as ``Distance (m)``, in lower case; empty if it has none."""
    found = re.search(r"[(\[]([^()\[\]]*)[)\]]\s*$", label)
    return found[1].strip().casefold() if found else ""


def read_points(
    path: Path,
    *,
    columns: tuple[str | None, str | None] = (None, None),
    decimal: str | None = None,
    hints: tuple[str, str] = ("columns", "decimal"),
    rows: tuple[int, int] = (1, MAX_ROWS),
    distinct: bool = False,
) -> Points:
    """The (x, y) of every row. Nothing is skipped but titles, comments and empty rows.

    The columns are those named in ``columns``, or headed x and y, or the only two. ``decimal`` is
    "point" or "comma". ``hints`` names the caller's options for these two in messages, ``rows``
    bounds the row count, and ``distinct`` refuses a repeated point.
    """
    table = _split(read_text(path, MAX_BYTES), path, rows[1])
    start = _first_data_row(table, path)
    body = table[start:]
    if not rows[0] <= len(body) <= rows[1]:
        raise InputError(f"{path}: it must have from {rows[0]} to {rows[1]:,} rows of numbers.")
    chosen = _columns(table[:start], body, columns, path, hints[0])
    cells = [(row.line, _number(row, column, path)) for row in body for column in chosen]
    mark = (
        {"point": ".", "comma": ","}[decimal] if decimal else _decimal_mark(cells, path, hints[1])
    )
    values = [_value(text, mark, f"{path}, line {line}") for line, text in cells]
    points = Points(zip(values[::2], values[1::2], strict=True))
    if start:
        points.units = tuple(unit_of(table[start - 1].cell(column)) for column in chosen)
    seen: dict[tuple[float, float], int] = {}
    for row, point in zip(body, points, strict=True) if distinct else ():
        if seen.setdefault(point, row.line) != row.line:
            raise InputError(f"{path}, line {row.line}: repeats the point of line {seen[point]}.")
    return points


def _split(text: str, path: Path, most: int) -> list[_Row]:
    """Rows under the delimiter that makes the most of them numeric; a comma is the last choice."""

    def rows(delimiter: str) -> Iterable[_Row]:
        source = re.sub(r"[ \t]+", " ", text) if delimiter == " " else text
        reader = csv.reader(io.StringIO(source), delimiter=delimiter, skipinitialspace=True)
        try:
            for cells in reader:
                cells = [cell.strip() for cell in cells]
                if any(cells) and not _COMMENT.match(cells[0]):
                    yield _Row(reader.line_num, cells)
        except csv.Error as error:
            raise InputError(f"{path}, line {reader.line_num}: {error}.") from None

    def score(delimiter: str) -> tuple[int, int]:
        sample = [r for r in islice(rows(delimiter), _SAMPLE_ROWS) if r.numbers >= 2]
        return len(sample), sum(r.numbers == sum(map(bool, r.cells)) for r in sample)

    return list(islice(rows(max("\t;|, ", key=score)), most + _SAMPLE_ROWS))


def _first_data_row(table: list[_Row], path: Path) -> int:
    """Damaged rows just above the first good one count, to be reported and not taken for titles."""
    start = next((i for i, row in enumerate(table) if row.numbers >= 2), None)
    if start is None:
        raise InputError(f"{path}: no row holds two numbers. Expected columns of x and y.")
    while (
        start
        and table[start - 1].numbers
        and len(table[start - 1].cells) == len(table[start].cells)
    ):
        start -= 1
    return start


def _columns(
    above: list[_Row],
    body: list[_Row],
    wanted: tuple[str | None, str | None],
    path: Path,
    hint: str,
) -> tuple[int, int]:
    def find(name: str, header: _Row) -> list[int]:
        names = [" ".join(cell.casefold().split()) for cell in header.cells]
        name = " ".join(name.casefold().split())
        exact = [i for i, cell in enumerate(names) if cell == name]
        return exact or [
            i for i, c in enumerate(names) if re.match(rf"{re.escape(name)}[ _(\[]", c)
        ]

    for header in reversed(above):
        x, y = find(wanted[0] or "x", header), find(wanted[1] or "y", header)
        if len(x) == len(y) == 1:
            if longer := next((r for r in body if any(r.cells[len(header.cells) :])), None):
                raise InputError(
                    f"{path}, line {longer.line}: more cells than the header on line "
                    f"{header.line}. With decimal commas, separate the columns by semicolons."
                )
            return x[0], y[0]
    header_text = ", ".join(filter(None, above[-1].cells))[:200] if above else "none"
    if any(wanted):
        names = f"{wanted[0] or 'x'} and {wanted[1] or 'y'}"
        raise InputError(
            f"{path}: no single pair of columns {names}. The header is: {header_text}."
        )
    numeric: list[int] = []
    for row in body:
        numeric = sorted({*numeric, *(i for i, cell in enumerate(row.cells) if tidy_number(cell))})
        if len(numeric) > 2:
            raise InputError(
                f"{path}, line {row.line}: more than two columns of numbers (header: {header_text})"
                f". Head two of them x and y{f', or set {hint}' if hint else ''}. With decimal "
                "commas, separate the columns by semicolons."
            )
    return numeric[0], numeric[1]


def _number(row: _Row, column: int, path: Path) -> str:
    cell = row.cell(column)
    grouped = re.fullmatch(r"([^.,]+)([.,])(\d{3}(?:\2\d{3})*)(?!\2)([.,]\d+)", cell)
    if grouped:  # 1,234.5 or 1.234,5
        cell = grouped[1] + grouped[3].replace(grouped[2], "") + grouped[4]
    if number := tidy_number(cell):
        return number
    found = f"holds {cell[:40]!r}, not a number" if cell else "is empty"
    raise InputError(f"{path}, line {row.line}: column {column + 1} {found}. Mend or drop the row.")


def _decimal_mark(cells: list[tuple[int, str]], path: Path, hint: str) -> str:
    """The mark that the numbers prove; with no proof, a point is decimal and a comma is unclear."""
    for _, text in cells:
        if ("," in text or "." in text) and not may_be_thousands(text):
            return "," if "," in text else "."
    for line, text in cells:
        if "," in text:
            raise InputError(
                f"{path}, line {line}: {text} may be {text.replace(',', '.')} or "
                f"{text.replace(',', '')}. Set {hint} to comma or point."
            )
    return "."


def _value(text: str, mark: str, where: str) -> float:
    other = "," if mark == "." else "."
    if other in text and not may_be_thousands(text):
        raise InputError(f"{where}: {text} has '{other}', but the file's decimal mark is '{mark}'.")
    value = float(text.replace(other, "").replace(",", "."))
    if not math.isfinite(value) or abs(value) > 1e100:
        raise InputError(f"{where}: {text[:40]} is too large a number.")
    return value + 0.0
