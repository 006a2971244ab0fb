"""OpenSeesPy and PyNite on rigid-jointed frames under nodal and uniform loads.

Each prepares untimed whatever no design changes, and is called with {group: section} for the local
end forces (cases, members, 12).
"""

from math import atan2, degrees

import numpy as np
import openseespy.opensees as ops

# (system, numberer). The nodes are tagged storey by storey, which "Plain" keeps.
SOLVERS = (
    ("BandSPD", "Plain"),
    ("BandSPD", "RCM"),
    ("ProfileSPD", "Plain"),
    ("SparseSYM", "Plain"),
    ("UmfPack", "Plain"),
)


def basic_forces(ends):
    """Our six basic forces, on the last axis, from twelve local end forces."""
    axial = (ends[..., 6:7] - ends[..., :1]) / 2
    return np.concatenate([axial, ends[..., [9, 4, 10, 5, 11]] * [1, 1, -1, -1, 1]], axis=-1)


def factorise_once(system, numberer):
    """A linear analysis whose steps are the load cases."""
    ops.constraints("Plain")
    ops.numberer(numberer)
    ops.system(system)
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear", "-factorOnce")
    ops.analysis("Static")


class Bars:
    """A frame as arrays, with member loads turned into nodal loads and fixed-end forces."""

    def __init__(self, structure):
        model = structure.model
        self.names = sorted(model.nodes, key=lambda name: model.nodes[name][::-1])
        self.index = {name: number for number, name in enumerate(self.names)}
        self.points = np.array([model.nodes[name] for name in self.names], dtype=float)
        self.fixed = [self.index[name] for name in model.supports]
        self.ends = np.array([[self.index[n] for n in m.nodes] for m in model.members])
        self.groups = [member.group for member in model.members]
        self.steel = structure.groups[0].material
        chord = self.points[self.ends[:, 1]] - self.points[self.ends[:, 0]]
        self.length = np.linalg.norm(chord, axis=1)
        x = chord / self.length[:, None]
        z = np.where(np.abs(x[:, 2:]) > 0.5, [1.0, 0.0, 0.0], [0.0, 0.0, 1.0])
        self.axes = np.stack([x, np.cross(z, x), z], axis=1)

        self.own_weight = np.array([case.self_weight for case in model.cases], dtype=float)
        member = {each.name: number for number, each in enumerate(model.members)}
        line = np.zeros((len(model.cases), len(member), 3))
        nodal = np.zeros((len(model.cases), len(self.names), 6))
        for number, case in enumerate(model.cases):
            for load in case.line:
                line[number, member[load.member]] += load.force
            for load in case.nodal:
                nodal[number, self.index[load.node]] += (*load.force, *load.moment)
        self.held = np.array([self._held(each) for each in line])
        self.loads = nodal + [self._on_nodes(each) for each in self.held]
        self._held_per_area = self._held(0 * chord - [0, 0, self.steel.unit_weight])

    def weight(self, design):
        """The nodal loads and the fixed-end forces of the steel's own weight."""
        held = self._held_per_area * np.array([design[name].area for name in self.groups])[:, None]
        return self._on_nodes(held), held

    def total(self, found, held):
        return self.held + found + self.own_weight[:, None, None] * held

    def _held(self, line):
        force = -np.einsum("mij,mj->mi", self.axes, line) * self.length[:, None] / 2
        moment = np.cross([1.0, 0.0, 0.0], force) * self.length[:, None] / 6
        return np.hstack([force, moment, force, -moment])

    def _on_nodes(self, held):
        loads = np.zeros((len(self.names), 6))
        np.subtract.at(loads, self.ends, (held.reshape(-1, 4, 3) @ self.axes).reshape(-1, 2, 6))
        return loads


class OpenSees:
    """One model, renumbered once, factorised once per design. Only the latest is alive."""

    def __init__(self, bars, solver):
        self._bars, steel = bars, bars.steel
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for tag, point in enumerate(bars.points.tolist()):
            ops.node(tag, *point)
        for tag in bars.fixed:
            ops.fix(tag, *[1] * 6)
        self._members = {}
        for tag, (ends, group) in enumerate(zip(bars.ends.tolist(), bars.groups, strict=True)):
            ops.geomTransf("Linear", tag, *bars.axes[tag, 2])
            stiffness = (1.0, steel.elastic_modulus, steel.shear_modulus, 1.0, 1.0, 1.0)
            ops.element("elasticBeamColumn", tag, *ends, *stiffness, tag)
            self._members.setdefault(group, []).append(tag)

        # Every pattern exists from the start, as a new one would renumber and refactorise.
        self._weighed = []
        for case, loads in enumerate(bars.loads):
            ops.timeSeries("Rectangular", case, case + 0.5, case + 1.5)
            ops.pattern("Plain", case, case)
            for node, actions in enumerate(loads.tolist()):
                weighed = bars.own_weight[case] and node not in bars.fixed
                if weighed or any(actions):
                    ops.load(node, *actions)
                self._weighed += [(case, node, freedom) for freedom in (2, 3, 4) if weighed]
        for tag, (case, node, freedom) in enumerate(self._weighed, 1):
            ops.parameter(tag, "loadPattern", case, "loadAtNode", node, freedom + 1)
        self._weighed = tuple(np.array(self._weighed).T)
        factorise_once(*solver)

    def __call__(self, design, displacements=None):
        """A list given as ``displacements`` gains those of every node, for each case."""
        bars = self._bars
        for group, tags in self._members.items():
            s = design[group]
            for name, value in (("A", s.area), ("Iy", s.iy), ("Iz", s.iz), ("J", s.it)):
                ops.setParameter("-val", value, "-ele", *tags, name)
        weight, held = bars.weight(design)
        loads = bars.loads + bars.own_weight[:, None, None] * weight
        for tag, value in enumerate(loads[self._weighed].tolist(), 1):
            ops.updateParameter(tag, value)
        ops.reset()
        ops.algorithm("Linear", "-factorOnce")
        found = []
        for _ in loads:
            ops.analyze(1)
            found.append([ops.eleResponse(tag, "localForce") for tag in range(len(held))])
            if displacements is not None:
                displacements.append([ops.nodeDisp(tag) for tag in range(len(weight))])
        return bars.total(found, held)


class PyNite:
    """One model, whose sections and nodal loads are updated; its sparse linear analysis."""

    def __init__(self, bars):
        from Pynite import FEModel3D

        self._bars, self._frame = bars, FEModel3D()
        frame, steel = self._frame, bars.steel
        frame.add_material("steel", steel.elastic_modulus, steel.shear_modulus, 0.3, 0.0)
        for name, point in zip(bars.names, bars.points.tolist(), strict=True):
            frame.add_node(name, *point)
        for node in bars.fixed:
            frame.def_support(bars.names[node], *[True] * 6)
        for group in set(bars.groups):
            frame.add_section(group, 1.0, 1.0, 1.0, 1.0)
        for number, (ends, axes) in enumerate(zip(bars.ends, bars.axes, strict=True)):
            name = f"m{number}"
            frame.add_member(name, *(bars.names[n] for n in ends), "steel", bars.groups[number])
            _, y, z = frame.members[name].T()[:3, :3]
            frame.members[name].rotation = degrees(atan2(axes[1] @ z, axes[1] @ y))
        self._cases = [f"case {number}" for number in range(len(bars.loads))]
        for case in self._cases:
            frame.add_load_combo(case, {case: 1.0})

    def __call__(self, design):
        bars, frame = self._bars, self._frame
        for group, s in design.items():
            section = frame.sections[group]
            section.A, section.Iy, section.Iz, section.J = s.area, s.iy, s.iz, s.it
        weight, held = bars.weight(design)
        loads = bars.loads + bars.own_weight[:, None, None] * weight
        frame.delete_loads()
        for case, node, freedom in np.argwhere(loads):
            direction = ("FX", "FY", "FZ", "MX", "MY", "MZ")[freedom]
            size = loads[case, node, freedom]
            frame.add_node_load(bars.names[node], direction, size, self._cases[case])
        frame.analyze_linear(check_stability=False)
        members = frame.members.values()
        return bars.total([[m.f(case)[:, 0] for m in members] for case in self._cases], held)
