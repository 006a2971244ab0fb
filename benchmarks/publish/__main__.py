"""Runs the studies of the theses, and rewrites results/published/ and the tables of its README."""

import argparse
import subprocess
import sys
from pathlib import Path

from benchmarks.publish._distil import distil
from benchmarks.publish._figures import svg_files
from benchmarks.publish._files import (
    PUBLISHED,
    README,
    RESULTS,
    STRUCTURES,
    read_published,
    studies_of,
    study_file,
)
from benchmarks.publish._tables import csv_files, with_tables
from optimise import InputError
from optimise.study._output import write_files


def main() -> None:
    """Each structure is published as soon as it is done."""
    parser = argparse.ArgumentParser("python -m benchmarks.publish", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of: {', '.join(STRUCTURES)}")
    parser.add_argument("--jobs", type=int, metavar="N", help="processes; by default one a core")
    parser.add_argument(
        "--from", dest="runs", type=Path, metavar="DIR", help="take finished runs from DIR/STUDY"
    )
    options = parser.parse_args()
    if unknown := set(options.names) - set(STRUCTURES):
        parser.error(f"unknown name {min(unknown)!r}. Choose from: {', '.join(STRUCTURES)}.")
    try:
        for name in options.names or STRUCTURES:
            if options.runs is None:
                _search(name, options.jobs)
            write_files(PUBLISHED, distil(name, options.runs or RESULTS))
            _summarise()
            print(f"Published {name}.")
    except InputError as error:
        parser.exit(2, f"error: {error}\n")


def _search(structure: str, jobs: int | None) -> None:
    """A sweep starts afresh: its stored points may be those of older code."""
    commands = (["run"], ["run"], ["sweep", "--restart"])
    for command, name in zip(commands, studies_of(structure), strict=True):
        arguments = [*command, str(study_file(name)), "--out", str(RESULTS / name)]
        arguments += [] if jobs is None else ["--jobs", str(jobs)]
        if subprocess.run([sys.executable, "-m", "optimise", *arguments]).returncode:
            raise InputError(f"{name} did not end well, so {structure} is not published.")


def _summarise() -> None:
    structures = read_published()
    write_files(PUBLISHED, csv_files(structures) | svg_files(structures))
    write_files(README.parent, {README.name: with_tables(README.read_text("utf-8"), structures)})


if __name__ == "__main__":
    main()
