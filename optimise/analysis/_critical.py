"""Critical load factors on the coarse mesh, by Lanczos steps on the factorisation in hand.

All designs and situations step together, each in a sequence of its own, so a row of like frames
with its cluster of modes is no harder than one. Results are 1 / alpha_cr, as (designs, situations).
"""

from collections.abc import Callable

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._bows import Bows, as_basic, by_element
from optimise.analysis._frame import apply
from optimise.analysis._statics import Stiffness
from optimise.analysis._sway import slope_terms

_LEAST_STEPS, _MOST_STEPS = 6, 200
_FEW_SITUATIONS, _FEW_STEPS = 6, 4
_RESIDUAL = 0.01  # bounds the relative error, which is usually nearer its square
_NEGLIGIBLE = 0.01  # of 1 / alpha_cr
# The curvature of members adds at most 22 % to the work of their chords.
_MAY_GOVERN = 0.75
# Tension beyond this many Euler loads would slow the steps. It then stiffens the chord alone.
_TAUT = 10.0


def frame_inverse_factors(stiffness: Stiffness, axial: Floats, *, each: bool = False) -> Floats:
    """Of the frame, as in ``_sway``: a strut that buckles between its own ends does not count.

    Unless ``each``, a situation that cannot govern its design is left at a rough value.
    """
    return _frame_modes(stiffness, axial, _MOST_STEPS, 0.0 if each else _MAY_GOVERN)[0]


class FrameEstimate:
    """A cheap and smooth stand-in for ``frame_inverse_factors``, somewhat too low.

    A few steps are taken in the few situations that hold most of the compression. ``values``
    (designs, few) and ``shapes`` are theirs; ``inverse_factors`` is 0 in the other situations.
    """

    def __init__(self, stiffness: Stiffness, axial: Floats) -> None:
        mesh = stiffness.frame.mesh
        # In turn by the work of compression, and by that work in slender beams.
        slender = (mesh.is_beam * mesh.length**3)[:, None] / stiffness.rigidities.bending[0]
        weights = mesh.length[:, None], slender
        designs, picked = np.arange(stiffness.designs), []
        uncovered = np.maximum(-axial, 0.0)
        for turn in range(min(_FEW_SITUATIONS, axial.shape[2])):
            picked.append((uncovered * weights[turn % 2][..., None]).sum(axis=0).argmax(axis=1))
            uncovered = np.maximum(uncovered - uncovered[:, designs, picked[-1], None], 0.0)
        where = designs[:, None], np.transpose(picked)
        self.values, self.shapes = _frame_modes(
            stiffness, axial[:, where[0], where[1]], _FEW_STEPS, 0.0
        )
        self.inverse_factors: Floats = np.zeros(axial.shape[1:])
        self.inverse_factors[where] = self.values


def _frame_modes(
    stiffness: Stiffness, axial: Floats, steps: int, share_of_worst: float
) -> tuple[Floats, Floats]:
    rows, designs = stiffness.frame.swaying, np.arange(stiffness.designs)
    work = -(axial * stiffness.frame.mesh.length[:, None, None])[rows.element]

    def soften(shapes: Floats, which: Ints) -> Floats:
        return rows.tilting_loads(work[..., which] * rows.of(rows.tilts, shapes))

    noise = _noise(rows.tilts.shape[0], len(work))
    start = rows.tilting_loads(np.sqrt(np.maximum(work, 0.0)) * noise)
    lanczos = _Lanczos(stiffness, soften, start, keep=True)
    largest = lanczos.run(lambda found: share_of_worst * found.max(axis=1)[:, None], steps)
    shapes = lanczos.shapes()
    straight = (work * rows.of(rows.tilts, shapes) ** 2).sum(axis=(0, 1))
    curved = (work * slope_terms(stiffness, shapes, designs) ** 2).sum(axis=(0, 1))
    share = np.divide(curved, straight, out=np.ones_like(curved), where=straight > 0)
    return largest * np.maximum(share, 0.0), shapes


def lowest_inverse_factors(
    stiffness: Stiffness, bows: Bows, axial: Floats, floor: float = 0.0
) -> Floats:
    """Of any flexural mode, single beams included. Values surely below ``floor`` are left rough."""
    return _lowest_modes(stiffness, bows, axial, floor, keep=False)[0]


def lowest_shapes(stiffness: Stiffness, bows: Bows, axial: Floats) -> tuple[Floats, Floats, Floats]:
    """The same, with each mode's displacements and the amplitudes of its bows."""
    values, shapes = _lowest_modes(stiffness, bows, axial, 0.0, keep=True)
    return values, *shapes()


def _lowest_modes(
    stiffness: Stiffness, bows: Bows, axial: Floats, floor: float, *, keep: bool
) -> tuple[Floats, Callable[[], tuple[Floats, Floats]]]:
    """The amplitudes of the elements' own shapes follow the unknowns, scaled to unit stiffness."""
    frame, mesh = stiffness.frame, stiffness.frame.mesh
    rows, size = frame.swaying, frame.size
    euler = np.pi**2 * stiffness.rigidities.bending / mesh.member_length[mesh.member, None] ** 2
    capped = np.minimum(axial, _TAUT * euler.max(axis=0)[..., None])
    length = mesh.length[:, None, None]
    work, taut = (-capped * length)[rows.element], ((capped - axial) * length)[rows.element]
    bowing = -np.minimum(axial, _TAUT * euler[..., None])[:, :, :, None]
    root = np.sqrt(bows.softness)
    planes, count, designs, waves, _ = root.shape

    def spread(moments: Floats, pulls: Floats) -> Floats:
        ends = as_basic(bows.per_rotation.mT @ pulls)
        nodal = apply(rows.chords.T, moments.reshape(-1, *moments.shape[2:]))
        nodal += apply(frame.equilibrium, ends.reshape(-1, *ends.shape[2:]))
        return np.concatenate([nodal, (root * pulls).swapaxes(2, 3).reshape(-1, *nodal.shape[1:])])

    def parts(shapes: Floats) -> tuple[Floats, Floats]:
        nodal, own = shapes[:size], shapes[size:].reshape(planes, count, waves, designs, -1)
        amplitudes = bows.per_rotation @ by_element(frame.deformations(nodal))
        amplitudes += root * own.swapaxes(2, 3)
        return nodal, amplitudes

    def soften(shapes: Floats, which: Ints) -> Floats:
        nodal, pulls = parts(shapes)
        pulls *= bowing[..., which]
        loads = spread(work[..., which] * rows.of(rows.chords, nodal), pulls)
        moments = taut[..., which] * rows.of(rows.tilts, nodal)
        loads[:size] += rows.tilting_loads(moments)
        return loads

    start = spread(
        np.sqrt(np.maximum(work, 0.0)) * _noise(rows.chords.shape[0], len(work)),
        np.sqrt(np.maximum(bowing, 0.0))
        * np.random.default_rng(1).standard_normal((planes, count, 1, waves, 1)),
    )
    lanczos = _Lanczos(stiffness, soften, start, keep=keep)
    largest = lanczos.run(lambda _: floor)
    held = (bowing * bows.softness[:, :, :, -1:]).max(axis=(0, 1, 3))
    return np.asarray(np.maximum(largest, held)), lambda: parts(lanczos.shapes())


def _noise(rows: int, elements: int) -> Floats:
    return np.random.default_rng(0).standard_normal(rows).reshape(-1, elements, 1, 1)


def _dot(left: Floats, right: Floats) -> Floats:
    return np.asarray(np.einsum("uds,uds->ds", left, right))


class _Lanczos:
    """The largest eigenvalue of ``soften`` (shapes, their situations) against the stiffness."""

    def __init__(
        self,
        stiffness: Stiffness,
        soften: Callable[[Floats, Ints], Floats],
        start: Floats,
        *,
        keep: bool,
    ) -> None:
        self._stiffness, self._soften, self._start, self._keep = stiffness, soften, start, keep
        self._basis: list[tuple[Ints, Floats]] = []
        self._mix: Floats = np.zeros((_MOST_STEPS, *start.shape[1:]))

    def run(self, floor: Callable[[Floats], Floats | float], steps: int = _MOST_STEPS) -> Floats:
        """Step until each value has converged, or lies well below the ``floor`` of those found."""
        diagonal, beside = np.zeros_like(self._mix), np.zeros_like(self._mix)
        largest: Floats = np.zeros(self._start.shape[1:])
        done, which = largest > 0, np.arange(largest.shape[1])
        shape, load, _ = self._unit(self._start, 0.0)
        before = np.zeros_like(load)
        for step in range(steps):
            if self._keep:
                self._basis.append((which, shape))
            pushed = self._soften(shape, which)
            own = diagonal[step][:, which] = _dot(shape, pushed)
            cut_short = step + 1 == steps < _MOST_STEPS
            if not cut_short:
                pushed -= own * load
                pushed -= beside[step - 1][:, which] * before
                before = load
                shape, load, beside[step][:, which] = self._unit(pushed, 1e-7 * np.abs(own))
                if step + 1 < _LEAST_STEPS or (step + 1) % (2 if step < 40 else 10):
                    continue
            design, situation = np.nonzero(~done)
            at = np.arange(step + 1)
            matrix = np.zeros((len(design), step + 1, step + 1))
            matrix[:, at, at] = diagonal[: step + 1, design, situation].T
            matrix[:, at[1:], at[:-1]] = beside[:step, design, situation].T
            values, vectors = np.linalg.eigh(np.nan_to_num(matrix))
            value = largest[design, situation] = np.maximum(values[:, -1], 0.0)
            self._mix[: step + 1, design, situation] = vectors[..., -1].T
            residual = np.abs(vectors[:, -1, -1]) * beside[step, design, situation]
            # Strong tension spreads the spectrum, and so hides a soft shape for longer.
            hidden = np.maximum(-values[:, 0], 0.0) * (beside[step, design, situation] > 0)
            least = np.broadcast_to(floor(largest), largest.shape)[design, situation]
            ripe = (
                hidden * _LEAST_STEPS**2 <= np.maximum(value, least + _NEGLIGIBLE) * (step + 1) ** 2
            )
            converged = residual <= _RESIDUAL * np.maximum(value, _NEGLIGIBLE)
            done[design, situation] = ripe & (converged | (value + 3 * residual < least))
            going = ~done[:, which].all(axis=0)
            if not going.any():
                return largest
            if not going.all():
                which = which[going]
                shape, load, before = (part[..., going] for part in (shape, load, before))
        largest[design, situation] += residual
        return largest

    def shapes(self) -> Floats:
        """The buckling shapes, to any scale."""
        total = np.zeros_like(self._start)
        for mix, (which, shape) in zip(self._mix, self._basis, strict=False):
            total[..., which] += mix[:, which] * shape
        return total

    def _unit(self, load: Floats, noise: Floats | float) -> tuple[Floats, Floats, Floats]:
        """The shape under a load, both scaled to unit stiffness; nothing, if it is round-off."""
        size = self._stiffness.frame.size
        shape = load.copy()
        shape[:size] = self._stiffness.factors.solve(load[:size])
        norm = np.sqrt(np.maximum(_dot(shape, load), 0.0))
        norm[norm <= noise + 1e-100] = 0.0
        scale = np.divide(1.0, norm, out=np.zeros_like(norm), where=norm > 0)
        shape *= scale
        return shape, load * scale, norm
