"""Deflection, sway, drift, frame stability and fit, against closed forms."""

from dataclasses import replace
from math import pi, sqrt

import pytest

from optimise.checks._assessment import assess
from optimise.checks._deflection import Deflection
from optimise.checks._evaluator import Evaluator
from optimise.checks._fit import NoDeeperThan, SizeLimit
from optimise.checks._sway import DriftLimit, SeismicDrift, Sway
from optimise.model._loads import Combination, Earthquake, LoadCase, Masses, NodalLoad
from optimise.model._members import DeflectionLimit, Member
from optimise.model._model import FIXED, Model
from optimise.model._site import Site
from optimise.sections._catalogue import find_section
from optimise.sections._section import Shape
from tests.checks.spans import E, Span, ratios, sized, uniform

IPE300 = find_section("IPE300")
EIY, EIZ = E * IPE300.iy, E * IPE300.iz
SECTIONS = {"lower": "IPE300", "upper": "IPE300"}


def tower(force, **more):
    """Two members of 2 m on a fixed base, with their webs along x and ``force`` on top."""
    return Model(
        nodes={"A": (0, 0, 0), "B": (0, 0, 2), "C": (0, 0, 4)},
        members=(Member("lower", ("A", "B"), "lower"), Member("upper", ("B", "C"), "upper")),
        supports={"A": FIXED},
        cases=(LoadCase("P", "permanent", nodal=(NodalLoad("C", force),)),),
        combinations=tuple(Combination(s, s, {"P": 1.0}) for s in ("uls", "sls", "seismic")),
        **more,
    )


@pytest.mark.parametrize(
    ("loads", "deflection"),
    [
        ({"lines": uniform(10.0)}, 5 * 10 * 6**4 / (384 * EIY)),
        ({"lines": uniform(-10.0)}, 5 * 10 * 6**4 / (384 * EIY)),
        ({"sideways": 1.0}, 5 * 6**4 / (384 * EIZ)),
        ({"my": (20.0, 0.0)}, 20 * 36 / (9 * sqrt(3) * EIY)),
        ({"points": ((30.0, 0.2),)}, 30 * 1.2 * (36 - 1.2**2) ** 1.5 / (9 * sqrt(3) * 6 * EIY)),
        ({"at_nodes": ((30.0, 0.2),)}, 30 * 1.2 * (36 - 1.2**2) ** 1.5 / (9 * sqrt(3) * 6 * EIY)),
    ],
)
def test_deflection(loads, deflection):
    limit = DeflectionLimit(total=250, variable=300)
    structure = Span("IPE300", 6.0, **loads).structure({"deflection": limit})
    found = ratios(replace(structure, checks=(Deflection(("S",), ("S",)),)))
    expected = {"deflection": deflection * 250 / 6, "variable deflection": deflection * 300 / 6}
    assert found == pytest.approx(expected, rel=1e-3)


def test_deflection_from_the_ground_counts_the_movement_of_the_ends():
    limit = DeflectionLimit(total=250, measured_from="ground")
    model = replace(
        tower((0, 0, -10)),
        nodes={"A": (0, 0, 0), "C": (3, 0, 0)},
        members=(Member("m", ("A", "C"), "g", deflection=limit),),
    )
    found = ratios(sized(model, {"g": "IPE300"}, checks=(Deflection(("sls",)),)))
    assert found["deflection"] == pytest.approx(10 * 27 / (3 * EIY) * 250 / 3)


@pytest.mark.parametrize(("force", "rigidity"), [((-5, 0, 0), EIY), ((0, 5, 0), EIZ)])
def test_sway(force, rigidity):
    top, middle = 5 * 64 / (3 * rigidity), 5 * 4 * 10 / (6 * rigidity)
    for bottom, drift in ((None, top), ("B", top - middle)):
        check = Sway((DriftLimit("upper", "C", bottom, 0.02),), ("sls",))
        found = ratios(sized(tower(force), SECTIONS, checks=(check,)))
        assert found["sway"] == pytest.approx(drift / 0.02)


def shaken(force):
    spectrum = Site(agR=0.24, ground="B").spectrum(1.5)
    masses = Masses(nodal={"C": 2.0}, directions=("ux",))
    return tower(force, masses=masses, earthquake=Earthquake(spectrum, ("x",)), plane="xz")


def test_seismic_drift_and_forces_of_one_mass():
    stiffness, shear = 3 * EIY / 64, 2.0 * 0.24 * 9.81 * 1.2 * 2.5 / 1.5
    assert 0.15 < 2 * pi * sqrt(2.0 / stiffness) < 0.5  # on the plateau
    check = SeismicDrift((DriftLimit("upper", "C", None, 0.04),), 0.75)
    found = ratios(sized(shaken((0, 0, 0)), SECTIONS, checks=(check,)))
    assert found["seismic drift"] == pytest.approx(0.75 * shear / stiffness / 0.04)
    for push in (3, -3):
        found = ratios(sized(shaken((push, 0, 0)), SECTIONS))
        assert found["bending"] == pytest.approx((shear + 3) * 4 / (IPE300.wpl_y * 355e3))


def test_frame_stability():
    euler = pi**2 * EIY / 8**2
    found = ratios(sized(shaken((0, 0, -euler / 2.5)), SECTIONS, checks=(), order="auto"))
    assert found["frame stability"] == pytest.approx(2 / 2.5, rel=0.01)
    assert found["theta"] == pytest.approx(1.5 / 2.5 / 0.2, rel=0.01)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        (SizeLimit("upper", "depth", "why", most_mm=300), 0),
        (SizeLimit("upper", "depth", "why", most_mm=250), 1.2),
        (SizeLimit("upper", "width", "why", least_mm=150, most_mm=150), 0),
        (SizeLimit("upper", "width", "why", least_mm=180), 1.2),
        (SizeLimit("upper", "width", "why", least_mm=180, shapes=(Shape.ANGLE,)), 0),
        (SizeLimit("upper", "web_flat", "why", least_mm=250), 250 / 248.6),
        (NoDeeperThan("upper", "lower", "why"), 1.5),
        (NoDeeperThan("lower", "upper", "why"), 0),
        (NoDeeperThan("upper", "upper", "why"), 0),
    ],
)
def test_fit(rule, expected):
    structure = sized(tower((1, 0, 0)), SECTIONS | {"lower": "HEB200"}, checks=(rule,))
    result = assess(structure, structure.baseline)
    assert result.utilisation == pytest.approx(expected)
    assert all(failure.clause == "why" for failure in result.failures)
    assert Evaluator(structure).misfit([[0, 0]])[0] == pytest.approx(expected)
