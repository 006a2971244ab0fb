"""Fixtures for all tests."""

import importlib
import logging
import os
from types import ModuleType

import pytest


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
