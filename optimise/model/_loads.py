"""Loads, their combinations and the masses. Forces are in global axes, in kN and m."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from optimise._errors import InputError
from optimise.eurocode._en1998 import THETA_LIMIT, Spectrum
from optimise.model._members import ZERO, Vector


@dataclass(frozen=True)
class NodalLoad:
    """A force and a moment at a node."""

    node: str
    force: Vector = ZERO
    moment: Vector = ZERO


@dataclass(frozen=True)
class PointLoad:
    """A force on a member, ``at`` metres from its first node."""

    member: str
    force: Vector
    at: float


@dataclass(frozen=True)
class LineLoad:
    """A force per metre of member that varies linearly from ``force`` to ``force_end``.

    It runs from ``start`` to ``end``, in metres from the first node. By default it is uniform and
    covers the member.
    """

    member: str
    force: Vector
    force_end: Vector | None = None
    start: float = 0.0
    end: float | None = None


@dataclass(frozen=True)
class TemperatureLoad:
    """A uniform change of a member's temperature, in K."""

    member: str
    change: float


@dataclass(frozen=True)
class LoadCase:
    """Loads that act together. ``self_weight`` multiplies the weight of the design's own steel."""

    name: str
    action: Literal["permanent", "imposed", "snow", "wind", "temperature"]
    self_weight: float = 0.0
    nodal: tuple[NodalLoad, ...] = ()
    point: tuple[PointLoad, ...] = ()
    line: tuple[LineLoad, ...] = ()
    temperature: tuple[TemperatureLoad, ...] = ()


@dataclass(frozen=True)
class Combination:
    """Factors on load cases. A "seismic" one holds the loads that act with the earthquake."""

    name: str
    state: Literal["uls", "sls", "seismic"]
    factors: Mapping[str, float]


@dataclass(frozen=True, kw_only=True)
class Masses:
    """Point masses in t, and the load cases whose weight is mass, each with its factor.

    Weight reaches the nodes by the lever rule. If ``lumped_at`` names nodes, what lands on any
    other inner node of a member moves on along that member, and sway imperfections do the same.
    """

    nodal: Mapping[str, float] = field(default_factory=dict)
    from_cases: Mapping[str, float] = field(default_factory=dict)
    directions: tuple[Literal["ux", "uy", "uz"], ...] = ("ux", "uy", "uz")
    lumped_at: frozenset[str] | None = None


@dataclass(frozen=True)
class Earthquake:
    """A design spectrum along each of ``directions``; each leads in turn, the others at 30 %.

    Along "z" acts the vertical spectrum that EN 1998-1 pairs with ``spectrum``.

    The masses of diaphragms are displaced by ``eccentricity`` times their size in plan.

    With ``theta`` "auto", second-order effects follow the order of the analysis, by the storey
    formula if the model has storeys and else by q / alpha_cr. "buckling" always takes the latter.
    """

    spectrum: Spectrum
    directions: tuple[Literal["x", "y", "z"], ...] = ("x", "y")
    eccentricity: float = 0.05
    theta: Literal["auto", "buckling"] = "auto"
    theta_limit: float = THETA_LIMIT

    def __post_init__(self) -> None:
        if "z" in self.directions[:-1] or self.directions == ("z",):
            raise InputError('an earthquake\'s directions need "x" or "y", and "z" comes last.')

    @property
    def spectra(self) -> list[Spectrum]:
        """The spectrum along each of the directions."""
        vertical = self.spectrum.vertical()
        return [vertical if name == "z" else self.spectrum for name in self.directions]
