"""The keys of a model file. Units are m, kN and t unless a key names another; z is up."""

from collections.abc import Sized
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from optimise._errors import suggestion
from optimise._schema import NonNegative, Number, Schema, spelt_as
from optimise.exchange._model._case_keys import CaseTable, CombinationTable, SeismicTable
from optimise.exchange._model._slab_keys import SlabTable
from optimise.exchange._model._values import (
    Directions,
    Divisor,
    DriftRatio,
    MaterialTable,
    MemberRules,
    Name,
    Names,
    Quantity,
    Triple,
)
from optimise.model._model import FREEDOMS

MOST = {
    "nodes": 100_000,
    "members": 100_000,
    "cases": 500,
    "combinations": 5000,
    "diaphragms": 500,
    "storeys": 500,
}
MOST_TIES = 2000

_Ends = Annotated[Literal["none", "start", "end", "both"], spelt_as("none", "start", "end", "both")]
_Stiffness = Annotated[
    Annotated[NonNegative, Field(le=1e15)] | Literal["fixed", "free"], spelt_as("fixed", "free")
]
_MomentFactor = Annotated[Number, Field(ge=0.4, le=2)]


class SupportTable(Schema):
    """Each global freedom is "fixed", "free", or a spring in kN/m or kNm/rad."""

    ux: _Stiffness = Field("free", description='Along x: "fixed", "free" or kN/m')
    uy: _Stiffness = Field("free", description='Along y: "fixed", "free" or kN/m')
    uz: _Stiffness = Field("free", description='Along z: "fixed", "free" or kN/m')
    rx: _Stiffness = Field("free", description='About x: "fixed", "free" or kNm/rad')
    ry: _Stiffness = Field("free", description='About y: "fixed", "free" or kNm/rad')
    rz: _Stiffness = Field("free", description='About z: "fixed", "free" or kNm/rad')


def _support_as_table(value: Any) -> Any:
    if not isinstance(value, str | list | tuple):
        return value
    kinds = {"pinned": FREEDOMS[:3], "fixed": FREEDOMS} | {name: (name,) for name in FREEDOMS}
    table: dict[str, str] = {}
    for written in [value] if isinstance(value, str) else value:
        word = str(written).strip().casefold()
        if word not in kinds:
            raise ValueError(f"'{word[:60]}' is no support. {suggestion(word, kinds)}")
        table |= dict.fromkeys(kinds[word], "fixed")
    return table


_Support = Annotated[
    SupportTable,
    BeforeValidator(
        _support_as_table,
        json_schema_input_type=Literal["pinned", "fixed"]
        | list[Literal["ux", "uy", "uz", "rx", "ry", "rz"]]
        | SupportTable,
    ),
]


class JointTable(Schema):
    """The stiffness of a member's end about its local axes."""

    ry: _Stiffness = Field("fixed", description='About the major axis: kNm/rad, 0 or "fixed"')
    rz: _Stiffness = Field("fixed", description='About the minor axis: kNm/rad, 0 or "fixed"')


def _one_for_both_axes(value: Any) -> Any:
    return {"ry": value, "rz": value} if isinstance(value, str | int | float) else value


_Joint = Annotated[
    JointTable, BeforeValidator(_one_for_both_axes, json_schema_input_type=_Stiffness | JointTable)
]


class SpringsTable(Schema):
    """Rotational springs at a member's ends. A number is for both axes, and 0 is a hinge."""

    start: _Joint | None = Field(None, description="At the start, in kNm/rad")
    end: _Joint | None = Field(None, description="At the end, in kNm/rad")


class OffsetsTable(Schema):
    """Rigid arms from the nodes to a member's ends."""

    start: Triple = Field((0.0, 0.0, 0.0), description="At the start, in m and global axes")
    end: Triple = Field((0.0, 0.0, 0.0), description="At the end, in m and global axes")


class MemberTable(MemberRules):
    """One entry of ``members``: a straight bar, checked as one piece."""

    name: Name = Field(description="The member's name")
    start: Name = Field(alias="from", description="The node at its start")
    end: Name = Field(alias="to", description="The node at its end")
    group: Name = Field(description="Members of one group share a section")
    type: Annotated[Literal["beam", "truss", "tie"], spelt_as("beam", "truss", "tie")] = Field(
        "beam", description="A truss is pinned at both ends; a tie also goes slack in compression"
    )
    through: Names | None = Field(
        None,
        description="Inner nodes, in order; left out, a beam joins every node on its axis",
    )
    web: Triple | None = Field(
        None, description="Direction of local z; by default up, and global x in a vertical member"
    )
    hinges: _Ends | None = Field(None, description="Ends at which both bending moments are freed")
    springs: SpringsTable | None = Field(None, description="Rotational springs at the ends")
    free_torsion: _Ends | None = Field(None, description="Ends that pass no torque")
    offsets: OffsetsTable | None = Field(None, description="Rigid arms at the ends")
    shear_deformation: bool | None = Field(None, description="By default as in the whole model")
    sway: bool | None = Field(
        None,
        description="Buckles in a sway mode, so Cmy and Cmz are at least 0.9; by default true "
        "in a column whose ends can sway",
    )
    C1: Annotated[Number, Field(ge=0.1, le=10)] | None = Field(
        None, description="Factor on the critical moment; by default from each moment diagram"
    )
    C2: Annotated[NonNegative, Field(le=10)] | None = Field(
        None, description="Factor on the load height, with C1; by default 1.6 if C1 is given"
    )
    Cmy: _MomentFactor | None = Field(None, description="Annex B factor; by default from My")
    Cmz: _MomentFactor | None = Field(None, description="Annex B factor; by default from Mz")
    CmLT: _MomentFactor | None = Field(None, description="Annex B factor; by default from My")

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.type != "beam" and (self.through or self.springs):
            raise ValueError(
                f"a {self.type} is pinned and has no 'through' or 'springs'. Make it a beam, or "
                "split it at its nodes"
            )
        for end in ("start", "end"):
            if self.hinges in (end, "both") and getattr(self.springs, end, None):
                raise ValueError(f"its {end} has both a hinge and a spring. Keep one")
        if self.C2 is not None and self.C1 is None:
            raise ValueError("C2 acts only with C1. Give both, or neither")
        if self.web is not None and max(map(abs, self.web)) < 1e-9:
            raise ValueError("'web' has no direction. Give one across the member, as in [1, 0, 0]")
        return self


class DiaphragmTable(Schema):
    """A floor that is rigid in plan."""

    level: Quantity | None = Field(None, description="It holds every node at this z, in m")
    nodes: Names | None = Field(None, description="Or it holds these nodes")

    @model_validator(mode="after")
    def _has_nodes(self) -> Self:
        if (self.level is None) == (self.nodes is None):
            raise ValueError("give either 'level' or 'nodes'")
        return self


class DisplacementTable(Schema):
    """A limit on the movement of nodes."""

    nodes: Names = Field(min_length=1, description="The nodes")
    directions: Directions = Field(("ux", "uy", "uz"), description="Each is limited on its own")
    limit_mm: Annotated[Quantity, Field(ge=1e-6)] = Field(description="The limit, in mm")


class LimitsTable(Schema):
    """``[limits]``. A group's or member's own limit overrides these; "none" switches one off."""

    stress_MPa: Annotated[Number, Field(ge=0.001, le=1e4)] | None = Field(
        None, description='The greatest normal stress in MPa; required under rules = "stress"'
    )
    displacements: tuple[DisplacementTable, ...] = Field(
        (), description='Limits in the SLS combinations; under rules = "stress", in all'
    )
    deflection: Divisor | None = Field(
        None, description="Span over a beam's deflection under all loads; by default 250"
    )
    deflection_variable: Divisor | None = Field(
        None, description="Span over a beam's deflection under variable loads; by default 300"
    )
    sway: Divisor | None = Field(
        None, description="Storey height over sway; by default 150 for one storey, 300 for several"
    )
    drift: DriftRatio | None = Field(
        None, description="Seismic drift, times nu and q, over storey height; by default 0.005"
    )


class ModelFile(Schema):
    """A structure of the user's own: a model file, or a study's ``[model]`` table."""

    plane: Annotated[Literal["xz", "yz", "xy"], spelt_as("xz", "yz", "xy")] | None = Field(
        None, description="Only for a plane structure, which is then analysed in this plane"
    )
    material: MaterialTable | None = Field(
        None, description="The material of groups that name none; by default S235"
    )
    shear_deformation: bool = Field(False, description="Whether beams deform in shear")
    nodes: dict[str, Triple] = Field(min_length=2, description="Each node's [x, y, z], in m")
    supports: dict[str, _Support] = Field(
        description='By node: "pinned", "fixed", a list of fixed freedoms, or a table with springs'
    )
    members: tuple[MemberTable, ...] = Field(min_length=1, description="The members")
    diaphragms: dict[str, DiaphragmTable] = Field(
        default_factory=dict, description="Floors that are rigid in plan"
    )
    slab: SlabTable | None = Field(None, description="The slab of the composite beams")
    storeys: tuple[Quantity, ...] = Field(
        (),
        description="Levels between which sway and drift are measured, in m; by default where "
        "beams, diaphragms and supports meet each column",
    )
    masses: dict[str, Annotated[Quantity, Field(ge=0)]] = Field(
        default_factory=dict,
        description="By node, in t. If given, the only masses; if not, they follow from the loads",
    )
    cases: dict[str, CaseTable] = Field(default_factory=dict, description="The load cases")
    combinations: dict[str, CombinationTable] = Field(
        default_factory=dict,
        description='Left out, they follow EN 1990; under rules = "stress", each case acts alone',
    )
    limits: LimitsTable = Field(LimitsTable(), description="Limits for the whole model")
    seismic: SeismicTable = Field(SeismicTable(), description="How an earthquake acts")

    @field_validator(*MOST, mode="before")
    @classmethod
    def _is_within_limits(cls, items: Any, info: ValidationInfo) -> Any:
        most = MOST[info.field_name or ""]
        if isinstance(items, Sized) and len(items) > most:
            raise ValueError(
                f"there are {len(items):,}, and at most {most:,} are supported. Split the model"
            )
        return items
