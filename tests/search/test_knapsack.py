"""The choice among options, against enumeration."""

from itertools import product

import numpy as np
import pytest

from optimise.search._knapsack import Knapsack

VARIABLES, OPTIONS = 5, 6


def drawn(rng):
    """Dearer options relieve three shared limits, each variable by its own amount."""
    size = rng.uniform(0.5, 2.0, (VARIABLES, OPTIONS))
    cost = (size - 1) * rng.uniform(0.02, 0.2, (VARIABLES, 1))
    change = rng.uniform(0.0, 0.3, (3, VARIABLES, 1)) * (1 / size - 1)
    variable = np.repeat(np.arange(VARIABLES), OPTIONS)
    return Knapsack(variable, cost.ravel(), np.zeros(3), change.reshape(3, -1))


@pytest.mark.parametrize("seed", range(6))
def test_the_best_pick_is_the_cheapest_that_keeps_the_limits(seed):
    rng = np.random.default_rng(seed)
    knapsack = drawn(rng)
    every = np.array(list(product(range(OPTIONS), repeat=VARIABLES))) + OPTIONS * np.arange(
        VARIABLES
    )
    holds = (knapsack.change.T[every].sum(axis=1) <= 0).all(axis=1)
    picks, excess = knapsack.best(64, np.inf, rng)
    assert excess[0] == 0
    assert knapsack.cost[picks[0]].sum() == pytest.approx(knapsack.cost[every[holds]].sum(1).min())


def test_under_a_budget_that_no_sound_pick_meets_the_near_misses_come_back():
    rng = np.random.default_rng(0)
    knapsack = drawn(rng)
    least = knapsack.cost[knapsack.best(64, np.inf, rng)[0][0]].sum()
    picks, excess = knapsack.best(64, least - 0.01, rng)
    assert (knapsack.cost[picks].sum(axis=1) < least - 0.01).all()
    assert 0 < excess[0] < 0.1
