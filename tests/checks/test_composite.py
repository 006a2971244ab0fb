"""Composite beams against the FUSEIS thesis, a published example and hand calculations."""

from dataclasses import asdict, replace

import numpy as np
import pytest
from pytest import approx

from optimise import InputError
from optimise.checks._assessment import assess
from optimise.checks._composite._check import CompositeBeams
from optimise.checks._composite._rules import COMPOSITE_RULES
from optimise.checks._evaluator import Evaluator
from optimise.model._composite import Slab, Stud
from optimise.model._loads import Combination, Earthquake, LoadCase, Masses, NodalLoad
from optimise.model._members import RIGID
from optimise.model._model import FIXED
from optimise.sections._catalogue import find_section
from optimise.sections._material import GRADES
from tests.checks.floors import COMBINATIONS, DECK, connection, floor, ratios, span
from tests.frames import SPECTRUM, E
from tests.reference import assert_matches, thesis_rows, worked_examples

THESIS = asdict(COMPOSITE_RULES["thesis"])
ROWS = thesis_rows("fuseis_building.csv")
# One 19 x 120 stud in a solid slab, 0.29 x 361 x sqrt(25 x 30500) / 1.25, and the deck's shape
STUD, RIB = 73.133, 47 / 73


def row(number):
    return ROWS[f"FUS-{number:03}"]["recomputed_value"]


def loads(name):
    """Permanent and imposed load on the single span, in kN/m."""
    return 4.96 * 7 / 3 + find_section(name).area * 77.0085, 7.0


def ultimate(name):
    return np.dot((1.35, 1.5), loads(name))


def with_model(structure, **changes):
    return replace(structure, model=replace(structure.model, **changes))


def test_thesis_floor():
    structure = floor(rules=THESIS)
    joist, main = ratios(structure, "joist"), ratios(structure, "main")
    assert joist["composite bending"] == approx(row(36) / row(43), rel=2e-3)
    assert joist["composite shear"] * 1012.4e-3 * 355 / 3**0.5 == approx(row(37), rel=2e-3)
    assert 24 * joist["composite deflection"] == approx(row(33), rel=2e-3)
    assert 20 * joist["composite variable deflection"] == approx(row(34), rel=2e-3)
    assert main["composite bending"] == approx(row(38) / row(41), rel=2e-3)
    assert 28 * main["composite deflection"] == approx(row(19), rel=2e-3)
    assert 70 / 3 * main["composite variable deflection"] == approx(row(20), rel=2e-3)
    assert 28 * main["vibration"] == approx(row(19), rel=2e-3)
    assert "deflection" not in main
    assert assess(structure, structure.baseline).feasible


@pytest.mark.parametrize(
    ("case", "long_term", "joist", "main"),
    [("G", 1, 28, 14), ("G", 2, 29, 15), ("G2", 1, 30, 16), ("G2", 2, 31, 17), ("Q", 2, 32, 18)],
)
def test_thesis_deflection_under_each_load(case, long_term, joist, main):
    alone = (Combination("S", "sls", {case: 1.0}),)
    structure = floor(rules=THESIS | {"long_term": long_term}, combinations=alone)
    assert 28 * ratios(structure, "joist")["vibration"] == approx(row(joist), rel=3e-3)
    assert 28 * ratios(structure, "main")["vibration"] == approx(row(main), rel=3e-3)


def test_thesis_studs_fail_the_code():
    slab = replace(DECK, rib_width=0.07275, stud=Stud(diameter=0.022, height=0.1))
    found = ratios(span("HEA140", slab=slab))
    assert found["stud height"] == approx(117 / 100)
    assert found["stud diameter"] == approx(22 / 20)
    assert found["deck ribs"] == approx(73 / 72.75)
    assert found["flange for studs"] == approx(22 / (2.5 * 8.5))
    # 16 ribs of 25.3 kN give 36 %, and 112 kNm against 119
    assert found["degree of shear connection"] == approx(0.43 / (16 * row(48) / 1115.4), rel=2e-3)
    assert found["composite bending"] > 119.06 / 112.3


def test_published_beam_on_a_deck():
    case = next(c for c in worked_examples("composite_beam") if c["id"] == "composite-ipe270-deck")
    stud = Stud(diameter=0.019, height=0.1)
    slab = Slab(depth=0.12, rib_height=0.058, rib_width=0.082, rib_pitch=0.207, stud=stud)
    # The example has one stud in a rib, which is all that a narrower flange takes.
    one, beam = connection(span("IPE240", 7.5, slab=slab)), span("IPE270", 7.5, slab=slab)
    assert_matches(case, "P_Rd", one["stud_resistance_kN"])
    assert_matches(case, "kt", one["stud_resistance_kN"] / 73.73)
    assert_matches(case, "Nc", one["degree"] * one["full_connection_force_kN"])
    assert_matches(case, "eta_min", one["minimum_degree"])
    assert_matches(case, "Npl_a", connection(beam)["full_connection_force_kN"])
    assert_matches(case, "Nc_slab", connection(span("IPE400", 7.5, slab=slab))[
        "full_connection_force_kN"
    ])  # fmt: skip
    assert_matches(case, "Vpl_z_Rd", ultimate("IPE270") * 3.75 / ratios(beam)["composite shear"])


@pytest.mark.parametrize(
    ("name", "ribs", "per_row", "spacing", "force"),
    [
        ("IPE240", "across", 1, 187.5, 0.7 * RIB * STUD * 16),
        ("IPE270", "across", 2, 187.5, 0.7 * 2**0.5 * RIB * STUD * 16),
        ("HEB300", "across", 2, 187.5, 0.7 * 2**0.5 * RIB * STUD * 16),
        ("IPE240", "along", 1, 95, 0.6 * RIB * STUD * 31),
        ("HEB200", "along", 2, 95, 1.2 * RIB * STUD * 31),
        # Three fit, but two planes of 67 mm crush at 4.5 MPa.
        ("HEB220", "along", 3, 140, 2 * 67 * 4.5 * 0.14 * 21),
    ],
)
def test_studs_that_fit(name, ribs, per_row, spacing, force):
    found = connection(span(name, ribs=ribs))
    assert (found["studs_per_row"], found["row_spacing_mm"]) == (per_row, spacing)
    assert found["degree"] * found["full_connection_force_kN"] == approx(
        min(force, found["full_connection_force_kN"]), rel=1e-4
    )


@pytest.mark.parametrize("depth", [0.13, 0.14, 0.16, 0.2, 0.22])
def test_default_stud_complies(depth):
    found = ratios(span("IPE220", slab=replace(DECK, depth=depth)))
    assert not [check for check in found if "stud" in check or "deck" in check]


def test_a_point_load_makes_a_critical_section():
    """Five ribs lie between the support and the load at 1 m."""
    s, q = find_section("IPE220"), ultimate("IPE220")
    steel, tension = s.wpl_y * 355e3, s.area * 355e3
    full = tension * (0.25 - tension / (0.85 * 25e3 / 1.5 * 1.5) / 2)
    resistance = steel + (full - steel) * 5 * 0.7 * RIB * STUD / tension
    moment = q * 2.5 + 1.5 * 60 * 5 / 6
    found = ratios(span("IPE220", point=(60, 1.0), rules={"casting_load": None}))
    assert found["composite bending"] >= moment / resistance
    # Counting whole ribs is a little more severe than smearing them.
    x = np.linspace(1.0, 3.0, 2001)
    along = (q * x * (6 - x) / 2 + 15 * (6 - x)) / (
        steel + (full - steel) * x / 0.1875 * 32.96 / tension
    )
    assert along.max() * 0.999 <= found["composite bending"] <= along.max() * 1.03


def test_high_shear_lowers_the_resistance():
    s, q = find_section("IPE200"), ultimate("IPE200")
    shear = q * 0.5 + 1.5 * 250 * 0.75
    moment, strength = q * 0.375 + 1.5 * 250 * 0.375, s.av_z * 355e3 / 3**0.5

    def full(area):
        excess = max(area * 355e3 - 474.58, 0)  # over 0.5 m of slab
        width = s.b if area == s.area else area / (2 * s.tf)
        return area * 355e3 * 0.2065 - excess * (0.1065 + excess / (4 * 355e3 * width))

    found = ratios(span("IPE200", 2.0, point=(250, 0.5), rules=THESIS))
    rho = min(2 * shear / strength - 1, 1) ** 2
    expected = moment / ((1 - rho) * full(s.area) + rho * full(s.area - s.av_z))
    assert found["composite bending"] == approx(expected, rel=1e-3)
    assert found["composite shear"] == approx((shear + q * 0.5) / strength)


def test_too_few_studs_leave_bare_steel():
    """IPE240 has 38 % connection. It passes only as long as the steel alone would."""
    s, (g, q) = find_section("IPE240"), loads("IPE240")
    found = ratios(span("IPE240", rules={"shrinkage": False}))
    assert "degree of shear connection" not in found
    assert 0.024 * found["composite deflection"] == approx(5 * (g + q) * 6**4 / 384 / (E * s.iy))
    heavier = ratios(span("IPE240", point=(10, 3.0)))
    assert heavier["composite bending"] < 1 < heavier["degree of shear connection"]
    # In a frame whose stiffness counts on the slab, there is no such way out.
    structure = span("IPE240")
    fixed = with_model(structure, members=(replace(structure.model.members[0], start=RIGID),))
    assert ratios(fixed)["degree of shear connection"] == approx(0.43 / 0.3798, rel=1e-3)


@pytest.mark.parametrize("propped", [True, False])
def test_deflection_with_creep_slip_and_shrinkage(propped):
    s, (g, q) = find_section("IPE220"), loads("IPE220")
    degree = 16 * 0.7 * RIB * STUD / (s.area * 355e3)
    assert 0.43 < degree < 0.5

    def section(n):
        concrete = 1.5 * 0.067 / n
        axis = (concrete * 0.0335 + s.area * 0.25) / (concrete + s.area)
        own = s.iy + concrete * 0.067**2 / 12
        inertia = own + concrete * (axis - 0.0335) ** 2 + s.area * (0.25 - axis) ** 2
        slip = (0.5 if propped else 0.3) * (1 - degree) * (1 / s.iy - 1 / inertia)
        return 5 * 6**4 / 384 / E * (1 / inertia + slip), concrete * (axis - 0.0335) / inertia

    (short, _), (long, curving) = section(210 / 30.5), section(630 / 30.5)
    shrinkage, wet = 325e-6 * curving * 36 / 8, (g - 2.5 * 7 / 3) * (not propped)
    total = wet * 5 * 6**4 / 384 / (E * s.iy) + (g - wet) * long + q * short + shrinkage
    found = ratios(span("IPE220", propped=propped))
    assert 0.024 * found["composite deflection"] == approx(total, rel=1e-4)
    later = q * short + (g - wet) * (long - short) + shrinkage
    assert 0.02 * found["composite variable deflection"] == approx(later, rel=1e-4)
    assert 0.028 * found["vibration"] == approx(g * long + q * short, rel=1e-4)


def test_casting():
    s = find_section("HEA140")
    wet = 2.46 * 7 / 3 + s.area * 77.0085
    q, strength = 1.35 * wet + 1.5 * 1.5 * 2.46 / DECK.weight * 7 / 3, s.wpl_y * 355e3
    free, propped = ratios(span("HEA140", propped=False)), ratios(span("HEA140"))
    assert 24 * free["casting: deflection"] == approx(46.6, rel=3e-3)
    assert free["casting: bending"] == approx(q * 36 / 8 / strength)
    assert free.get("casting: lateral buckling", 0) == approx(0)
    assert propped["casting: bending"] == approx(q * 9 / 8 / strength)
    assert propped["casting: shear"] == approx(q * 15 / 8 / (s.av_z * 355e3 / 3**0.5), rel=1e-5)
    assert 0.012 * propped["casting: deflection"] == approx(wet * 81 / 185 / (E * s.iy), rel=5e-3)

    euler, height = np.pi**2 * E * s.iz / 36, 0.25 * s.h
    critical = euler * (np.sqrt(s.iw / s.iz + 81e6 * s.it / euler + height**2) - height)
    square = strength / critical
    phi = 0.5 * (1 + 0.21 * (square**0.5 - 0.2) + square)
    expected = q * 4.5 * (phi + np.sqrt(phi**2 - square)) / strength
    along = ratios(span("HEA140", propped=False, ribs="along"))
    assert along["casting: lateral buckling"] == approx(expected)


def test_sections_outside_plastic_design_fail():
    assert ratios(span("RHS200x100x8"))["composite section"] > 1
    slender = span("HEA280", slab=replace(DECK, rib_pitch=0.3), material=GRADES["S355"])
    assert ratios(slender)["composite section"] > 1
    assert "composite section" not in ratios(span("HEA280", ribs="along"))
    assert ratios(span("IPE80"))["flange for studs"] > 1
    # The axis lies 140 + (7808 x 460 - 1423750) / (2 x 460 x 200) mm down, of 340.
    strong = span("HEB200", material=GRADES["S460"])
    assert ratios(strong)["depth of plastic axis"] == approx(151.78 / 340 / 0.4, rel=1e-3)
    # In IPE160 it lies at 43.49 mm of 300, and in IPE200 at 61.65 of 340: beta is 0.9812.
    moment = connection(span("IPE200", material=GRADES["S460"]))["plastic_moment_kNm"]
    assert moment == approx(0.9812 * 1310.1 * (0.24 - 0.06165 / 2), rel=1e-3)


def test_a_sagging_end_and_axial_force_meet_bare_steel():
    structure, s = span("IPE220"), find_section("IPE220")
    turn = LoadCase("W", "wind", nodal=(NodalLoad("B", (50, 0, 0), (0, -90, 0)),))
    structure = with_model(
        structure,
        members=(replace(structure.model.members[0], end=RIGID),),
        supports={"A": FIXED, "B": replace(structure.model.supports["B"], ry=0.0)},
        cases=(*structure.model.cases, turn),
        combinations=(Combination("U", "uls", {"W": 1.0}), COMBINATIONS[1]),
    )
    expected = 90 / (s.wpl_y * 355e3) + 50 / (s.area * 355e3)
    assert ratios(structure)["composite bending"] == approx(expected, rel=1e-5)


def test_end_moments_give_no_relief():
    pinned, framed = ratios(floor(), "main"), ratios(floor(joint=4 / 7), "main")
    # The portal's thrust adds a little.
    assert 1 < framed["composite bending"] / pinned["composite bending"] < 1.02
    for check in ("composite deflection", "casting: bending"):
        assert framed[check] == approx(pinned[check], rel=1e-6)


def test_an_earthquake_sags_an_end_as_much_as_it_hogs_it():
    structure = floor(
        joint=4 / 7,
        combinations=(Combination("E", "seismic", {}),),
        masses=Masses(from_cases={"G": 1.0}),
        earthquake=Earthquake(SPECTRUM, directions=("y",)),
    )
    found = ratios(structure, "main")
    assert found["bending"] > 0.05
    # The axial force adds linearly in sagging, and hardly at all in hogging.
    assert 0 <= found["composite bending"] - found["bending"] <= found["flexural buckling"]


def test_what_is_not_a_simple_span_is_refused():
    structure = span("IPE220")
    beam = structure.model.members[0]
    cantilever = {"members": (replace(beam, start=RIGID, end=RIGID),), "supports": {"A": FIXED}}
    continuous = {
        "nodes": {**structure.model.nodes, "C": (3, 0, 0)},
        "members": (replace(beam, nodes=("A", "C", "B")),),
        "supports": {**structure.model.supports, "C": FIXED},
    }
    for changes, words in (
        (cantilever, "cantilever"),
        (continuous, "runs over a support"),
        ({"members": (replace(beam, web=(0, 0, -1)),)}, "web upright"),
    ):
        with pytest.raises(InputError, match=words):
            ratios(with_model(structure, **changes))
    with pytest.raises(InputError, match="no permanent load case"):
        ratios(replace(structure, checks=(CompositeBeams(casting=("Q",)),)))


def test_evaluator_equals_assess_and_predicts_joists():
    shaken = Combination("E", "seismic", {"G": 1.0, "G2": 1.0, "Q": 0.3})
    structure = floor(
        joint=4 / 7,
        combinations=(*COMBINATIONS, shaken),
        masses=Masses(from_cases=shaken.factors),
        earthquake=Earthquake(SPECTRUM),
    )
    names = ("IPE160", "IPE220", "IPE240", "IPE300", "HEA140", "HEA280", "HEB200", "RHS200x100x8")
    sections = tuple(map(find_section, names))
    groups = tuple(replace(group, candidates=sections) for group in structure.groups)
    structure = replace(structure, groups=groups, checks=structure.checks[2:])
    evaluator = Evaluator(structure)
    designs = np.random.default_rng(1).integers(len(names), size=(6, 3))
    batch, estimates = evaluator.examine(designs)
    for number, x in enumerate(designs):
        findings = assess(structure, evaluator.design(x)).findings
        for column, constraint in enumerate(evaluator.constraints):
            if constraint.name == "composite beams":
                worst = max(f.utilisation for f in findings if f.group == constraint.group)
                assert batch.utilisation[number, column] == approx(worst, rel=1e-7)
                variable = evaluator.variable_of[constraint.group]
                assert estimates[variable][number, x[variable]] == approx(worst, rel=1e-7)
    others = np.repeat(designs[:1], len(names), axis=0)
    others[:, 0] = np.arange(len(names))
    assert estimates[0][0] == approx(evaluator(others).utilisation[:, 0], rel=0.06)
    assert not evaluator.admissible[0][evaluator.options["joist"].index("RHS200x100x8")]
