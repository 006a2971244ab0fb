"""A linear stand-in for a structure's second-order analysis, matched to it at one design."""

from dataclasses import replace

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._modes import ALL_MODES_UP_TO
from optimise.analysis._spectrum import FrozenShaking
from optimise.checks._block import Trial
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
    """Verifies designs with the ``full`` evaluator, and learns margins from them.

    A slender section needs a larger margin than a stocky one. So each option takes the margin of
    the finalist whose section was most like it, and of the latest among those.
    """

    def __init__(self, structure: Structure, full: Evaluator) -> None:
        self._structure, self._full = structure, full
        self._verified: dict[bytes, tuple[Batch, FrozenShaking | None]] = {}
        self._situations: Ints = np.zeros(0, dtype=int)
        self._latest: Ints | None = None
        self._lessons: list[tuple[Floats, Floats]] = []

    def verify(self, x: Ints) -> Batch:
        """The full analysis of one design."""
        if (key := x.tobytes()) not in self._verified:
            batch, trial, governing = self._full.scrutinise(x)
            self._situations = np.union1d(self._situations, governing)
            self._verified[key] = batch, _shaking(trial)
        self._latest = x
        return self._verified[key][0]

    def stand_in(self, caution: int) -> tuple[Structure, Evaluator]:
        """The structure on a shortcut that gives the latest design its full utilisations.

        Its evaluator comes with it, since the margins need one.
        """
        assert self._latest is not None
        full, shaking = self._verified[self._latest.tobytes()]
        shortcut = Shortcut(self._situations, shaking)
        structure = replace(self._structure, order="linear", shortcut=shortcut)
        evaluator = Evaluator(structure, stop_at_failure=True)
        linear, trial, _ = evaluator.scrutinise(self._latest)
        margins = _margins(full.utilisation[0], linear.utilisation[0])
        if not full.feasible[0]:
            margins[np.abs(margins - 1) > 1e-9] *= 1 + _CAUTION * caution
        rigidities = trial.problem.rigidities
        place = np.log(np.vstack([rigidities.axial, rigidities.bending]))
        own = place[:, evaluator.own_options(trial.choice)]
        grouped = np.array([each.group is not None for each in evaluator.constraints])
        self._lessons.insert(
            0, (margins, np.square(place[:, None] - own).sum(0) * grouped[:, None])
        )
        every, distance = map(np.array, zip(*self._lessons, strict=True))
        evaluator.margins = np.take_along_axis(every.T, distance.argmin(axis=0), axis=1)
        return replace(structure, shortcut=replace(shortcut, margins=evaluator.margins)), evaluator


def _shaking(trial: Trial) -> FrozenShaking | None:
    """The seismic forces, where the modes are dear."""
    analysis, response = trial.problem.analysis, trial.response
    if analysis.model.earthquake is None or analysis.mass_freedoms.count <= ALL_MODES_UP_TO:
        return None
    return FrozenShaking(*response.spectral.force_covariances, response.seismic_weights)


def _margins(full: Floats, linear: Floats) -> Floats:
    ratio = np.clip(full / np.maximum(linear, 1e-9), *_MARGINS)
    return np.where(np.minimum(full, linear) > _TELLING, ratio, np.clip(ratio, 1.0, 1.1))
