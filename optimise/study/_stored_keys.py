"""The keys of a stored result that a report takes on trust; earlier releases lack some."""

from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, model_validator

from optimise.checks._goal import Objective


class _Keys(BaseModel):
    model_config = ConfigDict(extra="allow")


class _Group(_Keys):
    section: str


class _Design(_Keys):
    mass_kg: float
    utilisation: float
    groups: dict[str, _Group]
    objectives: dict[Objective, float] = {}
    chosen: dict[str, Any] = {}


class _Why(_Keys):
    section: str
    verdict: Literal["fails", "passes", "lightest"]
    lighter: str | None
    saving_kg: float | None
    utilisation: float | None
    check: str | None
    clause: str | None
    in_group: str | None
    combination: str | None
    estimated: bool
    note: str | None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.lighter and None in (self.saving_kg, self.utilisation):
            raise ValueError("a lighter section must have a saving_kg and a utilisation")
        return self


class _Alternative(_Keys):
    mass_kg: float
    extra_kg: float
    changes: dict[str, str]


class _Agreement(_Keys):
    runs: int
    reached_best: int
    agreed: bool


class _Step(_Keys):
    evaluations: int
    objective: float


class _Layout(_Keys):
    chosen: dict[str, Any]
    feasible: bool
    mass_kg: float | None = None
    utilisation: float | None = None
    governing: str = ""
    evaluations: int = 0
    dropped: bool = False
    error: str | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.error is None and None in (self.mass_kg, self.utilisation):
            raise ValueError("a layout must have a mass_kg and a utilisation, or an error")
        return self


class StoredCheck(_Design):
    """``check.json``."""

    with_pushover: bool = False


class StoredRun(_Keys):
    """``result.json``."""

    best: _Design
    evaluations: int
    proven: bool
    version: str = ""
    warnings: list[str] = []
    front: list[_Design] = []
    layouts: list[_Layout] = []
    why: dict[str, _Why] = {}
    alternatives: list[_Alternative] = []
    agreement: _Agreement | None = None
    convergence: list[_Step] = []

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if any(each.chosen.keys() != self.layouts[0].chosen.keys() for each in self.layouts):
            raise ValueError("layouts: each must have the same keys in 'chosen'")
        if any(each.objectives.keys() != self.best.objectives.keys() for each in self.front):
            raise ValueError("front: each design must have the 'objectives' that 'best' has")
        return self
