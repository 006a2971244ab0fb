"""A closer bound for the rows that pass the first, from the real shape of their moment."""

from collections.abc import Sequence
from dataclasses import fields

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._diagrams import INTERVALS, Pieces
from optimise.analysis._force_bounds import Bounds
from optimise.analysis._forces import Forces
from optimise.checks._members._span_check import harmful_torques
from optimise.checks._members._spans import SpanData
from optimise.checks._steel import Steel
from optimise.eurocode._en1993 import critical_moment

_ALONG = np.linspace(0.0, 1.0, INTERVALS + 1)
_FROM_ENDS = np.stack([1 - _ALONG, _ALONG], axis=1)
# Rows are taken so many at a time, which keeps their arrays in the cache.
_ROWS = 1000


class CriticalMoments:
    """A close bound on M / M_cr, for the ``covered`` spans with no spread and no bow.

    Each is a whole element, so its samples follow from its end moments without any diagram.
    """

    def __init__(self, data: SpanData, pieces: Pieces) -> None:
        self._data, self._factor = data, pieces.weight_factor
        self._element = pieces.element[pieces.first]
        loaded, self._own = pieces.load_samples()
        self._loaded = loaded.reshape(len(loaded), -1)
        # Without a load, the first bound is close already.
        is_loaded = loaded.any(axis=(0, 2)) | self._own.any(axis=0)
        plain = data.is_whole & data.own_diagram & data.free_to_twist & np.isnan(data.c1)
        self.covered: Bools = plain & is_loaded

    def __call__(
        self, forces: Forces, span: Ints, design: Ints, situation: Ints, steel: Steel
    ) -> Floats:
        """For these rows, each with its entry of ``steel``."""
        data, situations = self._data, len(self._factor)
        owner = self._element[span] * forces.weight.shape[1] + design
        ends = forces.basic[2:4].reshape(2, -1).take(owner * situations + situation, axis=1)
        weight = forces.weight.take(owner) * self._factor[situation]
        inverse = np.empty(len(span))
        for start in range(0, len(span), _ROWS):
            rows = slice(start, start + _ROWS)
            some, own = span[rows], Steel(steel.table, steel.option[rows], steel.annex)
            samples = _FROM_ENDS @ ends[:, rows]
            samples += self._loaded.take(some * situations + situation[rows], axis=1)
            samples += self._own.take(some, axis=1) * weight[rows]
            torques = harmful_torques(data, some, own, samples)
            inverse[rows] = critical_moment.inverse_load_ceiling(
                samples[1:-1], torques, own.eiz, own.git, own.eiw, data.lateral_length[some]
            )
        return inverse * steel.buckles_laterally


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
