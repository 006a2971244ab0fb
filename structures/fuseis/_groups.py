"""The groups: what they are called, and the sections from which they are chosen."""

from collections.abc import Iterable

from optimise.checks._structure import Group
from optimise.sections._catalogue import find_section, find_sections
from structures._steel import thesis_steel
from structures.fuseis._parameters import Parameters
from structures.fuseis._plan import Axis, Beam
from structures.fuseis._source import LINKS

FUSEIS_COLUMNS = ("HEB 300-800", "HEM 300-800")
LINK_SECTIONS = ("IPE 140-450",)

# By the start of a group's name: the thesis's section, and the candidates.
_CHOICES = {
    "gravity_column": ("HEB360", ("HEB 160-500", "HEA 160-500")),
    "fuseis_column": ("HEB450", FUSEIS_COLUMNS),
    "main_beam": ("HEB200", ("HEB 140-450", "HEA 140-450", "IPE 140-450")),
    "secondary_beam": ("HEA140", ("HEA 100-270", "IPE 100-270")),
}


def gravity_column_group(p: Parameters, position: str, storey: int) -> str:
    """Tiers count from 1 at the ground, like storeys. The upper ones are the longer."""
    tier = -(-storey * p.column_tiers // p.storeys)
    return "gravity_column" + f"_{position}" * p.split_columns + f"_{tier}" * (p.column_tiers > 1)


def fuseis_column_group(p: Parameters, axis: Axis) -> str:
    """The columns of the systems along an axis."""
    return "fuseis_column" + f"_{axis}" * p.split_directions


def link_group(p: Parameters, axis: Axis, storey: int) -> str:
    """A storey's links in the systems along an axis."""
    return f"link_{storey}" + f"_{axis}" * p.split_directions


def beam_group(p: Parameters, beam: Beam) -> str:
    """The same on every floor."""
    if beam.kind == "secondary":
        return "secondary_beam"
    return f"main_beam_{beam.axis}" + "_facade" * (p.split_facade_beams and beam.in_facade)


def building_groups(p: Parameters, used: Iterable[str]) -> tuple[Group, ...]:
    """The groups of these names, with the thesis's sections as their baseline."""
    names, groups = sorted(set(used)), []
    for kind, (baseline, families) in _choices(p).items():
        steel = thesis_steel(p.link_grade if kind.startswith("link") else p.grade)
        groups += [
            Group(name, find_sections(families), steel, find_section(baseline))
            for name in named(kind, names)
        ]
    return tuple(groups)


def thesis_ties(p: Parameters, names: list[str]) -> list[tuple[str, ...]]:
    """The groups to which the thesis gives one section."""
    return [named(kind, names) for kind in _choices(p)]


def named(kind: str, names: Iterable[str]) -> tuple[str, ...]:
    """The groups into which ``kind`` is split, or itself."""
    return tuple(name for name in names if f"{name}_".startswith(f"{kind}_"))


def _choices(p: Parameters) -> dict[str, tuple[str, tuple[str, ...]]]:
    return _CHOICES | {
        f"link_{storey}": (LINKS[min(storey, len(LINKS)) - 1], LINK_SECTIONS)
        for storey in range(1, p.storeys + 1)
    }
