"""A member's sheet in the writing: its section's data, of which only what is used is printed."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from optimise.checks._sheet import Sheet, Working
from optimise.checks._steel import Steel
from optimise.sections._material import MPA, Material
from optimise.sections._section import Section, Shape

EC3 = "EN 1993-1-1"
ROUND_OFF = 1e-10


class MemberWorking(Working):
    """``steel`` is the view of the one ``section``."""

    def __init__(self, section: Section, material: Material, steel: Steel) -> None:
        super().__init__()
        self.section, self.steel = section, steel
        self._offered: set[str] = set()
        self.part("Section and material")
        self._material(material)
        self._dimensions()
        self._properties()

    def offer(
        self, symbol: str, value: Any, unit: str, meaning: str, clause: str = "", formula: str = ""
    ) -> None:
        """A step that is printed only if a printed formula uses it."""
        self._offered.add(symbol)
        self.step(symbol, value, unit, meaning, clause, formula)

    def ratio(self, value: Any, clause: str, formula: str) -> Sheet:
        sheet, kept = super().ratio(value, clause, formula), []
        used: set[str] = set()
        for step in reversed(sheet.steps):
            if step.symbol in used or step.symbol not in self._offered:
                used.update(re.findall(r"\{([^{}]+)\}", step.formula))
                is_noise = isinstance(step.value, float) and abs(step.value) < ROUND_OFF
                kept.append(replace(step, value=0.0) if is_noise else step)
        return Sheet(tuple(reversed(kept)), sheet.notes)

    def _material(self, material: Material) -> None:
        offer, steel, annex = self.offer, self.steel, self.steel.annex
        plate = f"of {material.name}, {1000 * steel.thickness[0]:g} mm thick"
        offer("f_y", steel.fy / MPA, "MPa", f"yield strength {plate}", f"{EC3} Table 3.1")
        offer("f_u", steel.fu / MPA, "MPa", f"tensile strength {plate}", f"{EC3} Table 3.1")
        offer("E", material.elastic_modulus / MPA, "MPa", "elastic modulus", f"{EC3} 3.2.6")
        offer("G", material.shear_modulus / MPA, "MPa", "shear modulus", f"{EC3} 3.2.6")
        offer("gamma_M0", annex.gamma_m0, "", "partial factor for cross-sections", f"{EC3} 6.1")
        offer("gamma_M1", annex.gamma_m1, "", "partial factor for buckling", f"{EC3} 6.1")
        offer("gamma_M2", annex.gamma_m2, "", "partial factor for fracture", f"{EC3} 6.1")

    def _dimensions(self) -> None:
        offer, section = self.offer, self.section
        depth = {Shape.CHS: "diameter", Shape.ANGLE: "width of a leg"}.get(section.shape, "depth")
        offer("h", 1000 * section.h, "mm", depth)
        offer("b", 1000 * section.b, "mm", "width")
        offer("t_w", 1000 * section.tw, "mm", "thickness of the web")
        offer("t_f", 1000 * section.tf, "mm", "thickness of the flange")
        offer("t", 1000 * self.steel.thickness, "mm", "thickness of the thickest plate")
        offer("r", 1000 * section.r, "mm", "root radius")

    def _properties(self) -> None:
        offer, section, steel = self.offer, self.section, self.steel
        slender = "EN 1993-1-5 4.3, 4.4"
        offer("A", 1e4 * section.area, "cm2", "area")
        offer("A_eff", 1e4 * steel.n_effective / steel.fy, "cm2", "effective area", slender)
        for plane, axis in enumerate("yz"):
            for index, kind, moments, clause in (
                ("pl", "plastic", steel.m_plastic, ""),
                ("el", "elastic", steel.m_elastic, ""),
                ("eff", "effective", steel.m_effective, slender),
            ):
                modulus = 1e6 * moments[plane] / steel.fy
                offer(f"W_{index},{axis}", modulus, "cm3", f"{kind} modulus about {axis}", clause)
        offer("W_t", 1e6 * section.wt, "cm3", "torsional modulus")
        inertias = {"y": section.iy, "z": section.iz, "v": section.iv}
        for axis, inertia in inertias.items():
            offer(f"I_{axis}", 1e8 * inertia, "cm4", f"second moment of area about {axis}")
        offer("I_t", 1e8 * section.it, "cm4", "torsion constant")
        offer("I_w", 1e12 * section.iw, "cm6", "warping constant")
        offer("i_0", np.sqrt(steel.polar_radius2), "m", "polar radius about the shear centre")
        offer("u_0", np.sqrt(steel.offset2), "m", "from the centroid to the shear centre")
        for axis, rigidity in zip(inertias, (steel.eiy, steel.eiz, steel.eiv), strict=True):
            formula = f"{{E}} * {{I_{axis}}} / 1e5"
            offer(f"EI_{axis}", rigidity, "kNm2", f"bending stiffness about {axis}", "", formula)
        offer("GI_t", steel.git, "kNm2", "torsional stiffness", "", "{G} * {I_t} / 1e5")
        offer("EI_w", steel.eiw, "kNm4", "warping stiffness", "", "{E} * {I_w} / 1e9")
