"""The way in: from a structure to its lightest design."""

from collections.abc import Sequence
from dataclasses import replace

from threadpoolctl import threadpool_limits

from optimise._errors import InputError
from optimise.checks._calibration import wants_shortcut
from optimise.checks._evaluator import Evaluator
from optimise.checks._structure import Design, Structure
from optimise.search._archive import Trial
from optimise.search._auto import Stage
from optimise.search._driver import Driver, Progress
from optimise.search._finalists import Finalists, Round
from optimise.search._joint import Calibrators, joined
from optimise.search._journal import Journal
from optimise.search._methods import Method, Outcome, outcome_of, run_method, run_stage
from optimise.search._sizing import Sizing
from optimise.search._space import Space
from optimise.search._workers import MapRuns, Workers

__all__ = ["MapRuns", "Method", "Outcome", "Progress", "search"]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the best design so far if one has been analysed."""

    def __init__(self, so_far: Outcome | None) -> None:
        super().__init__()
        self.so_far = so_far


def search(
    structure: Structure,
    *,
    method: str,
    seed: int,
    evaluations: int | None,
    map_runs: MapRuns | None,
    progress: Progress | None = None,
    stage: Stage = "all",
    start: Design | None = None,
    known: Sequence[Trial] = (),
    also: Sequence[Structure] = (),
    journal: Journal | None = None,
) -> Outcome:
    """Search the groups' candidates, analysing at most ``evaluations`` distinct designs.

    ``map_runs(function, tasks)`` returns the results in order, from any number of processes: the
    outcome does not depend on it. Without it, batches are analysed here and whole.
    ``progress(evaluations, best_mass_kg, total)`` is called in this
    process after every batch, also within the descents that run in it; the mass and the total are
    None while they are unknown.
    ``auto`` goes on from the ``known`` trials of an earlier search, which count towards the cap,
    or from ``start``. The design must pass the structures in ``also`` too. Ctrl-C raises
    :class:`Interrupted`; with a ``journal``, the same call then goes on from there.
    """
    if evaluations is not None and evaluations < 1:
        raise InputError(f"search.evaluations must be at least 1, not {evaluations}.")
    if seed < 0:
        raise InputError(f"search.seed must be 0 or more, not {seed}.")
    structures = (structure, *also)
    drivers: list[Driver] = []

    def driver_of(
        parts: Sequence[Structure], evaluator: Sizing, cap: int | None, told: Progress | None
    ) -> Driver:
        space = Space(evaluator)
        workers = Workers(parts, space, map_runs, min(space.count, cap or space.count))
        chunk_size = workers.chunk_size if map_runs else None
        own = journal.within(len(drivers)) if journal else None
        drivers.append(
            Driver(space, workers, chunk_size=chunk_size, cap=cap, progress=told, journal=own)
        )
        return drivers[-1]

    def run_round(task: Round) -> tuple[Driver, bool]:
        def counted(count: int, mass_kg: float | None, _: int | None) -> None:
            if progress is not None:
                progress(task.spent + count, mass_kg, evaluations)

        own = driver_of(task.structures, task.evaluator, task.cap, counted)
        return own, run_stage(own, method, seed, task.stage, task.start)

    # Round-off can depend on the number of BLAS threads, and these matrices gain nothing by them.
    with threadpool_limits(limits=1):
        parts = [Evaluator(each, stop_at_failure=True) for each in structures]
        direct = method == "exhaustive" or not all(map(wants_shortcut, structures))
        driver = driver_of(structures, joined(parts), evaluations, progress if direct else None)
        driver.archive.add(known)
        x = parts[0].index_of(start)
        try:
            if direct:
                return run_method(driver, method, seed, stage, x)
            finalists = Finalists(Calibrators(structures, parts), driver, run_round)
            ended, front = finalists.search(stage, x), driver
            if len(structure.goal.objectives) > 1:
                front, ended = finalists.spread_front()
        except KeyboardInterrupt:
            so_far = (
                outcome_of(driver, method, True, len(driver.archive), driver)
                if driver.archive
                else None
            )
            raise Interrupted(so_far) from None
    outcome = outcome_of(driver, method, ended, finalists.evaluations, front)
    return replace(
        outcome,
        notes=(*outcome.notes, finalists.note),
        stand_in=finalists.stand_in,
        convergence=finalists.convergence,
    )
