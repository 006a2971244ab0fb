"""One design, checked in full and kept open for a reader's questions."""

from collections.abc import Iterable

import numpy as np

from optimise._arrays import Floats
from optimise.checks._assessment import assessment_of, findings_by_block, trial_of
from optimise.checks._block import Block
from optimise.checks._evaluator import blas_threads, fail_closed, prepare_checks
from optimise.checks._records import FIT, LIMIT, Finding
from optimise.checks._reserve import RESERVE, reserve_sheet
from optimise.checks._sheet import Sheet
from optimise.checks._structure import Design, Structure


class Inspection:
    """``assessment`` is that of ``assess``; ``trial`` holds the analysis behind it."""

    def __init__(self, structure: Structure, design: Design) -> None:
        self.structure, self.design = structure, design
        self.trial = trial_of(structure, design)
        with blas_threads().limit(limits=1):
            self.checks = prepare_checks(self.trial.problem)
            self._owners: dict[Finding, Block | None] = findings_by_block(self.trial, self.checks)
            self.assessment = assessment_of(structure, self.trial, self.checks, list(self._owners))

    @property
    def is_singular(self) -> bool:
        """Whether the analysis gave nothing."""
        return bool(self.trial.response.singular[0])

    def sheet(self, finding: Finding) -> Sheet | None:
        """The values behind one of the assessment's findings; None if the analysis gave none."""
        if finding.check == RESERVE:
            return reserve_sheet(self.structure, finding)
        block = self._owners.get(finding)
        with blas_threads().limit(limits=1), np.errstate(all="ignore"):
            return block.sheet(self.trial, finding) if block else None

    def member_usage(self) -> tuple[Floats, list[str]]:
        """Each member's largest utilisation, and the check that gives it."""
        members = self.structure.model.members
        rows = [("no check applies", np.zeros(len(members))), *self._member_rows()]
        ratios = fail_closed(np.array([ratio for _, ratio in rows]))
        # Among equals the first stays first, as in the assessment.
        worst = ratios.round(12).argmax(axis=0)
        return ratios[worst, np.arange(len(members))], [rows[row][0] for row in worst]

    def _member_rows(self) -> Iterable[tuple[str, Floats]]:
        problem = self.trial.problem
        number = {member.name: i for i, member in enumerate(self.structure.model.members)}
        for block in () if self.is_singular else self.checks.leaves():
            with blas_threads().limit(limits=1):
                yield from block.member_ratios(self.trial).items()
        for finding in self.assessment.findings:
            if finding.member in number:
                holds = np.arange(len(number)) == number[finding.member]
            elif finding.group is not None and (
                finding.check != FIT or finding.utilisation > LIMIT
            ):
                holds = problem.member_group == problem.group_index[finding.group]
            else:
                continue
            yield finding.check, holds * finding.utilisation


class Inspector:
    """Inspects each design of a structure once, so that a run and its report share the work."""

    def __init__(self) -> None:
        self._done: list[Inspection] = []

    def __call__(self, structure: Structure, design: Design) -> Inspection:
        for each in self._done:
            if each.structure is structure and each.design == design:
                return each
        self._done.append(Inspection(structure, design))
        return self._done[-1]
