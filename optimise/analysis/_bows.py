"""The bowing of elements between their nodes under axial force (P-delta), without any new node.

A bow is a sine series, scaled so that its squared amplitudes sum to the integral of its slope
squared. In the element's own buckling shapes, with its nodes held, an axial force N just divides
each amplitude by 1 + N / N_cr. That gives the stability functions, for any joints and steps.
"""

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._mesh import TOLERANCE, Mesh
from optimise.analysis._statics import Stiffness

# Eight terms put a fixed-ended element within 0.3 % of Euler's load.
_WAVES = np.arange(1, 9)
_SAMPLES = np.arange(1, 16) / 16


def by_element(basic: Floats) -> Floats:
    """The bending part of (6, elements, designs, columns), as (planes, elements, designs, 2, .)."""
    return basic[2:].reshape(2, 2, *basic.shape[1:]).transpose(0, 2, 3, 1, 4)


def as_basic(ends: Floats) -> Floats:
    """The reverse, with no N and no T."""
    basic = np.zeros((3, 2, *ends.shape[1:3], ends.shape[4]))
    basic[1:] = ends.transpose(0, 3, 1, 2, 4)
    return basic.reshape(6, *basic.shape[2:])


class Bows:
    """Of a batch of designs. Arrays lead with (2 planes, elements, designs, shapes).

    ``softness`` is 1 / N_cr of each shape. Its amplitude is ``per_moment`` times the end moments,
    or ``per_rotation`` times the end rotations. A truss member stays straight.
    """

    def __init__(self, stiffness: Stiffness) -> None:
        self._stiffness = stiffness
        mesh, rigidities = stiffness.frame.mesh, stiffness.rigidities
        length = mesh.length[:, None, None]
        self._height = np.sqrt(2 * length) / (np.pi * _WAVES)
        ends, waves = _compliances(stiffness)
        free = _free_to_bow(mesh)
        bends = free[..., None, None, None]
        ends *= -(self._height * length)[..., None] * bends
        waves *= (self._height * length)[..., None] * self._height[:, :, None] * bends
        sheared = (mesh.shear_deformation & free)[..., None] / rigidities.shear
        waves += sheared[..., None, None] * np.eye(len(_WAVES))

        k = stiffness.basic
        joints = np.stack([k[2:4], k[6:], k[6:], k[4:6]], axis=-1).reshape(*ends.shape[:3], 2, 2)
        softness, shapes = np.linalg.eigh(np.nan_to_num(waves - ends @ joints @ ends.mT))
        self.softness: Floats = np.maximum(softness, 0.0)[..., None]
        self.per_moment: Floats = shapes.mT @ ends
        self.per_rotation: Floats = self.per_moment @ joints
        self._shapes = shapes
        self._per_load = shapes.mT @ waves
        quarter, middle, other = np.sin(np.pi * np.outer([0.25, 0.5, 0.75], _WAVES))
        fit = np.stack([4 * middle, 16 / 3 * (quarter - other)])
        self._cubic = (fit * self._height[:, :, None]) @ shapes

    def per_case(self) -> Floats:
        """The amplitudes of the simply supported elements under the loads of each case."""
        loading, mesh = self._stiffness.loading, self._stiffness.frame.mesh
        length = mesh.length[:, None, None]
        element = np.repeat(np.arange(len(length)), len(_SAMPLES))
        sag = loading.members.deflections(element, np.outer(mesh.length, _SAMPLES).ravel())
        sines = np.sin(np.pi * np.outer(_WAVES, _SAMPLES)) * 2 / (len(_SAMPLES) + 1)
        sag = sines @ sag.reshape(2, len(length), len(_SAMPLES), sag.shape[-1])
        moments = sag[:, :, None] * ((np.pi * _WAVES / length) ** 2)[..., None]
        weight = loading.gravity[:2, :, None] * self._stiffness.rigidities.weight
        own = weight[..., None] * length**2 * 4 * (_WAVES % 2) / (np.pi * _WAVES) ** 3
        moments = moments + own[..., None] * loading.self_weight
        return np.asarray(self._per_load @ (moments / self._height[..., None]))

    def deflections(self, amplitudes: Floats, element: Ints, xi: Floats) -> Floats:
        """From the chord, at fractions ``xi`` of elements: (2 planes, points, designs, columns)."""
        sines = self._height[element, 0] * np.sin(np.pi * np.outer(xi, _WAVES))
        waves = (self._shapes @ amplitudes)[:, element]
        return np.asarray(np.einsum("kw,pkdwc->pkdc", sines, waves))

    def cubic(self, pulls: Floats) -> Floats:
        """``Forces.bow`` from N times the amplitudes.

        It is exact at midspan. Elsewhere a parabola lies above the sine that it stands for.
        """
        return np.asarray(np.moveaxis(self._cubic @ pulls, 3, 0))


def _free_to_bow(mesh: Mesh) -> Bools:
    """(planes, elements): not where the model's plane or a restraint holds one between its nodes.

    A buckling length of half the element or less stands for such a restraint.
    """
    within = [axis in (mesh.model.plane or "xyz") for axis in "xyz"]
    free: Bools = mesh.is_beam & (np.abs(mesh.axes[:, :0:-1]) @ within > 1e-6).T
    rules = [member.stability for member in mesh.model.members]
    given = np.array([(rule.length_y, rule.length_z) for rule in rules], dtype=float)
    free &= ~(mesh.length / 2 + TOLERANCE >= given[mesh.member].T)
    places = [(i, at) for i, rule in enumerate(rules) for at in rule.restraints]
    member, fraction = np.array(places).reshape(-1, 2).T
    owner = member.astype(int)
    element, x = mesh.locate(owner, fraction * mesh.member_length[owner])
    free[1, element[np.abs(x / mesh.length[element] - 0.5) < 0.49]] = False
    return free


def _compliances(stiffness: Stiffness) -> tuple[Floats, Floats]:
    """Means over each element of a sine over EI, times each end's moment and times each sine."""
    compliance, steps = 1 / stiffness.rigidities.bending, stiffness.steps
    if steps is not None:
        compliance[0, steps.even] /= steps.gain
    ends, waves = (
        compliance[..., None, None] * part
        for part in _integrals(np.array([0.0, 1.0]), np.array([1.0]))
    )
    if steps is not None:
        for plane, parts in enumerate(steps.bending(stiffness.rigidities)):
            own = _integrals(steps.edges / steps.length, parts)
            ends[plane, steps.element], waves[plane, steps.element] = own
    return ends, waves


def _integrals(edges: Floats, compliance: Floats) -> tuple[Floats, Floats]:
    """The same for parts between ``edges``, which are fractions along the first axis."""

    def over_parts(antiderivative: Floats) -> Floats:
        return np.asarray((np.diff(antiderivative, axis=0) * compliance[..., None]).sum(axis=0))

    xi, k = edges[..., None], np.pi * _WAVES
    whole = over_parts(-np.cos(k * xi) / k)
    end = over_parts(np.sin(k * xi) / k**2 - xi * np.cos(k * xi) / k)
    cosines = over_parts(xi * np.sinc(np.arange(2 * len(_WAVES) + 1) * xi))
    n, m = _WAVES[:, None], _WAVES
    return np.stack([whole - end, end], axis=-1), (
        cosines[..., abs(n - m)] - cosines[..., n + m]
    ) / 2
