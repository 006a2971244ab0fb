"""Runs independent tasks in parallel. Every task gets one BLAS thread, wherever it runs."""

import importlib
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any, Self

from threadpoolctl import threadpool_limits

_STARTED_EARLY = 4


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Threads would change the order of sums, and with it the last bits of a utilisation."""
    import scipy.linalg  # noqa: F401 (the limit reaches only libraries that are loaded)

    with threadpool_limits(limits=1):
        yield


class Workers:
    """A map function over at most ``jobs`` processes; ``None`` is one for each core."""

    def __init__(self, jobs: int | None) -> None:
        self._jobs = jobs
        self._started = 1
        self._starting: Iterator[Any] = iter(())

    def start(self, module: str) -> None:
        """Have a few workers start and import ``module`` while this process goes on."""
        if self._jobs != 1:
            self._starting = self._submit(_load, [module] * _STARTED_EARLY)

    def __call__(self, function: Callable[[Any], Any], tasks: Sequence[Any]) -> list[Any]:
        """The results, in the order of the tasks."""
        if self._jobs == 1 or len(tasks) < 2:
            return [function(task) for task in tasks]
        list(self._starting)
        return list(self._submit(function, tasks))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        list(self._starting)  # joblib warns of results that nobody collects

    def _submit(self, function: Callable[[Any], Any], tasks: Sequence[Any]) -> Iterator[Any]:
        from joblib import Parallel, cpu_count, delayed, parallel_config

        # The pool only grows: resizing it for each round would cost more than the round.
        wanted = min(self._jobs or cpu_count(), len(tasks))
        growing, self._started = wanted > self._started, max(wanted, self._started)
        with parallel_config(backend="loky", inner_max_num_threads=1):
            # Without max_nbytes, large arrays would arrive read-only.
            parallel = Parallel(self._started, max_nbytes=None, batch_size=1, return_as="generator")
            with interrupts_ignored() if growing else nullcontext():
                results: Iterator[Any] = parallel(delayed(function)(task) for task in tasks)
        return results


def _load(module: str) -> None:
    importlib.import_module(module)


@contextmanager
def interrupts_ignored() -> Iterator[None]:
    """Workers started in here ignore Ctrl-C: the parent ends them, and they print no traceback."""
    previous = signal.getsignal(signal.SIGINT)
    if previous is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
