"""A structure's checks as the limits of a model file, with warnings for those that it lacks."""

import re
from collections.abc import Sequence
from typing import Any

from optimise.checks._block import Check
from optimise.checks._deflection import Deflection
from optimise.checks._fit import NoDeeperThan, SizeLimit
from optimise.checks._members._check import MemberResistance
from optimise.checks._stress import Displacements, StressLimit
from optimise.checks._structure import Structure
from optimise.checks._sway import DriftLimit, SeismicDrift, Sway
from optimise.sections._material import MPA


class Limits:
    """``model`` is the table ``[limits]``, and ``groups`` has the size limits of each group."""

    def __init__(self, structure: Structure) -> None:
        self._model = structure.model
        self._service = {c.name for c in structure.model.combinations_of("sls")}
        self.model: dict[str, Any] = {"sway": "none", "drift": "none"}
        self.groups: dict[str, dict[str, float]] = {group.name: {} for group in structure.groups}
        self.warnings: list[str] = []
        lost = dict.fromkeys(_described(c) for c in structure.checks if not self._carry(c))
        if any(group.welded for group in structure.groups):
            lost["the buckling curve of tubes that are welded from plate"] = None
        if lost:
            self.warnings.append(
                f"A model file has no place for these checks, so a run of it may choose sections "
                f"that fail them: {'; '.join(lost)}."
            )

    def _carry(self, check: Check) -> bool:
        match check:
            case MemberResistance(seismic=seismic):
                if not seismic and self._model.earthquake:
                    self.warnings.append("The members will also be checked in the earthquake.")
            case Deflection(total=total):
                self._note_combinations("Deflection", total)
            case StressLimit(limit=limit):
                self.model["stress_MPa"] = limit / MPA
            case Displacements(limits=limits) if all(
                isinstance(c, str) for c in check.combinations
            ):
                self.model.setdefault("displacements", []).extend(
                    {"nodes": [*d.nodes], "directions": [*d.directions], "limit_mm": 1e3 * d.limit}
                    for d in limits
                )
            case Sway(limits=()) | SeismicDrift(limits=()):
                pass
            case Sway(limits=limits) if ratio := self._strictest(limits):
                self.model["sway"] = round(1 / ratio, 9)
                self._note_combinations("Sway", check.combinations)
            case SeismicDrift(name=SeismicDrift.name) if ratio := self._strictest(check.limits):
                self.model["drift"] = round(ratio, 12)
            case SizeLimit(dimension="depth" | "width", least_mm=None, shapes=None) if (
                check.most_mm
            ):
                sizes, key = self.groups[check.group], f"max_{check.dimension}_mm"
                sizes[key] = min(check.most_mm, sizes.get(key, check.most_mm))
            case _:
                return False
        return True

    def _strictest(self, limits: Sequence[DriftLimit]) -> float | None:
        """The least limit over height; None unless each is between two levels."""
        nodes, ratios = self._model.nodes, []
        for one in limits:
            if one.bottom is None or nodes[one.top][2] == nodes[one.bottom][2]:
                return None
            ratios.append(one.limit / abs(nodes[one.top][2] - nodes[one.bottom][2]))
        return min(ratios, default=None)

    def _note_combinations(self, what: str, names: Sequence[str]) -> None:
        if set(names) != self._service:
            self.warnings.append(
                f"{what} will be checked in all {len(self._service)} SLS combinations, not only in "
                f"the {len(names)} that this structure uses for it."
            )


def _described(check: Check) -> str:
    if isinstance(check, SizeLimit | NoDeeperThan):
        return f"the fit rule '{check.reason}'"
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(check).__name__).lower()
