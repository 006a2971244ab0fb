"""What holds each run of members: supports, bracing, floors, and the beams that carry it."""

import numpy as np

from optimise._arrays import Bools, Floats
from optimise.exchange._model._frame import NORMAL_AXIS
from optimise.exchange._model._runs import Run, Runs
from optimise.exchange._model._skeleton import Skeleton
from optimise.model._model import FREEDOMS

STIFF_SPRING = 1e4  # kN/m: a softer support braces no member
_MOST_TIERS = 8


class Holds:
    """``freedom[run]`` gives the free directions of every node, before that run's own bending.

    ``braced`` gives them with supports and bracing alone. ``bearing`` marks the nodes that stand on
    a support, directly or on columns, and ``tips`` the ends that their own run carries.
    """

    def __init__(self, frame: Runs) -> None:
        self.frame = frame
        mesh, model = frame.mesh, frame.mesh.model
        self.support: Floats = np.zeros((len(frame.points), 6))
        for name, support in model.supports.items():
            self.support[mesh.node_index[name]] = [getattr(support, f) for f in FREEDOMS]
        self.in_floor: Bools = np.zeros(len(frame.points), dtype=bool)
        self.in_floor[[mesh.node_index[n] for floor in model.diaphragms for n in floor.nodes]] = 1
        turning = self.support[:, 3:]
        least = turning[:, NORMAL_AXIS[model.plane]] if model.plane else turning.min(axis=1)
        # The nodes at which a support stops every rotation that the model has.
        self.fixed: set[int] = set(np.flatnonzero(np.isinf(least)).tolist())
        self.bearing = self._bearings()
        self.tips: list[set[int]] = [self._loose_ends(run) for run in frame.runs]

        self._skeleton = Skeleton(frame)
        fixed = self.support[:, :3] >= STIFF_SPRING
        if model.plane:
            fixed[:, NORMAL_AXIS[model.plane]] = True
        holds = fixed[:, :, None] * np.eye(3)
        self.braced = self._skeleton.freedom(holds)
        holds[self.in_floor] += np.diag([1.0, 1.0, 0.0])
        self._add_frame_action(holds)
        self.freedom = self._follow_load_paths(holds)

    def _bearings(self) -> list[bool]:
        frame = self.frame
        level = frame.mesh.model.plane == "xy"
        bearing = [any(row) for row in self.support[:, 0 if level else 2 : 3].tolist()]
        reached = [node for node, bears in enumerate(bearing) if bears]
        for node in reached:
            for above, member in frame.links[node]:
                rises = frame.is_column[member] and frame.points[above][2] > frame.points[node][2]
                if rises and not bearing[above] and frame.members[member].kind != "tie":
                    bearing[above] = True
                    reached.append(above)
        return bearing

    def _loose_ends(self, run: Run) -> set[int]:
        def rests(node: int) -> bool:
            if run.is_column:
                return bool(self.support[node, :2].any() or self.in_floor[node])
            return self.bearing[node]

        return {e for e in run.ends if not self.frame.joined(run, e) and not rests(run.nodes[e])}

    def _add_frame_action(self, holds: Floats) -> None:
        """Moment frames hold their joints for the member checks: alpha_cr sees to their sway."""
        frame = self.frame
        for run in frame.runs:
            if not run.is_column:
                continue
            for place, node in enumerate(run.nodes):
                beams = [m for _, m in frame.joined(run, place) if not frame.is_column[m]]
                if self._is_rigid(run, place):
                    for beam in beams:
                        if frame.takes_moment(beam, node):
                            plan = np.array([*frame.along[beam][:2], 0.0])
                            holds[node] += np.outer(plan, plan)
            for foot, head in (run.ends, run.ends[::-1]):
                if frame.joined(run, head) and self._is_rigid(run, foot):
                    about_x, about_y = self.support[run.nodes[foot], 3:5] > 0
                    holds[run.nodes[head]] += np.diag([about_y, about_x, 0.0])

    def _is_rigid(self, run: Run, place: int) -> bool:
        node, own = run.nodes[place], run.nodes[max(place - 1, 0) : place + 2]
        links = self.frame.links[node]
        return any(far in own and self.frame.takes_moment(member, node) for far, member in links)

    def _follow_load_paths(self, holds: Floats) -> list[Floats]:
        """Beams on columns carry the beams that rest on them, and so on, tier by tier."""
        frame, runs = self.frame, self.frame.runs
        current = first = self._skeleton.freedom(holds)
        freedom = {number: first for number, run in enumerate(runs) if run.is_column}
        waiting = [
            number
            for number, run in enumerate(runs)
            if not run.is_column and any(frame.members[p.member].kind == "beam" for p in run.pieces)
        ]
        for _ in range(_MOST_TIERS):
            carried = ((current[:, 2, 2] < 0.05) | self.bearing).tolist()
            ranks = {number: self._rank(number, carried) for number in waiting}
            tier = min((rank for rank in ranks.values() if rank), default=0)
            for number, rank in ranks.items():
                if rank in (0, tier):
                    run, freedom[number] = runs[number], current
                    self.tips[number] |= {end for end in run.ends if not carried[run.nodes[end]]}
                    holds[run.nodes, 2, 2] += rank > 0
            waiting = [number for number in waiting if number not in freedom]
            if not tier:
                break
            current = self._skeleton.freedom(holds)
        return [freedom.get(number, current) for number in range(len(runs))]

    def _rank(self, number: int, carried: list[bool]) -> int | None:
        """0 if a run is carried all along, 1 if at its ends, 2 or 3 if it must overhang."""
        run = self.frame.runs[number]
        places = [place for place, node in enumerate(run.nodes) if carried[node]]
        if len(places) == len(run.nodes):
            return 0
        if not places or (len(places) == 1 and not self.is_built_in(run, places[0])):
            return None
        if all(carried[run.nodes[end]] or end in self.tips[number] for end in run.ends):
            return 1 if len(places) > 1 or len(self.frame.joints(run)) < 2 else 2
        return 2 if len(places) > 1 else 3

    def is_built_in(self, run: Run, place: int) -> bool:
        """Whether a run can pass a moment to a support or another member here."""
        node, frame = run.nodes[place], self.frame
        stiff = any(frame.takes_moment(member, node) for _, member in frame.joined(run, place))
        return self._is_rigid(run, place) and (stiff or bool(self.support[node, 3:].any()))
