"""Where members stand in a building."""

import numpy as np

from optimise._arrays import Bools, Ints
from optimise.analysis._floors import LEVEL_TOLERANCE
from optimise.analysis._mesh import Mesh

# A member within this slope of plumb is a column, and within it of level a beam.
SLOPE = 0.1


def is_column(mesh: Mesh) -> Bools:
    """(members,): upright, and able to bend."""
    upright = np.hypot(*mesh.member_axes[:, 0, :2].T) <= SLOPE
    return np.asarray(upright & mesh.is_beam[mesh.first_element])


def end_nodes(mesh: Mesh, members: Ints) -> Ints:
    """(2 ends, members)."""
    first, last = mesh.first_element[members], mesh.last_element[members]
    return np.stack([mesh.nodes[first, 0], mesh.nodes[last, 1]])


def plan_axis(mesh: Mesh, members: Ints) -> Ints:
    """0 for the members that run nearer to x, 1 for those nearer to y."""
    return np.asarray(np.abs(mesh.member_axes[members, 0, :2]).argmax(axis=1))


def storey_of(mesh: Mesh, members: Ints) -> Ints:
    """The storey of each member's middle. A floor tops its storey, and the base is in the first."""
    middle = mesh.coordinates[end_nodes(mesh, members), 2].mean(axis=0)
    return np.asarray(np.searchsorted(mesh.model.storeys[1:-1], middle - LEVEL_TOLERANCE))
