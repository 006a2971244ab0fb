"""Why the winner has its sections, how the search went, and what else it found."""

from collections.abc import Iterator, Sequence
from typing import Any

from optimise.report._front import FRONT, front_table
from optimise.report._html._names import baseline_label, mass_text, mass_unit
from optimise.report._html._palette import BASELINE, DESIGN, PASSES
from optimise.report._html._parts import Bullets, Cell, Chart, Heading, Part, Table, Text, Usage
from optimise.report._why import (
    ESTIMATED,
    agreement_text,
    alternative_text,
    alternatives_heading,
    obstacle,
)
from optimise.report._wording import Record, layout_note
from optimise.study._dossier import Dossier

_AXES = {
    "cost": "Cost",
    "carbon": "Embodied carbon, kg CO2e",
    "distinct_sections": "Distinct sections",
    "drift": "Drift over its limit",
    "utilisation": "Highest utilisation",
}


def search(dossier: Dossier) -> list[Part]:
    """Only for a run."""
    run = dossier.run
    if run is None:
        return []
    agreement = run["agreement"]
    parts = [
        *_why(run["why"]),
        *_front(dossier, run),
        *_convergence(dossier, run),
        *([Text(agreement_text(agreement))] if agreement and agreement["runs"] > 1 else []),
        *_layouts(run["layouts"], run["best"]["mass_kg"]),
    ]
    if alternatives := list(map(alternative_text, run["alternatives"])):
        parts.append(Bullets(alternatives_heading(run), alternatives))
    return parts


def _why(why: Record) -> Iterator[Part]:
    def row(name: str, each: Record) -> Sequence[Cell]:
        if not each["lighter"]:
            return name, each["section"], "none on offer", "", "", "", ""
        clause = each["clause"] if each["verdict"] == "fails" else ""
        reason = Usage(each["utilisation"]), obstacle(name, each), clause or ""
        return name, each["section"], each["lighter"], f"{each['saving_kg']:z.0f}", *reason

    if why:
        yield Heading("Why not the next lighter section?")
        columns = ("Group", "Section", "Next lighter", ">Saves kg", ">Util.", "It fails", "Clause")
        yield Table(columns, [row(name, each) for name, each in why.items()])
        method = "Each row is an analysis of the whole structure with that one group changed."
        estimated = any(each["estimated"] for each in why.values())
        yield Text(method + f" {ESTIMATED}" * estimated, small=True)


def _axis(dossier: Dossier, objective: str) -> tuple[dict[str, Any], float]:
    """An objective's axis, and what its values are divided by."""
    unit, size = mass_unit(dossier.subject.record["mass_kg"])
    if objective == "mass":
        return {"title": {"text": f"Mass, {unit}"}}, size
    return {"title": {"text": _AXES[objective]}}, 1.0


def _convergence(dossier: Dossier, run: Record) -> Iterator[Part]:
    if not (steps := run["convergence"]):
        return
    axis, size = _axis(dossier, dossier.problem.structure.goal.primary)
    # With several layouts the steps are those of the winner's, which comes first.
    end = run["layouts"][0]["evaluations"] if run["layouts"] else run["evaluations"]
    x = [step["evaluations"] for step in steps]
    y = [round(step["objective"] / size, 2) for step in steps]
    style = {"type": "scatter", "hoverinfo": "x+y", "line": {"color": DESIGN, "shape": "hv"}}
    traces = [
        style | {"x": [*x, max(end, x[-1])], "y": [*y, y[-1]], "mode": "lines"},
        style | {"x": x, "y": y, "mode": "markers"},
    ]
    counted = "Designs analysed" + " in the winning layout" * bool(run["layouts"])
    layout = {
        "xaxis": {"title": {"text": counted}, "rangemode": "tozero"},
        "yaxis": axis,
        "showlegend": False,
    }
    yield Chart("Convergence: the best design that passes, so far", traces, layout, 280)


def _front(dossier: Dossier, run: Record) -> Iterator[Part]:
    if not (front := run["front"]):
        return
    yield Heading("Pareto front")
    primary = dossier.problem.structure.goal.primary
    for other in (name for name in front[0]["objectives"] if name != primary):
        yield _trade_off(dossier, front, other, primary)
    headings, rows = front_table(front, run["best"])
    yield Table((*headings, "Changes from the row above"), rows)
    yield Text(f"{FRONT.capitalize()}. The rest of this report is about the first.", small=True)


def _trade_off(dossier: Dossier, front: Sequence[Record], across: str, up: str) -> Chart:
    (x_axis, x_size), (y_axis, y_size) = _axis(dossier, across), _axis(dossier, up)

    def points(name: str, records: Sequence[Record], colour: str, labels: list[str]) -> Record:
        return {
            "type": "scatter",
            "mode": "markers+text",
            "name": name,
            "x": [round(each["objectives"][across] / x_size, 3) for each in records],
            "y": [round(each["objectives"][up] / y_size, 3) for each in records],
            "text": labels,
            "textposition": "top right",
            "cliponaxis": False,
            "marker": {"color": colour, "size": 9},
        }

    traces = [points("Front", front, PASSES, [str(n + 1) for n in range(len(front))])]
    if old := dossier.baseline:
        name = baseline_label(dossier) + ", which fails" * (not old.record["feasible"])
        traces.append(points(name, [old.record], BASELINE, [""]))
    counts = {"tickformat": "d"} if across == "distinct_sections" else {}
    caption = f"{up.capitalize()} against {across.replace('_', ' ')}"
    return Chart(caption, traces, {"xaxis": x_axis | counts, "yaxis": y_axis}, 320)


def _layouts(layouts: Sequence[Record], total_kg: float) -> Iterator[Part]:
    def outcome(layout: Record) -> Sequence[Cell]:
        if "error" in layout:
            return "", "", ""
        mass = mass_text(layout["mass_kg"], total_kg, unit=False)
        return mass, Usage(layout["utilisation"]), str(layout["evaluations"])

    if layouts:
        yield Heading("The best of each layout")
        keys = [">" + key.removeprefix("parameters.") for key in layouts[0]["chosen"]]
        yield Table(
            (*keys, f">{mass_unit(total_kg)[0]}", ">Util.", ">Designs", "Note"),
            [(*map(str, a["chosen"].values()), *outcome(a), layout_note(a)) for a in layouts],
        )
