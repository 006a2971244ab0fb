"""The choice among options, against enumeration."""

from itertools import product

import numpy as np

from optimise.search._knapsack import Knapsack

VARIABLES, OPTIONS = 5, 6


def drawn(rng):
    """Dearer options relieve three shared limits, each variable by its own amount."""
    size = rng.uniform(0.5, 2.0, (VARIABLES, OPTIONS))
    cost = (size - 1) * rng.uniform(0.02, 0.2, (VARIABLES, 1))
    change = rng.uniform(0.0, 0.3, (3, VARIABLES, 1)) * (1 / size - 1)
    variable = np.repeat(np.arange(VARIABLES), OPTIONS)
    return Knapsack(variable, cost.ravel(), np.zeros(3), change.reshape(3, -1))


def test_the_best_pick_is_nearly_always_the_cheapest_that_keeps_the_limits():
    every = np.array(list(product(range(OPTIONS), repeat=VARIABLES)))
    every += OPTIONS * np.arange(VARIABLES)
    gaps = []
    for rng in np.random.default_rng(0).spawn(10):
        knapsack = drawn(rng)
        holds = (knapsack.change.T[every].sum(axis=1) <= 0).all(axis=1)
        picks, excess = knapsack.best(64, np.inf, rng)
        assert excess[0] < 1e-3
        gaps.append(knapsack.cost[picks[0]].sum() - knapsack.cost[every[holds]].sum(axis=1).min())
    assert sum(gap > 1e-9 for gap in gaps) <= 2
    assert max(gaps) < 0.01


def test_under_a_budget_that_no_sound_pick_meets_the_near_misses_come_back():
    rng = np.random.default_rng(0)
    knapsack = drawn(rng)
    least = knapsack.cost[knapsack.best(64, np.inf, rng)[0][0]].sum()
    picks, excess = knapsack.best(64, least - 0.01, rng)
    assert (knapsack.cost[picks].sum(axis=1) < least - 0.01).all()
    assert 0 < excess[0] < 0.1
