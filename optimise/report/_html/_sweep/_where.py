"""Says in a few words where in a sweep some of its points lie."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optimise.report._html._sweep._axes import Axis, free_axes
from optimise.study._sweep._stored import StoredPoint

_MOST_LISTED, _MOST_BOXES = 6, 3

_Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class _Side:
    """A condition on one axis, and the points of the sweep that meet it."""

    axis: Axis
    sign: str
    value: str
    met: _Mask


def where(some: Sequence[StoredPoint], among: Sequence[StoredPoint], axes: Sequence[Axis]) -> str:
    """Exactly, if a few boxes on the free axes hold ``some`` and no others; or else in part."""
    if len(some) == len(among):
        return "everywhere"
    axes = free_axes(axes)
    if not axes:
        return "some points"
    wanted, others = np.zeros((2, len(axes[0].ranks)), bool)
    others[[point.number - 1 for point in among]] = True
    wanted[[point.number - 1 for point in some]] = True
    others &= ~wanted
    whole, exact = _box(wanted, others, axes)
    if exact:
        return whole
    splits = [np.arange(len(wanted)), *(np.asarray(axis.ranks) for axis in axes)]
    options = []
    for split in splits:
        if len(parts := np.unique(split[wanted])) <= _MOST_BOXES:
            boxes = [_box(wanted & (split == part), others, axes) for part in parts]
            if all(exact for _, exact in boxes):
                options.append("; ".join(dict.fromkeys(text for text, _ in boxes)))
    in_part = f"some points with {whole}" if whole else "scattered points"
    return min(options, key=len, default=in_part)


def _box(wanted: _Mask, others: _Mask, axes: Sequence[Axis]) -> tuple[str, bool]:
    """The box round the points, without the sides that keep no other out; and if it holds none."""
    sides = [side for axis in axes for side in _sides(wanted, axis)]

    def intruders(sides: Sequence[_Side]) -> int:
        return int(np.logical_and.reduce([others, *(side.met for side in sides)]).sum())

    least = intruders(sides)
    for side in sides[::-1]:  # those of the keys that matter least go first
        fewer = [each for each in sides if each is not side]
        if intruders(fewer) == least:
            sides = fewer
    words = (_words([side for side in sides if side.axis is axis]) for axis in axes)
    return " and ".join(filter(None, words)), least == 0


def _sides(wanted: _Mask, axis: Axis) -> list[_Side]:
    ranks = np.asarray(axis.ranks)
    taken = np.unique(ranks[wanted])
    if axis.numeric:
        return [
            _Side(axis, "≥", axis.levels[taken[0]], ranks >= taken[0]),
            _Side(axis, "≤", axis.levels[taken[-1]], ranks <= taken[-1]),
        ]
    if len(taken) > _MOST_LISTED:
        return []
    return [_Side(axis, "=", " or ".join(axis.levels[i] for i in taken), np.isin(ranks, taken))]


def _words(sides: Sequence[_Side]) -> str:
    """For the one or two sides on an axis."""
    if not sides:
        return ""
    axis, low, high = sides[0].axis, sides[0], sides[-1]
    if low.value != high.value:
        return f"{axis.label} from {low.value} to {high.value}"
    is_end = (low.sign, low.value) in (("≥", axis.levels[-1]), ("≤", axis.levels[0]))
    if low.sign == "=" or low is not high or is_end:
        return axis.equals(low.value)
    return f"{axis.label} {low.sign} {low.value}"
