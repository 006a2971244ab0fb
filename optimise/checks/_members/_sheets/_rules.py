"""The sheet of each member rule of EN 1993-1-1, from the check of its governing row."""

from optimise.checks._members._sheets._buckling import lateral_steps, strut_steps
from optimise.checks._members._sheets._class import class_steps, epsilon_step
from optimise.checks._members._sheets._forces import Along
from optimise.checks._members._sheets._interaction import angle_formula, interaction_formula
from optimise.checks._members._sheets._section import (
    bending_sheet,
    shear_formula,
    shear_steps,
    tension_steps,
)
from optimise.checks._members._sheets._working import EC3, MemberWorking
from optimise.checks._members._span_check import RULES, Rule, SpanCheck
from optimise.checks._records import Finding
from optimise.checks._sheet import Sheet
from optimise.eurocode._en1993.classes import CHS_CLASS_3


def span_sheet(working: MemberWorking, check: SpanCheck, rule: Rule) -> Sheet:
    """``check`` holds one row, and ``rule`` is one of ``RULES``."""
    along = Along(check.data, check.pieces, check.diagrams, int(check.span[0]))
    along.lengths(working)
    along.largest(working, check.compression, every=rule.name != "bending")
    if rule.name not in ("tension", "shear", "torsion"):
        class_steps(working, check)
    if rule.name == "bending":
        return bending_sheet(working, check, along)
    clause, formula = _steps(working, check, along, rule)
    return working.ratio(check.member_ratios()[RULES.index(rule)], clause, formula)


def _steps(working: MemberWorking, check: SpanCheck, along: Along, rule: Rule) -> tuple[str, str]:
    """Writes a rule's own steps, and returns the clause and formula of its utilisation."""
    match rule.name:
        case "tension":
            tension_steps(working, check)
            return f"{rule.clause} (6.5)", "{N_t,Ed} / {N_t,Rd}"
        case "compression":
            return f"{rule.clause} (6.9)", "{N_c,Ed} * {gamma_M0} / {N_Rk}"
        case "shear":
            shear_steps(working, check.peak)
            return shear_formula(working, check.peak)
        case "torsion":
            shear_steps(working, check.peak)
            return f"{rule.clause} (6.23)", "{T_Ed} / {T_Rd}"
        case "flexural buckling":
            strut_steps(working, check, check.buckling().column)
            return f"{EC3} 6.3.1.1 (6.46)", "{N_c,Ed} / min({N_b,y,Rd}, {N_b,z,Rd})"
        case "torsional buckling":
            strut_steps(working, check, check.buckling().column)
            return f"{EC3} 6.3.1.1 (6.46)", "{N_c,Ed} / {N_b,T,Rd}"
        case "lateral-torsional buckling":
            lateral = check.buckling().lateral
            assert lateral is not None
            along.diagram(working, 0)
            return f"{EC3} 6.3.2.1 (6.54)", lateral_steps(working, check, lateral)
        case "angle in bending":
            return rule.clause, angle_formula(working, check)
        case _:
            return rule.clause, interaction_formula(working, check, along, rule.name[-1])


def range_sheet(working: MemberWorking, finding: Finding, *, is_tube: bool) -> Sheet:
    """For a tube that is too slender for the code, or else a plate that is too thick."""
    working.part("Range of the code")
    working.note("The section lies outside the code, so it fails whatever its forces are.")
    if not is_tube:
        return working.ratio(finding.utilisation, finding.clause, "{t} / 80")
    epsilon_step(working)
    formula = f"{{h}} / {{t}} / ({CHS_CLASS_3:g} * {{epsilon}}**2)"
    return working.ratio(finding.utilisation, finding.clause, formula)
