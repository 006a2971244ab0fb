"""Fixtures for all tests."""

import gc
import importlib
import logging
import os
import sys
from functools import cache
from types import ModuleType

import pytest

from optimise.study._workers import one_blas_thread

# Some twenty processes import the package; only the first need compile it.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# By default the collector runs so often that it takes 7 % of the time.
gc.set_threshold(50_000)


@pytest.fixture(scope="session", autouse=True)
def one_thread():
    """On small matrices a second BLAS thread only spins. Child processes keep their default."""
    with one_blas_thread():
        yield


@pytest.fixture(scope="session", autouse=True)
def entry_points_read_once():
    """Every load of a study would scan all installed packages. A new path is scanned again."""
    from optimise.study import _generators

    scan = _generators._entry_points
    scanned = cache(lambda _: scan())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_generators, "_entry_points", lambda: scanned(tuple(sys.path)))
        yield


@pytest.fixture
def blank_reports(monkeypatch):
    """For a run whose report is never read."""
    monkeypatch.setattr("optimise.report._writing.design_report", lambda _: "")


@pytest.fixture
def without_alpha_cr(monkeypatch):
    """``analyse`` leaves out that key, whose finer mesh takes half its time."""
    from optimise.analysis import _summary

    stability = _summary._stability

    def without(response):
        return {key: value for key, value in stability(response).items() if key != "alpha_cr"}

    monkeypatch.setattr(_summary, "critical_factors", lambda _, each: [0] * len(each))
    monkeypatch.setattr(_summary, "_stability", without)


@pytest.fixture(scope="session")
def opensees() -> ModuleType:
    """``openseespy.opensees``. Without it a test is skipped locally, and fails in CI."""
    try:
        return importlib.import_module("openseespy.opensees")
    except (ImportError, RuntimeError) as error:  # RuntimeError: BLAS or LAPACK is missing
        if os.environ.get("CI", "").lower() not in ("", "0", "false"):
            raise
        pytest.skip(f"needs the 'opensees' extra, libblas3 and liblapack3: {error}")


class _Raising(logging.Handler):
    def emit(self, record):
        raise AssertionError(record.getMessage())


@pytest.fixture(scope="session", autouse=True)
def whole_reports():
    """A report goes on without a section that fails; a test must not."""
    logging.getLogger("optimise.report._html._design._report").addHandler(_Raising())
