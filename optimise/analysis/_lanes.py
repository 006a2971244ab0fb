"""Cholesky factors of tiny matrices, with the designs along the vector lanes."""

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._band import Band

# Up to this size a call of LAPACK for each design costs more than the arithmetic.
LANES_UP_TO = 16


class LaneFactors:
    """The inverse of each design's factor, from ``entries`` (designs, entries of a full matrix)."""

    def __init__(self, band: Band, entries: Floats) -> None:
        size, unit = band.size, np.eye(band.size)
        # Elimination turns the rows of [K, I] into those of [L', inv(L)].
        rows = np.zeros((size, 2 * size, len(entries)))
        rows[np.divmod(band.slots, size)] = entries.T
        rows[:, size:] = unit[..., None]
        with np.errstate(all="ignore"):
            for pivot, whole in enumerate(rows):
                live = slice(pivot + 1, size + pivot + 1)
                row = whole[live]
                row /= np.sqrt(whole[pivot])
                rows[pivot + 1 :, live] -= row[: size - pivot - 1, None] * row
        self._inverse = np.ascontiguousarray(rows[:, size + band.place].transpose(2, 0, 1))
        self.singular: Bools = np.asarray(~np.isfinite(rows).all(axis=(0, 1)))
        # The caller fails these designs; an identity keeps their numbers finite meanwhile.
        self._inverse[self.singular] = unit

    def solve(self, loads: Floats, designs: Ints | None = None) -> Floats:
        """Displacements (unknowns, designs, columns) under loads of that shape."""
        inverse = self._inverse if designs is None else self._inverse[designs]
        solved = inverse.mT @ (inverse @ np.ascontiguousarray(loads.swapaxes(0, 1)))
        return np.ascontiguousarray(solved.swapaxes(0, 1))

    def flexibility(self, unknowns: Ints) -> Floats:
        """(designs, unknowns, unknowns): the inverse matrix on a few of the unknowns."""
        some = self._inverse[..., unknowns]
        return np.asarray(some.mT @ some)
