"""V and inverted V bracing: the beam without its braces' support (EN 1998-1 6.7.4(2))."""

from dataclasses import replace

import numpy as np

from optimise._arrays import Floats, Ints
from optimise._errors import InputError
from optimise.analysis._floors import LEVEL_TOLERANCE
from optimise.analysis._forces import Forces
from optimise.checks._block import Problem, Trial
from optimise.checks._capacity._bracing._layout import BraceLayout
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._members._places import end_nodes
from optimise.checks._sheet import Working
from optimise.eurocode._en1998_steel import BUCKLED_SHARE

_NEAR = 0.02  # m


class Chevrons:
    """Pairs of braces that meet at the middle of a pinned beam, or on a support. Raises if not.

    Changing the force that a pair shares is statics: it bends that beam, and loads the two columns
    of the storey and the beam between the pair's outer ends.
    """

    def __init__(self, problem: Problem, braces: BraceLayout) -> None:
        self._problem, self._braces = problem, braces
        self._mesh = mesh = problem.analysis.mesh
        apexes = np.unique(braces.apex[braces.is_chevron])
        meets = (braces.apex == apexes[:, None]) & braces.is_chevron
        braces.refuse(
            meets[meets.sum(axis=1) != 2].any(axis=0),
            "is not one of a pair that meet at a beam or on a support",
        )
        self._pairs: Ints = np.nonzero(meets)[1].reshape(-1, 2)
        self._hangers = braces.element[self._pairs[braces.is_upright[self._pairs[:, 0]]]]
        self._fixed = {
            mesh.node_index[name]: name
            for name, held in mesh.model.supports.items()
            if np.isinf(held.uz)
        }
        # The basic forces (6, elements, pairs) as each pair pulls on its apex with a unit force.
        unit = np.stack([self._unit_pull(pair) for pair in self._pairs], axis=2)
        self._element = np.flatnonzero(unit.any(axis=(0, 2)))
        self._unit = unit[:, self._element]
        self.members: Ints = np.unique(mesh.member[self._element])
        self._sine = np.abs(braces.along[self._pairs, 2])

    def unpropped(self, forces: Forces) -> Forces:
        """``forces`` as they would be if the braces did not hold the beams up."""
        return self._pulled(forces, -self._pull(forces))

    def buckled(self, trial: Trial, forces: Forces) -> Forces:
        """The same, with one brace of each pair yielding and the other buckled."""
        return self._pulled(forces, self._unbalanced(trial)[..., None] - self._pull(forces))

    def unrelieved(self, forces: Forces) -> Forces:
        """``forces`` without the tension that a beam puts in an upright V by hanging from it."""
        basic = forces.basic.copy()
        shared = basic[0, self._hangers].mean(axis=1, keepdims=True)
        basic[0, self._hangers] -= np.maximum(shared, 0.0)
        return replace(forces, basic=basic)

    def uplift(self, trial: Trial) -> dict[str, float]:
        """The pull of a buckled pair on each support that is an apex, for one design."""
        apexes = self._braces.apex[self._pairs[:, 0]].tolist()
        pulls = zip(apexes, self._unbalanced(trial)[:, 0].tolist(), strict=True)
        return {self._fixed[apex]: pull for apex, pull in pulls if apex in self._fixed}

    def explain_buckled(self, working: Working, at: Place) -> None:
        """The pull of the pair that loads a member most."""
        own = self._mesh.member[self._element] == at.member
        pulls = self._unbalanced(at.trial)[:, 0]
        loading = self._unit[:, own].any(axis=(0, 1))
        pair = int((pulls * loading).argmax())
        brace = Place(at.trial, int(self._braces.members[self._pairs[pair, 0]]))
        working.part(f"Unbalanced force of the pair with {brace.title}")
        yielding = brace.steel.n_gross / brace.steel.annex.gamma_m0
        working.step("N_pl,Rd,V", yielding, "kN", "plastic resistance of a brace")
        working.step("s_V", self._sine[pair, 0], "", "sine of its slope")
        formula, clause = f"(1 - {BUCKLED_SHARE}) * {{N_pl,Rd,V}} * {{s_V}}", "EN 1998-1 6.7.4(2)"
        working.step("P_V", pulls[pair], "kN", "vertical pull on the apex", clause, formula)
        working.note(
            "The design forces hold this pull in place of the braces' support"
            + (", and those of the other pairs that load the member." if loading.sum() > 1 else ".")
        )

    def _unbalanced(self, trial: Trial) -> Floats:
        problem, first = self._problem, self._pairs[:, 0]
        squash = problem.steel.n_gross[trial.choice[self._braces.group[first]]]
        yielding = squash / problem.structure.annex.gamma_m0
        return np.asarray((1 - BUCKLED_SHARE) * yielding * self._sine[:, :1])

    def _pull(self, forces: Forces) -> Floats:
        axial = forces.basic[0, self._braces.element[self._pairs]]
        return np.asarray(np.einsum("pb,pbds->pds", self._sine, axial))

    def _pulled(self, forces: Forces, pull: Floats) -> Forces:
        basic = forces.basic.copy()
        basic[:, self._element] += np.tensordot(self._unit, pull, axes=1)
        return replace(forces, basic=basic)

    def _unit_pull(self, pair: Ints) -> Floats:
        mesh, braces = self._mesh, self._braces
        unit, is_upright = np.zeros((6, len(mesh.length))), braces.is_upright[pair[0]]
        tops, floor = braces.head[pair], -np.inf
        if braces.apex[pair[0]] in self._fixed:
            self._require_symmetry(pair)
        else:
            beam = self._beam_at(pair)
            element = np.flatnonzero(mesh.member == beam)
            x = mesh.stations[element].T
            sagging = np.minimum(x, mesh.member_length[beam] - x) / 2
            unit[2:4, element] = -sagging if is_upright else sagging
            floor = mesh.coordinates[braces.foot[pair], 2].min() + LEVEL_TOLERANCE
            if not is_upright:
                tops = end_nodes(mesh, np.array([beam]))[:, 0]
        for at in tops.tolist():
            while mesh.coordinates[at, 2] > floor and at in braces.column_below:
                column, at = braces.column_below[at]
                unit[0, column] = -0.5
        along = braces.along[pair[0]]
        unit[0, self._strut(pair)] = -np.hypot(*along[:2]) / abs(along[2]) / 2
        return unit

    def _strut(self, pair: Ints) -> Ints:
        """The elements that keep a pair's outer ends apart. In a diaphragm they are collectors."""
        mesh, braces = self._mesh, self._braces
        outer = braces.outer[pair]
        start, end = mesh.coordinates[outer]
        gap, offset = np.linalg.norm(end - start), mesh.coordinates - start
        along = offset @ (end - start) / gap
        aside = np.linalg.norm(offset - np.outer(along.clip(0, gap), end - start) / gap, axis=1)
        element = np.flatnonzero((aside < _NEAR)[mesh.nodes].all(axis=1) & ~mesh.is_tie)
        if np.ptp(along[mesh.nodes[element]], axis=1).sum() < gap - _NEAR:
            self._refuse(pair[braces.is_upright[pair]], "needs a beam between the heads of its V")
        in_floor = np.isin(outer, self._problem.analysis.frame.freedoms.floors.nodes).all()
        return element[:0] if in_floor or np.isin(outer, list(self._fixed)).all() else element

    def _refuse(self, faulty: Ints, fault: str) -> None:
        self._braces.refuse(np.isin(np.arange(len(self._braces.members)), faulty), fault)

    def _is_lopsided(self, pair: Ints, ends: Floats) -> bool:
        """Whether the two differ, or their apex is not midway between ``ends`` in plan."""
        braces = self._braces
        offset = ends.mean(axis=0) - self._mesh.coordinates[braces.apex[pair[0]]]
        return bool(
            np.hypot(*offset[:2]) > _NEAR
            or np.ptp(braces.group[pair]) > 0
            or np.ptp(braces.length[pair]) > _NEAR
        )

    def _require_symmetry(self, pair: Ints) -> None:
        if self._is_lopsided(pair, self._mesh.coordinates[self._braces.outer[pair]]):
            self._refuse(
                pair, "must meet a brace of its own group, on a support midway between two columns"
            )

    def _beam_at(self, pair: Ints) -> int:
        mesh, braces = self._mesh, self._braces
        apex, outer = braces.apex[pair[0]], braces.outer[pair]
        for index in np.unique(mesh.member[(mesh.nodes == apex).any(axis=1)]).tolist():
            member = mesh.model.members[index]
            nodes = np.array([mesh.node_index[name] for name in member.nodes])
            ends = mesh.coordinates[nodes[[0, -1]]]
            apart = np.linalg.norm(ends[:, None, :2] - mesh.coordinates[outer, :2], axis=2)
            if apex in nodes[1:-1] and apart.min(axis=1).max() < _NEAR:
                break
        else:
            name = mesh.model.members[braces.members[pair[0]]].name
            raise InputError(
                f"brace '{name}' must end on a beam that is one member from column to column, "
                "in the bay of its pair. An upright V may also stand on a rigid support."
            )
        first, last = mesh.first_element[index], mesh.last_element[index]
        length_y = member.stability.length_y
        sloping = np.abs(mesh.axes[(mesh.nodes == apex).any(axis=1), 0, 2]) > 0.01
        faults = {
            "must be level, with its web upright": mesh.member_axes[index, 2, 2] < 0.9999,
            "must be hinged at both ends": mesh.joint_stiffness[0][[0, 1], [first, last]].any(),
            "must rest on a column at each end, and on nothing but the two braces between": (
                not braces.is_standing[nodes[[0, -1]]].all()
                or braces.is_standing[nodes[1:-1]].any()
                or sloping.sum() > 2
            ),
            "must meet them at its middle, and they must be of one group": (
                self._is_lopsided(pair, ends)
                or abs(ends[:, 2].mean() - mesh.coordinates[apex, 2]) > _NEAR
            ),
            "is not held by a buckled brace, so give it its whole length as buckling_length_y": (
                length_y is not None and length_y < mesh.member_length[index] - _NEAR
            ),
        }
        for fault, is_found in faults.items():
            if is_found:
                raise InputError(f"the beam '{member.name}' at the apex of V bracing {fault}.")
        return int(index)
