"""What the checks return: arrays for a search, and named records for a reader."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from optimise._arrays import Bools, Floats

# Optima do sit exactly on limits.
LIMIT = 1.0 + 1e-9
# Stands in for NaN and infinity, so that they fail and stay comparable.
FAILED = 1e6
# The check of a rule of geometry, on which no reserve is kept.
FIT = "fit"


@dataclass(frozen=True)
class Constraint:
    """One column of a batch's utilisations: the worst of a block's checks on one group."""

    name: str
    group: str | None
    is_drift: bool = False
    is_stability: bool = False


@dataclass(frozen=True)
class Batch:
    """``mass_kg`` is (designs,) and ``utilisation`` is (designs, constraints), always finite."""

    mass_kg: Floats
    utilisation: Floats

    @property
    def feasible(self) -> Bools:
        """Which designs pass every check."""
        passes: Bools = (self.utilisation <= LIMIT).all(axis=1)  # type: ignore[assignment]
        return passes


@dataclass(frozen=True)
class Finding:
    """The worst case of one check in one group, or in the whole structure if ``group`` is None.

    ``remedy`` says what might be changed, besides the sections, if the check fails.
    """

    check: str
    clause: str
    utilisation: float
    group: str | None = None
    member: str | None = None
    combination: str | None = None
    remedy: str = ""


@dataclass(frozen=True)
class Remarks:
    """What a block has to say besides utilisations. ``figures`` is ready for JSON."""

    warnings: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
    figures: Mapping[str, Any] = field(default_factory=dict)
    defaults: tuple[str, ...] = ()


@dataclass(frozen=True)
class GroupResult:
    """A group's section and mass, and its governing check."""

    section: str
    area_cm2: float
    mass_kg: float
    governing: Finding


@dataclass(frozen=True)
class Assessment:
    """One design, checked in full. ``findings`` run from the highest utilisation down."""

    rules: str
    mass_kg: float
    groups: Mapping[str, GroupResult]
    findings: tuple[Finding, ...]
    remarks: Remarks
    objectives: Mapping[str, float] = field(default_factory=dict)

    @property
    def utilisation(self) -> float:
        """The largest of all."""
        return self.findings[0].utilisation if self.findings else 0.0

    @property
    def feasible(self) -> bool:
        """Whether every check passes."""
        return self.utilisation <= LIMIT

    @property
    def failures(self) -> tuple[Finding, ...]:
        """The findings above the limit, worst first."""
        return tuple(f for f in self.findings if f.utilisation > LIMIT)
