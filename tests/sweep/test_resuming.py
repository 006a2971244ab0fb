"""Nothing is lost, and nothing but the study decides the table."""

import errno
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

import optimise
from optimise.study._sweep import _tasks
from optimise.study._sweep._store import Store
from tests.sweep.bracket import KG_PER_CM2, LIMITS, bracket
from tests.sweep.grandstand import GRANDSTAND, on_one_worker, results

STORED = Path(__file__).parents[1] / "data" / "formats" / "sweep-1"


def sweep(folder, limits=(200, 100, 50), **options):
    optimise.load(bracket({LIMITS: list(limits)})).sweep(folder, **options)
    return results(folder)


def optima(folder):
    return sorted(folder.glob("work/optimum-*.json"))


@pytest.fixture
def searches(monkeypatch):
    """Grows with each point that is searched in this process."""
    made, run = [], _tasks.run_search
    monkeypatch.setattr(_tasks, "run_search", lambda *given: made.append(1) or run(*given))
    return made


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    return sweep(tmp_path_factory.mktemp("fresh"))


def test_the_grandstand_is_the_same_on_one_worker_and_on_two_killed_and_resumed(tmp_path, searches):
    file, two = tmp_path / "grandstand.json", tmp_path / "two"
    file.write_text(json.dumps(GRANDSTAND))
    study = optimise.load(file)

    command = [sys.executable, "-m", "optimise", "sweep", file, "--out", two, "--jobs", "2"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            while len(optima(two)) < 9 and process.poll() is None:
                time.sleep(0.01)
            with pytest.raises(optimise.InputError, match="in use by another sweep"):
                sweep(two, [100])
        finally:
            process.kill()
    kept = len(optima(two))
    assert not (two / "sweep.csv").exists()
    searches.clear()
    study.sweep(two)
    assert len(searches) == 18 - kept
    assert results(two) == on_one_worker()


def test_added_values_reuse_the_stored_points(tmp_path, fresh, searches):
    sweep(tmp_path, [50, 200])
    assert sweep(tmp_path) == fresh
    assert len(searches) == 3


def test_damaged_points_are_done_again(tmp_path, fresh, searches):
    sweep(tmp_path)
    cut, altered, _ = optima(tmp_path)
    cut.write_bytes(cut.read_bytes()[:100])
    altered.write_text(altered.read_text().replace('"mass_kg": ', '"mass_kg": 1'))
    for name in ("points/00001.json", "work/owner.json", "sweep.csv"):
        (tmp_path / name).write_text("[]")
    assert sweep(tmp_path) == fresh
    assert len(searches) == 3 + 2


@pytest.mark.parametrize(
    ("fault", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), optimise.InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_full_disk_or_ctrl_c_loses_no_finished_point(
    tmp_path, monkeypatch, fresh, searches, fault, raised
):
    def fsync(_):
        if len(optima(tmp_path)) == 2:
            raise fault

    with monkeypatch.context() as patch, pytest.raises(raised):
        patch.setattr(os, "fsync", fsync)
        sweep(tmp_path)
    searches.clear()
    assert sweep(tmp_path) == fresh
    assert len(searches) == 1


def test_the_folder_of_another_study_is_refused_until_it_is_discarded(tmp_path):
    before = sweep(tmp_path, [100])
    other = optimise.load(bracket({LIMITS: [100]}, areas=(3, 5)))
    with pytest.raises(optimise.InputError, match=r"another study.*--out.*--restart"):
        other.sweep(tmp_path)
    assert results(tmp_path) == before
    assert other.sweep(tmp_path, restart=True).mass_kg[0] == pytest.approx(8 * KG_PER_CM2)
    assert len(optima(tmp_path)) == 1


def test_a_stored_sweep_of_format_1_is_read_and_a_later_format_is_refused(tmp_path):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    answer = Store(tmp_path).get(optima(tmp_path)[0].stem)
    assert answer["best"]["mass_kg"] == pytest.approx(6 * KG_PER_CM2)
    assert optimise.load(answer["study"]).check().feasible
    owner = tmp_path / "work" / "owner.json"
    owner.write_text(json.dumps(json.loads(owner.read_text()) | {"format": 2}))
    with pytest.raises(optimise.InputError, match=r"format 2.*--restart"):
        sweep(tmp_path, [100])
