"""Rules of fit, which need no analysis. A rule that holds scores 0, so it never seems to govern."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from optimise._arrays import Floats
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._facets import Facets, Probe
from optimise.checks._members._section_check import beyond_range
from optimise.checks._records import FIT, Constraint, Finding
from optimise.checks._sheet import Sheet, Working
from optimise.eurocode._en1993.classes import flat_widths
from optimise.sections._section import Section, Shape

# Writes the steps behind an option's ratio, and returns the ratio's formula.
Steps = Callable[[Working, int], str]


class Measure(NamedTuple):
    """A size of sections as a sheet prints it: in ``unit``, which takes the factor ``scale``."""

    symbol: str
    meaning: str
    unit: str = "mm"
    scale: float = 1000.0


MEASURES = {
    "depth": Measure("h", "depth"),
    "width": Measure("b", "width"),
    "web_flat": Measure("c", "flat depth of the web"),
    "mass": Measure("g", "mass per metre", "kg/m", 1.0),
}


@dataclass(frozen=True)
class SizeLimit(ChecksAlikeOnce):
    """Limits on one dimension of a group's section, if it has one of ``shapes`` (default: any)."""

    group: str
    dimension: Literal["depth", "width", "web_flat"]
    reason: str
    least_mm: float | None = None
    most_mm: float | None = None
    shapes: tuple[Shape, ...] | None = None

    def prepare(self, problem: Problem) -> Block:
        group = problem.group_index[self.group]
        ratios = [
            self._ratio(section) if owner == group else 0.0
            for (section, _), owner in zip(problem.options, problem.option_group, strict=True)
        ]
        steps = partial(self._steps, problem)
        return OptionLimitBlock(
            problem, self.group, self.reason, beyond_range(np.array(ratios)), steps
        )

    def _ratio(self, section: Section) -> float:
        if self.shapes is not None and section.shape not in self.shapes:
            return 0.0
        size = self._size_mm(section)
        return max((self.least_mm or 0.0) / max(size, 1.0), size / (self.most_mm or np.inf))

    def _size_mm(self, section: Section) -> float:
        sizes = {"depth": section.h, "width": section.b, "web_flat": flat_widths(section)[0]}
        return 1000 * sizes[self.dimension]

    def _steps(self, problem: Problem, working: Working, option: int) -> str:
        size, (symbol, meaning, *_) = (
            self._size_mm(problem.options[option][0]),
            MEASURES[self.dimension],
        )
        working.step(symbol, size, "mm", meaning)
        if self.most_mm and size > self.most_mm:
            working.step(f"{symbol}_max", self.most_mm, "mm", "the most allowed")
            return f"{{{symbol}}} / {{{symbol}_max}}"
        working.step(f"{symbol}_min", self.least_mm, "mm", "the least allowed")
        return f"{{{symbol}_min}} / " + (f"{{{symbol}}}" if size >= 1 else "1")


@dataclass(frozen=True)
class NoDeeperThan(ChecksAlikeOnce):
    """The section of ``group`` is at most as deep as that of ``other``."""

    group: str
    other: str
    reason: str

    def prepare(self, problem: Problem) -> Block:
        depth = np.array([section.h for section, _ in problem.options])
        return NoLargerBlock(problem, self.group, self.other, self.reason, depth, MEASURES["depth"])


class _Fit(Block):
    needs_analysis = False

    def __init__(self, problem: Problem, group: str, reason: str) -> None:
        self._problem, self._group, self._reason = problem, problem.group_index[group], reason
        self.constraints = (Constraint(FIT, group),)

    def findings(self, trial: Trial) -> list[Finding]:
        ratio = float(self.utilisation(trial)[0, 0])
        remedy = "offer sections that meet this rule"
        group = self.constraints[0].group
        return [Finding(FIT, self._reason, ratio, group, remedy=remedy)] if ratio else []


class OptionLimitBlock(_Fit):
    """A rule that a group's own section decides; ``ratios`` is (options,)."""

    def __init__(
        self, problem: Problem, group: str, reason: str, ratios: Floats, steps: Steps
    ) -> None:
        super().__init__(problem, group, reason)
        self._ratios, self._steps = ratios, steps

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        working, option = Working(), int(trial.choice[self._group, 0])
        working.part("Section")
        return working.ratio(self._ratios[option], "", self._steps(working, option))

    def utilisation(self, trial: Trial) -> Floats:
        return self._ratios[trial.choice[[self._group]]]

    def option_utilisation(self) -> Floats:
        return self._ratios

    def predict(self, trial: Trial) -> Floats:
        return self._ratios[:, None]


class NoLargerBlock(_Fit):
    """The ``size`` (options,) of a group's section is at most that of the ``other`` group's."""

    def __init__(
        self, problem: Problem, group: str, other: str, reason: str, size: Floats, measure: Measure
    ) -> None:
        super().__init__(problem, group, reason)
        self._other, self._measure = problem.group_index[other], measure
        self._size = np.maximum(size, 1e-9)  # a bare area has no depth

    def utilisation(self, trial: Trial) -> Floats:
        size = self._size[trial.choice]
        return beyond_range(size[[self._group]] / size[self._other])

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        working, (symbol, meaning, unit, scale) = Working(), self._measure
        working.part("Sections")
        for number, group in enumerate((self._group, self._other), 1):
            option, name = trial.choice[group, 0], self._problem.group_names[group]
            whose = f"{meaning} of {self._problem.options[option][0].name}, in {name}"
            working.step(f"{symbol}_{number}", scale * self._size[option], unit, whose)
        return working.ratio(self.utilisation(trial), "", f"{{{symbol}_1}} / {{{symbol}_2}}")

    def predict(self, trial: Trial) -> Floats:
        present, size = self._size[trial.choice], self._size[:, None]
        group = self._problem.option_group[:, None]
        too_large = (group == self._group) * size / present[self._other]
        return beyond_range(too_large + (group == self._other) * present[self._group] / size)

    def facets(self, probe: Probe) -> Facets:
        own, other = self._size[probe.trial.choice[[self._group, self._other], 0]]
        group, larger = self._problem.option_group, self._size - self._size[probe.present]
        demand = larger / own * ((group == self._group) * 1.0 - (group == self._other))
        return Facets.moved_by(np.zeros(1, dtype=int), np.array([own / other]), demand[None])
