"""Rules of fit, which need no analysis. A rule that holds scores 0, so it never seems to govern."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from optimise._arrays import Floats
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._facets import Facets, Probe
from optimise.checks._records import FIT, Constraint, Finding
from optimise.checks._section_check import beyond_range
from optimise.eurocode._en1993.classes import flat_widths
from optimise.sections._section import Section, Shape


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
        return OptionLimitBlock(problem, self.group, self.reason, beyond_range(np.array(ratios)))

    def _ratio(self, section: Section) -> float:
        if self.shapes is not None and section.shape not in self.shapes:
            return 0.0
        sizes = {"depth": section.h, "width": section.b, "web_flat": flat_widths(section)[0]}
        size = 1000 * sizes[self.dimension]
        return max((self.least_mm or 0.0) / max(size, 1.0), size / (self.most_mm or np.inf))


@dataclass(frozen=True)
class NoDeeperThan(ChecksAlikeOnce):
    """The section of ``group`` is at most as deep as that of ``other``."""

    group: str
    other: str
    reason: str

    def prepare(self, problem: Problem) -> Block:
        depth = np.array([section.h for section, _ in problem.options])
        return NoLargerBlock(problem, self.group, self.other, self.reason, depth)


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

    def __init__(self, problem: Problem, group: str, reason: str, ratios: Floats) -> None:
        super().__init__(problem, group, reason)
        self._ratios = ratios

    def utilisation(self, trial: Trial) -> Floats:
        return self._ratios[trial.choice[[self._group]]]

    def option_utilisation(self) -> Floats:
        return self._ratios

    def predict(self, trial: Trial) -> Floats:
        return self._ratios[:, None]


class NoLargerBlock(_Fit):
    """The ``size`` (options,) of a group's section is at most that of the ``other`` group's."""

    def __init__(self, problem: Problem, group: str, other: str, reason: str, size: Floats) -> None:
        super().__init__(problem, group, reason)
        self._other = problem.group_index[other]
        self._size = np.maximum(size, 1e-9)  # a bare area has no depth

    def utilisation(self, trial: Trial) -> Floats:
        size = self._size[trial.choice]
        return beyond_range(size[[self._group]] / size[self._other])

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
