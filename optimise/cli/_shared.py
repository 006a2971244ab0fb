"""What the commands share: reading the study, and printing."""

import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from optimise.cli._messages import tell

if TYPE_CHECKING:
    from optimise.report._terminal import Terminal
    from optimise.study._problem import Problem

DESIGN_FAILS = 1


def load(
    study: str, assignments: list[str] | None, seed: int | None = None, *, sweeping: bool = False
) -> "Problem":
    """The study with the command's overrides."""
    from optimise.exchange._input._source import parse_assignments
    from optimise.study._problem import load_problem
    from optimise.study._sweep._keys import swept_keys

    seeding = [] if seed is None else [f"search.seed={seed}"]
    problem = load_problem(study, parse_assignments([*(assignments or ()), *seeding]))
    if swept_keys(problem.settings.sweep) and not sweeping:
        tell("note", "this is the study's base point; 'optimise sweep' runs those of its [sweep].")
    return problem


def terminal() -> "Terminal":
    """Standard output."""
    from optimise.report._terminal import Terminal

    return Terminal(sys.stdout)


def print_json(document: Mapping[str, Any], warnings: Iterable[str] = ()) -> None:
    """The document on standard output, and the warnings on standard error."""
    from optimise.study._output import json_text

    for warning in warnings:
        tell("warning", warning)
    print(json_text(document), end="", flush=True)


def show_report_path(path: Path, *, as_json: bool) -> None:
    """Standard output is for the document alone, if there is one."""
    if as_json:
        tell("note", f"the report is {path}")
    else:
        terminal().say()
        terminal().path(f"Report: {path}")


def exit_unless(feasible: bool) -> None:
    """End with the status of a design that fails."""
    if not feasible:
        raise typer.Exit(DESIGN_FAILS)
