"""What the capacity design blocks share: a rule as a block, and the forces at elements' ends."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._analysis import Analysis
from optimise.analysis._forces import Forces
from optimise.analysis._point_forces import span_forces
from optimise.analysis._situations import Situations
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._capacity._sheets._values import Explain, Place
from optimise.checks._facets import Facets, Probe
from optimise.checks._member_block import MemberBlock
from optimise.checks._members._span_check import Rule
from optimise.checks._records import Finding, Remarks
from optimise.checks._sheet import Sheet, Working

# Stands for a rule that holds in no situation in particular, even where there is no earthquake.
_UNLABELLED = Situations(("",), ("",), np.zeros((0, 1)), np.zeros((0, 1)))


class RuleBlock(MemberBlock):
    """One rule. ``ratios`` gives (members, designs, situations), or without situations 2 axes.

    ``capacity`` (options,) is what the ratio is inversely proportional to, for predictions. A rule
    that is ``free`` needs no analysis, and is predicted exactly. ``alone`` is the least that each
    option can score. ``explain`` writes a finding's sheet.
    """

    def __init__(
        self,
        problem: Problem,
        members: Ints,
        rule: Rule,
        ratios: Callable[[Trial], Floats],
        explain: Explain,
        *,
        situations: Situations | None = None,
        capacity: Floats | None = None,
        free: bool = False,
        alone: Floats | float = 0.0,
    ) -> None:
        labels = _UNLABELLED if situations is None else situations
        super().__init__(
            problem, members, labels, name=rule.name, clause=rule.clause, remedy=rule.remedy
        )
        self._ratios, self._capacity, self._labelled = ratios, capacity, situations is not None
        self._alone = np.where(np.isin(problem.option_group, self.groups), alone, 0.0)
        self._explain, self.needs_analysis = explain, not free

    def ratios(self, trial: Trial) -> Floats:
        ratios = self._ratios(trial)
        return ratios if self._labelled else ratios[..., None]

    def findings(self, trial: Trial) -> list[Finding]:
        found = [finding for finding in super().findings(trial) if finding.utilisation != 0]
        return found if self._labelled else [replace(f, combination=None) for f in found]

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        return explained(self, self._explain, trial, finding)

    def option_utilisation(self) -> Floats:
        return self._alone

    def predict(self, trial: Trial) -> Floats | float:
        if self._capacity is not None:
            return self.scaled(trial, self.utilisation(trial), self._capacity)
        if self.needs_analysis:
            return self._alone[:, None]
        return self.each_option(trial, lambda choice: self.ratios(Trial(self.problem, choice)))

    def facets(self, probe: Probe) -> Facets:
        if not self.needs_analysis:
            value = probe.utilisation(self)[:, 0]
            own = np.tile(value[:, None], len(probe.present))
            own[:, probe.wanted] = self.utilisation(probe.single_changes)
            return Facets(np.arange(len(value)), value, own, np.zeros(own.shape))
        if self._capacity is None or not self._labelled:
            return Block.facets(self, probe)
        return super().facets(probe)

    def each_option(self, trial: Trial, ratios: Callable[[Ints], Floats]) -> Floats:
        """A prediction from the ``ratios`` of a choice (groups, options x designs).

        All of this block's groups step through their options together.
        """
        problem = self.problem
        counts = problem.option_counts[self.groups]
        step = np.minimum(np.arange(counts.max()), counts[:, None] - 1)
        option = problem.first_option[self.groups, None] + step
        choice = np.repeat(trial.choice[:, None], counts.max(), axis=1)
        choice[self.groups] = option[..., None]
        each = ratios(choice.reshape(len(choice), -1)).max(axis=2)
        worst = np.maximum.reduceat(each[self._order], self._first)
        predicted = np.zeros((len(problem.options), trial.designs))
        predicted[option] = worst.reshape(*option.shape, trial.designs)
        return predicted


def explained(block: MemberBlock, explain: Explain, trial: Trial, finding: Finding) -> Sheet:
    """The sheet that ``explain`` writes at the place of a finding."""
    item, situation = block.place_of(trial, finding)
    at, working = Place(trial, int(block.members[item]), item, situation), Working()
    formula = explain(working, at)
    return working.ratio(at.of(block.ratios(trial)), finding.clause, formula)


class Notes(Block):
    """Remarks that constrain nothing."""

    def __init__(self, remarks: Callable[[Trial], Remarks]) -> None:
        self._remarks = remarks

    def remarks(self, trial: Trial) -> Remarks:
        return self._remarks(trial)


def members_of(problem: Problem, groups: tuple[str, ...]) -> Ints:
    """The members of the named groups."""
    return np.flatnonzero(np.isin(problem.member_group, [problem.group_index[g] for g in groups]))


class ElementEnds:
    """Both ends of some elements, which do not move with the design."""

    def __init__(self, analysis: Analysis, element: Ints) -> None:
        self.element, self.member = element, analysis.mesh.member[element]
        self._length = analysis.mesh.length[element, None, None]
        x = np.arange(2)[:, None] * analysis.mesh.length[element]
        both = np.broadcast_to(element, x.shape)
        self._loaded = span_forces(analysis, analysis.seismic, both, x, 0 * x)
        self._own = span_forces(analysis, analysis.seismic, both, x, 1 + 0 * x) - self._loaded

    def extremes(self, forces: Forces) -> tuple[Floats, Floats]:
        """The least N (elements, designs, seismic situations), and the sizes of all six forces."""
        assert forces.spread is not None
        basic, swing = forces.basic[:, self.element], forces.spread.basic[:, self.element]
        weight = forces.weight[self.element, :, None]
        ends = self._loaded[:4, :, :, None] + self._own[:4, :, :, None] * weight
        ends[:2] += basic[:2, None]
        ends[2:] += ((basic[3::2] - basic[2::2]) / self._length)[:, None]
        sizes = np.abs(ends).max(axis=1)
        sizes[:2] += swing[:2]
        sizes[2:] += forces.spread.shear[:, self.element]
        moments = np.abs(basic[2:]) + swing[2:]
        least = ends[0].min(axis=0) - swing[0]
        return least, np.concatenate([sizes, np.maximum(moments[0::2], moments[1::2])])
