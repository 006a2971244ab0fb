"""Several structures that must all take one design, as one problem."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from optimise._arrays import Floats, Ints, run_starts
from optimise._errors import InputError
from optimise.checks._calibration import Calibrator
from optimise.checks._evaluator import Evaluator
from optimise.checks._facets import LocalModel
from optimise.checks._records import Batch
from optimise.checks._structure import Structure
from optimise.search._sizing import Sizing


class _Joint:
    """The constraints of all, one after another. All else is the first one's."""

    def __init__(self, parts: Sequence[Evaluator]) -> None:
        self._parts = parts
        if any(part.options != parts[0].options for part in parts):
            raise InputError("one design needs the same groups and candidates in every structure.")
        self.constraints = tuple(each for part in parts for each in part.constraints)
        self._first = run_starts(np.array([len(part.constraints) for part in parts]))
        admissible = zip(*(part.admissible for part in parts), strict=True)
        self.admissible = [np.all(each, axis=0) for each in admissible]
        self.elements = sum(part.elements for part in parts)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._parts[0], name)

    def __call__(self, X: Ints) -> Batch:
        return _side_by_side([part(X) for part in self._parts])

    def examine(self, X: Ints) -> tuple[Batch, list[Floats]]:
        batches, tables = zip(*(part.examine(X) for part in self._parts), strict=True)
        return _side_by_side(batches), [np.max(each, axis=0) for each in zip(*tables, strict=True)]

    def linearise(self, x: Ints, scale: Floats) -> tuple[Batch, LocalModel]:
        each = zip(self._parts, np.split(scale, self._first[1:]), strict=True)
        batches, models = zip(*(part.linearise(x, own) for part, own in each), strict=True)
        rows = [
            (model.constraint + first, model.excess, model.change, model.doubt)
            for model, first in zip(models, self._first, strict=True)
        ]
        return _side_by_side(batches), LocalModel(*map(np.concatenate, zip(*rows, strict=True)))

    def refute(self, X: Ints, suspects: Ints) -> Batch:
        utilisation = np.zeros((len(X), len(self.constraints)))
        for part, first in zip(self._parts, self._first, strict=True):
            last = first + len(part.constraints)
            if (own := (first <= suspects) & (suspects < last)).any():
                utilisation[own, first:last] = part.refute(
                    X[own], suspects[own] - first
                ).utilisation
        return Batch(self._parts[0].mass_kg(X), utilisation)

    def misfit(self, X: Ints) -> Floats:
        return np.asarray(np.max([part.misfit(X) for part in self._parts], axis=0))


def joined(parts: Sequence[Evaluator]) -> Sizing:
    """One evaluator for all."""
    return parts[0] if len(parts) == 1 else _Joint(parts)


class Calibrators:
    """A calibrator for each structure."""

    def __init__(self, structures: Sequence[Structure], evaluators: Sequence[Evaluator]) -> None:
        self._parts = list(map(Calibrator, structures, evaluators))

    def verify(self, x: Ints) -> Batch:
        """The full analysis of one design."""
        return _side_by_side([part.verify(x) for part in self._parts])

    def stand_in(self, caution: int) -> tuple[tuple[Structure, ...], Sizing]:
        """The structures on their shortcuts, and the evaluator of those."""
        structures, parts = zip(*(part.stand_in(caution) for part in self._parts), strict=True)
        return structures, joined(parts)


def _side_by_side(batches: Sequence[Batch]) -> Batch:
    return Batch(batches[0].mass_kg, np.hstack([batch.utilisation for batch in batches]))
