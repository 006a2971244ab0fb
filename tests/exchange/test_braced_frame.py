"""Concentric bracing declared in a model file."""

import tomllib
from pathlib import Path

import pytest

import optimise

STUDY = Path(__file__).parents[2] / "studies" / "braced-office.toml"


def document(**seismic):
    """The shipped study, with keys of its earthquake replaced."""
    whole = tomllib.loads(STUDY.read_text(encoding="utf-8"))
    whole["model"]["seismic"] |= seismic
    return whole


def test_resizing_repairs_the_example():
    whole = document() | {"search": {"method": "resize"}}
    for name, group in whole["groups"].items():
        group["sections"] = ["SHS 60-80"] if name[-1].isdigit() else [group["section"]]
    result = optimise.load(whole).run()
    assert result.best.feasible
    assert not result.baseline.feasible
    wanted = {"brace tension", "overstrength spread", "theta", "seismic drift"}
    wanted |= {"capacity design: flexural buckling", "collector: flexural buckling"}
    assert wanted <= set(result.best.checks["check"])


def test_the_buckling_factor_sets_the_slenderness():
    figures = optimise.load(document(brace_buckling_factor=0.7)).check().to_dict()["figures"]
    # SHS80x80x4 has i = 3.09 cm, and the diagonal is 7.21 m long.
    expected = 0.7 * 7.21 / 0.0309 / 76.4
    assert figures["brace_slenderness"]["brace1"] == pytest.approx(expected, rel=0.01)


def test_inverted_v_bracing_is_declared_by_its_truss_members():
    whole = document(q=2)
    model = whole["model"]
    for member in model["members"]:
        if member.get("type") == "tie":
            floor = member["to"][1]
            model["nodes"][f"M{floor}"] = [9, 0, model["nodes"][member["to"]][2]]
            member |= {"to": f"M{floor}", "type": "truss"}
    for name in ("strut", "roof"):
        whole["groups"][name]["buckling_length_y"] = 6
    checks = set(optimise.load(whole).check().checks["check"])
    assert {"buckled brace: bending", "without braces: bending"} <= checks


def test_upright_v_bracing_stands_on_the_beams_and_on_a_support():
    whole = document(q=2)
    model = whole["model"]
    for member in model["members"]:
        if member.get("type") == "tie":
            floor = member["from"][1]
            model["nodes"][f"M{floor}"] = [9, 0, model["nodes"][member["from"]][2]]
            member |= {"from": f"M{floor}", "type": "truss"}
    model["supports"]["M0"] = "pinned"
    whole["groups"]["strut"]["buckling_length_y"] = 6
    result = optimise.load(whole).check()
    assert "buckled brace: bending" in set(result.checks["check"])
    assert any("lifts the support 'M0'" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"q": 4.5, "ductility": "DCH"}, "limit of 4 "),
        ({"au_a1": 1.2}, "acts only with system"),
        ({"dissipative": ["strut"]}, "must be a tie"),
    ],
)
def test_mistakes(keys, message):
    with pytest.raises(optimise.InputError, match=message):
        optimise.load(document(**keys)).check()
