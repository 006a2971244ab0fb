"""The sheets of the member rules can be followed, and print what a hand calculation gives."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest

from optimise.checks._inspection import Inspection
from optimise.checks._members._check import MemberChecks
from optimise.checks._members._elastic_tubes import ElasticTubes
from optimise.checks._members._span_check import RULES, SpanCheck
from optimise.checks._records import FAILED
from optimise.sections._catalogue import find_section
from optimise.study._problem import load_problem
from tests.checks.scalar import chi
from tests.checks.sheets import assert_follows, followed_checks
from tests.checks.spans import EQ_6_61, EQ_6_62, LTB, E, Span, uniform
from tests.checks.test_screening import random_frame
from tests.theatre.units import build

FY = 355e3
BEAM = Span("IPE300", 6.0, lines=uniform(10.0))
ANGLE = Span("L100x8", 2.0, n=20.0, lines=uniform(1.0))
TRUSS = {"kind": "truss"}


def sheet_of(structure, check):
    inspection = Inspection(structure, structure.baseline)
    finding = next(f for f in inspection.assessment.findings if f.check == check)
    sheet = inspection.sheet(finding)
    assert_follows(sheet, finding)
    return sheet


def values(structure, check):
    return {step.symbol: step.value for step in sheet_of(structure, check).steps}


def is_member_rule(finding):
    return finding.check in {rule.name for rule in RULES}


def test_every_rule_follows_in_random_frames():
    found = set()
    for seed in range(4):
        structure, rng = random_frame(seed), np.random.default_rng(seed)
        design = {g.name: g.candidates[rng.integers(len(g.candidates))] for g in structure.groups}
        found |= followed_checks(structure, design, is_member_rule)
    assert found >= {rule.name for rule in RULES} - {"angle in bending"}


@pytest.mark.parametrize("rules", ["code", "thesis"])
@pytest.mark.parametrize("unit", ["stage", "grandstand"])
def test_the_theatre_follows(unit, rules):
    found = followed_checks(build(unit, rules), only=is_member_rule)
    assert found >= {"bending", "shear", "flexural buckling", EQ_6_61, EQ_6_62}


@pytest.mark.parametrize("study", ["portal-hall", "roof-truss"])
def test_own_models_follow(study):
    structure = load_problem(f"studies/{study}.toml").structure
    design = {g.name: g.candidates[len(g.candidates) // 2] for g in structure.groups}
    assert followed_checks(structure, design, is_member_rule) >= {"tension", "flexural buckling"}


@pytest.mark.parametrize(
    ("span", "member", "stability", "check", "symbols"),
    [
        (BEAM, None, {"c1": 1.127, "c2": 0.454}, LTB, "C_2"),
        (BEAM.scaled(-1), None, {"held": "top"}, LTB, "M_cr,held"),
        (Span("IPE300", 4.0, my=(60, -20), method="rolled"), None, {}, LTB, "chi_LT,mod"),
        (Span("IPE300", 0.6, points=((700, 0.5),)), None, {}, "bending", "rho_z r_y w_y,z"),
        (Span("HEA280", 4.0, n=300, my=(50, 0), mz=(9, 0)), None, {}, "bending", "W_el,y W_el,z"),
        (Span("I700x350x6x10", 4.0, n=300, my=(90, 0)), None, {}, EQ_6_62, "A_eff W_eff,y"),
        (Span("I700x350x6x10", 4.0, my=(90, 0)), None, {}, "shear", "gamma_M1"),
        (Span("RHS200x100x5", 3.0, n=90, my=(9, 0), mz=(4, 0)), None, {}, "bending", "beta"),
        (Span("CHS168.3x8", 3.0, torque=9, my=(9, 0), mz=(4, 0)), None, {}, "shear", "v_T"),
        (Span("IPE120", 3.0, n=-90), TRUSS | {"bolt_hole": 0.018}, {}, "tension", "d_0 f_u"),
        (Span("L60x6", 2.0, n=10), TRUSS, {}, "flexural buckling", "lambda_v lambda_leg"),
        (Span("L60x6", 2.0, n=10), TRUSS, {}, "torsional buckling", "N_cr,TF"),
        (ANGLE, None, {}, "angle in bending", "M_cr k W_v"),
        (ANGLE.scaled(-1), None, {"held": "both"}, "angle in bending", "N_t,Rd"),
        (replace(ANGLE, my=(1, 0)), None, {}, "angle in bending", "W_el,y"),
        (Span("CHS508x6.3", 3.0, n=10), None, {}, "class 4 CHS", "epsilon"),
        (Span("I900x500x50x90", 3.0, n=10), None, {}, "plate thickness", "t"),
    ],
)
def test_each_branch_shows_its_own_values(span, member, stability, check, symbols):
    assert set(symbols.split()) <= set(values(span.structure(member, **stability), check))


def test_a_strut_by_hand():
    section = find_section("HEB200")
    sheet = sheet_of(Span("HEB200", 4.0, n=500.0).structure(), "flexural buckling")
    steps = {step.symbol: step for step in sheet.steps}
    critical = pi**2 * E * section.iz / 16
    assert steps["N_c,Ed"].value == pytest.approx(500)
    assert steps["N_cr,z"].value == pytest.approx(critical)
    assert steps["chi_z"].value == pytest.approx(chi(sqrt(section.area * FY / critical), "c"))
    assert steps["alpha_z"].meaning.endswith("curve c")
    assert not {"I_w", "W_pl,y", "f_u", "L_LT"} & set(steps)


def test_the_governing_cross_section_is_placed_along_the_member():
    structure = Span("IPE300", 6.0, points=((30.0, 0.7),)).structure(restraints=(0.5,))
    found = values(structure, "bending")
    assert (found["L"], found["x"]) == pytest.approx((3.0, 4.2))
    assert found["M_y,Ed(x)"] == pytest.approx(30 * 0.7 * 0.3 * 6)
    moment = next(s for s in sheet_of(structure, LTB).steps if s.symbol == "M_y,Ed")
    assert moment.meaning.endswith("x = 4.20 m")


def test_the_energy_solution_shows_the_tabulated_c1():
    assert values(BEAM.structure(load_height=0.0), LTB)["C_1"] == pytest.approx(1.13, abs=0.005)


def test_second_order_interaction_leaves_the_bow_to_its_factors():
    structure = replace(Span("HEB200", 6.0, n=400, my=(30, 30)).structure(), order="second")
    secant = 1 / np.cos(3 * sqrt(400 / (E * find_section("HEB200").iy)))
    assert values(structure, EQ_6_61)["M_y,Ed"] == pytest.approx(30, rel=1e-3)
    assert values(structure, "bending")["M_y,Ed(x)"] == pytest.approx(30 * secant, rel=1e-2)


def test_elastic_tubes():
    tube = find_section("CHS273x10")
    span = Span(tube.name, 8.0, n=300, torque=20, lines=uniform(4.0), sideways=3.0)
    structure = replace(span.structure(), checks=(ElasticTubes(),))
    assert followed_checks(structure) == {"von Mises", "flexural buckling"}
    found = values(structure, "von Mises")
    assert found["x"] == pytest.approx(4.0)
    assert 1000 * found["sigma"] == pytest.approx(300 / tube.area + 5 * 8 / tube.wel_y)


def test_forces_that_are_not_numbers_still_get_sheets(monkeypatch):
    original = SpanCheck.__init__

    def spoilt(self, data, pieces, diagrams, span, steel):
        diagrams = replace(diagrams, moment=diagrams.moment * np.nan, axial=diagrams.axial * np.nan)
        original(self, data, pieces, diagrams, span, steel)

    monkeypatch.setattr(SpanCheck, "__init__", spoilt)
    structure = replace(BEAM, n=50.0).structure()
    with np.errstate(all="ignore"):
        inspection = Inspection(structure, structure.baseline)
    assert inspection.assessment.utilisation == FAILED
    for finding in inspection.assessment.findings:
        assert_follows(inspection.sheet(finding), finding)


def test_sheets_and_member_ratios_reuse_the_findings(monkeypatch):
    structure = build("stage")
    inspection = Inspection(structure, structure.baseline)
    monkeypatch.delattr(MemberChecks, "every_ratio")
    block = next(b for b in inspection.checks.leaves() if isinstance(b, MemberChecks))
    ratios = block.member_ratios(inspection.trial)
    members = structure.model.members
    for finding in filter(is_member_rule, inspection.assessment.findings):
        own = {m.name: r for m, r in zip(members, ratios[finding.check], strict=True)}
        worst = max(own[m.name] for m in members if m.group == finding.group)
        assert own[finding.member] == worst == finding.utilisation
    assert inspection.sheet(finding)
