"""Combinations of actions for buildings, EN 1990:2002 6.4.3, 6.5.3 and Annex A1.

A combination is a factor for each load case. Its name has spaces round the signs that join its
terms, as in "1.35 G + 1.5 Q + 0.9 W+x", so a sign inside the name of a case is not taken for one.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, product
from math import prod
from typing import NamedTuple

from optimise._errors import InputError, suggestion
from optimise.eurocode._annex import Annex

Combinations = dict[str, dict[str, float]]

# Static equilibrium, Table A1.2(A)
EQU_GAMMA_G_STABILISING = 0.9
EQU_GAMMA_Q = 1.5

IMPOSED_CATEGORIES = {
    "A": (0.7, 0.5, 0.3),  # domestic
    "B": (0.7, 0.5, 0.3),  # offices
    "C": (0.7, 0.7, 0.6),  # congregation
    "D": (0.7, 0.7, 0.6),  # shopping
    "E": (1.0, 0.9, 0.8),  # storage
    "F": (0.7, 0.7, 0.6),  # vehicles up to 30 kN
    "G": (0.7, 0.5, 0.3),  # vehicles up to 160 kN
    "H": (0.0, 0.0, 0.0),  # roofs
}

_MOST_CASES_NAMED = 3


def psi_factors(action: str, category: str = "", altitude: float = 0) -> tuple[float, float, float]:
    """psi0, psi1 and psi2 of Table A1.1, for sites outside the Nordic countries.

    ``action`` is "imposed" (with a ``category`` from A to H), "snow" (``altitude`` in m), "wind"
    or "temperature".
    """
    match action:
        case "imposed" if category.upper() in IMPOSED_CATEGORIES:
            return IMPOSED_CATEGORIES[category.upper()]
        case "imposed":
            raise InputError(
                f"unknown category of imposed load '{category}'. "
                f"Choose from: {', '.join(IMPOSED_CATEGORIES)} (EN 1991-1-1 6.3)."
            )
        case "snow":
            return (0.5, 0.2, 0.0) if altitude <= 1000 else (0.7, 0.5, 0.2)
        case "wind":
            return 0.6, 0.2, 0.0
        case "temperature":
            return 0.6, 0.5, 0.0
    known = ("imposed", "snow", "wind", "temperature")
    raise InputError(f"unknown variable action '{action}'. {suggestion(action, known)}")


@dataclass(frozen=True)
class VariableAction:
    """An action whose ``alternatives`` (load patterns, wind directions) exclude one another.

    Each alternative gives the factors on the load cases that make up its characteristic value.
    A ``roof_imposed`` action never meets a ``snow_or_wind`` one (EN 1991-1-1 3.3.2(1)).
    """

    name: str
    alternatives: tuple[Mapping[str, float], ...]
    psi0: float
    psi2: float
    roof_imposed: bool = False
    snow_or_wind: bool = False

    def __post_init__(self) -> None:
        if not self.alternatives:
            raise InputError(f"variable action '{self.name}' has no load case. Give it one.")
        if not (0 <= self.psi0 <= 1 and 0 <= self.psi2 <= 1):
            raise InputError(f"variable action '{self.name}': give psi0 and psi2 from 0 to 1.")


def variable_action(
    name: str,
    action: str,
    alternatives: Iterable[Mapping[str, float]],
    category: str = "",
    altitude: float = 0,
) -> VariableAction:
    """An action with the factors and exclusions of its kind; see :func:`psi_factors`."""
    psi0, _, psi2 = psi_factors(action, category, altitude)
    return VariableAction(
        name,
        tuple(alternatives),
        psi0,
        psi2,
        roof_imposed=action == "imposed" and category.upper() == "H",
        snow_or_wind=action in ("snow", "wind"),
    )


def fundamental(
    permanent: Sequence[str],
    variables: Sequence[VariableAction],
    annex: Annex,
    *,
    favourable_with: Collection[str] | None = None,
) -> Combinations:
    """Eq. 6.10: each action leads in turn, with each of the others present or absent.

    All permanent cases share one factor, unfavourable or favourable. ``favourable_with`` keeps
    the favourable one to combinations of the actions it names. Permanent load alone comes only
    with the unfavourable factor, which governs.
    """
    heavy = _permanent_term(permanent, annex.gamma_g, f"{annex.gamma_g:g} ")
    light = _permanent_term(permanent, annex.gamma_g_favourable, f"{annex.gamma_g_favourable} ")
    relieving = _named(variables, favourable_with)
    return _collect(
        chain(
            [(heavy,)],
            ((heavy, *terms) for terms in _each_leading(variables, annex.gamma_q)),
            ((light, *terms) for terms in _each_leading(relieving, annex.gamma_q)),
        )
    )


def characteristic(permanent: Sequence[str], variables: Sequence[VariableAction]) -> Combinations:
    """Eq. 6.14b: each action leads in turn, with each of the others present or absent."""
    weight = _permanent_term(permanent)
    return _collect((weight, *terms) for terms in chain([()], _each_leading(variables, 1.0)))


def quasi_permanent(permanent: Sequence[str], variables: Sequence[VariableAction]) -> Combinations:
    """Eq. 6.16b: psi2 times each action, present or absent."""
    choices = [[_ABSENT, *_terms(action, action.psi2)] for action in variables if action.psi2]
    return _collect(product([_permanent_term(permanent)], *choices))


def seismic_gravity(permanent: Sequence[str], variables: Sequence[VariableAction]) -> Combinations:
    """Eq. 6.12b without the earthquake: psi2 times every action, as in the seismic mass.

    The names end in "+ E", which tells them from those of serviceability.
    """
    choices = [_terms(action, action.psi2) for action in variables if action.psi2]
    gravity = _collect(product([_permanent_term(permanent)], *choices))
    return {f"{name} + E": factors for name, factors in gravity.items()} or {"E": {}}


def count_fundamental(
    variables: Sequence[VariableAction], *, favourable_with: Collection[str] | None = None
) -> int:
    """How many :func:`fundamental` would build, duplicates included, without building any."""
    return 1 + _count_leading(variables) + _count_leading(_named(variables, favourable_with))


def count_characteristic(variables: Sequence[VariableAction]) -> int:
    """How many :func:`characteristic` would build, duplicates included."""
    return 1 + _count_leading(variables)


def count_quasi_permanent(variables: Sequence[VariableAction]) -> int:
    """How many :func:`quasi_permanent` would build; :func:`seismic_gravity` builds no more."""
    return prod(1 + len(action.alternatives) for action in variables if action.psi2)


class _Term(NamedTuple):
    label: str
    factors: Mapping[str, float]


_ABSENT = _Term("", {})


def _named(
    variables: Sequence[VariableAction], names: Collection[str] | None
) -> list[VariableAction]:
    return [action for action in variables if names is None or action.name in names]


def _companions(variables: Sequence[VariableAction], leading: int) -> list[list[VariableAction]]:
    """The largest sets of actions that may accompany the leading one together."""
    first = variables[leading]
    others = [action for index, action in enumerate(variables) if index != leading and action.psi0]
    without_weather = [action for action in others if not action.snow_or_wind]
    without_roofs = [action for action in others if not action.roof_imposed]
    if first.roof_imposed:
        return [without_weather]
    if first.snow_or_wind or len(without_roofs) == len(others):
        return [without_roofs]
    return [without_weather, without_roofs]


def _each_leading(variables: Sequence[VariableAction], gamma: float) -> Iterator[tuple[_Term, ...]]:
    for index, leading in enumerate(variables):
        for others in _companions(variables, index):
            choices = [[_ABSENT, *_terms(other, gamma * other.psi0)] for other in others]
            yield from product(_terms(leading, gamma), *choices)


def _count_leading(variables: Sequence[VariableAction]) -> int:
    return sum(
        len(leading.alternatives) * prod(1 + len(other.alternatives) for other in others)
        for index, leading in enumerate(variables)
        for others in _companions(variables, index)
    )


def _permanent_term(cases: Sequence[str], gamma: float = 1.0, prefix: str = "") -> _Term:
    if not cases:
        return _ABSENT
    factors = dict.fromkeys(cases, 1.0)
    label = _label(factors, otherwise=f"({len(factors)} permanent cases)")
    return _Term(prefix + label, dict.fromkeys(cases, gamma))


def _terms(action: VariableAction, factor: float) -> list[_Term]:
    several = len(action.alternatives) > 1
    return [
        _Term(
            _times(factor, _label(cases, f"{action.name}[{number}]" if several else action.name)),
            {case: factor * share for case, share in cases.items()},
        )
        for number, cases in enumerate(action.alternatives, start=1)
    ]


def _label(cases: Mapping[str, float], otherwise: str) -> str:
    if not 1 <= len(cases) <= _MOST_CASES_NAMED:
        return otherwise
    terms = (("- " if share < 0 else "+ ") + _times(abs(share), c) for c, share in cases.items())
    text = " ".join(terms).removeprefix("+ ")
    return text if text in cases else f"({text})"


def _times(factor: float, label: str) -> str:
    return label if factor == 1 else f"{factor:g} {label}"


def _collect(sums: Iterable[Sequence[_Term]]) -> Combinations:
    """Add up the terms of each combination, drop repeats and make the names unique."""
    combinations: Combinations = {}
    seen: set[frozenset[tuple[str, float]]] = set()
    for terms in sums:
        totals: dict[str, float] = {}
        for term in terms:
            for case, factor in term.factors.items():
                totals[case] = round(totals.get(case, 0.0) + factor, 12)
        factors = {case: factor for case, factor in totals.items() if factor}
        key = frozenset(factors.items())
        if not factors or key in seen:
            continue
        seen.add(key)
        name = " + ".join(term.label for term in terms if term.label)
        while name in combinations:
            name += "'"
        combinations[name] = factors
    return combinations
