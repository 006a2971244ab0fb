"""Plain limits on normal stress and on nodal displacement."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._determinate import DeterminateBeams
from optimise.analysis._diagrams import Pieces, Spans
from optimise.analysis._frame import apply
from optimise.analysis._polynomials import extremes
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._facets import Facets, Probe, rivals
from optimise.checks._member_block import MemberBlock
from optimise.checks._records import Constraint, Finding, Remarks
from optimise.model._loads import Combination
from optimise.model._model import FREEDOMS

_MOST_FACETS = 16


@dataclass(frozen=True)
class StressLimit(ChecksAlikeOnce):
    """N/A + My/Wy + Mz/Wz within ``limit`` kN/m2, in the ULS combinations."""

    limit: float

    def prepare(self, problem: Problem) -> Block:
        return _Stress(problem, self.limit) if len(problem.analysis.ultimate) else Block()


@dataclass(frozen=True)
class DisplacementLimit:
    """Each of ``nodes`` moves at most ``limit`` m in each of ``directions`` (ux, uy, uz)."""

    nodes: tuple[str, ...]
    directions: tuple[str, ...]
    limit: float


@dataclass(frozen=True)
class Displacements(ChecksAlikeOnce):
    """The limits under these combinations, or the model's of these names."""

    limits: tuple[DisplacementLimit, ...]
    combinations: tuple[str | Combination, ...]
    name: str = "displacement"

    def singled_out(self, beams: DeterminateBeams) -> list[int]:
        return beams.hosts(node for limit in self.limits for node in limit.nodes)

    def prepare(self, problem: Problem) -> Block:
        return _Displacements(problem, self) if self.limits and self.combinations else Block()


class _Stress(MemberBlock):
    facets_per_group, least_coupled = 4, 0.0

    def __init__(self, problem: Problem, limit: float) -> None:
        analysis = problem.analysis
        super().__init__(
            problem,
            np.arange(len(problem.member_group)),
            analysis.ultimate,
            name="stress",
            clause="limits.stress_MPa",
        )
        self._capacity = limit * problem.moduli
        self._pieces = Pieces(analysis, Spans.of(analysis.mesh), self.situations)
        varies = analysis.mesh.is_beam.copy()
        varies[analysis.loading.members.element] = True
        self._varying = np.unique(analysis.mesh.member[varies])

    def ratios(self, trial: Trial) -> Floats:
        response = trial.response
        forces, capacity = response.ultimate, self._capacity[:, response.option]
        axial = forces.basic[0, self.problem.analysis.mesh.first_element]
        ratios: Floats = np.abs(axial) / capacity[0, ..., None]
        if self._varying.size:
            shape = (len(self._varying), *axial.shape[1:])
            which, design, situation = np.indices(shape).reshape(3, -1)
            member = self._varying[which]
            diagrams = self._pieces.diagrams(forces, member, design, situation)
            own = capacity[:, member[diagrams.row], design[diagrams.row]]
            direct = np.pad(diagrams.axial, ((0, 1), (0, 0))) / own[0]
            y, z = (diagrams.moment / own[1:]).transpose(1, 0, 2)
            corners = np.stack([y + z, y - z, z - y, -y - z], axis=1) + direct[:, None]
            peak = np.abs(extremes(corners)).max(axis=(0, 1))
            ratios[self._varying] = np.maximum.reduceat(peak, diagrams.first).reshape(shape)
        return ratios

    def predict(self, trial: Trial) -> Floats:
        return self.scaled(trial, self.utilisation(trial), self._capacity[0])

    def remarks(self, trial: Trial) -> Remarks:
        return Remarks(not_checked=("buckling, shear, torsion, joints and every Eurocode rule",))


class _Displacements(Block):
    def __init__(self, problem: Problem, check: Displacements) -> None:
        analysis = problem.analysis
        self._situations = analysis.situations(check.combinations)
        self._items = [
            (node, direction, limit.limit)
            for limit in check.limits
            for node in limit.nodes
            for direction in limit.directions
        ]
        index = analysis.mesh.node_index
        rows = [6 * index[node] + FREEDOMS.index(direction) for node, direction, _ in self._items]
        self._movement = analysis.frame.expand[np.array(rows)]
        self._limits = np.array([limit for _, _, limit in self._items])
        self.constraints = (Constraint(check.name, None, is_drift=True),)

    def utilisation(self, trial: Trial) -> Floats:
        return np.asarray(self._ratios(trial).max(axis=(0, 2))[None])

    def findings(self, trial: Trial) -> list[Finding]:
        ratios = self._ratios(trial)[:, 0]
        item, situation = np.unravel_index(ratios.argmax(), ratios.shape)
        node, direction, limit = self._items[item]
        return [
            Finding(
                self.constraints[0].name,
                f"{direction} of node {node} within {1000 * limit:g} mm",
                float(ratios[item, situation]),
                combination=self._situations.label(int(situation)),
                remedy="stiffen the structure, or raise the limit",
            )
        ]

    def facets(self, probe: Probe) -> Facets:
        response, ratios = probe.trial.response, self._ratios(probe.trial)[:, 0]
        item, situation = rivals(ratios, np.zeros(len(ratios), dtype=int), _MOST_FACETS)
        movement = self._movement[item].toarray()
        demand = probe.on_movements(response.forces(self._situations), situation, movement)
        return Facets.moved_by(0 * item, ratios[item, situation], demand)

    def _ratios(self, trial: Trial) -> Floats:
        moved = apply(self._movement, trial.response.displacements(self._situations))
        return np.asarray(np.abs(moved) / self._limits[:, None, None])
