"""Chooses which few sections a design may use, when their number is limited or has a price."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.search._knapsack import Knapsack

_DRAWS = 3
_NOISE = 0.01  # of a whole design's cost, between one draw and the next
_UNSERVED = 1e3
_MOST_SWAPS = 20


@dataclass(frozen=True)
class Palette:
    """At most ``most`` kinds, at ``fee`` each; ``kind`` is that of each column of a knapsack."""

    kind: Ints
    most: int
    fee: float

    def best(
        self, knapsack: Knapsack, chains: int, budget: float, rng: np.random.Generator
    ) -> tuple[Ints, Floats]:
        """As :meth:`Knapsack.best`, with the fees counted in the budget and in the order."""
        kind = np.unique(self.kind, return_inverse=True)[1]
        harm = np.full((knapsack.variable[-1] + 1, kind.max() + 1), _UNSERVED)
        harm[knapsack.variable, kind] = knapsack.harm_alone()
        found, tried = [], set()
        for draw in range(_DRAWS):
            chosen = self._chosen(harm + draw * _NOISE * rng.gumbel(size=harm.shape[1]) / len(harm))
            if chosen.tobytes() in tried:
                continue
            tried.add(chosen.tobytes())
            usable = (
                chosen[kind]
                | (np.bincount(knapsack.variable, chosen[kind]) == 0)[knapsack.variable]
            )
            column = np.flatnonzero(usable)
            left = budget - self.fee * (chosen.sum() - 1)
            picks, excess = knapsack.among(column).best(chains // 2, left, rng)
            found.append((column[picks], excess))
        picks, excess = map(np.concatenate, zip(*found, strict=True))
        kinds = 1 + (np.diff(np.sort(kind[picks], axis=1), axis=1) > 0).sum(axis=1)
        cost = knapsack.cost[picks].sum(axis=1) + self.fee * kinds
        order = np.lexsort((cost, excess))
        order = order[cost[order] < budget]
        return picks[order], excess[order]

    def _chosen(self, harm: Floats) -> Bools:
        """Kinds are added while that pays, and then swapped."""

        def best_beside(others: list[int]) -> tuple[int, float]:
            served = harm[:, others].min(axis=1, keepdims=True, initial=2 * _UNSERVED)
            totals = np.minimum(harm, served).sum(axis=0)
            return int(totals.argmin()), float(totals.min())

        chosen: list[int] = []
        total = np.inf
        while len(chosen) < self.most and (added := best_beside(chosen))[1] + self.fee < total:
            chosen, total = [*chosen, added[0]], added[1]
        for _ in range(_MOST_SWAPS):
            swaps = [best_beside(chosen[:i] + chosen[i + 1 :]) for i in range(len(chosen))]
            place = int(np.argmin([value for _, value in swaps]))
            if swaps[place][1] > total - 1e-12:
                break
            chosen[place], total = swaps[place]
        return np.isin(np.arange(harm.shape[1]), chosen)
