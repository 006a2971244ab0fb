"""Trims a structure's finished runs to what is published."""

import json
from math import isclose
from pathlib import Path
from typing import Any

import optimise
from benchmarks.publish._files import PRINTED_KG, Document, read, studies_of, study_file
from optimise.report._wording import families
from optimise.study._output import json_text
from optimise.study._problem import load_problem
from optimise.study._sweep._store import TABLE
from optimise.study._sweep._stored import read_stored_sweep

_DIGITS = 8  # round-off on another machine should not change a file


def distil(structure: str, runs: Path) -> dict[str, str]:
    """The text of each of its files. ``runs`` has a folder for each of its studies."""
    split, tied, sites = studies_of(structure)
    documents = {
        f"{structure}-thesis": _thesis(structure),
        split: _optimum(split, runs / split / "result.json"),
        tied: _optimum(tied, runs / tied / "result.json"),
        sites: _sweep(sites, runs / sites),
    }
    texts = {f"{name}.json": json_text(_rounded(each)) for name, each in documents.items()}
    return texts | {f"{sites}.csv": (runs / sites / TABLE).read_text("utf-8")}


def _thesis(structure: str) -> Document:
    checks = {
        rules: _trimmed(optimise.load(study_file(structure), {"rules": rules}).check().to_dict())
        for rules in ("thesis", "code")
    }
    return {"printed_mass_kg": PRINTED_KG.get(structure), **checks}


def _optimum(name: str, path: Path) -> Document:
    """It is checked again, so that a run of another study or of older code is not published."""
    check = optimise.load(study_file(name)).check(path)
    result, problem = read(path), load_problem(study_file(name))
    if not (
        check.feasible
        and isclose(check.mass_kg, result["best"]["mass_kg"])
        and result["study"]["grouping"] == problem.settings.grouping
    ):
        raise optimise.InputError(
            f"{path}: this is no optimum of studies/{name}.toml, under which it gives {check!r}. "
            "Run the study again."
        )
    return {
        **{key: result[key] for key in ("format", "version")},
        "study_file": f"studies/{name}.toml",
        "grouping": problem.settings.grouping,
        "families": families(problem),
        "seed": result["study"]["search"]["seed"],
        **{key: result[key] for key in ("evaluations", "proven", "warnings")},
        "best": _trimmed(check.to_dict()),
    }


def _trimmed(check: Document) -> Document:
    """A design, with the worst failure of each kind."""
    failures: dict[str, Document] = {}
    for failure in check["failures"]:
        kept = ("check", "clause", "group", "utilisation")
        failures.setdefault(failure["check"], {key: failure[key] for key in kept})
    groups = {
        name: {key: group[key] for key in ("section", "mass_kg", "utilisation", "check")}
        for name, group in check["groups"].items()
    }
    return {
        **{key: check[key] for key in ("rules", "mass_kg", "feasible", "utilisation", "chosen")},
        "governing": next(iter(check["checks"])),
        "groups": groups,
        "failures": list(failures.values()),
        **{key: check[key] for key in ("warnings", "not_checked")},
    }


def _sweep(name: str, folder: Path) -> Document:
    sweep, settings = read_stored_sweep(folder), load_problem(study_file(name)).settings
    one = sweep.summary.one_design
    measures = {"mass_kg", "feasible", "utilisation", "governing", "baseline_feasible", "error"}
    return {
        "version": sweep.summary.version,
        "study_file": f"studies/{name}.toml",
        "rules": settings.rules,
        "grouping": settings.grouping,
        "most_evaluations": settings.search.evaluations,
        "points": [
            {"values": point.values, "chosen": point.chosen, "design": point.sections}
            | point.row.model_dump(include=measures)
            for point in sweep.points
        ],
        "one_design": one.model_dump(exclude={"points"}) if one else None,
    }


def _rounded(document: Document) -> Any:
    return json.loads(json.dumps(document), parse_float=lambda x: float(f"{float(x):.{_DIGITS}g}"))
