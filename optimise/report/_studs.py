"""Shows the studs and transverse bars of composite beams."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from optimise.report._terminal import Terminal

STUDS_HEADING = "Shear connection of composite beams"
STUD_COLUMNS = (
    *("Group", ">Beams", ">Span\nm", ">Width\nm", "Stud\nmm", "Per row,\nspacing", ">Per\nbeam"),
    *(">Degree\n(least)", ">Bars\ncm2/m"),
)
Beams: TypeAlias = Mapping[str, Sequence[Mapping[str, Any]]]


def show_studs(out: Terminal, groups: Beams) -> None:
    """Nothing without composite beams."""
    if groups:
        out.heading(STUDS_HEADING)
        out.table(STUD_COLUMNS, stud_rows(groups))
        for note in stud_notes(groups):
            out.say(note)


def stud_rows(groups: Beams) -> list[tuple[str, ...]]:
    """One row for each different beam of a group."""
    return [_row(name, beam) for name, beams in groups.items() for beam in beams]


def stud_notes(groups: Beams) -> Iterator[str]:
    """How to read the rows."""
    yield (
        "Rows of studs run the whole span. Bars cross the beam: all that are needed and, in "
        "brackets, those of them that must lie below the studs' heads."
    )
    if any(beam["limited_by"] == "crushing" for beams in groups.values() for beam in beams):
        yield "* Crushing of the slab limits the force in the studs."


def _row(group: str, beam: Mapping[str, Any]) -> tuple[str, ...]:
    crushes = "*" * (beam["limited_by"] == "crushing")
    return (
        group,
        str(beam["beams"]),
        f"{beam['span_m']:.2f}",
        f"{beam['effective_width_m']:.2f}",
        f"{beam['stud_diameter_mm']:g}x{beam['stud_height_mm']:g}",
        f"{beam['studs_per_row']} at {beam['row_spacing_mm']:g}{crushes}",
        str(beam["studs_per_beam"]),
        f"{beam['degree']:.2f} ({beam['minimum_degree']:.2f})",
        f"{beam['transverse_bars_cm2_per_m']:.1f} ({beam['bottom_bars_cm2_per_m']:.1f})",
    )
