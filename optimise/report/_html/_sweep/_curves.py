"""A figure of a sweep's points against each key."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from optimise.report._html._palette import DESIGN, FAILS, series_colour
from optimise.report._html._parts import Chart, Columns, Fold, Part, Text
from optimise.report._html._sweep._axes import Axis, free_axes, point_text, split_by
from optimise.study._sweep._stored import StoredPoint

_MOST_LINES, _MOST_DESCRIBED = 12, 200
_SYMBOLS = ("circle", "square", "diamond", "triangle-up")
NO_DESIGN_MARKER = {"symbol": "x", "color": FAILS, "size": 8}


@dataclass(frozen=True)
class Measure:
    """What is drawn. A point without a ``value`` is marked apart, under the name ``lacking``."""

    name: str
    unit: str
    value: Callable[[StoredPoint], float | None]
    text: Callable[[StoredPoint], str]
    lacking: str = "no design"

    @property
    def heading(self) -> str:
        """For an axis or a scale."""
        return f"{self.name}, {self.unit}" if self.unit else self.name


def hover_texts(
    points: Sequence[StoredPoint], axes: Sequence[Axis], measure: Measure
) -> dict[int, str]:
    """By the point's number. A large sweep leaves the keys to its table."""
    named = free_axes(axes) if len(points) <= _MOST_DESCRIBED else []
    return {
        point.number: f"Point {point.number}"
        + (f" ({point_text(point, named)})" if named else "")
        + f": {measure.lacking if measure.value(point) is None else measure.text(point)}"
        for point in points
    }


def curves(
    points: Sequence[StoredPoint],
    axes: Sequence[Axis],
    measure: Measure,
    levels: Mapping[str, tuple[float, str]],
) -> list[Part]:
    """``levels`` has the height and colour of each line to draw across, by its name."""
    hover = hover_texts(points, axes, measure)
    wide: list[Part] = []
    narrow: list[Part] = []
    of_sites: list[Part] = []
    idle = [axis for axis in free_axes(axes) if _is_idle(axis, points, axes, measure)]
    for axis in (axis for axis in axes if axis not in idle):
        lines = split_by(points, free_axes(axes, axis, *idle)) if axis.free else {}
        joined = 0 < len(lines) <= _MOST_LINES and len(lines) < len(points)
        traces = []
        for number, (name, line) in enumerate(lines.items() if joined else [("", list(points))]):
            line = sorted(line, key=axis.rank)
            colour = series_colour(number) if name else DESIGN
            size = 8 if len(points) <= _MOST_DESCRIBED else 4
            traces.append(
                _marks(line, axis, hover)
                | {
                    "y": [measure.value(point) for point in line],
                    "name": name,
                    "showlegend": bool(name),
                    "mode": "lines+markers" if joined and (axis.numeric or name) else "markers",
                    "line": {"width": 1.5, "dash": "solid" if axis.numeric else "dot"},
                    "marker": {"color": colour, "size": size, "symbol": _SYMBOLS[number % 4]},
                }
            )
        layout = _layout(axis, measure, levels)
        if lacking := [point for point in points if measure.value(point) is None]:
            # A strip of their own, so that no height can be read for them.
            strip = {"y": [measure.lacking] * len(lacking), "yaxis": "y2", "showlegend": False}
            traces.append(_marks(lacking, axis, hover) | strip | {"marker": NO_DESIGN_MARKER})
            layout["yaxis"]["domain"] = [0, 0.86]
            layout["yaxis2"] = {"type": "category", "domain": [0.92, 1], "automargin": True}
        chart = Chart(f"{measure.name} against {axis.label}", traces, layout, 300)
        (wide if joined and len(lines) > 1 else narrow if axis.free else of_sites).append(chart)
    same = [Text(f"{measure.name} does not change with {axis.label}.") for axis in idle]
    parts = [*wide, *_in_pairs(narrow), *same]
    if of_sites:
        note = Text("A site's keys change together, so no figure shows the effect of one.", True)
        parts.append(Fold("Against each key of the sites", [note, *_in_pairs(of_sites)]))
    return parts


def _in_pairs(charts: Sequence[Part]) -> list[Part]:
    return [Columns(charts[first : first + 2]) for first in range(0, len(charts), 2)]


def _is_idle(
    axis: Axis, points: Sequence[StoredPoint], axes: Sequence[Axis], measure: Measure
) -> bool:
    """Whether the key was varied alone, and changed nothing as it is printed."""
    return all(
        len(line) > 1 and len({measure.value(p) is None or measure.text(p) for p in line}) == 1
        for line in split_by(points, free_axes(axes, axis)).values()
    )


def _marks(points: Sequence[StoredPoint], axis: Axis, hover: Mapping[int, str]) -> dict[str, Any]:
    return {
        "x": [axis.place(point) for point in points],
        "mode": "markers",
        "hovertext": [hover[point.number] for point in points],
        "hoverinfo": "text",
    }


def _layout(
    axis: Axis, measure: Measure, levels: Mapping[str, tuple[float, str]]
) -> dict[str, Any]:
    shapes, notes = [], []
    for number, (name, (height, colour)) in enumerate(levels.items()):
        line = {"color": colour, "dash": "dash", "width": 1.5}
        shapes.append(
            {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": height, "y1": height}
            | {"line": line}
        )
        place = {"xref": "paper", "x": 0.65 - 0.5 * number, "y": height, "yanchor": "bottom"}
        notes.append(place | {"text": name, "showarrow": False, "xanchor": "left"})
    return {
        "xaxis": axis.layout(),
        "yaxis": {"title": {"text": measure.heading}, "exponentformat": "none"},
        "legend": {"orientation": "v", "x": 1.02, "y": 1, "yanchor": "top"},
        "shapes": shapes,
        "annotations": notes,
    }
