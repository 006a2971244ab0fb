"""Rules of fit, which need no analysis. A rule that holds scores 0, so it never seems to govern."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from optimise._arrays import Floats
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._facets import Facets, Probe
from optimise.checks._records import Constraint, Finding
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
        return _SizeLimit(problem, self.group, self.reason, beyond_range(np.array(ratios)))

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
        return _NoDeeperThan(problem, self)


class _Fit(Block):
    needs_analysis = False

    def __init__(self, problem: Problem, group: str, reason: str) -> None:
        self._problem, self._group, self._reason = problem, problem.group_index[group], reason
        self.constraints = (Constraint("fit", group),)

    def findings(self, trial: Trial) -> list[Finding]:
        ratio = float(self.utilisation(trial)[0, 0])
        remedy = "offer sections that meet this rule"
        group = self.constraints[0].group
        return [Finding("fit", self._reason, ratio, group, remedy=remedy)] if ratio else []


class _SizeLimit(_Fit):
    def __init__(self, problem: Problem, group: str, reason: str, ratios: Floats) -> None:
        super().__init__(problem, group, reason)
        self._ratios = ratios

    def utilisation(self, trial: Trial) -> Floats:
        return self._ratios[trial.choice[[self._group]]]

    def option_utilisation(self) -> Floats:
        return self._ratios

    def predict(self, trial: Trial) -> Floats:
        return self._ratios[:, None]


class _NoDeeperThan(_Fit):
    def __init__(self, problem: Problem, rule: NoDeeperThan) -> None:
        super().__init__(problem, rule.group, rule.reason)
        self._other = problem.group_index[rule.other]
        self._depth = np.array([section.h for section, _ in problem.options])

    def utilisation(self, trial: Trial) -> Floats:
        depth = self._depth[trial.choice]
        return beyond_range(depth[[self._group]] / depth[self._other])

    def predict(self, trial: Trial) -> Floats:
        present, depth = self._depth[trial.choice], self._depth[:, None]
        group = self._problem.option_group[:, None]
        too_deep = (group == self._group) * depth / present[self._other]
        return beyond_range(too_deep + (group == self._other) * present[self._group] / depth)

    def facets(self, probe: Probe) -> Facets:
        own, other = self._depth[probe.trial.choice[[self._group, self._other], 0]]
        group, deeper = self._problem.option_group, self._depth - self._depth[probe.present]
        demand = deeper / own * ((group == self._group) * 1.0 - (group == self._other))
        return Facets.moved_by(np.zeros(1, dtype=int), np.array([own / other]), demand[None])
