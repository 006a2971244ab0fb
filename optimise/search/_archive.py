"""Every design analysed so far, and each run's own share of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.checks._facets import LocalModel


@dataclass(frozen=True, slots=True)
class Trial:
    """An analysed design.

    ``violation`` sums the excess of all utilisations over the limit. ``predicted``, if it was
    asked for, is each option's utilisation under this design's forces, per variable.
    ``model`` comes only with a trial fresh from the evaluator: an archive keeps only ``modelled``.
    """

    x: Ints
    mass_kg: float
    utilisation: Floats
    cost: float
    violation: float = 0.0
    excess: float = 0.0  # of the worst check
    predicted: Sequence[Floats] | None = None
    model: LocalModel | None = None
    modelled: bool = False
    partial: bool = False  # one check was enough to fail it, and the others were not made

    @property
    def merit(self) -> float:
        """About what it would cost if it were mended."""
        return self.cost * (1 + self.excess / 2)

    @property
    def feasible(self) -> bool:
        """Whether every check passes."""
        return self.violation == 0

    @property
    def rank(self) -> tuple[float, float]:
        """Less is better: feasible designs by cost, then the others by violation."""
        return self.violation, self.cost


def keys(X: Ints) -> list[bytes]:
    """A hashable stand-in for each design."""
    rows = np.ascontiguousarray(X, dtype=np.int32)
    found: list[bytes] = rows.view(f"V{4 * X.shape[1]}").ravel().tolist()
    return found


@dataclass
class Archive:
    """Trials in the order of their arrival, and the best of them."""

    trials: dict[bytes, Trial] = field(default_factory=dict)
    _best: Trial | None = None

    def __len__(self) -> int:
        return len(self.trials)

    @property
    def best(self) -> Trial:
        """The lightest feasible trial, or else the nearest miss; the earliest among equals."""
        assert self._best is not None, "nothing has been analysed"
        return self._best

    def add(self, trials: Sequence[Trial]) -> None:
        """Remember these trials."""
        for trial in trials:
            key = keys(trial.x[None])[0]
            known = self.trials.get(key)
            kept = trial
            if known is not None or trial.model is not None:
                modelled = trial.modelled or bool(known and known.modelled)
                predicted = trial.predicted or (known.predicted if known else None)
                kept = replace(
                    known if known and not known.partial else trial,
                    predicted=predicted,
                    model=None,
                    modelled=modelled,
                )
            self.trials[key] = kept
            if self._best is None or (kept.rank < self._best.rank and known is None):
                self._best = kept

    def improvements(self) -> tuple[tuple[int, float, float], ...]:
        """The number from 1, cost and mass of each feasible trial that beat all before it."""
        steps: list[tuple[int, float, float]] = []
        for number, trial in enumerate(self.trials.values(), 1):
            if trial.feasible and (not steps or trial.cost < steps[-1][1]):
                steps.append((number, float(trial.cost), float(trial.mass_kg)))
        return tuple(steps)

    def untried(self, X: Ints) -> Bools:
        """Which designs are new, or passed without a model being made of them."""
        trials = (self.trials.get(key) for key in keys(X))
        return np.array([t is None or (t.feasible and not t.modelled) for t in trials], dtype=bool)

    def unseen(self, X: Ints) -> Bools:
        """Which designs are neither here nor repeat an earlier row."""
        fresh = np.zeros(len(X), dtype=bool)
        met: set[bytes] = set()
        for row, key in enumerate(keys(X)):
            if key not in self.trials and key not in met:
                fresh[row] = True
                met.add(key)
        return fresh

    def look_up(self, X: Ints) -> list[Trial]:
        """The trials of those designs that are here."""
        return [self.trials[key] for key in keys(X) if key in self.trials]
