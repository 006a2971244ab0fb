"""What the supports and the members' ends carry in one design, from the forces of its checks."""

from collections.abc import Iterator
from typing import Literal, TypeAlias

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._forces import Forces
from optimise.checks._capacity._overstrength import Overstrength
from optimise.checks._inspection import Inspection

State: TypeAlias = Literal["uls", "seismic", "capacity", "sls"]


def joint_states(inspection: Inspection) -> Iterator[tuple[State, Forces]]:
    """The forces that the members are checked for. "capacity" has the overstrength."""
    yield from _design_states(inspection)
    for block in _overstrengths(inspection):
        yield "capacity", block.forces(inspection.trial)


def support_states(inspection: Inspection) -> Iterator[tuple[State, Forces]]:
    """The same for the supports, and the SLS combinations that hold the permanent loads."""
    response, model = inspection.trial.response, inspection.structure.model
    yield from _design_states(inspection)
    for block in _overstrengths(inspection):
        # A braced frame's ``forces`` amplify N alone, which would leave the reactions as they are.
        yield "capacity", response.shaken(block.weights(inspection.trial))
    # Those of imposed load alone serve a limit on deflection, and would show uplift that is not.
    permanent = [case.name for case in model.cases if case.action == "permanent"]
    service = model.combinations_of("sls")
    if real := [c for c in service if not permanent or any(map(c.factors.get, permanent))]:
        yield "sls", response.forces(response.analysis.situations(real))


def _design_states(inspection: Inspection) -> Iterator[tuple[State, Forces]]:
    response = inspection.trial.response
    if len(response.analysis.ultimate):
        yield "uls", response.ultimate
    if len(response.analysis.seismic):
        yield "seismic", response.seismic


def _overstrengths(inspection: Inspection) -> list[Overstrength]:
    return [block for block in inspection.checks.leaves() if isinstance(block, Overstrength)]


def reaction_range(inspection: Inspection, forces: Forces) -> tuple[Floats, Floats]:
    """The least and greatest reactions (supports, 6, situations). They differ in an earthquake."""
    response, nodes = inspection.trial.response, _support_nodes(inspection)
    static = response.reactions(forces)[nodes, :, 0]
    if forces.spread is None:
        return static, static
    modal = response.stiffness.reactions(response.spectral.forces, 0.0)[nodes]
    swing = response.spectral.peak(modal)[:, :, 0] @ forces.spread.weights[0]
    return static - swing, static + swing


def case_reactions(inspection: Inspection) -> Floats:
    """(supports, 6, cases): each load case alone, to first order and with every tie taut."""
    stiffness = inspection.trial.response.stiffness
    reactions = stiffness.reactions(stiffness.columns.forces, stiffness.nodal_loads)
    return reactions[_support_nodes(inspection), :, 0, : len(inspection.structure.model.cases)]


def case_resultants(inspection: Inspection) -> Floats:
    """(3, cases): the sums of the applied forces, with the design's own weight."""
    trial = inspection.trial
    loads = trial.problem.analysis.loading.nodal_loads(trial.response.rigidities.weight)[:, 0]
    cases = len(inspection.structure.model.cases)
    return np.stack([loads[axis::6, :cases].sum(axis=0) for axis in range(3)])


def _support_nodes(inspection: Inspection) -> list[int]:
    index = inspection.trial.problem.analysis.mesh.node_index
    return [index[name] for name in inspection.structure.model.supports]
