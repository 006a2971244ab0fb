"""Sees that the buckling lengths, limits and materials of ``[groups]`` reach the checks."""

from collections.abc import Mapping
from dataclasses import replace
from math import dist

from optimise.checks._structure import Structure
from optimise.checks._sway import SeismicDrift, Sway
from optimise.exchange._input._source import Source
from optimise.exchange._model._material import material_of
from optimise.exchange._model._values import GroupRules
from optimise.model._members import Member
from optimise.model._model import Model


def apply_group_rules(
    structure: Structure, given: Mapping[str, GroupRules], source: Source
) -> Structure:
    """A built-in structure with the study's keys in place of the generator's."""
    for name, rules in given.items():
        for key in ("sway_limit", "drift_limit"):
            if getattr(rules, key) is not None:
                problem = "it is for a model of your own; this structure sets its own. Remove it."
                raise source.error(("groups", name, key), problem)
    materials = {name: material_of(g.material) for name, g in given.items() if g.material}
    model = structure.model
    members = (_ruled(m, given[m.group], model) if m.group in given else m for m in model.members)
    return replace(
        structure,
        model=replace(model, members=tuple(members)),
        groups=tuple(
            replace(group, material=materials.get(group.name, group.material))
            for group in structure.groups
        ),
    )


def require_limited_columns(
    structure: Structure, given: Mapping[str, GroupRules], source: Source
) -> None:
    """Refuse a sway or drift limit that reached no check, since its group has no column."""
    group_of = {member.name: member.group for member in structure.model.members}
    for key, kind in (("sway_limit", Sway), ("drift_limit", SeismicDrift)):
        for check in (check for check in structure.checks if isinstance(check, kind)):
            assert isinstance(check, Sway | SeismicDrift)
            limited = {group_of[limit.member] for limit in check.limits}
            for name, rules in given.items():
                if getattr(rules, key) not in (None, "none") and name not in limited:
                    raise source.error(
                        ("groups", name, key),
                        "such limits are for columns, and this group has no member steeper than "
                        "60 degrees. Use limits.displacements in the model.",
                    )


def _ruled(member: Member, rules: GroupRules, model: Model) -> Member:
    stability, deflection = member.stability, member.deflection
    if (restraints := rules.restraints_at) is not None:
        if restraints == "nodes":
            first, *inner, last = (model.nodes[name] for name in member.nodes)
            restraints = tuple(dist(first, point) / dist(first, last) for point in inner)
        # Lengths that the generator fixed would hide the new spans.
        stability = replace(
            stability,
            restraints=tuple(sorted(set(restraints))),
            length_z=None,
            length_torsion=None,
            length_ltb=None,
        )
    if (total := rules.deflection_limit) is not None:
        deflection = replace(deflection, total=None if total == "none" else total)
    if (variable := rules.deflection_limit_variable) is not None:
        deflection = replace(deflection, variable=None if variable == "none" else variable)
    return replace(
        member,
        stability=replace(stability, **rules.stability_keys()),
        deflection=deflection,
        bolt_hole=member.bolt_hole if rules.bolt_hole_mm is None else rules.bolt_hole_mm / 1000,
    )
