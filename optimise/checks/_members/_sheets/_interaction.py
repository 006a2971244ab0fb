"""The steps of buckling under N and M together: EN 1993-1-1 6.3.3, and a bent angle."""

import numpy as np

from optimise.checks._members._section_check import NO_MOMENT
from optimise.checks._members._sheets._buckling import lateral_steps, reduction_steps, strut_steps
from optimise.checks._members._sheets._forces import Along
from optimise.checks._members._sheets._section import strength_steps, tension_steps
from optimise.checks._members._sheets._working import EC3, ROUND_OFF, MemberWorking
from optimise.checks._members._span_check import Buckling, SpanCheck


def interaction_formula(working: MemberWorking, check: SpanCheck, along: Along, axis: str) -> str:
    """The steps up to eq. 6.61 (``axis`` y) or 6.62 (z), and the formula of its left side."""
    offer, steel, found = working.offer, check.steel, check.buckling()
    strut_steps(working, check, found.column)
    sideways = lateral_steps(working, check, found.lateral) if found.lateral else ""

    working.part("Interaction")
    clause, (n_y, n_z, major, minor) = f"{EC3} 6.3.3(4)", found.both.ratios
    resistance = found.column.resistance
    weak = "min({N_b,z,Rd}, {N_b,T,Rd})" if resistance[2] < resistance[1] else "{N_b,z,Rd}"
    offer("n_y", n_y, "", "axial ratio about y", clause, "{N_c,Ed} / {N_b,y,Rd}")
    offer("n_z", n_z, "", "axial ratio about z, or in torsion", clause, "{N_c,Ed} / " + weak)
    formula = "{M_y,Ed} * {gamma_M1} / {M_y,Rk}"
    if found.lateral:
        formula = f"max({sideways}, {formula})" if found.lateral.held[0] else sideways
    meaning = "ratio of My" + ("" if found.lateral else ", with no lateral-torsional buckling")
    offer("m_y", major, "", meaning, clause, formula)
    offer("m_z", minor, "", "ratio of Mz", clause, "{M_z,Ed} * {gamma_M1} / {M_z,Rk}")
    _moment_factor_steps(working, check, found)
    _factor_steps(working, check, found, bool(check.data.free_to_twist[check.span] & steel.is_i))

    terms = [f"{{n_{axis}}}"]
    for plane, (about, ratio) in enumerate((("y", major), ("z", minor))):
        if not ratio[0] < ROUND_OFF:
            terms.append(f"{{k_{axis}{about}}} * {{m_{about}}}")
        if check.peak[4 + plane, 0] > NO_MOMENT:
            along.diagram(working, plane)
    return " + ".join(terms)


def _moment_factor_steps(working: MemberWorking, check: SpanCheck, found: Buckling) -> None:
    data, span = check.data, check.span[0]
    least = (*data.least_moment_factor[:, span], 0.0)
    for index, value, fixed, floor in zip(
        ("my", "mz", "mLT"), found.moment_factors, data.moment_factors[:, span], least, strict=True
    ):
        if not np.isnan(fixed):
            source = "as given" + (", or as the length is not the diagram's" if fixed == 1 else "")
        elif check.diagrams.spread is not None:
            source = "1 in an earthquake"
        else:
            source = "the least in sway" if value[0] == floor else "from the span's diagram"
        meaning = f"equivalent uniform moment factor, {source}"
        working.offer(f"C_{index}", value, "", meaning, f"{EC3} Table B.3")


def _factor_steps(working: MemberWorking, check: SpanCheck, found: Buckling, twists: bool) -> None:
    plastic, slenderness = check.section.plastic[0], found.column.slenderness
    n_y, n_z = (
        f"min({{n_{axis}}}, 1)" if ratio[0] > 1 else f"{{n_{axis}}}"
        for axis, ratio in zip("yz", found.both.ratios, strict=False)
    )
    y, z = "min({lambda_y}, 1)", "min({lambda_z}, 1)"
    strong, weak = f"0.6 * {y}", f"0.6 * {z}"
    if plastic:
        strong, weak = f"({y} - 0.2)", f"(2 * {z} - 0.6)" if check.steel.is_i[0] else f"({z} - 0.2)"
    across = "0.6 * {k_yy}" if plastic else "0.8 * {k_yy}"
    if twists:
        across = f"1 - {0.1 if plastic else 0.05} * {z} * {n_z} / ({{C_mLT}} - 0.25)"
        if plastic and slenderness[1, 0] < 0.4:
            across = f"min(0.6 + {{lambda_z}}, {across})"
    k_yy, k_yz, k_zy, k_zz = found.both.factors
    clause = f"{EC3} Table B.{1 + twists}"
    for symbol, value, formula in (
        ("k_yy", k_yy, f"{{C_my}} * (1 + {strong} * {n_y})"),
        ("k_zz", k_zz, f"{{C_mz}} * (1 + {weak} * {n_z})"),
        ("k_yz", k_yz, "0.6 * {k_zz}" if plastic else "{k_zz}"),
        ("k_zy", k_zy, across),
    ):
        working.offer(symbol, value, "", "interaction factor", clause, formula)


def angle_formula(working: MemberWorking, check: SpanCheck) -> str:
    """The steps of a bent angle, and the formula of its utilisation."""
    step, offer, steel, column = working.step, working.offer, check.steel, check.buckling().column
    pinned, angle = check.as_angle(column)
    if not pinned[0]:
        working.note(
            "This angle is bent but is not pin-ended, or has a joint or restraint along it. Its "
            "skew bending is not covered, so it fails: the 2 marks that, and is no stress."
        )
        return "2 + 1000 * ({M_y,Ed} / {W_el,y} + {M_z,Ed} / {W_el,z}) / {f_y}"
    strut_steps(working, check, column)
    tension_steps(working, check)
    reduced = strength_steps(working, check.peak)

    working.part("Bending about the principal axes")
    formula = "({M_y,Ed} + {M_z,Ed}) / sqrt(2)"
    step("M_Ed", angle.moment, "kNm", "about each, whichever way the legs point", "", formula)
    for axis, moment in zip("uv", steel.m_principal, strict=True):
        meaning = f"least elastic modulus about {axis}, reduced in class 4"
        step(f"W_{axis}", 1e6 * moment / steel.fy, "cm3", meaning)
        formula = f"{{W_{axis}}} * {{f_y}} / 1000"
        step(f"M_{axis},Rk", moment, "kNm", f"resistance about {axis}", "", formula)
    if check.data.free_to_twist[check.span[0]]:
        euler, lever = "pi**2 * {EI_v} / {L_LT}**2", "{h} / 2000"
        inner = "({EI_w} + {GI_t} * ({L_LT} / pi)**2) / {EI_v}"
        formula = f"{euler} * (sqrt({inner} + ({lever})**2) - {lever})"
        meaning, clause = "critical uniform moment, loaded on a leg's tip", f"{EC3} 6.3.2.2"
        step("M_cr", angle.critical, "kNm", meaning, clause, formula)
        formula = "sqrt({M_u,Rk} / {M_cr})"
        step("lambda_LT", angle.slenderness, "", "relative slenderness", clause, formula)
        reduction_steps(working, "LT", angle.slenderness, steel.alpha_lt, angle.reduction)
    else:
        step("chi_LT", angle.reduction, "", "reduction factor: the member is held all along")

    working.part("Interaction")
    compressed = check.compression / column.resistance.min(axis=0)
    formula = "{N_c,Ed} / min({N_b,y,Rd}, {N_b,z,Rd}, {N_b,T,Rd})" if compressed[0] else ""
    step("n_c", compressed, "", "ratio in compression", f"{EC3} 6.3.1", formula)
    pulled = check.pulled()
    formula = "{N_t,Ed} / {N_t,Rd}" if pulled[0] else ""
    step("n_t", pulled, "", "ratio in tension", f"{EC3} 6.2.3", formula)
    formula = "({M_Ed} / ({chi_LT} * {M_u,Rk}) + {M_Ed} / {M_v,Rk}) * max({gamma_M0}, {gamma_M1})"
    step("m", angle.bending, "", "ratio in bending", f"{EC3} 6.2.1(7)", formula)
    formula = "1 + 0.6 * min({n_c}, 1)"
    offer("k", angle.factor, "", "largest elastic factor", f"{EC3} Table B.1", formula)
    formula = "max({n_c}, {n_t}) + {k} * {m}"
    return f"({formula}) / min({{r_N}}, {{r_y}}, {{r_z}})" if reduced else formula
