"""Where the frames and their nodes lie. Frame 0 is on +x, and bay j follows frame j."""

import numpy as np

from optimise._arrays import Floats
from structures.stadium._parameters import Parameters

SECTORS = ("end", "corner", "side")
_BRACED_AT = 0.7  # of a quadrant: the middle of a long side's braced bays
_PASSES = 60


class Plan:
    """``top`` and ``bottom`` are (stations, frames, 3) from the outer ring to the tip, and
    ``wall`` is (levels, frames, 3) from the base to the outer ring."""

    def __init__(self, p: Parameters) -> None:
        self.frames, self._quadrant = p.frames, p.frames // 4
        self.crown, self.tip = p.outer_panels, p.outer_panels + p.inner_panels
        self.mid, self.head = self.crown + p.inner_panels // 2, p.girt_rows + 1
        outer = _oval(p.a_i + p.span_x, p.b_i + p.span_y, p.n, self._quadrant)
        inner = _oval(p.a_i, p.b_i, p.n, self._quadrant)
        self.spans: Floats = np.linalg.norm(inner - outer, axis=1)
        along = np.roll(outer, -1, axis=0) - np.roll(outer, 1, axis=0)
        self.normals: Floats = along[:, ::-1] * [1, -1] / np.linalg.norm(along, axis=1)[:, None]

        heads, tips = _at_level(outer, p.z_o), _at_level(inner, p.z_o + p.tip_rise)
        stations, knots = np.arange(self.tip + 1), (0, self.crown, self.tip)
        shares = np.interp(stations, knots, (0, p.f_c, 1))
        self.bottom: Floats = heads + shares[:, None, None] * (tips - heads)
        self.top = self.bottom.copy()
        self.top[..., 2] = (
            p.z_o + np.interp(stations, knots, (0, p.crown_rise, p.tip_rise))[:, None]
        )
        bases = _at_level(outer - p.head_offset * self.normals, 0.0)
        self.wall: Floats = np.linspace(bases, heads, self.head + 1)

        beside = p.braced_bays // 4 - 1
        first = min(
            max(round(_BRACED_AT * self._quadrant - beside / 2), 1), self._quadrant - beside
        )
        braced = {0, *range(first, first + beside)}
        self.braced = [j for j in range(p.frames) if int(self._folded(j + 0.5)) in braced]

    def top_node(self, k: int, j: int) -> str:
        """Station ``k`` of the top chord of frame ``j``."""
        return f"T{k}.{j % self.frames}"

    def bottom_node(self, k: int, j: int) -> str:
        """The chords share their ends."""
        return f"B{k}.{j % self.frames}" if 0 < k < self.tip else self.top_node(k, j)

    def wall_node(self, k: int, j: int) -> str:
        """Level ``k`` of a column, whose head is on the outer ring."""
        return f"C{k}.{j % self.frames}" if k < self.head else self.top_node(0, j)

    def roof_row(self, k: int) -> str:
        """The name of the members that go round the roof at station ``k``."""
        rings = {0: "outer_ring", self.crown: "crown_ring", self.tip: "inner_ring"}
        return rings.get(k, f"purlin_{k}")

    def wall_row(self, k: int) -> str:
        """Likewise at level ``k`` of the wall."""
        return f"girt_{k}" if k < self.head else self.roof_row(0)

    def sector(self, position: float) -> str:
        """Of a frame, or of a bay if ``position`` is its middle. Mirror images share one."""
        third = int(len(SECTORS) * self._folded(position) / self._quadrant)
        return SECTORS[min(third, len(SECTORS) - 1)]

    def _folded(self, position: float) -> float:
        """Its mirror image in the first quadrant."""
        return self._quadrant - abs(position % (2 * self._quadrant) - self._quadrant)


def _at_level(points: Floats, z: float) -> Floats:
    return np.column_stack([points, np.full(len(points), z)])


def _oval(a: float, b: float, n: float, chords: int) -> Floats:
    """The points that cut each quadrant of a superellipse into equal chords."""

    def at(angles: Floats) -> Floats:
        rays = np.column_stack([np.cos(angles), np.sin(angles)])
        return np.asarray(rays / np.linalg.norm(rays / [a, b], ord=n, axis=1)[:, None])

    angles = np.linspace(0, np.pi / 2, chords + 1)
    for _ in range(_PASSES):
        reach = np.append(0, np.linalg.norm(np.diff(at(angles), axis=0), axis=1).cumsum())
        angles = np.interp(np.linspace(0, reach[-1], chords + 1), reach, angles)
    quadrant = at(angles)
    quadrant[-1, 0] = 0.0
    half = np.vstack([quadrant[:-1], quadrant[:0:-1] * [-1, 1]])
    return np.vstack([half, -half])
