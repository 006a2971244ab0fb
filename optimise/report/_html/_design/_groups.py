"""Each group's section, mass and utilisation, beside the baseline's."""

from typing import Any

from optimise.checks._records import LIMIT, Finding
from optimise.report._html._design._sheets import sheet_anchors
from optimise.report._html._names import baseline_label, mass_text, mass_unit, subject_label
from optimise.report._html._palette import BASELINE, DESIGN, FAILS, USAGE_SCALE
from optimise.report._html._parts import Cell, Chart, Link, Part, Table, Text, Usage
from optimise.report._html._tables import folded
from optimise.report._numbers import utilisation_text
from optimise.report._wording import WHOLE, Record
from optimise.study._dossier import Dossier

_LONGEST_TICK = 48
_ROW_HEIGHT = 19
_MOST_CHECKS = 18  # columns whose figures can be read on paper


def groups(dossier: Dossier) -> list[Part]:
    """The table, two figures, and every check behind a fold."""
    findings, anchors = dossier.subject.inspection.assessment.findings, sheet_anchors(dossier)
    rows = [
        (
            f.group or WHOLE,
            _check(f, anchors),
            f.clause,
            f.member or "",
            f.combination or "",
            Usage(f.utilisation),
        )
        for f in findings
    ]
    columns = ("Group", "Check", "Clause", "Member", "Combination", ">Utilisation")
    return [
        _side_by_side(dossier, anchors),
        Text("A utilisation is demand over resistance or limit; above 1 the check fails.", True),
        _masses(dossier),
        *([_usage_map(dossier)] if findings else []),
        folded(f"The worst case of each check in each group ({len(rows)})", Table(columns, rows)),
    ]


def _check(finding: Finding, anchors: dict[Finding, str]) -> Cell:
    return Link(finding.check, anchors[finding]) if finding in anchors else finding.check


def _names(dossier: Dossier) -> list[str]:
    """Another layout may have other groups."""
    old = dossier.baseline.record["groups"] if dossier.baseline else {}
    return list({**dossier.subject.record["groups"], **old})


def _side_by_side(dossier: Dossier, anchors: dict[Finding, str]) -> Table:
    assessment, total = dossier.subject.inspection.assessment, dossier.subject.record["mass_kg"]
    shown = [(baseline_label(dossier), dossier.baseline)] if dossier.baseline else []
    shown.append((subject_label(dossier), dossier.subject))

    def cells(entry: Record | None) -> tuple[Cell, ...]:
        if entry is None:
            return "-", "", ""
        mass = mass_text(entry["mass_kg"], total, unit=False)
        return entry.get("section", ""), mass, Usage(entry["utilisation"])

    def whole(findings: tuple[Finding, ...]) -> Finding | None:
        return next((each for each in findings if each.group is None), None)

    def governing(finding: Finding | None) -> tuple[Cell, Cell]:
        return (_check(finding, anchors), finding.clause) if finding else ("", "")

    rows: list[tuple[Cell, ...]] = [
        (
            name,
            *(cell for _, each in shown for cell in cells(each.record["groups"].get(name))),
            *governing(assessment.groups[name].governing if name in assessment.groups else None),
        )
        for name in _names(dossier)
    ]
    overall = [whole(each.inspection.assessment.findings) for _, each in shown]
    if any(overall):
        usage: list[Cell] = [Usage(each.utilisation) if each else "" for each in overall]
        rows.append((WHOLE, *(c for u in usage for c in ("", "", u)), *governing(overall[-1])))
    headings = (h for label, _ in shown for h in (label, f">{mass_unit(total)[0]}", ">Util."))
    totals = (cell for _, each in shown for cell in cells(each.record))
    return Table(
        ("Group", *headings, "Governing check", "Clause"), rows, ("Total", *totals, "", "")
    )


def _masses(dossier: Dossier) -> Chart:
    unit, size = mass_unit(dossier.subject.record["mass_kg"])
    shown = [(baseline_label(dossier), dossier.baseline, BASELINE)] if dossier.baseline else []
    traces = [
        {
            "type": "bar",
            "name": label,
            "x": list(checked.record["groups"]),
            "y": [round(g["mass_kg"] / size, 2) for g in checked.record["groups"].values()],
            "hovertext": [g["section"] for g in checked.record["groups"].values()],
            "hoverinfo": "x+y+text+name",
            "marker": {"color": colour},
        }
        for label, checked, colour in (*shown, (subject_label(dossier), dossier.subject, DESIGN))
    ]
    layout = {
        "xaxis": {"type": "category", **_ticks(list(dossier.subject.record["groups"]))},
        "yaxis": {"title": {"text": f"Mass, {unit}"}},
        "showlegend": len(traces) > 1,
    }
    return Chart("Mass by group", traces, layout, 320)


def _usage_map(dossier: Dossier) -> Chart:
    """Failures are a second layer, so that 1.01 cannot look like 1.00."""
    worst: dict[tuple[str, str], Finding] = {}
    for finding in dossier.subject.inspection.assessment.findings:
        worst.setdefault((finding.group or f"({WHOLE})", finding.check), finding)
    every = list(dict.fromkeys(check for _, check in worst))
    governing = {each["check"] for each in dossier.subject.record["groups"].values()}
    spare = [check for check in every if check not in governing]
    left_out = spare[max(0, _MOST_CHECKS - len(governing)) :]
    checks = [check for check in every if check not in left_out]
    names = list(dict.fromkeys([*dossier.subject.record["groups"], *(name for name, _ in worst)]))

    def layer(*, fails: bool) -> dict[str, Any]:
        found = {key: f for key, f in worst.items() if (f.utilisation > LIMIT) == fails}
        grid = [[found.get((name, check)) for check in checks] for name in names]
        return {
            "type": "heatmap",
            "x": checks,
            "y": names,
            "z": [[f and round(f.utilisation, 3) for f in row] for row in grid],
            "text": [[utilisation_text(f.utilisation) if f else "" for f in row] for row in grid],
            "texttemplate": "%{text}",
            "textfont": {"size": 10, "color": "#fff" if fails else "#111"},
            "hovertext": [[_where(f) if f else "" for f in row] for row in grid],
            "hoverinfo": "text",
            "hoverongaps": False,
            "colorscale": ((0, FAILS), (1, FAILS)) if fails else USAGE_SCALE,
            **{"zmin": 0, "zmax": 1, "showscale": False, "xgap": 1, "ygap": 1},
        }

    axis = {"type": "category", "showgrid": False, "ticks": ""}
    layout = {
        "xaxis": axis
        | _ticks(checks)
        | {"side": "top", "tickangle": -45, "tickfont": {"size": 11}},
        "yaxis": axis | _ticks(names) | {"autorange": "reversed", "tickfont": {"size": 11}},
        "margin": {"b": 8, "r": 70},
    }
    caption = f"Utilisation by group and check: {subject_label(dossier).lower()}"
    if left_out:
        caption += f". {len(left_out)} lower checks are only in the table below"
    layers = [layer(fails=False), *[layer(fails=True)] * (not dossier.subject.record["feasible"])]
    return Chart(caption, layers, layout, min(900, 170 + _ROW_HEIGHT * len(names)))


def _ticks(names: list[str]) -> dict[str, Any]:
    """One for each name. A long one loses its middle, or it would crowd out the figure."""
    half = _LONGEST_TICK // 2
    short = [n if len(n) <= _LONGEST_TICK else f"{n[:half]}…{n[-half:]}" for n in names]
    return {"dtick": 1} if short == names else {"tickvals": names, "ticktext": short}


def _where(finding: Finding) -> str:
    place = filter(None, (finding.clause, finding.member, finding.combination))
    usage = utilisation_text(finding.utilisation)
    return f"{finding.group or WHOLE}: {finding.check} {usage} ({', '.join(place)})"
