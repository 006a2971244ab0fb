"""What a kilogram of steel costs, in money or in carbon."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from optimise.sections._material import Material
from optimise.sections._section import Section, Shape

ANY = ""
# Round figures, to rank designs by. They are no quotation and no product declaration.
INDICATIVE_PER_KG = {
    "cost": {"rolled": 2.0, "hollow": 2.6, "welded": 2.4},
    "carbon": {"rolled": 1.6, "hollow": 2.5, "welded": 2.5},
}
INDICATIVE_GRADE_PRICE = {"S275": 1.02, "S355": 1.05, "S420": 1.12, "S450": 1.15, "S460": 1.15}
INDICATIVE_PER_SECTION = 100.0


@dataclass(frozen=True)
class Rates:
    """``given`` holds the study's rates by family, in capitals, and grade; either may be ANY."""

    objective: Literal["cost", "carbon"]
    given: Mapping[tuple[str, str], float]

    def stated(self, section: Section, material: Material) -> float | None:
        """The study's most specific rate; a family comes before a grade."""
        family, grade = section.family.upper(), material.name
        keys = (family, grade), (family, ANY), (ANY, grade), (ANY, ANY)
        return next((self.given[key] for key in keys if key in self.given), None)

    def per_kg(self, section: Section, material: Material) -> float:
        """The study's rate, or else the indicative one."""
        if (rate := self.stated(section, material)) is not None:
            return rate
        is_hollow = section.shape in (Shape.RHS, Shape.CHS)
        kind = "hollow" if is_hollow else "welded" if section.welded else "rolled"
        extra = INDICATIVE_GRADE_PRICE.get(material.name, 1.0) if self.objective == "cost" else 1.0
        return INDICATIVE_PER_KG[self.objective][kind] * extra
