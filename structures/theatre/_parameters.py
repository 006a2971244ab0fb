"""The keys of ``[parameters]``. Their defaults give the thesis's units."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from optimise._errors import InputError
from optimise._schema import Count, NonNegative, Number, Schema, outside_ranges, spelt_as
from structures._steel import GradeName

_HIGHEST_Q = 1.5
_ROUNDING = 1e-9
# Treads at least this high, in m, are braced by default.
_BRACED_VERTICALLY_FROM = 1.5
_BRACED_IN_PLAN_FROM = 1.2

_Bays = Annotated[Count, Field(le=12)]
_Span = Annotated[Number, Field(ge=0.5, le=20)]
_Pressure = Annotated[NonNegative, Field(le=50)]
_Treads = Annotated[int, Field(ge=0, strict=True)]

# A quantity's value, and the least and most for which the layout was meant.
_Ranges = dict[str, tuple[float, float, float]]


class UnitParameters(Schema):
    """What the stage and the grandstand have in common."""

    nx: _Bays = Field(default=2, description="Bays along x")
    Lx: _Span = Field(default=5.0, description="Length of a bay along x, in m")
    column_web: Annotated[Literal["x", "y"], spelt_as("x", "y")] = Field(
        default="y", description='The direction of the column webs: "y" or "x"'
    )
    inner_columns: bool = Field(
        default=False, description="Size the inner columns apart, as the group column_inner"
    )
    ltb_restraint: Annotated[
        Literal["none", "joists", "deck"], spelt_as("none", "joists", "deck")
    ] = Field(
        default="none",
        description='What holds beams against lateral buckling: "none", "joists" (the stage\'s x '
        'beams, at each joist) or "deck" (every top flange, all along)',
    )
    deck: _Pressure = Field(default=2.0, description="Weight of deck and services, in kN/m2")
    deck_min: _Pressure = Field(
        default=0.3, description="Deck weight that can be relied on against the wind, in kN/m2"
    )
    imposed: _Pressure = Field(default=5.0, description="Imposed load, in kN/m2")
    psi2: NonNegative = Field(
        default=0.6, le=1, description="Share of the imposed load present in an earthquake"
    )
    mu: Number = Field(default=0.6, ge=0.01, le=1.5, description="Friction under the feet")
    grade: GradeName = Field(default="S355", description="Steel grade")
    q: Number = Field(default=1.5, ge=1, description="Seismic behaviour factor, from 1 to 1.5")

    @field_validator("q")
    @classmethod
    def _needs_no_capacity_design(cls, q: float) -> float:
        if q > _HIGHEST_Q:
            raise InputError(
                f"q above {_HIGHEST_Q} needs capacity design (EN 1998-1 section 6), "
                f"which these units do not have. Use {_HIGHEST_Q} or less"
            )
        return q

    def unusual(self) -> list[str]:
        """A warning for each value outside the range for which the layout was meant."""
        return outside_ranges(self._ranges())

    def _ranges(self) -> _Ranges:
        return {
            "nx": (self.nx, 1, 6),
            "deck": (self.deck, 0.3, 2.5),
            "deck_min": (self.deck_min, 0, 2),
            "imposed": (self.imposed, 4, 7.5),
            "mu": (self.mu, 0.2, 0.6),
        }


class StageParameters(UnitParameters):
    """A level platform on a grid of columns, with joists along y."""

    ny: _Bays = Field(default=2, description="Bays along y")
    Ly: _Span = Field(default=5.0, description="Length of a bay along y, the joists' span, in m")
    H: Number = Field(default=1.2, ge=0.2, le=10, description="Height of the deck, in m")
    ns: Count = Field(default=5, le=20, description="Spaces between joists in each bay along x")
    joist_ends: Annotated[Literal["continuous", "pinned"], spelt_as("continuous", "pinned")] = (
        Field(default="continuous", description='Joists at inner beams: "continuous" or "pinned"')
    )
    braced_bays: Annotated[Literal["all", "one"], spelt_as("all", "one")] = Field(
        default="all", description='Bays with X bracing on each side: "all" or "one"'
    )

    @field_validator("braced_bays", mode="before")
    @classmethod
    def _may_say_per_side(cls, given: Any) -> Any:
        in_full = {"one per side": "one", "all perimeter bays": "all"}
        return in_full.get(str(given).casefold().replace("_", " ").replace("-", " "), given)

    def _ranges(self) -> _Ranges:
        return super()._ranges() | {
            "ny": (self.ny, 1, 6),
            "Lx": (self.Lx, 2.5, 6),
            "Ly": (self.Ly, 2.5, 6),
            "H": (self.H, 0.6, 2),
            "the joist spacing Lx/ns": (self.Lx / self.ns, 0.5, 1.25),
        }


class GrandstandParameters(UnitParameters):
    """Treads that step down from the back edge at y = 0."""

    imposed: _Pressure = Field(default=7.5, description="Imposed load, in kN/m2")
    nr: Count = Field(default=5, le=20, description="Rows of seats, one tread each")
    t: Number = Field(default=1.2, ge=0.3, le=5, description="Depth of a tread, in m")
    r: Number = Field(default=0.45, ge=0.06, le=1.5, description="Height of a riser, in m")
    railing: NonNegative = Field(
        default=1.0, le=20, description="Weight of the railing at the back and ends, in kN/m"
    )
    brace_v_treads: _Treads | None = Field(
        default=None,
        description="Treads, from the top, with X bracing in the end frames; "
        f"by default those at least {_BRACED_VERTICALLY_FROM} m high",
    )
    brace_h_treads: _Treads | None = Field(
        default=None,
        description="Treads, from the top, with plan bracing; "
        f"by default those at least {_BRACED_IN_PLAN_FROM} m high",
    )
    brace_x: bool = Field(default=False, description="Add X bracing to the back wall")

    @model_validator(mode="after")
    def _braces_existing_treads(self) -> Self:
        for name in ("brace_v_treads", "brace_h_treads"):
            if (getattr(self, name) or 0) > self.nr:
                raise InputError(f"{name} is more than the {self.nr} treads (nr). Give fewer")
        return self

    def level(self, tread: int) -> float:
        """The height of a tread, counted from 0 at the top."""
        return (self.nr - tread) * self.r

    @property
    def treads_braced_vertically(self) -> range:
        """The treads with X bracing under them."""
        return self._top_treads(self.brace_v_treads, _BRACED_VERTICALLY_FROM)

    @property
    def treads_braced_in_plan(self) -> range:
        """The treads with a diagonal in each bay."""
        return self._top_treads(self.brace_h_treads, _BRACED_IN_PLAN_FROM)

    def _top_treads(self, count: int | None, lowest: float) -> range:
        if count is None:
            count = sum(self.level(tread) >= lowest - _ROUNDING for tread in range(self.nr))
        return range(count)

    def _ranges(self) -> _Ranges:
        return super()._ranges() | {
            "Lx": (self.Lx, 2, 6),
            "nr": (self.nr, 2, 10),
            "t": (self.t, 0.9, 1.4),
            "r": (self.r, 0.15, 0.6),
        }
