"""A moment frame whose beams dissipate energy (EN 1998-1 6.6)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from optimise._arrays import Floats, Ints
from optimise._errors import InputError
from optimise.analysis._point_forces import sizes_at
from optimise.checks._block import Block, Blocks, Problem, Trial
from optimise.checks._capacity._common import column_shear, ductile_class, protected_members
from optimise.checks._capacity._hinges import Hinges
from optimise.checks._capacity._joints import Joints, StrongColumns
from optimise.checks._capacity._layout import FrameLayout
from optimise.checks._capacity._overstrength import Overstrength
from optimise.checks._capacity._rule import (
    ElementEnds,
    Notes,
    RuleBlock,
    members_of,
)
from optimise.checks._capacity._sheets import _columns as column_sheets
from optimise.checks._capacity._sheets import _hinges as hinge_sheets
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._capacity._web_panel import WebPanels
from optimise.checks._members._places import plan_axis
from optimise.checks._members._section_check import beyond_range
from optimise.checks._members._span_check import Rule
from optimise.checks._per_trial import PerTrial
from optimise.checks._records import Constraint, Finding, Remarks
from optimise.checks._sheet import Sheet, Working
from optimise.eurocode import _en1998_steel as clauses

_BEAMS = "EN 1998-1 6.6.2(2)"
_RESTRAINT = (
    "Hold both flanges of the dissipative beams sideways at their plastic hinges, next to the "
    "columns (EN 1998-1 6.6.2(1)). The checks assume it."
)
_OMITTED = (
    "the beam-to-column joints, whose forces are reported, and their rotation capacity "
    "(EN 1998-1 6.6.4)",
    "regularity in plan and in elevation, which is taken as declared (EN 1998-1 4.2.3)",
    "plastic hinges within a beam's span, and a slab's share in the strength of its ends",
)
# Section 6 gives no figure; this is what 5.1.2 asks of a concrete frame system.
_FRAME_SHARE = 0.65


@dataclass(frozen=True, kw_only=True)
class MomentFrame:
    """The beams of the ``dissipative`` groups yield at their ends, and all else is protected.

    ``MemberResistance`` must check every member too. ``redundancy`` is au/a1 from a pushover
    analysis; by default it follows from the frame's shape. The model needs ``storeys``.
    """

    dissipative: tuple[str, ...]
    ductility: Literal["DCM", "DCH"] = "DCM"
    regular_in_elevation: bool = True
    regular_in_plan: bool = True
    redundancy: float | None = None
    doubler_plates: bool = True

    def prepare(self, problem: Problem) -> Block:
        earthquake = problem.structure.model.earthquake
        if earthquake is None:
            return Block()
        layout = FrameLayout(problem, members_of(problem, self.dissipative))
        share = 1.0 if self.regular_in_elevation else clauses.IRREGULAR_SHARE
        self._require_q(earthquake.spectrum.q, share, layout)
        highest = (
            1 if self.ductility == "DCH" else clauses.highest_class(earthquake.spectrum.q / share)
        )
        return Blocks(list(_blocks(problem, layout, highest, self.doubler_plates)))

    def _require_q(self, q: float, share: float, layout: FrameLayout) -> None:
        redundancy = self.redundancy or clauses.default_redundancy(
            layout.storeys, several_bays=layout.several_bays, regular_in_plan=self.regular_in_plan
        )
        most = share * clauses.moment_frame_q(self.ductility, redundancy)
        if q > most + 1e-9:
            reasons: list[str] = [self.ductility]
            reasons += [f"au/a1 = {redundancy:g}"] * (self.ductility == "DCH")
            reasons += ["irregular in elevation"] * (not self.regular_in_elevation)
            raise InputError(
                f"q = {q:g} is above the limit of {most:g} for this moment frame "
                f"({', '.join(reasons)}; EN 1998-1 Table 6.2)."
            )


def _blocks(
    problem: Problem, layout: FrameLayout, highest_class: int, doubler_plates: bool
) -> Iterator[Block]:
    analysis, steel = problem.analysis, problem.steel
    situations, beams = analysis.seismic, layout.beams
    hinges = Hinges(problem, beams)

    def at_hinges(trial: Trial) -> Floats:
        """N and My over their plastic resistances, as (2, beams, designs, situations)."""
        own = hinges.layout(trial)
        sizes = sizes_at(analysis, trial.response.seismic, *hinges.locate(own.positions))
        return np.asarray(sizes[::4].max(axis=1) / np.stack([own.axial, own.moment])[..., None])

    usage = PerTrial(at_hinges)
    yield RuleBlock(
        problem,
        beams,
        Rule("hinge moment", _BEAMS),
        lambda t: usage(t)[1],
        partial(hinge_sheets.moment_at_hinge, hinges),
        situations=situations,
        capacity=steel.m_plastic[0],
    )
    yield RuleBlock(
        problem,
        beams,
        Rule("hinge axial force", _BEAMS),
        lambda t: usage(t)[0] / clauses.HINGE_AXIAL_SHARE,
        partial(hinge_sheets.axial_at_hinge, hinges),
        situations=situations,
        capacity=steel.n_gross,
    )
    yield RuleBlock(
        problem,
        beams,
        Rule("hinge shear", _BEAMS, "use a longer span, or a section with a larger web"),
        lambda t: hinges.shear(t) / (clauses.SHEAR_SHARE * hinges.layout(t).steel.v_rd[0]),
        partial(hinge_sheets.shear_at_capacity, hinges, clauses.SHEAR_SHARE),
        free=hinges.is_determinate,
        capacity=None if hinges.is_determinate else steel.v_rd[0],
    )
    yield ductile_class(problem, beams, highest_class, lambda t: t.response.seismic)

    overstrength = Overstrength(
        problem, beams, lambda t: usage(t)[1], lambda t: hinges.layout(t).moment, steel.m_plastic[0]
    )
    others = np.setdiff1d(np.arange(len(problem.member_group)), beams)
    joints = layout.joints
    yield overstrength
    yield protected_members(problem, others, overstrength, "EN 1998-1 6.6.3(1)")
    yield column_shear(problem, others, overstrength)
    yield ductile_class(problem, layout.yielding_columns, highest_class, overstrength.forces)
    yield WebPanels(problem, joints, doubler_plates=doubler_plates)
    if not joints.at_roof.all():
        yield StrongColumns(problem, joints, overstrength)
    if layout.storeys == 1:
        yield _no_pendulum(problem, np.unique(joints.column))
    yield _FrameShare(problem, Joints(hinges), layout.base_columns)
    yield Notes(
        lambda t: Remarks(
            (_RESTRAINT,), _OMITTED, {"beam_connection_forces": hinges.connection_forces(t)}
        )
    )


def _no_pendulum(problem: Problem, columns: Ints) -> Block:
    analysis, squash = problem.analysis, problem.steel.n_gross / problem.structure.annex.gamma_m0
    ends = ElementEnds(analysis, np.flatnonzero(np.isin(analysis.mesh.member, columns)))

    def ratios(trial: Trial) -> Floats:
        compression = np.maximum(-ends.extremes(trial.response.seismic)[0], 0.0)
        allowed = clauses.SINGLE_STOREY_AXIAL_SHARE * squash[trial.response.option[ends.member]]
        return np.asarray(compression / allowed[..., None])

    def explain(working: Working, at: Place) -> str:
        forces = at.trial.response.seismic
        assert forces.spread is not None
        shaken = at.of(forces.spread.basic[0, ends.element])
        compression = -at.of(ends.extremes(forces)[0])
        return column_sheets.single_storey_load(working, at, compression, shaken)

    rule = Rule(
        "single-storey column load",
        "EN 1998-1 6.3.1(5)",
        "above 0.3 Npl the frame is an inverted pendulum: use larger columns, or q = 1.5",
    )
    return RuleBlock(
        problem, ends.member, rule, ratios, explain, situations=analysis.seismic, capacity=squash
    )


class _FrameShare(Block):
    """The frames, and not columns that merely stand on fixed bases, take most of the base shear."""

    constraints = (Constraint("frame share", None),)

    def __init__(self, problem: Problem, joints: Joints, element: Ints) -> None:
        analysis, mesh = problem.analysis, problem.analysis.mesh
        self._element, axes = element, analysis.shaking.axes
        lead = np.resize(analysis.shaking.lead, len(analysis.seismic))
        self._horizontal = np.flatnonzero(lead < len(axes))
        self._lead = lead[self._horizontal]
        # (directions, 2 planes, elements): how much of each shear acts along each direction
        self._along = np.abs(mesh.axes[element][:, [2, 1]][..., axes]).T
        runs = plan_axis(mesh, joints.hinges.members) == np.array(axes)[:, None]
        framed = (joints.beams @ runs.T.astype(float)).T > 0
        plan = mesh.coordinates[mesh.nodes[element], :2]
        apart = plan[:, :, None] - mesh.coordinates[joints.node, :2]
        same_line = (np.linalg.norm(apart, axis=3) < 0.01).any(axis=1)
        same_line |= mesh.member[element, None] == joints.column
        self._framed = framed @ same_line.T

    def utilisation(self, trial: Trial) -> Floats:
        return beyond_range(self._shares(trial)[2].max(axis=1))[None]

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        total, framed, ratio = (each[0] for each in self._shares(trial))
        worst, working = int(ratio.argmax()), Working()
        label = trial.problem.analysis.seismic.label(int(self._horizontal[worst]))
        working.part(f"Base shear from the earthquake in {label}")
        working.step("V_all", total[worst], "kN", "sum over all columns")
        working.step("V_frames", framed[worst], "kN", "sum over the columns of the moment frames")
        working.note("Section 6 gives no share, so this is that of EN 1998-1 5.1.2.")
        formula = f"{_FRAME_SHARE} * {{V_all}} / {{V_frames}}"
        return working.ratio(ratio[worst], finding.clause, formula)

    def _shares(self, trial: Trial) -> tuple[Floats, Floats, Floats]:
        """The base shear, the frames' part of it and the ratio, each (designs, situations)."""
        spread = trial.response.seismic.spread
        assert spread is not None
        shears = spread.shear[:, self._element][..., self._horizontal]
        shear = np.einsum("spe,peds->eds", self._along[self._lead], shears)
        framed = np.einsum("se,eds->ds", self._framed[self._lead], shear)
        total = shear.sum(axis=0)
        return total, framed, _FRAME_SHARE * total / np.maximum(framed, 1e-12)

    def findings(self, trial: Trial) -> list[Finding]:
        ratio = float(self.utilisation(trial)[0, 0])
        remedy = (
            f"the moment frames must take {_FRAME_SHARE:.0%} of the base shear: pin the bases of "
            "the other columns, or add frames"
        )
        return [Finding("frame share", "EN 1998-1 6.3.1", ratio, remedy=remedy)] if ratio else []
