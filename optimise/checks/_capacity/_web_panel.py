"""Shear in the column's web between the flanges of beams that yield (EN 1998-1 6.6.3(6))."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.checks._block import Problem, Trial
from optimise.checks._capacity._joints import Joints, row_of
from optimise.checks._capacity._rule import RuleBlock
from optimise.checks._capacity._sheets import _hinges as hinge_sheets
from optimise.checks._capacity._sheets import _values as values
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._members._span_check import Rule
from optimise.checks._per_trial import PerTrial
from optimise.checks._records import LIMIT, Remarks
from optimise.checks._sheet import Working
from optimise.eurocode._en1993.classes import epsilon, flat_widths
from optimise.eurocode._en1993.resistance import shear_strength
from optimise.eurocode._en1998_steel import PANEL_SHARE, doubler_plate

_RULE = Rule(
    "web panel",
    "EN 1998-1 6.6.3(6); EN 1993-1-8 6.2.6.1",
    "use a column with a thicker web, or lighter beams",
)
_OMITTED = "stiffeners at beam flanges, and the welds of doubler plates (EN 1993-1-8 6.2.6)"


@dataclass(frozen=True)
class _Panels:
    """(joints, designs). ``plate_length`` is 0 where there is no plate."""

    ratio: Floats
    plate_length: Floats
    shear: Floats
    resistance: Floats


class WebPanels(RuleBlock):
    """The panels of ``joints``. The column's own shear, which relieves them, is not counted on.

    With ``doubler_plates`` a web that is too weak gets one plate. A beam that bends an I column
    about its weak axis shears the flanges instead, and gets none.
    """

    def __init__(self, problem: Problem, joints: Joints, *, doubler_plates: bool) -> None:
        self._panels = PerTrial(self._panels_of)
        super().__init__(
            problem, joints.column, _RULE, lambda t: self._panels(t).ratio, self._steps, free=True
        )
        self._joints, self._group = joints, problem.member_group[joints.column]
        steel = problem.steel
        clear, web, root, density = np.array(
            [(flat_widths(s)[0], s.tw, s.tf + s.r, m.density) for s, m in problem.options]
        ).T
        self._width, self._thickness = doubler_plate(
            clear, web, np.array([epsilon(fy) for fy in steel.fy])
        )
        strength = np.array([shear_strength(fy) for fy in steel.fy]) / steel.annex.gamma_m0
        self._gain = doubler_plates * steel.is_i * self._width * web * strength
        # A plate runs on through the web that the flanges' forces spread into.
        self._overrun = 5 * root
        self._kg_per_metre = 1000 * density * self._width * self._thickness

    def added_mass_kg(self, trial: Trial) -> Floats:
        plates = self._panels(trial).plate_length * self._kg_per_metre[trial.choice[self._group]]
        return np.asarray((self._group == np.arange(len(trial.choice))[:, None]) @ plates)

    def remarks(self, trial: Trial) -> Remarks:
        length, mass = self._panels(trial).plate_length[:, 0], self.added_mass_kg(trial)[:, 0]
        names, plates = self.problem.analysis.mesh.node_names, {}
        for group in np.unique(self._group[length > 0]):
            option, own = trial.choice[group, 0], (self._group == group) & (length > 0)
            plates[self.problem.group_names[group]] = {
                "nodes": [names[node] for node in self._joints.node[own]],
                "thickness_mm": round(1000 * float(self._thickness[option])),
                "width_mm": 1000 * float(self._width[option]),
                "length_mm": (1000 * length[own]).tolist(),
                "mass_kg": float(mass[group]),
            }
        warnings = tuple(
            f"Group '{name}' needs a doubler plate {plate['thickness_mm']} mm thick on its web at "
            f"{len(np.flatnonzero(length[self._group == self.problem.group_index[name]]))} "
            f"joint(s). Their {plate['mass_kg']:.0f} kg is in the group's mass."
            for name, plate in plates.items()
        )
        return Remarks(warnings, (_OMITTED,), {"doubler_plates": plates})

    def _panels_of(self, trial: Trial) -> _Panels:
        joints, option = self._joints, trial.choice[self._group]
        depth, _, tf = self.problem.rigidities.plates[:3, trial.choice[joints.hinges.group]]
        shear = joints.beams @ (joints.hinges.face_moment(trial) / (depth - tf))
        # v_rd allows for shear buckling, as 6.6.3(7) asks.
        bare = PANEL_SHARE * self.problem.steel.v_rd[joints.plane[:, None], option]
        gain = PANEL_SHARE * self._gain[option] * (joints.plane == 0)[:, None]
        plated = (shear > LIMIT * bare) & (gain > 0)
        deepest = np.maximum.reduceat(depth[joints.beams.indices], joints.beams.indptr[:-1])
        resistance, length = bare + plated * gain, plated * (deepest + self._overrun[option])
        return _Panels(shear / resistance, length, shear, resistance)

    def _steps(self, working: Working, at: Place) -> str:
        joints, panels, item = self._joints, self._panels(at.trial), (at.item, 0)
        plane, node = int(joints.plane[at.item]), joints.node[at.item]
        working.part(f"Panel at node '{self.problem.analysis.mesh.node_names[node]}'")
        values.yield_strength(working, at)
        values.partial_factor(working, at.trial)
        values.shear_resistance(working, at, plane)
        strength = f"{{V_{'zy'[plane]},Rd}}"
        if panels.plate_length[item]:
            clause = "EN 1993-1-8 6.2.6.1(6)"
            working.step("b_s", 1000 * self._width[at.option], "mm", "width of the doubler plate")
            working.step("t_w", 1000 * at.section.tw, "mm", "thickness of the column's web")
            formula = "{b_s} * {t_w} * {f_y} / sqrt(3) / 1000 / {gamma_M0}"
            working.step("V_s", self._gain[at.option], "kN", "what the plate adds", clause, formula)
            strength = f"({strength} + {{V_s}})"
        formula, clause = f"{PANEL_SHARE} * {strength}", "EN 1993-1-8 6.2.6.1 (6.7)"
        working.step("V_wp,Rd", panels.resistance[item], "kN", "resistance", clause, formula)
        terms = []
        for number, (beam, share) in enumerate(row_of(joints.beams, at.item), 1):
            own, tag = Place(at.trial, int(joints.hinges.members[beam]), beam), f",b{number}"
            moment = hinge_sheets.beam_at_joint(joints.hinges, working, own, tag)
            depth, _, tf = self.problem.rigidities.plates[:3, own.option]
            working.step(f"z_b{number}", depth - tf, "m", "lever arm between the flanges")
            terms.append(values.weighted(share, f"{moment} / {{z_b{number}}}"))
        working.part("Design force")
        formula, clause = " + ".join(terms), "EN 1998-1 6.6.3(6)"
        working.step("V_wp,Ed", panels.shear[item], "kN", "shear in the panel", clause, formula)
        working.note("The column's own shear, which relieves the panel, is not counted on.")
        return "{V_wp,Ed} / {V_wp,Rd}"
