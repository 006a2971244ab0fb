"""Gives a structure the goal that its study asks for."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

from optimise._errors import suggestion
from optimise.checks._assessment import trial_of
from optimise.checks._evaluator import prepare_checks
from optimise.checks._goal import Goal
from optimise.checks._rates import ANY, INDICATIVE_PER_SECTION, Rates
from optimise.checks._structure import Structure
from optimise.exchange._input._source import Source
from optimise.sections._catalogue import families
from optimise.sections._material import GRADES
from optimise.study._goal_keys import DEFAULT_RATE
from optimise.study._study_file import StudyFile


def apply_goal(structure: Structure, given: StudyFile, source: Source) -> Structure:
    """The structure with the study's objectives, rates and cap on distinct sections."""
    objectives = given.search.objectives
    if len(objectives) > 1 and given.search.method == "resize":
        raise source.error(
            ("search", "method"),
            '"resize" finds one design, not a trade-off. Use "auto", or keep one objective.',
        )
    if "drift" in objectives and not _limits_drift(structure):
        raise source.error(
            ("search", "objectives"),
            '"drift" needs a limit on drift, sway or displacement, and this study checks none. '
            "Add such a limit, or remove the objective.",
        )
    every = (
        _rates("cost", given.cost.per_kg, structure, source),
        _rates("carbon", given.carbon.per_kg, structure, source),
    )
    rates = tuple(each for each in every if each.objective in objectives)
    per_section = given.cost.per_section if "cost" in objectives else 0.0
    warnings = structure.warnings
    if per_section is None:
        per_section = INDICATIVE_PER_SECTION
        warnings += (
            f"The cost includes an indicative {per_section:g} EUR for each distinct section. "
            "Give your own price, or 0, in cost.per_section.",
        )
    goal = Goal(
        objectives,
        per_kg={
            each.objective: {
                group.name: {s.name: each.per_kg(s, group.material) for s in group.candidates}
                for group in structure.groups
            }
            for each in rates
        },
        per_section=per_section,
        most_sections=given.constraints.max_distinct_sections,
        rates=rates,
    )
    return replace(structure, goal=goal, warnings=warnings)


def _limits_drift(structure: Structure) -> bool:
    trial = trial_of(structure, {group.name: group.candidates[0] for group in structure.groups})
    return any(each.is_drift for each in prepare_checks(trial.problem).constraints)


def _rates(
    objective: Literal["cost", "carbon"],
    table: Mapping[str, float],
    structure: Structure,
    source: Source,
) -> Rates:
    if not table:
        return Rates(objective, {})
    offered = (s.family for group in structure.groups for s in group.candidates)
    known = {family.upper() for family in (*families(), *offered)}
    given: dict[tuple[str, str], float] = {}
    for key, rate in table.items():
        words = [word for word in re.split(r"[\s,/]+", key.upper()) if word != DEFAULT_RATE.upper()]
        grade = next((word for word in words if word in GRADES), ANY)
        family = " ".join(word for word in words if word != grade)
        where = objective, "per_kg", key
        if family and family not in known:
            hint = suggestion(family, [*sorted(known), *GRADES, DEFAULT_RATE])
            raise source.error(where, f'expected a family, a grade or both, as "IPE S355". {hint}')
        if (family, grade) in given:
            raise source.error(where, "another key names the same steel. Keep one.")
        given[family, grade] = rate
    return Rates(objective, given)
