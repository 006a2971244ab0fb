"""The search on a shortcut, against the full second-order analysis."""

from pathlib import Path

import numpy as np
import pytest

from optimise.checks import _calibration
from optimise.checks._assessment import assess
from optimise.checks._evaluator import Evaluator
from optimise.search._search import search
from optimise.study._problem import load_problem

HALL = Path(__file__).parents[2] / "studies/portal-hall.toml"


@pytest.fixture(scope="module")
def hall():
    return load_problem(HALL, {"analysis.order": "second"}).structure


def test_the_shortcut_gives_a_finalist_its_full_utilisations(hall):
    full = Evaluator(hall)
    calibrator = _calibration.Calibrator(hall, full)
    exact = calibrator.verify(full.baseline).utilisation
    structure, _ = calibrator.stand_in(caution=0)
    assert np.abs(structure.shortcut.margins - 1).max() > 0.005
    telling = exact > 0.3
    assert Evaluator(structure)(full.baseline).utilisation[telling] == pytest.approx(exact[telling])


@pytest.mark.parametrize("method", ["auto", "resize"])
def test_a_shortcut_that_is_far_too_kind_still_ends_at_a_sound_design(hall, method, monkeypatch):
    margins, calls = _calibration._margins, []

    def too_kind_at_first(full, linear):
        calls.append(margins(full, linear) * (1.0 if calls else 0.7))
        return calls[-1]

    monkeypatch.setattr(_calibration, "_WORTH_A_SHORTCUT", 0)
    monkeypatch.setattr(_calibration, "_margins", too_kind_at_first)
    outcome = search(hall, method=method, seed=1, evaluations=40, map_runs=None)
    assert outcome.feasible
    assert assess(hall, outcome.design).feasible
    assert outcome.evaluations <= 40
    assert "linear analysis with margins" in outcome.notes[-1]
