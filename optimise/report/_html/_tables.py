"""Keeps long tables out of a reader's way."""

from collections.abc import Sequence

from optimise.report._html._parts import Cell, Fold, Part, Table

_MOST_ROWS_OPEN = 24
MOST_ROWS_PRINTED = 150


def folded(
    summary: str, table: Table, *notes: Part, open_if_short: bool = False, is_detail: bool = False
) -> Fold:
    """The table under its summary; one that is too long for paper is on screen only.

    A detail of a table that is printed anyway must be short to join it there.
    """
    rows = len(table.rows)
    return Fold(
        summary,
        [table, *notes],
        is_open=open_if_short and rows <= _MOST_ROWS_OPEN,
        printed=rows <= (_MOST_ROWS_OPEN if is_detail else MOST_ROWS_PRINTED),
    )


def without_blank_columns(columns: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Table:
    """A table of the columns that hold something."""
    kept = [i for i in range(len(columns)) if any(row[i] for row in rows)]
    return Table([columns[i] for i in kept], [[row[i] for i in kept] for row in rows])
