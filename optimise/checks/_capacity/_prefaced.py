"""Member checks under forces that capacity design has changed, whose sheets say how."""

from collections.abc import Callable

from optimise._arrays import Bools
from optimise.checks._block import Problem, Trial
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._members._check import MemberChecks
from optimise.checks._members._rows import ForceSource
from optimise.checks._members._span_check import Rule
from optimise.checks._records import Finding
from optimise.checks._sheet import Sheet, Working

# Writes how the forces on a member come about.
Preface = Callable[[Working, Place], None]


def prefaced(preface: Preface, trial: Trial, finding: Finding, sheet: Sheet) -> Sheet:
    """``sheet``, after the steps and notes of ``preface``."""
    if finding.member is None:
        return sheet
    working = Working()
    preface(working, Place(trial, trial.problem.analysis.mesh.member_index[finding.member]))
    before = working.ratio(finding.utilisation, "", "")
    return Sheet(before.steps[:-1] + sheet.steps, before.notes + sheet.notes)


class PrefacedChecks(MemberChecks):
    """Every rule on ``members`` (a mask) under one ``source``."""

    def __init__(
        self,
        problem: Problem,
        source: ForceSource,
        members: Bools,
        rule: Rule,
        preface: Preface,
        *,
        composite: bool,
    ) -> None:
        super().__init__(problem, [source], members, composite=composite, rule=rule)
        self._preface = preface

    def sheet(self, trial: Trial, finding: Finding) -> Sheet | None:
        sheet = super().sheet(trial, finding)
        return sheet and prefaced(self._preface, trial, finding, sheet)
