"""The sheet of a link's lateral buckling."""

from optimise._arrays import Floats
from optimise.checks._capacity._hinges import Hinges
from optimise.checks._capacity._links._strength import MOST_C1, LinkRatios
from optimise.checks._capacity._sheets import _hinges as hinge
from optimise.checks._capacity._sheets import _links as links
from optimise.checks._capacity._sheets import _values as values
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._members._section_check import NO_MOMENT
from optimise.checks._sheet import Working
from optimise.eurocode._en1993 import buckling


def lateral_buckling(hinges: Hinges, ratios: LinkRatios, working: Working, at: Place) -> str:
    links.forces(ratios, working, at, (0, 4, 5))
    quarters = zip("ABC", ("a quarter", "half", "three quarters"), strict=True)
    for (name, where), moment in zip(quarters, at.of(ratios.sizes[4, 3:6]), strict=True):
        working.step(f"M_{name}", values.tidy(moment), "kNm", f"size of My at {where} of L_net")
    sag = values.tidy(at.of(ratios.stability.sag))
    working.step("M_0", sag, "kNm", "moment of the link's own loads on a simple span")
    values.material(working, at)
    working.step("gamma_M1", at.steel.annex.gamma_m1, "", "partial factor", "EN 1993-1-1 6.1")
    hinge.hinge_moment(hinges, working, at)
    if not hinge.is_cut(hinges, at):
        working.step("h", 1000 * at.steel.depth, "mm", "depth")
    values.bending_resistance(working, at, 1)
    squash = hinge.hinge_axial(hinges, working, at)
    _critical_moment(hinges, ratios, working, at)
    _lateral(ratios, working, at)
    _strut(ratios, working, at, squash)
    working.note("Eq. 6.62 takes its largest factors, with forks at the faces and loads on top.")
    is_bent = at.of(ratios.sizes[4, 2:]).max() > NO_MOMENT
    moment = "{M_y,Ed}" if is_bent else str(NO_MOMENT)
    return f"{{n}} + {moment} / {{M_b,Rd}} + (1 + 1.4 * min({{n}}, 1)) * {{m_z}}"


def _critical_moment(hinges: Hinges, ratios: LinkRatios, working: Working, at: Place) -> None:
    layout, own, steel = hinges.layout(at.trial), ratios.stability, at.steel
    working.part("Critical moment")
    working.step("L_net", layout.clear[at.item, 0], "m", "length between the columns' faces")
    working.step("b", layout.cut_length[at.item, 0], "m", "length of a cut")
    links.flange_share(hinges, ratios, working, at)
    formula = "min(2 * {b} / {L_net}, 1)"
    working.step("s", at.of(own.cut_share), "", "share of the length that is cut", "", formula)
    formula = "1 / (1 - {s} + {s} / {k_f}**3)"
    working.step("k_z", at.of(own.softer), "", "what the cuts leave of EIz and EIw", "", formula)
    working.step("EI_z", steel.eiz, "kNm2", "lateral stiffness of the full section")
    working.step("EI_w", steel.eiw, "kNm4", "warping stiffness of the full section")
    working.step("GI_t", steel.git, "kNm2", "torsional stiffness of the full section")
    formula = "{GI_t} / (1 - {s} + {s} / {k_f})"
    working.step("GI_t,cut", at.of(own.git), "kNm2", "the same with the cuts", "", formula)
    is_bent = bool(at.of(ratios.sizes[4, 2:]).max() > NO_MOMENT)
    mean = "sqrt({M_y,Ed}**2 + 4 * {M_A}**2 + 7 * {M_B}**2 + 4 * {M_C}**2)"
    formula = f"min(4 * {{M_y,Ed}} / {mean}, {MOST_C1})" * is_bent
    working.step("C_1", at.of(own.c1), "", "factor for the shape of the moment", "", formula)
    formula = "4 / pi**2 * {C_1} * {M_0} / {M_y,Ed} * {h} / 2000" * is_bent
    height = values.tidy(at.of(own.c2_zg))
    working.step("z", height, "m", "C2 zg, for loads on the top flange", "", formula)
    formula = "pi**2 * {k_z} * {EI_z} / {L_net}**2" * (not steel.is_angle)
    working.step("N_cr,z", at.of(own.strut.critical[1]), "kN", "Euler load about z", "", formula)
    formula = "{C_1} * {N_cr,z} * (sqrt({EI_w} / {EI_z} + {GI_t,cut} / {N_cr,z} + {z}**2) - {z})"
    meaning, critical = "elastic critical moment", at.of(own.critical)
    working.step("M_cr", critical, "kNm", meaning, "", formula * (not steel.is_angle))


def _lateral(ratios: LinkRatios, working: Working, at: Place) -> None:
    own, steel = ratios.stability.lateral, at.steel
    clause = f"EN 1993-1-1 {'6.3.2.3 (6.57)' if steel.lt_beta < 1 else '6.3.2.2 (6.56)'}"
    working.part("Lateral-torsional buckling")
    formula = "sqrt({W_pl,y} * {f_y} / 1000 / {M_cr})" * bool(steel.buckles_laterally)
    working.step("lambda_LT", at.of(own.slenderness), "", "slenderness", clause, formula)
    working.step("alpha_LT", steel.alpha_lt, "", "imperfection factor", "EN 1993-1-1 Table 6.3")
    curve = float(steel.alpha_lt), float(steel.lt_plateau), float(steel.lt_beta)
    _reduction(working, "LT", at.of(own.slenderness), at.of(own.reduction), curve, clause)
    formula, clause = "{chi_LT} * {W_pl,y} * {f_y} / 1000 / {gamma_M1}", "EN 1993-1-1 (6.55)"
    working.step("M_b,Rd", at.of(own.resistance), "kNm", "buckling moment", clause, formula)


def _strut(ratios: LinkRatios, working: Working, at: Place, squash: str) -> None:
    own, clause = ratios.stability, "EN 1993-1-1 6.3.1.2 (6.49)"
    mode = int(at.of(own.strut.resistance).argmin())
    critical, slenderness, chi, resistance = (
        at.of(each[mode])
        for each in (
            own.strut.critical,
            own.strut.slenderness,
            own.strut.reduction,
            own.strut.resistance,
        )
    )
    working.part("Compression and sideways bending")
    name = ("about y", "about z", "in torsion")[mode]
    working.step("N_cr", critical, "kN", f"critical load {name}, the weakest mode")
    formula = f"sqrt({squash} * {{gamma_M0}} / {{N_cr}})"
    working.step("lambda_c", slenderness, "", "slenderness", "EN 1993-1-1 6.3.1.2 (6.50)", formula)
    alpha = float(at.steel.alpha_z if mode else at.steel.alpha_y)
    working.step("alpha_c", alpha, "", "imperfection factor", "EN 1993-1-1 Table 6.1")
    _reduction(working, "c", slenderness, chi, (alpha, 0.2, 1.0), clause)
    formula = f"{{chi_c}} * {squash} * {{gamma_M0}} / {{gamma_M1}}"
    working.step("N_b,Rd", resistance, "kN", "buckling resistance", "EN 1993-1-1 (6.47)", formula)
    n, sideways = values.tidy(at.of(own.n)), values.tidy(at.of(own.sideways))
    working.step("n", n, "", "N over its resistance", "", "{N_Ed} / {N_b,Rd}")
    formula = "{M_z,Ed} * {gamma_M1} / ({M_pl,z,Rd} * {gamma_M0})"
    working.step("m_z", sideways, "", "Mz over its resistance", "", formula)


def _reduction(
    working: Working,
    tag: str,
    slenderness: Floats,
    chi: Floats,
    curve: tuple[float, float, float],
    clause: str,
) -> None:
    alpha, plateau, beta = curve
    own, phi = f"{{lambda_{tag}}}", f"{{Phi_{tag}}}"
    square = values.weighted(beta, f"{own}**2")
    value = buckling.curve_value(slenderness, alpha, plateau, beta)
    formula = f"0.5 * (1 + {{alpha_{tag}}} * ({own} - {plateau}) + {square})"
    working.step(f"Phi_{tag}", value, "", "auxiliary value", clause, formula)
    formula = f"1 / max({phi} + sqrt({phi}**2 - {square}), {own}**2, 1)"
    working.step(f"chi_{tag}", chi, "", "reduction factor", clause, formula)
