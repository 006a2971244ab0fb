"""joblib's Dask backend, made to outlast lost workers and to stop with a reason, never to hang."""

import logging
import pickle
import sys
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from typing import Any

from distributed import Client, KilledWorker
from distributed.versions import VersionMismatchWarning
from joblib import Parallel, delayed
from joblib._dask import DaskDistributedBackend

from optimise._errors import InputError
from optimise.study._version import __version__
from optimise.study._workers import one_blas_thread

CONNECT_SECONDS = 5.0
FIRST_WORKER_SECONDS = 5.0
NEXT_WORKER_SECONDS = 60.0  # after the last one is lost: time for a restart
_WATCH_SECONDS = 0.5
_LEAST_SENT_AHEAD = 64  # work for those that join later
_PACKAGE = "steel-optimise"
_GO_ON = "The same command goes on from the finished points."

_log = logging.getLogger(__name__)
# The BLAS limit holds for a whole process, so its threads take turns.
_one_task_at_a_time = threading.Lock()


@contextmanager
def connected(address: str) -> Iterator["Cluster"]:
    """The cluster, once the scheduler answers and has workers like this installation."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", VersionMismatchWarning)
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # whatever listens there may answer anything
        raise InputError(
            f"no Dask scheduler answers at {address}. Start 'dask scheduler' there, or check "
            "the host, the port and the firewall."
        ) from error
    try:
        cluster = Cluster(client, address)
        cluster.wait_for_a_worker(FIRST_WORKER_SECONDS)
        if max(cluster.check().values(), default=1) > 1:
            _log.warning("a worker runs one point at a time. Start workers with --nthreads 1.")
        yield cluster
    finally:
        client.close()


class Cluster:
    """Runs tasks on the workers, and watches the cluster meanwhile."""

    def __init__(self, client: Any, address: str) -> None:
        self._client = client
        self._address = address
        self._checked: set[str] = set()

    def unordered(self, function: Callable[[Any], Any], tasks: Iterable[Any]) -> Iterator[Any]:
        """The results, as they finish."""
        # Of a large object joblib would send one copy to one worker, and lose it with that worker.
        # It leaves bytes in the task, which the scheduler can send again.
        calls = (delayed(_run)(__version__, pickle.dumps((function, task))) for task in tasks)
        backend, done = _Backend(self._client), threading.Event()
        try:
            parallel = Parallel(
                -1,
                backend=backend,
                batch_size=1,
                pre_dispatch=max(2 * len(self.check()), _LEAST_SENT_AHEAD),
                return_as="generator_unordered",
            )
            threading.Thread(target=self._watch, args=(backend, done), daemon=True).start()
            with _closing(parallel(calls)) as results:
                yield from map(pickle.loads, results)
        except CancelledError as error:
            raise self._scheduler_lost() from error
        except KilledWorker as error:
            self.check()
            raise InputError(
                "one point has ended several workers in turn. See their logs, and raise their "
                f"--memory-limit. {_GO_ON}"
            ) from error
        except ImportError:
            self.check()
            raise
        finally:
            done.set()

    def check(self) -> dict[str, int]:
        """The threads of each worker. Those not seen before must have this installation."""
        threads: dict[str, int] = self._ask(self._client.nthreads)
        if not self._checked.issuperset(threads):
            found = self._ask(lambda: self._client.get_versions(packages=[_PACKAGE]))
            _check_installation(f"the scheduler at {self._address}", found["scheduler"])
            for worker, versions in found["workers"].items():
                _check_installation(f"the worker at {worker}", versions)
            self._checked.update(found["workers"])
        return threads

    def wait_for_a_worker(self, seconds: float) -> None:
        """Return as soon as there is one."""
        deadline = time.monotonic() + seconds
        while not self.check():
            if time.monotonic() > deadline:
                raise InputError(
                    f"the scheduler at {self._address} has no workers. Start some with "
                    f"'dask worker {self._address} --nthreads 1', and run the same command again."
                )
            time.sleep(_WATCH_SECONDS)

    def _watch(self, backend: "_Backend", done: threading.Event) -> None:
        while not done.wait(_WATCH_SECONDS):
            try:
                self.wait_for_a_worker(NEXT_WORKER_SECONDS)
            except InputError as error:
                backend.fail(error)

    def _ask(self, question: Callable[[], Any]) -> Any:
        if self._client.status != "running":
            raise self._scheduler_lost()
        try:
            return question()
        except Exception as error:  # Dask has many names for a broken connection
            raise self._scheduler_lost() from error

    def _scheduler_lost(self) -> InputError:
        return InputError(f"the scheduler at {self._address} no longer answers. {_GO_ON}")


class _Backend(DaskDistributedBackend):  # type: ignore[misc]
    """For one call of ``Parallel``."""

    def __init__(self, client: Any) -> None:
        super().__init__(client=client)
        self._pending: dict[Future[Any], Callable[[Any], None]] = {}

    def fail(self, error: Exception) -> None:
        """End the call with this error, if it is waiting for a task."""
        for callback in list(self._pending.values())[:1]:
            callback(error)

    def effective_n_jobs(self, n_jobs: int) -> int:
        """Never 1, or joblib would do a lone worker's tasks in this process."""
        return 2

    def submit(self, func: Any, callback: Callable[[Any], None]) -> Future[Any]:
        """Also report a task that Dask gives up; joblib would wait for it for ever."""
        future: Future[Any] = super().submit(func, callback)
        self._pending[future] = callback
        future.add_done_callback(self._settle)
        return future

    def _settle(self, future: Future[Any]) -> None:
        callback = self._pending.pop(future, None)
        if callback and (error := future.exception()):
            callback(error)


@contextmanager
def _closing(results: Generator[bytes, None, None]) -> Iterator[Iterator[bytes]]:
    """After Ctrl-C or a full disk, joblib would warn of the results that nobody collects."""
    try:
        yield results
    finally:
        with warnings.catch_warnings(action="ignore"):
            results.close()


def _check_installation(who: str, versions: dict[str, Any]) -> None:
    packages = versions["packages"]
    _check_version(who, packages.get(_PACKAGE), __version__)
    theirs = ".".join(packages["python"].split(".")[:2])
    if theirs != (ours := f"{sys.version_info.major}.{sys.version_info.minor}"):
        raise InputError(f"{who} runs Python {theirs}. Start it with Python {ours}, as here.")


def _check_version(who: str, found: str | None, wanted: str) -> None:
    if found != wanted:
        has = f"has {_PACKAGE} {found}" if found else f"lacks {_PACKAGE}"
        raise InputError(
            f'{who} {has}, and this sweep needs {wanted}. Run pip install "{_PACKAGE}[cluster]'
            f'=={wanted}" there, and start it again.'
        )


def _run(version: str, call: bytes) -> bytes:
    """On a worker. One that has just joined may get a task before the client has checked it."""
    _check_version("a worker", __version__, version)
    function, task = pickle.loads(call)
    with _one_task_at_a_time, one_blas_thread():
        return pickle.dumps(function(task))
