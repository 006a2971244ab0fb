"""The default search: a genetic algorithm whose offspring each descend on a local model."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Bools, Ints
from optimise.search._archive import Archive
from optimise.search._descent import confirm, descend, polish
from optimise.search._driver import Driver, Errand, Journey
from optimise.search._resize import resize, usual_start
from optimise.search._space import Space

_POPULATION, _BROOD = 10, 4
_FIRST_REACH, _REACH = 2.0, (0.3, 1.2)
_RESIZING_SHARE = 0.2  # of a cap


@dataclass(frozen=True)
class _Descent:
    start: Ints
    held: Bools | None
    reach: float
    rng: np.random.Generator

    def __call__(self, space: Space, seen: Archive) -> Journey:
        return descend(space, seen, space.nearest_fit(self.start), self.held, self.reach, self.rng)


def auto(driver: Driver, seed: int) -> bool:
    """Whether the search reached its stall within the cap."""
    from optimise.search._pymoo import Guided

    space, archive, rng = driver.space, driver.archive, np.random.default_rng(seed)
    starts = [usual_start(space), *space.sample(_BROOD - 1, rng)]
    if archive:
        starts[0] = archive.best.x
    errands: list[Errand] = [_Descent(x, None, _FIRST_REACH, *rng.spawn(1)) for x in starts]
    founders = driver.fork(errands)
    if not founders:
        founders = [archive.best]
    genetic = Guided(space, int(rng.integers(2**32)), founders, _POPULATION, _BROOD)
    patience, stalled = _patience(driver), 0
    while not driver.spent:
        best = archive.best
        if stalled < patience:
            X, held = genetic.breed()
            reach = rng.uniform(*_REACH, len(X))
            genetic.tell(driver.fork(list(map(_Descent, X, held, reach, rng.spawn(len(X))))))
            if archive.best is not best or stalled == 1:
                driver.drive(polish(space, archive, 6, 4, rng))
        else:
            driver.drive(polish(space, archive, 4 * max(space.variables, 8), 16, rng))
            if archive.best is best and driver.drive(confirm(space, archive)) and archive.best is best:
                return True
        if archive.best is best:
            stalled += 1
        else:
            genetic.tell([archive.best])
            stalled = 0 if archive.best.cost < 0.999 * best.cost else stalled // 2
    return False


def _patience(driver: Driver) -> int:
    return 6 if driver.cap is None else 1000
