"""The keys of a model file's slab, and of the beams that act with it."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from optimise._schema import NonNegative, Number, Schema, spelt_as


def _one_for_both(value: Any) -> Any:
    return [value, value] if isinstance(value, int | float) else value


def _one_name_as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


_Size = Annotated[Number, Field(ge=10, le=1000)]
_Reach = Annotated[NonNegative, Field(le=50)]


class DeckTable(Schema):
    """The profiled sheeting under a slab."""

    rib_height_mm: _Size = Field(description="hp, in mm")
    rib_width_mm: _Size = Field(
        description="b0 in mm: the mean width of a concrete rib, or the least of a re-entrant one"
    )
    rib_pitch_mm: _Size = Field(description="From rib to rib, in mm")
    thickness_mm: Annotated[Number, Field(ge=0.5, le=3)] = Field(0.75, description="Of the sheet")
    holed: bool = Field(False, description="Studs stand in holes, not welded through the sheet")


class StudTable(Schema):
    """A headed stud."""

    diameter_mm: _Size = Field(description="Of the shank, in mm")
    height_mm: _Size = Field(description="As welded, in mm")
    fu_MPa: Annotated[Number, Field(ge=200, le=800)] = Field(450, description="Ultimate strength")


class SlabTable(Schema):
    """``[slab]``: the concrete of the members that are ``composite``. It adds no load."""

    depth_mm: Annotated[Number, Field(ge=50, le=1000)] = Field(description="Overall depth, in mm")
    fck_MPa: Annotated[Number, Field(ge=20, le=60)] = Field(25, description="Cylinder strength")
    Ecm_MPa: Annotated[Number, Field(ge=20_000, le=50_000)] | None = Field(
        None, description="Short-term modulus; by default from EN 1992-1-1 Table 3.1"
    )
    deck: DeckTable | None = Field(None, description="Left out, the slab is solid")
    stud: StudTable | None = Field(None, description="By default the tallest that is of use")
    casting: Annotated[tuple[str, ...], BeforeValidator(_one_name_as_list)] | None = Field(
        None, description="The cases that hold the wet slab; by default every permanent one"
    )
    vibration_mm: Annotated[Number, Field(ge=1, le=1000)] | Literal["none"] = Field(
        28.0, description='The greatest deflection under all loads, against vibration; or "none"'
    )

    @model_validator(mode="after")
    def _deck_fits(self) -> Self:
        if self.deck and self.deck.rib_height_mm >= self.depth_mm:
            raise ValueError("depth_mm is the overall depth, so it must exceed rib_height_mm")
        if self.deck and self.deck.rib_width_mm >= self.deck.rib_pitch_mm:
            raise ValueError("rib_width_mm must be less than rib_pitch_mm")
        return self


class CompositeTable(Schema):
    """How a beam acts with the model's slab."""

    sides: Annotated[
        tuple[_Reach, _Reach],
        BeforeValidator(_one_for_both, json_schema_input_type=_Reach | tuple[_Reach, _Reach]),
    ] = Field(description="Slab on each side in m: half way to the next beam, or to the edge")
    ribs: Annotated[Literal["across", "along"], spelt_as("across", "along")] | None = Field(
        None, description="How the deck's ribs run to the beam; required with a deck"
    )
    propped: bool = Field(False, description="Whether it has a prop at mid-span during casting")

    @model_validator(mode="after")
    def _has_slab(self) -> Self:
        if not any(self.sides):
            raise ValueError("'sides' leaves it no slab. Give half the distance to the next beam")
        return self
