"""The commands. Each imports what it needs when it runs, so that help is instant."""

from pathlib import Path
from typing import Annotated

import typer

from optimise.cli._designs import analyse, check, compare, export, pushover
from optimise.cli._options import JsonOption, SetOption
from optimise.cli._run import run
from optimise.cli._shared import exit_unless, print_json, terminal
from optimise.cli._sweep import sweep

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


for _command in (run, sweep, check, compare, analyse, pushover, export):
    app.command()(_command)


@app.command()
def report(
    results: Annotated[
        str,
        typer.Argument(
            metavar="DIR", help="The folder of a run, sweep or check; or one JSON result."
        ),
    ],
    to: Annotated[
        str | None, typer.Option(metavar="FILE", help="By default report.html in DIR.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Write the HTML report of stored results again."""
    from optimise.report._writing import write_report
    from optimise.study._version import FORMAT

    path = write_report(results, to)
    if as_json:
        print_json({"format": FORMAT, "file": str(path)})
    else:
        terminal().path(f"Report: {path}")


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
    exit_unless(record["feasible"])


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
