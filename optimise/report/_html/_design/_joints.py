"""The forces that the connections must carry, group by group."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from optimise.analysis._end_forces import end_forces
from optimise.analysis._forces import Forces
from optimise.report._html._parts import Heading, Part, Table, Text
from optimise.report._html._tables import folded, without_blank_columns
from optimise.report._numbers import fixed
from optimise.study._dossier import Checked
from optimise.study._reactions import State, joint_states

STATE_TITLES: dict[State, str] = {
    "uls": "Ultimate",
    "seismic": "Seismic",
    "capacity": "Capacity design",
    "sls": "Serviceability",
}
# Each heading's row of the end forces, and the signs that count for it.
_FORCES = {
    "Tension kN": (0, (1,)),
    "Compression kN": (0, (-1,)),
    "Vz kN": (2, (1, -1)),
    "Vy kN": (3, (1, -1)),
    "Positive My kNm": (4, (1,)),
    "Negative My kNm": (4, (-1,)),
    "Mz kNm": (5, (1, -1)),
    "T kNm": (1, (1, -1)),
}
_NEGLIGIBLE = 0.05  # kN or kNm; it prints as 0.0
_PROTECTED = "capacity design"


class _Extreme(NamedTuple):
    value: str
    member: str
    node: str
    combination: str


def joints(checked: Checked) -> Iterator[Part]:
    """The members' end forces in each state, then what dissipative members ask of joints."""
    findings = checked.inspection.assessment.findings
    protected = {finding.group for finding in findings if finding.check.startswith(_PROTECTED)}
    yield Heading("Forces at the members' ends")
    yield Text(
        "The largest of each kind at either end of any member of a group, at its node and in its "
        "own axes. They need not act together, and the connections are not checked. N is positive "
        "in tension, My where the +z fibre is compressed (sagging), Mz where the +y fibre is, and "
        "a shear where its moment rises along the member."
        + " A rigid diaphragm hides the axial force of the beams within it."
        * bool(checked.inspection.structure.model.diaphragms),
        small=True,
    )
    for state, forces in joint_states(checked.inspection):
        groups = {
            name: extremes
            for name, extremes in _extremes(checked, forces)
            if state != "capacity" or name in protected
        }
        if not any(groups.values()):
            continue
        title = STATE_TITLES[state] + ", of the members that it protects" * (state == "capacity")
        rows = [
            (name, *(found[force].value if force in found else "" for force in _FORCES))
            for name, found in groups.items()
        ]
        places = [
            (name, force, *extreme)
            for name, found in groups.items()
            for force, extreme in found.items()
        ]
        columns = ("Group", "Force", ">Value", "Member", "Node", "In")
        yield folded(
            title,
            without_blank_columns(("Group", *(f">{force}" for force in _FORCES)), rows),
            folded(
                "Where each acts, and in which combination", Table(columns, places), is_detail=True
            ),
            open_if_short=True,
        )
    yield from _capacity_joints(checked.record["figures"])


def _extremes(checked: Checked, forces: Forces) -> Iterator[tuple[str, dict[str, _Extreme]]]:
    problem = checked.inspection.trial.problem
    ends = end_forces(problem.analysis, forces)
    sides = {1: (ends.greatest, ends.greatest_in), -1: (ends.least, ends.least_in)}
    for number, name in enumerate(problem.group_names):
        own, found = np.flatnonzero(problem.member_group == number), {}
        for force, (row, signs) in _FORCES.items():
            sizes = np.stack([sign * sides[sign][0][row][:, own] for sign in signs])
            if sizes.max(initial=0.0) < _NEGLIGIBLE:
                continue
            side, end, place = np.unravel_index(sizes.round(6).argmax(), sizes.shape)
            value, situation = (each[row, end, own[place]] for each in sides[signs[side]])
            member = problem.structure.model.members[own[place]]
            label = forces.situations.label(int(situation))
            found[force] = _Extreme(fixed(value), member.name, member.nodes[-end], label)
        yield name, found


def _capacity_joints(figures: Mapping[str, Any]) -> Iterator[Part]:
    def plain_forces(key: str, purpose: str) -> Iterator[tuple[str, ...]]:
        return ((name, purpose, fixed(n), "", "") for name, n in figures.get(key, {}).items())

    hinges = figures.get("beam_connection_forces", {}) | figures.get("link_connection_forces", {})
    rows = [
        *(
            (name, "joint at the column's face", "", fixed(each["V_kN"]), fixed(each["M_kNm"]))
            for name, each in hinges.items()
        ),
        *plain_forces("brace_connection_kN", "brace connection"),
        *plain_forces("collector_seismic_kN", "collector, in the earthquake with overstrength"),
        *plain_forces("collector_uls_kN", "collector, ultimate"),
    ]
    if rows:
        yield Heading("Connections under capacity design")
        yield without_blank_columns(("Group", "For", ">N kN", ">V kN", ">M kNm"), rows)
        yield Text(
            "The joints of a dissipative member must be stronger than the member "
            "(EN 1998-1 6.5.5): these forces, of either sign, replace its seismic ones above."
            + " A collector's force is the one that the diaphragm hides."
            * ("collector_uls_kN" in figures),
            small=True,
        )
