"""Whether the modes found move enough of the mass."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._members._section_check import beyond_range
from optimise.checks._records import Constraint, Finding, Remarks
from optimise.checks._sheet import Sheet, Working

_REMEDY = "lump the masses at fewer nodes, or tie the floors with diaphragms"


@dataclass(frozen=True)
class ModalMass(ChecksAlikeOnce):
    """The modes move ``share`` of the mass in each direction of the earthquake.

    EN 1998-1 4.3.3.3.1(3) also lets it suffice that no mode above 5 % is left out. That is not
    used: the modes left out are unknown.
    """

    share: float = 0.9

    def prepare(self, problem: Problem) -> Block:
        return _ModalMass(problem, self.share) if problem.structure.model.earthquake else Block()


class _ModalMass(Block):
    constraints = (Constraint("modal mass", None),)

    def __init__(self, problem: Problem, share: float) -> None:
        self._axes, self._share = problem.analysis.shaking.axes, share

    def utilisation(self, trial: Trial) -> Floats:
        if trial.problem.analysis.frozen_shaking is not None:
            return np.zeros((1, trial.designs))  # left to the full analysis
        least = self._moved(trial).min(axis=1)
        return beyond_range(self._share / np.fmax(least, 1e-6))[None]

    def findings(self, trial: Trial) -> list[Finding]:
        ratio = float(self.utilisation(trial)[0, 0])
        finding = Finding("modal mass", "EN 1998-1 4.3.3.3.1(3)", ratio, remedy=_REMEDY)
        return [finding] if ratio else []

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        shares, working = self._moved(trial)[0], Working()
        axis = self._axes[int(shares.argmin())]
        working.part(f"Along {'xy'[axis]}")
        working.step("m", trial.response.modes.moving_mass[0, axis], "t", "mass that can move")
        working.step("r", shares.min(), "", "share of it that the modes found move")
        working.step("r_min", self._share, "", "least share", finding.clause)
        return working.ratio(self.utilisation(trial), finding.clause, "{r_min} / {r}")

    def remarks(self, trial: Trial) -> Remarks:
        shares = zip(self._axes, self._moved(trial)[0].tolist(), strict=True)
        return Remarks(figures={"modal_mass_share": {"xy"[axis]: share for axis, share in shares}})

    def _moved(self, trial: Trial) -> Floats:
        """(designs, directions)."""
        modes = trial.response.modes
        moved = np.square(modes.participation[:, self._axes]).sum(axis=2)
        return np.asarray(moved / np.maximum(modes.moving_mass[:, self._axes], 1e-30))
