"""The trade-off between several objectives: NSGA-II, whose offspring each descend under limits.

Every member of the front sets an *aim*: to be no worse than it in the other objectives, and one
rung better in one of them. The search has stalled when every aim has been tried in vain.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.search._archive import Archive, Trial
from optimise.search._descent import Descent, Polish
from optimise.search._driver import Driver, Journey
from optimise.search._estimate import Move
from optimise.search._leaps import Leaps
from optimise.search._space import Aim, Space

_POPULATION, _BROOD = 24, 4
_TRIES = 3
_RUNGS = 10  # below the cheapest design's value, each this share of the one before
_RUNG = {"drift": 0.88, "utilisation": 0.93, "mass": 0.99, "cost": 0.99, "carbon": 0.99}
_PATIENCE = (4, 8, 24)  # of the polish, try by try


def undominated(space: Space, seen: Archive) -> list[Trial]:
    """The feasible trials that no other beats or repeats, by rising cost."""
    trials = sorted((t for t in seen.trials.values() if t.feasible), key=lambda t: t.cost)
    if not trials:
        return []
    values = space.objectives(trials)
    # Equal masses differ by round-off.
    no_worse = (values[:, None] <= values * (1 + 1e-9)).all(axis=2)
    beaten = no_worse & (~no_worse.T | np.triu(np.ones_like(no_worse), 1))
    return [trials[number] for number in np.flatnonzero(~beaten.any(axis=0))]


@dataclass(frozen=True)
class _Attempt:
    descent: Descent
    patience: int

    def __call__(self, space: Space, seen: Archive) -> Journey:
        end = yield from self.descent(space, seen)
        return (yield from Polish(end.anchor, self.patience, self.descent.rng)(space, seen))


def spread_front(driver: Driver, seed: int) -> bool:
    """Goes on from the cheapest design. Whether it stalled within the cap."""
    from optimise.search._pymoo import Guided

    space, rng = driver.space, np.random.default_rng(seed)
    if not driver.archive.best.feasible:
        return True
    genetic = Guided(
        space,
        int(rng.integers(2**32)),
        undominated(space, driver.archive),
        Leaps(space, rng),
        population=_POPULATION,
        brood=_BROOD,
        front=True,
    )
    top, tries = space.objectives([driver.archive.best])[0], Counter[Aim]()
    while not driver.spent:
        members = undominated(space, driver.archive)
        aims = {aim: x for aim, x in _aims(space, members, top) if tries[aim] < _TRIES}
        if not aims:
            return True
        chosen = sorted(aims, key=tries.__getitem__)[:_BROOD]
        errands = []
        for aim, child, leapt in zip(chosen, *genetic.breed(), strict=False):
            bred = tries[aim] == 1
            move = Move(child, 2.0, leapt) if bred else Move(aims[aim].x, 2.0)
            descent = Descent(move, None, driver.cap is None, *rng.spawn(1))
            errands.append(_Attempt(descent, _PATIENCE[tries[aim]]))
        tries.update(chosen)
        driver.fork(errands, chosen)
        known = {member.x.tobytes() for member in members}
        genetic.tell([t for t in undominated(space, driver.archive) if t.x.tobytes() not in known])
    return False


def _aims(space: Space, members: list[Trial], top: Floats) -> Iterator[tuple[Aim, Trial]]:
    """Each aim with a design to start from."""
    goal = space.evaluator.goal
    others = [(i, name) for i, name in enumerate(goal.objectives) if name != goal.primary]
    for member, values in zip(members, space.objectives(members), strict=True):
        rungs = {name: _rung(name, values[i], top[i]) for i, name in others}
        for tightened, rung in rungs.items():
            if rung + 1 <= (-1 if tightened == "distinct_sections" else _RUNGS):
                limits = (_limit(n, rungs[n] + (n == tightened), top[i]) for i, n in others)
                yield tuple(zip(rungs, limits, strict=True)), member


def _rung(name: str, value: float, top: float) -> int:
    """The tightest that a value meets; rungs count upwards as limits tighten."""
    if name == "distinct_sections":
        return -round(value)
    return int(np.floor(np.log(max(value, 1e-9) / max(top, 1e-9)) / np.log(_RUNG[name]) + 1e-6))


def _limit(name: str, rung: int, top: float) -> float:
    return float(-rung if name == "distinct_sections" else max(top, 1e-9) * _RUNG[name] ** rung)
