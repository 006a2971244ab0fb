"""The steps of EN 1993-1-1 6.3.1 and 6.3.2: buckling under N, and under My."""

import numpy as np

from optimise._arrays import Floats
from optimise.checks._members._buckling_check import Strut
from optimise.checks._members._section_check import NO_MOMENT
from optimise.checks._members._sheets._working import EC3, MemberWorking
from optimise.checks._members._span_check import Sideways, SpanCheck
from optimise.eurocode._en1993 import buckling, critical_moment

_CURVES = {alpha: curve for curve, alpha in buckling.IMPERFECTION.items()}
_STRUT, _BEAM = f"{EC3} 6.3.1.2", f"{EC3} 6.3.2.2"


def reduction_steps(
    working: MemberWorking, mode: str, slenderness: Floats, alpha: Floats, chi: Floats
) -> None:
    """Offers chi, from the slenderness of a ``mode``: y, z, T or LT."""
    steel, lam, phi = working.steel, f"{{lambda_{mode}}}", f"{{Phi_{mode}}}"
    plateau, beta, table, clause = 0.2, 1.0, "Table 6.2", f"{_STRUT} (6.49)"
    if mode == "LT":
        plateau, beta = steel.lt_plateau[0], steel.lt_beta[0]
        table, clause = "Table 6.4", f"{_BEAM} (6.56)"
    square, limits = f"{lam}**2", "1"
    if beta < 1:
        table, clause = "Table 6.5", f"{EC3} 6.3.2.3 (6.57)"
        square, limits = f"{beta:g} * {square}", f"1, 1 / {square}"
    meaning = f"imperfection factor of curve {_CURVES[alpha[0]]}"
    working.offer(f"alpha_{mode}", alpha, "", meaning, f"{EC3} {table}")
    value = buckling.curve_value(slenderness, alpha, plateau, beta)
    formula = f"0.5 * (1 + {{alpha_{mode}}} * ({lam} - {plateau:g}) + {square})"
    working.offer(f"Phi_{mode}", value, "", "value for the reduction factor", clause, formula)
    formula = f"min(1 / ({phi} + sqrt({phi}**2 - {square})), {limits})"
    working.offer(f"chi_{mode}", chi, "", "reduction factor", clause, formula)


def mode_steps(
    working: MemberWorking, column: Strut, mode: int, critical: str, formula: str = ""
) -> None:
    """Offers N_b,Rd of a mode, from the symbol of its ``critical`` load or a slenderness formula.

    With neither, the member cannot buckle in this mode.
    """
    axis, steel = "yzT"[mode], working.steel
    slenderness, chi = column.slenderness[mode], column.reduction[mode]
    if critical or formula:
        clause = f"{EC3} BB.1.2" if formula else f"{_STRUT} (6.50)"
        formula = formula or f"sqrt({{N_Rk}} / {{{critical}}})"
        working.offer(f"lambda_{axis}", slenderness, "", "relative slenderness", clause, formula)
        reduction_steps(working, axis, slenderness, steel.alpha_z if mode else steel.alpha_y, chi)
    else:
        working.offer(f"lambda_{axis}", 0.0, "", "slenderness: the member is held all along")
        working.offer(f"chi_{axis}", chi, "", "reduction factor: the member is held all along")
    formula = f"{{chi_{axis}}} * {{N_Rk}} / {{gamma_M1}}"
    meaning, clause = "buckling resistance", f"{EC3} 6.3.1.1 (6.47)"
    working.offer(f"N_b,{axis},Rd", column.resistance[mode], "kN", meaning, clause, formula)


def euler_step(
    working: MemberWorking, axis: str, load: Floats, length: Floats, formula: str = ""
) -> str:
    """Offers a critical load and returns its symbol, which is empty if ``length`` is 0."""
    formula = formula or f"pi**2 * {{EI_{axis}}} / {{L_cr,{axis}}}**2"
    symbol, exists = f"N_cr,{axis}", bool(length[0] > 0)
    working.offer(symbol, load, "kN", "elastic critical force", _STRUT, formula * exists)
    return symbol * exists


def strut_steps(working: MemberWorking, check: SpanCheck, column: Strut) -> None:
    """Offers N_b,y,Rd, N_b,z,Rd and N_b,T,Rd."""
    steel, lengths = check.steel, check.data.buckling_lengths(check.span)
    longer, per_longer = np.maximum(lengths.y, lengths.z), " / max({L_cr,y}, {L_cr,z})**2"
    working.part("Flexural buckling about y")
    mode_steps(working, column, 0, euler_step(working, "y", column.critical[0], lengths.y))
    if steel.is_angle[0] and lengths.v[0] > 0:
        working.part("Flexural buckling of the angle, about v or a leg")
        for axis, about, rigidity, length, formula in (
            ("v", "v", steel.eiv, lengths.v, ""),
            ("leg", "a leg", steel.eiy, longer, "pi**2 * {EI_y}" + per_longer),
        ):
            load = buckling.euler_load(rigidity, length)
            euler_step(working, axis, load, length, formula)
            value, formula = np.sqrt(check.section.axial / load), f"{{N_Rk}} / {{N_cr,{axis}}}"
            meaning = f"slenderness about {about}"
            working.offer(f"lambda_{axis}", value, "", meaning, _STRUT, f"sqrt({formula})")
        effective = "0.35 + 0.7 * {lambda_v}, 0.5 + 0.7 * {lambda_leg}"
        mode_steps(working, column, 1, "", "max({lambda_v}, {lambda_leg}, " + effective + ")")
    else:
        working.part("Flexural buckling about z")
        mode_steps(working, column, 1, euler_step(working, "z", column.critical[1], lengths.z))

    working.part("Torsional buckling")
    clause, twists = f"{EC3} 6.3.1.4", bool(lengths.torsion[0] > 0)
    load = buckling.torsional_load(
        steel.git, steel.eiw, steel.polar_radius2, np.zeros(1), lengths.torsion, np.ones(1)
    )
    formula = "({GI_t} + pi**2 * {EI_w} / {L_cr,T}**2) / {i_0}**2" * twists
    working.offer("N_cr,T", load, "kN", "elastic critical force in torsion", clause, formula)
    if not steel.is_angle[0]:
        mode_steps(working, column, 2, "N_cr,T" * twists)
        return
    load = buckling.euler_load(2 * steel.eiy - steel.eiv, longer)
    euler_step(working, "u", load, longer, "pi**2 * (2 * {EI_y} - {EI_v})" + per_longer)
    root = "sqrt(({N_cr,T} - {N_cr,u})**2 + 4 * ({u_0} / {i_0})**2 * {N_cr,T} * {N_cr,u})"
    formula = "2 * {N_cr,T} * {N_cr,u} / ({N_cr,T} + {N_cr,u} + " + root + ")"
    meaning = "the same, coupled with bending about u"
    working.offer("N_cr,TF", column.critical[2], "kN", meaning, clause, formula)
    mode_steps(working, column, 2, "N_cr,TF")


def lateral_steps(working: MemberWorking, check: SpanCheck, lateral: Sideways) -> str:
    """Ends in M_b,Rd, and returns the formula of the moment over it."""
    step, beam, held = working.step, lateral.beam, lateral.held[0]
    working.part("Lateral-torsional buckling")
    if held:
        step("M_h,Ed", lateral.moment, "kNm", "largest hogging moment: the top flange is held")
    formula = ""
    if lateral.moment[0] > NO_MOMENT:
        _critical_moment_steps(working, check, lateral)
        formula = "sqrt({M_y,Rk} / {M_cr})"
        step("lambda_LT", beam.slenderness, "", "relative slenderness", _BEAM, formula)
        reduction_steps(working, "LT", beam.slenderness, check.steel.alpha_lt, beam.reduction)
        formula = "{chi_LT} * {M_y,Rk} / {gamma_M1}"
    if formula and np.any(beam.f < 1):
        clause = f"{EC3} 6.3.2.3 (6.58)"
        step("k_c", lateral.kc, "", "correction for the straight diagram", f"{EC3} Table 6.6")
        shape = "1 - 0.5 * (1 - {k_c}) * (1 - 2 * ({lambda_LT} - 0.8)**2)"
        step("f", beam.f, "", "factor for the moment's distribution", clause, shape)
        modified = "min({chi_LT} / {f}, 1, 1 / {lambda_LT}**2)"
        step("chi_LT,mod", beam.modified, "", "modified reduction factor", clause, modified)
        formula = formula.replace("chi_LT", "chi_LT,mod")
    clause = f"{EC3} 6.3.2.1 (6.55)"
    step("M_b,Rd", beam.resistance, "kNm", "buckling resistance moment", clause, formula)
    return ("{M_h,Ed}" if held else "{M_y,Ed}") + " / {M_b,Rd}"


def _critical_moment_steps(working: MemberWorking, check: SpanCheck, lateral: Sideways) -> None:
    step, steel, data, span = working.step, check.steel, check.data, check.span
    length, rigidities = data.lateral_length[span], (steel.eiz, steel.git, steel.eiw)
    clause, free = f"{_BEAM}(2)", check.peak[4] / lateral.free
    height = data.load_height[span] * steel.depth
    step("z_g", height, "m", "height of the loads above the shear centre")
    load, formula = buckling.euler_load(steel.eiz, length), "pi**2 * {EI_z} / {L_LT}**2"
    step("N_LT", load, "kN", "Euler force between the restraints", "", formula)
    inner = "{EI_w} / {EI_z} + {GI_t} / {N_LT}"
    if np.isnan(data.c1[span[0]]):
        uniform = critical_moment.three_factor_moment(*rigidities, length, 1.0, 0.0)
        formula = "{N_LT} * sqrt(" + inner + ")"
        step("M_cr,0", uniform, "kNm", "critical moment if it were uniform", clause, formula)
        diagram = "the span's diagram" if data.own_diagram[span[0]] else "a uniform moment"
        meaning = f"for {diagram} and the loads' height together, by an energy solution"
        step("C_1", free / uniform, "", f"factor {meaning}", clause)
        formula = "{C_1} * {M_cr,0}"
    else:
        step("C_1", data.c1[span], "", "factor for the moment diagram, as given")
        step("C_2", data.c2[span], "", "factor for the loads' height, as given")
        formula = "{C_1} * {N_LT} * (sqrt(" + inner + " + ({C_2} * {z_g})**2) - {C_2} * {z_g})"
    if lateral.held[0]:
        step("M_cr,free", free, "kNm", "critical moment with neither flange held", clause, formula)
        bound = critical_moment.restrained_flange_moment(*rigidities, length, steel.depth)
        formula = "1000 * ({GI_t} + pi**2 * {EI_w} / {L_LT}**2) / {h} + {N_LT} * {h} / 4000"
        meaning = "uniform critical moment with the tension flange held"
        step("M_cr,held", bound, "kNm", meaning, f"{EC3} BB.3.3", formula)
        formula = "max({M_cr,free} * {M_h,Ed} / {M_y,Ed}, {M_cr,held})"
    step("M_cr", 1 / lateral.inverse_critical, "kNm", "elastic critical moment", clause, formula)
