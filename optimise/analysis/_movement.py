"""How points along the members of one design move, for drawing it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from optimise._arrays import Floats, Ints, expand_runs
from optimise.analysis._frame import apply
from optimise.analysis._mesh import Mesh
from optimise.analysis._statics import Stiffness, superpose


@dataclass(frozen=True)
class Points:
    """They run member by member, from start to end; ``position`` is in m along the member."""

    member: Ints
    position: Floats

    @classmethod
    def along(cls, mesh: Mesh, intervals: int) -> Self:
        """Every node, and at least so many intervals on a beam, with each element's middle."""
        share = mesh.length / mesh.member_length[mesh.member]
        counts = np.where(mesh.is_beam, 2 * np.ceil(intervals * share / 2 - 1e-9).astype(int), 1)
        is_last = np.isin(np.arange(len(counts)), mesh.last_element)
        element, step = expand_runs(np.zeros_like(counts), counts + is_last)
        position = mesh.stations[element, 0] + step * (mesh.length / counts)[element]
        return cls(mesh.member[element], position)


def movement(
    stiffness: Stiffness, points: Points, displacements: Floats, off_chord: Floats | None = None
) -> Floats:
    """(points, 3, columns) in global axes, from ``displacements`` (unknowns, 1, columns).

    ``off_chord`` is that of :func:`bending`; by default the members carry no load of their own.
    """
    frame, mesh = stiffness.frame, stiffness.frame.mesh
    if off_chord is None:
        off_chord = bending(stiffness, points, stiffness.forces(displacements))
    element, x = mesh.locate(points.member, points.position)
    nodal = apply(frame.expand, displacements[:, 0]).reshape(len(mesh.coordinates), 6, -1)
    at_ends = nodal[mesh.nodes]
    ends = at_ends[:, :, :3] + np.cross(at_ends[:, :, 3:], mesh.arms[..., None], axis=2)
    xi = (x / mesh.length[element])[:, None, None]
    moved = (1 - xi) * ends[element, 0] + xi * ends[element, 1]
    return np.asarray(moved + mesh.axes[element, :0:-1].mT @ off_chord.swapaxes(0, 1))


def bending(
    stiffness: Stiffness, points: Points, basic: Floats, case_factors: Floats | None = None
) -> Floats:
    """The first-order deflection from each element's chord, as (2 planes, points, columns).

    ``basic`` is (6, elements, 1, columns), and ``case_factors`` (cases, columns) gives the loads.
    """
    mesh, loading, rigidities = stiffness.frame.mesh, stiffness.loading, stiffness.rigidities

    def moments(element: Ints, x: Floats) -> Floats:
        """The moment and its first two integrals, as (3, 2 planes, points, columns)."""
        at, length = x[:, None], mesh.length[element, None]
        powers = np.stack([at**0, at, at**2 / 2, at**3 / 6, at**4 / 24])[:, None]
        start, end = basic[2::2, element, 0], basic[3::2, element, 0]
        total: Floats = powers[:3] * start + powers[1:4] * ((end - start) / length)
        if case_factors is not None:
            weight = (loading.gravity[:2] * rigidities.weight[:, 0])[:, element, None]
            own = (powers[2:] - powers[1:4] * length / 2) * weight * loading.self_weight
            total += superpose(loading.members.moment_integrals(element, x) + own, case_factors)
        return total

    # Each element's two ends follow the points, and give its chord.
    every = np.arange(len(mesh.length))
    located, within = mesh.locate(points.member, points.position)
    element = np.concatenate([located, every, every])
    x = np.concatenate([within, 0 * mesh.length, mesh.length])
    moment, _, twice = moments(element, x)
    bent = twice * _compliance(stiffness)[:, element, None]
    if (steps := stiffness.steps) is not None:
        # Past each edge, the jump in 1 / EI bends the rest of the element.
        point = np.flatnonzero(np.isin(element, steps.element))
        row = np.searchsorted(steps.element, element[point])
        jumps = np.diff(steps.bending(rigidities)[..., 0], axis=1, prepend=0.0, append=0.0)
        bent[:, point] = 0.0
        for edge, jump in zip(steps.edges[..., 0], jumps.swapaxes(0, 1), strict=True):
            _, slope, offset = moments(steps.element, edge)[:, :, row]
            past = (x[point] - edge[row])[:, None]
            curve = twice[:, point] - offset - slope * past
            bent[:, point] += curve * (past > 0) * jump[:, row, None]
    sheared = (mesh.shear_deformation & mesh.is_beam) / rigidities.shear[..., 0]
    bent -= moment * sheared[:, element, None]
    inner, start, end = np.split(bent, [len(located), len(located) + len(every)], axis=1)
    xi = (within / mesh.length[located])[:, None]
    return np.asarray(inner - (1 - xi) * start[:, located] - xi * end[:, located])


def _compliance(stiffness: Stiffness) -> Floats:
    """1 / EI, as (2 planes, elements). A truss member stays straight."""
    compliance: Floats = stiffness.frame.mesh.is_beam / stiffness.rigidities.bending[..., 0]
    if stiffness.steps is not None:
        compliance[0, stiffness.steps.even] /= stiffness.steps.gain[:, 0]
    return compliance
