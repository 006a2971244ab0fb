"""The block that checks every member to EN 1993-1-1."""

from dataclasses import dataclass, replace

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._members._guidance import GuidingRows
from optimise.checks._members._rows import RowSet, force_sources
from optimise.checks._members._sheets._rules import range_sheet, span_sheet
from optimise.checks._members._sheets._working import MemberWorking
from optimise.checks._members._span_check import BowedCheck, RowCheck, Rule, SpanCheck
from optimise.checks._members._spans import without_forks
from optimise.checks._records import FAILED, Finding, Remarks
from optimise.checks._sheet import Sheet

_RANGE_RULES = (
    Rule(
        "class 4 CHS",
        "EN 1993-1-1 Table 5.2",
        "so slender a tube needs EN 1993-1-6, which is not covered: use a thicker wall",
    ),
    Rule("plate thickness", "EN 1993-1-1 Table 3.1", "use plates of at most 80 mm"),
)


@dataclass(frozen=True)
class MemberResistance(ChecksAlikeOnce):
    """Cross-sections and buckling, in the ULS and, if ``seismic``, the seismic situations.

    Other checks must cover the groups in ``skip`` and, if ``composite``, the sagging of members
    that have a slab.
    """

    seismic: bool = True
    skip: tuple[str, ...] = ()
    composite: bool = False

    def prepare(self, problem: Problem) -> Block:
        sources = force_sources(problem)[: 1 + self.seismic]
        members = np.array([m.group not in self.skip for m in problem.analysis.model.members])
        return MemberChecks(problem, sources, members, composite=self.composite)


@dataclass(frozen=True)
class _Survey:
    """What is kept of every row of the design ``choice``.

    ``places`` gives each finding's set, rule, span and situation by its check and group, and
    ``worst`` is (rules, members).
    """

    choice: Ints
    findings: list[Finding]
    places: dict[tuple[str, str | None], tuple[RowSet, int, int, int]]
    worst: Floats


class MemberChecks(GuidingRows):
    """The rows, with findings, their sheets and remarks."""

    _last: _Survey | None = None

    def findings(self, trial: Trial) -> list[Finding]:
        self._last = self._survey(trial)
        return list(self._last.findings)

    def member_ratios(self, trial: Trial) -> dict[str, Floats]:
        names = [rule.name for rule in self._rules]
        return dict(zip(names, self._recalled(trial).worst, strict=True))

    def sheet(self, trial: Trial, finding: Finding) -> Sheet | None:
        option = trial.choice[self._problem.group_index[finding.group or ""], :1]
        section, material = self._problem.options[int(option[0])]
        working = MemberWorking(section, material, self._steel.take(option))
        if (place := self._recalled(trial).places.get((finding.check, finding.group))) is None:
            return range_sheet(working, finding, is_tube=finding.check == _RANGE_RULES[0].name)
        each, rule, span, situation = place
        forces, row = each.forces(trial), np.array([[span], [0], [situation]])
        ((_, check),) = self._checks(each, forces, row[0], row[1], row[2], option)
        unbowed = False
        if isinstance(check, BowedCheck):
            check, unbowed = check.behind(rule)
        if self._amplifier:
            working.note(f"The forces are those that {self._amplifier.clause} asks for.")
        if forces.bow is not None and trial.response.overload.any():
            working.note("A load is beyond buckling. Under it the forces are of first order.")
        elif forces.bow is not None:
            working.note(
                "The forces are of second order. The moment from the member's own bowing is left "
                "to the k factors, EN 1993-1-1 5.2.2(7)b."
                if unbowed
                else "The forces are of second order, with the member's own bowing."
            )
        return self._row_sheet(working, check, self.rules[rule], each, span)

    def _row_sheet(
        self, working: MemberWorking, check: RowCheck, rule: Rule, each: RowSet, span: int
    ) -> Sheet:
        assert isinstance(check, SpanCheck)
        return span_sheet(working, check, rule)

    def _recalled(self, trial: Trial) -> _Survey:
        if self._last is None or not np.array_equal(self._last.choice, trial.choice):
            self._last = self._survey(trial)
        return self._last

    def _survey(self, trial: Trial) -> _Survey:
        names, members = self._problem.group_names, self._problem.structure.model.members
        found = {
            (rule.name, names[group]): Finding(
                rule.name, rule.clause, ratio, names[group], remedy=rule.remedy
            )
            for rule, ratios in zip(_RANGE_RULES, self._range[:, trial.choice[:, 0]], strict=True)
            for group, ratio in enumerate(ratios.tolist())
            if ratio
        }
        survey = _Survey(trial.choice.copy(), [], {}, np.zeros((len(self.rules), len(members))))
        for each in self._sets:
            situations, every = each.forces(trial).situations, self.every_ratio(trial, each)
            for number, (rule, ratios) in enumerate(zip(self._rules, every, strict=True)):
                peaks = np.fmin(ratios[:, 0].max(axis=1), FAILED)
                np.maximum.at(survey.worst[number], self._data.member, peaks)
                for span, _, situation in zip(
                    *self._largest(np.moveaxis(ratios, 0, 2)), strict=True
                ):
                    key = rule.name, names[self._data.group[span]]
                    # A NaN must outlast later situations.
                    ratio = float(np.fmin(ratios[span, 0, situation], FAILED))
                    if ratio > (found[key].utilisation if key in found else 0.0):
                        survey.places[key] = each, number, int(span), int(situation)
                        found[key] = Finding(
                            rule.name,
                            rule.clause,
                            ratio,
                            key[1],
                            members[self._data.member[span]].name,
                            situations.label(int(situation)),
                            rule.remedy,
                        )
        return replace(survey, findings=list(found.values()))

    def every_ratio(self, trial: Trial, each: RowSet) -> Floats:
        """(rules, spans, designs, situations), with no row skipped."""
        forces = each.forces(trial)
        shape = (int(self._active.sum()), trial.designs, len(forces.situations))
        span, design, situation = np.indices(shape).reshape(3, -1)
        span = np.flatnonzero(self._active)[span]
        option = trial.choice[self._data.group[span], design]
        ratios = [
            np.vstack([check.member_ratios(), check.bending(np.zeros(len(span[rows])))])
            for rows, check in self._checks(each, forces, span, design, situation, option)
        ]
        every = np.zeros((len(self.rules), len(self._active), *shape[1:]))
        if ratios:
            every[:, self._active] = np.hstack(ratios).reshape(len(self.rules), *shape)
        return every

    def remarks(self, trial: Trial) -> Remarks:
        omitted = [
            "joints and their flexibility, and local forces on webs",
            "warping stresses in torsion, fatigue, fire and brittle fracture",
        ]
        if not self._problem.analysis.mesh.is_beam.all():
            omitted.append("bending of truss members under their own weight")
        warnings = []
        if loose := without_forks(self._problem.analysis.mesh):
            warnings.append(
                f"{len(loose)} member(s), such as '{loose[0]}', have an end that no support or "
                "crossing member holds, yet are checked as if held sideways and against twist "
                "there. That is unsafe for a cantilever or a splice: give their buckling lengths."
            )
        floors = self._problem.analysis.frame.freedoms.floors
        if floors.nodes.size:
            omitted.append("diaphragms, and the axial forces that they take from their members")
        checks = self._problem.structure.checks
        collected = tuple(group for check in checks for group in getattr(check, "collected", ()))
        if (relieved := floors.relieved(collected)).size:
            name = self._problem.structure.model.members[relieved[0]].name
            warnings.append(
                f"{len(relieved)} member(s) that meet a diagonal, such as '{name}', lie in a rigid "
                "diaphragm and so get no axial force. That is unsafe for a strut or a chord, "
                "unless the floor really takes the force: leave their nodes out of the diaphragm."
            )
        return Remarks(tuple(warnings), tuple(omitted))
