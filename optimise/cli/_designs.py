"""The commands on one design."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from optimise.cli._messages import tell
from optimise.cli._options import (
    DesignOption,
    JobsOption,
    JsonOption,
    ReportOption,
    SeedOption,
    SetOption,
    StudyArgument,
)
from optimise.cli._shared import exit_unless, load, print_json, show_report_path, terminal


def check(
    study: StudyArgument,
    design: DesignOption = "baseline",
    assignments: SetOption = None,
    as_json: JsonOption = False,
    report: ReportOption = False,
    out: Annotated[
        str | None,
        typer.Option(metavar="DIR", help="Write the report there, not to results/NAME-check."),
    ] = None,
) -> None:
    """Check one design."""
    from optimise.checks._inspection import Inspector
    from optimise.report._designs import show_check
    from optimise.study._designs import read_design
    from optimise.study._running import check_design

    problem, inspector = load(study, assignments), Inspector()
    laid_out, sections = read_design(design, problem)
    result = check_design(laid_out, sections, inspector)
    if as_json:
        print_json(result.to_dict(), result.warnings)
    else:
        is_baseline = sections == laid_out.structure.baseline and not laid_out.chosen
        show_check(terminal(), laid_out, result.to_dict(), is_baseline=is_baseline)
    if report or out is not None:
        from optimise.report._writing import save_report
        from optimise.study._dossier import dossier_of

        folder = Path("results", f"{problem.name}-check") if out is None else Path(out)
        dossier = dossier_of(problem, laid_out, sections, inspect=inspector)
        show_report_path(save_report(dossier, folder), as_json=as_json)
    exit_unless(result.feasible)


def compare(
    study: StudyArgument,
    design: Annotated[
        str | None,
        typer.Option(metavar="D", help="A result.json or a CSV file; by default a fresh optimum."),
    ] = None,
    seed: SeedOption = None,
    jobs: JobsOption = None,
    assignments: SetOption = None,
    as_json: JsonOption = False,
) -> None:
    """Set a design beside the baseline and its source's figures."""
    from optimise.report._designs import show_comparison
    from optimise.report._figures import show_figures
    from optimise.report._progress import search_progress
    from optimise.study import _comparison

    problem = load(study, assignments, seed)
    if design is None:
        with search_progress(sys.stderr) as progress:
            comparison = _comparison.compare(problem, None, jobs, progress)
    else:
        comparison = _comparison.compare(problem, design, jobs)
    if as_json:
        print_json(comparison, [*comparison["warnings"], *comparison["design"]["warnings"]])
    else:
        show_comparison(terminal(), problem, comparison, searched=design is None)
        show_figures(terminal(), comparison["figures"], comparison["credit"])


def analyse(
    study: StudyArgument,
    design: DesignOption = "baseline",
    assignments: SetOption = None,
    as_json: JsonOption = False,
    second_order: Annotated[
        bool,
        typer.Option(
            "--second-order", help="Analyse every non-seismic combination to second order."
        ),
    ] = False,
) -> None:
    """Show forces, reactions, displacements and periods."""
    from optimise.report._analysis import show_analysis
    from optimise.study._designs import read_design
    from optimise.study._running import analyse_design

    problem = load(study, assignments)
    analysis = analyse_design(*read_design(design, problem), second_order=second_order)
    if as_json:
        print_json(analysis, analysis["warnings"])
    else:
        show_analysis(terminal(), problem.settings.title or problem.name, analysis)


def pushover(
    study: StudyArgument,
    design: DesignOption = "baseline",
    out: Annotated[
        str | None,
        typer.Option(
            metavar="DIR",
            help="Where to write; by default results/NAME, or NAME-pushover with --report.",
        ),
    ] = None,
    assignments: SetOption = None,
    as_json: JsonOption = False,
    report: ReportOption = False,
) -> None:
    """Find capacity curves, hinges and target displacements."""
    from optimise.report._pushover import show_pushover
    from optimise.study._designs import read_design
    from optimise.study._pushover import PUSHOVER_FILES, push_design, save_pushover

    problem = load(study, assignments)
    laid_out, sections = read_design(design, problem)
    # The report of a run is in results/NAME.
    folder = Path("results", problem.name + "-pushover" * report) if out is None else Path(out)
    document = push_design(laid_out.structure, sections)
    try:
        save_pushover(document, folder)
    finally:  # a full disk must not lose the answer
        if as_json:
            print_json(document, document["warnings"])
        else:
            show_pushover(terminal(), problem.settings.title or problem.name, document)
    if not as_json:
        terminal().say()
        terminal().path(f"Results: {folder / PUSHOVER_FILES[0]}, with {PUSHOVER_FILES[1]}")
    if report:
        from optimise.report._writing import save_report
        from optimise.study._dossier import dossier_of

        dossier = dossier_of(problem, laid_out, sections, pushover=document)
        show_report_path(save_report(dossier, folder), as_json=as_json)


def export(
    study: StudyArgument,
    to: Annotated[
        str,
        typer.Option(metavar="FILE", help="SAF (.xlsx), or a study with its model inline (.json)."),
    ],
    design: DesignOption = "baseline",
    assignments: SetOption = None,
    as_json: JsonOption = False,
) -> None:
    """Write the structure, with one design's sections, for another program."""
    from optimise.study import _export
    from optimise.study._version import FORMAT

    warnings = _export.export(load(study, assignments), to, design)
    for warning in warnings:
        tell("warning", warning)
    if as_json:
        print_json({"format": FORMAT, "file": to, "warnings": warnings})
    else:
        terminal().path(f"Written: {to}")
