"""Local searches that the model guides."""

import numpy as np

from optimise._arrays import Bools, Ints
from optimise.search._archive import Archive, Trial
from optimise.search._driver import Journey, Request, Run
from optimise.search._estimate import Estimate
from optimise.search._space import Space

_CHAINS, _MANY_CHAINS = 32, 96
_MOST_STEPS, _MOST_MISSES = 24, 4
_SHRINK, _LEAST_REACH = 0.65, 0.15
_DOUBT = 0.004  # an expected excess that is still worth a try
_BEHIND = 1.01  # a descent that expects to end this far behind the best is given up


def _modelled(x: Ints) -> Journey:
    """The trial of one design, with its local model."""
    (trial,) = yield Request(x[None], detail="model")
    return trial


def descend(
    space: Space, seen: Archive, start: Ints, held: Bools | None, reach: float, rng: np.random.Generator
) -> Journey:
    """Analyse, take the cheapest design that the model accepts, and repeat. Gives its best.

    ``held`` variables keep their options for the first step, so that the rest adapt to them.
    """
    anchor = best = yield from _modelled(start)
    misses, least = 0, anchor.merit
    for step in range(_MOST_STEPS):
        below = best.cost if best.feasible and (step or held is None) else np.inf
        X, excess = Estimate(space, anchor, seen).propose(
            reach, _CHAINS, rng, below=below, held=None if step else held
        )
        known = seen.look_up(X[:1])
        if known and known[0].feasible and known[0].modelled and known[0].cost < best.cost:
            return known[0]  # a path that has been followed before
        usable = space.contenders(X, below, anchor.x) & seen.untried(X)
        X, excess = X[usable], excess[usable]
        if not len(X) and held is not None and not step:
            continue
        if not len(X):
            break
        cost = space.cost(X[:1])[0]
        if excess[0] > _DOUBT and cost * (1 + excess[0] / 2) > below:
            break
        settled = step > 1 and seen.best.feasible and anchor.excess < 0.05
        if settled and cost > _BEHIND * seen.best.cost:
            break
        anchor = yield from _modelled(X[0])
        misses = 0 if anchor.rank < best.rank or anchor.merit < least else misses + 1
        least = min(least, anchor.merit)
        best = min(best, anchor, key=lambda trial: trial.rank)
        if misses >= _MOST_MISSES:
            break
        if excess[0] <= _DOUBT or misses:
            reach = max(reach * _SHRINK, _LEAST_REACH)
    return best


def polish(space: Space, seen: Archive, patience: int, batch: int, rng: np.random.Generator) -> Run:
    """Try the cheaper designs that come nearest to passing, until ``patience`` in a row fail."""
    while True:
        anchor = yield from _modelled(seen.best.x)
        best, failures = seen.best, 0
        below = best.cost if best.feasible else np.inf
        while seen.best is best:
            if failures >= patience:
                return
            estimate = Estimate(space, anchor, seen)
            pools = [estimate.propose(reach, _MANY_CHAINS, rng, below=below)[0] for reach in (0.1, 0.5)]
            X = np.vstack([*pools, space.neighbours(best.x)])
            X = X[np.argsort(np.maximum(estimate.excess(X), 0.0), kind="stable")]
            X = space.first_contenders(X[seen.unseen(X)], below, best.x, min(batch, 2 + failures))
            if not len(X):
                return
            yield Request(X)
            failures += len(X)


def confirm(space: Space, seen: Archive) -> Run:
    """Try every cheaper change of one variable, however unlikely, until one passes."""
    best = seen.best
    X = space.single_changes(best.x)
    X = X[space.contenders(X, best.cost if best.feasible else np.inf, best.x) & seen.unseen(X)]
    if len(X):
        yield Request(X)
