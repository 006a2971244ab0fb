"""A block that is made of one ratio for each member and situation."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._situations import Situations
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._facets import WORTH_A_SOLVE, Facets, Probe, rivals
from optimise.checks._records import Constraint, Finding


class MemberBlock(Block, ABC):
    """A block with one ratio for each of some ``members`` in each of some situations."""

    facets_per_group, least_coupled = 2, WORTH_A_SOLVE
    is_drift = False

    def __init__(
        self,
        problem: Problem,
        members: Sequence[int] | Ints,
        situations: Situations,
        *,
        name: str,
        clause: str,
        remedy: str = "",
    ) -> None:
        self.problem, self.situations = problem, situations
        self.members: Ints = np.asarray(members, dtype=int)
        self._name, self._clause, self._remedy = name, clause, remedy
        group = problem.member_group[self.members]
        self._order = np.argsort(group, kind="stable")
        self.groups, self._first = np.unique(group[self._order], return_index=True)
        self.constraints = tuple(
            Constraint(name, problem.group_names[g], self.is_drift) for g in self.groups
        )

    @abstractmethod
    def ratios(self, trial: Trial) -> Floats:
        """(members, designs, situations)."""

    def utilisation(self, trial: Trial) -> Floats:
        return self.worst_of_groups(self.ratios(trial))

    def worst_of_groups(self, ratios: Floats) -> Floats:
        """(groups, designs), from ratios (members, designs, situations)."""
        return np.maximum.reduceat(ratios.max(axis=2)[self._order], self._first)

    def findings(self, trial: Trial) -> list[Finding]:
        ratios = self.ratios(trial)[:, 0]
        found = []
        for group, items in zip(self.groups, np.split(self._order, self._first[1:]), strict=True):
            item, situation = np.unravel_index(ratios[items].argmax(), ratios[items].shape)
            found.append(
                Finding(
                    self._name,
                    self._clause,
                    float(ratios[items[item], situation]),
                    self.problem.group_names[group],
                    self.problem.structure.model.members[self.members[items[item]]].name,
                    self.situations.label(int(situation)),
                    self._remedy,
                )
            )
        return found

    def place_of(self, trial: Trial, finding: Finding) -> tuple[int, int]:
        """Where in ``ratios`` a finding lies: its item of ``members``, and its situation."""
        group = self.problem.group_index[finding.group or ""]
        items = np.flatnonzero(self.problem.member_group[self.members] == group)
        ratios = self.ratios(trial)[items, 0]
        item, situation = np.unravel_index(ratios.argmax(), ratios.shape)
        return int(items[item]), int(situation)

    def member_ratios(self, trial: Trial) -> dict[str, Floats]:
        worst = np.zeros(len(self.problem.member_group))
        np.maximum.at(worst, self.members, self.ratios(trial)[:, 0].max(axis=1))
        return {self._name: worst}

    def facets(self, probe: Probe) -> Facets:
        trial, ratios = probe.trial, self.ratios(probe.trial)[:, 0]
        constraint = np.searchsorted(self.groups, self.problem.member_group[self.members])
        item, situation = rivals(ratios, constraint, self.facets_per_group)
        value, predicted = ratios[item, situation], self.predict(trial)
        own: Floats = value[:, None] + np.zeros(len(probe.present))
        if isinstance(predicted, np.ndarray):
            share = predicted[:, 0] / np.maximum(predicted[probe.present, 0], 1e-30)
            own = probe.in_group(self.groups[constraint[item]], own * share, own)
        demand, near = np.zeros(own.shape), value > self.least_coupled
        if near.any():
            demand[near] = self.demand(probe, item[near], situation[near])
        return Facets(constraint[item], value, own, demand)

    def governing(self, trial: Trial) -> Ints:
        if self.situations is not self.problem.analysis.ultimate:
            return super().governing(trial)
        return rivals(self.ratios(trial)[:, 0], self.problem.member_group[self.members], 1)[1]

    def demand(self, probe: Probe, item: Ints, situation: Ints) -> Floats:
        """(rows, options): the relative change of some ratios; by default, of the stresses."""
        response, analysis = probe.trial.response, self.problem.analysis
        if self.situations is analysis.seismic:
            forces = response.seismic
        elif self.situations is analysis.ultimate:
            forces = response.ultimate
        else:
            forces = response.forces(self.situations)
        return probe.on_members(forces, self.members[item], situation, buckling=False)

    def scaled(self, trial: Trial, utilisation: Floats, capacity: Floats) -> Floats:
        """A prediction: each group's utilisation, in inverse proportion to an option's capacity."""
        demand = np.zeros(trial.choice.shape)
        demand[self.groups] = utilisation * capacity[trial.choice[self.groups]]
        return demand[self.problem.option_group] / capacity[:, None]
