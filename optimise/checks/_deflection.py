"""Deflection of members against the limits that each carries."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._deflections import Deflections
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Blocks, Problem, Trial
from optimise.checks._composite._check import CompositeBeams
from optimise.checks._facets import Facets, Probe, rivals
from optimise.checks._member_block import MemberBlock
from optimise.checks._records import Finding
from optimise.checks._sheet import Sheet, Working
from optimise.model._loads import Combination
from optimise.model._members import DeflectionLimit
from optimise.sections._material import MPA
from optimise.sections._section import Shape

_MEASURED = {
    "chord": "greatest distance from the span's chord, in both planes, by first-order analysis",
    "ground": "greatest vertical movement, that of the ends included, by first-order analysis",
}


@dataclass(frozen=True)
class Deflection(ChecksAlikeOnce):
    """The combinations for the limits on ``total`` and on ``variable`` deflection.

    Each is the name of one of the model's, or a combination that serves this check alone.
    """

    total: tuple[str, ...]
    variable: tuple[str | Combination, ...] = ()

    def prepare(self, problem: Problem) -> Block:
        # Members with a slab have a check of their own, with the slab's stiffness.
        has_own = any(isinstance(check, CompositeBeams) for check in problem.structure.checks)
        limits = [
            DeflectionLimit() if member.composite and has_own else member.deflection
            for member in problem.structure.model.members
        ]
        kinds = (
            ("deflection", self.total, [limit.total for limit in limits]),
            ("variable deflection", self.variable, [limit.variable for limit in limits]),
        )
        return Blocks(
            [
                _Deflection(problem, name, combinations, divisors)
                for name, combinations, divisors in kinds
                if combinations and any(divisors)
            ]
        )


class _Deflection(MemberBlock):
    def __init__(
        self,
        problem: Problem,
        name: str,
        combinations: tuple[str | Combination, ...],
        divisors: list[float | None],
    ) -> None:
        situations = problem.analysis.situations(combinations)
        limited = [i for i, divisor in enumerate(divisors) if divisor]
        self._deflections = Deflections(problem.analysis, limited, situations)
        super().__init__(
            problem,
            self._deflections.members,
            situations,
            name=name,
            clause="EN 1993-1-1 7.2.1",
            remedy="shorten the span or allow a deeper section",
        )
        self._divisors = np.array([divisors[member] for member in self.members], dtype=float)
        self._limit: Floats = self._deflections.lengths / self._divisors
        self._group = problem.member_group[self.members]
        kinds = np.stack([self._group, self._limit])
        self._peers = np.unique(kinds, axis=1, return_inverse=True)[1].ravel()
        # The analysis bends an angle about its legs; left free, it bends about its weakest axis.
        self._skew = np.array(
            [
                section.iy / section.iv if section.shape is Shape.ANGLE else 1.0
                for group in problem.structure.groups
                for section in group.candidates
            ]
        )

    def utilisation(self, trial: Trial) -> Floats:
        return self.worst_of_groups(self.ratios(trial, self._peers))

    def ratios(self, trial: Trial, peers: Ints | None = None) -> Floats:
        limit = self._limit[:, None] / self._skew[trial.choice[self._group]]
        return np.asarray(self._deflections(trial.response, peers) / limit[..., None])

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        item, situation = self.place_of(trial, finding)
        option, working = trial.choice[self._group[item], 0], Working()
        (section, steel), skew = self.problem.options[option], self._skew[option]
        limit = self.problem.structure.model.members[self.members[item]].deflection
        working.part("Member")
        working.step("L", self._deflections.lengths[item], "m", "span that sets the limit")
        working.step("E", steel.elastic_modulus / MPA, "MPa", "modulus of elasticity")
        working.step("I_y", 1e8 * section.iy, "cm4", "second moment of area about y")
        working.step("I_z", 1e8 * section.iz, "cm4", "second moment of area about z")
        working.part("Deflection")
        deflection = self._deflections(trial.response)[item, 0, situation]
        working.step("delta", 1e3 * deflection, "mm", _MEASURED[limit.measured_from])
        formula = f"1000 * {{L}} / {self._divisors[item]:.10g}"
        working.step("delta_lim", 1e3 * self._limit[item], "mm", "limit", "", formula)
        formula = "{delta} / {delta_lim}"
        if skew != 1:
            working.step("I_v", 1e8 * section.iv, "cm4", "an angle bends about its weakest axis")
            formula = "{I_y} / {I_v} * " + formula
        return working.ratio(skew * deflection / self._limit[item], finding.clause, formula)

    def facets(self, probe: Probe) -> Facets:
        """The part that the nodes' movement gives follows the whole frame, as in a truss."""
        response, ratios = probe.trial.response, self.ratios(probe.trial)[:, 0]
        constraint = np.searchsorted(self.groups, self._group)
        item, situation = rivals(ratios, constraint, self.facets_per_group)
        value, forces = ratios[item, situation], response.forces(self.situations)
        movement = self._deflections.by_nodes(response, item, situation)
        moved = response.displacements(self.situations)[:, 0, situation]
        bending = 1 - (movement * moved.T).sum(axis=1, keepdims=True)
        stiffness = self.problem.rigidities.bending[0] / self._skew
        softer = probe.in_group(self._group[item], stiffness[probe.present] / stiffness - 1, 0.0)
        demand = bending * softer
        if (near := (value > self.least_coupled) & movement.any(axis=1)).any():
            demand[near] += probe.work.of_movements(forces, situation[near], movement[near])
        # A span that is one element bends by its own section alone, which leaves no doubt.
        own = value[:, None] * np.maximum(1 + demand * ~near[:, None], 0.0)
        return Facets(constraint[item], value, own, demand * near[:, None])

    def predict(self, trial: Trial) -> Floats:
        stiffness = self.problem.rigidities.bending[0] / self._skew
        return self.scaled(trial, self.utilisation(trial), stiffness)
