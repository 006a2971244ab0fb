"""What factorising and solving one design costs, in about nanoseconds of one core.

The rates are fixed, so that a model gets the same solver, and the same digits, on every run.
"""

_COLUMNS = 12  # load cases, sway shapes and modes that one factorisation typically serves
_FRONT, _FLOP, _MOVED = 7000.0, 0.085, 6.0

BATCH_COST = 60_000.0
# A band that costs less than this is kept without trying a sparse ordering.
WORTH_ORDERING = 1.5e6


def front_cost(width: int, reach: int) -> float:
    """Of ``width`` unknowns that are eliminated together and touch ``reach`` later ones."""
    flops = width * (2 * width**2 + 2 * width * reach + reach**2 + 4 * _COLUMNS * (width + reach))
    moved = reach * (reach / 2 + _COLUMNS) + width * (width + reach)
    return _FRONT + _FLOP * flops + _MOVED * moved


def column_cost(width: int, reach: int) -> float:
    """Of one more column of loads on such a front."""
    return (4 * _FLOP * width + _MOVED) * (width + reach)


def band_cost(inner: int, width: int, more_columns: int) -> float:
    """Of a band, in which LAPACK substitutes one column at a time."""
    factorising = 150 + 4 * width + 0.07 * width**2
    return inner * (factorising + (_COLUMNS + more_columns) * (40 + 1.1 * width))
