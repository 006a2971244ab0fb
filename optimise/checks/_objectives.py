"""The objectives of one design that has been checked in full."""

from collections.abc import Mapping, Sequence

import numpy as np

from optimise.checks._records import Constraint, Finding
from optimise.checks._structure import Design, Structure

_UNITS = {"cost": "EUR/kg", "carbon": "kg CO2e/kg"}


def objective_values(
    structure: Structure,
    design: Design,
    mass_kg: Mapping[str, float],
    findings: Sequence[Finding],
    constraints: Sequence[Constraint],
) -> dict[str, float]:
    """Those of the structure's goal, in its order. ``mass_kg`` is by group."""
    goal, groups = structure.goal, structure.groups
    distinct = len({(design[group.name].name, group.material.name) for group in groups})
    drifts = {constraint.name for constraint in constraints if constraint.is_drift}
    values = {
        "mass": float(np.sum(list(mass_kg.values()))),
        "distinct_sections": distinct,
        "drift": max((f.utilisation for f in findings if f.check in drifts), default=0.0),
        "utilisation": max((f.utilisation for f in findings), default=0.0),
    }
    for rates in goal.rates:
        total = sum(mass_kg[g.name] * rates.per_kg(design[g.name], g.material) for g in groups)
        values[rates.objective] = total + (rates.objective == "cost") * goal.per_section * distinct
    return {name: values[name] for name in goal.objectives if name in values}


def indicative_rates(structure: Structure, design: Design) -> list[str]:
    """A warning for each objective that rests on rates which the study did not give."""
    warnings = []
    for rates in structure.goal.rates:
        assumed = {
            f"{section.family} {steel.name} {rates.per_kg(section, steel):.3g}"
            for section, steel in ((design[g.name], g.material) for g in structure.groups)
            if rates.stated(section, steel) is None
        }
        if assumed:
            warnings.append(
                f"The {rates.objective} rests on indicative rates, in {_UNITS[rates.objective]}: "
                f"{', '.join(sorted(assumed))}. Give your own in {rates.objective}.per_kg."
            )
    return warnings
