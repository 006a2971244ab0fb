"""The pushover: its verdict, its curves and its hinges."""

from collections.abc import Iterator, Mapping, Sequence

from optimise.analysis._pushover._reading import BANDS
from optimise.analysis._pushover._verdict import label, millimetres
from optimise.report._html._design._capacity_curves import capacity_chart, hinge_place
from optimise.report._html._design._combinations import factors_text
from optimise.report._html._parts import Bullets, Columns, Fold, Heading, Part, Table, Text
from optimise.report._html._tables import MOST_ROWS_PRINTED
from optimise.report._numbers import fixed
from optimise.report._pushover import (
    is_poor,
    landmark_cells,
    point_cells,
    pushover_notes,
    states_text,
)
from optimise.report._wording import Record
from optimise.study._dossier import Dossier

_CHARTS_IN_A_ROW = 2
_LIMITS = ("IO", "LS", "CP")
_HINGE_COLUMNS = ("Member", "Place", "Role", ">Yields, mm", *(f">{n}, mm" for n in _LIMITS))
_AT_TARGET = (">Rotation, mrad", ">Over yield", "State")


def pushover(dossier: Dossier) -> list[Part]:
    """Only if one was run."""
    document = dossier.pushover
    if document is None:
        return []
    curves, verdict = document["curves"], document["verdict"]
    starts = {
        each.name: each.nodes[0] for each in dossier.subject.inspection.structure.model.members
    }
    charts = [capacity_chart(curve, starts) for curve in curves]
    return [
        Bullets("Verdict", verdict["text"], "fail" if is_poor(verdict) else ""),
        Bullets("Warnings", document["warnings"], "warn"),
        Text(
            f"A nonlinear static analysis (EN 1998-1 4.3.3.4.2) under "
            f"{factors_text(document['gravity'])}, with P-Delta. It is no part of the checks, and "
            "changes no utilisation. A marker shows where hinges form.",
            small=True,
        ),
        *(
            Columns(charts[first : first + _CHARTS_IN_A_ROW])
            for first in range(0, len(charts), _CHARTS_IN_A_ROW)
        ),
        *_landmarks(curves),
        *_targets([curve for curve in curves if curve["target"]]),
        *_hinges(curves, starts),
        *(Bullets(heading, items) for heading, items in pushover_notes(document)),
    ]


def _landmarks(curves: Sequence[Record]) -> Iterator[Part]:
    yield Heading("Landmarks")
    points = (">First hinge, mm", ">kN", ">Peak, mm", ">kN")
    yield Table(
        ("Curve", *points, ">au/a1", ">First in a column, mm", ">End, mm"),
        list(map(landmark_cells, curves)),
    )


def _targets(curves: Sequence[Record]) -> Iterator[Part]:
    def row(curve: Record) -> Sequence[str]:
        target = curve["target"]
        return (
            label(curve),
            fixed(curve["participation"], 2),
            fixed(curve["equivalent_mass_t"]),
            fixed(target["period_s"], 2),
            _millimetres(target["yield_displacement_m"]),
            fixed(target["yield_shear_kN"], 0),
            *point_cells(target),
            point_cells(curve["atc40"])[0],
            states_text(target),
        )

    if curves:
        yield Heading("Target displacement")
        bilinear = (">Γ", ">m*, t", ">T*, s", ">dy, mm", ">Fy, kN")
        targets = (">Target, mm", ">kN", ">ATC-40, mm", "Hinges at the target")
        yield Table(("Curve", *bilinear, *targets), list(map(row, curves)))
        yield Text(
            "The target is that of EN 1998-1 Annex B. The bilinear curve encloses the same area as "
            "the capacity curve up to the target, or up to the peak if that comes first. Its "
            "corner, dy and Fy, is for the whole frame: Γ times that of the equivalent mass.",
            small=True,
        )


def _hinges(curves: Sequence[Record], starts: Mapping[str, str]) -> Iterator[Part]:
    if not any(curve["hinges"] for curve in curves):
        return
    yield Heading("Hinges")
    worst = _worst_by_group(curves)
    if worst:
        yield Text("The worst hinge of each group that has yielded at a target:")
        yield Table(
            ("Group", "Curve", *_HINGE_COLUMNS, *_AT_TARGET),
            [
                (group, name, *_history(hinge, starts), *_at_target(hinge))
                for group, (name, hinge) in worst.items()
            ],
        )
    yield Text(
        "The millimetres are the top's displacement when the hinge yields, and when it reaches "
        "its limits of immediate occupancy (IO), life safety (LS) and collapse prevention (CP); a "
        "dash if the curve ends first."
        + " The plastic rotation, the plastic deformation over that at yield and the state are "
        "those at the target." * bool(worst),
        small=True,
    )
    printed = sum(len(curve["hinges"]) for curve in curves) <= MOST_ROWS_PRINTED
    for curve in (each for each in curves if each["hinges"]):
        rows = [
            (str(hinge["order"]), *_history(hinge, starts), *(_at_target(hinge) if worst else ()))
            for hinge in curve["hinges"]
        ]
        table = Table((">No.", *_HINGE_COLUMNS, *(_AT_TARGET if worst else ())), rows)
        yield Fold(f"{label(curve)}: the hinges in order ({len(rows)})", [table], printed=printed)


def _worst_by_group(curves: Sequence[Record]) -> dict[str, tuple[str, Record]]:
    """By state, and then by deformation; each with the name of its curve."""
    yielded = [(label(c), h) for c in curves for h in c["hinges"] if h["state_at_target"]]
    yielded.sort(
        key=lambda each: (BANDS.index(each[1]["state_at_target"]), each[1]["deformation_ratio"]),
        reverse=True,
    )
    worst: dict[str, tuple[str, Record]] = {}
    for name, hinge in yielded:
        worst.setdefault(hinge["group"], (name, hinge))
    return worst


def _history(hinge: Record, starts: Mapping[str, str]) -> Sequence[str]:
    passed = (_millimetres(hinge[f"{limit}_m"]) for limit in _LIMITS)
    return hinge["member"], hinge_place(hinge, starts), hinge["role"], millimetres(hinge), *passed


def _at_target(hinge: Record) -> Sequence[str]:
    if hinge["state_at_target"] is None:
        return "", "", ""
    rotation = "-" if hinge["role"] == "brace" else fixed(1000 * hinge["rotation_rad"])
    return rotation, fixed(hinge["deformation_ratio"], 2), hinge["state_at_target"]


def _millimetres(metres: float | None) -> str:
    return "-" if metres is None else millimetres({"displacement_m": metres})
