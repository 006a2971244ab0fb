"""Load combinations. Envelopes and those of a national standard are expanded by load group."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, product
from math import isclose, prod
from typing import Any

from optimise.eurocode import _en1990 as en1990
from optimise.eurocode._en1990 import Combinations, VariableAction
from optimise.exchange._model._file import MOST
from optimise.exchange._saf import _layout as layout
from optimise.exchange._saf._book import Book
from optimise.exchange._saf._cases import Case
from optimise.exchange._saf._rows import Named, Row, by_name
from optimise.model._site import Site

_ULS, _SLS, _ALS = (
    "ULS (Ultimate Limit State)",
    "SLS (Serviceability Limit State)",
    "ALS (Accidental Limit State)",
)
_NATIONAL, _UNDEFINED = "According national standard", "Not defined"
_STANDARDS = {
    "enulsstrgeosetb": "set B",
    "enulsstrgeosetc": "set C",
    "enslscharacteristic": "characteristic",
    "enslsfrequent": "frequent",
    "enslsquasipermanent": "quasi-permanent",
}
_SELF_WEIGHT = re.compile(
    layout.SELF_WEIGHT_MARK.format(factor=r"([0-9]{1,3}(?:\.[0-9]+)?)", case="(.+)")
)


def read_combinations(book: Book, cases: Named[Case | None], site: Site) -> dict[str, Any]:
    """The model's ``combinations``."""
    result: dict[str, Any] = {}
    rows = by_name("combination", book.rows(layout.COMBINATIONS)).objects
    for row in rows.values():
        state, expanded = _Combination(row, book, cases, site).expand()
        for label, factors in expanded.items():
            name = f"{row.name}: {label}" if label else row.name
            while label and (name in result or name in rows):
                name += "'"
            result[name] = {"state": state, "factors": factors}
        _require_few(row, len(result))
    if rows and not result:
        book.losses.warn("none of its combinations is left, so they are built by EN 1990")
    return result


def rejoin_self_weight(
    cases: dict[str, Any], rows: Named[Case | None], joined: dict[str, Any]
) -> None:
    """Undo the export's split of a case, if every combination still treats the parts as one."""
    for name, case in rows.objects.items():
        mark = case and _SELF_WEIGHT.fullmatch(case.row.text("Description"))
        if not mark or cases[name] != {"action": "permanent", "self_weight": True}:
            continue
        factor, owner = float(mark[1]), mark[2]
        every = [combination["factors"] for combination in joined.values()]
        if owner not in cases or "self_weight" in cases[owner]:
            continue
        if all(isclose(f.get(name, 0.0), factor * f.get(owner, 0.0)) for f in every):
            cases[owner]["self_weight"] = factor == 1 or factor
            del cases[name]
            for factors in every:
                factors.pop(name, None)


def _require_few(row: Row, count: int) -> None:
    if count > MOST["combinations"]:
        raise row.error(
            f"this makes more than the limit of {MOST['combinations']:,} combinations. Put cases "
            "that never act together in exclusive load groups, or export linear combinations."
        )


class _Combination:
    def __init__(self, row: Row, book: Book, cases: Named[Case | None], site: Site) -> None:
        self._row, self._losses, self._site = row, book.losses, site
        short = {"ULS": _ULS, "SLS": _SLS, "ALS": _ALS}
        category = row.choice("Category", (_ULS, _SLS, _ALS, _NATIONAL, _UNDEFINED, *short))
        self._category = short.get(category, category)
        self._factors: dict[str, float] = {}
        self._permanent: dict[str, float] = {}
        self._groups: dict[str, list[Case]] = {}
        for case, factor in self._terms(cases):
            name = case.row.name
            if not case.is_permanent and name not in self._factors:
                self._groups.setdefault(case.group, []).append(case)
            self._factors[name] = self._factors.get(name, 0.0) + factor
            if case.is_permanent:
                self._permanent[name] = self._factors[name]

    def expand(self) -> tuple[str, Combinations]:
        """The limit state, and the linear combinations by label; a lone one has no label."""
        row, category = self._row, self._category
        if not self._factors:
            self._losses.note(row, "a combination without load cases is left out")
            return "uls", {}
        if category == _NATIONAL:
            return self._by_standard()
        state = "sls" if category == _SLS else "uls"
        if category == _ALS and row.text("Description") == layout.SEISMIC_MARK:
            state = "seismic"
        elif category in (_ALS, _UNDEFINED):
            self._losses.note(row, f"the category '{category}' is checked as ULS")
        kind = row.choice("Type", ("Linear", "Envelope", "Nonlinear"), "")
        if kind == "Nonlinear":
            self._losses.note(row, "a nonlinear combination is analysed as analysis.order says")
        rivals = any(g[0].relation == "Exclusive" and g[1:] for g in self._groups.values())
        if rivals and not kind:
            self._losses.note(row, "with exclusive cases and no 'Type', it is read as an envelope")
            kind = "Envelope"
        return state, self._envelope() if kind == "Envelope" else {"": self._factors}

    def _terms(self, cases: Named[Case | None]) -> Iterator[tuple[Case, float]]:
        row = self._row
        numbers = (re.fullmatch(r"[a-z]+([0-9]+)", key) for key in row.cells)
        for number in dict.fromkeys(found[1] for found in numbers if found):
            column, factor_column = f"Load case name {number}", f"Load factor {number}"
            if not row.text(column) and not row.value(factor_column, 0.0):
                continue
            case, factor = cases.of(row, column), row.value(f"Multiplier {number}", 1.0)
            if self._category != _NATIONAL:
                factor *= row.value(factor_column)
            elif row.value(factor_column, 1.0) not in (0, 1):
                what = "a load factor beside a national standard"
                self._losses.lose(row, what, "only the standard's factors and the multipliers act")
            if case and factor:
                yield case, factor

    def _alternatives(self, group: Sequence[Case]) -> list[dict[str, float]]:
        """The sets of a group's cases that can act at one time."""
        sizes = {"Exclusive": [1], "Together": [len(group)]}.get(group[0].relation)
        _require_few(self._row, 1 if sizes else 2 ** len(group) - 1)
        return [
            {case.row.name: self._factors[case.row.name] for case in chosen}
            for count in sizes or range(1, len(group) + 1)
            for chosen in combinations(group, count)
        ]

    def _envelope(self) -> Combinations:
        choices = [[{}, *self._alternatives(group)] for group in self._groups.values()]
        _require_few(self._row, prod(map(len, choices)))
        expanded = {}
        for chosen in product(*choices):
            variable = {case: factor for part in chosen for case, factor in part.items()}
            if self._permanent or variable:
                label = " + ".join(variable) or "permanent loads"
                while label in expanded:
                    label += "'"
                expanded[label] = self._permanent | variable
        return expanded

    def _by_standard(self) -> tuple[str, Combinations]:
        row = self._row
        written = row.required("National standard")
        standard = _STANDARDS.get(layout.folded(written))
        if standard is None:
            self._losses.lose(row, f"a combination by '{written[:60]}'")
            return "uls", {}
        permanent = list(self._permanent)
        actions = [a for g in self._groups.values() if (a := self._action(g, standard))]
        if standard.startswith("set"):
            annex = self._site.national_annex
            if standard == "set C":
                annex = replace(annex, gamma_g=1.0, gamma_q=1.3)  # EN 1990 Table A1.2(C)
            _require_few(row, en1990.count_fundamental(actions))
            return "uls", self._multiplied(en1990.fundamental(permanent, actions, annex))
        if standard != "characteristic":
            self._losses.note(
                row,
                f"deflection and sway are checked in the {standard} combination, whose loads are "
                "lower than those of the characteristic one",
            )
        if standard == "quasi-permanent":
            _require_few(row, en1990.count_quasi_permanent(actions))
            return "sls", self._multiplied(en1990.quasi_permanent(permanent, actions))
        _require_few(row, en1990.count_characteristic(actions))
        return "sls", self._multiplied(en1990.characteristic(permanent, actions))

    def _action(self, group: Sequence[Case], standard: str) -> VariableAction | None:
        """A load group is one action, so its cases lead together."""
        kinds = {(case.keys["action"], case.keys.get("category", "")) for case in group}
        if len(kinds) > 1:
            raise self._row.error(
                f"the load group '{group[0].group}' mixes kinds of load. Give it a 'Load type'."
            )
        ((kind, category),) = kinds
        name, altitude = group[0].group, self._site.altitude
        action = en1990.variable_action(name, kind, self._alternatives(group), category, altitude)
        if standard != "frequent":
            return action
        # Eq. 6.15b is 6.14b for an action of psi1 times the size, with psi2 / psi1 for psi0.
        _, psi1, psi2 = en1990.psi_factors(kind, category, altitude)
        if not psi1:
            return None
        smaller = tuple(_scaled(factors, psi1) for factors in action.alternatives)
        return replace(action, alternatives=smaller, psi0=psi2 / psi1)

    def _multiplied(self, expanded: Combinations) -> Combinations:
        return {
            label: {case: f * self._permanent.get(case, 1.0) for case, f in factors.items()}
            for label, factors in expanded.items()
        }


def _scaled(factors: Mapping[str, float], scale: float) -> dict[str, float]:
    return {case: scale * factor for case, factor in factors.items()}
