"""Tension alone in the seismic situations, for rule sets that check no more."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._member_block import MemberBlock
from optimise.checks._section_check import tension_resistance


@dataclass(frozen=True)
class SeismicTension(ChecksAlikeOnce):
    """The tension resistance of the truss members of ``groups``."""

    groups: tuple[str, ...]

    def prepare(self, problem: Problem) -> Block:
        members = problem.structure.model.members
        chosen = [i for i, member in enumerate(members) if member.group in self.groups]
        if not (chosen and len(problem.analysis.seismic)):
            return Block()
        return _SeismicTension(
            problem,
            chosen,
            problem.analysis.seismic,
            name="seismic tension",
            clause="EN 1993-1-1 6.2.3",
        )


class _SeismicTension(MemberBlock):
    def ratios(self, trial: Trial) -> Floats:
        problem, forces = self.problem, trial.response.seismic
        assert forces.spread is not None
        element = problem.analysis.mesh.first_element[self.members]
        tension = np.maximum(forces.basic[0, element] + forces.spread.basic[0, element], 0.0)
        steel = problem.steel.take(trial.response.option[self.members, :, None])
        return np.asarray(tension / tension_resistance(steel, 0.0))

    def predict(self, trial: Trial) -> Floats:
        return self.scaled(trial, self.utilisation(trial), self.problem.steel.n_gross)
