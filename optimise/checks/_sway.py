"""Horizontal movement of one node against another, in service and in an earthquake."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from optimise._arrays import Floats, Ints
from optimise.analysis._determinate import DeterminateBeams
from optimise.analysis._frame import apply
from optimise.analysis._situations import Situations
from optimise.analysis._statics import superpose
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._facets import Probe
from optimise.checks._member_block import MemberBlock
from optimise.checks._records import Finding
from optimise.checks._sheet import Sheet, Working

_STIFFEN = "add bracing, or allow stiffer columns and beams"
# The terms of an earthquake, by whether they are its accidental torsion.
_TERMS = {
    False: ("d_E", "drift under the design spectrum along {}, by CQC", "EN 1998-1 4.3.3.3.2"),
    True: ("d_T", "drift under the accidental torsion of E{}", "EN 1998-1 4.3.3.3.3"),
}


@dataclass(frozen=True)
class DriftLimit:
    """``top`` may move ``limit`` m from ``bottom`` (None is the ground), in x and in y.

    The result is reported on ``member``.
    """

    member: str
    top: str
    bottom: str | None
    limit: float


class _OnMembers(ChecksAlikeOnce):
    limits: tuple[DriftLimit, ...]

    def singled_out(self, beams: DeterminateBeams) -> list[int]:
        return [beams.mesh.member_index[limit.member] for limit in self.limits]


@dataclass(frozen=True)
class Sway(_OnMembers):
    """The limits under the named combinations."""

    limits: tuple[DriftLimit, ...]
    combinations: tuple[str, ...]

    def prepare(self, problem: Problem) -> Block:
        if not (self.limits and self.combinations):
            return Block()
        situations = problem.analysis.situations(self.combinations)
        return _Sway(problem, self.limits, situations, "sway", "EN 1993-1-1 7.2.2")


@dataclass(frozen=True)
class SeismicDrift(_OnMembers):
    """The limits on ``factor`` times the drift under the design spectrum, combined mode by mode."""

    limits: tuple[DriftLimit, ...]
    factor: float
    name: str = "seismic drift"
    clause: str = "EN 1998-1 4.4.3.2"

    def prepare(self, problem: Problem) -> Block:
        if problem.structure.model.earthquake is None or not self.limits:
            return Block()
        weights = self.factor * problem.analysis.seismic_weights
        return _SeismicDrift(problem, self, weights)


class _Place(NamedTuple):
    axis: int
    item: int
    situation: int


class DriftBlock(MemberBlock):
    """One item for each ``DriftLimit``."""

    facets_per_group = 8
    is_drift = True

    def __init__(
        self,
        problem: Problem,
        limits: tuple[DriftLimit, ...],
        situations: Situations,
        name: str,
        clause: str,
    ) -> None:
        mesh, self._limits = problem.analysis.mesh, limits
        members = [mesh.member_index[limit.member] for limit in limits]
        super().__init__(problem, members, situations, name=name, clause=clause, remedy=_STIFFEN)
        row, column, value = zip(
            *(
                (axis * len(limits) + number, 6 * mesh.node_index[node] + axis, sign / limit.limit)
                for axis in (0, 1)
                for number, limit in enumerate(limits)
                for node, sign in ((limit.top, 1), (limit.bottom, -1))
                if node is not None
            ),
            strict=True,
        )
        expand = problem.analysis.frame.expand
        nodal = sparse.csr_array((value, (row, column)), shape=(2 * len(limits), expand.shape[0]))
        self._operator = sparse.csr_array(nodal @ expand)

    @abstractmethod
    def by_axis(self, trial: Trial) -> Floats:
        """Drift over its limit, as (2 axes, limits, designs, situations)."""

    @abstractmethod
    def drift_steps(self, working: Working, trial: Trial, place: _Place) -> None:
        """The steps that end in the drift, "d"."""

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        item, situation = self.place_of(trial, finding)
        ratios, limit = self.by_axis(trial)[:, item, 0, situation], self._limits[item]
        place, working = _Place(int(ratios.argmax()), item, situation), Working()
        bottom = "the ground" if limit.bottom is None else f"node {limit.bottom}"
        working.part(f"Node {limit.top} against {bottom}, along {'xy'[place.axis]}")
        self.drift_steps(working, trial, place)
        nodes, formula = self.problem.structure.model.nodes, ""
        if limit.bottom is not None and (height := nodes[limit.top][2] - nodes[limit.bottom][2]):
            working.step("h", abs(height), "m", "height between the nodes")
            formula = f"1000 * {{h}} / {abs(height) / limit.limit:.7g}"
        working.step("d_lim", 1e3 * limit.limit, "mm", "limit", "", formula)
        return working.ratio(ratios.max(), finding.clause, "{d} / {d_lim}")

    def ratios(self, trial: Trial) -> Floats:
        return np.asarray(self.by_axis(trial).max(axis=0))

    def movement(self, trial: Trial, item: Ints, situation: Ints) -> Floats:
        """(rows, unknowns): some drifts of one design, along their worse axis."""
        axis = self.by_axis(trial)[:, item, 0, situation].argmax(axis=0)
        return np.asarray(self._operator[axis * len(self.members) + item].toarray())

    def relative(self, displacements: Floats) -> Floats:
        """Drift over its limit, as (2 axes, limits, designs, columns)."""
        flat = apply(self._operator, displacements)
        return flat.reshape(2, len(self.members), *flat.shape[1:])


class _Sway(DriftBlock):
    def by_axis(self, trial: Trial) -> Floats:
        return np.abs(self.relative(trial.response.displacements(self.situations)))

    def drift_steps(self, working: Working, trial: Trial, place: _Place) -> None:
        limit, analysis = self._limits[place.item], self.problem.analysis
        displacements = trial.response.displacements(self.situations)[..., [place.situation]]
        moved = analysis.frame.expand @ displacements[:, 0, 0]
        for symbol, node in (("u_top", limit.top), ("u_bottom", limit.bottom)):
            if node is not None:
                movement = 1e3 * moved[6 * analysis.mesh.node_index[node] + place.axis]
                working.step(symbol, movement, "mm", f"first-order movement of node {node}")
        drift = abs(self.relative(displacements)[place.axis, place.item]) * limit.limit
        formula = "abs({u_top})" if limit.bottom is None else "abs({u_top} - {u_bottom})"
        working.step("d", 1e3 * drift, "mm", "sway", "", formula)

    def demand(self, probe: Probe, item: Ints, situation: Ints) -> Floats:
        forces = probe.trial.response.forces(self.situations)
        return probe.on_movements(forces, situation, self.movement(probe.trial, item, situation))


class _SeismicDrift(DriftBlock):
    def __init__(self, problem: Problem, check: SeismicDrift, weights: Floats) -> None:
        super().__init__(problem, check.limits, problem.analysis.seismic, check.name, check.clause)
        self._weights, self._factor = weights, check.factor

    def by_axis(self, trial: Trial) -> Floats:
        return superpose(self._by_term(trial), self._weights)

    def drift_steps(self, working: Working, trial: Trial, place: _Place) -> None:
        shaking, in_mm = self.problem.analysis.shaking, 1e3 * self._limits[place.item].limit
        drifts = in_mm * self._by_term(trial)[place.axis, place.item, 0]
        drifts[drifts < 1e-9 * drifts.max()] = 0.0  # round-off
        shares, terms = self.problem.analysis.seismic_weights[:, place.situation], []
        for term in np.flatnonzero(shares):
            name, is_torsion = "xyz"[shaking.all_axes[shaking.direction[term]]], shaking.is_torsion
            symbol, meaning, clause = _TERMS[bool(is_torsion[term])]
            working.step(symbol + name, drifts[term], "mm", meaning.format(name), clause)
            terms.append(f"{shares[term]:g} * " * int(shares[term] != 1) + f"{{{symbol}{name}}}")
        elastic, meaning = drifts @ shares, "the directions together"
        working.step("d_e", elastic, "mm", meaning, "EN 1998-1 4.3.3.5", " + ".join(terms))
        earthquake, meaning = shaking.earthquake, "factor on the elastic drift"
        if earthquake and self._clause == SeismicDrift.clause:
            q = earthquake.spectrum.q
            meaning = f"nu q, with nu = {self._factor / q:.3g} and q = {q:g}"
        working.step("k", self._factor, "", meaning, self._clause)
        working.step("d", self._factor * elastic, "mm", "drift", "", "{k} * {d_e}")

    def demand(self, probe: Probe, item: Ints, situation: Ints) -> Floats:
        movement = self.movement(probe.trial, item, situation)
        return probe.work.of_shaken_movements(self._weights.T[situation], movement)

    def _by_term(self, trial: Trial) -> Floats:
        """Elastic drift over its limit, as (2 axes, limits, designs, terms of the earthquake)."""
        spectral = trial.response.spectral
        return spectral.peak(self.relative(spectral.displacements))
