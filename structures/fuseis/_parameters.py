"""The keys of ``[parameters]``. Their defaults give the thesis's building."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from optimise._errors import InputError
from optimise._schema import Count, NonNegative, Number, Schema
from optimise.model._composite import Slab, Stud
from optimise.model._members import Cut
from structures._floors import SYMDECK, StudSize, read_stud
from structures._ranges import unusual_keys
from structures._steel import GradeName
from structures.fuseis._source import CUTS, LONGEST_DECK_SPAN, RULE_CUT, SLAB_WEIGHT

_Bays = Annotated[Count, Field(le=12)]
_Span = Annotated[Number, Field(ge=3, le=15)]
_Pressure = Annotated[NonNegative, Field(le=50)]
_ROUNDING = 1e-9
_SHORTEST_BEAM = 0.5  # m, between a gravity column and a FUSEIS column

_RANGES = {
    "storeys": (2, 8),
    "storey_height": (3.0, 4.5),
    "nx": (2, 6),
    "ny": (2, 6),
    "Lx": (5, 9),
    "Ly": (5, 9),
    "deck_spans": (2, 4),
    "Lf": (1.2, 2.5),
    "links_per_storey": (3, 6),
    "cut_start": (0.50, 0.75),
    "cut_length": (0.65, 0.85),
    "cut_depth": (0.10, 0.25),
    "joint_factor": (0, 8),
    "slab_depth": (0.13, 0.20),
    "G2": (1, 4),
    "Q": (2, 5),
    "q": (2, 5),
    "drift_limit": (0.005, 0.010),
    "theta_limit": (0.1, 0.3),
    "link_shear_limit": (0.5, 1.0),
}


class Parameters(Schema):
    """Gravity columns on a grid, composite floors, and FUSEIS systems in the four facades."""

    storeys: Count = Field(default=5, le=15, description="Number of storeys")
    storey_height: Number = Field(default=3.4, ge=2, le=8, description="Height of a storey, in m")
    nx: _Bays = Field(default=3, description="Bays along x")
    ny: _Bays = Field(default=3, description="Bays along y")
    Lx: _Span = Field(default=6.0, description="Bay along x, the secondary beams' span, in m")
    Ly: _Span = Field(default=7.0, description="Bay along y, in m")
    deck_spans: Count = Field(
        default=3,
        ge=2,
        le=8,
        description=f"Spans of the deck in a bay along y, each {LONGEST_DECK_SPAN} m at most",
    )

    systems: Count = Field(default=1, description="FUSEIS systems in each facade")
    systems_x: Count | None = Field(
        default=None, description="Systems in each facade along x; by default as systems"
    )
    systems_y: Count | None = Field(
        default=None, description="Systems in each facade along y; by default as systems"
    )
    Lf: Number = Field(
        default=1.5, ge=0.5, description="Distance between the axes of a system's columns, in m"
    )
    links_per_storey: Count = Field(
        default=4, le=10, description="Links in a storey, evenly spaced, the last at the floor"
    )
    base_link: bool = Field(default=True, description="Add a link between the columns' feet")
    cut_start: NonNegative | None = Field(
        default=None,
        le=2,
        description="Column face to flange cut, a/bf. With none of the three cut keys, each storey "
        f"has the thesis's cut; with any, this one defaults to {RULE_CUT.start}",
    )
    cut_length: Number | None = Field(
        default=None,
        gt=0,
        le=2,
        description=f"Length of a cut, b/h; {RULE_CUT.length} if another cut key is given",
    )
    cut_depth: Number | None = Field(
        default=None,
        gt=0,
        le=0.4,
        description=f"Cut on each side, g/bf; {RULE_CUT.depth} if another cut key is given",
    )
    rigid_zone: NonNegative | None = Field(
        default=None,
        description="Rigid length at each end of a link, in m; by default half the column's depth "
        '(0.2 under rules = "thesis")',
    )

    joint_factor: NonNegative = Field(
        default=4.0, le=25, description="Sj L/(E Ia) of a beam's joint to a column flange; 0 pins"
    )
    slab_depth: Number = Field(
        default=SYMDECK.depth, description="Overall depth of the slab on its 73 mm deck, in m"
    )
    stud: StudSize = Field(
        default=None,
        description='Diameter and welded height of the studs in mm, as in "19x120"; by default the '
        "tallest that the slab covers",
    )
    G2: _Pressure = Field(default=2.5, description="Finishes on floors and roof, in kN/m2")
    Q: _Pressure = Field(default=3.0, description="Office load on floors and roof, in kN/m2")
    q: Number = Field(default=5.0, ge=1, le=6.5, description="Seismic behaviour factor")

    drift_limit: Number = Field(
        default=0.0075,
        gt=0,
        le=0.05,
        description="Limit on nu dr/h: 0.005 with brittle partitions, 0.0075 ductile, 0.010 none",
    )
    theta_limit: Number | None = Field(
        default=None,
        gt=0,
        le=0.3,
        description='Limit on theta; by default 0.2 (0.3 under rules = "thesis")',
    )
    link_shear_limit: Number = Field(
        default=0.5, gt=0, le=1, description="Limit on a link's capacity shear, as a share of Vpl"
    )
    omega_spread: Number | Literal["off"] = Field(
        default=1.25,
        description='Limit on the links\' largest overstrength over the least, or "off"',
    )
    link_grade: GradeName = Field(default="S235", description="Steel grade of the links")
    grade: GradeName = Field(default="S355", description="Steel grade of all other members")

    split_columns: bool = Field(
        default=False, description="Size interior, edge and corner gravity columns apart"
    )
    column_tiers: Count = Field(
        default=1, description="Lengths of gravity column over the height, each with its section"
    )
    split_directions: bool = Field(
        default=False, description="Size the columns and links of the x and y systems apart"
    )
    split_facade_beams: bool = Field(
        default=False, description="Size the main beams in the facades apart"
    )

    @field_validator("slab_depth")
    @classmethod
    def _covers_the_deck(cls, depth: float) -> float:
        if not 0.123 <= depth <= 0.4:
            raise InputError(
                "slab_depth is in m. Give 0.123 to 0.4: the deck needs 50 mm of concrete over its "
                "ribs (EN 1994-1-1 9.2.1)"
            )
        return depth

    @field_validator("omega_spread", mode="plain")
    @classmethod
    def _is_a_spread(cls, given: object) -> float | str:
        if given is False or str(given).casefold() == "off":
            return "off"
        if isinstance(given, bool) or not isinstance(given, int | float) or not 1 <= given <= 100:
            raise InputError('give omega_spread as a number from 1 to 100, or "off"')
        return float(given)

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        for axis, bays in (("x", self.nx), ("y", self.ny)):
            if self.systems_along(axis) > bays:
                name = f"systems_{axis}" if getattr(self, f"systems_{axis}") else "systems"
                raise InputError(
                    f"{name} is more than the {bays} bays along {axis} (n{axis}). Give fewer"
                )
        if (widest := min(self.Lx, self.Ly) - 2 * _SHORTEST_BEAM) < self.Lf:
            raise InputError(f"Lf = {self.Lf:g} does not fit in a bay. Give {widest:g} m or less")
        if self.Ly / self.deck_spans > LONGEST_DECK_SPAN + _ROUNDING:
            raise InputError(
                f"the deck would span Ly/deck_spans = {self.Ly / self.deck_spans:.2f} m, and can "
                f"span {LONGEST_DECK_SPAN} m. Raise deck_spans"
            )
        if self.column_tiers > self.storeys:
            raise InputError(f"column_tiers is more than the {self.storeys} storeys. Give fewer")
        return self

    def systems_along(self, axis: str) -> int:
        """The systems in each of the two facades that run along "x" or "y"."""
        return (self.systems_x if axis == "x" else self.systems_y) or self.systems

    @property
    def has_thesis_cuts(self) -> bool:
        """Whether no key describes the cuts."""
        return self.cut_start is None and self.cut_length is None and self.cut_depth is None

    def cut(self, storey: int) -> Cut:
        """The cut in the links of a storey, counted from 1."""
        if self.has_thesis_cuts:
            return CUTS[min(storey, len(CUTS)) - 1]
        given = {"start": self.cut_start, "length": self.cut_length, "depth": self.cut_depth}
        return replace(RULE_CUT, **{key: x for key, x in given.items() if x is not None})

    def slab(self, default: Stud | None = None) -> Slab:
        """The thesis's deck and concrete, with ``stud`` or else the ``default``."""
        stud = default if self.stud is None else read_stud(self.stud)
        return replace(SYMDECK, depth=self.slab_depth, stud=stud)

    @property
    def slab_weight(self) -> float:
        """Slab and deck, in kN/m2."""
        return SLAB_WEIGHT + self.slab().weight - SYMDECK.weight

    def unusual(self) -> list[str]:
        """A warning for each value outside the range for which the layout was meant."""
        return unusual_keys(self, _RANGES)
