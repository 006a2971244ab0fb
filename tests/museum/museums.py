"""Builds the museum for the tests."""

from functools import cache, partial

from optimise.checks._assessment import assess
from structures.museum import MUSEUM
from structures.museum._reconstruction import Reconstruction
from tests.generated import generate

SMALL = {
    "x_bays": (7, 12, 7),
    "y_bays": (6, 7, 6),
    "stepped_lines": 1,
    "core_x": (2, 2),
    "core_y": (2, 2),
    "ramp_x": (2, 2),
    "ramp_y": 2,
    "roof_x": (1, 3),
    "braced_x": (1,),
    "braced_y": (2,),
    "exhibits_from": 2,
}

build = partial(generate, MUSEUM)


def assessed(structure):
    return assess(structure, structure.baseline)


reconstructed = cache(Reconstruction)
