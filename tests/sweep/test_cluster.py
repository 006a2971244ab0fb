"""Sweeps on a real Dask scheduler and worker processes, all on loopback."""

import json
import logging
import operator
import os
import socket
import subprocess
import sys
import time

import pytest
from distributed import Client
from threadpoolctl import threadpool_info

import optimise
from optimise.cli._main import main
from optimise.study._problem import load_problem
from optimise.study._sweep import _cluster, _dask
from optimise.study._sweep._pool import open_pool
from optimise.study._sweep._run import run_sweep
from tests.sweep.bracket import LIMITS, bracket
from tests.sweep.grandstand import GRANDSTAND, on_one_worker, results

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def dask(folder, *arguments, **environment):
    folder.mkdir(exist_ok=True)
    with (folder / "log.txt").open("w") as log:
        return subprocess.Popen(
            [sys.executable, "-m", "dask", *arguments, *LOOPBACK],
            cwd=folder,
            env=os.environ | {"DASK_TEMPORARY_DIRECTORY": str(folder)} | environment,
            stdout=log,
            stderr=log,
        )


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


class Cluster:
    def __init__(self, folder):
        self.folder, self.workers, file = folder, [], folder / "scheduler.json"
        self.scheduler = dask(folder, "scheduler", "--port", "0", "--scheduler-file", file.name)
        try:
            eventually(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        except BaseException:
            self.scheduler.kill()
            raise
        self.address = json.loads(file.read_text())["address"]

    def start(self, count, **environment):
        options = ["worker", self.address, "--nthreads", "1", "--no-nanny"]
        self.workers += [dask(self.folder / str(i), *options, **environment) for i in range(count)]
        self._wait_for(count)

    def end_workers(self):
        while self.workers:
            worker = self.workers.pop()
            worker.kill()
            worker.wait()
        if self.scheduler.poll() is None:
            self._wait_for(0)

    def _wait_for(self, count):
        with Client(self.address, set_as_default=False) as client:
            eventually(lambda: len(client.nthreads()) == count)


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    clusters = []
    yield clusters
    for each in clusters:
        each.scheduler.kill()
        each.scheduler.wait()


@pytest.fixture
def cluster(shared, tmp_path_factory):
    """A scheduler without workers. It is started anew only after a test has ended it."""
    if not shared or shared[-1].scheduler.poll() is not None:
        shared.append(Cluster(tmp_path_factory.mktemp("cluster")))
    yield shared[-1]
    shared[-1].end_workers()


@pytest.fixture
def refusal(tmp_path, capsys):
    def message(address):
        sweep = ["sweep", "grandstand", "--set", "sweep.site.agR=[0.16]", "--out", str(tmp_path)]
        with pytest.raises(SystemExit) as stop:
            main([*sweep, "--scheduler", address])
        printed = capsys.readouterr().err
        assert stop.value.code == 2
        assert "Traceback" not in printed
        return printed

    return message


def test_a_sweep_that_loses_a_worker_gives_the_local_table(cluster, tmp_path, monkeypatch):
    cluster.start(2, OPENBLAS_NUM_THREADS="2")
    victim = cluster.workers[0]

    def progress(stage, done, *_):
        if stage == "Searching" and done == 4:
            assert victim.poll() is None
            victim.kill()

    problem = load_problem(GRANDSTAND)
    run_sweep(problem, tmp_path / "dask", scheduler=cluster.address, progress=progress)
    assert victim.poll() is not None
    assert results(tmp_path / "dask") == on_one_worker()

    monkeypatch.chdir(tmp_path)
    # The workers run in other folders, so they cannot find this file.
    (tmp_path / "stock.csv").write_text("name,shape,h,b,t\nOwn tube,RHS,120,120,6\n")
    own = {"catalogue": "stock.csv", "groups.column.sections": ["Own tube"]}
    one_point = GRANDSTAND | {"sweep": {"site.agR": [0.16], "one_design": False}}
    table = optimise.load(one_point, own).sweep(scheduler=cluster.address)
    assert list(table.column) == ["Own tube"]

    # Neighbours' designs and the one design, of a model that travels with its tasks.
    study = optimise.load(bracket({LIMITS: [110, 55], "search.evaluations": [1, 100]}))
    remote, local = study.sweep(scheduler=cluster.address), study.sweep()
    assert remote.equals(local)
    assert remote.attrs == local.attrs

    # The lone worker still does the work, on one BLAS thread.
    with open_pool(None, cluster.address) as pool:
        assert list(pool(operator.call, [os.getpid])) == [cluster.workers[1].pid]
        [libraries] = pool(operator.call, [threadpool_info])
        assert {each["num_threads"] for each in libraries} == {1}

        monkeypatch.setattr(_dask, "NEXT_WORKER_SECONDS", 0)
        with pytest.raises(optimise.InputError, match="has no workers"):
            list(pool(os._exit, [1]))


@pytest.mark.parametrize(
    ("metadata", "message"),
    [("Version: 0.0.1", "has steel-optimise 0.0.1"), ("", "lacks steel-optimise")],
)
def test_a_worker_with_another_installation_is_named(cluster, refusal, tmp_path, metadata, message):
    record = tmp_path / "site/steel_optimise-0.dist-info"
    record.mkdir(parents=True)
    (record / "METADATA").write_text(f"Metadata-Version: 2.1\nName: steel-optimise\n{metadata}\n")
    cluster.start(1, PYTHONPATH=str(record.parent))
    printed = refusal(cluster.address)
    assert "the worker at tcp://127.0.0.1:" in printed
    assert message in printed


def test_a_cluster_without_workers_is_refused(cluster, refusal, monkeypatch):
    monkeypatch.setattr(_dask, "FIRST_WORKER_SECONDS", 0)
    assert f"dask worker {cluster.address}" in refusal(cluster.address)


def test_an_unreachable_scheduler_is_named(refusal, monkeypatch):
    monkeypatch.setattr(_dask, "CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
    assert f"no Dask scheduler answers at {address}" in refusal(address)


@pytest.mark.parametrize("address", ["", "8786", "tcp://", "tcp://127.0.0.1:port", "tcp://["])
def test_a_malformed_address_is_refused(refusal, address):
    assert "as in tcp://host:8786" in refusal(address)


def test_a_missing_extra_is_named(cluster, refusal, monkeypatch):
    monkeypatch.setattr(_cluster, "find_spec", lambda _: None)
    assert ".[cluster]" in refusal(cluster.address)


def test_a_lost_scheduler_ends_the_sweep_with_the_way_on(cluster, caplog, monkeypatch):
    cluster.start(1)
    monkeypatch.setattr(logging.getLogger("distributed"), "propagate", True)
    with open_pool(None, cluster.address) as pool:
        finished = pool(time.sleep, [0.1] * 1000)
        next(finished)
        cluster.scheduler.kill()
        cluster.scheduler.wait()
        with pytest.raises(optimise.InputError, match="no longer answers"):
            list(finished)
    assert "Traceback" not in caplog.text
