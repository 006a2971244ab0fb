"""One simply supported member along x, whose forces follow from statics alone."""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf

import numpy as np

from optimise.checks._assessment import assess
from optimise.checks._members._check import MemberResistance
from optimise.checks._structure import Group, Structure
from optimise.model._loads import Combination, LineLoad, LoadCase, NodalLoad, PointLoad
from optimise.model._members import Member, Stability
from optimise.model._model import Model, Support
from optimise.sections._catalogue import find_section
from optimise.sections._material import find_grade

E, G = 210e6, 81e6
LTB = "lateral-torsional buckling"
EQ_6_61, EQ_6_62 = "buckling with bending, y", "buckling with bending, z"


@dataclass(frozen=True)
class Span:
    """Compression, sagging and downward loads are positive; places are fractions of the length."""

    section: str
    length: float
    grade: str = "S355"
    n: float = 0.0
    torque: float = 0.0
    my: tuple = (0.0, 0.0)
    mz: tuple = (0.0, 0.0)
    sideways: float = 0.0  # a uniform load along -y
    lines: tuple = ()  # (load at start, load at end, start, end)
    points: tuple = ()  # (load, place)
    at_nodes: tuple = ()  # the same, arriving at inner nodes
    method: str = "general"

    def scaled(self, k):
        return replace(
            self,
            n=k * self.n,
            torque=k * self.torque,
            my=tuple(k * m for m in self.my),
            mz=tuple(k * m for m in self.mz),
            sideways=k * self.sideways,
            lines=tuple((k * a, k * b, start, end) for a, b, start, end in self.lines),
            points=tuple((k * p, at) for p, at in self.points),
            at_nodes=tuple((k * p, at) for p, at in self.at_nodes),
        )

    def point_loads(self, slices=60):
        """Every vertical load as (sizes, places), with line loads cut into slices."""
        loads = [*self.points, *self.at_nodes]
        for first, last, start, end in self.lines:
            for a, b in pairwise(np.linspace(0, 1, slices + 1)):
                size = (first + (last - first) * (a + b) / 2) * (end - start) * self.length
                loads.append((size / slices, start + (end - start) * (a + b) / 2))
        return np.array(loads).reshape(-1, 2).T

    def moment(self, xi):
        """My at fractions of the length."""
        size, at = self.point_loads()
        influence = np.minimum(np.outer(xi, 1 - at), np.outer(1 - xi, at)) * self.length
        return self.my[0] * (1 - xi) + self.my[1] * xi + influence @ size

    def structure(self, member=None, **stability):
        """``member`` holds further fields of the member."""
        inner = {f"N{i}": load for i, load in enumerate(sorted(self.at_nodes, key=lambda p: p[1]))}
        places = {"A": 0.0, **{name: at for name, (_, at) in inner.items()}, "B": 1.0}
        length = self.length
        lines = [
            LineLoad("m", (0, 0, -first), (0, 0, -last), start * length, end * length)
            for first, last, start, end in self.lines
        ]
        if self.sideways:
            lines.append(LineLoad("m", (0, -self.sideways, 0)))
        case = LoadCase(
            "P",
            "permanent",
            nodal=(
                NodalLoad("A", moment=(0, self.my[0], -self.mz[0])),
                NodalLoad("B", (-self.n, 0, 0), (self.torque, -self.my[1], self.mz[1])),
                *(NodalLoad(name, (0, 0, -load)) for name, (load, _) in inner.items()),
            ),
            point=tuple(PointLoad("m", (0, 0, -load), at * length) for load, at in self.points),
            line=tuple(lines),
        )
        bar = Member("m", tuple(places), "g", stability=Stability(**stability), **(member or {}))
        model = Model(
            nodes={name: (at * length, 0.0, 0.0) for name, at in places.items()},
            members=(bar,),
            supports={"A": Support(ux=inf, uy=inf, uz=inf, rx=inf), "B": Support(uy=inf, uz=inf)},
            cases=(case,),
            combinations=(Combination("U", "uls", {"P": 1.0}), Combination("S", "sls", {"P": 1.0})),
        )
        return sized(model, {"g": self.section}, self.grade, ltb_method=self.method)

    def ratios(self, member=None, **stability):
        return ratios(self.structure(member, **stability))


def uniform(load):
    return ((load, load, 0.0, 1.0),)


def sized(model, sections, grade="S355", checks=None, order="first", **settings):
    """A structure whose groups each have one section, which is their baseline."""
    found = {group: find_section(name) for group, name in sections.items()}
    groups = tuple(Group(name, (s,), find_grade(grade), s) for name, s in found.items())
    checks = (MemberResistance(),) if checks is None else checks
    return Structure(model=model, groups=groups, checks=checks, order=order, **settings)


def ratios(structure):
    """The baseline's largest utilisation in each check."""
    findings = assess(structure, structure.baseline).findings
    return {finding.check: finding.utilisation for finding in reversed(findings)}
