"""Model documents through the public interface: seeded frames, and input to the checks."""

import json
from dataclasses import replace
from math import inf, nan, pi, sqrt

import pytest

import optimise
from optimise.model._loads import Masses
from tests.analysis.records import assert_same
from tests.frames import SECTIONS, E, random_frame, structure_of
from tests.oracles.opensees import OpenSees

WEIGHT = {"G": 1.0, "Q": 0.8}  # an imposed load of no category counts as storage


def stiffnesses(source, names):
    return {n: "fixed" if getattr(source, n) == inf else getattr(source, n) for n in names}


def member_table(member):
    """Inner nodes are left for the reader to find."""
    table = {"name": member.name, "from": member.nodes[0], "to": member.nodes[-1]}
    table |= {"group": member.group, "type": member.kind}
    if member.kind != "beam":
        return table
    ends = {"start": member.start, "end": member.end}
    hinged = [side for side, end in ends.items() if end.ry == end.rz == 0]
    return table | {
        "web": member.web,
        "hinges": "both" if len(hinged) == 2 else "".join(hinged) or None,
        "springs": {s: stiffnesses(e, ("ry", "rz")) for s, e in ends.items() if s not in hinged},
        "offsets": {side: end.offset for side, end in ends.items()},
        "shear_deformation": bool(member.shear_deformation),
    }


def study_of(model):
    """Written without the exporter, so that a fault of the reader cannot cancel."""
    cases = {
        case.name: {"action": case.action, "self_weight": case.self_weight}
        | {
            kind: [vars(load) for load in getattr(case, kind)]
            for kind in ("nodal", "point", "line", "temperature")
        }
        for case in model.cases
    }
    document = {
        "material": {"grade": "S355"},
        "nodes": model.nodes,
        "supports": {n: stiffnesses(s, vars(s)) for n, s in model.supports.items()},
        "members": [member_table(member) for member in model.members],
        "masses": model.masses.nodal,
        "cases": cases,
        "combinations": {c.name: {"factors": c.factors} for c in model.combinations},
    }
    groups = {name: {"section": section.name} for name, section in SECTIONS.items()}
    return {"model": document, "groups": groups, "analysis": {"order": "first"}}


@pytest.mark.parametrize("seed", range(20, 26))
@pytest.mark.usefixtures("without_alpha_cr")
def test_random_frames_agree_with_opensees(opensees, seed):
    model = random_frame(seed, joints=seed % 2 == 1)
    given = {node: 0.3 * (1 + i % 7) for i, node in enumerate(model.nodes)}
    model = replace(model, masses=Masses(nodal=given) if seed % 3 else Masses(from_cases=WEIGHT))
    ours, structure = optimise.load(study_of(model)).analyse(), structure_of(model)
    factors = {"Q": {"Q": 1.0}, "U": model.combinations[0].factors}
    theirs = OpenSees(opensees, structure, structure.baseline, factors)
    for name, record in theirs.solve().items():
        assert_same((ours["cases"] | ours["combinations"])[name], record)
    assert ours["periods_s"][:6] == pytest.approx(theirs.periods(6), rel=1e-6)


def strut():
    """An HEB200 of 3 m between pins, under 100 kN."""
    model = {
        "plane": "xz",
        "material": {"grade": "S355"},
        "nodes": {"A": [0, 0, 0], "B": [0, 0, 3]},
        "supports": {"A": "pinned", "B": ["ux", "uy"]},
        "members": [{"name": "c", "from": "A", "to": "B", "group": "column"}],
        "cases": {"G": {"action": "permanent", "nodal": [{"node": "B", "force": [0, 0, -100]}]}},
        "combinations": {"U": {"factors": {"G": 1.0}}},
    }
    return {"model": model, "groups": {"column": {"section": "HEB200"}}}


@pytest.mark.parametrize(
    "route", ["group", "member", "both", "override", "file", "extend", "saved"]
)
@pytest.mark.parametrize(("axis", "alpha"), [("y", 0.34), ("z", 0.49)])
def test_a_buckling_length_reaches_the_check(route, axis, alpha, tmp_path):
    study, key = strut(), f"buckling_length_{axis}"
    if route in ("group", "both"):
        study["groups"]["column"][key] = 9.0 if route == "group" else 1.0
    if route not in ("group", "override"):
        study["model"]["members"][0][key] = 9.0
    if route in ("file", "extend"):
        if route == "extend":
            study["extend"] = {"limits": {"sway": 200}}
        (tmp_path / "strut.json").write_text(json.dumps(study["model"]))
        study["model"] = str(tmp_path / "strut.json")
    if route == "saved":
        study = optimise.load(study).to_dict()
    overrides = {f"groups.column.{key}": 9.0} if route == "override" else {}

    section = SECTIONS["column"]
    squash = section.area * 355e3
    slenderness = sqrt(squash * 81 / (pi**2 * E * getattr(section, f"i{axis}")))
    phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    expected = 100 * (phi + sqrt(phi**2 - slenderness**2)) / squash
    assert optimise.load(study, overrides).check().utilisation == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("value", [-355.0, nan, inf])
@pytest.mark.parametrize(
    "key",
    [
        *(f"model.material.{key}" for key in ("fy_MPa", "fu_MPa", "E_MPa", "density_kg_m3")),
        "model.masses.B",
        "model.limits.deflection",
        "groups.column.material.fy_MPa",
        "groups.column.buckling_length_z",
        "groups.column.bolt_hole_mm",
    ],
)
def test_input_that_is_not_physical_is_refused(key, value):
    with pytest.raises(optimise.InputError, match=key.rpartition(".")[2]):
        optimise.load(strut(), {key: value})


@pytest.mark.parametrize(("mass", "warned"), [(0.5, True), (10.0, False)])
def test_masses_well_below_the_permanent_loads_are_warned_of(mass, warned):
    study = strut()
    study["model"] |= {"supports": {"A": "fixed"}, "masses": {"B": mass}}
    warnings = optimise.load(study, {"site.agR": 0.16}).check().to_dict()["warnings"]
    assert any("10.2 t" in warning for warning in warnings) == warned
