"""A sweep's points in the plane of the two keys that move the mass most."""

from collections.abc import Mapping, Sequence
from typing import Any

from optimise.report._html._palette import FAILS, LIMIT_LINE
from optimise.report._html._parts import Chart, Part, Text
from optimise.report._html._sweep._axes import Axis, free_axes, split_by
from optimise.report._html._sweep._curves import NO_DESIGN_MARKER, Measure, hover_texts
from optimise.study._sweep._stored import StoredPoint

_MOST_PANELS, _PANELS_ACROSS, _MOST_WRITTEN_ACROSS, _MOST_WRITTEN_DOWN = 6, 2, 12, 12
_PANEL_GAP, _PANEL_MARGIN_PX = 0.1, 90


def plane(
    points: Sequence[StoredPoint],
    axes: Sequence[Axis],
    measure: Measure,
    scale: Mapping[str, Any],
    *,
    ordered: bool = True,
) -> list[Part]:
    """A heat map of a grid, or coloured points of samples. ``scale`` is plotly's colour axis.

    Many points can share a cell only if the measure is ``ordered``: the cell shows the highest.
    """
    if len(free_axes(axes)) < 2:
        return []
    x, y, *rest = free_axes(axes)
    caption = f"{measure.name} by {x.label} and {y.label}"
    others = ", ".join(axis.label for axis in rest)
    why = f"{x.label} and {y.label} move the mass most. "
    hover = hover_texts(points, axes, measure)
    if len({(x.rank(p), y.rank(p)) for p in points}) < len(x.levels) * len(y.levels):
        layout = {"xaxis": x.layout(), "yaxis": y.layout(), "coloraxis": scale, "showlegend": False}
        chart = Chart(caption, _samples(points, x, y, measure, hover), layout, 400)
        return [chart, *[Text(f"{why}The points also differ in {others}.", True)] * bool(rest)]
    panels, notes = split_by(points, rest), []
    if len(panels) > _MOST_PANELS:
        if not ordered:
            return []
        panels = {"": list(points)}
        note = f"Each cell shows the highest over {others}, or ✗ if any of its points has"
        notes.append(Text(f"{why}{note} {measure.lacking}.", small=True))
    across = min(len(panels), _PANELS_ACROSS)
    down = -(-len(panels) // across)
    written = len(x.levels) * across <= _MOST_WRITTEN_ACROSS and len(y.levels) <= _MOST_WRITTEN_DOWN
    panel_px = _PANEL_MARGIN_PX + min(40 * len(y.levels), 320)
    traces = []
    titles: list[dict[str, Any]] = []
    layout = {"coloraxis": scale, "showlegend": False, "annotations": titles}
    for number, (name, panel) in enumerate(panels.items()):
        row, column = divmod(number, across)
        suffix = str(number + 1) if number else ""
        left, top = column * (1 + _PANEL_GAP) / across, 1 - row / down
        width = (1 + _PANEL_GAP) / across - _PANEL_GAP
        height = (1 - (down > 1) * _PANEL_MARGIN_PX / panel_px) / down
        for letter, other, axis, domain in (
            ("x", "y", x, [left, min(left + width, 1)]),
            ("y", "x", y, [max(top - height, 0), top]),
        ):
            place = {"domain": domain, "anchor": other + suffix, "showgrid": False}
            layout[f"{letter}axis{suffix}"] = axis.layout(as_categories=True) | place
        on_panel = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
        traces += [each | on_panel for each in _cells(panel, x, y, measure, hover, written)]
        place = {"xref": "paper", "yref": "paper", "x": left + width / 2, "y": top}
        anchors = {"xanchor": "center", "yanchor": "bottom", "showarrow": False}
        titles += [place | anchors | {"text": name}] * bool(name)
    return [Chart(caption, traces, layout, down * panel_px + 20), *notes]


def _cells(
    points: Sequence[StoredPoint],
    x: Axis,
    y: Axis,
    measure: Measure,
    hover: Mapping[int, str],
    written: bool,
) -> list[dict[str, Any]]:
    def height(point: StoredPoint) -> tuple[bool, float]:
        return measure.value(point) is None, measure.value(point) or 0

    shown = {(x.rank(point), y.rank(point)): point for point in sorted(points, key=height)}
    grid = [[shown.get((i, j)) for i in range(len(x.levels))] for j in range(len(y.levels))]
    heat = {
        "type": "heatmap",
        "x": x.levels,
        "y": y.levels,
        "z": [[point and measure.value(point) for point in row] for row in grid],
        "hovertext": [[hover[point.number] if point else "" for point in row] for row in grid],
        "hoverinfo": "text",
        "hoverongaps": False,
        "coloraxis": "coloraxis",
        "xgap": 1,
        "ygap": 1,
    }
    if written:
        heat["texttemplate"] = "%{text}"
        heat["text"] = [
            [measure.text(p) if p and measure.value(p) is not None else "" for p in row]
            for row in grid
        ]
    lacking = [point for point in shown.values() if measure.value(point) is None]
    crosses = {
        "x": [x.text(point) for point in lacking],
        "y": [y.text(point) for point in lacking],
        "mode": "text",
        "text": f"✗ {measure.lacking}" if written else "✗",
        "textfont": {"color": FAILS},
        "hovertext": [hover[point.number] for point in lacking],
        "hoverinfo": "text",
    }
    return [heat, crosses] if lacking else [heat]


def _samples(
    points: Sequence[StoredPoint], x: Axis, y: Axis, measure: Measure, hover: Mapping[int, str]
) -> list[dict[str, Any]]:
    having = [point for point in points if measure.value(point) is not None]
    lacking = [point for point in points if measure.value(point) is None]
    coloured = {"color": list(map(measure.value, having)), "coloraxis": "coloraxis", "size": 9}
    coloured["line"] = {"width": 0.5, "color": LIMIT_LINE}
    return [
        {
            "x": list(map(x.place, some)),
            "y": list(map(y.place, some)),
            "mode": "markers",
            "marker": marker,
            "hovertext": [hover[point.number] for point in some],
            "hoverinfo": "text",
        }
        for some, marker in ((having, coloured), (lacking, NO_DESIGN_MARKER))
        if some
    ]
