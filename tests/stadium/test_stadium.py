"""The stadium's generator, on a small roof."""

from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

import optimise
from optimise._errors import InputError
from optimise.checks._assessment import assess, trial_of
from optimise.checks._evaluator import Evaluator
from optimise.checks._fit import NoDeeperThan
from optimise.sections._catalogue import find_section
from structures.stadium import STADIUM
from tests.stadium.stadiums import SMALL, build

CALM = {"agR": 0.0}


def first_failure(structure, **sections):
    design = structure.baseline | {name: find_section(s) for name, s in sections.items()}
    return assess(structure, design).findings[0]


@pytest.mark.parametrize(
    ("rules", "parameters", "site"),
    [
        ("code", {"fine_groups": True, "outer_slope_x": True}, {"vb": 0.0, "sk": 0.0}),
        ("thesis", {"web_diagonals": True, "q": 1.5, "grade": "S450"}, {"altitude": 1200}),
    ],
)
def test_the_evaluator_agrees_with_the_full_check(rules, parameters, site):
    structure = build(rules, site=site, **SMALL, **parameters)
    evaluator, found = Evaluator(structure), assess(structure, structure.baseline)
    batch, _ = evaluator.linearise(evaluator.baseline)
    assert batch.mass_kg[0] == pytest.approx(found.mass_kg)
    for name, group in found.groups.items():
        own = [c.group == name for c in evaluator.constraints]
        assert batch.utilisation[0, own].max() == pytest.approx(group.governing.utilisation), name
    assert any("welded joints" in text for text in found.remarks.not_checked)


def test_mirror_images_add_nothing():
    """Leaning both ways changes no group's utilisation."""
    structure = replace(build(site=CALM, **SMALL, fine_groups=True), order="linear")
    wanted = [c for c in structure.model.combinations if c.factors.get("S_I") == 1.5]

    def utilisations(mirrored):
        model = replace(structure.model, combinations=tuple(wanted), mirrored=mirrored)
        trial = trial_of(replace(structure, model=model), structure.baseline)
        ratios = structure.checks[0].prepare(trial.problem).utilisation(trial)
        return len(trial.problem.analysis.ultimate), ratios

    (few, halved), (many, whole) = utilisations(True), utilisations(False)
    assert few < many
    assert halved == pytest.approx(whole)


def test_the_code_combines_what_the_thesis_leaves_out():
    ultimate = [c.factors for c in build(**SMALL).model.combinations_of("uls")]
    assert {"G": 1.35, "G'": 1.35, "W_II": 1.5, "S_III": 0.75, "dT-": 0.9} in ultimate
    assert {"G": 1.0, "G'min": 1.0, "W_I": 1.5, "dT+": 0.9} in ultimate
    assert {factors["Q"] for factors in ultimate if "Q" in factors} == {1.5}
    assert not any(factors.get("G'") == 1.0 for factors in ultimate)


def test_the_neutral_inputs_act_when_given():
    plain, given = (
        {case.name: case for case in build(**SMALL, **more).model.cases}
        for more in ({}, {"structural_factor": 1.1, "coefficient_scale": 2, "solar_gain": 20})
    )
    pushes = [np.array([load.force for load in cases["W_I"].line]) for cases in (plain, given)]
    assert pushes[1] == pytest.approx(2.2 * pushes[0])
    assert [given[name].temperature[0].change for name in ("dT+", "dT-")] == [55, -30]


def test_default_wind_coefficients_are_called_placeholders():
    def warned(**given):
        return [text for text in build(**SMALL, **given).warnings if "placeholders" in text]

    own = {"wind_wall": (1, 0, 0, 0, 0, -1), "wind_outer": (-1,) * 6}
    assert "(wind_inner)" in warned(**own)[0]
    assert not warned(**own, wind_inner=(-1,) * 6)


@pytest.mark.parametrize(("rules", "alpha"), [("code", 0.49), ("thesis", 0.21)])
def test_a_ring_of_any_size_is_welded_under_the_code(rules, alpha):
    structure = build(rules, **SMALL)
    problem = trial_of(structure, structure.baseline).problem
    assert problem.steel.alpha_y[problem.group_index["mid_ring"]] == alpha


def test_the_tubes_must_fit():
    pairs = {(c.group, c.other) for c in build(**SMALL).checks if isinstance(c, NoDeeperThan)}
    assert pairs == {
        *(("web", chord) for chord in ("top_outer", "top_inner", "bottom")),
        *(("top_outer", f"{ring}_ring") for ring in ("outer", "crown")),
        *(("top_inner", f"{ring}_ring") for ring in ("crown", "inner")),
        *(("bottom", f"{ring}_ring") for ring in ("outer", "mid", "inner")),
    }


def test_the_thesis_rules_refuse_class_4_and_other_shapes():
    structure = build("thesis", site=CALM, **SMALL)
    assert first_failure(structure, web="CHS610x4").check == "class 4 CHS"
    with pytest.raises(InputError, match="only round tubes, not 'HEA200'"):
        first_failure(structure, web="HEA200")


def test_the_candidates_hold_the_thesis_sections_and_no_class_4():
    for group in build(**SMALL).groups:
        assert group.baseline in group.candidates
        assert all(
            s.h / s.tw <= 90 * 235 / (355 if s.tw <= 0.04 else 335) for s in group.candidates
        )


def test_the_groupings():
    taller = SMALL | {"girt_rows": 3}
    assert build(grouping="thesis", **taller).ties == (("girt", "girt_chord"),)
    fine = build(grouping="thesis", fine_groups=True, **taller)
    assert {"purlin_1", "purlin_3", "mid_ring_corner", "bottom_side"} < set(fine.baseline)
    assert len(fine.groups) - sum(len(tie) - 1 for tie in fine.ties) == 13


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("frames", 42),
        ("inner_panels", 7),
        ("girt_rows", 4),
        ("braced_bays", 44),
        ("tip_rise", 10),
        ("wind_angles", (0, 90, 60, 100, 120, 180)),
        ("wind_wall", (1, 0)),
    ],
)
def test_an_impossible_parameter_is_refused_by_name(key, value):
    with pytest.raises((InputError, ValidationError), match=key):
        STADIUM.parameters(**{key: value})


def test_the_study_loads(request):
    optimise.load(request.config.rootpath / "studies" / "stadium.toml")
