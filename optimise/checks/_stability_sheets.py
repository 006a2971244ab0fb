"""The sheets of a frame's critical load factor, and of its storeys in an earthquake."""

import numpy as np

from optimise.analysis._response import Response
from optimise.checks._sheet import Sheet, Working
from optimise.eurocode._en1993.frames import FIRST_ORDER_ALPHA

THETA = "{P} * {d_r} / ({V} * 1000 * {h})"
_THETA_CLAUSE = "EN 1998-1 4.4.2.2"


def storey_working(response: Response, storey: int, direction: int) -> Working:
    """A storey's height and design drift, for the first design."""
    analysis, working = response.analysis, Working()
    earthquake, drift = analysis.model.earthquake, response.storey_drifts[storey, 0, direction]
    assert earthquake is not None
    q = earthquake.spectrum.q
    working.part(f"Storey {storey + 1}, along {'xy'[analysis.shaking.axes[direction]]}")
    working.step("h", analysis.storeys.heights[storey], "m", "height of the storey")
    meaning = "drift of the mass centre under the design spectrum, by CQC"
    working.step("d_e", 1e3 * drift / q, "mm", meaning, "EN 1998-1 4.3.3.3.2")
    working.step("q", q, "", "behaviour factor")
    working.step("d_r", 1e3 * drift, "mm", "design drift", "EN 1998-1 4.3.4 (4.23)", "{q} * {d_e}")
    return working


def storey_forces(
    response: Response, storey: int, direction: int, weight: float, meaning: str
) -> Working:
    """All that :data:`THETA` needs; ``meaning`` says what the ``weight`` is."""
    working = storey_working(response, storey, direction)
    working.step("P", weight, "kN", meaning)
    shear = response.analysis.storeys.shears(response.spectral)[storey, 0, direction]
    working.step("V", shear, "kN", "storey shear under the design spectrum, by CQC")
    return working


def theta_sheet(response: Response, limit: float, ratio: float) -> Sheet:
    """From the storeys or, without them, from the critical load factor."""
    model, theta = response.analysis.model, response.theta[0].max()
    assert model.earthquake is not None
    if model.has_storey_theta:
        each = response.storey_theta[:, 0]
        storey, direction = map(int, np.unravel_index(each.argmax(), each.shape))
        weight = response.analysis.storeys.weights(response.seismic.basic)[storey, 0]
        meaning = "gravity load at and above the storey"
        working = storey_forces(response, storey, direction, weight, meaning)
        working.step("theta", theta, "", "drift sensitivity", f"{_THETA_CLAUSE} (4.28)", THETA)
    else:
        working, q = Working(), model.earthquake.spectrum.q
        working.part("The whole frame")
        working.step("q", q, "", "behaviour factor")
        if theta:
            meaning = "critical load factor under the gravity loads of the earthquake"
            working.step("alpha_cr", q / theta, "", meaning)
        formula = "{q} / {alpha_cr}" if theta else ""
        working.step("theta", theta, "", "drift sensitivity", _THETA_CLAUSE, formula)
    working.step("theta_max", limit, "", "limit", _THETA_CLAUSE)
    return working.ratio(ratio, _THETA_CLAUSE, "{theta} / {theta_max}")


def critical_factor_sheet(inverse: float, least: float, overload: float, ratio: float) -> Sheet:
    """``inverse`` is 1 / alpha_cr, or 0 where that is too large to matter."""
    working, terms = Working(), []
    working.part("The whole frame")
    working.step("alpha_min", least, "", "least critical load factor allowed")
    if inverse:
        meaning = "factor on the design loads at which the frame buckles"
        working.step("alpha_cr", 1 / inverse, "", meaning, "EN 1993-1-1 5.2.1(3)")
        terms.append("{alpha_min} / {alpha_cr}")
    else:
        working.note(f"alpha_cr in sway is at least {FIRST_ORDER_ALPHA:g}, so this check scores 0.")
    if overload:
        working.step("U_b", overload, "", "load over the lowest buckling load, of frame or member")
        working.note("The second-order analysis finds no stable equilibrium.")
        terms.append("{U_b}")
    formula = f"max({', '.join(terms)})" if len(terms) > 1 else "".join(terms)
    return working.ratio(ratio, "EN 1993-1-1 5.2.2", formula)
