"""Rules on all the braces of a storey together."""

from abc import ABC, abstractmethod

import numpy as np

from optimise._arrays import Floats
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._capacity._bracing._layout import BraceLayout
from optimise.checks._members._section_check import beyond_range
from optimise.checks._members._span_check import Rule
from optimise.checks._records import Constraint, Finding
from optimise.checks._sheet import Sheet, Working
from optimise.eurocode._en1998_steel import BRACE_IMBALANCE

# Section 6 gives no figure; this is what 5.1.2 asks of a concrete system.
_BRACING_SHARE = 0.65


class _StoreyRule(Block, ABC):
    """A pass/fail rule in each direction and storey."""

    rule: Rule

    def __init__(self, problem: Problem, braces: BraceLayout) -> None:
        self._analysis, self._braces = problem.analysis, braces
        self._axes = np.array(problem.analysis.shaking.axes)
        self._in_storey = braces.storey == np.arange(braces.storeys)[:, None]
        self.constraints = (Constraint(self.rule.name, None),)

    @abstractmethod
    def ratios(self, trial: Trial) -> Floats:
        """(directions, storeys, designs)."""

    @abstractmethod
    def _steps(self, working: Working, trial: Trial, where: tuple[int, int, int]) -> str:
        """Writes the steps before one of the ``ratios``, and returns its formula."""

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        ratios, working = self.ratios(trial), Working()
        where = *divmod(int(ratios.argmax()), self._braces.storeys), 0
        formula = self._steps(working, trial, where)
        return working.ratio(ratios[where], finding.clause, formula)

    def utilisation(self, trial: Trial) -> Floats:
        worst = self.ratios(trial).max(axis=(0, 1))
        return np.where(np.isnan(worst), worst, beyond_range(worst))[None]

    def findings(self, trial: Trial) -> list[Finding]:
        ratio, rule = float(self.utilisation(trial)[0, 0]), self.rule
        direction, storey = divmod(int(self.ratios(trial).argmax()), self._braces.storeys)
        where = f"E{'xy'[self._axes[direction]]}, storey {storey + 1}"
        finding = Finding(rule.name, rule.clause, ratio, combination=where, remedy=rule.remedy)
        return [finding] if ratio else []


class Balance(_StoreyRule):
    """A storey is about as strong in one sense as in the other."""

    needs_analysis = False
    rule = Rule(
        "balance of braces",
        "EN 1998-1 6.7.1(3)",
        "give the diagonals that rise each way the same area in plan",
    )

    def ratios(self, trial: Trial) -> Floats:
        difference, total = self._areas(trial)
        return np.asarray(np.abs(difference) / total / BRACE_IMBALANCE)

    def _areas(self, trial: Trial) -> tuple[Floats, Floats]:
        """The difference and the sum of the areas in plan that rise each way."""
        braces = self._braces
        lean = (braces.axis == self._axes[:, None, None]) * self._in_storey * braces.lean
        area = trial.problem.steel.area[trial.choice[braces.group]]
        return lean @ area, np.abs(lean) @ area

    def _steps(self, working: Working, trial: Trial, where: tuple[int, int, int]) -> str:
        difference, total = (1e4 * each[where] for each in self._areas(trial))
        working.part("Areas of the diagonals in plan")
        for name, sign, way in (("A_+", 1, "along"), ("A_-", -1, "against")):
            meaning = f"sum of A cos(alpha) over those that rise {way} the axis"
            working.step(name, (total + sign * difference) / 2, "cm2", meaning, "EN 1998-1 (6.11)")
        return f"abs({{A_+}} - {{A_-}}) / ({{A_+}} + {{A_-}}) / {BRACE_IMBALANCE}"


class BracingShare(_StoreyRule):
    """The dissipative braces take most of each storey's shear, as the behaviour factor assumes."""

    rule = Rule(
        "bracing share",
        "EN 1998-1 6.3.1",
        f"the dissipative braces must take {_BRACING_SHARE:.0%} of the storey's shear: pin the "
        "beams and the bases, or use larger braces",
    )

    def ratios(self, trial: Trial) -> Floats:
        shear, taken = self._shears(trial)
        return np.asarray(_BRACING_SHARE * shear / np.maximum(taken, 1e-12))

    def _steps(self, working: Working, trial: Trial, where: tuple[int, int, int]) -> str:
        shear, taken = self._shears(trial)
        working.part("Shear from the earthquake")
        working.step("V_tot", shear[where], "kN", "in the storey")
        working.step("V_braces", taken[where], "kN", "horizontal force in the dissipative braces")
        working.note("Section 6 gives no share, so this is that of EN 1998-1 5.1.2.")
        return f"{_BRACING_SHARE} * {{V_tot}} / {{V_braces}}"

    def _shears(self, trial: Trial) -> tuple[Floats, Floats]:
        """The storeys' shears, and what the braces take of them."""
        braces, shaking, spectral = self._braces, self._analysis.shaking, trial.response.spectral
        lean = (braces.along[:, self._axes] * np.sign(braces.along[:, 2:])).T[:, None]
        modal = np.tensordot(lean * self._in_storey, spectral.forces[0, braces.element], axes=1)
        own = (shaking.direction == np.arange(len(self._axes))[:, None]) & ~shaking.is_torsion
        taken = (spectral.peak(modal) * own[:, None, None]).max(axis=3)
        return self._analysis.storeys.shears(spectral).transpose(2, 0, 1), taken
