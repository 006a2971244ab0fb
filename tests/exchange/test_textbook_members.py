"""Plain members as people model them, against hand calculations."""

from math import pi, sqrt

import numpy as np
import pytest

import optimise
from tests.checks.scalar import chi
from tests.exchange.small_models import bar, beam, checked, study, uniform

PINS = {"A": ["ux", "uy", "uz", "rz"], "C": ["ux", "uy"]}
COLUMN = {"A": [0, 0, 0], "B": [0, 0, 2.5], "C": [0, 0, 5]}
ONCE = {"U": {"factors": {"G": 1}}, "S": {"state": "sls", "factors": {"G": 1}}}


def column(members, supports=PINS, loads=None, **keys):
    """HEB200 over 5 m in S235: 800 kN is 0.853 of N_b,z,Rd, and N_cr,z is 1661 kN."""
    nodal = [{"node": n, "force": [0, 0, -p]} for n, p in (loads or {"C": 800}).items()]
    cases = {"G": {"action": "permanent", "nodal": nodal}}
    return study(
        COLUMN, supports, members, section="HEB200", cases=cases, combinations=ONCE, **keys
    )


@pytest.mark.parametrize("names", [["A-C"], ["A-B", "B-C"], ["A-B", "C-B"]])
@pytest.mark.parametrize("held", [{}, {"B": ["ux"]}])
def test_a_node_along_a_strut_does_not_make_it_a_sway_frame(names, held):
    result = checked(column([bar(name) for name in names], PINS | held))
    assert result["utilisation"] == pytest.approx(0.853, abs=1e-3)


@pytest.mark.parametrize(
    "model",
    [
        column([bar("A-B"), bar("B-C", "h")]),
        column([bar("A-B"), bar("B-C")], loads={"C": 799, "B": 1}),
        column([bar("A-B"), bar("B-C")], groups={"g": {"buckling_length_z": 2.5}}),
    ],
)
def test_a_strut_that_its_own_check_does_not_cover_keeps_its_critical_load(model):
    assert checked(model)["checks"]["frame stability"] == pytest.approx(2 * 800 / 1661, rel=0.02)


@pytest.mark.parametrize("names", [["A-B", "B-C"], ["A-B", "C-B"]])
def test_a_cantilever_in_pieces_still_sways(names):
    result = checked(column([bar(name) for name in names], {"A": "fixed"}, {"C": 100}))
    assert result["checks"]["frame stability"] == pytest.approx(2 * 100 / (1661 / 4), rel=0.02)


@pytest.mark.parametrize("push", [0.0, 20.0])
def test_a_pin_ended_angle_bends_about_its_principal_axes(push):
    # L100x100x10 from the tables, in kN and m; the tips stand 70.7 mm and the heel 39.9 mm out.
    area, i_u, i_v, i_t, fy = 19.2e-4, 280.7e-8, 73.0e-8, 6.8e-8, 235e3
    case = uniform(0.2) | {"nodal": [{"node": "B", "force": [-push, 0, 0]}]}
    keys = {"members": [bar("A-B", hinges="both")], "cases": {"G": case}, "combinations": ONCE}
    checks = checked(beam(section="L100x10", **keys))["checks"]
    moment, euler = 0.2 * 6**2 / 8 / sqrt(2), pi**2 * 210e6 * i_v / 6**2
    m_u, m_v = i_u / 0.0707 * fy, i_v / 0.0399 * fy
    critical = euler * (sqrt(81e6 * i_t / euler + 0.05**2) - 0.05)
    n = push / (chi(sqrt(area * fy / euler), "b") * area * fy)
    bending = moment / (chi(sqrt(m_u / critical), "d") * m_u) + moment / m_v
    assert checks["angle in bending"] == pytest.approx(n + (1 + 0.6 * n) * bending, rel=0.01)
    sag = 5 * 0.2 * 6**4 / (384 * 210e6 * i_v)
    assert checks["deflection"] == pytest.approx(sag / (6 / 250), rel=0.01)


def test_the_search_sees_a_bent_angle_as_the_check_does():
    cases = {"G": uniform(0.5, self_weight=True), "W": uniform(-2, "wind")}
    model = beam(section="L100x10", cases=cases, groups={"g": {"sections": ["L 80-120"]}})
    evaluator = optimise.load(model).evaluator()
    names = evaluator.options["g"][::4]
    found = evaluator(4 * np.arange(len(names))[:, None]).utilisation.max(axis=1)
    expected = [checked(model, {"groups.g.section": name})["utilisation"] for name in names]
    assert found == pytest.approx(expected)


def test_an_earthquake_alone_is_a_load():
    model = column([bar("A-C")], {"A": "fixed"}, masses={"C": 2}, top={"site": {"agR": 0.24}})
    del model["model"]["cases"], model["model"]["combinations"]
    # Sway along y: T = 0.884 s, so Sd = 0.24 g x 1.2 x 2.5 / 1.5 x 0.5 / T, and Mpl,z is 71.9 kNm.
    moment = 2 * 0.24 * 9.81 * 1.2 * 2.5 / 1.5 * 0.5 / 0.884 * 5
    assert checked(model)["checks"]["bending"] > moment / 71.9


def test_mass_that_cannot_shake_its_member_is_warned_of():
    def warned(model):
        return "add a node at midspan" in " ".join(checked(model, {"site.agR": 0.24})["warnings"])

    assert warned(beam())
    assert not warned(beam(nodes={"M": [3, 0, 0]}))
