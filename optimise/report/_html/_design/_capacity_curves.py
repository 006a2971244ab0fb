"""The chart of one capacity curve."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from markupsafe import Markup

from optimise.analysis._pushover._verdict import label, millimetres
from optimise.report._html._page import for_plotly
from optimise.report._html._palette import DESIGN, FAILS, LIMIT_LINE, PASSES, SERIES
from optimise.report._html._parts import Chart
from optimise.report._pushover import point_cells
from optimise.report._wording import Record

_NAMED_AT_ONE_POINT = 6
_MARKERS = {
    "link": (SERIES[1], "diamond"),
    "brace": (SERIES[1], "x"),
    "beam": (SERIES[5], "circle"),
    "column": (SERIES[6], "square"),
    "column base": (SERIES[3], "triangle-up"),
}


def hinge_place(hinge: Record, starts: Mapping[str, str]) -> str:
    """``starts`` gives each member's first node."""
    start, along = starts[hinge["member"]], hinge["position_m"]
    return f"{along:.2f} m from {start}" if round(along, 2) else f"at {start}"


def capacity_chart(curve: Record, starts: Mapping[str, str]) -> Chart:
    """With its hinges as they form, and the bilinear curve and the target if there is one."""
    traces = [_line("Capacity", curve["displacement_m"], curve["base_shear_kN"], DESIGN, "solid")]
    traces[0]["showlegend"] = False
    if target := curve["target"]:
        aim, corner = target["displacement_m"], target["yield_displacement_m"]
        strength, top = target["yield_shear_kN"], 1.08 * curve["peak"]["base_shear_kN"]
        name = f"Target, {millimetres(target)} mm" + ", not reached" * (not target["reached"])
        bilinear = [0, corner, max(aim, corner)], [0, strength, strength]
        traces += [
            _line("Bilinear", *bilinear, LIMIT_LINE, "dash"),
            _line(name, [aim, aim], [0, top], PASSES if target["reached"] else FAILS, "dot"),
        ]
    traces += _hinges(curve["hinges"], starts)
    layout = {
        "xaxis": {"title": {"text": "Displacement of the top, mm"}, "rangemode": "tozero"},
        "yaxis": {"title": {"text": "Base shear, kN"}, "rangemode": "tozero"},
    }
    return Chart(f"Capacity curve: {label(curve)}", traces, layout)


def _line(
    name: str, metres: Sequence[float], shears: Sequence[float], colour: str, dash: str
) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": [round(1000 * each, 2) for each in metres],
        "y": [round(each, 2) for each in shears],
        "line": {"color": colour, "dash": dash},
        "hoverinfo": "skip",
    }


def _hinges(hinges: Sequence[Record], starts: Mapping[str, str]) -> Iterator[dict[str, Any]]:
    """Hinges that form together share a marker, or all but one would be hidden."""
    for role in dict.fromkeys(hinge["role"] for hinge in hinges):
        together: dict[tuple[str, str], list[Record]] = {}
        for hinge in hinges:
            if hinge["role"] == role:
                together.setdefault(point_cells(hinge), []).append(hinge)
        colour, symbol = _MARKERS[role]
        yield {
            "type": "scatter",
            "mode": "markers",
            "name": role.capitalize(),
            "x": [round(1000 * same[0]["displacement_m"], 2) for same in together.values()],
            "y": [round(same[0]["base_shear_kN"], 2) for same in together.values()],
            "marker": {"color": colour, "symbol": symbol, "size": 8},
            "hoverinfo": "text",
            "hovertext": [_hover(same, starts) for same in together.values()],
        }


def _hover(same: Sequence[Record], starts: Mapping[str, str]) -> Markup:
    lines = ["{} mm, {} kN".format(*point_cells(same[0]))]
    lines += [
        f"{hinge['order']}. {hinge['member']}, {hinge_place(hinge, starts)}"
        for hinge in same[:_NAMED_AT_ONE_POINT]
    ]
    if (more := len(same) - _NAMED_AT_ONE_POINT) > 0:
        lines.append(f"and {more} more")
    return Markup("<br>".join(for_plotly(lines)))
