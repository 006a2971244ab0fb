"""Any structure as a model document: the inverse of building one from a model file."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from itertools import pairwise
from math import dist, inf, isclose
from typing import Any, NamedTuple

from optimise.checks._structure import Design, Group, Structure
from optimise.exchange._model._limits_export import Limits
from optimise.model._loads import LoadCase
from optimise.model._members import RIGID, ZERO, End, Member, Stability
from optimise.model._model import Model
from optimise.sections._material import GRADES, MPA, Material
from optimise.sections._section import Section, Shape


class Exported(NamedTuple):
    """A model document, its ``[groups]`` tables, and warnings of what they do not hold."""

    model: dict[str, Any]
    groups: dict[str, dict[str, Any]]
    warnings: tuple[str, ...]


def model_document(structure: Structure, design: Design) -> Exported:
    """The structure with ``design`` as its baseline."""
    model = structure.model
    limits = Limits(structure)
    document = {
        **({"plane": model.plane} if model.plane else {}),
        "nodes": {name: _floats(point) for name, point in model.nodes.items()},
        "supports": {
            node: {freedom: _stiffness(k) for freedom, k in asdict(support).items() if k}
            for node, support in model.supports.items()
        },
        "members": [_member(member, model) for member in model.members],
        "diaphragms": {floor.name: {"nodes": list(floor.nodes)} for floor in model.diaphragms},
        "masses": dict(model.masses.nodal),
        "cases": {case.name: _case(case) for case in model.cases},
        "combinations": {
            c.name: {"state": c.state, "factors": dict(c.factors)} for c in model.combinations
        },
        "limits": limits.model,
        "seismic": _seismic(model),
    }
    groups = {g.name: _group(g, design[g.name]) | limits.groups[g.name] for g in structure.groups}
    return Exported(document, groups, (*_not_held(structure), *limits.warnings))


def _floats(vector: tuple[float, ...]) -> list[float]:
    return [float(value) for value in vector]


def _stiffness(stiffness: float) -> float | str:
    return "fixed" if stiffness == inf else stiffness


def _given(keys: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if value is not None}


def _member(member: Member, model: Model) -> dict[str, Any]:
    stability, ends = _with_lengths(member, model), {"start": member.start, "end": member.end}
    keys: dict[str, Any] = {
        "name": member.name,
        "from": member.nodes[0],
        "to": member.nodes[-1],
        "group": member.group,
        "type": member.kind,
        "web": member.web and _floats(member.web),
        "offsets": {k: _floats(e.offset) for k, e in ends.items() if e.offset != ZERO} or None,
        "shear_deformation": member.shear_deformation or None,
        "buckling_length_y": stability.length_y,
        "buckling_length_z": stability.length_z,
        "buckling_length_v": stability.length_v,
        "buckling_length_torsion": stability.length_torsion,
        "buckling_length_ltb": stability.length_ltb,
        "restraints_at": list(stability.restraints),
        "lateral_restraint": stability.held,
        "load_height": stability.load_height,
        "sway": stability.sway,
        "C1": stability.c1,
        "C2": None if stability.c1 is None else stability.c2,
        "Cmy": stability.cm_y,
        "Cmz": stability.cm_z,
        "CmLT": stability.cm_lt,
        "deflection_limit": member.deflection.total or "none",
        "deflection_limit_variable": member.deflection.variable or "none",
        "bolt_hole_mm": round(1000 * member.bolt_hole, 9),
    }
    if member.kind == "beam":
        keys |= {"through": list(member.nodes[1:-1]), **_joints(ends)}
    return _given(keys)


def _with_lengths(member: Member, model: Model) -> Stability:
    """A model file would find its own lengths, from what holds the member."""
    stability = member.stability
    start, end = (
        [x + dx for x, dx in zip(model.nodes[node], joint.offset, strict=True)]
        for node, joint in ((member.nodes[0], member.start), (member.nodes[-1], member.end))
    )
    length = dist(start, end)
    spans = [length * (b - a) for a, b in pairwise((0.0, *stability.restraints, 1.0))]
    lengths: dict[str, Any] = {"length_y": length}
    if isclose(min(spans), max(spans)):
        lengths |= dict.fromkeys(("length_z", "length_torsion", "length_ltb"), spans[0])
    return replace(stability, **{k: v for k, v in lengths.items() if getattr(stability, k) is None})


def _joints(ends: Mapping[str, End]) -> dict[str, Any]:
    def which(names: list[str]) -> str | None:
        return "both" if len(names) == 2 else next(iter(names), None)

    springs = {
        name: {"ry": _stiffness(end.ry), "rz": _stiffness(end.rz)}
        for name, end in ends.items()
        if (end.ry, end.rz) not in ((0, 0), (RIGID.ry, RIGID.rz))
    }
    return {
        "hinges": which([name for name, end in ends.items() if end.ry == end.rz == 0]),
        "springs": springs or None,
        "free_torsion": which([name for name, end in ends.items() if not end.carries_torsion]),
    }


def _case(case: LoadCase) -> dict[str, Any]:
    keys: dict[str, Any] = {"action": case.action}
    if case.self_weight:
        keys["self_weight"] = case.self_weight == 1 or case.self_weight
    for kind in ("nodal", "point", "line", "temperature"):
        if loads := getattr(case, kind):
            keys[kind] = [
                {
                    k: _floats(v) if isinstance(v, tuple) else v
                    for k, v in _given(vars(load)).items()
                }
                for load in loads
            ]
    return keys


def _seismic(model: Model) -> dict[str, Any]:
    masses, earthquake = model.masses, model.earthquake
    keys: dict[str, Any] = {"mass_directions": list(masses.directions)}
    keys["mass_cases"] = dict(masses.from_cases)
    if masses.lumped_at is not None:
        keys["lumped_at"] = [node for node in model.nodes if node in masses.lumped_at]
    if earthquake:
        keys |= {
            "q": earthquake.spectrum.q,
            "damping": earthquake.spectrum.damping,
            "directions": list(earthquake.directions),
            "eccentricity": earthquake.eccentricity,
        }
        if earthquake.spectrum.is_elastic:
            keys["elastic"] = True
    return keys


def section_keys(group: Group, chosen: Section) -> dict[str, Any]:
    """A group's candidates, with ``chosen`` as its baseline. A fixed group stays fixed, to that."""
    candidates = group.candidates if group.candidates != (group.baseline,) else (chosen,)
    if chosen.shape is Shape.BAR:
        areas = [float(f"{1e4 * section.area:.12g}") for section in (chosen, *candidates)]
        return {"area_cm2": areas[0], "areas_cm2": areas[1:]}
    return {"section": chosen.name, "sections": [section.name for section in candidates]}


def _group(group: Group, chosen: Section) -> dict[str, Any]:
    keys = section_keys(group, chosen) | _material(group.material)
    return keys | {"max_utilisation": group.max_utilisation}


def _material(material: Material) -> dict[str, Any]:
    grade = GRADES.get(material.name)
    if material == grade:
        return {"grade": material.name}
    keys: dict[str, Any] = {
        "E_MPa": material.elastic_modulus / MPA,
        "G_MPa": material.shear_modulus / MPA,
        "density_kg_m3": round(1000 * material.density, 9),
        "unit_weight_kN_m3": material.unit_weight,
        "expansion": material.expansion,
    }
    if grade and (material.fy, material.fu) == (grade.fy, grade.fu):
        return {"material": {"grade": grade.name, **keys}}
    # A material of one's own has a single strength, so it takes that of thick plate.
    return {
        "material": {"fy_MPa": min(material.fy) / MPA, "fu_MPa": min(material.fu) / MPA, **keys}
    }


def _not_held(structure: Structure) -> Iterator[str]:
    model = structure.model
    if any(m.deflection.measured_from == "ground" or m.deflection.spans for m in model.members):
        yield (
            "A model file measures deflection from the chord of each span that it finds, which is "
            "not how this structure measures it."
        )
    for group in structure.groups:
        material, grade = group.material, GRADES.get(group.material.name)
        is_graded = grade and (material.fy, material.fu) == (grade.fy, grade.fu)
        if not is_graded and not isclose(*material.fy):
            yield f"The material of '{group.name}' is written with its strength for thick plate."
    for tie in structure.ties:
        if len(tie) > 1:
            yield f"A model file cannot tie {', '.join(tie)} to one section; each is sized alone."
