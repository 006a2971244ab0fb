"""A model as arrays: one element between each pair of neighbouring nodes of a member."""

import numpy as np
from scipy import sparse

from optimise._arrays import Bools, Floats, Ints, expand_runs, run_starts
from optimise._errors import InputError
from optimise.model._model import Model, ReducedModel

# Positions along a member that are closer than this, in m, are one position.
TOLERANCE = 1e-7
# A member within this slope of plumb takes the default axes of a vertical one.
_PLUMB = 1e-3


class Mesh:
    """Geometry and joints. ``divisions`` cuts each beam element further, for buckling shapes.

    Elements follow one another member by member. Pairs of planes are ordered (My, Mz), that is
    bending along local z, then along local y.
    """

    def __init__(self, model: Model, divisions: int = 1) -> None:
        self.model = model
        members = model.members
        self.node_names = list(model.nodes)
        self.node_index = {name: i for i, name in enumerate(self.node_names)}
        self.member_index = {member.name: i for i, member in enumerate(members)}
        self.coordinates: Floats = np.array(list(model.nodes.values()), dtype=float)

        self.element_counts: Ints = np.array([len(m.nodes) - 1 for m in members])
        self.member: Ints = np.repeat(np.arange(len(members)), self.element_counts)
        self.nodes: Ints = np.array(
            [
                (self.node_index[start], self.node_index[end])
                for m in members
                for start, end in zip(m.nodes, m.nodes[1:], strict=False)
            ]
        )
        self.first_element = run_starts(self.element_counts)
        # The element of the undivided mesh that each element comes from.
        self.parent: Ints = np.arange(len(self.member))
        self._place_members()
        if divisions > 1:
            self._divide(divisions)

        self.is_beam: Bools = np.array([m.kind == "beam" for m in members])[self.member]
        self.is_tie: Bools = np.array([m.kind == "tie" for m in members])[self.member]
        self.shear_deformation: Bools = np.array([m.shear_deformation for m in members])[
            self.member
        ]
        self.axes = self.member_axes[self.member]
        self.length: Floats = self.stations[:, 1] - self.stations[:, 0]
        ends = self.origin[self.member, None] + self.stations[..., None] * self.axes[:, None, 0]
        arms = ends - self.coordinates[self.nodes]
        self.arms: Floats = np.where(np.abs(arms) < TOLERANCE, 0.0, arms)
        self._join_ends()

        self._whole = Mesh(model.whole) if isinstance(model, ReducedModel) else None

    @property
    def whole(self) -> "Mesh":
        """The mesh with the beams that a reduced model leaves out. It has the same nodes."""
        return self._whole or self

    @property
    def left_out(self) -> Ints:
        """The inner nodes of those beams."""
        absent = (m for m in self.whole.model.members if m.name not in self.member_index)
        return np.array([self.node_index[n] for m in absent for n in m.nodes[1:-1]], dtype=int)

    @property
    def last_element(self) -> Ints:
        """Each member's last element."""
        return self.first_element + self.element_counts - 1

    def locate(self, member: Ints, position: Floats) -> tuple[Ints, Floats]:
        """The element that holds each position along a member, and the position within it."""
        tape = run_starts(self.member_length + 1.0)  # type: ignore[arg-type]
        element_starts = tape[self.member] + self.stations[:, 0]
        found = np.searchsorted(element_starts, tape[member] + position, side="right") - 1
        element = np.clip(found, self.first_element[member], self.last_element[member])
        return element, np.clip(position - self.stations[element, 0], 0.0, self.length[element])

    def end_movement(self, element: Ints, end: int, direction: Floats) -> sparse.csr_array:
        """Rows that give the movement of element ends along directions, from nodal freedoms."""
        values = np.hstack([direction, np.cross(self.arms[element, end], direction)])
        return self._rows(self.nodes[element, end], values)

    def node_movement(self, node: Ints, direction: Floats) -> sparse.csr_array:
        """Rows that give the movement of nodes along directions."""
        return self._rows(node, np.hstack([direction, np.zeros_like(direction)]))

    def end_rotation(self, element: Ints, end: int, axis: Floats) -> sparse.csr_array:
        """Rows that give the rotation of the elements' nodes about axes."""
        return self._rows(self.nodes[element, end], np.hstack([np.zeros_like(axis), axis]))

    def _rows(self, node: Ints, values: Floats) -> sparse.csr_array:
        columns = 6 * node[:, None] + np.arange(6)
        rows = sparse.csr_array(
            (values.ravel(), columns.ravel(), 6 * np.arange(len(node) + 1)),
            shape=(len(node), 6 * len(self.coordinates)),
        )
        rows.eliminate_zeros()
        return rows

    def _place_members(self) -> None:
        members = self.model.members
        offsets = np.array([(m.start.offset, m.end.offset) for m in members], dtype=float)
        self.origin = self.coordinates[self.nodes[self.first_element, 0]] + offsets[:, 0]
        tip = self.coordinates[self.nodes[self.last_element, 1]] + offsets[:, 1]
        self.member_length: Floats = np.linalg.norm(tip - self.origin, axis=1)
        self._refuse(self.member_length < 1e-6, "has zero length; move a node or remove it")
        along = (tip - self.origin) / self.member_length[:, None]

        plumb = np.hypot(along[:, 0], along[:, 1]) < _PLUMB
        web = np.where(plumb[:, None], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0])
        for index, member in enumerate(members):
            if member.web is not None:
                web[index] = member.web
        across = np.cross(web, along)
        size = np.linalg.norm(across, axis=1)
        self._refuse(
            size <= 1e-6 * np.linalg.norm(web, axis=1),
            "has its 'web' along its own axis; give a direction across the member",
        )
        across /= size[:, None]
        self.member_axes: Floats = np.stack([along, across, np.cross(along, across)], axis=1)

        # Where each node stands along its member; rigid arms put the end nodes beyond the ends.
        relative = self.coordinates[self.nodes] - self.origin[self.member, None]
        self.stations: Floats = np.einsum("eij,ej->ei", relative, along[self.member])
        self.node_reach: Floats = np.stack(
            [self.stations[self.first_element, 0], self.stations[self.last_element, 1]], axis=1
        )
        self.stations[self.first_element, 0] = 0.0
        self.stations[self.last_element, 1] = self.member_length
        backwards = np.diff(self.stations, axis=1)[:, 0] < 1e-6
        self._refuse(
            np.bincount(self.member, backwards) > 0,
            "has inner nodes that coincide or are out of order; list them from start to end",
        )

    def _divide(self, divisions: int) -> None:
        is_beam = np.array([m.kind == "beam" for m in self.model.members])
        counts = np.where(is_beam[self.member], divisions, 1)
        parent, part = expand_runs(np.zeros_like(counts), counts)
        fractions = (part[:, None] + np.arange(2)) / counts[parent, None]
        start, end = self.stations[parent].T
        self.stations = start[:, None] + fractions * (end - start)[:, None]
        self.member, self.nodes, self.parent = self.member[parent], self.nodes[parent], parent
        inner = np.flatnonzero(part > 0)
        self.nodes[inner, 0] = self.nodes[inner - 1, 1] = len(self.coordinates) + np.arange(
            len(inner)
        )
        host = self.member[inner]
        points = self.origin[host] + self.stations[inner, :1] * self.member_axes[host, 0]
        self.coordinates = np.vstack([self.coordinates, points])
        self.node_names += [f"(inside {self.model.members[m].name})" for m in host]
        self.element_counts = np.bincount(self.member)
        self.first_element = run_starts(self.element_counts)

    def _join_ends(self) -> None:
        members = self.model.members
        # (planes, ends, elements)
        self.joint_stiffness: Floats = np.full((2, 2, len(self.member)), np.inf)
        # (ends, elements): the flexibility of joints that follow the section, times its EIy
        self.relative_joints: Floats = np.zeros((2, len(self.member)))
        for side, element in enumerate((self.first_element, self.last_element)):
            ends = [(m.start, m.end)[side] for m in members]
            ry = [e.ry if e.relative_ry is None else np.inf if e.relative_ry else 0.0 for e in ends]
            self.joint_stiffness[:, side, element] = ry, [end.rz for end in ends]
            self.relative_joints[side, element] = [1 / (e.relative_ry or np.inf) for e in ends]
        self.joint_stiffness[..., ~self.is_beam] = 0.0
        self.carries_torsion: Bools = self.is_beam.copy()
        self.carries_torsion[self.first_element] &= [m.start.carries_torsion for m in members]
        self.carries_torsion[self.last_element] &= [m.end.carries_torsion for m in members]

    def _refuse(self, faulty: Bools, problem: str) -> None:
        if faulty.any():
            raise InputError(f"member '{self.model.members[int(faulty.argmax())].name}' {problem}")
