"""What the rule sets of every built-in structure have in common."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class RuleSet:
    """``order`` is that of the analysis."""

    name: str
    order: Literal["auto", "first", "second"]

    @property
    def follows_thesis(self) -> bool:
        """Whether the thesis's own inputs take the place of those of the Eurocodes."""
        return self.name == "thesis"
