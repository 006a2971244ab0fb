"""The forces that the connections must carry. They are reported, not checked."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._end_forces import end_forces
from optimise.analysis._forces import Forces
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._records import Remarks

_NAMES = ("tension_kN", "compression_kN", "T_kNm", "Vz_kN", "Vy_kN", "My_kNm", "Mz_kNm")


@dataclass(frozen=True)
class JointForces(ChecksAlikeOnce):
    """The largest forces at the ends of each group's members, in the ULS and in the earthquake.

    Each is the largest of its kind: they need not act together.
    """

    def prepare(self, problem: Problem) -> Block:
        return _JointForces(problem)


class _JointForces(Block):
    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    def remarks(self, trial: Trial) -> Remarks:
        problem = self._problem
        figures = {}
        for state, forces in self._forces(trial):
            ends = self._at_ends(forces)
            by_group = (ends[:, problem.member_group == g] for g in range(len(problem.group_names)))
            figures[state] = {
                name: dict(zip(_NAMES, sizes.max(axis=1, initial=0.0).tolist(), strict=True))
                for name, sizes in zip(problem.group_names, by_group, strict=True)
            }
        return Remarks(figures={"joint_forces": figures})

    def _forces(self, trial: Trial) -> Iterator[tuple[str, Forces]]:
        if len(self._problem.analysis.ultimate):
            yield "uls", trial.response.ultimate
        if len(self._problem.analysis.seismic):
            yield "seismic", trial.response.seismic

    def _at_ends(self, forces: Forces) -> Floats:
        """(forces, members): the largest at either end in any situation."""
        ends = end_forces(self._problem.analysis, forces)
        sizes = np.maximum(ends.greatest, -ends.least)
        return np.asarray(np.vstack([ends.greatest[:1], -ends.least[:1], sizes[1:]]).max(axis=1))
