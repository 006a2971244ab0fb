"""Searches a structure whose full analysis is dear on a shortcut, and verifies each finalist.

A finalist's full analysis corrects the shortcut, both ways, and the search goes on from there.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from optimise._arrays import Ints
from optimise.checks._calibration import Calibrator
from optimise.checks._evaluator import Evaluator
from optimise.checks._structure import Structure
from optimise.search._archive import Archive, Trial, to_trials
from optimise.search._auto import Stage
from optimise.search._driver import Driver, Request
from optimise.search._resize import usual_start

_SETTLING_ROUNDS, _MOST_ROUNDS = 2, 16
_SETTLED = 0.01  # of the cost, from one finalist to the next
_NEAR_MISS, _MOST_NEAR_MISSES = 0.02, 8
_KEPT_FOR_MENDING = 0.2  # of what is left of a cap


@dataclass(frozen=True)
class Round:
    """A stage of the search on a stand-in ``structure``, after ``spent`` evaluations."""

    structure: Structure
    evaluator: Evaluator
    stage: Stage
    start: Ints
    cap: int | None
    spent: int


class Finalists:
    """``full`` drives the full analysis, so its archive holds only what has been verified."""

    def __init__(
        self,
        calibrator: Calibrator,
        full: Driver,
        run_round: Callable[[Round], tuple[Driver, bool]],
    ) -> None:
        self._calibrator, self._full, self._run_round = calibrator, full, run_round
        self._tried: set[bytes] = set()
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

    def search(self, *, settle_only: bool) -> bool:
        """Whether the search stalled within the cap."""
        space = self._full.space
        known = self._full.archive
        finalist = self._verified(known.best.x if known else space.nearest_fit(usual_start(space)))
        stage: Stage = "descend"
        has_bred, failures = False, 0
        for number in range(_MOST_ROUNDS):
            room = None if self._full.cap is None else self._full.cap - self.evaluations
            if room is not None and room < 1:
                return False
            if room is not None and stage != "confirm":
                room = max(1, int(room * (1 - _KEPT_FOR_MENDING) / (1 if stage == "breed" else 3)))
            if settle_only and stage == "breed":
                return True
            stand_in = self._calibrator.stand_in(caution=failures)
            self.stand_in = stand_in[0]
            task = Round(*stand_in, stage, finalist.x, room, self.evaluations)
            driver, ended = self._run_round(task)
            self._tried |= set(driver.archive.trials)
            before, finalist = finalist, self._verified(driver.archive.best.x)
            if stage == "confirm" and finalist.cost >= before.cost:
                best = known.best
                self._verify_near_misses(driver.archive, best)
                if known.best is best:
                    return ended
                finalist = self._verified(known.best.x)
            failures += has_bred and driver.archive.best.feasible and not finalist.feasible
            has_bred |= stage == "breed"
            gain = abs(finalist.cost / before.cost - 1)
            if not has_bred:
                stage = "breed" if gain < _SETTLED or number + 1 >= _SETTLING_ROUNDS else stage
            elif stage == "breed" or (driver.archive.best.feasible and not finalist.feasible):
                stage = "polish" if failures <= 1 else "descend"
            else:
                stage, finalist = "confirm", self._verified(known.best.x)
        return False

    def _verified(self, x: Ints) -> Trial:
        space = self._full.space
        (trial,) = to_trials(space, x[None], self._calibrator.verify(x), None)
        self._full.archive.add([trial])
        return trial

    def _verify_near_misses(self, seen: Archive, best: Trial) -> None:
        """The shortcut may have been too strict with a change of one variable."""
        misses = [
            trial
            for trial in seen.trials.values()
            if (trial.x != best.x).sum() == 1
            and trial.cost < best.cost
            and trial.excess < _NEAR_MISS
        ]
        misses = sorted(misses, key=lambda trial: trial.excess)[:_MOST_NEAR_MISSES]
        if misses:
            self._full.analyse(Request(np.array([trial.x for trial in misses])))
