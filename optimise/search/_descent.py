"""Local searches that the model guides."""

from collections.abc import Generator
from dataclasses import dataclass, replace

import numpy as np

from optimise._arrays import Ints
from optimise.search._archive import Archive, Trial
from optimise.search._driver import End, Journey, Request, Run
from optimise.search._estimate import Estimate, Move
from optimise.search._space import Space

_CHAINS, _MANY_CHAINS = 32, 64
_MOST_STEPS, _MOST_MISSES = 24, 4
_SHRINK, _LEAST_REACH = 0.7, 0.25
_SETTLED = 0.05  # an excess that small steps can mend
_CAUTION = 0.05  # added after each miss
_REUSES, _HELD_STEPS = 4, 2
_BATCH = 8
_MOST_OTHERS, _OTHERS_WORK = 600, 300_000  # designs, and designs times elements
_POLISH_CAUTION = (-0.2, 0.1)  # below 0 it is hope
_BEHIND = 1.01  # a descent that expects to end this far behind the best is given up


def modelled(x: Ints) -> Generator[Request, list[Trial], Trial]:
    """The trial of one design, with its local model."""
    (trial,) = yield Request(x[None], detail="model")
    return trial


@dataclass(frozen=True)
class Descent:
    """Analyse, take the cheapest design that the model accepts, and repeat.

    The ``first`` move is made on the model of ``anchor``, or else on one made for it. If
    ``thrifty``, a model serves as long as it is about right: that saves time, but not analyses.
    """

    first: Move
    anchor: Trial | None
    thrifty: bool
    rng: np.random.Generator

    def __call__(self, space: Space, seen: Archive) -> Journey:
        move = replace(self.first, centre=space.nearest_fit(self.first.centre))
        anchor = self.anchor or (yield from modelled(move.centre))
        best = None if self.anchor or move.held is not None else anchor
        misses, age, least, error = 0, 0, np.inf, 0.0 if self.anchor else np.inf
        for step in range(_MOST_STEPS):
            below = best.cost if best and best.feasible else np.inf
            X, excess = Estimate(space, anchor, seen).propose(move, _CHAINS, self.rng, below)
            for known in seen.look_up(X[:1]):
                if known.feasible and move.held is None and (known.modelled or self.thrifty):
                    # This path has been followed before.
                    return End(known if best is None or known.rank < best.rank else best, anchor)
            usable = space.contenders(X, below, move.centre) & seen.untried(X)
            stuck = move.held is not None and not (usable & (excess < _SETTLED)).any()
            if stuck or (not usable.any() and move.caution > 0):
                move = replace(move, held=None, caution=0.0)
                continue
            if not usable.any():
                break
            x, expected = X[usable][0], excess[usable][0]
            cost = space.cost(x[None])[0] * (1 + expected / 2)
            settled = move.held is None and seen.best.feasible and error < _SETTLED
            if cost > below or (settled and cost > _BEHIND * seen.best.cost):
                break

            age = age + 1 if self.thrifty and error < _SETTLED and age < _REUSES else 0
            if age:
                (latest,) = yield Request(x[None])
            else:
                anchor = latest = yield from modelled(x)
            error = max(latest.excess - expected, 0.0)
            gains = best is None or latest.rank < best.rank
            misses = 0 if gains or latest.merit < 0.999 * least else misses + 1
            best, least = latest if gains else best, min(least, latest.merit)
            if misses >= _MOST_MISSES:
                break
            shrink = _SHRINK if expected < _SETTLED or misses else 1.0
            caution = move.caution / 2 if latest.feasible else move.caution + _CAUTION
            held = move.held if step < _HELD_STEPS and not latest.feasible else None
            move = Move(x, max(move.reach * shrink, _LEAST_REACH), held, min(caution, 4 * _CAUTION))
        return End(best or anchor, anchor)


@dataclass(frozen=True)
class Polish:
    """Try the cheaper designs that come nearest to passing, until ``patience`` in a row fail."""

    anchor: Trial
    patience: int
    rng: np.random.Generator

    def __call__(self, space: Space, seen: Archive) -> Journey:
        best, failures, idle = seen.best, 0, 0
        while failures < self.patience:
            estimate = Estimate(space, self.anchor, seen)
            below = best.cost if best.feasible else np.inf
            move = Move(
                best.x, self.rng.uniform(0.1, 0.8), None, self.rng.uniform(*_POLISH_CAUTION)
            )
            count, batch = min(_BATCH, 2 + failures // 4), []
            for X in (
                estimate.propose(move, _MANY_CHAINS, self.rng, below)[0],
                space.neighbours(best.x, below),
            ):
                X = X[np.argsort(np.maximum(estimate.excess(X, move.caution), 0.0), kind="stable")]
                batch.append(space.first_contenders(X, seen.unseen, below, best.x, count))
            X = np.vstack(batch)
            if best.feasible and not space.is_small:
                X = X[estimate.excess(X, _POLISH_CAUTION[0]) < _SETTLED]
            idle += not len(X)
            if not len(X) and idle < _MOST_MISSES:
                continue
            if not len(X):
                break
            yield Request(X)
            best, failures = seen.best, failures + len(X) if seen.best is best else 0
        return End(best, self.anchor)


def confirm(space: Space, seen: Archive, anchor: Trial) -> Run:
    """Try every cheaper change of one variable, however unlikely.

    In a small space the likeliest of all cheaper designs follow, and often that is all of them.
    """
    best = seen.best
    below = best.cost if best.feasible else np.inf
    X = space.single_changes(best.x)
    X = X[space.contenders(X, below, best.x) & seen.unseen(X)]
    if not best.feasible:
        yield Request(X)
        return
    estimate = Estimate(space, anchor, seen)
    yield _with_suspects(estimate, X)
    if space.is_small and seen.best is best:
        X = space.neighbours(best.x, below)
        X = X[np.argsort(estimate.excess(X, 0.0), kind="stable")]
        count = min(_MOST_OTHERS, _OTHERS_WORK // space.evaluator.elements)
        yield _with_suspects(estimate, space.first_contenders(X, seen.unseen, below, best.x, count))


def _with_suspects(estimate: Estimate, X: Ints) -> Request:
    suspects = estimate.suspects(X)
    order = np.argsort(suspects, kind="stable")
    return Request(X[order], suspects=suspects[order])
