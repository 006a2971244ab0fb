"""Tension alone in the seismic situations, for rule sets that check no more."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._capacity._rule import explained
from optimise.checks._capacity._sheets import _values as values
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._member_block import MemberBlock
from optimise.checks._members._section_check import tension_resistance
from optimise.checks._records import Finding
from optimise.checks._sheet import Sheet, Working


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
        steel = self.problem.steel.take(trial.response.option[self.members, :, None])
        tension = np.maximum(np.add(*self._axial(trial)), 0.0)
        return np.asarray(tension / tension_resistance(steel, 0.0))

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        return explained(self, self._steps, trial, finding)

    def _axial(self, trial: Trial) -> tuple[Floats, Floats]:
        """N from gravity, and from the earthquake."""
        forces, element = trial.response.seismic, self.problem.analysis.mesh.first_element
        assert forces.spread is not None
        return forces.basic[0, element[self.members]], forces.spread.basic[0, element[self.members]]

    def _steps(self, working: Working, at: Place) -> str:
        gravity, shaken = map(at.of, self._axial(at.trial))
        working.part("Design force")
        values.seismic_force(
            working, "N_Ed", "kN", "tension", total=gravity + shaken, shaken=shaken
        )
        values.material(working, at)
        values.axial_resistance(working, at)
        return "max({N_Ed}, 0) / {N_pl,Rd}"

    def predict(self, trial: Trial) -> Floats:
        return self.scaled(trial, self.utilisation(trial), self.problem.steel.n_gross)
