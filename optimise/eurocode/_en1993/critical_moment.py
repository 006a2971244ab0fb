"""The elastic critical moment of a doubly symmetric span between forks, for 6.3.2.2(2)."""

from functools import cache

import numpy as np

from optimise._arrays import Floats, Numbers
from optimise.eurocode._en1993.buckling import euler_load

_TERMS = 8  # with six, a load near a clamped end of a long span gives M_cr 6 % too high
_ITERATIONS, _CEILING_STEPS = 3, 5
# No span has a larger M / M_cr under equal and opposite end moments, against a uniform moment.
REVERSED_SHARE = 0.4


def three_factor_moment(
    eiz: Floats, git: Floats, eiw: Floats, length: Numbers, c1: Numbers, c2_zg: Numbers
) -> Floats:
    """M_cr from C1 and C2 z_g; z_g is positive for a downward load above the shear centre."""
    load = euler_load(eiz, length)
    return c1 * load * (np.sqrt(eiw / eiz + git / load + np.square(c2_zg)) - c2_zg)


def restrained_flange_moment(
    eiz: Floats, git: Floats, eiw: Floats, length: Numbers, depth: Floats
) -> Floats:
    """M_cr under a uniform moment when the tension flange is held all along, as in BB.3.3."""
    return (git + euler_load(eiw + eiz * depth**2 / 4, length)) / depth


def twist_stiffness(git: Floats, eiw: Floats, length: Floats, terms: int = _TERMS) -> Floats:
    """The stiffness against a twist of one, two or more half sine waves, as (terms, spans)."""
    wave = (np.pi * np.arange(1, terms + 1)[:, None] / length) ** 2
    return np.asarray((eiw * wave + git) * wave * (length / 2))


def inverse_load_factor(
    moments: Floats, torques: Floats, eiz: Floats, git: Floats, eiw: Floats, length: Floats
) -> Floats:
    """M / M_cr for any diagram. The first two arrays are (inner points, spans), equally spaced.

    ``torques`` is the load at each point times its height above the shear centre, 0 or more.

    Eliminating the sideways movement from the energy leaves a problem in the twist alone, whose
    lowest shape has one sign. A few steps of inverse iteration on a sine series, from the half
    wave, therefore settle it. Only the square of the moment enters, so an envelope is safe.
    """
    sines = _sines(len(moments))
    stiffness = twist_stiffness(git, eiw, length)
    weights = _work_weights(moments, torques, eiz, length)
    loaded, bent = (sines.T * sines[:, 0]) @ weights
    inverse = _larger_root(stiffness[0], loaded[0], bent[0])
    work = np.empty_like(weights)
    for _ in range(_ITERATIONS):
        twist = (bent + loaded * inverse) / stiffness
        twist[0] += 1e-200
        twist /= twist[0]
        loaded, bent = sines.T @ np.multiply(weights, sines @ twist, out=work)
        inverse = _larger_root(
            *(np.einsum("in,in->n", twist, force) for force in (stiffness * twist, loaded, bent))
        )
    return inverse


def inverse_load_ceiling(
    moments: Floats, torques: Floats, eiz: Floats, git: Floats, eiw: Floats, length: Floats
) -> Floats:
    """A close upper bound on :func:`inverse_load_factor`, with no iteration on the shape.

    Over the stiffness, no twist gives more than the x with x^2 = lambda(B + x L), the largest
    eigenvalue of the work of moments and loads. Both matrices are positive, so the block after the
    first row and column is at most its trace, and lambda at most that of a 2 x 2 matrix. As lambda
    rises with x, an x that is too large gives another that is too large, but less so.
    """
    sines = _sines(len(moments)).T
    products = np.vstack([sines * sines, sines[1:] * sines[0]])
    flexibility = 1 / twist_stiffness(git, eiw, length)
    work = products @ _work_weights(moments, torques, eiz, length)
    first, coupling = work[:, 0] * flexibility[0], work[:, _TERMS:]
    rest = np.einsum("kin,in->kn", work[:, 1:_TERMS], flexibility[1:])
    scaled = coupling * (flexibility[1:] * flexibility[0])
    loads, mixed, bends = (
        np.einsum("in,in->n", scaled[i], coupling[j]) for i, j in ((0, 0), (0, 1), (1, 1))
    )
    mean, gap = (first + rest) / 2, (first - rest) / 2
    x = _larger_root(np.full(1, 0.5), *mean)
    for _ in range(_CEILING_STEPS):
        across = np.abs((loads * x + 2 * mixed) * x + bends)
        x = np.sqrt(mean[0] * x + mean[1] + np.sqrt((gap[0] * x + gap[1]) ** 2 + across))
    return x


def _work_weights(moments: Floats, torques: Floats, eiz: Floats, length: Floats) -> Floats:
    """(2, inner points, spans): the work of the loads and of the moments, per twist squared."""
    weights = np.empty((2, *moments.shape))
    weights[0] = torques
    np.multiply(moments, moments, out=weights[1])
    weights[1] *= length / (len(moments) + 1) / eiz
    return weights


def _larger_root(stiffness: Floats, loading: Floats, bending: Floats) -> Floats:
    """The x of stiffness x^2 = loading x + bending."""
    half = 0.5 * loading / stiffness
    return np.asarray(half + np.sqrt(half * half + bending / stiffness))


def end_moment_c1(psi: float) -> float:
    """C1 for end moments alone. Like the published tables, it takes no credit for warping."""
    moments, one = np.linspace(1.0, psi, 41)[1:-1, None], np.ones(1)
    return float(1 / (np.pi * inverse_load_factor(moments, 0 * moments, one, one, 0 * one, one)[0]))


def load_weights(points: int) -> Floats:
    """Weights on the torques at inner points; their sum bounds the torques' work on any twist.

    The bound is relative to the first entry of :func:`twist_stiffness`.
    """
    return _sines(points) ** 2 @ (1.0 / np.arange(1, _TERMS + 1) ** 2)


@cache
def _sines(points: int) -> Floats:
    along = np.arange(1, points + 1) / (points + 1)
    return np.sin(np.pi * np.outer(along, np.arange(1, _TERMS + 1)))
