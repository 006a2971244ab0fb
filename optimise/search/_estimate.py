"""The designs that a local model favours, once it has learnt from the trials around it."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.checks._facets import excess_of
from optimise.search._archive import Archive, Trial
from optimise.search._knapsack import Knapsack
from optimise.search._palette import Palette
from optimise.search._space import Space

_LESSONS = 48
_TELLING = (-0.4, 0.4)  # beyond this an excess says only "far from the limit"
# The expected error of a slope: in a row whose coupling is modelled, and in one where it is not.
_SLOPE_ERRORS = (0.015, 0.15)
_OPTION_ERROR = 0.003
_CURVATURE, _NOISE = 0.03, 5e-4
_HOPELESS = 0.15
_PLACES = 2  # so far along its list a variable may always move


@dataclass(frozen=True)
class Move:
    """From ``centre``, no ln A changes by more than ``reach``, and ``held`` variables not at all.

    ``caution`` is the share by which every sensitivity is feared to be wrong.
    """

    centre: Ints
    reach: float
    held: Bools | None = None
    caution: float = 0.0


class Estimate:
    """Every constraint around ``anchor``, a trial that has been modelled.

    What the model leaves out is learnt by ridge regression on ln A, ln Iy and ln Iz, so it stays a
    sum over the variables. An estimate only orders designs: it never declares one feasible.
    """

    def __init__(self, space: Space, anchor: Trial, seen: Archive) -> None:
        self._space, self.anchor, model = space, anchor, anchor.model or space.model_of(anchor)
        self._present = space.first + anchor.x
        self._away = space.log_stiffness - space.log_stiffness[self._present][space.variable]
        self._constraint, self._excess = model.constraint, model.excess.copy()
        self._change = model.change - model.change[:, self._present][:, space.variable]
        self._cost = space.costs_around(anchor.x)
        self._match(excess_of(anchor.utilisation * space.scale))
        self._doubt = model.doubt
        coupled = np.bincount(model.constraint, model.doubt.any(axis=1), len(anchor.utilisation))
        self._learn(seen, coupled > 0)

    def propose(
        self, move: Move, chains: int, rng: np.random.Generator, below: float
    ) -> tuple[Ints, Floats]:
        """Designs that cost less than ``below``, best first, and the excess expected of each."""
        space, variable = self._space, self._space.variable
        centre = space.first + move.centre
        away = np.abs(space.log_stiffness - space.log_stiffness[centre][variable])
        near = (away <= move.reach * np.array([1.0, 3.0, 3.0]) + [0, 0.5, 1]).all(axis=1)
        near |= np.abs(space.place - space.place[centre][variable]) <= _PLACES
        # To share a section, a variable may have to go far.
        counts_kinds = bool(space.fee or space.most_kinds)
        usable = (near | counts_kinds) & self.hopeful(_HOPELESS)
        if move.held is not None:
            usable &= ~move.held[variable]
        usable[centre] |= (np.bincount(variable, usable) == 0) | space.is_allowed[centre]
        column, anchor = np.flatnonzero(usable), self.anchor
        excess, budgets = space.budgets(anchor.x)
        change = self._change[:, column] + move.caution * self._doubt[:, column]
        knapsack = Knapsack(
            variable[column],
            self._cost[column] / anchor.cost,
            np.append(self._excess, excess),
            np.vstack([change, budgets[:, column]]),
        )
        budget = below / anchor.cost - 1 - 1e-9
        if counts_kinds:
            palette = Palette(
                space.kind[column], space.most_kinds or space.variables, space.fee / anchor.cost
            )
            budget += palette.fee * space.value(anchor.x[None], "distinct_sections")[0]
            picks, excess = palette.best(knapsack, chains, budget, rng)
        else:
            picks, excess = knapsack.best(chains, budget, rng)
        return column[picks] - space.first, excess

    def excess(self, X: Ints, caution: float) -> Floats:
        """(designs,): the largest."""
        rows = self._space.picked(X) @ (self._change + caution * self._doubt).T
        return np.asarray((self._excess + rows).max(axis=1, initial=-1.0))

    def suspects(self, X: Ints) -> Ints:
        """(designs,): the constraint that each is likeliest to fail; the last among equals."""
        return np.asarray(
            self._constraint[(self._rows(X) + 1e-5 * self._constraint).argmax(axis=1)]
        )

    def _rows(self, X: Ints) -> Floats:
        return np.asarray(self._excess + self._space.picked(X) @ self._change.T)

    def hopeful(self, slack: float) -> Bools:
        """(columns,): the options that, with help from the rest, come within ``slack`` of passing.

        Where no option of a variable does, those that come within it of the best.
        """
        space = self._space
        relief = np.minimum.reduceat(
            np.where(space.is_allowed, self._change, 0), space.first, axis=1
        )
        others = np.maximum(relief.sum(axis=1, keepdims=True) - relief, -1.0) / 2
        alone = self._change + (self._excess[:, None] + others)[:, space.variable]
        worst = np.where(space.is_allowed, alone.max(axis=0, initial=0.0), np.inf)
        return np.asarray(worst <= np.minimum.reduceat(worst, space.first)[space.variable] + slack)

    def _worst(self, rows: Floats) -> Floats:
        """(constraints, designs) from (designs, rows)."""
        worst = np.full((len(self.anchor.utilisation), len(rows)), _TELLING[0])
        np.maximum.at(worst, self._constraint, rows.T)
        return worst

    def _match(self, found: Floats) -> None:
        """Where the facets miss what governs, lift the largest to it."""
        largest = self._worst(self._excess[None])[self._constraint, 0]
        top = self._excess >= largest
        self._excess[top] = np.maximum(self._excess, found[self._constraint])[top]

    def _learn(self, seen: Archive, coupled: Bools) -> None:
        space, trials = self._space, [t for t in seen.trials.values() if not t.partial]
        X = np.array([trial.x for trial in trials])
        place = self._away[space.first + X].reshape(len(X), -1) * space.feature_weights
        distance = np.square(place).sum(axis=1)
        moved = self.anchor.x != X
        near = np.argsort(distance, kind="stable")
        near = near[moved[near].any(axis=1)][:_LESSONS]
        if not near.size:
            return
        X, place, moved = X[near], place[near], moved[near]
        found = np.array([trials[i].utilisation * space.scale for i in near]).T
        surprise = np.clip(excess_of(found), *_TELLING)
        surprise -= np.clip(self._worst(self._rows(X)), *_TELLING)
        # A rule that scores 0 while it holds has no slope to learn.
        surprise *= (found > 0) & (self.anchor.utilisation > 0)[:, None]
        picked = space.picked(X).toarray() * ~np.isin(np.arange(len(space.variable)), self._present)
        by_option = _OPTION_ERROR**2 * picked
        # The error of one change is that option's own; that of several is partly their interplay.
        interplay = distance[near] - np.square(place).reshape(*X.shape, 3).sum(axis=2).max(axis=1)
        noise = np.diag((_CURVATURE * (interplay + distance[near] / 4)) ** 2 + _NOISE**2)
        features = self._away * space.feature_weights[:3]
        by_slope = (place.reshape(*X.shape, 3)[:, space.variable] * features).sum(axis=2)
        for kind, error in zip((coupled, ~coupled), _SLOPE_ERRORS, strict=True):
            covariance = error**2 * place @ place.T + by_option @ picked.T + noise
            rows = kind[self._constraint]
            weights = np.linalg.solve(covariance, surprise[self._constraint[rows]].T).T
            self._change[rows] += weights @ (error**2 * by_slope + by_option)
