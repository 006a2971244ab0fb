"""Writes JSON and CSV, so that a reader never finds half a file."""

import csv
import io
import json
import os
import re
import secrets
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from pydantic_core import to_json

from optimise._errors import InputError
from optimise.exchange._input._table import kept_as_text

REPORT = "report.html"


def json_text(document: Mapping[str, Any]) -> str:
    """Strict JSON in ASCII, which every console and parser takes. Infinity becomes null."""
    # An analysis runs to megabytes, which the standard library indents far more slowly.
    text = to_json(document, indent=2, inf_nan_mode="null").decode()
    return re.sub(r"[^\x00-\x7e]+", lambda found: json.dumps(found[0])[1:-1], text) + "\n"


def csv_text(columns: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> str:
    """A table that a spreadsheet opens as it is."""
    text = _line(columns) + "".join(_line(row[column] for column in columns) for row in rows)
    # Excel needs the mark to see UTF-8; scripts are spared it where it makes no difference.
    return text if text.isascii() else "\ufeff" + text


def require_writable(folder: Path, names: Iterable[str]) -> None:
    """Make the folder and try it, so that a long search is not lost at its end."""
    with _reporting(folder):
        folder.mkdir(parents=True, exist_ok=True)
        probe = _scratch(folder / "probe")
        probe.touch()
        probe.unlink()
        for name in names:
            if (folder / name).is_dir():
                raise InputError(f"{folder / name} is a folder. Move it, or write elsewhere.")
            with suppress(FileNotFoundError):  # on Windows a spreadsheet locks what it has open
                (folder / name).open("r+b").close()


def write_files(folder: Path, texts: Mapping[str, str]) -> None:
    """Write all the files aside, then move them into place in the order given."""
    with _reporting(folder):
        _put(folder, {name: text.encode("utf-8", errors="replace") for name, text in texts.items()})


def write_file(path: Path, data: bytes) -> None:
    """Write one file aside, then move it into place."""
    try:
        _put(path.parent, {path.name: data})
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot write {path}: {getattr(error, 'strerror', error)}. Choose another file, or "
            "close any program that has it open."
        ) from None


def _put(folder: Path, contents: Mapping[str, bytes]) -> None:
    scratch = {name: _scratch(folder / name) for name in contents}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in contents.items():
            with scratch[name].open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        for name, path in scratch.items():
            path.replace(folder / name)
    finally:
        for path in scratch.values():
            with suppress(OSError):
                path.unlink()


def _scratch(path: Path) -> Path:
    return path.with_name(f".{path.name}.{secrets.token_hex(4)}.tmp")


@contextmanager
def _reporting(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        in_the_way = isinstance(error, FileExistsError | NotADirectoryError)
        reason = "a file is in the way of the folder" if in_the_way else error.strerror
        raise InputError(
            f"cannot write results to {folder}: {reason}. Choose another folder with --out, or "
            "close any program that has the results open."
        ) from None


def _line(values: Iterable[object]) -> str:
    text = io.StringIO()
    # Python 3.11 quotes a cell with a carriage return only if its lines end in one.
    csv.writer(text, lineterminator="\r\n").writerow(map(_cell, values))
    return text.getvalue().removesuffix("\r\n") + "\n"


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.10g}"
    return kept_as_text(value) if isinstance(value, str) else value
