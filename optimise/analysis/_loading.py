"""Load vectors and masses, each as a fixed part plus a part that follows the design's weight."""

import numpy as np
from scipy import sparse

from optimise._arrays import Floats, Ints, expand_runs
from optimise.analysis._elements import Rigidities
from optimise.analysis._frame import Frame
from optimise.analysis._levers import lever_rule
from optimise.analysis._member_loads import MemberLoads
from optimise.analysis._mesh import Mesh
from optimise.analysis._steps import Steps
from optimise.model._model import ReducedModel
from optimise.sections._material import GRAVITY


class Loading:
    """The columns that a design is solved for: the load cases, then their sway imperfections.

    The imperfection of a case is a horizontal copy of its vertical loads, times ``lean``; there is
    one along each axis of ``lean_axes`` for each case that has vertical loads.
    """

    def __init__(self, frame: Frame, lean: float) -> None:
        self._frame = frame
        mesh, cases = frame.mesh, frame.mesh.model.cases
        self.members = MemberLoads(mesh, cases)
        self.self_weight: Floats = np.array([case.self_weight for case in cases], dtype=float)
        # The share of gravity along local z, y and x. A truss takes its weight at its nodes.
        self.gravity: Floats = -mesh.axes[:, ::-1, 2].T * mesh.is_beam

        whole = mesh.whole
        every = np.arange(len(whole.length))
        half_weight = np.outer(whole.length / 2, [0.0, 0.0, -1.0])
        ends = whole.end_movement(every, 0, half_weight) + whole.end_movement(every, 1, half_weight)
        # (6 x nodes, elements): the nodal loads of a unit weight per metre
        self.weights = sparse.csr_array(ends.T @ _twin_elements(mesh))
        all_members = self.members if whole is mesh else MemberLoads(whole, whole.model.cases)
        self.case_loads = _case_loads(whole, all_members)
        frame.freedoms.refuse_idle_moments(self.case_loads)
        lumping = _lumping(whole)
        self._lumped_weights = -lumping @ self.weights[2::6]
        self._downward: Floats = -lumping @ self.case_loads[2::6]

        self.lean = lean
        plane = mesh.model.plane or "xyz"
        self.lean_axes = [a for a in (0, 1) if lean and "xy"[a] in plane and "z" in plane]
        vertical = np.abs(self._downward).max(axis=0, initial=0.0) > 1e-9
        self.leaning_cases: Ints = np.flatnonzero(vertical | (self.self_weight != 0))
        self.columns = len(cases) + len(self.lean_axes) * len(self.leaning_cases)

        self._temperatures = np.zeros((len(mesh.model.members), len(cases)))
        for number, case in enumerate(cases):
            for load in case.temperature:
                self._temperatures[mesh.member_index[load.member], number] += load.change
        # The later cases, such as wind on the nodes, do not deform an element on its own.
        rotations = np.stack(self.members.end_rotations())
        within = self._temperatures.any(axis=0) | (self.self_weight != 0)
        within |= rotations.any(axis=(0, 1, 2))
        self._deforming = slice(np.flatnonzero(within).max(initial=-1) + 1)
        if frame.profiles.members.size:  # their steps take every case
            self._deforming = slice(None)
        self._end_rotations = rotations[..., self._deforming].copy()
        self._own_rotation = -self.gravity[:2, :, None] * mesh.length[:, None] ** 3 / 24

        # The loads on the unknowns are a fixed part and shares of the weight: down, then sideways.
        self._fixed_loads = frame.gather @ self.nodal_loads(np.zeros((len(mesh.length), 1)))[:, 0]
        ways = [frame.gather @ self.weights]
        self._shares = np.zeros((1 + len(self.lean_axes), self.columns))
        self._shares[0, : len(cases)] = self.self_weight
        for shares, axis in zip(self._shares[1:], self.lean_axes, strict=True):
            ways.append(frame.gather[:, axis::6] @ self._lumped_weights)
            shares[self.lean_columns(axis)] = lean * self.self_weight[self.leaning_cases]
        self._weight_ways = sparse.vstack(ways, format="csr")

    def lean_columns(self, axis: int) -> slice:
        """The columns of the imperfections along one axis, in the order of ``leaning_cases``."""
        count = len(self.leaning_cases)
        first = len(self.self_weight) + self.lean_axes.index(axis) * count
        return slice(first, first + count)

    def nodal_loads(self, weight: Floats) -> Floats:
        """Loads (6 x nodes, designs, columns), with member loads shared by the lever rule."""
        cases, leaning = len(self.self_weight), self.leaning_cases
        loads = np.zeros((len(self.case_loads), weight.shape[1], self.columns))
        own = (self.weights @ weight)[:, :, None] * self.self_weight
        loads[:, :, :cases] = self.case_loads[:, None] + own
        own = (self._lumped_weights @ weight)[:, :, None] * self.self_weight[leaning]
        for axis in self.lean_axes:
            sideways = self.lean * (self._downward[:, None, leaning] + own)
            loads[axis::6, :, self.lean_columns(axis)] = sideways
        return loads

    def loads(self, weight: Floats) -> Floats:
        """The same on the unknowns."""
        size, designs = self._frame.size, weight.shape[1]
        ways = (self._weight_ways @ weight).reshape(len(self._shares), size * designs)
        loads: Floats = (ways.T @ self._shares).reshape(size, designs, self.columns)
        loads += self._fixed_loads[:, None]
        return loads

    def free_deformations(self, rigidities: Rigidities, steps: Steps | None) -> Floats:
        """Basic deformations (6, elements, designs, cases) of the elements, each on its own.

        The last cases are left out as far as they have none.
        """
        mesh = self._frame.mesh
        length, self_weight = mesh.length[:, None], self.self_weight[self._deforming]
        result = np.zeros((6, *rigidities.axial.shape, len(self_weight)))
        if self._temperatures.any():
            heating = self._temperatures[mesh.member, None, self._deforming]
            result[0] = (rigidities.expansion * length)[..., None] * heating
        own = self._own_rotation * rigidities.weight / rigidities.bending
        for end, rotation in enumerate(self._end_rotations):
            np.divide(rotation[:, :, None], rigidities.bending[..., None], out=result[2 + end :: 2])
        for case in np.flatnonzero(self_weight):
            for end in (0, 1):
                result[2 + end :: 2, ..., case] += own * self_weight[case]
        if steps is not None:
            result[2:4, steps.even] /= steps.gain[..., None]
            weight = (self.gravity[:2, :, None] * rigidities.weight)[:, steps.element, :, None]
            sheared = mesh.shear_deformation[:, None] / (rigidities.shear * length)
            result[2::2, steps.element], result[3::2, steps.element] = steps.free_rotations(
                rigidities, self.members, weight * self.self_weight, sheared
            )
        return result

    def nodal_masses(self, weight: Floats) -> Floats:
        """Masses in t, as (nodes, designs)."""
        mesh = self._frame.mesh
        masses = mesh.model.masses
        factors = np.array([masses.from_cases.get(case.name, 0.0) for case in mesh.model.cases])
        own = (self._lumped_weights @ weight) * (self.self_weight @ factors)
        total: Floats = np.maximum((self._downward @ factors)[:, None] + own, 0.0) / GRAVITY
        given = [mesh.node_index[name] for name in masses.nodal]
        total[given] += np.array(list(masses.nodal.values()))[:, None]
        return total


def _case_loads(mesh: Mesh, members: MemberLoads) -> Floats:
    loads = members.nodal.copy()
    for number, case in enumerate(mesh.model.cases):
        for load in case.nodal:
            loads[mesh.node_index[load.node], :, number] += (*load.force, *load.moment)
    flat: Floats = loads.reshape(6 * len(loads), len(mesh.model.cases))
    every = np.arange(len(mesh.length))
    for end, shares in enumerate(members.reactions()):
        for axis, share in zip((2, 1, 0), shares, strict=True):
            flat += mesh.end_movement(every, end, mesh.axes[:, axis]).T @ share
    return flat


def _twin_elements(mesh: Mesh) -> sparse.csr_array:
    """(elements of the whole model, elements): picks the element whose weight each one has."""
    model, whole = mesh.model, mesh.whole
    twins = model.twins if isinstance(model, ReducedModel) else {}
    member = [mesh.member_index[twins.get(m.name, m.name)] for m in whole.model.members]
    element = expand_runs(mesh.first_element[member], whole.element_counts)[1]
    return sparse.eye_array(len(mesh.length), format="csr")[element]


def _lumping(mesh: Mesh) -> sparse.csr_array:
    """(nodes, nodes): takes what stands on inner nodes to where the masses are lumped."""
    joints = mesh.model.masses.lumped_at
    if joints is None:
        return sparse.eye_array(len(mesh.coordinates), format="csr")
    step = lever_rule(mesh, joints)
    # A member may end on the inner node of another: joist, secondary beam, main beam.
    return sparse.csr_array(step @ step @ step)
