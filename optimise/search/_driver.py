"""Runs what a method asks for, analysing each design once, up to the cap."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from optimise._arrays import Ints
from optimise.search._archive import Archive, Trial
from optimise.search._journal import Journal
from optimise.search._space import Aim, Space

_PARTS_AT_ONCE = 32
_LEAST_ROOM = 12  # designs that an errand needs to get anywhere


@dataclass(frozen=True)
class Request:
    """Designs to analyse, the most wanted first. A "model" is made of one design at a time.

    ``suspects`` names for each design a constraint to try first, which may spare it the others.
    """

    X: Ints
    detail: Literal["verdict", "predictions", "model"] = "verdict"
    suspects: Ints | None = None

    def part(self, rows: Ints) -> "Request":
        """Some of the designs."""
        return Request(
            self.X[rows], self.detail, None if self.suspects is None else self.suspects[rows]
        )

    def __call__(self, space: Space) -> list[Trial]:
        """Analyse them."""
        evaluator, X = space.evaluator, self.X
        if self.detail == "model":
            batch, model = evaluator.linearise(X[0], space.scale)
            return [replace(trial, model=model, modelled=True) for trial in space.trials(X, batch)]
        if self.detail == "predictions":
            batch, tables = evaluator.examine(X)
            each = zip(space.trials(X, batch), zip(*tables, strict=True), strict=True)
            return [replace(trial, predicted=predicted) for trial, predicted in each]
        refuted = []
        if self.suspects is not None:
            trials = space.trials(X, evaluator.refute(X, self.suspects))
            refuted = [replace(trial, partial=True) for trial in trials if not trial.feasible]
            X = X[[trial.feasible for trial in trials]]
        return refuted + (space.trials(X, evaluator(X)) if len(X) else [])


class End(NamedTuple):
    """The best trial of a journey, and the nearest one with a model."""

    best: Trial
    anchor: Trial


# A run yields requests and is sent their trials, in the same order. A journey also has an end.
Run: TypeAlias = Generator[Request, list[Trial], None]
Journey: TypeAlias = Generator[Request, list[Trial], End]
Errand: TypeAlias = Callable[[Space, Archive], Journey]
Task: TypeAlias = Callable[[Space], Any]
Progress: TypeAlias = Callable[[int, float | None, int | None], None]
Listener: TypeAlias = Callable[[Sequence[Trial]], None]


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
        journal: Journal | None = None,
        listener: Listener | None = None,
    ) -> None:
        self.space = space
        self.archive = Archive()
        self.ends: list[Trial] = []  # of the descents
        self.independent = 0  # how many of the first knew nothing of each other
        self.cap = cap
        self.total = cap  # what the progress bar counts up to
        self._perform = perform or (lambda tasks: [task(space) for task in tasks])
        self._chunk_size = chunk_size
        self._progress, self._listener = progress, listener
        self._journal, self._entries = journal, count()

    @property
    def spent(self) -> bool:
        """Whether the cap has been reached."""
        return self.cap is not None and len(self.archive) >= self.cap

    def drive(self, run: Run) -> bool:
        """Whether the run ended by itself, within the cap."""
        return self.follow(run)[0]

    def follow(self, run: Run | Journey) -> tuple[bool, End | None]:
        """The same, and where a journey ended."""
        try:
            request = next(run)
            while (trials := self._serve(request)) is not None:
                request = run.send(trials)
        except StopIteration as stop:
            return True, stop.value
        return False, None

    def fork(self, errands: Sequence[Errand], aims: Sequence[Aim] = ()) -> list[End]:
        """Where errands end that set out together, each knowing only the archive as it is now."""
        known = tuple(self.archive.trials.values())
        rooms: list[int | None] = [None] * len(errands)
        if self.cap is not None:
            left = self.cap - len(known)
            errands = errands[: max(1, left // _LEAST_ROOM)]
            rooms = [len(part) for part in np.array_split(np.arange(left), len(errands))]
        each = zip(errands, aims or [()] * len(errands), rooms, strict=False)
        # Progress runs ahead of the archive, which takes the errands' trials only at the end.
        ahead = partial(self._tell, replace(self.archive, trials=dict(self.archive.trials)))
        forks = [
            _Fork(errand, aim, known, room, None if aim else ahead) for errand, aim, room in each
        ]
        lists = self._kept(lambda: [each for pair in self._perform(forks) for each in pair])
        self._record([trial for trials in lists[::2] for trial in trials])
        return [End(*end) for end in lists[1::2] if end]

    def models(self, x: Ints) -> list[Trial]:
        """Analyse one design for its model, whatever the cap."""
        (trials,) = self._kept(lambda: [Request(x[None], "model")(self.space)])
        self._record(trials)
        return trials

    def _kept(self, work: Callable[[], list[list[Trial]]]) -> list[list[Trial]]:
        if self._journal is None:
            return work()
        number = next(self._entries)
        lists = self._journal.read(number)
        if lists is None:
            self._journal.write(number, lists := work())
        return lists

    def _serve(self, request: Request) -> list[Trial] | None:
        """The trials asked for, or None if the cap leaves no room for all of them."""
        new = np.flatnonzero(self.archive.unseen(request.X))
        room = len(new) if self.cap is None else max(0, self.cap - len(self.archive))
        if room < len(new):
            self.analyse(request.part(new[:room]))
            return None
        if request.detail == "model":
            return self.models(request.X[0])
        self.analyse(request.part(new))
        return self.archive.look_up(request.X)

    def analyse(self, request: Request) -> None:
        """Put these designs in the archive, whatever the cap."""
        if not (designs := len(request.X)):
            return
        # The split ignores the number of workers, because round-off may depend on the batch.
        parts = list(map(request.part, np.array_split(np.arange(designs), self._parts(designs))))
        for first in range(0, len(parts), _PARTS_AT_ONCE):
            work = partial(self._perform, parts[first : first + _PARTS_AT_ONCE])
            # A journal keeps no predictions.
            lists = work() if request.detail == "predictions" else self._kept(work)
            self._record([trial for trials in lists for trial in trials])

    def _record(self, trials: Sequence[Trial]) -> None:
        self._tell(self.archive, trials)
        if self._listener is not None:
            self._listener(trials)

    def _tell(self, archive: Archive, trials: Sequence[Trial]) -> None:
        archive.add(trials)
        if self._progress is not None and archive:
            best = archive.best
            self._progress(len(archive), best.mass_kg if best.feasible else None, self.total)

    def _parts(self, designs: int) -> int:
        """An even number of chunks, which keeps two workers equally busy, unless they get tiny."""
        if self._chunk_size is None or designs <= self._chunk_size // 3 + 1:
            return 1
        return 2 * -(-designs // (2 * self._chunk_size))


@dataclass(frozen=True)
class _Fork:
    errand: Errand
    aim: Aim
    known: tuple[Trial, ...]
    room: int | None
    listener: Listener | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """The listener stays in its own process."""
        return _Fork, (self.errand, self.aim, self.known, self.room)

    def __call__(self, space: Space) -> tuple[list[Trial], list[Trial]]:
        """The new trials, and the two of the journey's end if it has one."""
        aimed = space.aimed(self.aim) if self.aim else space
        cap = None if self.room is None else len(self.known) + self.room
        driver = Driver(aimed, cap=cap, listener=self.listener)
        driver.archive.add(aimed.judged(self.known) if self.aim else self.known)
        before = dict(driver.archive.trials)
        end = driver.follow(self.errand(aimed, driver.archive))[1]
        trials = [t for key, t in driver.archive.trials.items() if before.get(key) is not t]
        if self.aim:
            return space.judged([replace(trial, modelled=False) for trial in trials]), []
        return trials, list(end or ())
