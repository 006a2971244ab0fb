"""What a local model foretells of a design's neighbours, against analysing them."""

from pathlib import Path

import numpy as np
import pytest

from optimise.checks._evaluator import Evaluator
from optimise.checks._facets import excess_of
from optimise.study._problem import load_problem

ROOT = Path(__file__).parents[2]


def errors_and_changes(study, x=None, step=1):
    """Of each constraint near its limit, as each variable alone takes a step."""
    evaluator = Evaluator(load_problem(ROOT / study, {}).structure)
    x = evaluator.baseline if x is None else np.array(x)
    batch, model = evaluator.linearise(x)
    sizes = np.array([len(sections) for sections in evaluator.sections])
    X = np.clip(x + step * np.eye(len(x), dtype=int), 0, sizes - 1)
    rows = model.excess[:, None] + model.change[:, np.cumsum(sizes) - sizes + X.diagonal()]
    foretold = np.full((len(evaluator.constraints), len(x)), -np.inf)
    np.maximum.at(foretold, model.constraint, rows)
    before, after = excess_of(batch.utilisation.T), excess_of(evaluator(X).utilisation.T)
    passes = [fit[option] for fit, option in zip(evaluator.admissible, X.diagonal(), strict=True)]
    near = (before > -1) & (after > -1) & passes
    # A row is linear in its demand and in its resistance, of which the excess is the ratio.
    by_demand = (1 - before) / (1 - after) - 1 + before
    error = np.minimum(np.abs(foretold - after), np.abs(foretold - by_demand))
    return error[near], np.abs(after - before)[near]


@pytest.mark.parametrize("step", [-6, 9])
def test_the_change_of_one_bar_in_a_truss_is_foretold_exactly(step):
    study, x = "studies/truss10.json", [36, 8, 36, 30, 8, 8, 20, 36, 36, 8]
    error, change = errors_and_changes(study, x, step)
    assert change.max() > 0.05
    assert error.max() < 1e-5


@pytest.mark.parametrize("study", ["portal-hall", "roof-truss", "moment-frame", "braced-office"])
def test_most_of_the_change_in_a_frame_is_foretold(study):
    error, change = errors_and_changes(f"studies/{study}.toml", step=-1)
    assert change.max() > 0.05
    assert error.sum() < 0.25 * change.sum()


def test_a_refuted_design_fails_in_full_by_the_same_figure():
    evaluator = Evaluator(load_problem(ROOT / "studies/moment-frame.toml", {}).structure)
    rng = np.random.default_rng(0)
    X = np.column_stack([rng.integers(len(sections), size=12) for sections in evaluator.sections])
    suspects = rng.integers(len(evaluator.constraints), size=len(X))
    full, partial = evaluator(X).utilisation, evaluator.refute(X, suspects).utilisation
    assert partial[range(len(X)), suspects] == pytest.approx(full[range(len(X)), suspects])
    assert (partial <= full * (1 + 1e-9)).all()
