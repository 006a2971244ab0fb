"""Banded Cholesky factors of a batch of matrices that share one pattern."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dpbtrf, dpbtrs, dpotrf, dpotrs, dtrtri
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from optimise._arrays import Bools, Floats, Ints

# Up to this size a full matrix is faster: LAPACK solves its load columns as one block.
_FULL_UP_TO = 320
# LAPACK takes a band's load columns one by one. From this many, and this width, panels are faster.
_MANY_COLUMNS, _PANEL = 16, 40


class Band:
    """The layout of a symmetric pattern, given as the entries of one triangle, each once.

    Unknowns are put in the narrowest of the ``orders`` offered and reverse Cuthill-McKee's. The
    ``shared`` ones, which touch a great many others, would widen any band; they go last, as a full
    border. ``slots`` places each entry in a design's ``numbers``: the band, then the border.
    """

    def __init__(
        self, size: int, rows: Ints, columns: Ints, orders: Sequence[Ints], shared: Bools
    ) -> None:
        self.size, self.is_full = size, size <= _FULL_UP_TO
        shared = shared & (not self.is_full)
        self.inner = size - int(shared.sum())
        within = ~(shared[rows] | shared[columns])
        row, column = rows[within], columns[within]
        pattern = sparse.csr_array((np.ones(len(row)), (row, column)), shape=(size, size))
        # Unknowns of different parts act on each other through the border alone.
        self.part: Ints = connected_components(pattern, directed=False)[1]
        if size:
            orders = [*orders, reverse_cuthill_mckee(pattern + pattern.T, symmetric_mode=True)]
        orders = [order[np.argsort(shared[order], kind="stable")] for order in orders]
        places = [np.argsort(order) for order in orders]
        widths = [np.abs(place[row] - place[column]).max(initial=0) for place in places]
        best = int(np.argmin(widths))
        self.order, self.place = orders[best], places[best]
        self.width = size if self.is_full else int(widths[best]) + 1

        rows, columns = self.place[rows], self.place[columns]
        first, last = np.minimum(rows, columns), np.maximum(rows, columns)
        in_band = first * self.width + (last if self.is_full else last - first)
        in_border = self.inner * self.width + (last - self.inner) * size + first
        self.slots = np.where(within, in_band, in_border)
        self.numbers = self.inner * self.width + (size - self.inner) * size


class _Panels:
    """A banded factor (unknowns, width) cut into dense panels of columns, for matrix products."""

    def __init__(self, factor: Floats) -> None:
        size, width = factor.shape
        count, height = -(-size // _PANEL), width + _PANEL - 1
        padded = np.zeros((count * _PANEL, height + 1))
        padded[:size, :width], padded[size:, 0] = factor, 1.0
        # Read with rows one shorter, each row moves one place to the right of the last.
        panels = padded.reshape(count, -1)[:, : _PANEL * height].reshape(count, _PANEL, height)
        self._inverses = [dtrtri(panel[:, :_PANEL].T, lower=1)[0] for panel in panels]
        self._couplings = panels[..., _PANEL:]
        self._places = count * _PANEL + width - 1

    def substitute(self, block: Floats) -> None:
        """Solve in place for ``block`` (columns, unknowns)."""
        work = np.zeros((self._places, len(block)))
        work[: block.shape[1]] = block.T
        steps = []
        for number, (inverse, coupling) in enumerate(
            zip(self._inverses, self._couplings, strict=True)
        ):
            end = (number + 1) * _PANEL
            own, later = work[end - _PANEL : end], work[end : end + coupling.shape[1]]
            halfway = inverse @ own
            later -= coupling.T @ halfway
            steps.append((inverse, coupling, own, later, halfway))
        for inverse, coupling, own, later, halfway in reversed(steps):
            halfway -= coupling @ later
            np.matmul(inverse.T, halfway, out=own)
        block[:] = work[: block.shape[1]].T


class BandFactors:
    """One factorisation per design, from ``entries`` (designs, entries of the band's pattern)."""

    def __init__(self, band: Band, entries: Floats) -> None:
        self._band = band
        self._panels: dict[int, _Panels] = {}
        designs, inner = len(entries), band.inner
        numbers = np.zeros((designs, band.numbers))
        numbers[:, band.slots] = entries
        self._factors = [row[: inner * band.width].reshape(inner, band.width) for row in numbers]
        self.singular: Bools = ~np.isfinite(entries.sum(axis=1))
        for design, matrix in enumerate(self._factors if inner else ()):
            if self.singular[design] or self._factorise(matrix.T):
                # The caller fails this design; an identity keeps its numbers finite meanwhile.
                self.singular[design] = True
                matrix[:] = np.eye(inner) if band.is_full else np.arange(band.width) == 0
        if inner < band.size:
            self._condense(numbers[:, inner * band.width :].reshape(designs, -1, band.size))

    def solve(self, loads: Floats, designs: Ints | None = None) -> Floats:
        """Displacements (unknowns, designs, columns) under loads of that shape."""
        band = self._band
        chosen = slice(loads.shape[1]) if designs is None else designs
        designs = np.arange(loads.shape[1]) if designs is None else designs
        ordered = loads.take(band.order, axis=0).astype(float, copy=False)
        by_design = ordered.transpose(1, 2, 0)
        inner, outer = by_design[..., : band.inner], by_design[..., band.inner :]
        work = np.ascontiguousarray(inner)
        if band.inner == band.size:
            self._substitute(work, designs)
        else:
            following = self._following[chosen]
            outer[:] = border = (outer - work @ following.mT) @ self._border_flexibility[chosen]
            # Masses and storey torques load the border alone.
            if work.any():
                self._substitute(work, designs)
            work -= border @ following
        inner[:] = work
        return ordered.take(band.place, axis=0)

    def flexibility(self, unknowns: Ints) -> Floats:
        """(designs, unknowns, unknowns): the inverse matrix on a few of the unknowns."""
        band, designs = self._band, len(self._factors)
        place = band.place[unknowns]
        inner = np.flatnonzero(place < band.inner)
        # One column of loads serves an unknown of every part.
        part = band.part[unknowns[inner]]
        together = part[:, None] == part
        column = np.tril(together, -1).sum(axis=1)
        work = np.zeros((designs, column.max(initial=-1) + 1, band.inner))
        work[:, column, place[inner]] = 1.0
        self._substitute(work, np.arange(designs))
        result = np.zeros((designs, len(place), len(place)))
        result[:, inner[:, None], inner] = work[:, column[:, None], place[inner]] * together
        if band.inner < band.size:
            border = (
                np.tile(np.arange(band.inner, band.size)[:, None] == place, (designs, 1, 1)) * 1.0
            )
            border[..., inner] = -self._following[..., place[inner]]
            result += border.mT @ self._border_flexibility @ border
        return result

    def _factorise(self, matrix: Floats) -> bool:
        """In place; true if the matrix is not positive definite."""
        if self._band.is_full:
            return bool(dpotrf(matrix, lower=1, overwrite_a=1, clean=0)[1])
        return bool(dpbtrf(matrix, lower=1, overwrite_ab=1)[1])

    def _substitute(self, work: Floats, designs: Ints) -> None:
        """Solve the band in place for ``work`` (designs, columns, unknowns)."""
        band = self._band
        substitute = dpotrs if band.is_full else dpbtrs
        by_panels = not band.is_full and band.width >= 2 * _PANEL and work.shape[1] >= _MANY_COLUMNS
        for block, design in zip(work, designs, strict=True) if work.size else ():
            if not by_panels:
                substitute(self._factors[design].T, block.T, lower=1, overwrite_b=1)
                continue
            if design not in self._panels:
                self._panels[design] = _Panels(self._factors[design])
            self._panels[design].substitute(block)

    def _condense(self, border: Floats) -> None:
        """The Schur complement of the border's rows (designs, shared unknowns, unknowns)."""
        inner = self._band.inner
        border[self.singular] = 0.0
        coupling, corner = border[..., :inner], border[..., inner:]
        self._following = coupling.copy()
        self._substitute(self._following, np.arange(len(border)))
        condensed = corner + np.tril(corner, -1).mT - coupling @ self._following.mT
        for design, matrix in enumerate(condensed):
            if dpotrf(matrix, lower=1)[1]:
                self.singular[design] = True
                matrix[:] = np.eye(len(matrix))
        self._border_flexibility = np.linalg.inv(condensed)
