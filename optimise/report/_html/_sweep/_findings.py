"""What a sweep shows: its masses, what governs, and where the baseline stops passing."""

from collections.abc import Callable, Sequence
from itertools import groupby

from optimise.report._html._names import baseline_heading, baseline_noun, mass_text, mass_unit
from optimise.report._html._palette import BASELINE, FAILS, PASSES, SERIES
from optimise.report._html._parts import Cell, Heading, Part, Table, Text
from optimise.report._html._sweep._axes import Axis, free_axes, split_by
from optimise.report._html._sweep._curves import Measure, curves
from optimise.report._html._sweep._maps import plane
from optimise.report._html._sweep._where import where
from optimise.report._html._tables import folded
from optimise.report._numbers import utilisation_text
from optimise.study._sweep._stored import StoredPoint, StoredSweep

_MASS_SCALE = ((0.0, "#d5e5f2"), (1.0, "#17375e"))
_HIGHEST_DRAWN, _MOST_LINES, _MOST_OPEN_ROWS = 10.0, 24, 30


def heaviest_kg(sweep: StoredSweep) -> float:
    """It decides the unit of every mass on the page."""
    return max(point.row.mass_kg or 0 for point in sweep.points)


def masses(sweep: StoredSweep, axes: Sequence[Axis]) -> list[Part]:
    """The optimum's mass in the plane of two keys, and against each."""
    if not axes or not any(point.row.feasible for point in sweep.points):
        return []
    total = heaviest_kg(sweep)
    unit, size = mass_unit(total)
    measure = Measure(
        "Mass of the optimum",
        unit,
        lambda point: None if point.optimum_kg is None else round(point.optimum_kg / size, 4),
        lambda point: mass_text(point.optimum_kg or 0, total),
    )
    one = sweep.summary.one_design
    levels, old = {}, baseline_heading(sweep.baseline_is_source).lower()
    for name, colour, kgs in (
        (old, BASELINE, [point.row.baseline_mass_kg for point in sweep.points]),
        ("one design", PASSES, [point.mass_kg for point in one.points] if one else []),
    ):
        same = {round(kg, 3) for kg in kgs if kg is not None}
        if len(same) == 1:
            levels[name] = (same.pop() / size, colour)
    scale = {"colorscale": _MASS_SCALE, "colorbar": {"title": {"text": unit}, "thickness": 14}}
    note = (
        "Each mark is the best design found at a point. A line joins points that differ in "
        "one key alone, and says nothing of the values between them. Equal ones hide each other."
    )
    return [
        *plane(sweep.points, axes, measure, scale),
        *curves(sweep.points, axes, measure, levels),
        Text(note, small=True),
    ]


def governing(sweep: StoredSweep, axes: Sequence[Axis]) -> list[Part]:
    """The check with the highest utilisation in each optimum, and in each of its groups."""
    passing = [point for point in sweep.points if point.row.feasible]
    if not passing:
        return []

    def rows(check_at: Callable[[StoredPoint], str | None]) -> list[list[Cell]]:
        return [
            [check, str(len(some)), where(some, passing, axes)]
            for check, some in _sorted_into(passing, check_at).items()
        ]

    def in_group(group: str) -> Callable[[StoredPoint], str | None]:
        return lambda p: p.best.groups[group].check if p.best and group in p.best.groups else None

    checks = list(_sorted_into(passing, lambda point: point.row.governing))
    parts: list[Part] = [
        Text(
            "The check with the highest utilisation, at the points that have a design. Others are "
            "often close behind, and may be what keeps a section from being lighter."
        ),
        Table(["Check", ">Points", "Where"], rows(lambda point: point.row.governing)),
    ]
    if 1 < len(checks) <= len(SERIES):
        number = {check: place for place, check in enumerate(checks)}
        measure = Measure(
            "Governing check",
            "",
            lambda point: number.get(point.row.governing or "") if point.row.feasible else None,
            lambda point: f"utilisation {utilisation_text(point.row.utilisation or 0)}",
        )
        steps = [((i + end) / len(checks), SERIES[i]) for i in number.values() for end in (0, 1)]
        bar = {"tickvals": list(number.values()), "ticktext": checks, "thickness": 14}
        scale = {"colorscale": steps, "cmin": -0.5, "cmax": len(checks) - 0.5, "colorbar": bar}
        parts += plane(sweep.points, axes, measure, scale, ordered=False)
    groups = dict.fromkeys(group for point in passing for group in point.sections)
    by_group = [[group, *row] for group in groups for row in rows(in_group(group))]
    table = Table(["Group", "Its governing check", ">Points", "Where"], by_group)
    if len(by_group) > _MOST_OPEN_ROWS:
        return [*parts, folded("By group", table)]
    return [*parts, Heading("By group"), table] if by_group else parts


def baseline_verdict(sweep: StoredSweep, axes: Sequence[Axis]) -> str:
    """Where it passes, in a sentence; nothing if it was checked nowhere."""
    checked = _with_baseline(sweep)
    passing = [point for point in checked if point.row.baseline_feasible]
    at = "every point" if len(checked) == len(sweep.points) else "every point where it was checked"
    name = baseline_noun(sweep.baseline_is_source)
    if not passing or len(passing) == len(checked):
        return f"The {name} {'passes' if passing else 'fails'} at {at}." if checked else ""
    count = f"{len(passing)} of {len(checked)} points"
    return f"The {name} passes at {count}: {where(passing, sweep.points, axes)}."


def baseline(sweep: StoredSweep, axes: Sequence[Axis]) -> list[Part]:
    """Where the study's own sections pass, and what they fail elsewhere."""
    checked = _with_baseline(sweep)
    if not checked:
        return []
    failures = [
        [failure, str(len(some)), _usage_range(some), where(some, sweep.points, axes)]
        for failure, some in _sorted_into(checked, _worst_failure).items()
    ]
    parts: list[Part] = [
        Text(baseline_verdict(sweep, axes)),
        *_turning_points(checked, axes),
        Table(["Its worst failure", ">Points", ">Utilisation", "Where"], failures),
    ]
    usages = [usage for usage in map(baseline_usage, checked) if usage is not None]
    if usages:
        measure = Measure(
            f"{'Thesis design' if sweep.baseline_is_source else 'Baseline'}'s utilisation",
            "",
            lambda p: (
                None if (u := baseline_usage(p)) is None else round(min(u, _HIGHEST_DRAWN), 4)
            ),
            lambda point: utilisation_text(baseline_usage(point) or 0),
            lacking="no figure",
        )
        drawn = curves(sweep.points, axes, measure, {"limit": (1.0, FAILS)})
        parts += drawn
        if not all(isinstance(part, Text) for part in drawn) and max(usages) > _HIGHEST_DRAWN:
            parts.append(Text(f"Values above {_HIGHEST_DRAWN:g} are drawn at that height.", True))
    return parts


def baseline_usage(point: StoredPoint) -> float | None:
    """Its highest utilisation there, if that is known."""
    return point.baseline.utilisation if point.baseline else None


def _turning_points(checked: Sequence[StoredPoint], axes: Sequence[Axis]) -> list[Part]:
    """Along the numeric key on which the verdict changes most often."""

    def runs(line: Sequence[StoredPoint], axis: Axis) -> list[str]:
        texts = []
        for passes, run in groupby(sorted(line, key=axis.rank), lambda p: p.row.baseline_feasible):
            first, *rest = map(axis.text, run)
            span = f"from {first} to {rest[-1]}" if rest else f"at {first}"
            texts.append(f"{'passes' if passes else 'fails'} {span}")
        return texts

    tables = []
    for axis in free_axes(axes):
        lines = split_by(checked, free_axes(axes, axis))
        if axis.numeric and len(lines) <= _MOST_LINES:
            found = {name: runs(line, axis) for name, line in lines.items()}
            rows = [[name or "any", "; ".join(texts)] for name, texts in found.items()]
            table = Table(["Other keys", f"As {axis.label} rises, it"], rows)
            tables.append((sum(len(texts) > 1 for texts in found.values()), table))
    turns, best = max(tables, key=lambda each: each[0], default=(0, Table([], [])))
    return [best] if turns else []


def _with_baseline(sweep: StoredSweep) -> list[StoredPoint]:
    return [point for point in sweep.points if point.row.baseline_feasible is not None]


def _worst_failure(point: StoredPoint) -> str | None:
    if not point.baseline or not point.baseline.failures:
        return None
    worst = point.baseline.failures[0]
    return worst.check + (f" in {worst.group}" if worst.group else "")


def _usage_range(points: Sequence[StoredPoint]) -> str:
    usages = sorted(usage for usage in map(baseline_usage, points) if usage is not None)
    return " to ".join(dict.fromkeys(map(utilisation_text, usages[:1] + usages[-1:])))


def _sorted_into(
    points: Sequence[StoredPoint], name_of: Callable[[StoredPoint], str | None]
) -> dict[str, list[StoredPoint]]:
    """The largest set first. A point without a name is in none."""
    sets: dict[str, list[StoredPoint]] = {}
    for point in points:
        if name := name_of(point):
            sets.setdefault(name, []).append(point)
    return dict(sorted(sets.items(), key=lambda item: -len(item[1])))
