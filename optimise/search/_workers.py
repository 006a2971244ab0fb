"""Decides where tasks are done: here, or in the caller's workers. The answers are the same."""

import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias
from uuid import uuid4

from optimise.checks._evaluator import Evaluator
from optimise.checks._structure import Structure
from optimise.search._driver import Task
from optimise.search._joint import joined
from optimise.search._space import Space

MapRuns: TypeAlias = Callable[[Callable[[Any], Any], list[Any]], list[Any]]

# Work is counted in members times designs, since no decision may depend on the clock.
_CHUNK_WORK = 1_300
_LEAST_CHUNK = 8  # each call of the evaluator costs as much as a few designs
_WORTH_WORKERS = 18_000

# The spaces of the latest two searches that this process has served.
_prepared: dict[str, Space] = {}


def searched_space(*structures: Structure) -> Space:
    """Most designs of a search fail, and it need not know to the last digit by how much."""
    return Space(joined([Evaluator(each, stop_at_failure=True) for each in structures]))


@dataclass(frozen=True)
class _Parcel:
    """A worker unpacks the structure only once: that takes longer than many an analysis."""

    search_id: str
    structure: bytes
    task: Task


def _perform(parcel: _Parcel) -> Any:
    space = _prepared.pop(parcel.search_id, None) or searched_space(*pickle.loads(parcel.structure))
    for older in list(_prepared)[:-1]:
        del _prepared[older]
    _prepared[parcel.search_id] = space
    return parcel.task(space)


class Workers:
    """Does the tasks of a search that analyses at most ``most_designs`` designs."""

    def __init__(
        self,
        structures: Sequence[Structure],
        space: Space,
        map_runs: MapRuns | None,
        most_designs: int,
    ) -> None:
        self._structures, self._space, self._search_id = structures, space, uuid4().hex
        members = max(1, sum(len(each.model.members) for each in structures))
        # A search that is over quickly never pays for the start-up.
        self._map_runs = map_runs if most_designs * members >= _WORTH_WORKERS else None
        self.chunk_size = min(32, max(_LEAST_CHUNK, _CHUNK_WORK // members))

    def __call__(self, tasks: Sequence[Task]) -> list[Any]:
        """The tasks' answers, in order."""
        if self._map_runs is None or len(tasks) == 1:
            return [task(self._space) for task in tasks]
        _prepared[self._search_id] = self._space  # with one job, the map runs in this process
        try:
            parcels = [_Parcel(self._search_id, self._packed, task) for task in tasks]
            return self._map_runs(_perform, parcels)
        finally:
            _prepared.pop(self._search_id, None)

    @cached_property
    def _packed(self) -> bytes:
        return pickle.dumps(self._structures)
