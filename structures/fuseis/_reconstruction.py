"""The building with the thesis's geometry, site and sections, and our values for its figures."""

from functools import cached_property

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._forces import Forces
from optimise.analysis._point_forces import sizes_at
from optimise.checks._capacity._hinges import HingeLayout, Hinges
from optimise.checks._capacity._rule import members_of
from optimise.checks._composite._check import CompositeBeams
from optimise.checks._generator import Setting
from optimise.checks._members._check import MemberChecks
from optimise.checks._members._rows import ForceSource
from structures._reconstruction import AnalysedBaseline
from structures.fuseis._building import build_building
from structures.fuseis._parameters import Parameters
from structures.fuseis._source import THESIS_SITE

# The thesis's own factors on the earthquake: for theta, and with capacity design as well.
AMPLIFIER, CAPACITY_AMPLIFIER = 1.425, 2.093
_OPPOSITE_CORNERS = ("A1", "D4")


class Reconstruction(AnalysedBaseline):
    """Seismic forces take the thesis's own factors, so that only the model differs."""

    def __init__(self) -> None:
        self._q = Parameters().q
        super().__init__(build_building(Parameters(), Setting(THESIS_SITE, "thesis", "thesis")))

    def period(self, mode: int) -> float:
        """In s. Modes count from 1."""
        return float(self.response.modes.periods[0, mode - 1])

    def mass_share(self, mode: int, axis: int) -> float:
        """The effective mass of a mode along x (0) or y (1)."""
        modes = self.response.modes
        return float(modes.participation[0, axis, mode - 1] ** 2 / modes.moving_mass[0, axis])

    @property
    def ultimate_alpha(self) -> float:
        """alpha_cr in sway, in the ULS."""
        return float(1 / self.response.inverse_sway_factors().max())

    @property
    def theta(self) -> float:
        """q over alpha_cr under the gravity loads of the earthquake."""
        return float(self.response.theta.max())

    @property
    def seismic_alpha(self) -> float:
        """That alpha_cr."""
        return self._q / self.theta

    def displacement(self, floor: int, axis: int) -> float:
        """q de in m at the middle of a floor, under the earthquake along that axis alone."""
        shaking = self._analysis.shaking
        peak = self.response.spectral.peak(self._at_corners(floor, axis).mean(axis=0))[0]
        return self._q * float(peak[(shaking.direction == axis) & ~shaking.is_torsion].sum())

    def corner_displacement(self, floor: int, axis: int) -> float:
        """The same at a corner, with accidental torsion and both directions."""
        peaks = self.response.spectral.peak(self._at_corners(floor, axis))
        return self._q * float((peaks @ self._analysis.seismic_weights).max())

    def drift(self, storey: int, axis: int) -> float:
        """As the thesis takes it: a difference of displacements that are already combined."""
        return self.displacement(storey, axis) - self.displacement(storey - 1, axis)

    def link(self, storey: int) -> HingeLayout:
        """The hinges of a storey's links."""
        return self._hinges(storey).layout(self.trial)

    def capacity_shear(self, storey: int) -> float:
        """In kN, once the hinges yield."""
        return float(self._hinges(storey).shear(self.trial).max())

    def face_moment(self, storey: int) -> float:
        """In kNm, likewise."""
        return float(self._hinges(storey).face_moment(self.trial).max())

    def link_forces(self, storey: int) -> tuple[float, float]:
        """The largest moment at a cut, and the largest shear."""
        hinges = self._hinges(storey)
        points = hinges.locate(hinges.layout(self.trial).positions)
        sizes = sizes_at(self._analysis, self.shaken(AMPLIFIER), *points)
        return float(sizes[4].max()), float(sizes[2].max())

    def beam_resistance(self, group: str) -> float:
        """In sagging, in kNm."""
        return self.beam_forces(group)[0] / self._composite[group, "composite bending"]

    def beam_deflection(self, group: str, *, variable: bool = False) -> float:
        """In mm, under all loads or under imposed load and creep."""
        mesh, members = self._analysis.mesh, members_of(self._problem, (group,))
        limit = self.structure.model.members[members[0]].deflection
        divisor = limit.variable if variable else limit.total
        assert divisor is not None
        ratio = self._composite[group, f"composite {'variable ' * variable}deflection"]
        return float(1000 * ratio * mesh.member_length[members].max() / divisor)

    def column_utilisation(self, group: str, factor: float | None = None) -> float:
        """In storey 1: in the ULS, or with this ``factor`` on the earthquake."""
        forces = self.response.ultimate if factor is None else self.shaken(factor)
        members = self.structure.model.members
        lowest = np.array([m.group == group and m.name.endswith(".1") for m in members])
        source = ForceSource(forces.situations, factor is not None, lambda _: forces)
        return float(MemberChecks(self._problem, [source], lowest).utilisation(self.trial).max())

    def shaken(self, factor: float) -> Forces:
        """The seismic situations with this factor on the earthquake."""
        return self.response.shaken(factor * self._analysis.seismic_weights[None])

    @cached_property
    def _composite(self) -> dict[tuple[str | None, str], float]:
        (check,) = (check for check in self.structure.checks if isinstance(check, CompositeBeams))
        findings = check.prepare(self._problem).findings(self.trial)
        return {(finding.group, finding.check): finding.utilisation for finding in findings}

    def _hinges(self, storey: int) -> Hinges:
        return Hinges(self._problem, members_of(self._problem, (f"link_{storey}",)))

    def _at_corners(self, floor: int, axis: int) -> Floats:
        nodes = [f"{at}.{floor}" for at in _OPPOSITE_CORNERS]
        return self._moved(nodes, axis, self.response.spectral.displacements)
