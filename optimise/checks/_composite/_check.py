"""Composite beams to EN 1994-1-1."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from optimise._arrays import Bools, Floats
from optimise._errors import InputError, suggestion
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._composite._report import connection_figures
from optimise.checks._composite._rows import Row, RowCheck, Rows
from optimise.checks._composite._rules import COMPOSITE_RULES, CompositeRules
from optimise.checks._composite._service import Casting, Service
from optimise.checks._composite._sheets._casting import casting_sheet
from optimise.checks._composite._sheets._ranges import range_sheet
from optimise.checks._composite._sheets._service import service_sheet
from optimise.checks._composite._sheets._strength import strength_sheet
from optimise.checks._composite._spans import SimpleSpans, simple_spans
from optimise.checks._composite._strength import Strength
from optimise.checks._composite._table import RANGE_RULES, CompositeTable
from optimise.checks._members._span_check import Rule
from optimise.checks._per_trial import PerTrial
from optimise.checks._records import FAILED, Constraint, Finding, Remarks
from optimise.checks._sheet import Sheet

# By group and check: the finding, and what writes its sheet.
_Worst = dict[tuple[str, str], tuple[Finding, Callable[[], Sheet]]]
_SHEETS: dict[type, Callable[[Any, int, Row], Sheet]] = {
    Strength: strength_sheet,
    Service: service_sheet,
    Casting: casting_sheet,
}
_NOT_CHECKED = (
    "the slab and its deck: bending, shear, cracking, ponding, and bars round edge studs",
    "composite beams: stresses in service, sagging together with torsion or minor-axis bending, "
    "holes in webs, props, footfall, and the deflection that their supporting beams add",
)


@dataclass(frozen=True, kw_only=True)
class CompositeBeams(ChecksAlikeOnce):
    """Every member that has a slab, as a simple span; it goes with MemberResistance(composite).

    ``casting`` names the load cases that hold the steel and the wet slab, by default every
    permanent one. ``service`` names the characteristic combinations, by default every "sls" one;
    the limits are each member's own ``deflection``.
    """

    rules: CompositeRules = COMPOSITE_RULES["code"]
    casting: tuple[str, ...] | None = None
    service: tuple[str, ...] | None = None

    def prepare(self, problem: Problem) -> Block:
        sets = simple_spans(problem)
        return _CompositeBeams(problem, self, sets) if sets else Block()


class _CompositeBeams(Block):
    def __init__(self, problem: Problem, given: CompositeBeams, sets: list[SimpleSpans]) -> None:
        self._problem, self._rules = problem, given.rules
        self._sets = [(spans, CompositeTable(problem, spans, given.rules)) for spans in sets]
        wet = _wet_cases(problem, given.casting)
        # Cases that are only assumed to be there at casting may come later, and creep.
        creeping = ~wet | (given.casting is None)
        every = [c.name for c in problem.structure.model.combinations_of("sls")]
        service = problem.analysis.situations(every if given.service is None else given.service)
        self._has_service = bool(service.case_factors.any())
        self._checks: list[RowCheck] = []
        self._worst = PerTrial(self._find_worst)  # a report asks for many sheets
        for spans, table in self._sets:
            if not (strength := Strength(problem, spans, table)).is_empty:
                self._checks.append(strength)
            if self._has_service:
                self._checks.append(
                    Service(problem, spans, table, given.rules, service, wet=wet, creeping=creeping)
                )
            if given.rules.casting_load is not None:
                self._checks.append(Casting(problem, spans, table, given.rules, wet))
        self._alone = np.zeros(len(problem.options))
        for _, table in self._sets:
            np.maximum.at(self._alone, table.option, table.ranges.max(axis=0))
        self._groups = np.unique(problem.member_group[np.concatenate([s.members for s in sets])])
        self.constraints = tuple(
            Constraint("composite beams", problem.group_names[group]) for group in self._groups
        )

    def utilisation(self, trial: Trial) -> Floats:
        worst = self._alone[trial.choice]
        for check in self._checks:
            ratios = check.ratios(check.rows(trial)).max(axis=(0, 3))
            np.maximum.at(worst, self._problem.member_group[check.spans.members], ratios)
        return np.asarray(worst[self._groups])

    def findings(self, trial: Trial) -> list[Finding]:
        return [finding for finding, _ in self._worst(trial).values()]

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        return self._worst(trial)[finding.group or "", finding.check][1]()

    def member_ratios(self, trial: Trial) -> dict[str, Floats]:
        worst: dict[str, Floats] = {}

        def note(rules: Sequence[Rule], spans: SimpleSpans, ratios: Floats) -> None:
            for rule, each in zip(rules, ratios, strict=True):
                known = worst.setdefault(rule.name, np.zeros(len(self._problem.member_group)))
                known[spans.members] = np.maximum(known[spans.members], each)

        for spans, table in self._sets:
            option = trial.choice[self._problem.member_group[spans.members], 0]
            note(RANGE_RULES, spans, table.ranges[:, table.offset[spans.kind] + option])
        for check in self._checks:
            note(check.rules, check.spans, check.ratios(check.rows(trial))[:, :, 0].max(axis=2))
        return worst

    def remarks(self, trial: Trial) -> Remarks:
        members = self._problem.structure.model.members
        groups: dict[str, list[dict[str, Any]]] = {}
        for spans, table in self._sets:
            for pair in np.flatnonzero(np.isin(table.option, trial.choice)):
                example = members[spans.examples[table.kind[pair]]]
                figures = connection_figures(table, int(pair))
                known = groups.setdefault(example.group, [])
                same = next((old for old in known if _agree(old, figures)), None)
                if same is None:
                    known.append(same := {"example": example.name, "beams": 0, **figures})
                same["beams"] += int((spans.kind == table.kind[pair]).sum())
        omitted = list(_NOT_CHECKED)
        if self._rules.full_connection:
            omitted.append("the shear connection of composite beams, which is assumed to be full")
        if self._rules.casting_load is None:
            omitted.append("composite beams while the slab is cast")
        if not self._has_service:
            omitted.append("deflection of composite beams: there is no SLS combination")
        return Remarks(self._warnings(groups), tuple(omitted), {"composite_beams": groups})

    def option_utilisation(self) -> Floats:
        return self._alone

    def predict(self, trial: Trial) -> Floats:
        predicted = np.repeat(self._alone[:, None], trial.designs, axis=1)
        for check in self._checks:
            np.maximum.at(predicted, check.table.option, check.predict(trial))
        return predicted

    def _find_worst(self, trial: Trial) -> _Worst:
        members = self._problem.structure.model.members
        found: _Worst = {}

        def note(
            rule: Rule, ratio: float, member: int, label: str | None, sheet: Callable[[], Sheet]
        ) -> None:
            group, name = members[member].group, members[member].name
            key = group, rule.name
            if ratio > (found[key][0].utilisation if key in found else 0.0):
                finding = Finding(rule.name, rule.clause, ratio, group, name, label, rule.remedy)
                found[key] = finding, sheet

        for spans, table in self._sets:
            for pair in np.flatnonzero(np.isin(table.option, trial.choice)).tolist():
                example = spans.examples[table.kind[pair]]
                for number, rule in enumerate(RANGE_RULES):
                    ratio = float(table.ranges[number, pair])
                    note(rule, ratio, example, None, partial(range_sheet, table, number, pair))
        for check in self._checks:
            rows = check.rows(trial)
            every = np.fmin(check.ratios(rows)[:, :, 0], FAILED)
            groups = self._problem.member_group[check.spans.members]
            for number, rule in enumerate(check.rules):
                for group in np.unique(groups):
                    ratios = np.where(groups[:, None] == group, every[number], -1.0)
                    item, column = divmod(int(ratios.argmax()), ratios.shape[1])
                    label = check.label(trial, number, item, column)
                    sheet = partial(_row_sheet, check, number, rows, item, column)
                    note(rule, float(ratios[item, column]), check.spans.members[item], label, sheet)
        return found

    def _warnings(self, groups: dict[str, list[dict[str, Any]]]) -> tuple[str, ...]:
        assumed = self._rules.full_connection
        short = [
            name
            for name, beams in groups.items()
            if any(b["degree"] < (1 if assumed else b["minimum_degree"]) - 1e-9 for b in beams)
        ]
        if not short:
            return ()
        if assumed:
            return (f"Full shear connection is assumed, but does not fit in: {', '.join(short)}.",)
        return (
            "Too few studs fit for the minimum degree of connection, so some beams must work as "
            f"bare steel in: {', '.join(short)}.",
        )


def _row_sheet(check: RowCheck, rule: int, rows: Rows, member: int, column: int) -> Sheet:
    return _SHEETS[type(check)](check, rule, rows.one(member, column))


def _agree(known: dict[str, Any], figures: dict[str, Any]) -> bool:
    return all(
        abs(known[key] - value) < 1e-6 if isinstance(value, float) else known[key] == value
        for key, value in figures.items()
    )


def _wet_cases(problem: Problem, names: tuple[str, ...] | None) -> Bools:
    """Which cases act while the slab is cast. Leaving the slab out of them would be unsafe."""
    cases = problem.structure.model.cases
    permanent = [case.name for case in cases if case.action == "permanent"]
    for name in names or ():
        if name not in permanent:
            raise InputError(
                f"'{name}' is no permanent load case, so it cannot be the wet slab. "
                f"{suggestion(name, permanent)}"
            )
    wet = [
        case.name in permanent and (names is None or case.name in names or case.self_weight != 0)
        for case in cases
    ]
    if not any(
        c.nodal or c.point or c.line for c, is_wet in zip(cases, wet, strict=True) if is_wet
    ):
        raise InputError(
            "composite beams need the slab's weight as a load in a permanent case that acts at "
            "casting; it is not added for you."
        )
    return np.array(wet)
