"""The whole description of a structure, apart from its sections."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import inf
from typing import Literal

from optimise.model._loads import Combination, Earthquake, LoadCase, Masses
from optimise.model._members import Member, Vector

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")


@dataclass(frozen=True, kw_only=True)
class Support:
    """A stiffness in each global freedom, in kN/m or kNm/rad: infinite is fixed, zero is free."""

    ux: float = 0.0
    uy: float = 0.0
    uz: float = 0.0
    rx: float = 0.0
    ry: float = 0.0
    rz: float = 0.0


PINNED = Support(ux=inf, uy=inf, uz=inf)
FIXED = Support(ux=inf, uy=inf, uz=inf, rx=inf, ry=inf, rz=inf)


@dataclass(frozen=True)
class Diaphragm:
    """Nodes at one level that move as a rigid body in plan.

    ``mass`` in t, besides that of the nodes, is spread evenly over the rectangle round them.
    """

    name: str
    nodes: tuple[str, ...]
    mass: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Model:
    """Nodes, members, supports and actions, in m, kN and t, with z up.

    A ``plane`` model is held out of its plane at every node. ``storeys`` are the levels of the
    base and of each floor, rising.

    ``mirrored`` promises that the frame, its groups and its loads but for the wind are symmetric
    about both vertical planes, so that a lean and its reverse have the same effects.
    """

    nodes: Mapping[str, Vector]
    members: tuple[Member, ...]
    supports: Mapping[str, Support]
    cases: tuple[LoadCase, ...]
    combinations: tuple[Combination, ...]
    diaphragms: tuple[Diaphragm, ...] = ()
    storeys: tuple[float, ...] = ()
    masses: Masses = field(default_factory=Masses)
    earthquake: Earthquake | None = None
    plane: Literal["xz", "yz", "xy"] | None = None
    mirrored: bool = False

    @property
    def has_storey_theta(self) -> bool:
        """Whether theta comes from EN 1998-1 eq. 4.28, and not from alpha_cr."""
        return bool(self.storeys and self.earthquake and self.earthquake.theta == "auto")

    def combinations_of(self, state: str) -> tuple[Combination, ...]:
        """The combinations of one limit state, in order."""
        return tuple(c for c in self.combinations if c.state == state)


@dataclass(frozen=True, kw_only=True)
class ReducedModel(Model):
    """The ``whole`` model without some determinate beams, whose loads and weight still act.

    ``twins`` names, for each beam left out, a member that is just like it. Every node stays.
    ``determinate`` names all such beams, left out or not.
    """

    whole: Model
    twins: Mapping[str, str]
    determinate: frozenset[str]
