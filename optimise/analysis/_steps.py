"""Members whose stiffness changes in steps: rigid zones, flange cuts and composite action.

The steps follow each design's sections. They only change integrals of flexibility, so they add
no node.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._elements import Flexibility, Rigidities
from optimise.analysis._member_loads import MemberLoads
from optimise.analysis._mesh import Mesh
from optimise.eurocode._en1994 import transformed_inertia
from optimise.eurocode._reduced_sections import reduced_area, reduced_inertia
from optimise.model._members import End, Member

# The flexible part is: steel, a cut, the middle, a cut, steel. The middle is steel or composite.
_PARTS = [0, 1, 2, 1, 0]


@dataclass(frozen=True)
class Steps:
    """Five parts of each stepped element, for a batch of designs.

    ``edges`` (6, elements, designs) are in m along the element. The parts' compliances are 1 / EA
    and 1 / EIy, each (5, elements, designs); the rest is the section's own. Elements that are
    composite from end to end need no parts: they are ``even``, with ``gain`` times their EIy.
    """

    element: Ints
    length: Floats
    edges: Floats
    axial: Floats
    major: Floats
    even: Ints
    gain: Floats

    def put_flexibility(self, flexibility: Flexibility, rigidities: Rigidities) -> None:
        """Overwrite the entries of the stepped elements."""
        for entries in (flexibility.start, flexibility.end, flexibility.across):
            entries[0, self.even] /= self.gain
        xi = self.edges / self.length
        first, second, third = (np.diff(xi**n, axis=0) / n for n in (1, 2, 3))
        bending = self.bending(rigidities) * self.length
        flexibility.start[:, self.element] = (bending * (first - 2 * second + third)).sum(axis=1)
        flexibility.end[:, self.element] = (bending * third).sum(axis=1)
        flexibility.across[:, self.element] = (bending * (second - third)).sum(axis=1)
        flexibility.axial[self.element] = (self.axial * first).sum(axis=0) * self.length
        flexibility.torsion[self.element] *= first.sum(axis=0)
        flexibility.shear[:, self.element] *= first.sum(axis=0)

    def free_rotations(
        self, rigidities: Rigidities, loads: MemberLoads, own: Floats, sheared: Floats
    ) -> tuple[Floats, Floats]:
        """Basic deformations at start and end, each (2 planes, elements, designs, cases).

        ``own`` is the self-weight per metre, in that shape.
        """
        x, length = self.edges[..., None], self.length[..., None]
        element = np.broadcast_to(self.element[:, None], self.edges.shape).ravel()
        integrals = loads.moment_integrals(element, self.edges.ravel())
        moment, once, twice = integrals.reshape(3, 2, *self.edges.shape, integrals.shape[-1])
        own = own[:, None]
        moment = moment + own * (x**2 / 2 - length * x / 2)
        once = once + own * (x**3 / 6 - length * x**2 / 4)
        twice = twice + own * (x**4 / 24 - length * x**3 / 12)
        bending = self.bending(rigidities)[..., None]
        whole = (np.diff(once, axis=1) * bending).sum(axis=1)
        end = (np.diff(x * once - twice, axis=1) * bending).sum(axis=1) / length
        shear = (moment[:, -1] - moment[:, 0]) * sheared[:, self.element, :, None]
        return whole - end - shear, end + shear

    def bending(self, rigidities: Rigidities) -> Floats:
        """1 / EI, as (2 planes, 5 parts, elements, designs)."""
        minor = np.broadcast_to(1 / rigidities.bending[1, self.element], self.major.shape)
        return np.stack([self.major, minor])


class Profiles:
    """The stepped ``members`` of a mesh, prepared."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        every = mesh.model.members
        self.members: Ints = np.flatnonzero([_is_stepped(member) for member in every])
        stepped = [every[index] for index in self.members]
        example = {member.group: index for index, member in enumerate(every)}
        ends = [(member.start, member.end) for member in stepped]
        shape = (len(stepped), 2)
        self._fixed = np.array([[_fixed_zone(e) for e in pair] for pair in ends]).reshape(shape).T
        neighbour = [[example[e.zone] if isinstance(e.zone, str) else -1 for e in p] for p in ends]
        self._neighbour: Ints = np.array(neighbour, dtype=int).reshape(shape).T
        cuts = [(m.cut.start, m.cut.length, m.cut.depth) if m.cut else (0, 0, 0) for m in stepped]
        self._cuts = np.array(cuts, dtype=float).reshape(-1, 3).T[..., None]
        slabs = [
            (s.width * s.slab.modulus, s.stiff_depth, s.slab.depth, *s.bare_ends) if s else (0,) * 5
            for s in (member.composite for member in stepped)
        ]
        self._slabs = np.array(slabs, dtype=float).reshape(-1, 5).T[..., None]
        element = np.flatnonzero(np.isin(mesh.member, self.members))
        owner = np.searchsorted(self.members, mesh.member[element])
        has_parts = np.array([_has_parts(member) for member in stepped], dtype=bool)[owner]
        self._element, self._owner = element[has_parts], owner[has_parts]
        self._even, self._even_owner = element[~has_parts], owner[~has_parts]

    def zones(self, depth: Floats) -> Floats:
        """Rigid zones (2 ends, stepped members, designs) from ``depth`` (members, designs)."""
        return self.zones_of(slice(None), lambda members: depth[members])

    def zones_of(self, which: Ints | slice, depth: Callable[[Ints], Floats]) -> Floats:
        """The same for some of the stepped members, from a function that gives members' depths.

        They leave at least a twentieth of the member flexible.
        """
        neighbour = self._neighbour[:, which]
        half = (neighbour[..., None] >= 0) * depth(neighbour) / 2
        most = 0.475 * self._mesh.member_length[self.members[which], None]
        return np.asarray(np.minimum(half + self._fixed[:, which, None], most))

    def net_share(self, depth: Floats) -> Floats:
        """The share of each stepped member that lies outside its rigid zones, and so has mass."""
        length = self._mesh.member_length[self.members, None]
        return np.asarray(1 - self.zones(depth).sum(axis=0) / length)

    def steps(self, rigidities: Rigidities) -> Steps:
        """The steps of a batch of designs."""
        mesh, owner, element = self._mesh, self._owner, self._element
        first = mesh.first_element[self.members]
        depth, width, tf, modulus = rigidities.plates[:, first]
        area, inertia = rigidities.axial[first] / modulus, rigidities.bending[0, first] / modulus
        length = mesh.member_length[self.members, None]
        zones = self.zones(rigidities.plates[0, mesh.first_element])
        full = np.maximum(zones + self._cuts[0] * width, self._slabs[3:])
        from_ends = np.minimum([zones, full, full + self._cuts[1] * depth], length / 2)
        edges = np.concatenate([from_ends[:, 0], length - from_ends[::-1, 1]])

        cut = self._cuts[2] * width
        composite = transformed_inertia(
            area,
            inertia,
            depth,
            concrete_width=self._slabs[0] / modulus,
            concrete_depth=self._slabs[1],
            slab_depth=self._slabs[2],
        )
        areas = np.stack([area, reduced_area(area, cut, tf), area])
        inertias = np.stack([inertia, reduced_inertia(inertia, cut, tf, depth), composite])
        own = mesh.length[element, None]
        return Steps(
            element,
            own,
            np.clip(edges[:, owner] - mesh.stations[element, :1], 0.0, own),
            1 / (modulus * areas)[_PARTS][:, owner],
            1 / (modulus * inertias)[_PARTS][:, owner],
            self._even,
            (composite / inertia)[self._even_owner],
        )


def _fixed_zone(end: End) -> float:
    return 0.0 if isinstance(end.zone, str) else end.zone


def _has_parts(member: Member) -> bool:
    bare_ends = member.composite is not None and any(member.composite.bare_ends)
    return bool(member.cut or bare_ends or member.start.zone or member.end.zone)


def _is_stepped(member: Member) -> bool:
    return member.composite is not None or _has_parts(member)
