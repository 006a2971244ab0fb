"""Checks the single member that a file describes."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from optimise.checks._members._member_file import Dimensions
from optimise.checks._members._single_member import MemberFile, check_member
from optimise.exchange._input._document import read_document
from optimise.exchange._input._source import Source
from optimise.exchange._input._validation import validate
from optimise.study._version import FORMAT


def check_member_file(path: Path, overrides: Mapping[str, Any]) -> dict[str, Any]:
    """The document that ``optimise member --json`` prints."""
    source = Source(str(path), read_document(path), overrides)
    if isinstance(section := source.document.get("section"), Mapping):
        validate(Dimensions, section, source, "section")  # apart, to suggest its own keys
    member = validate(MemberFile, source.document, source)
    with source.blaming():
        result = check_member(member)
    return {
        "format": FORMAT,
        "section": result.section,
        "feasible": bool(result.feasible),
        "utilisation": result.utilisation,
        "governing": result.governing,
        "values": {step.name: step.value for step in result.steps},
        "steps": [
            {"name": step.name, "unit": step.unit, "clause": step.clause, "meaning": step.meaning}
            for step in result.steps
        ],
        "not_checked": list(result.not_checked),
    }
