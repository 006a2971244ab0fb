"""The keys of ``[parameters]``. Their defaults give the reconstructed museum."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from optimise._errors import InputError
from optimise._schema import Count, NonNegative, Number, Schema, outside_ranges, spelt_as
from optimise.model._composite import Slab, Stud
from optimise.sections._material import MPA
from structures._floors import SYMDECK, StudSize, read_stud
from structures._ranges import unusual_keys
from structures._steel import GradeName
from structures.museum._source import CONCRETE_MODULI, SLAB_DEPTH, SLAB_WEIGHT

_Bays = Annotated[
    tuple[Annotated[Number, Field(ge=3, le=20)], ...], Field(min_length=3, max_length=20)
]
_Height = Annotated[Number, Field(ge=3, le=12)]
_Pressure = Annotated[NonNegative, Field(le=50)]
_Extent = tuple[Count, Count]
_Braced = Annotated[tuple[Count, ...], Field(min_length=1)]
_CONCRETES = {"C20/25": 20, "C25/30": 25, "C30/37": 30, "C35/45": 35, "C40/50": 40}

_RANGES = {
    "base_step": (0, 4),
    "joist_spacing": (1.5, 3.0),
    "exhibits": (0, 6),
    "Q": (3, 7.5),
    "core_wall": (0, 60),
    "slab_depth": (0.143, 0.253),
    "q": (1.5, 4),
    "column_diameter": (273, 508),
}


class Parameters(Schema):
    """Four floors on a grid. Grid lines and bays count from 1 at the south-west corner."""

    x_bays: _Bays = Field(
        default=(7.0, 7.0, 14.0, 7.0, 12.0, 12.0, 12.0, 12.0, 12.0, 7.0, 7.0),
        description="Bays from west to east, the spans of the main beams, in m",
    )
    y_bays: _Bays = Field(
        default=(6.0, 7.0, 7.0, 6.0, 7.0, 7.0, 6.0),
        description="Bays from south to north, the spans of the joists, in m",
    )
    storey_heights: tuple[_Height, _Height, _Height, _Height] = Field(
        default=(8.0, 7.0, 7.0, 6.0), description="The four storeys from the ground up, in m"
    )
    base_step: NonNegative = Field(
        default=3.0, description="How much higher the western columns' bases stand, in m"
    )
    stepped_lines: Count = Field(default=3, description="Grid lines from the west on that step")
    joist_spacing: Number = Field(
        default=2.0, ge=1, le=3, description="Largest spacing of the joists, in m"
    )

    core_x: _Extent = Field(default=(5, 9), description="First and last bay of the core along x")
    core_y: _Extent = Field(default=(3, 5), description="First and last bay of the core along y")
    core_void: bool = Field(default=True, description="Leave floor 3 open over the core")
    ramp: bool = Field(default=True, description="Add the ramp, in a void of floors 1 and 2")
    ramp_x: _Extent = Field(default=(6, 8), description="First and last bay of the ramp along x")
    ramp_y: Count = Field(default=3, description="The ramp's bay along y")
    roof_x: _Extent = Field(default=(4, 10), description="First and last bay of storey 4 along x")
    braced_x: _Braced = Field(
        default=(4, 5, 9, 10), description="Braced bays of the south and north facades"
    )
    braced_y: _Braced = Field(
        default=(2, 3, 5, 6), description="Braced bays of each storey's west and east facades"
    )
    bases: Annotated[
        Literal["pinned", "fixed_ry", "fixed"], spelt_as("pinned", "fixed_ry", "fixed")
    ] = Field(
        default="fixed_ry",
        description='Column bases: "pinned", "fixed", or "fixed_ry" against sway along x only',
    )

    G2: _Pressure = Field(default=1.0, description="Finishes on floors, roof and ramp, in kN/m2")
    exhibits: _Pressure = Field(default=3.0, description="Permanent exhibits on floor 1, in kN/m2")
    exhibits_from: Count = Field(default=4, description="First bay along x with exhibits")
    core_wall: NonNegative = Field(
        default=30.0, le=500, description="Wall round the core, standing on floor 2, in kN/m"
    )
    Q: _Pressure = Field(default=5.0, description="Imposed load on floors and ramp, in kN/m2")
    Q_roof: _Pressure = Field(default=0.5, description="Imposed load on the roof, in kN/m2")
    q: Number = Field(default=3.0, ge=1, le=4, description="Seismic behaviour factor")

    slab_depth: Number = Field(
        default=SLAB_DEPTH,
        ge=0.123,
        le=0.4,
        description="Overall depth of the slab on its 73 mm deck, in m; its weight follows",
    )
    concrete: Annotated[
        Literal["C20/25", "C25/30", "C30/37", "C35/45", "C40/50"], spelt_as(*_CONCRETES)
    ] = Field(default="C25/30", description='Class of the concrete, "C20/25" to "C40/50"')
    stud: StudSize = Field(
        default=None,
        description='Diameter and welded height of the studs in mm, as in "19x120"; by default the '
        'tallest of use (25x125 under rules = "thesis")',
    )
    grade: GradeName = Field(default="S355", description="Steel grade of all members")
    ipe_beams: bool = Field(default=False, description="Offer IPE beams besides HEA and HEB")
    column_diameter: Number = Field(
        default=323.9, ge=150, le=1000, description="Outer diameter of every column, in mm"
    )
    drift_limit: Number = Field(
        default=0.005, gt=0, le=0.05, description="Limit on nu dr/h: 0.005 with brittle glazing"
    )
    min_frequency: Number | None = Field(
        default=None,
        gt=0,
        le=30,
        description="Least fundamental frequency of a floor, in Hz; by default it is only reported",
    )

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        nx, ny = len(self.x_bays), len(self.y_bays)
        _require_within("roof_x", self.roof_x, (1, nx), "x_bays")
        first, last = self.roof_x
        _require_within("core_x", self.core_x, (first + 1, last - 1), "the inner bays of roof_x")
        _require_within("core_y", self.core_y, (2, ny - 1), "the inner bays of y_bays")
        if self.ramp:
            _require_within("ramp_x", self.ramp_x, (2, nx - 1), "the inner bays of x_bays")
            _require_within("ramp_y", (self.ramp_y,), (2, ny - 1), "the inner bays of y_bays")
            walls = self.core_x[0] - 1, self.core_x[1]
            crosses = any(self.ramp_x[0] <= wall < self.ramp_x[1] for wall in walls)
            if crosses and self.core_y[0] <= self.ramp_y <= self.core_y[1]:
                raise InputError(
                    "ramp_x opens a void under the core's end wall. Keep the ramp on one side of it"
                )
        _require_within("braced_x", tuple(sorted(self.braced_x)), self.roof_x, "roof_x")
        _require_within("braced_y", tuple(sorted(self.braced_y)), (1, ny), "y_bays")
        _require_within("exhibits_from", (self.exhibits_from,), (1, nx), "x_bays")
        if self.stepped_lines > nx:
            raise InputError(f"stepped_lines raises every base. Give {nx} or fewer")
        if self.base_step > self.storey_heights[0] / 2:
            raise InputError("base_step is more than half of storey 1. Give less")
        return self

    def slab(self, default: Stud | None = None) -> Slab:
        """On the thesis's deck, with ``stud`` or else the ``default``."""
        fck = _CONCRETES[self.concrete]
        return replace(
            SYMDECK,
            depth=self.slab_depth,
            fck=fck * MPA,
            modulus=CONCRETE_MODULI[fck] * MPA,
            stud=default if self.stud is None else read_stud(self.stud),
        )

    @property
    def slab_weight(self) -> float:
        """Slab and deck, in kN/m2."""
        return SLAB_WEIGHT + self.slab().weight - replace(SYMDECK, depth=SLAB_DEPTH).weight

    def unusual(self) -> list[str]:
        """A warning for each value outside the range for which the layout was meant."""
        ranges = {}
        for name, least, most in (("x_bays", 5, 16), ("y_bays", 5, 9), ("storey_heights", 4, 9)):
            ranges[f"the least of {name}"] = (min(getattr(self, name)), least, most)
            ranges[f"the largest of {name}"] = (max(getattr(self, name)), least, most)
        return unusual_keys(self, _RANGES) + outside_ranges(ranges)


def _require_within(key: str, bays: tuple[int, ...], limits: tuple[int, int], what: str) -> None:
    if not limits[0] <= bays[0] <= bays[-1] <= limits[1]:
        raise InputError(
            f"{key} must lie within {what}. Give bays from {limits[0]} to {limits[1]}, rising"
        )
