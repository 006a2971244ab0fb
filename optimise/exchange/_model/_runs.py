"""Joins members that continue one another into runs, which buckle and deflect as one."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from math import cos, dist, hypot, radians
from typing import TypeAlias

from optimise.analysis._mesh import Mesh

# A member steeper than 60 degrees is a column; a kink of up to 5 degrees is straight.
STEEP = cos(radians(30))
STRAIGHT = cos(radians(5))
_GENTLE = cos(radians(45))
_MOST_AT_A_JOINT = 64

# A member's number, with 0 for its start or 1 for its end.
_End: TypeAlias = tuple[int, int]


@dataclass(frozen=True)
class Piece:
    """A member in a run, between the places ``first`` and ``last`` of the run's nodes."""

    member: int
    first: int
    last: int
    reversed: bool


@dataclass
class Run:
    """Nodes in order, with the distance to each. ``kinks`` are places where the run turns."""

    is_column: bool
    nodes: list[int]
    stations: list[float] = field(default_factory=lambda: [0.0])
    pieces: list[Piece] = field(default_factory=list)
    kinks: set[int] = field(default_factory=set)

    @property
    def ends(self) -> tuple[int, int]:
        """The first and last place."""
        return 0, len(self.nodes) - 1

    def fraction(self, piece: Piece, place: int) -> float:
        """How far along its own member a place lies."""
        start, end = self.stations[piece.first], self.stations[piece.last]
        share = (self.stations[place] - start) / (end - start)
        return 1 - share if piece.reversed else share


class Runs:
    """The ``runs`` of a frame, and how its nodes are linked."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh, self.members = mesh, mesh.model.members
        self.points: list[list[float]] = mesh.coordinates.tolist()
        self.along: list[list[float]] = mesh.member_axes[:, 0].tolist()
        self.nodes_of = [[mesh.node_index[name] for name in m.nodes] for m in self.members]
        self.is_column: list[bool] = [abs(along[2]) > STEEP for along in self.along]
        # By node: the next node along each member that reaches it, with that member.
        self.links: list[list[tuple[int, int]]] = [[] for _ in self.points]
        for member, nodes in enumerate(self.nodes_of):
            for near, far in pairwise(nodes):
                self.links[near].append((far, member))
                self.links[far].append((near, member))
        self._hangs_from = self._dangling()
        self._partner = self._pair_ends()
        self.runs = self._walk()

    def joined(self, run: Run, place: int) -> list[tuple[int, int]]:
        """The links at a place that are not the run's own, and do not merely hang from it."""
        node, own = run.nodes[place], run.nodes[max(place - 1, 0) : place + 2]
        return [
            link
            for link in self.links[node]
            if link[0] not in own and self._hangs_from.get(link[0]) != node
        ]

    def joints(self, run: Run) -> list[int]:
        """The places at which other members are joined to a run."""
        return [place for place in range(len(run.nodes)) if self.joined(run, place)]

    def takes_moment(self, member: int, node: int) -> bool:
        """Whether a member is joined to one of its nodes by more than a hinge."""
        beam, nodes = self.members[member], self.nodes_of[member]
        end = beam.start if node == nodes[0] else beam.end if node == nodes[-1] else None
        return beam.kind == "beam" and (end is None or end.ry > 0)

    def _dangling(self) -> dict[int, int]:
        """For each node of a branch that leads to no support, its neighbour towards the root."""
        model, index = self.mesh.model, self.mesh.node_index
        held = {index[name] for name in model.supports}
        held |= {index[name] for floor in model.diaphragms for name in floor.nodes}
        neighbours = [{far for far, _ in links} for links in self.links]
        hangs_from = {}
        tips = [node for node, others in enumerate(neighbours) if len(others) == 1]
        for tip in tips:
            if tip not in held and len(neighbours[tip]) == 1:
                hangs_from[tip] = root = neighbours[tip].pop()
                neighbours[root].discard(tip)
                tips.append(root)
        return hangs_from

    def _outward(self, end: _End) -> list[float]:
        return [-part for part in self.along[end[0]]] if end[1] else self.along[end[0]]

    def _pair_ends(self) -> dict[_End, _End]:
        meeting: dict[int, list[_End]] = defaultdict(list)
        for member, nodes in enumerate(self.nodes_of):
            if self.members[member].kind != "tie":
                meeting[nodes[0]].append((member, 0))
                meeting[nodes[-1]].append((member, 1))
        partner: dict[_End, _End] = {}
        for ends in meeting.values():
            outward = {end: self._outward(end) for end in ends[:_MOST_AT_A_JOINT]}
            pairs = [
                (-(a[0] * b[0] + a[1] * b[1] + a[2] * b[2]), one, other)
                for (one, a), (other, b) in combinations(outward.items(), 2)
            ]
            for straightness, one, other in sorted(pairs, reverse=True):
                if one in partner or other in partner:
                    continue
                if straightness > STRAIGHT or self._bends_on(straightness, one, other, outward):
                    partner[one], partner[other] = other, one
        return partner

    def _bends_on(
        self, straightness: float, one: _End, other: _End, outward: dict[_End, list[float]]
    ) -> bool:
        """Two members alone at a gentle kink, or alone in their vertical plane, as at a ridge."""
        if len(outward) == 2 and straightness > _GENTLE:
            return self.is_column[one[0]] == self.is_column[other[0]]
        if self.is_column[one[0]] or self.is_column[other[0]]:
            return False
        if plan_cosine(outward[one], outward[other]) > -STRAIGHT:
            return False
        beams = (way for end, way in outward.items() if not self.is_column[end[0]])
        return len([way for way in beams if abs(plan_cosine(outward[one], way)) > STRAIGHT]) == 2

    def _walk(self) -> list[Run]:
        every = [(member, side) for member in range(len(self.members)) for side in (0, 1)]
        seen: set[int] = set()
        runs = []
        # Closed rings have no loose end, and are entered last.
        for entry in sorted(every, key=self._partner.__contains__):
            if entry[0] in seen:
                continue
            run = Run(self.is_column[entry[0]], [self.nodes_of[entry[0]][-entry[1]]])
            end: _End | None = entry
            while end is not None and end[0] not in seen:
                seen.add(end[0])
                self._extend(run, end)
                end = self._partner.get((end[0], 1 - end[1]))
            runs.append(run)
        return runs

    def _extend(self, run: Run, entry: _End) -> None:
        member, backwards = entry
        first = len(run.nodes) - 1
        if run.pieces:
            ways = zip(self._outward(entry), self._outward(self._partner[entry]), strict=True)
            if -sum(a * b for a, b in ways) <= STRAIGHT:
                run.kinks.add(first)
        for node in self.nodes_of[member][:: -1 if backwards else 1][1:]:
            step = dist(self.points[run.nodes[-1]], self.points[node])
            run.stations.append(run.stations[-1] + step)
            run.nodes.append(node)
        run.pieces.append(Piece(member, first, len(run.nodes) - 1, bool(backwards)))


def plan_cosine(one: list[float], other: list[float]) -> float:
    """The cosine of the angle between two directions, seen from above."""
    size = hypot(one[0], one[1]) * hypot(other[0], other[1])
    return (one[0] * other[0] + one[1] * other[1]) / size if size else 0.0
