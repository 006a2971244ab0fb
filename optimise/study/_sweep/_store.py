"""A sweep's folder: whose it is, who is using it, and the work that it holds."""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from optimise._errors import InputError
from optimise.study._output import REPORT, json_text, require_writable, write_files
from optimise.study._sweep._points import canonical, digest
from optimise.study._version import __version__

# Rises when the files under work/ change their meaning.
SWEEP_FORMAT = 1
TABLE, SUMMARY, ONE_DESIGN = "sweep.csv", "sweep.json", "one-design.json"
_WORK, _POINTS, _OWNER, _LOCK = "work", "points", "owner.json", "lock"
_ANSWERS, _RESULTS = "*-" + "[0-9a-f]" * 24 + ".json", "[0-9]" * 5 + ".json"


class Store:
    """Answers by the name of their task, each with a checksum; and the results made from them."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._work = folder, folder / _WORK

    def get(self, name: str) -> dict[str, Any] | None:
        """None if it is missing or damaged."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            stored = json.loads((self._work / f"{name}.json").read_bytes())
            answer: dict[str, Any] = stored["answer"]
            if stored["checksum"] == digest([name, answer]):
                return answer
        return None

    def put(self, name: str, answer: Mapping[str, Any]) -> None:
        """Whole or not at all."""
        stored = {"format": SWEEP_FORMAT, "checksum": digest([name, answer]), "answer": answer}
        self.write(f"{_WORK}/{name}.json", json.dumps(stored))

    def write(self, name: str, text: str) -> None:
        """A file of the folder, unless it holds this text already."""
        path = self._folder / name
        with suppress(OSError):
            if path.read_bytes() == text.encode(errors="replace"):
                return
        try:
            write_files(path.parent, {path.name: text})
        except InputError as error:
            kept = "The finished points are kept: once it is mended, run the same command again."
            raise InputError(f"{error}\n  {kept}") from None

    def write_result(self, row: int, result: Mapping[str, Any]) -> str:
        """The full result of a row of the table, counted from 0. Returns its file's name."""
        name = f"{_POINTS}/{row + 1:05}.json"
        self.write(name, json_text(result))
        return name

    def clear_results(self, keep: Iterable[str] = ()) -> None:
        """Those of an earlier table would pass for this one's."""
        kept = {self._folder / name for name in keep}
        named = (self._folder / name for name in (TABLE, SUMMARY, ONE_DESIGN, REPORT))
        _remove(p for p in (*named, *(self._folder / _POINTS).glob(_RESULTS)) if p not in kept)

    def claim(self, study: str, firsts: Iterable[str], *, restart: bool) -> None:
        """The folder is this study's if it says so, or holds one of the answers ``firsts``."""
        if restart:
            self.clear_results()
            _remove([*self._work.glob(_ANSWERS), self._work / _OWNER])
        owner: dict[str, Any] = {}
        with suppress(OSError, ValueError, TypeError):
            owner = dict(json.loads((self._work / _OWNER).read_bytes()))
        mine = {"format": SWEEP_FORMAT, "version": __version__, "study": study}
        way_out = "Choose another folder with --out, or discard that sweep with --restart."
        if any(self._work.glob(_ANSWERS)):
            if any(owner.get(key, mine[key]) != mine[key] for key in ("format", "version")):
                raise InputError(
                    f"{self._folder} holds a sweep by version {owner.get('version')} in format "
                    f"{owner.get('format')}, which {__version__} cannot go on with. {way_out}"
                )
            if owner != mine and not any((self._work / f"{n}.json").exists() for n in firsts):
                raise InputError(f"{self._folder} holds the sweep of another study. {way_out}")
        for folder in (self._work, self._folder / _POINTS):  # what a kill left half written
            _remove(folder.glob(".*.json.*.tmp"))
        self.write(f"{_WORK}/{_OWNER}", canonical(mine))


@contextmanager
def open_store(folder: Path) -> Iterator[Store]:
    """The system holds the lock, and frees it however this process ends."""
    require_writable(folder, (TABLE, SUMMARY, ONE_DESIGN))
    require_writable(folder / _WORK, (_LOCK,))
    with (folder / _WORK / _LOCK).open("ab") as file:
        try:
            _lock(file)
        except (BlockingIOError, PermissionError):
            raise InputError(
                f"{folder} is in use by another sweep. Wait for it or stop it, or choose another "
                "folder with --out."
            ) from None
        except OSError as error:
            raise InputError(
                f"cannot lock {folder}: {error.strerror}. Choose a folder on a local disk with "
                "--out."
            ) from None
        yield Store(folder)


def _lock(file: IO[bytes]) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _remove(paths: Iterable[Path]) -> None:
    for path in list(paths):
        with suppress(OSError):
            path.unlink()
