"""Default buckling lengths: the distances between the points that really hold each member."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from optimise._arrays import Floats
from optimise.exchange._model._frame import NORMAL_AXIS
from optimise.exchange._model._holds import STIFF_SPRING, Holds
from optimise.exchange._model._runs import Piece
from optimise.exchange._model._skeleton import is_held
from optimise.exchange._model._values import MemberRules
from optimise.model._members import Stability

_SAME = 1e-4  # m
# Lateral-torsional length of a top-loaded cantilever over its own, unless it is built in.
_OVERHANG_FACTOR = 2.5


@dataclass(frozen=True)
class _Stops:
    """The stations at which a run is held. ``built_in`` are those at which it cannot turn."""

    stations: list[float]
    built_in: set[float]
    length: float

    def longest(self, start: float, end: float, *, twisting: bool = False) -> float:
        """The longest buckling length of the stretches that overlap ``start`` to ``end``."""
        stops = self.stations
        if not stops:
            return 2 * self.length
        near = stops[
            max(bisect_right(stops, start + _SAME) - 1, 0) : bisect_left(stops, end - _SAME) + 1
        ]
        lengths = [right - left for left, right in pairwise(near)]
        if start < stops[0] - _SAME:
            lengths.append(self._overhang(stops[0], stops[:2], twisting))
        if end > stops[-1] + _SAME:
            lengths.append(self._overhang(self.length - stops[-1], stops[:-3:-1], twisting))
        return max(lengths, default=end - start)

    def covers(self, start: float, end: float) -> bool:
        """Whether the run is held at both stations."""
        stops = self.stations
        return all(
            bisect_left(stops, s - _SAME) < bisect_right(stops, s + _SAME) for s in (start, end)
        )

    def _overhang(self, reach: float, from_root: list[float], twisting: bool) -> float:
        if from_root[0] in self.built_in:
            return 2 * reach
        # The span behind the root lets it turn.
        behind = abs(from_root[-1] - from_root[0])
        return _OVERHANG_FACTOR * reach if twisting else 2 * reach + behind


class RunBuckling:
    """The stability of the members of one run, given each member's ``rules``."""

    def __init__(self, holds: Holds, number: int, rules: Sequence[MemberRules]) -> None:
        self._holds, self._frame, self._rules = holds, holds.frame, rules
        self._run = run = holds.frame.runs[number]
        self._freedom, self._tips = holds.freedom[number], holds.tips[number]
        self._joined = [holds.frame.joined(run, place) for place in range(len(run.nodes))]
        self._splices = {piece.first for piece in run.pieces[1:]}
        self._given = [station for piece in run.pieces for station in self._given_stations(piece)]
        self._stops: dict[tuple[object, ...], _Stops] = {}
        self._sways = run.is_column and bool(
            holds.braced[[run.nodes[end] for end in run.ends], :2, :2].any()
        )

    def stability(self, piece: Piece) -> Stability:
        """What is left as None is the member's own length, or that of each of its spans."""
        run, mesh = self._run, self._frame.mesh
        start, end = run.stations[piece.first], run.stations[piece.last]
        _, sideways, upward = mesh.member_axes[piece.member]
        major, minor = self._held(upward, "y"), self._held(sideways, "z")
        forks = self._held(sideways, "twist")
        inner = forks.stations[
            bisect_right(forks.stations, start + _SAME) : bisect_left(forks.stations, end - _SAME)
        ]
        shares = [(station - start) / (end - start) for station in inner]
        restraints = tuple(sorted(round(1 - s if piece.reversed else s, 12) for s in shares))
        y, z = major.longest(start, end), minor.longest(start, end)
        stability = Stability(restraints=restraints, sway=self._sways)
        if abs(y - (end - start)) > _SAME:
            stability = replace(stability, length_y=y)
        if not forks.covers(start, end):
            twisting = forks.longest(start, end, twisting=True)
            return replace(stability, length_z=z, length_torsion=twisting, length_ltb=twisting)
        shortest = min(right - left for left, right in pairwise((start, *inner, end)))
        is_shorter = z < shortest - _SAME
        return replace(stability, length_z=z) if is_shorter else stability

    def _given_stations(self, piece: Piece) -> list[float]:
        given, stations = self._rules[piece.member].restraints_at, self._run.stations
        if given == "nodes":
            return stations[piece.first : piece.last + 1]
        start, end = stations[piece.first], stations[piece.last]
        return [start + (1 - s if piece.reversed else s) * (end - start) for s in given or ()]

    def _held(self, direction: Floats, mode: str) -> _Stops:
        """The stops against moving in a direction, for buckling about y or z or by twisting."""
        x, y, z = direction.tolist()
        key = (round(x, 2), round(y, 2), round(z, 2), mode)
        if key not in self._stops:
            run = self._run
            places = self._places(direction, mode == "twist")
            stations = sorted(
                [*(run.stations[place] for place in places), *(() if mode == "y" else self._given)]
            )
            distinct = [s for before, s in pairwise((-1.0, *stations)) if s - before > _SAME]
            built_in = {run.stations[p] for p in places if run.nodes[p] in self._holds.fixed}
            self._stops[key] = _Stops(distinct, built_in, run.stations[-1])
        return self._stops[key]

    def _places(self, direction: Floats, twisting: bool) -> list[int]:
        run, plane = self._run, self._frame.mesh.model.plane
        outward = abs(direction[NORMAL_AXIS[plane]]) if plane else 0.0
        places = list(range(len(run.nodes)))
        if plane and outward > 0.1:
            places = [place for place in places if self._held_out_of_plane(place, plane)]
        if outward < 0.99:
            held = is_held(self._freedom, run.nodes, direction)
            places = [
                place
                for place in places
                if (held[place] and (not twisting or self._is_fork(place)))
                or (place in run.ends and self._joined[place] and place not in self._tips)
            ]
        return places or [place for place, joined in enumerate(self._joined) if joined]

    def _held_out_of_plane(self, place: int, plane: str) -> bool:
        """The model says nothing of this, so members are taken as held where they end on others."""
        run, holds = self._run, self._holds
        support = holds.support[run.nodes[place]]
        if support[NORMAL_AXIS[plane]] >= STIFF_SPRING:
            return True
        if place in run.ends:
            return place not in self._tips
        if not run.is_column and support[2] >= STIFF_SPRING:
            return True
        return place in self._splices and bool(self._joined[place] or place in run.kinks)

    def _is_fork(self, place: int) -> bool:
        """A member that passes a joint may be held on its tension flange only, or on its axis."""
        run, holds = self._run, self._holds
        node = run.nodes[place]
        if place in run.ends:
            return bool(self._joined[place] or holds.support[node].any() or run.is_column)
        if run.is_column:
            beams = any(self._frame.members[m].kind == "beam" for _, m in self._joined[place])
            is_joint = beams or holds.in_floor[node] or holds.support[node, 5] > 0
            return bool(is_joint and np.trace(self._freedom[node, :2, :2]) < 0.05) or (
                place in self._splices and bool(self._joined[place])
            )
        if holds.bearing[node] or holds.support[node, 3:].any():
            return True
        return place in self._splices and bool(self._joined[place])
