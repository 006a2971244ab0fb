"""Writes ``report.html``."""

import os
from pathlib import Path

from optimise._errors import InputError
from optimise.report._html._design._report import design_report
from optimise.report._html._sweep._report import sweep_report
from optimise.study._dossier import Dossier
from optimise.study._output import REPORT, json_text, require_writable, write_file, write_files
from optimise.study._results import RESULT_FILES
from optimise.study._stored import CHECK_FILE, check_document, find_stored, stored_dossier
from optimise.study._sweep._store import SUMMARY


def write_report(results: str | os.PathLike[str], to: str | os.PathLike[str] | None = None) -> Path:
    """Make the HTML report of stored results, as ``optimise report`` does, and return its path.

    ``results`` is the folder of a run, a sweep or a check, or one JSON result. The report goes
    beside it, unless ``to`` names an ``.html`` file.
    """
    source = find_stored(Path(results))
    names_folder = source.name in (RESULT_FILES[-1], SUMMARY, CHECK_FILE)
    beside = source.with_name(REPORT) if names_folder else source.with_suffix(".html")
    target = beside if to is None else Path(to)
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{target}: a report is an .html file. Name one, such as {REPORT}.")
    is_sweep = source.name == SUMMARY
    text = sweep_report(source.parent) if is_sweep else design_report(stored_dossier(source))
    write_file(target, text.encode())
    return target


def save_report(dossier: Dossier, folder: Path) -> Path:
    """Into the folder of its run; a design that was only checked is stored beside it."""
    stored = {} if dossier.run else {CHECK_FILE: json_text(check_document(dossier))}
    require_writable(folder, (*stored, REPORT))  # it names the file that is in the way
    write_files(folder, {**stored, REPORT: design_report(dossier)})
    return folder / REPORT
