"""A commented study file, written from the descriptions of the schemas' own fields."""

import json
import re
import textwrap
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from optimise.exchange._input._validation import choices, fields_by_key
from optimise.model._site import Site
from optimise.sections._catalogue import families
from optimise.sections._section import Section, Shape
from optimise.study._generators import find_generator
from optimise.study._goal_keys import CarbonSettings, ConstraintSettings, CostSettings
from optimise.study._own_generator import Generator, parameter_schema
from optimise.study._problem import load_problem
from optimise.study._study_file import AnalysisSettings, GroupSettings, SearchSettings, StudyFile

_WIDTH = 98


def study_template(name: str) -> str:
    """TOML that gives the structure's default study."""
    generator = find_generator(name)
    schema = (
        parameter_schema(generator) if isinstance(generator, Generator) else generator.parameters
    )
    if any(field.is_required() for field in schema.model_fields.values()):
        return _blank_template(generator.name, schema)
    problem = load_problem({"structure": name})
    study = problem.settings.model_dump(mode="json")
    # These follow from other keys, and would stop doing so if they were written out.
    derived = [k for k, field in fields_by_key(schema).items() if field.default is None]
    lines = [
        *_comment(f"A study of the structure '{generator.name}'. Run it with: optimise run FILE"),
        *_comment("Units are m, kN and t unless a key names another. The values are the defaults."),
        "",
        *_keys(StudyFile, {key: study[key] for key in ("title", "structure", "rules", "grouping")}),
        "\n[parameters]",
        *_keys(schema, study["parameters"], inactive=derived),
        "\n[site]",
        *_keys(Site, study["site"]),
        *_choices(study["choose"]),
        "\n[analysis]",
        *_keys(AnalysisSettings, study["analysis"], inactive=study["analysis"]),
        "\n[search]",
        *_keys(SearchSettings, study["search"]),
        "\n[constraints]",
        *_keys(ConstraintSettings, study["constraints"]),
        "\n[cost]",
        *_keys(CostSettings, dict.fromkeys(study["cost"])),
        "\n[carbon]",
        *_keys(CarbonSettings, dict.fromkeys(study["carbon"])),
        "",
        *_comment("The table of a group takes these keys:"),
    ]
    for key in fields_by_key(GroupSettings):
        lines += _comment(f"  {key}: {_description(GroupSettings, key)}", indent="#       ")
    for group in problem.structure.groups:
        lines.append(f"\n# [groups.{_toml_key(group.name)}]")
        given = study["groups"][group.name]
        lines += [f"# {k} = {_toml(given[k])}" for k in ("section", "area_cm2") if given[k]]
        named = [section for section in group.candidates if section.shape is not Shape.BAR]
        candidates = {"sections": _as_ranges(named), "areas_cm2": given["areas_cm2"]}
        for key, values in candidates.items():
            if values:
                lines += [f"# {line}" for line in _wrapped_list(f"{key} = {_toml(values)}")]
    return "\n".join(lines) + "\n"


def _choices(table: Mapping[str, Any]) -> Iterator[str]:
    if table:
        yield "\n[choose]"
        yield from _comment(_description(StudyFile, "choose"))
        yield from (f"{_toml_key(key)} = {_toml(values)}" for key, values in table.items())


def _blank_template(name: str, parameters: type[BaseModel]) -> str:
    """Without a default for every parameter there is no default study to show."""
    defaults = {
        key: None if field.is_required() else field.get_default(call_default_factory=True)
        for key, field in fields_by_key(parameters).items()
    }
    lines = [f"structure = {_toml(name)}", "", "# Fill in the blank values.", "[parameters]"]
    return "\n".join([*lines, *_keys(parameters, to_jsonable_python(defaults))]) + "\n"


def _keys(
    schema: type[BaseModel], values: Mapping[str, Any], inactive: Collection[str] = ()
) -> Iterator[str]:
    for key, value in values.items():
        yield from _comment(_description(schema, key))
        if value is None:
            yield f"# {key} ="
        else:
            yield f"{'# ' if key in inactive else ''}{key} = {_toml(value)}"


def _description(schema: type[BaseModel], key: str) -> str:
    field = fields_by_key(schema)[key]
    text, allowed = (field.description or "").rstrip("."), choices(field.annotation)
    if not all(re.search(rf"\b{re.escape(choice)}\b", text) for choice in allowed):
        text += f" ({' | '.join(allowed)})"
    return text.strip()


def _comment(text: str, indent: str = "# ") -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent="# ", subsequent_indent=indent)


def _wrapped_list(assignment: str) -> list[str]:
    lines = [""]
    for item in re.split(r"(?<=,) ", assignment):
        if len(lines[-1]) + len(item) >= _WIDTH - 2:
            lines.append(" ")
        lines[-1] += f" {item}" if lines[-1] else item
    return lines


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{_toml_key(k)} = {_toml(v)}" for k, v in value.items() if v is not None)
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def _toml_key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _toml(key)


def _as_ranges(candidates: Sequence[Section]) -> list[str]:
    """The shortest entries that name just these sections: ranges where they are complete."""
    entries = []
    for family in dict.fromkeys(section.family for section in candidates):
        chosen = [section for section in candidates if section.family == family]
        low, high = min(map(_nominal_size, chosen)), max(map(_nominal_size, chosen))
        in_range = {s for s in families().get(family, ()) if low <= _nominal_size(s) <= high}
        if low < high and in_range == set(chosen):
            entries.append(f"{family} {low:g}-{high:g}")
        else:
            entries += [section.name for section in chosen]
    return entries


def _nominal_size(section: Section) -> float:
    number = re.search(r"\d+(\.\d+)?", section.name)
    return float(number[0]) if number else 0.0
