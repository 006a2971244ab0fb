"""The sections from which the groups of a unit are chosen."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from optimise.checks._structure import Group
from optimise.sections._catalogue import find_section, find_sections
from optimise.sections._material import MPA
from structures._steel import thesis_steel
from structures.theatre._layout import Layout
from structures.theatre._source import SHEAR_MODULUS_MPA

COLUMNS = ("HEA 100-200", "HEB 100-200")
MAIN_BEAMS = ("HEA 100-300", "HEB 100-300", "IPE 160-400")
LIGHT_BEAMS = ("IPE 80-270", "HEA 100-180", "HEB 100-180")
BRACES = ("L 40-100", "SHS 40-120", "CHS 40-120", "IPE 80-160", "HEA 100-140")


class Choice(NamedTuple):
    """The thesis's section for a group, and the families that may replace it."""

    thesis: str
    families: tuple[str, ...]


def unit_groups(layout: Layout, choices: Mapping[str, Choice], grade: str) -> tuple[Group, ...]:
    """The groups that have members in this layout."""
    steel = replace(thesis_steel(grade), shear_modulus=SHEAR_MODULUS_MPA * MPA)
    used = {member.group for member in layout.members}
    return tuple(
        Group(name, find_sections(choice.families), steel, find_section(choice.thesis))
        for name, choice in choices.items()
        if name in used
    )
