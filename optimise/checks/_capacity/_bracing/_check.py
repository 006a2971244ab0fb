"""A frame whose concentric braces dissipate energy (EN 1998-1 6.7)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from optimise._arrays import Floats, Ints
from optimise._errors import InputError
from optimise.analysis._determinate import DeterminateBeams
from optimise.analysis._forces import Forces
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Blocks, Problem, Trial
from optimise.checks._capacity._bracing._chevrons import Chevrons
from optimise.checks._capacity._bracing._collectors import Collectors, in_line_with, member_checks
from optimise.checks._capacity._bracing._layout import BraceLayout
from optimise.checks._capacity._bracing._overstrength import (
    BRACING_RULES,
    BraceOverstrength,
    BracingRules,
)
from optimise.checks._capacity._bracing._sections import BraceSections
from optimise.checks._capacity._bracing._storeys import Balance, BracingShare
from optimise.checks._capacity._prefaced import Preface
from optimise.checks._capacity._rule import Notes, RuleBlock, members_of
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._members._places import SLOPE
from optimise.checks._members._rows import ForceSource
from optimise.checks._members._span_check import Rule
from optimise.checks._per_trial import PerTrial
from optimise.checks._records import LIMIT, Remarks
from optimise.checks._sheet import Working
from optimise.eurocode import _en1998_steel as clauses

__all__ = ["BRACING_RULES", "BracingRules", "ConcentricBracing"]

_PROTECTED = Rule(
    "capacity design", "EN 1998-1 6.7.4(1)", "use lighter braces, or a stronger section here"
)
_COLLECTOR = Rule("collector", "the braces' horizontal forces", "use a stronger beam")
_UNPROPPED = Rule("without braces", "EN 1998-1 6.7.4(2)", "use a stronger section here")
_BUCKLED = Rule("buckled brace", "EN 1998-1 6.7.4(2)", _PROTECTED.remedy)
_UNRELIEVED = Rule("unrelieved brace", "EN 1998-1 6.7.2(1), 6.7.3(6)", "use a wider section")
_OMITTED = (
    "the braces' connections, whose forces are reported, and their eccentricity (EN 1998-1 6.5.5)",
    "regularity in plan and in elevation, which is taken as declared (EN 1998-1 4.2.3)",
)


@dataclass(frozen=True, kw_only=True)
class ConcentricBracing(ChecksAlikeOnce):
    """The braces of the ``dissipative`` groups yield, and all else is protected.

    Each spans one of the model's ``storeys``: a tie from column to column, or a truss member of a V
    or an inverted V. ``buckling_share`` is the buckling length over the length, for the limits on
    slenderness: by default 0.5 where two braces cross, and else 1.
    ``MemberResistance`` must check every member too, and ``CompositeBeams`` those with a slab.
    """

    dissipative: tuple[str, ...]
    ductility: Literal["DCM", "DCH"] = "DCM"
    regular_in_elevation: bool = True
    buckling_share: float | None = None
    rules: BracingRules = BRACING_RULES["code"]

    @property
    def collected(self) -> tuple[str, ...]:
        """The groups of diagonals whose struts and collectors are checked here."""
        return self.dissipative if self.rules.protects_beams else ()

    def singled_out(self, beams: DeterminateBeams) -> list[int]:
        braces = np.flatnonzero([m.group in self.collected for m in beams.mesh.model.members])
        return list(in_line_with(beams.mesh, braces))

    def prepare(self, problem: Problem) -> Block:
        earthquake = problem.structure.model.earthquake
        if earthquake is None:
            return Block()
        if self.buckling_share is not None and not 0 < self.buckling_share <= 1:
            raise InputError("a brace's buckling length must be above 0 and at most its length.")
        q = earthquake.spectrum.q
        share = 1.0 if self.regular_in_elevation else clauses.IRREGULAR_SHARE
        braces = BraceLayout(problem, members_of(problem, self.dissipative))
        most, kind = clauses.DIAGONAL_BRACING_Q, "diagonal bracing"
        if braces.is_chevron.any():
            most, kind = clauses.V_BRACING_Q[self.ductility], f"V bracing in {self.ductility}"
        if q > share * most + 1e-9:
            raise InputError(
                f"q = {q:g} is above the limit of {share * most:g} for {kind}"
                f"{'' if share == 1 else ', irregular in elevation'} (EN 1998-1 Table 6.2)."
            )
        braces.refuse(
            braces.is_chevron & (not self.rules.protects_beams),
            "is part of a V, which needs rules that check its beam",
        )
        highest = 1 if self.ductility == "DCH" else clauses.highest_class(q / share)
        sections = BraceSections(problem, braces, self.buckling_share, highest)
        return Blocks(list(_blocks(problem, sections, self.rules)))


def _blocks(problem: Problem, sections: BraceSections, rules: BracingRules) -> Iterator[Block]:
    analysis, braces = problem.analysis, sections.braces
    lines = Collectors(problem, braces) if rules.protects_beams else None
    collectors = lines if lines and lines.members.size else None
    overstrength = BraceOverstrength(problem, sections, rules, collectors)
    yield from sections.blocks()
    yield RuleBlock(
        problem,
        braces.members,
        Rule("brace tension", "EN 1998-1 6.7.3(5)"),
        overstrength.usage,
        overstrength.explain_usage,
        situations=analysis.seismic,
        capacity=overstrength.resistance,
    )
    yield overstrength
    yield Balance(problem, braces)
    yield BracingShare(problem, braces)
    yield from _other_members(problem, braces, rules, overstrength, collectors)
    yield Notes(lambda trial: _remarks(trial, sections, overstrength, rules, collectors))


def _other_members(
    problem: Problem,
    braces: BraceLayout,
    rules: BracingRules,
    overstrength: BraceOverstrength,
    collectors: Collectors | None,
) -> Iterator[Block]:
    def checks(
        members: Ints,
        rule: Rule,
        forces: Callable[[Trial], Forces],
        *prefaces: Preface,
        seismic: bool,
    ) -> Iterator[Block]:
        situations = problem.analysis.seismic if seismic else problem.analysis.ultimate
        source = ForceSource(situations, seismic, forces, overstrength.shaking if seismic else None)

        def preface(working: Working, at: Place) -> None:
            for each in (*prefaces, *([collectors.explain] if collectors else [])):
                each(working, at)

        return member_checks(problem, members, source, rule, preface)

    shaken = overstrength.forces
    pushed = PerTrial(collectors.ultimate if collectors else lambda t: t.response.ultimate)
    protected = _protected(problem, braces, rules, collectors)
    yield from checks(protected, _PROTECTED, shaken, overstrength.explain, seismic=True)
    if collectors:
        yield from checks(collectors.members, _COLLECTOR, pushed, seismic=False)
    if braces.is_chevron.any():
        pairs = Chevrons(problem, braces)
        unpropped = PerTrial(lambda t: pairs.unpropped(pushed(t)))
        buckled = PerTrial(lambda t: pairs.buckled(t, shaken(t)))
        yield from checks(pairs.members, _UNPROPPED, unpropped, _note_unpropped, seismic=False)
        prefaces = overstrength.explain, pairs.explain_buckled
        yield from checks(pairs.members, _BUCKLED, buckled, *prefaces, seismic=True)
        hangers = braces.members[braces.is_upright]
        in_uls = PerTrial(lambda t: pairs.unrelieved(t.response.ultimate))
        in_earthquake = PerTrial(lambda t: pairs.unrelieved(t.response.seismic))
        yield from checks(hangers, _UNRELIEVED, in_uls, _note_unrelieved, seismic=False)
        yield from checks(hangers, _UNRELIEVED, in_earthquake, _note_unrelieved, seismic=True)
        yield Notes(lambda trial: _anchorage(pairs.uplift(trial)))


def _note_unpropped(working: Working, _: Place) -> None:
    working.note("The design forces are those without the V braces' support of the beam.")


def _note_unrelieved(working: Working, _: Place) -> None:
    working.note("The axial force leaves out the tension from the beam that hangs on the V.")


def _anchorage(uplift: dict[str, float]) -> Remarks:
    return Remarks(
        tuple(
            f"Once a brace buckles, its V lifts the support '{node}' by {pull:.0f} kN. Anchor it."
            for node, pull in uplift.items()
        )
    )


def _protected(
    problem: Problem, braces: BraceLayout, rules: BracingRules, collectors: Collectors | None
) -> Ints:
    """The members whose forces capacity design changes."""
    mesh, floors = problem.analysis.mesh, problem.analysis.frame.freedoms.floors
    if not rules.protects_beams:
        return np.flatnonzero(np.hypot(*mesh.member_axes[:, 0, :2].T) <= SLOPE)
    owner = np.full(len(mesh.coordinates), -1)
    owner[floors.nodes] = floors.owner
    start, end = owner[mesh.nodes].T
    changes = (start != end) | (start < 0) | mesh.arms.any(axis=(1, 2)) | rules.amplifies_moments
    if collectors:
        changes[collectors.element] = True
    return np.setdiff1d(mesh.member[changes], braces.members)


def _remarks(
    trial: Trial,
    sections: BraceSections,
    overstrength: BraceOverstrength,
    rules: BracingRules,
    collectors: Collectors | None,
) -> Remarks:
    problem, braces = trial.problem, sections.braces

    def by_group(group: Ints, values: Floats) -> dict[str, float]:
        return {problem.group_names[g]: float(values[group == g].max()) for g in np.unique(group)}

    option = trial.choice[braces.group, 0]
    slenderness = sections.slenderness(problem.steel.take(option), np.arange(len(option)))
    joint = clauses.capacity_factor(1.0, problem.structure.annex.gamma_ov)
    spread = overstrength.spread_of_all(trial)
    figures = {
        "brace_slenderness": by_group(braces.group, slenderness),
        "brace_connection_kN": by_group(braces.group, joint * overstrength.resistance[option]),
        "omega_spread_of_all_braces": spread,
    }
    warnings, omitted = [], list(_OMITTED)
    if not braces.is_chevron.all():
        omitted.append("the force in a compressed tie before it buckles, and its load on columns")
    if braces.is_chevron.any():
        warnings.append("Hold both flanges of a beam sideways where V braces meet it.")
    if braces.is_crossed.any():
        warnings.append("Join crossed braces where they cross, if their buckling length needs it.")
    if max(spread.values()) > clauses.OMEGA_SPREAD * LIMIT:
        warnings.append(
            "The spread of Omega is limited over the most stressed brace of each storey. Over "
            f"every brace, the strictest reading of EN 1998-1 6.7.3(8), it is "
            f"{max(spread.values()):.2f}."
        )
    if collectors:
        group = problem.member_group[problem.analysis.mesh.member[collectors.element]]
        spread_forces = overstrength.forces(trial).spread
        assert spread_forces is not None
        shaken = spread_forces.basic[0, collectors.element, 0].max(axis=1)
        pushed = collectors.static(trial.response.ultimate)[:, 0].max(axis=1, initial=0.0)
        figures["collector_seismic_kN"] = by_group(group, shaken)
        figures["collector_uls_kN"] = by_group(group, pushed)
        omitted.append("the studs and joints that pass a floor's force to and along its collectors")
    if not rules.protects_beams:
        omitted.append("the beams of braced bays under axial force (EN 1998-1 6.7.4)")
    return Remarks(tuple(warnings), tuple(omitted), figures)
