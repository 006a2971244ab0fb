"""The commands. Each imports what it needs when it runs, so that help is instant."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from optimise.cli._messages import tell
from optimise.cli._options import (
    DesignOption,
    JobsOption,
    JsonOption,
    SeedOption,
    SetOption,
    StudyArgument,
)
from optimise.cli._shared import load, print_json, terminal
from optimise.cli._sweep import sweep

DESIGN_FAILS = 1

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from optimise.study._version import __version__

        print(f"steel-optimise {__version__}")
        raise typer.Exit


@app.callback()
def _optimise(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Find the lightest steel sections that pass the Eurocodes. Try: optimise run stage

    Exit status: 0 done, 1 the design fails or none is feasible, 2 bad input.
    """


@app.command()
def run(
    study: StudyArgument,
    out: Annotated[
        str | None,
        typer.Option(metavar="DIR", help="Where to write the results; by default results/NAME."),
    ] = None,
    seed: SeedOption = None,
    jobs: JobsOption = None,
    assignments: SetOption = None,
    as_json: JsonOption = False,
) -> None:
    """Find the lightest design, check it and store it. Run again, it resumes."""
    from optimise.report._designs import show_run
    from optimise.report._progress import best_so_far, search_progress
    from optimise.search._journal import Journal
    from optimise.search._search import Interrupted
    from optimise.study._checkpoint import Checkpoint
    from optimise.study._output import require_writable
    from optimise.study._results import RESULT_FILES
    from optimise.study._running import run_search

    problem = load(study, assignments, seed)
    folder = Path("results", problem.name) if out is None else Path(out)
    require_writable(folder, RESULT_FILES)
    checkpoint = Checkpoint(folder, problem)
    for note in checkpoint.notes():
        tell("note", note)
    try:
        with search_progress(sys.stderr) as progress:
            result = run_search(problem, jobs, progress, Journal(checkpoint))
    except Interrupted as stop:
        tell("note", best_so_far(stop.so_far))
        raise
    try:
        result.save(folder)
        checkpoint.remove()
    finally:  # a full disk must not lose the answer
        if as_json:
            print_json(result.to_dict(), [*result.warnings, *result.best.warnings])
        else:
            show_run(terminal(), problem, result.to_dict())
    if not as_json:
        terminal().say()
        terminal().path(f"Results: {folder / 'result.json'}, with its tables as CSV")
    _exit_unless(result.best.feasible)


app.command()(sweep)


@app.command()
def check(
    study: StudyArgument,
    design: DesignOption = "baseline",
    assignments: SetOption = None,
    as_json: JsonOption = False,
) -> None:
    """Check one design."""
    from optimise.report._designs import show_check
    from optimise.study._designs import read_design
    from optimise.study._running import check_design

    problem = load(study, assignments)
    problem, sections = read_design(design, problem)
    result = check_design(problem, sections)
    if as_json:
        print_json(result.to_dict(), result.warnings)
    else:
        is_baseline = sections == problem.structure.baseline and not problem.chosen
        show_check(terminal(), problem, result.to_dict(), is_baseline=is_baseline)
    _exit_unless(result.feasible)


@app.command()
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


@app.command()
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


@app.command()
def pushover(
    study: StudyArgument,
    design: DesignOption = "baseline",
    out: Annotated[
        str | None,
        typer.Option(metavar="DIR", help="Where to write the curves; by default results/NAME."),
    ] = None,
    assignments: SetOption = None,
    as_json: JsonOption = False,
) -> None:
    """Find capacity curves, hinges and target displacements."""
    from optimise.report._pushover import show_pushover
    from optimise.study._designs import read_design
    from optimise.study._pushover import PUSHOVER_FILES, push_design, save_pushover

    problem, sections = read_design(design, load(study, assignments))
    folder = Path("results", problem.name) if out is None else Path(out)
    document = push_design(problem.structure, sections)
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


@app.command()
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


@app.command()
def member(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A TOML or JSON file: section, forces, lengths.")
    ],
    assignments: SetOption = None,
    as_json: JsonOption = False,
) -> None:
    """Check one member, showing every step."""
    from optimise.exchange._input._source import parse_assignments
    from optimise.report._member import show_member
    from optimise.study._member import check_member_file

    record = check_member_file(Path(file), parse_assignments(assignments or ()))
    if as_json:
        print_json(record)
    else:
        show_member(terminal(), record)
    _exit_unless(record["feasible"])


@app.command()
def init(
    structure: Annotated[
        str, typer.Argument(metavar="STRUCTURE", help="A name that 'optimise list' shows.")
    ],
) -> None:
    """Print a commented study file to start from."""
    from optimise.study._template import study_template

    print(study_template(structure), end="")


@app.command("list")
def list_(
    sections: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[SECTIONS]...", help='Sections, families or ranges, such as "IPE 80-270".'
        ),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """List structures and families, or the properties of sections."""
    from optimise.report._listing import show_overview, show_sections
    from optimise.study._listing import overview, section_properties

    listing = section_properties(sections) if sections else overview()
    if as_json:
        print_json(listing)
    else:
        (show_sections if sections else show_overview)(terminal(), listing)


@app.command()
def schema(
    kind: Annotated[
        str, typer.Argument(metavar="[study|model]", help="The kind of file.")
    ] = "study",
) -> None:
    """Print a file's JSON Schema, for editors."""
    from optimise.study._json_schema import json_schema

    print_json(json_schema(kind.casefold()))


def _exit_unless(feasible: bool) -> None:
    if not feasible:
        raise typer.Exit(DESIGN_FAILS)
