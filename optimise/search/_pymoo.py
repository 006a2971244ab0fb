"""The only module that knows pymoo. Import it where it is used: pymoo is slow to load."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.config import Config
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.survival import Survival
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import IntegerRandomSampling

from optimise._arrays import Bools, Ints
from optimise.search._archive import Trial
from optimise.search._space import Space

# pymoo prints this hint to standard output, where it would corrupt JSON.
Config.warnings["not_compiled"] = False


class Genetic:
    """A pymoo algorithm that is asked for whole populations and told their trials."""

    def __init__(self, algorithm: Any, space: Space, seed: int, *, front: bool) -> None:
        self._space, self._front, self._algorithm = space, front, algorithm
        problem = Problem(
            n_var=space.variables,
            n_obj=len(space.evaluator.goal.objectives) if front else 1,
            n_ieq_constr=1,
            xl=0,
            xu=np.array(space.sizes) - 1,
            vtype=int,
        )
        algorithm.setup(problem, termination=NoTermination(), seed=seed)

    def ask(self) -> Ints:
        """The next designs; none when mating can find nothing outside the population."""
        offspring = self._algorithm.ask()
        X = [] if offspring is None else offspring.get("X")
        return np.array(X, dtype=np.int64).reshape(-1, self._space.variables)

    def tell(self, trials: Sequence[Trial]) -> None:
        """Let these compete for survival. They need not be all the designs that were offered."""
        if not trials:
            return
        # pymoo ranks by the sum of the violations, so one column serves as well as all of them.
        self._algorithm.tell(
            infills=Population.new(
                X=np.array([trial.x for trial in trials]),
                F=self._space.objectives(trials)
                if self._front
                else np.array([[trial.cost] for trial in trials]),
                G=np.array([[trial.violation] for trial in trials]),
            )
        )


def _algorithm(front: bool) -> Any:
    if front:
        from pymoo.algorithms.moo.nsga2 import NSGA2  # slower still to load

        return NSGA2
    return GA


def stock(space: Space, seed: int) -> Genetic:
    """pymoo's own recipe for integer variables."""
    front = len(space.evaluator.goal.objectives) > 1
    algorithm = _algorithm(front)(
        pop_size=50,
        sampling=IntegerRandomSampling(),
        crossover=SBX(prob=1.0, eta=3.0, vtype=float, repair=RoundingRepair()),
        mutation=PM(prob=1.0, eta=3.0, vtype=float, repair=RoundingRepair()),
        eliminate_duplicates=True,
    )
    return Genetic(algorithm, space, seed, front=front)


class _MutationBy(Mutation):  # type: ignore[misc]
    def __init__(self, mutate: Callable[[Ints], Ints]) -> None:
        super().__init__()
        self._mutate = mutate
        self.changed: Bools = np.zeros((0, 0), dtype=bool)

    def _do(self, problem: Any, X: Ints, **_: Any) -> Ints:
        mutated = np.array([self._mutate(x) for x in X.astype(np.int64)])
        self.changed = mutated != X
        return mutated


class Guided(Genetic):
    """Breeds from the ends of descents. Crossover is uniform, since an index is no distance."""

    def __init__(
        self,
        space: Space,
        seed: int,
        founders: Sequence[Trial],
        mutate: Callable[[Ints], Ints],
        *,
        population: int,
        brood: int,
        front: bool = False,
    ) -> None:
        self._mutation = _MutationBy(mutate)
        algorithm = _algorithm(front)(
            pop_size=population,
            n_offsprings=brood,
            sampling=np.array([trial.x for trial in founders]),
            crossover=UniformCrossover(prob=0.5),
            mutation=self._mutation,
            **(
                {}
                if front
                else {"survival": _DistinctSurvival(), "advance_after_initial_infill": True}
            ),
            eliminate_duplicates=False,
        )
        super().__init__(algorithm, space, seed, front=front)
        self.ask()
        self.tell(founders)

    def breed(self) -> tuple[Ints, Bools]:
        """The next starts, and the variables in which each has leapt."""
        X = self.ask()
        return X, self._mutation.changed[: len(X)]


class _DistinctSurvival(Survival):  # type: ignore[misc]
    """The cheapest survive, each once. A near miss competes at what it would cost to mend."""

    def __init__(self) -> None:
        super().__init__(filter_infeasible=False)

    def _do(self, problem: Any, pop: Any, *, n_survive: int, **_: Any) -> Any:
        merit = pop.get("F")[:, 0] * (1 + np.minimum(pop.get("G")[:, 0], 1e3))
        distinct = np.unique(pop.get("X"), axis=0, return_index=True)[1]
        return pop[distinct[np.argsort(merit[distinct], kind="stable")[:n_survive]]]
