"""Which sections a brace may have, whatever its force (EN 1998-1 6.5.3, 6.5.4, 6.7.3)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.checks import _section_check as sections
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._bracing_layout import BraceLayout
from optimise.checks._facets import Facets, Probe
from optimise.checks._member_block import MemberBlock
from optimise.checks._records import LIMIT, Finding
from optimise.checks._span_check import Rule
from optimise.checks._steel import Steel
from optimise.eurocode import _en1998_steel as clauses

_RULES = (
    Rule("brace too slender", "EN 1998-1 6.7.3(1), (2)", "use a wider section, or a shorter brace"),
    Rule("brace too stocky", "EN 1998-1 6.7.3(1)", "use a narrower section"),
    Rule("brace class", "EN 1998-1 6.5.3, Table 6.3", "use thicker walls"),
    Rule(
        "brace net section",
        "EN 1998-1 6.5.4; EN 1993-1-1 6.2.3(3)",
        "the brace must yield before it breaks at its holes: weld it, or reinforce its ends",
    ),
)


class BraceSections:
    """The rules on a brace's section alone. ``share`` is its buckling length over its length."""

    def __init__(
        self, problem: Problem, braces: BraceLayout, share: float | None, highest_class: int
    ) -> None:
        self.problem, self.braces, self._highest = problem, braces, highest_class
        crossed = clauses.CROSSED_BUCKLING_SHARE if share is None else share
        self._length = braces.length * np.where(braces.is_crossed, crossed, share or 1.0)
        self._limited = braces.storeys > clauses.STOREYS_WITHOUT_SLENDERNESS
        members = problem.structure.model.members
        self._hole = np.array([members[member].bolt_hole for member in braces.members])

    def slenderness(self, steel: Steel, brace: Ints) -> Floats:
        """Non-dimensional, about the weakest axis."""
        weakest = np.minimum(np.minimum(steel.eiy, steel.eiz), steel.eiv)
        return np.asarray(self._length[brace] / np.pi * np.sqrt(steel.n_gross / weakest))

    def ratios(self, steel: Steel, brace: Ints) -> Floats:
        """(rules, ...) for sections and braces that broadcast together: 0, or above 1."""
        slenderness = self.slenderness(steel, brace)
        least, most = clauses.BRACE_SLENDERNESS
        number = sections.classify(steel, steel.n_gross, 0 * steel.m_elastic).number
        yielding = steel.n_gross / steel.annex.gamma_m0
        each = np.broadcast_arrays(
            slenderness / most * self._limited,
            least / slenderness * self._limited * self.braces.is_crossed[brace],
            number / self._highest,
            yielding / sections.tension_resistance(steel, self._hole[brace]),
        )
        return sections.beyond_range(np.stack(each))

    def candidates(self, group: int) -> tuple[Steel, Floats]:
        """All that a group was offered, and the worst ratios (rules, candidates) of its braces."""
        structure = self.problem.structure
        own = structure.groups[group]
        options = [(section, own.material) for section in own.offered or own.candidates]
        steel = Steel.of(options, structure.annex, structure.ltb_method)
        brace = np.flatnonzero(self.braces.group == group)
        return steel, self.ratios(steel, brace[:, None]).max(axis=1)

    def blocks(self) -> Iterator[Block]:
        """One for each rule."""
        return (_SectionRule(self, number) for number in range(len(_RULES)))

    def conflict(self, group: int) -> str:
        """Why no candidate of a group is allowed, or nothing if one is."""
        broken = self.candidates(group)[1] > LIMIT
        if not broken.any(axis=0).all():
            return ""
        counts = zip(_RULES, broken.sum(axis=1).tolist(), strict=True)
        reasons = ", ".join(f"{count} fail '{rule.name}'" for rule, count in counts if count)
        return f"none of the {broken.shape[1]} candidate(s) suits this storey: {reasons}; "


class _SectionRule(MemberBlock):
    needs_analysis = False

    def __init__(self, rules: BraceSections, number: int) -> None:
        problem, braces, rule = rules.problem, rules.braces, _RULES[number]
        situations = problem.analysis.seismic
        super().__init__(
            problem, braces.members, situations, name=rule.name, clause=rule.clause, remedy=""
        )
        self._rules, self._rule = rules, rule
        own = braces.group[:, None] == problem.option_group
        every = rules.ratios(problem.steel, np.arange(len(braces.members))[:, None])
        self._table: Floats = np.where(own, every[number], 0.0)

    def ratios(self, trial: Trial) -> Floats:
        option = trial.choice[self._rules.braces.group]
        return np.take_along_axis(self._table, option, axis=1)[..., None]

    def findings(self, trial: Trial) -> list[Finding]:
        braces, index = self._rules.braces, self.problem.analysis.mesh.member_index
        found = []
        for finding in (f for f in super().findings(trial) if f.utilisation != 0):
            brace = braces.members.tolist().index(index[finding.member or ""])
            remedy = self._rules.conflict(int(braces.group[brace])) + self._rule.remedy
            where = f"storey {braces.storey[brace] + 1}"
            found.append(replace(finding, combination=where, remedy=remedy))
        return found

    def option_utilisation(self) -> Floats:
        return np.asarray(self._table.max(axis=0))

    def facets(self, probe: Probe) -> Facets:
        return Block.facets(self, probe)

    def predict(self, trial: Trial) -> Floats:
        return self.option_utilisation()[:, None]
