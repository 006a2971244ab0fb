"""The sheets of round tubes that are checked by their elastic stress and flexural buckling."""

import numpy as np

from optimise._arrays import Floats
from optimise.checks._members._buckling_check import Strut
from optimise.checks._members._sheets._buckling import euler_step, mode_steps
from optimise.checks._members._sheets._forces import Along
from optimise.checks._members._sheets._working import EC3, MemberWorking
from optimise.checks._sheet import Sheet
from optimise.sections._material import MPA


def buckling_sheet(
    working: MemberWorking, along: Along, column: Strut, length: Floats, ratio: Floats
) -> Sheet:
    """``column`` has one mode, over the longer buckling ``length``."""
    along.lengths(working)
    along.largest(working, ratio[0] * column.resistance[0])
    working.part("Flexural buckling")
    formula = "{A} * {f_y} / 10"
    working.step("N_Rk", working.steel.n_gross, "kN", "resistance to axial force", "", formula)
    formula = "pi**2 * {EI_y} / max({L_cr,y}, {L_cr,z})**2"
    mode_steps(working, column, 0, euler_step(working, "y", column.critical[0], length, formula))
    working.note("These rules leave out the interaction of buckling with bending.")
    return working.ratio(ratio, f"{EC3} 6.3.1.1 (6.46)", "{N_c,Ed} / {N_b,y,Rd}")


def stress_sheet(
    working: MemberWorking, along: Along, t: Floats, sizes: Floats, ratios: Floats
) -> Sheet:
    """At the worst of the points ``t``, whose forces are ``sizes``."""
    section, forces = working.section, along.station(working, t, sizes, ratios)
    working.part("Stresses")
    normal = forces[0] / section.area + np.hypot(*forces[4:]) / section.wel_y
    formula = "10 * {N_Ed(x)} / {A} + 1000 * sqrt({M_y,Ed(x)}**2 + {M_z,Ed(x)}**2) / {W_el,y}"
    working.step("sigma", normal / MPA, "MPa", "largest normal stress", "", formula)
    formula = "1000 * {T_Ed(x)} / {W_t}"
    working.step("tau", forces[1] / section.wt / MPA, "MPa", "stress from torsion", "", formula)
    working.note("These rules leave out the stress from transverse shear.")
    formula = "sqrt({sigma}**2 + 3 * {tau}**2) * {gamma_M0} / {f_y}"
    return working.ratio(ratios.max(), f"{EC3} 6.2.1 (6.1)", formula)
