"""Each command, as a user types it."""

import json
import re
from pathlib import Path

import pytest

from optimise.report._numbers import utilisation_text
from optimise.search import _search

MANUAL = (Path(__file__).parents[2] / "docs" / "commands.md").read_text(encoding="utf-8")


def test_run_ends_on_a_table_and_stores_a_design_that_passes(optimise):
    ran = optimise("run", "narrow.json", "--jobs", "1")
    result = json.loads(Path("results/narrow/result.json").read_text())
    best, baseline = result["best"], result["baseline"]
    assert ran.status == 0
    assert max(map(len, ran.out.splitlines())) <= 80
    for name, new in best["groups"].items():
        old = baseline["groups"][name]["section"]
        chosen = f"{new['section']} +{new['utilisation']:.2f}"
        row = rf"^{name} +{old} .* {chosen} .* {new['mass_kg']:.0f}$"
        assert re.search(row, ran.out, re.MULTILINE)
    assert f"{abs(baseline['mass_kg'] - best['mass_kg']):.0f} kg" in ran.prose
    assert 'Rule set "code", grouping "split". Families searched: HEA, HEB (column)' in ran.prose
    assert "The thesis design (reconstructed) fails" in ran.prose
    assert "Not checked" in ran.out
    assert "Searching" in ran.err
    for design in ("results/narrow/result.json", "results/narrow/groups.csv"):
        checked = optimise("check", "grandstand", "--design", design, "--json")
        assert (checked.status, checked.json) == (0, best)


@pytest.mark.usefixtures("blank_reports")
def test_run_json_prints_the_stored_document_alone(optimise):
    ran = optimise("run", "narrow.json", "--json", "--out", "a/b", "--seed", "7", "--jobs", "1")
    assert ran.json == json.loads(Path("a/b/result.json").read_text())
    assert (ran.json["format"], ran.json["study"]["search"]["seed"]) == (1, 7)
    assert all(warning in ran.err for warning in ran.json["best"]["warnings"])


@pytest.mark.usefixtures("blank_reports")
def test_run_with_nothing_feasible_names_the_check_and_a_remedy(optimise):
    ran = optimise("run", "narrow.json", "--set", "groups.brace_h.sections=L45x4.5", "--jobs", "1")
    best = json.loads(Path("results/narrow/result.json").read_text())["best"]
    assert (ran.status, best["feasible"]) == (1, False)
    assert "No feasible design" in ran.out
    assert f"brace_h: {best['groups']['brace_h']['check']}" in ran.prose
    assert "groups.brace_h.sections (now only L45x4.5)" in ran.prose
    assert "Saving" not in ran.out


def test_an_unwritable_folder_is_found_before_the_search(optimise, monkeypatch):
    monkeypatch.setattr(_search, "search", lambda *_, **__: pytest.fail("searched"))
    ran = optimise("run", "narrow.json", "--out", "narrow.json/results")
    assert ran.status == 2
    assert "cannot write results" in ran.err


def test_ctrl_c_stops_quietly_and_writes_nothing(optimise, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(_search, "search", interrupted)
    ran = optimise("run", "narrow.json", "--out", "out")
    assert (ran.status, ran.out, ran.err.strip()) == (130, "", "Interrupted.")
    assert not list(Path("out").iterdir())


def test_check_fails_the_baseline_with_every_reason(optimise):
    record, ran = optimise("check", "stage", "--json").json, optimise("check", "stage")
    assert ran.status == 1
    assert record["mass_kg"] == pytest.approx(8293, rel=0.005)
    assert record["failures"][0]["utilisation"] == record["utilisation"] > 1
    assert all(f"{f['group']}: {f['check']}" in ran.prose for f in record["failures"] if f["group"])


def test_compare_shows_the_printed_figures_with_errata_and_credit(optimise):
    comparison = optimise("compare", "narrow.json", "--json", "--jobs", "1").json
    masses = [comparison[key]["mass_kg"] for key in ("baseline", "design")]
    assert comparison["design"]["feasible"]
    assert comparison["saving_kg"] == pytest.approx(masses[0] - masses[1])
    errata = [figure for figure in comparison["figures"] if figure["status"] == "erratum"]
    ran = optimise("compare", "grandstand", "--design", "baseline")
    assert ran.status == 0
    assert len(re.findall(r"ERRATUM *$", ran.out, re.MULTILINE)) == len(errata) > 0
    assert comparison["credit"] in ran.prose


def test_analyse(optimise):
    small = ("grandstand", "--set", "parameters={nx=1, nr=2}")
    analysis = optimise("analyse", *small, "--json").json
    assert {"cases", "combinations", "groups", "periods_s", "alpha_cr"} <= analysis.keys()
    ran = optimise("analyse", *small)
    assert ran.status == 0
    assert f"Periods, s: {analysis['periods_s'][0]:#.3g}" in ran.out
    assert f"column min {analysis['groups']['column']['N'][0]:.1f}" in ran.prose


def test_member_of_the_manual(optimise):
    Path("beam.toml").write_text(MANUAL.split("```toml")[1].split("```")[0], encoding="utf-8")
    record = optimise("member", "beam.toml", "--json").json
    # Steel Buildings in Europe, Multi-Storey Part 4, Example A.1
    assert record["values"]["Mcr"] == pytest.approx(113.9, rel=0.01)
    ran = optimise("member", "beam.toml")
    assert ran.status == 0
    assert all(re.search(rf"^{re.escape(name)} ", ran.out, re.M) for name in record["values"])
    assert optimise("member", "beam.toml", "--set", "My_Ed=200").status == 1
    misspelt = optimise("member", "beam.toml", "--set", "MyEd=1")
    assert misspelt.status == 2
    assert "beam.toml: MyEd (as overridden): unknown key. Did you mean 'My_Ed'?" in misspelt.err
    table = optimise("member", "beam.toml", "--set", 'section={shape="I", hh=300}')
    assert "section.hh (as overridden): unknown key" in table.err


def test_the_design_file_of_the_manual(optimise):
    Path("mine.csv").write_text(MANUAL.split("```csv")[1].split("```")[0])
    assert optimise("check", "grandstand", "--design", "mine.csv").status == 0


def test_init_prints_a_study_that_runs(optimise):
    Path("mine.toml").write_text(optimise("init", "grandstand").out)
    mine, default = (optimise("check", study, "--json") for study in ("mine.toml", "grandstand"))
    assert mine.json == default.json


def test_list(optimise):
    assert all(word in optimise("list").out for word in ("stage", "grandstand", "HEA", "S355"))
    listed = optimise("list", "IPE 270-300", "--json").json["sections"]
    assert list(listed) == ["IPE270", "IPE300"]
    assert listed["IPE300"]["Iy_cm4"] == pytest.approx(8356, rel=1e-3)
    assert "IPE300 300 150 42.24" in optimise("list", "IPE300").prose


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run stag", "Did you mean 'stage'"),
        ("run stage --set agR", "write KEY=VALUE"),
        ("run stage --seed -1", "search.seed"),
        ("run stage --jobs 0", "--jobs"),
        ("run stage --set search.method=exhaustive", "exhaustive"),
        ("check stage --design narrow.json", "not a result"),
        ("check stage --design narow.json", "Did you mean 'narrow.json'"),
        ("check missing.toml --json", "missing.toml: no such file"),
        ("analyse stage --third-order", "--third-order"),
        ("init theatre", "unknown structure"),
        ("list IPE225", "Did you mean 'IPE220'"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(optimise, arguments, message):
    ran = optimise(*arguments.split())
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err


def test_users_text_stays_text(optimise):
    title = "[bold]A[/red] :smile: \x1b[2J"
    assert (
        "[bold]A[/red] :smile: \\x1b[2J"
        in optimise("check", "grandstand", f"--set=title={title}").out
    )
    assert "\x1b" not in optimise("check", "grandstand", f"--set={title}=1").err


def test_a_failing_utilisation_is_never_shown_as_one():
    assert [utilisation_text(u) for u in (1.0, 1.001, 1e6)] == ["1.00", "1.01", ">999"]
