"""A cross-section's class and resistance under given forces (EN 1993-1-1 5.5 and 6.2)."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.checks._steel import Steel
from optimise.eurocode._en1993 import classes, resistance

# Below this share of the uniform stress, bending does not lift a web out of uniform compression.
NEGLIGIBLE_BENDING = 0.01
# A moment in kNm below this is round-off.
NO_MOMENT = 1e-6


@dataclass(frozen=True)
class Classified:
    """The class in one combination, and the characteristic N and (My, Mz) that go with it."""

    number: Floats
    web_limit: Floats
    axial: Floats
    moment: Floats

    @property
    def plastic(self) -> Bools:
        """Classes 1 and 2."""
        return self.number < 3

    def take(self, index: Ints) -> Self:
        """Some of the entries."""
        return type(self)(
            self.number[index], self.web_limit[index], self.axial[index], self.moment[:, index]
        )


class WebStress(NamedTuple):
    """A web's ``uniform`` and ``bending`` stresses, and alpha and psi of Table 5.2."""

    uniform: Floats
    bending: Floats
    compressed: Bools
    alpha: Floats
    psi: Floats


def web_stress(steel: Steel, compression: Floats, moment: Floats) -> WebStress:
    """Under a member's largest compression and moments (My, Mz).

    The elastic limit takes the stresses that are really there, not those at first yield, which
    would let any small moment rescue a slender strut.
    """
    sideways = moment[1] / steel.m_elastic[1] * steel.fy
    # Bending about z compresses one web of an RHS evenly, and leaves the web of an I alone.
    uniform = compression / steel.area + steel.is_rhs * sideways
    bending = moment[0] / steel.web_edge_modulus
    unbent = bending + steel.is_i * sideways < NEGLIGIBLE_BENDING * uniform
    alpha = np.where(
        unbent, 1.0, np.minimum(1.0, 0.5 + uniform * steel.area / (2 * steel.web_squash))
    )
    compressed = uniform > 1e-9 * steel.fy
    alpha = np.where(compressed, alpha, 0.5)
    psi = np.where(compressed, (uniform - bending) / (uniform + bending + 1e-30), -1.0)
    return WebStress(uniform, bending, compressed, alpha, psi)


def classify(steel: Steel, compression: Floats, moment: Floats) -> Classified:
    """The class under a member's largest compression and moments (My, Mz), by Table 5.2."""
    stress = web_stress(steel, compression, moment)
    first, second, third = classes.web_limits(stress.alpha, stress.psi)
    web = steel.web_slenderness
    web_class = 1 + (web > first) + (web > second) * (1 + (web > third))
    number = np.maximum(web_class, steel.outer_class)
    slender = number > 3
    return Classified(
        number,
        first,
        np.where(slender & stress.compressed, steel.n_effective, steel.n_gross),
        np.where(
            number < 3, steel.m_plastic, np.where(slender, steel.m_effective, steel.m_elastic)
        ),
    )


def plastic_up_to(steel: Steel) -> Floats:
    """A compression below which a bent section is surely class 1 or 2; negative if none is."""
    always = steel.web_slenderness <= 38
    alpha = (456 / np.maximum(steel.web_slenderness, 38) + 1) / 13
    limit = np.where(steel.is_i, (2 * alpha - 1) * np.where(always, 1.0, steel.web_squash), -1.0)
    return np.where(steel.outer_class > 2, -1.0, np.where(always, np.inf, limit))


def tension_resistance(steel: Steel, bolt_hole: Floats | float) -> Floats:
    """N_t,Rd of 6.2.3, with one hole in an angle and two in any other section."""
    annex = steel.annex
    holes = np.where(steel.is_angle, 1, 2) * bolt_hole * steel.thickness
    net = resistance.net_tension(steel.area, holes, steel.fu, steel.is_angle) / annex.gamma_m2
    gross = steel.n_gross / annex.gamma_m0
    return np.where(holes > 0, np.minimum(gross, net), gross)


def shear_ratios(steel: Steel, shear: Floats) -> Floats:
    """(Vz, Vy) over their resistances. A CHS takes the resultant as its first."""
    ratios = shear / steel.v_rd
    if not steel.is_chs.any():
        return ratios
    resultant = np.hypot(ratios[0], ratios[1])
    return np.stack([np.where(steel.is_chs, resultant, ratios[0]), ratios[1] * ~steel.is_chs])


def shear_utilisation(steel: Steel, shear: Floats, torque: Floats) -> Floats:
    """6.2.6, with the torsion of 6.2.7(9)."""
    ratio = shear_ratios(steel, shear).max(axis=0)
    return resistance.shear_with_torsion(ratio, torque / steel.t_rd, steel.is_open)


def direct_ratios(
    steel: Steel, section: Classified, axial: Floats, sizes: Floats
) -> tuple[Floats, Floats, Floats]:
    """The force ``axial``, and the shear and torque among ``sizes``, each over its resistance."""
    shear = shear_utilisation(steel, sizes[2:4], sizes[1])
    return axial * steel.annex.gamma_m0 / section.axial, shear, sizes[1] / steel.t_rd


def strength_left(steel: Steel, shear: Floats, torque: Floats) -> tuple[Floats, Floats]:
    """The share of the resistance to N, My and Mz that shear and torsion leave, and rho (2, ...).

    6.2.8 is silent on torsion without shear, so the yield criterion of 6.2.1(5) covers that.
    """
    twist = torque / steel.t_rd
    rho = resistance.shear_reduction(shear_ratios(steel, shear), twist, steel.is_open)
    left = 1 - steel.shear_shares[:, 0] * rho[0] - steel.shear_shares[:, 1] * rho[1]
    return np.maximum(left * np.sqrt(np.maximum(1 - twist * twist, 0.0)), 1e-3), rho


def bending_ratios(steel: Steel, section: Classified, sizes: Floats) -> Floats:
    """N, My and Mz over their resistances, from the sizes of N, T, Vz, Vy, My and Mz."""
    left = strength_left(steel, sizes[2:4], sizes[1])[0] / steel.annex.gamma_m0
    return np.concatenate([sizes[:1] / section.axial, sizes[4:] / section.moment]) / left


def bending_utilisation(steel: Steel, plastic: Bools, ratios: Floats) -> Floats:
    """6.2.9 from :func:`bending_ratios`, all flat. It never exceeds the sum of the ratios."""
    result = resistance.elastic_utilisation(ratios[0], ratios[1], ratios[2], steel.is_chs)
    if plastic.any():
        some = steel.take(plastic)
        n, m_y, m_z = ratios[:, plastic]
        result[plastic] = resistance.plastic_utilisation(
            n, m_y, m_z, some.is_i, some.is_chs, some.a[0], some.a[1]
        )
    return result


def bending_ceiling(steel: Steel, plastic: Bools, ratios: Floats) -> Floats:
    """A cheap upper bound on :func:`bending_utilisation`, with room for its iteration's error."""
    n, m_y, m_z = ratios
    ceiling = resistance.utilisation_ceiling(n, m_y, m_z, plastic & steel.is_i)
    return np.asarray(np.minimum(ceiling * (1 + 1e-4), n + m_y + m_z))


def beyond_range(ratio: Floats) -> Floats:
    """A ratio that only says whether a rule applies: it counts as 0 until it is exceeded."""
    return np.where(ratio > 1 + 1e-9, ratio, 0.0)


def angle_bending(steel: Steel, moment: Floats) -> Floats:
    """Above 1 for an angle that is bent at all, where its skew bending is not covered."""
    bent = steel.is_angle & (moment.max(axis=0) > NO_MOMENT)
    return np.where(bent, 2 + (moment / steel.m_elastic).sum(axis=0), 0.0)
