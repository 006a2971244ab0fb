"""Hinge laws. Plastic deformation is counted in multiples of the deformation at yield."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from optimise.eurocode._reduced_sections import reduced_inertia, reduced_modulus
from optimise.sections._section import Section


class Limits(NamedTuple):
    """Immediate occupancy, life safety, collapse prevention, and point C, where strength drops."""

    io: float
    ls: float
    cp: float
    drop: float


# The cut of a link. At C it falls to a share of its yield moment, and at E it breaks.
LINK_LIMITS = Limits(15.0, 25.0, 35.0, 40.0)
LINK_RESIDUAL, LINK_BREAKS = 0.6, 45.0
# FEMA 356 Table 5-7, a brace in tension
BRACE_LIMITS = Limits(0.25, 7.0, 9.0, 11.0)


def flexural_limits(section_class: int, axial_ratio: float) -> Limits:
    """FEMA 356 Table 5-6, with classes 1 and 2 for its compact and slender sections.

    ``axial_ratio`` is compression over buckling resistance. Up to 0.2, IO, LS and CP are also the
    DL, SD and NC of EN 1998-3 Table B.1. Outside the table a hinge may not turn at all.
    """
    if section_class > 2 or not axial_ratio <= 0.5:
        return Limits(0.0, 0.0, 0.0, 0.0)
    if axial_ratio < 0.2:
        return Limits(1.0, 6.0, 8.0, 9.0) if section_class == 1 else Limits(0.25, 2.0, 3.0, 4.0)
    if section_class == 2:
        return Limits(0.25, 0.5, 0.8, 1.0)
    left = 1 - 1.7 * axial_ratio
    return Limits(0.25, 8 * left, 11 * left, 11 * left)


def yield_rotation(moment: float, span: float, rigidity: float) -> float:
    """The chord rotation of a member in double curvature, FEMA 356 eq. 5-1."""
    return moment * span / (6 * rigidity)


@dataclass(frozen=True)
class CutLaw:
    """A cut hardens from its elastic to its plastic moment. ``rotation`` is theta_sf."""

    elastic: float
    plastic: float
    rotation: float

    @classmethod
    def of(cls, section: Section, fy: float, modulus: float, cut: float, spacing: float) -> Self:
        """``cut`` is taken from each side of the flanges, and the hinges are ``spacing`` apart."""
        plates = np.array(cut), np.array(section.tf), np.array(section.h)
        inertia = float(reduced_inertia(np.array(section.iy), *plates))
        plastic = fy * float(reduced_modulus(np.array(section.wpl_y), *plates))
        elastic = fy * 2 * inertia / section.h
        return cls(elastic, plastic, yield_rotation(plastic, spacing, modulus * inertia))

    @property
    def hardening(self) -> float:
        """In kNm/rad."""
        return (self.plastic - self.elastic) / (LINK_LIMITS.drop * self.rotation)
