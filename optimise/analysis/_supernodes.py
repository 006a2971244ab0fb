"""Sparse Cholesky factors of a batch of matrices that share one pattern, in dense blocks."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dtrmm
from scipy.linalg.lapack import dpotrf, dsfrk, dtrtri, dtrttf

from optimise._arrays import Bools, Floats, Ints, expand_runs, run_starts
from optimise.analysis._elimination import Elimination, Front, padded_shape


@dataclass(frozen=True)
class _Batch:
    """Independent fronts of one shape, whose unknowns have the places ``own``.

    ``boundary`` (fronts, reach) holds the later places that each touches. ``totals`` adds up those
    rows by place, for the places ``touched``. ``targets`` says where in a design's
    numbers each entry of the fronts' packed Schur complements belongs.
    """

    own: slice
    panels: slice
    width: int
    boundary: Ints
    touched: Ints
    totals: sparse.csr_array
    targets: Ints

    def panels_in(self, numbers: Floats) -> Floats:
        """A view (designs, fronts, width + reach, width) of the factor's columns."""
        return numbers[:, self.panels].reshape(len(numbers), len(self.boundary), -1, self.width)


class Supernodes:
    """The layout of a symmetric pattern, given as the entries of one triangle, each once.

    Each unknown has a ``place`` among the ``places``; the others pad fronts to their batch's shape.
    ``slots`` places each entry in a design's ``numbers``. The last place and the last number take
    what the padding gives, which is zero.
    """

    def __init__(self, elimination: Elimination, rows: Ints, columns: Ints) -> None:
        fronts = [front for batch in elimination.batches for front in batch]
        counts = np.array([len(batch) for batch in elimination.batches])
        shapes = [padded_shape(batch) for batch in elimination.batches]
        self._width, reach = np.repeat(shapes, counts, axis=0).T
        first, held = run_starts(self._width), self._width * (self._width + reach)
        start = run_starts(held)
        self.places, self.numbers = int(self._width.sum()) + 1, int(held.sum()) + 1

        sizes, by_node = elimination.sizes, np.argsort(elimination.node, kind="stable")
        node_place = np.empty_like(sizes)
        for front, own in zip(fronts, first, strict=True):
            node_place[front.nodes] = own + run_starts(sizes[front.nodes])
        self.place: Ints = expand_runs(node_place, sizes)[1][np.argsort(by_node)]

        def boundary(front: Front, padded: int) -> Ints:
            nodes = np.fromiter(front.boundary, int)
            places = np.sort(expand_runs(node_place[nodes], sizes[nodes])[1])
            return np.append(places, np.full(padded - len(places), self.places - 1))

        boundaries = [boundary(*each) for each in zip(fronts, reach, strict=True)]
        # Each place has a column in the panel of its owner, whose rows are found by their keys.
        self._owner, self._column = expand_runs(start, self._width)
        self._keys = np.concatenate(
            [
                number * self.places + np.append(first[number] + np.arange(width), later)
                for number, (width, later) in enumerate(zip(self._width, boundaries, strict=True))
            ]
        )
        self._first_key = run_starts(self._width + reach)
        self.slots = self._slots(self.place[rows], self.place[columns])
        every = np.arange(self.places - 1)
        self.diagonal = self._slots(every, every)
        self.padding = np.delete(self.diagonal, self.place)
        self.batches = [
            self._batch(first[number], start[number], np.array(boundaries[number : number + count]))
            for number, count in zip(run_starts(counts), counts, strict=True)
        ]

    def _row_offsets(self, owner: Ints, place: Ints) -> Ints:
        row = np.searchsorted(self._keys, owner * self.places + place) - self._first_key[owner]
        return np.asarray(row * self._width[owner])

    def _slots(self, one: Ints, other: Ints) -> Ints:
        first, last = np.minimum(one, other), np.maximum(one, other)
        return np.asarray(self._column[first] + self._row_offsets(self._owner[first], last))

    def _batch(self, first: int, start: int, boundary: Ints) -> _Batch:
        count, reach = boundary.shape
        width = int(self._width[self._owner[first]])
        targets = np.empty((count, reach * (reach + 1) // 2), dtype=int)
        for packed, places in zip(targets, boundary, strict=True) if reach else ():
            real = places[places < self.places - 1]
            owners, which = np.unique(self._owner[real], return_inverse=True)
            slots = np.full((reach, reach), self.numbers - 1.0)
            offsets = self._row_offsets(owners[:, None], real)[which]
            slots[: len(real), : len(real)] = offsets + self._column[real, None]
            packed[:] = dtrttf(slots.T, uplo="L")[0]
        touched, row = np.unique(boundary.ravel(), return_inverse=True)
        entries = np.ones(len(row)), (row, np.arange(len(row)))
        totals = sparse.csr_array(entries, shape=(len(touched), len(row)))
        own = slice(first, first + count * width)
        panels = slice(start, start + count * width * (width + reach))
        return _Batch(own, panels, width, boundary, touched, totals, targets.ravel())


class SparseFactors:
    """One factorisation per design, from ``entries`` (designs, entries of the pattern).

    A front's columns [L; B] are kept as [inv(L); B], so that substituting is two matrix products.
    """

    def __init__(self, layout: Supernodes, entries: Floats) -> None:
        self._layout = layout
        numbers = np.zeros((len(entries), layout.numbers))
        self._panels = [batch.panels_in(numbers) for batch in layout.batches]
        self.singular: Bools = ~np.isfinite(entries.sum(axis=1))
        room = np.empty(max(len(batch.targets) for batch in layout.batches))
        for design, own in enumerate(numbers):
            own[layout.slots], own[layout.padding] = entries[design], 1.0
            if self.singular[design] or self._factorise(own, design, room):
                # The caller fails this design; an identity keeps its numbers finite meanwhile.
                self.singular[design] = True
                own[:] = 0.0
                own[layout.diagonal] = 1.0

    def solve(self, loads: Floats, designs: Ints | None = None) -> Floats:
        """Displacements (unknowns, designs, columns) under loads of that shape."""
        layout, (_, count, columns) = self._layout, loads.shape
        work = np.zeros((layout.places, count, columns))
        work[layout.place] = loads
        chosen: Ints | slice = slice(count) if designs is None else designs
        if designs is not None and count == 1:
            chosen = slice(designs[0], designs[0] + 1)
        steps = []
        for batch, every in zip(layout.batches, self._panels, strict=True) if work.size else ():
            # Matrices run (fronts, designs, rows, columns).
            panels = every[chosen].swapaxes(0, 1)
            own = work[batch.own].reshape(-1, batch.width, count, columns).swapaxes(1, 2)
            inverse, coupling = panels[:, :, : batch.width], panels[:, :, batch.width :]
            halfway = inverse @ own
            rows = np.empty((*batch.boundary.shape, count, columns))
            np.matmul(coupling, halfway, out=rows.swapaxes(1, 2))
            if len(rows) == 1:
                work[batch.touched] -= rows[0]
            else:
                totals = batch.totals @ rows.reshape(-1, count * columns)
                work[batch.touched] -= totals.reshape(-1, count, columns)
            steps.append((batch, inverse, coupling, own, halfway))
        for batch, inverse, coupling, own, halfway in reversed(steps):
            halfway -= coupling.mT @ work.take(batch.boundary, axis=0).swapaxes(1, 2)
            np.matmul(inverse.mT, halfway, out=own)
        return work.take(layout.place, axis=0)

    def flexibility(self, unknowns: Ints) -> Floats:
        """(designs, unknowns, unknowns): the inverse matrix on a few of the unknowns."""
        loads = np.zeros((len(self._layout.place), len(self.singular), len(unknowns)))
        loads[unknowns, :, np.arange(len(unknowns))] = 1.0
        return np.ascontiguousarray(self.solve(loads)[unknowns].swapaxes(0, 1))

    def _factorise(self, numbers: Floats, design: int, room: Floats) -> bool:
        """In place; true if the matrix is not positive definite."""
        for batch, panels in zip(self._layout.batches, self._panels, strict=True):
            width, (count, reach) = batch.width, batch.boundary.shape
            updates, columns = room[: len(batch.targets)], panels[design].mT
            blocks, couplings = columns[..., :width], columns[..., width:]
            for block, coupling, update in zip(
                blocks, couplings, updates.reshape(count, -1), strict=True
            ):
                # All in place. Keywords would cost as much as a small front's arithmetic.
                if dpotrf(block, 0, 0, 1)[1]:
                    return True
                dtrtri(block, 0, 0, 1)
                if reach:
                    dtrmm(1.0, block, coupling, 0, 0, 1, 0, 1)
                    dsfrk(reach, width, -1.0, coupling, 0.0, update, "N", "L", "T", 1)
            np.add.at(numbers, batch.targets, updates)
        return False
