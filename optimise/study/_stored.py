"""Finds a stored result, and checks its design again for a report."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from math import isclose
from pathlib import Path
from typing import Any

from optimise._errors import InputError
from optimise.exchange._input._document import read_document
from optimise.exchange._input._source import Source
from optimise.exchange._input._validation import validate
from optimise.study._designs import read_design
from optimise.study._dossier import Dossier, dossier_of
from optimise.study._problem import load_problem
from optimise.study._pushover import push_design
from optimise.study._results import RESULT_FILES
from optimise.study._stored_keys import StoredCheck, StoredRun
from optimise.study._sweep._store import SUMMARY
from optimise.study._version import __version__

CHECK_FILE = "check.json"
_SOURCES = (RESULT_FILES[-1], SUMMARY, CHECK_FILE)
_SAME = 1e-6


def check_document(dossier: Dossier) -> dict[str, Any]:
    """What ``check --json`` prints, and all else that its report is made from."""
    return {
        **dossier.subject.record,
        "version": __version__,
        "with_pushover": dossier.pushover is not None,
        "study": dossier.problem.settings.model_dump(mode="json"),
    }


def find_stored(place: Path) -> Path:
    """A file as it is; in a folder, the result that was written last."""
    if os.path.isfile(place):  # noqa: PTH113 (it never raises)
        return place
    found = [place / name for name in _SOURCES if os.path.isfile(place / name)]  # noqa: PTH113
    if not found:
        raise InputError(
            f"{place}: there is no {', '.join(_SOURCES[:-1])} or {_SOURCES[-1]} here. Name the "
            "folder that 'optimise run', 'sweep' or 'check --report' wrote to, such as "
            "results/NAME. An unfinished run or sweep must first be run to its end."
        )
    return max(found, key=lambda path: path.stat().st_mtime_ns)


def stored_dossier(path: Path) -> Dossier:
    """From the document of a run, of a sweep's point or of ``check_document``."""
    with _offering_a_rerun():
        document = read_document(path)
    if "format" not in document or not isinstance(document.get("study"), dict):
        raise InputError(
            f"{path}: this is not a stored result: it lacks 'format' or 'study'. For a study "
            "file, use 'optimise run' or 'optimise check --report'; for a design, such as a "
            "sweep's one design, 'optimise check STUDY --design FILE --report'."
        )
    problem = load_problem(path)
    laid_out, design = read_design(path, problem)
    source = Source(str(path), document, {})
    if "best" in document:
        with _offering_a_rerun():
            run = {**document, **validate(StoredRun, document, source).model_dump()}
        run["layouts"] = [{k: v for k, v in a.items() if v is not None} for a in run["layouts"]]
        dossier, stored = dossier_of(problem, laid_out, design, run=run), run["best"]
    else:
        with _offering_a_rerun():
            stored = validate(StoredCheck, document, source).model_dump()
        pushed = push_design(laid_out.structure, design) if stored["with_pushover"] else None
        dossier = dossier_of(problem, laid_out, design, pushover=pushed)
    return replace(dossier, notes=tuple(_changes(path, stored, dossier.subject.record)))


@contextmanager
def _offering_a_rerun() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        remedy = "If this result is damaged, run the command that wrote it again."
        raise InputError(f"{error}\n  {remedy}") from None


def _changes(path: Path, stored: Mapping[str, Any], record: Mapping[str, Any]) -> Iterator[str]:
    keys = ("mass_kg", "utilisation")
    if not all(isclose(stored[key], record[key], rel_tol=_SAME) for key in keys):
        yield (
            f"{path.name} gives {stored['mass_kg']:.0f} kg and a utilisation of "
            f"{stored['utilisation']:.3f}, but version {__version__} finds {record['mass_kg']:.0f} "
            f"kg and {record['utilisation']:.3f}. The checks here are the new ones; what is said "
            "of the search is as it was stored. Run the study again."
        )
