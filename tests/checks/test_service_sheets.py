"""The calculation sheets of deflection, sway, drift, stability, stress and fit."""

from dataclasses import replace
from math import inf, pi

import pytest

from optimise.checks._composite._floor_frequency import FloorFrequency
from optimise.checks._deflection import Deflection
from optimise.checks._fit import NoDeeperThan, SizeLimit
from optimise.checks._floor_theta import SingleFloorTheta
from optimise.checks._goal import Goal
from optimise.checks._inspection import Inspection
from optimise.checks._modal_mass import ModalMass
from optimise.checks._practical import PracticalRules
from optimise.checks._records import FIT
from optimise.checks._storey_drift import StoreyDrift
from optimise.checks._stress import DisplacementLimit, Displacements, StressLimit
from optimise.checks._sway import DriftLimit, SeismicDrift, Sway
from optimise.model._loads import Combination, Earthquake, LineLoad, LoadCase, PointLoad
from optimise.model._members import DeflectionLimit
from optimise.model._model import FIXED, PINNED, Diaphragm
from optimise.sections._catalogue import find_section
from tests.checks.floors import floor
from tests.checks.sheets import followed_checks, sheet_values
from tests.frames import (
    ROLLER,
    SECTIONS,
    SPECTRUM,
    E,
    building,
    forces_at,
    member,
    model_of,
    random_frame,
    structure_of,
)

LINE = {"A": (0, 0, 0), "B": (6, 0, 0)}
FORKS = {"A": replace(PINNED, rx=inf), "B": ROLLER}


def shaken_building(**options):
    """Two storeys of 3.5 m with 400 kN on each floor, which is a diaphragm."""
    model = building(2, 1, 1)
    floors = tuple(
        Diaphragm(f"floor {k}", tuple(n for n in model.nodes if n.endswith(f"{k};")))
        for k in (1, 2)
    )
    return replace(
        model,
        cases=(*model.cases, forces_at("W", "wind", **{"0.0.2;": (5, 20, 0)})),
        combinations=(
            *model.combinations,
            Combination("E", "seismic", {"G": 1.0}),
            Combination("S", "sls", {"G": 1.0, "W": 1.0}),
        ),
        earthquake=Earthquake(SPECTRUM, ("x", "y")),
        diaphragms=floors,
        **options,
    )


@pytest.mark.parametrize(("section", "base"), [("IPE300", "chord"), ("L100x100x10", "ground")])
def test_deflection(section, base):
    limit = DeflectionLimit(total=250, variable=300, measured_from=base)
    load = LoadCase("G", "permanent", line=(LineLoad("AB", (0, 0, -2)),))
    model = model_of(LINE, [member("AB", deflection=limit)], FORKS, load)
    beam = find_section(section)
    structure = structure_of(model, checks=(Deflection(("U",), ("U",)),), beam=beam)
    assert followed_checks(structure) == {"deflection", "variable deflection"}
    sheet = sheet_values(structure, "deflection")
    assert sheet["delta"] == pytest.approx(5e3 * 2 * 6**4 / (384 * E * beam.iy))
    assert sheet["delta_lim"] == pytest.approx(24)


def test_stress_is_shown_under_the_load():
    load = LoadCase("G", "permanent", point=(PointLoad("AB", (0, 0, -12), 1.5),))
    structure = structure_of(
        model_of(LINE, [member("AB")], FORKS, load), checks=(StressLimit(2e5),)
    )
    sheet = sheet_values(structure, "stress")
    assert (sheet["x"], abs(sheet["M_y"])) == pytest.approx((1.5, 12 * 1.5 * 4.5 / 6))
    assert "M_z" not in sheet


@pytest.mark.parametrize("seed", range(3))
def test_stress_and_displacement_in_a_skewed_frame(seed):
    limits = (DisplacementLimit(("apex", "n102"), ("ux", "uz"), 0.01),)
    checks = StressLimit(2e5), Displacements(limits, ("U",))
    structure = structure_of(random_frame(seed), checks=checks)
    assert followed_checks(structure) == {"stress", "displacement"}


def test_a_building_in_wind_and_earthquake():
    model = shaken_building(storeys=(0.0, 3.5, 7.0))
    limits = (
        DriftLimit("0.0.1;0.0.2;", "0.0.2;", "0.0.1;", 3.5 / 300),
        DriftLimit("0.0.2;1.0.2;", "1.0.2;", None, 0.02),
    )
    drifts = Sway(limits, ("S",)), SeismicDrift(limits, 0.75), StoreyDrift()
    structure = structure_of(model, "auto", checks=(*drifts, SingleFloorTheta(), ModalMass(1.1)))
    assert followed_checks(structure) == {
        *("sway", "seismic drift", "drift", "modal mass"),
        *("frame stability", "theta", "theta of one floor's weight"),
    }
    assert sheet_values(structure, "theta")["P"] == pytest.approx(800)


@pytest.mark.parametrize("factor", [50, 2.5, 0.8])
def test_the_critical_factor_of_a_post(factor):
    euler = pi**2 * E * SECTIONS["beam"].iy / 8**2
    load = forces_at(B=(0, 0, -euler / factor))
    post = model_of(
        {"A": (0, 0, 0), "B": (0, 0, 4)}, [member("AB")], {"A": FIXED}, load, plane="xz"
    )
    structure = structure_of(post, "auto")
    assert followed_checks(structure) == {"frame stability"}
    sheet = sheet_values(structure, "frame stability")
    assert sheet.get("alpha_cr") == (pytest.approx(factor, 0.02) if factor < 10 else None)


def test_theta_without_storeys():
    assert "theta" in followed_checks(structure_of(shaken_building(), "auto"))


def test_floor_frequency():
    structure = replace(floor(1), checks=(FloorFrequency({"G": 1.0, "Q": 0.1}, 4.0),))
    assert "floor frequency" in followed_checks(structure)
    sheet = sheet_values(structure, "floor frequency")
    load = 7 / 3 * (2.46 + 0.3) + 0.242
    assert sheet["delta_1"] == pytest.approx(5e3 * load * 6**4 / (384 * sheet["EI"]), 1e-3)
    assert sheet["delta_2"] > 0


def test_every_rule_of_fit():
    groups = ("beam", "column")
    sizes = (
        SizeLimit("beam", "depth", "shallow", most_mm=250),
        SizeLimit("beam", "web_flat", "bolts", least_mm=260, most_mm=400),
    )
    rules = PracticalRules(200, sizes, (groups,), (groups,), (groups, groups[::-1]))
    structure = structure_of(building(1, 1), checks=(rules, NoDeeperThan(*groups, "joint")))
    structure = replace(structure, goal=Goal(most_sections=1))
    assert followed_checks(structure) == {FIT, "distinct sections"}
    findings = Inspection(structure, structure.baseline).assessment.findings
    assert {finding.clause.split(":")[0].split(",")[0] for finding in findings} >= {
        *("shallow", "bolts", "joint", "constraints.max_piece_mass_kg", "constraints.same_section"),
        *("constraints.same_diameter", "constraints.columns_never_grow"),
        "constraints.same_diameter needs a circular tube",
    }


def test_a_mechanism_has_a_note():
    nodes = {"A": (0, 0, 0), "B": (4, 0, 0), "C": (0, 0, 3)}
    bars = [member("AB", kind="truss"), member("CB", "brace", kind="tie")]
    model = model_of(nodes, bars, dict.fromkeys("AC", PINNED), forces_at(B=(0, 0, 5)), plane="xz")
    assert followed_checks(structure_of(model)) == {"mechanism with slack ties"}
