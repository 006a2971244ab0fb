"""The steps that the sheets of capacity design share.

A ``tag`` such as ",1" ends each symbol, where a sheet holds several members.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.checks._block import Trial
from optimise.checks._members._section_check import classify, web_stress
from optimise.checks._sheet import Working
from optimise.checks._steel import Steel
from optimise.eurocode._en1993 import classes
from optimise.eurocode._en1993.resistance import shear_strength
from optimise.sections._material import MPA
from optimise.sections._section import Section


@dataclass(frozen=True)
class Place:
    """A ``member`` of a trial's one design, as ``item`` of a block's ratios in a ``situation``."""

    trial: Trial
    member: int
    item: int = 0
    situation: int = 0

    @property
    def option(self) -> int:
        return int(self.trial.choice[self.trial.problem.member_group[self.member], 0])

    @property
    def steel(self) -> Steel:
        return self.trial.problem.steel.take(np.array(self.option))

    @property
    def section(self) -> Section:
        return self.trial.problem.options[self.option][0]

    @property
    def title(self) -> str:
        """The member and its section, for a heading."""
        name = self.trial.problem.structure.model.members[self.member].name
        return f"'{name}', {self.section.name}"

    def of(self, values: Floats) -> Floats:
        """This place's share of (..., items, designs, situations or 1)."""
        return np.asarray(values[..., self.item, 0, min(self.situation, values.shape[-1] - 1)])


# Writes the steps before a ratio, and returns the ratio's formula.
Explain = Callable[[Working, Place], str]


def tidy(force: Floats | float) -> float:
    """Without round-off, which would print as a force."""
    return round(float(force), 10) + 0.0


def partial_factor(working: Working, trial: Trial) -> None:
    gamma = float(trial.problem.structure.annex.gamma_m0)
    working.step("gamma_M0", gamma, "", "partial factor", "EN 1993-1-1 6.1")


def yield_strength(working: Working, at: Place, tag: str = "") -> None:
    working.step(f"f_y{tag}", at.steel.fy / MPA, "MPa", "yield strength", "EN 1993-1-1 Table 3.1")


def material(working: Working, at: Place) -> None:
    """Opens the resistance of one member with f_y and gamma_M0."""
    working.part("Resistance")
    yield_strength(working, at)
    partial_factor(working, at.trial)


def axial_resistance(working: Working, at: Place) -> None:
    """A and N_pl,Rd, after ``material``."""
    steel = at.steel
    working.step("A", 1e4 * steel.area, "cm2", "area")
    working.step(
        "N_pl,Rd",
        steel.n_gross / steel.annex.gamma_m0,
        "kN",
        "plastic resistance to axial force",
        "EN 1993-1-1 6.2.3 (6.6)",
        "{A} * {f_y} / 10 / {gamma_M0}",
    )


def bending_resistance(working: Working, at: Place, plane: int = 0, tag: str = "") -> None:
    """W_pl,y and M_pl,y,Rd, or those about z, after ``material``."""
    steel, axis = at.steel, "yz"[plane]
    modulus = 1e6 * steel.m_plastic[plane] / steel.fy
    working.step(f"W_pl,{axis}{tag}", modulus, "cm3", f"plastic modulus about {axis}")
    working.step(
        f"M_pl,{axis},Rd{tag}",
        steel.m_plastic[plane] / steel.annex.gamma_m0,
        "kNm",
        f"plastic moment about {axis}",
        "EN 1993-1-1 6.2.5 (6.13)",
        f"{{W_pl,{axis}{tag}}} * {{f_y{tag}}} / 1000 / {{gamma_M0}}",
    )


def shear_resistance(working: Working, at: Place, plane: int = 0) -> None:
    """A_v,z and V_z,Rd, or those along y, after ``material``."""
    steel, axis = at.steel, "zy"[plane]
    area = steel.v_rd[plane] * steel.annex.gamma_m0 / shear_strength(float(steel.fy))
    buckles = area < (at.section.av_z, at.section.av_y)[plane] * (1 - 1e-9)
    working.step(
        f"A_v,{axis}",
        1e4 * area,
        "cm2",
        f"shear area along {axis}" + ", as shear buckling leaves it" * bool(buckles),
        "EN 1993-1-5 5.2" if buckles else "EN 1993-1-1 6.2.6(3)",
    )
    working.step(
        f"V_{axis},Rd",
        steel.v_rd[plane],
        "kN",
        f"resistance to shear along {axis}",
        "EN 1993-1-1 6.2.6 (6.18)",
        f"{{A_v,{axis}}} * {{f_y}} / sqrt(3) / 10 / {{gamma_M0}}",
    )


def seismic_force(
    working: Working,
    symbol: str,
    unit: str,
    meaning: str,
    *,
    total: Floats | float,
    shaken: Floats | float,
    amplified: bool = False,
) -> None:
    """A force as the sum of its gravity part and the ``shaken`` part, which acts either way."""
    factors = "the capacity factor and the theta amplifier" if amplified else "the theta amplifier"
    working.step(f"{symbol},G", tidy(total - shaken), unit, "from the gravity loads")
    working.step(f"{symbol},E", tidy(shaken), unit, f"from the earthquake, with {factors}")
    working.step(symbol, tidy(total), unit, meaning, "", f"{{{symbol},G}} + {{{symbol},E}}")


def section_class(
    working: Working, at: Place, compression: Floats, moments: Floats, highest: int
) -> str:
    """The class under these forces, against the ``highest`` allowed."""
    steel, section, table = at.steel, at.section, "EN 1993-1-1 Table 5.2"
    web, flange = classes.flat_widths(section)
    working.part("Class")
    yield_strength(working, at)
    epsilon = classes.epsilon(float(steel.fy))
    working.step("epsilon", epsilon, "", "material factor", table, "sqrt(235 / {f_y})")
    outer = "c / t of a flange" if web else "diameter or width over thickness"
    working.step("", (flange if web else section.h) / section.tf, "", outer, table)
    working.step("", int(steel.outer_class), "", "the class that this allows", table)
    if web:
        stress = web_stress(steel, compression, moments)
        working.step("", steel.web_slenderness, "", "c / (t epsilon) of the web", table)
        working.step("alpha", stress.alpha, "", "compressed share of the plastic web", table)
        working.step("psi", stress.psi, "", "ratio of the web's edge stresses", table)
        for number, limit in enumerate(classes.web_limits(stress.alpha, stress.psi), 1):
            working.step("", limit, "", f"the web's limit for class {number}", table)
    worst = int(classify(steel, compression, moments).number)
    working.step("class", worst, "", "class of the cross-section", "EN 1993-1-1 5.5.2")
    working.step("class_max", highest, "", "highest class allowed")
    return "{class} / {class_max}"


def tagged(letter: str, tag: str) -> str:
    """A symbol that has no subscript but its tag."""
    return letter + tag.replace(",", "_", 1)


def weighted(share: float, term: str) -> str:
    """A term of a sum in a formula, with its share unless that is 1."""
    return term if abs(share - 1) < 1e-7 else f"{share:.7g} * {term}"
