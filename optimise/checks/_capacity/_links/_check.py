"""FUSEIS beam links: short members with flange cuts, rigidly joined to two strong columns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from optimise._arrays import Bools, Floats
from optimise._errors import InputError
from optimise.analysis._situations import Situations
from optimise.checks._block import Block, Blocks, Problem, Trial
from optimise.checks._capacity._common import column_shear, ductile_class, protected_members
from optimise.checks._capacity._hinges import HingeLayout, Hinges
from optimise.checks._capacity._joints import Joints
from optimise.checks._capacity._links._rotation import link_rotation
from optimise.checks._capacity._links._strength import LinkRatios, link_ratios
from optimise.checks._capacity._overstrength import Overstrength
from optimise.checks._capacity._rule import Notes, RuleBlock, members_of
from optimise.checks._capacity._sheets import _hinges as hinge_sheets
from optimise.checks._capacity._sheets import _links as sheets
from optimise.checks._capacity._sheets._link_buckling import lateral_buckling
from optimise.checks._capacity._sheets._values import Explain, Place
from optimise.checks._capacity._web_panel import WebPanels
from optimise.checks._members._places import SLOPE
from optimise.checks._members._section_check import beyond_range, classify
from optimise.checks._members._span_check import Rule
from optimise.checks._per_trial import PerTrial
from optimise.checks._records import Remarks
from optimise.checks._sheet import Working
from optimise.eurocode import _en1998_steel as clauses
from optimise.sections._material import MPA

_WIDER = "space the columns wider, or cut the flanges deeper"
_BENDING = Rule("link bending (L1)", "EN 1998-1 6.6.2(2)", "use more links, or more systems")
_AXIAL = Rule("link axial force (L2)", "EN 1998-1 6.6.2(2)")
_CAPACITY_SHEAR = Rule("link shear (L3)", "EN 1998-1 6.6.2(2)", _WIDER)
_SHEAR = Rule("link analysis shear (L4)", "EN 1993-1-1 6.2.6")
_FACE = Rule("link at the column face (L5)", "EN 1998-3 B.5.3.4", _WIDER)
_CUT = Rule("link cut (L6)", "EN 1998-3 B.5.3.4", "cut at most a quarter of an I section's flange")
_SPREAD = Rule(
    "overstrength spread (L7)",
    "FUSEIS design guide",
    "size each storey's links closer to their moments",
)
_LENGTH = Rule(
    "link too short for its cuts",
    "Lnet must exceed 2 (a + b)",
    "space the columns wider, or use shallower columns or links",
)
_FULL = Rule("link bending, full section", "EN 1993-1-1 6.2.9", _WIDER)
_BUCKLING = Rule("link lateral buckling", "EN 1993-1-1 6.3.2, 6.3.3", "use wider flanges")
_OMITTED = (
    "the links' end plates and bolts, whose forces are reported",
    "low-cycle fatigue of the links, and the share of torsion in their rotation",
)
_JUST_FAILS = 1.001
# Each check under the forces of the analysis: its ratio, and the steps of its sheet.
_STRESSED: dict[
    str, tuple[Callable[[LinkRatios], Floats], Callable[[Hinges, LinkRatios, Working, Place], str]]
] = {
    "cut": (lambda link: link.at_cut.ratio, sheets.at_cut),
    "axial": (lambda link: link.axial / clauses.HINGE_AXIAL_SHARE, sheets.axial),
    "shear": (lambda link: link.shear, sheets.shear),
    "full_section": (lambda link: link.whole.ratio, sheets.full_section),
    "buckling": (lambda link: link.stability.ratio, lateral_buckling),
}


@dataclass(frozen=True, kw_only=True)
class LinkSystem:
    """Every rule on the ``links`` groups, and the capacity design of the ``protected`` groups.

    A link is one level element with a ``cut``, between two columns. ``MemberResistance`` must skip
    the links and keep the protected groups. The model needs ``storeys``.

    ``shear_limit`` is the most capacity shear, as a share of Vpl. Above 0.5, shear lowers the
    bending resistance unless ``shear_interaction`` is off. ``spread`` limits the largest Omega of a
    storey over the least; None is no limit. ``rotation_limit`` is in rad: by default 0.025 up to
    q = 4 and 0.035 above, and infinite for none. ``cap_at_q`` keeps 1.1 gamma_ov Omega within q.
    ``web_panels`` checks the columns' webs at the links, with plates if ``doubler_plates``.
    """

    links: tuple[str, ...]
    protected: tuple[str, ...]
    shear_limit: float = 0.5
    shear_interaction: bool = True
    spread: float | None = 1.25
    rotation_limit: float | None = None
    cap_at_q: bool = True
    web_panels: bool = True
    doubler_plates: bool = True

    def prepare(self, problem: Problem) -> Block:
        members = members_of(problem, self.links)
        if not members.size:
            return Block()
        links = _Links(problem, self, Hinges(problem, members))
        blocks = [*links.shape(), *links.ultimate()]
        return Blocks([*blocks, *links.seismic()] if len(problem.analysis.seismic) else blocks)


class _Links:
    def __init__(self, problem: Problem, system: LinkSystem, hinges: Hinges) -> None:
        self._problem, self._system, self._hinges = problem, system, hinges
        self._require_links()
        self._joints = Joints(hinges)
        self._refuse(self._joints.held.sum(axis=0) < 2, "be rigidly joined to a column at each end")
        # Each option in the longest link of its group that any column leaves: the kindest case.
        depth, first = problem.rigidities.plates[0], problem.first_option
        shallowest = np.lexsort((depth, problem.option_group))[first]
        self._options = np.flatnonzero(np.isin(problem.option_group, hinges.group))
        choice = np.repeat(shallowest[:, None], len(self._options), axis=1)
        choice[problem.option_group[self._options], np.arange(len(self._options))] = self._options
        self._kindest = hinges.layout_of(choice)
        self._moment = 1 / self._by_option(1 / self._kindest.moment, 1.0)

    def shape(self) -> Iterator[Block]:
        """The rules of geometry."""

        def too_short(layout: HingeLayout) -> Floats:
            ratio = (2 * layout.reach + layout.cut_length) / layout.clear
            return np.where(ratio < 1 - 1e-9, 0.0, np.maximum(ratio, _JUST_FAILS))

        def cut(layout: HingeLayout) -> Floats:
            depth = beyond_range(self._hinges.cuts[2] / clauses.DEEPEST_CUT)
            return np.where(layout.steel.is_i, depth, 2.0)

        def slender(layout: HingeLayout) -> Floats:
            steel = layout.steel
            bent = steel.m_elastic * [[[1.0]], [[0.0]]]
            return beyond_range(classify(steel, 0 * steel.area, bent).number)

        def block(rule: Rule, ratio: Callable[[HingeLayout], Floats], explain: Explain) -> Block:
            kindest = ratio(self._kindest)
            return self._free(rule, lambda t: ratio(self._hinges.layout(t)), explain, kindest)

        yield block(_LENGTH, too_short, partial(sheets.length, self._hinges, _JUST_FAILS))
        yield block(_CUT, cut, partial(sheets.cut_depth, self._hinges))
        if not len(self._problem.analysis.seismic):
            rule = Rule("link class (L6)", "EN 1993-1-1 Table 5.2")
            yield block(rule, slender, sheets.unloaded_class)

    def ultimate(self) -> Iterator[Block]:
        """Resistance in the ULS."""
        hinges, situations = self._hinges, self._problem.analysis.ultimate
        if not len(situations):
            return
        ratios = PerTrial(
            lambda t: link_ratios(
                hinges, hinges.layout(t), t.response.ultimate, shear_interaction=True
            )
        )
        for rule, name, capacity in (
            (Rule("link bending", "EN 1993-1-1 6.2.8 to 6.2.10"), "cut", self._moment),
            (Rule("link shear", _SHEAR.clause), "shear", self._problem.steel.v_rd[0]),
            (_FULL, "full_section", self._moment),
            (_BUCKLING, "buckling", self._moment),
        ):
            named = Rule(f"{rule.name}, ULS", rule.clause, rule.remedy)
            yield self._stressed(named, situations, ratios, name, capacity)

    def seismic(self) -> Iterator[Block]:
        """L1 to L9, and the columns."""
        problem, system, hinges = self._problem, self._system, self._hinges
        situations, steel = problem.analysis.seismic, problem.steel
        interacts = system.shear_interaction and system.shear_limit > clauses.SHEAR_SHARE
        ratios = PerTrial(
            lambda t: link_ratios(
                hinges, hinges.layout(t), t.response.seismic, shear_interaction=interacts
            )
        )
        yield self._stressed(_BENDING, situations, ratios, "cut", self._moment)
        yield self._stressed(_AXIAL, situations, ratios, "axial", steel.n_gross)
        yield self._stressed(_SHEAR, situations, ratios, "shear", steel.v_rd[0])
        yield self._stressed(_FULL, situations, ratios, "full_section", self._moment)
        yield self._stressed(_BUCKLING, situations, ratios, "buckling", self._moment)
        yield from self._at_capacity()
        yield ductile_class(
            problem, hinges.members, 1, lambda t: t.response.seismic, "link class (L6)"
        )
        yield link_rotation(hinges, system.rotation_limit)
        overstrength = Overstrength(
            problem,
            hinges.members,
            lambda t: ratios(t).plastic,
            lambda t: hinges.layout(t).moment,
            self._moment,
            spread=None if system.spread is None else (system.spread, _SPREAD),
            cap_at_q=system.cap_at_q,
        )
        yield overstrength
        if (protected := members_of(problem, system.protected)).size:
            yield protected_members(problem, protected, overstrength, "EN 1998-1 6.6.3(1)")
            yield column_shear(problem, protected, overstrength)
        if system.web_panels:
            yield WebPanels(problem, self._joints, doubler_plates=system.doubler_plates)
        yield Notes(self._remarks)

    def _at_capacity(self) -> Iterator[Block]:
        hinges, limit = self._hinges, self._system.shear_limit

        def in_shear(layout: HingeLayout, shear: Floats) -> Floats:
            return np.asarray(shear / (limit * layout.steel.v_rd[0]))

        def at_face(layout: HingeLayout, shear: Floats) -> Floats:
            full = layout.steel.m_plastic[0] / layout.steel.annex.gamma_m0
            return np.asarray((layout.moment + shear * layout.reach) / full)

        least = self._kindest, hinges.sway_shear(self._kindest)
        yield self._free(
            _CAPACITY_SHEAR,
            lambda t: in_shear(hinges.layout(t), hinges.shear(t)),
            partial(hinge_sheets.shear_at_capacity, hinges, limit),
            in_shear(*least),
        )
        yield self._free(
            _FACE,
            lambda t: at_face(hinges.layout(t), hinges.shear(t)),
            partial(hinge_sheets.moment_at_face, hinges),
            at_face(*least),
        )

    def _remarks(self, trial: Trial) -> Remarks:
        steel = self._hinges.layout(trial).steel
        highest = clauses.capacity_factor(steel.fy[:, 0], steel.annex.gamma_ov) / MPA
        names = (self._problem.group_names[group] for group in self._hinges.group)
        limits = dict(zip(names, highest.tolist(), strict=True))
        order = (
            "the links' real yield strength (L9): order steel that yields at no more than "
            f"{highest.min():.0f} MPa"
        )
        figures = {
            "link_connection_forces": self._hinges.connection_forces(trial),
            "link_highest_yield_MPa": limits,
        }
        return Remarks(not_checked=(*_OMITTED, order), figures=figures)

    def _stressed(
        self,
        rule: Rule,
        situations: Situations,
        ratios: Callable[[Trial], LinkRatios],
        name: str,
        capacity: Floats,
    ) -> Block:
        ratio, explain = _STRESSED[name]
        return RuleBlock(
            self._problem,
            self._hinges.members,
            rule,
            lambda trial: ratio(ratios(trial)),
            lambda working, at: explain(self._hinges, ratios(at.trial), working, at),
            situations=situations,
            capacity=capacity,
        )

    def _free(
        self, rule: Rule, ratios: Callable[[Trial], Floats], explain: Explain, kindest: Floats
    ) -> Block:
        alone = self._by_option(kindest, 0.0)
        return RuleBlock(
            self._problem, self._hinges.members, rule, ratios, explain, free=True, alone=alone
        )

    def _by_option(self, values: Floats, elsewhere: float) -> Floats:
        """(options,): the largest of ``values`` (links, the links' options) in each one's group."""
        own = self._hinges.group[:, None] == self._problem.option_group[self._options]
        result = np.full(len(self._problem.options), elsewhere)
        result[self._options] = np.where(own, values, 0.0).max(axis=0)
        return result

    def _require_links(self) -> None:
        mesh, members = self._problem.analysis.mesh, self._hinges.members
        if not 0 < self._system.shear_limit <= 1:
            raise InputError("the limit on a link's shear is a share of Vpl, above 0 and up to 1.")
        if len(mesh.model.storeys) < 2:
            raise InputError("a system of links needs the levels of the storeys.")
        pointed = [mesh.member_index[p.member] for case in mesh.model.cases for p in case.point]
        self._refuse(mesh.element_counts[members] > 1, "have no node between its ends")
        self._refuse(np.isin(members, pointed), "carry no point load")
        self._refuse(
            np.abs(mesh.member_axes[members, 2, 2]) < 1 - SLOPE**2, "be level, web upright"
        )

    def _refuse(self, faulty: Bools, duty: str) -> None:
        if faulty.any():
            link = self._problem.structure.model.members[self._hinges.members[faulty.argmax()]]
            raise InputError(f"link '{link.name}' must {duty}.")
