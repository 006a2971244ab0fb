"""The way in: from a structure to its lightest design."""

from collections.abc import Sequence
from dataclasses import replace

from threadpoolctl import threadpool_limits

from optimise._errors import InputError
from optimise.checks._calibration import Calibrator, wants_shortcut
from optimise.checks._evaluator import Evaluator
from optimise.checks._structure import Structure
from optimise.search._archive import Trial
from optimise.search._auto import Stage
from optimise.search._driver import Driver, Progress
from optimise.search._finalists import Finalists, Round
from optimise.search._methods import Method, Outcome, outcome_of, run_method, run_stage
from optimise.search._space import Space
from optimise.search._workers import MapRuns, Workers

__all__ = ["MapRuns", "Method", "Outcome", "Progress", "search"]


def search(
    structure: Structure,
    *,
    method: str,
    seed: int,
    evaluations: int | None,
    map_runs: MapRuns | None,
    progress: Progress | None = None,
    stage: Stage = "all",
    known: Sequence[Trial] = (),
) -> Outcome:
    """Search the groups' candidates, analysing at most ``evaluations`` distinct designs.

    ``map_runs(function, tasks)`` returns the results in order, from any number of processes: the
    outcome does not depend on it. Without it, batches are analysed here and whole.
    ``progress(evaluations, best_mass_kg, total)`` is called in this
    process after every batch; the mass and the total are None while they are unknown.
    ``auto`` goes on from the ``known`` trials of an earlier search, which count towards the cap.
    """
    if evaluations is not None and evaluations < 1:
        raise InputError(f"search.evaluations must be at least 1, not {evaluations}.")
    if seed < 0:
        raise InputError(f"search.seed must be 0 or more, not {seed}.")
    # Round-off can depend on the number of BLAS threads, and these matrices gain nothing by them.
    with threadpool_limits(limits=1):
        evaluator = Evaluator(structure, stop_at_failure=True)
        direct = method == "exhaustive" or not wants_shortcut(structure)
        driver = _driver(structure, evaluator, map_runs, evaluations, progress if direct else None)
        driver.archive.add(known)
        if direct:
            return run_method(driver, method, seed, stage)

        def run_round(task: Round) -> tuple[Driver, bool]:
            def counted(count: int, mass_kg: float | None, _: int | None) -> None:
                if progress is not None:
                    progress(task.spent + count, mass_kg, evaluations)

            own = _driver(task.structure, task.evaluator, map_runs, task.cap, counted)
            return own, run_stage(own, method, seed, task.stage, task.start)

        finalists = Finalists(Calibrator(structure, evaluator), driver, run_round)
        ended = finalists.search(settle_only=stage != "all")
        front = driver
        if len(structure.goal.objectives) > 1:
            front, ended = finalists.spread_front()
    outcome = outcome_of(driver, method, ended, finalists.evaluations, front)
    return replace(outcome, notes=(*outcome.notes, finalists.note), stand_in=finalists.stand_in)


def _driver(
    structure: Structure,
    evaluator: Evaluator,
    map_runs: MapRuns | None,
    cap: int | None,
    progress: Progress | None,
) -> Driver:
    space = Space(evaluator)
    workers = Workers(structure, space, map_runs, min(space.count, cap or space.count))
    chunk_size = workers.chunk_size if map_runs else None
    return Driver(space, workers, chunk_size=chunk_size, cap=cap, progress=progress)
