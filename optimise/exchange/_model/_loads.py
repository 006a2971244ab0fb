"""A model file's load cases, with every load in global axes and on a named member or node."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import hypot, sqrt

import numpy as np

from optimise.analysis._mesh import Mesh
from optimise.exchange._input._source import Key
from optimise.exchange._model._case_keys import (
    AreaTable,
    CaseTable,
    LineTable,
    NodalTable,
    OnMembers,
    PointTable,
)
from optimise.exchange._model._frame import NORMAL_AXIS, connected_node
from optimise.exchange._model._nodes import ON_AXIS
from optimise.exchange._model._reading import Reading, some
from optimise.model._area_loads import Panels
from optimise.model._loads import LineLoad, LoadCase, NodalLoad, PointLoad, TemperatureLoad
from optimise.model._members import Vector

MOST_LOADS = 2_000_000
# Loads this large are more often typed in N than meant.
_SUSPECT = {
    "nodal": (1e4, "kN"),
    "point": (1e4, "kN"),
    "line": (1e3, "kN/m"),
    "area": (200.0, "kN/m2"),
}


class Loads:
    """``cases`` in the file's order, and the ``weights`` of their loads in kN, downwards."""

    def __init__(self, reading: Reading, mesh: Mesh) -> None:
        self._reading, self._mesh, self._model = reading, mesh, mesh.model
        self._axes: list[list[list[float]]] = mesh.member_axes.tolist()
        self._lengths: list[float] = np.diff(mesh.node_reach)[:, 0].tolist()
        self._groups: dict[str, list[str]] = defaultdict(list)
        for member in mesh.model.members:
            self._groups[member.group].append(member.name)
        self._count = 0
        self.cases = tuple(self._case(name, table) for name, table in reading.file.cases.items())
        self.weights = {case.name: self._weight(case) for case in self.cases}
        self._warn_of_slips()

    def _case(self, name: str, table: CaseTable) -> LoadCase:
        def each(kind: str) -> Iterator[Key]:
            return (("cases", name, kind, number) for number in range(len(getattr(table, kind))))

        nodal = zip(table.nodal, each("nodal"), strict=True)
        point = zip(table.point, each("point"), strict=True)
        line = zip(table.line, each("line"), strict=True)
        area = zip(table.area, each("area"), strict=True)
        heat = zip(table.temperature, each("temperature"), strict=True)
        return LoadCase(
            name,
            table.action or ("permanent" if table.self_weight else "imposed"),
            float(table.self_weight),
            tuple(load for entry in nodal for load in self._nodal(*entry)),
            tuple(load for entry in point for load in self._point(*entry)),
            (
                *(load for entry in line for load in self._line(*entry)),
                *(load for entry in area for load in self._area(*entry)),
            ),
            tuple(TemperatureLoad(m, t.change) for t, key in heat for m in self._members(t, key)),
        )

    def _counted(self, names: Sequence[str], key: Key) -> Sequence[str]:
        self._count += len(names)
        if self._count > MOST_LOADS:
            problem = f"the model has more than {MOST_LOADS:,} loads. Add some together."
            raise self._reading.source.error(key, problem)
        return names

    def _members(self, table: OnMembers | NodalTable, key: Key) -> Sequence[str]:
        require = self._reading.require
        if isinstance(table, NodalTable) or table.group:
            group = require("group", table.group or "", self._groups, *key, "group")
            return self._counted(self._groups[group], key)
        names = table.members or [table.member or ""]
        known = self._mesh.member_index
        return self._counted([require("member", name, known, *key) for name in names], key)

    def _nodal(self, table: NodalTable, key: Key) -> Iterator[NodalLoad]:
        names = list(table.nodes or [table.node or ""])
        if table.group:
            members = (self._mesh.member_index[name] for name in self._members(table, key))
            names = list(dict.fromkeys(n for m in members for n in self._model.members[m].nodes))
        self._in_plane(table.force, key)
        if plane := self._model.plane:
            turning = [m for axis, m in enumerate(table.moment) if axis != NORMAL_AXIS[plane]]
            if hypot(*turning) > 1e-6 * hypot(*table.moment):
                raise self._reading.source.error(
                    (*key, "moment"),
                    f"in the plane {plane} a moment turns about {'xyz'[NORMAL_AXIS[plane]]}. "
                    "Correct it, or remove 'plane'.",
                )
        for name in self._counted(names, key):
            node = connected_node(self._reading, self._model, name, *key)
            yield NodalLoad(node, table.force, table.moment)

    def _point(self, table: PointTable, key: Key) -> Iterator[PointLoad]:
        for name in self._members(table, key):
            force = self._global(name, table.force, table.axes == "local", key)
            yield PointLoad(name, force, self._on_member(name, table.at, (*key, "at")))

    def _line(self, table: LineTable, key: Key) -> Iterator[LineLoad]:
        for name in self._members(table, key):
            start = self._on_member(name, table.start, (*key, "start"))
            end = None if table.end is None else self._on_member(name, table.end, (*key, "end"))
            number = self._mesh.member_index[name]
            if start >= (self._lengths[number] if end is None else end):
                problem = f"the load covers none of member '{name}'. Put 'start' before 'end'."
                raise self._reading.source.error(key, problem)
            forces = [f for f in (table.force, table.force_end) if f is not None]
            if table.projected:
                seen = [sqrt(max(1 - along**2, 0.0)) for along in self._axes[number][0]]
                forces = [_scaled(force, seen) for force in forces]
            first, *last = (self._global(name, f, table.axes == "local", key) for f in forces)
            yield LineLoad(name, first, last[0] if last else None, start, end)

    def _area(self, table: AreaTable, key: Key) -> tuple[LineLoad, ...]:
        corners = [connected_node(self._reading, self._model, n, *key) for n in table.nodes]
        pressure = self._in_plane(table.force, key)
        if table.projected:
            a, b, c = (np.array(self._model.nodes[name]) for name in corners[:3])
            normal = np.abs(np.cross(b - a, c - b))
            pressure = _scaled(pressure, (normal / (np.linalg.norm(normal) or 1.0)).tolist())
        spread = self._panels.two_way if table.spread == "two-way" else self._panels.one_way
        with self._reading.source.blaming(*key):
            return spread(corners, pressure)

    @cached_property
    def _panels(self) -> Panels:
        self._reading.defaults.append(
            "A panel loads only the beams on its edges: give a panel for each bay between joists."
        )
        return Panels(self._model.nodes, self._model.members)

    def _on_member(self, name: str, position: float, key: Key) -> float:
        length = self._lengths[self._mesh.member_index[name]]
        if position > length + ON_AXIS:
            raise self._reading.source.error(
                key,
                f"{position:g} m is off member '{name}', which is {length:.4g} m long. Give the "
                "distance from its start in m.",
            )
        return min(max(position, 0.0), length)

    def _global(self, member: str, force: Vector, is_local: bool, key: Key) -> Vector:
        if is_local:
            x, y, z = (force @ self._mesh.member_axes[self._mesh.member_index[member]]).tolist()
            force = x, y, z
        return self._in_plane(force, key)

    def _in_plane(self, force: Vector, key: Key) -> Vector:
        """What holds a plane model in its plane would swallow any other load."""
        plane = self._model.plane
        if plane and abs(force[NORMAL_AXIS[plane]]) > 1e-3 * hypot(*force):
            raise self._reading.source.error(
                (*key, "force"),
                f"it acts along {'xyz'[NORMAL_AXIS[plane]]}, out of the plane {plane}. Correct "
                "it (z is up), or remove 'plane'.",
            )
        return force

    def _weight(self, case: LoadCase) -> float:
        upward = sum(load.force[2] for load in case.nodal) + sum(p.force[2] for p in case.point)
        for load in case.line:
            end = load.end or self._lengths[self._mesh.member_index[load.member]]
            upward += (load.force[2] + (load.force_end or load.force)[2]) / 2 * (end - load.start)
        return -upward

    def _warn_of_slips(self) -> None:
        tables = self._reading.file.cases
        for name, table in tables.items():
            for kind, (suspect, unit) in _SUSPECT.items():
                largest = max((hypot(*load.force) for load in getattr(table, kind)), default=0.0)
                if largest >= suspect:
                    self._reading.warn(
                        ("cases", name, kind),
                        f"a load is {largest:g} {unit}. If it is in N, divide it by 1000.",
                    )
        weighty = (n for n, t in tables.items() if t.action in ("permanent", "imposed", "snow"))
        if rising := [name for name in weighty if self.weights[name] < -1e-6]:
            self._reading.warn(
                ("cases",), f"the loads of {some(rising)} act upwards. Weight is negative in z."
            )


def _scaled(vector: Vector, factors: Sequence[float]) -> Vector:
    return vector[0] * factors[0], vector[1] * factors[1], vector[2] * factors[2]
