"""A sweep's keys as axes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean

from optimise.report._sweep import key_label, telling_keys, value_text
from optimise.study._sweep._sites import NAME
from optimise.study._sweep._stored import StoredPoint, StoredSweep

_MOST_TICKS, _SLICES = 6, 4
_UNITS = {"site.agR": "g", "site.vb": "m/s", "site.sk": "kN/m²", "site.altitude": "m"}


@dataclass(frozen=True, eq=False)
class Axis:
    """A key that varies. It is ``free`` unless the named site decides it.

    ``levels`` has its values as text, in order, and ``ranks`` the level of each point.
    """

    key: str
    label: str
    numeric: bool
    free: bool
    levels: Sequence[str]
    ranks: Sequence[int]

    def rank(self, point: StoredPoint) -> int:
        """The point's place among the levels."""
        return self.ranks[point.number - 1]

    def text(self, point: StoredPoint) -> str:
        """The point's value in words."""
        return self.levels[self.rank(point)]

    def equals(self, text: str) -> str:
        """The key with a value; a site's name needs no key."""
        return text if self.key == NAME else f"{self.label} = {text}"

    def place(self, point: StoredPoint) -> float | str:
        """Where a figure draws the point."""
        return float(point.values[self.key]) if self.numeric else self.text(point)

    def layout(self, *, as_categories: bool = False) -> dict[str, object]:
        """For plotly."""
        title = {"title": {"text": key_heading(self.key)}}
        if as_categories or not self.numeric:
            return title | {"type": "category", "categoryarray": self.levels}
        if len(self.levels) > _MOST_TICKS:
            return dict(title)
        return title | {"tickvals": [float(level) for level in self.levels]}


def key_heading(key: str) -> str:
    """With its unit, where that is known."""
    return key_label(key) + (f", {_UNITS[key]}" if key in _UNITS else "")


def axes_of(sweep: StoredSweep) -> list[Axis]:
    """The free axes first, and among them those that move the mass most."""
    keys = sweep.summary.keys
    free = telling_keys(keys, [point.values for point in sweep.points])
    axes = []
    for key in dict.fromkeys(keys):
        values = [point.values[key] for point in sweep.points]
        numeric = all(type(value) in (int, float) and abs(value) < 1e300 for value in values)
        levels = list(dict.fromkeys(map(value_text, sorted(values) if numeric else values)))
        if not numeric and key not in free:
            levels.sort()  # the order of the sites says nothing of their grounds or zones
        rank = {level: number for number, level in enumerate(levels)}
        ranks = [rank[value_text(value)] for value in values]
        if len(levels) > 1:
            axes.append(Axis(key, key_label(key), numeric, key in free, levels, ranks))
    return sorted(axes, key=lambda axis: (not axis.free, -_effect(axis, sweep.points)))


def _effect(axis: Axis, points: Sequence[StoredPoint]) -> float:
    """The range of the mean mass over the levels, or over a few slices of many numbers."""
    slices = min(len(axis.levels), _SLICES) if axis.numeric else len(axis.levels)
    masses: dict[int, list[float]] = {}
    for point in points:
        if point.optimum_kg is not None:
            part = axis.rank(point) * slices // len(axis.levels)
            masses.setdefault(part, []).append(point.optimum_kg)
    means = [fmean(each) for each in masses.values()] or [0.0]
    return max(means) - min(means)


def free_axes(axes: Iterable[Axis], *but: Axis) -> list[Axis]:
    """Those that tell the points apart."""
    return [axis for axis in axes if axis.free and axis not in but]


def point_text(point: StoredPoint, axes: Iterable[Axis]) -> str:
    """Its values on these axes."""
    return ", ".join(axis.equals(axis.text(point)) for axis in axes)


def split_by(points: Iterable[StoredPoint], axes: Sequence[Axis]) -> dict[str, list[StoredPoint]]:
    """The points that share their values on these axes, under those values in words."""
    sets: dict[str, list[StoredPoint]] = {}
    for point in sorted(points, key=lambda point: [axis.rank(point) for axis in axes]):
        sets.setdefault(point_text(point, axes), []).append(point)
    return sets
