"""A sweep's keys as axes, and a set of its points in words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean

from optimise.report._sweep import key_label, telling_keys, value_text
from optimise.study._sweep._sites import NAME
from optimise.study._sweep._stored import StoredPoint, StoredSweep

_MOST_LISTED, _MOST_REGIONS, _SLICES = 6, 3, 4


@dataclass(frozen=True)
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

    def place(self, point: StoredPoint) -> float | str:
        """Where a figure draws the point."""
        return float(point.values[self.key]) if self.numeric else self.text(point)

    def layout(self, *, as_categories: bool = False) -> dict[str, object]:
        """For plotly."""
        title = {"title": {"text": self.label}}
        if as_categories or not self.numeric:
            return title | {"type": "category", "categoryarray": self.levels}
        if len(self.levels) > _MOST_LISTED:
            return dict(title)
        return title | {"tickvals": [float(level) for level in self.levels]}


def axes_of(sweep: StoredSweep) -> list[Axis]:
    """The free axes first, and among them those that move the mass most."""
    keys = sweep.summary.keys
    free = telling_keys(keys, [point.values for point in sweep.points])
    axes = []
    for key in dict.fromkeys(keys):
        values = [point.values[key] for point in sweep.points]
        numeric = all(type(value) in (int, float) and abs(value) < 1e300 for value in values)
        levels = list(dict.fromkeys(map(value_text, sorted(values) if numeric else values)))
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
    return [axis for axis in axes if axis.free and not any(axis is other for other in but)]


def point_text(point: StoredPoint, axes: Iterable[Axis]) -> str:
    """Its values on these axes."""
    return ", ".join(_named(axis, axis.text(point)) for axis in axes)


def split_by(points: Iterable[StoredPoint], axes: Sequence[Axis]) -> dict[str, list[StoredPoint]]:
    """The points that share their values on these axes, under those values in words."""
    sets: dict[str, list[StoredPoint]] = {}
    for point in sorted(points, key=lambda point: [axis.rank(point) for axis in axes]):
        sets.setdefault(point_text(point, axes), []).append(point)
    return sets


def where(some: Sequence[StoredPoint], among: Sequence[StoredPoint], axes: Sequence[Axis]) -> str:
    """Exactly, if a few regions of the free axes hold ``some`` and no others; or else in part."""
    if len(some) == len(among):
        return "everywhere"
    axes = free_axes(axes)
    regions = _regions(some, among, axes)
    if regions is not None:
        return "; ".join(regions)
    bounds = _bounds(some, among, axes)[0]
    return f"some points with {bounds}" if bounds else "scattered points"


def _regions(
    some: Sequence[StoredPoint], among: Sequence[StoredPoint], axes: Sequence[Axis]
) -> list[str] | None:
    """One region if that is exact; or else those of each level of the axis that needs fewest."""
    text, held = _bounds(some, among, axes)
    if held == len(some) and text:
        return [text]
    options = [[point_text(point, axes) for point in some]] * (len(some) <= _MOST_REGIONS)
    for axis in axes:
        parts = split_by(some, [axis]).values()
        if len(parts) <= _MOST_REGIONS:
            boxes = [_bounds(part, among, axes) for part in parts]
            if all(box[1] == len(part) for box, part in zip(boxes, parts, strict=True)):
                options.append([text for text, _ in boxes])
    return min(options, key=len, default=None)


def _bounds(
    some: Sequence[StoredPoint], among: Sequence[StoredPoint], axes: Sequence[Axis]
) -> tuple[str, int]:
    """The least box round ``some``, without the sides that shut nothing out; and its points."""
    words, inside = [], list(among)
    for axis in axes:
        ranks = sorted({axis.rank(point) for point in some})
        if axis.numeric:
            ranks = list(range(ranks[0], ranks[-1] + 1))
        elif len(ranks) > _MOST_LISTED:
            continue
        allowed = set(ranks)
        kept = [point for point in inside if axis.rank(point) in allowed]
        if len(kept) < len(inside):
            inside = kept
            words.append(_span(axis, [axis.levels[rank] for rank in ranks]))
        if len(inside) == len(some):
            break
    return ", ".join(words), len(inside)


def _span(axis: Axis, levels: Sequence[str]) -> str:
    if not axis.numeric or len(levels) == 1:
        return _named(axis, " or ".join(levels))
    if levels[0] == axis.levels[0]:
        return f"{axis.label} ≤ {levels[-1]}"
    if levels[-1] == axis.levels[-1]:
        return f"{axis.label} ≥ {levels[0]}"
    return f"{axis.label} from {levels[0]} to {levels[-1]}"


def _named(axis: Axis, text: str) -> str:
    return text if axis.key == NAME else f"{axis.label} = {text}"
