"""Storey drifts, shears and weights in an earthquake, and theta from them."""

import numpy as np
from scipy import sparse

from optimise._arrays import Floats
from optimise.analysis._floors import LEVEL_TOLERANCE
from optimise.analysis._frame import Frame, apply
from optimise.analysis._spectrum import Shaking, SpectralResponse


class Storeys:
    """The storeys between the levels of ``Model.storeys``, along the earthquake's directions."""

    def __init__(self, frame: Frame, shaking: Shaking) -> None:
        mesh = frame.mesh
        self._frame, self._shaking = frame, shaking
        levels = np.array(mesh.model.storeys)
        self.heights: Floats = np.diff(levels)
        height = mesh.coordinates[:, 2]
        at_level = np.abs(height - levels[:, None]) <= LEVEL_TOLERANCE
        self._nodes = np.flatnonzero(at_level.any(axis=0))
        self._at_level = sparse.csr_array(at_level[:, self._nodes].astype(float))
        floors = frame.freedoms.floors
        under = np.abs(floors.level - levels[:-1, None]) <= LEVEL_TOLERANCE
        under &= under.sum(axis=1, keepdims=True) == 1
        # The turn in plan of the floor under each storey, if that is one diaphragm.
        self._turn = sparse.csr_array(under.astype(float)) @ frame.expand[6 * floors.leaders + 5]
        above = (height > levels[:-1, None] + self.heights[:, None] / 2).astype(float)
        # What the members that pass each storey's middle carry along x, y and z.
        self._cut = [
            sparse.csr_array(sparse.csr_array(above) @ frame.nodal_compatibility.T.tocsr()[axis::6])
            for axis in range(3)
        ]

    def drifts(self, spectral: SpectralResponse, masses: Floats) -> Floats:
        """Drift of the mass centre under each direction alone: (storeys, designs, directions).

        It is taken on the vertical through the upper centre, or a mere twist would pass for drift.
        """
        weight = masses[self._nodes] + 1e-12
        total = (self._at_level @ weight)[..., None]
        plan = self._frame.mesh.coordinates[self._nodes, None, :2]
        shift = np.diff(apply(self._at_level, weight[..., None] * plan) / total, axis=0)
        turn, modal = apply(self._turn, spectral.displacements), []
        for axis in self._shaking.axes:
            moved = apply(self._frame.expand[6 * self._nodes + axis], spectral.displacements)
            apart = np.diff(apply(self._at_level, weight[..., None] * moved) / total, axis=0)
            modal.append(apart + (1 - 2 * axis) * turn * shift[..., 1 - axis, None])
        return self._own_direction(spectral, modal)

    def drift_rows(self, masses: Floats) -> tuple[Floats, Floats]:
        """Rows that give about those drifts of one design, and their terms of the earthquake.

        They are (storeys x directions, unknowns) and (storeys x directions, terms).
        """
        shaking, share = self._shaking, self._at_level.toarray() * (masses[self._nodes, 0] + 1e-12)
        apart = np.diff(share / share.sum(axis=1, keepdims=True), axis=0)
        rows = [apart @ self._frame.expand[6 * self._nodes + axis] for axis in shaking.axes]
        own = (shaking.direction == np.arange(len(rows))[:, None]) & ~shaking.is_torsion
        return np.stack(rows, axis=1).reshape(-1, self._frame.size), np.tile(own, (len(apart), 1))

    def shears(self, spectral: SpectralResponse) -> Floats:
        """Storey shear under each direction alone, in the same shape."""
        # There may be no modes, and then no size can be left to NumPy.
        forces = spectral.forces.reshape(self._cut[0].shape[1], *spectral.forces.shape[2:])
        return self._own_direction(
            spectral, [apply(self._cut[a], forces) for a in self._shaking.axes]
        )

    def weights(self, gravity: Floats) -> Floats:
        """The largest weight on each storey (storeys, designs), from basic forces."""
        return np.asarray(-apply(self._cut[2], gravity.reshape(-1, *gravity.shape[2:])).min(axis=2))

    def _own_direction(self, spectral: SpectralResponse, modal: list[Floats]) -> Floats:
        """Each direction's quantity under its own spectrum, in the worse sense."""
        peaks = spectral.peak(np.stack(modal))
        shaking = self._shaking
        return np.stack(
            [
                peak[..., (shaking.direction == number) & ~shaking.is_torsion].max(axis=-1)
                for number, peak in enumerate(peaks)
            ],
            axis=-1,
        )
