"""The search on the real evaluator, with and without worker processes."""

import os
from dataclasses import replace

import numpy as np
import pytest
from joblib import Parallel, delayed, parallel_config

from optimise._errors import InputError
from optimise.checks._evaluator import Evaluator
from optimise.search import _workers
from optimise.search._search import search
from optimise.sections._catalogue import find_sections
from structures.theatre import GRANDSTAND, STAGE
from tests.generated import generate

SHORT_LISTS = {
    "column": ("HEA 140-180",),
    "beam_long": ("HEA 120-140", "HEB120"),
    "beam_trans": ("IPE 80-140",),
    "brace_v": ("SHS40x40x3.2", "HEA100"),
    "brace_h": ("SHS50x50x3.2", "SHS70x70x4", "IPE120"),
}


def build(generator, lists=None):
    structure = generate(generator)
    if lists is None:
        return structure
    groups = [replace(g, candidates=find_sections(lists[g.name])) for g in structure.groups]
    return replace(structure, groups=tuple(groups))


def in_process(function, tasks):
    return [function(task) for task in tasks]


def run(structure, method, *, evaluations=None, map_runs=in_process, seed=1):
    return search(structure, method=method, seed=seed, evaluations=evaluations, map_runs=map_runs)


def checked_afresh(structure, design):
    evaluator = Evaluator(structure)
    x = [names.index(design[group].name) for group, names in evaluator.options.items()]
    return evaluator(np.array([x]))


def test_auto_matches_the_proven_optimum():
    structure = build(GRANDSTAND, SHORT_LISTS)
    proof, found = run(structure, "exhaustive"), run(structure, "auto", evaluations=24)
    assert proof.proven
    assert found.design == proof.design
    assert checked_afresh(structure, found.design).feasible.all()


@pytest.mark.parametrize(("generator", "most_kg"), [(STAGE, 6600), (GRANDSTAND, 4500)])
def test_resize_gives_a_feasible_design(generator, most_kg):
    structure = build(generator)
    outcome = run(structure, "resize")
    batch = checked_afresh(structure, outcome.design)
    assert outcome.feasible
    assert batch.feasible.all()
    assert batch.mass_kg[0] < most_kg


def test_workers_are_used_and_change_nothing(monkeypatch):
    monkeypatch.setattr(_workers, "_WORTH_WORKERS", 0)
    processes = set()

    def in_two_workers(function, tasks):
        with parallel_config(backend="loky", inner_max_num_threads=1):
            traced = delayed(lambda task: (os.getpid(), function(task)))
            results = Parallel(n_jobs=2)(traced(task) for task in tasks)
        processes.update(process for process, _ in results)
        return [answer for _, answer in results]

    structure = generate(STAGE, site={"vb": 0}, nx=1, ny=1, ns=2)
    alone = run(structure, "auto", evaluations=24)
    assert run(structure, "auto", evaluations=24, map_runs=in_two_workers) == alone
    assert processes - {os.getpid()}


def test_a_short_search_starts_no_workers():
    def refuse(function, tasks):
        pytest.fail("the workers were started")

    assert run(build(STAGE), "plain-ga", evaluations=40, map_runs=refuse).evaluations == 40


@pytest.mark.parametrize(("key", "value"), [("evaluations", 0), ("seed", -1)])
def test_bad_settings_are_refused(key, value):
    with pytest.raises(InputError, match=f"search.{key}"):
        run(build(STAGE), "auto", **{key: value})
