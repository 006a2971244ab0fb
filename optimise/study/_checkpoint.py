"""The folder in which a run keeps its work, until its result is stored."""

import hashlib
import shutil
from contextlib import suppress
from pathlib import Path

from optimise._errors import InputError
from optimise.study._output import json_text, write_file
from optimise.study._problem import Problem
from optimise.study._version import __version__

# Raise it whenever the search would ask for other designs, or get other answers.
_SEARCH_VERSION = 1


class Checkpoint:
    """A shelf for the search's journal. Its name stands for the study, so no other can take it."""

    def __init__(self, results: Path, problem: Problem) -> None:
        study = problem.settings.model_dump(mode="json")
        text = json_text({"version": [__version__, _SEARCH_VERSION], "study": study})
        self.folder = results / f"checkpoint-{hashlib.sha256(text.encode()).hexdigest()[:16]}"

    def notes(self) -> list[str]:
        """What a user should know before the run starts."""
        return [
            f"Going on from {path}."
            if path == self.folder
            else f"{path} is the unfinished run of another study, seed or version, and is not "
            "used. Run that one again to finish it, or delete the folder."
            for path in sorted(self.folder.parent.glob("checkpoint-*"))
        ]

    def get(self, name: str) -> bytes | None:
        """What was put there, if it can be read."""
        with suppress(OSError):
            return (self.folder / name).read_bytes()
        return None

    def put(self, name: str, data: bytes) -> None:
        """A full disk costs the checkpoint, and not the search."""
        with suppress(InputError):
            write_file(self.folder / name, data)

    def remove(self) -> None:
        """Once the result is stored."""
        shutil.rmtree(self.folder, ignore_errors=True)
