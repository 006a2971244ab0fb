"""Horizontal movement of one node against another, in service and in an earthquake."""

from abc import abstractmethod
from dataclasses import dataclass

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

_STIFFEN = "add bracing, or allow stiffer columns and beams"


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


class _Drift(MemberBlock):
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
        mesh = problem.analysis.mesh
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


class _Sway(_Drift):
    def by_axis(self, trial: Trial) -> Floats:
        return np.abs(self.relative(trial.response.displacements(self.situations)))

    def demand(self, probe: Probe, item: Ints, situation: Ints) -> Floats:
        forces = probe.trial.response.forces(self.situations)
        return probe.on_movements(forces, situation, self.movement(probe.trial, item, situation))


class _SeismicDrift(_Drift):
    def __init__(self, problem: Problem, check: SeismicDrift, weights: Floats) -> None:
        super().__init__(problem, check.limits, problem.analysis.seismic, check.name, check.clause)
        self._weights = weights

    def by_axis(self, trial: Trial) -> Floats:
        spectral = trial.response.spectral
        return superpose(spectral.peak(self.relative(spectral.displacements)), self._weights)

    def demand(self, probe: Probe, item: Ints, situation: Ints) -> Floats:
        movement = self.movement(probe.trial, item, situation)
        return probe.work.of_shaken_movements(self._weights.T[situation], movement)
