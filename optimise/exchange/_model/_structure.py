"""From a validated model file to a structure: the same as any generator returns."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from optimise._errors import InputError
from optimise.analysis._floors import Floors
from optimise.analysis._mesh import Mesh
from optimise.checks._block import Block, Check, Problem
from optimise.checks._deflection import Deflection
from optimise.checks._generator import Setting
from optimise.checks._members._check import MemberResistance
from optimise.checks._stress import DisplacementLimit, Displacements, StressLimit
from optimise.checks._structure import Group, Structure
from optimise.checks._sway import SeismicDrift, Sway
from optimise.exchange._input._source import Source
from optimise.exchange._model._combinations import loaded_model, variable_parts
from optimise.exchange._model._file import ModelFile
from optimise.exchange._model._frame import connected_node, unloaded_model
from optimise.exchange._model._holds import Holds
from optimise.exchange._model._loads import Loads
from optimise.exchange._model._material import WEAKEST_GRADE, material_of
from optimise.exchange._model._member_rules import RuledMembers
from optimise.exchange._model._reading import Reading, some
from optimise.exchange._model._runs import Runs
from optimise.exchange._model._seismic import capacity_design, with_storeys
from optimise.exchange._model._slab import composite_checks
from optimise.exchange._model._storeys import drift_limits, storeys_of
from optimise.exchange._model._values import GroupRules, MaterialTable
from optimise.model._model import Model
from optimise.sections._material import MPA

RULE_SETS = ("code", "stress")


@dataclass(frozen=True)
class _Refusal:
    """Stops a check that would pass for want of anything to check. An analysis may still run."""

    message: str

    def prepare(self, problem: Problem) -> Block:
        raise InputError(self.message)


def build_structure(
    file: ModelFile,
    groups: Mapping[str, GroupRules],
    setting: Setting,
    source: Source,
    order: Literal["auto", "first", "second"] | None = None,
) -> Structure:
    """The structure, whose groups have no candidates yet. ``groups`` names every member's."""
    reading, is_code = Reading(file, source), setting.rules == "code"
    model = unloaded_model(reading)
    with source.blaming("members"):
        mesh = Mesh(model)
    with source.blaming("diaphragms"):
        Floors(mesh)
    model = loaded_model(reading, model, Loads(reading, mesh), setting)
    holds = Holds(Runs(mesh))
    loaded = {load.member for case in model.cases for load in case.line}
    loaded |= {load.member for case in model.cases for load in case.point}
    ruled = RuledMembers(reading, holds, groups, loaded, with_defaults=is_code)
    model = with_storeys(reading, replace(model, members=ruled.members))
    order = order or ("auto" if is_code else "first")
    checks = (
        *_strength(reading, model, is_code),
        *composite_checks(reading, model, is_code=is_code),
        *_movement(reading, model, holds, groups, setting),
        *capacity_design(reading, model, is_complete=is_code and order != "first"),
    )
    sized = tuple(_groups(reading, groups, is_code))
    if is_code:
        _note_stability(reading, model, order, ruled.longer_by_choice)
    return Structure(
        model=model,
        groups=sized,
        checks=checks,
        rules=setting.rules,
        annex=setting.site.national_annex,
        order=order,
        warnings=tuple(reading.warnings),
        not_checked=tuple(reading.not_checked),
        defaults=tuple(reading.defaults),
    )


def _groups(reading: Reading, groups: Mapping[str, GroupRules], is_code: bool) -> Iterator[Group]:
    ungraded = []
    for name, rules in groups.items():
        table = rules.material or reading.file.material or MaterialTable()
        if not (rules.grade or table.grade or table.fy_MPa):
            ungraded.append(name)
        yield Group(name, (), material_of(table))
    if ungraded and is_code:
        reading.defaults.append(f"The grade is {WEAKEST_GRADE} (material.grade): {some(ungraded)}.")


def _strength(reading: Reading, model: Model, is_code: bool) -> Iterator[Check]:
    limits, describe = reading.file.limits, reading.source.describe
    acting = {
        case.name
        for case in model.cases
        if (case.self_weight and model.plane != "xy")
        or any(any((*load.force, *load.moment)) for load in case.nodal)
        or any(any(load.force) for load in case.point)
        or any(any((*load.force, *(load.force_end or ()))) for load in case.line)
        or any(load.change for load in case.temperature)
    }
    loaded = any(c.factors.get(name) for c in model.combinations_of("uls") for name in acting)
    if not loaded and (acting or not (is_code and model.earthquake)):
        key = "combinations" if acting else "cases"
        remedy = 'Add one with state = "uls".' if acting else "Add a case with loads."
        problem = f"no ULS combination holds a load, so any section would pass. {remedy}"
        yield _Refusal(describe((key,), problem))
    if is_code:
        yield MemberResistance(composite=True)
    elif limits.stress_MPa is None and not limits.displacements:
        problem = 'this key is missing: rules = "stress" needs the greatest stress, in MPa.'
        yield _Refusal(describe(("limits", "stress_MPa"), problem))
    elif limits.stress_MPa is None:
        reading.warn(("limits",), "there is no stress_MPa, so strength goes unchecked.")
    if limits.stress_MPa is not None:
        yield StressLimit(limits.stress_MPa * MPA)


def _movement(
    reading: Reading, model: Model, holds: Holds, groups: Mapping[str, GroupRules], setting: Setting
) -> Iterator[Check]:
    is_code = setting.rules == "code"
    states = ("sls",) if is_code else ("sls", "uls")
    service = tuple(c.name for c in model.combinations if c.state in states)
    if not service and is_code:
        problem = 'none has the state "sls", so deflection, sway and displacements go unchecked.'
        reading.warn(("combinations",), f"{problem} Add an SLS combination.")
    yield Deflection(service, variable_parts(model, service))
    yield Displacements(tuple(_displacement_limits(reading, model)), service)

    storeys = storeys_of(reading, holds)
    limits, used = drift_limits(reading, holds, storeys, groups, "sway", with_defaults=is_code)
    reading.defaults += used if service else []
    yield Sway(limits, service)
    if model.earthquake:
        limits, used = drift_limits(reading, holds, storeys, groups, "drift", with_defaults=True)
        reading.defaults += used
        yield SeismicDrift(limits, setting.site.drift_reduction * reading.file.seismic.q)
    if is_code and all(storey.is_post for storey in storeys):
        reading.not_checked.append("sway and seismic drift, as the model has no columns")


def _displacement_limits(reading: Reading, model: Model) -> Iterator[DisplacementLimit]:
    for number, table in enumerate(reading.file.limits.displacements):
        for name in table.nodes:
            connected_node(reading, model, name, "limits", "displacements", number, "nodes")
        yield DisplacementLimit(table.nodes, table.directions, table.limit_mm / 1000)


def _note_stability(reading: Reading, model: Model, order: str, longer: list[str]) -> None:
    if model.plane:
        reading.warnings.append(
            "The model is plane, so buckling out of its plane is checked over each member's "
            "length, as if its joints and supports were held sideways and against twist. Provide "
            "that bracing, or give buckling_length_z and buckling_length_ltb."
        )
    if model.plane == "xy":
        reading.warn(("plane",), "xy is horizontal, so weight goes straight into the ground.")
    if order == "first":
        reading.warnings.append(
            'With order = "first" the forces hold no sway effects, so the buckling lengths of a '
            "frame that can sway must allow for it. The default lengths do not: give them."
        )
    elif longer:
        reading.warnings.append(
            f"The buckling lengths given for {some(longer)} exceed the columns' own. Order "
            f'"{order}" already adds sway effects, so sway buckling lengths would count them twice.'
        )
    if not any(member.bolt_hole for member in model.members):
        reading.defaults.append("No bolt holes weaken members in tension (bolt_hole_mm).")
