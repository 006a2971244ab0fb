"""Searches a structure whose full analysis is dear on a shortcut, and verifies each finalist.

A finalist's full analysis corrects the shortcut, both ways, and the search goes on from there.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from optimise._arrays import Ints
from optimise.checks._structure import Structure
from optimise.search._archive import Archive, Trial
from optimise.search._auto import Stage
from optimise.search._driver import Driver, Request
from optimise.search._joint import Calibrators
from optimise.search._resize import usual_start
from optimise.search._sizing import Sizing

_SETTLING_ROUNDS, _MOST_ROUNDS = 2, 16
_MOST_FAILURES = 4
_SETTLED = 0.01  # of the cost, from one finalist to the next
_NEAR_MISS, _MOST_NEAR_MISSES = 0.02, 8
_KEPT_FOR_MENDING = 0.2  # of what is left of a cap


@dataclass(frozen=True)
class Round:
    """A stage of the search on stand-in ``structures``, after ``spent`` evaluations."""

    structures: tuple[Structure, ...]
    evaluator: Sizing
    stage: Stage
    start: Ints
    cap: int | None
    spent: int


class Finalists:
    """``full`` drives the full analysis, so its archive holds only what has been verified."""

    def __init__(
        self,
        calibrator: Calibrators,
        full: Driver,
        run_round: Callable[[Round], tuple[Driver, bool]],
    ) -> None:
        self._calibrator, self._full, self._run_round = calibrator, full, run_round
        self._tried: set[bytes] = set()
        self._spent: list[int] = []  # the evaluations by the time of each finalist
        self.stand_in: Structure | None = None

    @property
    def note(self) -> str:
        """The shortcut, for the result."""
        return (
            "The search used linear analysis with margins, on the combinations that govern, and "
            f"may have kept seismic forces between finalists. {len(self._full.archive)} finalists "
            "had the full analysis, and the design reported is the best of those."
        )

    @property
    def evaluations(self) -> int:
        """The distinct designs analysed, by either means."""
        return len(self._tried | set(self._full.archive.trials))

    @property
    def convergence(self) -> tuple[tuple[int, float, float], ...]:
        """The finalists' improvements, by the count of all evaluations."""
        steps = self._full.archive.improvements()
        return tuple((self._spent[number - 1], cost, mass) for number, cost, mass in steps)

    def search(self, part: Stage, start: Ints | None) -> bool:
        """Whether that ``part`` of the search ended within the cap."""
        space = self._full.space
        known = self._full.archive
        if start is None:
            start = known.best.x if known else space.nearest_fit(usual_start(space))
        finalist = self._verified(start)
        has_bred, failures = part == "refine", 0
        stage: Stage = "polish" if has_bred else "descend"
        for number in range(_MOST_ROUNDS):
            room = None if self._full.cap is None else self._full.cap - self.evaluations
            if room is not None and room < 1:
                return False
            if room is not None and stage != "confirm":
                room = max(1, int(room * (1 - _KEPT_FOR_MENDING) / (1 if stage == "breed" else 3)))
            if part != "all" and stage == "breed":
                return True
            stand_in = self._calibrator.stand_in(caution=failures)
            self.stand_in = stand_in[0][0]
            task = Round(*stand_in, stage, finalist.x, room, self.evaluations)
            driver, ended = self._run_round(task)
            self._tried |= set(driver.archive.trials)
            if stage == "breed":
                self._full.ends, self._full.independent = driver.ends, driver.independent
            if stage == "confirm":
                best = known.best
                self._verify_near_misses(driver.archive, best)
                if known.best is best:
                    return ended
                stage, finalist = "polish", self._verified(known.best.x)
                continue
            before, finalist = finalist, self._verified(driver.archive.best.x)
            misled = driver.archive.best.feasible and not finalist.feasible
            if not has_bred and stage == "descend":
                settled = abs(finalist.cost / before.cost - 1) < _SETTLED
                stage = "breed" if settled or number + 1 >= _SETTLING_ROUNDS else stage
            elif stage == "breed" or (misled and not self._has_had_enough(failures)):
                stage, has_bred, failures = "polish", True, failures + misled
            else:
                stage, finalist = "confirm", self._verified(known.best.x)
        return False

    def spread_front(self) -> tuple[Driver, bool]:
        """The front around the best finalist, on the shortcut alone."""
        best, cap = self._verified(self._full.archive.best.x), self._full.cap
        room = None if cap is None else cap - self.evaluations + 1
        task = Round(*self._calibrator.stand_in(0), "front", best.x, room, self.evaluations)
        driver, ended = self._run_round(task)
        self._tried |= set(driver.archive.trials)
        return driver, ended

    def _has_had_enough(self, failures: int) -> bool:
        return failures >= _MOST_FAILURES and self._full.archive.best.feasible

    def _verified(self, x: Ints) -> Trial:
        space = self._full.space
        (trial,) = space.trials(x[None], self._calibrator.verify(x))
        self._full.archive.add([trial])
        self._count_finalists()
        return trial

    def _verify_near_misses(self, seen: Archive, best: Trial) -> None:
        """The cheaper single changes that pass the shortcut, or that it may be too strict with."""
        misses = [
            trial
            for trial in seen.trials.values()
            if (trial.x != best.x).sum() == 1
            and trial.cost < best.cost
            and trial.excess < _NEAR_MISS
        ]
        misses = sorted(misses, key=lambda trial: (trial.excess, trial.cost))[:_MOST_NEAR_MISSES]
        if misses:
            self._full.analyse(Request(np.array([trial.x for trial in misses])))
            self._count_finalists()

    def _count_finalists(self) -> None:
        self._spent += [self.evaluations] * (len(self._full.archive) - len(self._spent))
