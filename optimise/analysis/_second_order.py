"""Equilibrium on the deformed frame: P-Delta of the chords and P-delta of the bows.

The axial forces act through the deformation as further loads on the linear frame. Those loads are
iterated on the factorisation in hand, with Anderson's acceleration, for all situations at once.
Axial forces and slack ties follow in every step.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._bows import Bows, as_basic, by_element
from optimise.analysis._frame import apply
from optimise.analysis._statics import Solution, Stiffness, superpose
from optimise.analysis._ties import Gaps

_TOLERANCE = 1e-4  # of the second-order part, in the energy norm
_STEPS, _MEMORY = 30, 6
_NUMBERS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Deformed:
    """A second-order solution. ``bow`` and ``overturning`` are those of ``Forces``.

    Where ``failed`` (designs, situations) there is no stable equilibrium, and the rest is only
    the first-order solution.
    """

    displacements: Floats
    forces: Floats
    bow: Floats
    overturning: Floats
    failed: Bools


@dataclass(frozen=True)
class _State:
    """The linear frame under further loads, and the ``loads`` that its deformation calls for."""

    displacements: Floats
    forces: Floats
    pulls: Floats
    end_moments: Floats
    moments: Floats
    loads: Floats
    broken: Bools


class SecondOrder:
    """Solves the situations of a batch of designs."""

    def __init__(self, stiffness: Stiffness, bows: Bows, gaps: Gaps | None) -> None:
        self._stiffness, self._bows, self._gaps = stiffness, bows, gaps
        self._per_case = bows.per_case()

    def solve(self, factors: Floats, buckled: Bools) -> Deformed:
        """``factors`` is (columns, situations). The ``buckled`` ones are not attempted."""
        step = max(1, _NUMBERS_AT_ONCE // self._bows.softness.size)
        parts = [
            self._solve(factors[:, first : first + step], buckled[:, first : first + step])
            for first in range(0, max(factors.shape[1], 1), step)
        ]
        return Deformed(*(np.concatenate(each, axis=-1) for each in zip(*parts, strict=True)))

    def _solve(
        self, factors: Floats, buckled: Bools
    ) -> tuple[Floats, Floats, Floats, Floats, Bools]:
        stiffness, frame = self._stiffness, self._stiffness.frame
        columns = stiffness.columns
        linear = Solution(
            superpose(columns.displacements, factors), superpose(columns.forces, factors)
        )
        loaded = superpose(self._per_case, factors[: self._per_case.shape[-1]])

        def states(stable: Bools) -> Callable[[Floats], _State]:
            return lambda moved: self._state(linear, loaded, moved, stable)

        def plain(residual: Floats) -> tuple[Floats, Floats]:
            return stiffness.factors.solve(residual), residual

        nothing = np.zeros_like(linear.displacements)
        with np.errstate(all="ignore"):
            state, settled = _iterate(states(~buckled), plain, nothing)
            if not settled.all():
                # Taut slender beams and loads close to buckling need a factorisation of their own.
                axial = states(~buckled)(nothing).forces[0]
                tangent = self._tangent_steps(axial, np.argwhere(~settled))
                state, settled = _iterate(states(~buckled), tangent, nothing)
            failed = buckled | ~settled | state.broken
            if (failed & ~buckled).any():
                kept = np.where(failed, 0.0, state.displacements - linear.displacements)
                state = states(~failed)(kept)
        # A last linear step leaves the forces in exact equilibrium with the loads.
        final = self._linear(linear, stiffness.factors.solve(state.loads))
        overturning = apply(frame.nodal_chords.T, state.moments)
        bow = self._bows.cubic(state.pulls)
        return final.displacements, final.forces + state.end_moments, bow, overturning, failed

    def _linear(self, linear: Solution, moved: Floats) -> Solution:
        total = Solution(
            linear.displacements + moved, linear.forces + self._stiffness.forces(moved)
        )
        if self._gaps is None:
            return total
        slackened = self._gaps.slacken(total)
        return Solution(slackened.displacements, slackened.forces)

    def _state(self, linear: Solution, loaded: Floats, moved: Floats, stable: Bools) -> _State:
        frame, bows = self._stiffness.frame, self._bows
        total = self._linear(linear, moved)
        axial = total.forces[0] * stable
        force = axial[:, :, None]
        reserve = force * bows.softness
        reserve += 1.0
        pulls = bows.per_moment @ by_element(total.forces)
        pulls += loaded
        pulls *= force
        pulls /= reserve
        end_moments = as_basic(bows.per_rotation.mT @ pulls)
        rotations = apply(frame.chords, total.displacements).reshape(-1, *axial.shape)
        moments = rotations * (axial * frame.mesh.length[:, None, None])
        moments = moments.reshape(frame.chords.shape[0], *stable.shape)
        flat = end_moments.reshape(frame.compatibility.shape[0], *stable.shape)
        loads = -apply(frame.chords.T, moments) - apply(frame.equilibrium, flat)
        broken = ~(reserve[:, :, :, -1] > 0).all(axis=(0, 1))
        return _State(total.displacements, total.forces, pulls, end_moments, moments, loads, broken)

    def _tangent_steps(
        self, axial: Floats, where: Ints
    ) -> Callable[[Floats], tuple[Floats, Floats]]:
        """Steps on the tangent stiffness ``where`` (design, situation), or else the linear."""
        stiffness, frame, bows = self._stiffness, self._stiffness.frame, self._bows
        own = []
        for design, situation in where:
            force = axial[:, design, situation]
            turned = bows.per_rotation[:, :, design]
            reserve = 1 + force[:, None, None] * bows.softness[:, :, design]
            more = turned.mT @ (turned * force[:, None, None] / reserve)
            basic = stiffness.basic[..., design, None]
            tangent = basic.copy()
            tangent[2:, :, 0] += np.concatenate([more[..., 0, 0], more[..., 1, 1], more[..., 0, 1]])
            weights = np.resize(force * frame.mesh.length, frame.chords.shape[0])
            chords = frame.chords.T @ sparse.diags_array(weights) @ frame.chords
            try:
                factor = splu(sparse.csc_array(frame.matrix(tangent) + chords))
            except RuntimeError:  # singular: the plain steps will not settle either
                continue
            own.append((design, situation, factor, frame.matrix(basic)))

        def step(residual: Floats) -> tuple[Floats, Floats]:
            moved, loads = stiffness.factors.solve(residual), residual.copy()
            for design, situation, factor, matrix in own:
                moved[:, design, situation] = shape = factor.solve(residual[:, design, situation])
                loads[:, design, situation] = matrix @ shape
            return moved, loads

        return step


def _iterate(
    state_at: Callable[[Floats], _State],
    step: Callable[[Floats], tuple[Floats, Floats]],
    nothing: Floats,
) -> tuple[_State, Bools]:
    """Find the further loads that call for themselves. Also tells where they have settled.

    ``step`` turns unbalanced loads into a movement, and the linear frame's loads for it.
    """

    def dot(left: Floats, right: Floats) -> Floats:
        return np.asarray(np.einsum("uds,uds->ds", left, right))

    moved, loads = nothing, nothing
    history: list[tuple[Floats, ...]] = []
    products = np.zeros((*nothing.shape[1:], 0, 0))
    for _ in range(_STEPS):
        state = state_at(moved)
        residual = state.loads - loads
        more, more_loads = step(residual)
        error = np.abs(dot(more, residual))
        settled = error <= _TOLERANCE**2 * np.abs(dot(moved, loads)) + 1e-18
        if (settled | ~np.isfinite(error)).all():
            break
        history = [*history[1 - _MEMORY :], (more, moved + more, loads + more_loads)]
        products = np.pad(
            products[..., 1 - _MEMORY :, 1 - _MEMORY :], [(0, 0), (0, 0), (0, 1), (0, 1)]
        )
        newest = np.stack([dot(earlier[0], residual) for earlier in history], axis=-1)
        products[..., -1, :] = products[..., -1] = np.nan_to_num(newest, posinf=0.0, neginf=0.0)
        shares = _least_mix(products)
        # What has settled stays, so that a result does not depend on the rest of its batch.
        moved, loads = (
            np.where(settled, now, sum(shares[..., i] * old[part] for i, old in enumerate(history)))
            for part, now in ((1, moved), (2, loads))
        )
    return state, settled


def _least_mix(products: Floats) -> Floats:
    """Shares that sum to 1 and make the mixed residual least, from the residuals' products."""
    scale = 1 / np.sqrt(np.abs(np.einsum("...ii->...i", products)) + 1e-100)
    scaled = products * scale[..., None] * scale[..., None, :]
    scaled = np.clip(scaled, -1.0, 1.0) + 1e-10 * np.eye(scale.shape[-1])
    shares = np.linalg.solve(scaled, scale[..., None])[..., 0] * scale
    return np.asarray(shares / shares.sum(axis=-1, keepdims=True))
