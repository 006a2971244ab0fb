"""The tables of a sweep's report: sections, points without a design, and all the points."""

from collections import Counter
from collections.abc import Mapping, Sequence

from optimise.report._html._names import baseline_heading, mass_text, mass_unit
from optimise.report._html._parts import Cell, Part, Table, Text, Usage
from optimise.report._html._sweep._axes import Axis, free_axes, key_heading, point_text
from optimise.report._html._sweep._findings import baseline_usage, heaviest_kg
from optimise.report._html._tables import folded
from optimise.report._sweep import key_label, value_text
from optimise.study._sweep._store import ONE_DESIGN, TABLE
from optimise.study._sweep._stored import StoredPoint, StoredSweep

_MOST_COLUMNS, _MOST_NAMED = 6, 8
_MOST_OPEN, _MOST_CELLS = 60, 15_000


def sections(sweep: StoredSweep, _axes: Sequence[Axis]) -> list[Part]:
    """Each distinct optimum beside the baseline and the one design."""
    passing = [point for point in sweep.points if point.row.feasible]
    if not passing:
        return []
    sharing: dict[tuple[tuple[str, str], ...], list[int]] = {}
    for point in passing:
        sharing.setdefault(tuple(_design(point.chosen, point.sections).items()), []).append(
            point.number
        )
    optima = {_numbers(numbers): dict(design) for design, numbers in sharing.items()}
    others = {}
    baselines = [
        {name: group.section for name, group in point.baseline.groups.items()}
        for point in sweep.points
        if point.baseline
    ]
    if baselines and all(each == baselines[0] for each in baselines):
        others[baseline_heading(sweep.baseline_is_source)] = baselines[0]
    if one := sweep.summary.one_design:
        others["One design"] = _design(one.chosen, one.design)
    names = list(dict.fromkeys(name for design in optima.values() for name in design))
    count = Text(f"Distinct optima: {len(optima)}. The table below gives each point's keys.")
    if len(optima) <= _MOST_COLUMNS:
        columns = others | optima
        rows = [[name, *(design.get(name, "") for design in columns.values())] for name in names]
        return [count, Table(["Group", *columns], rows)]
    uses = {name: Counter[str]() for name in names}
    for design, numbers in sharing.items():
        for name, section in design:
            uses[name][section] += len(numbers)
    rows = [
        [name, *(design.get(name, "") for design in others.values()), _tally(uses[name])]
        for name in names
    ]
    each = [[at, *(design.get(name, "") for name in names)] for at, design in optima.items()]
    return [
        count,
        Table(["Group", *others, "In the optima (number of points)"], rows),
        *_listing("optima", ["At", *names], each),
    ]


def without_design(sweep: StoredSweep, axes: Sequence[Axis]) -> list[Part]:
    """With the reason that the sweep stored."""
    rows = [
        [
            str(point.number),
            point_text(point, free_axes(axes)),
            "no design found" if point.row.mass_kg is not None else "the analysis failed",
            (point.row.error or "").removeprefix("no design found: "),
        ]
        for point in sweep.points
        if not point.row.feasible
    ]
    return _listing("points without a design", ["Point", "Keys", "Outcome", "Reason"], rows)


def points(sweep: StoredSweep, _axes: Sequence[Axis]) -> list[Part]:
    """A row for each, and how to get its own report."""
    total, one = heaviest_kg(sweep), sweep.summary.one_design
    unit = mass_unit(total)[0]
    has_baseline = any(point.row.baseline_feasible is not None for point in sweep.points)
    columns = [
        *("Point", *map(key_heading, sweep.summary.keys)),
        *(f">Optimum, {unit}", ">Utilisation", "Governing"),
        *[f">{baseline_heading(sweep.baseline_is_source)}, {unit}", ">Its utilisation"]
        * has_baseline,
        *[f">One design, extra {unit}", ">Its utilisation"] * bool(one),
    ]

    def mass(kg: float | None) -> str:
        return "" if kg is None else mass_text(kg, total, unit=False)

    rows = []
    for point in sweep.points:
        row: list[Cell] = [f"{point.number}{'*' * point.improved}"]
        row += map(value_text, point.values.values())
        if point.row.feasible:
            usage = Usage(point.row.utilisation or 0)
            row += [mass(point.optimum_kg), usage, point.row.governing or ""]
        else:
            row += ["✗ none", "", ""]
        if has_baseline:
            row += [mass(point.row.baseline_mass_kg), _baseline_cell(point)]
        if one:
            here = one.points[point.number - 1]
            row += [mass(here.extra_kg), Usage(here.utilisation)]
        rows.append(row)
    parts = _listing("points", columns, rows)
    if any(point.improved for point in sweep.points):
        parts.append(Text("* Found by searching on from another point's design.", small=True))
    if first := next((point for point in sweep.points if point.file), None):
        how = (
            f"For the full report of point {first.number}, with its calculation sheets, run in the "
            f"sweep's folder: optimise report {first.file}. Each file has its point's number."
        )
        parts.append(Text(how + f" The one design is in {ONE_DESIGN}." * bool(one)))
    return parts


def _baseline_cell(point: StoredPoint) -> Cell:
    usage = baseline_usage(point)
    words = {True: "passes", False: "✗ fails", None: ""}
    return words[point.row.baseline_feasible] if usage is None else Usage(usage)


def _listing(what: str, columns: Sequence[str], rows: Sequence[Sequence[Cell]]) -> list[Part]:
    """A long table is folded, and a very long one cut short."""
    if len(rows) <= _MOST_OPEN:
        return [Table(columns, rows)] if rows else []
    shown = rows[: _MOST_CELLS // len(columns)]
    heading = f"All {len(rows)} {what}"
    if len(shown) < len(rows):
        heading = f"The first {len(shown)} of {len(rows)} {what}; {TABLE} has them all"
    return [folded(heading, Table(columns, shown))]


def _design(chosen: Mapping[str, object], by_group: Mapping[str, str]) -> dict[str, str]:
    layout = {f"{key_label(key)} (chosen)": value_text(value) for key, value in chosen.items()}
    return layout | dict(by_group)


def _numbers(numbers: Sequence[int]) -> str:
    more = f" and {len(numbers) - _MOST_NAMED} more" * (len(numbers) > _MOST_NAMED)
    return f"Point{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:_MOST_NAMED]))}{more}"


def _tally(uses: Counter[str]) -> str:
    named = ", ".join(f"{section} ({count})" for section, count in uses.most_common(_MOST_NAMED))
    return named + f" and {len(uses) - _MOST_NAMED} more" * (len(uses) > _MOST_NAMED)
