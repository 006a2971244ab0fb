"""Theta from one floor's weight, for rule sets that follow a source which takes it so."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise._errors import InputError
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._records import Constraint, Finding, Remarks
from optimise.checks._sheet import Sheet
from optimise.checks._stability_sheets import THETA, storey_forces
from optimise.eurocode._en1998 import THETA_NEGLIGIBLE
from optimise.sections._material import GRAVITY

_NAME = "theta of one floor's weight"


@dataclass(frozen=True)
class SingleFloorTheta(ChecksAlikeOnce):
    """P dr / (V h) is at most 0.1, with P the weight of the diaphragm on top of the storey.

    EN 1998-1 4.4.2.2(2) takes all the weight above, so this is no check to that clause.
    """

    def prepare(self, problem: Problem) -> Block:
        model = problem.structure.model
        levels = problem.analysis.frame.freedoms.floors.level
        if not model.earthquake or levels.round(3).tolist() != [
            round(level, 3) for level in model.storeys[1:]
        ]:
            raise InputError(f"{_NAME} needs an earthquake, and one diaphragm on each storey.")
        return _SingleFloorTheta()


class _SingleFloorTheta(Block):
    constraints = (Constraint(_NAME, None, is_stability=True),)

    def utilisation(self, trial: Trial) -> Floats:
        return np.asarray(_theta(trial).max(axis=(0, 2))[None] / THETA_NEGLIGIBLE)

    def findings(self, trial: Trial) -> list[Finding]:
        ratio = float(self.utilisation(trial)[0, 0])
        return [Finding(_NAME, "after EN 1998-1 4.4.2.2", ratio, remedy="stiffen the bracing")]

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        theta = _theta(trial)[:, 0]
        storey, direction = map(int, np.unravel_index(theta.argmax(), theta.shape))
        weight, meaning = _weights(trial)[storey, 0], "weight of the floor on top of the storey"
        working = storey_forces(trial.response, storey, direction, weight, meaning)
        working.step("theta", theta.max(), "", "drift sensitivity", finding.clause, THETA)
        working.step("theta_max", THETA_NEGLIGIBLE, "", "limit")
        return working.ratio(self.utilisation(trial), finding.clause, "{theta} / {theta_max}")

    def remarks(self, trial: Trial) -> Remarks:
        return Remarks(not_checked=("theta under the weight of the floors above",))


def _weights(trial: Trial) -> Floats:
    """Of the floors, as (storeys, designs)."""
    return GRAVITY * trial.response.inertia.floor_mass.T


def _theta(trial: Trial) -> Floats:
    """(storeys, designs, directions)."""
    response, storeys = trial.response, trial.problem.analysis.storeys
    resisting = storeys.shears(response.spectral) * storeys.heights[:, None, None]
    return _weights(trial)[..., None] * response.storey_drifts / resisting
