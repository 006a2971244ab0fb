"""The evaluator: mass and utilisations for whole populations of designs."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from threadpoolctl import ThreadpoolController

from optimise._arrays import Floats, Ints, run_starts
from optimise._errors import InputError
from optimise.checks._alike import without_repeats
from optimise.checks._block import Blocks, Problem, Trial
from optimise.checks._chunks import chunk_size, keep_freed_memory
from optimise.checks._facets import LocalModel, Probe
from optimise.checks._frame_stability import FrameStability
from optimise.checks._members._section_check import beyond_range
from optimise.checks._records import FAILED, LIMIT, Batch
from optimise.checks._reserve import ceilings_of
from optimise.checks._slack_ties import SlackTies
from optimise.checks._structure import Design, Structure
from optimise.checks._tariff import DistinctSections, Tariff


@cache
def blas_threads() -> ThreadpoolController:
    """Small matrices run fastest on one thread, which also makes results repeat exactly."""
    return ThreadpoolController()


def prepare_checks(problem: Problem) -> Blocks:
    """The structure's checks, and the stability of its frame."""
    checks = (check.prepare(problem) for check in problem.structure.checks)
    ties = [SlackTies(problem)] if problem.analysis.ties.size else []
    most = problem.structure.goal.most_sections
    few = [] if most is None else [DistinctSections(problem, most)]
    return Blocks([*checks, *few, FrameStability(problem), *ties])


def group_mass_kg(trial: Trial, checks: Blocks) -> Floats:
    """(groups, designs): the members outside their rigid zones, and what the checks add."""
    return trial.problem.member_mass_kg(trial.choice) + checks.added_mass_kg(trial)


def fail_closed(utilisation: Floats) -> Floats:
    """NaN and infinity become a large, finite failure."""
    return np.fmin(utilisation, FAILED)


def with_reserve(utilisation: Floats, ceiling: Floats) -> Floats:
    """A utilisation above its group's ceiling is counted against that ceiling, and so fails."""
    return np.where(utilisation > ceiling * LIMIT, utilisation / ceiling, utilisation)


class Evaluator:
    """Takes ``X`` (designs, variables) of indices into ``options``.

    A variable is a group, or tied groups under the name of the first. Its options run from the
    lightest to the heaviest. With ``stop_at_failure`` the verdicts, and the utilisations of
    feasible designs, are the same; those of a failing design may be too low.
    """

    def __init__(self, structure: Structure, *, stop_at_failure: bool = False) -> None:
        self._stop_at_failure = stop_at_failure
        groups = {group.name: group for group in structure.groups}
        leader = {name: name for name in groups} | {
            name: tie[0] for tie in structure.ties for name in tie
        }
        ordered = {
            name: tuple(sorted(groups[name].candidates, key=lambda s: (s.area, s.name)))
            for name in groups
            if leader[name] == name
        }
        self.options = {name: [s.name for s in sections] for name, sections in ordered.items()}
        self.sections = tuple(ordered.values())
        columns = {name: column for column, name in enumerate(ordered)}
        self.variable_of = {name: columns[leader[name]] for name in groups}
        shared = tuple(replace(g, candidates=ordered[leader[g.name]]) for g in structure.groups)
        self._problem = problem = Problem(without_repeats(replace(structure, groups=shared)))
        self._column = np.array(list(self.variable_of.values()))
        self._checks = prepare_checks(problem)
        self._fit = Blocks([part for part in self._checks.leaves() if not part.needs_analysis])
        self.constraints = self._checks.constraints

        ceilings = {group.name: group.max_utilisation for group in structure.groups}
        self._ceiling = ceilings_of(structure, self.constraints)
        self._group = np.array(
            [problem.group_index.get(c.group or "", 0) for c in self.constraints], dtype=int
        )
        self.margins = structure.shortcut.margins if structure.shortcut else None
        self._option_ceiling = np.array(list(ceilings.values()))[problem.option_group, None]
        self.goal, self._tariff = structure.goal, Tariff(problem)
        self.option_mass_kg = self.option_prices("mass")
        self.kinds = self._per_variable(self._tariff.kind * 1.0, np.minimum)
        alone = np.zeros(len(problem.options)) + self._checks.option_utilisation()
        self.admissible = [ratio <= LIMIT for ratio in self._per_variable(alone, np.maximum)]
        self._wanted = np.concatenate(
            [self.admissible[v] | ~self.admissible[v].any() for v in self._column]
        )
        self.baseline = self.index_of(structure.baseline)

        self.elements = len(problem.analysis.mesh.length)
        self._chunk = chunk_size(problem.analysis)
        keep_freed_memory()

    def __call__(self, X: ArrayLike) -> Batch:
        """Analyse and check every design."""
        designs = self._designs(X)
        utilisation = np.empty((len(designs), len(self.constraints)))
        with blas_threads().limit(limits=1):
            for rows, trial in self._trials(designs):
                utilisation[rows] = self._utilisation(trial)
        return Batch(self.mass_kg(designs), utilisation)

    def examine(self, X: ArrayLike) -> tuple[Batch, list[Floats]]:
        """The same, and per variable an estimate (designs, options) of each option's utilisation.

        The estimate keeps each design's member forces, and leaves out sway and stability.
        """
        designs = self._designs(X)
        utilisation = np.empty((len(designs), len(self.constraints)))
        predicted: Floats = np.empty((len(self._problem.options), len(designs)))
        with blas_threads().limit(limits=1):
            for rows, trial in self._trials(designs):
                utilisation[rows] = self._utilisation(trial)
                predicted[:, rows] = self._checks.predict(trial)
        predicted = fail_closed(predicted * self._option_margins() / self._option_ceiling)
        estimates = [values.T for values in self._per_variable(predicted, np.maximum)]
        return Batch(self.mass_kg(designs), utilisation), estimates

    def linearise(self, x: ArrayLike, scale: Floats | float = 1.0) -> tuple[Batch, LocalModel]:
        """One design, and an estimate of every constraint for the designs around it.

        The estimate is of the utilisations times ``scale``.
        """
        designs, problem = self._designs(x), self._problem
        trial = Trial(problem, self._choice(designs))
        with blas_threads().limit(limits=1), np.errstate(all="ignore"):
            probe = Probe(trial, self._wanted)
            ratios = np.concatenate([probe.utilisation(block) for block in self._checks.leaves()])
            utilisation, facets = self._judged(trial, ratios), self._checks.facets(probe)
            first = run_starts(np.array([len(sections) for sections in self.sections]))
            shift = first[self._column] - problem.first_option
            column = np.arange(len(problem.options)) + shift[problem.option_group]
            if self.margins is not None:
                facets = facets.times(self.margins, self.own_options(trial.choice)[:, 0])
            model = LocalModel.of(facets, self._ceiling / scale, column)
        return Batch(self.mass_kg(designs), utilisation), model

    def scrutinise(self, x: ArrayLike) -> tuple[Batch, Trial, Ints]:
        """One design with no row skipped, its trial, and the ULS situations that govern it."""
        designs = self._designs(x)
        trial = Trial(self._problem, self._choice(designs))
        with blas_threads().limit(limits=1):
            batch = Batch(self.mass_kg(designs), self._utilisation(trial))
            governing = [block.governing(trial) for block in self._checks.leaves()]
        return batch, trial, np.unique(np.concatenate(governing))

    def refute(self, X: ArrayLike, suspects: Ints) -> Batch:
        """Each design under only the block of its suspected constraint; the others read 0."""
        designs, blocks = self._designs(X), self._checks.leaves()
        ends = np.cumsum([len(block.constraints) for block in blocks])
        which = np.searchsorted(ends, suspects, side="right")
        utilisation = np.zeros((len(designs), len(self.constraints)))
        with blas_threads().limit(limits=1):
            for number in np.unique(which):
                block, some = blocks[number], np.flatnonzero(which == number)
                for rows, trial in self._trials(designs[some]):
                    ratios = np.zeros((len(self.constraints), trial.designs))
                    ratios[ends[number] - len(block.constraints) : ends[number]] = (
                        block.utilisation(trial)
                    )
                    utilisation[some[rows]] = self._judged(trial, ratios)
        return Batch(self.mass_kg(designs), utilisation)

    def mass_kg(self, X: ArrayLike) -> Floats:
        """The mass of each design, without analysis."""
        return self.price(X, "mass")

    def price(self, X: ArrayLike, objective: str) -> Floats:
        """The mass, cost or carbon of each design's steel, without any price per section."""
        trial = Trial(self._problem, self._choice(self._designs(X)))
        each = group_mass_kg(trial, self._checks) * self._tariff.rates[objective][trial.choice]
        # Summed in one order, so that a design's mass does not depend on its batch.
        return np.asarray(each.cumsum(axis=0)[-1])

    def option_prices(self, objective: str) -> list[Floats]:
        """Per variable, the same for the members alone, with each option."""
        each = self._problem.option_mass_kg * self._tariff.rates[objective]
        return self._per_variable(each, np.add)

    def distinct(self, X: ArrayLike) -> Ints:
        """The number of distinct sections in each design."""
        return self._tariff.distinct(self._choice(self._designs(X)))

    def misfit(self, X: ArrayLike) -> Floats:
        """The largest utilisation of the rules that need no analysis: 0, or above 1."""
        trial = Trial(self._problem, self._choice(self._designs(X)))
        return beyond_range(fail_closed(self._fit.utilisation(trial).max(axis=0, initial=0.0)))

    def design(self, x: ArrayLike) -> Design:
        """The section of each group in one design."""
        row = self._designs(x)[0]
        return {name: self.sections[v][row[v]] for name, v in self.variable_of.items()}

    def _utilisation(self, trial: Trial) -> Floats:
        return self._judged(trial, self._checks.utilisation(trial))

    def _judged(self, trial: Trial, ratios: Floats) -> Floats:
        if self.margins is not None:
            ratios = ratios * np.take_along_axis(self.margins, self.own_options(trial.choice), 1)
        utilisation = with_reserve(ratios.T, self._ceiling)
        utilisation[trial.response.singular] = FAILED
        return fail_closed(utilisation)

    def own_options(self, choice: Ints) -> Ints:
        """(constraints, designs): the option of each one's group, or else of the first group."""
        return np.asarray(choice[self._group])

    def _option_margins(self) -> Floats | float:
        """(options, 1): the largest margin on each one's group."""
        if self.margins is None:
            return 1.0
        named = np.array([each.group is not None for each in self.constraints])[:, None]
        own = named & (self._group[:, None] == self._problem.option_group)
        return np.asarray(np.where(own, self.margins, 1.0).max(axis=0)[:, None])

    def _trials(self, designs: Ints) -> Iterator[tuple[slice, Trial]]:
        for start in range(0, len(designs), self._chunk):
            rows = slice(start, start + self._chunk)
            choice = self._choice(designs[rows])
            yield rows, Trial(self._problem, choice, stop_at_failure=self._stop_at_failure)

    def _choice(self, designs: Ints) -> Ints:
        return np.asarray(
            np.ascontiguousarray(designs.T[self._column]) + self._problem.first_option[:, None]
        )

    def _designs(self, X: ArrayLike) -> Ints:
        values = np.atleast_2d(X)
        counts = np.array([len(sections) for sections in self.sections])
        if values.ndim != 2 or values.shape[1] != len(counts) or values.dtype.kind not in "iuf":
            raise InputError(
                f"X must be numbers in the shape (designs, {len(counts)}), with one column for "
                f"each of: {', '.join(self.options)}"
            )
        valid = (values >= 0) & (values < counts) & (values == np.round(values))
        if not valid.all():
            row, column = np.argwhere(~valid)[0]
            raise InputError(
                f"X[{row}, {column}] is {values[row, column]}; '{list(self.options)[column]}' "
                f"needs a whole number from 0 to {counts[column] - 1}"
            )
        return values.astype(np.int64)

    def _per_variable(self, values: Floats, combine: np.ufunc) -> list[Floats]:
        """Values by option, gathered over the groups of each variable."""
        by_group = np.split(values, self._problem.first_option[1:])
        return [
            combine.reduce([by_group[group] for group in np.flatnonzero(self._column == column)])
            for column in range(len(self.sections))
        ]

    def index_of(self, design: Design | None) -> Ints | None:
        """A design as a row of X, if it is among the candidates."""
        if design is None:
            return None
        leaders = zip(self.options, self.sections, strict=True)
        if any(design[name] not in sections for name, sections in leaders):
            return None
        leaders = zip(self.options, self.sections, strict=True)
        row = np.array([sections.index(design[name]) for name, sections in leaders])
        return row if self.design(row) == dict(design) else None
