"""Shows how a search is going."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

if TYPE_CHECKING:
    from optimise.search._methods import Outcome

_SECONDS_BETWEEN_LINES = 5.0


@contextmanager
def search_progress(stream: TextIO) -> Iterator[Callable[[int, float | None, int | None], None]]:
    """A callback that drives a bar on a terminal, and writes a line now and then to a log."""
    console = Console(file=stream)
    if not console.is_interactive:
        yield _Lines(stream)
        return
    columns = (TextColumn("Searching"), BarColumn(20), TimeElapsedColumn())
    with Progress(
        *columns,
        TextColumn("{task.description}"),
        console=console,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, best_kg, total: bar.update(
            task, completed=done, total=total, description=_status(done, best_kg)
        )


def best_so_far(outcome: "Outcome | None") -> str:
    """What an interrupted search had found."""
    again = "The same command goes on from here."
    if outcome is None:
        return f"Nothing had been found yet. {again}"
    kind = "Best" if outcome.feasible else "Nothing passes yet. Nearest miss"
    rows = "".join(f"\n  {group}: {section.name}" for group, section in outcome.design.items())
    return f"{kind} so far: {outcome.mass_kg:.0f} kg, before its final check. {again}{rows}"


class _Lines:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._due = 0.0

    def __call__(self, done: int, best_kg: float | None, total: int | None) -> None:
        if done and time.monotonic() >= self._due:
            print(f"Searching: {_status(done, best_kg)}", file=self._stream, flush=True)
            self._due = time.monotonic() + _SECONDS_BETWEEN_LINES


def _status(done: int, best_kg: float | None) -> str:
    best = "none feasible yet" if best_kg is None else f"best so far {best_kg:.0f} kg"
    return f"{done} designs, {best}"
