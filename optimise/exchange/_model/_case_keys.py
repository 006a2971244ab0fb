"""The keys of a model file's load cases, combinations and seismic settings."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from optimise._schema import NonNegative, Number, Schema, spelt_as
from optimise.eurocode._en1998_steel import LOW_DISSIPATION_Q, MOST_REDUNDANCY
from optimise.exchange._model._values import (
    Directions,
    Name,
    Names,
    Quantity,
    Share,
    Triple,
    one_as_list,
)

_ACTIONS = ("permanent", "imposed", "snow", "wind", "temperature")
_System = Annotated[
    Literal["moment-frame", "concentric-bracing"], spelt_as("moment-frame", "concentric-bracing")
]
_OWN_KEYS = {
    "regular_in_plan": "moment-frame",
    "au_a1": "moment-frame",
    "doubler_plates": "moment-frame",
    "brace_buckling_factor": "concentric-bracing",
}
_FRAME_KEYS = (
    "brace_buckling_factor",
    "dissipative",
    "ductility",
    "regular_in_elevation",
    "regular_in_plan",
    "au_a1",
    "doubler_plates",
)

_Factor = Annotated[Number, Field(ge=-100, le=100)]
_Position = Annotated[Quantity, Field(ge=-1e-3)]
_Axes = Annotated[Literal["global", "local"], spelt_as("global", "local")]


def _require_one(table: Schema, *keys: str) -> None:
    if sum(bool(getattr(table, key)) for key in keys) != 1:
        raise ValueError(f"say what is loaded, with exactly one of: {', '.join(keys)}")


class NodalTable(Schema):
    """A force and a moment at each of some nodes."""

    node: Name | None = Field(None, description="The loaded node")
    nodes: Names | None = Field(None, description="Several nodes, each with the whole load")
    group: Name | None = Field(None, description="Every node of this group's members")
    force: Triple = Field((0.0, 0.0, 0.0), description="Force in kN, in global axes")
    moment: Triple = Field((0.0, 0.0, 0.0), description="Moment in kNm, about global axes")

    @model_validator(mode="after")
    def _has_a_place(self) -> Self:
        _require_one(self, "node", "nodes", "group")
        return self


class OnMembers(Schema):
    """A load on each of some members."""

    member: Name | None = Field(None, description="The loaded member")
    members: Names | None = Field(None, description="Several members, each with the whole load")
    group: Name | None = Field(None, description="Every member of this group")

    @model_validator(mode="after")
    def _has_a_place(self) -> Self:
        _require_one(self, "member", "members", "group")
        return self


class PointTable(OnMembers):
    """A force on a member."""

    at: _Position = Field(description="Distance from the member's start, in m")
    force: Triple = Field(description="Force in kN")
    axes: _Axes = Field("global", description="The axes of the force")


class LineTable(OnMembers):
    """A uniform or trapezoidal load along a member, or part of it."""

    force: Triple = Field(description="Force in kN per metre of member")
    force_end: Triple | None = Field(None, description="The force at 'end', if it varies")
    start: _Position = Field(0.0, description="Where it starts, in m from the member's start")
    end: _Position | None = Field(None, description="Where it ends; by default the member's end")
    axes: _Axes = Field("global", description="The axes of the force")
    projected: bool = Field(
        False,
        description="Each global component is per metre of the member as seen along it: snow "
        "on plan",
    )

    @model_validator(mode="after")
    def _projects_in_global_axes(self) -> Self:
        if self.projected and self.axes == "local":
            raise ValueError("a projected load is in global axes. Remove 'axes' or 'projected'")
        return self


class AreaTable(Schema):
    """A uniform load on a rectangular panel, which the beams along its edges carry."""

    nodes: Names = Field(min_length=4, max_length=4, description="Four corners, in order round it")
    force: Triple = Field(description="Force in kN per square metre of panel, in global axes")
    spread: Annotated[Literal["two-way", "one-way"], spelt_as("two-way", "one-way")] = Field(
        "two-way",
        description="two-way follows the 45 degree rule; one-way loads the edge between the "
        "first two corners and the edge opposite",
    )
    projected: bool = Field(
        False, description="Each component is per square metre of the panel as seen along it"
    )


class TemperatureTable(OnMembers):
    """A uniform change of temperature."""

    change: Annotated[Number, Field(ge=-1000, le=1000)] = Field(description="The rise, in K")


class CaseTable(Schema):
    """``[cases.NAME]``: loads that act together."""

    action: (
        Annotated[
            Literal["permanent", "imposed", "snow", "wind", "temperature"], spelt_as(*_ACTIONS)
        ]
        | None
    ) = Field(
        None, description="The kind of action; left out, permanent with self_weight, else imposed"
    )
    category: (
        Annotated[Literal["A", "B", "C", "D", "E", "F", "G", "H"], spelt_as(*"ABCDEFGH")] | None
    ) = Field(
        None,
        description="Category of an imposed load (EN 1991-1-1 6.3): A homes, B offices, C "
        "assembly, D shops, E storage, F and G traffic, H roofs; left out, the psi factors of E",
    )
    psi0: Share | None = Field(None, description="Combination factor; by default Table A1.1")
    psi2: Share | None = Field(None, description="Quasi-permanent factor; by default Table A1.1")
    exclusive: Name | None = Field(
        None, description="Cases that share this word never act together"
    )
    together: Name | None = Field(
        None, description="Cases that share this word always act together"
    )
    self_weight: bool | Annotated[Number, Field(ge=0, le=10)] = Field(
        False, description="Includes the weight of the steel: true, or a factor on it"
    )
    nodal: tuple[NodalTable, ...] = Field((), description="Loads at nodes")
    point: tuple[PointTable, ...] = Field((), description="Point loads on members")
    line: tuple[LineTable, ...] = Field((), description="Distributed loads on members")
    area: tuple[AreaTable, ...] = Field((), description="Loads on panels")
    temperature: tuple[TemperatureTable, ...] = Field((), description="Changes of temperature")

    @model_validator(mode="after")
    def _keys_suit_the_action(self) -> Self:
        if self.category and self.action != "imposed":
            raise ValueError("only an imposed load has a category. Remove it, or change 'action'")
        if self.action == "permanent" and self.exclusive:
            raise ValueError(
                "permanent cases always act. Remove 'exclusive', and give [combinations] that "
                "choose between them"
            )
        return self


class CombinationTable(Schema):
    """One entry of ``[combinations]``."""

    state: Annotated[Literal["uls", "sls", "seismic"], spelt_as("uls", "sls", "seismic")] = Field(
        "uls", description="Limit state; seismic holds the loads that act with the earthquake"
    )
    factors: dict[str, _Factor] = Field(description="The factor on each load case")


class SeismicTable(Schema):
    """``[seismic]``: how the earthquake of the study's ``site.agR`` acts."""

    system: _System | None = Field(
        None, description="The dissipative system, whose capacity design is then checked"
    )
    q: Annotated[Number, Field(ge=1)] = Field(
        1.5, description="Behaviour factor: at most 1.5, or the limit of the system"
    )
    dissipative: Annotated[Names, BeforeValidator(one_as_list)] = Field(
        (),
        description="The groups that yield: a moment frame's beams, or the braces (ties as "
        "diagonals, truss members in a V or an inverted V)",
    )
    ductility: Annotated[Literal["DCM", "DCH"], spelt_as("DCM", "DCH")] = Field(
        "DCM", description="Ductility class, which with the system limits q"
    )
    regular_in_elevation: bool = Field(
        True, description="EN 1998-1 4.2.3.3; if false, the limit on q is 20 % lower"
    )
    regular_in_plan: bool = Field(
        True, description="EN 1998-1 4.2.3.2; if false, the default au/a1 is halfway to 1"
    )
    au_a1: Annotated[Number, Field(ge=1, le=MOST_REDUNDANCY)] | None = Field(
        None, description="From a pushover analysis; by default 1.1 to 1.3, by storeys and bays"
    )
    doubler_plates: bool = Field(
        True, description="Whether a column's web may get a plate at a joint; its mass is counted"
    )
    brace_buckling_factor: Annotated[Number, Field(ge=0.25, le=1)] | None = Field(
        None,
        description="A dissipative brace's buckling length over its length, for its slenderness; "
        "by default 0.5 where two cross, else 1",
    )
    damping: Annotated[Number, Field(ge=0.001, le=0.3)] = Field(
        0.05, description="Damping ratio, for combining modes"
    )
    directions: (
        Annotated[
            tuple[Annotated[Literal["x", "y", "z"], spelt_as("x", "y", "z")], ...],
            Field(min_length=1),
            BeforeValidator(one_as_list),
        ]
        | None
    ) = Field(
        None,
        description="Directions of shaking; by default the horizontal ones that the model can "
        "move in. Add z for the vertical component, whose q is at most 1.5",
    )
    elastic: bool = Field(
        False, description="Design for the elastic spectra, corrected for damping; needs q = 1"
    )
    eccentricity: Annotated[NonNegative, Field(le=0.5)] = Field(
        0.05, description="Accidental eccentricity of a diaphragm's mass, over its size in plan"
    )
    mass_directions: Directions = Field(
        ("ux", "uy", "uz"), description="The directions in which masses act"
    )
    mass_cases: dict[str, Annotated[NonNegative, Field(le=100)]] = Field(
        default_factory=dict,
        description="Cases whose weight is mass, with factors; by default G + psi2 Q",
    )
    lumped_at: Names | None = Field(
        None, description="The nodes that take the mass of members; by default all"
    )

    @field_validator("q")
    @classmethod
    def _needs_no_capacity_design(cls, q: Any, info: ValidationInfo) -> Any:
        if q > LOW_DISSIPATION_Q and info.data.get("system", "faulty") is None:
            raise ValueError(
                f"q = {q:g} needs a dissipative system with capacity design (EN 1998-1 section "
                f'6). Use {LOW_DISSIPATION_Q} or less, or give system = "moment-frame" or '
                "\"concentric-bracing\" and its 'dissipative' groups"
            )
        return q

    @model_validator(mode="after")
    def _system_is_whole(self) -> Self:
        if self.system and not self.dissipative:
            raise ValueError("a system needs 'dissipative': the groups of members that yield")
        if self.elastic and self.q != 1:
            raise ValueError("the elastic spectra have no behaviour factor. Write q = 1")
        if self.directions and set(self.directions) == {"z"}:
            raise ValueError("the vertical component never acts alone. Add x or y to 'directions'")
        defaults = type(self).model_fields
        given = [key for key in _FRAME_KEYS if getattr(self, key) != defaults[key].default]
        if given and not self.system:
            raise ValueError(f"'{given[0]}' acts only with a system. Add the key 'system'")
        for key in given:
            if _OWN_KEYS.get(key, self.system) != self.system:
                raise ValueError(f"'{key}' acts only with system = \"{_OWN_KEYS[key]}\". Remove it")
        return self
