"""The pieces of steel in one design."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from optimise.checks._inspection import Inspection


@dataclass(frozen=True)
class Lot:
    """Members of one section and grade. A piece is a member, measured along its centre line.

    ``mass_kg`` leaves out their rigid zones, and the ``added_kg`` of plates that checks add.
    """

    groups: tuple[str, ...]
    section: str
    grade: str
    kg_per_m: float
    pieces: int
    length_m: float
    longest_m: float
    mass_kg: float
    added_kg: float

    @property
    def heaviest_kg(self) -> float:
        """The mass of the longest piece."""
        return self.kg_per_m * self.longest_m

    @property
    def zones_kg(self) -> float:
        """What the rigid zones take off the centre-line mass."""
        return self.kg_per_m * self.length_m - self.mass_kg


def lots_by_group(inspection: Inspection) -> list[Lot]:
    """In the order of the groups."""
    trial = inspection.trial
    problem = trial.problem
    masses = problem.member_mass_kg(trial.choice)[:, 0]
    lots = []
    for number, name in enumerate(problem.group_names):
        section, steel = problem.options[trial.choice[number, 0]]
        lengths = problem.analysis.mesh.member_length[problem.member_group == number]
        lots.append(
            Lot(
                (name,),
                section.name,
                steel.name,
                1000 * section.area * steel.density,
                len(lengths),
                float(lengths.sum()),
                float(np.max(lengths, initial=0.0)),
                float(masses[number]),
                inspection.assessment.groups[name].mass_kg - float(masses[number]),
            )
        )
    return lots


def lots_by_section(lots: Sequence[Lot]) -> list[Lot]:
    """Those of one section and grade as one, from the largest mass down."""
    alike: dict[tuple[str, str, float], list[Lot]] = {}
    for lot in lots:
        alike.setdefault((lot.section, lot.grade, lot.kg_per_m), []).append(lot)
    joined = (
        Lot(
            tuple(name for lot in some for name in lot.groups),
            *key,
            sum(lot.pieces for lot in some),
            sum(lot.length_m for lot in some),
            max(lot.longest_m for lot in some),
            sum(lot.mass_kg for lot in some),
            sum(lot.added_kg for lot in some),
        )
        for key, some in alike.items()
    )
    return sorted(joined, key=lambda lot: -lot.mass_kg)
