"""The reference page of the model file, written from its JSON Schema."""

import json
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from optimise.exchange._input._document import DEEPEST_NESTING
from optimise.exchange._input._text import LARGEST_FILE_MB
from optimise.exchange._model._file import MOST_TIES
from optimise.exchange._model._values import LARGEST
from optimise.study._json_schema import json_schema

_Part: TypeAlias = Mapping[str, Any]

_INTRODUCTION = f"""# The model file

A model is TOML or JSON, in a file of its own or as a study's `[model]` table.
[Your own structure](own-structure.md) shows how to write one, and the [study file](study-file.md)
gives its groups their sections. Units are m, kN and t unless a key names another; z is up.

A file may hold {LARGEST_FILE_MB} MB, nested {DEEPEST_NESTING} levels deep. A model may have \
{MOST_TIES:,} ties, and no coordinate or load
above {LARGEST:,.0f}. The other limits are in the tables.
"""
_KINDS = {"string": "text", "integer": "whole number", "boolean": "true, false", "number": "number"}
_BOUNDS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}


def reference_page() -> str:
    """Markdown with every key, default and limit."""
    schema = json_schema("model")
    return "\n".join([_INTRODUCTION, *_tables("", schema, schema["$defs"])])


def _tables(path: str, table: _Part, definitions: dict[str, _Part]) -> Iterator[str]:
    keys = {key: part for key, part in table["properties"].items() if key != "$schema"}
    keys = dict(sorted(keys.items(), key=lambda item: item[0] not in table.get("required", ())))
    lines = [f"## `{path}`" if path else "## Top level", ""]
    lines += ["| Key | Value | Default | Meaning |", "|---|---|---|---|"]
    for key, part in keys.items():
        default = "required" if key in table.get("required", ()) else _default(part)
        lines.append(f"| `{key}` | {_value(part)} | {default} | {part.get('description', '')} |")
    yield "\n".join(lines) + "\n"
    for key, part in keys.items():
        for suffix, name in _references(part):
            if inner := definitions.get(name):
                yield from _tables(f"{path}.{key}{suffix}".lstrip("."), inner, definitions)


def _references(part: _Part, suffix: str = "") -> Iterator[tuple[str, str]]:
    if "$ref" in part:
        yield suffix, part["$ref"].rpartition("/")[2]
    for option in part.get("anyOf", ()):
        yield from _references(option, suffix)
    for key, step in (("items", "[]"), ("additionalProperties", ".NAME")):
        if isinstance(part.get(key), dict):
            yield from _references(part[key], suffix + step)


def _default(part: _Part) -> str:
    default = part.get("default")
    is_blank = default is None or default == [] or isinstance(default, dict)
    return "" if is_blank else f"`{json.dumps(default)}`"


def _value(part: _Part) -> str:
    if "anyOf" in part:
        options = (_value(option) for option in part["anyOf"] if option.get("type") != "null")
        return "; or ".join(dict.fromkeys(options))
    if "enum" in part or "const" in part:
        return ", ".join(f"`{json.dumps(word)}`" for word in part.get("enum") or [part["const"]])
    most = part.get("maxItems") or part.get("maxProperties")
    count = "" if not most else f"{most} " if most == part.get("minItems") else f"up to {most:,} "
    if "prefixItems" in part:
        return f"{count}numbers"
    if part.get("type") == "array":
        return f"list of {count}({_value(part['items'])})"
    if isinstance(part.get("additionalProperties"), dict):
        return f"{count}names, each ({_value(part['additionalProperties'])})"
    bounds = ", ".join(f"{sign} {part[key]:g}" for key, sign in _BOUNDS.items() if key in part)
    return f"{_KINDS.get(part.get('type', ''), 'table')} {bounds}".strip()
