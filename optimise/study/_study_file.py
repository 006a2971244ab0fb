"""The keys of a study file. Their descriptions become the comments that ``init`` prints."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, field_validator, model_validator

from optimise._schema import Count, Number, Schema, spelt_as
from optimise.checks._goal import PRICED, Objective
from optimise.exchange._model._values import GroupRules, Names, one_as_list
from optimise.exchange._stock import StockList
from optimise.study._goal_keys import (
    CarbonSettings,
    Ceiling,
    ConstraintSettings,
    CostSettings,
    SizeLimitMm,
    as_list,
)

_Area = Annotated[Number, Field(ge=1e-4, le=1e6)]


class _Candidates(Schema):
    section: str | None = Field(
        None, description="The baseline section; without 'sections', the group is fixed to it"
    )
    sections: Annotated[tuple[str, ...], BeforeValidator(as_list)] | None = Field(
        None, description="Candidates: sections, families and ranges of sizes"
    )
    area_cm2: _Area | None = Field(
        None, description='Under rules = "stress", the baseline as a bare area, in cm2'
    )
    areas_cm2: (
        Annotated[
            tuple[_Area, ...], Field(min_length=1, max_length=10_000), BeforeValidator(one_as_list)
        ]
        | None
    ) = Field(None, description='Under rules = "stress", candidates as bare areas, in cm2')
    max_depth_mm: SizeLimitMm | None = Field(None, description="Greatest section depth, in mm")
    max_width_mm: SizeLimitMm | None = Field(None, description="Greatest section width, in mm")
    max_utilisation: Ceiling | None = Field(
        None, description="The highest utilisation allowed; below 1 keeps a reserve"
    )


class GroupSettings(GroupRules, _Candidates):
    """``[groups.NAME]``. What is left out stays as the structure has it."""

    @model_validator(mode="after")
    def _has_one_baseline(self) -> Self:
        if self.section is not None and self.area_cm2 is not None:
            raise ValueError("'section' and 'area_cm2' are both the baseline. Keep one")
        return self

    @property
    def names_sections(self) -> bool:
        """Whether it has a baseline or candidates."""
        given = self.section, self.sections, self.area_cm2, self.areas_cm2
        return any(each is not None for each in given)


class SafSettings(Schema):
    """``[saf]``: how a model is read from a SAF workbook."""

    sections: dict[str, str] = Field(
        default_factory=dict,
        description="Our section for each cross-section that we cannot resolve",
    )
    waive: Names = Field(
        (), description='Content to leave out although it matters: "Sheet" or "Sheet:row"'
    )
    warnings: tuple[str, ...] = Field(
        (), description="What the import warned of; a stored result keeps it here"
    )


class AnalysisSettings(Schema):
    """``[analysis]``. The defaults come with the structure and its rule set."""

    order: (
        Annotated[Literal["auto", "first", "second"], spelt_as("auto", "first", "second")] | None
    ) = Field(
        None,
        description="auto adds sway imperfections, amplifies sway if alpha_cr is below 10 and "
        "analyses to second order if it is below 3; second adds them and always analyses to "
        "second order; first does none of this",
    )
    min_alpha_cr: float | None = Field(
        None, ge=1, description="The least alpha_cr of the frame, unless order is first; usually 2"
    )
    ltb_method: Annotated[Literal["general", "rolled"], spelt_as("general", "rolled")] | None = (
        Field(
            None,
            description="Lateral-torsional buckling: general is EN 1993-1-1 6.3.2.2, rolled is "
            "6.3.2.3",
        )
    )


class SearchSettings(Schema):
    """``[search]``."""

    method: Annotated[
        Literal["auto", "plain-ga", "resize", "exhaustive"],
        spelt_as("auto", "plain-ga", "resize", "exhaustive"),
    ] = Field(
        "auto",
        description="auto is the guided genetic algorithm; exhaustive proves the optimum of short "
        "candidate lists",
    )
    objectives: Annotated[
        tuple[Annotated[Objective, spelt_as(*get_args(Objective))], ...], BeforeValidator(as_list)
    ] = Field(
        ("mass",),
        description="What is minimised: mass, cost or carbon. Several give a front of trade-offs, "
        "and may include distinct_sections, drift and utilisation",
    )
    evaluations: Count | None = Field(
        None,
        description="A cap on the designs analysed; left out, the search stops when it stalls",
    )
    seed: int = Field(1, ge=0, description="The same seed gives the same design")

    @field_validator("seed", mode="before")
    @classmethod
    def _is_not_a_boolean(cls, seed: Any) -> Any:
        if isinstance(seed, bool):
            raise ValueError("expected a whole number, not true or false")
        return seed

    @field_validator("objectives")
    @classmethod
    def _has_a_price(cls, objectives: tuple[Objective, ...]) -> tuple[Objective, ...]:
        if not set(objectives) & set(PRICED):
            example = ", ".join(f'"{name}"' for name in ("mass", *objectives))
            raise ValueError(f"one objective must be mass, cost or carbon. Write [{example}]")
        return tuple(dict.fromkeys(objectives))


class GeneratedBy(Schema):
    """Where a stored model came from. It is a record, and changes nothing."""

    name: str
    parameters: dict[str, Any]


class StudyFile(Schema):
    """A whole study. The structure's generator validates ``parameters``, and supplies the site."""

    title: str | None = Field(None, coerce_numbers_to_str=True, description="Heads the results")
    structure: str | None = Field(
        None, description="The structure's name, as 'optimise list' shows it"
    )
    model: str | dict[str, Any] | None = Field(
        None,
        description="In place of 'structure': a model table, or the path of a model file (.toml, "
        ".json or SAF .xlsx) from this file's folder",
    )
    rules: str = Field(
        "code",
        description="code applies the Eurocodes in full; thesis keeps to the scope and "
        "assumptions of the source; stress checks a model against plain limits",
    )
    grouping: Annotated[Literal["split", "thesis"], spelt_as("split", "thesis")] = Field(
        "split", description="split sizes each group alone; thesis ties those that the source ties"
    )
    catalogue: Annotated[
        tuple[str, ...] | dict[str, StockList],
        BeforeValidator(one_as_list, json_schema_input_type=str | list[str] | dict[str, StockList]),
    ] = Field(
        (), description="CSV files of your own sections; a result holds their rows, by file name"
    )
    generated_by: GeneratedBy | None = Field(
        None, description="In a result, the Python generator that made the model"
    )
    parameters: dict[str, Any] = Field(default_factory=dict)
    site: dict[str, Any] = Field(default_factory=dict)
    groups: dict[str, GroupSettings] = Field(default_factory=dict)
    analysis: AnalysisSettings = AnalysisSettings()
    search: SearchSettings = SearchSettings()
    constraints: ConstraintSettings = ConstraintSettings()
    cost: CostSettings = CostSettings()
    carbon: CarbonSettings = CarbonSettings()
    choose: dict[str, Any] | None = Field(
        None,
        description="Lists of values for dotted keys; 'run' keeps the best layout that passes",
    )
    sweep: dict[str, Any] | None = Field(
        None,
        description="Lists or ranges for dotted keys, and samples, seed, sites and one_design; "
        "'sweep' finds the optimum of each point",
    )
    saf: SafSettings = SafSettings()
    extend: dict[str, Any] = Field(
        default_factory=dict, description="Keys of a model file, which are merged over the model"
    )

    @field_validator("catalogue", mode="before")
    @classmethod
    def _is_paths_or_table(cls, given: Any) -> Any:
        paths = given if isinstance(given, list | tuple) else [given]
        if not (isinstance(given, Mapping) or all(p and isinstance(p, str) for p in paths)):
            raise ValueError('expected a path, as in "stock.csv", or a list of paths')
        return given

    @field_validator("model", mode="before")
    @classmethod
    def _is_path_or_table(cls, model: Any) -> Any:
        if model is not None and not (
            isinstance(model, Mapping) or (model and isinstance(model, str))
        ):
            raise ValueError('expected a path, as in "hall.toml", or a table of keys')
        return model
