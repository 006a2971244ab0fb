"""A unit with the thesis's geometry, site and sections, and our values for the thesis's figures."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from math import dist
from typing import Any, NamedTuple

from optimise.checks._assessment import analyse, assess
from optimise.checks._block import Check
from optimise.checks._generator import Figure
from optimise.checks._members._single_member import MemberFile, check_member
from optimise.checks._records import Assessment
from optimise.checks._structure import Structure
from optimise.checks._sway import Sway
from structures._reconstruction import arithmetic, modelled
from structures.theatre._layout import Layout
from structures.theatre._source import SHEAR_MODULUS_MPA, THESIS_SITE
from structures.theatre._wind import ZoneTable, code_coefficients


class Printed(NamedTuple):
    """A printed result of a member check; ``step`` names ours. With a note it is an erratum."""

    step: str
    unit: str
    value: float
    note: str = ""


class Reconstruction:
    """``structure`` follows the rule set ``thesis``, and ``layout`` is its own."""

    def __init__(self, structure: Structure, layout: Layout) -> None:
        assert structure.baseline is not None
        self.structure, self.layout, self.design = structure, layout, structure.baseline
        self._members = {member.name: member for member in structure.model.members}

    @cached_property
    def analysis(self) -> dict[str, Any]:
        """What ``optimise analyse`` gives."""
        return analyse(self.structure, self.design)

    def assessment(self, *checks: Check) -> Assessment:
        """The result of these checks alone."""
        return assess(replace(self.structure, checks=checks), self.design)

    def largest(self, force: str, members: str | tuple[str, ...]) -> float:
        """The ULS envelope of the members whose names begin so. See :meth:`_largest`."""
        ultimate = self.structure.model.combinations_of("uls")
        records = self.analysis["combinations"]
        return max(self._largest(records[c.name], force, members) for c in ultimate)

    def largest_seismic(self, force: str, members: str) -> float:
        """The same under the spectrum alone, in the worse direction."""
        return max(self._largest(one, force, members) for one in self.analysis["spectra"].values())

    @staticmethod
    def _largest(record: Mapping[str, Any], force: str, members: str | tuple[str, ...]) -> float:
        """``force`` is "compression", "tension" or the name of a force, whose size is taken."""
        axial = {"compression": (-1,), "tension": (1,)}
        return max(
            sign * float(extreme)
            for name, forces in record["members"].items()
            if name.startswith(members)
            for extreme in forces["N" if force in axial else force]
            for sign in axial.get(force, (-1, 1))
        )

    def sway_limit_mm(self, column: str) -> float:
        """The limit at the top of a column."""
        (sway,) = (check for check in self.structure.checks if isinstance(check, Sway))
        return 1000 * next(limit.limit for limit in sway.limits if limit.member == column)

    def member_check(self, name: str, **forces: float) -> dict[str, float]:
        """Every step of a member's check under given forces, with its own buckling data."""
        member = self._members[name]
        section, stability = self.design[member.group], member.stability
        ends = (self.structure.model.nodes[member.nodes[end]] for end in (0, -1))
        file = {
            "section": section,
            "grade": self.structure.groups[0].material.name,
            "G": SHEAR_MODULUS_MPA,
            "Lcr_y": stability.length_y or None,
            "Lcr_z": stability.length_z or None,
            "L_LT": dist(*ends) if stability.c1 else None,
            "C1": stability.c1,
            "C2": stability.c2,
            "zg": 1000 * stability.load_height * section.h,
            "Cmy": stability.cm_y,
            "Cmz": stability.cm_z,
            "CmLT": stability.cm_lt,
        }
        steps = check_member(MemberFile.model_validate(file | forces)).steps
        return {step.name: step.value for step in steps}

    def member_figures(
        self, title: str, source: str, name: str, *printed: Printed, **forces: float
    ) -> Iterator[Figure]:
        """A member's check under the thesis's own forces, so that only the arithmetic differs."""
        ours = self.member_check(name, **forces)
        for step, unit, value, note in printed:
            yield arithmetic(f"{title}: {step}", unit, value, ours[step], source, note)

    def wind_figures(self, printed: ZoneTable, errata: Mapping[str, str]) -> Iterator[Figure]:
        """Pressures with 0.85 on every zone, as in the thesis. Errata are keyed like "+x B"."""
        qp = THESIS_SITE.peak_pressure(self.layout.size[2])
        yield arithmetic("peak velocity pressure", "kN/m2", 0.87, qp, "3.2.4")
        ours = code_coefficients(self.layout, correlated="ABCDE")
        for blowing, zones in printed.items():
            for zone, value in zones.items():
                note, pressure = errata.get(f"{blowing} {zone}", ""), qp * ours[blowing][zone]
                quantity = f"wind {blowing}, zone {zone}"
                yield arithmetic(quantity, "kN/m2", value, pressure, "3.2.4", note)

    def force_figure(
        self, title: str, force: str, members: str, printed: float, source: str, note: str = ""
    ) -> Figure:
        """A ULS force, which depends on how the model was reconstructed."""
        unit, ours = "kNm" if force.startswith("M") else "kN", self.largest(force, members)
        return modelled(f"{title}: {force}", unit, printed, ours, source, note)
