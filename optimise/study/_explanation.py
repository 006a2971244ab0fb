"""Why each group has its section, the next best designs, and whether the runs agreed."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import isclose
from typing import TYPE_CHECKING, Any

from optimise.checks._lighter import Examiner, Lighter
from optimise.checks._records import LIMIT
from optimise.checks._structure import Design, Structure
from optimise.study._why import WHY_COLUMNS, Explanation

if TYPE_CHECKING:
    from optimise.search._methods import Outcome
    from optimise.study._workers import Workers

# Each share prepares the structure anew, which only so many members times groups repay.
_WORK_OF_A_SHARE = 10_000
_MOST_SHARES = 4


@dataclass(frozen=True)
class _Share:
    """Every ``count``-th variable from ``first`` on, and the masses of the ``alternatives``."""

    structure: Structure
    design: Design
    alternatives: Sequence[Design]
    first: int
    count: int


def explain(
    structure: Structure, outcome: Outcome, workers: Workers, jobs: int | None
) -> Explanation:
    """For a feasible winner. Each design is analysed alone, so the split changes nothing."""
    work = len(structure.model.members) * len(structure.groups)
    count = min(jobs or os.cpu_count() or 1, _MOST_SHARES, 1 + work // _WORK_OF_A_SHARE)
    examined, design = outcome.stand_in or structure, outcome.design
    shares = [_Share(examined, design, outcome.alternatives, i, count) for i in range(count)]
    answers = workers(_examine, shares)
    lighter = {name: each for found, _ in answers for name, each in found.items()}
    winner_kg, *masses = answers[0][1]
    alternatives = [
        {
            "mass_kg": mass,
            "extra_kg": mass - winner_kg,
            "changes": {g: s.name for g, s in other.items() if s.name != design[g].name},
        }
        for other, mass in zip(outcome.alternatives, masses, strict=True)
    ]
    steps = [
        {"evaluations": count, "objective": cost, "mass_kg": mass}
        for count, cost, mass in outcome.convergence
    ]
    why = list(_rows(structure, outcome, lighter))
    return Explanation(why, alternatives, _agreement(outcome), steps)


def _examine(share: _Share) -> tuple[dict[str, Lighter | None], list[float]]:
    examiner = Examiner(share.structure)
    X = [examiner.indices(design) for design in (share.design, *share.alternatives)]
    variables = range(share.first, len(examiner.sections), share.count)
    found = {variable: examiner.next_lighter(X[0], variable) for variable in variables}
    by_group = {name: found[v] for name, v in examiner.variable_of.items() if v in found}
    return by_group, examiner.mass_kg(X).tolist()


def _rows(
    structure: Structure, outcome: Outcome, lighter: dict[str, Lighter | None]
) -> Iterator[dict[str, Any]]:
    for name in (group.name for group in structure.groups):
        row: dict[str, Any] = dict.fromkeys(WHY_COLUMNS) | {
            "group": name,
            "section": outcome.design[name].name,
            "verdict": "lightest",
            "estimated": False,
        }
        if (step := lighter[name]) is not None:
            worst = step.worst
            fails = worst.utilisation > LIMIT
            row |= {
                "verdict": "fails" if fails else "passes",
                "lighter": step.section,
                "saving_kg": step.saving_kg,
                "utilisation": worst.utilisation,
                "check": worst.check,
                "clause": worst.clause,
                "in_group": worst.group,
                "member": worst.member,
                "combination": worst.combination,
                "estimated": outcome.stand_in is not None,
                "note": None if fails else _why_not_taken(structure, outcome, step),
            }
        yield row


def _why_not_taken(structure: Structure, outcome: Outcome, step: Lighter) -> str:
    goal = structure.goal
    if goal.primary != "mass":
        return f"the objective is {goal.primary}, not mass"
    if step.saving_kg <= 0:
        return "the structure as a whole gets no lighter"
    if not outcome.ended:
        return "the search stopped at its cap"
    if goal.most_sections is not None:
        return "the number of distinct sections is capped"
    if outcome.stand_in is not None:
        return "only on the search's shortcut; check it in full"
    return "the search did not try it"


def _agreement(outcome: Outcome) -> dict[str, Any] | None:
    ends = outcome.descents[: outcome.independent]
    if not ends:
        return None
    reached = sum(end is not None and isclose(end, outcome.cost, rel_tol=1e-9) for end in ends)
    return {
        "runs": len(ends),
        "reached_best": reached,
        "agreed": reached == len(ends) > 1,
        "ends": [None if end is None else float(end) for end in ends],
    }
