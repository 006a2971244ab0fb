"""The forces at points along elements."""

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._analysis import Analysis
from optimise.analysis._diagrams import bow_derivatives
from optimise.analysis._forces import Forces
from optimise.analysis._situations import Situations
from optimise.analysis._statics import superpose


def span_forces(
    analysis: Analysis, situations: Situations, element: Ints, x: Floats, weight: Floats
) -> Floats:
    """N, T, Vz, Vy, My and Mz of simply supported elements, as (6, *x.shape, situations).

    ``x`` is in m along each ``element``, and ``weight`` is its own per metre.
    """
    loading, length = analysis.loading, analysis.mesh.length[element]
    loaded = loading.members.moment_derivatives(
        np.broadcast_to(element, x.shape).ravel(), x.ravel()
    )
    by_case = np.concatenate([loaded[1, 2:], loaded[1, :2], loaded[0, :2]])
    forces = np.zeros((6, *x.shape, len(situations)))
    rows = [0, 2, 3, 4, 5]
    forces[rows] = superpose(by_case, situations.case_factors).reshape(forces[1:].shape)
    own = loading.gravity[:, element] * weight
    slope, sag = own * (x - length / 2), own[:2] * (x * (x - length) / 2)
    factor = loading.self_weight @ situations.case_factors
    forces[rows] += np.concatenate([slope[2:], slope[:2], sag])[..., None] * factor
    forces[0] *= -1
    return forces


def forces_at(analysis: Analysis, forces: Forces, element: Ints, x: Floats) -> Floats:
    """The same in the frame, without any spread. ``x`` is (..., designs)."""
    design = np.arange(x.shape[-1])
    element = np.broadcast_to(element, x.shape)
    result = span_forces(analysis, forces.situations, element, x, forces.weight[element, design])
    basic = forces.basic[:, element, design]
    shear = (basic[3::2] - basic[2::2]) / analysis.mesh.length[element, None]
    result[:2] += basic[:2]
    result[2:4] += shear
    result[4:] += basic[2::2] + shear * x[..., None]
    if forces.bow is not None:
        length = analysis.mesh.length[element, None]
        bow = bow_derivatives(forces.bow[:, :, element, design], x[..., None] / length)
        result[2:4] += bow[1] / length
        result[4:] += bow[0]
    return result


def sizes_at(analysis: Analysis, forces: Forces, element: Ints, x: Floats) -> Floats:
    """Their largest sizes, with the earthquake acting either way."""
    sizes: Floats = np.abs(forces_at(analysis, forces, element, x))
    spread = forces.spread
    if spread is not None:
        element, design = np.broadcast_to(element, x.shape), np.arange(x.shape[-1])
        sizes[:2] += spread.basic[:2, element, design]
        sizes[2:4] += spread.shear[:, element, design]
        xi = x / analysis.mesh.length[element]
        point, situation = np.divmod(np.arange(sizes[0].size), sizes.shape[-1])
        swing = spread.moments(
            element.ravel()[point], point % len(design), situation, xi.ravel()[point]
        )
        sizes[4:] += swing.reshape(sizes[4:].shape)
    return sizes
