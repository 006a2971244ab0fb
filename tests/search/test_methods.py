"""The four methods on a toy problem whose optimum is known by brute force."""

import numpy as np
import pytest

from optimise._errors import InputError
from tests.search.toy import CANDIDATES, Toy

METHODS = ("auto", "plain-ga", "resize", "exhaustive")
LOADINGS = [(1.0, 0.2), (1.0, 1.6), (0.5, 2.5), (1.6, 1.0)]
WIDE = (("HEA", "HEB", "IPE"),) * 4


@pytest.mark.parametrize(("load", "wind"), LOADINGS)
def test_exhaustive_proves_the_optimum(load, wind):
    toy = Toy(load=load, wind=wind)
    outcome = toy.solve("exhaustive")
    assert (outcome.feasible, outcome.proven, outcome.notes) == (True, True, ())
    assert toy.mass_of(outcome.design) == pytest.approx(toy.optimum_kg())
    assert not toy.misfit(np.array(toy.analysed)).any()


def test_exhaustive_proves_nothing_when_the_cap_cuts_it_short():
    outcome = Toy().solve("exhaustive", cap=20)
    assert (outcome.feasible, outcome.proven, outcome.evaluations) == (False, False, 20)
    assert "cap" in outcome.notes[0]


def test_exhaustive_refuses_a_large_space_with_its_count():
    toy = Toy(candidates=WIDE)
    with pytest.raises(InputError, match=f"{len(toy.sections[0]) ** 4:,} designs"):
        toy.solve("exhaustive")
    assert not toy.analysed


@pytest.mark.parametrize(("load", "wind"), LOADINGS)
def test_auto_finds_the_optimum_in_60_evaluations(load, wind):
    toy = Toy(load=load, wind=wind)
    outcome = toy.solve("auto", cap=60)
    assert outcome.feasible
    assert not outcome.proven
    assert toy.mass_of(outcome.design) == pytest.approx(toy.optimum_kg())
    assert not toy.misfit(np.array(toy.analysed)).any()


def test_auto_ends_where_no_single_change_is_lighter_and_feasible():
    toy = Toy(wind=1.6, candidates=(("HEA 100-240", "IPE 120-330"),) * 4)
    outcome = toy.solve("auto")
    assert (outcome.feasible, outcome.notes) == (True, ())
    x = [s.index(chosen) for s, chosen in zip(toy.sections, outcome.design.values(), strict=True)]
    for variable, option in enumerate(x):
        lighter = np.tile(x, (option, 1))
        lighter[:, variable] = np.arange(option)
        assert not toy(lighter).feasible.any()


def test_resize_stiffens_for_a_check_that_has_no_prediction():
    calm, windy = Toy(wind=0.0), Toy(wind=2.5)
    for_strength, for_sway = calm.solve("resize"), windy.solve("resize")
    assert for_sway.feasible
    assert for_sway.design["column"].iz > for_strength.design["column"].iz
    assert for_sway.evaluations < 100


def test_plain_ga_spends_its_cap_and_improves_with_it():
    toy = Toy(candidates=WIDE)
    short, long = (toy.solve("plain-ga", cap=cap) for cap in (100, 800))
    assert (short.evaluations, long.evaluations) == (100, 800)
    assert toy.mass_of(long.design) < toy.mass_of(short.design)


@pytest.mark.parametrize("cap", [1, 2, 7, 40])
@pytest.mark.parametrize("method", METHODS)
def test_every_design_analysed_counts_and_the_cap_holds(method, cap):
    toy = Toy(wind=1.6)
    outcome = toy.solve(method, cap=cap)
    assert 1 <= outcome.evaluations == len(set(toy.analysed)) <= cap


@pytest.mark.parametrize("load", [1.0, 100.0])
@pytest.mark.parametrize("method", ["auto", "plain-ga"])
def test_one_seed_gives_one_search(method, load):
    first, again, other = Toy(load=load), Toy(load=load), Toy(load=load)
    assert first.solve(method, seed=3, cap=20) == again.solve(method, seed=3, cap=20)
    other.solve(method, seed=4, cap=20)
    assert first.analysed == again.analysed != other.analysed


@pytest.mark.parametrize("load", [0.5, 100.0])
@pytest.mark.parametrize("joists", [("IPE160",), ("IPE 80-200",)])
@pytest.mark.parametrize("method", METHODS)
def test_a_space_smaller_than_a_population_ends_cleanly(method, joists, load):
    toy = Toy(load=load, candidates=(("HEB160",), ("IPE300",), ("IPE240",), joists))
    outcome = toy.solve(method)
    assert outcome.feasible == (load < 1)
    assert outcome.evaluations == len(set(toy.analysed)) <= len(toy.sections[3])
    if outcome.feasible:
        assert toy.mass_of(outcome.design) == pytest.approx(toy.optimum_kg())


@pytest.mark.parametrize("method", METHODS)
def test_the_nearest_miss_fails_only_what_it_must(method):
    toy = Toy(candidates=(("HEB 140-160",), ("IPE 240-300",), ("IPE 200-240",), ("IPE 80-100",)))
    outcome = toy.solve(method)
    assert (outcome.feasible, outcome.proven) == (False, False)
    x = [s.index(chosen) for s, chosen in zip(toy.sections, outcome.design.values(), strict=True)]
    assert outcome.design["joist"].name == "IPE100"
    assert (toy(np.array([x])).utilisation[0] > 1).tolist() == [False, False, False, True, False]


def test_auto_does_not_polish_a_miss_that_is_far_from_passing():
    outcome = Toy(wind=3000, candidates=(("HEA",),) * 4).solve("auto")
    assert outcome.ended and outcome.design["column"].name == "HEA1000"
    assert outcome.evaluations < 300  # a change detector: polishing every gain takes about 490


@pytest.mark.parametrize("method", ["auto", "resize", "exhaustive"])
def test_a_nearest_miss_comes_back_when_no_design_fits(method):
    outcome = Toy(joist_clearance_m=1.0).solve(method, cap=20)
    assert (outcome.feasible, outcome.proven) == (False, False)
    assert outcome.design["girder"].name == "IPE300"


@pytest.mark.parametrize("method", ["auto", "resize", "exhaustive"])
def test_inadmissible_sections_are_never_analysed(method):
    toy = Toy()
    toy.admissible[0][::2] = False
    assert toy.solve(method, cap=None if method == "exhaustive" else 40).feasible
    assert all(x[0] % 2 for x in toy.analysed)


def test_progress_rises_to_the_outcome():
    toy, calls = Toy(candidates=CANDIDATES), []
    outcome = toy.solve("auto", cap=60, progress=lambda *call: calls.append(call))
    counts, masses, totals = zip(*calls, strict=True)
    known = [mass for mass in masses if mass is not None]
    assert list(counts) == sorted(counts)
    assert known == sorted(known, reverse=True)
    assert (counts[-1], set(totals)) == (outcome.evaluations, {60})
    assert known[-1] == pytest.approx(toy.mass_of(outcome.design))
    assert counts[0] == 1  # a descent in this process reports as it goes


def test_an_unknown_method_is_refused_with_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'plain-ga'"):
        Toy().solve("plain_ga")
