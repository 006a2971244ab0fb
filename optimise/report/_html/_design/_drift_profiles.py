"""Each check of drift or theta, level by level, read from the checks themselves."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimise.checks._evaluator import fail_closed
from optimise.checks._inspection import Inspection
from optimise.checks._storey_drift import StoreyDrift
from optimise.checks._sway import DriftBlock, SeismicDrift, Sway

THETA = "theta"
_NU = "\N{GREEK SMALL LETTER NU}"
_STILL = 1e-9  # of the limit: a plane frame does not move across its plane


@dataclass(frozen=True)
class Reading:
    """The worst ``value`` along one axis between two heights in m; a drift is in mm."""

    axis: str
    bottom: float
    top: float
    value: float
    limit: float
    where: str

    @property
    def utilisation(self) -> float:
        """Always finite."""
        return float(fail_closed(np.array(self.value / self.limit)))


@dataclass(frozen=True)
class Profile:
    """The readings of the check of this ``name``, and what they measure."""

    name: str
    meaning: str
    readings: list[Reading]

    @property
    def worst(self) -> Reading:
        """The first among equals."""
        return max(self.readings, key=lambda each: round(each.utilisation, 12))


def profiles_of(inspection: Inspection) -> list[Profile]:
    """A mechanism has none, and a check under which nothing moves is left out."""
    if inspection.is_singular:
        return []
    profiles: list[Profile] = []
    for check in inspection.structure.checks:
        if isinstance(check, StoreyDrift):
            profiles += _at_mass_centres(inspection, check)
        elif isinstance(check, Sway | SeismicDrift):
            profiles += _between_nodes(inspection, check)
    return [each for each in (*profiles, *_theta(inspection)) if each.readings]


def has_storey_theta(inspection: Inspection) -> bool:
    """Whether theta is checked, storey by storey."""
    analysis = inspection.trial.problem.analysis
    return analysis.has_theta and analysis.model.has_storey_theta


def _by_storey(
    inspection: Inspection, axis: str, values: list[float], limits: list[float]
) -> Iterator[Reading]:
    levels = inspection.structure.model.storeys
    for n, (value, limit) in enumerate(zip(values, limits, strict=True)):
        yield Reading(axis, levels[n], levels[n + 1], value, limit, f"E{axis}, storey {n + 1}")


def _at_mass_centres(inspection: Inspection, check: StoreyDrift) -> Iterator[Profile]:
    figures = inspection.assessment.remarks.figures
    readings = [
        reading
        for axis, drifts in figures.get("storey_drift_mm", {}).items()
        for reading in _by_storey(inspection, axis, drifts, figures["storey_drift_limit_mm"])
    ]
    meaning = (
        "dr at each storey's mass centre, which includes q, under each direction alone. "
        f"The limit is {check.ratio:g} h / {_NU}, with {_NU} = {check.nu:g}."
    )
    yield Profile("drift", meaning, readings)


def _theta(inspection: Inspection) -> Iterator[Profile]:
    analysis = inspection.trial.problem.analysis
    if (earthquake := analysis.model.earthquake) and has_storey_theta(inspection):
        by_axis = inspection.trial.response.storey_theta[:, 0].T.tolist()
        limits = [earthquake.theta_limit] * len(by_axis[0])
        readings = [
            reading
            for axis, values in zip(analysis.shaking.axes, by_axis, strict=True)
            for reading in _by_storey(inspection, "xy"[axis], values, limits)
        ]
        yield Profile(THETA, "θ = Ptot dr / (Vtot h) of each storey, eq. 4.28.", readings)


def _between_nodes(inspection: Inspection, check: Sway | SeismicDrift) -> Iterator[Profile]:
    block = check.prepare(inspection.trial.problem)
    if not isinstance(block, DriftBlock):
        return
    height = {name: round(at[2], 3) for name, at in inspection.structure.model.nodes.items()}
    ground, spans = min(height.values()), dict[tuple[float, float], list[int]]()
    for item, limit in enumerate(check.limits):
        bottom = ground if limit.bottom is None else height[limit.bottom]
        spans.setdefault((bottom, height[limit.top]), []).append(item)
    readings = []
    for axis, ratios in zip("xy", block.by_axis(inspection.trial)[:, :, 0], strict=True):
        for span in () if ratios.max() < _STILL else sorted(spans):
            own = ratios[spans[span]]
            row, situation = np.unravel_index(own.argmax(), own.shape)
            limit = check.limits[spans[span][row]]
            where = f"{limit.member}, in {block.situations.label(int(situation))}"
            allowed = 1000 * limit.limit
            readings.append(
                Reading(axis, *span, float(own[row, situation]) * allowed, allowed, where)
            )
    if isinstance(check, Sway):
        meaning = "the first-order movement in the service combinations"
    else:
        factor = f"{_NU} q = " * (check.clause == SeismicDrift.clause) + f"{check.factor:.3g}"
        meaning = f"{factor} times the movement under the design spectrum"
    meaning += ", in the worst of the members checked at each level."
    yield Profile(block.constraints[0].name, meaning, readings)
