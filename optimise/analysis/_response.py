"""The response of a model, for one batch of designs."""

from functools import cached_property

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._analysis import Analysis
from optimise.analysis._critical import FrameEstimate
from optimise.analysis._elements import Rigidities
from optimise.analysis._forces import Forces
from optimise.analysis._inertia import Inertia
from optimise.analysis._modes import Modes, find_modes
from optimise.analysis._second_order import Deformed
from optimise.analysis._situations import Situations
from optimise.analysis._spectrum import SpectralResponse, Spread
from optimise.analysis._stability import Stability
from optimise.analysis._statics import Solution, Stiffness, superpose
from optimise.analysis._sway import SwayShapes, sway_increment
from optimise.analysis._ties import Gaps, Slackened
from optimise.eurocode._en1993.frames import (
    FIRST_ORDER_ALPHA,
    LEAST_ALPHA,
    sway_amplifier,
)
from optimise.eurocode._en1998 import second_order_amplifier

_JUST_BEYOND = 1.01


class Response:
    """The response of a batch of designs. Each part is computed when it is first asked for.

    ``option`` (members, designs) picks each member's entry of ``table``. A design whose
    1 / alpha_cr or theta is beyond ``hopeless`` fails anyway, and keeps its first-order forces.
    """

    def __init__(
        self,
        analysis: Analysis,
        table: Rigidities,
        option: Ints,
        hopeless: tuple[float, float] | None = None,
    ) -> None:
        self._hopeless = hopeless
        self.analysis, self.table, self.option = analysis, table, option
        self.designs: int = option.shape[1]
        self.rigidities = analysis.frame.rigidities(table, option)
        self.stiffness = Stiffness(analysis.frame, analysis.loading, self.rigidities)
        self._slackened: dict[Situations, Slackened] = {}
        self._senses: list[Stiffness] = []

    @property
    def singular(self) -> Bools:
        """The designs for which any factorisation so far has failed."""
        flags = [stiffness.factors.singular for stiffness in (self.stiffness, *self._senses)]
        return np.asarray(np.any(flags, axis=0))

    @property
    def senses(self) -> list[Stiffness]:
        """The linear frames for modes and buckling: one, or with ties one for each sense."""
        analysis = self.analysis
        if analysis.ties.size and not self._senses:
            self._senses = [
                Stiffness(analysis.frame, analysis.loading, self.rigidities, slack)
                for slack in analysis.slack_by_sense
            ]
        return self._senses or [self.stiffness]

    def linear(self, situations: Situations) -> Solution:
        """Plain superposition, in which ties take compression too."""
        columns, factors = self.stiffness.columns, situations.factors
        return Solution(
            superpose(columns.displacements, factors), superpose(columns.forces, factors)
        )

    def slackened(self, situations: Situations) -> Slackened:
        """The first-order solution of a model with ties."""
        if situations not in self._slackened:
            self._slackened[situations] = self._gaps.slacken(self.linear(situations))
        return self._slackened[situations]

    def forces(self, situations: Situations) -> Forces:
        """First-order forces."""
        if self.analysis.ties.size:
            basic = self.slackened(situations).forces
        else:
            basic = superpose(self.stiffness.columns.forces, situations.factors)
        return Forces(situations, basic, self.rigidities.weight)

    def displacements(self, situations: Situations) -> Floats:
        """First-order displacements (unknowns, designs, situations)."""
        if self.analysis.ties.size:
            return self.slackened(situations).displacements
        return superpose(self.stiffness.columns.displacements, situations.factors)

    def reactions(self, forces: Forces) -> Floats:
        """Reactions (nodes, 6, designs, situations) to these forces, without any spread."""
        loads = superpose(self.stiffness.nodal_loads, forces.situations.factors)
        if forces.overturning is not None:
            loads -= forces.overturning
        return self.stiffness.reactions(forces.basic, loads)

    @cached_property
    def ultimate(self) -> Forces:
        """Forces in the ULS situations, with imperfections and the order's second-order effects."""
        situations, weight = self.analysis.ultimate, self.rigidities.weight
        if self._amplified is None:
            first = self.forces(situations)
        else:
            first = Forces(situations, self._amplified.forces, weight)
        if not self.second_order_designs.size:
            return first
        second = self._deformed
        basic = self._merged(second.forces, first.basic)
        bow, overturning = self._merged(second.bow), self._merged(second.overturning)
        return Forces(situations, basic, weight, None, bow, overturning)

    @property
    def ultimate_displacements(self) -> Floats:
        """The displacements that go with :attr:`ultimate`."""
        if self._amplified is None:
            first = self.displacements(self.analysis.ultimate)
        else:
            first = self._amplified.displacements
        if not self.second_order_designs.size:
            return first
        return self._merged(self._deformed.displacements, first)

    def stability(self, situations: Situations) -> Stability:
        """The second-order analysis of every design in these situations."""
        if self.analysis.ties.size:
            gaps, axial = self._gaps, self.slackened(situations).forces[0]
        else:
            gaps, axial = None, superpose(self.stiffness.columns.forces[0], situations.factors)
        return Stability(self.stiffness, self.senses, gaps, situations, axial)

    @cached_property
    def second_order_designs(self) -> Ints:
        """Those whose ULS situations get a second-order analysis."""
        if self.analysis.order == "auto":
            wanted = (self.sway_sensitivity * LEAST_ALPHA > 1).any(axis=1)
        elif self.analysis.order == "second" and len(self.analysis.ultimate):
            wanted = np.ones(self.designs, dtype=bool)
        else:
            return np.arange(0)
        if self._hopeless is not None and wanted.any():
            wanted &= ~(self.sway_sensitivity.max(axis=1) > self._hopeless[0])
            wanted &= ~(self.theta > self._hopeless[1]).any(axis=1)
        return np.flatnonzero(wanted)

    @cached_property
    def ultimate_stability(self) -> Stability:
        """Of the :attr:`second_order_designs` alone, if there are any."""
        some = self.option[:, self.second_order_designs]
        own = self if some.shape == self.option.shape else Response(self.analysis, self.table, some)
        return own.stability(self.analysis.ultimate)

    @cached_property
    def frame_sensitivity(self) -> Floats:
        """:attr:`sway_sensitivity`, with the converged value wherever second order is used."""
        if not self.second_order_designs.size:
            return self.sway_sensitivity
        return np.maximum(self.sway_sensitivity, self._merged(self.ultimate_stability.of_frame()))

    @cached_property
    def overload(self) -> Floats:
        """(designs, ULS situations): 0, or with no stable equilibrium, load over buckling load."""
        if not self.second_order_designs.size:
            return np.zeros((self.designs, len(self.analysis.ultimate)))
        beyond = np.maximum(self.ultimate_stability.lowest, _JUST_BEYOND)
        return self._merged(np.where(self._deformed.failed, beyond, 0.0))

    @cached_property
    def seismic(self) -> Forces:
        """Forces in the seismic situations, amplified for second-order effects."""
        return self.shaken(self.seismic_weights)

    def shaken(self, weights: Floats) -> Forces:
        """The seismic situations with ``weights`` (designs, terms, situations) on the terms."""
        gravity = self._gravity
        frozen = self.analysis.frozen_shaking
        if frozen is None:
            covariances = self.spectral.force_covariances
        else:
            covariances = frozen.covariances(self.designs)
        spread = Spread(covariances, weights, self.analysis.mesh.length)
        return Forces(gravity.situations, gravity.basic, gravity.weight, spread)

    @cached_property
    def seismic_weights(self) -> Floats:
        """The factor on each term of the earthquake, as (designs, terms, situations)."""
        if self.analysis.frozen_shaking is not None:
            return self.analysis.frozen_shaking.weights.repeat(self.designs, axis=0)
        amplifier = self.analysis.shaking.by_term(second_order_amplifier(self.theta))[..., None]
        return self.analysis.seismic_weights * amplifier

    @cached_property
    def inertia(self) -> Inertia:
        """The masses."""
        masses = self.analysis.loading.nodal_masses(self.rigidities.weight)
        return Inertia(self.analysis.mass_freedoms, masses)

    @cached_property
    def modes(self) -> Modes:
        """Natural modes; with ties, those of the first sense."""
        return self._modes_of(self.senses[0])

    @cached_property
    def spectral(self) -> SpectralResponse:
        """The modal response to the design spectrum."""
        first, *others = self.senses
        senses = [(first, self.modes), *((other, self._modes_of(other)) for other in others)]
        return SpectralResponse(self.analysis.shaking, self.inertia, senses)

    @cached_property
    def shaken_loose(self) -> Bools:
        """(ties, designs): a tie that the earthquake slackens, with nothing to take over.

        The trace of stiffness that it keeps then carries a real share of the forces.
        """
        analysis = self.analysis
        if analysis.model.earthquake is None:
            return np.zeros((len(analysis.ties), self.designs), dtype=bool)
        peaks = self.spectral.peak(self.spectral.forces[0, analysis.ties])
        slack = np.stack([np.isin(analysis.ties, each) for each in analysis.slack_by_sense], axis=1)
        held = peaks * np.repeat(slack, peaks.shape[2] // 2, axis=1)[:, None]
        return np.asarray(held.max(axis=2) > np.maximum(0.01 * peaks.max(axis=(0, 2)), 0.1))

    @cached_property
    def theta(self) -> Floats:
        """The largest theta of EN 1998-1 4.4.2.2(2), as (designs, directions); 0 if left out."""
        model, shape = self.analysis.model, (self.designs, len(self.analysis.shaking.axes))
        if model.earthquake is None or not self.analysis.has_theta:
            return np.zeros(shape)
        if model.has_storey_theta:
            return np.asarray(self.storey_theta.max(axis=0))
        if self.analysis.order == "second":
            inverse = self.stability(self.analysis.seismic).of_frame()
        elif self.analysis.order == "linear":
            inverse = np.hstack([FrameEstimate(s, self._axial[1]).values for s in self.senses])
        else:
            inverse = self._inverse_factors(self._axial[1])
        return np.broadcast_to(model.earthquake.spectrum.q * inverse.max(axis=1)[:, None], shape)

    @cached_property
    def storey_drifts(self) -> Floats:
        """d_r at the mass centre, which includes q, as (storeys, designs, directions)."""
        earthquake = self.analysis.model.earthquake
        assert earthquake is not None
        elastic = self.analysis.storeys.drifts(self.spectral, self.inertia.nodal)
        return earthquake.spectrum.q * elastic

    @cached_property
    def storey_theta(self) -> Floats:
        """Eq. 4.28, as (storeys, designs, directions)."""
        storeys = self.analysis.storeys
        overturning = storeys.weights(self._gravity.basic)[..., None] * self.storey_drifts
        resisting = storeys.shears(self.spectral) * storeys.heights[:, None, None]
        return overturning / np.maximum(resisting, 1e-12)

    def inverse_sway_factors(self) -> Floats:
        """1 / alpha_cr in sway, as (designs, ULS situations)."""
        if self._estimates:
            return np.asarray(np.max([each.inverse_factors for each in self._estimates], axis=0))
        return self._inverse_factors(self._axial[0])

    @cached_property
    def sway_sensitivity(self) -> Floats:
        """:meth:`inverse_sway_factors` where alpha_cr is below 10 and so matters; else 0."""
        if self.analysis.order == "first" or not len(self.analysis.ultimate):
            return np.zeros((self.designs, len(self.analysis.ultimate)))
        if self.analysis.order != "auto":
            return self.inverse_sway_factors()
        axial = self._axial[0]
        inverse = np.zeros(axial.shape[1:])
        # No situation is worse than every element at its worst, which settles most designs.
        bound = self._inverse_factors(axial.min(axis=2, keepdims=True))[:, 0]
        doubtful = np.flatnonzero(bound * FIRST_ORDER_ALPHA > 1)
        inverse[doubtful] = self._inverse_factors(axial, doubtful)
        return np.where(inverse * FIRST_ORDER_ALPHA > 1, inverse, 0.0)

    def softest_shapes(self, count: int) -> tuple[Floats, Floats]:
        """Sway shapes (unknowns, 1, count) of one design, and 1 / alpha_cr over the largest."""
        if self._estimates:
            estimate = self._estimates[0]
            softest = estimate.values[0].argsort()[-count:]
            values = estimate.values[0, softest]
            return estimate.shapes[..., softest], values / max(values[-1], 1e-30)
        sway = self._sway[0]
        shapes = sway.shapes[..., -count:]
        inverse = sway.envelope[0, -count:]
        return shapes, inverse / max(inverse[-1], 1e-30)

    @property
    def _deformed(self) -> Deformed:
        return self.ultimate_stability.deformed

    def _merged(self, second: Floats, first: Floats | float = 0.0) -> Floats:
        """Values (..., designs, situations): ``second`` for the designs that have second order."""
        if second.shape[-2] == self.designs:
            return second
        merged = np.zeros((*second.shape[:-2], self.designs, second.shape[-1])) + first
        merged[..., self.second_order_designs, :] = second
        return merged

    def _modes_of(self, stiffness: Stiffness) -> Modes:
        analysis = self.analysis
        return find_modes(stiffness, analysis.mass_freedoms, self.inertia, analysis.shaking.axes)

    def _inverse_factors(self, axial: Floats, designs: Ints | slice = slice(None)) -> Floats:
        each = [shapes.inverse_factors(axial, designs) for shapes in self._sway]
        return np.asarray(np.max(each, axis=0))

    @cached_property
    def _gravity(self) -> Forces:
        return self.forces(self.analysis.seismic)

    @cached_property
    def _gaps(self) -> Gaps:
        return Gaps(self.stiffness, self.analysis.ties)

    @cached_property
    def _axial(self) -> list[Floats]:
        """First-order axial forces in the ULS and in the seismic situations."""
        return [
            self.slackened(situations).forces[0]
            if self.analysis.ties.size
            else superpose(self.stiffness.columns.forces[0], situations.factors)
            for situations in (self.analysis.ultimate, self.analysis.seismic)
        ]

    @cached_property
    def _estimates(self) -> list[FrameEstimate]:
        """Under "auto" the shapes of ``_sway`` serve instead."""
        wanted = self.analysis.order in ("second", "linear") and len(self.analysis.ultimate)
        return [FrameEstimate(sense, self._axial[0]) for sense in self.senses if wanted]

    @cached_property
    def _sway(self) -> list[SwayShapes]:
        least = np.concatenate(self._axial, axis=2).min(axis=2, initial=0.0)
        return [SwayShapes(stiffness, -least) for stiffness in self.senses]

    @cached_property
    def _amplified(self) -> Solution | Slackened | None:
        if self.analysis.order != "auto":
            return None
        sways = np.asarray(self.sway_sensitivity.any(axis=1))
        sways[self.second_order_designs] = False
        designs = np.flatnonzero(sways)
        if not designs.size:
            return None
        situations, amplifier = self.analysis.ultimate, sway_amplifier(self.sway_sensitivity)
        more = sway_increment(
            self.stiffness, situations.factors, self._axial[0], amplifier, designs
        )
        solution = self.linear(situations)
        some = slice(None) if sways.all() else designs
        solution.displacements[:, some] += more.displacements
        solution.forces[:, :, some] += more.forces
        return self._gaps.slacken(solution) if self.analysis.ties.size else solution
