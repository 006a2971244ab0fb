"""One design for several structures, and a search that goes on from a given design."""

from itertools import product

import numpy as np
import pytest

from optimise.checks._evaluator import Evaluator
from optimise.search._search import search
from optimise.study._problem import load_problem

LISTS = {
    "column": ["HEA 120-200"],
    "beam_long": ["HEA 100-160"],
    "beam_trans": ["IPE 80-120"],
    "brace_v": ["CHS48.3x2.6", "SHS50x50x3.2", "SHS70x70x4"],
    "brace_h": ["SHS60x60x3.2", "SHS80x80x3.2"],
}


def grandstand(**keys):
    lists = {f"groups.{name}.sections": sections for name, sections in LISTS.items()}
    return load_problem("grandstand", lists | {"parameters.nx": 1} | keys).structure


def test_one_design_for_two_sites_is_the_lightest_that_passes_at_both():
    windy, shaken = grandstand(**{"site.vb": 45, "site.agR": 0}), grandstand(**{"site.agR": 0.36})
    evaluators = [Evaluator(each) for each in (windy, shaken)]
    X = np.array(list(product(*(range(len(each)) for each in evaluators[0].sections))))
    first, second = (evaluator(X) for evaluator in evaluators)
    least = first.mass_kg[first.feasible & second.feasible].min()
    assert least > first.mass_kg[first.feasible].min()

    heaviest = evaluators[0].design(X[-1])
    keys = {"method": "auto", "seed": 1, "evaluations": 40, "map_runs": None}
    outcome = search(windy, also=[shaken], start=heaviest, stage="refine", **keys)
    assert (outcome.feasible, outcome.mass_kg) == (True, pytest.approx(least))
