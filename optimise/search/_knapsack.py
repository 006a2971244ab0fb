"""Picks one option per variable, cheaply, under limits on sums over the options.

The linear relaxation prices the limits and shortlists the options. Many chains then anneal side by
side from its answer, one variable at a time, while the penalty on a broken limit grows.
"""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats, Ints

# Costs are shares of a whole design's. That of exceeding a limit by 1 is steep, but finite, so
# that there is always an answer.
_PENALTY, _FIRST_PENALTY, _LAST_PENALTY = 4.0, 0.02, 12.0
_EASY, _HARD = 0.2, 0.002  # how far a second variable can move a row
_STIFFNESS = 0.05  # the cost of mending a limit, per square of its excess
_HOTTEST, _COOLEST = (1e-3, 3e-2), 5e-4  # the chains start over a range of temperatures
_SHORTLIST, _SWEEPS = 8, 12
_ROUNDS, _NEARLY = 3, 0.02
_SLIGHT = 5e-4  # a change that is left out of the relaxation
_MOST_PIVOTS = 2_000


@dataclass(frozen=True)
class Knapsack:
    """Row r holds if ``excess[r]`` plus ``change[r]`` at the picked columns is 0 or less.

    ``variable`` (columns,) rises from 0.
    """

    variable: Ints
    cost: Floats
    excess: Floats
    change: Floats

    def best(self, chains: int, budget: float, rng: np.random.Generator) -> tuple[Ints, Floats]:
        """Distinct picks (picks, variables) that cost less than ``budget``, best first.

        Also gives how far each exceeds its worst limit.
        """
        binding = self._binding()
        prices, harm, over = binding.standing()
        harm += _STIFFNESS * np.square(over).sum(axis=0)
        ranked = np.split(np.lexsort((harm, self.variable)), self._first[1:])
        lists: list[Ints] = [columns[:_SHORTLIST] for columns in ranked]
        picks: Ints = np.unique(binding.annealed(prices, lists, chains, budget, rng), axis=0)
        picks = picks[self.cost[picks].sum(axis=1) < budget]
        over = np.maximum(binding.excess + binding.change.T[picks].sum(axis=1) - 1e-9, 0.0)
        order = np.argsort(
            self.cost[picks].sum(axis=1) + 10 * _LAST_PENALTY * over.sum(axis=1), kind="stable"
        )
        return picks[order], over.max(axis=1, initial=0.0)[order]

    def among(self, column: Ints) -> "Knapsack":
        """With only some columns, of which every variable must keep one."""
        return Knapsack(
            self.variable[column], self.cost[column], self.excess, self.change[:, column]
        )

    def harm_alone(self) -> Floats:
        """(columns,): about what each would cost in all, with the other variables at their best."""
        _, harm, over = self._binding().standing()
        return np.asarray(harm + _PENALTY * np.square(over).max(axis=0, initial=0.0))

    def standing(self) -> tuple[Floats, Floats, Floats]:
        """The price of each row, each column's cost at those prices, and what it would break.

        A mixture may stand far from any one option, so the last counts for much.
        """
        share, prices = self._priced(self._first)
        mean = np.add.reduceat(self.change * share, self._first, axis=1)
        alone = self.change - mean[:, self.variable] + (self.excess + mean.sum(axis=1))[:, None]
        return prices, self.cost + prices @ self.change, np.maximum(alone, 0.0)

    @property
    def _first(self) -> Ints:
        return np.flatnonzero(np.diff(self.variable, prepend=-1))

    def _binding(self) -> "Knapsack":
        """Without the rows that no pick can break."""
        binds = self.excess + np.maximum.reduceat(self.change, self._first, axis=1).sum(axis=1) > 0
        return Knapsack(self.variable, self.cost, self.excess[binds], self.change[binds])

    def annealed(
        self,
        prices: Floats,
        lists: list[Ints],
        chains: int,
        budget: float,
        rng: np.random.Generator,
    ) -> Ints:
        """The picks that the chains pass through as they cool."""
        excess = np.append(self.excess, -min(budget, 1e3))
        change = np.vstack([self.change, self.cost]).astype(np.float32)
        binds = excess + sum(change[:, columns].max(axis=1) for columns in lists) > 0
        change, prices = change[binds], np.append(prices, 1.0)[binds]
        moves = [np.ascontiguousarray(change[:, columns].T) for columns in lists]
        rows = [np.flatnonzero(np.ptp(move, axis=0) > _SLIGHT) for move in moves]
        felt = [move[:, some] for move, some in zip(moves, rows, strict=True)]
        free = [variable for variable, columns in enumerate(lists) if len(columns) > 1]

        place, found = np.zeros((len(lists), chains), dtype=int), []
        state = np.tile(excess[binds] + sum(move[0] for move in moves), (chains, 1))
        state = (state - 1e-6).astype(np.float32)
        # A limit that hangs on one variable alone will not be mended later.
        sway = np.sort([np.ptp(move, axis=0) for move in moves], axis=0)[:-1].sum(axis=0)
        hardness = _EASY / np.clip(sway, _HARD, _EASY)
        if binds[-1]:
            hardness[-1] = _EASY / _HARD  # the budget
        penalties = np.geomspace(_FIRST_PENALTY, _LAST_PENALTY, _SWEEPS)[:, None] * hardness
        cooling = np.geomspace(np.geomspace(*_HOTTEST, chains), _COOLEST, _SWEEPS - 1)[..., None]
        for sweep, temperature in enumerate([*cooling, 0.0]):
            weights = (prices + penalties[sweep]).astype(np.float32)
            heat = temperature * np.log(rng.standard_exponential((len(lists), chains, _SHORTLIST)))
            for v in rng.permutation(free):
                state -= moves[v][place[v]]
                over = state.take(rows[v], axis=1)[:, None] + felt[v]
                merit = np.maximum(over, 0.0, out=over) @ weights[rows[v]] + self.cost[lists[v]]
                place[v] = (merit + heat[v, :, : len(lists[v])]).argmin(axis=1)
                state += moves[v][place[v]]
            if sweep >= _SWEEPS - 4:
                found.append([columns[at] for columns, at in zip(lists, place, strict=True)])
        return np.hstack(found).T

    def _priced(self, first: Ints) -> tuple[Floats, Floats]:
        """:func:`_relaxed`, which is slow with many rows, on only those that prove to matter."""
        excess, change = self.excess, self.change
        used, prices = excess > -_NEARLY, np.zeros(len(excess))
        if len(excess):
            used[np.maximum.reduceat(excess[:, None] + change, first, axis=1).argmax(axis=0)] = True
        for _ in range(_ROUNDS):
            share, prices[used] = _relaxed(self.variable, self.cost, excess[used], change[used])
            rows = excess + change @ share
            if not (rows[~used] > _NEARLY).any():
                break
            used |= rows > -_NEARLY
        return share, prices


def _relaxed(variable: Ints, cost: Floats, excess: Floats, change: Floats) -> tuple[Floats, Floats]:
    """Each column's share in the best mixture of options, and the price of each row."""
    from scipy.optimize import linprog  # slow to import

    rows, owner = len(excess), np.arange(variable[-1] + 1)[:, None] == variable
    found = linprog(
        np.concatenate([cost, np.full(rows, _PENALTY)]),
        np.hstack([np.where(np.abs(change) > _SLIGHT, change, 0.0), -np.eye(rows)]),
        -excess,
        np.hstack([owner, np.zeros((len(owner), rows))]),
        np.ones(len(owner)),
        method="highs-ds",
        options={"presolve": False, "maxiter": _MOST_PIVOTS},
    )
    if not found.success:
        return 1 / owner.sum(axis=1)[variable], np.zeros(rows)
    return found.x[: len(cost)], np.maximum(-found.ineqlin.marginals, 0.0)
