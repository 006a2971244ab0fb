"""What workers do. A task carries all that it needs, and its answer is plain data."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from optimise._errors import InputError
from optimise.checks._evaluator import Evaluator
from optimise.checks._structure import Design
from optimise.search._search import Outcome, search
from optimise.study._designs import read_design
from optimise.study._explanation import explain
from optimise.study._output import json_text
from optimise.study._problem import Problem
from optimise.study._results import CheckResult
from optimise.study._running import check_design, run_search
from optimise.study._sweep._points import canonical, unpacked, unpacked_layout
from optimise.study._why import Explanation
from optimise.study._workers import Workers, one_blas_thread

Answer: TypeAlias = dict[str, Any]
# A design as it travels: {"chosen": the values of [choose], "design": {group: section name}}.
Offer: TypeAlias = Mapping[str, Any]

ERROR = "error"
# A design is better only by more than round-off.
BETTER = 1 - 1e-9


@dataclass(frozen=True)
class Task:
    """``action(*points, **arguments)`` on packed points. Its answer is stored under ``name``."""

    name: str
    action: Callable[..., Answer]
    points: tuple[bytes, ...]
    arguments: Mapping[str, Any]


def perform(task: Task) -> tuple[str, Answer]:
    """The task's name and its answer, which holds only ``ERROR`` if it failed."""
    try:
        with one_blas_thread():
            answer = task.action(*task.points, **task.arguments)
        return task.name, json.loads(json_text(answer))
    except InputError as error:
        return task.name, {ERROR: str(error)}
    except Exception as error:  # one point must not end the others
        return task.name, {ERROR: f"{type(error).__name__}: {error}"}


def optimum(point: bytes) -> Answer:
    """The result of ``optimise run`` at the point."""
    return run_search(unpacked(point), 1).to_dict()


def verdict(point: bytes, offer: Offer) -> Answer:
    """The full check of one design at the point."""
    problem = unpacked_layout(point, offer["chosen"])
    return check_design(*read_design(offer["design"], problem)).to_dict()


def improvement(point: bytes, offers: Sequence[Offer], to_beat: float | None) -> Answer:
    """Searches on from the best offer of each layout that passes here and costs less.

    The answer holds the keys of a result that change, or none.
    """
    found: Answer = {}
    limit = np.inf if to_beat is None else to_beat * BETTER
    for chosen in {canonical(offer["chosen"]): offer["chosen"] for offer in offers}.values():
        problem = unpacked_layout(point, chosen)
        designs = [offer["design"] for offer in offers if offer["chosen"] == chosen]
        start = _best_passing(problem, designs, limit)
        if start is None:
            continue
        outcome = _search(problem, stage="refine", start=start)
        best, explanation = check_design(problem, outcome.design), Explanation()
        offered = check_design(problem, start)
        if _cost(problem, offered) < _cost(problem, best) * BETTER:
            best = offered
        elif best.feasible:
            explanation = explain(problem.structure, outcome, Workers(1), 1)
        if _cost(problem, best) < found.get("cost", limit):
            found = {"best": best.to_dict(), **explanation.to_dict(), "agreement": None}
            found |= {"cost": _cost(problem, best), "evaluations": outcome.evaluations}
    return found


def joint_design(*points: bytes, offer: Offer) -> Answer:
    """The best design of the offer's layout that passes at all the points, priced at the first."""
    first, *others = (unpacked_layout(point, offer["chosen"]) for point in points)
    _, start = read_design(offer["design"], first)
    outcome = _search(first, start=start, also=[other.structure for other in others])
    design = {group: section.name for group, section in outcome.design.items()}
    return {"feasible": outcome.feasible, "design": design}


def _search(problem: Problem, **options: Any) -> Outcome:
    settings = problem.settings.search
    # Enumeration and blind breeding would make no use of the start.
    method = "auto" if "stage" in options and settings.method != "resize" else settings.method
    return search(
        problem.structure,
        method=method,
        seed=settings.seed,
        evaluations=settings.evaluations,
        map_runs=Workers(1),
        **options,
    )


def _cost(problem: Problem, result: CheckResult) -> float:
    return result.objectives[problem.structure.goal.primary] if result.feasible else np.inf


def _best_passing(
    problem: Problem, designs: Sequence[Mapping[str, str]], limit: float
) -> Design | None:
    """Of those that suit the point's groups, ties and candidates; one batch analyses them."""
    evaluator = Evaluator(problem.structure, stop_at_failure=True)
    options, goal = evaluator.options, problem.structure.goal
    leaders = list(options)
    rows = [
        [names.index(design[group]) for group, names in options.items()]
        for design in designs
        if design.keys() == evaluator.variable_of.keys()
        and all(design[group] in names for group, names in options.items())
        and all(design[group] == design[leaders[v]] for group, v in evaluator.variable_of.items())
    ]
    if not rows:
        return None
    X = np.array(rows)
    cost = evaluator.price(X, goal.primary)
    if goal.primary == "cost":
        cost = cost + goal.per_section * evaluator.distinct(X)
    X = X[np.argsort(cost, kind="stable")[: np.count_nonzero(cost < limit)]]
    passing = X[evaluator(X).feasible] if len(X) else X
    return evaluator.design(passing[0]) if len(passing) else None
