"""The published worked examples of EN 1993-1-1."""

import numpy as np
import pytest
from pydantic import ValidationError

from optimise.checks._members._single_member import MemberFile, check_member
from optimise.eurocode._en1993.critical_moment import end_moment_c1, inverse_load_factor
from tests.reference import assert_matches, inputs, worked_examples

MEMBERS = [*worked_examples("ec3_member"), *worked_examples("angle_tension")]
XI = np.linspace(0, 1, 41)[1:-1, None]
LOADED = {"section": "IPE300", "fy": 355, "N_Ed": 200, "My_Ed": 40, "Mz_Ed": 3, "Vz_Ed": 50}
LOADED |= {"Lcr_y": 4, "Lcr_z": 4, "Lcr_T": 4, "L_LT": 4, "CmLT": 0.9}


def values(**given):
    return {step.name: step.value for step in check_member(MemberFile(**given)).steps}


@pytest.mark.parametrize("case", MEMBERS, ids=lambda case: case["id"])
def test_member(case):
    found = values(**inputs(case))
    for name, expected in case["expected"].items():
        assert_matches(case, name, found[name])
        assert found[name] == pytest.approx(expected["recomputed"], rel=1e-3), name


def test_every_name_is_printed():
    conventions = {"u_M", "u_V", "u_MN", "u_LT", "u_Nb_y", "u_Nb_z", "eq_6_41", "eq_6_61"}
    names = conventions.union(*(case["expected"] for case in MEMBERS))
    assert names <= set(values(**LOADED))


def test_named_ratios_follow_their_definitions():
    v = values(**LOADED)
    for name, demand, resistance in (
        ("u_M", 40, "Mc_y_Rd"),
        ("u_V", 50, "Vpl_z_Rd"),
        ("u_MN", 40, "MN_y_Rd"),
        ("u_LT", 40, "Mb_Rd"),
        ("u_Nb_y", 200, "Nb_y_Rd"),
        ("u_Nb_z", 200, "Nb_z_Rd"),
    ):
        assert v[name] == pytest.approx(demand / v[resistance]), name


def test_shear_with_eta_of_one():
    (case,) = (case for case in MEMBERS if case["id"] == "shear-moment-ub406")
    found = values(**inputs(case) | {"eta": 1.0})
    assert (found["Vpl_z_Rd"], found["My_V_Rd"]) == pytest.approx((664.3, 380.9), rel=5e-4)


def test_c1_table():
    (case,) = worked_examples("c1_table")
    assert_matches(case, "C1", [end_moment_c1(psi) for psi in inputs(case)["psi"]])
    parabola, triangle, one = 4 * XI * (1 - XI), 1 - np.abs(2 * XI - 1), np.ones(1)
    for name, moments in (
        ("C1_udl", parabola),
        ("C1_point", triangle),
        ("C1_udl_fixed", 1.5 * parabola - 1),
        ("C1_point_fixed", 2 * triangle - 1),
    ):
        inverse = inverse_load_factor(moments, 0 * moments, one, one, 0 * one, one)
        assert_matches(case, name, 1 / (np.pi * inverse))


def test_point_load_on_the_top_flange():
    (case,) = worked_examples("mcr_exact")
    given = inputs(case)
    torques = np.isclose(XI, 0.5) * 4 / given["L"] * given["zg"] / 1000
    rigidities = [[2.1 * given["Iz"]], [0.81 * given["It"]], [2.1e-4 * given["Iw"]], [given["L"]]]
    inverse = inverse_load_factor(1 - np.abs(2 * XI - 1), torques, *np.array(rigidities, float))
    assert_matches(case, "Mcr", 1 / inverse)


@pytest.mark.parametrize(
    "bad", [{"fy": -355}, {"fy": 0}, {"N_Ed": np.nan}, {"Lcr_z": -4}, {"C1": 0}, {"CmLT": 0.25}]
)
def test_input_that_is_not_physical_is_refused(bad):
    with pytest.raises(ValidationError):
        MemberFile(**LOADED | bad)


@pytest.mark.parametrize("section", ["IPE600", "HEA300", "RHS200x100x4", "CHS114.3x5", "L80x8"])
@pytest.mark.parametrize("force", ["N_Ed", "Vy_Ed", "Vz_Ed", "T_Ed", "My_Ed", "Mz_Ed"])
def test_any_force_alone_fails_in_the_end_with_finite_steps(section, force):
    for size in (1e5, -1e9):
        result = check_member(MemberFile(section=section, fy=355, Lcr_z=3, L_LT=3, **{force: size}))
        assert not result.feasible
        assert np.isfinite([step.value for step in result.steps]).all()


def test_a_class_4_tube_fails_with_that_reason():
    result = check_member(MemberFile(section="CHS508x6.3", fy=355, N_Ed=1))
    assert not result.feasible
    assert "class 4 CHS" in result.governing
