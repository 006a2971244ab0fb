"""The kinds of value in a model file, and the keys that members share with their groups."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from optimise._schema import NonNegative, Number, Positive, Schema, spelt_as
from optimise.exchange._model._slab_keys import CompositeTable
from optimise.sections._material import find_grade

# Far beyond any structure, and far below what would overflow.
LARGEST = 1e9
_STABILITY_KEYS = {
    "buckling_length_y": "length_y",
    "buckling_length_z": "length_z",
    "buckling_length_v": "length_v",
    "buckling_length_torsion": "length_torsion",
    "buckling_length_ltb": "length_ltb",
    "lateral_restraint": "held",
    "load_height": "load_height",
    "sway": "sway",
    "C1": "c1",
    "C2": "c2",
    "Cmy": "cm_y",
    "Cmz": "cm_z",
    "CmLT": "cm_lt",
}


def _number_as_name(value: Any) -> Any:
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


def one_as_list(value: Any) -> Any:
    """A single name or number stands for a list of one."""
    return [value] if isinstance(value, str | int | float) else value


def _three_numbers(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 3:
        raise ValueError("expected three numbers, [x, y, z], with z up; also in a plane model")
    return value


def _of_sane_size(value: float) -> float:
    if abs(value) > LARGEST:
        raise ValueError(f"{value:g} is beyond any structure. Units are m, kN and t")
    return value


def _off_as_none(value: Any) -> Any:
    is_off = value == 0 or str(value).strip().casefold() in ("none", "off")
    return "none" if is_off and value is not None else value


def _restraint_places(value: Any) -> Any:
    return "nodes" if str(value).strip().casefold() == "nodes" else one_as_list(value)


Name = Annotated[str, Field(min_length=1, max_length=200), BeforeValidator(_number_as_name)]
Names = Annotated[tuple[Name, ...], BeforeValidator(one_as_list)]
Quantity = Annotated[Number, AfterValidator(_of_sane_size)]
Triple = Annotated[tuple[Quantity, Quantity, Quantity], BeforeValidator(_three_numbers)]
Share = Annotated[Number, Field(ge=0, le=1)]
Direction = Annotated[Literal["ux", "uy", "uz"], spelt_as("ux", "uy", "uz")]
Directions = Annotated[tuple[Direction, ...], Field(min_length=1), BeforeValidator(one_as_list)]
Divisor = Annotated[
    Annotated[Number, Field(ge=50, le=1e5)] | Literal["none"], BeforeValidator(_off_as_none)
]
DriftRatio = Annotated[
    Annotated[Number, Field(ge=1e-5, le=0.05)] | Literal["none"], BeforeValidator(_off_as_none)
]

_Length = Annotated[NonNegative, Field(le=500)]
_Fractions = Annotated[tuple[Annotated[Positive, Field(lt=1)], ...], Field(max_length=100)]
_Modulus = Annotated[Number, Field(ge=1000, le=2e6)]
_Strength = Annotated[Number, Field(ge=10, le=3000)]


class MaterialTable(Schema):
    """A steel grade, or a material's own properties. These override those of a grade."""

    grade: str | None = Field(None, description="Steel grade, S235 to S460")
    E_MPa: _Modulus | None = Field(None, description="Elastic modulus in MPa; 210000 for steel")
    G_MPa: Annotated[Number, Field(ge=100, le=1e6)] | None = Field(
        None, description="Shear modulus in MPa; 81000 for steel, or else E / 2.6"
    )
    density_kg_m3: Annotated[Number, Field(ge=100, le=1e5)] | None = Field(
        None, description="Density in kg/m3; 7850 for steel"
    )
    unit_weight_kN_m3: Annotated[Number, Field(ge=1, le=1000)] | None = Field(
        None, description="Unit weight in kN/m3; by default the density times 9.81"
    )
    fy_MPa: _Strength | None = Field(None, description="Yield strength in MPa, at any thickness")
    fu_MPa: _Strength | None = Field(
        None, description="Ultimate strength in MPa; without a grade it defaults to fy"
    )
    expansion: Annotated[NonNegative, Field(le=1e-3)] | None = Field(
        None, description="Thermal expansion per K; 12e-6 for steel"
    )

    @model_validator(mode="before")
    @classmethod
    def _text_is_a_grade(cls, value: Any) -> Any:
        return {"grade": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _is_physical(self) -> Self:
        if self.grade is not None:
            find_grade(self.grade)
        if self.fy_MPa and self.fu_MPa and self.fu_MPa < self.fy_MPa:
            raise ValueError("fu_MPa is below fy_MPa. Swap or correct them")
        return self


class MemberRules(Schema):
    """How members buckle and how far they may deflect. A member's own key overrides its group's."""

    buckling_length_y: _Length | None = Field(
        None, description="Buckling length about the major axis, in m; 0 if it cannot buckle"
    )
    buckling_length_z: _Length | None = Field(
        None, description="Buckling length about the minor axis, in m"
    )
    buckling_length_v: _Length | None = Field(
        None, description="Buckling length of an angle about its weakest axis, in m"
    )
    buckling_length_torsion: _Length | None = Field(
        None, description="Length for torsional buckling, in m"
    )
    buckling_length_ltb: _Length | None = Field(
        None, description="Length for lateral-torsional buckling, in m"
    )
    lateral_restraint: (
        Annotated[Literal["none", "top", "both"], spelt_as("none", "top", "both")] | None
    ) = Field(None, description="Flanges held sideways all along the member")
    restraints_at: (
        Annotated[_Fractions | Literal["nodes"], BeforeValidator(_restraint_places)] | None
    ) = Field(
        None,
        description="Fractions of the length at which it is held sideways and against twist, or "
        '"nodes" for all its nodes',
    )
    deflection_limit: Divisor | None = Field(
        None,
        description='Span over the greatest deflection under all loads: 250 is L/250; or "none"',
    )
    deflection_limit_variable: Divisor | None = Field(
        None,
        description="Span over the greatest deflection under variable loads: 300 is L/300; "
        'or "none"',
    )
    load_height: Annotated[Number, Field(ge=-2, le=5)] | None = Field(
        None,
        description="Height of the loads above the shear centre, as a fraction of the depth; "
        "0.5 is the top flange",
    )
    bolt_hole_mm: Annotated[NonNegative, Field(le=100)] | None = Field(
        None, description="Diameter of the bolt holes that weaken it in tension, in mm"
    )
    composite: CompositeTable | None = Field(
        None, description="Makes a beam act with the model's slab, through studs"
    )

    def stability_keys(self) -> dict[str, Any]:
        """What is given, under the names that a member's ``Stability`` has for it."""
        given = vars(self)
        keys = {name: given[k] for k, name in _STABILITY_KEYS.items() if given.get(k) is not None}
        return {"held": "top"} | keys if self.composite else keys


class GroupRules(MemberRules):
    """What ``[groups.NAME]`` says of a group besides its sections."""

    grade: str | None = Field(None, description="Steel grade, S235 to S460")
    material: MaterialTable | None = Field(
        None, description="A material of its own, in place of the model's"
    )
    sway_limit: Divisor | None = Field(
        None, description='For columns of a model: storey height over sway, as in 150; or "none"'
    )
    drift_limit: DriftRatio | None = Field(
        None,
        description="For columns of a model: seismic drift over storey height, as in 0.005; "
        'or "none"',
    )
