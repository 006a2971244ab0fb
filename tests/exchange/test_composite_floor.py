"""Composite beams in a model file."""

import tomllib
from pathlib import Path

import pytest

import optimise
from optimise.cli._main import main

STUDY = Path(__file__).parents[2] / "studies" / "composite-floor.toml"


@pytest.fixture
def document():
    return tomllib.loads(STUDY.read_text(encoding="utf-8"))


def test_the_slab_saves_steel(document):
    result = optimise.load(document).run(jobs=1)
    del document["model"]["slab"]
    for name, group in document["groups"].items():
        del group["composite"]
        group |= {"section": result.to_dict()["best"]["groups"][name]["section"]}
        group |= {"lateral_restraint": "top"}
    assert result.best.feasible
    assert not optimise.load(document).check().feasible


def test_the_terminal_shows_the_studs(capsys):
    with pytest.raises(SystemExit) as stop:
        main(["check", str(STUDY)])
    shown = capsys.readouterr().out
    assert stop.value.code == 0
    assert "Shear connection of composite beams" in shown
    assert "19x110" in shown


def test_keys_reach_the_checks(document):
    document["model"]["slab"]["stud"] = {"diameter_mm": 19, "height_mm": 100}
    document["model"]["members"][3]["composite"] = {"sides": 0.5, "ribs": "across"}
    document["groups"]["joist"]["section"] = "IPE240"
    result = optimise.load(document).check()
    narrow, wide = result.to_dict()["figures"]["composite_beams"]["joist"]
    assert (narrow["effective_width_m"], narrow["propped"]) == (1.0, False)
    assert (wide["effective_width_m"], wide["propped"]) == (7.5 / 4, True)
    # The published 52.86 kN for this deck and stud, at Ecm = 31.5 GPa in place of 31
    assert wide["stud_resistance_kN"] == pytest.approx(52.86, rel=0.01)
    assert "deflection" not in set(result.checks["check"])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda d: d["model"].pop("slab"), "this table is missing"),
        (lambda d: d["groups"]["joist"]["composite"].pop("ribs"), "how its ribs run"),
        (lambda d: d["groups"]["joist"]["composite"].update(sides=0), "no slab"),
        (lambda d: d["model"]["slab"].update(depth_mm=55), "overall depth"),
        (lambda d: d["model"]["slab"].update(casting="offices"), "unknown permanent case"),
        (lambda d: d["model"]["cases"]["slab"].pop("line"), "slab's weight"),
        (lambda d: d["model"]["supports"].update(A1="pinned"), "runs over a support"),
        (lambda d: d.update(rules="stress"), 'rules = "code"'),
    ],
)
def test_bad_input_is_refused(document, spoil, words):
    spoil(document)
    with pytest.raises(optimise.InputError, match=words):
        optimise.load(document).check()
