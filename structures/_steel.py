"""The steel of every built-in structure, and its pinned joints."""

from dataclasses import replace
from typing import Annotated

from pydantic import AfterValidator

from optimise.model._members import End
from optimise.sections._material import Material, find_grade

_UNIT_WEIGHT = 78.5  # kN/m3, in all four theses

GradeName = Annotated[str, AfterValidator(lambda name: find_grade(name).name)]
# A member with such an end carries no torque. In a floor, the slab keeps it from twisting.
PIN = End(ry=0.0, rz=0.0, carries_torsion=False)


def thesis_steel(grade: str) -> Material:
    """A grade with the unit weight that the theses give it."""
    return replace(find_grade(grade), unit_weight=_UNIT_WEIGHT)
