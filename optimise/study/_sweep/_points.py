"""Validates a sweep's points, and packs each so that it needs no file."""

import hashlib
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from optimise._errors import InputError
from optimise.checks._structure import Structure
from optimise.study._layout_run import built_layouts
from optimise.study._problem import Problem, load_problem
from optimise.study._sweep._sites import NAME
from optimise.study._version import __version__


@dataclass(frozen=True, slots=True)
class Point:
    """``key`` is the same wherever the same problem turns up, and ``packed`` is all of it.

    ``spaces`` has a digest of the groups and candidates of each layout, by its :func:`canonical`
    values of ``[choose]``.
    """

    values: Mapping[str, Any]
    key: str
    packed: bytes
    spaces: Mapping[str, str]

    @property
    def label(self) -> str:
        """For a message."""
        return label_of(self.values)


def canonical(data: Any) -> str:
    """The same text for the same data."""
    return json.dumps(data, sort_keys=True, separators=(",", ":"))


def digest(data: Any) -> str:
    """A name for plain data."""
    return hashlib.sha256(canonical(data).encode()).hexdigest()[:24]


def label_of(values: Mapping[str, Any]) -> str:
    """A point's values in words."""
    return ", ".join(str(v) if key == NAME else f"{key} = {v}" for key, v in values.items())


def study_key(problem: Problem) -> str:
    """The same for studies that differ only in their title and their ``[sweep]``."""
    return digest([__version__, _essence(_filled(problem))])


def validated(problem: Problem, values: Mapping[str, Any]) -> Point:
    """Builds each layout once.

    Each travels filled in by itself, because its defaults, its groups and its files may follow
    from the values chosen.
    """
    try:
        here = problem.at_point({key: value for key, value in values.items() if key != NAME})
        valid, refused = built_layouts(here)
    except InputError as error:
        raise InputError(f"{error}\n  It comes from [sweep], at: {label_of(values)}") from None
    study = _filled(here)
    layouts = {canonical(each.chosen): _filled(each) for each in valid if each.chosen}
    errors = {canonical(each["chosen"]): each["error"] for each in refused}
    key = digest([__version__, _essence(study), [_essence(each) for each in layouts.values()]])
    packed = zlib.compress(json.dumps([study, layouts, errors]).encode())
    return Point(values, key, packed, {canonical(p.chosen): _space(p.structure) for p in valid})


def unpacked(packed: bytes) -> Problem:
    """The point's problem, with all its layouts."""
    study, layouts, errors = json.loads(zlib.decompress(packed))

    def relaid(chosen: Mapping[str, Any]) -> Problem:
        if canonical(chosen) in errors:
            raise InputError(errors[canonical(chosen)])
        return replace(load_problem(layouts[canonical(chosen)]), chosen=chosen)

    return replace(load_problem(study), relaid=relaid, chooses_by_request=False)


def unpacked_layout(packed: bytes, chosen: Mapping[str, Any]) -> Problem:
    """One layout, without building any other."""
    study, layouts, _ = json.loads(zlib.decompress(packed))
    return replace(load_problem(layouts[canonical(chosen)] if chosen else study), chosen=chosen)


def _filled(problem: Problem) -> dict[str, Any]:
    return problem.settings.model_dump(mode="json") | {"sweep": None}


def _essence(study: Mapping[str, Any]) -> str:
    """As text, because the order of groups and members counts."""
    return json.dumps({key: value for key, value in study.items() if key != "title"})


def _space(structure: Structure) -> str:
    groups = [(group.name, sorted(s.name for s in group.candidates)) for group in structure.groups]
    return digest([groups, structure.ties])
