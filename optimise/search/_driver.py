"""Runs what a method asks for, analysing each design once, up to the cap."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from optimise._arrays import Ints
from optimise.search._archive import Archive, Trial, to_trials
from optimise.search._space import Space

_LEAST_ROOM = 12  # designs that an errand needs to get anywhere


@dataclass(frozen=True)
class Request:
    """Designs to analyse, the most wanted first. A "model" is made of one design at a time."""

    X: Ints
    detail: Literal["verdict", "predictions", "model"] = "verdict"

    def __call__(self, space: Space) -> list[Trial]:
        """Analyse them."""
        evaluator, X = space.evaluator, self.X
        if self.detail == "model":
            return to_trials(space, X, *evaluator.linearise(X[0]))
        if self.detail == "predictions":
            return to_trials(space, X, *evaluator.examine(X))
        return to_trials(space, X, evaluator(X), None)


# A run yields requests and is sent their trials, in the same order. A journey also ends at a trial.
Run: TypeAlias = Generator[Request, list[Trial], None]
Journey: TypeAlias = Generator[Request, list[Trial], Trial]
Errand: TypeAlias = Callable[[Space, Archive], Journey]
Task: TypeAlias = Callable[[Space], Any]
Progress: TypeAlias = Callable[[int, float | None, int | None], None]


class Driver:
    """Owns the archive and the cap. ``perform`` does tasks, in order, wherever it likes."""

    def __init__(
        self,
        space: Space,
        perform: Callable[[Sequence[Task]], list[Any]] | None = None,
        *,
        chunk_size: int | None = None,
        cap: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.space = space
        self.archive = Archive()
        self.cap = cap
        self.total = cap  # what the progress bar counts up to
        self._perform = perform or (lambda tasks: [task(space) for task in tasks])
        self._chunk_size = chunk_size
        self._progress = progress

    @property
    def spent(self) -> bool:
        """Whether the cap has been reached."""
        return self.cap is not None and len(self.archive) >= self.cap

    def drive(self, run: Run) -> bool:
        """Whether the run ended by itself, within the cap."""
        return self.follow(run)[0]

    def follow(self, run: Run | Journey) -> tuple[bool, Trial | None]:
        """The same, and where a journey ended."""
        try:
            request = next(run)
            while (trials := self._serve(request)) is not None:
                request = run.send(trials)
        except StopIteration as stop:
            return True, stop.value
        return False, None

    def fork(self, errands: Sequence[Errand]) -> list[Trial]:
        """Where errands end that set out together, each knowing only the archive as it is now."""
        known, ends = tuple(self.archive.trials.values()), []
        rooms: list[int | None] = [None] * len(errands)
        if self.cap is not None:
            left = self.cap - len(known)
            errands = errands[: max(1, left // _LEAST_ROOM)]
            rooms = [len(part) for part in np.array_split(np.arange(left), len(errands))]
        forks = [_Fork(e, known, room) for e, room in zip(errands, rooms, strict=True)]
        for trials, end in self._perform(forks):
            self._record(trials)
            ends += [end] if end else []
        return ends

    def _serve(self, request: Request) -> list[Trial] | None:
        """The trials asked for, or None if the cap leaves no room for all of them."""
        X = request.X[self.archive.unseen(request.X)]
        room = len(X) if self.cap is None else max(0, self.cap - len(self.archive))
        if room < len(X):
            self._analyse(X[:room], request)
            return None
        if request.detail == "model":
            self._record(trials := request(self.space))
            return trials
        if request.detail == "predictions":
            bare = [t.x for t in self.archive.look_up(request.X) if t.predicted is None]
            X = np.vstack([X, *bare])
        self._analyse(X, request)
        return self.archive.look_up(request.X)

    def _analyse(self, X: Ints, request: Request) -> None:
        if len(X):
            # The split ignores the number of workers, because round-off may depend on the batch.
            parts = [Request(part, request.detail) for part in np.array_split(X, self._parts(len(X)))]
            self._record([trial for trials in self._perform(parts) for trial in trials])

    def _record(self, trials: Sequence[Trial]) -> None:
        self.archive.add(trials)
        if self._progress is not None and self.archive:
            best = self.archive.best
            self._progress(len(self.archive), best.mass_kg if best.feasible else None, self.total)

    def _parts(self, designs: int) -> int:
        """An even number of chunks, which keeps two workers equally busy, unless they get tiny."""
        if self._chunk_size is None or designs <= self._chunk_size // 3 + 1:
            return 1
        return 2 * -(-designs // (2 * self._chunk_size))


@dataclass(frozen=True)
class _Fork:
    errand: Errand
    known: tuple[Trial, ...]
    room: int | None

    def __call__(self, space: Space) -> tuple[list[Trial], Trial | None]:
        driver = Driver(space, cap=None if self.room is None else len(self.known) + self.room)
        driver.archive.add(self.known)
        before = dict(driver.archive.trials)
        end = driver.follow(self.errand(space, driver.archive))[1]
        trials = [t for key, t in driver.archive.trials.items() if before.get(key) is not t]
        return trials, None if end is None else driver.archive.look_up(end.x[None])[0]
