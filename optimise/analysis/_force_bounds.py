"""Cheap upper bounds on the forces of every member in every situation, without any diagram."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._diagrams import INTERVALS, Pieces, Spans, slopes
from optimise.analysis._forces import Forces
from optimise.analysis._mesh import Mesh
from optimise.analysis._polynomials import extremes


@dataclass(frozen=True)
class Bounds:
    """Sizes that no force exceeds, as (spans, designs, situations); pairs lead with the plane.

    ``load`` bounds the sum of the sampled loads along local z, each times its weight.
    """

    compression: Floats
    tension: Floats
    torque: Floats
    shear: Floats
    moment: Floats
    load: Floats


class ForceBounds:
    """Adds the extremes of each element's own loads to those of its end forces.

    ``load_weights`` (inner samples,) weighs the load at each sample of a span.
    """

    def __init__(self, mesh: Mesh, spans: Spans, pieces: Pieces, load_weights: Floats) -> None:
        self._mesh, self._spans, self._unsagged = mesh, spans, pieces.unsagged
        self._weight_factor = np.abs(pieces.weight_factor).max()
        first = np.searchsorted(pieces.element, np.arange(len(mesh.length)))

        def over_elements(terms: Floats, size: Floats) -> list[Floats]:
            """The least and greatest N, Vz, Vy, My and Mz, each (5, elements, ...)."""
            moment = terms[:8].reshape(4, 2, *terms.shape[1:])
            parts = extremes(terms[8:, None]), extremes(slopes(moment, size)), extremes(moment)
            return [
                reduce.reduceat(np.concatenate([part[side] for part in parts]), first, axis=1)
                for side, reduce in enumerate((np.minimum, np.maximum))
            ]

        least, greatest = over_elements(pieces.loaded, pieces.size[:, None])
        self._least, self._greatest = least[:, :, None], greatest[:, :, None]
        self._shear = np.maximum(self._greatest[1:3], -self._least[1:3])
        own = np.abs(over_elements(pieces.unit_weight, pieces.size)).max(axis=0)
        self._own = own[[0, 0, 1, 2, 3, 4], :, None, None] * self._weight_factor

        self._spacing = (spans.end - spans.start) / INTERVALS
        loaded, unit = pieces.load_samples()
        self._load = np.einsum("k,ksc->sc", load_weights, np.abs(np.diff(loaded, 2, 0)))
        self._load /= self._spacing[:, None]
        self._own_load = load_weights @ np.abs(np.diff(unit, 2, 0)) / self._spacing
        self._heaviest = load_weights.max()
        # Members of several elements, in blocks of one length: their spans and their elements.
        counts = mesh.element_counts[spans.member]
        self._chains = [
            (which, mesh.first_element[spans.member[which]] + np.arange(count)[:, None])
            for count in np.unique(counts[counts > 1])
            for which in [np.flatnonzero(counts == count)]
        ]

    def __call__(self, forces: Forces) -> Bounds:
        """Bounds for each span, from its whole member."""
        mesh, basic = self._mesh, forces.basic
        weight = forces.weight[..., None]
        start, end = basic[2::2], basic[3::2]
        chord = end - start
        chord /= mesh.length[:, None, None]

        # Compression, tension, Vz, Vy, My, Mz and T, built in place since these arrays are large.
        sizes = np.empty((7, *basic.shape[1:]))
        np.subtract(-self._least[0], basic[0], out=sizes[0])
        np.add(self._greatest[0], basic[0], out=sizes[1])
        np.abs(chord, out=sizes[2:4])
        sizes[2:4] += self._shear
        np.maximum(start, end, out=sizes[4:6])
        sizes[4:6] += self._greatest[3:]
        if self._unsagged is not None:
            sizes[4, self._unsagged] = 0.0
        hogging = np.minimum(start, end)
        np.subtract(-self._least[3:], hogging, out=hogging)
        np.maximum(sizes[4:6], hogging, out=sizes[4:6])
        sizes[:6] += self._own * weight
        np.abs(basic[1], out=sizes[6])
        if forces.spread is not None:
            spread = forces.spread.basic
            sizes[:2] += spread[0]
            sizes[2:4] += forces.spread.shear
            sizes[4:6] += np.maximum(spread[2::2], spread[3::2])
            sizes[6] += spread[1]

        bowed = np.zeros((len(mesh.length), 1, 1))
        if forces.bow is not None:
            (even, odd), length = np.abs(forces.bow), mesh.length[:, None, None]
            sizes[2:4] += (even + odd) / length
            sizes[4:6] += even / 4 + odd / 10
            # As a load: the bow's curvature all along, and the kinks at its two ends.
            bowed = (4 * even[0] + 8 * odd[0]) / length

        first = mesh.first_element[self._spans.member]
        peaks = sizes.take(first, axis=1)
        own = weight[first] * self._weight_factor
        load = self._load[:, None] + self._own_load[:, None, None] * own
        if forces.bow is not None:
            load += self._heaviest * np.add.reduceat(bowed, mesh.first_element)[self._spans.member]
        for spans, elements in self._chains:
            peaks[:, spans] = sizes.take(elements, axis=1).max(axis=1)
            # Other members load a span at its inner nodes, as kinks and steps in its moment.
            kinks = np.abs(np.diff(chord[0, elements], axis=0)).sum(axis=0)
            steps = np.abs(end[0, elements[:-1]] - start[0, elements[1:]]).sum(axis=0)
            load[spans] += self._heaviest * (kinks + steps / self._spacing[spans, None, None])
        np.maximum(peaks[:2], 0.0, out=peaks[:2])
        return Bounds(peaks[0], peaks[1], peaks[6], peaks[2:4], peaks[4:6], load)
