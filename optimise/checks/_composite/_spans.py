"""Composite members as simple spans: their diagrams with the end moments taken away."""

from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from optimise._arrays import Floats, Ints
from optimise._errors import InputError
from optimise.analysis._mesh import Mesh
from optimise.checks._block import Problem

# A parabola's peak between two stations is at most 0.1 % above them.
INTERVALS = 32
GRID = np.linspace(0.0, 1.0, INTERVALS + 1)
_JUST_BEFORE = 1e-6
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3.0)
_DESCRIPTION = attrgetter("group", "composite", "deflection.total", "deflection.variable")


class _Diagrams(NamedTuple):
    """At some points of one member. The last column of the loads' diagrams is a unit weight's."""

    element: Ints
    xi: Floats
    moment: Floats
    shear: Floats


class SimpleSpans:
    """Composite ``members`` with one number of elements, all of them ``pinned`` or none.

    Members of one *kind* share their group, slab, limits, geometry and direct loads, so they differ
    only in the moments at their nodes. Tables are (kinds, stations, ...). Their last axis holds the
    load cases and then a unit weight; ``sag`` is EI times the deflection at the points of ``GRID``.
    """

    def __init__(self, problem: Problem, members: Ints, *, pinned: bool) -> None:
        self._mesh = mesh = problem.analysis.mesh
        self._loading = problem.analysis.loading
        self.members, self.pinned = members, pinned
        self.count = int(mesh.element_counts[members[0]])
        self.elements: Ints = mesh.first_element[members] + np.arange(self.count)[:, None]
        self._along = mesh.stations[self.elements].transpose(2, 0, 1)
        self._along /= mesh.member_length[members]

        kinds: dict[object, int] = {}
        self._braced = _braced_nodes(mesh.whole)
        self.kind: Ints = np.array([kinds.setdefault(k, len(kinds)) for k in self._signatures()])
        self.examples: Ints = members[np.unique(self.kind, return_index=True)[1]]
        self.length: Floats = mesh.member_length[self.examples]
        self.unbraced: Floats = np.array([self._unbraced(m) for m in self.examples])
        self.upright: Floats = mesh.member_axes[self.examples, 2, 2]

        stations = [self._stations(member) for member in self.examples]
        most = max(map(len, stations))
        self.x: Floats = np.stack([np.pad(x, (0, most - len(x)), "edge") for x in stations])
        each = [self._diagrams(*pair) for pair in zip(self.examples, self.x, strict=True)]
        self._element, self._xi, self.moment, self.shear = map(np.stack, zip(*each, strict=True))
        sags = np.stack([self._sag(*pair) for pair in zip(self.examples, stations, strict=True)])
        self.sag_by_nodes, self.sag = np.split(sags, [2 * self.count], axis=2)

    def node_moments(self, basic: Floats) -> Floats:
        """My at the ends of the elements, (2, elements of a member, members, designs, columns)."""
        return basic[2:4, self.elements]

    def released(self, moments: Floats) -> Floats:
        """:meth:`node_moments` without the chord between the member's end moments."""
        if self.pinned:
            return moments
        start, end = moments[0, 0], moments[1, -1]
        return np.asarray(moments - start - (end - start) * self._along[..., None, None])

    def slopes(self, moments: Floats) -> Floats:
        """The shear in each element that goes with node moments."""
        length = self._mesh.length[self.elements, None, None]
        return np.asarray((moments[1] - moments[0]) / length)

    def at_stations(self, kind: Ints, by_element: Floats) -> Floats:
        """(rows, stations), from a value for each element (rows, elements of a member)."""
        if self.count == 1:
            return by_element
        return np.take_along_axis(by_element, self._element[kind], axis=1)

    def between_nodes(self, kind: Ints, moments: Floats) -> Floats:
        """(rows, stations), from rows of the elements' start moments and then their end moments."""
        start, end = (self.at_stations(kind, side) for side in np.split(moments, 2, axis=1))
        return np.asarray(start + (end - start) * self._xi[kind])

    def element_lengths(self, kind: Ints) -> Floats:
        """(rows, elements of a member)."""
        first = self._mesh.first_element[self.examples[kind], None]
        return np.asarray(self._mesh.length[first + np.arange(self.count)])

    def _signatures(self) -> list[object]:
        mesh, loads = self._mesh, self._loading.members
        # Between the places where the loads change, a cubic's derivatives say all there is.
        terms = loads.moment_derivatives(loads.element, loads.position)[:, 0].transpose(1, 0, 2)
        where = mesh.stations[loads.element, 0] + loads.position
        table = np.column_stack([where, terms.reshape(len(where), 4 * terms.shape[2])])
        table = table.round(7) + 0.0
        first, last = np.searchsorted(mesh.member[loads.element], [self.members, self.members + 1])
        return [
            (
                _DESCRIPTION(mesh.model.members[m]),
                round(self._unbraced(m), 7),
                round(mesh.member_axes[m, 2, 2], 7),
                mesh.stations[self.elements[:, i], 1].round(7).tobytes(),
                table[first[i] : last[i]].tobytes(),
            )
            for i, m in enumerate(self.members)
        ]

    def _unbraced(self, member: int) -> float:
        """The longest length between restraints, and nodes at which other beams cross."""
        mesh = self._mesh
        inner = mesh.first_element[member] + np.arange(self.count - 1)
        crossings = mesh.stations[inner[self._braced[mesh.nodes[inner, 1]] > 0], 1]
        given = np.array([0.0, *mesh.model.members[member].stability.restraints, 1.0])
        return float(np.diff(np.union1d(given * mesh.member_length[member], crossings)).max())

    def _stations(self, member: int) -> Floats:
        """The grid, and both sides of every node and change of load, and of a prop."""
        mesh, loads = self._mesh, self._loading.members
        length, own = mesh.member_length[member], mesh.member[loads.element] == member
        breaks = np.concatenate(
            [
                mesh.stations[loads.element[own], 0] + loads.position[own],
                mesh.stations[mesh.member == member, 0],
                [length / 2],
            ]
        )
        x = np.concatenate([GRID * length, breaks + 1e-8, breaks - _JUST_BEFORE])
        return np.unique(np.clip(x, 0.0, length).round(9))

    def _diagrams(self, member: int, x: Floats) -> _Diagrams:
        mesh, loading = self._mesh, self._loading
        element, s = mesh.locate(np.full(len(x), member), x)
        length, gravity = mesh.length[element], loading.gravity[0, element]
        moment, shear = loading.members.moment_derivatives(element, s)[:2, 0]
        return _Diagrams(
            element - mesh.first_element[member],
            s / length,
            np.column_stack([moment, gravity * s * (s - length) / 2]),
            np.column_stack([shear, gravity * (s - length / 2)]),
        )

    def _sag(self, member: int, stations: Floats) -> Floats:
        """By virtual work: under unit node moments, then under the loads."""
        length, step = self._mesh.member_length[member], np.diff(stations)
        x = (stations[:-1, None] + step[:, None] * _GAUSS).ravel()
        at = self._diagrams(member, x)
        inside = at.element[:, None] == np.arange(self.count)
        moments = np.hstack([inside * (1 - at.xi[:, None]), inside * at.xi[:, None], at.moment])
        point = GRID[:, None] * length
        virtual = np.minimum(x, point) * (length - np.maximum(x, point)) / length
        return np.asarray((virtual * np.repeat(step / 2, 2)) @ moments)


def simple_spans(problem: Problem, among: Ints | None = None) -> list[SimpleSpans]:
    """Every member that has a slab, or those ``among`` some."""
    mesh = problem.analysis.mesh
    members = [i for i, member in enumerate(mesh.model.members) if member.composite]
    if among is not None:
        members = np.intersect1d(members, among).astype(int).tolist()
    _refuse_other_spans(mesh, members)
    fixity = mesh.joint_stiffness[0]
    pinned = (fixity[0, mesh.first_element] == 0) & (fixity[1, mesh.last_element] == 0)
    sets: dict[tuple[int, bool], list[int]] = {}
    for member in members:
        sets.setdefault((mesh.element_counts[member], bool(pinned[member])), []).append(member)
    return [SimpleSpans(problem, np.array(some), pinned=key[1]) for key, some in sets.items()]


def _braced_nodes(mesh: Mesh) -> Ints:
    """How many level beams meet at each node, less one."""
    level = mesh.is_beam & (np.abs(mesh.axes[:, 0, 2]) < 0.5)
    pairs = np.column_stack([mesh.nodes[level].ravel(), np.repeat(mesh.member[level], 2)])
    return np.bincount(np.unique(pairs, axis=0)[:, 0], minlength=len(mesh.coordinates)) - 1


def _refuse_other_spans(mesh: Mesh, members: Sequence[int]) -> None:
    """Taking the end moments away is safe only for one whole span between supports."""
    model, rise = mesh.model, mesh.axes[:, 0, 2]
    posts = np.flatnonzero(np.abs(rise) > 0.95)
    held = {name for name, support in model.supports.items() if support.uz}
    standing = held | {mesh.node_names[n] for n in mesh.nodes[posts, (rise[posts] > 0) * 1]}
    carried = held | {mesh.node_names[n] for n in mesh.nodes[posts].ravel()}
    carried |= {node for member in model.members for node in member.nodes[1:-1]}
    for index in members:
        member, (_, sideways, up) = model.members[index], mesh.member_axes[index, :, 2]
        ends = (member.start, member.nodes[0]), (member.end, member.nodes[-1])
        chords = [set(span.between) for span in member.deflection.spans]
        faults = {
            "is not a beam with its web upright": (
                member.kind != "beam" or up < 0.7 or abs(sideways) > 0.01
            ),
            "has cut flanges, which are not covered under a slab": member.cut is not None,
            "runs over a support; give each span a member of its own": (
                not standing.isdisjoint(member.nodes[1:-1])
            ),
            "is a cantilever or part of a span; make one member of the whole span, and hinge an "
            "end that rests on the end of another beam": any(
                node not in carried and (end.ry if end.relative_ry is None else end.relative_ry)
                for end, node in ends
            )
            or bool(chords and {node for _, node in ends} not in chords),
            "has its deflection measured from the ground; measure it from the chord": (
                member.deflection.measured_from != "chord"
            ),
        }
        for fault, is_found in faults.items():
            if is_found:
                raise InputError(f"composite member '{member.name}' {fault}.")
