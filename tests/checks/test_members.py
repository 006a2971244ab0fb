"""What a model says about a member reaches its check, and nothing doubtful passes."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest

from optimise._errors import InputError
from optimise.checks._assessment import assess
from optimise.checks._evaluator import Evaluator
from optimise.checks._members._span_check import SpanCheck
from optimise.model._loads import LoadCase
from optimise.model._members import Stability
from optimise.model._model import FIXED
from optimise.sections._catalogue import find_section
from tests.checks import ritz
from tests.checks.scalar import Scalar, chi
from tests.checks.spans import EQ_6_61, EQ_6_62, LTB, E, G, Span, ratios, uniform
from tests.checks.test_screening import random_frame

FY, FU = 355e3, 490e3
IPE300, HEB200 = find_section("IPE300"), find_section("HEB200")
BEAM = Span("IPE300", 6.0, lines=uniform(10.0))
STRUT = Span("HEB200", 4.0, n=500.0)
TRUSS = {"kind": "truss"}


def strut_ratio(section, n, critical, curve):
    return n / (chi(sqrt(section.area * FY / critical), curve) * section.area * FY)


def beam_ratio(moment, critical):
    return moment / (chi(sqrt(IPE300.wpl_y * FY / critical), "a") * IPE300.wpl_y * FY)


def three_factors(length, c1=1.0, c2_zg=0.0):
    euler = pi**2 * E * IPE300.iz / length**2
    return c1 * euler * (sqrt(IPE300.iw / IPE300.iz + G * IPE300.it / euler + c2_zg**2) - c2_zg)


@pytest.mark.parametrize(
    ("stability", "inertia", "length", "curve"),
    [
        ({}, HEB200.iz, 4.0, "c"),
        ({"length_y": 12.0}, HEB200.iy, 12.0, "b"),
        ({"length_z": 6.0}, HEB200.iz, 6.0, "c"),
        ({"length_z": 0.0}, HEB200.iy, 4.0, "b"),
        ({"restraints": (0.25,)}, HEB200.iz, 3.0, "c"),
        ({"restraints": (0.25, 0.5, 0.75)}, HEB200.iy, 4.0, "b"),
        ({"held": "both"}, HEB200.iz, 4.0, "c"),
    ],
)
def test_flexural_lengths(stability, inertia, length, curve):
    expected = strut_ratio(HEB200, 500, pi**2 * E * inertia / length**2, curve)
    assert STRUT.ratios(**stability)["flexural buckling"] == pytest.approx(expected)


def test_torsional_length():
    critical = (G * HEB200.it + pi**2 * E * HEB200.iw / 81) * HEB200.area / (HEB200.iy + HEB200.iz)
    found = STRUT.ratios(length_torsion=9.0)["torsional buckling"]
    assert found == pytest.approx(strut_ratio(HEB200, 500, critical, "c"))


def test_an_angle_buckles_about_v_or_about_a_leg():
    angle, brace = find_section("L60x6"), Span("L60x6", 4.0, n=10.0)
    for stability, inertia, length in (
        ({}, angle.iv, 4.0),
        ({"length_v": 5.0}, angle.iv, 5.0),
        ({"length_y": 2.0, "length_v": 2.0}, angle.iy, 4.0),
    ):
        expected = strut_ratio(angle, 10, pi**2 * E * inertia / length**2, "b")
        assert brace.ratios(TRUSS, **stability)["flexural buckling"] == pytest.approx(expected)


def test_given_factors_and_lateral_length():
    found = BEAM.ratios(length_ltb=4.0, c1=1.127, c2=0.454)[LTB]
    assert found == pytest.approx(beam_ratio(45, three_factors(4.0, 1.127, 0.454 * 0.15)))
    for length in (3.0, 9.0):  # the diagram says nothing about another length
        found = BEAM.ratios(length_ltb=length, load_height=0.0)[LTB]
        assert found == pytest.approx(beam_ratio(45, three_factors(length)))
    assert LTB not in BEAM.ratios(length_ltb=0.0)


@pytest.mark.parametrize("length", [3.0, 6.0, 12.0])
def test_a_lateral_length_beyond_the_member_counts_the_loads_there(length):
    whole = Span("IPE300", length, lines=uniform(360 / length**2))
    half = replace(whole, length=length / 2, my=(0.0, 45.0))
    assert half.ratios(length_ltb=length)[LTB] >= beam_ratio(45, ritz.critical_moment(whole))


def test_restraints_cut_the_diagram():
    half = Span("IPE300", 3.0, my=(0.0, 45.0), lines=uniform(10.0))
    expected = beam_ratio(45, ritz.critical_moment(half))
    assert BEAM.ratios(restraints=(0.5,))[LTB] == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("web", [(0, 0, 1), (0, 0, -1)])
def test_a_held_top_flange_helps_sagging_only(web):
    member = {"web": web}
    assert BEAM.ratios(member, held="top").get(LTB, 0) < 1e-6
    warping = IPE300.iw + IPE300.iz * 0.15**2
    critical = (G * IPE300.it + pi**2 * E * warping / 36) / 0.3
    for span in (BEAM.scaled(-1), replace(BEAM, my=(-45.0, 0.0)), Span("IPE300", 6, my=(-45, -45))):
        free, held = span.ratios(member)[LTB], span.ratios(member, held="top")[LTB]
        assert held == pytest.approx(min(free, beam_ratio(45, critical)))
        assert LTB not in span.ratios(member, held="both")


def test_load_height_harms_in_either_sense_and_never_helps():
    top, centre = (beam_ratio(45, ritz.critical_moment(BEAM, height)) for height in (0.5, 0.0))
    for sense, height, expected in ((1, 1, top), (-1, -1, top), (-1, 1, centre), (1, -1, centre)):
        for web in ((0, 0, 1), (0, 0, -1)):
            found = BEAM.scaled(sense).ratios({"web": web}, load_height=height / 2)[LTB]
            assert found == pytest.approx(expected, rel=5e-3)


def test_moment_factors():
    span = Span("SHS150x150x6.3", 3.5, n=600.0, my=(20.0, -20.0), mz=(5.0, -5.0))

    def left_sides(**stability):
        found = span.ratios(**stability)
        return np.array([found[EQ_6_61], found[EQ_6_62]])

    assert left_sides(cm_y=0.6, cm_z=0.6) == pytest.approx([0.8585, 0.7876], abs=1e-4)
    assert left_sides() == pytest.approx(left_sides(cm_y=0.4, cm_z=0.4))
    assert left_sides(sway=True) == pytest.approx(left_sides(cm_y=0.9, cm_z=0.9))
    assert left_sides(length_y=7.0) == pytest.approx(left_sides(length_y=7.0, cm_y=0.9))
    assert left_sides(length_z=2.0) == pytest.approx(left_sides(length_z=2.0, cm_z=1.0))


def test_net_section():
    angle, bolted = find_section("L60x6"), TRUSS | {"bolt_hole": 0.018}
    for name, resistance in (
        ("L60x6", 0.7 * (angle.area - 0.018 * 0.006) * FU / 1.25),
        ("HEB200", 0.9 * (HEB200.area - 2 * 0.018 * 0.015) * FU / 1.25),
    ):
        tie = Span(name, 3.0, n=-100.0)
        assert tie.ratios(bolted)["tension"] == pytest.approx(100 / resistance)
        assert tie.ratios(TRUSS)["tension"] == pytest.approx(100 / (find_section(name).area * FY))


@pytest.mark.parametrize("sense", [1, -1])
def test_axial_force_and_torsion_interact_without_bending(sense):
    tube = find_section("CHS114.3x5")
    span = Span(tube.name, 0.3, n=sense * 0.8 * tube.area * FY, torque=0.8 * tube.wt * FY / sqrt(3))
    assert max(span.ratios().values()) == pytest.approx(0.8 / 0.6)


@pytest.mark.parametrize("name", ["CHS168.3x8", "CHS273x5", "SHS120x120x8", "HEB200"])
def test_the_worst_section_is_found_between_the_peaks_of_two_moments(name):
    rng, section = np.random.default_rng(6), find_section(name)
    major, minor = 0.5 * FY * section.wel_y, 0.5 * FY * section.wel_z
    for _ in range(8):
        span = Span(
            name,
            6.0,
            my=(0.0, major * rng.uniform(-1, 0.5)),
            lines=uniform(major / 4.5),
            mz=(minor * rng.uniform(0.3, 1), -minor * rng.uniform(0, 0.5)),
        )
        assert span.ratios()["bending"] == pytest.approx(Scalar(span).ratios()["bending"], rel=3e-3)


@pytest.mark.parametrize(
    ("span", "check"),
    [
        (Span("CHS508x6.3", 2.0, n=1.0), "class 4 CHS"),
        (Span("I900x500x60x90", 2.0, n=1.0), "plate thickness"),
        (Span("L200x24", 2.0, my=(0.1, 0.0)), "angle in bending"),
        (Span("L200x24", 2.0, mz=(0.0, 0.1)), "angle in bending"),
        (Span("L200x24", 2.0, at_nodes=((0.1, 0.5),)), "angle in bending"),
    ],
)
def test_outside_the_rules_a_member_fails_and_says_why(span, check):
    structure = span.structure()
    assert [f.check for f in assess(structure, structure.baseline).failures] == [check]
    assert not Evaluator(structure)([[0]]).feasible[0]


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    "broken", [{"wpl_y": np.nan}, {"wt": np.nan}, {"wt": 0.0}, {"iw": np.nan}, {"iy": np.nan}]
)
def test_a_resistance_that_is_no_number_never_passes(broken):
    structure = BEAM.structure()
    section = replace(IPE300, **broken)
    structure = replace(structure, groups=(replace(*structure.groups, candidates=(section,)),))
    result, batch = assess(structure, {"g": section}), Evaluator(structure)([[0]])
    assert 1 < result.utilisation < np.inf
    assert 1 < batch.utilisation.max() < np.inf


def test_nan_in_one_limit_state_is_not_replaced_by_the_next(monkeypatch):
    structure, original, calls = random_frame(1), SpanCheck.member_ratios, []

    def first_is_nan(self):
        calls.append(self)
        return original(self) * (np.nan if len(calls) == 1 else 1.0)

    monkeypatch.setattr(SpanCheck, "member_ratios", first_is_nan)
    result = assess(structure, {g.name: find_section("HEB600") for g in structure.groups})
    assert all(group.governing.utilisation > 1e5 for group in result.groups.values())


@pytest.mark.parametrize(
    "given",
    [
        {"length_z": -4.0},
        {"length_ltb": -4.0},
        {"length_y": np.nan},
        {"restraints": (0.7, 0.3)},
        {"restraints": (1.5,)},
        {"c1": 0.0},
        {"c2": -1.0},
        {"cm_y": 0.0},
        {"cm_lt": 0.25},
    ],
)
def test_stability_data_that_is_not_physical_is_refused(given):
    with pytest.raises(InputError):
        Stability(**given)


def test_an_end_that_nothing_holds_is_warned_of():
    structure = BEAM.structure()
    whole = structure.model
    (member,) = whole.members
    halves = replace(member, nodes=("A", "C")), replace(member, name="n", nodes=("C", "B"))
    spliced = replace(whole, nodes={**whole.nodes, "C": (3, 0, 0)}, members=halves)
    spliced = replace(spliced, cases=(LoadCase("P", "permanent", self_weight=1.0),))
    cantilever = replace(whole, supports={"A": FIXED})
    stated = replace(cantilever, members=(replace(member, stability=Stability(length_ltb=15)),))
    for model, count in ((whole, 0), (spliced, 1), (cantilever, 1), (stated, 0)):
        warnings = assess(replace(structure, model=model), structure.baseline).remarks.warnings
        assert sum("cantilever" in text for text in warnings) == count


def test_a_load_across_a_truss_member_bends_it():
    assert BEAM.ratios(TRUSS) == pytest.approx(BEAM.ratios())


def test_max_utilisation_keeps_a_reserve():
    structure = STRUT.structure()
    plain = ratios(structure)["flexural buckling"]
    for ceiling, expected in ((1.01 * plain, plain), (plain / 1.01, 1.01)):
        limited = replace(structure, groups=(replace(*structure.groups, max_utilisation=ceiling),))
        assert assess(limited, limited.baseline).utilisation == pytest.approx(expected)
        assert Evaluator(limited)([[0]]).utilisation.max() == pytest.approx(expected)
