"""What no load changes, tabulated for each pair of a kind of composite beam and a candidate."""

from functools import cache

import numpy as np

from optimise._arrays import Bools, Floats, Ints, expand_runs, run_starts
from optimise.checks._block import Problem
from optimise.checks._composite._rules import CompositeRules
from optimise.checks._composite._spans import SimpleSpans
from optimise.checks._composite._studs import DETAILING, detailing_ratios, fit_studs, holds_flange
from optimise.checks._members._section_check import beyond_range
from optimise.checks._members._span_check import Rule
from optimise.eurocode import _en1994 as en1994
from optimise.eurocode._en1993 import buckling
from optimise.model._composite import Composite
from optimise.sections._material import MPA

MINIMUM_DEGREE = Rule(
    "degree of shear connection",
    "EN 1994-1-1 6.6.1.2",
    "use taller studs, wider ribs or a flange wide enough for more studs",
)
# In the order of the rows of CompositeTable.ranges.
RANGE_RULES = (
    Rule("composite section", "EN 1994-1-1 5.5.2, 6.2.1.1", "use an I section of class 1 or 2"),
    Rule("depth of plastic axis", "EN 1994-1-1 6.2.1.2(2)", "use S355, or a deeper slab"),
    MINIMUM_DEGREE,
    *DETAILING,
)
# What a pass/fail rule with no ratio of its own scores when it is broken.
_BROKEN = 2.0


class CompositeTable:
    """Arrays run over pairs, then over stations. Resistances are design values.

    ``moment`` is the sagging resistance, and ``flange_moment`` the same without the shear area.
    ``degree`` is that of the connection at mid-span. ``short`` and ``long`` are 1 / EI with slip,
    and ``inertias`` their I without it.
    """

    def __init__(self, problem: Problem, spans: SimpleSpans, rules: CompositeRules) -> None:
        group = problem.member_group[spans.examples]
        counts = problem.option_counts[group]
        self.kind, self.option = expand_runs(problem.first_option[group], counts)
        self.counts: Ints = counts
        self.first: Ints = run_starts(counts)
        self.offset: Ints = self.first - problem.first_option[group]
        members = [problem.structure.model.members[m] for m in spans.examples[self.kind]]
        self.beams: list[Composite] = [m.composite for m in members if m.composite]
        self.steel = steel = problem.steel.take(self.option)
        self.length: Floats = spans.length[self.kind]
        self.propped: Bools = np.array([beam.propped for beam in self.beams])
        self.crosses_ribs: Bools = np.array([beam.crosses_ribs for beam in self.beams])
        self.total_limit, self.variable_limit = (
            np.array([getattr(m.deflection, key) or 0.0 for m in members]) / self.length
            for key in ("total", "variable")
        )
        self.rules, self.options = rules, [problem.options[o] for o in self.option]
        self._depth, self._topping = self._of_slab("depth"), self._of_slab("topping")
        self._width = np.array([beam.width for beam in self.beams])
        fit = cache(fit_studs)
        self.studs = [fit(b, s) for b, (s, _) in zip(self.beams, self.options, strict=True)]

        axis = self._tabulate_resistance(spans.x[self.kind])
        self._tabulate_stiffness()
        self.ranges: Floats = beyond_range(self._ranges(axis, spans.pinned))

        self.euler_load: Floats = buckling.euler_load(steel.eiy, self.length)
        self.slenderness: Floats = np.sqrt(steel.n_gross / self.euler_load)
        self.chi: Floats = buckling.reduction(self.slenderness, steel.alpha_y)
        self.compression: Floats = self.chi * steel.n_effective / steel.annex.gamma_m1
        self.tension: Floats = steel.n_gross / steel.annex.gamma_m0

    def _rows_within(self, distance: Floats) -> Floats:
        """The whole rows of studs within ``distance`` (pairs, points) of an end."""
        spacing = np.array([studs.spacing for studs in self.studs])[:, None]
        return np.asarray(np.floor(distance / spacing + 1e-4))

    def _of_slab(self, name: str) -> Floats:
        return np.array([getattr(beam.slab, name) for beam in self.beams])

    def _tabulate_resistance(self, x: Floats) -> Floats:
        """Returns the plastic axis over the overall depth, where 6.2.1.2(2) limits it."""
        steel, fyd = self.steel, self.steel.fy / self.steel.annex.gamma_m0
        h, b, tw, tf, shear_area = np.array(
            [(s.h, s.b, s.tw, s.tf, s.av_z) for s, _ in self.options]
        ).T
        concrete = en1994.slab_force(self._of_slab("fck"), self._width, self._topping)
        slab = {"concrete": concrete, "topping": self._topping, "slab_depth": self._depth}
        full, axis = en1994.plastic_moment(steel.area, (h, b, tw, tf), fyd, **slab)
        self.slab_force, self.axis = np.asarray(concrete), axis
        is_strong = np.array([material.fy[0] > 400 * MPA for _, material in self.options])
        axis = is_strong * axis / (self._depth + h)
        self.beta = beta = en1994.high_strength_reduction(axis)
        # Other shapes are barred, but their rows must stay finite.
        flanges = np.maximum(steel.area - shear_area, 1e-3 * steel.area)
        without_web = en1994.plastic_moment(flanges, (h, flanges / (2 * tf), tw, tf), fyd, **slab)

        self.full_force: Floats = np.minimum(concrete, steel.area * fyd)
        self.full_moment: Floats = beta * full
        self.bare_moment: Floats = steel.m_plastic[0] / steel.annex.gamma_m0
        self.least_degree: Floats = en1994.minimum_degree(self.length, steel.fy)
        row_force = np.array([studs.row_force for studs in self.studs])
        self.rows_to_middle: Floats = self._rows_within(self.length[:, None] / 2)[:, 0]
        self.degree: Floats = self.rows_to_middle * row_force / self.full_force
        distance = np.minimum(x, self.length[:, None] - x)
        self.rows_to_station: Floats = self._rows_within(distance)
        force = self.rows_to_station * row_force[:, None]
        if self.rules.full_connection:
            force = np.where(distance > 1e-6, np.inf, 0.0)
        self.local_degree = degree = force / self.full_force[:, None]
        self.shortfall: Floats = self.least_degree[:, None] / np.maximum(degree, 0.01)
        self.moment: Floats = en1994.partial_moment(
            self.bare_moment[:, None], self.full_moment[:, None], degree
        )
        self.flange_moment: Floats = en1994.partial_moment(
            (flanges * fyd * (h - tf) / 2)[:, None],
            (beta * without_web[0])[:, None],
            force / np.minimum(concrete, flanges * fyd)[:, None],
        )
        return np.asarray(axis)

    def _tabulate_stiffness(self) -> None:
        steel, rules = self.steel, self.rules
        modulus = np.array([material.elastic_modulus for _, material in self.options])
        stiff_depth = np.array([beam.stiff_depth for beam in self.beams])
        stiff_depth = stiff_depth if rules.stiff_ribs else self._topping
        width = self._width * self._of_slab("modulus") / modulus
        short, long = (
            en1994.transformed_inertia(
                steel.area,
                steel.eiy / modulus,
                steel.depth,
                concrete_width=width / divisor,
                concrete_depth=stiff_depth,
                slab_depth=self._depth,
            )
            for divisor in (rules.short_term, rules.long_term)
        )
        self.stiff_depth, self.inertias = stiff_depth, (short, long)
        ribs = self.crosses_ribs * self._of_slab("rib_height")
        slip = en1994.slip_share(self.degree, ribs, self.propped)
        # Too few studs are not ductile, and are not relied on at all.
        slip = np.where(self.degree < self.least_degree - 1e-9, 1.0, slip)
        slip *= not rules.full_connection
        self.slip: Floats = slip
        self.short: Floats = (1 - slip) / (modulus * short) + slip / steel.eiy
        self.long: Floats = (1 - slip) / (modulus * long) + slip / steel.eiy
        is_slender = self.length / (self._depth + steel.depth) > rules.shrinkage_slenderness
        shrinks = rules.shrinkage * is_slender
        self.shrinkage_curvature: Floats = shrinks * en1994.shrinkage_curvature(
            self._of_slab("shrinkage"),
            steel.area,
            width * stiff_depth / rules.long_term,
            self._depth + (steel.depth - stiff_depth) / 2,
            long,
        )

    def _ranges(self, axis: Floats, pinned: bool) -> Floats:
        steel, assumed = self.steel, self.rules.full_connection
        each = list(zip(self.beams, self.options, steel.fy, self.studs, strict=True))
        held = np.array([holds_flange(b, s, fy, studs) for b, (s, _), fy, studs in each])
        is_plastic = steel.is_i & ((steel.outer_class < 3) | held | assumed)
        section = np.where(is_plastic, steel.web_slenderness / 83, _BROKEN)
        self.is_plastic: Bools = is_plastic
        # A frame's analysis counts on the slab, so there bare steel is no way out.
        degree = self.least_degree / np.maximum(self.degree, 0.01) * (not pinned)
        details = np.array([detailing_ratios(b, s, studs) for b, (s, _), _, studs in each]).T
        connection = np.vstack([degree, details]) * (not assumed)
        return np.vstack([section, axis / en1994.DEEPEST_AXIS, connection])
