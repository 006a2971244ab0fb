"""Mutations that send variables where a descent would not take them."""

import numpy as np

from optimise._arrays import Bools, Ints
from optimise.search._space import Space

_SIZES = (0.3, 1.0, 3.0)  # typical changes of ln A in a wild leap


class Leaps:
    """Leaps among the ``open`` columns: the options that might pass if the rest adapt.

    Half are wild. The others take one variable a step along its list, the dearest step first and
    each only once.
    """

    def __init__(self, space: Space, rng: np.random.Generator) -> None:
        self._space, self._rng = space, rng
        self.open: Bools = space.is_allowed
        self._stepped = np.zeros(len(space.variable), dtype=bool)

    def __call__(self, x: Ints) -> Ints:
        """``x`` after one leap."""
        space, x = self._space, x.copy()
        open_ = self.open & ~np.isin(np.arange(len(self.open)), space.first + x)
        step = self._step(x, open_) if self._rng.random() < 0.5 else []
        column = np.array(step or self._wild(x, open_), dtype=int)
        x[space.variable[column]] = column - space.first[space.variable[column]]
        return x

    def _step(self, x: Ints, open_: Bools) -> list[int]:
        space, cost = self._space, self._space.costs_around(x)
        steps = []
        for variable in range(space.variables):
            own = open_ & (space.variable == variable)
            cheaper, dearer = np.flatnonzero(own & (cost < 0)), np.flatnonzero(own & (cost > 0))
            steps += [
                *cheaper[np.argsort(-cost[cheaper])[:2]],
                *dearer[np.argsort(cost[dearer])[:1]],
            ]
        steps = [column for column in steps if not self._stepped[column]]
        if not steps:
            return []
        column = max(steps, key=lambda each: max(-cost[each], cost[each] / 3))
        self._stepped[column] = True
        return [column]

    def _wild(self, x: Ints, open_: Bools) -> list[int]:
        space, rng = self._space, self._rng
        area = space.log_stiffness[:, 0]
        away = np.abs(area - area[space.first + x][space.variable])
        dear = np.bincount(space.variable, open_ * np.abs(space.costs_around(x)) / (away + 0.01))
        weight = np.sqrt(dear / space.sizes) + 1e-9
        count = min(space.variables, int(rng.integers(1, 2 + max(2, space.variables // 6))))
        columns = []
        for variable in rng.choice(space.variables, count, replace=False, p=weight / weight.sum()):
            options = np.flatnonzero(open_ & (space.variable == variable))
            if options.size:
                odds = 1 / (1 + (away[options] / rng.choice(_SIZES)) ** 2)
                columns.append(int(rng.choice(options, p=odds / odds.sum())))
        return columns
