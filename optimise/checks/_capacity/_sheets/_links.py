"""The sheets of a link's geometry and cross-section."""

from optimise.checks._capacity._hinges import Hinges
from optimise.checks._capacity._links._strength import LEAST_LEFT, LinkRatios, Plastic
from optimise.checks._capacity._sheets import _hinges as hinge
from optimise.checks._capacity._sheets import _values as values
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._members._section_check import shear_ratios
from optimise.checks._sheet import FORCES, Working
from optimise.eurocode import _en1998_steel as clauses

_TWIST = "{T_Ed} / {T_Rd}"


def length(hinges: Hinges, least_failure: float, working: Working, at: Place) -> str:
    layout, item = hinges.layout(at.trial), (at.item, 0)
    working.part("Geometry")
    start = layout.reach[item] - layout.cut_length[item] / 2
    working.step("a", 1000 * start, "mm", "from the column's face to the cut")
    working.step("b", 1000 * layout.cut_length[item], "mm", "length of the cut")
    working.step("L_net", 1000 * layout.clear[item], "mm", "length between the columns' faces")
    return f"max(2 * ({{a}} + {{b}}) / {{L_net}}, {least_failure})"


def cut_depth(hinges: Hinges, working: Working, at: Place) -> str:
    working.part("Geometry")
    if not at.steel.is_i:
        working.step("U_shape", 2.0, "", "score of a section that is no I section")
        working.note("Only an I section has flanges to cut, so any other fails.")
        return "{U_shape}"
    flange_width(working, at)
    depth = 1000 * hinges.layout(at.trial).cut_depth[at.item, 0]
    working.step("g", depth, "mm", "cut from each side of a flange")
    return f"{{g}} / ({clauses.DEEPEST_CUT} * {{b_f}})"


def unloaded_class(working: Working, at: Place) -> str:
    steel = at.steel
    working.note("The link is classified in bending alone, before it is cut.")
    return values.section_class(working, at, 0 * steel.area, steel.m_elastic * [1.0, 0.0], 1)


def flange_width(working: Working, at: Place) -> None:
    width = at.trial.problem.rigidities.plates[1, at.option]
    working.step("b_f", 1000 * width, "mm", "width of a flange")


def axial(hinges: Hinges, ratios: LinkRatios, working: Working, at: Place) -> str:
    forces(ratios, working, at, (0,))
    return hinge.axial_limit(hinges, working, at)


def shear(hinges: Hinges, ratios: LinkRatios, working: Working, at: Place) -> str:
    forces(ratios, working, at, (1, 2, 3))
    values.material(working, at)
    _shear_resistances(working, at)
    working.part("Shear with torsion")
    each = "{V_z,Ed} / {V_z,Rd}", "{V_y,Ed} / {V_y,Rd}"
    formula = "sqrt(({})**2 + ({})**2)" if at.steel.is_chs else "max({}, {})"
    worst = values.tidy(shear_ratios(at.steel, at.of(ratios.sizes[2:4]).max(axis=1)).max())
    working.step("v", worst, "", "shear over its resistance", "", formula.format(*each))
    twist = at.of(ratios.sizes[1]).max() / at.steel.t_rd
    working.step("t", values.tidy(twist), "", "torque over its resistance", "", _TWIST)
    working.note("The ratio is the factor by which V and T exceed EN 1993-1-1 (6.26) or (6.28).")
    return "0.4 * {t} + sqrt(0.16 * {t}**2 + {v}**2)" if at.steel.is_open else "{v} + {t}"


def at_cut(hinges: Hinges, ratios: LinkRatios, working: Working, at: Place) -> str:
    forces(ratios, working, at, range(6), at_cuts=True)
    values.material(working, at)
    moment, squash = hinge.hinge_moment(hinges, working, at), hinge.hinge_axial(hinges, working, at)
    values.bending_resistance(working, at, 1)
    flange_share(hinges, ratios, working, at)
    major, formula, left_n, left_z = at.of(ratios.major), "", "", ""
    if _weakened(ratios, working, at, "Nz"):
        left_n, left_z = " / {r_N}", " / {r_z}"
        web = at.steel.m_plastic[0] / at.steel.annex.gamma_m0 * at.steel.shear_shares[1, 0]
        working.step("M_w", web, "kNm", "the web's part of the plastic moment")
        if major > 0.05 * hinges.layout(at.trial).moment[at.item, 0]:
            formula = (
                f"({moment} - {{rho_z}} * {{M_w}}) * (1 - {{rho_y}}) * sqrt(1 - ({_TWIST})**2)"
            )
        meaning = "moment that shear and torsion leave at the cut"
        working.step("M_V,Rd", major, "kNm", meaning, "EN 1993-1-1 6.2.8 (6.30)", formula)
        moment = "{M_V,Rd}"
    formulas = (
        f"{{N_Ed}} / {squash}{left_n}",
        f"{{M_y,Ed}} / {moment}",
        f"{{M_z,Ed}} / ({{k_f}}**2 * {{M_pl,z,Rd}}){left_z}",
    )
    return _interaction(ratios.at_cut, working, at, formulas)


def full_section(hinges: Hinges, ratios: LinkRatios, working: Working, at: Place) -> str:
    forces(ratios, working, at, range(6))
    values.material(working, at)
    values.axial_resistance(working, at)
    values.bending_resistance(working, at, 0)
    values.bending_resistance(working, at, 1)
    weakened = _weakened(ratios, working, at, "Nyz")
    plain = "{N_Ed} / {N_pl,Rd}", "{M_y,Ed} / {M_pl,y,Rd}", "{M_z,Ed} / {M_pl,z,Rd}"
    n, m_y, m_z = (f + f" / {{r_{k}}}" * weakened for f, k in zip(plain, "Nyz", strict=True))
    return _interaction(ratios.whole, working, at, (n, m_y, m_z))


def forces(
    ratios: LinkRatios,
    working: Working,
    at: Place,
    rows: range | tuple[int, ...],
    *,
    at_cuts: bool = False,
) -> None:
    """The largest of each of some of N, T, Vz, Vy, My and Mz."""
    working.part("Design forces")
    sizes = at.of(ratios.sizes)
    for row in rows:
        symbol, unit, name = FORCES[row]
        points, where = slice(None), "in the link"
        if row > 3:
            points = slice(2) if at_cuts else slice(2, None)
            where = "at the middle of a cut" if at_cuts else "between the faces"
        working.step(symbol, values.tidy(sizes[row, points].max()), unit, f"largest {name} {where}")


def flange_share(hinges: Hinges, ratios: LinkRatios, working: Working, at: Place) -> None:
    """k_f, after the cut."""
    flange_width(working, at)
    left = at.of(ratios.flange_left)
    formula = "1 - 2 * {g} / {b_f}" if hinge.is_cut(hinges, at) and left > LEAST_LEFT else ""
    working.step("k_f", left, "", "share of a flange that is left at a cut", "", formula)


def _shear_resistances(working: Working, at: Place) -> None:
    values.shear_resistance(working, at, 0)
    values.shear_resistance(working, at, 1)
    working.step("T_Rd", at.steel.t_rd, "kNm", "resistance to torsion", "EN 1993-1-1 6.2.7")


def _weakened(ratios: LinkRatios, working: Working, at: Place, shown: str) -> bool:
    """Whether shear or torsion lowers the resistances; if so, what it leaves of those ``shown``."""
    left, rho, steel = at.of(ratios.left), at.of(ratios.rho), at.steel
    if not ratios.shear_interaction:
        working.note("Under these rules the shear of the analysis does not lower the resistances.")
    if left.min() > 1 - 1e-8:
        if ratios.shear_interaction:
            values.shear_resistance(working, at)
            working.note("Shear is within half its resistance: no reduction (EN 1993-1-1 6.2.8).")
        return False
    _shear_resistances(working, at)
    working.part("Reduction for shear and torsion")
    is_plain = bool(steel.is_i and left.min() > 0.05)
    for axis, value in zip("zy", rho, strict=True):
        used = f"{{V_{axis},Ed}} / {{V_{axis},Rd}} / sqrt(1 - {_TWIST} / 1.25)"
        formula = f"min(max(2 * {used} - 1, 0), 1)**2" * (is_plain and ratios.shear_interaction)
        meaning = f"loss of strength in the area that takes V{axis}"
        working.step(f"rho_{axis}", value, "", meaning, "EN 1993-1-1 6.2.8(3), (4)", formula)
    for name in shown:
        row, terms = "Nyz".index(name), ""
        force = ("N", "My", "Mz")[row]
        for plane, axis in enumerate("zy"):
            if rho[plane]:
                meaning = f"share of the resistance to {force} in the area that takes V{axis}"
                working.step(f"s_{name},{axis}", steel.shear_shares[row, plane], "", meaning)
                terms += f" - {{s_{name},{axis}}} * {{rho_{axis}}}"
        formula = f"(1{terms}) * " * bool(terms) + f"sqrt(1 - ({_TWIST})**2)"
        meaning, clause = f"share left of the resistance to {force}", "EN 1993-1-1 6.2.10"
        working.step(f"r_{name}", left[row], "", meaning, clause, formula * is_plain)
    return True


def _interaction(
    plastic: Plastic, working: Working, at: Place, formulas: tuple[str, str, str]
) -> str:
    n, m_y, m_z, major, minor = (values.tidy(at.of(each)) for each in plastic[:5])
    clause = "EN 1993-1-1 6.2.9.1"
    working.part("Bending with axial force")
    working.step("n", n, "", "N over its resistance", "", formulas[0])
    working.step("m_y", m_y, "", "My over its resistance", "", formulas[1])
    working.step("m_z", m_z, "", "Mz over its resistance", "", formulas[2])
    working.step("a", at.steel.a[0], "", "share of the area outside the flanges, up to 0.5", clause)
    formula = "max({m_y}, {n} + {m_y} * (1 - {a} / 2))"
    working.step("m_N,y", major, "", "m_y with the axial force", f"{clause} (6.36)", formula)
    formula = f"{{m_z}} / max(1 - {{n}}**2, {LEAST_LEFT})"
    working.step("m_N,z", minor, "", "m_z with the axial force", f"{clause} (6.38)", formula)
    working.note("The ratio is the factor by which the forces exceed eq. 6.41, with beta = 1.")
    return "{m_N,z} / 2 + sqrt(({m_N,z} / 2)**2 + {m_N,y}**2)"
