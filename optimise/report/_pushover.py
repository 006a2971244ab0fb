"""Shows the gist of a pushover; the CSV files have every point and hinge."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from optimise.analysis._pushover._reading import BANDS
from optimise.analysis._pushover._verdict import label, millimetres
from optimise.report._numbers import fixed
from optimise.report._terminal import Terminal

_GROUPS_SHOWN = 8


def show_pushover(out: Terminal, title: str, document: Mapping[str, Any]) -> None:
    """The curves' landmarks, the targets, the order of hinges and the verdict."""
    curves = document["curves"]
    out.say(title, "bold")
    out.heading("Capacity curves: the top's displacement and the base shear")
    landmarks = (">First\nhinge mm", ">kN", ">Peak\nmm", ">kN", ">au/a1", ">First in a\ncolumn mm")
    out.table(("Curve", *landmarks, ">End\nmm"), map(landmark_cells, curves))
    if aimed := [curve for curve in curves if curve["target"]]:
        _show_targets(out, aimed)
    for heading, items in pushover_notes(document):
        out.bullets(heading, items)
    out.bullets("Warnings", document["warnings"], "bold yellow")
    verdict = document["verdict"]
    out.bullets("Verdict", verdict["text"], "bold red" if is_poor(verdict) else "bold")


def landmark_cells(curve: Mapping[str, Any]) -> tuple[str, ...]:
    """The name, the first hinge, the peak, au/a1, the first hinge in a column, and the end."""
    return (
        label(curve),
        *point_cells(curve["first_hinge"]),
        *point_cells(curve["peak"]),
        "-" if curve["au_a1"] is None else fixed(curve["au_a1"], 2),
        point_cells(curve["first_column_hinge"])[0],
        point_cells(curve["end"])[0],
    )


def pushover_notes(document: Mapping[str, Any]) -> list[tuple[str, list[str]]]:
    """Headings with their items: the order of yielding, the curves' ends, and what is left out."""
    curves = document["curves"]
    ends = groupby(curves, lambda curve: curve["end"]["reason"])
    return [
        (
            "Groups in the order in which they yield, in mm",
            [f"{label(curve)}: {_order(curve)}" for curve in curves],
        ),
        ("Why the curves end", [f"{', '.join(map(label, same))}: {why}." for why, same in ends]),
        ("Not modelled", document["not_modelled"]),
    ]


def is_poor(verdict: Mapping[str, Any]) -> bool:
    """Whether the target is missed, a hinge is beyond CP there, or columns may not yield last."""
    missed = verdict["state_at_target"] in ("beyond CP", "not reached")
    return missed or not verdict["columns_yield_last"]


def _show_targets(out: Terminal, curves: list[Mapping[str, Any]]) -> None:
    out.heading("Target displacement")
    out.table(
        ("Curve", ">T* s", ">Annex B\nmm", ">kN", ">ATC-40\nmm", "~Hinges at the Annex B target"),
        (
            (
                label(curve),
                fixed(curve["target"]["period_s"], 2),
                *point_cells(curve["target"]),
                point_cells(curve["atc40"])[0],
                states_text(curve["target"]),
            )
            for curve in curves
        ),
    )


def point_cells(point: Mapping[str, Any] | None) -> tuple[str, str]:
    """The displacement in mm and the base shear in kN."""
    if point is None:
        return "-", "-"
    shear = point["base_shear_kN"]
    return millimetres(point), "-" if shear is None else fixed(shear, 0)


def states_text(target: Mapping[str, Any]) -> str:
    """How many hinges of each role are in each state."""
    roles = [
        f"{role}: "
        + ", ".join(f"{counts[band]} {band}" for band in sorted(counts, key=BANDS.index))
        for role, counts in target["hinges"].items()
    ]
    return "; ".join(roles) or target["state"]


def _order(curve: Mapping[str, Any]) -> str:
    first: dict[str, str] = {}
    for hinge in curve["hinges"]:
        first.setdefault(hinge["group"], f"{hinge['group']} {point_cells(hinge)[0]}")
    shown = list(first.values())[:_GROUPS_SHOWN] + ["..."] * (len(first) > _GROUPS_SHOWN)
    return ", ".join(shown) or "none"
