"""Enumeration in order of rising mass: the first feasible design is the optimum."""

from math import prod

import numpy as np

from optimise._arrays import Ints
from optimise._errors import InputError
from optimise.search._archive import Archive
from optimise.search._driver import Driver, Request, Run
from optimise.search._resize import resize, usual_start
from optimise.search._space import Space

# At worst about half an hour on one core, for a frame of sixty members.
MOST_DESIGNS = 100_000
_LARGEST_BATCH = 128


def exhaustive(driver: Driver) -> bool:
    """Whether the enumeration was completed within the cap."""
    space = driver.space
    _refuse_if_too_large(space)
    X = space.everything()
    X = X[space.misfit(X) == 0]
    if not len(X):  # nothing can pass, so all that is left to find is a near miss
        driver.drive(resize(space, Archive(), usual_start(space)))
        return True
    driver.total = min(len(X), driver.cap or len(X))
    X = X[np.argsort(space.cost(X), kind="stable")]
    if len(space.evaluator.goal.objectives) > 1:
        return driver.drive(_unbeaten(space, X))
    ended = driver.drive(_lightest_first(X))
    # A cap cuts the heavy end off a batch, so what it lets through is still proven.
    return ended or driver.archive.best.feasible


def _lightest_first(X: Ints) -> Run:
    done = 0
    while done < len(X):
        # Batches grow with the work done, which keeps the overshoot a small part of it.
        size = min(_LARGEST_BATCH, max(8, done // 4))
        trials = yield Request(X[done : done + size])
        if any(trial.feasible for trial in trials):
            return
        done += size


def _unbeaten(space: Space, X: Ints) -> Run:
    """Every design that, as far as can be told without analysis, no feasible one beats."""
    objectives = space.evaluator.goal.objectives
    unknown = ("drift", "utilisation")
    best_case = np.column_stack(
        [0 * X[:, 0] if n in unknown else space.value(X, n) for n in objectives]
    )
    while len(X):
        trials = yield Request(X[:_LARGEST_BATCH])
        X, best_case = X[_LARGEST_BATCH:], best_case[_LARGEST_BATCH:]
        if sound := [trial for trial in trials if trial.feasible]:
            beaten = (space.objectives(sound)[:, None] <= best_case).all(axis=2).any(axis=0)
            X, best_case = X[~beaten], best_case[~beaten]


def _refuse_if_too_large(space: Space) -> None:
    if space.count <= MOST_DESIGNS:
        return
    count = prod(space.sizes)
    remain = f" ({space.count:,} without the sections that can never pass)" * (space.count < count)
    raise InputError(
        f"The candidates make {count:,} designs{remain}: too many for an exhaustive search, which "
        f"takes at most {MOST_DESIGNS:,}. Shorten the groups' lists of sections, or set "
        "search.method to 'auto'."
    )
