"""`auto` ends cleanly, and tells the truth, on problems at the edge of what it is meant for."""

import pytest

import optimise
from tests.exchange.small_models import bar, beam, study

WIDE = ["IPE", "HEB", "SHS 40-60"]


def push(node, force, action="wind"):
    return {"action": action, "nodal": [{"node": node, "force": force}]}


def bay(diagonals, hinges="both", load=50, **keys):
    nodes = {"A": [0, 0, 0], "B": [0, 0, 4], "C": [5, 0, 4], "D": [5, 0, 0]}
    joints = {"hinges": hinges} if hinges else {}
    members = [bar("A-B", "post"), bar("D-C", "post"), bar("B-C", "beam", **joints)]
    members += [bar(name, "brace", type="tie") for name in diagonals]
    weight = {"action": "permanent", "line": [{"group": "beam", "force": [0, 0, -20]}]}
    cases = {"G": weight | {"self_weight": True}, "W": push("B", [load, 0, 0])}
    return study(nodes, {"A": "pinned", "D": "pinned"}, members, plane="xz", cases=cases, **keys)


PROBLEMS = {
    "one variable": (beam(), {}, True),
    "nothing loaded": (beam(cases={"G": push("A", [0, 0, -1], "permanent")}), {}, True),
    "ties to second order": (bay(["A-C", "D-B"]), {"analysis.order": "second"}, True),
    "ties in an earthquake": (bay(["A-C", "D-B"]), {"site.agR": 0.24}, True),
    "a slack tie leaves a mechanism": (bay(["D-B"]), {}, False),
    "far too much load": (bay([], hinges=None, load=1e6), {}, False),
    "one section for all": (bay([], hinges=None), {"constraints.max_distinct_sections": 1}, True),
    "a front of three": (
        bay([], hinges=None),
        {"search.objectives": ["cost", "drift", "distinct_sections"]},
        True,
    ),
}


@pytest.mark.parametrize(("document", "keys", "feasible"), PROBLEMS.values(), ids=PROBLEMS)
def test_the_verdict_is_right(document, keys, feasible):
    lists = {f"groups.{name}.sections": WIDE for name in document["groups"]}
    result = optimise.load(document, lists | keys | {"search.evaluations": 9}).run()
    assert result.best.feasible == feasible
    assert not any("final check" in warning for warning in result.warnings)
    assert all(member.feasible for member in result.front)
