"""Reads a finished sweep back from its folder."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from optimise._errors import InputError
from optimise.exchange._input._document import read_document
from optimise.exchange._input._source import Source
from optimise.exchange._input._validation import validate
from optimise.study._problem import load_problem
from optimise.study._results import require_known_format
from optimise.study._sweep._store import SUMMARY


class _Record(BaseModel):
    """The keys that are read. A later version may have added others."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Row(_Record):
    """A row of the table. Its other keys are the swept ones and the groups."""

    model_config = ConfigDict(extra="allow")

    mass_kg: float | None = Field(ge=0)
    feasible: bool
    utilisation: float | None
    governing: str | None
    baseline_mass_kg: float | None = Field(ge=0)
    baseline_feasible: bool | None
    error: str | None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.feasible and None in (self.mass_kg, self.utilisation):
            raise ValueError("a point that passes must have a mass_kg and a utilisation")
        return self


class _Detail(_Record):
    file: str | None = Field(pattern=r"^points/[0-9]{5}\.json$")
    chosen: dict[str, Any]
    improved: bool


class OneDesignAt(_Record):
    """The one design, at one point."""

    mass_kg: float
    utilisation: float
    extra_kg: float | None


class StoredOneDesign(_Record):
    """The design that passes at every point."""

    chosen: dict[str, Any]
    design: dict[str, str]
    mass_kg: float
    utilisation: float
    points: list[OneDesignAt]


class _Sampling(_Record):
    samples: int
    seed: int


class Summary(_Record):
    """``sweep.json``."""

    version: str
    title: str | None
    keys: list[str] = Field(min_length=1)
    sampling: _Sampling | None = None
    rows: list[Row] = Field(min_length=1)
    points: list[_Detail]
    one_design: StoredOneDesign | None
    no_one_design: str | None
    warnings: dict[str, int]

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        at_points = self.one_design.points if self.one_design else self.points
        if not len(self.rows) == len(self.points) == len(at_points):
            raise ValueError("'rows' and 'points' differ in length")
        for key in self.keys:
            if any(key not in (row.model_extra or {}) for row in self.rows):
                raise ValueError(f"a row lacks the swept key '{key}'")
        return self


class _Group(_Record):
    section: str
    check: str | None = None


class _Failure(_Record):
    group: str | None
    check: str


class PointCheck(_Record):
    """The check of a design. Its failures come worst first."""

    mass_kg: float
    utilisation: float | None
    groups: dict[str, _Group]
    failures: list[_Failure]
    warnings: list[str]
    not_checked: list[str]


class _Search(_Record):
    method: str
    objectives: list[str]
    evaluations: int | None
    seed: int


class _Candidates(_Record):
    sections: list[str] | None = None


class Settings(_Record):
    """Of a point's study."""

    structure: str | None
    rules: str
    grouping: str | None
    search: _Search
    site: dict[str, Any] | None = None
    parameters: dict[str, Any] | None = None
    constraints: dict[str, Any] | None = None
    choose: dict[str, Any] | None = None


class _Study(Settings):
    groups: dict[str, _Candidates]


class _Result(_Record):
    best: PointCheck
    baseline: PointCheck | None
    study: _Study


@dataclass(frozen=True)
class StoredPoint:
    """``number`` counts from 1. The last three fields are None without the point's own file."""

    number: int
    values: Mapping[str, Any]
    row: Row
    sections: Mapping[str, str]
    file: str | None
    chosen: Mapping[str, Any]
    improved: bool
    best: PointCheck | None
    baseline: PointCheck | None
    settings: Settings | None

    @property
    def optimum_kg(self) -> float | None:
        """None if no design passes: a nearest miss is no optimum."""
        return self.row.mass_kg if self.row.feasible else None


@dataclass(frozen=True)
class StoredSweep:
    """``families`` has those of each group's candidates, by the letters that start their names.

    ``baseline_is_source`` is true if it is so at every point whose file was read.
    """

    folder: Path
    summary: Summary
    points: Sequence[StoredPoint]
    families: Mapping[str, set[str]]
    baseline_is_source: bool


def read_stored_sweep(folder: Path) -> StoredSweep:
    """A point's file that is missing, damaged or of another sweep is left out."""
    summary = _summary(folder / SUMMARY)
    points, families = [], dict[str, set[str]]()
    for number, (row, detail) in enumerate(zip(summary.rows, summary.points, strict=True), 1):
        result = _result(folder, detail.file, row)
        cells = dict(row.model_extra or {})
        values = {key: cells.pop(key, None) for key in summary.keys}
        renamed = {f"groups.{column}": column for column in (*summary.keys, *Row.model_fields)}
        sections = {renamed.get(g, g): str(name) for g, name in cells.items() if name is not None}
        settings = None
        if result:
            settings = Settings(
                **{key: getattr(result.study, key) for key in Settings.model_fields}
            )
            for name, group in result.study.groups.items():
                families.setdefault(name, set()).update(group.sections or ())
        points.append(
            StoredPoint(
                *(number, values, row, sections, detail.file, detail.chosen, detail.improved),
                best=result.best if result else None,
                baseline=result.baseline if result else None,
                settings=settings,
            )
        )
    families = {group: set(map(_family, names)) for group, names in families.items()}
    return StoredSweep(folder, summary, points, families, _baseline_is_source(folder, points))


def _baseline_is_source(folder: Path, points: Sequence[StoredPoint]) -> bool:
    """Builds one point's structure for each distinct baseline."""
    files = {
        tuple(group.section for group in point.baseline.groups.values()): folder / point.file
        for point in points
        if point.file and point.baseline and point.settings and point.settings.structure
    }
    with suppress(InputError):
        return bool(files) and all(load_problem(f).baseline_is_source for f in files.values())
    return False


def _summary(path: Path) -> Summary:
    try:
        document = read_document(path)
        source = Source(str(path), document)
        for key in ("format", "rows"):
            if key not in document:
                raise source.error((key,), "this key is missing, so this is no sweep's summary.")
        require_known_format(document, path)
        return validate(Summary, document, source)
    except InputError as error:
        remedy = "Run 'optimise sweep' again: it writes the file anew, and reuses finished points."
        raise InputError(f"{error}\n  {remedy}") from None


def _result(folder: Path, file: str | None, row: Row) -> _Result | None:
    with suppress(OSError, ValueError):
        result = _Result.model_validate_json((folder / file).read_bytes()) if file else None
        if result and result.best.mass_kg == row.mass_kg:
            return result
    return None


def _family(section: str) -> str:
    letters = re.match(r"[^\W\d]+", section)
    return letters[0] if letters else section
