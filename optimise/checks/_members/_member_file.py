"""The input of ``optimise member``: one member and the forces on it."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from optimise._errors import InputError
from optimise._schema import NonNegative, Number, Positive, Schema, spelt_as
from optimise.sections import _shapes as shapes
from optimise.sections._catalogue import find_section
from optimise.sections._material import MPA, Material, find_grade
from optimise.sections._section import Section

_Force = Annotated[Number, Field(ge=-1e9, le=1e9)]
_Length = Annotated[Number, Field(ge=1e-3, le=1e3)]
_Ratio = Annotated[Number, Field(ge=-1, le=1)]
_MomentFactor = Annotated[Number, Field(ge=0.4, le=2)]
_Modulus = Annotated[Number, Field(ge=1e3, le=1e6)]
_PartialFactor = Annotated[Number, Field(ge=1, le=3)]
_NEEDS = {
    "I": ("h", "b", "tw", "tf"),
    "RHS": ("h", "b", "t"),
    "SHS": ("b", "t"),
    "CHS": ("D", "t"),
    "L": ("b", "t"),
}


class Dimensions(Schema):
    """A section by its dimensions in mm."""

    name: str = "section"
    shape: Annotated[Literal["I", "RHS", "SHS", "CHS", "L"], spelt_as(*_NEEDS)]
    finish: Annotated[Literal["hot", "cold"], spelt_as("hot", "cold")] = "hot"
    unit: Literal["mm"] = "mm"
    h: Positive | None = None
    b: Positive | None = None
    tw: Positive | None = None
    tf: Positive | None = None
    t: Positive | None = None
    D: Positive | None = None
    r: NonNegative = 0.0
    r1: NonNegative = 0.0
    r2: NonNegative = 0.0

    def section(self) -> Section:
        """The section with its properties."""
        given = self.model_dump()
        if self.shape == "SHS":
            given["b"] = self.b or self.h
        size = [given[key] for key in _NEEDS[self.shape]]
        if None in size:
            raise InputError(f"shape {self.shape} needs {', '.join(_NEEDS[self.shape])}, in mm")
        cold = self.finish == "cold"
        match self.shape:
            case "I":
                return shapes.i_section(self.name, size[0], size[1], size[2], size[3], self.r)
            case "RHS" | "SHS":
                return shapes.rhs(self.name, self.h or size[0], size[-2], size[-1], cold)
            case "CHS":
                return shapes.chs(self.name, size[0], size[1], cold)
            case "L":
                return shapes.angle(self.name, size[0], size[1], self.r1, self.r2)


def _section(value: Any) -> Section:
    if isinstance(value, Section):
        return value
    if isinstance(value, str):
        return find_section(value)
    return Dimensions.model_validate(value).section()


class MemberFile(Schema):
    """Forces are in kN and kNm with compression positive. A missing length skips that check."""

    section: Annotated[Section, PlainValidator(_section)]
    fy: Annotated[Number, Field(ge=100, le=700)] | None = Field(None, description="In MPa.")
    grade: str | None = Field(None, description="In place of fy.")
    E: _Modulus = 210_000.0
    G: _Modulus = 81_000.0
    gamma_M0: _PartialFactor = 1.0
    gamma_M1: _PartialFactor = 1.0
    eta: Annotated[Number, Field(ge=1, le=1.2)] | None = None
    N_Ed: _Force = 0.0
    Vy_Ed: _Force = 0.0
    Vz_Ed: _Force = 0.0
    T_Ed: _Force = 0.0
    My_Ed: _Force = 0.0
    Mz_Ed: _Force = 0.0
    Lcr_y: _Length | None = None
    Lcr_z: _Length | None = None
    Lcr_v: _Length | None = None
    Lcr_T: _Length | None = None
    L_LT: _Length | None = None
    ltb_method: Annotated[Literal["general", "rolled"], spelt_as("general", "rolled")] = "general"
    C1: Annotated[Number, Field(ge=0.1, le=10)] | None = None
    C2: Annotated[Number, Field(ge=0, le=10)] | None = None
    zg: Annotated[Number, Field(ge=-1e4, le=1e4)] = Field(0.0, description="In mm.")
    kc: Annotated[Number, Field(ge=0.3, le=1)] | None = None
    psi_y: _Ratio | None = None
    psi_z: _Ratio | None = None
    Cmy: _MomentFactor | None = None
    Cmz: _MomentFactor | None = None
    CmLT: _MomentFactor | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.fy is None and self.grade is None:
            raise ValueError('give the steel: fy in MPa, or a grade such as "S355"')
        if self.zg > 0 and self.C2 is None and self.L_LT is not None:
            raise ValueError("zg needs C2 (0.454 for a uniform load; 0 for end moments alone)")
        self.material()
        return self

    def material(self) -> Material:
        """The steel; a given fy holds at every thickness."""
        steel = find_grade(self.grade or "S355")
        if self.fy is not None:
            steel = replace(steel, fy=(self.fy * MPA, self.fy * MPA))
        return replace(steel, elastic_modulus=self.E * MPA, shear_modulus=self.G * MPA)
