"""The deflected, mode and buckling shapes of one design, at points along its members."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._buckling import Buckled, is_huge, lowest_buckling
from optimise.analysis._movement import Points, bending, movement
from optimise.analysis._response import Response

_INTERVALS, _INTERVALS_IF_HUGE = 8, 4
_MODES = 3
_STILL = 1e-6  # m


@dataclass(frozen=True)
class Deflected:
    """First order. ``movement`` is (points, 3), in m; ``largest`` is along ``direction``."""

    direction: str
    combination: str
    state: str
    largest: float
    movement: Floats


@dataclass(frozen=True)
class Mode:
    """``mass_share`` is along x, y and z, and ``movement`` is to any scale."""

    period: float
    mass_share: Floats
    movement: Floats


Shape = Deflected | Mode | Buckled


def drawn_points(response: Response) -> Points:
    """Enough of them to show a beam's curve."""
    intervals = _INTERVALS_IF_HUGE if is_huge(response) else _INTERVALS
    return Points.along(response.analysis.mesh, intervals)


def shapes_of(response: Response, points: Points, *, buckling: bool) -> list[Shape]:
    """Those that the analysis gives and that move at all."""
    if response.singular[0] or not response.analysis.frame.size:
        return []
    with np.errstate(all="ignore"):
        buckled = lowest_buckling(response, points) if buckling else None
        shapes: list[Shape] = [*_deflected(response, points), *_modes(response, points)]
    shapes += [buckled] if buckled else []
    return [each for each in shapes if 0 < np.abs(each.movement).max() < np.inf]


def _deflected(response: Response, points: Points) -> list[Deflected]:
    """Under the combinations that move a point furthest up or down, and furthest in plan."""
    model, stiffness = response.analysis.model, response.stiffness
    state = "sls" if model.combinations_of("sls") else "uls"
    situations = response.analysis.situations(model.combinations_of(state))
    if not len(situations):
        return []
    bent = bending(stiffness, points, response.forces(situations).basic, situations.case_factors)
    moved = movement(stiffness, points, response.displacements(situations), bent)
    sizes = {"vertical": np.abs(moved[:, 2]), "horizontal": np.hypot(moved[:, 0], moved[:, 1])}
    found = []
    for direction, size in sizes.items():
        worst, largest = int(size.max(axis=0).argmax()), float(size.max())
        if largest > _STILL:
            name = situations.combinations[worst]
            found.append(Deflected(direction, name, state, largest, moved[..., worst]))
    return found


def _modes(response: Response, points: Points) -> list[Mode]:
    if not response.analysis.mass_freedoms.count:
        return []
    modes = response.modes
    moved = movement(response.senses[0], points, modes.deflections[..., :_MODES])
    shares = modes.participation[0].T ** 2 / np.maximum(modes.moving_mass[0], 1e-30)
    return [
        Mode(float(period), shares[number], moved[..., number])
        for number, period in enumerate(modes.periods[0, :_MODES])
        if period > 0
    ]
