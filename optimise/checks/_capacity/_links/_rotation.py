"""The chord rotation of a link, from its storey's drift."""

from math import inf

import numpy as np

from optimise._arrays import Floats
from optimise.checks._block import Block, Trial
from optimise.checks._capacity._hinges import Hinges
from optimise.checks._capacity._rule import RuleBlock
from optimise.checks._capacity._sheets._hinges import hinge_distance
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._members._places import storey_of
from optimise.checks._members._span_check import Rule
from optimise.checks._sheet import Working
from optimise.eurocode import _en1998_steel as clauses

_RULE = Rule("link rotation (L8)", "EN 1998-1 6.6.4(3)", "stiffen the frame")


def link_rotation(hinges: Hinges, given_limit: float | None) -> Block:
    """The limit is in rad: by default as q asks, and infinite for none."""
    analysis = hinges.problem.analysis
    mesh, earthquake = analysis.mesh, analysis.model.earthquake
    assert earthquake is not None
    limit = given_limit or clauses.rotation_capacity(earthquake.spectrum.q)
    if limit == inf:
        return Block()
    storey = storey_of(mesh, hinges.members)
    along = np.abs(mesh.member_axes[hinges.members, 0])[:, None, analysis.shaking.axes]
    spacing = np.diff(mesh.node_reach[hinges.members], axis=1)

    def drifts(trial: Trial) -> Floats:
        return np.asarray((trial.response.storey_drifts[storey] * along).sum(axis=2))

    def rotations(trial: Trial) -> Floats:
        lean = drifts(trial) / analysis.storeys.heights[storey, None]
        return clauses.link_rotation(lean, spacing, hinges.layout(trial).between)

    def explain(working: Working, at: Place) -> str:
        item, own = (at.item, 0), storey[at.item]
        working.part(f"Rotation in storey {own + 1}")
        meaning = "design drift at the mass centre along the link, q included"
        working.step("d_r", 1000 * drifts(at.trial)[item], "mm", meaning, "EN 1998-1 4.4.2.2(2)")
        working.step("h", analysis.storeys.heights[own], "m", "height of the storey")
        working.step("L", spacing[item], "m", "spacing of the columns")
        hinge_distance(hinges, working, at)
        rotation, formula = 1000 * rotations(at.trial)[item], "{d_r} / {h} * {L} / {L_h}"
        working.step("theta_p", rotation, "mrad", "chord rotation", "", formula)
        working.step("theta_max", 1000 * limit, "mrad", "rotation allowed", _RULE.clause)
        return "{theta_p} / {theta_max}"

    return RuleBlock(hinges.problem, hinges.members, _RULE, lambda t: rotations(t) / limit, explain)
