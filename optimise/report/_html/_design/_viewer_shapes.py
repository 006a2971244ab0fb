"""The viewer's shapes: magnified, rounded and captioned."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from optimise.analysis._mesh import Mesh
from optimise.analysis._movement import Points
from optimise.report._numbers import significant
from optimise.report._plain import plain
from optimise.study._shapes import Deflected, Mode, Shape

_STEPS = 250  # whole numbers up to this keep the file small, and are finer than a pixel
_SWING = 0.06  # the largest movement drawn, over the model's diagonal
_STEEPEST = 0.6  # of a drawn deflection, so that a floor does not sag through the one below
_NOTABLE_SHARE = 0.005


def drawn_shapes(shapes: Sequence[Shape], points: Points, mesh: Mesh) -> dict[str, dict[str, Any]]:
    """``moves`` holds x, y and z of each point in turn; times ``step`` they are drawn metres."""
    swing = _SWING * float(np.linalg.norm(np.ptp(mesh.coordinates, axis=0)))
    drawn: dict[str, dict[str, Any]] = {}
    modes = 0
    for shape in shapes:
        sizes = np.linalg.norm(shape.movement, axis=1)
        peak, member = float(sizes.max()), mesh.model.members[points.member[sizes.argmax()]]
        scale = swing / peak
        if isinstance(shape, Deflected):
            scale = _round_down(scale / max(scale * _steepest(shape, points) / _STEEPEST, 1.0))
            key, title = shape.direction, f"Largest {shape.direction} displacement"
            caption = (
                f"Deflected under {shape.combination} ({shape.state.upper()}): largest "
                f"{shape.direction} displacement {significant(1000 * shape.largest, 3)} mm, "
                f"drawn at {scale:g} times its size."
            )
        elif isinstance(shape, Mode):
            modes += 1
            key, title = f"mode-{modes}", f"Mode {modes}"
            caption = f"{title}: period {significant(shape.period, 3)} s{_shares(shape)}."
        else:
            key, title = "buckling", "Buckling"
            caption = (
                f"Lowest buckling shape under {shape.combination}: "
                f"alpha_cr = {significant(shape.alpha_cr, 3)}."
            )
        drawn[key] = {
            "title": title,
            "caption": plain(f"{caption} Member {member.name} moves most."),
            "step": scale * peak / _STEPS,
            "moves": (shape.movement * _STEPS / peak).round().astype(int).ravel().tolist(),
        }
    return drawn


def _steepest(shape: Shape, points: Points) -> float:
    within = np.diff(points.member) == 0
    rises = np.linalg.norm(np.diff(shape.movement, axis=0), axis=1)
    return float((rises[within] / np.diff(points.position)[within]).max())


def _shares(mode: Mode) -> str:
    shares = [
        f"{100 * share:.0f} % in {axis}"
        for axis, share in zip("xyz", mode.mass_share, strict=True)
        if share > _NOTABLE_SHARE
    ]
    return f"; effective mass {', '.join(shares)}" if shares else ""


def _round_down(scale: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** np.floor(np.log10(scale))
    return float(power * max((step for step in (2, 5) if step * power <= scale), default=1))
