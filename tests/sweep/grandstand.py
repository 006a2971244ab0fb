"""An 18-point sweep of a small grandstand, and its results on one worker."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import optimise

GRANDSTAND = {
    "structure": "grandstand",
    "parameters": {"nx": 1, "nr": 2},
    "analysis": {"order": "first"},
    "groups": {
        "column": {"sections": ["HEA100", "HEB160"]},
        "beam_long": {"section": "HEA160"},
        "beam_trans": {"section": "HEA120"},
    },
    "sweep": {
        "site.agR": [0.16, 0.24, 0.36],
        "site.ground": ["A", "B", "D"],
        "site.vb": [27, 33],
        "one_design": False,
    },
}


def results(folder):
    files = (*folder.glob("*.*"), *folder.glob("points/*"))
    return {path.name: path.read_text() for path in files}


@cache
def on_one_worker():
    with TemporaryDirectory() as folder:
        table = optimise.load(GRANDSTAND).sweep(folder)
        assert len(table) == 18
        assert table.feasible.all()
        return results(Path(folder))
