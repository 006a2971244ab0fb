"""Other objectives and trade-offs on the toy problem, against brute force."""

from itertools import product

import numpy as np
import pytest

from optimise.checks._goal import Goal
from tests.search.toy import Toy

SHARED = (("HEA 120-180", "IPE 160-300"),) * 4


def toy_with(goal, candidates=SHARED):
    toy = Toy(load=1.6, wind=0.2, candidates=candidates)
    toy.goal = goal
    return toy


def values(toy, X):
    """Every objective of the designs that pass, with no code of the search."""
    batch = toy(X)
    X, ratios = X[batch.feasible], batch.utilisation[batch.feasible]
    every = {name: toy.price(X, name) for name in ("mass", "cost", "carbon")}
    every |= {"distinct_sections": toy.distinct(X), "drift": ratios[:, -1]}
    every["cost"] = every["cost"] + toy.goal.per_section * every["distinct_sections"]
    return np.column_stack([every.get(name, ratios.max(axis=1)) for name in toy.goal.objectives])


def of_designs(toy, designs):
    rows = [[s.index(d) for s, d in zip(toy.sections, x.values(), strict=True)] for x in designs]
    return values(toy, np.array(rows))


def of_everything(toy):
    return values(toy, np.array(list(product(*(range(len(s)) for s in toy.sections)))))


@pytest.mark.parametrize("method", ["auto", "exhaustive"])
def test_the_front_of_mass_against_distinct_sections_is_the_enumerated_one(method):
    toy = toy_with(Goal(("mass", "distinct_sections")))
    found, (mass, kinds) = of_designs(toy, toy.solve(method).front), of_everything(toy).T
    least = {count: mass[kinds <= count].min() for count in np.unique(kinds)}
    expected = [(m, count) for count, m in least.items() if m < least.get(count - 1, np.inf)]
    assert len(expected) >= 3
    assert found == pytest.approx(np.array(expected[::-1]))


@pytest.mark.parametrize(
    "objectives", [("mass", "drift"), ("cost", "utilisation"), ("cost", "carbon")]
)
def test_a_front_has_range_and_lies_close_to_the_true_one(objectives):
    toy = toy_with(Goal(objectives))
    found, every = of_designs(toy, toy.solve("auto", cap=90).front), of_everything(toy)
    assert len(found) >= 3
    assert found[0, 0] == pytest.approx(every[:, 0].min())
    assert (np.diff(found[:, 1]) < 0).all()
    excess = [first / every[every[:, 1] <= second + 1e-9, 0].min() - 1 for first, second in found]
    assert np.median(excess) < 0.01


@pytest.mark.parametrize("fee", [0.0, 400.0])
def test_cost_alone_is_made_least_with_its_price_per_section(fee):
    toy = toy_with(Goal(("cost",), per_section=fee))
    outcome = toy.solve("auto", cap=60)
    assert outcome.cost == pytest.approx(of_everything(toy).min())
    assert not outcome.front


def test_plain_ga_gives_a_front_too():
    toy = toy_with(Goal(("mass", "drift")))
    found = of_designs(toy, toy.solve("plain-ga", cap=200).front)
    assert len(found) >= 3
    assert (np.diff(found, axis=0) * [1, -1] > 0).all()
