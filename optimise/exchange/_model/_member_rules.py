"""Gives each member its buckling lengths and deflection limits: its own, its group's, or ours."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, Literal

from optimise.exchange._model._buckling import RunBuckling
from optimise.exchange._model._deflection import deflection_spans
from optimise.exchange._model._file import MemberTable
from optimise.exchange._model._holds import Holds
from optimise.exchange._model._reading import Reading, some
from optimise.exchange._model._slab import composite_of
from optimise.exchange._model._values import GroupRules, MemberRules
from optimise.model._members import DeflectionLimit, Member, Stability

_TOTAL, _VARIABLE = 250.0, 300.0
# The largest of the tabulated cases: a fixed-ended beam under a uniform load.
_SAFE_C2 = 1.6
_NOTES = {
    "lengths": "Buckling lengths run between the points that supports, bracing, floors or moment "
    "frames hold: {}.",
    "longer": "These have an end that nothing holds in some direction, so they buckle with the "
    "members that continue them, or as cantilevers on at least twice their length: {}.",
    "forks": "Flanges are free between a member's ends and bearings, where it is held sideways and "
    "against twist (restraints_at, lateral_restraint): {}.",
    "height": "Loads act on the top flange (load_height): {}.",
    "sway": "These columns can sway, so Cmy and Cmz are at least 0.9: {}.",
    "c2": f"With C1 given alone, C2 is {_SAFE_C2:g}: {{}}.",
    "total": f"Deflection is limited to L/{_TOTAL:g} span by span, with L twice the length of a "
    "cantilever (deflection_limit): {}.",
    "variable": f"Deflection under variable loads is limited to L/{_VARIABLE:g} "
    "(deflection_limit_variable): {}.",
}


class RuledMembers:
    """``members`` carry their rules. Without ``with_defaults`` they get only those given."""

    def __init__(
        self,
        reading: Reading,
        holds: Holds,
        groups: Mapping[str, GroupRules],
        loaded: Collection[str],
        *,
        with_defaults: bool,
    ) -> None:
        self._reading, self._with_defaults = reading, with_defaults
        self._noted: dict[str, list[str]] = defaultdict(list)
        self.longer_by_choice: list[str] = []
        shared = {
            name: {k: v for k, v in group if k in MemberRules.model_fields and v is not None}
            for name, group in groups.items()
        }
        rules = [self._merged(table, shared[table.group]) for table in reading.file.members]
        frame, members = holds.frame, list(holds.frame.members)
        for number, run in enumerate(frame.runs):
            buckling, spans = RunBuckling(holds, number, rules), deflection_spans(holds, number)
            for piece in run.pieces:
                member, own = members[piece.member], rules[piece.member]
                length = run.stations[piece.last] - run.stations[piece.first]
                bends = member.kind == "beam" or member.name in loaded
                sags = not run.is_column and member.kind != "tie" and (bends or len(run.pieces) > 1)
                members[piece.member] = replace(
                    member,
                    stability=self._stability(
                        own, buckling.stability(piece), length, run.is_column
                    ),
                    deflection=DeflectionLimit(
                        total=self._limit(own, "total", sags),
                        variable=self._limit(own, "variable", sags),
                        spans=spans[piece.member],
                    ),
                    bolt_hole=(own.bolt_hole_mm or 0.0) / 1000,
                    composite=composite_of(reading, member, own.composite, length),
                )
        self.members: tuple[Member, ...] = tuple(members)
        if with_defaults:
            noted = self._noted
            reading.defaults += [t.format(some(noted[k])) for k, t in _NOTES.items() if noted[k]]
        if overruled := self._noted["overruled"]:
            reading.warn(
                ("members",), f"a member's own key overrides its group's: {some(overruled)}."
            )

    def _merged(self, table: MemberTable, shared: Mapping[str, Any]) -> MemberTable:
        own = vars(table)
        self._noted["overruled"] += [
            f"{key} of {table.name}" for key in shared if own[key] not in (None, shared[key])
        ]
        missing = {key: value for key, value in shared.items() if own[key] is None}
        return table.model_copy(update=missing) if missing else table

    def _stability(
        self, rules: MemberTable, found: Stability, length: float, is_column: bool
    ) -> Stability:
        given = rules.stability_keys()
        if rules.restraints_at == ():  # an empty list also sets aside those that were found
            given["restraints"] = ()
        is_beam = rules.type == "beam"
        longer = {
            name
            for name in ("length_y", "length_z", "length_ltb")
            if (getattr(found, name) or 0.0) > 1.001 * length and name not in given
        }
        # The member's own diagram says nothing of the moments along a longer run.
        factors = {f"cm_{axis}": 1.0 for axis in "yz" if f"length_{axis}" in longer}
        if "c1" in given and "c2" not in given:
            factors["c2"] = _SAFE_C2
        if (
            is_column
            and found.sway
            and max(given.get(f"length_{a}", 0) for a in "yz") > 1.001 * length
        ):
            self.longer_by_choice.append(rules.group)
        is_free = is_beam and given.get("held") != "both" and "length_ltb" not in given
        for note, applies in (
            ("lengths", rules.type != "tie" and not {"length_y", "length_z"} <= given.keys()),
            ("forks", is_free and not given.get("held") and rules.restraints_at is None),
            ("height", is_beam and not is_column and "load_height" not in given),
            ("sway", is_beam and found.sway and "sway" not in given),
            ("c2", "c2" in factors),
        ):
            if applies:
                self._noted[note].append(rules.group)
        if longer and rules.type != "tie":
            self._noted["longer"].append(rules.name)
        changes: dict[str, Any] = factors | given
        return replace(found, **changes) if changes else found

    def _limit(
        self, rules: MemberTable, kind: Literal["total", "variable"], sags: bool
    ) -> float | None:
        limits = self._reading.file.limits
        own, common, default = (
            (rules.deflection_limit, limits.deflection, _TOTAL)
            if kind == "total"
            else (rules.deflection_limit_variable, limits.deflection_variable, _VARIABLE)
        )
        value = own or (common if sags else None)
        if value is None and sags and self._with_defaults:
            self._noted[kind].append(rules.group)
            return default
        return None if value == "none" else value
