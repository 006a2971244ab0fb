"""The joints at which beams bend columns, and the rule that the columns be the stronger."""

import numpy as np
from scipy import sparse

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._floors import LEVEL_TOLERANCE
from optimise.analysis._mesh import Mesh
from optimise.checks._block import Problem, Trial
from optimise.checks._capacity._hinges import Hinges
from optimise.checks._capacity._overstrength import Overstrength
from optimise.checks._capacity._rule import ElementEnds, RuleBlock
from optimise.checks._capacity._sheets import _columns as column_sheets
from optimise.checks._capacity._sheets import _hinges as hinge_sheets
from optimise.checks._capacity._sheets import _values as values
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._members import _section_check as sections
from optimise.checks._members._places import SLOPE, end_nodes, is_column
from optimise.checks._members._span_check import Rule
from optimise.checks._sheet import Working
from optimise.eurocode._en1993.resistance import plastic_interaction
from optimise.eurocode._en1998_steel import STRONG_COLUMN

_RULE = Rule("strong column", "EN 1998-1 4.4.2.3(4)", "use stronger columns or lighter beams")
_NEARLY_SQUASHED = 0.999


def columns_at(mesh: Mesh) -> dict[int, list[tuple[int, int]]]:
    """The element and end of each column at each node, the lower first."""
    found: dict[int, list[tuple[int, int]]] = {}
    element = np.flatnonzero(is_column(mesh)[mesh.member])
    height = mesh.coordinates[mesh.nodes[element], 2].sum(axis=1)
    for each in element[np.argsort(height, kind="stable")].tolist():
        for end in (0, 1):
            found.setdefault(int(mesh.nodes[each, end]), []).append((each, end))
    return found


class Joints:
    """Each node and bending plane of a column in which the beams of ``hinges`` turn it.

    ``column`` is the member that holds the joint's panel: the one below, if there is one.
    ``beams`` (joints, beams) and ``columns`` (joints, 2 planes x ``elements``) sum their moments.
    ``held`` (2 ends, beams) marks the beam ends that a column takes a moment from.
    """

    def __init__(self, hinges: Hinges) -> None:
        self.hinges = hinges
        mesh = hinges.problem.analysis.mesh
        at, nodes = columns_at(mesh), end_nodes(mesh, hinges.members)
        self.elements: Ints = np.flatnonzero(is_column(mesh)[mesh.member])
        self.held: Bools = np.zeros_like(hinges.yields)
        rows: dict[tuple[int, int], int] = {}
        beams: list[tuple[float, int, int]] = []
        columns: list[tuple[float, int, int]] = []
        for end, beam in np.argwhere(hinges.yields).tolist():
            node = int(nodes[end, beam])
            for plane in (0, 1) if node in at else ():
                axis = mesh.axes[at[node][0][0], 1 + plane]
                share = abs(axis @ mesh.member_axes[hinges.members[beam], 1])
                resisting = self._resisting(mesh, at[node], axis)
                if share <= SLOPE or not resisting:
                    continue
                if (node, plane) not in rows:
                    rows[node, plane] = len(rows)
                    columns += [(value, rows[node, plane], place) for value, place in resisting]
                beams.append((share, rows[node, plane], beam))
                self.held[end, beam] = True
        self.node, self.plane = np.array(list(rows), dtype=int).reshape(-1, 2).T
        self.column: Ints = mesh.member[[at[node][0][0] for node in self.node]]
        self.beams = _matrix(beams, (len(rows), len(hinges.members)))
        self.columns = _matrix(columns, (len(rows), 2 * len(self.elements)))
        top = mesh.model.storeys[-1] - LEVEL_TOLERANCE
        ends_here = np.array([len(at[node]) == 1 for node in self.node], dtype=bool)
        self.at_roof: Bools = ends_here & (mesh.coordinates[self.node, 2] >= top)

    def _resisting(
        self, mesh: Mesh, ends: list[tuple[int, int]], axis: Floats
    ) -> list[tuple[float, int]]:
        """The share of each column's two resistances that acts about ``axis``, and its place."""
        shares = [
            (
                float(mesh.axes[element, 1 + plane] @ axis) ** 2,
                plane * len(self.elements) + int(np.searchsorted(self.elements, element)),
            )
            for element, end in ends
            for plane in (0, 1)
            if np.isinf(mesh.joint_stiffness[plane, end, element])
        ]
        return [(share, place) for share, place in shares if share > SLOPE]


def row_of(matrix: sparse.csr_array, joint: int) -> list[tuple[int, float]]:
    """The beams or columns of one joint, each with its share."""
    own = slice(*matrix.indptr[joint : joint + 2])
    return list(zip(matrix.indices[own].tolist(), matrix.data[own].tolist(), strict=True))


def _matrix(entries: list[tuple[float, int, int]], shape: tuple[int, int]) -> sparse.csr_array:
    value, row, column = np.array(entries, dtype=float).reshape(-1, 3).T
    return sparse.csr_array((value, (row.astype(int), column.astype(int))), shape=shape)


class StrongColumns(RuleBlock):
    """Eq. 4.29 at every joint below the roof, under the axial forces of capacity design."""

    def __init__(self, problem: Problem, joints: Joints, overstrength: Overstrength) -> None:
        below = np.flatnonzero(~joints.at_roof)
        super().__init__(
            problem,
            joints.column[below],
            _RULE,
            lambda t: self._of(t.choice, *self._demand(t)),
            self._steps,
        )
        self._hinges, self._overstrength = joints.hinges, overstrength
        self._beams, self._columns = joints.beams[below], joints.columns[below]
        self._node = joints.node[below]
        self._ends = ElementEnds(problem.analysis, joints.elements)

    def predict(self, trial: Trial) -> Floats:
        demand = self._demand(trial)

        def ratios(choice: Ints) -> Floats:
            repeats = choice.shape[1] // trial.designs
            return self._of(choice, *(np.tile(each, repeats) for each in demand))[..., None]

        return self.each_option(trial, ratios)

    def _demand(self, trial: Trial) -> tuple[Floats, Floats]:
        """The beams' moments (joints, designs), and the columns' N (elements, designs)."""
        axial = self._ends.extremes(self._overstrength.forces(trial))[1][0].max(axis=2)
        return self._beams @ self._hinges.face_moment(trial), axial

    def _of(self, choice: Ints, beams: Floats, axial: Floats) -> Floats:
        left = self._strength(choice, axial)[2]
        return np.asarray(STRONG_COLUMN * beams / (self._columns @ np.concatenate(left)))

    def _strength(self, choice: Ints, axial: Floats) -> tuple[sections.Classified, Floats, Floats]:
        """The columns' class, their N over its resistance, and the My and Mz that it leaves."""
        steel = self.problem.steel.take(choice[self.problem.member_group[self._ends.member]])
        gamma = steel.annex.gamma_m0
        # The class is that of the column at its strength, which is bent whatever the analysis says.
        section = sections.classify(steel, axial, steel.m_elastic * [[[1.0]], [[0.0]]])
        n = np.minimum(axial * gamma / section.axial, _NEARLY_SQUASHED)
        plastic = plastic_interaction(n, steel.is_i, steel.is_chs, steel.a[0], steel.a[1])[:2]
        return section, n, section.moment * np.where(section.plastic, plastic, 1 - n) / gamma

    def _steps(self, working: Working, at: Place) -> str:
        trial, hinges = at.trial, self._hinges
        demand, axial = self._demand(trial)
        strength = axial, *self._strength(trial.choice, axial)
        self._overstrength.explain(working, at)
        working.part(
            f"Joint at node '{self.problem.analysis.mesh.node_names[self._node[at.item]]}'"
        )
        values.partial_factor(working, trial)
        beams, columns = [], []
        for number, (beam, share) in enumerate(row_of(self._beams, at.item), 1):
            own = Place(trial, int(hinges.members[beam]), beam)
            moment = hinge_sheets.beam_at_joint(hinges, working, own, f",b{number}")
            beams.append(values.weighted(share, moment))
        for number, (place, share) in enumerate(row_of(self._columns, at.item), 1):
            plane, item = divmod(place, len(axial))
            own = Place(trial, int(self._ends.member[item]), item)
            moment = column_sheets.column_at_joint(working, own, plane, f",{number}", strength)
            columns.append(values.weighted(share, moment))
        working.part("Sums at the joint")
        resisting = (self._columns @ np.concatenate(strength[3]))[at.item, 0]
        working.step("M_Rb", demand[at.item, 0], "kNm", "of the beams", "", " + ".join(beams))
        working.step("M_Rc", resisting, "kNm", "of the columns", "", " + ".join(columns))
        return f"{STRONG_COLUMN} * {{M_Rb}} / {{M_Rc}}"
