"""Reads a design: the baseline, a stored result, a CSV table or a mapping."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from optimise._errors import InputError, suggestion
from optimise.checks._structure import Design, Group, Structure
from optimise.exchange._input._document import is_json, parse_document
from optimise.exchange._input._table import parse_table
from optimise.exchange._input._text import read_text
from optimise.exchange._stock import Catalogue
from optimise.sections._section import Section, Shape
from optimise.sections._shapes import bar
from optimise.study._problem import Problem
from optimise.study._results import CheckResult, RunResult, require_known_format

DesignLike: TypeAlias = str | os.PathLike[str] | Mapping[str, str] | CheckResult | RunResult

_AREA = re.compile(r"(?P<size>\d{1,9}([.,]\d+)?(e[+-]?\d\d?)?)\s*(?P<unit>cm\^?[2\u00b2])?", re.I)


class _Choice(NamedTuple):
    place: str
    group: str
    section: Any


def read_design(design: DesignLike, problem: Problem) -> tuple[Problem, Design]:
    """The layout that a design belongs to, and a section, candidate or not, for each group."""
    if isinstance(design, RunResult):
        design = design.best
    if isinstance(design, CheckResult):
        problem, design = problem.laid_out(design.chosen), design.design
    if isinstance(design, Mapping):
        choices = [_Choice(f"design: {group}", str(group), name) for group, name in design.items()]
        return problem, _complete("design", choices, problem)
    if not isinstance(design, str | os.PathLike):
        raise InputError('a design is "baseline", a path, a result, or {group: section name}.')
    if isinstance(design, str) and design.casefold() == "baseline":
        return problem, require_baseline(problem.structure)
    path = Path(design)
    text = read_text(path)
    if is_json(text, path):
        document = parse_document(text, path)
        choices = _stored_choices(document, path)
        problem = _stored_layout(document, path, problem)
    else:
        choices = [
            _Choice(f"{path}, line {row.line}", row.cells["group"], row.cells["section"])
            for row in parse_table(text, path, ("group", "section"))
        ]
    return problem, _complete(str(path), choices, problem)


def _stored_layout(document: Mapping[str, Any], path: Path, problem: Problem) -> Problem:
    chosen = document.get("best", document).get("chosen") or {}
    if not isinstance(chosen, dict):
        raise InputError(f"{path}: chosen: expected a table of keys and values. Run again.")
    try:
        return problem.laid_out(chosen)
    except InputError as error:
        raise InputError(f"{path}: its layout does not suit this study. {error}") from None


def require_baseline(structure: Structure) -> Design:
    """The baseline, or an error that names the groups without one."""
    if structure.baseline is None:
        missing = ", ".join(group.name for group in structure.groups if group.baseline is None)
        key = "area_cm2" if structure.rules == "stress" else "section"
        raise InputError(
            f"the study has no baseline. Name a design with --design, find one with 'optimise "
            f"run', or give '{key}' to the groups: {missing}."
        )
    return structure.baseline


def _stored_choices(document: Mapping[str, Any], path: Path) -> list[_Choice]:
    """From the document of ``run``, or of ``check``."""
    if "format" in document:
        require_known_format(document, path)
    record, prefix = (document["best"], "best.") if "best" in document else (document, "")
    groups = record.get("groups") if isinstance(record, dict) else None
    if "format" not in document or not isinstance(groups, dict):
        raise InputError(
            f"{path}: this is not a result: it lacks 'format' or 'best.groups'. Give the "
            "result.json of a run, or a CSV file with the columns group and section."
        )
    return [
        _Choice(
            f"{path}: {prefix}groups.{group}.section",
            group,
            entry.get("section") if isinstance(entry, dict) else None,
        )
        for group, entry in groups.items()
    ]


def _section(written: Any, group: Group, catalogue: Catalogue) -> Section:
    """A section by name, or an area in cm2, which a group of areas may give without its unit."""
    text = str(written).strip()
    area = _AREA.fullmatch(text)
    if area and (area["unit"] or any(s.shape is Shape.BAR for s in group.candidates)):
        section = bar(float(area["size"].replace(",", ".")))
        # A name rounds its area, and a candidate has the exact one.
        known = (*group.candidates, *filter(None, [group.baseline]))
        return next((each for each in known if each.name == section.name), section)
    return catalogue.find_section(written)


def _complete(label: str, choices: Iterable[_Choice], problem: Problem) -> Design:
    structure = problem.structure
    names = [group.name for group in structure.groups]
    by_spelling = {name.strip().casefold(): name for name in names} | {name: name for name in names}
    groups = {group.name: group for group in structure.groups}
    design = {}
    for place, written, section in choices:
        name = by_spelling.get(written) or by_spelling.get(written.strip().casefold())
        if name is None:
            raise InputError(f"{place}: unknown group '{written}'. {suggestion(written, names)}")
        if name in design:
            raise InputError(f"{place}: the group '{name}' is given twice. Keep one.")
        if not section:
            raise InputError(f"{place}: '{name}' has no section. Name one, such as IPE220.")
        try:
            design[name] = _section(section, groups[name], problem.catalogue)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    if missing := [name for name in names if name not in design]:
        raise InputError(f"{label}: no section for {', '.join(missing)}. Give one for every group.")
    return {name: design[name] for name in names}
