"""The lowest elastic critical load factor of one design, buckling of single beams included."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from optimise._arrays import Floats
from optimise.analysis._bows import Bows
from optimise.analysis._critical import lowest_inverse_factors
from optimise.analysis._elements import end_slopes
from optimise.analysis._frame import Frame
from optimise.analysis._loading import Loading
from optimise.analysis._mesh import Mesh
from optimise.analysis._response import Response
from optimise.analysis._situations import Situations
from optimise.analysis._statics import Stiffness, superpose

# Six cubic elements put a fixed-ended column within 0.2 % of Euler's load.
_DIVISIONS, _DIVISIONS_IF_LARGE, _LARGE = 6, 3, 300
_HUGE = 1000  # elements, beyond which each bows in its own shapes, under its mean axial force
_DENSE = 200


def critical_factors(response: Response, situations: Situations) -> Floats:
    """alpha_cr of the first design in each situation; infinite where nothing is compressed.

    Only flexural buckling is found, and a truss member stays straight.
    """
    analysis = response.analysis
    if len(analysis.mesh.length) > _HUGE and len(situations):
        return _on_the_coarse_mesh(response, situations)
    large = len(analysis.mesh.length) > _LARGE
    mesh = Mesh(analysis.model, _DIVISIONS_IF_LARGE if large else _DIVISIONS)
    frame = Frame(mesh)
    parts = frame, Loading(frame, 0.0), frame.rigidities(response.table, response.option[:, :1])
    taut = Stiffness(*parts)
    axial = superpose(taut.columns.forces[0, :, 0], situations.case_factors)
    if not analysis.ties.size:
        return _lowest_factors(taut, axial)
    shed = response.forces(situations).basic[0, :, 0] - response.linear(situations).forces[0, :, 0]
    each = [
        _lowest_factors(
            Stiffness(*parts, np.flatnonzero(np.isin(mesh.parent, slack))),
            axial + shed[mesh.parent],
        )
        for slack in analysis.slack_by_sense
    ]
    return np.asarray(np.min(each, axis=0))


def _on_the_coarse_mesh(response: Response, situations: Situations) -> Floats:
    bows, axial = Bows(response.stiffness), response.forces(situations).basic[0]
    each = [lowest_inverse_factors(sense, bows, axial)[0] for sense in response.senses]
    largest = np.max(each, axis=0)
    return np.asarray(np.where(largest > 1e-7, 1 / np.maximum(largest, 1e-7), np.inf))


def _lowest_factors(stiffness: Stiffness, axial: Floats) -> Floats:
    frame, mesh = stiffness.frame, stiffness.frame.mesh
    matrix, slopes = frame.matrix(stiffness.basic), _slope_terms(stiffness)
    inverse = LinearOperator(
        matrix.shape, lambda load: stiffness.factors.solve(load.reshape(-1, 1, 1)).ravel()
    )
    start = np.random.default_rng(0).standard_normal(frame.size)
    factors = np.full(axial.shape[1], np.inf)
    for index, force in enumerate(axial.T):
        if force.min() > -1e-9 * max(1.0, force.max()) or not frame.size:
            continue
        weights = np.tile(-force * mesh.length, slopes.shape[0] // len(force))
        softening = slopes.T @ sparse.diags_array(weights) @ slopes
        if frame.size <= _DENSE:
            largest = linalg.eigvalsh(softening.toarray(), matrix.toarray())[-1]
        else:
            # The shift keeps the test of convergence meaningful when the answer is near zero.
            shifted = softening + 0.01 * matrix
            values, _ = eigsh(shifted, 1, matrix, which="LA", v0=start, Minv=inverse, tol=1e-6)
            largest = values[0] - 0.01
        if largest > 1e-7:
            factors[index] = 1 / largest
    return factors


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
