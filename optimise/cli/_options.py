"""The arguments and options that the commands share."""

from typing import Annotated

import typer

StudyArgument = Annotated[
    str,
    typer.Argument(
        metavar="STUDY",
        help="A study file (TOML or JSON), or a structure's name for its default study.",
        show_default=False,
    ),
]
DesignOption = Annotated[
    str,
    typer.Option(
        "--design",
        metavar="D",
        help="'baseline', a result.json, or a CSV file with the columns group and section.",
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="Override a key, as in --set site.agR=0.36. Repeatable.",
        show_default=False,
    ),
]
JsonOption = Annotated[
    bool, typer.Option("--json", help="Print one JSON document, and nothing else, on stdout.")
]
ReportOption = Annotated[bool, typer.Option("--report", help="Write report.html too.")]
SeedOption = Annotated[
    int | None, typer.Option("--seed", metavar="N", help="Short for --set search.seed=N.")
]
JobsOption = Annotated[
    int | None,
    typer.Option(
        "--jobs",
        metavar="N",
        min=1,
        help="Worker processes; by default one for each core. The design does not depend on it.",
    ),
]
