"""The storeys of each column, and the limits on their sway and seismic drift."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from optimise.checks._sway import DriftLimit
from optimise.exchange._model._frame import LEVEL
from optimise.exchange._model._holds import Holds
from optimise.exchange._model._reading import Reading
from optimise.exchange._model._runs import Run
from optimise.exchange._model._values import GroupRules

SINGLE_STOREY, SEVERAL_STOREYS, BRITTLE_DRIFT = 150.0, 300.0, 0.005
_LOWEST_STOREY = 2.0  # m: rails and knee braces lie closer than floors
_SLOPING = 0.3


@dataclass(frozen=True)
class Storey:
    """A column between two levels. A truss's post is limited only if its group asks."""

    members: tuple[int, ...]
    bottom: str
    top: str
    height: float
    is_only: bool
    is_post: bool


def storeys_of(reading: Reading, holds: Holds) -> list[Storey]:
    """Every storey of every column."""
    frame, names = holds.frame, holds.frame.mesh.node_names
    heights = sorted(point[2] for point in frame.points)
    for level in reading.file.storeys:
        nearest = bisect_left(heights, level - LEVEL)
        if nearest == len(heights) or heights[nearest] > level + LEVEL:
            problem = f"no node lies at the level {level:g}. Give the z of each floor, in m."
            raise reading.source.error(("storeys",), problem)
    storeys = []
    for run in frame.runs:
        if not run.is_column or frame.members[run.pieces[0].member].kind == "tie":
            continue
        places = _levels(reading, holds, run)
        foot = run.nodes[places[0]]
        is_only = len(places) == 2 and bool(holds.support[foot].any())
        is_post = _is_post(holds, run, places[0])
        for lower, upper in pairwise(places):
            first, last = sorted((lower, upper))
            bottom, top = run.nodes[lower], run.nodes[upper]
            members = tuple(p.member for p in run.pieces if p.first < last and p.last > first)
            height = frame.points[top][2] - frame.points[bottom][2]
            if height > LEVEL:
                storeys.append(Storey(members, names[bottom], names[top], height, is_only, is_post))
    return storeys


def drift_limits(
    reading: Reading,
    holds: Holds,
    storeys: list[Storey],
    groups: Mapping[str, GroupRules],
    kind: Literal["sway", "drift"],
    *,
    with_defaults: bool,
) -> tuple[tuple[DriftLimit, ...], list[str]]:
    """The limits of one kind, and the defaults among them in words."""
    limits, used = [], []
    for storey in storeys:
        for member in {
            m.group: m for m in map(holds.frame.members.__getitem__, storey.members)
        }.values():
            value = getattr(groups[member.group], f"{kind}_limit")
            if value is None and not storey.is_post:
                value = getattr(reading.file.limits, kind)
                if value is None and with_defaults:
                    value, words = _default(kind, storey)
                    used.append(words)
            if value not in (None, "none"):
                allowed = storey.height / value if kind == "sway" else storey.height * value
                limits.append(DriftLimit(member.name, storey.top, storey.bottom, allowed))
    return tuple(limits), list(dict.fromkeys(used))


def _default(kind: str, storey: Storey) -> tuple[float, str]:
    if kind == "drift":
        return BRITTLE_DRIFT, (
            f"Seismic drift times nu and q is limited to {BRITTLE_DRIFT} of each storey of a "
            "column, as for brittle partitions (limits.drift)."
        )
    if storey.is_only:
        return SINGLE_STOREY, f"A column of one storey may sway H/{SINGLE_STOREY:g} (limits.sway)."
    return SEVERAL_STOREYS, (
        f"A column of several storeys may sway h/{SEVERAL_STOREYS:g} in each (limits.sway; "
        "'storeys' sets the levels)."
    )


def _levels(reading: Reading, holds: Holds, run: Run) -> list[int]:
    """The places that bound a column's storeys, from its foot up."""
    frame = holds.frame
    z = [frame.points[node][2] for node in run.nodes]
    foot, *inner, head = range(len(z)) if z[0] < z[-1] else reversed(range(len(z)))
    if given := reading.file.storeys:
        return [foot, *(p for p in inner if any(abs(z[p] - g) <= LEVEL for g in given)), head]

    def floors() -> Iterator[int]:
        below = z[foot]
        for place in inner:
            node, under, over = run.nodes[place], z[place] - below, z[head] - z[place]
            beams = any(abs(frame.along[m][2]) < _SLOPING for _, m in frame.joined(run, place))
            # What is left above a truss's bottom chord is no storey.
            is_roomy = min(under, over) >= _LOWEST_STOREY and (
                place != inner[-1] or over > under / 2
            )
            if holds.in_floor[node] or holds.support[node, :2].any() or (beams and is_roomy):
                below = z[place]
                yield place

    return [foot, *floors(), head]


def _is_post(holds: Holds, run: Run, foot: int) -> bool:
    """A web member of a truss, or a hanger: it tilts as the truss sags, which is no sway."""
    frame = holds.frame
    if not holds.bearing[run.nodes[foot]] and frame.members[run.pieces[0].member].kind != "beam":
        return True
    if len(run.nodes) > 2:
        return False
    lower, upper = (frame.joined(run, place) for place in (foot, 1 - foot))
    chords = [far for far, member in lower if abs(frame.along[member][2]) < _SLOPING]
    slopes = [
        abs(frame.along[m][2]) for m in (run.pieces[0].member, *(m for _, m in lower + upper))
    ]
    has_diagonal = any(_SLOPING < slope < 0.99 for slope in slopes)
    return bool(chords and upper and has_diagonal) and not any(holds.bearing[n] for n in chords)
