"""The commands that write a report, and the one that writes it again."""

import json
import shutil
from pathlib import Path

import pytest

import optimise as package
from optimise.report._html._design import _report
from tests.report.page import body, rows, section, words

FORMATS = Path(__file__).parents[1] / "data" / "formats"
DESIGN = {"mass_kg": 1, "utilisation": 1, "groups": {}}


def _summary(path):
    return words(section(body(path), "summary"))


def _findings(path):
    """All but the inputs, which name the file that was read."""
    return body(path).partition('<section id="inputs">')[0]


def test_a_runs_first_screen_holds_its_result_and_the_report_is_rebuilt_the_same(optimise):
    result = optimise("run", "narrow.json", "--out", "out", "--jobs", "1", "--json").json
    best, old, report = result["best"], result["baseline"], Path("out/report.html")
    summary = _summary(report)
    assert 'passes every check that was made, under the rule set "code"' in summary
    assert f"{100 * (1 - best['mass_kg'] / old['mass_kg']):.1f} % lighter" in summary
    assert f"reconstructed thesis design: {old['mass_kg']:.0f} kg, which fails" in summary
    assert all(each in summary for each in (*best["warnings"], *best["not_checked"], "HEA, HEB"))
    table = {
        words(row[0]): list(map(words, row)) for row in rows(section(body(report), "groups"))[:5]
    }
    for name, group in best["groups"].items():
        assert [table[name][1], table[name][4]] == [
            old["groups"][name]["section"],
            group["section"],
        ]

    first = _findings(report)
    report.unlink()
    assert optimise("report", "out").out.strip() == f"Report: {report}"
    assert _findings(report) == first


def test_a_run_with_nothing_feasible_claims_no_saving(optimise):
    light = ("--set", "groups.column.sections=IPE80", "--jobs", "1")
    assert optimise("run", "narrow.json", "--out", "out", *light).status == 1
    summary = _summary("out/report.html")
    assert "No feasible design was found" in summary and "It fails column:" in summary
    assert "lighter than" not in summary and "passes every" not in summary


def test_check_writes_a_report_only_on_request_and_it_is_rebuilt(optimise):
    assert optimise("check", "narrow.json").status == 1
    assert not Path("results").exists()
    ran = optimise("check", "narrow.json", "--report", "--json")
    assert ran.status == 1 and not ran.json["feasible"]
    assert "The thesis design (reconstructed) fails" in _summary("results/narrow-check/report.html")
    again = package.write_report("results/narrow-check", "again.html")
    assert _findings(again) == _findings("results/narrow-check/report.html")


def test_pushover_writes_a_report_on_request_and_it_is_rebuilt(optimise):
    study = str(Path(__file__).parents[2] / "studies" / "moment-frame.toml")
    assert optimise("pushover", study, "--report", "--out", "out").status == 0
    first = _findings("out/report.html")
    assert "target" in words(section(first, "pushover")).casefold()
    assert optimise("report", "out", "--json").json["file"] == str(Path("out/report.html"))
    assert _findings("out/report.html") == first


@pytest.mark.parametrize("name", ["result-1.json", "result-1-model.json", "check-1.json"])
def test_the_results_of_earlier_releases_get_a_report(optimise, name):
    shutil.copy(FORMATS / name, name)
    assert optimise("report", name).status == 0
    stored = json.loads(Path(name).read_text())
    mass_kg = stored.get("best", stored)["mass_kg"]
    assert f"{mass_kg:.0f} kg of steel" in _summary(Path(name).with_suffix(".html"))


def test_an_edited_result_is_checked_again_and_the_report_says_so(optimise):
    stored = json.loads((FORMATS / "result-1.json").read_text())
    next(iter(stored["best"]["groups"].values()))["section"] = "IPE80"
    Path("result.json").write_text(json.dumps(stored))
    assert optimise("report", ".").status == 0
    summary = _summary("report.html")
    assert "fails" in summary and "passes every" not in summary
    assert "result.json gives" in summary


@pytest.mark.parametrize(
    ("arguments", "change", "said"),
    [
        (["nowhere"], {}, "nowhere: there is no result.json"),
        (["narrow.json"], {}, "narrow.json: this is not a stored result"),
        ([".", "--to", "result.json"], {}, "a report is an .html file"),
        (["."], {"evaluations": "many"}, "result.json: evaluations"),
        (["."], {"why": {"column": 3}}, "result.json: why.column"),
        (["."], {"layouts": [{"chosen": {}, "feasible": True}]}, "must have a mass_kg"),
        (["."], {"front": [DESIGN | {"objectives": {"drift": 1}}]}, "wrote it again"),
        (["."], {"best": None}, "result.json"),
        (["."], {"format": 99}, "Upgrade steel-optimise"),
    ],
)
def test_what_cannot_be_reported_is_named_and_left_alone(optimise, arguments, change, said):
    text = json.dumps(json.loads((FORMATS / "result-1.json").read_text()) | change)
    Path("result.json").write_text(text)
    ran = optimise("report", *arguments)
    assert ran.status == 2 and said in ran.err
    assert Path("result.json").read_text() == text and not Path("report.html").exists()


def test_a_section_that_cannot_be_made_is_named_and_the_rest_stay(optimise, monkeypatch):
    sections = (_report._SECTIONS[0], ("model", "Model", lambda dossier: 1 / 0))
    monkeypatch.setattr(_report, "_SECTIONS", sections)
    monkeypatch.setattr(_report.logging.getLogger(_report.__name__), "handlers", [])
    ran = optimise("check", "narrow.json", "--out", "out")
    assert "section 'Model' could not be made" in ran.err
    assert "could not be made" in words(section(body("out/report.html"), "model"))
    assert "Not checked" in _summary("out/report.html")
