"""The objectives that need no analysis: prices, carbon and the number of distinct sections."""

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._facets import Facets, Probe
from optimise.checks._members._section_check import beyond_range
from optimise.checks._records import Constraint, Finding
from optimise.checks._sheet import Sheet, Working


class Tariff:
    """By option: the ``rates`` per kg of each priced objective, and the ``kind`` of its section."""

    def __init__(self, problem: Problem) -> None:
        names = [
            (group.name, section.name, group.material.name)
            for group in problem.structure.groups
            for section in group.candidates
        ]
        self.rates: dict[str, Floats] = {"mass": np.ones(len(names))} | {
            objective: np.array([table[group][section] for group, section, _ in names])
            for objective, table in problem.structure.goal.per_kg.items()
        }
        kinds: dict[tuple[str, ...], int] = {}
        self.kind: Ints = np.array([kinds.setdefault(name[1:], len(kinds)) for name in names])

    def distinct(self, choice: Ints) -> Ints:
        """(designs,), from ``choice`` (groups, designs)."""
        return np.asarray(1 + (np.diff(np.sort(self.kind[choice], axis=0), axis=0) > 0).sum(axis=0))


class DistinctSections(Block):
    """At most so many, where sections differ by name or by grade."""

    needs_analysis = False
    constraints = (Constraint("distinct sections", None),)

    def __init__(self, problem: Problem, most: int) -> None:
        self._tariff, self._most = Tariff(problem), most

    def utilisation(self, trial: Trial) -> Floats:
        return beyond_range(self._tariff.distinct(trial.choice)[None] / self._most)

    def findings(self, trial: Trial) -> list[Finding]:
        ratio = float(self.utilisation(trial)[0, 0])
        limit = f"the study's limit of {self._most}"
        remedy = "allow more, or offer the groups sections in common"
        return [Finding("distinct sections", limit, ratio, remedy=remedy)] if ratio else []

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        working = Working()
        working.part("Sections")
        working.step("n", self._tariff.distinct(trial.choice), "", "that differ by name or grade")
        working.step("n_max", self._most, "", "what the study allows")
        return working.ratio(self.utilisation(trial), "", "{n} / {n_max}")

    def facets(self, probe: Probe) -> Facets:
        """None: no sum over the groups counts sections, so the search picks a palette instead."""
        nothing = np.zeros((0, len(probe.present)))
        return Facets(np.zeros(0, dtype=int), np.zeros(0), nothing, nothing)
