"""Composite beams in service (EN 1994-1-1 7.3), and as bare steel while the slab is cast."""

from typing import NamedTuple

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._situations import Situations
from optimise.analysis._statics import superpose
from optimise.checks._block import Problem, Trial
from optimise.checks._composite._rows import RowCheck
from optimise.checks._composite._rules import CompositeRules
from optimise.checks._composite._spans import GRID, INTERVALS, SimpleSpans
from optimise.checks._composite._table import CompositeTable
from optimise.checks._members._span_check import Rule
from optimise.eurocode._en1993 import buckling, critical_moment

_DEEPER = "shorten the span, prop the beam or allow a deeper section"
_PROP = "prop the beam while the slab is cast"
# C2 of a simple span lies between 0.45 and 0.63 where C1, here taken as 1, is 1.13 to 1.35.
C2 = 0.5


class _ByLoads(RowCheck):
    """Rows of the simple span's node moments under some sums of load cases, and its weight."""

    def __init__(
        self, problem: Problem, spans: SimpleSpans, table: CompositeTable, sums: Floats
    ) -> None:
        """``sums`` is (cases, sums)."""
        super().__init__(problem, spans, table)
        self._sums, self._weight_factor = sums, problem.analysis.loading.self_weight @ sums
        self._direct_sag = spans.sag[..., :-1] @ sums

    def values(self, trial: Trial) -> Floats:
        spans, response = self.spans, trial.response
        by_case = response.stiffness.columns.forces[..., : len(self._sums)]
        moments = superpose(spans.released(spans.node_moments(by_case)), self._sums)
        nodes = np.moveaxis(moments, 4, 2).reshape(-1, *moments.shape[2:4])
        return np.concatenate([nodes, response.rigidities.weight[spans.elements[:1]]])[..., None]

    def sag(self, kind: Ints, values: Floats) -> Floats:
        """EI times the deflection, as (rows, points, sums)."""
        nodes = values[:, :-1].reshape(len(kind), 2 * self.spans.count, -1)
        own = self.spans.sag[kind, :, -1:] * (values[:, -1:, None] * self._weight_factor)
        return np.asarray(self._direct_sag[kind] + own + self.spans.sag_by_nodes[kind] @ nodes)


class Service(_ByLoads):
    """``wet`` marks the cases that an unpropped beam takes as bare steel, ``creeping`` the rest."""

    rules = (
        Rule("composite deflection", "EN 1994-1-1 7.3.1", _DEEPER),
        Rule("composite variable deflection", "EN 1994-1-1 7.3.1", _DEEPER),
        Rule("vibration", "EN 1994-1-1 7.3.2", "shorten the span or allow a deeper section"),
    )

    def __init__(
        self,
        problem: Problem,
        spans: SimpleSpans,
        table: CompositeTable,
        rules: CompositeRules,
        situations: Situations,
        *,
        wet: Bools,
        creeping: Bools,
    ) -> None:
        factors, cases = situations.case_factors, problem.structure.model.cases
        used = np.flatnonzero(factors.any(axis=1))
        super().__init__(problem, spans, table, np.eye(len(cases))[:, used])
        self._situations, self.factors = situations, factors[used]
        self.case_names = [cases[case].name for case in used]
        self._permanent = np.array([case.action == "permanent" for case in cases])[used]
        self._wet, self._creeping = wet[used], creeping[used]
        self.vibration = rules.vibration or np.inf

    def flexibilities(self, pair: Ints) -> tuple[Floats, Floats, Floats]:
        """For each rule, 1 / EI as (rows, cases)."""
        table = self.table
        short, long = table.short[pair, None], table.long[pair, None]
        unpropped = ~table.propped[pair, None]
        composite = np.where(self._permanent, long, short)
        total = np.where(unpropped & self._wet, 1 / table.steel.eiy[pair, None], composite)
        creep = (long - short) * (self._creeping | ~unpropped)
        return total, np.where(self._permanent, creep, short), composite

    def shrinkage(self, pair: Ints) -> Floats:
        """Its deflection in m, as (rows, points)."""
        bow = self.table.shrinkage_curvature[pair] * self.table.length[pair] ** 2 / 2
        return np.asarray(bow[:, None] * GRID * (1 - GRID))

    def shapes(self, pair: Ints, values: Floats) -> Floats:
        """In m, as (rules, rows, points, combinations)."""
        sag = self.sag(self.table.kind[pair], values)
        moved = np.stack(
            [(sag * each[:, None]) @ self.factors for each in self.flexibilities(pair)]
        )
        moved[:2] += self.shrinkage(pair)[..., None]
        return moved

    def deflections(self, pair: Ints, values: Floats) -> Floats:
        """In m, as (rules, rows, combinations)."""
        return np.asarray(np.abs(self.shapes(pair, values)).max(axis=2))

    def check(self, pair: Ints, column: Ints, values: Floats) -> Floats:
        total, later, swing = self.deflections(pair, values).max(axis=2)
        limits = self.table.total_limit[pair], self.table.variable_limit[pair]
        return np.stack([total * limits[0], later * limits[1], swing / self.vibration])

    def label(self, trial: Trial, rule: int, member: int, column: int) -> str:
        rows = self.rows(trial)
        sizes = self.deflections(rows.pair[member], rows.values[:, member, :, 0].T)
        return self._situations.label(int(sizes[rule, 0].argmax()))


class CastingStations(NamedTuple):
    """(rows, stations), but ``sag``, EI times the deflection, is at the points of ``GRID``.

    The ``wet`` diagrams are those of the unpropped span without factors. ``shear`` is a ratio, and
    takes the share ``lost`` of the bending resistance. ``weight`` and ``prop`` are (rows, 1).
    """

    wet_moment: Floats
    wet_shear: Floats
    weight: Floats
    prop: Floats
    moment: Floats
    shear: Floats
    lost: Floats
    buckles: Floats
    sag: Floats

    @property
    def bending(self) -> Floats:
        """The moment that would use as much of the resistance without shear."""
        return np.asarray(np.abs(self.moment) / np.maximum(1 - self.lost, 1e-3))


class Casting(_ByLoads):
    """The bare beam under the ``wet`` cases, and a working load that is spread like the slab."""

    rules = (
        Rule("casting: bending", "EN 1993-1-1 6.2.5, 6.2.8", _PROP),
        Rule("casting: shear", "EN 1993-1-1 6.2.6", _PROP),
        Rule("casting: lateral buckling", "EN 1993-1-1 6.3.2", f"{_PROP}, or restrain it"),
        Rule("casting: deflection", "EN 1994-1-1 7.3.1(1)", _PROP),
    )

    def __init__(
        self,
        problem: Problem,
        spans: SimpleSpans,
        table: CompositeTable,
        rules: CompositeRules,
        wet: Bools,
    ) -> None:
        super().__init__(problem, spans, table, wet[:, None] * 1.0)
        steel, annex = table.steel, problem.structure.annex
        self._moment, self._shear = spans.moment[..., :-1] @ wet, spans.shear[..., :-1] @ wet
        slab = np.array([beam.slab.weight for beam in table.beams])
        self.working = annex.gamma_q * (rules.casting_load or 0.0) / slab
        self.limit = rules.casting_deflection / table.length * (1 + table.propped)

        self.is_plastic = (steel.outer_class < 3) & (steel.web_slenderness <= 83)
        strength = np.where(self.is_plastic, steel.m_plastic[0], steel.m_effective[0])
        self.strength, self.bending = strength, strength / annex.gamma_m0
        rigidities = steel.eiz, steel.git, steel.eiw
        free = critical_moment.three_factor_moment(
            *rigidities, spans.unbraced[table.kind], 1.0, C2 * steel.depth / 2
        )
        # A deck across the beam holds its top flange. The hogging over a prop is far shorter
        # than the half span over which it is here taken to be uniform.
        held = critical_moment.restrained_flange_moment(*rigidities, table.length / 2, steel.depth)
        self.critical = np.where(table.crosses_ribs, held, free)
        self.slenderness = np.sqrt(strength / self.critical)
        curve = steel.alpha_lt, steel.lt_plateau, steel.lt_beta
        self.chi = buckling.reduction(self.slenderness, *curve)
        self.buckling = self.chi * strength / annex.gamma_m1

    def stations(self, pair: Ints, values: Floats) -> CastingStations:
        """The forces and the deflection along the span."""
        spans, table, kind = self.spans, self.table, self.table.kind[pair]
        nodes, weight = values[:, :-1], values[:, -1:] * self._weight_factor
        start, end = np.split(nodes, 2, axis=1)
        moment = self._moment[kind] + spans.moment[kind, :, -1] * weight
        moment += spans.between_nodes(kind, nodes)
        shear = self._shear[kind] + spans.shear[kind, :, -1] * weight
        shear += spans.at_stations(kind, (end - start) / spans.element_lengths(kind))
        sag = self.sag(kind, values)[..., 0]
        wet = moment, shear, weight * spans.upright[kind, None]

        x, length, propped = spans.x[kind], table.length[pair, None], table.propped[pair, None]
        prop = propped * 48 * sag[:, INTERVALS // 2, None] / length**3
        near = np.minimum(GRID, 1 - GRID)
        sag = sag - prop * length**3 * near * (3 - 4 * near**2) / 48
        # The working load follows the slab, not the beam's own weight.
        working = self.working[pair, None]
        factor = self.problem.structure.annex.gamma_g + working
        own = working * weight * spans.upright[kind, None]
        prop = factor * prop - propped * own * length * 5 / 8
        moment = factor * moment - own * x * (length - x) / 2 - prop * np.minimum(x, length - x) / 2
        side = np.where(x < length / 2 - 1e-7, 0.5, -0.5)
        shear = np.abs(factor * shear - own * (length / 2 - x) - prop * side)
        shear /= table.steel.v_rd[0, pair, None]

        lost = np.clip(2 * shear - 1, 0.0, 1.0) ** 2 * table.steel.shear_shares[0, 1, pair, None]
        buckles = np.where(table.crosses_ribs[pair, None], -moment, np.abs(moment))
        return CastingStations(*wet, prop, moment, shear, lost, buckles, sag)

    def check(self, pair: Ints, column: Ints, values: Floats) -> Floats:
        at = self.stations(pair, values)
        return np.stack(
            [
                at.bending.max(axis=1) / self.bending[pair],
                at.shear.max(axis=1),
                at.buckles.max(axis=1, initial=0.0) / self.buckling[pair],
                np.abs(at.sag).max(axis=1) / self.table.steel.eiy[pair] * self.limit[pair],
            ]
        )

    def label(self, trial: Trial, rule: int, member: int, column: int) -> str:
        return "casting"
