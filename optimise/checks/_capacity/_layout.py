"""Whether a model really is the moment frame that it is declared to be."""

import numpy as np

from optimise._arrays import Bools, Ints
from optimise._errors import InputError
from optimise.analysis._floors import LEVEL_TOLERANCE
from optimise.checks._block import Problem
from optimise.checks._capacity._hinges import Hinges
from optimise.checks._capacity._joints import Joints, columns_at
from optimise.checks._members._places import SLOPE, end_nodes, is_column, plan_axis, storey_of


class FrameLayout:
    """The parts of a moment frame round its dissipative ``beams``. Raises if it is not one.

    ``joints`` count every beam that bends a column, a cantilever too. ``yielding_columns`` are
    the members in which the code lets hinges form: at a fixed base, and under the roof.
    ``base_columns`` are the elements that cross the middle of the first storey.
    """

    def __init__(self, problem: Problem, beams: Ints) -> None:
        self._problem, self.beams = problem, beams
        self._mesh = mesh = problem.analysis.mesh
        self._axes = problem.analysis.shaking.axes
        levels = mesh.model.storeys
        if len(levels) < 2:
            raise InputError("a moment frame needs the levels of its storeys.")
        if not beams.size:
            raise InputError("a moment frame needs at least one group of dissipative beams.")
        self.storeys = len(levels) - 1
        self._columns = columns_at(mesh)
        self._require_beams()
        self._require_no_other_system()
        self._require_every_storey()

        level = np.flatnonzero(~is_column(mesh) & mesh.is_beam[mesh.first_element])
        self.joints = Joints(Hinges(problem, level))
        self._require_no_other_frames(level)

        ends, axis = end_nodes(mesh, beams), plan_axis(mesh, beams)
        meeting = np.bincount((2 * ends + axis).ravel())[2 * ends + axis]
        self.several_bays = bool((meeting.max(axis=0) > 1).all())
        fixed = [
            mesh.member[element]
            for name, support in mesh.model.supports.items()
            if support.rx or support.ry
            for element, _ in self._columns.get(mesh.node_index[name], [])
        ]
        self.yielding_columns: Ints = np.union1d(
            self.joints.column[self.joints.at_roof], np.array(fixed, dtype=int)
        )
        height = mesh.coordinates[mesh.nodes, 2]
        middle = (levels[0] + levels[1]) / 2
        crosses = (height.min(axis=1) <= middle) & (height.max(axis=1) > middle)
        self.base_columns: Ints = np.flatnonzero(crosses & is_column(mesh)[mesh.member])

    def _require_beams(self) -> None:
        mesh, beams = self._mesh, self.beams
        members = [mesh.model.members[beam] for beam in beams]
        hinges = Hinges(self._problem, beams)
        ends = [(m.start, m.end) for m in members]
        stands = np.isin(end_nodes(mesh, beams), list(self._columns))
        held = Joints(hinges).held
        faults = {
            "is not a level beam with an upright web": ~mesh.is_beam[mesh.first_element[beams]]
            | (np.abs(mesh.member_axes[beams, 2, 2]) < np.sqrt(1 - SLOPE**2)),
            "runs through a column; split it there": [self._passes_column(b) for b in beams],
            "does not span from one column to another": ~stands.all(axis=0),
            "has a semi-rigid end, whose ductility is not checked": [
                any(e.relative_ry or 0 < e.ry < np.inf for e in pair) for pair in ends
            ],
            "is not rigidly joined to a column": ~held.any(axis=0)
            | (hinges.yields & ~held).any(axis=0),
            "is composite, and EN 1998-1 section 7 is not covered": [
                m.composite is not None for m in members
            ],
            "has flange cuts, which are checked only in a system of links": [
                m.cut is not None for m in members
            ],
        }
        for fault, faulty in faults.items():
            self._refuse(beams, np.array(faulty), f"is declared dissipative but {fault}")

    def _require_no_other_system(self) -> None:
        mesh = self._mesh
        rise = np.abs(mesh.member_axes[:, 0, 2])
        sloping = (rise > SLOPE) & (np.hypot(*mesh.member_axes[:, 0, :2].T) > SLOPE)
        self._refuse(
            np.arange(len(rise)),
            sloping & self._resists(np.arange(len(rise))),
            "slopes, and so would brace the moment frame; the capacity design of bracing is not "
            "checked, so remove it or use q = 1.5",
        )
        for name, support in mesh.model.supports.items():
            raised = mesh.model.nodes[name][2] > mesh.model.storeys[1] - LEVEL_TOLERANCE
            if raised and any((support.ux, support.uy)[axis] for axis in self._axes):
                raise InputError(
                    f"the support at '{name}' holds a floor sideways, and would take the "
                    "earthquake from the moment frame; free it, or use q = 1.5."
                )

    def _require_every_storey(self) -> None:
        mesh = self._mesh
        storey, axis = storey_of(mesh, self.beams), plan_axis(mesh, self.beams)
        for along in self._axes:
            if (bare := np.setdiff1d(np.arange(self.storeys), storey[axis == along])).size:
                raise InputError(
                    f"no dissipative beam resists the earthquake along {'xy'[along]} in storey "
                    f"{bare[0] + 1}; add a moment frame there, or use q = 1.5."
                )
        heights = mesh.coordinates[end_nodes(mesh, self.beams), 2, None]
        self._refuse(
            self.beams,
            np.abs(heights - mesh.model.storeys).min(axis=(0, 2)) > LEVEL_TOLERANCE,
            "lies at no floor; add its level to the storeys",
        )

    def _require_no_other_frames(self, level: Ints) -> None:
        """A beam that bends a column as the frame sways has to yield with the rest."""
        mesh = self._mesh
        reached = np.bincount(mesh.nodes.ravel(), minlength=len(mesh.coordinates))
        reached[[mesh.node_index[name] for name in mesh.model.supports]] += 1
        cantilever = (reached[end_nodes(mesh, level)] == 1).any(axis=0)
        through = np.array([self._passes_column(member) for member in level], dtype=bool)
        bends = through | (self.joints.held.any(axis=0) & ~cantilever)
        self._refuse(
            level,
            bends & self._resists(level) & ~np.isin(level, self.beams),
            "is rigidly joined to a column, and so is part of the moment frame; add its group to "
            "the dissipative ones, or pin its ends",
        )

    def _resists(self, members: Ints) -> Bools:
        along = np.abs(self._mesh.member_axes[members, 0][:, self._axes])
        return np.asarray(along.max(axis=1) > SLOPE)

    def _passes_column(self, member: int) -> bool:
        """Whether it runs on through a node at which a column takes moments."""
        mesh = self._mesh
        inner = (mesh.node_index[node] for node in mesh.model.members[member].nodes[1:-1])
        return any(
            mesh.joint_stiffness[:, end, element].any()
            for node in inner
            for element, end in self._columns.get(node, [])
        )

    def _refuse(self, members: Ints, faulty: Bools, fault: str) -> None:
        if faulty.any():
            member = self._mesh.model.members[members[faulty.argmax()]]
            raise InputError(f"member '{member.name}' of group '{member.group}' {fault}.")
