"""The calculation sheets of composite beams."""

from dataclasses import replace

import pytest

from optimise.checks._composite._service import Casting, Service
from optimise.checks._composite._strength import Strength
from optimise.checks._composite._table import RANGE_RULES
from optimise.checks._inspection import Inspection
from optimise.model._composite import Slab, Stud
from optimise.sections._catalogue import find_section
from optimise.sections._material import GRADES
from tests.checks.floors import DECK, floor, span
from tests.checks.sheets import followed_checks, sheet_values
from tests.frames import E, forces_at

RULES = {rule.name for rule in (*RANGE_RULES, *Strength.rules, *Service.rules, *Casting.rules)}
SOLID = Slab(depth=0.15)
THIN = replace(DECK, depth=0.1, rib_height=0.09, rib_width=0.04, rib_pitch=0.7)


def pushed(structure, force):
    model = structure.model
    cases = (*model.cases[:2], replace(model.cases[2], nodal=forces_at(B=(force, 0, 0)).nodal))
    return replace(structure, model=replace(model, cases=cases))


def test_every_rule_can_be_followed():
    structures = [
        span("IPE240"),
        span("IPE240", propped=False),
        span("IPE200", slab=SOLID, propped=False),
        span("IPE300", ribs="along", rules={"stiff_ribs": False}),
        span("HEB400", rules={"full_connection": True, "shrinkage": False, "long_term": 2.0}),
        span("HEB600", material=GRADES["S460"]),
        span("IPE160", 2.0, point=(250.0, 0.3)),
        span("IPE100", 9.0, slab=replace(SOLID, depth=0.5)),
        span("HEA300", 12.0, slab=replace(THIN, stud=Stud(diameter=0.025, height=0.095))),
        span("IPE100", 26.0, point=(900.0, 0.3)),
        span("IPE400", slab=replace(DECK, depth=0.16, rib_height=0.085, rib_width=0.12)),
        span("RHS150x100x6.3"),
        pushed(span("IPE240"), 100.0),
        pushed(span("IPE240"), -100.0),
        floor(1, joint=0.5, slab=THIN),
    ]
    alone = (replace(structure, checks=structure.checks[-1:]) for structure in structures)
    assert set().union(*map(followed_checks, alone)) >= RULES


def test_the_forces_and_deflections_are_those_of_a_simple_span():
    structure, section = span("IPE240", slab=SOLID, propped=False), find_section("IPE240")
    own, slab, finishes, imposed = 78.5 * 0.981 * section.area, *(7 / 3 * q for q in (2.46, 2.5, 3))
    load = 1.35 * (own + slab + finishes) + 1.5 * imposed
    sheet = sheet_values(structure, "composite bending")
    assert sheet["b_eff"] == pytest.approx(6 / 4)
    assert sheet["M_Ed"] == pytest.approx(load * sheet["x"] * (6 - sheet["x"]) / 2, 1e-3)
    sheet = sheet_values(structure, "composite deflection")
    loads = [sheet[f"q_{case}"] for case in (1, 2, 3)]
    assert loads == pytest.approx([own + slab, finishes, imposed], 1e-3)
    assert sheet["delta_1"] == pytest.approx(5e3 * loads[0] * 6**4 / (384 * E * section.iy))
    sheet = sheet_values(structure, "casting: bending")
    working = 1.5 * 1.5 * slab / (25 * 0.15)
    assert sheet["M_Ed"] == pytest.approx((1.35 * (own + slab) + working) * 36 / 8, 1e-3)


def test_each_beam_has_its_own_ratio():
    structure = floor(2)
    inspection = Inspection(structure, structure.baseline)
    each = [block.member_ratios(inspection.trial) for block in inspection.checks.leaves()]
    ratios = next(found for found in each if "composite shear" in found)["composite shear"]
    groups = [member.group for member in structure.model.members]
    edge, inner, other = (r for r, group in zip(ratios, groups, strict=True) if group == "main")
    findings = {(f.group, f.check): f.utilisation for f in inspection.assessment.findings}
    assert inner == pytest.approx(findings["main", "composite shear"])
    # An edge beam carries half the joists, and all its own weight.
    assert inner / 2 < edge == pytest.approx(other) and edge < 0.53 * inner
    assert not ratios[groups.index("column")]
