"""The parts of capacity design that hold for any dissipative system (EN 1998-1 section 6)."""

from collections.abc import Callable

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._forces import Forces
from optimise.checks._block import Block, Blocks, Problem, Trial
from optimise.checks._capacity._overstrength import Overstrength
from optimise.checks._capacity._prefaced import PrefacedChecks
from optimise.checks._capacity._rule import ElementEnds, Notes, RuleBlock
from optimise.checks._capacity._sheets import _columns as column_sheets
from optimise.checks._capacity._sheets import _values as values
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._members import _section_check as sections
from optimise.checks._members._places import is_column
from optimise.checks._members._rows import ForceSource
from optimise.checks._members._span_check import Rule
from optimise.checks._records import Remarks
from optimise.checks._sheet import Working
from optimise.eurocode import _en1998_steel as clauses


def protected_members(
    problem: Problem, members: Ints, overstrength: Overstrength, clause: str
) -> Block:
    """EN 1993-1-1 on ``members``, under gravity plus the amplified earthquake."""
    source = ForceSource(problem.analysis.seismic, True, overstrength.forces, overstrength.shaking)
    chosen = np.isin(np.arange(len(problem.member_group)), members)
    remedy = "use lighter dissipative members, or a stronger section here"
    rule = Rule("capacity design", clause, remedy)
    checks = PrefacedChecks(problem, source, chosen, rule, overstrength.explain, composite=True)
    if not any(problem.structure.model.members[member].composite for member in members):
        return checks
    omitted = Remarks(not_checked=("sagging of composite beams under capacity design",))
    return Blocks([checks, Notes(lambda _: omitted)])


def column_shear(problem: Problem, members: Ints, overstrength: Overstrength) -> Block:
    """The columns among ``members`` use at most half their resistance to shear."""
    analysis, mesh = problem.analysis, problem.analysis.mesh
    element = np.flatnonzero(np.isin(mesh.member, members) & is_column(mesh)[mesh.member])
    if not element.size:
        return Block()
    ends = ElementEnds(analysis, element)

    def ratios(trial: Trial) -> Floats:
        shear = ends.extremes(overstrength.forces(trial))[1][2:4]
        steel = problem.steel.take(trial.response.option[ends.member, :, None])
        return np.asarray(sections.shear_ratios(steel, shear).max(axis=0) / clauses.SHEAR_SHARE)

    def explain(working: Working, at: Place) -> str:
        forces = overstrength.forces(at.trial)
        assert forces.spread is not None
        overstrength.explain(working, at)
        shaken = at.of(forces.spread.shear[:, element])
        return column_sheets.shear(working, at, at.of(ends.extremes(forces)[1][2:4]), shaken)

    rule = Rule("column shear", "EN 1998-1 6.6.3(4)", "use a column with a larger web")
    return RuleBlock(
        problem,
        ends.member,
        rule,
        ratios,
        explain,
        situations=analysis.seismic,
        capacity=problem.steel.v_rd[0],
    )


def ductile_class(
    problem: Problem,
    members: Ints,
    highest: int,
    forces: Callable[[Trial], Forces],
    name: str = "section class",
) -> Block:
    """The class of ``members`` under ``forces``, which set how much of a web is compressed."""
    mesh, table = problem.analysis.mesh, problem.steel
    ends = ElementEnds(problem.analysis, np.flatnonzero(np.isin(mesh.member, members)))

    def demand(trial: Trial) -> tuple[Floats, Floats]:
        least, sizes = ends.extremes(forces(trial))
        return np.maximum(-least.min(axis=2), 0.0), sizes[4:].max(axis=3)

    def ratios(trial: Trial) -> Floats:
        steel = table.take(trial.response.option[ends.member])
        return sections.beyond_range(sections.classify(steel, *demand(trial)).number / highest)

    def explain(working: Working, at: Place) -> str:
        compression, moments = (each[..., at.item, 0] for each in demand(at.trial))
        working.part("Largest forces in any seismic combination")
        working.step("N_Ed", values.tidy(compression), "kN", "compression")
        for axis, moment in zip("yz", moments, strict=True):
            working.step(f"M_{axis},Ed", values.tidy(moment), "kNm", f"moment about {axis}")
        return values.section_class(working, at, compression, moments, highest)

    bent = sections.classify(table, 0 * table.area, table.m_elastic * [[1.0], [0.0]]).number
    rule = Rule(
        name,
        "EN 1998-1 6.5.3, Table 6.3",
        f"a member that may yield must be of class {highest} or better: use stockier plates",
    )
    return RuleBlock(
        problem, ends.member, rule, ratios, explain, alone=sections.beyond_range(bent / highest)
    )
