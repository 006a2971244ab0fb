"""The spans over which each member's deflection is measured."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import dist

from optimise.exchange._model._holds import Holds
from optimise.exchange._model._runs import STRAIGHT, Run, plan_cosine
from optimise.model._members import DeflectionSpan

_FLAT = 0.5  # the sine of 30 degrees


def deflection_spans(holds: Holds, number: int) -> dict[int, tuple[DeflectionSpan, ...]]:
    """By member of a run. With none, the member is one span on its own chord.

    Which of two crossing members carries the other depends on their sections. So a run is measured
    between its bearings, between the points that carry it, and between all its joints.
    """
    frame, run, tips = holds.frame, holds.frame.runs[number], holds.tips[number]
    ends = {end for end in run.ends if end not in tips}
    inner = range(1, len(run.nodes) - 1)
    joints = {p for p in inner if frame.joined(run, p) or holds.support[run.nodes[p]].any()}
    stretches: set[tuple[int, int, int, int]] = set()
    if run.is_column:
        floors = {place for place in inner if holds.in_floor[run.nodes[place]]}
        levels = [ends, ends | joints | floors] if not tips else [ends | joints | floors]
    else:
        bearings = {place for place, node in enumerate(run.nodes) if holds.bearing[node]}
        rising = holds.freedom[number][run.nodes, 2, 2].tolist()
        carried = ends | bearings | {place for place in joints if rising[place] < 0.05}
        outer = {end for end in ends if not (bearings and _juts_out(holds, run, end))}
        levels = [outer | bearings if bearings or not tips else carried, carried]
        # A cantilever is not made shorter by the members that cross it.
        if len(carried) != 1 or not holds.is_built_in(run, min(carried)):
            levels.append(carried | joints)
        if hinges := _hinges(holds, run) - carried:
            levels.append(carried | hinges)
            stretches.update(_up_to_hinges(holds, run, carried, hinges))
    stretches |= {stretch for stops in levels for stretch in _stretches(run, sorted(stops))}
    return _by_member(holds, run, sorted(stretches or {(*run.ends, *run.ends)}))


def _hinges(holds: Holds, run: Run) -> set[int]:
    """The places at which one beam of a run is pinned to the next."""
    frame = holds.frame
    return {
        after.first
        for before, after in pairwise(run.pieces)
        for member in (before.member, after.member)
        if frame.members[member].kind == "beam"
        and not frame.takes_moment(member, run.nodes[after.first])
    }


def _up_to_hinges(
    holds: Holds, run: Run, carried: set[int], hinges: set[int]
) -> Iterator[tuple[int, int, int, int]]:
    """The cantilevers that carry a suspended span."""
    for left, right in pairwise(sorted(carried | hinges)):
        root, tip = (left, right) if right in hinges else (right, left)
        is_rooted = root in carried and (root not in run.ends or holds.is_built_in(run, root))
        if tip in hinges and is_rooted:
            yield left, right, root, root


def _juts_out(holds: Holds, run: Run, end: int) -> bool:
    """An end that only members in the run's own vertical plane hold: a cantilever truss's tip."""
    frame = holds.frame
    along = frame.along[run.pieces[-1 if end else 0].member]
    return abs(along[2]) < _FLAT and all(
        frame.is_column[member] or abs(plan_cosine(along, frame.along[member])) > STRAIGHT
        for _, member in frame.joined(run, end)
    )


def _stretches(run: Run, stops: Sequence[int]) -> Iterator[tuple[int, int, int, int]]:
    """The first and last place of each, and the two places that its chord joins."""
    if not stops:
        return
    first, last = run.ends
    if stops[0] > first:
        yield first, stops[0], stops[0], stops[0]
    for left, right in pairwise(stops):
        yield left, right, left, right
    if stops[-1] < last:
        yield stops[-1], last, stops[-1], stops[-1]


def _by_member(
    holds: Holds, run: Run, stretches: Sequence[tuple[int, int, int, int]]
) -> dict[int, tuple[DeflectionSpan, ...]]:
    frame, names = holds.frame, holds.frame.mesh.node_names
    if len(run.pieces) == 1 and list(stretches) == [(*run.ends, *run.ends)]:
        return {run.pieces[0].member: ()}
    spans: dict[int, list[DeflectionSpan]] = {piece.member: [] for piece in run.pieces}
    starts = [piece.first for piece in run.pieces]
    for first, last, near, far in stretches:
        straight = dist(frame.points[run.nodes[first]], frame.points[run.nodes[last]])
        length = max(
            straight, (run.stations[last] - run.stations[first]) / 2
        )  # a ring has no chord
        for piece in run.pieces[bisect_right(starts, first) - 1 : bisect_left(starts, last)]:
            covered = max(first, piece.first), min(last, piece.last)
            start, end = sorted(run.fraction(piece, place) for place in covered)
            spans[piece.member].append(
                DeflectionSpan(
                    between=(names[run.nodes[near]], names[run.nodes[far]]),
                    length=2 * length if near == far else length,
                    start=start,
                    end=end,
                )
            )
    return {member: tuple(each) for member, each in spans.items()}
