"""Finds the worst row of each group: one span of one design in one situation."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._diagrams import INTERVALS, Diagrams, Pieces
from optimise.analysis._force_bounds import Bounds, ForceBounds
from optimise.analysis._forces import Forces
from optimise.analysis._situations import Situations
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._facets import Shaking
from optimise.checks._members._second_screen import MomentShapes, bounds_of
from optimise.checks._members._section_check import beyond_range
from optimise.checks._members._span_bound import SpanBound
from optimise.checks._members._span_check import RULES, BowedCheck, RowCheck, Rule, SpanCheck
from optimise.checks._members._spans import SpanData
from optimise.checks._records import LIMIT, Constraint
from optimise.checks._steel import Steel
from optimise.eurocode._en1993.critical_moment import load_weights

# Rows are checked so many at a time, which keeps their arrays in the cache.
_ROWS = 1500
# The same for their bounds, though never less than a design.
_BOUNDED_ROWS = 32_000
# Fewer rows than this are checked sooner than screened again, or than split into two rounds.
_WORTH_A_SCREEN, _WORTH_A_ROUND = 150, 1000


@dataclass(frozen=True)
class ForceSource:
    """Some situations, and how to get a trial's forces in them.

    ``shaking`` tells a search what changes the earthquake's part, besides the frame's stiffness.
    """

    situations: Situations
    seismic: bool
    forces: Callable[[Trial], Forces]
    shaking: Shaking | None = None


def force_sources(problem: Problem) -> list[ForceSource]:
    """The ULS situations, then the seismic ones."""
    return [
        ForceSource(problem.analysis.ultimate, False, lambda trial: trial.response.ultimate),
        ForceSource(problem.analysis.seismic, True, lambda trial: trial.response.seismic),
    ]


@dataclass(frozen=True)
class RowSet:
    seismic: bool
    forces: Callable[[Trial], Forces]
    shaking: Shaking | None
    pieces: Pieces
    bounds: ForceBounds
    data: SpanData

    @cached_property
    def moment_shapes(self) -> MomentShapes:
        return MomentShapes(self.data, self.pieces)


class MemberRows(Block):
    """Every rule on ``members`` (a mask), under the forces of ``sources``.

    A block that amplifies forces passes its own ``rule``, whose name and clause lead each finding.
    Other ``rules`` need their own ``_span_check`` and ``_bound``.
    """

    rules: tuple[Rule, ...] = RULES

    def __init__(
        self,
        problem: Problem,
        sources: Sequence[ForceSource],
        members: Bools,
        *,
        composite: bool = False,
        rule: Rule | None = None,
    ) -> None:
        self._problem, self._steel = problem, problem.steel
        self._data = data = SpanData(problem)
        self._active = members[data.member]
        analysis = problem.analysis
        slabs = np.array([member.composite is not None for member in analysis.model.members])
        unsagged = slabs if composite and slabs.any() else None
        self._sets = []
        for source in (source for source in sources if len(source.situations)):
            pieces = Pieces(
                analysis, data.spans, source.situations, seismic=source.seismic, unsagged=unsagged
            )
            bounds = ForceBounds(analysis.mesh, data.spans, pieces, load_weights(INTERVALS - 1))
            self._sets.append(
                RowSet(source.seismic, source.forces, source.shaking, pieces, bounds, data)
            )
        self._rules = [
            Rule(f"{rule.name}: {r.name}", f"{rule.clause}; {r.clause}", rule.remedy) if rule else r
            for r in self.rules
        ]
        self._amplifier = rule
        self._checked = np.unique(data.group[self._active])
        limits = np.stack([self._steel.tube_slenderness, self._steel.thickness_ratio])
        self._range = beyond_range(limits) * (rule is None)
        self._by_group = np.argsort(data.group, kind="stable")
        self._groups, self._first = np.unique(data.group[self._by_group], return_index=True)
        self._place = np.searchsorted(self._groups, data.group[self._by_group])
        name = rule.name if rule else "members"
        self.constraints = tuple(Constraint(name, problem.group_names[g]) for g in self._checked)

    def utilisation(self, trial: Trial) -> Floats:
        worst = self._range.max(axis=0)[trial.choice]
        forces = [each.forces(trial) for each in self._sets]
        screens = [self._bounds(trial, s, f) for s, f in zip(self._sets, forces, strict=True)]
        # Each group's likeliest row sets a mark, and only rows that might pass it follow.
        for each, own, (bound, _) in zip(self._sets, forces, screens, strict=True):
            span, design, situation = self._largest(bound)
            self._raise(worst, trial, each, own, span, design, situation)
            bound[design, situation, span] = 0.0
        settled = trial.stop_at_failure & (worst.max(axis=0) > LIMIT)
        for each, own, (bound, sizes) in zip(self._sets, forces, screens, strict=True):
            mark = np.where(settled, np.inf, worst).T.take(self._data.group, axis=1)
            rows = np.flatnonzero(~(bound <= mark[:, None]) & self._active)
            closer = self._closer(trial, each, own, sizes, rows, bound)
            design, situation, span = np.unravel_index(rows, bound.shape)
            left = np.flatnonzero(~(closer <= mark[design, span]))
            if len(left) > _WORTH_A_ROUND + worst.size:
                # The closer bounds may point to a likelier row, and so to a higher mark.
                slot = self._data.group[span[left]] * trial.designs + design[left]
                top = np.zeros(worst.size, dtype=closer.dtype)
                np.fmax.at(top, slot, closer[left])
                is_top = closer[left] == top[slot]
                first = left[is_top][np.unique(slot[is_top], return_index=True)[1]]
                self._raise(worst, trial, each, own, span[first], design[first], situation[first])
                closer[first] = 0.0
                left = left[~(closer[left] <= worst.take(slot))]
            self._raise(worst, trial, each, own, span[left], design[left], situation[left])
        return np.asarray(worst[self._checked])

    def of_group(self, group: int) -> Self:
        """The same block with only one group's rows, for its findings."""
        narrowed = copy(self)
        narrowed._active = self._active & (self._data.group == group)
        return narrowed

    def option_utilisation(self) -> Floats:
        return np.asarray(self._range.max(axis=0))

    def _ratios(
        self, each: RowSet, forces: Forces, span: Ints, design: Ints, situation: Ints, option: Ints
    ) -> Floats:
        ratios = np.zeros(len(span))
        for rows, check in self._checks(each, forces, span, design, situation, option):
            ratios[rows] = check.member_ratios().max(axis=0)
            ratios[rows] = np.maximum(ratios[rows], check.bending(ratios[rows]))
        return ratios

    @cached_property
    def _span_bound(self) -> SpanBound:
        return SpanBound(self._problem, self._data)

    def _bounds(self, trial: Trial, each: RowSet, forces: Forces) -> tuple[Floats, list[Bounds]]:
        """:meth:`_bound` for all designs, a few at a time, and the forces of each few."""
        shape = (len(forces.situations), len(self._active))
        bound, sizes = np.empty((trial.designs, *shape), dtype=np.float32), []
        step = max(_BOUNDED_ROWS // (shape[0] * shape[1]), 1)
        for start in range(0, trial.designs, step):
            some = slice(start, start + step)
            sizes.append(each.bounds(forces, some))
            bound[some] = self._bound(trial.choice[:, some], sizes[-1])
        return bound, sizes

    def _closer(
        self,
        trial: Trial,
        each: RowSet,
        forces: Forces,
        sizes: list[Bounds],
        rows: Ints,
        bound: Floats,
    ) -> Floats:
        """``bound`` at the flat indices ``rows``, lowered by the shape of My where it helps."""
        closer = bound.take(rows)
        plain = self.rules is RULES and forces.spread is None and forces.bow is None
        if not plain or len(rows) < _WORTH_A_SCREEN:
            return closer
        some = np.flatnonzero(each.moment_shapes.covered[rows % len(self._active)])
        if len(some) >= _WORTH_A_SCREEN:
            design, situation, span = np.unravel_index(rows[some], bound.shape)
            option = trial.choice[self._data.group[span], design]
            steel, own = self._steel.take(option), bounds_of(sizes, rows[some])
            with np.errstate(over="ignore", invalid="ignore"):
                shape = each.moment_shapes(forces, span, design, situation, steel)
                closer[some] = self._span_bound.of_rows(option[None], span, own, shape).ravel()
        return closer

    def _bound(self, choice: Ints, forces: Bounds) -> Floats:
        """(designs, situations, spans): no rule of a row exceeds it, unless it is NaN."""
        with np.errstate(over="ignore", invalid="ignore"):
            return self._span_bound(choice, forces)

    def _largest(self, values: Floats) -> tuple[Ints, Ints, Ints]:
        """The span, design and situation of the largest value of each group in each design.

        ``values`` is (designs, situations, spans), and a NaN counts as the largest.
        """
        peak = values.max(axis=1).T
        peak[np.isnan(peak)] = np.inf
        peak[~self._active] = -np.inf
        peak = peak[self._by_group]
        is_top = peak == np.maximum.reduceat(peak, self._first)[self._place]
        position = np.where(is_top, np.arange(len(peak))[:, None], len(peak))
        span = self._by_group[np.minimum.reduceat(position, self._first)].ravel()
        design = np.tile(np.arange(len(values)), len(self._first))
        span, design = span[self._active[span]], design[self._active[span]]
        return span, design, values[design, :, span].argmax(axis=1)

    def _raise(
        self,
        worst: Floats,
        trial: Trial,
        each: RowSet,
        forces: Forces,
        span: Ints,
        design: Ints,
        situation: Ints,
    ) -> None:
        """Raise ``worst`` (groups, designs) to the utilisation of these rows."""
        slot = self._data.group[span] * trial.designs + design
        flat = worst.reshape(-1)
        for rows, check in self._checks(
            each, forces, span, design, situation, trial.choice.take(slot)
        ):
            np.maximum.at(flat, slot[rows], check.member_ratios().max(axis=0))
            np.maximum.at(flat, slot[rows], check.bending(flat[slot[rows]]))

    def _checks(
        self, each: RowSet, forces: Forces, span: Ints, design: Ints, situation: Ints, option: Ints
    ) -> Iterator[tuple[slice, RowCheck]]:
        for start in range(0, len(span), _ROWS):
            rows = slice(start, start + _ROWS)
            where, steel = (
                (span[rows], design[rows], situation[rows]),
                self._steel.take(option[rows]),
            )
            check = self._span_check(
                each.pieces, each.pieces.diagrams(forces, *where), where[0], steel
            )
            covered = self._data.bows_as_checked[span[rows]]
            if forces.bow is not None and self.rules is RULES and covered.any():
                diagrams = each.pieces.diagrams(replace(forces, bow=None), *where)
                straight = self._span_check(each.pieces, diagrams, where[0], steel)
                check = BowedCheck(check, straight, covered)
            yield rows, check

    def _span_check(self, pieces: Pieces, diagrams: Diagrams, span: Ints, steel: Steel) -> RowCheck:
        return SpanCheck(self._data, pieces, diagrams, span, steel)
