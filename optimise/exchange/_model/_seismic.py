"""A model file's floors, for theta, and its dissipative system."""

from collections.abc import Iterator
from dataclasses import replace

from optimise.checks._block import Check
from optimise.checks._capacity._bracing._check import ConcentricBracing
from optimise.checks._capacity._frame import MomentFrame
from optimise.checks._modal_mass import ModalMass
from optimise.exchange._model._frame import LEVEL
from optimise.exchange._model._reading import Reading
from optimise.model._model import Model

_PARAPET = 1.5  # m: what rises further above the top floor can sway on its own


def with_storeys(reading: Reading, model: Model) -> Model:
    """The model with its levels: those given, or those of its diaphragms and dissipative members.

    The storey formula sees nothing above the top floor, so there theta stays q / alpha_cr.
    """
    table, height = reading.file.seismic, {name: at[2] for name, at in model.nodes.items()}
    beams = (member for member in model.members if member.group in table.dissipative)
    floors = reading.file.storeys or (
        *(height[floor.nodes[0]] for floor in model.diaphragms),
        *(max(height[beam.nodes[0]], height[beam.nodes[-1]]) for beam in beams),
    )
    levels = [min(height[node] for node in model.supports or model.nodes)]
    for floor in sorted(floors):
        if floor > levels[-1] + LEVEL:
            levels.append(floor)
    top = max(height[node] for member in model.members for node in member.nodes)
    covered = top <= levels[-1] + _PARAPET
    if len(levels) < 2 or not (covered or table.system):
        return model
    if model.earthquake and not covered:
        model = replace(model, earthquake=replace(model.earthquake, theta="buckling"))
    return replace(model, storeys=tuple(levels))


def capacity_design(reading: Reading, model: Model, *, is_complete: bool) -> Iterator[Check]:
    """The declared system's checks. ``is_complete`` says that members and theta are checked."""
    table = reading.file.seismic
    groups = dict.fromkeys(member.group for member in model.members)
    for name in table.dissipative:
        reading.require("group", name, groups, "seismic", "dissipative")
    if not (table.system and model.earthquake):
        return
    if not is_complete:
        raise reading.source.error(
            ("seismic", "system"),
            'capacity design needs rules = "code" and order = "auto" or "second". Use those, '
            "or remove the system and use q = 1.5.",
        )
    yield ModalMass()
    if table.system == "concentric-bracing":
        shape = ", regular in elevation" * table.regular_in_elevation
        reading.defaults.append(f"The bracing is taken as {table.ductility}{shape} (seismic).")
        yield ConcentricBracing(
            dissipative=table.dissipative,
            ductility=table.ductility,
            regular_in_elevation=table.regular_in_elevation,
            buckling_share=table.brace_buckling_factor,
        )
        return
    regular = [
        where
        for where, is_so in (
            ("elevation", table.regular_in_elevation),
            ("plan", table.regular_in_plan),
        )
        if is_so
    ]
    shape = f", regular in {' and '.join(regular)}" if regular else ""
    reading.defaults.append(f"The moment frame is taken as {table.ductility}{shape} (seismic).")
    yield MomentFrame(
        dissipative=table.dissipative,
        ductility=table.ductility,
        regular_in_elevation=table.regular_in_elevation,
        regular_in_plan=table.regular_in_plan,
        redundancy=table.au_a1,
        doubler_plates=table.doubler_plates,
    )
