"""Composite beams, EN 1994-1-1:2004, in kN and m."""

from math import pi, sqrt

import numpy as np

from optimise._arrays import Bools, Floats, Numbers
from optimise.sections._material import MPA

GAMMA_C, GAMMA_S, GAMMA_V = 1.5, 1.15, 1.25
# 6.6.4.1(2): a stud counts up to this far above the deck.
COUNTED_PROJECTION = 0.075
# 6.6.4.2(1): the most of fu that counts where ribs cross the beam.
STRONGEST_STUD_IN_RIBS = 450 * MPA
# 6.2.1.2(2): the deepest plastic axis in S420 and S460, over the overall depth.
DEEPEST_AXIS = 0.4
# 5.4.2.3(3): the share of a span that is cracked next to an end that takes a moment.
CRACKED_SHARE = 0.15


def secant_modulus(fck: float) -> float:
    """Ecm of EN 1992-1-1 Table 3.1."""
    return float(22_000 * MPA * ((fck / MPA + 8) / 10) ** 0.3)


def effective_widths(span: float, reach: tuple[float, float]) -> tuple[float, float]:
    """b_ei on each side of a simple span, 5.4.1.2(5). The width between studs is not counted."""
    return min(span / 8, reach[0]), min(span / 8, reach[1])


def transformed_inertia(
    area: Floats,
    inertia: Floats,
    depth: Floats,
    *,
    concrete_width: Numbers,
    concrete_depth: Numbers,
    slab_depth: Numbers,
) -> Floats:
    """I of a steel section under uncracked concrete, 5.4.2.2 and 5.4.2.3.

    ``concrete_width`` is already divided by the modular ratio, and the concrete reaches
    ``concrete_depth`` down from the top of a slab that rests on the steel.
    """
    concrete = concrete_width * concrete_depth
    lever = slab_depth + depth / 2 - concrete_depth / 2
    own = inertia + concrete * concrete_depth**2 / 12
    return own + area * concrete / (area + concrete) * lever**2


def shrinkage_curvature(
    strain: Numbers, area: Floats, concrete: Numbers, lever: Floats, inertia: Floats
) -> Floats:
    """Of a simple span. ``concrete`` is the transformed area, ``lever`` from the steel's centre."""
    return strain * area * concrete / (area + concrete) * lever / inertia


def slip_share(degree: Floats, crossing_ribs: Floats, propped: Bools) -> Floats:
    """How far slip moves a deflection towards that of the bare steel.

    7.3.1(4) ignores it from half connection, unless ribs over 80 mm high cross the beam. The code
    gives no formula; this is that of ENV 1994-1-1 5.2.2(6) and BS 5950-3.1 6.1.4.
    """
    counts = (degree < 0.5) | (crossing_ribs > 0.080 + 1e-9)
    return np.asarray(counts * np.where(propped, 0.5, 0.3) * np.maximum(1 - degree, 0.0))


def slab_force(fck: Numbers, width: Numbers, topping: Numbers) -> Numbers:
    """The most that the concrete above the ribs takes, 6.2.1.2(1)."""
    return 0.85 * fck / GAMMA_C * width * topping


def plastic_moment(
    area: Floats,
    plates: tuple[Floats, Floats, Floats, Floats],
    fyd: Floats,
    *,
    concrete: Numbers,
    topping: Numbers,
    slab_depth: Numbers,
) -> tuple[Floats, Floats]:
    """M_pl,Rd in sagging with full connection, and its axis below the slab's top, 6.2.1.2.

    ``plates`` are h, b, tw and tf of a doubly symmetric I, and ``concrete`` is :func:`slab_force`.
    """
    h, b, tw, tf = plates
    steel = area * fyd
    block = topping * np.minimum(steel / concrete, 1.0)
    compressed = np.maximum(steel - concrete, 0.0) / (2 * fyd)
    flange = np.minimum(compressed / b, tf)
    web = np.maximum(compressed - b * tf, 0.0) / np.maximum(tw, 1e-9)
    top = slab_depth - block / 2
    relief = b * flange * (top + flange / 2) + tw * web * (top + tf + web / 2)
    axis = np.where(compressed > 0, slab_depth + flange + web, block)
    return steel * (top + h / 2) - 2 * fyd * relief, axis


def high_strength_reduction(relative_axis: Floats) -> Floats:
    """beta of Figure 6.3, from x_pl / h up to :data:`DEEPEST_AXIS`."""
    return np.asarray(np.interp(relative_axis, (0.15, DEEPEST_AXIS), (1.0, 0.85)))


def partial_moment(steel: Floats, full: Floats, degree: Floats) -> Floats:
    """M_Rd with partial connection, eq. 6.1."""
    return steel + (full - steel) * np.minimum(degree, 1.0)


def minimum_degree(span: Numbers, fy: Numbers) -> Floats:
    """The least degree of connection with ductile studs and equal flanges, eq. 6.12 and 6.13."""
    short = np.maximum(1 - 355 * MPA / fy * (0.75 - 0.03 * span), 0.4)
    return np.where(np.asarray(span) > 25, 1.0, short)


def stud_resistance(diameter: float, height: float, fu: float, fck: float, ecm: float) -> float:
    """P_Rd in a solid slab, eq. 6.18 to 6.21."""
    alpha = min(0.2 * (height / diameter + 1), 1.0)
    shank = 0.8 * min(fu, 500 * MPA) * pi / 4
    return min(shank, 0.29 * alpha * sqrt(fck * ecm)) * diameter**2 / GAMMA_V


def parallel_rib_factor(rib_width: float, rib_height: float, stud_height: float) -> float:
    """k_l of eq. 6.22."""
    return min(0.6 * _rib_shape(rib_width, rib_height, stud_height), 1.0)


def transverse_rib_factor(
    rib_width: float, rib_height: float, stud_height: float, studs: int, sheet: float, holed: bool
) -> float:
    """k_t of eq. 6.23 for one or two ``studs`` in a rib, within Table 6.2."""
    caps = (0.75, 0.6) if holed else (1.0, 0.8) if sheet > 0.001 + 1e-9 else (0.85, 0.7)
    return min(0.7 / sqrt(studs) * _rib_shape(rib_width, rib_height, stud_height), caps[studs - 1])


def _rib_shape(rib_width: float, rib_height: float, stud_height: float) -> float:
    projection = min(max(stud_height - rib_height, 0.0), COUNTED_PROJECTION)
    return rib_width * projection / rib_height**2


def crushing_stress(fck: float) -> float:
    """The longitudinal shear stress that crushes struts at 45 degrees.

    6.6.6.2, EN 1992-1-1 eq. 6.22.
    """
    return 0.6 * (1 - fck / (250 * MPA)) * fck / GAMMA_C / 2


def transverse_steel(flow: float, depth: float, fck: float, fsk: float) -> float:
    """A_sf / s_f through a surface ``depth`` deep that carries ``flow``: EN 1992-1-1 eq. 6.21.

    The struts lie as flat as crushing allows, down to cot theta = 2. The least is that of 6.6.6.3.
    """
    reserve = max(crushing_stress(fck) * depth / max(flow, 1e-9), 1.0)
    cot_theta = min(reserve + sqrt(reserve**2 - 1), 2.0)
    return max(tie_area(flow, fsk, cot_theta), 0.08 * sqrt(fck * MPA) / fsk * depth)


def tie_area(flow: float, fsk: float, cot_theta: float) -> float:
    """The bars per metre that tie struts at this angle."""
    return flow * GAMMA_S / (fsk * cot_theta)
