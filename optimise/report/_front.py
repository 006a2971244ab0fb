"""Shows a design's objectives, and the front of a search with several."""

from collections.abc import Mapping, Sequence
from typing import Any

from optimise.report._terminal import Terminal

# Each objective's heading and format.
_SHOWN = {
    "mass": ("kg", ".0f"),
    "cost": ("Cost", ".0f"),
    "carbon": ("kg CO2e", ".0f"),
    "distinct_sections": ("Sections", ".0f"),
    "drift": ("Drift", ".3f"),
    "utilisation": ("Util.", ".3f"),
}


def show_objectives(out: Terminal, record: Mapping[str, Any]) -> None:
    """Those that the verdict does not give."""
    values = [
        f"{name.replace('_', ' ')} {value:{_SHOWN[name][1]}}{' kg CO2e' * (name == 'carbon')}"
        for name, value in record["objectives"].items()
        if name not in ("mass", "utilisation")
    ]
    if values:
        out.say(f"Its objectives: {', '.join(values)}.")


def show_front(out: Terminal, front: Sequence[Mapping[str, Any]], best: Mapping[str, Any]) -> None:
    """One row for each design, which names what differs from the row above."""
    if not front:
        return
    rows, above = [], _choices(best)
    for number, record in enumerate(front, 1):
        choices = _choices(record)
        changes = ", ".join(f"{k} {v}" for k, v in choices.items() if above.get(k) != v)
        values = (f"{value:{_SHOWN[name][1]}}" for name, value in record["objectives"].items())
        rows.append((str(number), *values, changes or "the new design"))
        above = choices
    out.heading("Trade-offs: each design passes, and none beats another in every objective")
    headings = (f">{_SHOWN[name][0]}" for name in front[0]["objectives"])
    out.table((">No.", *headings, "~Changes from the row above"), rows)


def _choices(record: Mapping[str, Any]) -> dict[str, Any]:
    sections = {name: group["section"] for name, group in record["groups"].items()}
    return {**record["chosen"], **sections}
