"""Shows how a sweep is going, and what it found."""

import json
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import timedelta
from typing import Any, TextIO

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn

from optimise.report._terminal import Terminal
from optimise.study._sweep._sites import NAME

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
    rows, one = summary["rows"], summary["one_design"]
    keys = telling_keys(summary["keys"], rows)
    terminal.say(summary["title"] or "Sweep", "bold")
    passing = sum(row["feasible"] for row in rows)
    improved = sum(point["improved"] for point in summary["points"])
    terminal.say(
        f"Points: {len(rows)}. With a design that passes: {passing}. Improved from another "
        f"point's design: {improved}."
    )
    terminal.say()
    columns = [key_label(key) for key in keys]
    columns += [">Mass\nkg", ">Util.", "~Governing", "Baseline"]
    cells = [
        [*(value_text(row[key]) for key in keys), *_measures(row)] for row in rows[:_MOST_ROWS]
    ]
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
        (
            f"{', '.join(value_text(r[k]) for k in keys)}: {r['error']}"
            for r in lacking[:_MOST_ROWS]
        ),
    )
    if one:
        terminal.heading(f"One design for every point: {one['mass_kg']:.0f} kg")
        for key, value in one["chosen"].items():
            terminal.say(f"{key} = {value}")
        terminal.table(["Group", "Section"], one["design"].items())
    elif summary["no_one_design"]:
        terminal.heading("No one design for every point")
        terminal.say(f"Reason: {summary['no_one_design']}.")
    warnings = warning_lines(summary["warnings"], len(rows))
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS:] = [
            f"... and {len(warnings) - _MOST_WARNINGS} more in sweep.json."
        ]
    terminal.bullets("Warnings", warnings)


def telling_keys(keys: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """Those that tell the points apart: a site's name stands for the keys that it decides."""
    if NAME not in keys:
        return list(keys)
    return [NAME, *(key for key in keys if _varies_at_a_site(rows, key))]


def key_label(key: str) -> str:
    """For a column or an axis."""
    return "site" if key == NAME else key.removeprefix("site.").removeprefix("parameters.")


def value_text(value: Any) -> str:
    """A swept value, much as a study writes it."""
    if isinstance(value, float):
        return f"{value:.10g}"
    if value is None:
        return "-"
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def warning_lines(warnings: Mapping[str, int], points: int) -> list[str]:
    """Each warning, with the number of points that gave it."""
    return [f"{text} ({count} of {points} points)" for text, count in warnings.items()]


def _varies_at_a_site(rows: Sequence[Mapping[str, Any]], key: str) -> bool:
    first: dict[str, Any] = {}
    return any(first.setdefault(str(row[NAME]), row[key]) != row[key] for row in rows)


def _measures(row: Mapping[str, Any]) -> list[str]:
    mass = _text(row["mass_kg"], ".0f") if row["feasible"] else "none"
    baseline = {True: "passes", False: "fails", None: ""}[row["baseline_feasible"]]
    return [mass, _text(row["utilisation"], ".3f"), _text(row["governing"]), baseline]


def _text(value: Any, form: str = "") -> str:
    return "" if value is None else format(value, form)
