"""Forces and deflections between nodes, against closed forms."""

from math import inf, sqrt

import numpy as np
import pytest

from optimise.checks._assessment import assess
from optimise.checks._deflection import Deflection
from optimise.model._loads import Combination, LineLoad, LoadCase, NodalLoad, PointLoad
from optimise.model._members import HINGE, DeflectionLimit
from optimise.model._model import FIXED, PINNED, Support
from tests.frames import ROLLER, SECTIONS, E, G, analysed, forces_at, member, model_of, structure_of

pytestmark = pytest.mark.usefixtures("without_alpha_cr")

L, W, P = 6.0, 4.0, 10.0
IPE = SECTIONS["beam"]
EI, GA = E * IPE.iy, G * IPE.h * IPE.tw
SIMPLE = {"A": PINNED, "B": ROLLER}
CLAMPED = {"A": FIXED, "B": FIXED}
UNIFORM = LoadCase("G", "permanent", line=(LineLoad("AB", (0, 0, -W)),))
TRIANGLE = LoadCase("G", "permanent", line=(LineLoad("AB", (0, 0, 0), (0, 0, -W)),))
OWN_WEIGHT = LoadCase("G", "permanent", self_weight=1.0)
WEIGHT = 7.85 * 9.81 * IPE.area


def point(at, name="AB"):
    return LoadCase("G", "permanent", point=(PointLoad(name, (0, 0, -P), at),))


def beam(supports, *cases, tip=(L, 0, 0), plane="xz", combinations=None, **options):
    extra = {"combinations": combinations} if combinations else {}
    nodes = {"A": (0, 0, 0), "B": tip}
    return model_of(nodes, [member("AB", **options)], supports, *cases, plane=plane, **extra)


def forces(model, name="AB"):
    return analysed(model)["combinations"]["U"]["members"][name]


def test_the_peak_is_found_after_combining():
    hogging = LoadCase("M", "imposed", nodal=(NodalLoad("B", moment=(0, 7.0, 0)),))
    combination = Combination("U", "uls", {"G": 1.35, "M": 1.5})
    w, m = 1.35 * W, 1.5 * 7.0
    found = forces(beam(SIMPLE, UNIFORM, hogging, combinations=(combination,)))
    assert found["My"] == pytest.approx([-m, (w * L / 2 - m / L) ** 2 / (2 * w)])


def test_a_triangular_load_peaks_off_centre():
    assert forces(beam(SIMPLE, TRIANGLE))["My"][1] == pytest.approx(W * L**2 / (9 * sqrt(3)))


def test_shear_peaks_where_a_load_changes_sign():
    case = LoadCase("G", "permanent", line=(LineLoad("AB", (0, 0, -W), (0, 0, W)),))
    assert forces(beam(SIMPLE, case))["Vz"] == pytest.approx([-W * L / 12, W * L / 6])


def test_a_hinge_condenses_an_off_centre_load():
    a = 2.0
    prop = P * a**2 * (3 * L - a) / (2 * L**3)
    found = forces(beam(CLAMPED, point(a), end=HINGE))
    assert found["Vz"] == pytest.approx([-prop, P - prop])
    assert found["My"] == pytest.approx([prop * L - P * a, prop * (L - a)])


@pytest.mark.parametrize("owners", ["left", "right", "both"])
def test_either_member_may_own_a_hinge(owners):
    nodes = {"A": (0, 0, 0), "B": (2, 0, 0), "C": (8, 0, 0)}
    members = [
        member("AB", **({} if owners == "right" else {"end": HINGE})),
        member("BC", **({} if owners == "left" else {"start": HINGE})),
    ]
    model = model_of(nodes, members, {"A": FIXED, "C": ROLLER}, point(1.5, "BC"), plane="xz")
    assert forces(model)["My"] == pytest.approx([-0.75 * P * 2, 0], abs=1e-9)


@pytest.mark.parametrize("slip", [0.0, 1e-15, -1e-12, 1e-9, -1e-7, 1.5e-7, 2e-7, -3e-7, 1e-6])
@pytest.mark.parametrize("at", [0.0, 2.0, L])
def test_a_load_on_a_node_counts_once(at, slip):
    nodes = {"A": (0, 0, 0), "M": (2, 0, 0), "B": (L, 0, 0)}
    model = model_of(nodes, [member("AMB")], {"A": FIXED}, point(at + slip, "AMB"))
    record = analysed(model)["cases"]["G"]
    assert record["reactions"]["A"] == pytest.approx([0, 0, P, 0, -P * at, 0], abs=1e-4)
    assert record["members"]["AMB"]["My"] == pytest.approx([-P * at, 0], abs=1e-4)
    assert record["members"]["AMB"]["Vz"][1] <= P * (1 + 1e-9)


def deflection(model):
    structure = structure_of(model, checks=(Deflection(("U",)),))
    findings = assess(structure, structure.baseline).findings
    (ratio,) = (f.utilisation for f in findings if f.check == "deflection")
    ends = [model.nodes[model.members[0].nodes[i]] for i in (0, -1)]
    return ratio * np.linalg.norm(np.subtract(*ends)) / 250


CHORD = DeflectionLimit(total=250)
GROUND = DeflectionLimit(total=250, measured_from="ground")
PINS, SHEAR = {"start": HINGE, "end": HINGE}, {"shear_deformation": True}
SETTLING = {"A": Support(ux=inf, uz=500.0), "B": Support(uz=500.0)}
SAG = 5 * W * L**4 / (384 * EI)
OFF_CENTRE = P * 1.1 * (L**2 - 1.1**2) ** 1.5 / (9 * sqrt(3) * L * EI)


@pytest.mark.parametrize(
    ("supports", "case", "options", "expected"),
    [
        (SIMPLE, UNIFORM, {}, SAG),
        (SIMPLE, OWN_WEIGHT, {}, SAG * WEIGHT / W),
        (CLAMPED, UNIFORM, {}, SAG / 5),
        (CLAMPED, UNIFORM, PINS, SAG),
        (CLAMPED, UNIFORM, {"end": HINGE}, 0.00541612 * W * L**4 / EI),
        (SIMPLE, TRIANGLE, {}, 0.00652218 * W * L**4 / EI),
        (SIMPLE, point(1.1), {}, OFF_CENTRE),
        (SIMPLE, UNIFORM, {"web": (0, 1, 0)}, SAG * IPE.iy / IPE.iz),
        (SETTLING, UNIFORM, {}, SAG),
        (SIMPLE, UNIFORM, SHEAR, SAG + W * L**2 / (8 * GA)),
        (SIMPLE, OWN_WEIGHT, SHEAR, (SAG + W * L**2 / (8 * GA)) * WEIGHT / W),
        (CLAMPED, point(L / 2), SHEAR, P * L**3 / (192 * EI) + P * L / (4 * GA)),
    ],
)
def test_deflection_from_the_chord(supports, case, options, expected):
    model = beam(supports, case, deflection=CHORD, **options)
    assert deflection(model) == pytest.approx(expected, rel=5e-4)


def test_deflection_about_both_axes_is_the_resultant():
    case = LoadCase("G", "permanent", line=(LineLoad("AB", (0, W / 10, -W)),))
    model = beam(CLAMPED, case, plane=None, deflection=CHORD, **PINS)
    assert deflection(model) == pytest.approx(SAG * np.hypot(1, IPE.iy / IPE.iz / 10))


def test_the_chord_of_a_member_spans_its_inner_nodes():
    nodes = {"A": (0, 0, 0), "M": (1.1, 0, 0), "N": (4, 0, 0), "B": (L, 0, 0)}
    members = [member("AMNB", deflection=CHORD)]
    model = model_of(nodes, members, SETTLING, forces_at(M=(0, 0, -P)), plane="xz")
    assert deflection(model) == pytest.approx(OFF_CENTRE, rel=5e-4)


@pytest.mark.parametrize(
    ("supports", "case", "options", "expected"),
    [
        (SETTLING, UNIFORM, {}, SAG + W * L / 2 / 500),
        ({"A": FIXED}, UNIFORM, {}, W * L**4 / (8 * EI)),
        ({"A": FIXED}, point(L), SHEAR, P * L**3 / (3 * EI) + P * L / GA),
    ],
)
def test_deflection_from_the_ground(supports, case, options, expected):
    model = beam(supports, case, deflection=GROUND, **options)
    assert deflection(model) == pytest.approx(expected, rel=5e-4)


@pytest.mark.parametrize("tip", [(6, 0, 0), (4, 0, 3), (-3, 2, -4), (0, 0, 5)])
def test_a_sloping_member_sinks_with_its_supports(tip):
    supports = dict.fromkeys("AB", Support(ux=inf, uy=inf, uz=500.0))
    case = forces_at(A=(0, 0, -P), B=(0, 0, -P))
    model = beam(supports, case, tip=tip, plane=None, deflection=GROUND, **PINS)
    assert deflection(model) == pytest.approx(P / 500)
