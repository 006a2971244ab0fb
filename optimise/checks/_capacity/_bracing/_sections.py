"""Which sections a brace may have, whatever its force (EN 1998-1 6.5.3, 6.5.4, 6.7.3)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._capacity._bracing._layout import BraceLayout
from optimise.checks._capacity._rule import explained
from optimise.checks._capacity._sheets import _values as values
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._facets import Facets, Probe
from optimise.checks._member_block import MemberBlock
from optimise.checks._members import _section_check as sections
from optimise.checks._members._span_check import Rule
from optimise.checks._records import LIMIT, Finding
from optimise.checks._sheet import Sheet, Working
from optimise.checks._steel import Steel
from optimise.eurocode import _en1998_steel as clauses
from optimise.sections._material import MPA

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
        return np.asarray(self._length[brace] / np.pi * np.sqrt(steel.n_gross / _weakest(steel)))

    def ratios(self, steel: Steel, brace: Ints) -> Floats:
        """(rules, ...) for sections and braces that broadcast together: 0, or above 1."""
        slenderness = self.slenderness(steel, brace)
        least, most = clauses.BRACE_SLENDERNESS
        yielding = steel.n_gross / steel.annex.gamma_m0
        each = np.broadcast_arrays(
            slenderness / most * self._limited,
            least / slenderness * self._limited * self.braces.is_crossed[brace],
            sections.classify(steel, *_squashed(steel)).number / self._highest,
            yielding / sections.tension_resistance(steel, self._hole[brace]),
        )
        return sections.beyond_range(np.stack(each))

    def explain(self, rule: int, working: Working, at: Place) -> str:
        """The steps of one of the ``ratios``."""
        steel, (least, most) = at.steel, clauses.BRACE_SLENDERNESS
        if rule < 2:
            self._explain_slenderness(working, at)
            return f"{least} / {{lambda}}" if rule else f"{{lambda}} / {most}"
        if rule == 2:
            working.note("The brace is classified in uniform compression.")
            return values.section_class(working, at, *_squashed(steel), self._highest)
        self._explain_net_section(working, at)
        return "{N_pl,Rd} / {N_u,Rd}"

    def _explain_slenderness(self, working: Working, at: Place) -> None:
        steel = at.steel
        working.part("Slenderness")
        working.step("L", self.braces.length[at.item], "m", "length")
        working.step("L_cr", self._length[at.item], "m", "buckling length")
        working.step("A", 1e4 * steel.area, "cm2", "area")
        values.yield_strength(working, at)
        working.step("EI", _weakest(steel), "kNm2", "stiffness about the weakest axis")
        working.step(
            "lambda",
            self.slenderness(steel, np.array(at.item)),
            "",
            "non-dimensional slenderness",
            "EN 1993-1-1 6.3.1.3 (6.50)",
            "{L_cr} / pi * sqrt({A} * {f_y} / 10 / {EI})",
        )

    def _explain_net_section(self, working: Working, at: Place) -> None:
        steel, hole = at.steel, self._hole[at.item]
        values.material(working, at)
        values.axial_resistance(working, at)
        working.part("Net section")
        working.step("f_u", steel.fu / MPA, "MPa", "tensile strength", "EN 1993-1-1 Table 3.1")
        working.step("gamma_M2", steel.annex.gamma_m2, "", "partial factor", "EN 1993-1-1 6.1")
        working.step("d_0", 1000 * hole, "mm", "diameter of a hole")
        working.step("t", 1000 * steel.thickness, "mm", "thickness at the holes")
        factor, holes = (0.7, "") if steel.is_angle else (0.9, "2 * ")
        net = f"max({{A}} - {holes}{{d_0}} * {{t}} / 100, {{A}} / 1000)"
        working.step(
            "N_u,Rd",
            sections.tension_resistance(steel, hole),
            "kN",
            "resistance across the holes",
            "EN 1993-1-8 3.10.3" if steel.is_angle else "EN 1993-1-1 6.2.3 (6.7)",
            f"{factor} * {net} * {{f_u}} / 10 / {{gamma_M2}}",
        )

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


def _weakest(steel: Steel) -> Floats:
    return np.asarray(np.minimum(np.minimum(steel.eiy, steel.eiz), steel.eiv))


def _squashed(steel: Steel) -> tuple[Floats, Floats]:
    return steel.n_gross, 0 * steel.m_elastic


class _SectionRule(MemberBlock):
    needs_analysis = False

    def __init__(self, rules: BraceSections, number: int) -> None:
        problem, braces, rule = rules.problem, rules.braces, _RULES[number]
        situations = problem.analysis.seismic
        super().__init__(
            problem, braces.members, situations, name=rule.name, clause=rule.clause, remedy=""
        )
        self._rules, self._rule, self._steps = rules, rule, partial(rules.explain, number)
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

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        return explained(self, self._steps, trial, finding)

    def option_utilisation(self) -> Floats:
        return np.asarray(self._table.max(axis=0))

    def facets(self, probe: Probe) -> Facets:
        return Block.facets(self, probe)

    def predict(self, trial: Trial) -> Floats:
        return self.option_utilisation()[:, None]
