"""The default search: a genetic algorithm whose offspring each descend on a local model."""

from typing import Literal, TypeAlias

import numpy as np

from optimise._arrays import Bools, Ints
from optimise.search._archive import Trial
from optimise.search._descent import Descent, Polish, confirm
from optimise.search._driver import Driver, End, Request, Run
from optimise.search._estimate import Estimate, Move
from optimise.search._front import spread_front
from optimise.search._leaps import Leaps
from optimise.search._resize import usual_start

_POPULATION, _BROOD = 8, 4
_FIRST_REACH, _REACH = 2.0, (0.3, 1.2)
# Generations with no gain that make a stall: for most models, and for one of many elements.
_PATIENCE, _LARGE = (8, 4), 1000
_UNDER_A_CAP = 3  # times as many
_GAIN = 0.001  # of the cost: a lesser one does not put off the stall
_FAR, _NEARER = 0.25, 0.05  # the worst check's excess, and a share of all the excess


# Parts of the whole search: the first descents; those and the breeding; descents and a long
# polish; the single changes; all but the breeding; or the spread of a front.
Stage: TypeAlias = Literal["all", "descend", "breed", "polish", "confirm", "refine", "front"]


def auto(driver: Driver, seed: int, stage: Stage = "all", start: Ints | None = None) -> bool:
    """Whether the search reached its stall within the cap."""
    if stage == "front":
        assert start is not None
        return driver.drive(_analysed(start)) and spread_front(driver, seed)
    if stage != "all" or len(driver.space.evaluator.goal.objectives) == 1:
        return _Auto(driver, seed).run(stage, start)
    cap = driver.cap
    driver.cap = cap and min(cap, len(driver.archive) + max(1, cap // 3))
    _Auto(driver, seed).run(stage, start)
    driver.cap = cap
    return spread_front(driver, seed)


def _analysed(x: Ints) -> Run:
    yield Request(x[None])


def _hopeless(before: Trial, after: Trial) -> bool:
    """Whether the nearest miss is far from passing, and has come hardly any nearer."""
    return after.excess > _FAR and after.violation > (1 - _NEARER) * before.violation


class _Auto:
    def __init__(self, driver: Driver, seed: int) -> None:
        self._driver, self._space, self._seen = driver, driver.space, driver.archive
        self._rng = np.random.default_rng(seed)
        self._thrifty = driver.cap is None
        self._anchors: list[Trial] = []

    def run(self, stage: Stage, start: Ints | None) -> bool:
        driver, space, seen, rng = self._driver, self._space, self._seen, self._rng
        if start is None:
            start = seen.best.x if seen else usual_start(space)
        if stage == "confirm":
            return driver.drive(confirm(space, seen, self._anchor_at(start)))
        moves = [Move(x, _FIRST_REACH) for x in (start, *space.sample(self._founders() - 1, rng))]
        if stage in ("descend", "polish", "refine"):
            moves = [Move(start, reach) for reach in (_FIRST_REACH, _REACH[0])]
        founders = self._fork([self._descent(move, None) for move in moves]) or [seen.best]
        driver.independent = driver.independent or len(driver.ends)
        if stage == "polish":
            self._polish(space.variables)
        if stage in ("descend", "polish"):
            return not driver.spent
        from optimise.search._pymoo import Guided  # slow to import

        leaps = Leaps(space, rng)
        seed = int(rng.integers(2**32))
        genetic = Guided(space, seed, founders, leaps, population=_POPULATION, brood=_BROOD)
        patience, stalled = 0 if stage == "refine" else self._patience(), 0
        while not driver.spent:
            best = seen.best
            if stalled < patience:
                leaps.open = Estimate(space, self._nearest_anchor(best.x), seen).hopeful(0.0)
                errands = list(map(self._offspring, *genetic.breed()))
                if stalled % 2 and space.evaluator.elements <= _LARGE:
                    errands[0] = self._descent(Move(space.sample(1, rng)[0], _FIRST_REACH), None)
                genetic.tell(self._fork(errands))
                if seen.best is not best or stalled == 1 or (stalled % 2 and not self._thrifty):
                    self._polish(4)
            elif stage == "breed" or self._confirms():
                return True
            elif _hopeless(best, seen.best):
                return not driver.spent
            if seen.best is best:
                stalled += 1
            else:
                genetic.tell([seen.best])
                small = best.feasible and seen.best.cost > (1 - _GAIN) * best.cost
                if _hopeless(best, seen.best):
                    stalled += 1
                elif not small:
                    stalled = 0
        return False

    def _confirms(self) -> bool:
        """Whether the best design withstands a long polish, and every single change."""
        driver, best = self._driver, self._seen.best
        self._polish(max(self._space.variables, 16))
        if self._seen.best is not best or driver.spent:
            return False
        ended = driver.drive(confirm(self._space, self._seen, self._anchor_at(best.x)))
        return ended and self._seen.best is best

    def _founders(self) -> int:
        """Each costs about ten analyses."""
        cap = self._driver.cap
        few = self._space.evaluator.elements > _LARGE or (cap is not None and cap < 200)
        return 2 if few else _BROOD

    def _patience(self) -> int:
        return _PATIENCE[self._space.evaluator.elements > _LARGE] * (
            1 if self._thrifty else _UNDER_A_CAP
        )

    def _descent(self, move: Move, anchor: Trial | None) -> Descent:
        return Descent(move, anchor, self._thrifty, *self._rng.spawn(1))

    def _offspring(self, x: Ints, leapt: Bools) -> Descent:
        """The rest of the child adapts to its leaps, and to what it has from its second parent."""
        anchor = self._nearest_anchor(x)
        held = leapt | ((x != anchor.x) & (self._rng.random(len(x)) < 0.5))
        return self._descent(
            Move(x, self._rng.uniform(*_REACH), held, self._rng.uniform(-0.1, 0.0)),
            anchor if self._thrifty else None,
        )

    def _polish(self, patience: int) -> None:
        if not self._driver.spent:
            anchor = self._anchor_at(self._seen.best.x)
            self._driver.fork([Polish(anchor, patience, rng) for rng in self._rng.spawn(2)])

    def _fork(self, errands: list[Descent]) -> list[Trial]:
        ends: list[End] = self._driver.fork(errands)
        self._keep([end.anchor for end in ends])
        self._driver.ends += [end.best for end in ends]
        return [end.best for end in ends]

    def _keep(self, anchors: list[Trial]) -> None:
        distinct = {each.x.tobytes(): each for each in (*self._anchors, *anchors)}
        self._anchors = sorted(distinct.values(), key=lambda trial: trial.merit)[:_POPULATION]

    def _nearest_anchor(self, x: Ints) -> Trial:
        if not self._anchors:
            return self._anchor_at(self._seen.best.x)
        return min(self._anchors, key=lambda anchor: self._space.distance(anchor.x, x))

    def _anchor_at(self, x: Ints) -> Trial:
        """The model of a design that has been analysed."""
        anchor = next((each for each in self._anchors if (each.x == x).all()), None)
        if anchor is None:
            (anchor,) = self._driver.models(x)
            self._keep([anchor])
        return anchor
