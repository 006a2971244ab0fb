"""What factorising and solving one design costs, in about nanoseconds of one core.

The rates are fixed, so that a model gets the same solver, and the same digits, on every run.
"""

_COLUMNS = 24  # load cases, sway shapes and modes that one factorisation typically serves
_FLOP, _SCATTERED = 0.03, 2.0

BATCH_COST = 60_000.0
# A band that costs less than this is kept without trying a sparse ordering.
WORTH_ORDERING = 1e6


def front_cost(width: int, reach: int) -> float:
    """Of ``width`` unknowns that are eliminated together and touch ``reach`` later ones."""
    flops = width * (2 * width**2 + 2 * width * reach + reach**2 + 4 * _COLUMNS * (width + reach))
    scattered = reach * (reach / 2 + 2 * _COLUMNS) + width * (width + reach)
    return 8000 + _FLOP * flops + _SCATTERED * scattered


def band_cost(inner: int, width: int, border: int) -> float:
    """Of a band and its border. LAPACK substitutes in a band one column at a time."""
    factorising = inner * (100 + 2 * width + 0.04 * width**2)
    return factorising + (_COLUMNS + border) * inner * (20 + 0.4 * width)
