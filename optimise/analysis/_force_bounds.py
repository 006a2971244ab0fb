"""Cheap upper bounds on the forces of every member in every situation, without any diagram.

The arrays are in single precision and run (designs, situations, spans), so that the longest axis
is the innermost.
"""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._diagrams import INTERVALS, Pieces, Spans, slopes
from optimise.analysis._forces import Forces
from optimise.analysis._mesh import Mesh
from optimise.analysis._polynomials import extremes

# Over ten times what single precision loses in the few sums behind a size.
_ROUND_OFF = 4e-6


@dataclass(frozen=True)
class Bounds:
    """Sizes that no force exceeds; pairs lead with the plane.

    ``sides`` holds the negative and the positive My, even where sagging counts for nothing in
    ``moment``. ``load`` bounds the sum of the sampled loads along local z, each times its weight.
    ``reversal`` is (1 - psi) / 2 for a moment that is surely a straight line, and otherwise 0.
    """

    compression: Floats
    tension: Floats
    torque: Floats
    shear: Floats
    moment: Floats
    sides: Floats
    load: Floats
    reversal: Floats


def _turned(values: Floats) -> Floats:
    """From (..., items, designs, situations) to the layout of the bounds."""
    return np.ascontiguousarray(np.moveaxis(values, -3, -1), dtype=np.float32)


class ForceBounds:
    """Adds the extremes of each element's own loads to those of its end forces.

    ``load_weights`` (inner samples,) weighs the load at each sample of a span.
    """

    def __init__(self, mesh: Mesh, spans: Spans, pieces: Pieces, load_weights: Floats) -> None:
        self._mesh, self._member = mesh, spans.member
        self._per_length = (1 / mesh.length).astype(np.float32)
        first = np.searchsorted(pieces.element, np.arange(len(mesh.length)))

        def over_elements(terms: Floats, size: Floats) -> Floats:
            """Compression, tension, Vz, Vy, then -My, -Mz, My and Mz at their greatest."""
            moment = terms[:8].reshape(4, 2, *terms.shape[1:])
            parts = extremes(terms[8:, None]), extremes(slopes(moment, size)), extremes(moment)
            low, high = (
                np.maximum.reduceat(sign * np.concatenate([p[side] for p in parts]), first, axis=1)
                for side, sign in enumerate((-1, 1))
            )
            sizes = low[:1], high[:1], np.maximum(low[1:3], high[1:3]), low[3:], high[3:]
            return _turned(np.concatenate(sizes)[:, :, None])

        size = pieces.size[:, None]
        self._loaded = over_elements(pieces.loaded, size)
        self._own = over_elements(pieces.unit_weight[..., None] * pieces.weight_factor, size)

        spacing = (spans.end - spans.start) / INTERVALS
        loaded, unit = (np.abs(np.diff(samples, 2, 0)) for samples in pieces.load_samples())
        load = np.einsum("k,ksc->sc", load_weights, loaded)
        own_load = np.outer(load_weights @ unit, np.abs(pieces.weight_factor))
        self._load, self._own_load = _turned(
            (np.stack([load, own_load]) / spacing[:, None])[:, :, None]
        )
        self._spacing, self._heaviest = spacing.astype(np.float32), float(load_weights.max())

        self._first = mesh.first_element[spans.member]
        self._are_elements = np.array_equal(self._first, np.arange(len(mesh.length)))
        self._sags = None if pieces.unsagged is None else ~pieces.unsagged[self._first]
        counts = mesh.element_counts[spans.member]
        unloaded = ((self._loaded[2:4] == 0) & (self._own[2:4] == 0))[..., self._first]
        straight = unloaded & (counts == 1) & (np.bincount(spans.member)[spans.member] == 1)
        if self._sags is not None:
            straight &= self._sags
        self._half_if_straight = straight * np.float32(0.5)
        # Members of several elements, in blocks of one length: their spans and their elements.
        self._chains = [
            (which, self._first[which] + np.arange(count)[:, None])
            for count in np.unique(counts[counts > 1])
            for which in [np.flatnonzero(counts == count)]
        ]

    def __call__(self, forces: Forces, designs: slice = slice(None)) -> Bounds:
        """Bounds for each span, from its whole member. What overflows is infinite or NaN."""
        with np.errstate(over="ignore", invalid="ignore"):
            return self._bounds(forces, designs)

    def _bounds(self, forces: Forces, designs: slice) -> Bounds:
        basic, weight = _turned(forces.basic[:, :, designs]), forces.weight[:, designs, None]
        start, end, own = basic[2::2], basic[3::2], _turned(weight)
        rise = end - start
        step = np.abs(rise)

        # The rows of ``_loaded``, and then T.
        sizes = np.empty((9, *basic.shape[1:]), dtype=np.float32)
        np.multiply(self._own, own, out=sizes[:8])
        sizes[:8] += self._loaded
        sizes[0] -= basic[0]
        sizes[1] += basic[0]
        sizes[4:6] -= np.minimum(start, end)
        sizes[6:8] += np.maximum(start, end)
        # The difference of two large end moments keeps their round-off.
        sizes[2:4] += (step + _ROUND_OFF * np.abs(start)) * self._per_length
        np.abs(basic[1], out=sizes[8])
        if forces.spread is not None:
            spread = _turned(forces.spread.basic[:, :, designs])
            swing = np.maximum(spread[2::2], spread[3::2])
            sizes[:2] += spread[0]
            sizes[2:4] += _turned(forces.spread.shear[:, :, designs])
            sizes[4:6] += swing
            sizes[6:8] += swing
            sizes[8] += spread[1]

        load = self._load + self._own_load * self._of_spans(own)
        if forces.bow is not None:
            even, odd = np.abs(_turned(forces.bow[..., designs, :]))
            sizes[2:4] += (even + odd) * self._per_length
            swing = even / 4 + odd / 10
            sizes[4:6] += swing
            sizes[6:8] += swing
            # As a load: the bow's curvature all along, and the kinks at its two ends.
            bowed = (4 * even[0] + 8 * odd[0]) * self._per_length
            bowed = np.add.reduceat(bowed, self._mesh.first_element, axis=-1)
            load += self._heaviest * bowed.take(self._member, axis=-1)

        peaks = self._of_spans(sizes)
        for spans, elements in self._chains:
            peaks[..., spans] = sizes.take(elements, axis=-1).max(axis=-2)
            # Other members load a span at its inner nodes, as kinks and steps in its moment.
            chord = rise[0].take(elements, axis=-1) * self._per_length[elements]
            kinks = np.abs(np.diff(chord, axis=-2)).sum(axis=-2)
            steps = end[0].take(elements[:-1], axis=-1) - start[0].take(elements[1:], axis=-1)
            load[..., spans] += self._heaviest * (
                kinks + np.abs(steps).sum(axis=-2) / self._spacing[spans]
            )
        peaks *= 1 + _ROUND_OFF
        np.maximum(peaks[:2], 0.0, out=peaks[:2])
        moment = np.maximum(peaks[4:6], peaks[6:8])
        if self._sags is not None:
            moment[0] = np.maximum(peaks[4], peaks[6] * self._sags)
        if forces.spread is None and forces.bow is None:
            reversal = self._of_spans(step) * self._half_if_straight / (moment + 1e-20)
        else:
            reversal = np.zeros_like(moment)
        return Bounds(
            peaks[0], peaks[1], peaks[8], peaks[2:4], moment, peaks[4:8:2], load, reversal
        )

    def _of_spans(self, values: Floats) -> Floats:
        """The values of the first element of each span's member."""
        return values if self._are_elements else values.take(self._first, axis=-1)
