"""Plain limits on normal stress and on nodal displacement."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._determinate import DeterminateBeams
from optimise.analysis._diagrams import Diagrams, Pieces, Spans
from optimise.analysis._frame import apply
from optimise.analysis._polynomials import evaluate, extremes, turning_points
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._facets import Facets, Probe, rivals
from optimise.checks._member_block import MemberBlock
from optimise.checks._records import Constraint, Finding, Remarks
from optimise.checks._sheet import Sheet, Working
from optimise.model._loads import Combination
from optimise.model._model import FREEDOMS
from optimise.sections._material import MPA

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
        self._limit, self._capacity = limit, limit * problem.moduli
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
            peak = np.abs(extremes(_corners(diagrams, own))).max(axis=(0, 1))
            ratios[self._varying] = np.maximum.reduceat(peak, diagrams.first).reshape(shape)
        return ratios

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        member, situation = self.place_of(trial, finding)
        option, working = trial.response.option[member, 0], Working()
        x, forces = self._worst_section(trial, member, situation)
        sizes, terms = self.problem.moduli[:, option], ["10 * abs({N}) / {A}"]
        working.part("Governing section")
        if member in self._varying:
            working.step("x", x, "m", "from the start of the member")
        working.step("N", forces[0], "kN", "axial force; tension is positive")
        working.step("A", 1e4 * sizes[0], "cm2", "area")
        stresses = np.abs(forces) / sizes
        for axis, moment, modulus in zip("yz", forces[1:], sizes[1:], strict=True):
            if abs(moment) / modulus > 1e-9 * stresses.sum():
                working.step(f"M_{axis}", moment, "kNm", f"moment about {axis}")
                working.step(f"W_el,{axis}", 1e6 * modulus, "cm3", "elastic modulus")
                terms.append(f"1000 * abs({{M_{axis}}}) / {{W_el,{axis}}}")
        working.step("sigma", stresses.sum() / MPA, "MPa", "greatest stress", "", " + ".join(terms))
        working.step("sigma_lim", self._limit / MPA, "MPa", "limit")
        return working.ratio(stresses.sum() / self._limit, finding.clause, "{sigma} / {sigma_lim}")

    def predict(self, trial: Trial) -> Floats:
        return self.scaled(trial, self.utilisation(trial), self._capacity[0])

    def remarks(self, trial: Trial) -> Remarks:
        return Remarks(not_checked=("buckling, shear, torsion, joints and every Eurocode rule",))

    def _worst_section(self, trial: Trial, member: int, situation: int) -> tuple[float, Floats]:
        """Its distance along a member of the first design, and N, My and Mz there."""
        response, row = trial.response, np.array([[member], [0], [situation]])
        diagrams = self._pieces.diagrams(response.ultimate, *row)
        corners = _corners(diagrams, self._capacity[:, response.option[member, :1]])
        ends = np.zeros(corners.shape[1:])
        t = np.stack([ends, ends + 1, *turning_points(corners)])
        worst = np.unravel_index(np.abs(evaluate(corners, t)).argmax(), t.shape)
        piece, along = worst[2], t[worst]
        lengths = self._pieces.size[self._pieces.first[member] :]
        axial = evaluate(diagrams.axial[:, piece, None], along)
        forces = np.concatenate([axial, evaluate(diagrams.moment[:, :, piece], along)])
        return lengths[:piece].sum() + along * lengths[piece], forces


def _corners(diagrams: Diagrams, capacity: Floats) -> Floats:
    """Stress over its limit at the four corners, as polynomials (4, corners, pieces)."""
    direct = np.pad(diagrams.axial, ((0, 1), (0, 0))) / capacity[0]
    y, z = (diagrams.moment / capacity[1:]).transpose(1, 0, 2)
    return np.asarray(np.stack([y + z, y - z, z - y, -y - z], axis=1) + direct[:, None])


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

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        ratios, working = self._ratios(trial)[:, 0], Working()
        item, situation = np.unravel_index(ratios.argmax(), ratios.shape)
        node, direction, limit = self._items[item]
        moved = 1e3 * self._moved(trial)[item, 0, situation]
        working.part(f"Node {node}")
        working.step("u", moved, "mm", f"movement along {direction[1]}, by first-order analysis")
        working.step("u_lim", 1e3 * limit, "mm", "limit")
        return working.ratio(ratios[item, situation], "", "abs({u}) / {u_lim}")

    def facets(self, probe: Probe) -> Facets:
        response, ratios = probe.trial.response, self._ratios(probe.trial)[:, 0]
        item, situation = rivals(ratios, np.zeros(len(ratios), dtype=int), _MOST_FACETS)
        movement = self._movement[item].toarray()
        demand = probe.on_movements(response.forces(self._situations), situation, movement)
        return Facets.moved_by(0 * item, ratios[item, situation], demand)

    def _ratios(self, trial: Trial) -> Floats:
        return np.asarray(np.abs(self._moved(trial)) / self._limits[:, None, None])

    def _moved(self, trial: Trial) -> Floats:
        return apply(self._movement, trial.response.displacements(self._situations))
