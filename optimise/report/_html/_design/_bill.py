"""The section "Bill of steel"."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import ceil
from typing import Any

from optimise.report._front import other_objectives
from optimise.report._html._names import mass_text
from optimise.report._html._parts import Facts, Heading, Part, Table, Text
from optimise.report._html._tables import folded
from optimise.report._studs import STUD_COLUMNS, STUDS_HEADING, stud_notes, stud_rows
from optimise.study._bill import Lot, lots_by_group, lots_by_section
from optimise.study._dossier import Dossier

_COLUMNS = (
    *("Section", "Grade", ">Pieces", ">Length m", ">kg/m"),
    *(">Mass kg", ">Share", ">Longest m", ">Heaviest piece kg"),
)
_ROUND_OFF_KG = 1e-3


def bill(dossier: Dossier) -> list[Part]:
    """Of the design reported on. Both tables add up to its mass."""
    record, lots = dossier.subject.record, lots_by_group(dossier.subject.inspection)
    total = record["mass_kg"]
    if record["rules"] == "stress":  # which heed no grade, and may be for another metal
        lots = [replace(lot, grade="-") for lot in lots]
    zones = sum(lot.zones_kg for lot in lots)
    return [
        _table(lots_by_section(lots), total, "Groups", first=False),
        Text(
            "A piece is a member of the model, measured along its centre line. Connections, "
            "splices and offcuts are not counted."
            + f" The masses leave out {zones:.0f} kg in rigid zones, where members overlap."
            * (zones > _ROUND_OFF_KG),
            small=True,
        ),
        folded("By group", _table(lots, total, "Group", first=True)),
        *_plates(record["figures"].get("doubler_plates", {})),
        *_studs(record["figures"].get("composite_beams", {})),
        *_besides(record),
    ]


def _table(lots: Sequence[Lot], total: float, groups_heading: str, *, first: bool) -> Table:
    """The groups' names come ``first`` or last."""

    def with_groups(groups: str, cells: Sequence[str]) -> tuple[str, ...]:
        return (groups, *cells) if first else (*cells, groups)

    def summed(name: str, pieces: str, length: str, mass: float) -> tuple[str, ...]:
        return (
            name,
            *[""] * (1 + first),
            pieces,
            length,
            "",
            *_mass(mass, total),
            *[""] * (3 - first),
        )

    rows = [with_groups(", ".join(lot.groups), _cells(lot, total)) for lot in lots]
    if (added := sum(lot.added_kg for lot in lots)) > _ROUND_OFF_KG:
        rows.append(summed("Plates", "", "", added))
    pieces, length = sum(lot.pieces for lot in lots), sum(lot.length_m for lot in lots)
    footer = summed("Total", str(pieces), f"{length:.1f}", total)
    return Table(with_groups(groups_heading, _COLUMNS), rows, footer)


def _cells(lot: Lot, total: float) -> tuple[str, ...]:
    return (
        lot.section,
        lot.grade,
        str(lot.pieces),
        f"{lot.length_m:.1f}",
        f"{lot.kg_per_m:.2f}",
        *_mass(lot.mass_kg, total),
        f"{lot.longest_m:.2f}",
        _kg(lot.heaviest_kg),
    )


def _mass(mass_kg: float, total: float) -> tuple[str, str]:
    return _kg(mass_kg), f"{mass_kg / total:.1%}"


def _kg(mass_kg: float) -> str:
    return mass_text(mass_kg, 0.0, unit=False)


def _plates(plates: Mapping[str, Mapping[str, Any]]) -> Iterator[Part]:
    if plates:
        yield Heading("Doubler plates on column webs")
        yield Table(
            ("Group", ">Plates", ">Thickness mm", ">Width mm", ">Longest mm", ">Mass kg", "At"),
            [
                (
                    name,
                    str(len(each["nodes"])),
                    str(each["thickness_mm"]),
                    f"{each['width_mm']:.0f}",
                    f"{max(each['length_mm']):.0f}",
                    _kg(each["mass_kg"]),
                    ", ".join(each["nodes"]),
                )
                for name, each in plates.items()
            ],
        )


def _studs(groups: Mapping[str, Sequence[Mapping[str, Any]]]) -> Iterator[Part]:
    if groups:
        beams = [beam for own in groups.values() for beam in own]
        count = sum(beam["beams"] * beam["studs_per_beam"] for beam in beams)
        notes = [f"{count} studs in all, which are not in the steel mass.", *stud_notes(groups)]
        if any(beam["degree"] < beam["minimum_degree"] for beam in beams):
            notes.append("For a degree below the least, see the warnings.")
        table = Table(STUD_COLUMNS, stud_rows(groups))
        yield folded(STUDS_HEADING, table, Text(" ".join(notes), small=True), open_if_short=True)


def _besides(record: Mapping[str, Any]) -> Iterator[Part]:
    pairs = []
    if (ballast := record["figures"].get("ballast_kg")) is not None:
        needed = f"{ceil(ballast)} kg, or anchors" if ballast else "none needed"
        pairs.append(("Ballast against the wind", needed))
    if objectives := other_objectives(record):
        pairs.append(("Objectives", objectives))
    if pairs:
        yield Heading("Besides the steel mass")
        yield Facts(pairs)
