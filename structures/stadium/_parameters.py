"""The keys of ``[parameters]``. Their defaults give the reconstructed roof."""

from itertools import pairwise
from math import radians, tan
from typing import Annotated, Self

from pydantic import Field, model_validator

from optimise._errors import InputError
from optimise._schema import Count, NonNegative, Number, Schema, outside_ranges
from structures._ranges import unusual_keys
from structures._steel import GradeName
from structures.stadium._source import INNER_WIND, OUTER_WIND, WALL_WIND, WIND_ANGLES

_Coefficients = tuple[Annotated[Number, Field(ge=-5, le=5)], ...]
_WIND_KEYS = ("wind_wall", "wind_outer", "wind_inner")
_RANGES = {
    "frames": (24, 64),
    "a_i": (55, 80),
    "b_i": (40, 65),
    "n": (2.0, 2.6),
    "span_x": (25, 55),
    "span_y": (25, 55),
    "z_o": (15, 30),
    "column_lean": (0, 15),
    "crown_rise": (7, 14),
    "f_c": (0.2, 0.4),
    "outer_panels": (2, 6),
    "inner_panels": (4, 12),
    "girt_rows": (3, 5),
    "cladding": (0.1, 1.5),
    "equipment": (0, 5),
    "return_period": (50, 100),
    "coefficient_scale": (1, 2),
}


class Parameters(Schema):
    """A doubly symmetric oval roof, with x along the pitch."""

    frames: Count = Field(default=40, ge=12, le=96, description="Frames, a multiple of 4")
    a_i: Number = Field(default=64.0, ge=20, le=150, description="Half the opening along x, in m")
    b_i: Number = Field(default=45.64, ge=20, le=150, description="Half the opening along y, in m")
    n: Number = Field(default=2.334, ge=2, le=4, description="Exponent of the superellipses")
    span_x: Number = Field(default=40.5, ge=10, le=80, description="Span on the x axis, in m")
    span_y: Number = Field(default=48.5, ge=10, le=80, description="Span on the y axis, in m")
    z_o: Number = Field(default=20.7, ge=5, le=60, description="Level of the outer ring, in m")
    column_lean: Number = Field(
        default=8.06, ge=0, le=25, description="Outward lean of the columns, in degrees"
    )
    crown_rise: Number = Field(
        default=9.65, ge=2, le=25, description="The crown ring above the outer ring, in m"
    )
    tip_rise: NonNegative = Field(
        default=4.8, description="The inner ring above the outer ring, in m"
    )
    f_c: Number = Field(
        default=0.298, ge=0.1, le=0.6, description="Where the crown lies, as a share of the span"
    )
    outer_panels: Count = Field(default=4, le=10, description="Panels of the outer slope")
    inner_panels: Count = Field(default=8, le=20, description="Panels of the inner slope, even")
    girt_rows: Count = Field(default=3, le=9, description="Rows of girts, odd")
    braced_bays: Count = Field(default=12, description="Braced bays of the wall, a multiple of 4")
    outer_slope_x: bool = Field(default=False, description="Add a cross to the outer slope's bays")
    web_diagonals: bool = Field(default=False, description="Add diagonals to the frames' webs")
    fine_groups: bool = Field(
        default=False, description="Size purlins by row, and rings and frames by sector"
    )
    grade: GradeName = Field(default="S355", description="Steel grade")

    cladding: NonNegative = Field(default=1.0, le=10, description="On roof and wall, in kN/m2")
    least_cladding: NonNegative = Field(
        default=0.1, description="The most of it that counts against uplift, in kN/m2"
    )
    equipment: NonNegative = Field(default=1.5, le=50, description="On the mid ring, in kN/m")
    Q_roof: NonNegative = Field(default=0.5, le=10, description="Imposed on the roof, in kN/m2")
    return_period: Number = Field(
        default=100.0, ge=10, le=1000, description="Of the snow and the wind, in years"
    )
    wind_angles: tuple[Number, ...] = Field(
        default=WIND_ANGLES, description="Angles of a bay from upwind, from 0 to 180 degrees"
    )
    wind_wall: _Coefficients = Field(
        default=WALL_WIND,
        description="Net pressure coefficient at each angle, positive inwards; a placeholder",
    )
    wind_outer: _Coefficients = Field(
        default=OUTER_WIND, description="The same on the outer slope; a placeholder"
    )
    wind_inner: _Coefficients = Field(
        default=INNER_WIND, description="The same on the inner slope; a placeholder"
    )
    coefficient_scale: Number = Field(
        default=1.0, gt=0, le=5, description="A factor on all wind coefficients"
    )
    structural_factor: Number = Field(
        default=1.0, ge=0.5, le=3, description="cs cd of EN 1991-1-4 section 6"
    )
    warming: NonNegative = Field(default=35.0, le=100, description="Rise in the shade, in K")
    cooling: NonNegative = Field(default=30.0, le=100, description="Fall of temperature, in K")
    solar_gain: NonNegative = Field(default=0.0, le=100, description="Added to the rise, in K")
    q: Number = Field(
        default=1.0, ge=1, le=1.5, description="Behaviour factor; 1 takes the elastic spectrum"
    )
    damping: Number = Field(
        default=0.03, ge=0.005, le=0.1, description="Damping, as a fraction of critical"
    )

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        angles = self.wind_angles
        rising = all(before < after for before, after in pairwise(angles))
        narrowest = min(self.a_i + self.span_x, self.b_i + self.span_y)
        remedies = {
            "give frames as a multiple of 4": self.frames % 4 == 0,
            "give an even number of inner_panels": self.inner_panels % 2 == 0,
            "give an odd number of girt_rows": self.girt_rows % 2 == 1,
            f"give braced_bays as a multiple of 4, from 8 to frames ({self.frames})": (
                self.braced_bays % 4 == 0 and 8 <= self.braced_bays <= self.frames
            ),
            "the crown must stand above the tip. Give tip_rise less than crown_rise": (
                self.tip_rise < self.crown_rise
            ),
            "the column bases crowd the centre. Give less column_lean": (
                self.head_offset < narrowest / 3
            ),
            "give wind_angles rising from 0 to 180": (
                rising and angles[:1] == (0,) and angles[-1:] == (180,)
            ),
        } | {
            f"give {key} one value for each of the {len(angles)} wind_angles": (
                len(getattr(self, key)) == len(angles)
            )
            for key in _WIND_KEYS
        }
        for remedy, is_met in remedies.items():
            if not is_met:
                raise InputError(remedy)
        return self

    @property
    def head_offset(self) -> float:
        """How far a column's head lies outside its base, in m."""
        return self.z_o * tan(radians(self.column_lean))

    @property
    def placeholder_winds(self) -> list[str]:
        """The keys of the wind coefficients that are still the defaults."""
        fields = type(self).model_fields
        return [key for key in _WIND_KEYS if getattr(self, key) == fields[key].default]

    def unusual(self) -> list[str]:
        """A warning for each value outside the range for which the layout was meant."""
        ratios = {
            "a_i / b_i": (self.a_i / self.b_i, 1.0, 1.6),
            "tip_rise / crown_rise": (self.tip_rise / self.crown_rise, 0.0, 0.6),
        }
        return unusual_keys(self, _RANGES) + outside_ranges(ratios)
