"""Checks on rows, each a composite beam of one design under some loads; alike ones count once."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from optimise._arrays import Floats, Ints, expand_runs, run_starts
from optimise.checks._block import Problem, Trial
from optimise.checks._composite._spans import SimpleSpans
from optimise.checks._composite._table import CompositeTable
from optimise.checks._members._span_check import Rule


@dataclass(frozen=True)
class Rows:
    """``pair`` is (members, designs) and ``values`` (numbers, members, designs, columns)."""

    pair: Ints
    values: Floats

    def one(self, member: int, column: int) -> "Row":
        """Of the first design, rounded as it is when it is checked."""
        values = _distinct_rows(self.pair[member, :1], self.values[:, member, :1, column])[1]
        return Row(self.pair[member, :1], np.array([column]), values)


class Row(NamedTuple):
    """One row, as the arguments of ``RowCheck.check``."""

    pair: Ints
    column: Ints
    values: Floats


class RowCheck(ABC):
    """Some rules on rows of numbers that say all that matters of a beam's loads."""

    rules: tuple[Rule, ...]

    def __init__(self, problem: Problem, spans: SimpleSpans, table: CompositeTable) -> None:
        self.problem, self.spans, self.table = problem, spans, table
        self._first = np.unique(np.sort(spans.kind), return_index=True)[1]

    @abstractmethod
    def values(self, trial: Trial) -> Floats:
        """(numbers, members, designs, columns)."""

    @abstractmethod
    def check(self, pair: Ints, column: Ints, values: Floats) -> Floats:
        """(rules, rows), from ``values`` (rows, numbers)."""

    @abstractmethod
    def label(self, trial: Trial, rule: int, member: int, column: int) -> str:
        """The combination behind one ratio of a trial of one design."""

    def rows(self, trial: Trial) -> Rows:
        """The rows of a batch."""
        option = trial.choice[self.problem.member_group[self.spans.members]]
        return Rows(self.table.offset[self.spans.kind, None] + option, self.values(trial))

    def ratios(self, rows: Rows) -> Floats:
        """(rules, members, designs, columns). Alike rows are checked once."""
        shape = rows.values.shape[1:]
        key = (rows.pair[..., None] * shape[2] + np.arange(shape[2])).ravel()
        first, values, place = _distinct_rows(key, rows.values.reshape(-1, len(key)))
        pair, column = np.divmod(key[first], shape[2])
        return self.check(pair, column, values)[:, place].reshape(-1, *shape)

    def predict(self, trial: Trial) -> Floats:
        """(pairs, designs): every candidate under the worst row of its kind."""
        rows, table = self.rows(trial), self.table
        worst = self.ratios(rows).max(axis=0)
        peak = worst.max(axis=2)
        order = np.lexsort((-peak.T, np.broadcast_to(self.spans.kind, peak.T.shape)))
        member, design = order[:, self._first].T, np.arange(trial.designs)
        column = worst[member, design].argmax(axis=2)
        values = rows.values[:, member, design, column].reshape(len(rows.values), -1)
        kind = np.repeat(np.arange(len(member)), trial.designs)
        first, values, place = _distinct_rows(kind * worst.shape[2] + column.ravel(), values)
        counts = table.counts[kind[first]]
        row, pair = expand_runs(table.first[kind[first]], counts)
        ratios = self.check(pair, column.ravel()[first][row], values[row]).max(axis=0)
        start = run_starts(counts)[place].reshape(-1, trial.designs)
        within = np.arange(len(table.kind)) - table.first[table.kind]
        return np.asarray(ratios[start[table.kind] + within[:, None]])


def _distinct_rows(key: Ints, values: Floats) -> tuple[Ints, Floats, Ints]:
    """Each distinct row once: where it stands and its values, and each row's place among them.

    ``values`` (columns, rows) are rounded to a millionth, so that round-off parts no alike beams.
    """
    finite = np.nan_to_num(np.clip(values, -1e12, 1e12), nan=1e12)
    whole = np.rint(finite * 1e6).astype(np.int64)
    mixers = np.random.default_rng(0).integers(2**62, size=len(whole) + 1) * 2 + 1
    digest = mixers[1:] @ whole + mixers[0] * key
    _, first, place = np.unique(digest, return_index=True, return_inverse=True)
    return first, whole[:, first].T / 1e6, place
