"""The envelope of the forces at the ends of members."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._analysis import Analysis
from optimise.analysis._diagrams import Pieces, Spans
from optimise.analysis._forces import Forces
from optimise.analysis._polynomials import evaluate

# Rows of diagrams that are formed at once, which bounds the memory.
_ROWS = 20_000


@dataclass(frozen=True)
class EndForces:
    """Signed N, T, Vz, Vy, My and Mz as (6, 2 ends, members), and the situation of each."""

    least: Floats
    least_in: Ints
    greatest: Floats
    greatest_in: Ints


def end_forces(analysis: Analysis, forces: Forces) -> EndForces:
    """At each end of each member, for one design. A tie takes no compression."""
    mesh, count = analysis.mesh, len(forces.situations)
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
