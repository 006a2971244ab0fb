"""What a design's utilisations would be with other sections, as sums over the groups.

A constraint is the largest of many smooth ratios, its *facets*. They guide a search, and never
decide whether a design passes.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Self, TypeAlias

import numpy as np
from scipy import sparse

from optimise._arrays import Bools, Floats, Ints, expand_runs, run_starts
from optimise.analysis._forces import Forces
from optimise.analysis._point_forces import forces_at
from optimise.analysis._virtual_work import VirtualWork

if TYPE_CHECKING:
    from optimise.checks._block import Block, Trial

# Gives a table (rows, options) for some elements, each in a seismic situation.
Shaking: TypeAlias = Callable[["Probe", Ints, Ints], Floats]

WORTH_A_SOLVE = 0.4  # a lesser ratio gets no sensitivities
_POINTS = np.array([0.0, 0.5, 1.0])
_RIVAL = 0.6  # of its constraint's largest: a lesser facet is left out
# Below this a ratio says only "far from the limit".
_SLACK = 0.3


@dataclass(frozen=True)
class Facets:
    """Each row is a ratio of ``value``, behind one ``constraint`` of a block.

    ``own`` (rows, options) is the ratio under the same forces, if one group took that option.
    ``demand``, in that shape, is the relative change of those forces.
    """

    constraint: Ints
    value: Floats
    own: Floats
    demand: Floats

    @classmethod
    def moved_by(cls, constraint: Ints, value: Floats, demand: Floats) -> Self:
        """Ratios whose limits depend on no section."""
        return cls(constraint, value, np.broadcast_to(value[:, None], demand.shape), demand)

    def times(self, margins: Floats, present: Ints) -> Self:
        """With ``margins`` (constraints, options), of which each has the ``present`` column."""
        margins = margins[self.constraint]
        value = self.value * margins[np.arange(len(margins)), present[self.constraint]]
        own = np.where(self.own == self.value[:, None], value[:, None], self.own * margins)
        return type(self)(self.constraint, value, own, self.demand)

    @classmethod
    def joined(cls, parts: Sequence[Self], offsets: Sequence[int]) -> Self:
        """All rows, with each part's constraints numbered from its offset."""
        return cls(
            np.concatenate([part.constraint + n for part, n in zip(parts, offsets, strict=True)]),
            *(np.concatenate([getattr(p, f) for p in parts]) for f in ("value", "own", "demand")),
        )


@dataclass(frozen=True)
class LocalModel:
    """Row r holds for a design if ``excess[r]`` plus ``change[r]`` at its options is 0 or less.

    The columns of ``change`` are the options of all variables, one after another. ``doubt`` is the
    size of the part that rests on sensitivities; a row without any knows nothing of other groups.
    """

    constraint: Ints
    excess: Floats
    change: Floats
    doubt: Floats

    @classmethod
    def of(cls, facets: Facets, ceiling: Floats, column: Ints) -> Self:
        """``ceiling`` is each constraint's limit, and ``column`` each option's place."""
        ceiling = ceiling[facets.constraint]
        value = np.fmin(facets.value / ceiling, 1e3)
        excess = excess_of(value)
        demand = np.nan_to_num(facets.demand)
        # What a section attracts scales all of its force, and so the others' effects on it too.
        is_own = facets.own != facets.value[:, None]
        row = np.nonzero(is_own)[0]
        own = facets.own[is_own] * np.maximum(1 + demand[is_own], 0.05) / ceiling[row]
        demand *= np.minimum(value / _SLACK, 1.0)[:, None]
        change = demand.copy()
        change[is_own] = excess_of(np.fmin(own, 1e3)) - excess[row]
        tables = [np.clip(table, -30.0, 30.0) for table in (change, np.abs(demand))]
        if (column != np.arange(len(column))).any():
            gather = sparse.csr_array((np.ones(len(column)), (np.arange(len(column)), column)))
            tables = [table @ gather for table in tables]
        return cls(facets.constraint, excess, *(table.astype(np.float32) for table in tables))


def excess_of(utilisation: Floats) -> Floats:
    """The share of the demand that would have to go."""
    return 1 - 1 / np.maximum(utilisation, _SLACK)


def rivals(ratios: Floats, constraint: Ints, most: int) -> tuple[Ints, Ints]:
    """The item and column of each constraint's largest distinct ``ratios`` (items, columns)."""
    flat, owner = np.nan_to_num(ratios.ravel(), nan=1e6), np.repeat(constraint, ratios.shape[1])
    largest = np.zeros(constraint.max(initial=0) + 1)
    np.maximum.at(largest, constraint, flat.reshape(ratios.shape).max(axis=1))
    near = np.flatnonzero(flat >= _RIVAL * largest[owner])
    near = near[np.lexsort((-flat[near], owner[near]))]
    same = (np.diff(flat[near], prepend=np.inf) > -1e-7) & (np.diff(owner[near], prepend=-1) == 0)
    near = near[~same]
    rank = np.arange(len(near)) - np.searchsorted(owner[near], owner[near])
    item, column = np.divmod(near[rank < most], ratios.shape[1])
    return item, column


class Probe:
    """A ``trial`` of one design, and the relative change of demands on it.

    Only the ``wanted`` options need be looked at.
    """

    def __init__(self, trial: Trial, wanted: Bools) -> None:
        self.trial, self.problem, self.wanted = trial, trial.problem, wanted.copy()
        self.wanted[trial.choice] = True
        self.present: Ints = trial.choice[self.problem.option_group, 0]
        self._utilisations: dict[Block, Floats] = {}

    @cached_property
    def work(self) -> VirtualWork:
        """The sensitivities."""
        problem = self.problem
        return VirtualWork(self.trial.response, problem.member_group, problem.option_group)

    @cached_property
    def single_changes(self) -> Trial:
        """The design with each wanted option in turn, for the rules that need no analysis."""
        option = np.flatnonzero(self.wanted)
        choice = np.tile(self.trial.choice, len(option))
        choice[self.problem.option_group[option], np.arange(len(option))] = option
        return type(self.trial)(self.problem, choice)

    def utilisation(self, block: Block) -> Floats:
        """The block's, worked out once."""
        if block not in self._utilisations:
            self._utilisations[block] = block.utilisation(self.trial)
        return self._utilisations[block]

    def in_group(self, group: Ints, table: Floats, elsewhere: Floats | float) -> Floats:
        """(rows, options): ``table`` at the options of each row's group."""
        return np.where(group[:, None] == self.problem.option_group, table, elsewhere)

    def on_members(
        self,
        forces: Forces,
        member: Ints,
        situation: Ints,
        *,
        buckling: bool = True,
        shaking: Shaking | None = None,
    ) -> Floats:
        """(rows, options): the change of the greatest stress in members.

        ``shaking`` adds to the change of the earthquake's part.
        """
        element, weights, steady, swing = self._worst_points(forces, member, situation, buckling)
        total = np.maximum(steady + swing, 1e-30)[:, None]
        table = self.work.of_forces(forces, situation, element, weights)
        if forces.spread is not None and self.problem.analysis.frozen_shaking is None:
            # One force stands for the swing: the signs of the others are unknown.
            sizes = np.abs(weights) * forces.spread.basic[:, element, 0, situation]
            main = np.arange(6)[:, None] == sizes.argmax(axis=0)
            terms = forces.spread.weights[0].T[situation]
            shaken = self.work.of_shaken_forces(terms, element, main * 1.0)
            if shaking is not None:
                shaken += shaking(self, element, situation)
            table += swing[:, None] * shaken
        return np.asarray(table / total)

    def on_movements(self, forces: Forces, situation: Ints, movement: Floats) -> Floats:
        """(rows, options): the change of ``movement`` (rows, unknowns) times the displacements."""
        moved = self.trial.response.displacements(forces.situations)[:, 0, situation]
        size = (movement * moved.T).sum(axis=1, keepdims=True)
        size[size == 0] = np.inf
        return np.asarray(self.work.of_movements(forces, situation, movement) / size)

    def on_storey_drifts(self, *, moves_periods: bool = True) -> Floats:
        """(storeys x directions, options)."""
        rows, terms = self.problem.analysis.storeys.drift_rows(self.trial.response.inertia.nodal)
        return self.work.of_shaken_movements(terms, rows, moves_periods=moves_periods)

    def _worst_points(
        self, forces: Forces, member: Ints, situation: Ints, buckling: bool
    ) -> tuple[Ints, Floats, Floats, Floats]:
        """The element, the stress per basic force (6, rows), and its steady and swinging parts."""
        problem, analysis = self.problem, self.problem.analysis
        mesh, counts = analysis.mesh, analysis.mesh.element_counts[member]
        row, element = expand_runs(mesh.first_element[member], counts)
        x = (_POINTS[:, None] * mesh.length[element])[..., None]
        every = forces_at(analysis, forces, element[:, None], x)[[0, 4, 5], :, :, 0]
        signed = np.take_along_axis(every, situation[row][None, None, :, None], axis=3)[..., 0]
        swing, xi = np.zeros_like(signed), _POINTS[:, None]
        if forces.spread is not None:
            spread = forces.spread.basic[:, element, 0, situation[row]]
            swing[0], swing[1:] = spread[0], spread[2::2, None] * (1 - xi) + spread[3::2, None] * xi

        option = self.trial.response.option[member[row], 0]
        per_force = 1 / problem.moduli[:, option]
        if buckling:
            euler = np.pi**2 * problem.rigidities.bending[:, option].min(axis=0)
            slender = problem.steel.fy[option] * mesh.member_length[member[row]] ** 2 / euler
            pushed = (signed[0, 1] < swing[0, 1]) & ~mesh.is_tie[element]
            per_force[0] += pushed * np.minimum(slender, 4 * per_force[0]) / 2
        steady, swinging = (
            (part * per_force[:, None]).sum(axis=0) for part in (abs(signed), swing)
        )
        point = (steady + swinging).argmax(axis=0)
        peak = (steady + swinging).max(axis=0)
        worst = np.lexsort((-peak, row))[run_starts(counts)]
        point = point[worst]
        along = np.where(signed[:, point, worst] < 0, -1.0, 1.0) * per_force[:, worst]
        ends = np.stack([1 - _POINTS[point], _POINTS[point]])
        weights = np.vstack([along[0], 0 * along[0], along[1] * ends, along[2] * ends])
        return element[worst], weights, steady[point, worst], swinging[point, worst]
