"""What is known of the designs before any of them is analysed."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from math import prod
from typing import Self, TypeAlias

import numpy as np
from scipy import sparse

from optimise._arrays import Bools, Floats, Ints, run_starts
from optimise.checks._facets import LocalModel
from optimise.checks._goal import PRICED
from optimise.checks._records import LIMIT, Batch
from optimise.search._archive import Trial
from optimise.search._sizing import Sizing

_MISFIT_BLOCK = 20_000
_SMALL = 30_000  # up to this many designs, each is a neighbour of every other
_PROPERTY_WEIGHTS = (0.7, 0.5, 0.5)  # of ln A, ln Iy and ln Iz in a distance


# Limits on some objectives, by name.
Aim: TypeAlias = tuple[tuple[str, float], ...]


class Space:
    """The designs of one problem: their masses, fit rules and section properties.

    ``allowed`` lists each variable's admissible options by rising mass; if it has none, all of
    them, so that a nearest miss can still be found.
    """

    def __init__(self, evaluator: Sizing) -> None:
        self.evaluator = evaluator
        self.sizes = [len(sections) for sections in evaluator.sections]
        self.variables = len(self.sizes)
        self.allowed: list[Ints] = [
            np.flatnonzero(admissible) if admissible.any() else np.arange(len(admissible))
            for admissible in evaluator.admissible
        ]
        self.count = prod(len(options) for options in self.allowed)
        self.is_small = self.count <= _SMALL
        # The variable that each constraint is reported under, or -1 for the whole structure.
        self.owner: Ints = np.array(
            [evaluator.variable_of.get(c.group or "", -1) for c in evaluator.constraints], dtype=int
        )
        # The options of all variables stand one after another, as columns.
        self.first = run_starts(np.array(self.sizes))
        self.variable: Ints = np.repeat(np.arange(self.variables), self.sizes)
        self.is_allowed: Bools = np.zeros(len(self.variable), dtype=bool)
        self.is_allowed[np.concatenate(list(map(np.add, self.first, self.allowed)))] = True
        self.place: Ints = np.cumsum(self.is_allowed)
        # (columns, 3): what decides the share of the load that a section attracts.
        properties = [(s.area, s.iy, s.iz) for sections in evaluator.sections for s in sections]
        self.log_stiffness: Floats = np.log(np.maximum(properties, 1e-16))
        self.feature_weights: Floats = np.tile(_PROPERTY_WEIGHTS, self.variables)
        self.kind: Ints = np.concatenate(evaluator.kinds).astype(int)
        goal = evaluator.goal
        self.fee = goal.per_section if goal.primary == "cost" else 0.0
        self.most_kinds = goal.most_sections
        self.aim: Aim = ()
        self._model: tuple[Trial, LocalModel] | None = None
        self.scale: Floats = np.ones(len(evaluator.constraints))  # on utilisations, by the aim
        self._is_drift = np.array([each.is_drift for each in evaluator.constraints], dtype=bool)

    def aimed(self, aim: Aim) -> Self:
        """The same designs, of which only those within the aim's limits count as feasible."""
        space, limits = copy(self), dict(aim)
        space.aim = aim
        most = np.where(self._is_drift, limits.get("drift", 1.0), 1.0)
        space.scale = 1 / np.minimum(most, min(limits.get("utilisation", 1.0), 1.0))
        if "distinct_sections" in limits:
            space.most_kinds = min(round(limits["distinct_sections"]), self.most_kinds or 10**9)
        return space

    def trials(self, X: Ints, batch: Batch) -> list[Trial]:
        """The evaluator's answer, design by design."""
        rows = zip(X, batch.mass_kg.tolist(), batch.utilisation, self.cost(X).tolist(), strict=True)
        return self.judged([Trial(*row) for row in rows])

    def model_of(self, trial: Trial) -> LocalModel:
        """For a trial read from a journal, which keeps no models."""
        if self._model is None or self._model[0] is not trial:
            self._model = trial, self.evaluator.linearise(trial.x, self.scale)[1]
        return self._model[1]

    def judged(self, trials: Sequence[Trial]) -> list[Trial]:
        """With their violations of this space's limits."""
        if not trials:
            return []
        ratios = np.array([trial.utilisation for trial in trials]) * self.scale
        ratios = np.column_stack([ratios, self._over_aim(np.array([trial.x for trial in trials]))])
        violation, excess = np.maximum(ratios - LIMIT, 0.0).sum(axis=1), ratios.max(axis=1) - 1
        each = zip(trials, violation.tolist(), np.maximum(excess, 0.0).tolist(), strict=True)
        return [replace(trial, violation=v, excess=e) for trial, v, e in each]

    def cost(self, X: Ints) -> Floats:
        """(designs,): what the search makes least."""
        return self.value(X, self.evaluator.goal.primary)

    def value(self, X: Ints, objective: str) -> Floats:
        """(designs,): an objective that needs no analysis."""
        evaluator = self.evaluator
        if objective == "distinct_sections":
            return evaluator.distinct(X) * 1.0
        fee = evaluator.goal.per_section if objective == "cost" else 0.0
        return evaluator.price(X, objective) + (fee * evaluator.distinct(X) if fee else 0.0)

    def objectives(self, trials: Sequence[Trial]) -> Floats:
        """(trials, objectives)."""
        X, ratios = (np.array([getattr(t, key) for t in trials]) for key in ("x", "utilisation"))
        columns = [
            ratios.max(axis=1, initial=0.0, where=self._is_drift | (name == "utilisation"))
            if name in ("drift", "utilisation")
            else self.value(X, name)
            for name in self.evaluator.goal.objectives
        ]
        return np.column_stack(columns)

    def costs_around(self, x: Ints, objective: str | None = None) -> Floats:
        """(columns,): what each option adds to the cost of ``x``, fees apart."""
        evaluator, objective = self.evaluator, objective or self.evaluator.goal.primary
        table = np.concatenate(evaluator.option_prices(objective))
        added = table - table[self.first + x][self.variable]
        if not self._is_sum:
            prices = evaluator.price(np.vstack([x, self.single_changes(x)]), objective)
            added[self.is_allowed] = prices[1:] - prices[0]
        return np.asarray(added)

    def budgets(self, x: Ints) -> tuple[Floats, Floats]:
        """The aim's limits on priced objectives, as the excess and change of a local model."""
        limits = [(name, limit) for name, limit in self.aim if name in PRICED]
        excess = [self.value(x[None], name)[0] / limit - 1 for name, limit in limits]
        change = [self.costs_around(x, name) / limit for name, limit in limits]
        return np.array(excess), np.reshape(change, (len(limits), len(self.variable)))

    def _over_aim(self, X: Ints) -> Floats:
        """(designs,): the largest ratio to a limit of the aim that needs no analysis."""
        free = [(n, limit) for n, limit in self.aim if n not in ("drift", "utilisation")]
        ratios = [self.value(X, name) / limit for name, limit in free]
        return np.asarray(np.max([np.zeros(len(X)), *ratios], axis=0))

    @cached_property
    def _is_sum(self) -> bool:
        """Rigid zones and added plates make the mass differ from the sum over the options."""
        X = self.sample(8, np.random.default_rng(0))
        sums = np.concatenate(self.evaluator.option_prices("mass"))[self.first + X].sum(axis=1)
        return bool(np.allclose(sums, self.evaluator.price(X, "mass"), rtol=1e-9))

    def distance(self, x: Ints, other: Ints) -> float:
        """In the logarithms of the sections' properties, squared."""
        apart = self.log_stiffness[self.first + x] - self.log_stiffness[self.first + other]
        return float(np.square(apart * _PROPERTY_WEIGHTS).sum())

    def picked(self, X: Ints) -> sparse.csr_array:
        """(designs, columns): 1 at the options of each design."""
        parts = np.ones(X.size), (self.first + X).ravel(), np.arange(len(X) + 1) * self.variables
        return sparse.csr_array(parts, shape=(len(X), len(self.variable)))

    def contenders(self, X: Ints, below: float, like: Ints) -> Bools:
        """Which designs cost less than ``below``, and keep the fit rules as well as ``like``."""
        if not len(X):
            return np.zeros(0, dtype=bool)
        misfit = self.misfit(np.vstack([like, X]))
        return np.asarray((self.cost(X) < below) & (misfit[1:] <= misfit[0]))

    def first_contenders(
        self, X: Ints, unseen: Callable[[Ints], Bools], below: float, like: Ints, count: int
    ) -> Ints:
        """The first ``count`` new ones, without testing all of a long list."""
        found, step = X[:0], 8 * count
        while len(found) < count and len(X):
            found = np.vstack([found, X[:step][self.contenders(X[:step], below, like)]])
            found, X, step = found[unseen(found)], X[step:], 4 * step
        return found[:count]

    def single_changes(self, x: Ints) -> Ints:
        """Every design that differs from ``x`` in at most one variable."""
        return np.vstack([self.swaps(x, variable) for variable in range(self.variables)])

    def neighbours(self, x: Ints, below: float) -> Ints:
        """Its single changes or, in a small space, all designs, that seem to cost less."""
        X = self.everything() if self.is_small else self.single_changes(x)
        added = self.costs_around(x)[self.first + X].sum(axis=1)
        if self.fee:
            added += self.fee * (self.evaluator.distinct(X) - self.evaluator.distinct(x[None]))
        X = X[added < below - self.cost(x[None])[0]]
        return np.asarray(X[self._over_aim(X) <= LIMIT] if len(X) else X)

    def misfit(self, X: Ints) -> Floats:
        """(designs,): by how much the worst rule that needs no analysis is broken, or 0."""
        worst = np.zeros(len(X))
        for start in range(0, len(X), _MISFIT_BLOCK):
            block = slice(start, start + _MISFIT_BLOCK)
            worst[block] = self.evaluator.misfit(X[block])
        return np.maximum(np.maximum(worst, self._over_aim(X)) - LIMIT, 0.0)

    def everything(self) -> Ints:
        """All ``count`` designs."""
        X = np.empty((self.count, self.variables), dtype=np.int64)
        position = np.arange(self.count)
        for variable, options in enumerate(self.allowed):
            position, digit = np.divmod(position, len(options))
            X[:, variable] = options[digit]
        return X

    def sample(self, count: int, rng: np.random.Generator) -> Ints:
        """Designs drawn at random."""
        return np.column_stack([rng.choice(options, count) for options in self.allowed])

    def swaps(self, x: Ints, variable: int) -> Ints:
        """``x`` with each allowed option of one variable in turn."""
        X = np.tile(x, (len(self.allowed[variable]), 1))
        X[:, variable] = self.allowed[variable]
        return X

    def nearest_fit(self, x: Ints) -> Ints:
        """A design near ``x`` that keeps the fit rules, or else the least misfit found."""
        x = x.copy()
        for variable, options in enumerate(self.allowed):
            x[variable] = options[np.abs(options - x[variable]).argmin()]
        if self.misfit(x[None])[0] == 0:
            return x
        for variable in range(self.variables):
            x = self._best_fit(self.swaps(x, variable), x)
        if self.misfit(x[None])[0] == 0:
            return x
        # Only the worst rule shows, so two broken ones can hide every single remedy.
        small = self.count <= _MISFIT_BLOCK
        others = self.everything() if small else self.sample(4096, np.random.default_rng(0))
        return self._best_fit(np.vstack([x, others]), x)

    def _best_fit(self, X: Ints, near: Ints) -> Ints:
        best: Ints = X[np.lexsort([np.abs(X - near).sum(axis=1), self.misfit(X)])[0]]
        return best
