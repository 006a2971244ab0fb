"""Drifts and theta against their limits, by height."""

from collections.abc import Iterator, Sequence
from typing import Any

from optimise.report._html._design._drift_profiles import THETA, Profile, Reading, profiles_of
from optimise.report._html._names import baseline_label, subject_label
from optimise.report._html._palette import BASELINE, DESIGN, FAILS
from optimise.report._html._parts import Cell, Chart, Columns, Part, Table, Text, Usage
from optimise.report._html._tables import folded
from optimise.report._numbers import significant, utilisation_text
from optimise.study._dossier import Dossier

_STYLES = {"x": ("solid", "circle"), "y": ("dot", "diamond-open")}
_COLUMNS = ("Along", "Height, m", "Where", ">Value", ">Limit", ">Util.")


def drifts(dossier: Dossier) -> list[Part]:
    """A chart for each check, its worst place, and every level in a fold."""
    profiles = profiles_of(dossier.subject.inspection)
    if not profiles:
        return []
    others = profiles_of(dossier.baseline.inspection) if dossier.baseline else []
    old = {each.name: each for each in others}
    clauses = {each.check: each.clause for each in dossier.subject.inspection.assessment.findings}

    def summary(profile: Profile) -> Sequence[Cell]:
        before = Usage(old[profile.name].worst.utilisation) if profile.name in old else ""
        cells = _cells(profile, profile.worst)
        return profile.name, clauses.get(profile.name, ""), *cells, *[before] * bool(old)

    rows = [(p.name, *_cells(p, each)) for p in profiles for each in p.readings]
    return [
        Columns([_chart(dossier, each, old.get(each.name)) for each in profiles]),
        Text(_key(profiles), small=True),
        Table(
            ("Check", "Clause", *_COLUMNS, *[f">{baseline_label(dossier)}"] * bool(old)),
            list(map(summary, profiles)),
        ),
        Text(" ".join(f"{_title(each)}: {each.meaning}" for each in profiles), small=True),
        folded("Every level", Table(("Check", *_COLUMNS), rows)),
    ]


def _key(profiles: Sequence[Profile]) -> str:
    along = ([r for r in each.readings if r.axis == axis] for each in profiles for axis in _STYLES)
    lone = any(len(_storeys(readings)) < len(readings) for readings in along)
    key = "The red line is the limit. A line runs up each storey, with a marker at its top."
    return key + " A marker alone is the top of a greater height, checked as a whole." * lone


def _title(profile: Profile) -> str:
    return profile.name[:1].upper() + profile.name[1:]


def _amount(profile: Profile, value: float) -> str:
    return f"{value:.3f}" if profile.name == THETA else f"{significant(round(value, 3), 3)} mm"


def _heights(reading: Reading) -> str:
    return f"{reading.bottom:zg} to {reading.top:zg}".replace(" ", "\N{NO-BREAK SPACE}")


def _cells(profile: Profile, reading: Reading) -> Sequence[Cell]:
    amounts = _amount(profile, reading.value), _amount(profile, reading.limit)
    return reading.axis, _heights(reading), reading.where, *amounts, Usage(reading.utilisation)


def _chart(dossier: Dossier, profile: Profile, old: Profile | None) -> Chart:
    traces = list(_traces(old, baseline_label(dossier), BASELINE)) if old else []
    traces += _traces(profile, subject_label(dossier), DESIGN)
    is_theta = profile.name == THETA
    limit = profile.worst.limit if is_theta else 1.0
    furthest = limit * max(1.0, *(each.worst.utilisation for each in (profile, old) if each))
    upright = {"type": "line", "x0": limit, "x1": limit, "yref": "paper", "y0": 0, "y1": 1}
    layout = {
        "xaxis": {
            "title": {"text": "θ" if is_theta else "Drift over its limit"},
            "range": [0, 1.08 * furthest],
        },
        "yaxis": {"title": {"text": "Height, m"}, "zeroline": False},
        "shapes": [upright | {"line": {"color": FAILS, "width": 1.5}}],
        "showlegend": True,
    }
    return Chart(_title(profile), traces, layout, 320)


def _traces(profile: Profile, design: str, colour: str) -> Iterator[dict[str, Any]]:
    def across(reading: Reading) -> float:
        return round(reading.value if profile.name == THETA else reading.utilisation, 4)

    for axis, (dash, symbol) in _STYLES.items():
        if not (readings := [each for each in profile.readings if each.axis == axis]):
            continue
        name = f"{design}, {axis}"
        steps: list[tuple[float | None, float | None]] = []
        for each in _storeys(readings):
            gap = [(None, None)] if steps and steps[-1][1] != each.bottom else []
            steps += [*gap, (across(each), each.bottom), (across(each), each.top)]
        shared = {"type": "scatter", "name": name, "legendgroup": name}
        yield shared | {
            "mode": "lines",
            "x": [x for x, _ in steps],
            "y": [y for _, y in steps],
            "line": {"color": colour, "dash": dash},
            "hoverinfo": "skip",
            "showlegend": False,
        }
        yield shared | {
            "mode": "markers",
            "x": list(map(across, readings)),
            "y": [each.top for each in readings],
            "marker": {"color": colour, "symbol": symbol, "size": 8},
            "hoverinfo": "text",
            "hovertext": [
                f"{_heights(each)} m: {_amount(profile, each.value)} of "
                f"{_amount(profile, each.limit)} ({utilisation_text(each.utilisation)})"
                for each in readings
            ],
        }


def _storeys(readings: Sequence[Reading]) -> list[Reading]:
    """Those within whose height no other lies."""
    return [
        each
        for each in readings
        if not any(
            o is not each and each.bottom <= o.bottom and o.top <= each.top for o in readings
        )
    ]
