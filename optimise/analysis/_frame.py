"""The stiffness of a mesh, prepared once as a linear map from element stiffness to a matrix."""

from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np
from scipy import sparse

from optimise._arrays import Floats, Ints, expand_runs
from optimise.analysis._elements import COUPLED, Flexibility, Rigidities, basic_stiffness
from optimise.analysis._freedoms import Freedoms
from optimise.analysis._levers import from_chords
from optimise.analysis._mesh import Mesh
from optimise.analysis._solver import Factors, cheapest_layout, factorised
from optimise.analysis._steps import Profiles, Steps
from optimise.analysis._struts import strut_chords


def apply(operator: sparse.sparray, values: Floats) -> Floats:
    """A sparse operator times the first axis of an array of any rank."""
    rest = values.shape[1:]
    product: Floats = operator @ values.reshape(len(values), prod(rest))
    return product.reshape(len(product), *rest)


@dataclass(frozen=True)
class Swaying:
    """Rows of a frame's operators. ``tilts`` is ``chords``, blind to the bowing of a strut."""

    element: Ints
    compatibility: sparse.csr_array
    chords: sparse.csr_array
    tilts: sparse.csr_array

    def of(self, operator: sparse.csr_array, shapes: Floats) -> Floats:
        """One of the operators on ``shapes``, as (kinds, elements, ...)."""
        return apply(operator, shapes).reshape(-1, len(self.element), *shapes.shape[1:])

    def tilting_loads(self, moments: Floats) -> Floats:
        """The loads on the unknowns of ``moments`` (kinds, elements, ...) on the tilts."""
        return apply(self._from_tilts, moments.reshape(-1, *moments.shape[2:]))

    @cached_property
    def _from_tilts(self) -> sparse.csr_array:
        return sparse.csr_array(self.tilts.T)


class Frame:
    """Operators from the unknowns to the elements, and the layout of the stiffness matrix.

    ``compatibility`` gives the six basic deformations and ``chords`` the two chord rotations of
    each element, then those of any rigid arms; their rows run kind by kind.
    """

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.freedoms = Freedoms(mesh)
        self.profiles = Profiles(mesh)
        self.expand = self.freedoms.expand
        self.size: int = self.expand.shape[1]
        self.nodal_compatibility, self.nodal_chords = self._operators()
        straining = from_chords(mesh, self.nodal_compatibility)
        self.compatibility = sparse.csr_array(straining @ self.freedoms.relative)
        self.compatibility.eliminate_zeros()
        self.chords = sparse.csr_array(self.nodal_chords @ self.expand)
        # From basic forces and from nodal loads to the loads on the unknowns.
        self.equilibrium = sparse.csr_array(self.compatibility.T)
        self.gather = sparse.csr_array(self.expand.T)
        self._prepare_assembly()

    def deformations(self, displacements: Floats) -> Floats:
        """Basic deformations (6, elements, ...) of displacements (unknowns, ...)."""
        flat = apply(self.compatibility, displacements)
        return flat.reshape(6, len(self.mesh.length), *flat.shape[1:])

    @cached_property
    def swaying(self) -> Swaying:
        """The operators on the elements that can carry axial force: not a rigid floor's."""
        count, model = len(self.mesh.length), self.mesh.model
        stretches = np.abs(self.compatibility[:count]).sum(axis=1) > 1e-9
        every = not stretches.any() or any(case.temperature for case in model.cases)
        element = np.flatnonzero(stretches | every)

        def rows(operator: sparse.csr_array) -> sparse.csr_array:
            kinds = np.arange(operator.shape[0] // count)
            return operator[(count * kinds[:, None] + element).ravel()]

        blind = strut_chords(self.mesh, self.chords)
        return Swaying(element, rows(self.compatibility), rows(self.chords), rows(blind))

    def stiffness(self, rigidities: Rigidities, steps: Steps | None = None) -> Floats:
        """Basic stiffness (8, elements, designs)."""
        flexibility = Flexibility.uniform(self.mesh, rigidities)
        if steps is not None:
            steps.put_flexibility(flexibility, rigidities)
        return basic_stiffness(self.mesh, self.freedoms.carries_torsion, rigidities, flexibility)

    def rigidities(self, table: Rigidities, option: Ints) -> Rigidities:
        """Of each element, from ``option`` (members, designs). Rigid zones weigh nothing."""
        rigidities = table.take(option[self.mesh.member])
        if self.profiles.members.size:
            share = np.ones(option.shape)
            share[self.profiles.members] = self.profiles.net_share(table.plates[0, option])
            rigidities.weight[...] *= share[self.mesh.member]
        return rigidities

    def even_rigidities(self, slenderness: float = 50.0) -> Rigidities:
        """One weightless stand-in design whose elements are all about as stiff as each other."""
        length = self.mesh.length[:, None]
        bending = np.stack([length * (np.median(self.mesh.whole.length) / slenderness) ** 2] * 2)
        nothing, plates = 0 * length, np.stack([0 * length] * 3 + [1e20 + 0 * length])
        return Rigidities(length, bending[0], bending, bending * np.inf, nothing, nothing, plates)

    def factorise(self, stiffness: Floats) -> Factors:
        """One factorisation per design. Raises if the model is a mechanism."""
        if self._loose_freedom is not None:
            raise self.freedoms.mechanism(self._loose_freedom)
        return factorised(self.layout, self._entries(stiffness).T)

    def matrix(self, stiffness: Floats) -> sparse.csc_array:
        """The stiffness matrix of the first design."""
        lower = sparse.csc_array(
            (self._entries(stiffness)[:, 0], (self._rows, self._columns)),
            shape=(self.size, self.size),
        )
        return sparse.csc_array(lower + sparse.tril(lower, -1).T)

    def _entries(self, stiffness: Floats) -> Floats:
        entries: Floats = self._assembly @ stiffness.reshape(-1, stiffness.shape[-1])
        entries[self._sprung] += self._springs[:, None]
        return entries

    def _operators(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        mesh = self.mesh
        every = np.arange(len(mesh.length))
        x, y, z = mesh.axes.transpose(1, 0, 2)

        def stretch(direction: Floats) -> sparse.csr_array:
            return mesh.end_movement(every, 1, direction) - mesh.end_movement(every, 0, direction)

        chord_z, chord_y = stretch(z / mesh.length[:, None]), stretch(y / mesh.length[:, None])
        rows = sparse.vstack(
            [
                stretch(x),
                mesh.end_rotation(every, 1, x) - mesh.end_rotation(every, 0, x),
                chord_z + mesh.end_rotation(every, 0, y),
                -chord_z - mesh.end_rotation(every, 1, y),
                chord_y - mesh.end_rotation(every, 0, z),
                -chord_y + mesh.end_rotation(every, 1, z),
            ]
        )
        # Rows of released forces would only widen the band.
        kept = np.concatenate(
            [
                np.ones(len(every)),
                self.freedoms.carries_torsion,
                (mesh.joint_stiffness > 0).ravel(),
            ]
        )
        compatibility = sparse.csr_array(sparse.diags_array(kept) @ rows)
        compatibility.eliminate_zeros()
        return compatibility, sparse.vstack([chord_z, chord_y, *self._arm_tilts()], format="csr")

    def _arm_tilts(self) -> list[sparse.csr_array]:
        """Rigid arms along a member overturn too. Their rotations are scaled to its length."""
        mesh = self.mesh
        reach = np.einsum("eni,ei->ne", mesh.arms, mesh.axes[:, 0]) * [[1.0], [-1.0]]
        every, scale = np.arange(len(mesh.length)), np.sqrt(np.maximum(reach, 0.0) / mesh.length)
        return [
            mesh.end_rotation(every, end, mesh.axes[:, axis] * scale[end, :, None])
            for end in (0, 1)
            for axis in (1, 2)
            if scale[end].any()
        ]

    def _prepare_assembly(self) -> None:
        count, size = len(self.mesh.length), self.size
        every = np.arange(count)
        terms, keys, values = [], [], []
        for kind, (first, second) in enumerate(COUPLED):
            for left, right in sorted({(first, second), (second, first)}):
                element, row, column, value = _outer_products(
                    self.compatibility, left * count + every, right * count + every
                )
                terms.append(kind * count + element)
                keys.append(row * size + column)
                values.append(value)
        springs = sparse.tril(self.freedoms.springs, format="coo")
        spring_keys = springs.row.astype(np.int64) * size + springs.col
        diagonal = np.arange(size) * (size + 1)
        unique, entry = np.unique(
            np.concatenate([*keys, spring_keys, diagonal]), return_inverse=True
        )
        term = np.concatenate(terms)
        self._assembly = sparse.csr_array(
            (np.concatenate(values), (entry[: len(term)], term)), shape=(len(unique), 8 * count)
        )
        spring_entries = entry[len(term) : len(term) + springs.nnz]
        self._sprung = np.unique(spring_entries)
        self._springs = np.bincount(spring_entries, springs.data, len(unique))[self._sprung]
        self._rows, self._columns = np.divmod(unique, max(size, 1))
        nodal = self.freedoms.nodal_index
        where = self.mesh.coordinates[nodal // 6].round(3)
        tied = np.unique(self.compatibility[np.flatnonzero(self.mesh.is_tie)].indices)
        self.layout = cheapest_layout(
            self._rows, self._columns, nodal, where, self.freedoms.shared, tied
        )

    @cached_property
    def _loose_freedom(self) -> int | None:
        """A nodal freedom that moves in a mechanism, if there is one.

        Round-off can let a singular matrix factorise, so pivots prove nothing. Instead inverse
        iteration finds the softest shape of a frame of evenly stiff members, and its strain energy
        is summed element by element, which is exact to round-off squared.
        """
        if not self.size:
            return None
        length = self.mesh.length[:, None]
        stiffness = self.stiffness(self.even_rigidities(slenderness=12**0.5))
        springs = self.freedoms.springs.diagonal()
        on_diagonal = self._rows == self._columns
        entries = self._entries(stiffness)[:, 0]
        diagonal = entries[on_diagonal]
        # Rotations and translations are each compared with their own kind.
        turns = self.freedoms.nodal_index % 6 >= 3
        scale = np.maximum(diagonal - springs, np.where(turns, np.median(length) ** 2, 1.0) * 1e-3)
        entries[on_diagonal] += 1e-13 * scale
        factors = factorised(self.layout, entries[None])
        shape = np.random.default_rng(0).standard_normal(self.size) / np.sqrt(scale)
        for _ in range(4):
            shape = factors.solve((scale * shape)[:, None, None])[:, 0, 0]
            shape /= np.sqrt(shape**2 @ scale)
        strains = self.deformations(shape)
        energy = np.sum(shape * (self.freedoms.springs @ shape)) + sum(
            (1 if a == b else 2) * stiffness[kind, :, 0] @ (strains[a] * strains[b])
            for kind, (a, b) in enumerate(COUPLED)
        )
        if energy > 1e-14 and not factors.singular[0]:
            return None
        # A translation says more than the rotations that come with it.
        movement = np.abs(shape) * np.where(turns, 1e-3 * np.median(length), 1.0)
        return int(self.freedoms.nodal_index[movement.argmax()])


def _outer_products(
    operator: sparse.csr_array, left: Ints, right: Ints
) -> tuple[Ints, Ints, Ints, Floats]:
    """The lower triangle of each left row times its right row: pair, row, column and value."""
    counts = np.diff(operator.indptr)
    pair, first = expand_runs(operator.indptr[left], counts[left])
    which, second = expand_runs(operator.indptr[right][pair], counts[right][pair])
    pair, first = pair[which], first[which]
    row, column = operator.indices[first].astype(np.int64), operator.indices[second]
    lower = row >= column
    value = operator.data[first[lower]] * operator.data[second[lower]]
    return pair[lower], row[lower], column[lower], value
