"""Builds the stadium for the tests."""

from functools import cache, partial

from structures.stadium import STADIUM
from structures.stadium._reconstruction import Reconstruction
from tests.generated import generate

SMALL = {"frames": 12, "braced_bays": 8, "outer_panels": 2, "inner_panels": 2, "girt_rows": 1}
SMALL |= {"a_i": 22, "b_i": 20, "span_x": 12, "span_y": 14, "z_o": 10}
SMALL |= {"crown_rise": 3, "tip_rise": 1.5}

build = partial(generate, STADIUM)


reconstructed = cache(Reconstruction)
