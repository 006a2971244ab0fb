"""An upper bound on every rule of a span, cheap enough to compute for all situations.

It lets a search skip the rows that cannot govern their group. It never decides a result: each
step takes the worst value that the exact check could reach.
"""

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._force_bounds import Bounds
from optimise.checks import _section_check as sections
from optimise.checks._buckling_check import lateral, strut
from optimise.checks._spans import SpanData
from optimise.checks._steel import Steel
from optimise.eurocode._en1993 import critical_moment

# Covers the moments that are too small to count in the section's class.
_UNBENT_MARGIN = 1 + 5 * sections.NEGLIGIBLE_BENDING
UNBOUNDED = 1e12


def span_bound(data: SpanData, steel: Steel, forces: Bounds) -> Floats:
    """(spans, designs, situations), for ``steel`` in the shape (spans, designs, 1)."""
    span = np.arange(len(data.length))[:, None, None]
    annex = steel.annex
    gamma = max(annex.gamma_m0, annex.gamma_m1)
    weakest = strut(steel, steel.n_effective, data.buckling_lengths(span + 0 * steel.option))
    n = forces.compression * (
        _UNBENT_MARGIN * gamma / annex.gamma_m1 / weakest.resistance.min(axis=0)
    )
    pull = np.minimum(
        sections.tension_resistance(steel, data.bolt_hole[span]), steel.n_effective / gamma
    )
    plastic = forces.compression < sections.plastic_up_to(steel)
    capacity = np.where(plastic, steel.m_plastic, steel.m_effective)

    length, height = data.lateral_length[span], np.abs(data.load_height[span]) * steel.depth
    rigidities = steel.eiz, steel.git, steel.eiw
    given = ~np.isnan(data.c1[span])
    uniform = critical_moment.three_factor_moment(
        *rigidities, length, np.where(given, data.c1[span], 1.0), given * data.c2[span] * height
    )
    twist = critical_moment.twist_stiffness(
        steel.git.ravel(), steel.eiw.ravel(), np.broadcast_to(length, height.shape).ravel(), 1
    ).reshape(height.shape)
    half = forces.load * (~given * height / (2 * twist))
    half /= np.maximum(forces.moment[0], sections.NO_MOMENT)
    inverse_critical = (half + np.sqrt(half * half + uniform**-2)) * data.free_to_twist[span]
    buckled = lateral(steel, capacity[0], inverse_critical).resistance

    capped = np.minimum(n, 1.0)
    total = (1 + 0.8 * capped) * forces.moment[0] / (buckled * annex.gamma_m1)
    total += (1 + 1.4 * capped) * forces.moment[1] / capacity[1]
    total *= gamma * np.fmax(1.0, data.moment_factors).max(axis=0)[span]
    total += np.maximum(n, forces.tension / pull)

    torsion = forces.torque / steel.t_rd
    shear = forces.shear[0] / steel.v_rd[0] + forces.shear[1] / steel.v_rd[1] + torsion
    total *= 1 + 1e-9 + torsion * torsion
    total = np.maximum(total, shear)
    doubtful = shear > 0.5
    if steel.is_angle.any():
        doubtful |= steel.is_angle & (forces.moment.max(axis=0) > sections.NO_MOMENT / 2)
    # High shear has no simple bound. The offset keeps such rows in order among themselves.
    return np.asarray(total + doubtful * UNBOUNDED)
