"""An upper bound on every rule of a span, cheap enough to compute for all situations.

It lets a search skip the rows that cannot govern their group. It never decides a result: each
step takes the worst value that the exact check could reach, and rises with every force.
"""

from typing import NamedTuple

import numpy as np

from optimise._arrays import Floats, Ints, expand_runs, run_starts
from optimise.analysis._force_bounds import Bounds
from optimise.checks._block import Problem
from optimise.checks._members import _section_check as sections
from optimise.checks._members._buckling_check import strut
from optimise.checks._members._spans import SpanData
from optimise.checks._steel import Steel
from optimise.eurocode._en1993 import buckling, critical_moment, interaction, resistance

# Covers the moments that are too small to count in the section's class.
_UNBENT_MARGIN = 1 + 5 * sections.NEGLIGIBLE_BENDING
# Covers single precision a hundred times over.
_MARGIN = 1 + 1e-4
_UNBOUNDED = 1e12


class _Terms(NamedTuple):
    """What the bound needs of a span with a section. A name with ``per`` is 1 / a resistance."""

    per_strut_y: Floats
    per_strut_z: Floats
    per_squash: Floats
    per_pull: Floats
    per_shear_z: Floats
    per_shear_y: Floats
    per_torque: Floats
    plastic_up_to: Floats
    per_plastic_y: Floats
    per_plastic_z: Floats
    per_effective_y: Floats
    per_effective_z: Floats
    is_i: Floats
    # Lateral buckling: 1 / M_cr under a uniform moment and with a held flange, and so on.
    per_uniform: Floats
    per_held: Floats
    per_load: Floats
    shape_credit: Floats
    counts_negative: Floats
    counts_positive: Floats
    alpha_lt: Floats
    lt_plateau: Floats
    lt_beta: Floats
    # Annex B: the range of Cm, the growth of k_yy and k_zz with n, and k_yz and k_zy from them.
    least_cm_y: Floats
    least_cm_z: Floats
    most_cm_y: Floats
    most_cm_z: Floats
    growth_y: Floats
    growth_z: Floats
    yz_share: Floats
    zy_share: Floats
    twists: Floats
    # Of a plastic section: 1 / N_b,Rd about z, and Table B.2's fall of k_zy with n_z.
    per_plastic_strut_z: Floats
    relief: Floats


class MomentShape(NamedTuple):
    """Bounds from the diagram of My itself: on M / M_cr, and on Cmy and CmLT.

    ``cm`` is infinite unless the compression is known exactly and the section counts as bent.
    """

    inverse: Floats
    cm: Floats


class SpanBound:
    """Tabulates each kind of span with each option of its group."""

    def __init__(self, problem: Problem, data: SpanData) -> None:
        self._steel, self._group = problem.steel, data.group
        example, kind = data.kinds()
        group = data.group[example]
        first, counts = problem.first_option[group], problem.option_counts[group]
        entry, option = expand_runs(first, counts)
        self._table = _tabulate(data, example[entry], self._steel.take(option))
        self._offset = (run_starts(counts) - first)[kind]
        self._has_angles = bool(self._steel.is_angle.any())

    def __call__(self, choice: Ints, forces: Bounds) -> Floats:
        """(designs, situations, spans), for the options ``choice`` (groups, designs)."""
        return self.of_rows(choice.T.take(self._group, axis=1), slice(None), forces)

    def of_rows(
        self, option: Ints, span: Ints | slice, forces: Bounds, shape: MomentShape | None = None
    ) -> Floats:
        """The same for some spans with ``option`` (designs, spans), closer if given a ``shape``."""
        terms = _Terms(*self._table.take(option[:, None] + self._offset[span], axis=1))
        annex = self._steel.annex
        plastic = forces.compression < terms.plastic_up_to
        per_moment = np.where(plastic, terms.per_plastic_y, terms.per_effective_y)
        major = forces.moment[0] * per_moment
        minor = forces.moment[1] * np.where(plastic, terms.per_plastic_z, terms.per_effective_z)

        inverse = _inverse_load_factor(terms, forces) if shape is None else shape.inverse
        sideways = _sideways(terms, forces, per_moment, inverse)
        bound = _buckling(terms, forces, (np.maximum(major, sideways), minor), shape)
        np.maximum(bound, sideways, out=bound)
        bound *= annex.gamma_m1
        np.maximum(bound, forces.tension * terms.per_pull, out=bound)

        axial = np.maximum(forces.compression * _UNBENT_MARGIN, forces.tension) * terms.per_squash
        section = resistance.utilisation_ceiling(axial, major, minor, plastic & (terms.is_i > 0))
        torsion = forces.torque * terms.per_torque
        shear = forces.shear[0] * terms.per_shear_z + forces.shear[1] * terms.per_shear_y + torsion
        # Up to a shear of a half, rho is 0 and torsion leaves at least 1 / (1 + t^2).
        section *= 1 + torsion * torsion
        if (high := np.flatnonzero(shear > 0.5 / _MARGIN)).size:
            design, _, column = np.unravel_index(high, shear.shape)
            left = sections.strength_left(
                self._steel.take(option[design, column]),
                forces.shear.reshape(2, -1).take(high, axis=1).astype(float),
                forces.torque.take(high).astype(float),
            )[0]
            ratios = np.stack([each.take(high) for each in (axial, major, minor)])
            section.put(high, (ratios / left).sum(axis=0))
        section *= annex.gamma_m0
        bound = np.maximum(np.maximum(bound, section), shear) * _MARGIN
        if self._has_angles:
            # A bent angle has no simple bound. The factor keeps such rows in order.
            bent = forces.moment.max(axis=0) > sections.NO_MOMENT / 2
            bent &= self._steel.is_angle[option[:, None]]
            bound = np.where(bent, (1 + bound) * _UNBOUNDED, bound)
        return np.asarray(bound)


def _inverse_load_factor(terms: _Terms, forces: Bounds) -> Floats:
    """M / M_cr, with the moment and the load each on the twist that suits it best."""
    uniform = np.maximum(*forces.sides) * terms.per_uniform
    uniform *= 1 - terms.shape_credit * forces.reversal[0]
    half = forces.load * terms.per_load
    return np.asarray(half + np.sqrt(half * half + uniform * uniform))


def _sideways(terms: _Terms, forces: Bounds, per_moment: Floats, inverse: Floats) -> Floats:
    """My over chi_LT W fy, which rises with My at a given ``inverse``, and with ``inverse``."""
    negative, positive = forces.sides
    moment = np.maximum(negative * terms.counts_negative, positive * terms.counts_positive)
    moment = np.minimum(moment, forces.moment[0])
    inverse = np.minimum(inverse / np.maximum(moment, sections.NO_MOMENT), terms.per_held)
    chi = buckling.reduction(
        np.sqrt(inverse / per_moment), terms.alpha_lt, terms.lt_plateau, terms.lt_beta
    )
    return np.asarray(moment * per_moment / chi)


def _buckling(
    terms: _Terms, forces: Bounds, moments: tuple[Floats, Floats], shape: MomentShape | None
) -> Floats:
    """Eq. 6.61 and 6.62 over gamma_M1, from the ratios of My and Mz."""
    major, minor = moments
    n_y, n_z = forces.compression * terms.per_strut_y, forces.compression * terms.per_strut_z
    # A straight diagram has Cm = 0.6 + 0.4 psi, and no diagram has more than 1.
    cm_y, cm_z = 1 - 0.8 * forces.reversal
    twisting = terms.twists  # k_zy of Table B.2 is at most 1
    if shape is not None:
        known = (shape.cm <= 1) & (forces.compression < terms.plastic_up_to)
        n_z = np.where(known, forces.compression * terms.per_plastic_strut_z, n_z)
        twisting = twisting - known * terms.relief * np.minimum(n_z, 1.0) / (shape.cm - 0.25)
        cm_y = np.minimum(cm_y, shape.cm)
    about_y = np.maximum(cm_y * terms.most_cm_y, terms.least_cm_y) * major
    about_y *= 1 + terms.growth_y * np.minimum(n_y, 1.0)
    about_z = np.maximum(cm_z * terms.most_cm_z, terms.least_cm_z) * minor
    about_z *= 1 + terms.growth_z * np.minimum(n_z, 1.0)
    n_y += about_y + terms.yz_share * about_z
    n_z += about_z + terms.zy_share * about_y + twisting * major
    return np.maximum(n_y, n_z)


def _tabulate(data: SpanData, span: Ints, steel: Steel) -> Floats:
    """The fields of :class:`_Terms` for these spans, each with its entry of ``steel``."""
    gamma, lengths = steel.annex.gamma_m1, data.buckling_lengths(span)
    plastic_up_to = sections.plastic_up_to(steel)
    compact = np.isinf(plastic_up_to)
    # The effective area gives the least resistance, and the gross one the most slenderness.
    struts = np.where(compact, 1.0, _UNBENT_MARGIN) / gamma
    struts = struts / strut(steel, steel.n_effective, lengths).resistance
    gross = strut(steel, steel.n_gross, lengths)
    slender = np.minimum(gross.slenderness[:2], 1.0)
    growth = slender - 0.2
    growth[1] = np.where(steel.is_i, 2 * slender[1] - 0.6, growth[1])
    # Where the class is open, each factor takes the larger of its plastic and elastic values.
    growth = np.maximum(growth, 0.6 * slender * ~compact) * max(gamma, 1.0)
    given_cm = data.moment_factors[:2, span]
    least_cm = np.maximum(data.least_moment_factor[:, span], interaction.linear_moment_factor(-1.0))
    twists = data.free_to_twist[span] & steel.is_i

    prone = data.free_to_twist[span] * steel.buckles_laterally
    length, height = data.lateral_length[span], np.abs(data.load_height[span]) * steel.depth
    rigidities = steel.eiz, steel.git, steel.eiw
    given = ~np.isnan(data.c1[span])
    uniform = critical_moment.three_factor_moment(
        *rigidities, length, np.where(given, data.c1[span], 1.0), given * data.c2[span] * height
    )
    twist = critical_moment.twist_stiffness(steel.git, steel.eiw, length, 1)[0]
    top = data.top[span] * data.top_held[span]
    held = critical_moment.restrained_flange_moment(*rigidities, length, steel.depth)
    # M / M_cr is at most a norm of the diagram, that with no warping stiffness. A straight diagram
    # is a uniform one plus a reversed one, and the norm of a sum is at most the sum of the norms.
    credit = (1 - critical_moment.REVERSED_SHARE) * (data.own_diagram[span] & ~given)
    rows = (
        struts[0],
        struts[1:].max(axis=0),
        1 / steel.n_effective,
        1 / sections.tension_resistance(steel, data.bolt_hole[span]),
        *(1 / steel.v_rd),
        1 / steel.t_rd,
        plastic_up_to / _MARGIN,
        *(1 / steel.m_plastic),
        *(1 / steel.m_effective),
        steel.is_i,
        prone / uniform,
        np.where(top == 0, np.inf, 1 / held),
        prone * ~given * height / (2 * twist),
        credit,
        top >= 0,
        top <= 0,
        steel.alpha_lt,
        steel.lt_plateau,
        steel.lt_beta,
        *np.where(np.isnan(given_cm), least_cm, given_cm),
        *np.isnan(given_cm),
        *growth,
        np.where(compact, 0.6, 1.0),
        np.where(compact, 0.6, 0.8) * ~twists,
        twists,
        1 / (gamma * gross.resistance[1:].min(axis=0)),
        0.1 * slender[1] * twists * min(gamma, 1.0),
    )
    return np.array(rows, dtype=np.float32)
