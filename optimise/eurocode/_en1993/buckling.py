"""Buckling resistance of uniform members, EN 1993-1-1:2005 6.3.1 and 6.3.2."""

import numpy as np

from optimise._arrays import Floats, Numbers
from optimise.sections._material import MPA
from optimise.sections._section import Section, Shape

IMPERFECTION = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
# Several catalogue sizes sit exactly on a limit of h / b, so round-off must not decide.
_EXACT = 1 + 1e-9


def flexural_curves(section: Section, nominal_fy: float) -> tuple[str, str]:
    """The curves about y and z, Table 6.2."""
    s460 = nominal_fy >= 460 * MPA
    if section.shape is Shape.ANGLE:
        return "b", "b"
    if section.shape is not Shape.I_SECTION:
        curve = "c" if section.cold_formed or section.welded else "a0" if s460 else "a"
        return curve, curve
    thin = section.tf <= 0.040 * _EXACT
    if section.welded:
        return ("b", "c") if thin else ("c", "d")
    if section.tf > 0.100 * _EXACT:
        return ("c", "c") if s460 else ("d", "d")
    if thin and section.h > 1.2 * section.b * _EXACT:
        return ("a0", "a0") if s460 else ("a", "b")
    return ("a", "a") if s460 else ("b", "c")


def lateral_curve(section: Section, rolled_method: bool) -> str:
    """The curve of Table 6.4, or of Table 6.5 for an I section by the method of 6.3.2.3."""
    if section.shape is not Shape.I_SECTION:
        return "d"
    curves = "cd" if section.welded else "bc" if rolled_method else "ab"
    return curves[section.h > 2 * section.b * _EXACT]


def euler_load(rigidity: Floats, length: Numbers) -> Floats:
    """N_cr from EI. A length of 0 gives a load too large to matter."""
    return np.asarray(np.pi**2 * rigidity / np.maximum(length, 1e-9) ** 2)


def torsional_load(
    git: Floats, eiw: Floats, polar_radius2: Floats, offset2: Floats, length: Numbers, n_cr: Floats
) -> Floats:
    """N_cr,TF of 6.3.1.4, which is N_cr,T when the shear centre is at the centroid.

    ``polar_radius2`` is i_0 squared, ``offset2`` the shear centre's distance squared and ``n_cr``
    the Euler load about the axis of symmetry.
    """
    twist = np.where(np.asarray(length) > 0, git + euler_load(eiw, length), 1e20) / polar_radius2
    share = offset2 / polar_radius2
    root = np.sqrt((twist - n_cr) ** 2 + 4 * share * twist * n_cr)
    return np.where(offset2 > 0, 2 * twist * n_cr / (twist + n_cr + root), twist)


def angle_slenderness(about_v: Floats, about_leg: Floats) -> Floats:
    """An angle fixed by one leg: the greatest of its slenderness and the effective ones of BB.1.2.

    The effective ones allow for the eccentric joint; the end fixity that they credit is not taken.
    """
    eccentric = np.maximum(0.35 + 0.7 * about_v, 0.5 + 0.7 * about_leg)
    return np.maximum(np.maximum(about_v, about_leg), eccentric)


def curve_value(slenderness: Numbers, alpha: Numbers, plateau: Numbers, beta: Numbers) -> Numbers:
    """Phi of eq. 6.49, 6.56 and 6.57."""
    return 0.5 * (1 + alpha * (slenderness - plateau) + beta * (slenderness * slenderness))


def reduction(
    slenderness: Floats, alpha: Numbers, plateau: Numbers = 0.2, beta: Numbers = 1.0
) -> Floats:
    """chi of eq. 6.49 and 6.56; with a plateau of 0.4 and beta = 0.75, that of eq. 6.57."""
    square = slenderness * slenderness
    phi = curve_value(slenderness, alpha, plateau, beta)
    inverse = phi + np.sqrt(np.maximum(phi * phi - beta * square, 0.0))
    return np.asarray(1 / np.maximum(np.maximum(inverse, square), 1.0))


def distribution_factor(slenderness: Floats, kc: Numbers) -> Floats:
    """f of 6.3.2.3(2)."""
    return np.asarray(np.minimum(1.0, 1 - 0.5 * (1 - kc) * (1 - 2 * (slenderness - 0.8) ** 2)))


def modified_reduction(chi: Floats, slenderness: Floats, f: Floats) -> Floats:
    """chi_LT,mod of eq. 6.58."""
    return np.minimum(chi / f, 1 / np.maximum(slenderness * slenderness, 1.0))


def linear_correction(psi: Floats) -> Floats:
    """k_c of Table 6.6 for end moments alone."""
    return 1 / (1.33 - 0.33 * psi)
