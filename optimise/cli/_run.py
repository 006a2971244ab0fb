"""The command that searches."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from optimise.cli._messages import tell
from optimise.cli._options import JobsOption, JsonOption, SeedOption, SetOption, StudyArgument
from optimise.cli._shared import exit_unless, load, print_json, terminal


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
    from optimise.checks._inspection import Inspector
    from optimise.report._designs import show_run
    from optimise.report._progress import best_so_far, search_progress
    from optimise.report._writing import save_report
    from optimise.search._journal import Journal
    from optimise.search._search import Interrupted
    from optimise.study._checkpoint import Checkpoint
    from optimise.study._dossier import dossier_of_run
    from optimise.study._output import REPORT, require_writable
    from optimise.study._results import RESULT_FILES
    from optimise.study._running import run_search

    problem = load(study, assignments, seed)
    folder = Path("results", problem.name) if out is None else Path(out)
    require_writable(folder, (*RESULT_FILES, REPORT))
    checkpoint, inspector = Checkpoint(folder, problem), Inspector()
    for note in checkpoint.notes():
        tell("note", note)
    try:
        with search_progress(sys.stderr) as progress:
            result = run_search(problem, jobs, progress, Journal(checkpoint), inspector)
    except Interrupted as stop:
        tell("note", best_so_far(stop.so_far))
        raise
    try:
        result.save(folder)
        checkpoint.remove()
        # An earlier run's report must not stand beside these results.
        (folder / REPORT).unlink(missing_ok=True)
    finally:  # a full disk must not lose the answer
        if as_json:
            print_json(result.to_dict(), [*result.warnings, *result.best.warnings])
        else:
            show_run(terminal(), problem, result.to_dict())
    report = save_report(dossier_of_run(problem, result, inspector), folder)
    if not as_json:
        terminal().say()
        terminal().path(f"Results: {folder / 'result.json'}, with its tables as CSV")
        terminal().path(f"Report: {report}")
    exit_unless(result.best.feasible)
