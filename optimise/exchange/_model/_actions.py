"""Gathers a model's load cases into the variable actions of EN 1990."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from math import prod
from typing import NamedTuple, TypeAlias

from optimise._errors import InputError
from optimise.eurocode._en1990 import VariableAction, psi_factors, variable_action
from optimise.exchange._model._file import MOST
from optimise.exchange._model._reading import Reading, some
from optimise.model._loads import LoadCase

STORAGE = "E"  # the category with the largest psi factors

# Cases that always act together.
_Unit: TypeAlias = tuple[str, ...]


class _Kind(NamedTuple):
    action: str
    category: str
    psi0: float
    psi2: float


class Actions:
    """Cases of one kind are one action, so any of them may act together at their full value.

    Each action has slots, and a slot holds the units that exclude one another.
    """

    def __init__(self, reading: Reading, cases: Sequence[LoadCase], altitude: float) -> None:
        self._reading = reading
        self.permanent = [case.name for case in cases if case.action == "permanent"]
        tables = reading.file.cases
        kinds: dict[str, _Kind] = {}
        units: dict[tuple[bool, str], list[str]] = defaultdict(list)
        for case in cases:
            table = tables[case.name]
            if case.action != "permanent":
                category = (table.category or STORAGE) if case.action == "imposed" else ""
                psi0, _, psi2 = psi_factors(case.action, category, altitude)
                kinds[case.name] = _Kind(
                    case.action,
                    category,
                    psi0 if table.psi0 is None else table.psi0,
                    psi2 if table.psi2 is None else table.psi2,
                )
                units[bool(table.together), table.together or case.name].append(case.name)

        self._slots: dict[_Kind, dict[str | _Unit, list[_Unit]]] = defaultdict(dict)
        self._rivals: dict[str, list[_Unit]] = defaultdict(list)
        for unit in map(tuple, units.values()):
            words = {word for name in unit if (word := tables[name].exclusive)}
            if len({kinds[name] for name in unit}) > 1 or len(words) > 1:
                raise reading.source.error(
                    ("cases", unit[-1], "together"),
                    f"{some(unit)} act together, so they need the same action, category, psi "
                    "factors and 'exclusive'. Make these agree, or give [combinations].",
                )
            self._slots[kinds[unit[0]]].setdefault(min(words, default=unit), []).append(unit)
            for word in words:
                self._rivals[word].append(unit)

    def in_every_pattern(self) -> list[VariableAction]:
        """Each action with every choice of its cases."""
        actions = []
        for kind, slots in self._slots.items():
            choices = [[(), *units] for units in slots.values()]
            self.require_few(prod(map(len, choices)) - 1)
            patterns = [sum(units, ()) for units in product(*choices)][1:]
            actions.append(_action(kind, patterns))
        return actions

    def in_full(self) -> list[VariableAction]:
        """The actions that have a quasi-permanent part, with as many cases as may act together."""
        lasting = {kind: slots.values() for kind, slots in self._slots.items() if kind.psi2}
        self.require_few(prod(len(units) for slots in lasting.values() for units in slots))
        return [
            _action(kind, [sum(units, ()) for units in product(*slots)])
            for kind, slots in lasting.items()
        ]

    def heaviest(self, weights: Mapping[str, float]) -> dict[str, float]:
        """The factors of G + psi2 Q, with the heaviest of the cases that exclude one another."""
        factors = dict.fromkeys(self.permanent, 1.0)
        for kind, slots in self._slots.items():
            for units in slots.values() if kind.psi2 else ():
                unit = max(units, key=lambda names: sum(weights[name] for name in names))
                factors |= dict.fromkeys(unit, kind.psi2)
        return factors

    def allow(self, factors: Mapping[str, float]) -> bool:
        """Whether a combination keeps exclusive cases apart, even those of different actions."""
        return all(sum(u[0] in factors for u in units) < 2 for units in self._rivals.values())

    def overlapping(self) -> dict[str, list[str]]:
        """By action, the cases that act both alone and together since nothing says otherwise."""
        return {
            kind.action: [name for units in slots.values() for unit in units for name in unit]
            for kind, slots in self._slots.items()
            if len(slots) > 1 and any(not isinstance(word, str) for word in slots)
        }

    def require_few(self, count: int) -> None:
        """Refuse before building more combinations than can be checked."""
        if count > MOST["combinations"]:
            raise self._too_many()

    def _too_many(self) -> InputError:
        return self._reading.source.error(
            ("cases",),
            f"they give more than {MOST['combinations']:,} combinations. Mark those that never "
            'meet with exclusive = "wind" (any word) and those that always do with together = '
            '"floors", or give [combinations].',
        )


def _action(kind: _Kind, patterns: Sequence[_Unit]) -> VariableAction:
    alternatives = (dict.fromkeys(names, 1.0) for names in patterns)
    name = f"{kind.action} {kind.category}".strip()
    action = variable_action(name, kind.action, alternatives, kind.category)
    return replace(action, psi0=kind.psi0, psi2=kind.psi2)
