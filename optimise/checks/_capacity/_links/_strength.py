"""A link under the forces of the analysis: its cuts, its full section and lateral buckling."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._forces import Forces
from optimise.analysis._point_forces import sizes_at, span_forces
from optimise.checks._capacity._hinges import HingeLayout, Hinges
from optimise.checks._members import _section_check as sections
from optimise.checks._members._buckling_check import Lateral, Lengths, Strut, lateral, strut
from optimise.checks._steel import Steel
from optimise.eurocode._en1993.critical_moment import three_factor_moment

_QUARTERS = np.linspace(0.0, 1.0, 5)[:, None, None]
MOST_C1 = 2.5
LEAST_LEFT = 1e-3


class Plastic(NamedTuple):
    """N, My and Mz over their resistances, the two moments' ratios with N, and the result."""

    n: Floats
    m_y: Floats
    m_z: Floats
    major: Floats
    minor: Floats
    ratio: Floats


class Stability(NamedTuple):
    """The steps of lateral buckling, and its ``ratio``."""

    sag: Floats
    cut_share: Floats
    softer: Floats
    git: Floats
    c1: Floats
    c2_zg: Floats
    critical: Floats
    strut: Strut
    lateral: Lateral
    n: Floats
    sideways: Floats
    ratio: Floats


@dataclass(frozen=True)
class LinkRatios:
    """Forces over resistances, each (links, designs, situations), and the values behind them.

    ``plastic`` is My at the cuts over their plastic moment; ``at_cut`` adds the other forces.
    ``sizes`` leads with the six forces and the seven points. Shear and torsion leave the shares
    ``left`` of the full section's resistances, and the moment ``major`` at a cut.
    """

    plastic: Floats
    at_cut: Plastic
    axial: Floats
    shear: Floats
    whole: Plastic
    stability: Stability
    sizes: Floats
    shear_interaction: bool
    left: Floats
    rho: Floats
    major: Floats
    flange_left: Floats


def link_ratios(
    hinges: Hinges, layout: HingeLayout, forces: Forces, *, shear_interaction: bool
) -> LinkRatios:
    """At the middle of each cut, and at five points from face to face."""
    analysis = hinges.problem.analysis
    points = np.concatenate([layout.positions, layout.faces[0] + _QUARTERS * layout.clear])
    element, x = hinges.locate(points)
    sizes = sizes_at(analysis, forces, element, x)
    steel = hinges.problem.steel.take(layout.steel.option[..., None])
    gamma = steel.annex.gamma_m0
    axial, torque, along, across = sizes[:4].max(axis=1)
    shear = np.stack([along, across])

    left, rho = sections.strength_left(steel, shear * shear_interaction, torque)
    full = steel.m_plastic / gamma
    width = hinges.problem.rigidities.plates[1, steel.option]
    flange_left = np.maximum(1 - 2 * layout.cut_depth[..., None] / width, LEAST_LEFT)
    # Shear weakens the web by as much at a cut as elsewhere (EN 1993-1-1 eq. 6.30).
    lost = full[0] * steel.shear_shares[1, 0] * rho[0]
    moment = layout.moment[..., None]
    major = np.maximum(moment - lost, LEAST_LEFT * moment) * (1 - rho[1])
    major *= np.sqrt(np.maximum(1 - (torque / steel.t_rd) ** 2, LEAST_LEFT))
    major = np.maximum(major, LEAST_LEFT * moment)
    at_cuts, elsewhere = sizes[4:, :2].max(axis=1), sizes[4:, 2:].max(axis=1)
    n_cut = axial / layout.axial[..., None]
    cut = _plastic(
        n_cut / left[0],
        at_cuts[0] / major,
        at_cuts[1] / (full[1] * flange_left**2 * left[2]),
        steel,
    )
    m_y, m_z = elsewhere / (full * left[1:])
    whole = _plastic(axial * gamma / steel.n_gross / left[0], m_y, m_z, steel)

    weight = forces.weight[element[0], np.arange(x.shape[-1])]
    free = span_forces(analysis, forces.situations, element[2::2], x[2::2], weight[None])[4]
    sag = np.abs(free[1] - (free[0] + free[2]) / 2)
    return LinkRatios(
        at_cuts[0] / moment,
        cut,
        n_cut,
        sections.shear_utilisation(steel, shear, torque),
        whole,
        _buckling(layout, steel, flange_left, sizes[4, 2:], sag, axial, elsewhere[1]),
        sizes,
        shear_interaction,
        left,
        rho,
        major,
        flange_left,
    )


def _plastic(n: Floats, m_y: Floats, m_z: Floats, steel: Steel) -> Plastic:
    """The factor by which N, My and Mz exceed eq. 6.41, with beta at its least value of 1."""
    major = np.maximum(m_y, n + m_y * (1 - steel.a[0] / 2))
    minor = m_z / np.maximum(1 - n * n, LEAST_LEFT)
    return Plastic(n, m_y, m_z, major, minor, minor / 2 + np.hypot(minor / 2, major))


def _buckling(
    layout: HingeLayout,
    steel: Steel,
    flange_left: Floats,
    moments: Floats,
    sag: Floats,
    axial: Floats,
    minor: Floats,
) -> Stability:
    """Eq. 6.62 with its largest factors, on forks at the faces and with the loads on top.

    The cuts' lateral flexibility is spread along the link. C1 comes from the sizes of the moments
    at the quarter points, which need no sign.
    """
    length = layout.clear[..., None]
    share = np.minimum(2 * layout.cut_length[..., None] / length, 1.0)
    softer = 1 / (1 - share + share / flange_left**3)
    git = steel.git / (1 - share + share / flange_left)
    peak = np.maximum(moments.max(axis=0), sections.NO_MOMENT)
    mean = np.sqrt(peak**2 + 4 * moments[1] ** 2 + 7 * moments[2] ** 2 + 4 * moments[3] ** 2) / 4
    c1 = np.minimum(peak / mean, MOST_C1)
    c2_zg = 4 / np.pi**2 * c1 * sag / peak * steel.depth / 2
    critical = three_factor_moment(steel.eiz * softer, git, steel.eiw * softer, length, c1, c2_zg)
    longer = length / np.sqrt(softer)
    squash = layout.axial[..., None] * steel.annex.gamma_m0
    column = strut(steel, squash, Lengths(length, longer, longer, longer))
    n = axial / column.resistance.min(axis=0)
    sideways = minor * steel.annex.gamma_m1 / steel.m_plastic[1]
    beam = lateral(steel, steel.m_plastic[0], 1 / critical)
    ratio = n + peak / beam.resistance + (1 + 1.4 * np.minimum(n, 1.0)) * sideways
    return Stability(sag, share, softer, git, c1, c2_zg, critical, column, beam, n, sideways, ratio)
