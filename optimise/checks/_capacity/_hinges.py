"""Beams that yield in bending near their ends: where, at what moment, and under what shear."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._mesh import Mesh
from optimise.analysis._point_forces import forces_at, span_forces
from optimise.checks._block import Problem, Trial
from optimise.checks._per_trial import PerTrial
from optimise.checks._steel import Steel
from optimise.eurocode import _en1998_steel as clauses
from optimise.eurocode._reduced_sections import reduced_area, reduced_modulus

LEAST_SHARE = 0.05  # of a length or a resistance, so that an impossible link fails finitely


def takes_moment(mesh: Mesh, members: Ints) -> Bools:
    """(2 ends, members): joined so as to carry My."""
    ends = mesh.first_element[members], mesh.last_element[members]
    return np.stack([mesh.joint_stiffness[0, side, ends[side]] > 0 for side in (0, 1)])


@dataclass(frozen=True)
class HingeLayout:
    """Arrays of (members, designs), in m and kN. ``faces`` leads with the two ends.

    A hinge lies ``reach`` from its column's face, at the middle of any cut. ``moment`` and
    ``axial`` are its plastic resistances.
    """

    steel: Steel
    faces: Floats
    reach: Floats
    cut_length: Floats
    cut_depth: Floats
    moment: Floats
    axial: Floats

    @property
    def clear(self) -> Floats:
        """The length between the faces."""
        return np.asarray(self.faces[1] - self.faces[0])

    @property
    def between(self) -> Floats:
        """The length between the hinges."""
        return np.asarray(np.maximum(self.clear - 2 * self.reach, LEAST_SHARE * self.clear))

    @property
    def positions(self) -> Floats:
        """The two hinges, along the member."""
        middle, half = self.faces.mean(axis=0), self.between / 2
        return np.stack([middle - half, middle + half])


class Hinges:
    """The plastic hinges of some ``members``: one at each end that takes a moment."""

    def __init__(self, problem: Problem, members: Ints) -> None:
        self.problem, self.members = problem, members
        self._analysis = analysis = problem.analysis
        self.group: Ints = problem.member_group[members]
        self.yields = takes_moment(analysis.mesh, members)
        cuts = (analysis.model.members[member].cut for member in members)
        self.cuts: Floats = np.array(
            [(c.start, c.length, c.depth) if c else (0.0, 0.0, 0.0) for c in cuts]
        ).T[..., None]
        # With no inner node, a beam's own loads are all that lies between its hinges.
        self.is_determinate = bool((analysis.mesh.element_counts[members] == 1).all())
        every = (analysis.model.members[member] for member in members)
        zoned = [{e.zone for e in (m.start, m.end) if isinstance(e.zone, str)} for m in every]
        # The group whose depth sets each member's rigid zones, or -1.
        self._column: Ints = np.array([problem.group_index[min(z)] if z else -1 for z in zoned])
        self._is_tabulated = self.is_determinate and all(len(groups) < 2 for groups in zoned)
        self._is_tabulated &= not np.isin(self._column, self.group).any()
        self.layout = PerTrial(lambda trial: self.layout_of(trial.choice))
        self.shear = PerTrial(self._shear)

    def layout_of(self, choice: Ints) -> HingeLayout:
        """For ``choice`` (groups, designs)."""
        problem, profiles = self.problem, self._analysis.frame.profiles
        plates, option = problem.rigidities.plates, choice[self.group]
        zones = np.zeros((2, *option.shape))
        stepped = np.isin(self.members, profiles.members)
        if stepped.any():
            which = np.searchsorted(profiles.members, self.members[stepped])
            zones[:, stepped] = profiles.zones_of(
                which, lambda members: plates[0, choice][problem.member_group[members]]
            )
        zones[1] = self._analysis.mesh.member_length[self.members, None] - zones[1]
        depth, width, tf = plates[:3, option]
        start, length, cut = self.cuts * np.stack([width, depth, width])
        steel = problem.steel.take(option)
        modulus, strength = steel.m_plastic[0] / steel.fy, steel.fy / steel.annex.gamma_m0
        return HingeLayout(
            steel,
            zones,
            start + length / 2,
            length,
            cut,
            strength * np.maximum(reduced_modulus(modulus, cut, tf, depth), LEAST_SHARE * modulus),
            strength * np.maximum(reduced_area(steel.area, cut, tf), LEAST_SHARE * steel.area),
        )

    def locate(self, positions: Floats) -> tuple[Ints, Floats]:
        """The elements at ``positions`` (..., members, designs), and the places within them."""
        mesh = self._analysis.mesh
        if self.is_determinate:
            element = mesh.first_element[self.members, None]
            return np.broadcast_to(element, positions.shape), positions
        return mesh.locate(np.broadcast_to(self.members[:, None], positions.shape), positions)

    def sway_shear(self, layout: HingeLayout, gravity: Floats | float = 0.0) -> Floats:
        """The shear once the hinges yield, on top of ``gravity``."""
        moments = layout.moment * self.yields.sum(axis=0)[:, None]
        return clauses.capacity_shear(gravity, moments, layout.between)

    def face_moment(self, trial: Trial) -> Floats:
        """The moment that a yielded hinge brings to the column's face."""
        layout = self.layout(trial)
        if not self.cuts.any():
            return layout.moment
        return layout.moment + self.shear(trial) * layout.reach

    def connection_forces(self, trial: Trial) -> dict[str, dict[str, float]]:
        """What each group's joints must resist at the column's face (6.5.5), for one design."""
        layout = self.layout(trial)
        factor = clauses.capacity_factor(1.0, layout.steel.annex.gamma_ov)
        shear = self.shear(trial) + (factor - 1) * self.sway_shear(layout)
        moment = factor * layout.moment + shear * layout.reach
        return {
            self.problem.group_names[group]: {
                "M_kNm": float(moment[self.group == group].max()),
                "V_kN": float(shear[self.group == group].max()),
            }
            for group in np.unique(self.group)
        }

    def _shear(self, trial: Trial) -> Floats:
        """The capacity shear (members, designs), in the worst seismic combination."""
        if not self._is_tabulated:
            return self._shear_by_statics(trial)
        step = trial.choice - self.problem.first_option[:, None]
        column = np.where(self._column[:, None] < 0, 0, step[self._column])
        member = np.arange(len(column))[:, None]
        return np.asarray(self._shear_table[member, step[self.group], column])

    @cached_property
    def _shear_table(self) -> Floats:
        """(members, own options, column's options): a search asks for a great many designs."""
        counts = self.problem.option_counts
        shape = counts[self.group].max(), counts[self._column[self._column >= 0]].max(initial=1)
        own, column = np.indices(shape).reshape(2, -1)
        step = np.where(np.isin(np.arange(len(counts)), self.group)[:, None], own, column)
        choice = self.problem.first_option[:, None] + np.minimum(step, counts[:, None] - 1)
        return self._shear_by_statics(Trial(self.problem, choice)).reshape(-1, *shape)

    def _shear_by_statics(self, trial: Trial) -> Floats:
        analysis, layout = self._analysis, self.layout_of(trial.choice)
        element, x = self.locate(layout.positions)
        if self.is_determinate:
            weight = self.problem.rigidities.weight[layout.steel.option]
            forces = span_forces(analysis, analysis.seismic, element, x, weight)
        else:
            forces = forces_at(analysis, trial.response.seismic, element, x)
        # The hinges' own moments replace whatever the elastic frame put there.
        chord = (forces[4, 1] - forces[4, 0]) / layout.between[..., None]
        return self.sway_shear(layout, np.abs(forces[2] - chord).max(axis=(0, 3)))
