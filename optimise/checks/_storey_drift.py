"""Damage limitation at the mass centre of each storey."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise._errors import InputError
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._facets import Facets, Probe
from optimise.checks._records import Constraint, Finding, Remarks
from optimise.checks._sheet import Sheet
from optimise.checks._stability_sheets import storey_working

_REMEDY = "stiffen the frame, or allow more drift if the partitions can take it"


@dataclass(frozen=True)
class StoreyDrift(ChecksAlikeOnce):
    """``nu`` times each storey's design drift is at most ``ratio`` times its height.

    ``ratio`` is 0.005 with brittle partitions, 0.0075 with ductile ones and 0.010 with none.
    """

    ratio: float = 0.005
    nu: float = 0.5

    def prepare(self, problem: Problem) -> Block:
        model = problem.structure.model
        if model.earthquake is None:
            return Block()
        if len(model.storeys) < 2:
            raise InputError("a limit on storey drift needs the levels of the storeys.")
        return _StoreyDrift(problem, self)


class _StoreyDrift(Block):
    def __init__(self, problem: Problem, rule: StoreyDrift) -> None:
        analysis, self._rule = problem.analysis, rule
        self._allowed = rule.ratio * analysis.storeys.heights / rule.nu
        self._names = ["xy"[axis] for axis in analysis.shaking.axes]
        self.constraints = (Constraint("drift", None, is_drift=True),) * len(self._names)

    def utilisation(self, trial: Trial) -> Floats:
        return np.asarray(self._ratios(trial).max(axis=0).T)

    def findings(self, trial: Trial) -> list[Finding]:
        ratios = self._ratios(trial)[:, 0]
        storey, direction = np.unravel_index(ratios.argmax(), ratios.shape)
        where = f"E{self._names[direction]}, storey {storey + 1}"
        worst = float(ratios[storey, direction])
        return [Finding("drift", "EN 1998-1 4.4.3.2", worst, combination=where, remedy=_REMEDY)]

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        ratios = self._ratios(trial)[:, 0]
        storey, direction = map(int, np.unravel_index(ratios.argmax(), ratios.shape))
        working = storey_working(trial.response, storey, direction)
        working.step("nu", self._rule.nu, "", "reduction for a more frequent earthquake")
        working.step("alpha", self._rule.ratio, "", "drift allowed, over the height")
        formula = "{nu} * {d_r} / ({alpha} * 1000 * {h})"
        return working.ratio(ratios[storey, direction], finding.clause, formula)

    def facets(self, probe: Probe) -> Facets:
        value = self._ratios(probe.trial).ravel()
        direction = np.arange(len(value)) % len(self._names)
        return Facets.moved_by(direction, value, probe.on_storey_drifts())

    def remarks(self, trial: Trial) -> Remarks:
        drifts = 1000 * trial.response.storey_drifts[:, 0].T
        return Remarks(
            not_checked=("separation from neighbouring buildings (EN 1998-1 4.4.2.7)",),
            figures={
                "storey_drift_mm": dict(zip(self._names, drifts.tolist(), strict=True)),
                "storey_drift_limit_mm": (1000 * self._allowed).tolist(),
            },
        )

    def _ratios(self, trial: Trial) -> Floats:
        return trial.response.storey_drifts / self._allowed[:, None, None]
