"""The axial forces that a rigid diaphragm hides from the beams in line with the braces."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from optimise._arrays import Floats, Ints
from optimise.analysis._forces import Forces
from optimise.analysis._mesh import Mesh
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._capacity._bracing._layout import BraceLayout
from optimise.checks._capacity._prefaced import Preface, PrefacedChecks, prefaced
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._composite._check import CompositeBeams
from optimise.checks._composite._sheets._strength import strength_sheet
from optimise.checks._composite._spans import SimpleSpans, simple_spans
from optimise.checks._composite._strength import Strength
from optimise.checks._composite._table import CompositeTable
from optimise.checks._facets import Facets, Probe
from optimise.checks._member_block import MemberBlock
from optimise.checks._members._places import SLOPE, end_nodes
from optimise.checks._members._rows import ForceSource
from optimise.checks._members._span_check import Rule
from optimise.checks._records import Finding
from optimise.checks._sheet import Sheet, Working

_IN_LINE = 0.995  # the cosine between a beam and a brace in plan
_OVERLAP = 0.01  # m


class Collectors:
    """Each unbroken line of beams on which braces end within a diaphragm.

    A beam takes the worse of two load paths. As a collector, the floor feeds the line evenly along
    its length. As the strut of a braced bay, it takes a brace's whole horizontal component.
    """

    def __init__(self, problem: Problem, braces: BraceLayout) -> None:
        self._mesh = mesh = problem.analysis.mesh
        self._braces = braces
        waiting = np.isin(braces.ends, problem.analysis.frame.freedoms.floors.nodes)
        rows: list[tuple[int, Floats]] = []
        while waiting.any():
            end, brace = np.argwhere(waiting)[0]
            axis = braces.along[brace, :2] / np.hypot(*braces.along[brace, :2])
            line = _line(mesh, braces.ends[end, brace], axis)
            braces.refuse(
                (np.arange(len(braces.members)) == brace) & (line.size == 0),
                "ends in a diaphragm with no beam in its plane to collect its force; add the beam",
            )
            parallel = np.abs(braces.along[:, :2] @ axis) > _IN_LINE * np.hypot(*braces.along.T[:2])
            on_line = waiting & parallel & np.isin(braces.ends, mesh.nodes[line])
            rows += self._paths(line, axis, on_line.astype(float))
            waiting &= ~on_line
        rows.sort(key=lambda row: row[0])
        owner = np.array([element for element, _ in rows], dtype=int)
        self.element, self._first = np.unique(owner, return_index=True)
        self.members: Ints = np.unique(mesh.member[self.element])
        self._shares = np.reshape([row for _, row in rows], (len(rows), len(braces.members)))

    def static(self, forces: Forces) -> Floats:
        """The size of the force (elements, designs, situations) that goes with ``forces``."""
        return self._worst(np.abs(self._of(forces.basic)))

    def shaken(self, trial: Trial, weights: Floats) -> Floats:
        """The same in the earthquake, formed mode by mode and combined with ``weights``."""
        spectral = trial.response.spectral
        swing = np.einsum("rdk,dks->rds", spectral.peak(self._of(spectral.forces)), weights)
        return self._worst(swing + np.abs(self._of(trial.response.seismic.basic)))

    def ultimate(self, trial: Trial) -> Forces:
        """The ULS forces, with these as compression."""
        forces = trial.response.ultimate
        basic = forces.basic.copy()
        basic[0, self.element] -= self.static(forces)
        return replace(forces, basic=basic)

    def explain(self, working: Working, at: Place) -> None:
        """Says where a collector's axial force comes from."""
        if at.member in self.members:
            working.note(
                "The axial force comes from the braces' horizontal components, which the rigid "
                "diaphragm hides. It is the worse of two paths: the floor feeds the line of beams "
                "evenly, or the beam of a braced bay takes a brace's whole component."
            )

    def reach(self, element: Ints) -> Floats:
        """(elements, braces): the most that a unit tension in a brace puts on any element."""
        most = self._worst(np.abs(self._shares))
        return np.asarray((element[:, None] == self.element) @ most)

    def _of(self, basic: Floats) -> Floats:
        return np.tensordot(self._shares, basic[0, self._braces.element], axes=1)

    def _worst(self, by_row: Floats) -> Floats:
        return np.maximum.reduceat(by_row, self._first)

    def _paths(self, line: Ints, axis: Floats, on_line: Floats) -> Iterator[tuple[int, Floats]]:
        """Each element's force for a unit tension in each brace, once for each load path."""
        mesh, braces = self._mesh, self._braces
        place = mesh.coordinates[:, :2] @ axis
        spans, at = np.sort(place[mesh.nodes[line]], axis=1), place[braces.ends]
        pull = on_line * [[1.0], [-1.0]] * (braces.along[:, :2] @ axis)
        total = pull.sum(axis=0)
        for element, (start, end) in zip(line.tolist(), spans, strict=True):
            behind = (pull * (at < (start + end) / 2)).sum(axis=0)
            for x in (start, end):
                yield element, behind - total * (x - spans.min()) / np.ptp(spans)
            shared = np.minimum(at.max(axis=0), end) - np.maximum(at.min(axis=0), start)
            for brace in np.flatnonzero((shared > _OVERLAP) & (total != 0)):
                yield element, total * (np.arange(len(total)) == brace)


def in_line_with(mesh: Mesh, braces: Ints) -> Ints:
    """Every member that may collect the force of one of ``braces``."""
    ends, plan = end_nodes(mesh, braces), mesh.member_axes[braces, 0, :2]
    found = np.zeros(len(mesh.length), dtype=bool)
    for way in np.unique(plan[plan.any(axis=1)], axis=0):
        found[_line(mesh, ends[:, (plan == way).all(axis=1)], way / np.hypot(*way))] = True
    return np.unique(mesh.member[found])


def _line(mesh: Mesh, nodes: Ints, axis: Floats) -> Ints:
    """The level elements that run on from ``nodes`` along ``axis``."""
    count, along = len(mesh.coordinates), mesh.axes[:, 0]
    level = (np.abs(along[:, 2]) <= SLOPE) & ~mesh.is_tie
    parallel = np.abs(along[:, :2] @ axis) > _IN_LINE * np.hypot(*along.T[:2])
    element = np.flatnonzero(level & parallel)
    start, end = mesh.nodes[element].T
    links = sparse.coo_array((np.ones(len(element)), (start, end)), shape=(count, count))
    label = connected_components(links, directed=False)[1]
    return np.asarray(element[np.isin(label[start], label[nodes])])


def member_checks(
    problem: Problem, members: Ints, source: ForceSource, rule: Rule, preface: Preface
) -> Iterator[Block]:
    """Every check of resistance on ``members`` under the forces of ``source``, slabs included."""
    if not (members.size and len(source.situations)):
        return
    given = next((c for c in problem.structure.checks if isinstance(c, CompositeBeams)), None)
    chosen = np.isin(np.arange(len(problem.member_group)), members)
    yield PrefacedChecks(problem, source, chosen, rule, preface, composite=given is not None)
    if given is not None:
        for spans in simple_spans(problem, among=members):
            table = CompositeTable(problem, spans, given.rules)
            yield _Sagging(_StrengthUnder(problem, spans, table, source), source, rule, preface)


class _StrengthUnder(Strength):
    """The strength of composite beams under one source of forces alone."""

    def __init__(
        self, problem: Problem, spans: SimpleSpans, table: CompositeTable, source: ForceSource
    ) -> None:
        super().__init__(problem, spans, table, states=(source.seismic,))
        self._source: Callable[[Trial], Forces] = source.forces

    def _forces(self, trial: Trial, seismic: bool) -> Forces:
        return self._source(trial)


class _Sagging(MemberBlock):
    def __init__(self, check: Strength, source: ForceSource, rule: Rule, preface: Preface) -> None:
        super().__init__(
            check.problem,
            check.spans.members,
            source.situations,
            name=f"{rule.name}: composite beam",
            clause=f"{rule.clause}; EN 1994-1-1 6.2",
            remedy=rule.remedy,
        )
        self._check, self._preface = check, preface

    def ratios(self, trial: Trial) -> Floats:
        return np.asarray(self._check.ratios(self._check.rows(trial)).max(axis=0))

    def findings(self, trial: Trial) -> list[Finding]:
        # A column of the ratios stands for several situations, so the check names the worst.
        columns = self.ratios(trial)[:, 0].argmax(axis=1).tolist()
        index, items = self.problem.analysis.mesh.member_index, self.members.tolist()
        found = []
        for finding in super().findings(trial):
            item = items.index(index[finding.member or ""])
            label = self._check.label(trial, 0, item, columns[item])
            found.append(replace(finding, combination=label))
        return found

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        check, (item, column) = self._check, self.place_of(trial, finding)
        row = check.rows(trial).one(item, column)
        sheet = strength_sheet(check, int(check.check(*row).argmax()), row)
        return prefaced(self._preface, trial, finding, sheet)

    def facets(self, probe: Probe) -> Facets:
        return Block.facets(self, probe)

    def predict(self, trial: Trial) -> Floats:
        predicted = np.zeros((len(self.problem.options), trial.designs))
        np.maximum.at(predicted, self._check.table.option, self._check.predict(trial))
        return predicted
