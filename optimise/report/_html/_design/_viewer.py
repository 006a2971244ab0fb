"""The model to turn: its members' colours and labels, its supports and its shapes."""

from collections.abc import Sequence
from math import inf
from typing import Any

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._buckling import is_huge
from optimise.checks._records import LIMIT
from optimise.model._model import FREEDOMS, Model, Support
from optimise.report._html._design._viewer_shapes import drawn_shapes
from optimise.report._html._names import baseline_label, mass_text, subject_label
from optimise.report._html._page import for_plotly, fragment
from optimise.report._html._palette import BASELINE, FAILS, SERIES, USAGE_SCALE, series_colour
from optimise.report._html._parts import Part, Text
from optimise.report._numbers import significant, utilisation_text
from optimise.study._dossier import Checked, Dossier
from optimise.study._shapes import drawn_points, shapes_of

_SUPPORTS = {"fixed": "■ fixed", "pinned": "◆ pinned", "other": "○ roller, spring or partly fixed"}
# The translations, then the rotations, that decide a support's kind.
_HOLDS = {
    None: (("ux", "uy", "uz"), ("rx", "ry")),
    "xz": (("ux", "uz"), ("ry",)),
    "yz": (("uy", "uz"), ("rx",)),
    "xy": (("ux", "uy"), ("rz",)),
}
_NOTE = (
    "A member's colour is its largest utilisation; a check of a whole group colours all its "
    "members, and a check of the whole structure colours none. Members are drawn as their axes, "
    "without rigid offsets. Deflected shapes are of first order, without imperfections or "
    "earthquake; their figures are movements from the ground at the points drawn, not those of the "
    "deflection checks. Truss members and ties stay straight in every shape. Buckling is flexural "
    "only, and may be that of one member, so its factor can lie below alpha_cr in sway."
)


def viewer(dossier: Dossier) -> list[Part]:
    """One figure for the design and its baseline."""
    shown = {"subject": (subject_label(dossier), dossier.subject)}
    if dossier.baseline:
        shown["baseline"] = (baseline_label(dossier), dossier.baseline)
    names = (g.name for _, each in shown.values() for g in each.inspection.structure.groups)
    colours = {name: series_colour(number) for number, name in enumerate(dict.fromkeys(names))}
    designs = {
        key: _design(
            label,
            checked,
            colours,
            total_kg=dossier.subject.inspection.assessment.mass_kg,
            is_subject=key == "subject",
        )
        for key, (label, checked) in shown.items()
    }
    shapes = {key: s["title"] for each in designs.values() for key, s in each["shapes"].items()}
    kinds = {support["kind"] for each in designs.values() for support in each["supports"]}
    plane = dossier.subject.inspection.structure.model.plane
    figure = fragment(
        "viewer.html",
        model={"designs": designs, "fails": FAILS, "plane": plane},
        labels={key: label for key, (label, _) in shown.items()},
        shapes=shapes,
        groups={key: _legend(checked, colours) for key, (_, checked) in shown.items()},
        colours_repeat=len(colours) > len(SERIES),
        scale=USAGE_SCALE,
        supports=[text for kind, text in _SUPPORTS.items() if kind in kinds],
    )
    return [figure, Text(_NOTE, small=True)]


def _design(
    label: str, checked: Checked, colours: dict[str, str], *, total_kg: float, is_subject: bool
) -> dict[str, Any]:
    inspection, response = checked.inspection, checked.inspection.trial.response
    model, mesh = inspection.structure.model, response.analysis.mesh
    usage, checks = inspection.member_usage()
    fails = usage > LIMIT
    verdicts = [
        f"{check}: {utilisation_text(value)}" + " ✗ fails" * bool(value > LIMIT)
        for check, value in zip(checks, usage, strict=True)
    ]
    by_usage = _usage_colours(usage)
    if inspection.is_singular:
        verdicts, by_usage = ["not analysed"] * len(usage), [BASELINE] * len(usage)

    points = drawn_points(response)
    along = (points.position / mesh.member_length[points.member]).round(3)
    tips = mesh.origin + mesh.member_axes[:, 0] * mesh.member_length[:, None]
    shapes = shapes_of(response, points, buckling=is_subject or not is_huge(response))
    hover = [
        (member.name, f"{checked.design[member.group].name}, group {member.group}", verdict)
        for member, verdict in zip(model.members, verdicts, strict=True)
    ]
    mass = mass_text(inspection.assessment.mass_kg, total_kg)
    return {
        "caption": f"{label}, {mass}. {_verdict(checked, int(fails.sum()))}".strip(),
        "ends": np.hstack([mesh.origin, tips]).round(4).tolist(),
        "stations": [
            part.tolist() for part in np.split(along, np.flatnonzero(np.diff(points.member)) + 1)
        ],
        "hover": for_plotly(hover),
        "failing": np.flatnonzero(fails).tolist(),
        "colours": {"usage": by_usage, "group": [colours[m.group] for m in model.members]},
        "supports": [_support(model, node) for node in model.supports],
        "shapes": drawn_shapes(shapes, points, mesh),
    }


def _verdict(checked: Checked, failing: int) -> str:
    """So that a figure without red is never taken for a pass."""
    if checked.inspection.is_singular:
        return "The analysis gives no result."
    if failing:
        return "1 member fails." if failing == 1 else f"{failing} members fail."
    failures = checked.inspection.assessment.failures
    return f"The structure as a whole fails: {failures[0].check}." if failures else ""


def _usage_colours(usage: Floats) -> list[str]:
    stops = [stop for stop, _ in USAGE_SCALE]
    channels = np.array([list(bytes.fromhex(colour[1:])) for _, colour in USAGE_SCALE]).T
    mixed = np.transpose([np.interp(usage, stops, each) for each in channels]).round()
    return [
        FAILS if value > LIMIT else f"#{bytes(colour).hex()}"
        for value, colour in zip(usage, mixed.astype(int).tolist(), strict=True)
    ]


def _legend(checked: Checked, colours: dict[str, str]) -> Sequence[tuple[str, str, str]]:
    groups = checked.inspection.structure.groups
    return [(g.name, checked.design[g.name].name, colours[g.name]) for g in groups]


def _support(model: Model, node: str) -> dict[str, Any]:
    support = model.supports[node]
    held = [
        name if value == inf else f"{name} {significant(float(value))} {unit}"
        for name, unit in zip(FREEDOMS, ("kN/m",) * 3 + ("kNm/rad",) * 3, strict=True)
        if (value := getattr(support, name))
    ]
    return {
        "at": model.nodes[node],
        "kind": _kind(support, model.plane),
        "hover": for_plotly([f"Support {node}", f"holds {', '.join(held) or 'nothing'}"]),
    }


def _kind(support: Support, plane: str | None) -> str:
    moves, turns = ({getattr(support, name) for name in names} for names in _HOLDS[plane])
    if moves != {inf} or turns not in ({inf}, {0}):
        return "other"
    return "fixed" if inf in turns else "pinned"
