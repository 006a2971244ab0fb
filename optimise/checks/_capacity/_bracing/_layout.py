"""Whether a model really is the braced frame that it is declared to be."""

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise._errors import InputError
from optimise.analysis._floors import LEVEL_TOLERANCE
from optimise.analysis._ties import crossing
from optimise.checks._block import Problem
from optimise.checks._members._places import SLOPE, end_nodes, plan_axis, storey_of


class BraceLayout:
    """The dissipative ``members`` of a braced frame, each one ``element``. Raises if it is none.

    ``lean`` is the cosine of a brace's slope along its ``axis``: positive if it rises that way.
    A node ``is_standing`` if columns carry it straight down to a support. The braces of a V,
    upright or inverted, are ``is_chevron``: one end is its ``apex``, and the other ``outer``.
    """

    def __init__(self, problem: Problem, members: Ints) -> None:
        self._mesh = mesh = problem.analysis.mesh
        self.members, self.storeys = members, len(mesh.model.storeys) - 1
        if self.storeys < 1:
            raise InputError("concentric bracing needs the levels of its storeys.")
        if not members.size:
            raise InputError("concentric bracing needs at least one group of dissipative braces.")
        self.element, self.group = mesh.first_element[members], problem.member_group[members]
        self.ends, self.length = end_nodes(mesh, members), mesh.member_length[members]
        self.axis, self.storey = plan_axis(mesh, members), storey_of(mesh, members)
        self.along: Floats = mesh.member_axes[members, 0]
        rise = self.along[:, 2]
        self.lean: Floats = self.along[np.arange(len(members)), self.axis] * np.sign(rise)
        self.foot, self.head = self._upwards(self.ends)
        self._supports = [mesh.node_index[n] for n, held in mesh.model.supports.items() if held.uz]
        self.column_below = self._columns_below()
        self.is_standing: Bools = np.isin(np.arange(len(mesh.coordinates)), self._supports)
        for head, (_, foot) in self.column_below.items():
            self.is_standing[head] |= self.is_standing[foot]
        self.is_chevron: Bools = ~mesh.is_tie[self.element]
        on_column = [*self.column_below, *(foot for _, foot in self.column_below.values())]
        self.is_upright: Bools = (
            self.is_chevron & self.is_standing[self.head] & ~np.isin(self.foot, on_column)
        )
        self.apex: Ints = np.where(self.is_upright, self.foot, self.head)
        self.outer: Ints = np.where(self.is_upright, self.head, self.foot)
        self._require_diagonals()
        self._require_every_storey(problem.analysis.shaking.axes)
        pairs = crossing(mesh.coordinates[self.ends.T])
        self.is_crossed: Bools = np.isin(np.arange(len(members)), pairs)

    def refuse(self, faulty: Bools, fault: str) -> None:
        """Raise for the first of the ``faulty`` braces."""
        if faulty.any():
            member = self._mesh.model.members[self.members[faulty.argmax()]]
            raise InputError(f"brace '{member.name}' of group '{member.group}' {fault}.")

    def _require_diagonals(self) -> None:
        mesh, levels = self._mesh, np.array(self._mesh.model.storeys)
        self.refuse(
            mesh.is_beam[self.element]
            | (self.is_chevron & self.is_standing[self.head] & ~self.is_upright),
            "must be a tie from column to column, or a truss member in a V or an inverted V",
        )
        self.refuse(
            mesh.element_counts[self.members] > 1,
            "has a node between its ends; let crossed braces pass each other",
        )
        self.refuse(
            (np.abs(self.along[:, 2]) <= SLOPE) | (np.abs(self.lean) <= SLOPE),
            "is level or upright, and so is no diagonal",
        )
        self.refuse(
            ~self.is_standing[self.outer] | ~(self.is_standing[self.apex] | self.is_chevron),
            "has an end that no column carries straight down to a support. Only the truss "
            "members of a V or an inverted V may end on a beam, and only at one end",
        )
        self.refuse(
            self.is_upright & np.isin(self.apex, self.apex[self.is_chevron & ~self.is_upright]),
            "meets an inverted V from below. Such an X over two storeys is not covered; turn one "
            "of the two pairs over",
        )
        foot, head = np.sort(mesh.coordinates[self.ends, 2], axis=0)
        below = foot - levels[self.storey]
        on_support = np.isin(self.foot, self._supports) & (below > 0)
        self.refuse(
            (np.abs(head - levels[self.storey + 1]) > LEVEL_TOLERANCE)
            | ((np.abs(below) > LEVEL_TOLERANCE) & ~on_support),
            "does not run from one floor to the next. K bracing may not dissipate energy "
            "(EN 1998-1 6.3.1), and braces over several storeys are not covered",
        )

    def _columns_below(self) -> dict[int, tuple[int, int]]:
        """By the node at its head, each plumb element and its foot, from the lowest up."""
        mesh = self._mesh
        plumb = np.flatnonzero((np.hypot(*mesh.axes[:, 0, :2].T) <= SLOPE) & ~mesh.is_tie)
        foot, head = self._upwards(mesh.nodes[plumb].T)
        order = mesh.coordinates[foot, 2].argsort()
        return {int(head[i]): (int(plumb[i]), int(foot[i])) for i in order}

    def _upwards(self, ends: Ints) -> Ints:
        return np.take_along_axis(ends, self._mesh.coordinates[ends, 2].argsort(axis=0), axis=0)

    def _require_every_storey(self, axes: list[int]) -> None:
        model = self._mesh.model
        for axis in axes:
            for sense, sign in ((1, "+"), (-1, "-")):
                own = (self.axis == axis) & (sense * self.lean > 0)
                if (bare := np.setdiff1d(np.arange(self.storeys), self.storey[own])).size:
                    raise InputError(
                        f"no dissipative brace is in tension as storey {bare[0] + 1} sways "
                        f"towards {sign}{'xy'[axis]}; add one, or use q = 1.5."
                    )
        for name, support in model.supports.items():
            raised = model.nodes[name][2] > model.storeys[1] - LEVEL_TOLERANCE
            if raised and any((support.ux, support.uy)[axis] for axis in axes):
                raise InputError(
                    f"the support at '{name}' holds a floor sideways, and would take the "
                    "earthquake from the braces; free it, or use q = 1.5."
                )
