"""The critical load factor of a frame in sway, and the amplification that follows from it.

Buckling of one member between its ends is that member's own check. It must not pass for the
frame's alpha_cr, so the shapes here come from the chords alone (P-Delta). Their energy then counts
the members' curvature too (P-delta).
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from optimise._arrays import Floats, Ints
from optimise.analysis._elements import basic_forces, end_slopes
from optimise.analysis._frame import apply
from optimise.analysis._statics import Solution, Stiffness, superpose

_BLOCK, _STEPS, _KEPT = 4, 5, 8
# Below this 1 / alpha_cr, neither amplification nor theta (up to q = 4) comes into play.
_HARMLESS = 0.025
_ITERATIONS = 8
_FEW = 8  # at most one unknown in so many
_LIKE_ENVELOPE = 0.99
_IN_CACHE = 50_000  # numbers in the shapes that are iterated together


class SwayShapes:
    """The softest sway shapes of each design under ``compression`` (elements, designs).

    They are found by block Lanczos steps on the factorisation in hand, and serve as a Ritz basis
    for every combination.
    """

    def __init__(self, stiffness: Stiffness, compression: Floats) -> None:
        self._stiffness = stiffness
        self._rows = stiffness.frame.swaying
        self._length = stiffness.frame.mesh.length[self._rows.element]
        self._compression = compression[self._rows.element]

    def inverse_factors(self, axial: Floats, designs: Ints | slice = slice(None)) -> Floats:
        """1 / alpha_cr (designs, situations) under ``axial`` (elements, designs, situations)."""
        work, axial = self._work[designs], axial[self._rows.element]
        softening = -axial[:, designs].transpose(1, 2, 0) @ work
        square = softening.reshape(*softening.shape[:2], _KEPT, _KEPT)
        largest: Floats = np.maximum(np.linalg.eigvalsh(square)[..., -1], 0.0)
        # The shapes were found for the envelope, so they suit any situation that comes near it.
        envelope = self.envelope[designs]
        unlike = (largest < _LIKE_ENVELOPE * envelope[:, -1:]).any(axis=1)
        # More soft shapes than a block is sure to find: a row of like frames.
        crowded = unlike & (envelope[:, -_BLOCK] > np.maximum(envelope[:, -1] / 2, _HARMLESS))
        rows, every = np.flatnonzero(crowded), np.arange(self._stiffness.designs)[designs]
        step = max(1, _IN_CACHE // max(self._stiffness.frame.size * axial.shape[2], 1))
        for first in range(0, len(rows) if largest.size else 0, step):
            some = rows[first : first + step]
            which = every[some]
            largest[some] = np.maximum(largest[some], self._iterated(axial[:, which], which))
        return largest

    @cached_property
    def envelope(self) -> Floats:
        """1 / alpha_cr of each shape under the envelope of compression, rising."""
        softening = self._compression.T[:, None] @ self._work
        return np.linalg.eigvalsh(softening.reshape(-1, _KEPT, _KEPT))

    def _iterated(self, axial: Floats, designs: Ints) -> Floats:
        """1 / alpha_cr of some designs by inverse iteration, each situation on its own."""
        rows, factors = self._rows, self._stiffness.factors
        work = -axial * self._length[:, None, None]
        weight = np.maximum(work, 0.0)
        noise = np.random.default_rng(0).uniform(0.5, 1.5, rows.tilts.shape[0])
        rotations: Floats = noise.reshape(-1, len(work), 1, 1)
        # Only the last step needs the unknowns that tilt nothing.
        condensed = 0 if self._condensed is None else _ITERATIONS - 1
        if self._condensed is not None:
            tilts, flexibility = self._condensed[0], self._condensed[1][designs]
        shape: Floats
        for step in range(_ITERATIONS):
            moments = weight * rotations
            if step < condensed:
                operator, load = tilts, apply(tilts.T, moments.reshape(-1, *work.shape[1:]))
                shape = (flexibility @ load.transpose(1, 0, 2)).transpose(1, 0, 2)
            else:
                operator, load = rows.tilts, rows.tilting_loads(moments)
                shape = factors.solve(load, designs)
            shape /= np.sqrt(np.maximum((shape * load).sum(axis=0), 1e-100))
            rotations = rows.of(operator, shape)
        return np.asarray(
            (work * slope_terms(self._stiffness, shape, designs) ** 2).sum(axis=(0, 1))
        )

    @cached_property
    def _condensed(self) -> tuple[sparse.csr_array, Floats] | None:
        """The tilts and the flexibility on the unknowns that tilt, if floors leave few of them."""
        tilts = self._rows.tilts
        touched = np.unique(tilts.indices)
        if _FEW * len(touched) > tilts.shape[1]:
            return None
        return tilts[:, touched], self._stiffness.factors.flexibility(touched)

    @cached_property
    def _work(self) -> Floats:
        """Second-order work of a unit tension, as (designs, elements, shapes x shapes)."""
        stiffness = self._stiffness
        terms = slope_terms(self._stiffness, self.shapes, np.arange(stiffness.designs))
        terms = np.ascontiguousarray(terms.transpose(2, 1, 0, 3))
        work = terms.transpose(0, 1, 3, 2) @ (terms * self._length[:, None, None])
        return np.asarray(work.reshape(stiffness.designs, len(self._length), _KEPT**2))

    @cached_property
    def shapes(self) -> Floats:
        """(unknowns, designs, shapes), each of unit stiffness, the softest last."""
        stiffness = self._stiffness
        frame, rows = stiffness.frame, self._rows
        axes = frame.mesh.axes[rows.element]
        weight = (self._compression * self._length[:, None])[..., None]

        def overturning(rotations: Floats) -> Floats:
            return rows.tilting_loads(weight * rotations)

        # The first two trial shapes tilt the whole frame; the others are seeded noise.
        trial = np.random.default_rng(0).standard_normal((rows.tilts.shape[0], _BLOCK))
        trial = trial.reshape(-1, len(weight), 1, _BLOCK)
        trial[:, :, 0, :2] *= 0.1
        trial[:2, :, 0, :2] += axes[:, :0:-1, :2].transpose(1, 0, 2) * axes[:, :1, 2]
        pushes = overturning(trial)
        size = (stiffness.designs, _BLOCK * _STEPS, frame.size)
        basis, loads, images = np.zeros(size), np.zeros(size), np.zeros(size)
        for step in range(_STEPS):
            new, old = slice(step * _BLOCK, (step + 1) * _BLOCK), slice(step * _BLOCK)
            load = pushes.transpose(1, 2, 0)
            overlap = load @ basis[:, old].mT
            load = load - overlap @ loads[:, old]
            shape = stiffness.factors.solve(load.transpose(2, 0, 1)).transpose(1, 2, 0)
            energy, mix = np.linalg.eigh(shape @ load.mT)
            # A small frame runs out of shapes, and what is left is round-off.
            noise = 1e-10 * (energy[:, -1:] + (overlap**2).sum(axis=(1, 2))[:, None]) + 1e-100
            mix = mix * np.where(energy > noise, np.maximum(energy, noise) ** -0.5, 0.0)[:, None]
            basis[:, new], loads[:, new] = mix.mT @ shape, mix.mT @ load
            pushes = overturning(rows.of(rows.tilts, basis[:, new].transpose(2, 0, 1)))
            images[:, new] = pushes.transpose(1, 2, 0)
        _, mix = np.linalg.eigh(basis @ images.mT)
        return np.ascontiguousarray((mix[..., -_KEPT:].mT @ basis).transpose(2, 0, 1))


def slope_terms(stiffness: Stiffness, shapes: Floats, designs: Ints) -> Floats:
    """(terms, elements, designs, shapes), whose squares sum to the mean square slope."""
    rows = stiffness.frame.swaying
    own = slice(None), rows.element[:, None], designs
    forces = basic_forces(stiffness.basic[own], rows.of(rows.compatibility, shapes))
    start, end = end_slopes(
        stiffness.frame.mesh.length[rows.element], stiffness.rigidities.bending[own], forces
    )
    return np.concatenate(
        [
            rows.of(rows.chords, shapes),
            (start + end) / np.sqrt(20.0),
            (start - end) / np.sqrt(12.0),
        ]
    )


def sway_increment(
    stiffness: Stiffness, factors: Floats, axial: Floats, amplifier: Floats, designs: Ints
) -> Solution:
    """What amplification adds to the first-order response of some designs, EN 1993-1-1 5.2.2(5).

    Horizontal loads and imperfections grow by ``amplifier`` (designs, situations). The sway that
    the other loads cause enters through its P-Delta forces, amplified alike.
    """
    frame = stiffness.frame
    loads = stiffness.nodal_loads[:, designs]
    horizontal = apply(frame.gather, loads * (np.arange(len(loads)) % 6 < 2)[:, None, None])
    # The columns after the cases are imperfections, which are horizontal loads and nothing else.
    cases = len(stiffness.loading.self_weight)
    other = stiffness.columns.displacements[:, designs, :cases]
    pushed = np.flatnonzero(horizontal[..., :cases].any(axis=(0, 1)))
    other[..., pushed] -= stiffness.factors.solve(horizontal[..., pushed], designs)
    rows = frame.swaying
    rotations = superpose(rows.of(rows.chords, other), factors[:cases])
    overturning = -axial[rows.element][:, designs] * frame.mesh.length[rows.element, None, None]
    moments = overturning * rotations
    p_delta = apply(rows.chords.T, moments.reshape(-1, *moments.shape[2:]))
    k = amplifier[designs]
    extra = (k - 1) * superpose(horizontal, factors) + np.where(k > 1, k, 0.0) * p_delta
    displacements, grows = np.zeros_like(extra), np.flatnonzero((k != 1).any(axis=0))
    displacements[..., grows] = stiffness.factors.solve(extra[..., grows], designs)
    forces = basic_forces(stiffness.basic[..., designs], frame.deformations(displacements))
    return Solution(displacements, forces)
