"""EN 1993-1-1 for rows of (span, design, situation), from their exact force diagrams."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._diagrams import INTERVALS, Diagrams, Pieces
from optimise.analysis._polynomials import turning_points
from optimise.checks._members import _section_check as sections
from optimise.checks._members._angle_check import BentAngle, bent_angle
from optimise.checks._members._buckling_check import (
    Interaction,
    Lateral,
    Strut,
    beam_column,
    lateral,
    strut,
)
from optimise.checks._members._spans import SpanData
from optimise.checks._steel import Steel
from optimise.eurocode._en1993 import buckling, critical_moment, interaction

_QUARTERS = slice(None, None, INTERVALS // 4)
_ENDS = slice(None, None, INTERVALS)
_BLENDS = np.stack([turn(np.arange(8) * np.pi / 8) for turn in (np.cos, np.sin)])[..., None]


@dataclass(frozen=True)
class Rule:
    """How a check is named to a reader."""

    name: str
    clause: str
    remedy: str = ""


_SHORTER = "shorten the member or restrain it"
# In the order of the rows of SpanCheck.member_ratios, and then the check of cross-sections.
RULES = (
    Rule("tension", "EN 1993-1-1 6.2.3"),
    Rule("compression", "EN 1993-1-1 6.2.4"),
    Rule("shear", "EN 1993-1-1 6.2.6"),
    Rule("torsion", "EN 1993-1-1 6.2.7", "use a hollow section, or take the torque elsewhere"),
    Rule("flexural buckling", "EN 1993-1-1 6.3.1", _SHORTER),
    Rule("torsional buckling", "EN 1993-1-1 6.3.1.4", _SHORTER),
    Rule("lateral-torsional buckling", "EN 1993-1-1 6.3.2", "restrain the compression flange"),
    Rule("buckling with bending, y", "EN 1993-1-1 6.3.3 (6.61)", _SHORTER),
    Rule("buckling with bending, z", "EN 1993-1-1 6.3.3 (6.62)", _SHORTER),
    Rule(
        "angle in bending",
        "EN 1993-1-1 6.2.1(7), 6.3",
        "only a pin-ended angle with no joint along it may bend: hinge it, make it a truss member, "
        "or use another shape",
    ),
    Rule("bending", "EN 1993-1-1 6.2.5, 6.2.8 to 6.2.10", "shorten the span or lighten the load"),
)
_BEAM_COLUMN = slice(7, 9)


def telling_points(moment: Floats) -> Floats:
    """(points, pieces): the ends and quarters, then the peaks of blends of the two moments."""
    y, z = moment.transpose(1, 0, 2)
    peaks = np.concatenate(turning_points(y[:, None] * _BLENDS[0] + z[:, None] * _BLENDS[1]))
    return np.vstack([np.linspace(0.0, 1.0, 5)[:, None] + np.zeros(y.shape[1]), peaks])


def harmful_torques(data: SpanData, span: Ints, steel: Steel, samples: Floats) -> Floats:
    """The load at each inner sample of My, times its height above the shear centre.

    Loads are the kinks in the diagram. One that would steady the beam is not counted on.
    """
    top, lever = data.top[span], data.load_height[span] * steel.depth / data.length[span]
    loads = np.diff(samples, 2, axis=0)
    loads *= np.where(top < 0, INTERVALS, -INTERVALS) * lever
    return np.maximum(loads, loads * np.where(top == 0, -1.0, 0.0))


class RowCheck(Protocol):
    """The ratios of some rows under a list of rules, whose last is that of cross-sections."""

    def member_ratios(self) -> Floats:
        """Every rule but the last, as (rules, rows)."""

    def bending(self, floor: Floats) -> Floats:
        """The last rule for each row; where it cannot exceed ``floor`` it may read lower."""


class Sideways(NamedTuple):
    """Lateral buckling under ``moment``, which is the hogging one if the top flange is ``held``.

    ``free`` is M / M_cr of the whole diagram with neither flange held.
    """

    moment: Floats
    free: Floats
    held: Bools
    inverse_critical: Floats
    kc: Floats | float
    beam: Lateral


class Buckling(NamedTuple):
    """All of 6.3. ``lateral`` holds only the rows that can buckle so, and ``sideways`` all."""

    column: Strut
    lateral: Sideways | None
    sideways: Floats
    moment_factors: tuple[Floats, Floats, Floats]
    both: Interaction


class SpanCheck:
    """The checks of some rows. ``steel`` holds each row's section, which need not be its own."""

    def __init__(
        self, data: SpanData, pieces: Pieces, diagrams: Diagrams, span: Ints, steel: Steel
    ) -> None:
        self.data, self.pieces, self.diagrams = data, pieces, diagrams
        self.span, self.steel = span, steel
        self.least, self.greatest = diagrams.row_extremes()
        self.peak = np.maximum(self.greatest, -self.least)
        self.compression = np.where(data.is_tie[span], 0.0, np.maximum(-self.least[0], 0.0))
        self.section = sections.classify(steel, self.compression, self.peak[4:])

    def buckling(self) -> Buckling:
        """The values behind the rules of 6.3."""
        data, span, steel, section = self.data, self.span, self.steel, self.section
        column = strut(steel, section.axial, data.buckling_lengths(span))
        major, spread = self.pieces.samples(self.diagrams, span, 0)
        beams, sideways = self._lateral(major, spread)
        factors = self._moment_factors(major)
        both = beam_column(
            steel,
            section,
            column,
            compression=self.compression,
            moments=self.peak[4:],
            sideways=sideways,
            moment_factors=factors,
            free_to_twist=data.free_to_twist[span],
        )
        return Buckling(column, beams, sideways, factors, both)

    def pulled(self) -> Floats:
        """The largest tension over its resistance."""
        resistance = sections.tension_resistance(self.steel, self.data.bolt_hole[self.span])
        return np.asarray(np.maximum(self.greatest[0], 0.0) / resistance)

    def member_ratios(self) -> Floats:
        """Every rule but the last, as (rules, rows)."""
        steel, section = self.steel, self.section
        compression, peak = self.compression, self.peak
        column, _, sideways, _, both = self.buckling()
        bent = peak[4:].max(axis=0) > sections.NO_MOMENT
        # Without compression, eq. 6.61 and 6.62 add only biaxial bending to lateral buckling.
        interacts = bent & ((compression > 1e-9 * section.axial) | (sideways > 0))
        return np.stack(
            [
                self.pulled(),
                *sections.direct_ratios(steel, section, compression, peak),
                compression / np.minimum(column.resistance[0], column.resistance[1]),
                compression / column.resistance[2] * steel.is_open,
                sideways,
                both.about_y * interacts,
                both.about_z * interacts,
                self._angle_ratio(column),
            ]
        )

    def bending(self, floor: Floats) -> Floats:
        """The last rule for each row; where it cannot exceed ``floor`` it may read lower."""
        diagrams, section = self.diagrams, self.section
        result = np.zeros(len(self.span))
        # A torque alone lowers the resistance to N, so it counts with the moments.
        bent = self.peak[[1, 4, 5]].max(axis=0) > sections.NO_MOMENT
        ratios = sections.bending_ratios(self.steel, section, self.peak)
        worst = sections.bending_ceiling(self.steel, section.plastic, ratios)
        piece = np.flatnonzero((bent & ~(worst <= floor))[diagrams.row])
        if not piece.size:
            return result
        row = diagrams.row[piece]
        least, greatest = (side[:, piece] for side in diagrams.piece_extremes)
        sizes = np.maximum(greatest, -least)
        worst = sections.bending_ratios(self.steel.take(row), section.take(row), sizes)
        piece = piece[~(worst.sum(axis=0) <= floor[row])]
        row = diagrams.row[piece]

        t = self.stations(piece)
        distinct = (t > 0) & (t < 1)
        distinct[:5] = True
        point, which = np.nonzero(distinct)
        sizes = diagrams.sizes_at(piece[which], t[None, point, which])[:, 0]
        row = row[which]
        ratios = sections.bending_ratios(self.steel.take(row), section.take(row), sizes)
        # No point is below its largest ratio, so most points need no interaction at all.
        np.maximum.at(result, row, ratios.max(axis=0))
        worst = sections.bending_ceiling(self.steel.take(row), section.plastic[row], ratios)
        keep = worst > np.maximum(floor, result)[row]
        row = row[keep]
        exact = sections.bending_utilisation(
            self.steel.take(row), section.plastic[row], ratios[:, keep]
        )
        np.maximum.at(result, row, exact)
        return result

    def stations(self, piece: Ints) -> Floats:
        """(points, pieces): where along some pieces the cross-sections are checked."""
        row = self.diagrams.row[piece]
        return telling_points(self.diagrams.moment[..., piece] / self.section.moment[:, row])

    def as_angle(self, column: Strut) -> tuple[Bools, BentAngle]:
        """Which rows are pin-ended, and the check of each as a pin-ended angle."""
        data, span = self.data, self.span
        pinned = data.is_whole[span]
        for plane in (0, 1):
            moment, spread = self.pieces.samples(self.diagrams, span, plane, _ENDS)
            sizes = np.abs(moment) + (0.0 if spread is None else spread)
            pinned &= sizes.max(axis=0) <= sections.NO_MOMENT
        length = data.lateral_length[span] * data.free_to_twist[span]
        compressed = self.compression / column.resistance.min(axis=0)
        return pinned, bent_angle(self.steel, self.peak, compressed, self.pulled(), length)

    def _angle_ratio(self, column: Strut) -> Floats:
        """The analysis bends an angle about its legs, which is too stiff for a frame to rely on."""
        refused = sections.angle_bending(self.steel, self.peak[4:])
        if not refused.any():
            return refused
        pinned, angle = self.as_angle(column)
        return np.where(pinned & (refused > 0), angle.ratio, refused)

    def _lateral(self, samples: Floats, spread: Floats | None) -> tuple[Sideways | None, Floats]:
        """The rows that can buckle laterally; and for all rows, My over M_b,Rd or 0."""
        data, peak = self.data, self.peak[4]
        ratio = np.zeros(len(peak))
        prone = data.free_to_twist[self.span] & (self.steel.buckles_laterally > 0)
        row = np.flatnonzero(prone & (peak > sections.NO_MOMENT))
        if not row.size:
            return None, ratio
        span, steel, peak = self.span[row], self.steel.take(row), peak[row]
        samples, top, length = samples.take(row, axis=1), data.top[span], data.lateral_length[span]
        rigidities = steel.eiz, steel.git, steel.eiw
        height = data.load_height[span] * steel.depth

        torques = harmful_torques(data, span, steel, samples)
        moments = samples[1:-1] if spread is None else np.abs(samples[1:-1]) + spread[1:-1, row]
        moments = np.where(data.own_diagram[span], moments, peak)
        inverse = critical_moment.inverse_load_factor(moments, torques, *rigidities, length)
        given = ~np.isnan(data.c1[span])
        if given.any():
            c1, c2_zg = np.where(given, data.c1[span], 1.0), data.c2[span] * height
            fixed = critical_moment.three_factor_moment(*rigidities, length, c1, c2_zg)
            inverse = np.where(given, peak / fixed, inverse)

        free, held = inverse, data.top_held[span] & (top != 0)
        if held.any():
            hogging = np.maximum(np.where(top > 0, -self.least[4, row], self.greatest[4, row]), 0)
            bound = critical_moment.restrained_flange_moment(*rigidities, length, steel.depth)
            inverse = np.where(held, np.minimum(inverse, hogging / bound), inverse)
            peak = np.where(held, hogging, peak)

        kc: Floats | float = 1.0
        if spread is None and (steel.lt_beta < 1).any():
            straight = np.abs(np.diff(samples, 2, axis=0)).max(axis=0) < 1e-6 * peak
            psi = interaction.end_moment_ratio(samples[0], samples[-1])[1]
            usable = straight & data.own_diagram[span] & ~given & ~held
            kc = np.where(usable, buckling.linear_correction(psi), 1.0)
        inverse_critical = inverse / np.maximum(peak, sections.NO_MOMENT)
        beam = lateral(steel, self.section.moment[0, row], inverse_critical, kc)
        ratio[row] = peak / beam.resistance
        return Sideways(peak, free, held, inverse_critical, kc, beam), ratio

    def _moment_factors(self, major: Floats) -> tuple[Floats, Floats, Floats]:
        """Cmy, Cmz and CmLT. Seismic moments have no sign, so their shape earns nothing."""
        data, span = self.data, self.span
        real: Floats = np.ones((2, len(span)))
        if self.diagrams.spread is None:
            minor = self.pieces.samples(self.diagrams, span, 1, _QUARTERS)[0]
            quarters = np.stack([major[_QUARTERS], minor], axis=1)
            real = interaction.moment_factor(quarters, self.least[4:], self.greatest[4:])
        real = np.vstack([np.maximum(real, data.least_moment_factor[:, span]), real[0]])
        given = data.moment_factors[:, span]
        cm_y, cm_z, cm_lt = np.where(np.isnan(given), real, given)
        return cm_y, cm_z, cm_lt


class BowedCheck:
    """Second-order rows, checked with and without the moment from their elements' own bowing.

    The factors of eq. 6.61 and 6.62 stand for that moment, so where a row is ``covered`` by them
    these two rules leave it out, EN 1993-1-1 5.2.2(7)b.
    """

    def __init__(self, bowed: RowCheck, straight: RowCheck, covered: Bools) -> None:
        self._bowed, self._straight, self._covered = bowed, straight, covered

    def member_ratios(self) -> Floats:
        ratios = self._bowed.member_ratios()
        np.copyto(
            ratios[_BEAM_COLUMN], self._straight.member_ratios()[_BEAM_COLUMN], where=self._covered
        )
        return ratios

    def bending(self, floor: Floats) -> Floats:
        return self._bowed.bending(floor)

    def behind(self, rule: int) -> tuple[RowCheck, bool]:
        """The check that gives the first row's ratio by a rule, and whether it omits the bow."""
        straight = bool(self._covered[0]) and _BEAM_COLUMN.start <= rule < _BEAM_COLUMN.stop
        return self._straight if straight else self._bowed, straight
