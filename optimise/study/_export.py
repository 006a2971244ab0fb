"""Writes a study's structure as a SAF workbook, or as a study with its model inline."""

import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from math import isclose
from pathlib import Path
from typing import Any

from optimise._errors import InputError
from optimise.checks._practical import PracticalRules
from optimise.checks._structure import Design, Structure
from optimise.exchange._model._export import model_document, section_keys
from optimise.exchange._saf import write_saf
from optimise.study._designs import DesignLike, read_design
from optimise.study._output import json_text, write_file
from optimise.study._problem import Problem, load_problem
from optimise.study._running import check_design

_SEISMIC_SITE = ("agR", "ground", "importance")
_SAME_UTILISATION = 1e-3


def export(problem: Problem, target: str | os.PathLike[str], design: DesignLike) -> tuple[str, ...]:
    """Write the file whole or not at all, and return warnings of what it does not hold."""
    if not isinstance(target, str | os.PathLike):
        raise InputError("export needs the path of the file to write.")
    path = Path(target)
    if (kind := path.suffix.casefold()) not in (".xlsx", ".json"):
        raise InputError(
            f"{path}: cannot tell what to write. End the name in .xlsx for SAF, or in .json for a "
            "study with its model inline."
        )
    problem, sections = read_design(design, problem)
    stored = [design] if isinstance(design, str | os.PathLike) else []
    _refuse_inputs(path, [*problem.inputs, *stored])
    if kind == ".xlsx":
        data, warnings = write_saf(
            problem.structure, sections, problem.settings.title or problem.name
        )
    else:
        study, warnings = _inline_study(problem, sections)
        data = json_text(study).encode()
    write_file(path, data)
    return (*warnings, *problem.structure.warnings)


def _refuse_inputs(path: Path, inputs: Iterable[str | os.PathLike[str]]) -> None:
    for one in inputs:
        is_same = False
        with suppress(OSError, ValueError):
            is_same = path.samefile(one)
        if is_same:
            raise InputError(f"{path} is an input of this export. Write to another file.")


def _inline_study(problem: Problem, design: Design) -> tuple[dict[str, Any], tuple[str, ...]]:
    study = problem.settings.model_dump(mode="json", by_alias=True, exclude_none=True)
    structure = problem.structure
    study.pop("choose", None)
    study.pop("sweep", None)
    if "model" in study:
        for group in structure.groups:
            study["groups"][group.name] |= section_keys(group, design[group.name])
        return study, ()

    model, groups, warnings = model_document(_without_constraints(problem), design)
    # Wind and snow are load cases by now.
    kept = ("annex", "altitude", *(_SEISMIC_SITE if structure.model.earthquake else ()))
    study = {
        **{
            key: study[key]
            for key in ("title", "analysis", "search", "catalogue", "constraints", "cost", "carbon")
            if study.get(key)
        },
        "rules": "stress" if structure.rules == "stress" else "code",
        "site": {key: value for key, value in study["site"].items() if key in kept},
        "groups": groups,
        "model": model,
    }
    if study["rules"] != structure.rules:
        warnings += (f"A model has no rule set '{structure.rules}', so the study has 'code'.",)
    try:
        return study, (*warnings, *_differences(problem, load_problem(study), design))
    except InputError as error:
        raise InputError(f"a model file cannot hold this structure: {error}") from None


def _without_constraints(problem: Problem) -> Structure:
    """The exported study keeps ``[constraints]``, so its model need not hold them."""
    structure, tied = problem.structure, problem.settings.constraints.same_section
    return replace(
        structure,
        checks=tuple(each for each in structure.checks if not isinstance(each, PracticalRules)),
        ties=tuple(tie for tie in structure.ties if set(tie) not in map(set, tied)),
    )


def _differences(original: Problem, written: Problem, design: Design) -> tuple[str, ...]:
    """Checking the design both ways shows what no list of known losses would."""
    before, after = (check_design(p, design).to_dict()["checks"] for p in (original, written))
    changed = [
        f"{check} from {before.get(check, 0):.3f} to {after.get(check, 0):.3f}"
        for check in before | after
        if not isclose(before.get(check, 0), after.get(check, 0), abs_tol=_SAME_UTILISATION)
    ]
    return (
        (f"In the exported study, utilisations change: {'; '.join(changed)}.",) if changed else ()
    )
