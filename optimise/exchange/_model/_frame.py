"""A model file's nodes, members, supports and diaphragms, as an unloaded model."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from math import dist, inf
from statistics import median
from typing import Literal

import numpy as np

from optimise.exchange._model._file import MOST_TIES, MemberTable
from optimise.exchange._model._nodes import NEAR_AXIS, ON_AXIS, SAME_PLACE, coincident, nodes_passed
from optimise.exchange._model._reading import Reading, some
from optimise.model._members import HINGE, RIGID, ZERO, End, Member, Vector
from optimise.model._model import FREEDOMS, Diaphragm, Model, Support

NORMAL_AXIS = {"yz": 0, "xz": 1, "xy": 2}
LEVEL = 0.005  # m
_LONG_MEMBER = 100.0  # m
_LONGEST_MEMBER = 1e6  # m


def unloaded_model(reading: Reading) -> Model:
    """The frame. Nodes that no member reaches are left out."""
    file = reading.file
    _require_sound_members(reading)
    _refuse_coincident(reading, {node for m in file.members for node in (m.start, m.end)})
    inner = _inner_nodes(reading)
    members = tuple(
        Member(
            table.name,
            (table.start, *inner[number], table.end),
            table.group,
            table.type,
            table.web,
            _end(table, "start"),
            _end(table, "end"),
            file.shear_deformation if table.shear_deformation is None else table.shear_deformation,
        )
        for number, table in enumerate(file.members)
    )
    used = {node for member in members for node in member.nodes}
    _refuse_coincident(reading, used)
    if loose := [name for name in file.nodes if name not in used]:
        reading.warn(("nodes",), f"no member reaches {some(loose)}, so the analysis omits them.")
    nodes = {name: point for name, point in file.nodes.items() if name in used}
    return Model(
        nodes=nodes,
        members=members,
        supports=_supports(reading, nodes),
        cases=(),
        combinations=(),
        diaphragms=_diaphragms(reading, nodes),
        plane=file.plane,
    )


def connected_node(reading: Reading, model: Model, name: str, *key: str | int) -> str:
    """The name, if it is that of a node on some member."""
    if reading.require("node", name, reading.file.nodes, *key) not in model.nodes:
        raise reading.source.error(
            key, f"no member reaches node '{name}'. Connect it, or move it onto a beam's axis."
        )
    return name


def _require_sound_members(reading: Reading) -> None:
    file, error = reading.file, reading.source.error
    names: set[str] = set()
    places: set[frozenset[str]] = set()
    lengths, doubled = [], []
    for number, member in enumerate(file.members):
        key = ("members", number)
        if member.name in names:
            raise error((*key, "name"), f"duplicate name '{member.name}'. Rename one member.")
        names.add(member.name)
        start = file.nodes[reading.require("node", member.start, file.nodes, *key, "from")]
        end = file.nodes[reading.require("node", member.end, file.nodes, *key, "to")]
        lengths.append(dist(start, end))
        if lengths[-1] < SAME_PLACE:
            raise error(key, f"member '{member.name}' has zero length. Move a node, or remove it.")
        if lengths[-1] > _LONGEST_MEMBER:
            raise error(key, f"member '{member.name}' is {lengths[-1]:g} m long. Correct a node.")
        if file.plane and abs((np.subtract(end, start))[NORMAL_AXIS[file.plane]]) > SAME_PLACE:
            raise error(
                key,
                f"member '{member.name}' leaves the plane {file.plane}. Correct its nodes (z is "
                "up), or remove 'plane'.",
            )
        if (place := frozenset((member.start, member.end))) in places:
            doubled.append(member.name)
        places.add(place)
    if (ties := sum(member.type == "tie" for member in file.members)) > MOST_TIES:
        raise error(
            ("members",),
            f"there are {ties:,} ties, and at most {MOST_TIES:,} are supported. Make those that "
            "never go slack truss members.",
        )
    if doubled:
        reading.warn(("members",), f"{some(doubled)} double an earlier member; both carry load.")
    if (typical := median(lengths)) > _LONG_MEMBER:
        reading.warn(
            ("nodes",),
            f"a typical member is {typical:g} m long. Coordinates are in m: if these are mm, "
            "divide them by 1000.",
        )


def _refuse_coincident(reading: Reading, used: Collection[str]) -> None:
    names = [name for name in reading.file.nodes if name in used]
    if pair := coincident(np.array([reading.file.nodes[name] for name in names])):
        first, second = (names[index] for index in pair)
        raise reading.source.error(
            ("nodes", second),
            f"nodes '{first}' and '{second}' coincide, but are not joined. Use one of them for "
            "both, or set them apart.",
        )


def _inner_nodes(reading: Reading) -> Mapping[int, list[str]]:
    file = reading.file
    names = list(file.nodes)
    index = {name: number for number, name in enumerate(names)}
    ends = np.array([(index[m.start], index[m.end]) for m in file.members])
    passed = nodes_passed(np.array(list(file.nodes.values())), ends)
    near: dict[int, dict[str, float]] = defaultdict(dict)
    for number, node, gap in zip(*(column.tolist() for column in passed), strict=True):
        near[number][names[node]] = gap

    inner: dict[int, list[str]] = defaultdict(list)
    found, missed = [], []
    for number, member in enumerate(file.members):
        gaps = near.get(number, {})
        if member.through is not None:
            for name in member.through:
                key = ("members", number, "through")
                if reading.require("node", name, index, *key) not in gaps:
                    raise reading.source.error(
                        key,
                        f"node '{name}' is not on member '{member.name}', within "
                        f"{1000 * NEAR_AXIS:g} mm and between its ends. Move it, or split the "
                        "member there.",
                    )
            chosen = set(member.through)
            inner[number] = [name for name in gaps if name in chosen]
        elif gaps:
            joins = member.type == "beam"
            inner[number] = [name for name, gap in gaps.items() if joins and gap <= ON_AXIS]
            found += [member.name] * bool(inner[number])
            missed += [f"{member.name} at {n}" for n in gaps if not joins or gaps[n] > ON_AXIS]
    if found:
        reading.defaults.append(f"Beams are joined to the nodes on their axes: {some(found)}.")
    if missed:
        reading.warn(
            ("members",),
            f"these pass a node but are not joined to it: {some(missed)}. Split them there, or "
            "give 'through' ([] for none).",
        )
    return inner


def _stiffness(value: float | Literal["fixed", "free"]) -> float:
    return inf if value == "fixed" else 0.0 if value == "free" else value


def _end(member: MemberTable, side: Literal["start", "end"]) -> End:
    plain = HINGE if member.hinges in (side, "both") else RIGID
    if not (member.springs or member.offsets or member.free_torsion):
        return plain
    joint = getattr(member.springs, side, None)
    return End(
        ry=_stiffness(joint.ry) if joint else plain.ry,
        rz=_stiffness(joint.rz) if joint else plain.rz,
        carries_torsion=member.free_torsion not in (side, "both"),
        offset=getattr(member.offsets, side, ZERO),
    )


def _supports(reading: Reading, nodes: Collection[str]) -> dict[str, Support]:
    supports = {}
    for name, table in reading.file.supports.items():
        if reading.require("node", name, reading.file.nodes, "supports", name) in nodes:
            supports[name] = Support(**{f: _stiffness(getattr(table, f)) for f in FREEDOMS})
    if not any(support.ux or support.uy or support.uz for support in supports.values()):
        raise reading.source.error(
            ("supports",),
            'the model is unsupported. Hold the node of some member, as in A = "pinned".',
        )
    return supports


def _diaphragms(reading: Reading, nodes: Mapping[str, Vector]) -> tuple[Diaphragm, ...]:
    diaphragms = []
    heights, names = np.array([point[2] for point in nodes.values()]), list(nodes)
    for name, table in reading.file.diaphragms.items():
        key = ("diaphragms", name)
        if table.level is None:
            listed = (
                reading.require("node", n, reading.file.nodes, *key) for n in table.nodes or ()
            )
            held = [node for node in dict.fromkeys(listed) if node in nodes]
        else:
            held = [names[i] for i in np.flatnonzero(np.abs(heights - table.level) <= LEVEL)]
        if len(held) < 2:
            raise reading.source.error(
                key, "it holds fewer than two connected nodes. Correct its 'level' or 'nodes'."
            )
        diaphragms.append(Diaphragm(name, tuple(held)))
    return tuple(diaphragms)
