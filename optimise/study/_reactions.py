"""What the supports and the members' ends carry in one design, from the forces of its checks."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._diagrams import Pieces, Spans
from optimise.analysis._forces import Forces
from optimise.analysis._polynomials import evaluate
from optimise.checks._inspection import Inspection
from optimise.checks._overstrength import Overstrength

State: TypeAlias = Literal["uls", "seismic", "capacity", "sls"]

# Rows of diagrams that are formed at once, which bounds the memory.
_ROWS = 20_000


@dataclass(frozen=True)
class EndForces:
    """Signed N, T, Vz, Vy, My and Mz as (6, 2 ends, members), and the situation of each."""

    least: Floats
    least_in: Ints
    greatest: Floats
    greatest_in: Ints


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
        yield "capacity", response.shaken(block._weights(inspection.trial))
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


def end_forces(inspection: Inspection, forces: Forces) -> EndForces:
    """The envelope of these forces at each end of each member. A tie takes no compression."""
    analysis, count = inspection.trial.problem.analysis, len(forces.situations)
    mesh = analysis.mesh
    pieces = Pieces(analysis, Spans.of(mesh), forces.situations, seismic=forces.spread is not None)
    members = len(mesh.member_length)
    # The least is kept with its sign reversed, so that both sides are maxima.
    largest = np.full((2, 6, 2, members), -np.inf)
    where = np.zeros(largest.shape, dtype=int)
    for some in np.array_split(np.arange(count), min(count, 1 + count * members // _ROWS)):
        static, swing = _at_ends(pieces, forces, some, members)
        sides = np.stack([swing - static, swing + static])
        best = sides.max(axis=3)
        where = np.where(best > largest, some[sides.argmax(axis=3)], where)
        largest = np.maximum(largest, best)
    least, is_tie = -largest[0], mesh.is_tie[mesh.first_element]
    least[0][:, is_tie] = np.maximum(least[0][:, is_tie], 0.0)
    return EndForces(least, where[0], largest[1], where[1])


def _at_ends(
    pieces: Pieces, forces: Forces, situations: Ints, members: int
) -> tuple[Floats, Floats | float]:
    """The static forces (6, 2 ends, situations, members), and the earthquake's either side."""
    member = np.tile(np.arange(members), len(situations))
    diagrams = pieces.diagrams(forces, member, 0 * member, situations.repeat(members))
    piece = np.concatenate([diagrams.first, diagrams.first + pieces.counts[member] - 1])
    t, shape = np.repeat([0.0, 1.0], len(member)), (6, 2, len(situations), members)
    static = np.vstack(
        [
            evaluate(diagrams.axial[:, piece], t),
            diagrams.torque[piece],
            evaluate(diagrams.shear[..., piece], t),
            evaluate(diagrams.moment[..., piece], t),
        ]
    ).reshape(shape)
    if diagrams.spread is None:
        return static, 0.0
    spread = diagrams.spread[:, piece]
    return static, np.vstack([spread[:4], np.where(t, spread[6:], spread[4:6])]).reshape(shape)


def _support_nodes(inspection: Inspection) -> list[int]:
    index = inspection.trial.problem.analysis.mesh.node_index
    return [index[name] for name in inspection.structure.model.supports]
