"""Combinations as columns of factors, with their sway imperfections."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._loading import Loading
from optimise.model._loads import Combination
from optimise.model._model import Model


@dataclass(frozen=True, eq=False)
class Situations:
    """A combination may stand several times, with different imperfections or earthquakes.

    ``factors`` is (columns of the loading, situations), and ``case_factors`` its load cases alone.
    """

    combinations: tuple[str, ...]
    variants: tuple[str, ...]
    factors: Floats
    case_factors: Floats

    def __len__(self) -> int:
        return len(self.combinations)

    def only(self, kept: Ints) -> "Situations":
        """Some of them."""
        names, variants = (
            tuple(each[i] for i in kept) for each in (self.combinations, self.variants)
        )
        return Situations(names, variants, self.factors[:, kept], self.case_factors[:, kept])

    def label(self, index: int) -> str:
        """The name of one situation, for a reader."""
        variant = self.variants[index]
        return f"{self.combinations[index]} ({variant})" if variant else self.combinations[index]


def plain_situations(
    model: Model,
    loading: Loading,
    combinations: Sequence[Combination],
    variants: Sequence[str] | None = None,
) -> Situations:
    """One situation for each combination, free of imperfections."""
    row = {case.name: number for number, case in enumerate(model.cases)}
    factors = np.zeros((loading.columns, len(combinations)))
    for column, combination in enumerate(combinations):
        for case, factor in combination.factors.items():
            factors[row[case], column] = factor
    names = tuple(combination.name for combination in combinations)
    return Situations(names, tuple(variants or [""] * len(names)), factors, factors[: len(row)])


def leaning_situations(model: Model, loading: Loading) -> Situations:
    """The ULS combinations, leaning one way at a time (EN 1993-1-1 5.3.2(8)).

    A combination leans with its horizontal load. It also takes every other direction, except those
    that its siblings take: the combinations that differ from it in wind alone.
    """
    combinations = model.combinations_of("uls")
    upright = plain_situations(model, loading, combinations)
    if not loading.lean_axes:
        return upright
    every = [(axis, sign) for axis in loading.lean_axes for sign in (1, -1)]
    distinct = every[::2] if model.mirrored else every
    pushes = np.stack([loading.case_loads[axis::6].sum(axis=0) for axis in (0, 1)])
    not_wind = np.array([case.action != "wind" for case in model.cases])

    own, families = [], []
    taken: dict[bytes, set[tuple[int, int]]] = {}
    for factors in upright.case_factors.T:
        push = pushes @ factors
        threshold = max(1e-6, 0.25 * np.abs(push).max())
        own.append([(a, sign) for a, sign in every if sign * push[a] > threshold] or distinct)
        families.append(factors[not_wind].tobytes())
        taken.setdefault(families[-1], set()).update(own[-1])

    leans = [
        (combination, axis, sign)
        for combination, first, family in zip(combinations, own, families, strict=True)
        for axis, sign in (*first, *(way for way in distinct if way not in taken[family]))
    ]
    situations = plain_situations(
        model,
        loading,
        [combination for combination, _, _ in leans],
        [f"lean {'+' if sign > 0 else '-'}{'xy'[axis]}" for _, axis, sign in leans],
    )
    for column, (_, axis, sign) in enumerate(leans):
        vertical = situations.case_factors[loading.leaning_cases, column]
        situations.factors[loading.lean_columns(axis), column] = sign * vertical
    return situations
