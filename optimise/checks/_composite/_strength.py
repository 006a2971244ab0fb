"""Composite beams in sagging and shear, along the span: EN 1994-1-1 6.2 and 6.6.1.2."""

from typing import NamedTuple

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._forces import Forces
from optimise.checks._block import Problem, Trial
from optimise.checks._composite._rows import RowCheck
from optimise.checks._composite._spans import SimpleSpans
from optimise.checks._composite._table import MINIMUM_DEGREE, CompositeTable
from optimise.checks._members._section_check import beyond_range
from optimise.checks._members._span_check import Rule


class Stations(NamedTuple):
    """(rows, stations), but the last three are (rows,). ``shear`` and ``axial`` are ratios."""

    moment: Floats
    shear: Floats
    rho: Floats
    resistance: Floats
    bare_resistance: Floats
    tension: Floats
    compression: Floats
    axial: Floats


class Strength(RowCheck):
    """The envelope of the simple span's diagram and the frame's, in the ULS and in earthquakes.

    Situations that put the same loads straight on the beams form one column, which takes the
    envelope of their node moments, shears and axial forces.
    """

    rules = (
        Rule("composite bending", "EN 1994-1-1 6.2.1, 6.2.2.4", "shorten the span or add studs"),
        Rule("composite shear", "EN 1994-1-1 6.2.2"),
        MINIMUM_DEGREE,
    )

    def __init__(
        self,
        problem: Problem,
        spans: SimpleSpans,
        table: CompositeTable,
        states: tuple[bool, ...] = (False, True),
    ) -> None:
        super().__init__(problem, spans, table)
        analysis = problem.analysis
        self._columns: list[tuple[bool, Ints]] = []
        own = analysis.loading.self_weight
        direct = (np.abs(spans.moment[..., :-1]).max(axis=(0, 1)) > 1e-9) | (own != 0)
        factors = []
        for seismic in states:
            situations = analysis.seismic if seismic else analysis.ultimate
            alike: dict[bytes, list[int]] = {}
            for number, column in enumerate(situations.case_factors.T):
                alike.setdefault(column[direct].tobytes(), []).append(number)
            self._columns += [(seismic, np.array(some)) for some in alike.values()]
            factors += [situations.case_factors[:, some[0]] for some in alike.values()]
        self.is_empty = not factors
        by_case = np.array(factors).reshape(len(factors), len(own))
        self._weight_factor = by_case @ own
        self._moment, self._shear = (
            np.einsum("ksc,fc->kfs", diagram[..., :-1], by_case)
            for diagram in (spans.moment, spans.shear)
        )

    def values(self, trial: Trial) -> Floats:
        each = {s: self._by_situation(trial, s) for s in {seismic for seismic, _ in self._columns}}
        columns = [each[seismic][..., some].max(axis=3) for seismic, some in self._columns]
        weight = trial.response.rigidities.weight[self.spans.elements[:1], :, None]
        return np.concatenate([np.stack(columns, axis=3), weight * self._weight_factor])

    def stations(self, pair: Ints, column: Ints, values: Floats) -> Stations:
        """The forces and resistances along the span."""
        spans, table, kind = self.spans, self.table, self.table.kind[pair]
        nodes, rising, falling, rest = np.split(values, spans.count * np.array([2, 3, 4]), axis=1)
        tension, compression, weight = rest.T
        moment = self._moment[kind, column] + spans.moment[kind, :, -1] * weight[:, None]
        moment += spans.between_nodes(kind, nodes)
        shear = self._shear[kind, column] + spans.shear[kind, :, -1] * weight[:, None]
        shear = np.maximum(
            spans.at_stations(kind, rising) + shear, spans.at_stations(kind, falling) - shear
        )
        shear /= table.steel.v_rd[0, pair, None]
        # The resistance is concave in rho, so the line between its two ends is safe.
        rho = np.clip(2 * shear - 1, 0.0, 1.0) ** 2
        resistance = table.moment[pair] * (1 - rho) + table.flange_moment[pair] * rho
        axial = np.maximum(tension / table.tension[pair], compression / table.compression[pair])
        web = table.steel.shear_shares[0, 1, pair, None]
        steel = table.bare_moment[pair, None] * (1 - rho * web)
        return Stations(moment, shear, rho, resistance, steel, tension, compression, axial)

    def check(self, pair: Ints, column: Ints, values: Floats) -> Floats:
        at = self.stations(pair, column, values)
        bending = np.maximum((at.moment / at.resistance).max(axis=1), 0.0) + at.axial
        # Too few studs do no harm to a beam that is strong enough without them.
        bare = (at.moment / at.bare_resistance).max(axis=1) + at.axial
        degree = np.minimum(self.table.shortfall[pair, at.moment.argmax(axis=1)], bare)
        return np.stack([bending, at.shear.max(axis=1), beyond_range(degree)])

    def label(self, trial: Trial, rule: int, member: int, column: int) -> str:
        seismic, some = self._columns[column]
        demand = self._by_situation(trial, seismic)[:, member, 0, some]
        worst = np.maximum(demand, 0.0).sum(axis=0).argmax()
        return self._forces(trial, seismic).situations.label(int(some[worst]))

    def _forces(self, trial: Trial, seismic: bool) -> Forces:
        return trial.response.seismic if seismic else trial.response.ultimate

    def _by_situation(self, trial: Trial, seismic: bool) -> Floats:
        """Node moments, the elements' shear of each sign, tension and compression."""
        spans, forces = self.spans, self._forces(trial, seismic)
        moments, axial = spans.node_moments(forces.basic), forces.basic[0, spans.elements]
        released = spans.released(moments)
        rising, pull, push = spans.slopes(moments), axial, -axial
        falling = -rising
        if forces.spread is not None:
            swing = forces.spread.shear[0, spans.elements]
            rising, falling = rising + swing, falling + swing
            moments = moments + spans.node_moments(forces.spread.basic)
            swing = forces.spread.basic[0, spans.elements]
            pull, push = pull + swing, push + swing
        if not spans.pinned:
            free = spans.slopes(released)
            rising, falling = np.maximum(rising, free), np.maximum(falling, -free)
            moments = np.maximum(moments, released)
        sizes = [side.max(axis=0, initial=0.0, keepdims=True) for side in (pull, push)]
        return np.concatenate([*moments, rising, falling, *sizes])
