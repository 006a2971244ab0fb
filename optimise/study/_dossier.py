"""All that the report of one design is made from."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from optimise.checks._inspection import Inspection, Inspector
from optimise.checks._structure import Design
from optimise.study._designs import read_design
from optimise.study._problem import Problem
from optimise.study._results import RunResult
from optimise.study._running import check_design


@dataclass(frozen=True)
class Checked:
    """A design of one layout of a study. ``record`` is its document, as ``check --json`` prints."""

    problem: Problem
    design: Design
    inspection: Inspection
    record: Mapping[str, Any]


@dataclass(frozen=True)
class Dossier:
    """``subject`` is the design reported on, and ``baseline`` is there only if it is another.

    ``run`` and ``pushover`` are those commands' documents. ``notes`` are warnings about the report.
    """

    problem: Problem
    subject: Checked
    baseline: Checked | None
    subject_is_baseline: bool
    run: Mapping[str, Any] | None = None
    pushover: Mapping[str, Any] | None = None
    notes: tuple[str, ...] = ()


def dossier_of(
    problem: Problem,
    laid_out: Problem,
    design: Design,
    *,
    run: Mapping[str, Any] | None = None,
    pushover: Mapping[str, Any] | None = None,
    inspect: Inspector | None = None,
) -> Dossier:
    """For a ``design`` of the layout ``laid_out``. ``inspect`` may have seen it already."""
    inspector, baseline = inspect or Inspector(), problem.structure.baseline

    def checked(layout: Problem, sections: Design) -> Checked:
        record = check_design(layout, sections, inspector).to_dict()
        return Checked(layout, sections, inspector(layout.structure, sections), record)

    is_baseline = run is None and design == baseline and not laid_out.chosen
    other = checked(problem, baseline) if baseline and not is_baseline else None
    return Dossier(problem, checked(laid_out, design), other, is_baseline, run, pushover)


def dossier_of_run(problem: Problem, result: RunResult, inspect: Inspector) -> Dossier:
    """For the winner of a run that has just ended."""
    laid_out, design = read_design(result, problem)
    return dossier_of(problem, laid_out, design, run=result.to_dict(), inspect=inspect)
