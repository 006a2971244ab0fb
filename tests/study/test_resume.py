"""A run that is stopped goes on, in a new process, to the answer of an unbroken one."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import optimise
from optimise.search._journal import Journal
from optimise.study._checkpoint import Checkpoint
from optimise.study._problem import load_problem
from optimise.study._running import run_search

TRUSS = Path(__file__).parents[2] / "studies/truss25.json"
CAP = {"search.evaluations": 50}


def started(folder, *more):
    command = [sys.executable, "-m", "optimise", "run", TRUSS, "--jobs", "1", "--out", folder]
    command += ["--json", "--set", "search.evaluations=50", *more]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def entries(folder):
    return sorted(folder.glob("checkpoint-*/search-*.npz"))


@pytest.mark.skipif(os.name == "nt", reason="a child cannot be sent Ctrl-C alone")
def test_a_stopped_run_shows_its_best_and_resumes_to_the_same_document(tmp_path):
    first = started(tmp_path)
    while len(entries(tmp_path)) < 3 and first.poll() is None:
        time.sleep(0.01)
    first.send_signal(signal.SIGINT)
    output, errors = first.communicate()
    assert (first.returncode, output) == (130, "")
    assert "Best so far: 2" in errors and "Traceback" not in errors

    entries(tmp_path)[1].write_bytes(b"damaged")
    output, errors = started(tmp_path).communicate()
    assert "Going on from" in errors
    assert json.loads(output) == json.loads(json.dumps(optimise.load(TRUSS, CAP).run().to_dict()))
    assert not entries(tmp_path)


@pytest.mark.parametrize("keys", [{}, {"search.method": "plain-ga"}, {"search.method": "resize"}])
def test_a_whole_journal_is_read_and_a_changed_study_leaves_it_alone(tmp_path, keys):
    problem = load_problem(TRUSS, {"search.evaluations": 30} | keys)
    shelf = Checkpoint(tmp_path, problem)
    unbroken = run_search(problem, 1, journal=Journal(shelf)).to_dict()
    written = {path: path.stat().st_mtime_ns for path in entries(tmp_path)}
    assert run_search(problem, 1, journal=Journal(shelf)).to_dict() == unbroken
    assert {path: path.stat().st_mtime_ns for path in entries(tmp_path)} == written

    other = Checkpoint(tmp_path, load_problem(TRUSS, {"search.evaluations": 30, "search.seed": 2}))
    assert not any(other.get(path.name) for path in written)
    assert all("is not used" in note for note in other.notes())
