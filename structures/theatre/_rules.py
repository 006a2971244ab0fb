"""The two rule sets, and the members that they make of a piece of steel.

``code`` applies the Eurocodes to every member in every combination. ``thesis`` keeps to the
thesis's own scope and assumptions, with correct arithmetic.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import dist

from optimise.model._members import DeflectionLimit, Member, Stability, Vector
from structures._rule_set import RuleSet
from structures.theatre._parameters import UnitParameters


@dataclass(frozen=True, kw_only=True)
class Rules(RuleSet):
    """``base`` is the stability from which that of every member starts."""

    load_patterns: bool
    base: Stability
    deflection: DeflectionLimit
    bolt_hole: float


RULES = {
    "code": Rules(
        name="code",
        order="auto",
        load_patterns=True,
        base=Stability(),
        deflection=DeflectionLimit(total=250, variable=300, measured_from="chord"),
        bolt_hole=0.013,  # M12
    ),
    "thesis": Rules(
        name="thesis",
        order="first",
        load_patterns=False,
        base=Stability(length_torsion=0.0, cm_y=0.9, cm_z=0.9),
        deflection=DeflectionLimit(total=250, variable=300, measured_from="ground"),
        bolt_hole=0.0,
    ),
}


def uniform_moment(rules: Rules) -> Stability:
    """Lateral buckling as if the moment were constant, for members with little load along them."""
    return replace(rules.base, c1=1.0, load_height=0.0)


def thesis_frame_beam(buckling_length: float, cm_lt: float) -> Stability:
    """The thesis's factors for a fixed-ended beam loaded on its top flange (4.1.5, 4.2.2)."""
    return replace(
        RULES["thesis"].base,
        length_y=buckling_length,
        length_z=buckling_length,
        c1=1.285,
        c2=1.562,
        cm_lt=cm_lt,
    )


@dataclass(frozen=True)
class Pieces:
    """Makes the members of a unit."""

    nodes: Mapping[str, Vector]
    parameters: UnitParameters
    rules: Rules

    def column(
        self, name: str, nodes: tuple[str, ...], *, inner: bool, thesis_lengths: tuple[float, float]
    ) -> Member:
        """``thesis_lengths`` are the thesis's buckling lengths for bowing along x and along y."""
        along_x, along_y = thesis_lengths
        web_along_y = self.parameters.column_web == "y"
        if self.rules.follows_thesis:
            major, minor = (along_y, along_x) if web_along_y else (along_x, along_y)
            stability = replace(self.rules.base, length_y=major, length_z=minor, length_ltb=0.0)
        else:
            stability = replace(uniform_moment(self.rules), sway=True)
        return Member(
            name,
            nodes,
            "column_inner" if inner and self.parameters.inner_columns else "column",
            web=(0.0, 1.0, 0.0) if web_along_y else (1.0, 0.0, 0.0),
            stability=stability,
        )

    def beam(self, name: str, nodes: tuple[str, ...], group: str, stability: Stability) -> Member:
        """A beam under the deck, rigidly joined."""
        if self.parameters.ltb_restraint == "deck":
            stability = replace(_by_diagram(stability), held="top")
        return Member(name, nodes, group, stability=stability, deflection=self.rules.deflection)

    def brace(
        self, group: str, start: str, end: str, *, y: float = 1.0, z: float = 1.0, v: float = 1.0
    ) -> Member:
        """A diagonal, with its buckling lengths as fractions of its own. Its web is upright."""
        length = dist(self.nodes[start], self.nodes[end])
        return Member(
            f"{group}_{start}-{end}",
            (start, end),
            group,
            kind="truss",
            stability=replace(
                self.rules.base, length_y=y * length, length_z=z * length, length_v=v * length
            ),
            bolt_hole=self.rules.bolt_hole,
        )

    def wall_cross(self, group: str, feet: tuple[str, str], heads: tuple[str, str]) -> list[Member]:
        """An upright X. Its diagonals are joined where they cross, and hold each other in plane."""
        return [
            self.brace(group, start, end, y=0.5, v=0.5)
            for start, end in zip(feet, reversed(heads), strict=True)
        ]


def restrained_at(stability: Stability, fractions: tuple[float, ...]) -> Stability:
    """The same beam, held against lateral buckling at these fractions of its length."""
    return replace(_by_diagram(stability), restraints=fractions) if fractions else stability


def _by_diagram(stability: Stability) -> Stability:
    # The thesis's factors are those of a whole, free span. C1 = 1 is safe for any.
    if stability.c1 in (None, 1.0):
        return stability
    return replace(stability, c1=None, c2=0.0, cm_lt=None)
