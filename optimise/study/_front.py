"""The designs that trade one objective for another, after their full check."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from optimise.checks._structure import Design, Structure
from optimise.search._methods import Outcome
from optimise.search._workers import MapRuns
from optimise.study._problem import Problem
from optimise.study._results import CheckResult

CheckTask: TypeAlias = Callable[[tuple[Structure, Design, Mapping[str, Any]]], CheckResult]
_ROUND_OFF = 1e-9


def checked_front(
    searched: Sequence[tuple[Problem, Outcome]], check: CheckTask, map_runs: MapRuns
) -> tuple[list[CheckResult], list[str]]:
    """One front of all layouts, by rising primary objective, and warnings about it."""
    goal = searched[0][0].structure.goal
    if len(goal.objectives) < 2:
        return [], []
    tasks = [
        (problem.structure, design, problem.chosen)
        for problem, outcome in searched
        for design in outcome.front or [outcome.design] * outcome.feasible
    ]
    passing = [each for each in map_runs(check, tasks) if each.feasible]
    passing.sort(key=lambda each: (each.objectives[goal.primary], *each.objectives.values()))
    failed = len(tasks) - len(passing)
    note = f"The final check failed {failed} of the front's designs; they are left out."
    return _undominated(passing), [note] if failed else []


def _undominated(designs: Sequence[CheckResult]) -> list[CheckResult]:
    """Of designs that are equal in every objective, the first stays."""
    if not designs:
        return []
    values = np.array([list(each.objectives.values()) for each in designs])
    no_worse = (values[:, None] <= values[None] * (1 + _ROUND_OFF)).all(axis=2)
    beats = no_worse & (~no_worse.T | np.triu(no_worse, 1))
    return [each for each, beaten in zip(designs, beats.any(axis=0), strict=True) if not beaten]
