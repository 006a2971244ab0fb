"""How the response of one design would change with other sections, from the factors in hand.

By virtual work, a response changes in proportion to the flexibility of each group. Where the group
has other load paths beside it, the change is damped by its redundancy: from 0 if it is statically
determinate to 1 if it takes no part in the frame's stiffness. For one bar that is exact.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import sparse

from optimise._arrays import Floats, Ints
from optimise.analysis._elements import basic_forces
from optimise.analysis._forces import Forces
from optimise.analysis._frame import apply
from optimise.analysis._response import Response
from optimise.analysis._statics import Stiffness

# The rigidity (EA, GJ, EIy or EIz) behind each basic force.
_RIGIDITY = np.array([0, 1, 2, 2, 3, 3])
_NEGLIGIBLE = 1e-4  # of the strain energy


class VirtualWork:
    """For a response of one design. A *table* (rows, options) holds the change of each row if one
    group alone took that option.

    A row weighs the displacements by ``movement`` (rows, unknowns), or the six basic forces of one
    ``element`` by ``weights`` (6, rows).
    """

    def __init__(self, response: Response, member_group: Ints, option_group: Ints) -> None:
        self._response, self._frame = response, response.analysis.frame
        mesh, table = self._frame.mesh, response.table
        self._option_group, self._element_group = option_group, member_group[mesh.member]
        count = len(mesh.length)
        self._by_group = sparse.csr_array((np.ones(count), (self._element_group, np.arange(count))))
        present = np.zeros(self._by_group.shape[0], dtype=int)
        present[member_group] = response.option[:, 0]
        rigidities = np.vstack([table.axial, table.torsion, table.bending])
        self._softer = rigidities[:, present[option_group]] / rigidities - 1
        self._heavier = table.weight / np.maximum(table.weight[present[option_group]], 1e-30) - 1
        self._damped: dict[bool, sparse.csr_array] = {}

    def of_forces(self, forces: Forces, situation: Ints, element: Ints, weights: Floats) -> Floats:
        """The table for ``forces`` without their spread."""
        table = np.zeros((len(situation), len(self._option_group)))
        for stiffness, rows in self._frames(forces, situation):
            virtual = self._virtual(stiffness, None, element[rows], weights[:, rows])
            table[rows] = self._static(virtual, forces, situation[rows])
        return table

    def of_movements(self, forces: Forces, situation: Ints, movement: Floats) -> Floats:
        """The table for the displacements that go with ``forces``."""
        table = np.zeros((len(situation), len(self._option_group)))
        for stiffness, rows in self._frames(forces, situation):
            virtual = self._virtual(stiffness, movement[rows])
            table[rows] = self._static(virtual, forces, situation[rows])
        return table

    def of_shaken_forces(self, terms: Floats, element: Ints, weights: Floats) -> Floats:
        """The relative change of peaks in an earthquake, with ``terms`` (rows, terms) on it."""
        modal = np.einsum("kr,krm->rm", weights, self._response.spectral.forces[:, element, 0])
        return self._shaken(modal, terms, (None, element, weights), moves_periods=True)

    def of_shaken_movements(
        self, terms: Floats, movement: Floats, *, moves_periods: bool = True
    ) -> Floats:
        """The same for displacements; without ``moves_periods``, under the same inertia forces."""
        modal = movement @ self._response.spectral.displacements[:, 0]
        return self._shaken(modal, terms, (movement, None, None), moves_periods=moves_periods)

    def of_flexibility(self, stiffness: Stiffness, shapes: Floats) -> Floats:
        """The relative change of the frame's flexibility in ``shapes`` (unknowns, 1, rows)."""
        strains = self._frame.deformations(shapes)
        work = self._work(basic_forces(stiffness.basic, strains)[:, :, 0], strains[:, :, 0])
        return self._table(work / np.maximum(work.sum(axis=(0, 1)), 1e-30), shaken=False)

    def _frames(self, forces: Forces, situation: Ints) -> Iterator[tuple[Stiffness, Ints]]:
        """Each row with the linear frame whose slack ties carry least in its situation."""
        analysis, senses = self._response.analysis, self._response.senses
        which = np.zeros(len(situation), dtype=int)
        if len(senses) > 1:
            pulls = [forces.basic[0, slack, 0].sum(axis=0) for slack in analysis.slack_by_sense]
            which = np.argmin(pulls, axis=0)[situation]
        return ((senses[sense], np.flatnonzero(which == sense)) for sense in np.unique(which))

    def _virtual(
        self,
        stiffness: Stiffness,
        movement: Floats | None,
        element: Ints | None = None,
        weights: Floats | None = None,
    ) -> tuple[Floats, Floats]:
        """The virtual displacements (unknowns, rows) and basic forces (6, elements, rows)."""
        if movement is not None:
            moved = stiffness.factors.solve(movement.T[:, None])
            return moved[:, 0], stiffness.forces(moved)[:, :, 0]
        assert element is not None and weights is not None
        rows, count = np.arange(len(element)), len(self._element_group)
        held = basic_forces(stiffness.basic[:, element], weights[..., None, None])[..., 0, 0]
        where = (np.arange(6)[:, None] * count + element).ravel()
        spread = sparse.csr_array((held.ravel(), (np.tile(rows, 6), where)), (len(rows), 6 * count))
        moved = stiffness.factors.solve((spread @ self._frame.compatibility).toarray().T[:, None])
        forces = stiffness.forces(moved)[:, :, 0]
        forces[:, element, rows] -= held
        return moved[:, 0], forces

    def _static(self, virtual: tuple[Floats, Floats], forces: Forces, situation: Ints) -> Floats:
        response, loading = self._response, self._response.analysis.loading
        strains = self._strains(forces)[..., situation]
        table = self._table(self._work(virtual[1], strains), shaken=False)
        factor = (loading.self_weight @ forces.situations.case_factors)[situation]
        if factor.any():
            lifted = loading.weights.T @ (self._frame.expand @ virtual[0])
            by_group = self._by_group @ (lifted * response.rigidities.weight)
            table += (by_group * factor).T[:, self._option_group] * self._heavier
        return table

    def _strains(self, forces: Forces) -> Floats:
        """The elastic deformations (6, elements, situations): none from heat or a slack tie."""
        response = self._response
        strains = self._frame.deformations(response.displacements(forces.situations)[:, 0])
        strains[0] = forces.basic[0, :, 0] / response.stiffness.basic[0]
        return strains

    def _shaken(
        self,
        modal: Floats,
        terms: Floats,
        rows: tuple[Floats | None, Ints | None, Floats | None],
        *,
        moves_periods: bool,
    ) -> Floats:
        """Each peak is the response to one static load, in the sense that gives most of it."""
        senses = self._response.spectral.equivalent(modal, terms)
        peaks = np.array([(mix * own).sum(axis=1) for _, _, own, mix in senses])
        which, table = peaks.argmax(axis=0), np.zeros((len(modal), len(self._option_group)))
        for sense, (stiffness, shapes, own, mix) in enumerate(senses):
            row = np.flatnonzero((which == sense) & (peaks[sense] > 1e-9))
            if not row.size:
                continue
            movement, element, weights = rows
            virtual = self._virtual(
                stiffness,
                None if movement is None else movement[row],
                None if element is None else element[row],
                None if weights is None else weights[:, row],
            )[1]
            share = mix[row] / peaks[sense, row, None]
            strains = self._frame.deformations(shapes @ share.T)
            table[row] = self._table(self._work(virtual, strains), shaken=True)
            if moves_periods:
                table[row] += self._by_periods(stiffness, shapes, share * own[row])
        return table

    def _by_periods(self, stiffness: Stiffness, shapes: Floats, shares: Floats) -> Floats:
        """What more mass and longer periods do to rows that have these shares of each mode."""
        earthquake, periods = self._response.analysis.model.earthquake, self._response.modes.periods
        assert earthquake is not None
        mode = np.flatnonzero(np.abs(shares[:, : periods.shape[1]]).max(axis=0) > 0.01)
        here, longer = earthquake.spectrum.design(periods[0, mode] * [[0.97], [1.03]])
        slopes = shares[:, mode] * np.log(longer / here) / 0.06
        strains = self._frame.deformations(shapes[:, None, mode])
        work = self._work(basic_forces(stiffness.basic, strains)[:, :, 0], strains[:, :, 0])
        work /= np.maximum(work.sum(axis=(0, 1)), 1e-30)
        mass = (1 + slopes.sum(axis=1, keepdims=True) / 2) * self._mass_change
        return np.asarray(self._table(work @ slopes.T / 2, shaken=True) + mass)

    @cached_property
    def _mass_change(self) -> Floats:
        """(options,), as a share of the whole mass."""
        response, loading = self._response, self._response.analysis.loading
        weight = response.rigidities.weight
        alone = weight * (self._element_group[:, None] == np.arange(self._by_group.shape[0]))
        whole = response.inertia.nodal.sum()
        steel = loading.nodal_masses(weight).sum() - loading.nodal_masses(weight - alone).sum(
            axis=0
        )
        return np.asarray(steel[self._option_group] * self._heavier / max(whole, 1e-30))

    def _work(self, forces: Floats, strains: Floats) -> Floats:
        """(rigidities, groups, rows)."""
        work = [
            self._by_group @ np.einsum("ker,ker->er", forces[part], strains[part])
            for part in (slice(0, 1), slice(1, 2), slice(2, 4), slice(4, 6))
        ]
        return np.stack(work)

    def _table(self, work: Floats, *, shaken: bool) -> Floats:
        if shaken not in self._damped:
            redundancy = self._redundancy(shaken)[:, self._option_group]
            damped = self._softer / (1 + redundancy * self._softer)
            rigidity, option = np.indices(damped.shape).reshape(2, -1)
            column = rigidity * work.shape[1] + self._option_group[option]
            self._damped[shaken] = sparse.csr_array((damped.ravel(), (option, column)))
        return np.asarray((self._damped[shaken] @ work.reshape(-1, work.shape[2])).T)

    def _redundancy(self, shaken: bool) -> Floats:
        """(rigidities, groups): the share of a group's own strains that the frame would resist."""
        response, stiffness = self._response, self._response.senses[0]
        if shaken:
            strains = self._frame.deformations(response.spectral.typical()[:, 0])
        else:
            strains = self._frame.deformations(response.stiffness.columns.displacements[:, 0])
        forces = basic_forces(stiffness.basic, strains[:, :, None])[:, :, 0]
        energy = self._work(forces, strains)
        redundancy = np.zeros(energy.shape[:2])
        telling = energy > _NEGLIGIBLE * energy.sum(axis=(0, 1))
        rigidity, group = np.nonzero(telling.any(axis=2))
        if rigidity.size:
            column = (energy * telling).argmax(axis=2)[rigidity, group]
            own = (_RIGIDITY[:, None, None] == rigidity) & (self._element_group[:, None] == group)
            held = (forces[..., column] * own).reshape(-1, 1, len(group))
            loads = apply(self._frame.compatibility.T, held)
            released = (loads * stiffness.factors.solve(loads)).sum(axis=(0, 1))
            redundancy[rigidity, group] = 1 - released / energy[rigidity, group, column]
        return np.clip(redundancy, 0.0, 1.0)
