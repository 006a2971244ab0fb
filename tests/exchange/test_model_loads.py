"""Loads, combinations and masses of a model file."""

from math import pi, sqrt

import pytest

import optimise
from tests.exchange.small_models import bar, beam, checked, structure, study, uniform

pytestmark = pytest.mark.usefixtures("without_alpha_cr")


def factors(model, state, overrides=None):
    combinations = structure(model, overrides).model.combinations_of(state)
    return [dict(combination.factors) for combination in combinations]


def total_reaction(model, case="G"):
    reactions = optimise.load(model).analyse()["cases"][case]["reactions"].values()
    return [sum(reaction[axis] for reaction in reactions) for axis in range(3)]


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ({"line": [{"force": [0, 0, -2]}]}, [0, 0, 10]),
        ({"line": [{"force": [1, 0, -2], "projected": True}]}, [-3, 0, 8]),
        ({"line": [{"force": [0, 0, -2], "axes": "local"}]}, [-6, 0, 8]),
        (
            {"line": [{"force": [0, 0, -2], "force_end": [0, 0, -4], "start": 1, "end": 3}]},
            [0, 0, 6],
        ),
        ({"point": [{"force": [0, 0, -7], "at": 5.001}]}, [0, 0, 7]),
    ],
)
def test_loads_on_a_sloping_member_reach_the_supports(load, expected):
    case = {kind: [{"member": "A-B", **entry}] for kind, (entry,) in load.items()}
    model = beam(nodes={"B": [4, 0, 3]}, cases={"G": case}, plane="xz")
    assert total_reaction(model) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("spread", ["one-way", "two-way"])
def test_snow_on_a_sloping_panel_acts_on_its_plan(spread):
    nodes = {"A": [0, 0, 0], "B": [6, 0, 0], "C": [6, 4, 3], "D": [0, 4, 3]}
    panel = {"nodes": list(nodes), "force": [0, 0, -2], "projected": True, "spread": spread}
    parts = list(map(bar, ["A-B", "B-C", "C-D", "D-A"]))
    model = study(nodes, dict.fromkeys(nodes, "pinned"), parts, cases={"G": {"area": [panel]}})
    assert total_reaction(model) == pytest.approx([0, 0, 48], abs=1e-9)


def test_heating_a_held_bar_gives_its_closed_form_force():
    case = {"action": "temperature", "temperature": [{"group": "g", "change": 30}]}
    model = beam(supports={"A": "fixed", "B": "pinned"}, cases={"T": case})
    force = optimise.load(model).analyse()["cases"]["T"]["members"]["A-B"]["N"][0]
    assert force == pytest.approx(-210e6 * 53.81e-4 * 12e-6 * 30, rel=1e-3)


def test_combinations_follow_equation_6_10():
    cases = {"G": uniform(1), "Q": uniform(1, "imposed", category="b"), "W": uniform(-1, "Wind")}
    variable = [{"Q": 1.5}, {"Q": 1.5, "W": 0.9}, {"W": 1.5}, {"W": 1.5, "Q": 1.05}]
    expected = [{"G": 1.35}] + [{"G": g, **each} for g in (1.35, 1.0) for each in variable]
    assert factors(beam(cases=cases), "uls") == expected
    assert {"G": 1, "W": 1, "Q": 0.7} in factors(beam(cases=cases), "sls")


def test_wind_cases_act_together_unless_they_are_exclusive():
    def winds(**keys):
        return beam(cases={name: uniform(1, "wind", **keys) for name in ("W1", "W2")})

    alone, both = [{"W1": 1.5}, {"W2": 1.5}], [{"W1": 1.5, "W2": 1.5}]
    assert sorted(factors(winds(), "uls"), key=len)[2:] == both
    assert "alone and together" in " ".join(checked(winds())["warnings"])
    assert factors(winds(exclusive="wind"), "uls") == alone
    assert factors(winds(together="wind"), "uls") == both


def test_exclusive_cases_of_different_actions_never_meet():
    cases = {"S": uniform(1, "snow", exclusive="x"), "W": uniform(1, "wind", exclusive="x")}
    assert factors(beam(cases=cases), "uls") == [{"S": 1.5}, {"W": 1.5}]


def test_given_combinations_are_the_only_ones():
    given = {"U": {"factors": {"G": 2}}, "S": {"state": "sls", "factors": {"G": 1, "Q": 1}}}
    model = beam(cases={"G": uniform(1), "Q": uniform(1, "imposed")}, combinations=given)
    assert list(optimise.load(model).analyse()["combinations"]) == ["U", "S"]
    result = checked(model)
    assert result["checks"]["variable deflection"] == pytest.approx(
        result["checks"]["deflection"] / 2 * 300 / 250
    )
    assert "no ULS combination holds Q" in " ".join(result["warnings"])


def test_the_seismic_mass_and_gravity_follow_psi2():
    def on_top(action, load, **keys):
        return {"action": action, "nodal": [{"node": "B", "force": [0, 0, -load]}], **keys}

    cases = {"G": on_top("permanent", 68.1), "Q": on_top("imposed", 100, category="B")}
    nodes, site = {"A": [0, 0, 0], "B": [0, 0, 3]}, {"site.agR": 0.2}
    model = study(nodes, {"A": "fixed"}, [bar("A-B")], cases=cases, plane="xz")
    assert factors(model, "seismic") == []
    assert factors(model, "seismic", site) == [{"G": 1, "Q": 0.3}]
    stiffness = 3 * 210e6 * 8356e-8 / 27
    period = 2 * pi * sqrt(10 / stiffness)
    assert optimise.load(model, site).analyse()["periods_s"][0] == pytest.approx(period, 1e-3)
    drift = 0.5 * 10 * 0.2 * 9.81 * 1.2 * 2.5 / stiffness  # on the plateau; q cancels
    assert checked(model, site)["checks"]["seismic drift"] == pytest.approx(drift / 0.015, 1e-3)
    model["model"]["masses"] = {"B": 40}
    assert optimise.load(model).analyse()["periods_s"][0] == pytest.approx(2 * period, 1e-3)


def test_a_model_without_loads_has_periods_but_cannot_pass():
    nodes = {"A": [0, 0, 0], "B": [0, 0, 3]}
    loaded = optimise.load(study(nodes, {"A": "fixed"}, [bar("A-B")], cases={}, masses={"B": 1}))
    assert len(loaded.analyse()["periods_s"]) == 3
    with pytest.raises(optimise.InputError, match="any section would pass"):
        loaded.check()
