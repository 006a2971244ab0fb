"""The lowest elastic critical load factor of one design, buckling of single beams included."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from optimise._arrays import Floats
from optimise.analysis._bows import Bows
from optimise.analysis._critical import lowest_inverse_factors, lowest_shapes
from optimise.analysis._elements import end_slopes
from optimise.analysis._frame import Frame
from optimise.analysis._loading import Loading
from optimise.analysis._mesh import Mesh
from optimise.analysis._movement import Points, movement
from optimise.analysis._response import Response
from optimise.analysis._situations import Situations
from optimise.analysis._statics import Stiffness, superpose

# Six cubic elements put a fixed-ended column within 0.2 % of Euler's load.
_DIVISIONS, _DIVISIONS_IF_LARGE, _LARGE = 6, 3, 300
_HUGE = 1000  # elements, beyond which each bows in its own shapes, under its mean axial force
_DENSE = 200
_SHORTLIST = 6


@dataclass(frozen=True)
class Buckled:
    """A buckling shape: ``movement`` is (points, 3), to any scale."""

    combination: str
    alpha_cr: float
    movement: Floats


def critical_factors(response: Response, situations: Situations) -> Floats:
    """alpha_cr of the first design in each situation; infinite where nothing is compressed.

    Only flexural buckling is found, and a truss member stays straight.
    """
    if is_huge(response) and len(situations):
        return _on_the_coarse_mesh(response, situations)
    each = [_lowest_modes(*frame)[0] for frame in _fine_frames(response, situations)]
    return np.asarray(np.min(each, axis=0))


def is_huge(response: Response) -> bool:
    """Whether a finer mesh would cost too much."""
    return len(response.analysis.mesh.length) > _HUGE


def lowest_buckling(response: Response, points: Points) -> Buckled | None:
    """The mode behind ``critical_factors``, in the ULS combination that the coarse mesh picks."""
    situations = response.analysis.situations(_likeliest(response))
    if not len(situations):
        return None
    if len(situations) > 1:
        situations = situations.only(_on_the_coarse_mesh(response, situations).argsort()[:1])
    found = []
    if is_huge(response):
        bows, axial = Bows(response.stiffness), response.forces(situations).basic[0]
        element, x = response.analysis.mesh.locate(points.member, points.position)
        xi = x / response.analysis.mesh.length[element]
        for sense in response.senses:
            inverse, nodal, amplitudes = lowest_shapes(sense, bows, axial)
            bowed = bows.deflections(amplitudes, element, xi)[:, :, 0]
            found.append((_factors(inverse[0]), movement(sense, points, nodal, bowed)))
    else:
        for stiffness, axial in _fine_frames(response, situations):
            factors, shapes = _lowest_modes(stiffness, axial)
            found.append((factors, movement(stiffness, points, shapes[:, None])))
    factors, moved = min(found, key=lambda each: each[0][0])
    if not np.isfinite(factors[0]):
        return None
    return Buckled(situations.combinations[0], float(factors[0]), moved[..., 0])


def _likeliest(response: Response) -> list[str]:
    """The ULS combinations. A second-order analysis has rough factors, which leave only a few."""
    names = response.analysis.ultimate.combinations
    if not (is_huge(response) and response.second_order_designs.size):
        return list(dict.fromkeys(names))
    order = np.argsort(-response.ultimate_stability.lowest[0])
    return list(dict.fromkeys(names[i] for i in order))[:_SHORTLIST]


def _fine_frames(response: Response, situations: Situations) -> list[tuple[Stiffness, Floats]]:
    """For each sense of sway, the frame on a finer mesh and its axial forces."""
    analysis = response.analysis
    large = len(analysis.mesh.length) > _LARGE
    mesh = Mesh(analysis.model, _DIVISIONS_IF_LARGE if large else _DIVISIONS)
    frame = Frame(mesh)
    parts = frame, Loading(frame, 0.0), frame.rigidities(response.table, response.option[:, :1])
    taut = Stiffness(*parts)
    axial = superpose(taut.columns.forces[0, :, 0], situations.case_factors)
    if not analysis.ties.size:
        return [(taut, axial)]
    shed = response.forces(situations).basic[0, :, 0] - response.linear(situations).forces[0, :, 0]
    return [
        (
            Stiffness(*parts, np.flatnonzero(np.isin(mesh.parent, slack))),
            axial + shed[mesh.parent],
        )
        for slack in analysis.slack_by_sense
    ]


def _on_the_coarse_mesh(response: Response, situations: Situations) -> Floats:
    bows, axial = Bows(response.stiffness), response.forces(situations).basic[0]
    each = [lowest_inverse_factors(sense, bows, axial)[0] for sense in response.senses]
    return _factors(np.max(each, axis=0))


def _factors(largest: Floats) -> Floats:
    return np.asarray(np.where(largest > 1e-7, 1 / np.maximum(largest, 1e-7), np.inf))


def _lowest_modes(stiffness: Stiffness, axial: Floats) -> tuple[Floats, Floats]:
    """alpha_cr in each situation, and its shape (unknowns, situations)."""
    frame, mesh = stiffness.frame, stiffness.frame.mesh
    matrix, slopes = frame.matrix(stiffness.basic), _slope_terms(stiffness)
    inverse = LinearOperator(
        matrix.shape, lambda load: stiffness.factors.solve(load.reshape(-1, 1, 1)).ravel()
    )
    start = np.random.default_rng(0).standard_normal(frame.size)
    largest, shapes = np.zeros(axial.shape[1]), np.zeros((frame.size, axial.shape[1]))
    for index, force in enumerate(axial.T):
        if force.min() > -1e-9 * max(1.0, force.max()) or not frame.size:
            continue
        weights = np.tile(-force * mesh.length, slopes.shape[0] // len(force))
        softening = slopes.T @ sparse.diags_array(weights) @ slopes
        if frame.size <= _DENSE:
            values, vectors = linalg.eigh(softening.toarray(), matrix.toarray())
        else:
            # The shift keeps the test of convergence meaningful when the answer is near zero.
            shifted = softening + 0.01 * matrix
            values, vectors = eigsh(
                shifted, 1, matrix, which="LA", v0=start, Minv=inverse, tol=1e-6
            )
            values -= 0.01
        largest[index], shapes[:, index] = values[-1], vectors[:, -1]
    return _factors(largest), shapes


def _slope_terms(stiffness: Stiffness) -> sparse.csr_array:
    """Several rows per element, whose squares sum to the mean square of its slope."""
    frame, mesh = stiffness.frame, stiffness.frame.mesh
    count = len(mesh.length)
    k = stiffness.basic[..., 0]
    unit = np.zeros((6, count, 1, 2))
    unit[2::2, :, 0, 0], unit[3::2, :, 0, 0] = k[2:4], k[6:]
    unit[2::2, :, 0, 1], unit[3::2, :, 0, 1] = k[6:], k[4:6]
    start, end = end_slopes(mesh.length, stiffness.rigidities.bending, unit)
    rows = [frame.chords]
    for term in ((start + end) / np.sqrt(20.0), (start - end) / np.sqrt(12.0)):
        for plane in (0, 1):
            at_start, at_end = (
                sparse.diags_array(term[plane, :, 0, side])
                @ frame.compatibility[(2 + 2 * plane + side) * count :][:count]
                for side in (0, 1)
            )
            rows.append(at_start + at_end)
    return sparse.vstack(rows, format="csr")
