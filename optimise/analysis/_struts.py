"""Elements in line that buckle as one strut, so that a node along it is no storey of the frame."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from optimise._arrays import Floats, Ints
from optimise.analysis._mesh import Mesh

_PARALLEL = 1 - 1e-9
_SAME = 1e-4  # m


def strut_chords(mesh: Mesh, chords: sparse.csr_array) -> sparse.csr_array:
    """``chords`` with the elements of each strut taking the chord of the whole strut."""
    count = len(mesh.length)
    pairs, held = _splices(mesh)
    if not len(pairs):
        return chords
    rows = []
    for plane, axis in enumerate((2, 1)):
        free = np.abs(mesh.axes[pairs[:, 0], axis] * held).sum(axis=1) < 1e-9
        strut = _struts(mesh, pairs[free], buckling_lengths(mesh, plane))
        leader = np.unique(strut, return_index=True)[1][strut]
        agreement = (mesh.axes * mesh.axes[leader]).sum(axis=2)
        sign = np.sign(agreement[:, 0] * agreement[:, axis])
        share = mesh.length / np.bincount(strut, mesh.length)[strut]
        spread = sparse.csr_array((sign, (np.arange(count), strut)))
        own = chords[plane * count : (plane + 1) * count]
        whole = sparse.csr_array(spread.T @ sparse.diags_array(share) @ own)
        # The inner nodes cancel, but for round-off.
        whole.data[np.abs(whole.data) < 1e-12] = 0.0
        whole.eliminate_zeros()
        rows.append(spread @ whole)
    return sparse.vstack([*rows, chords[2 * count :]], format="csr")


def _splices(mesh: Mesh) -> tuple[Ints, Floats]:
    """Pairs of like elements that meet rigidly and alone, and the axes supported there.

    A strut whose section or force steps can buckle below the Euler load of each part, so a change
    of group or a load along the axis ends it.
    """
    model, nodes = mesh.model, mesh.nodes.ravel()
    alone = np.bincount(nodes, minlength=len(mesh.coordinates)) == 2
    alone[[mesh.node_index[name] for floor in model.diaphragms for name in floor.nodes]] = False
    ends = np.argsort(nodes, kind="stable")
    ends = ends[alone[nodes[ends]]].reshape(-1, 2)
    pairs, side = np.divmod(ends, 2)
    node = nodes[ends[:, 0]]

    along = np.zeros_like(mesh.coordinates)
    along[node] = mesh.axes[pairs[:, 0], 0]
    held = np.zeros_like(mesh.coordinates)
    for name, support in model.supports.items():
        held[mesh.node_index[name]] = np.array([support.ux, support.uy, support.uz]) > 0
    pushed = np.abs(along * held).sum(axis=1)
    for load in (load for case in model.cases for load in case.nodal):
        at = mesh.node_index[load.node]
        pushed[at] += abs(along[at] @ load.force)

    group = np.array([member.group for member in model.members])[mesh.member[pairs]]
    aligned = np.abs((mesh.axes[pairs[:, 0]] * mesh.axes[pairs[:, 1]]).sum(axis=2)) > _PARALLEL
    rigid = np.isinf(mesh.joint_stiffness[:, side, pairs]).all(axis=0)
    rigid &= (mesh.relative_joints[side, pairs] == 0) & ~mesh.arms[pairs, side].any(axis=2)
    keep = aligned.all(axis=1) & rigid.all(axis=1) & (group[:, 0] == group[:, 1])
    keep &= pushed[node] < 1e-9
    return pairs[keep], held[node[keep]]


def buckling_lengths(mesh: Mesh, plane: int) -> Floats:
    """The length over which each element's own check lets it buckle; 0 if its spans decide."""
    rules = [member.stability for member in mesh.model.members]
    given = np.array([s.length_z if plane else s.length_y for s in rules], dtype=float)
    whole = mesh.member_length * [not (plane and s.restraints) for s in rules]
    return np.asarray(np.where(np.isnan(given), whole, given)[mesh.member])


def _struts(mesh: Mesh, pairs: Ints, checked: Floats) -> Ints:
    """Each element's strut. Elements stay apart unless all are checked over its whole length."""
    count = len(mesh.length)
    links = sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count))
    strut = connected_components(links, directed=False)[1]
    short = checked < np.bincount(strut, mesh.length)[strut] - _SAME
    apart = np.bincount(strut, short)[strut] > 0
    return np.unique(np.where(apart, count + np.arange(count), strut), return_inverse=True)[1]
