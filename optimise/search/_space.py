"""What is known of the designs before any of them is analysed."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from math import prod
from typing import Protocol

import numpy as np
from scipy import sparse

from optimise._arrays import Bools, Floats, Ints, run_starts
from optimise.checks._facets import LocalModel
from optimise.checks._records import LIMIT, Batch, Constraint
from optimise.checks._structure import Design
from optimise.sections._section import Section

_MISFIT_BLOCK = 20_000
_SMALL = 30_000  # up to this many designs, each is a neighbour of every other
_PROPERTY_WEIGHTS = (0.7, 0.5, 0.5)  # of ln A, ln Iy and ln Iz in a distance


class Sizing(Protocol):
    """The part of the evaluator that a search uses. ``X`` is (designs, variables)."""

    @property
    def sections(self) -> Sequence[Sequence[Section]]: ...
    @property
    def variable_of(self) -> Mapping[str, int]: ...
    @property
    def option_mass_kg(self) -> Sequence[Floats]: ...
    @property
    def admissible(self) -> Sequence[Bools]: ...
    @property
    def baseline(self) -> Ints | None: ...
    @property
    def constraints(self) -> Sequence[Constraint]: ...
    @property
    def elements(self) -> int: ...
    def __call__(self, X: Ints, /) -> Batch: ...
    def examine(self, X: Ints, /) -> tuple[Batch, Sequence[Floats]]: ...
    def linearise(self, x: Ints, /) -> tuple[Batch, LocalModel]: ...
    def refute(self, X: Ints, suspects: Ints, /) -> Batch: ...
    def mass_kg(self, X: Ints, /) -> Floats: ...
    def misfit(self, X: Ints, /) -> Floats: ...
    def design(self, x: Ints, /) -> Design: ...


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

    def cost(self, X: Ints, mass_kg: Floats | None = None) -> Floats:
        """(designs,): what the search makes least."""
        return self.evaluator.mass_kg(X) if mass_kg is None else mass_kg

    def costs_around(self, x: Ints) -> Floats:
        """(columns,): what each option adds to the cost of ``x``."""
        table = np.concatenate(self.evaluator.option_mass_kg)
        added = table - table[self.first + x][self.variable]
        if not self._is_sum:
            added[self.is_allowed] = self.cost(self.single_changes(x)) - self.cost(x[None])
        return np.asarray(added)

    @cached_property
    def _is_sum(self) -> bool:
        """Rigid zones and added plates make the mass differ from the sum over the options."""
        X = self.sample(8, np.random.default_rng(0))
        sums = np.concatenate(self.evaluator.option_mass_kg)[self.first + X].sum(axis=1)
        return bool(np.allclose(sums, self.cost(X), rtol=1e-9))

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

    def neighbours(self, x: Ints) -> Ints:
        """Those that seem cheaper of its single changes or, in a small space, of all designs."""
        X = self.everything() if self.count <= _SMALL else self.single_changes(x)
        return np.asarray(X[self.costs_around(x)[self.first + X].sum(axis=1) < 0])

    def misfit(self, X: Ints) -> Floats:
        """(designs,): by how much the worst rule that needs no analysis is broken, or 0."""
        worst = np.zeros(len(X))
        for start in range(0, len(X), _MISFIT_BLOCK):
            block = slice(start, start + _MISFIT_BLOCK)
            worst[block] = self.evaluator.misfit(X[block])
        return np.maximum(worst - LIMIT, 0.0)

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
