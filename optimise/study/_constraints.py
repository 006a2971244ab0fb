"""Applies a study's ``[constraints]``."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from math import cos, dist, radians

from optimise._errors import suggestion
from optimise.checks._fit import SizeLimit
from optimise.checks._practical import PracticalRules
from optimise.checks._structure import Structure
from optimise.exchange._input._source import Source
from optimise.model._model import Model
from optimise.sections._section import Shape
from optimise.study._goal_keys import ConstraintSettings
from optimise.study._groups import size_limits
from optimise.study._study_file import GroupSettings

_UPRIGHT = cos(radians(15))


def tie_groups(
    structure: Structure,
    given: ConstraintSettings,
    groups: Mapping[str, GroupSettings],
    source: Source,
) -> Structure:
    """Add the study's ties. It comes before ``[groups]``, whose lists then hold for each tie."""
    if not given.same_section:
        return structure
    _require_groups(structure, given.same_section, "same_section", source)
    ties = _merged([*structure.ties, *given.same_section])
    by_name = {group.name: group for group in structure.groups}
    for tie in (tie for tie in ties if tie not in structure.ties):
        if any(groups[name].names_sections for name in tie if name in groups):
            continue
        first, *others = (by_name[name].candidates for name in tie)
        common = set(first).intersection(*others)
        if first and not common:
            raise source.error(
                ("constraints", "same_section"),
                f"{' and '.join(tie)} have no candidate in common. List some in "
                f"groups.{tie[0]}.sections.",
            )
        shared = tuple(section for section in first if section in common)
        by_name[tie[0]] = replace(by_name[tie[0]], candidates=shared)
    return replace(structure, groups=tuple(by_name.values()), ties=ties)


def apply_constraints(structure: Structure, given: ConstraintSettings, source: Source) -> Structure:
    """The structure with the study's reserve, and a check of its practical rules."""
    if most := given.max_utilisation:
        groups = (
            replace(g, max_utilisation=min(g.max_utilisation, most)) for g in structure.groups
        )
        structure = replace(structure, groups=tuple(groups), max_utilisation=most)
    _require_groups(structure, given.same_diameter, "same_diameter", source)
    rules = PracticalRules(
        piece_mass_kg=given.max_piece_mass_kg,
        sizes=tuple(
            SizeLimit(group.name, dimension, f"constraints.max_{dimension}_mm", most_mm=most_mm)
            for group in structure.groups
            for dimension, most_mm in size_limits(given).items()
        ),
        same_section=given.same_section,
        same_diameter=_merged(given.same_diameter),
        stacked=_stacked(structure.model) if given.columns_never_grow else (),
    )
    for names in rules.same_diameter:
        _require_a_diameter(structure, names, source)
    if given.columns_never_grow and not rules.stacked:
        idle = "constraints.columns_never_grow is idle: no column stands on one of another group."
        structure = replace(structure, warnings=(*structure.warnings, idle))
    if rules == PracticalRules():
        return structure
    return replace(structure, checks=(*structure.checks, rules))


def _require_groups(
    structure: Structure, sets: Sequence[Sequence[str]], key: str, source: Source
) -> None:
    known = [group.name for group in structure.groups]
    for names in sets:
        for name in names:
            if name not in known:
                problem = f"unknown group '{name}'. {suggestion(name, known)}"
                raise source.error(("constraints", key), problem)
        if len(set(names)) < 2:
            problem = 'each list needs two groups or more, as in [["beam", "joist"]].'
            raise source.error(("constraints", key), problem)


def _require_a_diameter(structure: Structure, names: Sequence[str], source: Source) -> None:
    """Fixed sections stay, and fail their check."""
    lists = [group.candidates for group in structure.groups if group.name in names]
    diameters = [{round(s.h, 9) for s in each if s.shape is Shape.CHS} for each in lists]
    if max(map(len, lists)) > 1 and not set.intersection(*diameters):
        raise source.error(
            ("constraints", "same_diameter"),
            f"{' and '.join(names)} have no circular tubes of one diameter among their "
            'candidates. Offer some to each, as in sections = ["CHS"].',
        )


def _merged(sets: Iterable[Sequence[str]]) -> tuple[tuple[str, ...], ...]:
    """Sets that share a name become one."""
    merged: list[tuple[str, ...]] = []
    for names in sets:
        met = [each for each in merged if set(each) & set(names)]
        joined = dict.fromkeys(name for each in (*met, names) for name in each)
        merged = [*(each for each in merged if each not in met), tuple(joined)]
    return tuple(merged)


def _stacked(model: Model) -> tuple[tuple[str, str], ...]:
    """The groups (upper, lower) of upright members, where one starts at the top of the other."""
    feet: list[tuple[str, str]] = []
    ending_at: dict[str, list[str]] = defaultdict(list)
    for member in (member for member in model.members if member.kind != "tie"):
        foot, top = sorted((member.nodes[0], member.nodes[-1]), key=lambda n: model.nodes[n][2])
        low, high = model.nodes[foot], model.nodes[top]
        if high[2] - low[2] >= _UPRIGHT * dist(low, high):
            feet.append((member.group, foot))
            ending_at[top].append(member.group)
    pairs = ((upper, lower) for upper, foot in feet for lower in ending_at[foot] if lower != upper)
    return tuple(dict.fromkeys(pairs))
