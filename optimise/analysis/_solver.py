"""The choice between full, banded and sparse Cholesky factors."""

from typing import TypeAlias

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._band import Band, BandFactors
from optimise.analysis._elimination import Elimination
from optimise.analysis._lanes import LANES_UP_TO, LaneFactors
from optimise.analysis._solver_cost import WORTH_ORDERING, band_cost
from optimise.analysis._supernodes import SparseFactors, Supernodes

Factors: TypeAlias = BandFactors | LaneFactors | SparseFactors


def cheapest_layout(
    rows: Ints, columns: Ints, nodal: Ints, where: Floats, shared: Bools, probed: Ints
) -> Band | Supernodes:
    """For the entries of one triangle of a symmetric pattern, each given once.

    Each unknown is a ``nodal`` freedom at ``where`` (unknowns, 3), and may be ``shared`` by a
    floor. The flexibility will be wanted on the unknowns ``probed``.
    """
    sweeps = [np.lexsort(np.roll(where.T, shift, axis=0)) for shift in range(3)]
    band = Band(len(nodal), rows, columns, sweeps, shared)
    at_once = int(np.bincount(band.part[probed]).max(initial=0))
    cost = band_cost(band.inner, band.width, band.size - band.inner + at_once)
    if band.is_full or cost < WORTH_ORDERING:
        return band
    elimination = Elimination(rows, columns, nodal, shared)
    return Supernodes(elimination, rows, columns) if elimination.cost(len(probed)) < cost else band


def factorised(layout: Band | Supernodes, entries: Floats) -> Factors:
    """One factorisation for each row of ``entries`` (designs, entries of the pattern)."""
    if isinstance(layout, Band):
        is_tiny = layout.is_full and 0 < layout.size <= LANES_UP_TO
        return (LaneFactors if is_tiny else BandFactors)(layout, entries)
    return SparseFactors(layout, entries)
