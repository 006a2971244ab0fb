"""Guards, groups, loads and floor frequency, mostly on a small museum."""

import tomllib
from pathlib import Path

import numpy as np
import pytest

import optimise
from optimise._errors import InputError
from optimise.checks._assessment import trial_of
from optimise.checks._block import Problem, Trial
from optimise.checks._composite._floor_frequency import FloorFrequency
from optimise.checks._fit import NoDeeperThan
from optimise.checks._records import FAILED
from optimise.sections._catalogue import find_section
from structures.museum import MUSEUM
from tests.museum.museums import SMALL, assessed, build

STUDIES = Path(__file__).parents[2] / "studies"
PLAIN = SMALL | {"ramp": False, "core_void": False, "core_wall": 0, "exhibits": 0}


@pytest.mark.parametrize(
    ("parameters", "site"),
    [
        (SMALL | {"bases": "fixed", "ipe_beams": True, "min_frequency": 3}, {"sk": 2.0}),
        (PLAIN | {"bases": "pinned", "base_step": 0, "joist_spacing": 3}, {"vb": 0, "sk": 0}),
    ],
)
def test_every_check_runs_on_another_layout(parameters, site):
    structure = build(site=site, **parameters)
    assert {m.group for m in structure.model.members} == {g.name for g in structure.groups}
    assert 0 < assessed(structure).utilisation < FAILED


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("core_x", [1, 9]),
        ("core_y", [5, 3]),
        ("ramp_y", 7),
        ("ramp_x", [4, 6]),
        ("roof_x", [4, 12]),
        ("braced_x", [1]),
        ("braced_y", []),
        ("base_step", 5),
        ("stepped_lines", 12),
        ("stud", "thick"),
        ("concrete", "C12/15"),
    ],
)
def test_an_impossible_parameter_is_refused_by_name(key, value):
    with pytest.raises(InputError, match=key):
        optimise.load("museum", {f"parameters.{key}": value})


def test_the_thesis_grouping_leaves_four_beam_variables():
    structure = build(grouping="thesis")
    assert len(structure.groups) - sum(len(tie) - 1 for tie in structure.ties) == 4 + 10 + 16


def test_the_study_gives_the_default_parameters():
    study = tomllib.loads((STUDIES / "museum.toml").read_text(encoding="utf-8"))
    assert MUSEUM.parameters(**study["parameters"]) == MUSEUM.parameters()


@pytest.mark.parametrize(("snow", "count"), [(0.4, 12), (2.0, 16)])
def test_wind_acts_from_four_sides_and_snow_leads_where_it_can_govern(snow, count):
    ultimate = [c.factors for c in build(site={"sk": snow}, **SMALL).model.combinations_of("uls")]
    assert len(ultimate) == count
    for wind in ("W+x", "W-x", "W+y", "W-y"):
        assert {each["slab"] for each in ultimate if each.get(wind) == 1.5} == {1.0, 1.35}


def test_columns_of_two_diameters_do_not_fit():
    structure = build(**PLAIN)
    trial = trial_of(structure, {**structure.baseline, "CU": find_section("CHS273x25")})
    rules = [check for check in structure.checks if isinstance(check, NoDeeperThan)]
    assert max(rule.prepare(trial.problem).utilisation(trial).max() for rule in rules) > 1


def test_the_frequency_of_a_bay_by_hand():
    structure = build(**PLAIN | {"y_bays": (7, 7, 7), "min_frequency": 20})
    # The thesis's sections with n = 210 / 30.5: area, inertia, depth and effective width.
    joist, main = (
        210e6 * (i + b * 0.147**3 / 12 + a * b * 0.147 / (a + b * 0.147) * (0.1465 + h / 2) ** 2)
        for a, i, h, b in (
            (76.84e-4, 7763e-8, 0.23, 1.75 * 30.5 / 210),
            (238.6e-4, 107_200e-8, 0.5, 3.0 * 30.5 / 210),
        )
    )
    on_joist = 2 * (5.5 + 0.5) + 1.1 * 0.603
    points = sum(7 * on_joist * a * (3 * 12**2 - 4 * a**2) / 48 for a in (2, 4, 6, 4, 2))
    sag = 5 * on_joist * 7**4 / 384 / joist + (points + 5 * 1.1 * 1.873 * 12**4 / 384) / main
    expected = 18 / (1000 * sag) ** 0.5
    (check,) = (check for check in structure.checks if isinstance(check, FloorFrequency))
    trial = trial_of(structure, structure.baseline)
    block = check.prepare(trial.problem)
    remarks = block.remarks(trial)
    assert remarks.figures["floor_frequency_Hz"]["z = 8"] == pytest.approx(expected, rel=0.002)
    assert not remarks.warnings
    found = {finding.group: finding.utilisation for finding in block.findings(trial)}
    assert found["J-1"] == found["M12-1"] == pytest.approx(20 / expected, rel=0.002)

    # In a batch: the lightest candidates, which swing slowly, and the heaviest.
    problem = Problem(structure)
    choice = problem.first_option[:, None] + np.outer(problem.option_counts - 1, [0, 1])
    block = check.prepare(problem)
    light, heavy = block.utilisation(Trial(problem, choice)).max(axis=0)
    assert heavy < 20 / expected < 20 / 3 < light
    assert "below 3 Hz" in block.remarks(Trial(problem, choice[:, :1])).warnings[0]
