"""The first screen of a sweep's report, and its inputs."""

import re
from collections.abc import Callable, Iterable, Sequence

from optimise.report._html._names import (
    baseline_noun,
    families_text,
    grouping_text,
    mass_text,
    mass_unit,
    rules_text,
)
from optimise.report._html._parts import (
    Bullets,
    Columns,
    Facts,
    Fold,
    Heading,
    Part,
    Table,
    Text,
    Tone,
    Verdict,
)
from optimise.report._html._sweep._axes import Axis
from optimise.report._html._sweep._findings import baseline_verdict, heaviest_kg
from optimise.report._sweep import value_text, warning_lines
from optimise.study._sweep._store import SUMMARY
from optimise.study._sweep._stored import Settings, StoredSweep

_MOST_WARNINGS, _MOST_FOLDED, _MOST_VALUES = 8, 150, 12
# Texts that start with so many of the same words, figures aside, are of one kind.
_WARNING_WORDS, _OMISSION_WORDS = 4, 8


def summary(sweep: StoredSweep, axes: Sequence[Axis]) -> list[Part]:
    """What a reader must know before any figure."""
    facts = [
        ("Baseline", baseline_verdict(sweep, axes)),
        ("One design for all", _one_design(sweep)),
        ("Rule set", _setting(sweep, lambda each: rules_text(each.rules))),
        (
            "Grouping",
            _setting(sweep, lambda each: grouping_text(each.grouping if each.structure else None)),
        ),
        ("Families searched", _families(sweep)),
        ("Minimised", _setting(sweep, lambda each: ", ".join(each.search.objectives))),
    ]
    left_out = (text for point in sweep.points if point.best for text in point.best.not_checked)
    warnings = warning_lines(sweep.summary.warnings, len(sweep.points))
    heaviest = max(sweep.points, key=lambda point: point.optimum_kg or 0).best
    kinds = _one_of_each_kind(warnings, _WARNING_WORDS, heaviest.warnings if heaviest else ())
    if len(kinds) > _MOST_WARNINGS:
        kinds[_MOST_WARNINGS:] = ["... and others, below."]
    lists = [
        Bullets("Warnings", [*_unread_files(sweep), *kinds], "warn"),
        Bullets("Not checked", _one_of_each_kind(dict.fromkeys(left_out), _OMISSION_WORDS)),
    ]
    parts: list[Part] = [
        _verdict(sweep),
        Facts([fact for fact in facts if fact[1]]),
        Columns(lists),
    ]
    if kinds != warnings:
        more = [f"... and more in {SUMMARY}."] * (len(warnings) > _MOST_FOLDED)
        listed = Bullets("", [*warnings[:_MOST_FOLDED], *more])
        parts.append(Fold(f"All {len(warnings)} warnings", [listed]))
    return parts


def inputs(sweep: StoredSweep, _axes: Sequence[Axis]) -> list[Part]:
    """The swept keys, the settings of the searches, and what the points share."""
    swept = []
    for key in sweep.summary.keys:
        values = [point.values[key] for point in sweep.points]
        texts = list(dict.fromkeys(map(value_text, values)))
        if len(texts) <= _MOST_VALUES:
            swept.append([key, ", ".join(texts)])
        elif all(type(value) in (int, float) for value in values):
            span = f"from {value_text(min(values))} to {value_text(max(values))}"
            swept.append([key, f"{len(texts)} values {span}"])
        else:
            swept.append([key, f"{len(texts)} values"])
    drawn = sweep.summary.sampling
    facts = [
        ("Structure", _setting(sweep, lambda each: each.structure or "the study's own model")),
        ("Samples", f"{drawn.samples} of a Latin hypercube, seed {drawn.seed}" if drawn else ""),
        ("Search method", _setting(sweep, lambda each: each.search.method)),
        ("Search seed", _setting(sweep, lambda each: each.search.seed)),
        ("Most evaluations", _setting(sweep, lambda each: each.search.evaluations)),
        ("Swept by", f"steel-optimise {sweep.summary.version}"),
    ]
    tables = [
        Table([f"[{name}]", "Value"], rows)
        for name in ("site", "parameters", "constraints", "choose")
        if (rows := _shared(sweep, name))
    ]
    shared: list[Part] = [Heading("The same at every point"), Columns(tables)] if tables else []
    return [
        Facts([fact for fact in facts if fact[1]]),
        Table(["Swept key", "Values"], swept),
        *shared,
        Text("Each point's file holds its whole study.", small=True),
    ]


def _verdict(sweep: StoredSweep) -> Verdict:
    total, count = heaviest_kg(sweep), len(sweep.points)
    optima = [point.optimum_kg for point in sweep.points if point.optimum_kg is not None]
    baselines = [p.row.baseline_mass_kg for p in sweep.points if p.row.baseline_mass_kg]
    changes = [
        100 * (point.optimum_kg / point.row.baseline_mass_kg - 1)
        for point in sweep.points
        if point.optimum_kg is not None and point.row.baseline_mass_kg
    ]
    figures, against = [], baseline_noun(sweep.baseline_is_source)
    if optima:
        figures.append((_mass_range(optima, total), "optima"))
    if baselines:
        figures.append((_mass_range(baselines, total), against))
    if changes:
        percent = _range(changes, lambda each: f"{each:+z.0f}".replace("-", "\N{MINUS SIGN}"))
        figures.append((f"{percent} %", f"optima against the {against}"))
    if one := sweep.summary.one_design:
        figures.append((_mass_range([p.mass_kg for p in one.points], total), "one design for all"))
    tone: Tone = "pass" if len(optima) == count else "warn" if optima else "fail"
    points = f"{len(optima)} of {count} point{'s' * (count > 1)}"
    lacking = f" At {count - len(optima)} none was found." * (0 < len(optima) < count)
    return Verdict(f"A design passes at {points}.{lacking}", tone, figures)


def _one_design(sweep: StoredSweep) -> str:
    one, reason = sweep.summary.one_design, sweep.summary.no_one_design
    if one is None:
        return f"None: {reason}." if reason else "Not looked for."
    extras = [point.extra_kg for point in one.points if point.extra_kg is not None] or [0.0]
    extra = _mass_range(extras, heaviest_kg(sweep))
    return f"It passes at every point, and weighs {extra} more than the point's own optimum."


def _unread_files(sweep: StoredSweep) -> list[str]:
    unread = [point.file for point in sweep.points if point.file and not point.best]
    return [
        f"The files of {len(unread)} of the points, such as {first}, are missing or damaged, so "
        "this report lacks their settings, what they leave unchecked and their baseline's "
        "utilisation. Run the sweep again to restore them."
        for first in unread[:1]
    ]


def _one_of_each_kind(texts: Iterable[str], words: int, best: Sequence[str] = ()) -> list[str]:
    """The first of each, or one that starts with one of ``best``."""
    kinds: dict[tuple[str, ...], list[str]] = {}
    for text in texts:
        kinds.setdefault(tuple(re.sub(r"[\d.]+", "", text).split()[:words]), []).append(text)
    return [
        max(alike, key=lambda text: text.startswith(tuple(best)))
        + f" (and {len(alike) - 1} more like it)" * (len(alike) > 1)
        for alike in kinds.values()
    ]


def _families(sweep: StoredSweep) -> str:
    groups: dict[str, list[str]] = {}
    for group, families in sweep.families.items():
        groups.setdefault(", ".join(sorted(families)) or "areas", []).append(group)
    return families_text(groups)


def _setting(sweep: StoredSweep, read: Callable[[Settings], object]) -> str:
    """It may itself be swept."""
    values = (read(point.settings) for point in sweep.points if point.settings)
    texts = list(dict.fromkeys(str(value) for value in values if value is not None))
    return " or ".join(texts[:_MOST_VALUES]) + " ..." * (len(texts) > _MOST_VALUES)


def _shared(sweep: StoredSweep, table: str) -> list[list[str]]:
    tables = [getattr(p.settings, table) or {} for p in sweep.points if p.settings] or [{}]
    chosen = {key for point in sweep.points for key in point.chosen}
    return [
        [key, value_text(value)]
        for key, value in tables[0].items()
        if value not in (None, [], {})
        and f"{table}.{key}" not in chosen
        and all(other.get(key) == value for other in tables)
    ]


def _mass_range(kgs: Sequence[float], total: float) -> str:
    return f"{_range(kgs, lambda kg: mass_text(kg, total, unit=False))} {mass_unit(total)[0]}"


def _range(values: Iterable[float], text: Callable[[float], str]) -> str:
    ordered = sorted(values)
    return " to ".join(dict.fromkeys([text(ordered[0]), text(ordered[-1])]))
