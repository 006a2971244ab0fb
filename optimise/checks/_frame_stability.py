"""The stability of the frame: its critical load factor, and theta in an earthquake."""

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._response import Response
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._facets import Facets, Probe
from optimise.checks._records import Constraint, Finding, Remarks
from optimise.checks._sheet import Sheet
from optimise.checks._stability_sheets import critical_factor_sheet, theta_sheet
from optimise.eurocode._en1993.frames import FIRST_ORDER_ALPHA, LEAST_ALPHA
from optimise.eurocode._en1998 import THETA_LIMIT, THETA_NEGLIGIBLE

_REMEDY = "stiffen the frame against sway; amplified first-order analysis does not hold here"
_REMEDIES = ("stiffen or brace the frame against sway", _REMEDY)
_BUCKLED = "the load is beyond buckling, of the frame or of one member; stiffen or brace it"
_BOWS = (
    "bow imperfections in the global analysis, which EN 1993-1-1 5.3.2(6) asks for in {}; "
    "only the member checks of 6.3 allow for them"
)
_MODE = (
    "an imperfection in the shape of the buckling mode (EN 1993-1-1 5.3.2(11)); the frame only "
    "leans, so the buckling lengths must cover any mode other than sway"
)
_SHAPES = 3  # of sway, that guide a search
_CHECKS = (("frame stability", "EN 1993-1-1 5.2.2"), ("theta", "EN 1998-1 4.4.2.2"))


class FrameStability(Block):
    """The least alpha_cr, a stable equilibrium, and theta. Every structure gets this block."""

    def __init__(self, problem: Problem) -> None:
        analysis = problem.analysis
        self._first_order = analysis.order == "first"
        self._least = problem.structure.least_alpha_cr
        self._analysis, earthquake = analysis, analysis.model.earthquake
        self._theta_limit = earthquake.theta_limit if earthquake else THETA_LIMIT
        wanted = len(analysis.ultimate) and not self._first_order, analysis.has_theta
        self._active = [i for i in (0, 1) if wanted[i]]
        self.constraints = tuple(
            Constraint(_CHECKS[i][0], None, is_stability=True) for i in self._active
        )

    def utilisation(self, trial: Trial) -> Floats:
        rows = [self._ratios(trial, i).max(axis=1) for i in self._active]
        return np.array(rows).reshape(len(rows), trial.designs)

    def findings(self, trial: Trial) -> list[Finding]:
        found = []
        for i in self._active:
            ratios = self._ratios(trial, i)[0]
            worst, analysis = int(ratios.argmax()), self._analysis
            where = (
                f"E{'xy'[analysis.shaking.axes[worst]]}" if i else analysis.ultimate.label(worst)
            )
            remedy = _BUCKLED if not i and trial.response.overload.any() else _REMEDIES[i]
            found.append(
                Finding(*_CHECKS[i], float(ratios.max()), combination=where, remedy=remedy)
            )
        return found

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        response, is_theta = trial.response, finding.check == _CHECKS[1][0]
        ratios = self._ratios(trial, is_theta)[0]
        worst = int(ratios.argmax())
        if is_theta:
            return theta_sheet(response, self._theta_limit, ratios[worst])
        inverse, overload = self._inverse_factors(response)[0, worst], response.overload[0, worst]
        return critical_factor_sheet(inverse, self._least, overload, ratios[worst])

    def facets(self, probe: Probe) -> Facets:
        response, model, parts = probe.trial.response, self._analysis.model, []
        for i in self._active:
            if i and model.has_storey_theta:
                value = response.storey_theta.ravel() / self._theta_limit
                demand = probe.on_storey_drifts(moves_periods=False)
            else:
                shapes, shares = response.softest_shapes(_SHAPES)
                value = self._ratios(probe.trial, i).max() * shares
                demand = probe.work.of_flexibility(response.senses[0], shapes)
            parts.append(Facets.moved_by(np.zeros(len(value), dtype=int), value, demand))
        return Facets.joined(parts, range(len(parts)))

    def remarks(self, trial: Trial) -> Remarks:
        response, warnings, figures = trial.response, [], {}
        omitted = []
        if self._first_order:
            omitted.append("second-order effects and sway imperfections (first-order analysis)")
        inverse = (
            0.0 if self._first_order else float(response.inverse_sway_factors().max(initial=0))
        )
        if response.second_order_designs.size:
            inverse = float(response.frame_sensitivity.max())
            if inverse * FIRST_ORDER_ALPHA > 1 and (groups := self._needing_bows(response)):
                omitted.append(_BOWS.format(", ".join(groups)))
            if inverse * LEAST_ALPHA > 1:
                omitted.append(_MODE)
        if inverse > 1e-6:
            figures["alpha_cr_sway"] = 1 / inverse
        if response.overload.any():
            warnings.append(
                "A load is beyond buckling. Its members are checked under first-order forces, "
                "which are too small."
            )
        elif self._analysis.order == "auto" and response.second_order_designs.size:
            warnings.append(
                f"alpha_cr in sway is {1 / inverse:.1f}, below 3, so the ULS forces come from a "
                "second-order analysis."
            )
        elif self._analysis.order == "auto" and inverse * FIRST_ORDER_ALPHA > 1:
            warnings.append(
                f"alpha_cr in sway is {1 / inverse:.1f}, below 10, so sway effects are amplified "
                f"by up to {1 / (1 - inverse):.2f}."
            )
        if self._analysis.has_theta:
            figures["theta"] = theta = float(response.theta.max())
            if THETA_NEGLIGIBLE < theta <= self._theta_limit:
                warnings.append(
                    f"theta is {theta:.2f}, above 0.1, so seismic forces are amplified by "
                    f"{1 / (1 - theta):.2f}."
                )
        return Remarks(tuple(warnings), tuple(omitted), figures)

    def _ratios(self, trial: Trial, which: int) -> Floats:
        if which:
            return trial.response.theta / self._theta_limit
        response = trial.response
        inverse = self._inverse_factors(response)
        return np.asarray(np.maximum(self._least * inverse, response.overload))

    def _inverse_factors(self, response: Response) -> Floats:
        if self._least > FIRST_ORDER_ALPHA:
            return np.maximum(response.frame_sensitivity, response.inverse_sway_factors())
        return response.frame_sensitivity

    def _needing_bows(self, response: Response) -> list[str]:
        """Groups with a member that has a moment joint and over a quarter of its Euler load."""
        mesh = self._analysis.mesh
        joints = mesh.joint_stiffness > 0
        rigid = (joints[:, 0, mesh.first_element] | joints[:, 1, mesh.last_element])[:, mesh.member]
        euler = response.rigidities.bending[..., 0] * (np.pi / mesh.member_length[mesh.member]) ** 2
        slender = rigid & (-response.ultimate.basic[0, :, 0].min(axis=1) > euler / 4)
        members = mesh.member[slender.any(axis=0)]
        return list(dict.fromkeys(mesh.model.members[member].group for member in members))
