"""A member's buckling resistance under given forces (EN 1993-1-1 6.3)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from optimise._arrays import Bools, Floats, Numbers
from optimise.checks._members._section_check import Classified
from optimise.checks._steel import Steel
from optimise.eurocode._en1993 import buckling, interaction


class Lengths(NamedTuple):
    """Buckling lengths in m; 0 where the member cannot buckle that way."""

    y: Floats
    z: Floats
    v: Floats
    torsion: Floats


@dataclass(frozen=True)
class Strut:
    """Buckling in compression. Each array leads with the modes: about y, about z, torsional."""

    critical: Floats
    slenderness: Floats
    reduction: Floats
    resistance: Floats


@dataclass(frozen=True)
class Lateral:
    """Lateral-torsional buckling; ``modified`` is chi_LT after the factor ``f``."""

    slenderness: Floats
    reduction: Floats
    f: Floats
    modified: Floats
    resistance: Floats


@dataclass(frozen=True)
class Interaction:
    """The left sides of eq. 6.61 and 6.62, k_yy, k_yz, k_zy and k_zz, and the terms' ``ratios``.

    These are N over its resistances about y and z, then My and Mz over theirs.
    """

    about_y: Floats
    about_z: Floats
    factors: tuple[Floats, Floats, Floats, Floats]
    ratios: tuple[Floats, Floats, Floats, Floats]


def strut(steel: Steel, squash: Floats, lengths: Lengths) -> Strut:
    """6.3.1 for the characteristic resistance ``squash``. An angle's weakest mode stands as z."""
    about_y = buckling.euler_load(steel.eiy, lengths.y)
    about_z = buckling.euler_load(steel.eiz, lengths.z)
    about_u = about_y
    if steel.is_angle.any():
        about_u = buckling.euler_load(2 * steel.eiy - steel.eiv, np.maximum(lengths.y, lengths.z))
        weakest = buckling.angle_slenderness(
            np.sqrt(squash / buckling.euler_load(steel.eiv, lengths.v)),
            np.sqrt(squash / np.minimum(about_y, about_z)),
        )
        about_z = np.where(steel.is_angle & (lengths.v > 0), squash / weakest**2, about_z)
    twisting = buckling.torsional_load(
        steel.git, steel.eiw, steel.polar_radius2, steel.offset2, lengths.torsion, about_u
    )
    critical = np.stack([about_y, about_z, twisting])
    slenderness = np.sqrt(squash / critical)
    chi = buckling.reduction(slenderness, np.stack([steel.alpha_y, steel.alpha_z, steel.alpha_z]))
    return Strut(critical, slenderness, chi, chi * squash / steel.annex.gamma_m1)


def lateral(steel: Steel, moment: Floats, inverse_critical: Floats, kc: Numbers = 1.0) -> Lateral:
    """6.3.2 for the characteristic resistance ``moment`` and 1 / M_cr."""
    slenderness = np.sqrt(moment * inverse_critical * steel.buckles_laterally)
    chi = buckling.reduction(slenderness, steel.alpha_lt, steel.lt_plateau, steel.lt_beta)
    f: Floats = np.ones(())
    modified = chi
    if np.any(kc < 1):
        f = buckling.distribution_factor(slenderness, np.where(steel.lt_beta < 1, kc, 1.0))
        modified = buckling.modified_reduction(chi, slenderness, f)
    return Lateral(slenderness, chi, f, modified, modified * moment / steel.annex.gamma_m1)


def beam_column(
    steel: Steel,
    section: Classified,
    column: Strut,
    *,
    compression: Floats,
    moments: Floats,
    sideways: Floats,
    moment_factors: tuple[Numbers, Numbers, Numbers],
    free_to_twist: Bools,
) -> Interaction:
    """6.3.3(4) by Annex B. ``moments`` are My and Mz, and ``sideways`` is My over Mb,Rd, or 0.

    ``moment_factors`` are Cmy, Cmz and CmLT. Torsional buckling counts with buckling about z.
    """
    n_y = compression / column.resistance[0]
    n_z = compression / np.minimum(column.resistance[1], column.resistance[2])
    major, minor = moments * steel.annex.gamma_m1 / section.moment
    major = np.maximum(sideways, major)
    k_yy, k_yz, k_zy, k_zz = factors = interaction.interaction_factors(
        n_y=n_y,
        n_z=n_z,
        lambda_y=column.slenderness[0],
        lambda_z=column.slenderness[1],
        cm_y=moment_factors[0],
        cm_z=moment_factors[1],
        cm_lt=moment_factors[2],
        plastic=section.plastic,
        is_i=steel.is_i,
        twists=free_to_twist & steel.is_i,
    )
    return Interaction(
        n_y + k_yy * major + k_yz * minor,
        n_z + k_zy * major + k_zz * minor,
        factors,
        (n_y, n_z, major, minor),
    )
