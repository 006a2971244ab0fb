"""The section on the pushover."""

import numpy as np
import pytest

from optimise.report._html._design._pushover import pushover
from optimise.report._html._page import page
from optimise.report._html._parts import Bullets, Section
from tests.report.swaying import dossier, every, table, traces

BEAM, HEIGHT = "<b>beam</b>", 4.0
CURVE = "Capacity curve: x modal"


def portal(**site):
    """On pins, so it collapses with a hinge at each end of its beam."""
    weights = [{"node": node, "force": [0, 0, -100]} for node in "BC"]
    model = {
        "plane": "xz",
        "material": {"grade": "S355"},
        "nodes": {"A": [0, 0, 0], "B": [0, 0, HEIGHT], "C": [6, 0, HEIGHT], "D": [6, 0, 0]},
        "supports": {"A": "pinned", "D": "pinned"},
        "members": [
            {"name": "left", "from": "A", "to": "B", "group": "column"},
            {"name": BEAM, "from": "B", "to": "C", "group": "beam"},
            {"name": "right", "from": "D", "to": "C", "group": "column"},
        ],
        "cases": {"G": {"action": "permanent", "nodal": weights}},
    }
    groups = {"column": {"section": "HEB300"}, "beam": {"section": "IPE300"}}
    return {"site": site, "model": model, "groups": groups}


def section(**site):
    return pushover(dossier(portal(**site), pushed=True))


@pytest.fixture(scope="module")
def parts():
    return section(agR=0.6, ground="D")


def test_there_is_no_section_without_a_pushover():
    assert pushover(dossier(portal())) == []


def test_the_hinges_form_at_the_collapse_load(parts):
    hinges = traces(parts, CURVE)["Beam"]
    plastic, sway = 628.4e-6 * 355e3, hinges["x"][-1] / 1000
    assert hinges["y"][-1] == pytest.approx((2 * plastic - 200 * sway) / HEIGHT, rel=0.01)
    assert {row["Place"] for row in table(parts, "No.")} == {"at B", "6.00 m from B"}


def test_the_bilinear_curve_has_the_area_of_the_capacity_curve(parts):
    drawn = traces(parts, CURVE)
    bilinear, curve = drawn["Bilinear"], drawn["Capacity"]
    end = min(bilinear["x"][-1], curve["x"][np.argmax(curve["y"])])
    along = np.linspace(0, end, 500)
    areas = [np.trapezoid(np.interp(along, t["x"], t["y"]), along) for t in (bilinear, curve)]
    assert areas[0] == pytest.approx(areas[1], rel=1e-3)
    target = table(parts, "Target, mm")[0]["Target, mm"]
    assert drawn[f"Target, {target} mm"]["x"] == pytest.approx([float(target)] * 2, abs=0.5)


def test_the_worst_hinge_turns_with_the_mechanism(parts):
    (worst,) = table(parts, "Group")
    beyond = float(table(parts, "Target, mm")[0]["Target, mm"]) - float(worst["Yields, mm"])
    assert float(worst["Rotation, mrad"]) == pytest.approx(beyond / HEIGHT, rel=0.05)


def test_a_members_name_stays_text(parts):
    hover = "".join(traces(parts, CURVE)["Beam"]["hovertext"])
    assert "&lt;b&gt;beam&lt;/b&gt;, at B" in hover
    text = page("", "", [Section("pushover", "Pushover", parts)])
    assert BEAM not in text
    assert "\\u003cb\\u003ebeam" not in text


def test_a_target_beyond_the_curve_is_shown_as_missed():
    study = portal(agR=1.0, ground="D", importance=2.0)
    parts = pushover(dossier(study, pushed=True))
    assert any(name.endswith("not reached") for name in traces(parts, CURVE))
    assert (parts[0].heading, parts[0].tone) == ("Verdict", "fail")


def test_without_an_earthquake_there_are_curves_warnings_and_no_target():
    parts = section()
    assert list(traces(parts, CURVE)) == ["Capacity", "Beam"]
    assert "State" not in table(parts, "No.")[0]
    lists = {each.heading: each.items for each in every(parts, Bullets)}
    assert "gravity is taken as 1 G" in lists["Warnings"][0]
    assert lists["Not modelled"]
