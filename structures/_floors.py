"""The composite floors of the buildings."""

import re
from typing import Annotated

from pydantic import AfterValidator

from optimise._errors import InputError
from optimise.model._composite import Slab, Stud

# C25/30 on Symdeck 73
SYMDECK = Slab(depth=0.140, rib_height=0.073, rib_width=0.073, rib_pitch=0.1875, modulus=30.5e6)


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


StudSize = Annotated[str | None, AfterValidator(_checked_stud)]
