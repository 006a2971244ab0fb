"""The steps of EN 1993-1-1 6.2: the resistance of a member's cross-sections."""

import numpy as np

from optimise._arrays import Floats
from optimise.checks._members import _section_check as sections
from optimise.checks._members._sheets._forces import AT_STATION, Along
from optimise.checks._members._sheets._working import EC3, ROUND_OFF, MemberWorking
from optimise.checks._members._span_check import SpanCheck
from optimise.checks._sheet import Sheet
from optimise.eurocode._en1993 import resistance

_RESISTED = (("N", "N"), ("y", "My"), ("z", "Mz"))


def tension_steps(working: MemberWorking, check: SpanCheck) -> None:
    """Offers N_t,Rd."""
    offer, steel, hole = working.offer, check.steel, check.data.bolt_hole[check.span]
    working.part("Resistance to tension")
    formula, clause = "{A} * {f_y} / 10 / {gamma_M0}", f"{EC3} 6.2.3 (6.6)"
    if hole[0] > 0:
        gross = sections.tension_resistance(steel, 0.0)
        offer("N_pl,Rd", gross, "kN", "of the gross section", clause, formula)
        offer("d_0", 1000 * hole, "mm", "diameter of a bolt hole")
        net, clause = "0.9 * ({A} - 2 * {d_0} * {t} / 100)", f"{EC3} 6.2.3 (6.7)"
        if steel.is_angle[0]:
            net, clause = "0.7 * ({A} - {d_0} * {t} / 100)", "EN 1993-1-8 3.10.3"
        formula = "min({N_pl,Rd}, " + net + " * {f_u} / 10 / {gamma_M2})"
    value = sections.tension_resistance(steel, hole)
    offer("N_t,Rd", value, "kN", "resistance to tension", clause, formula)


def shear_steps(working: MemberWorking, sizes: Floats, at: str = "") -> None:
    """Offers v_z, v_y and v_T, the shears and the torque among ``sizes`` over their resistances."""
    offer, steel, fy = working.offer, working.steel, float(working.steel.fy[0])
    working.part("Shear and torsion")
    strength = resistance.shear_strength(fy)
    for axis, area, value in zip(
        "zy", resistance.shear_areas(working.section, 1.0), steel.v_rd, strict=True
    ):
        meaning, clause, gamma = f"shear area along {axis}", f"{EC3} 6.2.6(3)", "{gamma_M0}"
        source = f"{EC3} 6.2.6 (6.18)"
        if value[0] < area * strength / steel.annex.gamma_m0 * (1 - 1e-9):
            area, gamma = value * steel.annex.gamma_m1 / strength, "{gamma_M1}"
            meaning = f"area of the webs along {axis}, times their factor for shear buckling"
            clause, source = "EN 1993-1-5 5.3", "EN 1993-1-5 5.2 (5.2)"
        offer(f"A_v,{axis}", 1e4 * area, "cm2", meaning, clause)
        formula = f"{{A_v,{axis}}} * {{f_y}} / sqrt(3) / 10 / {gamma}"
        offer(f"V_{axis},Rd", value, "kN", f"resistance to shear along {axis}", source, formula)
    formula = "{W_t} * {f_y} / sqrt(3) / 1000 / {gamma_M0}"
    offer("T_Rd", steel.t_rd, "kNm", "resistance to St Venant torsion", f"{EC3} 6.2.7", formula)

    for axis, ratio in zip("zy", sections.shear_ratios(steel, sizes[2:4]), strict=True):
        meaning, force = f"shear ratio along {axis}", f"{{V_{axis},Ed{at}}}"
        if steel.is_chs[0]:
            meaning = "ratio of the resultant shear"
            force = f"sqrt({{V_z,Ed{at}}}**2 + {{V_y,Ed{at}}}**2)"
        offer(f"v_{axis}", ratio, "", meaning, f"{EC3} (6.17)", f"{force} / {{V_{axis},Rd}}")
    formula = f"{{T_Ed{at}}} / {{T_Rd}}"
    offer("v_T", sizes[1] / steel.t_rd, "", "torsion ratio", f"{EC3} (6.23)", formula)


def shear_formula(working: MemberWorking, sizes: Floats) -> tuple[str, str]:
    """The clause and formula of the shear check, after ``shear_steps``."""
    steel = working.steel
    shear = "{v_z}" if steel.is_chs[0] or sizes[3, 0] < ROUND_OFF else "max({v_z}, {v_y})"
    if sizes[1, 0] < ROUND_OFF:
        return f"{EC3} 6.2.6 (6.17)", shear
    working.note("U is the factor on the shear and the torque together that just meets (6.25).")
    if steel.is_open[0]:
        return f"{EC3} 6.2.7 (6.26)", "0.4 * {v_T} + sqrt(0.16 * {v_T}**2 + " + shear + "**2)"
    return f"{EC3} 6.2.7 (6.28)", shear + " + {v_T}"


def strength_steps(working: MemberWorking, sizes: Floats, at: str = "") -> bool:
    """Whether shear or torsion lowers the other resistances; if so, to r_N, r_y and r_z of them."""
    steel = working.steel
    shear_steps(working, sizes, at)
    left, rho = sections.strength_left(steel, sizes[2:4], sizes[1])
    twisted = bool(sizes[1, 0] > ROUND_OFF)
    less = (
        " / sqrt(max(1 - {v_T} / 1.25, 1e-12))" if steel.is_open[0] else " / max(1 - {v_T}, 1e-6)"
    )
    for plane, axis in enumerate("z" if steel.is_chs[0] else "zy"):
        if plane == 0 or sizes[3, 0] > sections.NO_MOMENT:
            formula = f"min(max(2 * {{v_{axis}}}{less * twisted} - 1, 0), 1)**2"
            meaning = "loss of strength in the shear area"
            working.step(f"rho_{axis}", rho[plane], "", meaning, f"{EC3} 6.2.8(3), (4)", formula)
    if left.min() > 1 - 1e-8:
        return False
    for (index, force), shares, value in zip(_RESISTED, steel.shear_shares, left, strict=True):
        lost = ""
        for axis, share, loss in zip("zy", shares, rho, strict=True):
            if loss[0] > 0:
                meaning = f"share of the resistance to {force} in the shear area along {axis}"
                working.offer(f"w_{index},{axis}", share, "", meaning, f"{EC3} 6.2.8, 6.2.10")
                lost += f" - {{w_{index},{axis}}} * {{rho_{axis}}}"
        factors = [f"(1{lost})"] * bool(lost) + ["sqrt(1 - min({v_T}, 1)**2)"] * twisted
        formula = " * ".join(factors)
        formula = formula if value[0] > 1e-3 else f"max({formula}, 0.001)"
        meaning = f"share of the resistance to {force} that shear and torsion leave"
        working.offer(f"r_{index}", value, "", meaning, f"{EC3} 6.2.8, 6.2.1(5)", formula)
    return True


def bending_sheet(working: MemberWorking, check: SpanCheck, along: Along) -> Sheet:
    """N, V and M together at the worst cross-section, after the class."""
    steel, section, t = check.steel, check.section, check.stations(along.piece)
    sizes, row = check.diagrams.sizes_at(along.piece, t), np.zeros(t.size, dtype=int)
    every = sections.bending_ratios(steel.take(row), section.take(row), sizes.reshape(6, -1))
    usage = sections.bending_utilisation(steel.take(row), section.plastic[row], every)
    forces = along.station(working, t, sizes, usage)
    reduced = strength_steps(working, forces, AT_STATION)

    working.part("Axial force and bending")
    ratios, acting = sections.bending_ratios(steel, section, forces), []
    for (index, name), symbol, ratio in zip(_RESISTED, ("n", "m_y", "m_z"), ratios, strict=True):
        force = "N_" if index == "N" else f"M_{index},"
        resisting = f"({{r_{index}}} * {{{force}Rk}})" if reduced else f"{{{force}Rk}}"
        formula = f"{{{force}Ed{AT_STATION}}} * {{gamma_M0}} / {resisting}"
        clause = f"{EC3} 6.2.4" if index == "N" else f"{EC3} 6.2.5"
        working.offer(symbol, ratio, "", f"{name} over its resistance", clause, formula)
        if ratio[0] > 1e-8 * ratios.max():
            acting.append(f"{{{symbol}}}")
    value = check.bending(np.zeros(1))
    if len(acting) < 2:
        return working.ratio(value, f"{EC3} 6.2.5, 6.2.8", "".join(acting) or "{m_y}")
    if section.plastic[0]:
        _plastic_steps(working, ratios, usage.max(keepdims=True), acting)
        return working.ratio(value, f"{EC3} 6.2.9.1", "{u}")
    formula = "{n} + sqrt({m_y}**2 + {m_z}**2)" if steel.is_chs[0] else " + ".join(acting)
    clause = "6.2.9.2 (6.42)" if section.number[0] == 3 else "6.2.9.3 (6.44)"
    return working.ratio(value, f"{EC3} {clause}", formula)


def _plastic_steps(working: MemberWorking, ratios: Floats, u: Floats, acting: list[str]) -> None:
    """Eq. 6.41 under the forces divided by the utilisation, where its left side is 1."""
    offer, steel, clause = working.offer, working.steel, f"{EC3} 6.2.9.1"
    n = ratios[0] / u
    *moments, alpha, beta = resistance.plastic_interaction(
        n, steel.is_i, steel.is_chs, steel.a[0], steel.a[1]
    )
    working.step("u", u, "", "divisor of N and M that brings (6.41) to 1, by iteration", clause)
    offer("n_u", n, "", "axial ratio after that division", clause, "{n} / {u}")
    for symbol, value, plates, area in (
        ("a_w", steel.a[0], "flanges", "{b} * {t_f}"),
        ("a_f", steel.a[1], "webs", "{h} * {t_w}"),
    ):
        formula = "min(1 - 2 * " + area + " / (100 * {A}), 0.5)" if value[0] > 0 else ""
        offer(symbol, value, "", f"share of the area outside the {plates}", clause, formula)
    about_y = "min((1 - {n_u}) / (1 - 0.5 * {a_w}), 1)"
    if steel.is_chs[0]:
        reductions, exponents = [("", "1 - {n_u}**1.7")] * 2, ["", ""]
    elif steel.is_i[0]:
        about_z = "1 - (max({n_u} - {a_w}, 0) / (1 - {a_w}))**2"
        reductions = [(" (6.36)", about_y), (" (6.38)", about_z)]
        exponents = ["", "max(5 * {n_u}, 1)"]
    else:
        reductions = [(" (6.39)", about_y), (" (6.40)", about_y.replace("a_w", "a_f"))]
        exponents = ["1.66 / (1 - 1.13 * {n_u}**2)" if alpha[0] < 6 - 1e-9 else ""] * 2
    terms, left_side = [], np.zeros(1)
    for plane, (axis, name, power) in enumerate((("y", "alpha", alpha), ("z", "beta", beta))):
        if f"{{m_{axis}}}" in acting:
            equation, formula = reductions[plane]
            meaning = f"share of the plastic M{axis} that N leaves"
            offer(f"r_N,{axis}", moments[plane], "", meaning, clause + equation, formula)
            offer(name, power, "", f"exponent on M{axis}", f"{clause}(6)", exponents[plane])
            terms.append(f"({{m_{axis}}} / ({{u}} * {{r_N,{axis}}}))**{{{name}}}")
            left_side += (ratios[1 + plane] / (u * moments[plane])) ** power
    meaning = "left side under the divided forces"
    working.step("", left_side, "", meaning, f"{clause} (6.41)", " + ".join(terms))
    working.note("The left side of (6.41) is not proportional to the load; the utilisation is.")
