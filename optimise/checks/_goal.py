"""What a search makes least."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from optimise.checks._rates import Rates

Objective: TypeAlias = Literal[
    "mass", "cost", "carbon", "distinct_sections", "drift", "utilisation"
]
PRICED: tuple[Objective, ...] = ("mass", "cost", "carbon")


@dataclass(frozen=True)
class Goal:
    """One objective, or several for a front; at least one of them is ``PRICED``.

    ``per_kg`` gives "cost" and "carbon" by group and then by the name of its section.
    ``per_section`` is added to the cost for each distinct section, of which there may be
    ``most_sections``. Sections are distinct if they differ in name or in grade. "drift" is the
    largest utilisation of a limit on drift, sway or displacement, and "utilisation" that of all.
    """

    objectives: tuple[Objective, ...] = ("mass",)
    per_kg: Mapping[str, Mapping[str, Mapping[str, float]]] = field(default_factory=dict)
    per_section: float = 0.0
    most_sections: int | None = None
    rates: tuple[Rates, ...] = ()  # what ``per_kg`` came from; they price any other section too

    @property
    def primary(self) -> Objective:
        """The first priced objective: the best design has the least of it."""
        return next(each for each in self.objectives if each in PRICED)
