"""Element stiffness in basic forces: N, T, My at each end, Mz at each end.

Working from flexibility lets hinges, springs and shear deformation enter as plain sums.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._mesh import Mesh
from optimise.sections._material import Material
from optimise.sections._section import Section, Shape

# The pairs of basic forces that the entries of a basic stiffness couple.
COUPLED = ((0, 0), (1, 1), (2, 2), (4, 4), (3, 3), (5, 5), (2, 3), (4, 5))
_OWN = np.array([COUPLED.index((force, force)) for force in range(6)])


@dataclass(frozen=True)
class Rigidities:
    """What the analysis needs of sections. Bending and shear have a leading axis of two planes.

    ``plates`` leads with the depth, the width, the flange's thickness and E.
    """

    axial: Floats
    torsion: Floats
    bending: Floats
    shear: Floats
    weight: Floats
    expansion: Floats
    plates: Floats

    @classmethod
    def of(cls, options: Sequence[tuple[Section, Material]]) -> Self:
        """A table with one entry per option."""
        values = np.array(
            [
                (
                    steel.elastic_modulus * section.area,
                    steel.shear_modulus * section.it,
                    steel.elastic_modulus * section.iy,
                    steel.elastic_modulus * section.iz,
                    *(steel.shear_modulus * area for area in _shear_areas(section)),
                    steel.unit_weight * section.area,
                    steel.expansion,
                    *(section.h, section.b, section.tf, steel.elastic_modulus),
                )
                for section, steel in options
            ]
        ).T
        # A bar has only an area. It is never bent, but nothing may divide by zero.
        values[1:6] = np.maximum(values[1:6], 1e-30)
        return cls(values[0], values[1], values[2:4], values[4:6], values[6], values[7], values[8:])

    def take(self, option: Ints) -> Self:
        """The entries of these options, in the shape of ``option``."""
        return type(self)(*(getattr(self, f.name).take(option, axis=-1) for f in fields(self)))


def _shear_areas(section: Section) -> tuple[float, float]:
    """Areas for shear deformation along local z and y; not those for shear resistance."""
    if section.shape is Shape.I_SECTION:
        return section.h * section.tw, 5 / 3 * section.b * section.tf
    if section.shape is Shape.RHS:
        return 2 * section.h * section.tw, 2 * section.b * section.tf
    return section.area / 2, section.area / 2


@dataclass(frozen=True)
class Flexibility:
    """Of elements without their joints, as (elements, designs); all but two lead with the plane."""

    axial: Floats
    torsion: Floats
    start: Floats
    end: Floats
    across: Floats
    shear: Floats

    @classmethod
    def uniform(cls, mesh: Mesh, rigidities: Rigidities) -> Self:
        """Each element with one section all along."""
        length = mesh.length[:, None]
        bending = length / (6 * rigidities.bending)
        shear = mesh.shear_deformation[:, None] / (rigidities.shear * length)
        axial, torsion = length / rigidities.axial, length / rigidities.torsion
        return cls(axial, torsion, 2 * bending, 2 * bending, bending, shear)


def basic_stiffness(
    mesh: Mesh, carries_torsion: Bools, rigidities: Rigidities, flexibility: Flexibility
) -> Floats:
    """The entries listed in ``COUPLED``, as (8, elements, designs)."""
    joined = (mesh.joint_stiffness > 0)[..., None]
    springs = 1.0 / np.where(joined, mesh.joint_stiffness[..., None], np.inf)
    # An element that lies wholly within a rigid zone keeps a trace of flexibility.
    least = 1e-6 * mesh.length[:, None]
    trace = least / rigidities.bending
    at_start = np.maximum(flexibility.start, trace) + flexibility.shear + springs[:, 0]
    at_end = np.maximum(flexibility.end, trace) + flexibility.shear + springs[:, 1]
    at_start[0] += mesh.relative_joints[0, :, None] / rigidities.bending[0]
    at_end[0] += mesh.relative_joints[1, :, None] / rigidities.bending[0]
    across = (flexibility.across - flexibility.shear) * (joined[:, 0] & joined[:, 1])
    determinant = at_start * at_end - across**2
    return np.concatenate(
        [
            1 / np.maximum(flexibility.axial, least / rigidities.axial)[None],
            carries_torsion[:, None]
            / np.maximum(flexibility.torsion, least / rigidities.torsion)[None],
            joined[:, 0] * at_end / determinant,
            joined[:, 1] * at_start / determinant,
            -across / determinant,
        ]
    )


def basic_forces(stiffness: Floats, deformations: Floats) -> Floats:
    """Forces (6, elements, designs, columns) from deformations of that shape."""
    k = stiffness[..., None]
    forces: Floats = k[_OWN] * deformations
    forces[2::2] += k[6:] * deformations[3::2]
    forces[3::2] += k[6:] * deformations[2::2]
    return forces


def end_slopes(length: Floats, bending: Floats, forces: Floats) -> tuple[Floats, Floats]:
    """Slopes from the chord at start and end, each (2 planes, elements, designs, columns).

    They follow from the end moments, so a hinged member keeps its own end rotation.
    """
    flexibility = (length[:, None] / (6 * bending))[..., None]
    start, end = forces[2::2], forces[3::2]
    return -flexibility * (2 * start + end), flexibility * (start + 2 * end)
