"""Which nodal freedoms are solved for, and what holds the others."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from optimise._arrays import Bools, Floats, Ints
from optimise._errors import MechanismError
from optimise.analysis._floors import IN_PLANE, Floors
from optimise.analysis._levers import riding
from optimise.analysis._mesh import Mesh
from optimise.model._model import FREEDOMS

_OUT_OF_PLANE = {"xz": [1, 3, 5], "yz": [0, 4, 5], "xy": [2, 3, 4]}
# An axis about which a node's connections, as unit vectors squared, sum to less than this is idle.
_IDLE = 1e-10


class Freedoms:
    """``expand`` (6 x nodes, unknowns) gives every nodal displacement from the unknowns.

    A joint where only pinned bars meet has rotations that nothing resists and nothing feels. They
    are dropped or, about a skew axis, tied to the ground, which changes no force.

    In a reduced model the nodes within a determinate beam fall and turn ``relative`` to its chord,
    and ``expand`` adds the chord's fall.
    """

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        model = mesh.model
        held = np.zeros((len(mesh.coordinates), 6))
        for name, support in model.supports.items():
            held[mesh.node_index[name]] = [getattr(support, freedom) for freedom in FREEDOMS]
        self.supported: Bools = held > 0
        held[mesh.left_out, 2] = np.inf  # they stay on their chords
        if model.plane is not None:
            held[:, _OUT_OF_PLANE[model.plane]] = np.inf

        self.floors = floors = Floors(mesh)
        turning_held = held[:, 3:] > 0
        turning_held[floors.nodes, 2] = True
        self.carries_torsion = self._useful_torsion(turning_held)
        connections = self._connections(turning_held, self.carries_torsion[:, None])
        strength, axes = np.linalg.eigh(connections)
        self._idle: Floats = np.einsum("nik,nk,njk->nij", axes, strength < _IDLE, axes)

        unknown = np.isfinite(held)
        unknown[:, 3:] &= np.einsum("nii->ni", connections) >= _IDLE
        unknown[np.setdiff1d(floors.nodes, floors.leaders)[:, None], IN_PLANE] = False
        self.nodal_index = np.flatnonzero(unknown)
        self.relative = floors.following().tocsc()[:, self.nodal_index].tocsr()
        self.relative.eliminate_zeros()
        self.riding = riding(mesh)
        self.expand = sparse.csr_array(self.riding @ self.relative).sorted_indices()
        # The diaphragms' own unknowns, on which whole floors depend.
        self.shared: Bools = np.isin(self.nodal_index, 6 * floors.leaders[:, None] + IN_PLANE)

        ground = np.zeros((len(held), 6, 6))
        ground[:, 3:, 3:] = np.where(np.abs(self._idle) > _IDLE, self._idle, 0.0)
        ground[:, range(6), range(6)] += np.where(np.isfinite(held), held, 0.0)
        node, row, column = np.nonzero(ground)
        springs = sparse.csr_array(
            (ground[node, row, column], (6 * node + row, 6 * node + column)),
            shape=(held.size, held.size),
        )
        self.springs = sparse.coo_array(self.expand.T @ springs @ self.expand)

    def mechanism(self, nodal_index: int) -> MechanismError:
        """The error for a movement that nothing resists."""
        node, freedom = divmod(nodal_index, 6)
        spin = " A member in space needs one end held against twist." if freedom >= 3 else ""
        return MechanismError(
            f"the model is a mechanism: nothing resists node '{self._mesh.node_names[node]}' in "
            f"{FREEDOMS[freedom]}. Add a support or a brace, remove a hinge, or set 'plane' if "
            f"the structure is plane.{spin}"
        )

    def refuse_idle_moments(self, loads: Floats) -> None:
        """Raise if nodal loads (6 x nodes, cases) turn a joint that resists no turning."""
        moments = loads.reshape(len(self._idle), 6, -1)[:, 3:]
        unresisted = np.abs(self._idle @ moments).max(axis=2, initial=0.0)
        if unresisted.max() > 1e-6:
            node, axis = divmod(int(unresisted.argmax()), 3)
            raise self.mechanism(6 * node + 3 + axis)

    def _connections(self, held: Bools, carries_torsion: Bools) -> Floats:
        """Per node, the sum of a a' over every axis a about which something holds it.

        ``carries_torsion`` is (elements, 2 ends), or (elements, 1) for both alike.
        """
        mesh = self._mesh
        twists = np.broadcast_to(carries_torsion, mesh.nodes.shape)
        total = held[:, :, None] * np.eye(3)
        for end in (0, 1):
            about = np.stack([twists[:, end], *(mesh.joint_stiffness[:, end] > 0)], axis=1)
            each = np.einsum("eki,ek,ekj->eij", mesh.axes, about, mesh.axes)
            arm = mesh.arms[:, end]
            size = np.linalg.norm(arm, axis=1)
            arm = arm / np.where(size > 0, size, 1.0)[:, None]
            each += (size > 0)[:, None, None] * np.eye(3) - arm[:, :, None] * arm[:, None, :]
            np.add.at(total, mesh.nodes[:, end], each)
        return total

    def _useful_torsion(self, held: Bools) -> Bools:
        """Release torsion that pin joints cannot resist, so that no member is left to spin."""
        mesh = self._mesh
        size = len(held)
        takes_moment = (mesh.joint_stiffness > 0).any(axis=0).T | mesh.arms.any(axis=2)
        pin = np.bincount(mesh.nodes[takes_moment], minlength=size) == 0
        useful = mesh.carries_torsion
        while True:
            count = np.bincount(mesh.nodes[useful].ravel(), minlength=size)
            rank = (np.linalg.eigvalsh(self._connections(held, useful[:, None])) >= _IDLE).sum(1)
            lets_go = pin & (count + held.sum(axis=1) <= rank)
            shaft, outer = self._shafts(held, useful)
            on_pins = np.bincount(shaft, pin[mesh.nodes].any(axis=1)) > 0
            on_pins &= np.bincount(shaft, (outer & ~pin[mesh.nodes]).any(axis=1)) == 0
            broken = np.bincount(shaft, ~useful | lets_go[mesh.nodes].any(axis=1)) > 0
            kept: Bools = ~(on_pins | broken)[shaft]
            if (kept == useful).all():
                return kept
            useful = kept

    def _shafts(self, held: Bools, carries_torsion: Bools) -> tuple[Ints, Bools]:
        """Number the straight runs of elements along which nothing can change the torque.

        Also gives the element ends (elements, 2) at which a run stops.
        """
        mesh = self._mesh
        along, count = mesh.axes[:, 0], len(mesh.length)
        continuous = (mesh.joint_stiffness > 0).all(axis=0).T & ~mesh.arms.any(axis=2)
        others = self._connections(held, carries_torsion[:, None] & ~continuous)
        for case in mesh.model.cases:
            for load in case.nodal:
                others[mesh.node_index[load.node]] += np.outer(load.moment, load.moment)
        inner = continuous & (np.einsum("ei,enij,ej->en", along, others[mesh.nodes], along) < _IDLE)
        links = sparse.coo_array(
            (np.ones(inner.sum()), (np.nonzero(inner)[0], count + mesh.nodes[inner])),
            shape=(count + len(held), count + len(held)),
        )
        return connected_components(links, directed=False)[1][:count], ~inner
