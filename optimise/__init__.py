"""Finds the lightest steel sections that pass the Eurocodes.

>>> import optimise
>>> result = optimise.load("stage", {"site.agR": 0.36}).run(jobs=2)  # doctest: +SKIP

The names in ``__all__`` are the whole public interface.
"""

import importlib as _importlib
import typing as _typing

from optimise._errors import InputError, MechanismError

if _typing.TYPE_CHECKING:
    from optimise.report._writing import write_report
    from optimise.study._own_generator import Generator
    from optimise.study._results import CheckResult, RunResult
    from optimise.study._study import Study, load
    from optimise.study._version import __version__

__all__ = [
    "CheckResult",
    "Generator",
    "InputError",
    "MechanismError",
    "RunResult",
    "Study",
    "__version__",
    "load",
    "write_report",
]

# Imported on first use, so that the package and the command's help start without NumPy.
_HOMES = {
    "CheckResult": "optimise.study._results",
    "Generator": "optimise.study._own_generator",
    "RunResult": "optimise.study._results",
    "Study": "optimise.study._study",
    "load": "optimise.study._study",
    "write_report": "optimise.report._writing",
    "__version__": "optimise.study._version",
}

if not _typing.TYPE_CHECKING:  # or type checkers would accept any misspelt name

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'optimise' has no attribute '{name}'")
        return getattr(_importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
