"""What a local model foretells of a design's neighbours, against analysing them."""

from pathlib import Path

import numpy as np
import pytest

from optimise.checks._evaluator import Evaluator
from optimise.checks._facets import excess_of
from optimise.study._problem import load_problem

ROOT = Path(__file__).parents[2]


def foretold_and_found(study, x=None, step=1):
    """The change of each constraint near its limit, as each variable alone takes a step."""
    evaluator = Evaluator(load_problem(ROOT / study, {}).structure)
    x = evaluator.baseline if x is None else np.array(x)
    batch, model = evaluator.linearise(x)
    sizes = np.array([len(sections) for sections in evaluator.sections])
    X = np.clip(x + step * np.eye(len(x), dtype=int), 0, sizes - 1)
    rows = model.excess[:, None] + model.change[:, np.cumsum(sizes) - sizes + X.diagonal()]
    foretold = np.full((len(evaluator.constraints), len(x)), -np.inf)
    np.maximum.at(foretold, model.constraint, rows)
    before, after = excess_of(batch.utilisation.T), excess_of(evaluator(X).utilisation.T)
    near = (before > -1) & (after > -1)
    start = np.broadcast_to(before, near.shape)
    return (foretold - before)[near], (after - before)[near], start[near]


@pytest.mark.parametrize("step", [-6, 9])
def test_the_change_of_one_bar_in_a_truss_is_foretold_exactly(step):
    study, x = "tests/data/benchmarks/truss10.json", [36, 8, 36, 30, 8, 8, 20, 36, 36, 8]
    foretold, found, start = foretold_and_found(study, x, step)
    # The model is linear in the demand, and the excess in its inverse.
    linear = (1 - start) / (1 - start - found) - 1
    assert np.abs(found).max() > 0.05
    assert np.minimum(np.abs(foretold - found), np.abs(foretold - linear)).max() < 1e-5


@pytest.mark.parametrize("study", ["portal-hall", "moment-frame", "braced-office"])
def test_most_of_the_change_in_a_frame_is_foretold(study):
    foretold, found, *_ = foretold_and_found(f"studies/{study}.toml")
    assert np.abs(found).max() > 0.05
    assert np.abs(foretold - found).sum() < 0.35 * np.abs(found).sum()


def test_a_refuted_design_fails_in_full_by_the_same_figure():
    evaluator = Evaluator(load_problem(ROOT / "studies/moment-frame.toml", {}).structure)
    rng = np.random.default_rng(0)
    X = np.column_stack([rng.integers(len(sections), size=12) for sections in evaluator.sections])
    suspects = rng.integers(len(evaluator.constraints), size=len(X))
    full, partial = evaluator(X).utilisation, evaluator.refute(X, suspects).utilisation
    assert partial[range(len(X)), suspects] == pytest.approx(full[range(len(X)), suspects])
    assert (partial <= full * (1 + 1e-9)).all()
