"""Finds a study's own model: a table, a model file or a SAF workbook, with its ``[extend]``."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from optimise._errors import suggestion
from optimise.exchange._input._document import read_document
from optimise.exchange._input._source import Key, Source
from optimise.exchange._input._validation import fields_by_key, validate
from optimise.exchange._model._file import ModelFile
from optimise.model._site import Site
from optimise.sections._section import Section
from optimise.study._study_file import GroupSettings, StudyFile

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls")
# Entries of these tables are replaced whole, so that no key of the old one lingers.
_REPLACED = ("supports", "combinations", "diaphragms")


@dataclass(frozen=True)
class UserModel:
    """A validated model, with the settings of each of its groups in the study's order."""

    file: ModelFile
    source: Source
    groups: dict[str, GroupSettings]
    warnings: tuple[str, ...]
    path: Path | None


class _Inner(Source):
    """A table of another document, whose errors name the key from the top."""

    def __init__(self, label: str, table: Mapping[str, Any], overrides: Mapping[str, Any]) -> None:
        super().__init__(label, {"model": table}, {f"model.{k}": v for k, v in overrides.items()})
        self.document = self.document["model"]

    def describe(self, key: Key, problem: str) -> str:
        return super().describe(("model", *key), problem)


def as_study(document: Mapping[str, Any]) -> Mapping[str, Any]:
    """A bare model file is a study of itself, and may hold a study's keys beside its own."""
    if "model" in document or "structure" in document or not {"nodes", "members"} & {*document}:
        return document
    study_keys = fields_by_key(StudyFile)
    model = {key: value for key, value in document.items() if key not in study_keys}
    return {key: value for key, value in document.items() if key in study_keys} | {"model": model}


def split_overrides(
    document: Mapping[str, Any], overrides: Mapping[str, Any]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Those of the study, and those of its model, which may be in a file yet to be read."""
    has_model = document.get("model") or overrides.get("model")
    inner = [k for k in overrides if has_model and isinstance(k, str) and k.startswith("model.")]
    outer = {key: value for key, value in overrides.items() if key not in inner}
    return outer, {key.removeprefix("model."): overrides[key] for key in inner}


def read_user_model(
    study: StudyFile,
    source: Source,
    folder: Path,
    overrides: Mapping[str, Any],
    site: Site,
    find: Callable[[str], Section],
) -> UserModel:
    """The study's model. A path starts from ``folder``."""
    path = folder / study.model.strip().replace("\\", "/") if isinstance(study.model, str) else None
    imported: Mapping[str, Any] = {}
    warnings = study.saf.warnings
    if path is not None and path.suffix.lower() in WORKBOOK_SUFFIXES:
        from optimise.exchange._saf import read_saf  # openpyxl is slow to import

        chosen = {name: g.section for name, g in study.groups.items() if g.names_sections}
        workbook = read_saf(
            path,
            study.saf.sections,
            study.saf.waive,
            chosen=chosen,
            site=site,
            rules=study.rules,
            find=find,
        )
        document, imported, warnings = workbook.model, workbook.groups, workbook.warnings
    elif study.saf.sections or study.saf.waive:
        raise source.error(("saf",), "it is for a model in a SAF workbook (.xlsx). Remove it.")
    elif path is not None:
        with source.blaming("model"):
            document = read_document(path)
    else:
        document = study.model if isinstance(study.model, dict) else {}
    if study.extend:
        document = _extended(document, study.extend)
    label = str(path or source.label) + (" with [extend]" if study.extend else "")
    inner = Source(label, document, overrides) if path else _Inner(label, document, overrides)
    file = validate(ModelFile, inner.document, inner, homes=_homes())
    groups = _groups(file, study.groups, imported, source)
    return UserModel(file, inner, groups, warnings, path)


def _homes() -> dict[str, str]:
    tables: dict[str, type[BaseModel]] = {
        "under [groups.NAME] of the study": GroupSettings,
        "under [site] of the study": Site,
        "in the study, outside its model": StudyFile,
        "at the top of the model, above its first table": ModelFile,
    }
    return {key: place for place, schema in tables.items() for key in fields_by_key(schema)}


def _extended(base: Any, extra: Any, key: tuple[str, ...] = ()) -> Any:
    """Tables merge and lists of tables grow; a member of a known name gains the new keys."""
    is_replaced = key == ("material",) or (len(key) == 2 and key[0] in _REPLACED)
    if isinstance(base, Mapping) and isinstance(extra, Mapping) and not is_replaced:
        return {**base, **{k: _extended(base.get(k), v, (*key, k)) for k, v in extra.items()}}
    both = (base, extra)
    if not all(
        isinstance(x, list | tuple) and all(isinstance(i, Mapping) for i in x) for x in both
    ):
        return extra
    items = list(base)
    place = (
        {str(item.get("name")): i for i, item in enumerate(items)} if key == ("members",) else {}
    )
    for item in extra:
        if (known := place.get(str(item.get("name")))) is None:
            items.append(item)
        else:
            items[known] = {**items[known], **item}
    return items


def _groups(
    file: ModelFile, given: Mapping[str, GroupSettings], imported: Mapping[str, Any], source: Source
) -> dict[str, GroupSettings]:
    used = dict.fromkeys(member.group for member in file.members)
    for name in given:
        if name not in used:
            problem = f"unknown group: no member is in it. {suggestion(name, used)}"
            raise source.error(("groups", name), problem)
    groups = {}
    for name in dict.fromkeys((*given, *used)):
        own = given.get(name, GroupSettings())
        if name in imported:
            own = _over(validate(GroupSettings, imported[name], source, "groups", name), own)
        groups[name] = own
    if bare := [name for name, settings in groups.items() if not settings.names_sections]:
        listed = ", ".join(bare[:20]) + (", ..." if len(bare) > 20 else "")
        raise source.error(
            ("groups", bare[0]),
            f"no section is given for the members of: {listed}. Add a table for each group, with "
            f'a section to check or candidates to search:\n    [groups."{bare[0]}"]\n'
            '    section = "IPE300"\n    sections = ["IPE", "HEA"]',
        )
    return groups


def _over(imported: GroupSettings, own: GroupSettings) -> GroupSettings:
    changes = {key: value for key, value in own if value is not None}
    if own.material is not None:
        changes.setdefault("grade", None)
    if own.area_cm2 is not None or own.section is not None:
        changes = {"section": None, "area_cm2": None} | changes
    return imported.model_copy(update=changes)
