"""The analyse-and-resize loop of commercial programs, with stiffening for sway and stability."""

from collections.abc import Generator

import numpy as np

from optimise._arrays import Ints
from optimise.checks._records import LIMIT
from optimise.search._archive import Archive, Trial
from optimise.search._driver import Request, Run
from optimise.search._space import Space

_MOST_CYCLES = 20
_MOST_STIFFENINGS = 40
# Factors on a section property; a larger one is tried when the one before it does not help.
_STIFFENING_STEPS = (1.25, 2.0, 5.0)


def usual_start(space: Space) -> Ints:
    """The baseline, or else the heaviest sections."""
    baseline = space.evaluator.baseline
    return np.array(space.sizes) - 1 if baseline is None else np.asarray(baseline)


def resize(space: Space, seen: Archive, start: Ints) -> Run:
    """Resize for strength, stiffen until everything passes, then take back what is spare."""
    own = Archive()
    yield from _cycle(space, start, own, seen)
    yield from _stiffen(space, own, seen)
    yield from _trim(space, own, seen)


def _examine(X: Ints, *archives: Archive) -> Generator[Request, list[Trial], list[Trial]]:
    trials = yield Request(X, detail="predictions")
    for archive in archives:
        archive.add(trials)
    return trials


def _cycle(space: Space, start: Ints, own: Archive, seen: Archive) -> Run:
    """Give each group the lightest section that carries its forces, until a design recurs."""
    x = space.nearest_fit(start)
    for _ in range(_MOST_CYCLES):
        (trial,) = yield from _examine(x[None], own, seen)
        x = _resized(space, trial)
        if not own.unseen(x[None])[0]:
            return


def _resized(space: Space, trial: Trial, *, only_failing: bool = False) -> Ints:
    assert trial.predicted is not None
    x = trial.x
    # One variable at a time, because two changes that each fit may not fit each other.
    for variable, options in enumerate(space.allowed):
        if only_failing and (trial.utilisation[space.owner == variable] <= LIMIT).all():
            continue
        X = space.swaps(x, variable)
        excess = np.maximum(trial.predicted[variable][options], LIMIT)
        if only_failing:
            excess[options < x[variable]] = np.inf
        x = X[np.lexsort([excess, space.misfit(X)])[0]]
    return x


def _stiffen(space: Space, own: Archive, seen: Archive) -> Run:
    """Sway, drift and alpha_cr have no prediction: try each group, keep the best gain per kg."""
    current = list(own.trials.values())[-1]
    for _ in range(_MOST_STIFFENINGS):
        if current.feasible:
            return
        for factor in _STIFFENING_STEPS:
            X = _stiffer(space, current, factor)
            trials = yield from _examine(X, own, seen)
            better = [t for t in trials if t.violation < 0.99 * current.violation]
            if better:
                current = _best_value(better, current)
                break
        else:
            return


def _best_value(trials: list[Trial], current: Trial) -> Trial:
    return min(
        trials, key=lambda t: (t.mass_kg - current.mass_kg) / (current.violation - t.violation)
    )


def _stiffer(space: Space, trial: Trial, factor: float) -> Ints:
    """Per variable and property, the lightest sound section with ``factor`` times as much."""
    assert trial.predicted is not None
    steps = [_resized(space, trial, only_failing=True)]
    for variable, options in enumerate(space.allowed):
        now = trial.x[variable]
        predicted, stiffness = (
            trial.predicted[variable],
            space.log_stiffness[space.first[variable] :],
        )
        sound = predicted[options] <= max(LIMIT, predicted[now])
        gain = stiffness[options] - stiffness[now]
        # A gain about one axis must not be paid for about the other.
        useful = (gain >= np.log(factor)) & (sound & (gain.min(axis=1) > -0.05))[:, None]
        steps.extend(space.swaps(trial.x, variable)[useful.argmax(axis=0)[useful.any(axis=0)]])
    X: Ints = np.unique(steps, axis=0)
    return X[space.misfit(X) <= space.misfit(trial.x[None])]


def _trim(space: Space, own: Archive, seen: Archive) -> Run:
    """Try each group's next lighter section that should pass, until none does."""
    while own.best.feasible:
        best = own.best
        assert best.predicted is not None
        steps = [np.empty((0, space.variables), dtype=np.int64)]
        for variable, options in enumerate(space.allowed):
            spare = (options < best.x[variable]) & (best.predicted[variable][options] <= LIMIT)
            lighter = space.swaps(best.x, variable)[spare]
            steps.append(lighter[[0, -1]] if len(lighter) else lighter)
        X = np.vstack(steps)
        X = X[own.unseen(X) & (space.misfit(X) == 0)]
        if not len(X):
            return
        yield from _examine(X, own, seen)
