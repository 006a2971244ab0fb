"""Shows a design's objectives, and the front of a search with several."""

from collections.abc import Mapping, Sequence
from typing import Any

from optimise.report._terminal import Terminal

FRONT = "each design passes, and none beats another in every objective"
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
    if values := other_objectives(record):
        out.say(f"Its objectives: {values}.")


def other_objectives(record: Mapping[str, Any]) -> str:
    """All but mass and utilisation."""
    return ", ".join(
        f"{name.replace('_', ' ')} {value:{_SHOWN[name][1]}}{' kg CO2e' * (name == 'carbon')}"
        for name, value in record["objectives"].items()
        if name not in ("mass", "utilisation")
    )


def show_front(out: Terminal, front: Sequence[Mapping[str, Any]], best: Mapping[str, Any]) -> None:
    """Nothing if there is one objective."""
    if front:
        out.heading(f"Trade-offs: {FRONT}")
        headings, rows = front_table(front, best)
        out.table((*headings, "~Changes from the row above"), rows)


def front_table(
    front: Sequence[Mapping[str, Any]], best: Mapping[str, Any]
) -> tuple[list[str], list[tuple[str, ...]]]:
    """Headings, and a row for each design; its last cell names what differs from the row above."""
    rows, above = [], _choices(best)
    for number, record in enumerate(front, 1):
        choices = _choices(record)
        changes = ", ".join(f"{k} {v}" for k, v in choices.items() if above.get(k) != v)
        values = (f"{value:{_SHOWN[name][1]}}" for name, value in record["objectives"].items())
        rows.append((str(number), *values, changes or "the new design"))
        above = choices
    return [">No.", *(f">{_SHOWN[name][0]}" for name in front[0]["objectives"])], rows


def _choices(record: Mapping[str, Any]) -> dict[str, Any]:
    sections = {name: group["section"] for name, group in record["groups"].items()}
    return {**record["chosen"], **sections}
