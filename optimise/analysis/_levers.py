"""The lever rule along members: for loads and masses, and for the chords of determinate beams."""

from collections.abc import Container
from itertools import pairwise

import numpy as np
from scipy import sparse

from optimise.analysis._mesh import Mesh
from optimise.model._model import ReducedModel


def lever_rule(mesh: Mesh, joints: Container[str]) -> sparse.csr_array:
    """(nodes, nodes): passes what stands on inner nodes along their members, to ``joints``."""
    size = len(mesh.coordinates)
    moves: dict[int, dict[int, float]] = {node: {node: 1.0} for node in range(size)}
    for first, count in zip(mesh.first_element, mesh.element_counts, strict=True):
        chain = slice(first, first + count)
        nodes = [mesh.nodes[first, 0], *mesh.nodes[chain, 1]]
        where = [0.0, *mesh.stations[chain, 1]]
        stops = [0, *(i for i in range(1, count) if mesh.node_names[nodes[i]] in joints), count]
        for left, right in pairwise(stops):
            for inner in range(left + 1, right):
                share = (where[inner] - where[left]) / (where[right] - where[left])
                moves[nodes[inner]] = {nodes[left]: 1 - share, nodes[right]: share}
    shares, to, source = zip(
        *((share, to, node) for node, move in moves.items() for to, share in move.items()),
        strict=True,
    )
    return sparse.csr_array((shares, (to, source)), shape=(size, size))


def riding(mesh: Mesh) -> sparse.csr_array:
    """(freedoms, freedoms): adds its chord's fall to that of each node within a determinate beam.

    Its transpose passes the vertical loads on those nodes to the frame, tier by tier.
    """
    model, size = mesh.model, 6 * len(mesh.coordinates)
    total = sparse.eye_array(size, format="csr")
    if not isinstance(model, ReducedModel):
        return total
    inner = {n for m in model.whole.members if m.name in model.determinate for n in m.nodes[1:-1]}
    shares = lever_rule(mesh.whole, set(mesh.node_names) - inner).tocoo()
    moves = shares.row != shares.col
    where = 6 * shares.col[moves] + 2, 6 * shares.row[moves] + 2
    tier = step = sparse.csr_array((shares.data[moves], where), shape=(size, size))
    while tier.nnz:
        total, tier = total + tier, tier @ step
    return total


def from_chords(mesh: Mesh, compatibility: sparse.csr_array) -> sparse.csr_array:
    """``compatibility`` blind to the fall of the ends of determinate beams, which only tilts them.

    Such a beam then shares no stiffness with the frame.
    """
    model = mesh.model
    if not isinstance(model, ReducedModel):
        return compatibility
    ends = np.stack([mesh.nodes[mesh.first_element, 0], mesh.nodes[mesh.last_element, 1]])
    ends[:, [member.name not in model.determinate for member in model.members]] = -1
    entries = compatibility.tocoo()
    member = mesh.member[entries.row % len(mesh.length)]
    kept = (entries.col != 6 * ends[:, member] + 2).all(axis=0)
    where = entries.row[kept], entries.col[kept]
    return sparse.csr_array((entries.data[kept], where), shape=entries.shape)
