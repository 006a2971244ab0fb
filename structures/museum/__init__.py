"""A museum with composite floors on tube columns, braced by tension diagonals."""

from optimise.checks._generator import Generator
from structures.museum._building import build_museum
from structures.museum._figures import thesis_figures
from structures.museum._parameters import Parameters
from structures.museum._rules import RULES
from structures.museum._source import CREDIT, SITE

MUSEUM = Generator(
    name="museum",
    title="Acropolis Museum proposal: composite floors and concentric bracing",
    parameters=Parameters,
    build=build_museum,
    site=SITE,
    rules=tuple(RULES),
    credit=CREDIT,
    figures=thesis_figures,
)

__all__ = ["MUSEUM"]
