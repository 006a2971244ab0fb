"""The published figures, as plain SVG. Masses are drawn as shares of the thesis's."""

from collections.abc import Iterable, Sequence
from html import escape

from benchmarks.publish._files import Published
from benchmarks.publish._tables import change_text
from optimise.report._html._names import mass_text
from optimise.report._html._palette import BASELINE, DESIGN, LIMIT_LINE, SERIES

_WIDTH, _LEFT, _PLOT, _TOP = 720, 100, 470, 58
_BAR, _GAP = 16, 14
_TIED, _GRID = SERIES[4], "#e6eaee"


def svg_files(structures: Sequence[Published]) -> dict[str, str]:
    """Their text by name."""
    return {"masses.svg": _masses(structures), "sites.svg": _sites(structures)}


def _masses(structures: Sequence[Published]) -> str:
    key = {"thesis, reconstructed": BASELINE, "thesis's grouping": _TIED, "split groups": DESIGN}
    bars = [
        [s.thesis_kg, s.tied["best"]["mass_kg"], s.split["best"]["mass_kg"]] for s in structures
    ]
    longest = max(kg / kgs[0] for kgs in bars for kg in kgs)
    shapes, y = _legend(key.items()), _TOP
    for each, kgs in zip(structures, bars, strict=True):
        shapes.append(_text(_LEFT - 10, y + 1.75 * _BAR, each.name, "end"))
        fails = "" if each.thesis["code"]["feasible"] else ", fails"
        notes = [fails, *(f" ({change_text(kg, each.thesis_kg)})" for kg in kgs[1:])]
        for kg, note, colour in zip(kgs, notes, key.values(), strict=True):
            width = _PLOT * kg / each.thesis_kg / longest
            shapes.append(_box(_LEFT, y, width, _BAR - 2, colour))
            shapes.append(_text(_LEFT + width + 6, y + _BAR - 5, mass_text(kg) + note))
            y += _BAR
        y += _GAP
    return _svg("The thesis against the optima, under the code rules", shapes, y)


def _sites(structures: Sequence[Published]) -> str:
    rows = [
        [
            (point["values"]["site.agR"], 100 * point["mass_kg"] / each.thesis_kg)
            for point in each.sweep["points"]
            if point["feasible"]
        ]
        for each in structures
    ]
    zones = sorted({agR for row in rows for agR, _ in row})
    shares = [100, *(share for row in rows for _, share in row)]
    ticks = range(int(min(shares)) // 10 * 10, int(max(shares)) // 10 * 10 + 11, 10)
    pitch = 10 * len(zones) + _GAP
    bottom = _TOP + pitch * len(rows)

    def x(share: float) -> float:
        return _LEFT + _PLOT * (share - ticks[0]) / (ticks[-1] - ticks[0])

    shapes = _legend((f"agR = {agR:g} g", SERIES[i]) for i, agR in enumerate(zones))
    for tick in ticks:
        shapes.append(_box(x(tick), _TOP, 1, bottom - _TOP, LIMIT_LINE if tick == 100 else _GRID))
        shapes.append(_text(x(tick), bottom + 16, f"{tick} %", "middle"))
    for number, (each, row) in enumerate(zip(structures, rows, strict=True)):
        y = _TOP + pitch * number
        shapes.append(_box(_LEFT, y + pitch, _PLOT, 1, _GRID))
        shapes.append(_text(_LEFT - 10, y + pitch / 2 + 4, each.name, "end"))
        lacking = len(each.sweep["points"]) - len(row)
        notes = ["capped searches"] * bool(each.sweep["most_evaluations"])
        notes += [f"none found at {lacking} of {len(each.sweep['points'])}"] * bool(lacking)
        shapes += [_text(_LEFT + _PLOT + 10, y + 19 + 14 * i, n) for i, n in enumerate(notes)]
        for agR, share in row:
            zone = zones.index(agR)
            place = f'cx="{x(share):.1f}" cy="{y + 12 + 10 * zone}"'
            shapes.append(f'<circle {place} r="4.5" fill="{SERIES[zone]}" stroke="#fff"/>')
    title = "The lightest design found at each site, as a share of the thesis's mass"
    return _svg(title, shapes, bottom + 28)


def _legend(entries: Iterable[tuple[str, str]]) -> list[str]:
    shapes = []
    for number, (name, colour) in enumerate(entries):
        x = _LEFT + 170 * number
        shapes += [_box(x, 33, 12, 12, colour), _text(x + 17, 43, name)]
    return shapes


def _box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.1f}" y="{y}" width="{width:.1f}" height="{height}" fill="{colour}"/>'


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text, False)}</text>'


def _svg(title: str, shapes: Sequence[str], height: int) -> str:
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{height}" '
        f'viewBox="0 0 {_WIDTH} {height}" font-family="sans-serif" font-size="12">',
        f"<title>{title}</title>",
        _box(0, 0, _WIDTH, height, "#fff"),
        f'<text x="{_LEFT}" y="20" font-size="14" font-weight="bold">{title}</text>',
        *shapes,
        "</svg>\n",
    ]
    return "\n".join(lines)
