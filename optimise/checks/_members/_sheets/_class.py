"""A member's class by EN 1993-1-1 Table 5.2, and the resistances that go with it."""

from optimise.checks._members._section_check import web_stress
from optimise.checks._members._sheets._working import EC3, MemberWorking
from optimise.checks._members._span_check import SpanCheck
from optimise.eurocode._en1993 import classes
from optimise.sections._material import MPA
from optimise.sections._section import Shape

TABLE = f"{EC3} Table 5.2"
_OUTER = {
    Shape.I_SECTION: ("flange", "classes 1, 2 and 3 end at 9, 10 and 14", "{c_f} / {t_f}"),
    Shape.RHS: ("flange", "classes 1, 2 and 3 end at 33, 38 and 42", "{c_f} / {t_f}"),
    Shape.CHS: ("wall", "classes 1, 2 and 3 end at 50, 70 and 90", "{h} / {t}"),
    Shape.ANGLE: ("leg", "class 3 ends at 11.5", "{h} / {t}"),
}


def epsilon_step(working: MemberWorking) -> float:
    """The material factor."""
    epsilon = classes.epsilon(float(working.steel.fy[0]))
    working.step("epsilon", epsilon, "", "material factor", TABLE, "sqrt(235 / {f_y})")
    return epsilon


def class_steps(working: MemberWorking, check: SpanCheck) -> None:
    """Ends in N_Rk, M_y,Rk and M_z,Rk."""
    section, steel, classified = working.section, check.steel, check.section
    working.part("Class")
    epsilon = epsilon_step(working)
    web, flange = classes.flat_widths(section)
    flat = "({b} - {t_w} - 2 * {r}) / 2" if steel.is_i[0] else "{b} - 3 * {t_f}"
    working.offer("c_f", 1000 * flange, "mm", "flat width of the flange", TABLE, flat)
    part, limits, formula = _OUTER[section.shape]
    power, per = (2, "{epsilon}**2") if steel.is_chs[0] else (1, "{epsilon}")
    slenderness = (flange if web else section.h) / section.tf / epsilon**power
    meaning = f"slenderness of the {part}: {limits}"
    working.step("s_f" if web else "s", slenderness, "", meaning, TABLE, f"{formula} / {per}")
    if web:
        _web_steps(working, check, web)
    number = int(classified.number[0])
    working.step("", number, "", "class of the cross-section", f"{EC3} 5.5.2")

    clause = f"{EC3} Table 6.7"
    area = "A" if classified.axial[0] == steel.n_gross[0] else "A_eff"
    formula = f"{{{area}}} * {{f_y}} / 10"
    working.offer("N_Rk", classified.axial, "kN", "resistance to axial force", clause, formula)
    kind = {3: "el", 4: "eff"}.get(number, "pl")
    for axis, moment in zip("yz", classified.moment, strict=True):
        meaning, formula = f"resistance to M{axis}", f"{{W_{kind},{axis}}} * {{f_y}} / 1000"
        working.offer(f"M_{axis},Rk", moment, "kNm", meaning, clause, formula)


def _web_steps(working: MemberWorking, check: SpanCheck, width: float) -> None:
    step, offer, steel = working.step, working.offer, check.steel
    stress, is_box = web_stress(steel, check.compression, check.peak[4:]), steel.is_rhs[0]
    flat = "{h} - 3 * {t_w}" if is_box else "{h} - 2 * {t_f} - 2 * {r}"
    step("c_w", 1000 * width, "mm", "flat width of the web", TABLE, flat)
    slenderness = steel.web_slenderness
    step("s_w", slenderness, "", "slenderness of the web", TABLE, "{c_w} / {t_w} / {epsilon}")
    formula = "10 * {N_c,Ed} / {A}" + (" + 1000 * {M_z,Ed} / {W_el,z}" if is_box else "")
    offer("sigma_N", stress.uniform / MPA, "MPa", "uniform stress in the web", "", formula)
    formula = "50 * {M_y,Ed} * {c_w} / {I_y}"
    offer("sigma_M", stress.bending / MPA, "MPa", "bending stress at its edge", "", formula)

    share = ratio = ""
    meaning = "compressed share of the plastic web"
    if stress.compressed[0]:
        ratio = "({sigma_N} - {sigma_M}) / ({sigma_N} + {sigma_M})"
        webs = "25" if is_box else "50"
        share = "min(0.5 + " + webs + " * {sigma_N} * {A} / ({c_w} * {t_w} * {f_y}), 1)"
        if stress.alpha[0] == 1 and stress.uniform[0] * steel.area[0] < steel.web_squash[0]:
            share, meaning = "", f"{meaning}: all, as it is hardly bent"
    offer("alpha_w", stress.alpha, "", meaning, TABLE, share)
    offer("psi_w", stress.psi, "", "ratio of the web's edge stresses", TABLE, ratio)
    formulas = (
        "396 / (13 * {alpha_w} - 1)",
        "456 / (13 * {alpha_w} - 1)" if stress.alpha[0] > 0.5 else "",
        "42 / (0.67 + 0.33 * {psi_w})" if stress.psi[0] > -1 else "",
    )
    limits = classes.web_limits(stress.alpha, stress.psi)
    for number, (limit, formula) in enumerate(zip(limits, formulas, strict=True), 1):
        step(f"s_w,{number}", limit, "", f"the web's limit for class {number}", TABLE, formula)
        if slenderness[0] <= limit[0]:
            break
