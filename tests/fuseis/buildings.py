"""Builds the FUSEIS building for the tests."""

from functools import cache, partial

import optimise
from structures.fuseis import FUSEIS
from structures.fuseis._reconstruction import Reconstruction
from tests.generated import generate

SMALL = {"storeys": 2, "links_per_storey": 3}

build = partial(generate, FUSEIS)


def load(**parameters):
    return optimise.load("fuseis", {f"parameters.{key}": x for key, x in parameters.items()})


reconstructed = cache(Reconstruction)
