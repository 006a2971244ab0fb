"""A link under the forces of the analysis: its cuts, its full section and lateral buckling."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._forces import Forces
from optimise.analysis._point_forces import sizes_at, span_forces
from optimise.checks import _section_check as sections
from optimise.checks._buckling_check import Lengths, lateral, strut
from optimise.checks._capacity_hinges import HingeLayout, Hinges
from optimise.checks._steel import Steel
from optimise.eurocode._en1993.critical_moment import three_factor_moment

_QUARTERS = np.linspace(0.0, 1.0, 5)[:, None, None]
_MOST_C1 = 2.5
_LEAST_LEFT = 1e-3


@dataclass(frozen=True)
class LinkRatios:
    """Forces over resistances, each (links, designs, situations).

    ``plastic`` is My at the cuts over their plastic moment; ``cut`` adds the other forces.
    """

    plastic: Floats
    cut: Floats
    axial: Floats
    shear: Floats
    full_section: Floats
    buckling: Floats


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
    flange_left = np.maximum(1 - 2 * layout.cut_depth[..., None] / width, _LEAST_LEFT)
    # Shear weakens the web by as much at a cut as elsewhere (EN 1993-1-1 eq. 6.30).
    lost = full[0] * steel.shear_shares[1, 0] * rho[0]
    moment = layout.moment[..., None]
    major = np.maximum(moment - lost, _LEAST_LEFT * moment) * (1 - rho[1])
    major *= np.sqrt(np.maximum(1 - (torque / steel.t_rd) ** 2, _LEAST_LEFT))
    major = np.maximum(major, _LEAST_LEFT * moment)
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
    )


def _plastic(n: Floats, major: Floats, minor: Floats, steel: Steel) -> Floats:
    """The factor by which N, My and Mz exceed eq. 6.41, with beta at its least value of 1."""
    major = np.maximum(major, n + major * (1 - steel.a[0] / 2))
    minor = minor / np.maximum(1 - n * n, _LEAST_LEFT)
    return np.asarray(minor / 2 + np.hypot(minor / 2, major))


def _buckling(
    layout: HingeLayout,
    steel: Steel,
    flange_left: Floats,
    moments: Floats,
    sag: Floats,
    axial: Floats,
    minor: Floats,
) -> Floats:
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
    c1 = np.minimum(peak / mean, _MOST_C1)
    c2_zg = 4 / np.pi**2 * c1 * sag / peak * steel.depth / 2
    critical = three_factor_moment(steel.eiz * softer, git, steel.eiw * softer, length, c1, c2_zg)
    longer = length / np.sqrt(softer)
    squash = layout.axial[..., None] * steel.annex.gamma_m0
    n = axial / strut(steel, squash, Lengths(length, longer, longer, longer)).resistance.min(axis=0)
    sideways = minor * steel.annex.gamma_m1 / steel.m_plastic[1]
    major = peak / lateral(steel, steel.m_plastic[0], 1 / critical).resistance
    return np.asarray(n + major + (1 + 1.4 * np.minimum(n, 1.0)) * sideways)
