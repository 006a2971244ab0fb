"""The nodes, members and supports of the roof."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import dist

import numpy as np

from optimise._arrays import Floats
from optimise.model._members import HINGE, RIGID, End, Member, Stability, Vector
from optimise.model._model import PINNED
from structures._steel import PIN
from structures.stadium._groups import BY_SECTOR
from structures.stadium._parameters import Parameters
from structures.stadium._plan import Plan

_RIGID, _PINNED = (RIGID, RIGID), (HINGE, PIN)
# Nothing holds the bottom chord sideways between the rings, which clamp it.
_CLAMPED = 0.5


def vector(values: Floats) -> Vector:
    """As the model holds it."""
    x, y, z = values.tolist()
    return x, y, z


class Frame:
    """A member is named by what it is and by its frame or bay, as in "purlin_3.10".

    ``kinds`` gives, for each group, the group that it is part of unless ``fine_groups`` is set.
    """

    def __init__(self, p: Parameters, plan: Plan) -> None:
        self._p, self._plan = p, plan
        self.nodes: dict[str, Vector] = {
            name(k, j): vector(points[k, j])
            for j in range(plan.frames)
            for name, points in (
                (plan.wall_node, plan.wall),
                (plan.bottom_node, plan.bottom),
                (plan.top_node, plan.top),
            )
            for k in range(len(points))
        }
        self.supports = {plan.wall_node(0, j): PINNED for j in range(plan.frames)}
        self.members: list[Member] = []
        self.kinds: dict[str, str] = {}
        for j in range(plan.frames):
            self._cantilever(j)
            self._roof(j)
            self._wall(j)

    def _cantilever(self, j: int) -> None:
        plan = self._plan
        # The head keeps its torsion, or the column would spin.
        column = [plan.wall_node(k, j) for k in range(plan.head + 1)]
        self._add("column", "column", j, column, (RIGID, HINGE))
        top = [plan.top_node(k, j) for k in range(plan.tip + 1)]
        bottom = [plan.bottom_node(k, j) for k in range(plan.tip + 1)]
        for kind, nodes in (("top_outer", top[: plan.crown + 1]), ("top_inner", top[plan.crown :])):
            self._add(kind, kind, j, nodes, _RIGID, self._longest_part(nodes))
        for name, nodes in (("outer", bottom[: plan.mid + 1]), ("inner", bottom[plan.mid :])):
            length = _CLAMPED * self._longest_part([nodes[0], nodes[-1]])
            self._add(f"bottom_{name}", "bottom", j, nodes, _RIGID, length)
        for k in range(1, plan.tip):
            self._add(f"web_{k}", "web", j, [bottom[k], top[k]], _PINNED)
            if self._p.web_diagonals and k + 1 < plan.tip:
                ends = [bottom[k], top[k + 1]] if k < plan.crown else [top[k], bottom[k + 1]]
                self._add(f"diagonal_{k}", "web", j, ends, _PINNED)

    def _roof(self, j: int) -> None:
        plan, middle = self._plan, j + 0.5
        for k in range(1, plan.tip + 1):
            row, nodes = plan.roof_row(k), _across(plan.top_node, k, j)
            if k in (plan.crown, plan.tip):
                self._add(row, row, middle, nodes, _RIGID)
            else:
                self._add(row, "purlin", middle, nodes, _PINNED)
        mid = _across(plan.bottom_node, plan.mid, j)
        self._add("mid_ring", "mid_ring", middle, mid, _RIGID)
        outer, crown, tip = (_across(plan.top_node, k, j) for k in (0, plan.crown, plan.tip))
        self._cross("crown", j, crown, mid)
        self._cross("tip", j, mid, tip)
        if self._p.outer_slope_x:
            self._cross("slope", j, outer, crown)

    def _wall(self, j: int) -> None:
        plan, middle = self._plan, j + 0.5
        storey = plan.head // 2
        for k in range(1, plan.head + 1):
            nodes, kind = _across(plan.wall_node, k, j), "girt"
            if j in plan.braced and k % storey == 0:
                apex, kind = f"A{k}.{j}", "girt_chord"
                self.nodes[apex] = vector(np.mean([self.nodes[node] for node in nodes], axis=0))
                nodes.insert(1, apex)
                for side, foot in zip("ab", _across(plan.wall_node, k - storey, j), strict=True):
                    self._add(f"lambda_{k}{side}", "lambda", middle, [foot, apex], _PINNED)
            if k < plan.head:
                self._add(plan.wall_row(k), kind, middle, nodes, _PINNED)
            else:
                self._add(plan.wall_row(k), "outer_ring", middle, nodes, _RIGID)

    def _cross(self, name: str, j: int, near: Sequence[str], far: Sequence[str]) -> None:
        """The bay is slightly warped, so the diagonals kink to meet where they pass closest."""
        diagonals = (near[0], far[1]), (near[1], far[0])
        (a, b), (c, d) = np.array([[self.nodes[node] for node in ends] for ends in diagonals])
        s, t = np.linalg.lstsq(np.column_stack([b - a, c - d]), c - a)[0]
        crossing = f"X{name}.{j}"
        self.nodes[crossing] = vector((a + s * (b - a) + c + t * (d - c)) / 2)
        for side, (start, end) in zip("ab", diagonals, strict=True):
            self._add(f"x_{name}_{side}1", "x_brace", j + 0.5, [start, crossing], (HINGE, RIGID))
            self._add(f"x_{name}_{side}2", "x_brace", j + 0.5, [crossing, end], (RIGID, PIN))

    def _longest_part(self, nodes: Sequence[str]) -> float:
        return max(dist(self.nodes[a], self.nodes[b]) for a, b in pairwise(nodes))

    def _add(
        self,
        name: str,
        kind: str,
        position: float,
        nodes: Sequence[str],
        ends: tuple[End, End],
        buckling_length: float | None = None,
    ) -> None:
        group = kind
        if self._p.fine_groups and kind in BY_SECTOR:
            group = f"{kind}_{self._plan.sector(position)}"
        elif self._p.fine_groups and kind == "purlin":
            group = name
        self.kinds[group] = kind
        # A round tube does not buckle laterally.
        stability = Stability(length_y=buckling_length, length_z=buckling_length, length_ltb=0.0)
        self.members.append(
            Member(
                f"{name}.{int(position)}",
                tuple(nodes),
                group,
                start=ends[0],
                end=ends[1],
                stability=stability,
            )
        )


def _across(node: Callable[[int, int], str], k: int, j: int) -> list[str]:
    return [node(k, j), node(k, j + 1)]
