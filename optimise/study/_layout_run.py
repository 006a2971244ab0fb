"""Finds the best design of each layout of ``[choose]``, and the best of those."""

from dataclasses import replace
from typing import Any

from optimise._errors import InputError
from optimise.search._driver import Progress
from optimise.search._journal import Journal
from optimise.search._layouts import search_layouts
from optimise.search._methods import Outcome
from optimise.search._workers import MapRuns
from optimise.study._choose import layouts
from optimise.study._front import CheckTask
from optimise.study._problem import Problem
from optimise.study._results import CheckResult


def search_choices(
    problem: Problem,
    check: CheckTask,
    map_runs: MapRuns,
    progress: Progress | None,
    journal: Journal | None = None,
) -> tuple[Outcome, CheckResult, list[dict[str, Any]], list[tuple[Problem, Outcome]]]:
    """The winner's outcome, on behalf of all; its check; each layout's record and outcome."""
    valid, refused = built_layouts(problem)
    settings = problem.settings.search
    if settings.evaluations is not None and settings.evaluations < len(valid):
        raise InputError(
            f"search.evaluations is {settings.evaluations}, too few for {len(valid)} layouts. "
            "Raise it, or list fewer values under [choose]."
        )
    found = search_layouts(
        [each.structure for each in valid],
        method=settings.method,
        seed=settings.seed,
        evaluations=settings.evaluations,
        map_runs=map_runs,
        progress=progress,
        journal=journal,
    )
    outcomes = [each.outcome for each in found]
    bests = [(p.structure, o.design, p.chosen) for p, o in zip(valid, outcomes, strict=True)]
    checked: list[CheckResult] = map_runs(check, bests)
    primary = problem.structure.goal.primary
    order = sorted(
        range(len(valid)),
        key=lambda i: (
            not checked[i].feasible,
            outcomes[i].violation,
            checked[i].objectives[primary],
        ),
    )
    records = [
        {
            "chosen": dict(valid[i].chosen),
            "mass_kg": checked[i].mass_kg,
            "objectives": checked[i].objectives,
            "feasible": checked[i].feasible,
            "utilisation": checked[i].utilisation,
            "governing": next(iter(checked[i].to_dict()["checks"]), ""),
            "evaluations": outcomes[i].evaluations,
            "dropped": found[i].dropped,
            "design": checked[i].design,
        }
        for i in order
    ]
    enumerated = settings.method == "exhaustive" and all(each.ended for each in outcomes)
    winner = outcomes[order[0]]
    cut_short = any(not (each.outcome.ended or each.dropped) for each in found)
    note = (
        f"The search stopped at its cap, search.evaluations = {settings.evaluations}; with a "
        "higher one it may find a better design."
    )
    outcome = replace(
        winner,
        evaluations=sum(each.evaluations for each in outcomes),
        proven=enumerated and winner.feasible,
        notes=(note,) if cut_short else winner.notes,
    )
    return (
        outcome,
        checked[order[0]],
        [*records, *refused],
        [(valid[i], outcomes[i]) for i in order],
    )


def built_layouts(problem: Problem) -> tuple[list[Problem], list[dict[str, Any]]]:
    """A layout that cannot be built is recorded; a value that never can be is a mistake."""
    choices = problem.settings.choose or {}
    valid: list[Problem] = []
    refused: list[dict[str, Any]] = []
    for chosen in layouts(choices):
        try:
            valid.append(problem.laid_out(chosen))
        except InputError as error:
            refused.append({"chosen": chosen, "feasible": False, "error": str(error)})
    for key, values in choices.items():
        for value in values if problem.chooses_by_request or not valid else ():
            if not any(each.chosen[key] == value for each in valid):
                first = next(each for each in refused if each["chosen"][key] == value)
                raise InputError(f"{first['error']} It comes from [choose], where {key} = {value}.")
    return valid, refused
