"""Runs, their results on disk, and designs read back from them."""

import json
import os
import time
from pathlib import Path

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import optimise
from optimise import InputError
from optimise.search import _search, _workers
from optimise.search._methods import Outcome
from optimise.study import _output
from optimise.study._workers import Workers, one_blas_thread
from tests.study.narrow import NARROW

STORED = Path(__file__).parents[1] / "data" / "formats" / "result-1.json"


@pytest.fixture(scope="module")
def study():
    return optimise.load(NARROW, {"search.method": "exhaustive", "site.vb": 0})


@pytest.fixture(scope="module")
def result(study):
    return study.run()


def test_the_optimum_is_the_lightest_feasible_of_all_designs(study, result):
    evaluator = study.evaluator()
    counts = [len(names) for names in evaluator.options.values()]
    batch = evaluator(np.array(list(np.ndindex(*counts))))
    assert result.best.mass_kg == pytest.approx(batch.mass_kg[batch.feasible].min())
    assert result.proven
    assert result.best.feasible
    assert not result.baseline.feasible
    assert study.check(result).to_dict() == result.best.to_dict()


def test_tables_agree_with_the_totals(result):
    best = result.best
    assert best.groups["mass_kg"].sum() == pytest.approx(best.mass_kg)
    assert best.groups["section"].to_dict() == best.design
    assert best.checks["utilisation"].max() == best.utilisation
    assert max(best.to_dict()["checks"].values()) == best.utilisation


def test_only_the_final_check_decides_feasibility(study, monkeypatch):
    def credulous(structure, **_):
        return Outcome(
            structure.baseline,
            True,
            1,
            proven=True,
            mass_kg=0.0,
            cost=0.0,
            violation=0.0,
            ended=True,
        )

    monkeypatch.setattr(_search, "search", credulous)
    result = study.run()
    assert not result.best.feasible
    assert not result.proven
    assert "fails the final check" in result.warnings[0]


def test_saved_results_are_read_back_as_designs_and_as_a_study(study, result, tmp_path):
    result.save(tmp_path)
    written = {path.name for path in tmp_path.iterdir()}
    assert written == {"checks.csv", "groups.csv", "why.csv", "front.csv", "result.json"}
    assert (
        json.loads((tmp_path / "result.json").read_text())["best"]["mass_kg"] == result.best.mass_kg
    )
    for name in ("result.json", "groups.csv"):
        assert study.check(tmp_path / name).design == result.best.design
    assert optimise.load(tmp_path / "result.json").to_dict() == study.to_dict()


def test_a_stored_result_of_format_1_still_opens(result):
    stored = json.loads(STORED.read_text())
    checked = optimise.load(STORED).check(STORED)
    assert checked.design == {name: g["section"] for name, g in stored["best"]["groups"].items()}
    assert checked.mass_kg == pytest.approx(stored["best"]["mass_kg"])
    now = result.to_dict()
    assert stored.keys() <= now.keys()
    assert stored["best"].keys() <= now["best"].keys()
    assert stored["best"]["groups"]["column"].keys() <= now["best"]["groups"]["column"].keys()


def test_a_stored_model_and_its_layout_still_open():
    path = STORED.with_name("result-1-model.json")
    best = json.loads(path.read_text(encoding="utf-8"))["best"]
    checked = optimise.load(path).check(path)
    assert checked.chosen == best["chosen"] != {}
    assert checked.mass_kg == pytest.approx(best["mass_kg"])
    assert checked.utilisation == pytest.approx(best["utilisation"], rel=0.01)


def test_a_full_disk_leaves_the_earlier_results_whole(result, tmp_path, monkeypatch):
    (tmp_path / "groups.csv").write_text("earlier")
    room = iter([True, True, False])

    def fsync(_):
        if not next(room):
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(_output.os, "fsync", fsync)
    with pytest.raises(InputError, match="No space left"):
        result.save(tmp_path)
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {"groups.csv": "earlier"}


def test_csv_cells_are_never_formulas_and_json_is_strict():
    rows = [{"a": "=1+1", "b": -1.5}, {"a": "+x", "b": None}]
    assert _output.csv_text(("a", "b"), rows) == "a,b\n'=1+1,-1.5\n'+x,\n"
    assert _output.csv_text(("a",), [{"a": "δοκός"}]).startswith("\ufeff")
    text = _output.json_text({"δοκός": [float("inf"), np.float64(0.1) + 0.2]})
    assert text.isascii()
    assert json.loads(text) == {"δοκός": [None, 0.1 + 0.2]}


ROWS = "group,section\ncolumn,HEB140\nbeam_long,HEA140\nbeam_trans,IPE120\nbrace_v,L60x6\n"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("d.csv", ROWS, "d.csv: no section for brace_h"),
        ("d.csv", ROWS + "brace_hh,IPE120", "line 6: unknown group.*Did you mean 'brace_h'"),
        ("d.csv", ROWS + "brace_h,IPE121", "line 6: .*Did you mean 'IPE120'"),
        ("d.csv", ROWS + "brace_h,", "line 6: 'brace_h' has no section"),
        ("d.csv", ROWS + "Column,IPE120", "line 6: .*given twice"),
        ("r.json", '{"format": 2, "best": {}}', "format 1, not 2"),
        ("r.json", '{"format": 1, "best": null}', "not a result"),
        ("r.json", '{"format": 1, "best": {"groups": {"column": 3}}}', "best.groups.column"),
        ("r.json", '{"format": 1, "best": {"gro', "line 1: not valid JSON"),
    ],
)
def test_a_bad_design_is_named(study, tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=message):
        study.check(tmp_path / name)


def test_a_design_that_breaks_a_tie_is_checked_with_a_warning(result):
    design = {**result.best.design, "beam_long": "HEA160", "beam_trans": "HEA120"}
    checked = optimise.load("grandstand", {"grouping": "thesis"}).check(design)
    assert checked.design == design
    assert any("ties beam_long, beam_trans" in warning for warning in checked.warnings)


def test_one_seed_gives_one_result_for_any_number_of_jobs(monkeypatch):
    monkeypatch.setattr(_workers, "_WORTH_WORKERS", 0)  # or so short a search would stay at home
    monkeypatch.setattr(_workers, "_CHUNK_WORK", 0)
    rounds, call = [], Workers.__call__
    monkeypatch.setattr(Workers, "__call__", lambda *a: rounds.append(len(a[2])) or call(*a))
    study = optimise.load(
        "grandstand", {"parameters": {"nx": 1, "nr": 2}, "site.vb": 0, "search.evaluations": 24}
    )
    assert study.run(jobs=1).to_dict() == study.run(jobs=2).to_dict()
    assert max(rounds) > 1


@pytest.mark.parametrize("jobs", [0, -1, 1.5, True])
def test_jobs_is_a_count(study, jobs):
    with pytest.raises(InputError, match="at least 1"):
        study.run(jobs=jobs)


def test_workers_keep_order_use_other_processes_and_one_blas_thread():
    def task(delay):
        np.ones((2, 2)) @ np.ones(2)
        time.sleep(delay)
        return delay, os.getpid(), {pool["num_threads"] for pool in threadpool_info()}

    delays = [0.1, 0.0, 0.05]
    with threadpool_limits(limits=2), one_blas_thread():
        serial, parallel = Workers(1)(task, delays), Workers(2)(task, delays)
    assert serial == [(delay, os.getpid(), {1}) for delay in delays]
    assert [(delay, threads) for delay, _, threads in parallel] == [(d, {1}) for d in delays]
    assert os.getpid() not in {pid for _, pid, _ in parallel}
