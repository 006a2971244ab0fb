"""Why this section: each reason is what a full check of the lighter design finds."""

from dataclasses import replace
from pathlib import Path

import pytest

import optimise
from optimise.checks import _calibration
from optimise.checks._assessment import assess
from optimise.checks._lighter import Examiner
from optimise.search._methods import Outcome
from optimise.study import _explanation
from optimise.study._problem import load_problem
from optimise.study._workers import Workers
from tests.study.narrow import NARROW
from tests.study.test_choose import beam
from tests.study.test_repeatable import twins

STUDIES = Path(__file__).parents[2] / "studies"
TIE = ["brace_v", "brace_h"]


def test_each_reason_is_the_worst_failure_of_the_lighter_design():
    keys = {"constraints.same_section": [TIE], "groups.beam_long.max_utilisation": 0.5}
    braces = {f"groups.{name}.sections": NARROW["groups"]["brace_h"]["sections"] for name in TIE}
    study = optimise.load(NARROW, {"search.method": "exhaustive", "site.vb": 0, **braces, **keys})
    result = study.run()
    best, why = result.best, result.to_dict()["why"]
    assert list(result.why.index) == list(best.design)
    assert {each["verdict"] for each in why.values()} == {"fails", "lightest"}
    for name, reason in why.items():
        if reason["verdict"] == "lightest":
            assert best.design[name] == NARROW["groups"][name]["sections"][0]
            continue
        changed = TIE if name in TIE else [name]
        lighter = study.check(best.design | dict.fromkeys(changed, reason["lighter"]))
        worst = lighter.to_dict()["failures"][0]
        assert reason["saving_kg"] == pytest.approx(best.mass_kg - lighter.mass_kg)
        assert reason["utilisation"] == pytest.approx(worst["utilisation"])
        assert reason["in_group"] == worst["group"]
        assert all(reason[key] == worst[key] for key in ("check", "clause", "combination"))


@pytest.mark.parametrize("name", ["moment-frame", "composite-floor"])
def test_the_worst_check_is_named_in_any_kind_of_block(name):
    structure = load_problem(STUDIES / f"{name}.toml").structure
    examiner = Examiner(structure)
    x = examiner.baseline
    for variable, group in list(enumerate(examiner.options))[::4]:
        if step := examiner.next_lighter(x, variable):
            y = x.copy()
            y[variable] = examiner.options[group].index(step.section)
            found = assess(structure, examiner.design(y)).findings
            assert step.worst.utilisation == pytest.approx(found[0].utilisation)
            named = {(f.check, f.group): f.utilisation for f in reversed(found)}
            assert named[step.worst.check, step.worst.group] == pytest.approx(found[0].utilisation)


def test_the_winning_layout_is_explained_with_its_alternatives():
    study = optimise.load(beam(search={"method": "exhaustive"}))
    result = study.run()
    alone = optimise.load(beam(), {"model.nodes.B": [3.0, 0, 0]})
    reason = result.why.loc["beam"]
    assert reason.utilisation == pytest.approx(alone.check({"beam": reason.lighter}).utilisation)
    assert result.alternatives
    for other in result.alternatives:
        checked = alone.check(other["changes"])
        assert checked.feasible
        assert other["mass_kg"] == pytest.approx(checked.mass_kg)
        assert other["extra_kg"] == pytest.approx(checked.mass_kg - result.best.mass_kg)


@pytest.mark.parametrize(
    ("ends", "reached", "agreed"), [((5, 5, 6), 2, True), ((5, None, 5), 1, False)]
)
def test_a_capped_search_owns_up_and_only_independent_runs_count(ends, reached, agreed):
    structure = load_problem(beam(choose={})).structure
    outcome = Outcome(structure.baseline, True, 1, False, 5, 5, 0.0, ended=False)
    outcome = replace(outcome, descents=ends, independent=2)
    told = _explanation.explain(structure, outcome, Workers(1), 1)
    assert (told.why[0]["verdict"], told.why[0]["lighter"]) == ("passes", "IPE270")
    assert "cap" in told.why[0]["note"]
    assert (told.agreement["reached_best"], told.agreement["agreed"]) == (reached, agreed)


def test_on_a_shortcut_the_figures_are_marked_as_estimates(monkeypatch):
    monkeypatch.setattr(_calibration, "_WORTH_A_SHORTCUT", 0)
    keys = {"analysis.order": "second", "search.method": "resize", "search.evaluations": 12}
    study = optimise.load(STUDIES / "portal-hall.toml", keys)
    result = study.run()
    tried = result.why.dropna(subset="lighter")
    assert len(tried)
    assert tried.estimated.all()
    for name, reason in tried[tried.verdict == "fails"].iterrows():
        full = study.check(result.best.design | {name: reason.lighter})
        assert reason.utilisation == pytest.approx(full.utilisation, rel=0.1)


def test_the_split_between_workers_changes_nothing(monkeypatch):
    structure = load_problem(twins(85)).structure
    design = {group.name: group.candidates[4 + i] for i, group in enumerate(structure.groups)}
    outcome = Outcome(design, True, 1, False, 5, 5, 0.0, ended=False)
    whole = _explanation.explain(structure, outcome, Workers(1), 1)
    monkeypatch.setattr(_explanation, "_WORK_OF_A_SHARE", 1)
    assert _explanation.explain(structure, outcome, Workers(1), 3) == whole
