"""Each member's stability data, as arrays over its spans between lateral restraints."""

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._diagrams import Spans
from optimise.analysis._mesh import Mesh
from optimise.checks._block import Problem
from optimise.checks._members._buckling_check import Lengths
from optimise.eurocode._en1993.interaction import SWAY_MOMENT_FACTOR

_SAME = 1e-6


class SpanData:
    """Lengths with their defaults filled in. A factor that the diagram must supply is NaN."""

    def __init__(self, problem: Problem) -> None:
        mesh, members = problem.analysis.mesh, problem.structure.model.members
        self.spans = Spans.of(mesh, [member.stability.restraints for member in members])
        self.member: Ints = self.spans.member
        self.group: Ints = problem.member_group[self.member]
        self.length: Floats = self.spans.end - self.spans.start
        stability = [members[m].stability for m in self.member]

        def given(name: str, default: Floats | float = np.nan) -> Floats:
            values = np.array([getattr(s, name) for s in stability], dtype=float)
            return np.where(np.isnan(values), default, values)

        whole = mesh.member_length[self.member]
        y, z = given("length_y", whole), given("length_z", self.length)
        self.lengths: Floats = np.stack(
            [y, z, given("length_v", np.maximum(y, z)), given("length_torsion", self.length)]
        )
        self.lateral_length = given("length_ltb", self.length)
        held = np.array([s.held for s in stability])
        self.free_to_twist: Bools = (held != "both") & (self.lateral_length > 0)
        self.lateral_length[~self.free_to_twist] = self.length[~self.free_to_twist]

        # +1 or -1 as local z points up or down; 0 if neither, when any load may be the harmful one.
        upward = mesh.member_axes[self.member, 2, 2]
        self.top: Floats = np.where(np.abs(upward) < 0.05, 0.0, np.sign(upward))
        self.top_held: Bools = held == "top"
        self.load_height, self.c1, self.c2 = given("load_height"), given("c1"), given("c2")
        # Over a longer length the loads are taken to run on as they do in the span.
        longer = np.isnan(self.c1) & (self.lateral_length > self.length)
        self.load_height[longer] *= (self.lateral_length / self.length)[longer]
        # A diagram says nothing about a length other than its own.
        self.own_diagram: Bools = np.abs(self.lateral_length - self.length) < _SAME
        matches = np.abs(np.stack([y, z]) - self.length) < _SAME
        shorter = (np.stack([y, z]) < self.length) | ((whole > self.length + _SAME) & ~matches)
        unknown = np.where(np.vstack([shorter & ~matches, ~self.own_diagram]), 1.0, np.nan)
        names = ("cm_y", "cm_z", "cm_lt")
        self.moment_factors: Floats = np.stack([given(n, unknown[i]) for i, n in enumerate(names)])
        sways = (given("sway") > 0) | (np.stack([y, z]) > whole + _SAME)
        self.least_moment_factor: Floats = sways * SWAY_MOMENT_FACTOR
        self.is_whole: Bools = (mesh.element_counts[self.member] == 1) & (
            self.length > whole - _SAME
        )
        # One element, whose buckling lengths allow for all of its bowing.
        self.bows_as_checked: Bools = self.is_whole & (np.minimum(y, z) > whole - _SAME)
        self.is_tie: Bools = mesh.is_tie[mesh.first_element[self.member]]
        self.bolt_hole: Floats = np.array([members[m].bolt_hole for m in self.member])

    def kinds(self) -> tuple[Ints, Ints]:
        """One span of each kind, and each span's kind. A kind shares a group and all its data."""
        data = np.vstack(
            [
                *(self.group, self.lengths, self.lateral_length, self.free_to_twist, self.top),
                *(self.top_held, self.load_height, self.c1, self.c2, self.own_diagram),
                *(self.moment_factors, self.least_moment_factor, self.bolt_hole),
            ]
        )
        # Compared as bytes, so that one NaN equals another.
        keys = np.ascontiguousarray(data.T).view(f"V{data.itemsize * len(data)}")[:, 0]
        return np.unique(keys, return_index=True, return_inverse=True)[1:]

    def buckling_lengths(self, span: Ints) -> Lengths:
        """The lengths of some spans, in the shape of ``span``."""
        return Lengths(*self.lengths.take(span, axis=1))


def without_forks(mesh: Mesh) -> list[str]:
    """Beams left at their default lateral length, with an end that nothing seems to hold.

    Such an end has no support and no member across it: a cantilever's tip, or a splice.
    """
    along = np.repeat(mesh.axes[:, 0], 2, axis=0)
    spread = np.zeros((len(mesh.coordinates), 3, 3))
    np.add.at(spread, mesh.nodes.ravel(), along[:, :, None] * along[:, None])
    in_line = np.linalg.eigvalsh(spread)[:, 1] < 0.01
    return [
        member.name
        for member in mesh.model.members
        if member.kind == "beam"
        and member.stability.length_ltb is None
        and member.stability.held != "both"
        and any(
            in_line[mesh.node_index[node]] and node not in mesh.model.supports
            for node in (member.nodes[0], member.nodes[-1])
        )
    ]
