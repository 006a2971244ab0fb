"""Resistance of cross-sections, EN 1993-1-1:2005 6.2."""

from math import sqrt

import numpy as np

from optimise._arrays import Bools, Floats
from optimise.eurocode._en1993.classes import epsilon
from optimise.sections._section import Section, Shape

_SECANT_STEPS = 7


def shear_areas(section: Section, eta: float) -> tuple[float, float]:
    """A_v along z and along y, 6.2.6(3)."""
    if section.shape is Shape.I_SECTION:
        return max(section.av_z, eta * (section.h - 2 * section.tf) * section.tw), section.av_y
    return section.av_z, section.av_y


def shear_buckling_areas(section: Section, fy: float, eta: float) -> tuple[float, float]:
    """chi_w h_w t of the webs along z and y, EN 1993-1-5:2006 5.2 with non-rigid end posts.

    Infinite for a web within the limit 72 epsilon / eta of 6.2.6(6).
    """

    def area(depth: float, thickness: float, webs: int) -> float:
        slenderness = depth / thickness / epsilon(fy)
        if slenderness <= 72 / eta:
            return np.inf
        return min(eta, 0.83 * 86.4 / slenderness) * webs * depth * thickness

    web = section.h - 2 * section.tf
    if section.shape is Shape.RHS:
        return area(web, section.tw, 2), area(section.b - 2 * section.tw, section.tf, 2)
    return area(web, section.tw, 1) if section.shape is Shape.I_SECTION else np.inf, np.inf


def shear_area_shares(section: Section) -> tuple[tuple[float, float, float], ...]:
    """For shear along z and along y, the share of N, My and Mz that the shear area carries.

    That area works at (1 - rho) fy by 6.2.8(3) and 6.2.10(3); for an I along z this is eq. 6.30.
    """
    area, h, b = section.area, section.h, section.b
    if section.shape is Shape.I_SECTION:
        web = (h - 2 * section.tf) * section.tw
        major, minor = web**2 / (4 * section.tw), web * section.tw / 4
        return (
            (section.av_z / area, major / section.wpl_y, minor / section.wpl_z),
            (section.av_y / area, 1 - major / section.wpl_y, 1 - minor / section.wpl_z),
        )
    if section.shape is Shape.RHS:
        major, minor = section.av_z * h / 4 / section.wpl_y, section.av_y * b / 4 / section.wpl_z
        return (section.av_z / area, major, 1 - minor), (section.av_y / area, 1 - major, minor)
    return (1.0, 1.0, 1.0), (0.0, 0.0, 0.0)


def shear_strength(fy: float) -> float:
    """The shear stress at yield, as in eq. 6.18."""
    return fy / sqrt(3)


def shear_with_torsion(v: Floats, t: Floats, is_open: Bools) -> Floats:
    """The factor by which V and T, as ratios of resistance, exceed eq. 6.26 (open) or 6.28."""
    return np.where(is_open, 0.4 * t + np.sqrt(0.16 * t * t + v * v), v + t)


def shear_reduction(v: Floats, t: Floats, is_open: Bools) -> Floats:
    """rho of 6.2.8(3) and (4), from V / V_pl,Rd and T / T_Rd."""
    left = np.where(is_open, np.sqrt(np.maximum(1 - t / 1.25, 0.0)), 1 - t)
    return np.clip(2 * v / np.maximum(left, 1e-6) - 1, 0.0, 1.0) ** 2


def net_tension(area: Floats, holes: Floats, fu: Floats, is_angle: Bools) -> Floats:
    """N_u,Rd times gamma_M2 across holes of this total area: eq. 6.7.

    An angle bolted through one leg takes EN 1993-1-8 3.10.3, with two bolts at five hole diameters.
    """
    return np.asarray(np.where(is_angle, 0.7, 0.9) * np.maximum(area - holes, 1e-3 * area) * fu)


def plastic_interaction(
    n: Floats, is_i: Bools, is_chs: Bools, a_y: Floats, a_z: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """M_N,Rd / M_pl,Rd about y and z and the exponents of eq. 6.41, for n below 1 (6.2.9.1).

    ``a_y`` and ``a_z`` are both a for an I, and a_w and a_f for an RHS.
    """
    left = 1 - n
    about_y = np.minimum(1.0, left / (1 - 0.5 * a_y))
    flanges = 1 - (np.maximum(n - a_z, 0.0) / (1 - a_z)) ** 2
    about_z = np.where(is_i, flanges, np.minimum(1.0, left / (1 - 0.5 * a_z)))
    box = 1.66 / np.maximum(1 - 1.13 * n * n, 1.66 / 6)
    alpha, beta = np.where(is_i, 2.0, box), np.where(is_i, np.maximum(1.0, 5 * n), box)
    if is_chs.any():
        tube = 1 - n**1.7
        about_y, about_z = np.where(is_chs, tube, about_y), np.where(is_chs, tube, about_z)
        alpha, beta = np.where(is_chs, 2.0, alpha), np.where(is_chs, 2.0, beta)
    return about_y, about_z, alpha, beta


def plastic_utilisation(
    n: Floats, m_y: Floats, m_z: Floats, is_i: Bools, is_chs: Bools, a_y: Floats, a_z: Floats
) -> Floats:
    """The factor by which N, My and Mz, as ratios of plastic resistance, exceed eq. 6.41.

    The equation's left side is not proportional to load and has no value from n = 1, so it cannot
    rank designs. This factor is 1 exactly where the left side is.
    """
    # With u = n + exp(s), the logarithm of the left side is nearly a straight line in s.
    m_y = np.maximum(m_y, 1e-12 * n + 1e-30)

    def excess(s: Floats) -> Floats:
        u = n + np.exp(s)
        about_y, about_z, alpha, beta = plastic_interaction(n / u, is_i, is_chs, a_y, a_z)
        return np.log((m_y / (u * about_y)) ** alpha + (m_z / (u * about_z)) ** beta)

    older, newer = np.log(0.24 * np.maximum(m_y, m_z)), np.log(m_y + m_z)
    least, most = older, newer
    before = excess(older)
    for _ in range(_SECANT_STEPS):
        now = excess(newer)
        settled = np.abs(now - before) < 1e-13
        step = np.where(settled, 0.0, now * (newer - older) / np.where(settled, 1.0, now - before))
        older, before, newer = newer, now, np.clip(newer - step, least, most)
    return n + np.exp(newer)


def utilisation_ceiling(n: Floats, m_y: Floats, m_z: Floats, plastic_i: Bools) -> Floats:
    """An upper bound on the utilisation by 6.2.9: the sum of the ratios, or less for a plastic I.

    Its M_N,Rd is at least (1 - n) M_pl,Rd, and its exponents are 2 and at least 1. So eq. 6.41
    holds at n + r, where (m_y / r)^2 + m_z / r = 1.
    """
    half = 0.5 * m_z
    return np.asarray(n + half + np.sqrt(half * half + m_y * (m_y + m_z * ~plastic_i)))


def elastic_utilisation(n: Floats, m_y: Floats, m_z: Floats, is_chs: Bools) -> Floats:
    """The largest stress over its limit, eq. 6.42 and 6.44, from ratios of resistance."""
    return n + np.where(is_chs, np.hypot(m_y, m_z), m_y + m_z)
