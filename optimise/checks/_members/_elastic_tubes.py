"""Round tubes by the elastic stress and flexural buckling alone, with no N-M buckling."""

from dataclasses import dataclass, replace

import numpy as np

from optimise._arrays import Floats, Ints
from optimise._errors import InputError
from optimise.analysis._diagrams import Diagrams, Pieces
from optimise.analysis._force_bounds import Bounds
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem
from optimise.checks._members._buckling_check import Lengths, Strut
from optimise.checks._members._check import MemberChecks
from optimise.checks._members._rows import RowSet, force_sources
from optimise.checks._members._sheets._forces import Along
from optimise.checks._members._sheets._tubes import buckling_sheet, stress_sheet
from optimise.checks._members._sheets._working import MemberWorking
from optimise.checks._members._span_check import RowCheck, Rule, telling_points
from optimise.checks._sheet import Sheet
from optimise.checks._steel import Steel
from optimise.eurocode._en1993 import buckling
from optimise.sections._section import Shape


@dataclass(frozen=True)
class ElasticTubes(ChecksAlikeOnce):
    """Class 3, von Mises and flexural buckling, in the ULS and the seismic situations.

    Transverse shear is left out. A tube that is not cold-formed counts as hot-finished, however
    large it is.
    """

    def prepare(self, problem: Problem) -> Block:
        for section, _ in problem.options:
            if section.shape is not Shape.CHS:
                raise InputError(
                    f"these rules check only round tubes, not '{section.name}'. "
                    'Choose a CHS, or set rules = "code".'
                )
        return _ElasticTubes(problem)


class _ElasticTubes(MemberChecks):
    rules = (
        Rule("flexural buckling", "EN 1993-1-1 6.3.1", "shorten the member or restrain it"),
        Rule("von Mises", "EN 1993-1-1 6.2.1(5)", "shorten the span or lighten the load"),
    )

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, force_sources(problem), np.full(len(problem.member_group), True))
        seamless = [(replace(section, welded=False), steel) for section, steel in problem.options]
        self._steel = Steel.of(seamless, problem.structure.annex, problem.structure.ltb_method)

    def _bound(self, choice: Ints, forces: Bounds) -> Floats:
        steel = self._steel.take(choice.T[:, None, self._data.group])
        axial = np.maximum(forces.compression, forces.tension)
        resistance = _strut(steel, Lengths(*self._data.lengths)).resistance[0]
        stress = _von_mises(steel, axial, forces.torque, forces.moment)
        return np.asarray(np.maximum(stress, forces.compression / resistance))

    def _span_check(
        self, pieces: Pieces, diagrams: Diagrams, span: Ints, steel: Steel
    ) -> "_TubeCheck":
        return _TubeCheck(diagrams, self._data.buckling_lengths(span), steel)

    def _row_sheet(
        self, working: MemberWorking, check: RowCheck, rule: Rule, each: RowSet, span: int
    ) -> Sheet:
        assert isinstance(check, _TubeCheck)
        along = Along(self._data, each.pieces, check.diagrams, span)
        if rule is self.rules[0]:
            column = _strut(check.steel, check.lengths)
            length = np.maximum(check.lengths.y, check.lengths.z)
            return buckling_sheet(working, along, column, length, check.member_ratios())
        t, sizes, stress = check.stresses()
        return stress_sheet(working, along, t, sizes, stress)


@dataclass(frozen=True)
class _TubeCheck:
    diagrams: Diagrams
    lengths: Lengths
    steel: Steel

    def member_ratios(self) -> Floats:
        least = np.minimum.reduceat(self.diagrams.piece_extremes[0][0], self.diagrams.first)
        return np.asarray(np.maximum(-least, 0.0) / _strut(self.steel, self.lengths).resistance)

    def bending(self, floor: Floats) -> Floats:
        return np.maximum.reduceat(self.stresses()[2].max(axis=0), self.diagrams.first)

    def stresses(self) -> tuple[Floats, Floats, Floats]:
        """The points that are checked along each piece, their forces and their ratios."""
        diagrams, t = self.diagrams, telling_points(self.diagrams.moment)
        sizes = diagrams.sizes_at(np.arange(len(diagrams.row)), t)
        return t, sizes, _von_mises(self.steel.take(diagrams.row), sizes[0], sizes[1], sizes[4:])


def _von_mises(steel: Steel, axial: Floats, torque: Floats, moments: Floats) -> Floats:
    normal = axial / steel.n_gross + np.hypot(*moments) / steel.m_elastic[0]
    return np.asarray(np.hypot(normal * steel.annex.gamma_m0, torque / steel.t_rd))


def _strut(steel: Steel, lengths: Lengths) -> Strut:
    """With one mode, over the longer length."""
    critical = buckling.euler_load(steel.eiy, np.maximum(lengths.y, lengths.z))[None]
    slenderness = np.sqrt(steel.n_gross / critical)
    chi = buckling.reduction(slenderness, steel.alpha_y)
    return Strut(critical, slenderness, chi, chi * steel.n_gross / steel.annex.gamma_m1)
