"""Checks, analyses and optimises a problem."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from math import prod
from typing import Any, TypeAlias

from optimise.checks._assessment import analyse
from optimise.checks._inspection import Inspection
from optimise.checks._structure import Design, Structure
from optimise.search._journal import Journal
from optimise.study._explanation import explain
from optimise.study._problem import Problem
from optimise.study._results import CheckResult, RunResult
from optimise.study._version import FORMAT
from optimise.study._workers import Workers, one_blas_thread

# Takes the designs analysed, the best mass so far in kg, and the total if it is known.
Progress: TypeAlias = Callable[[int, float | None, int | None], None]
Inspect: TypeAlias = Callable[[Structure, Design], Inspection]
# A search that may analyse this many designs will want its workers, so they start at once.
_LONG_SEARCH = 2_000


def check_design(problem: Problem, design: Design, inspect: Inspect = Inspection) -> CheckResult:
    """Every check of one design, from scratch."""
    return _checked((problem.structure, design, problem.chosen), inspect)


def _checked(
    task: tuple[Structure, Design, Mapping[str, Any]], inspect: Inspect = Inspection
) -> CheckResult:
    structure, design, chosen = task
    untied = tuple(
        f"The study ties {', '.join(tie)} to one section, but this design does not."
        for tie in structure.ties
        if len({design[name] for name in tie}) > 1
    )
    with one_blas_thread():
        assessment = inspect(structure, design).assessment
    remarks = replace(assessment.remarks, warnings=(*assessment.remarks.warnings, *untied))
    return CheckResult(replace(assessment, remarks=remarks), chosen)


def analyse_design(
    problem: Problem, design: Design, *, second_order: bool = False
) -> dict[str, Any]:
    """The document that ``optimise analyse --json`` prints."""
    with one_blas_thread():
        return {"format": FORMAT, **analyse(problem.structure, design, second_order=second_order)}


def run_search(
    problem: Problem,
    jobs: int | None,
    progress: Progress | None = None,
    journal: Journal | None = None,
    inspect: Inspect = Inspection,
) -> RunResult:
    """Search, then check the winner afresh: that check alone says whether it is feasible."""
    from optimise.search._search import search  # pymoo is slow to import
    from optimise.study._front import checked_front
    from optimise.study._layout_run import search_choices

    structure, settings = problem.structure, problem.settings.search
    workers = Workers(jobs)
    designs = prod(len(group.candidates) for group in structure.groups)
    if (
        settings.method != "resize"
        and min(designs, settings.evaluations or designs) >= _LONG_SEARCH
    ):
        workers.start(search.__module__)
    with workers, one_blas_thread():
        if problem.settings.choose:
            outcome, best, layouts, searched = search_choices(
                problem, _checked, workers, progress, journal
            )
        else:
            outcome = search(
                structure,
                method=settings.method,
                seed=settings.seed,
                evaluations=settings.evaluations,
                map_runs=workers,
                progress=progress,
                journal=journal,
            )
            best, layouts = check_design(problem, outcome.design, inspect), []
            searched = [(problem, outcome)]
        front, left_out = checked_front(searched, _checked, workers)
        winner = problem.laid_out(best.chosen) if problem.settings.choose else problem
        explanation = explain(winner.structure, outcome, workers, jobs) if best.feasible else None
        baseline = structure.baseline and check_design(problem, structure.baseline, inspect)
    notes = [*outcome.notes, *left_out]
    if outcome.feasible and not best.feasible:
        notes.append("The search accepted this design, but it fails the final check.")
    return RunResult(
        study=problem.settings.model_dump(mode="json"),
        best=best,
        baseline=baseline or None,
        evaluations=int(outcome.evaluations),
        proven=bool(outcome.proven and outcome.feasible and best.feasible),
        notes=notes,
        layouts=layouts,
        front=front,
        explanation=explanation,
    )
