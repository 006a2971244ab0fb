"""A linear stand-in for a structure's second-order analysis, matched to it at one design."""

from dataclasses import replace

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._modes import ALL_MODES_UP_TO
from optimise.checks._evaluator import Evaluator
from optimise.checks._records import Batch
from optimise.checks._structure import Shortcut, Structure

_WORTH_A_SHORTCUT = 400  # elements
_MARGINS = (0.5, 2.0)
_TELLING = 0.2  # a lesser utilisation gives no margin below 1
_CAUTION = 0.004  # on every margin that is not 1, for each finalist that has failed


def wants_shortcut(structure: Structure) -> bool:
    """Whether the full analysis is too dear for every design of a search."""
    elements = sum(len(member.nodes) - 1 for member in structure.model.members)
    return structure.order == "second" and elements > _WORTH_A_SHORTCUT


class Calibrator:
    """Verifies designs with the ``full`` evaluator, and keeps what the latest one showed."""

    def __init__(self, structure: Structure, full: Evaluator) -> None:
        self._structure, self._full = structure, full
        self._verified: dict[bytes, tuple[Batch, Shortcut]] = {}
        self._situations: Ints = np.zeros(0, dtype=int)
        self._latest: Ints | None = None

    def verify(self, x: Ints) -> Batch:
        """The full analysis of one design."""
        if (key := x.tobytes()) not in self._verified:
            batch, trial, governing = self._full.scrutinise(x)
            analysis, covariances = trial.problem.analysis, None
            if analysis.model.earthquake and analysis.mass_freedoms.count > ALL_MODES_UP_TO:
                covariances = trial.response.spectral.force_covariances
            self._verified[key] = batch, Shortcut(governing, covariances)
        self._latest = x
        batch, found = self._verified[key]
        self._situations = np.union1d(self._situations, found.situations)
        return batch

    def stand_in(self, caution: int) -> tuple[Structure, Evaluator]:
        """The structure on a shortcut that gives the latest design its full utilisations.

        Its evaluator comes with it, since the margins need one.
        """
        assert self._latest is not None
        batch, found = self._verified[self._latest.tobytes()]
        shortcut = replace(found, situations=self._situations)
        structure = replace(self._structure, order="linear", shortcut=shortcut)
        evaluator = Evaluator(structure, stop_at_failure=True)
        margins = _margins(
            batch.utilisation[0], evaluator.scrutinise(self._latest)[0].utilisation[0]
        )
        if not batch.feasible[0]:
            margins[np.abs(margins - 1) > 1e-9] *= 1 + _CAUTION * caution
        evaluator.margins = margins
        return replace(structure, shortcut=replace(shortcut, margins=margins)), evaluator


def _margins(full: Floats, linear: Floats) -> Floats:
    ratio = np.clip(full / np.maximum(linear, 1e-9), *_MARGINS)
    return np.where(np.minimum(full, linear) > _TELLING, ratio, np.clip(ratio, 1.0, 1.1))
