"""In which order a sparse Cholesky factorisation takes the nodes, and which it takes together."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from optimise._arrays import Bools, Ints
from optimise.analysis._solver_cost import BATCH_COST, column_cost, front_cost


@dataclass
class Front:
    """``nodes`` that are eliminated as one dense block, and the later ones that they touch.

    ``width`` and ``reach`` count the unknowns of each. Fronts of one ``level`` are independent.
    """

    nodes: list[int]
    boundary: set[int]
    width: int
    reach: int
    level: int = 0

    @property
    def cost(self) -> float:
        """Of this front, were it not padded."""
        return front_cost(self.width, self.reach)


class Elimination:
    """A minimum degree order of the nodes, as ``batches`` of like-shaped fronts.

    Each unknown is the ``nodal`` freedom of that index; the ``shared`` ones go last. The inner
    nodes of members touch few others, so they go first: they are condensed.
    """

    def __init__(self, rows: Ints, columns: Ints, nodal: Ints, shared: Bools) -> None:
        _, first, self.node, self.sizes = np.unique(
            2 * _nodes(rows, columns, nodal) + shared,
            return_index=True,
            return_inverse=True,
            return_counts=True,
        )
        ends = self.node[rows], self.node[columns]
        graph = sparse.csr_array((np.ones(len(rows)), ends), shape=(len(first), len(first)))
        graph = sparse.csr_array(graph + graph.T)
        within, last = np.flatnonzero(~shared[first]), np.flatnonzero(shared[first])
        order = np.append(within[_minimum_degree(graph[within][:, within])], last)
        self.batches = _batched(_fronts(graph, self.sizes, order))

    def cost(self, more_columns: int) -> float:
        """Of factorising and solving one design."""
        shapes = [padded_shape(batch) for batch in self.batches]
        return sum(
            BATCH_COST + len(batch) * (front_cost(*shape) + more_columns * column_cost(*shape))
            for batch, shape in zip(self.batches, shapes, strict=True)
        )


def padded_shape(batch: list[Front]) -> tuple[int, int]:
    """The width and the reach that every front of a batch is given."""
    return max(front.width for front in batch), max(front.reach for front in batch)


def _nodes(rows: Ints, columns: Ints, nodal: Ints) -> Ints:
    """Number each unknown's node. Pinned bars reach its translations alone, which makes it two."""
    node, half = nodal // 6, nodal // 3
    ends = np.append(half[rows], half[columns]), np.append(node[columns], node[rows])
    count = int(node.max()) + 1
    touched = sparse.csr_array((np.ones(len(ends[0])), ends), shape=(2 * count, count))
    moving, turning = np.diff(touched.indptr).reshape(count, 2).T
    return np.where((moving > turning)[node], half, 2 * node)


def _minimum_degree(graph: sparse.csr_array) -> Ints:
    """SciPy offers this ordering only as a part of SuperLU, so a stand-in matrix is factorised."""
    dominant = sparse.csc_array(graph + sparse.diags_array(graph.sum(axis=1) + 1))
    factors = splu(dominant, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    return np.argsort(factors.perm_c)


def _fronts(graph: sparse.csr_array, sizes: Ints, order: Ints) -> list[Front]:
    """Eliminate node by node. A front swallows a child wherever that is the cheaper."""
    place, size = np.argsort(order).tolist(), sizes.tolist()
    starts, neighbours = graph.indptr.tolist(), graph.indices.tolist()
    waiting: dict[int, list[Front]] = {}
    fronts = []
    for node in order.tolist():
        children = waiting.pop(node, [])
        boundary = {
            n for n in neighbours[starts[node] : starts[node + 1]] if place[n] > place[node]
        }
        boundary.update(*(child.boundary for child in children))
        boundary.discard(node)
        front = Front([node], boundary, size[node], sum(map(size.__getitem__, boundary)))
        for child in sorted(children, key=lambda child: -child.reach):
            if front_cost(front.width + child.width, front.reach) <= front.cost + child.cost:
                front.nodes += child.nodes
                front.width += child.width
                front.level = max(front.level, child.level)
            else:
                fronts.append(child)
                front.level = max(front.level, child.level + 1)
        if boundary:
            waiting.setdefault(min(boundary, key=place.__getitem__), []).append(front)
        else:
            fronts.append(front)
    return fronts


def _batched(fronts: list[Front]) -> list[list[Front]]:
    """Fronts of one level share a batch if padding them costs less than another batch."""
    batches: list[list[Front]] = []
    fronts = sorted(fronts, key=lambda front: (front.level, -front.cost))
    for _, level in groupby(fronts, key=lambda front: front.level):
        own: list[list[Front]] = []
        shapes: list[tuple[int, int]] = []
        for front in level:
            grown = [(max(width, front.width), max(reach, front.reach)) for width, reach in shapes]
            added = [
                (len(batch) + 1) * front_cost(*new) - len(batch) * front_cost(*old)
                for batch, old, new in zip(own, shapes, grown, strict=True)
            ]
            if added and min(added) < front.cost + BATCH_COST / 4:
                best = added.index(min(added))
                own[best].append(front)
                shapes[best] = grown[best]
            else:
                own.append([front])
                shapes.append((front.width, front.reach))
        batches += own
    return batches
