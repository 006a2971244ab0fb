"""What a report calls things, and what it keeps off the paper."""

import json
import shutil
from pathlib import Path

import pytest

import optimise
from optimise.report._html._design._actions import actions
from optimise.report._html._design._combinations import is_spelt_out
from optimise.report._html._design._report import design_report
from optimise.report._html._parts import Table
from optimise.report._html._sweep._report import sweep_report
from optimise.report._html._tables import folded
from optimise.report._numbers import significant
from tests.exchange.small_models import beam, uniform
from tests.report.page import body, section, words
from tests.report.test_tables import dossier, facts

FORMATS = Path(__file__).parents[1] / "data" / "formats"


@pytest.mark.parametrize(
    ("name", "expected"),
    [("1.35 (G1 + G2) + 1.5 Q", True), ("1.5 Q + 1.35 G2 + 1.35 G1", True), ("G1 + G2 + Q", False)],
)
def test_a_name_stands_for_its_factors_only_if_it_holds_them(name, expected):
    assert is_spelt_out(name, {"G1": 1.35, "G2": 1.35, "Q": 1.5}) is expected


def test_rounding_up_adds_no_digit():
    assert significant(9.99999) == "10.00"


def test_a_long_detail_stays_on_screen():
    table = Table(["Support"], [["A"]] * 25)
    assert folded("", table).printed and not folded("", table, is_detail=True).printed


def test_a_long_name_may_break_in_a_table():
    name = "G" * 80
    page = design_report(dossier(beam(cases={name: uniform(10)})))
    assert f'<td><span class="unbroken">{name}</span></td>' in page


def test_the_wind_is_that_of_the_structures_return_period():
    small = dossier({"structure": "stage"})
    wind = facts(actions(small))["Wind"]
    basic = float(wind.split("qp = ")[1].split()[0])
    small.problem.settings.parameters["return_period"] = 100
    longer = float(facts(actions(small))["Wind"].split("qp = ")[1].split()[0])
    assert longer / basic == pytest.approx(1.0385**2, abs=2e-3)  # EN 1991-1-4 (4.2)


def test_a_run_for_cost_says_so(tmp_path):
    study = beam(cases={"G": uniform(1)}) | {"search": {"objectives": ["cost"]}}
    optimise.load(study).run(jobs=1).save(tmp_path)
    summary = words(section(body(optimise.write_report(tmp_path)), "summary"))
    assert "Minimised cost, not mass" in summary and "0.0 %" not in summary


def test_a_sweep_names_the_thesis_design_and_explains_its_settings(tmp_path):
    (tmp_path / "points").mkdir()
    result = shutil.copy(FORMATS / "result-1.json", tmp_path / "points/00001.json")
    summary = json.loads((FORMATS / "sweep-1/sweep.json").read_text())
    summary["rows"][0]["mass_kg"] = json.loads(result.read_text())["best"]["mass_kg"]
    (tmp_path / "sweep.json").write_text(json.dumps(summary))
    text = words(sweep_report(tmp_path).partition("<main>")[2].partition("</main>")[0])
    assert "optima against the reconstructed thesis design" in text
    assert "Rule set code: the Eurocodes" in text and "Grouping split: each group" in text
