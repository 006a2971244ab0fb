"""Applies a study's ``[groups]`` to the structure that a generator built."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

from optimise._errors import suggestion
from optimise.checks._fit import SizeLimit
from optimise.checks._structure import Group, Structure
from optimise.exchange._input._source import Source
from optimise.exchange._stock import Catalogue
from optimise.sections._material import GRADES, Material, find_grade
from optimise.sections._section import Section, Shape
from optimise.sections._shapes import bar
from optimise.study._goal_keys import ConstraintSettings
from optimise.study._study_file import GroupSettings

_ROUND_OFF_MM = 1e-6


def apply_groups(
    structure: Structure, given: Mapping[str, GroupSettings], source: Source, catalogue: Catalogue
) -> tuple[Structure, dict[str, GroupSettings]]:
    """The structure with the study's sections, and every group's settings filled in."""
    groups = {group.name: group for group in structure.groups}
    for name in given:
        if name not in groups:
            raise source.error(("groups", name), f"unknown group. {suggestion(name, groups)}")
    settings = {name: given.get(name, GroupSettings()) for name in groups}
    _require_areas_suffice(structure, settings, source)
    filled = {}
    for tie in variables(structure):
        offered = _shared_candidates([groups[name] for name in tie], settings, source, catalogue)
        candidates = _within_size_limits(offered, tie, settings, source)
        baselines = _given_baselines(tie, settings, source, catalogue)
        shared_baseline = next(iter(baselines.values()), None)
        for name in tie:
            group = groups[name]
            with source.blaming("groups", name, "grade"):
                material = _regraded(group.material, settings[name].grade)
            groups[name] = replace(
                group,
                candidates=candidates,
                baseline=baselines.get(name, shared_baseline or group.baseline),
                material=material,
                max_utilisation=settings[name].max_utilisation or group.max_utilisation,
            )
            filled[name] = _filled_in(settings[name], groups[name], offered)
    limits = (
        SizeLimit(name, dimension, f"the study's max_{dimension}_mm", most_mm=most_mm)
        for name in groups
        for dimension, most_mm in size_limits(settings[name]).items()
    )
    changed = replace(structure, groups=tuple(groups.values()), checks=(*structure.checks, *limits))
    return changed, {name: filled[name] for name in groups}


def variables(structure: Structure) -> list[tuple[str, ...]]:
    """The groups that share each design variable; an untied group stands alone."""
    ties = {name: tie for tie in structure.ties for name in tie}
    return list(dict.fromkeys(ties.get(group.name, (group.name,)) for group in structure.groups))


def _shared_candidates(
    tie: Sequence[Group],
    settings: Mapping[str, GroupSettings],
    source: Source,
    catalogue: Catalogue,
) -> tuple[Section, ...]:
    """What is common to the lists that the study gives, or else the first group's own list."""
    lists = {}
    for group in tie:
        given = settings[group.name]
        if given.areas_cm2 is not None:
            with source.blaming("groups", group.name):
                named = catalogue.find_sections(given.sections or ())
                lists[group.name] = (*map(bar, sorted(set(given.areas_cm2))), *named)
        elif given.sections is not None:
            if not given.sections:
                raise source.error(
                    ("groups", group.name, "sections"),
                    'the list is empty. Name candidates, as in ["IPE 80-270", "HEA"].',
                )
            with source.blaming("groups", group.name, "sections"):
                lists[group.name] = catalogue.find_sections(given.sections)
        elif given.section is not None:
            with source.blaming("groups", group.name, "section"):
                lists[group.name] = (catalogue.find_section(given.section),)
        elif given.area_cm2 is not None:
            with source.blaming("groups", group.name, "area_cm2"):
                lists[group.name] = (bar(given.area_cm2),)
    if not lists:
        return tie[0].candidates
    first, *others = lists.values()
    common = set(first).intersection(*others)
    if not common:
        raise source.error(
            ("groups",),
            f"{' and '.join(lists)} take one section between them, but have no candidate in "
            'common. Give them one list, or untie them: set grouping = "split", or change '
            "constraints.same_section.",
        )
    return tuple(section for section in first if section in common)


def size_limits(
    settings: GroupSettings | ConstraintSettings,
) -> dict[Literal["depth", "width"], float]:
    """The greatest dimensions that are given, in mm."""
    limits: dict[Literal["depth", "width"], float | None] = {
        "depth": settings.max_depth_mm,
        "width": settings.max_width_mm,
    }
    return {dimension: most for dimension, most in limits.items() if most is not None}


def _within_size_limits(
    candidates: tuple[Section, ...],
    tie: Sequence[str],
    settings: Mapping[str, GroupSettings],
    source: Source,
) -> tuple[Section, ...]:
    if len(candidates) == 1:  # a fixed section stays, and fails the check of its size
        return candidates
    for name in tie:
        for dimension, most_mm in size_limits(settings[name]).items():
            sizes = {s: 1000 * (s.h if dimension == "depth" else s.b) for s in candidates}
            candidates = tuple(s for s, mm in sizes.items() if mm <= most_mm + _ROUND_OFF_MM)
            if not candidates:
                raise source.error(
                    ("groups", name, f"max_{dimension}_mm"),
                    f"no candidate is within {most_mm:g} mm; the least {dimension} is "
                    f"{min(sizes.values()):g} mm. Raise the limit, or list smaller sections.",
                )
    return candidates


def _given_baselines(
    tie: Sequence[str], settings: Mapping[str, GroupSettings], source: Source, catalogue: Catalogue
) -> dict[str, Section]:
    baselines = {}
    for name in tie:
        if (section := settings[name].section) is not None:
            with source.blaming("groups", name, "section"):
                baselines[name] = catalogue.find_section(section)
        elif (area := settings[name].area_cm2) is not None:
            with source.blaming("groups", name, "area_cm2"):
                baselines[name] = bar(area)
    return baselines


def _regraded(material: Material, grade_name: str | None) -> Material:
    """Only the strengths change: a source may have its own moduli and unit weight."""
    if grade_name is None:
        return material
    grade = find_grade(grade_name)
    if grade.name == material.name:
        return material
    return replace(material, name=grade.name, fy=grade.fy, fu=grade.fu)


def _require_areas_suffice(
    structure: Structure, settings: Mapping[str, GroupSettings], source: Source
) -> None:
    bare = {name for name, given in settings.items() if given.area_cm2 or given.areas_cm2}
    for member in (member for member in structure.model.members if member.group in bare):
        if structure.rules != "stress":
            problem = 'EN 1993 cannot check a bare area. Name sections, or set rules = "stress".'
        elif member.kind == "beam":
            problem = (
                f"member '{member.name}' is a beam, and a bare area cannot bend. Name sections, "
                'or give it type = "truss".'
            )
        elif member.deflection.total or member.deflection.variable:
            problem = "a bare area takes no deflection limit. Use limits.displacements."
        else:
            continue
        raise source.error(("groups", member.group), problem)


def _filled_in(settings: GroupSettings, group: Group, offered: Sequence[Section]) -> GroupSettings:
    """Candidates go by name, so that a later catalogue cannot change a stored study."""
    names = tuple(section.name for section in offered if section.shape is not Shape.BAR)
    baseline = None if settings.area_cm2 else group.baseline
    return settings.model_copy(
        update={
            "section": baseline.name if baseline else None,
            "sections": names or None,
            "grade": group.material.name if group.material.name in GRADES else None,
            "max_utilisation": group.max_utilisation,
        }
    )
