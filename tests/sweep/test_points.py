"""The keys of [sweep], and the points that they make."""

import json

import pytest

import optimise
from optimise.study._sweep._keys import points_of
from tests.sweep.bracket import LIMITS, bracket


def points(sweep, overrides=None):
    return points_of(optimise.load(bracket(sweep), overrides).to_dict()["sweep"])


def test_a_grid_has_every_combination_and_ranges_reach_their_ends():
    grid = points({"a.b": {"from": 0.1, "to": 0.3, "step": 0.1}, "c": {"d": ["x", "y", "x"]}})
    assert grid == [{"a.b": b, "c.d": d} for b in (0.1, 0.2, 0.3) for d in "xy"]
    assert points({"n": {"from": 1, "to": 7, "count": 3}}) == [{"n": 1}, {"n": 4}, {"n": 7}]


def test_a_latin_hypercube_samples_each_slice_once():
    sweep = {"samples": 12, "a": {"from": 0, "to": 12}, "b": ["x", "y", "z"]}
    drawn = points(sweep)
    assert sorted(int(point["a"]) for point in drawn) == list(range(12))
    assert sorted(point["b"] for point in drawn) == sorted("xyz" * 4)
    assert drawn == points(sweep) != points(sweep | {"seed": 2})


def test_overrides_set_a_list_or_fix_a_key():
    sweep = {LIMITS: [100, 200], "site.vb": [0, 1]}
    overrides = {f'sweep."{LIMITS}"': [50], "site.vb": 0}
    assert points(sweep, overrides) == [{LIMITS: 50}]


def test_sites_come_from_a_spreadsheet_and_travel_with_the_study(tmp_path):
    (tmp_path / "sites.csv").write_text("Name;AGR;terrain\n007;0,16;0\nChania;;II\n")
    (tmp_path / "s.json").write_text(json.dumps(bracket({"sites": "sites.csv"})))
    stored = optimise.load(tmp_path / "s.json").to_dict()
    assert optimise.load(stored).to_dict() == stored
    assert points_of(stored["sweep"]) == [
        {"name": "007", "site.agR": 0.16, "site.terrain": 0},
        {"name": "Chania", "site.terrain": "II"},
    ]


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ({}, "no key to sweep"),
        ({LIMITS: []}, "give a list"),
        ({LIMITS: {"from": 1, "to": 2}}, "'step' or a 'count'"),
        ({LIMITS: {"from": 2, "to": 1, "step": 1}}, "must be above"),
        ({LIMITS: {"from": 1, "to": 1e9, "step": 1}}, "longer one"),
        ({"a": list(range(101)), "b": list(range(100))}, "10,100 points; the most is 10,000"),
        ({"samples": 3}, "no key to sample"),
        ({"title": ["a"]}, "cannot be swept"),
        ({"sites": [{"name": "a"}, {"name": "a"}]}, "two sites"),
        ({"sites": [{"name": "a", "vb": 1}], "site.vb": [2]}, "sites give this key too"),
        ({"site.agr": [0.1]}, "agR"),
        ({LIMITS: [100, -1]}, rf"from \[sweep\], at: {LIMITS} = -1"),
    ],
)
def test_a_mistake_is_refused_before_anything_is_written(tmp_path, sweep, message):
    with pytest.raises(optimise.InputError, match=message):
        optimise.load(bracket(sweep)).sweep(tmp_path / "out")
    assert not (tmp_path / "out").exists()
