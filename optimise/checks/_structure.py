"""What a generator returns: a model, its groups of members and the checks that they must pass."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeAlias

from optimise._arrays import Floats, Ints
from optimise.analysis._analysis import Order
from optimise.checks._goal import Goal
from optimise.eurocode._annex import ANNEXES, Annex
from optimise.model._model import Model
from optimise.sections._material import Material
from optimise.sections._section import Section

if TYPE_CHECKING:
    from optimise.analysis._spectrum import FrozenShaking
    from optimise.checks._block import Check

Design: TypeAlias = Mapping[str, Section]


@dataclass(frozen=True)
class Group:
    """Members that share one section, chosen from ``candidates``.

    ``max_utilisation`` below 1 keeps a reserve: the group fails above it. ``welded`` tubes are
    rolled from plate whatever their size, which lowers their buckling curve.
    """

    name: str
    candidates: tuple[Section, ...]
    material: Material
    baseline: Section | None = None
    max_utilisation: float = 1.0
    offered: tuple[Section, ...] = ()  # the candidates, while one design stands in for them
    welded: bool = False


@dataclass(frozen=True, eq=False)
class Shortcut:
    """What a search may take from the full analysis of another design.

    It checks only the ULS ``situations`` with these numbers, and keeps the ``shaking`` if that is
    given. ``margins`` (constraints, options) multiplies each constraint, by its group's option.
    """

    situations: Ints
    shaking: FrozenShaking | None
    margins: Floats | None = None


@dataclass(frozen=True, kw_only=True)
class Structure:
    """A sizing problem.

    Each entry of ``ties`` names groups that take one section between them, from the candidates of
    the first. With ``order`` "auto" the frame gets sway imperfections, and its critical load
    factor is checked and decides on amplification; "first" has neither. "second" has the
    imperfections and always a second-order analysis. Except under "first", the frame's factor must
    reach ``least_alpha_cr``.
    """

    model: Model
    groups: tuple[Group, ...]
    checks: tuple[Check, ...]
    rules: str = "code"
    annex: Annex = ANNEXES["recommended"]
    order: Order = "auto"
    least_alpha_cr: float = 2.0
    ltb_method: Literal["general", "rolled"] = "general"
    ties: tuple[tuple[str, ...], ...] = ()
    warnings: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
    defaults: tuple[str, ...] = ()  # what was assumed where the user said nothing
    max_utilisation: float = 1.0  # of drift and stability, where they belong to no group
    goal: Goal = field(default_factory=Goal)
    shortcut: Shortcut | None = None

    @property
    def baseline(self) -> Design | None:
        """The baseline design, if every group has a baseline section."""
        design = {g.name: g.baseline for g in self.groups if g.baseline is not None}
        return design if len(design) == len(self.groups) else None
