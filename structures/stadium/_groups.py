"""The groups: the thesis's sections, and the candidates from diameters and walls."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from optimise.checks._structure import Group
from optimise.eurocode._en1993.classes import CHS_CLASS_3, epsilon
from optimise.sections._catalogue import find_section, find_sections
from optimise.sections._material import Material
from optimise.sections._section import Section
from structures._rule_set import RuleSet
from structures._steel import thesis_steel
from structures.stadium._parameters import Parameters


class _Family(NamedTuple):
    """Sizes in mm. A tube stockier than ``least_ratio``, as D/t, only wastes steel here."""

    diameters: tuple[float, ...]
    walls: tuple[float, ...]
    least_ratio: float


_LARGE = _Family(
    (813, 914, 1016, 1118, 1219, 1300, 1400, 1500, 1600, 1700, 1800, 2000),
    (16, 18, 20, 22, 25, 28, 30, 32, 35, 38, 40, 45, 50, 60),
    22,
)
_MEDIUM = _Family(
    (273, 323.9, 355.6, 406.4, 457, 508, 559, 610, 660, 711, 762, 813, 914, 1016),
    (6.3, 8, 10, 11, 12.5, 14.2, 16, 18, 20, 22.2, 25, 30),
    18,
)
_SMALL = _Family(
    (139.7, 168.3, 193.7, 219.1, 244.5, 273, 323.9, 355.6, 406.4, 457, 508, 559, 610, 660, 711),
    (5, 6.3, 8, 10, 11, 12.5, 14.2, 16, 20),
    18,
)
_KINDS = {
    "column": ("CHS813x16", _MEDIUM),
    "outer_ring": ("CHS1400x40", _LARGE),
    "crown_ring": ("CHS1600x35", _LARGE),
    "mid_ring": ("CHS1219x35", _LARGE),
    "inner_ring": ("CHS711x14.2", _MEDIUM),
    "top_outer": ("CHS762x16", _MEDIUM),
    "top_inner": ("CHS711x18", _MEDIUM),
    "bottom": ("CHS508x16", _MEDIUM),
    "web": ("CHS323.9x8", _SMALL),
    "purlin": ("CHS610x12.5", _MEDIUM),
    "x_brace": ("CHS610x14.2", _MEDIUM),
    "girt": ("CHS406.4x8", _SMALL),
    "girt_chord": ("CHS406.4x8", _SMALL),
    "lambda": ("CHS711x12.5", _MEDIUM),
}
RINGS = ("outer_ring", "crown_ring", "mid_ring", "inner_ring")
CHORDS = ("top_outer", "top_inner", "bottom")
BY_SECTOR = ("column", *RINGS, *CHORDS, "web")


def stadium_groups(p: Parameters, kinds: Mapping[str, str], rules: RuleSet) -> tuple[Group, ...]:
    """The groups that ``kinds`` names, with the thesis's sections as their baseline."""
    steel = thesis_steel(p.grade)
    return tuple(
        Group(
            name,
            _candidates(family, baseline, steel),
            steel,
            find_section(baseline),
            welded=family is _LARGE and not rules.follows_thesis,
        )
        for kind, (baseline, family) in _KINDS.items()
        for name in kinds
        if kinds[name] == kind
    )


def thesis_kind(kind: str) -> str:
    """The thesis has no group of its own for the girts over the wall's braces."""
    return "girt" if kind == "girt_chord" else kind


def thesis_ties(kinds: Mapping[str, str]) -> list[list[str]]:
    """The groups to which the thesis gives one section."""
    return [[name for name in kinds if thesis_kind(kinds[name]) == kind] for kind in _KINDS]


@cache
def _candidates(family: _Family, baseline: str, steel: Material) -> tuple[Section, ...]:
    """The family's tubes of class 3 or better, and the baseline."""
    names = [
        f"CHS{d:g}x{t:g}"
        for d in family.diameters
        for t in family.walls
        if family.least_ratio <= d / t <= CHS_CLASS_3 * epsilon(steel.strengths(t / 1000)[0]) ** 2
    ]
    return find_sections([*names, baseline])
