"""Keeps what was worked out for the latest trial."""

from collections.abc import Callable
from typing import Generic, TypeVar

from optimise.checks._block import Trial
from optimise.checks._facets import Probe

_Trial = TypeVar("_Trial", Trial, Probe)
_Value = TypeVar("_Value")


class PerTrial(Generic[_Trial, _Value]):
    """Works something out once for each trial, however many blocks ask for it in turn."""

    def __init__(self, compute: Callable[[_Trial], _Value]) -> None:
        self._compute: Callable[[_Trial], _Value] = compute
        self._last: tuple[_Trial, _Value] | None = None

    def __call__(self, trial: _Trial) -> _Value:
        last = self._last
        if last is None or last[0] is not trial:
            last = self._last = trial, self._compute(trial)
        return last[1]
