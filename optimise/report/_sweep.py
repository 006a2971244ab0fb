"""Shows how a sweep is going, and what it found."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from typing import Any, TextIO

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn

from optimise.report._terminal import Terminal

_SECONDS_BETWEEN_LINES = 5.0
_MOST_ROWS, _MOST_WARNINGS = 60, 4


@contextmanager
def sweep_progress(stream: TextIO) -> Iterator[Callable[[str, int, int, int], None]]:
    """A callback that drives a bar on a terminal, and writes a line now and then to a log."""
    console = Console(file=stream)
    current, began, due = "", 0.0, 0.0
    with Progress(
        BarColumn(20),
        TextColumn("{task.description}", markup=False),
        console=console,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
        disable=not console.is_interactive,
    ) as bar:
        task = bar.add_task("", total=None)

        def show(stage: str, done: int, total: int, stored: int) -> None:
            nonlocal current, began, due
            now = time.monotonic()
            if stage != current or done == stored:
                current, began, due = stage, now, now
            status = f"{stage}: {done} of {total}" + (f" ({stored} stored)" if stored else "")
            if stored < done < total and now > began:
                left = (now - began) / (done - stored) * (total - done)
                status += f", about {timedelta(seconds=round(left))} left"
            bar.update(task, completed=done, total=total, description=status)
            if not console.is_interactive and now >= due:
                print(status, file=stream, flush=True)
                due = now + _SECONDS_BETWEEN_LINES

        yield show


def show_sweep(terminal: Terminal, summary: Mapping[str, Any]) -> None:
    """The table in brief, the points without a design, and the one design for all."""
    rows, keys, one = summary["rows"], summary["keys"], summary["one_design"]
    if "name" in keys:
        keys = ["name", *(key for key in keys if _varies_at_a_site(rows, key))]
    terminal.say(summary["title"] or "Sweep", "bold")
    passing = sum(row["feasible"] for row in rows)
    improved = sum(point["improved"] for point in summary["points"])
    terminal.say(
        f"Points: {len(rows)}. With a design that passes: {passing}. Improved from another "
        f"point's design: {improved}."
    )
    terminal.say()
    columns = [key.removeprefix("site.").removeprefix("parameters.") for key in keys]
    columns += [">Mass\nkg", ">Util.", "~Governing", "Baseline"]
    cells = [[*(_text(row[key]) for key in keys), *_measures(row)] for row in rows[:_MOST_ROWS]]
    if one:
        columns.append(">One design\nextra kg")
        for line, point in zip(cells, one["points"], strict=False):
            line.append(_text(point["extra_kg"], "+.0f"))
    terminal.table(columns, cells)
    if len(rows) > _MOST_ROWS:
        terminal.say(f"... and {len(rows) - _MOST_ROWS} more.")
    lacking = [row for row in rows if row["error"]]
    terminal.bullets(
        f"Points without a design: {len(lacking)}",
        (f"{', '.join(_text(r[k]) for k in keys)}: {r['error']}" for r in lacking[:_MOST_ROWS]),
    )
    if one:
        terminal.heading(f"One design for every point: {one['mass_kg']:.0f} kg")
        for key, value in one["chosen"].items():
            terminal.say(f"{key} = {value}")
        terminal.table(["Group", "Section"], one["design"].items())
    elif summary["no_one_design"]:
        terminal.heading("No one design for every point")
        terminal.say(f"Reason: {summary['no_one_design']}.")
    warnings = [f"{text} ({n} of {len(rows)} points)" for text, n in summary["warnings"].items()]
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS:] = [
            f"... and {len(warnings) - _MOST_WARNINGS} more in sweep.json."
        ]
    terminal.bullets("Warnings", warnings)


def _varies_at_a_site(rows: list[Mapping[str, Any]], key: str) -> bool:
    first: dict[str, Any] = {}
    return any(first.setdefault(row["name"], row[key]) != row[key] for row in rows)


def _measures(row: Mapping[str, Any]) -> list[str]:
    mass = _text(row["mass_kg"], ".0f") if row["feasible"] else "none"
    baseline = {True: "passes", False: "fails", None: ""}[row["baseline_feasible"]]
    return [mass, _text(row["utilisation"], ".3f"), _text(row["governing"]), baseline]


def _text(value: Any, form: str = "") -> str:
    return "" if value is None else format(value, form)
