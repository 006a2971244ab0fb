"""From a study as it was given to the sizing problem that it describes."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeAlias

from pydantic import BaseModel

from optimise._errors import InputError, suggestion
from optimise.checks._generator import Generator, Setting
from optimise.checks._structure import Structure
from optimise.exchange._input._document import read_document
from optimise.exchange._input._source import Source
from optimise.exchange._input._validation import fields_by_key, validate
from optimise.exchange._model._file import ModelFile
from optimise.exchange._stock import Catalogue
from optimise.model._site import Site
from optimise.study._catalogues import load_stock
from optimise.study._choose import read_choices
from optimise.study._constraints import apply_constraints, tie_groups
from optimise.study._generators import find_generator, generator_names
from optimise.study._goal import apply_goal
from optimise.study._goal_keys import ConstraintSettings, CostSettings
from optimise.study._group_rules import apply_group_rules, require_limited_columns
from optimise.study._groups import apply_groups
from optimise.study._own_generator import Generator as OwnGenerator
from optimise.study._own_generator import expand
from optimise.study._results import require_known_format
from optimise.study._study_file import (
    AnalysisSettings,
    GeneratedBy,
    GroupSettings,
    SafSettings,
    SearchSettings,
    StudyFile,
)
from optimise.study._sweep._keys import read_sweep, without
from optimise.study._user_model import WORKBOOK_SUFFIXES, as_study, read_user_model, split_overrides

StudyLike: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | OwnGenerator


@dataclass(frozen=True)
class Problem:
    """A validated study and its structure. ``settings`` has every default filled in.

    ``baseline_is_source`` is true while the baseline has the sections of the generator's source.
    A user's model has no ``generator``. ``inputs`` are the files that were read.
    ``chosen`` holds the values of ``[choose]`` that made this layout of the study.
    """

    name: str
    settings: StudyFile
    generator: Generator | None
    structure: Structure
    baseline_is_source: bool
    catalogue: Catalogue
    inputs: tuple[Path, ...] = ()
    chosen: Mapping[str, Any] = field(default_factory=dict)
    chooses_by_request: bool = False
    relaid: Callable[[Mapping[str, Any]], "Problem"] | None = None
    unswept: Callable[[Mapping[str, Any]], "Problem"] | None = None

    def laid_out(self, chosen: Mapping[str, Any]) -> "Problem":
        """The same study with these keys set, unless they were overridden."""
        return self.relaid(chosen) if chosen and self.relaid else self

    def at_point(self, values: Mapping[str, Any]) -> "Problem":
        """The study with these keys set and no ``[sweep]``."""
        return self.unswept(values) if self.unswept else self


def load_problem(study: StudyLike, overrides: Mapping[str, Any] | None = None) -> Problem:
    """The problem of a structure's name, a study, model or result file, or a study's tables."""
    if overrides is not None and not isinstance(overrides, Mapping):
        raise InputError('overrides are a mapping, as in {"site.agR": 0.36}.')
    problem, fixed = _read(study, overrides), dict(overrides or {})
    # A key that is overridden is no longer chosen.
    choices = {k: v for k, v in (problem.settings.choose or {}).items() if k not in fixed}
    sweep = problem.settings.sweep and without(problem.settings.sweep, fixed)
    return replace(
        problem,
        settings=problem.settings.model_copy(update={"choose": choices, "sweep": sweep}),
        relaid=lambda chosen: replace(
            load_problem(study, {**chosen, **fixed}),
            chosen={key: fixed.get(key, value) for key, value in chosen.items()},
        ),
        unswept=lambda values: load_problem(study, {**values, **_unswept(fixed)}),
    )


def _unswept(overrides: Mapping[str, Any]) -> dict[str, Any]:
    return {k: v for k, v in overrides.items() if not k.startswith("sweep.")} | {"sweep": None}


def _read(study: StudyLike, overrides: Mapping[str, Any] | None) -> Problem:
    if isinstance(study, OwnGenerator):
        return _of_own(study, Source(study.name, {}, overrides), None, is_installed=False)
    if isinstance(study, Mapping):
        return _resolve(None, "study", study, overrides)
    if not isinstance(study, str | os.PathLike):
        raise InputError("a study is a structure's name, a file's path, a mapping or a Generator.")
    names = generator_names()
    if isinstance(study, str) and study.casefold() in map(str.casefold, names):
        return _resolve(None, study, {"structure": study}, overrides)
    path = Path(study)
    if path.stem == str(study) and not os.path.exists(path):  # noqa: PTH110 (it never raises)
        raise InputError(
            f"'{study}' is neither a structure nor a study file. {suggestion(str(study), names)}"
        )
    name = path.stem.strip(". ") or None
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        return _resolve(name, str(path), {"model": path.name}, overrides, path)
    document = read_document(path)
    if "format" in document and isinstance(document.get("study"), dict):
        require_known_format(document, path)
        return _resolve(None, str(path), document["study"], overrides, path)
    return _resolve(name, str(path), document, overrides, path)


def _resolve(
    name: str | None,
    label: str,
    document: Mapping[str, Any],
    overrides: Mapping[str, Any] | None,
    path: Path | None = None,
) -> Problem:
    document = as_study(document)
    of_study, of_model = split_overrides(document, overrides or {})
    source = Source(label, document, of_study)
    generator = _named_generator(source)
    if isinstance(generator, OwnGenerator):
        problem = _of_own(generator, source, path, is_installed=True)
    else:
        problem = _of_source(generator, source, path, of_model)
    return replace(problem, name=name or problem.name)


def _of_own(
    generator: OwnGenerator, source: Source, path: Path | None, *, is_installed: bool
) -> Problem:
    """A generator that cannot be found again by its name leaves its model in the stored study."""
    expanded, parameters = expand(generator, source)
    problem = _of_source(None, expanded, path, {})
    stored: dict[str, Any] = (
        {"structure": generator.name, "parameters": parameters, "model": None}
        if is_installed
        else {"generated_by": GeneratedBy(name=generator.name, parameters=parameters)}
    )
    return replace(
        problem, name=generator.name, settings=problem.settings.model_copy(update=stored)
    )


def _of_source(
    generator: Generator | None, source: Source, path: Path | None, of_model: Mapping[str, Any]
) -> Problem:
    given = validate(StudyFile, source.document, source, homes=_homes(generator))
    given = given.model_copy(update={"rules": given.rules.strip().casefold()})
    folder = path.parent if path else Path()
    stock = load_stock(given, source, folder)
    choices = read_choices(source, generator.choose if generator else {})
    read = {"catalogue": stock.catalogue.lists, "choose": choices}
    given = given.model_copy(update=read | {"sweep": read_sweep(source, folder)})
    if generator is not None:
        problem = _generated(generator, given, source, stock.catalogue)
    else:
        problem = _modelled(given, source, folder, of_model, stock.catalogue)
    structure = apply_constraints(problem.structure, given.constraints, source)
    structure = apply_goal(structure, given, source)
    return replace(
        problem,
        structure=replace(structure, warnings=(*stock.warnings, *structure.warnings)),
        inputs=(*filter(None, [path]), *problem.inputs, *stock.files),
        chooses_by_request=source.document.get("choose") is not None,
    )


def _generated(
    generator: Generator, given: StudyFile, source: Source, catalogue: Catalogue
) -> Problem:
    if given.model is not None:
        raise source.error(("model",), "a study has a 'structure' or a 'model'. Remove one.")
    _refuse_keys(given, source, ("extend", "saf"), "it is for a study with a 'model'")
    _require_rules(generator.name, generator.rules, given, source)
    homes = _homes(generator)
    parameters = validate(generator.parameters, given.parameters, source, "parameters", homes=homes)
    site = validate(Site, {**generator.site, **given.site}, source, "site", homes=homes)
    with source.blaming():
        built = generator.build(parameters, Setting(site, given.rules, given.grouping))
    if "evaluations" not in given.search.model_fields_set and given.search.method == "auto":
        search = given.search.model_copy(update={"evaluations": generator.evaluations})
        given = given.model_copy(update={"search": search})
    ruled = apply_group_rules(built, given.groups, source)
    ruled = tie_groups(ruled, given.constraints, given.groups, source)
    structure, groups = apply_groups(ruled, given.groups, source, catalogue)
    structure, settings = _settled(
        structure,
        given,
        site,
        title=generator.title if given.title is None else given.title,
        structure=generator.name,
        parameters=parameters.model_dump(mode="json", by_alias=True),
        groups=groups,
    )
    baseline_is_source = bool(generator.credit) and structure.baseline == built.baseline
    return Problem(generator.name, settings, generator, structure, baseline_is_source, catalogue)


def _modelled(
    given: StudyFile,
    source: Source,
    folder: Path,
    overrides: Mapping[str, Any],
    catalogue: Catalogue,
) -> Problem:
    from optimise.exchange._model._structure import RULE_SETS, build_structure  # slow to import

    if given.model is None:
        raise source.error(
            ("structure",),
            'this key is missing. Name a structure, as in structure = "stage", or give a model of '
            'your own, as in model = "hall.toml".',
        )
    _refuse_keys(given, source, ("parameters", "grouping"), "it is for a built-in 'structure'")
    _require_rules("a model", RULE_SETS, given, source)
    site = validate(Site, given.site, source, "site", homes=_homes(None))
    if site.agR and given.rules == "stress":
        problem = 'rules = "stress" checks no earthquake. Remove this key, or use "code".'
        raise source.error(("site", "agR"), problem)
    model = read_user_model(given, source, folder, overrides, site, catalogue.find_section)
    setting = Setting(site, given.rules)
    built = build_structure(model.file, model.groups, setting, model.source, given.analysis.order)
    require_limited_columns(built, model.groups, source)
    built = replace(built, warnings=(*model.warnings, *built.warnings))
    built = tie_groups(built, given.constraints, model.groups, source)
    structure, groups = apply_groups(built, model.groups, source, catalogue)
    structure, settings = _settled(
        structure,
        given,
        site,
        model=model.file.model_dump(mode="json", by_alias=True, exclude_none=True),
        extend={},
        saf=SafSettings(warnings=model.warnings),
        # A grade filled in here would hide a later change of the model's material.
        groups={
            n: g.model_copy(update={"grade": model.groups[n].grade}) for n, g in groups.items()
        },
    )
    return Problem(
        "model", settings, None, structure, False, catalogue, tuple(filter(None, [model.path]))
    )


def _settled(
    built: Structure, given: StudyFile, site: Site, /, **filled: Any
) -> tuple[Structure, StudyFile]:
    """The structure under the study's ``[analysis]``, and the study with its defaults."""
    chosen = given.analysis.model_dump(exclude_none=True)
    least = chosen.pop("min_alpha_cr", built.least_alpha_cr)
    structure = replace(built, least_alpha_cr=least, **chosen)
    filled["site"] = site.model_dump(mode="json", by_alias=True)
    filled["analysis"] = AnalysisSettings.model_validate(
        {"order": structure.order, "min_alpha_cr": least, "ltb_method": structure.ltb_method}
    )
    return structure, given.model_copy(update=filled)


def _refuse_keys(given: StudyFile, source: Source, keys: Sequence[str], reason: str) -> None:
    for key in keys:
        if getattr(given, key) != StudyFile.model_fields[key].get_default(
            call_default_factory=True
        ):
            raise source.error((key,), f"{reason}. Remove it.")


def _require_rules(owner: str, known: Sequence[str], given: StudyFile, source: Source) -> None:
    if given.rules not in known:
        hint = suggestion(given.rules, known)
        raise source.error(("rules",), f"{owner} has no rule set '{given.rules}'. {hint}")


def _named_generator(source: Source) -> Generator | OwnGenerator | None:
    """Found before validation, so that a misplaced parameter can be recognised."""
    name = source.document.get("structure")
    with source.blaming("structure"):
        return find_generator(name) if isinstance(name, str) else None


def _homes(generator: Generator | None) -> dict[str, str]:
    """Where each key belongs, for one that is written under the wrong table."""
    tables: dict[str, type[BaseModel]] = {
        **({} if generator else {"in the model, or under [extend]": ModelFile}),
        "under [cost]": CostSettings,
        "under [constraints]": ConstraintSettings,
        "under [groups.NAME]": GroupSettings,
        "under [analysis]": AnalysisSettings,
        "under [search]": SearchSettings,
        "under [site]": Site,
        **({"under [parameters]": generator.parameters} if generator else {}),
        "at the top, above the first table": StudyFile,
    }
    return {key: place for place, schema in tables.items() for key in fields_by_key(schema)}
