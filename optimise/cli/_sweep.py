"""The command that sweeps."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from optimise._errors import InputError
from optimise.cli._messages import tell
from optimise.cli._options import JobsOption, JsonOption, SeedOption, SetOption, StudyArgument
from optimise.cli._shared import load, print_json, terminal


def sweep(
    study: StudyArgument,
    out: Annotated[
        str | None,
        typer.Option(metavar="DIR", help="Where to keep the sweep; by default results/NAME."),
    ] = None,
    seed: SeedOption = None,
    jobs: JobsOption = None,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="A Dask scheduler, as in tcp://host:8786."),
    ] = None,
    restart: Annotated[
        bool, typer.Option("--restart", help="Discard the sweep that the folder holds.")
    ] = False,
    assignments: SetOption = None,
    as_json: JsonOption = False,
) -> None:
    """Find the lightest design at each point of [sweep]; it resumes."""
    from optimise.report._sweep import show_sweep, sweep_progress
    from optimise.study._sweep._run import run_sweep
    from optimise.study._sweep._store import SUMMARY, TABLE

    problem = load(study, assignments, seed, sweeping=True)
    folder = Path("results", problem.name) if out is None else Path(out)
    try:
        with sweep_progress(sys.stderr) as progress:
            summary = run_sweep(
                problem, folder, jobs=jobs, scheduler=scheduler, restart=restart, progress=progress
            )
    except KeyboardInterrupt:
        again = "the same command without --restart" if restart else "the same command"
        tell("note", f"The finished points are kept in {folder}; {again} goes on from there.")
        raise
    if as_json:
        print_json(summary)
    else:
        show_sweep(terminal(), summary)
        terminal().say()
        terminal().path(f"Results: {folder / TABLE}, with {SUMMARY} and each point in points/")
    report = _write_report(folder)
    if report and not as_json:
        terminal().path(f"Report: {report}")


def _write_report(folder: Path) -> Path | None:
    """The sweep is stored by now, so a report that cannot be written is only a warning."""
    from optimise.report._writing import write_report
    from optimise.study._sweep._store import SUMMARY

    try:
        return write_report(folder / SUMMARY)
    except InputError as error:
        kept = f"The results are kept; 'optimise report {folder}' tries again."
        tell("warning", f"no report was written: {error}\n  {kept}")
        return None
