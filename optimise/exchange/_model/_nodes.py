"""Finds the nodes that lie on members, and those that lie on one another."""

from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from optimise._arrays import Floats, Ints, expand_runs

# In m. Coordinates are seldom typed more finely than to the millimetre.
SAME_PLACE = 1e-3
ON_AXIS = 2e-3
NEAR_AXIS = 0.03
_MOST_PIECES = 64


class Passed(NamedTuple):
    """Nodes near members' axes, in order along each member; ``gap`` is the distance from it."""

    member: Ints
    node: Ints
    gap: Floats


def coincident(points: Floats) -> tuple[int, int] | None:
    """Two points in one place, if there are any."""
    _, first, place = np.unique(points, axis=0, return_index=True, return_inverse=True)
    original = first[place.ravel()]
    repeats = np.flatnonzero(original != np.arange(len(points)))
    if repeats.size:  # a tree cannot split equal points
        return int(original[repeats[0]]), int(repeats[0])
    distance, nearest = KDTree(points).query(points, k=2)
    close = np.flatnonzero(distance[:, 1] < 0.99 * SAME_PLACE)
    return (int(close[0]), int(nearest[close[0], 1])) if close.size else None


def nodes_passed(points: Floats, ends: Ints) -> Passed:
    """The nodes between the ``ends`` (members, 2) of each member."""
    start, span = points[ends[:, 0]], points[ends[:, 1]] - points[ends[:, 0]]
    length = np.linalg.norm(span, axis=1)
    # A ball round a whole long member would hold much of the model, so it is searched in pieces.
    counts = np.clip(np.round(length / np.median(length)), 1, _MOST_PIECES).astype(int)
    member, piece = expand_runs(np.zeros_like(counts), counts)
    centres = start[member] + ((piece + 0.5) / counts[member])[:, None] * span[member]
    found = KDTree(points).query_ball_point(centres, (length / counts / 2)[member] + NEAR_AXIS)
    member = np.repeat(member, [len(nodes) for nodes in found])
    node = np.fromiter(chain.from_iterable(found), dtype=int)
    member, node = np.divmod(np.unique(member * len(points) + node), len(points))

    axis, relative = span[member] / length[member, None], points[node] - start[member]
    station = (relative * axis).sum(axis=1)
    gap = np.linalg.norm(relative - station[:, None] * axis, axis=1)
    inside = np.minimum(station, length[member] - station) > SAME_PLACE / 2
    kept = np.flatnonzero(inside & (gap <= NEAR_AXIS))
    kept = kept[np.lexsort((station[kept], member[kept]))]
    return Passed(member[kept], node[kept], gap[kept])
