"""A stadium roof: cantilever frames on leaning columns, tied by compression and tension rings."""

from optimise.checks._generator import Generator
from structures.stadium._building import build_stadium
from structures.stadium._figures import thesis_figures
from structures.stadium._parameters import Parameters
from structures.stadium._rules import RULES
from structures.stadium._source import CREDIT, SITE

STADIUM = Generator(
    name="stadium",
    title="Stadium roof: cantilever frames with compression and tension rings",
    parameters=Parameters,
    build=build_stadium,
    site=SITE,
    rules=tuple(RULES),
    credit=CREDIT,
    figures=thesis_figures,
)

__all__ = ["STADIUM"]
