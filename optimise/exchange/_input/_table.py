"""The one place where CSV is read."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from optimise._errors import InputError

# A spreadsheet would run a cell that starts with one of these; an apostrophe keeps it text.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
MOST_ROWS = 200_000

# Where a spreadsheet may see a formula begin. Many split a line at semicolons or tabs, and they
# then heed no quotes; some trim spaces first. Apostrophes already there get one more.
_STARTS = f"[{re.escape(''.join(FORMULA_STARTS))}]"
_PLACES = (("^", f"'* *{_STARTS}"), (r"(?<=[;\t\r\n])", "'*\"*[=+@-]"))
_BEFORE_FORMULA = re.compile("|".join(f"{before}(?={after})" for before, after in _PLACES))
_GUARD = re.compile("|".join(f"{before}'(?={after})" for before, after in _PLACES))
_SEPARATORS = ",;\t|"
_NO_SEPARATOR = "\x1f"
_LINES_ABOVE_HEADER = 50
_PADDING = " \t\n\u00a0\u200b\ufeff"


@dataclass(frozen=True)
class Row:
    """A row's line in the file, and its cells by column."""

    line: int
    cells: dict[str, str]


@dataclass(frozen=True)
class Grid:
    """A header, and each row under it with its line. Rows are as long as the header."""

    header: list[str]
    rows: list[tuple[int, list[str]]]


def kept_as_text(cell: str) -> str:
    """With an apostrophe before whatever a spreadsheet might run. Reading takes it off again."""
    return _BEFORE_FORMULA.sub("'", cell)


def parse_table(text: str, path: Path, columns: Sequence[str]) -> list[Row]:
    """The rows under the header that names ``columns``, which are given in lower case."""
    grid = find_grid(text, path, lambda cells: set(columns) <= set(map(str.casefold, cells)))
    if grid is None:
        raise InputError(
            f"{path}: no header row names the columns {' and '.join(columns)}. "
            f"Start the table with the line: {','.join(columns)}"
        )
    header = [cell.casefold() for cell in grid.header]
    for column in columns:
        if header.count(column) > 1:
            raise InputError(f"{path}: two columns are called '{column}'. Rename one.")
    return [
        Row(line, {column: cells[header.index(column)] for column in columns})
        for line, cells in grid.rows
    ]


def find_grid(text: str, path: Path, likeness: Callable[[list[str]], int]) -> Grid | None:
    """The table under the line that is most like a header, or None if none is at all.

    The header settles the separator. Titles above it, repeats of it, comments and empty rows are
    passed over.
    """
    if text.count("\n") > MOST_ROWS:
        raise InputError(f"{path}: the table is longer than the limit of {MOST_ROWS} rows.")
    lines = text.split("\n")
    best, found = 0, None
    for number in range(min(len(lines), _LINES_ABOVE_HEADER)):
        for separator in _SEPARATORS:
            cells = _first_row(lines[number : number + _LINES_ABOVE_HEADER], separator)
            if (score := likeness(cells)) > best:
                # In a single column a comma is a decimal one.
                best, found = score, (number, separator if len(cells) > 1 else _NO_SEPARATOR)
    if found is None:
        return None
    number, separator = found
    (_, header), *rows = _split("\n" * number + "\n".join(lines[number:]), separator, path)
    return Grid(header, _rows_under(header, rows, path))


def _first_row(lines: list[str], separator: str) -> list[str]:
    """It takes several lines where a heading has a line break in it."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    try:
        return [_clean(cell) for cell in next(reader)]
    except csv.Error:
        return []


def _split(text: str, separator: str, path: Path) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows, start = [], 1
    try:
        for cells in reader:
            if reader.line_num > start and any(_swallows_rows(c, separator) for c in cells):
                raise InputError(f"{path}, line {start}: a quote is not closed. Add or remove it.")
            if any(cleaned := [_clean(cell) for cell in cells]):
                rows.append((start, cleaned))
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {start}: not valid CSV: {error}.") from None
    return rows


def _swallows_rows(cell: str, separator: str) -> bool:
    return cell.endswith("\n") and separator in cell.partition("\n")[2]


def _clean(cell: str) -> str:
    cell = cell.strip(_PADDING)
    if quoted := re.fullmatch(r'="(.*)"', cell):
        return quoted[1]
    return _GUARD.sub("", cell)


def _rows_under(
    header: list[str], lines: list[tuple[int, list[str]]], path: Path
) -> list[tuple[int, list[str]]]:
    width = max(index for index, name in enumerate(header) if name) + 1
    repeated = [cell.casefold() for cell in header]
    rows = []
    for line, cells in lines:
        if cells[0].startswith("# ") or [cell.casefold() for cell in cells] == repeated:
            continue
        if any(cells[width:]):
            raise InputError(
                f"{path}, line {line}: the row has more cells than the header. Write decimals "
                "with a point, or put a cell that holds a comma in quotes."
            )
        rows.append((line, (cells + [""] * len(header))[: len(header)]))
    return rows
