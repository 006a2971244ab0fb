"""The nodes and members of the building: its plan, repeated on every floor."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from optimise.model._composite import Composite
from optimise.model._members import DeflectionLimit, End, Member, Stability, Vector
from structures._steel import PIN
from structures.fuseis._groups import (
    beam_group,
    fuseis_column_group,
    gravity_column_group,
    link_group,
)
from structures.fuseis._parameters import Parameters
from structures.fuseis._plan import Axis, Beam, Plan, Point, System
from structures.fuseis._rules import Rules
from structures.fuseis._source import BEAM_OFFSET

_DEFLECTION = DeflectionLimit(total=250, variable=300)
_CRACKED = 0.15  # of the span, next to a joint that takes moment: EN 1994-1-1 5.4.2.3(3)
_SHORTEST_ELEMENT = 0.02  # m


class Frame:
    """Floors and storeys count from 1; floor 0 is the ground."""

    def __init__(self, p: Parameters, plan: Plan, rules: Rules) -> None:
        self._p, self.plan, self._rules = p, plan, rules
        self.floors = range(1, p.storeys + 1)
        self.levels = tuple(floor * p.storey_height for floor in range(p.storeys + 1))
        self._system_columns = [column for system in plan.systems for column in system.columns]
        self.feet = tuple(column.node(0) for column in (*plan.columns, *self._system_columns))
        self.nodes = self._nodes()
        self.members = (
            *self._gravity_columns(),
            *(member for system in plan.systems for member in self._system(system)),
            *(self._beam(beam, floor) for floor, beam in product(self.floors, plan.beams)),
        )

    def floor_nodes(self, floor: int) -> tuple[str, ...]:
        """The nodes that the slab ties together."""
        return tuple(point.node(floor) for point in self.plan.points)

    def _nodes(self) -> dict[str, Vector]:
        p, nodes = self._p, {}
        for column, rung in product(self._system_columns, range(p.storeys * p.links_per_storey)):
            height = rung / p.links_per_storey * p.storey_height
            nodes[self._rung(column, rung)] = (column.x, column.y, height)
        for point, floor in product(self.plan.points, range(p.storeys + 1)):
            if floor or point.web:
                nodes[point.node(floor)] = (point.x, point.y, self.levels[floor])
        return nodes

    def _rung(self, column: Point, rung: int) -> str:
        """The node of a FUSEIS column at a link, counted from 0 at the ground."""
        floor, above = divmod(rung, self._p.links_per_storey)
        return column.node(floor) + f".{above}" * (above > 0)

    def _gravity_columns(self) -> Iterator[Member]:
        for column, storey in product(self.plan.columns, self.floors):
            assert column.web is not None
            yield Member(
                column_name(column, storey),
                (column.node(storey - 1), column.node(storey)),
                gravity_column_group(self._p, self.plan.position(column), storey),
                web=_towards(column.web, 1.0),
                shear_deformation=True,
                stability=self._rules.column,
            )

    def _system(self, system: System) -> Iterator[Member]:
        p, count = self._p, self._p.links_per_storey
        columns = fuseis_column_group(p, system.axis)
        for column, storey in product(system.columns, self.floors):
            yield Member(
                column_name(column, storey),
                tuple(self._rung(column, (storey - 1) * count + n) for n in range(count + 1)),
                columns,
                web=_towards(system.axis, 1.0),
                shear_deformation=True,
                stability=self._rules.column,
            )
        zone = self._rules.rigid_zone if p.rigid_zone is None else p.rigid_zone
        end = End(zone=columns if zone is None else zone)
        for rung in range(0 if p.base_link else 1, p.storeys * count + 1):
            storey = max(1, -(-rung // count))
            yield Member(
                f"link_{system.name}.{storey}.{rung - (storey - 1) * count}",
                tuple(self._rung(column, rung) for column in system.columns),
                link_group(p, system.axis, storey),
                start=end,
                end=end,
                shear_deformation=True,
                cut=p.cut(storey),
            )

    def _beam(self, beam: Beam, floor: int) -> Member:
        first, *inner, last = beam.points
        before, after = _offsets(beam)
        start, end = self._joint(beam, first, before), self._joint(beam, last, -after)
        origin, length = first.along(beam.axis) + before, beam.span - before - after
        restraints = tuple((point.along(beam.axis) - origin) / length for point in inner)
        bare = [_CRACKED * beam.span * bool(joint.relative_ry) for joint in (start, end)]
        return Member(
            beam_name(beam, floor),
            tuple(point.node(floor) for point in beam.points),
            beam_group(self._p, beam),
            start=start,
            end=end,
            stability=Stability(held="top", restraints=restraints),
            deflection=_DEFLECTION,
            composite=self._slab(beam, (bare[0], bare[1])),
        )

    def _joint(self, beam: Beam, at: Point, offset: float) -> End:
        """Semi-rigid into the flange of a gravity column, and pinned anywhere else."""
        p = self._p
        if at.web == beam.axis and p.joint_factor:
            return replace(PIN, relative_ry=p.joint_factor / (p.Lx if beam.axis == "x" else p.Ly))
        return replace(PIN, offset=_towards(beam.axis, offset))

    def _slab(self, beam: Beam, bare_ends: tuple[float, float]) -> Composite:
        # EN 1994-1-1 5.4.1.2 takes the width from the length that sags; the thesis, from the span.
        return Composite.between(
            self._p.slab(self._rules.stud),
            beam.span - (0.0 if self._rules.follows_thesis else sum(bare_ends)),
            beam.sides,
            ribs="across" if beam.axis == "x" else "along",
            propped=True,
            bare_ends=bare_ends,
        )


def column_name(column: Point, storey: int) -> str:
    """One storey's length of a column."""
    return f"column_{column.name}.{storey}"


def beam_name(beam: Beam, floor: int) -> str:
    """A beam of the plan on one floor."""
    return f"{beam.kind}_{beam.points[0].name}-{beam.points[-1].name}.{floor}"


def _offsets(beam: Beam) -> tuple[float, float]:
    """How far each end stops short of a FUSEIS column's axis; 0 if a secondary lands that near."""

    def at(end: Point, neighbour: Point) -> float:
        room = abs(end.along(beam.axis) - neighbour.along(beam.axis)) - _SHORTEST_ELEMENT
        return BEAM_OFFSET * (end.system == beam.axis and room > BEAM_OFFSET)

    return at(*beam.points[:2]), at(*beam.points[:-3:-1])


def _towards(axis: Axis, distance: float) -> Vector:
    return (distance, 0.0, 0.0) if axis == "x" else (0.0, distance, 0.0)
