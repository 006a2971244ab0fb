"""JSON Schemas of the study and model files, from the classes that validate them."""

from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from optimise._errors import InputError
from optimise.exchange._model._file import MOST, ModelFile
from optimise.model._site import Site
from optimise.study._study_file import StudyFile

_DIALECT = "https://json-schema.org/draft/2020-12/schema"
# Pydantic leaves a bound under its own name where a validator stands between it and the number.
_BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}


class _Untitled(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema(kind: str) -> dict[str, Any]:
    """The schema of a "study" or a "model" file."""
    if kind not in ("study", "model"):
        raise InputError(f"there is no schema of '{kind}'. Choose from: study, model.")
    tables: list[type[BaseModel]] = [ModelFile] if kind == "model" else [StudyFile, Site, ModelFile]
    _, schema = models_json_schema(
        [(table, "validation") for table in tables], schema_generator=_Untitled
    )
    definitions = _standard(schema["$defs"])
    model = definitions["ModelFile"]["properties"]
    for key, most in MOST.items():
        model[key]["maxItems" if model[key]["type"] == "array" else "maxProperties"] = most
    root = definitions.pop(tables[0].__name__)
    if kind == "study":
        keys = root["properties"]
        keys["site"] = {"$ref": "#/$defs/Site"}
        keys["model"]["anyOf"] = [{"type": ["string", "null"]}, {"$ref": "#/$defs/ModelFile"}]
        keys["model"].pop("type", None)
    root["properties"]["$schema"] = {"type": "string", "description": "For editors; not read"}
    return {"$schema": _DIALECT, **root, "title": f"steel-optimise {kind}", "$defs": definitions}


def _standard(schema: Any) -> Any:
    if isinstance(schema, list):
        return [_standard(part) for part in schema]
    if not isinstance(schema, dict):
        return schema
    return {_BOUNDS.get(key, key): _standard(part) for key, part in schema.items()}
