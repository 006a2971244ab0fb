"""The way in: from a structure to its lightest design."""

from collections.abc import Sequence

from threadpoolctl import threadpool_limits

from optimise._errors import InputError
from optimise.checks._structure import Structure
from optimise.search._archive import Trial
from optimise.search._driver import Driver, Progress
from optimise.search._methods import Method, Outcome, run_method
from optimise.search._workers import MapRuns, Workers, searched_space

__all__ = ["MapRuns", "Method", "Outcome", "Progress", "search"]


def search(
    structure: Structure,
    *,
    method: str,
    seed: int,
    evaluations: int | None,
    map_runs: MapRuns | None,
    progress: Progress | None = None,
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
    space = searched_space(structure)
    workers = Workers(structure, space, map_runs, min(space.count, evaluations or space.count))
    driver = Driver(
        space,
        workers,
        chunk_size=workers.chunk_size if map_runs else None,
        cap=evaluations,
        progress=progress,
    )
    driver.archive.add(known)
    # Round-off can depend on the number of BLAS threads, and these matrices gain nothing by them.
    with threadpool_limits(limits=1):
        return run_method(driver, method, seed)
