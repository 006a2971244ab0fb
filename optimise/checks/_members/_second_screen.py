"""A closer bound for the rows that pass the first, from the real shape of their moment."""

from collections.abc import Sequence
from dataclasses import fields

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._diagrams import INTERVALS, Pieces
from optimise.analysis._force_bounds import Bounds
from optimise.analysis._forces import Forces
from optimise.checks._members._section_check import NEGLIGIBLE_BENDING, NO_MOMENT
from optimise.checks._members._span_bound import MomentShape
from optimise.checks._members._span_check import harmful_torques
from optimise.checks._members._spans import SpanData
from optimise.checks._steel import Steel
from optimise.eurocode._en1993 import critical_moment

_ALONG = np.linspace(0.0, 1.0, INTERVALS + 1)
_FROM_ENDS = np.stack([1 - _ALONG, _ALONG], axis=1)
# Rows are taken so many at a time, which keeps their arrays in the cache.
_ROWS = 2500


class MomentShapes:
    """Close bounds on M / M_cr and on Cm, for the ``covered`` spans with no spread and no bow.

    Each is a whole element, so its samples follow from its end moments without any diagram.
    """

    def __init__(self, data: SpanData, pieces: Pieces) -> None:
        self._data, self._factor = data, pieces.weight_factor
        self._element = pieces.element[pieces.first]
        loaded, own = pieces.load_samples()
        # A row's samples lie together, which makes them quick to fetch.
        self._loaded, self._own = loaded.reshape(len(loaded), -1).T.copy(), own.T.copy()
        # Without a load, the first bound is close already.
        is_loaded = loaded.any(axis=(0, 2)) | own.any(axis=0)
        plain = data.is_whole & data.own_diagram & data.free_to_twist & np.isnan(data.c1)
        self.covered: Bools = plain & is_loaded
        self._arched = _arched(pieces) & np.isnan(data.moment_factors[2, :, None])

    def __call__(
        self, forces: Forces, span: Ints, design: Ints, situation: Ints, steel: Steel
    ) -> MomentShape:
        """For these rows, each with its entry of ``steel``."""
        data, situations = self._data, len(self._factor)
        owner = self._element[span] * forces.weight.shape[1] + design
        basic = forces.basic[:4].reshape(4, -1).take(owner * situations + situation, axis=1)
        weight = forces.weight.take(owner) * self._factor[situation]
        loading, ends = span * situations + situation, basic[2:]
        inverse, sagging, quarters = np.empty(len(span)), np.empty(len(span)), []
        for start in range(0, len(span), _ROWS):
            rows = slice(start, start + _ROWS)
            some, own = span[rows], Steel(steel.table, steel.option[rows], steel.annex)
            loaded = self._loaded.take(loading[rows], axis=0)
            loaded += self._own.take(some, axis=0) * weight[rows, None]
            samples = _FROM_ENDS @ ends[:, rows]
            samples += loaded.T
            torques = harmful_torques(data, some, own, samples)
            inverse[rows] = critical_moment.inverse_load_ceiling(
                samples[1:-1], torques, own.eiz, own.git, own.eiw, data.lateral_length[some]
            )
            sagging[rows] = samples.max(axis=0)
            quarters.append(samples[:: INTERVALS // 4].copy())
        cm = _moment_factor_ceiling(np.hstack(quarters), sagging)
        stress = -ends.min(axis=0) / steel.web_edge_modulus
        bent = stress > -2 * NEGLIGIBLE_BENDING * basic[0] / steel.area
        cm = np.where(self._arched.take(loading) & bent, cm, np.inf)
        return MomentShape(
            (inverse * steel.buckles_laterally).astype(np.float32), cm.astype(np.float32)
        )


def _arched(pieces: Pieces) -> Bools:
    """(spans, situations): where N is constant, and My is one cubic that nowhere curves upwards."""
    arched: Bools = pieces.counts[:, None] == 1
    if pieces.unsagged is not None:
        arched &= ~pieces.unsagged[pieces.element[pieces.first], None]
    own = pieces.unit_weight[:, pieces.first, None] * pieces.weight_factor
    for terms in (pieces.loaded[:, pieces.first], own):
        square, cube = terms[4:8:2]
        arched = arched & (square <= 0) & (square + 3 * cube <= 0) & ~terms[8:].any(axis=0)
    return arched


def _moment_factor_ceiling(quarters: Floats, sagging: Floats) -> Floats:
    """Cm of Table B.3 for an arched diagram, from its quarter points and its greatest sample.

    It is infinite unless a hogging end moment is the largest of all.
    """
    start, first, middle, third, end = quarters
    # Between its samples, such a cubic rises by no more than this.
    sagging = sagging + (2 * middle - start - end) / INTERVALS**2
    hogging = -np.minimum(start, end)
    in_span = 0.1 * (hogging + np.maximum(np.maximum(start, end), 0.0)) + 0.8 * sagging
    mean = np.abs(0.3 * (first + third) + 0.4 * middle)
    moment = np.maximum(np.maximum(in_span, mean), 0.2 * hogging - 0.8 * middle)
    governs = hogging > np.maximum(1.001 * sagging, NO_MOMENT)
    return np.where(governs, np.clip(moment / np.maximum(hogging, NO_MOMENT), 0.4, 1.0), np.inf)


def bounds_of(blocks: Sequence[Bounds], rows: Ints) -> Bounds:
    """Some rows, by their rising flat index, of blocks of designs that follow one another."""
    starts = np.cumsum([0, *(block.load.size for block in blocks)])
    parts = np.split(rows, np.searchsorted(rows, starts[1:-1]))

    def gathered(name: str) -> Floats:
        arrays = (getattr(block, name) for block in blocks)
        picked = [
            values.reshape(*values.shape[:-3], -1).take(part - start, axis=-1)
            for values, part, start in zip(arrays, parts, starts, strict=False)
        ]
        return np.concatenate(picked, axis=-1)[..., None, None, :]

    return Bounds(*(gathered(field.name) for field in fields(Bounds)))
