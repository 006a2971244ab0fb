"""The frame with a pin at every node: what cannot move in it is held by more than bending."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from optimise._arrays import Floats
from optimise.exchange._model._runs import Runs

# A slope below this is a fall, a camber or a rounded coordinate, and holds nothing.
_SLIGHT = 0.05
_SHIFT, _STEPS, _SAMPLES, _MOVES = 1e-10, 3, 5, 1e-5


class Skeleton:
    """Bars of unit stiffness between neighbouring nodes."""

    def __init__(self, frame: Runs) -> None:
        mesh = frame.mesh
        along = np.repeat(mesh.axes[:, None, 0], 2, axis=1)
        # Members that meet almost in line share one direction there, or they would form an arch.
        for run in frame.runs:
            for before, after in zip(run.pieces, run.pieces[1:], strict=False):
                if after.first not in run.kinks:
                    leaving = mesh.first_element[before.member], 0
                    if not before.reversed:
                        leaving = leaving[0] + before.last - before.first - 1, 1
                    entering = mesh.first_element[after.member], 0
                    if after.reversed:
                        entering = entering[0] + after.last - after.first - 1, 1
                    along[entering] = along[leaving] * (-1) ** (before.reversed != after.reversed)
        along[np.abs(along[..., 2]) < _SLIGHT, 2] = 0.0
        along[np.hypot(along[..., 0], along[..., 1]) < _SLIGHT, :2] = 0.0
        along[:, 0] *= -1
        self._size = 3 * len(mesh.coordinates)
        columns = 3 * mesh.nodes[..., None] + np.arange(3)
        stretch = sparse.csr_array(
            (along.ravel(), columns.ravel(), 6 * np.arange(len(along) + 1)),
            shape=(len(along), self._size),
        )
        self._stiffness = stretch.T @ stretch + _SHIFT * sparse.eye_array(self._size)

    def freedom(self, holds: Floats) -> Floats:
        """Per node, the projector (3, 3) onto the directions in which it can still move.

        ``holds`` is, per node, the sum of a a' over the directions a in which the ground holds it.
        """
        count = len(holds)
        ground = sparse.bsr_array((holds, np.arange(count), np.arange(count + 1)))
        matrix = sparse.csc_array(self._stiffness + ground)
        matrix.eliminate_zeros()
        factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0)
        # Inverse iteration keeps only the part of random movements that strains nothing.
        moves = np.random.default_rng(0).standard_normal((self._size, _SAMPLES))
        for _ in range(_STEPS):
            moves = _SHIFT * factors.solve(moves)
        axes, sizes, _ = np.linalg.svd(moves.reshape(count, 3, _SAMPLES), full_matrices=False)
        return np.asarray(np.einsum("nik,nk,njk->nij", axes, sizes > _MOVES, axes))


def is_held(freedom: Floats, nodes: Sequence[int], direction: Floats) -> list[bool]:
    """For each node, whether next to none of its free movement is in this direction."""
    held: list[bool] = (freedom[nodes] @ direction @ direction < 0.05).tolist()
    return held
