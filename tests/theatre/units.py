"""Builds the theatre's units for the tests."""

from functools import cache

from structures.theatre import GRANDSTAND, STAGE
from structures.theatre._figures import reconstructed_grandstand, reconstructed_stage
from tests.generated import generate

GENERATORS = {"stage": STAGE, "grandstand": GRANDSTAND}


def build(unit, *setting, **keys):
    return generate(GENERATORS[unit], *setting, **keys)


stage = cache(reconstructed_stage)
grandstand = cache(reconstructed_grandstand)
