"""A pin-ended equal angle in bending, checked elastically about its principal axes."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from optimise._arrays import Floats
from optimise.checks._members._section_check import strength_left
from optimise.checks._steel import Steel
from optimise.eurocode._en1993 import buckling, critical_moment


class BentAngle(NamedTuple):
    """The ``moment`` about each principal axis, its lateral buckling, and the ``ratio``."""

    moment: Floats
    critical: Floats
    slenderness: Floats
    reduction: Floats
    bending: Floats
    factor: Floats
    ratio: Floats


def bent_angle(
    steel: Steel, sizes: Floats, compressed: Floats, pulled: Floats, lateral_length: Floats
) -> BentAngle:
    """The axial ratio plus those about u and v, from the largest N, T, Vz, Vy, My and Mz.

    ``compressed`` and ``pulled`` are N over the resistances to buckling and to tension.
    """
    annex = steel.annex
    # The model does not say which way the legs point, so the moments add about both axes.
    moment = (sizes[4] + sizes[5]) / sqrt(2)
    about_u, about_v = steel.m_principal
    # A uniform moment, with C2 z_g for a load on the tip of a leg.
    critical = critical_moment.three_factor_moment(
        steel.eiv, steel.git, steel.eiw, np.maximum(lateral_length, 1e-3), 1.0, steel.depth / 2
    )
    slenderness = np.sqrt(about_u / critical) * (lateral_length > 0)
    chi = buckling.reduction(slenderness, steel.alpha_lt)
    bending = (moment / (chi * about_u) + moment / about_v) * max(annex.gamma_m0, annex.gamma_m1)
    # The largest factor of Table B.1 for an elastic section.
    factor = 1 + 0.6 * np.minimum(compressed, 1.0)
    left = strength_left(steel, sizes[2:4], sizes[1])[0].min(axis=0)
    ratio = (np.maximum(compressed, pulled) + factor * bending) / left
    return BentAngle(moment, critical, slenderness, chi, bending, factor, ratio)
