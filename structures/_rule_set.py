"""What the rule sets of every built-in structure have in common."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from optimise.checks._block import Check
from optimise.checks._generator import Setting
from optimise.checks._structure import Group, Structure
from optimise.model._model import Model


@dataclass(frozen=True, kw_only=True)
class RuleSet:
    """``order`` is that of the analysis."""

    name: str
    order: Literal["auto", "first", "second"]

    @property
    def follows_thesis(self) -> bool:
        """Whether the thesis's own inputs take the place of those of the Eurocodes."""
        return self.name == "thesis"

    def structure(
        self,
        setting: Setting,
        *,
        model: Model,
        groups: tuple[Group, ...],
        checks: Iterable[Check],
        thesis_ties: Iterable[Iterable[str]],
        warnings: Iterable[str],
        not_checked: tuple[str, ...],
        not_checked_by_thesis: tuple[str, ...],
    ) -> Structure:
        """The sizing problem under these rules.

        ``thesis_ties`` are the groups to which the thesis gives one section; some may be absent.
        """
        names = {group.name for group in groups}
        ties = (tuple(name for name in tie if name in names) for tie in thesis_ties)
        return Structure(
            model=model,
            groups=groups,
            checks=tuple(checks),
            rules=self.name,
            annex=setting.site.national_annex,
            order=self.order,
            ties=tuple(tie for tie in ties if len(tie) > 1 and setting.grouping == "thesis"),
            warnings=tuple(warnings),
            not_checked=not_checked + (not_checked_by_thesis if self.follows_thesis else ()),
        )
