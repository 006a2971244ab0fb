"""With nothing feasible, or with designs of equal mass, a run is still explicit and repeats."""

import json
import subprocess
import sys

import pytest

import optimise
from optimise.search import _workers
from tests.study.test_choose import beam


def twins(force_kn):
    """Two like bars side by side, so that swapping their areas changes nothing."""
    bars = [{"name": g, "from": "A", "to": "B", "group": g, "type": "truss"} for g in "pq"]
    return {
        "rules": "stress",
        "model": {
            "plane": "xz",
            "nodes": {"A": [0, 0, 0], "B": [2, 0, 0]},
            "supports": {"A": "pinned", "B": ["uz"]},
            "members": bars,
            "cases": {"P": {"nodal": [{"node": "B", "force": [force_kn, 0, 0]}]}},
            "limits": {"stress_MPa": 100},
        },
        "groups": {name: {"areas_cm2": list(range(1, 9))} for name in "pq"},
        "search": {"seed": 3, "evaluations": 14},
    }


@pytest.mark.parametrize("force_kn", [85, 1000])
@pytest.mark.parametrize("method", ["auto", "plain-ga"])
def test_the_size_of_a_batch_changes_nothing(method, force_kn, monkeypatch):
    study = optimise.load(twins(force_kn), {"search.method": method})
    whole = study.run().to_dict()
    monkeypatch.setattr(_workers, "_CHUNK_WORK", 0)
    monkeypatch.setattr(_workers, "_LEAST_CHUNK", 2)
    assert study.run().to_dict() == whole
    assert whole["best"]["feasible"] == (force_kn < 160)


def test_another_process_prints_the_same_document_and_nothing_else(tmp_path):
    """Only a real process shows what HiGHS or pymoo would write past ``sys.stdout``."""
    keys = {"search": {"seed": 2, "evaluations": 30}}
    (tmp_path / "study.json").write_text(json.dumps(twins(85) | keys))
    command = [sys.executable, "-X", "importtime", "-m", "optimise", "run", "study.json", "--json"]
    ran = subprocess.run(command, capture_output=True, cwd=tmp_path, timeout=120, check=True)
    assert b"optimise.search._pymoo" in ran.stderr
    document = json.loads(ran.stdout)
    assert document == optimise.load(tmp_path / "study.json").run().to_dict()
    # 85 kN at 100 MPa need 8.5 cm2.
    assert sum(g["area_cm2"] for g in document["best"]["groups"].values()) == pytest.approx(9)


@pytest.mark.parametrize("method", ["auto", "plain-ga", "resize", "exhaustive"])
def test_one_section_that_fails_is_named_with_its_check(method):
    groups = {"beam": {"sections": ["IPE80"]}}
    result = optimise.load(beam(groups=groups, choose={}, search={"method": method})).run()
    worst = result.to_dict()["best"]["failures"][0]
    assert (result.best.feasible, result.proven, result.evaluations) == (False, False, 1)
    assert (worst["group"], worst["utilisation"]) == ("beam", result.best.utilisation)
    assert worst["check"]
    assert result.why.empty
