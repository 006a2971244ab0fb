"""The shapes and the data behind the report's model."""

import json
import re
from dataclasses import replace
from math import inf, pi, sqrt
from pathlib import Path

import numpy as np
import pytest

from optimise.analysis import _buckling
from optimise.analysis._movement import Points, bending, movement
from optimise.checks._assessment import trial_of
from optimise.model._loads import Combination, LineLoad, LoadCase, Masses
from optimise.model._members import End
from optimise.model._model import FIXED, PINNED, Support
from optimise.report._html._design._viewer import _kind, viewer
from optimise.report._html._design._viewer_shapes import drawn_shapes
from optimise.report._html._palette import FAILS
from optimise.study._dossier import dossier_of
from optimise.study._problem import load_problem
from optimise.study._shapes import drawn_points, shapes_of
from tests.frames import (
    ROLLER,
    SECTIONS,
    E,
    forces_at,
    member,
    model_of,
    random_frame,
    structure_of,
)

L, Q = 6.0, 10.0
EI = E * SECTIONS["beam"].iy
SPAN = {"A": (0, 0, 0), "B": (L, 0, 0)}
POST = {"A": (0, 0, 0), "B": (0, 0, L)}
UNIFORM = LoadCase("G", "permanent", line=(LineLoad("AB", (0, 0, -Q)),))


def response_of(model):
    structure = structure_of(model)
    return trial_of(structure, structure.baseline).response


def drawn(model):
    """The shapes as the page gets them, each with its movement in drawn metres."""
    response = response_of(model)
    points = drawn_points(response)
    shapes = shapes_of(response, points, buckling=True)
    return {
        key: (shape["caption"], np.reshape(shape["moves"], (-1, 3)) * shape["step"])
        for key, shape in drawn_shapes(shapes, points, response.analysis.mesh).items()
    }


def figure(caption, before):
    return float(re.search(rf"{before} ([\d.]+\d|\d)", caption)[1])


def test_a_simple_beam_sags_under_its_heaviest_service_combination():
    combinations = tuple(
        Combination(name, state, {"G": factor})
        for name, state, factor in (("U", "uls", 1.5), ("half", "sls", 0.5), ("full", "sls", 1.0))
    )
    supports = {"A": PINNED, "B": ROLLER}
    model = model_of(SPAN, [member("AB")], supports, UNIFORM, combinations=combinations, plane="xz")
    shapes = drawn(model)
    assert list(shapes) == ["vertical"]
    caption, moved = shapes["vertical"]
    sag, xi = 5 * Q * L**4 / (384 * EI), np.linspace(0, 1, 9)
    assert "under full (SLS)" in caption
    assert figure(caption, "displacement") == pytest.approx(1000 * sag, rel=1e-3)
    curve = -sag * 16 / 5 * xi * (1 - 2 * xi**2 + xi**3)
    assert moved[:, 2] / figure(caption, "drawn at") == pytest.approx(curve, abs=sag / 400)


def test_rigid_zones_stay_straight():
    zoned = member("AB", start=End(zone=L / 4), end=End(zone=L / 4))
    model = model_of(SPAN, [zoned], {"A": FIXED, "B": FIXED}, UNIFORM, plane="xz")
    response = response_of(model)
    situations, points = response.analysis.ultimate, drawn_points(response)
    basic = response.forces(situations).basic
    sag = bending(response.stiffness, points, basic, situations.case_factors)[0, :, 0]
    assert sag[[0, 1, 2, 6, 7, 8]] == pytest.approx(0, abs=1e-12)
    assert sag[4] == pytest.approx(-Q * (L / 2) ** 4 / (384 * EI))


def test_points_between_nodes_move_as_the_nodes_of_a_cut_member_do():
    whole = random_frame(1, joints=True)
    response = response_of(whole)
    mesh, situations = response.analysis.mesh, response.analysis.ultimate
    plain = [
        i for i, each in enumerate(whole.members) if each.kind == "beam" and len(each.nodes) == 2
    ]
    points = Points(np.array(plain), 0.4 * mesh.member_length[plain])
    basic = response.forces(situations).basic
    bent = bending(response.stiffness, points, basic, situations.case_factors)
    moved = movement(response.stiffness, points, response.displacements(situations), bent)

    nodes, members = dict(whole.nodes), list(whole.members)
    for i, position in zip(plain, points.position, strict=True):
        nodes[f"cut{i}"] = tuple(mesh.origin[i] + position * mesh.member_axes[i, 0])
        members[i] = replace(
            members[i], nodes=(members[i].nodes[0], f"cut{i}", members[i].nodes[1])
        )
    cut = response_of(replace(whole, nodes=nodes, members=tuple(members)))
    nodal = cut.analysis.frame.expand @ cut.displacements(cut.analysis.ultimate)[:, 0, 0]
    expected = nodal.reshape(-1, 6)[len(whole.nodes) :, :3]
    along = mesh.member_axes[plain, 0]
    error = moved[..., 0] - expected
    assert np.abs(np.cross(error, along)).max() < 1e-9 * np.abs(expected).max()
    # Along a member the movement is interpolated.
    assert np.abs(error).max() < 1e-3 * np.abs(expected).max()


@pytest.mark.parametrize("huge_from", [1000, 0])
@pytest.mark.parametrize(
    ("supports", "length", "curve"),
    [
        ({"A": PINNED, "B": Support(ux=inf)}, L, lambda xi: np.sin(pi * xi)),
        ({"A": FIXED}, 2 * L, lambda xi: 1 - np.cos(pi * xi / 2)),
    ],
)
def test_a_column_buckles_as_euler_says(monkeypatch, huge_from, supports, length, curve):
    monkeypatch.setattr(_buckling, "_HUGE", huge_from)
    combinations = tuple(Combination(f"U{n}", "uls", {"G": n}) for n in (1, 3, 2))
    load = forces_at(B=(0, 0, -100))
    model = model_of(POST, [member("AB")], supports, load, combinations=combinations, plane="xz")
    caption, moved = drawn(model)["buckling"]
    assert "under U3" in caption
    assert figure(caption, "alpha_cr =") == pytest.approx(pi**2 * EI / length**2 / 300, rel=5e-3)
    sway = moved[:, 0] / moved[np.abs(moved[:, 0]).argmax(), 0]
    assert sway == pytest.approx(curve(np.linspace(0, 1, len(sway))), abs=0.01)


def test_a_mass_on_a_cantilever_has_its_period_and_shape():
    masses = Masses(nodal={"B": 2.0}, directions=("ux",))
    load = forces_at(B=(1, 0, 0))
    shapes = drawn(model_of(POST, [member("AB")], {"A": FIXED}, load, masses=masses, plane="xz"))
    assert list(shapes) == ["horizontal", "mode-1"]
    caption, moved = shapes["mode-1"]
    period = 2 * pi * sqrt(2.0 * L**3 / (3 * EI))
    assert figure(caption, "period") == pytest.approx(period, abs=5e-4)
    assert "100 % in x" in caption
    assert moved[4, 0] / moved[8, 0] == pytest.approx(5 / 16, abs=0.004)


@pytest.mark.parametrize(
    ("support", "plane", "kind"),
    [
        (FIXED, None, "fixed"),
        (replace(PINNED, rz=inf), None, "pinned"),
        (replace(PINNED, ry=inf), "xz", "fixed"),
        (replace(PINNED, ry=inf), None, "other"),
        (replace(PINNED, ry=500.0), "xz", "other"),
        (ROLLER, "xz", "other"),
    ],
)
def test_kinds_of_support(support, plane, kind):
    assert _kind(support, plane) == kind


def data_of(dossier):
    markup = str(viewer(dossier)[0].markup)
    return markup, json.loads(re.search("<script [^>]*>(.*)</script>", markup)[1])["designs"]


@pytest.fixture(scope="module")
def hall():
    return load_problem(Path(__file__).parents[2] / "studies" / "portal-hall.toml")


def test_failing_members_are_red_and_counted(hall):
    lightest = {g.name: min(g.candidates, key=lambda s: s.area) for g in hall.structure.groups}
    markup, designs = data_of(dossier_of(hall, hall, lightest))
    subject = designs["subject"]
    assert ('name="design"' in markup) == ("baseline" in designs)
    assert len(subject["failing"]) > 1
    assert f"{len(subject['failing'])} members fail" in subject["caption"]
    for number, colour in enumerate(subject["colours"]["usage"]):
        fails = number in subject["failing"]
        assert (colour == FAILS) == fails == subject["hover"][number][2].endswith("fails")
    for shape in subject["shapes"].values():
        assert len(shape["moves"]) == 3 * sum(map(len, subject["stations"]))


def test_a_singular_model_shows_no_utilisation_and_no_shape(hall):
    dossier = dossier_of(hall, hall, hall.structure.baseline)
    dossier.subject.inspection.trial.response.stiffness.factors.singular[0] = True
    subject = data_of(dossier)[1]["subject"]
    assert "gives no result" in subject["caption"]
    assert {lines[2] for lines in subject["hover"]} == {"not analysed"}
    assert not subject["shapes"]


def test_names_stay_text(hall):
    name = "</script><b>&"
    beam = replace(member("AB", name), name=name)
    model = model_of(SPAN, [beam], {"A": PINNED, "B": ROLLER}, forces_at(B=(1, 0, 0)), plane="xz")
    structure = structure_of(model, **{name: SECTIONS["beam"]})
    problem = replace(hall, structure=structure)
    markup, designs = data_of(dossier_of(problem, problem, structure.baseline))
    assert list(designs) == ["subject"]
    assert 'name="design"' not in markup
    assert name not in markup
    assert designs["subject"]["hover"][0][0] == "&lt;/script&gt;&lt;b&gt;&amp;"
