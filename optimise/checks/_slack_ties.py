"""Fails a design in which slack ties leave a mechanism."""

import numpy as np

from optimise._arrays import Floats
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._records import FAILED, Constraint, Finding, Remarks
from optimise.checks._sheet import Sheet, Working

_NAME = "mechanism with slack ties"
_REMEDY = "add a tie that works the other way, or make this one a truss member"


class SlackTies(Block):
    """Every structure with ties gets this block."""

    constraints = (Constraint(_NAME, None),)

    def __init__(self, problem: Problem) -> None:
        analysis = self._analysis = problem.analysis
        service = analysis.situations([c.name for c in analysis.model.combinations_of("sls")])
        self._sets = [s for s in (analysis.ultimate, analysis.seismic, service) if len(s)]

    def utilisation(self, trial: Trial) -> Floats:
        collapsed: Floats = trial.response.shaken_loose.sum(axis=0, keepdims=True, dtype=float)
        for situations in self._sets:
            collapsed += trial.response.slackened(situations).collapsed.any(axis=1)
        return np.minimum(collapsed, 1.0) * FAILED

    def findings(self, trial: Trial) -> list[Finding]:
        for situations in self._sets:
            solved = trial.response.slackened(situations)
            if solved.collapsed.any():
                where = int(solved.collapsed[0].argmax())
                return [self._finding(solved.culprit[0, where], situations.label(where))]
        loose = self._analysis.ties[trial.response.shaken_loose[:, 0]]
        return [self._finding(element, "the earthquake") for element in loose[:1]]

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        working = Working()
        working.note(
            "This tie goes slack, and no other member takes over. The structure is then a "
            "mechanism, whatever its sections, so there is no ratio to work out."
        )
        return working.ratio(FAILED, finding.clause, "")

    def remarks(self, trial: Trial) -> Remarks:
        analysis, warnings = self._analysis, []
        if analysis.model.earthquake is not None:
            shaken = trial.response.seismic
            assert shaken.spread is not None
            kept = np.setdiff1d(analysis.ties, np.concatenate(analysis.slack_by_sense))
            least = (shaken.basic - shaken.spread.basic)[0, kept, 0].min(axis=1)
            if (least < -1e-6).any():
                name = analysis.model.members[analysis.mesh.member[kept[least.argmin()]]].name
                warnings.append(
                    f"The tie '{name}' is taken as held taut by gravity, but the earthquake would "
                    "slacken it, so the forces around it may be too low. Make it a truss member."
                )
        return Remarks(tuple(warnings), ("sag and pretension of ties",))

    def _finding(self, element: int, label: str) -> Finding:
        tie = self._analysis.model.members[self._analysis.mesh.member[element]]
        return Finding(_NAME, "equilibrium", FAILED, tie.group, tie.name, label, _REMEDY)
