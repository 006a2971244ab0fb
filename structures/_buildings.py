"""What the built-in structures have in common, most of it for composite floors."""

import re
from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import AfterValidator

from optimise._errors import InputError
from optimise.checks._generator import Figure
from optimise.eurocode._en1990 import Combinations
from optimise.eurocode._en1991 import wall_pressure_coefficient
from optimise.model._composite import Slab, Stud
from optimise.model._loads import Combination
from optimise.model._members import End
from optimise.sections._material import find_grade

# C25/30 on Symdeck 73
SYMDECK = Slab(depth=0.140, rib_height=0.073, rib_width=0.073, rib_pitch=0.1875, modulus=30.5e6)
# The slab keeps floor beams from twisting, so they carry no torque.
PIN = End(ry=0.0, rz=0.0, carries_torsion=False)


def read_stud(size: str) -> Stud:
    """From its diameter and height in mm, as in "19x120"."""
    found = re.fullmatch(r"\s*([1-9]\d)\s*x\s*([1-9]\d\d?)\s*", size.casefold())
    if not found:
        raise InputError('give stud as its diameter and height in whole mm, as in "19x120"')
    return Stud(diameter=int(found[1]) / 1000, height=int(found[2]) / 1000)


def _checked_stud(size: str | None) -> str | None:
    if size is not None:
        read_stud(size)
    return size


GradeName = Annotated[str, AfterValidator(lambda name: find_grade(name).name)]
StudSize = Annotated[str | None, AfterValidator(_checked_stud)]


def net_wall_coefficient(h_over_d: float) -> float:
    """The windward wall's cpe less the leeward wall's."""
    windward, leeward = (wall_pressure_coefficient(zone, h_over_d) for zone in "DE")
    return float(windward - leeward)


def in_state(
    state: Literal["uls", "sls", "seismic"], sums: Combinations
) -> tuple[Combination, ...]:
    """These sums as the combinations of one limit state."""
    return tuple(Combination(name, state, factors) for name, factors in sums.items())


def names_of(combinations: Iterable[Combination]) -> tuple[str, ...]:
    """In order."""
    return tuple(combination.name for combination in combinations)


def modelled(
    quantity: str, unit: str, printed: float, ours: float, source: str, note: str = ""
) -> Figure:
    """A printed figure that depends on how the building was reconstructed."""
    return Figure(quantity, unit, printed, float(ours), "model-dependent", source, note)
