"""What a run says of its winner besides its checks, as it is stored."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

WHY_COLUMNS = (
    *("group", "section", "verdict", "lighter", "saving_kg", "utilisation", "check", "clause"),
    *("in_group", "member", "combination", "estimated", "note"),
)


@dataclass(frozen=True)
class Explanation:
    """``why`` has a row of ``WHY_COLUMNS`` for each group. Without a winner all is empty."""

    why: Sequence[Mapping[str, Any]] = ()
    alternatives: Sequence[Mapping[str, Any]] = ()
    agreement: Mapping[str, Any] | None = None
    convergence: Sequence[Mapping[str, Any]] = ()

    def to_dict(self) -> dict[str, Any]:
        """The keys that it adds to a run's document."""
        return {
            "why": {row["group"]: {key: row[key] for key in WHY_COLUMNS[1:]} for row in self.why},
            "alternatives": copy.deepcopy(list(self.alternatives)),
            "agreement": copy.deepcopy(self.agreement),
            "convergence": copy.deepcopy(list(self.convergence)),
        }
