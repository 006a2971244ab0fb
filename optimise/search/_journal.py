"""Keeps the answers of a search's tasks, so that the same search can skip them.

A search makes the same decisions whenever it gets the same answers. So it resumes by starting
again, and reading each answer in place of working it out.
"""

import io
from collections.abc import Sequence
from typing import NamedTuple, Protocol
from zipfile import BadZipFile

import numpy as np

from optimise.search._archive import Trial

_NUMBERS = ("mass_kg", "cost", "violation", "excess")
_FLAGS = ("modelled", "partial")


class Shelf(Protocol):
    """Where answers are kept, by name. It must be picklable."""

    def get(self, name: str) -> bytes | None: ...
    def put(self, name: str, data: bytes) -> None: ...


class Journal(NamedTuple):
    """A shelf, and what the names of one search's entries start with."""

    shelf: Shelf
    prefix: str = "search"

    def within(self, part: object) -> "Journal":
        """That of one part of the search."""
        return Journal(self.shelf, f"{self.prefix}-{part}")

    def read(self, number: int) -> list[list[Trial]] | None:
        """An entry's lists of trials, without their models; None if it is missing or damaged."""
        data = self.shelf.get(f"{self.prefix}-{number}.npz")
        try:
            return None if data is None else _decoded(data)
        except (BadZipFile, EOFError, KeyError, OSError, ValueError):
            return None

    def write(self, number: int, lists: Sequence[Sequence[Trial]]) -> None:
        """Keep an entry."""
        trials = [trial for each in lists for trial in each]
        names = ("x", "utilisation", *_NUMBERS, *_FLAGS)
        arrays = {name: np.array([getattr(trial, name) for trial in trials]) for name in names}
        arrays["counts"] = np.array([len(each) for each in lists])
        file = io.BytesIO()
        np.savez(file, allow_pickle=False, **arrays)
        self.shelf.put(f"{self.prefix}-{number}.npz", file.getvalue())


def _decoded(data: bytes) -> list[list[Trial]]:
    with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
        columns = {name: list(arrays[name]) for name in ("x", "utilisation")}
        columns |= {name: arrays[name].tolist() for name in (*_NUMBERS, *_FLAGS)}
        counts = arrays["counts"].tolist()
    rows = zip(*columns.values(), strict=True)
    trials = (Trial(**dict(zip(columns, row, strict=True))) for row in rows)
    return [[next(trials) for _ in range(count)] for count in counts]
