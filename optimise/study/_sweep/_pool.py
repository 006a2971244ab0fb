"""Where a sweep's tasks run. All its parallel work goes through :func:`open_pool`."""

import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeAlias

from optimise._errors import InputError
from optimise.study._sweep._cluster import cluster_at
from optimise.study._workers import interrupts_ignored

# Takes a module-level function and its tasks, which it draws only as it needs them, perhaps
# in another thread, and yields the results as they finish.
Pool: TypeAlias = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]

_TASKS_PER_WORKER = 2
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


@contextmanager
def open_pool(jobs: int | None, scheduler: str | None = None) -> Iterator[Pool]:
    """A Dask scheduler's workers, or else ``jobs`` processes; ``None`` is one for each core."""
    from joblib import cpu_count
    from joblib.externals.loky import ProcessPoolExecutor

    if scheduler is not None:
        with cluster_at(scheduler) as cluster:
            yield cluster.unordered
        return
    count = jobs or cpu_count()
    if count == 1:
        yield map
        return
    executor = ProcessPoolExecutor(
        count, initializer=_end_with, initargs=(os.getpid(),), env=_ONE_THREAD
    )

    def pool(function: Callable[[Any], Any], tasks: Iterable[Any]) -> Iterator[Any]:
        waiting = iter(tasks)
        running: set[Future[Any]] = set()
        try:
            while True:
                for task in islice(waiting, _TASKS_PER_WORKER * count - len(running)):
                    with interrupts_ignored():  # any submission may start a worker
                        running.add(executor.submit(function, task))
                if not running:
                    return
                finished, running = wait(running, return_when=FIRST_COMPLETED)
                for future in sorted(finished, key=lambda each: each.exception() is not None):
                    yield future.result()
        except BrokenExecutor:
            raise InputError(
                "a worker process was ended, perhaps for want of memory. The finished points are "
                "kept: run the same command again, with fewer --jobs."
            ) from None

    try:
        yield pool
    finally:
        executor.shutdown(kill_workers=True)


def _end_with(parent: int) -> None:
    """A worker whose sweep was killed would otherwise wait for ever."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
