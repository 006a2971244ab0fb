"""The modal response spectrum analysis of EN 1998-1 4.3.3.3. Its results have no sign."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from optimise._arrays import Floats, Ints
from optimise._errors import InputError
from optimise.analysis._frame import Frame, apply
from optimise.analysis._inertia import Inertia
from optimise.analysis._modes import Modes
from optimise.analysis._statics import Stiffness
from optimise.eurocode._en1998 import cqc_correlation

_ACCOMPANYING = 0.3  # EN 1998-1 4.3.3.5.1(3)


class Shaking:
    """How a model's earthquake is put together from unsigned terms.

    There is a term for each direction's spectrum and, with diaphragms, for its accidental torsion;
    with ties, all that for each of two senses. ``weights`` (terms, variants) lets each direction
    lead in turn, and ``direction`` (terms,) says to which a term belongs. ``axes`` are the
    horizontal directions alone, which theta, drifts, torsion and capacity design follow. A vertical
    one is numbered after them.
    """

    def __init__(self, frame: Frame, senses: int) -> None:
        model = frame.mesh.model
        self.earthquake = earthquake = model.earthquake
        names = earthquake.directions if earthquake else ()
        self.all_axes = ["xyz".index(name) for name in names]
        self.axes = [axis for axis in self.all_axes if axis < 2]
        if "z" in names and ("uz" not in model.masses.directions or model.plane == "xy"):
            raise InputError('a vertical earthquake needs masses that can move in "uz".')
        self.twists = bool(
            earthquake and earthquake.eccentricity and model.diaphragms and model.plane is None
        )
        terms = np.indices((senses, 1 + self.twists, len(names))).reshape(3, -1)
        sense, kind, self.direction = terms[:, (terms[1] == 0) | (terms[2] < len(self.axes))]
        self.is_torsion = kind > 0
        # The direction that leads in each variant.
        self.lead: Ints = np.repeat(np.arange(len(names)), senses ** len(names))
        signs = ("+", "-") if senses > 1 else ("",)
        self.variants, columns = [], []
        for lead, taken in product(range(len(names)), product(range(senses), repeat=len(names))):
            parts = [f"E{name}{signs[own]}" for name, own in zip(names, taken, strict=True)]
            self.variants.append(" + 0.3".join([parts.pop(lead), *parts]))
            share = np.where(self.direction == lead, 1.0, _ACCOMPANYING)
            columns.append(share * (sense == np.array(taken)[self.direction]))
        self.weights: Floats = np.array(columns).reshape(len(columns), len(sense)).T

    def by_term(self, factors: Floats) -> Floats:
        """Factors (designs, horizontal directions) on each term. The vertical takes the largest."""
        largest = factors.max(axis=1, keepdims=True, initial=1.0)
        return np.hstack([factors, largest])[:, self.direction]


class SpectralResponse:
    """Signed modal ``displacements`` (unknowns, designs, modes), and their combination by CQC.

    Any quantity must be formed mode by mode first and then passed to :meth:`peak`. The modes of
    each sense follow one another, and static shapes count as modes.
    """

    def __init__(
        self, shaking: Shaking, inertia: Inertia, senses: Sequence[tuple[Stiffness, Modes]]
    ) -> None:
        self._stiffnesses = [stiffness for stiffness, _ in senses]
        self._shapes, self._weights = zip(
            *(_shapes_and_weights(shaking, inertia, *sense) for sense in senses), strict=True
        )
        self.displacements: Floats = np.concatenate(self._shapes, axis=2)
        self._splits = np.cumsum([shapes.shape[2] for shapes in self._shapes])[:-1]

    @cached_property
    def forces(self) -> Floats:
        """Signed modal basic forces (6, elements, designs, modes)."""
        each = [k.forces(shapes) for k, shapes in zip(self._stiffnesses, self._shapes, strict=True)]
        return each[0] if len(each) == 1 else np.concatenate(each, axis=3)

    @cached_property
    def force_covariances(self) -> tuple[Floats, Floats]:
        """Of each basic force with itself, and of the moments at an element's two ends."""
        forces = self.forces
        # Hinges, ties and pinned floors leave most rows empty.
        acts = np.asarray(forces.any(axis=(2, 3)))
        both, values = acts[2::2] & acts[3::2], forces[acts]
        variances = self.covariance(values, values)
        own, across = (np.zeros((*rows.shape, *variances.shape[1:])) for rows in (acts, both))
        own[acts] = variances
        across[both] = self.covariance(forces[2::2][both], forces[3::2][both])
        return own, across

    def equivalent(
        self, modal: Floats, terms: Floats
    ) -> list[tuple[Stiffness, Floats, Floats, Floats]]:
        """For the first design, the static mix of modes that gives each row its peak.

        ``modal`` is (rows, modes), and ``terms`` (rows, terms) weighs the peaks. Each sense gives
        its frame, its shapes (unknowns, modes), its part of ``modal`` and the mix (rows, modes).
        """
        senses = []
        for stiffness, shapes, weights, own, factors in zip(
            self._stiffnesses,
            self._shapes,
            self._weights,
            np.split(modal, self._splits, axis=1),
            np.split(terms, len(self._shapes), axis=1),
            strict=True,
        ):
            pulls = own @ weights[0]
            peaks = np.sqrt(np.maximum((pulls * own).sum(axis=2), 1e-30))
            mix = np.einsum("trm,rt->rm", pulls, factors / peaks.T)
            senses.append((stiffness, shapes[:, 0], own, mix))
        return senses

    def typical(self) -> Floats:
        """The first sense's shapes (unknowns, designs, modes), each at its greatest amplitude."""
        return np.asarray(self._shapes[0] * np.einsum("dtmm->dtm", self._weights[0]).max(1) ** 0.5)

    def peak(self, modal: Floats) -> Floats:
        """CQC of ``modal`` (..., designs, modes), as (..., designs, terms)."""
        return np.sqrt(np.maximum(self.covariance(modal, modal), 0.0))

    def covariance(self, first: Floats, second: Floats) -> Floats:
        """The CQC sum for two quantities (..., designs, modes), as (..., designs, terms)."""
        *items, designs, modes = first.shape
        count = int(np.prod(items))
        left, right = (
            np.split(side.reshape(count, designs, modes).transpose(1, 0, 2), self._splits, axis=2)
            for side in (first, second)
        )
        sums = np.concatenate(
            [
                np.einsum("dkim,dim->idk", one[:, None] @ weights, other)
                for one, other, weights in zip(left, right, self._weights, strict=True)
            ],
            axis=2,
        )
        return sums.reshape(*items, designs, sums.shape[2])


def _shapes_and_weights(
    shaking: Shaking, inertia: Inertia, stiffness: Stiffness, modes: Modes
) -> tuple[Floats, Floats]:
    """One sense's shapes, and the CQC weights (designs, terms, shapes, shapes) on pairs of them."""
    assert shaking.earthquake is not None
    spectra, axes = shaking.earthquake.spectra, shaking.all_axes
    shapes = [modes.deflections]
    accelerations = np.stack([spectrum.design(modes.periods) for spectrum in spectra], axis=1)
    amplitude = modes.participation[:, axes] * accelerations
    omega = 2 * np.pi / np.maximum(modes.periods, 1e-9)
    correlation = cqc_correlation(omega, shaking.earthquake.spectrum.damping)
    if modes.missing is not None:
        # The mass left out takes the highest acceleration that a shorter period could have.
        shortest = np.where(modes.periods > 0, modes.periods, np.inf).min(axis=1)
        rigid = [s.design(np.minimum(shortest, s.t_b)[:, None] * [0.0, 1.0]) for s in spectra]
        extra = np.stack(rigid, axis=1).max(axis=2, keepdims=True) * np.eye(3)[axes]
        amplitude = np.concatenate([amplitude, extra], axis=2)
        shapes.append(modes.missing)
    if shaking.twists:
        count = len(shaking.axes)
        amplitude = np.pad(amplitude, ((0, 0), (0, count), (0, count)))
        amplitude[:, -count:, -count:] = np.eye(count)
        shapes.append(_accidental_torsion(shaking, inertia, stiffness, modes))
    static = amplitude.shape[2] - correlation.shape[2]
    if static:
        correlation = np.pad(correlation, ((0, 0), (0, static), (0, static)))
        correlation[:, -static:, -static:] = np.eye(static)
    weights = amplitude[..., None] * correlation[:, None] * amplitude[:, :, None]
    return np.concatenate(shapes, axis=2), weights


def _accidental_torsion(
    shaking: Shaking, inertia: Inertia, stiffness: Stiffness, modes: Modes
) -> Floats:
    """Displacements under the storey torques of EN 1998-1 4.3.3.3.3, for each direction."""
    assert shaking.earthquake is not None
    frame, axes = stiffness.frame, shaking.axes
    floors = frame.freedoms.floors
    main = np.abs(modes.participation[:, axes]).argmax(axis=2)
    period = np.take_along_axis(modes.periods, main, axis=1)
    shear = shaking.earthquake.spectrum.design(period) * modes.moving_mass[:, axes]
    height = floors.level - frame.mesh.coordinates[frame.mesh.nodes, 2].min()
    share = inertia.floor_mass * height
    share /= np.maximum(share.sum(axis=1, keepdims=True), 1e-30)
    lever = shaking.earthquake.eccentricity * floors.plan_size[:, [1 - axis for axis in axes]]
    torques = share.T[:, :, None] * shear * lever[:, None]
    return stiffness.factors.solve(apply(frame.expand[6 * floors.leaders + 5].T, torques))


def _weighted(terms: Floats, weights: Floats) -> Floats:
    """(forces, elements, designs, terms) to (forces, elements, designs, situations)."""
    forces, elements, designs, count = terms.shape
    by_design = terms.reshape(forces * elements, designs, count).transpose(1, 0, 2) @ weights
    return np.ascontiguousarray(by_design.transpose(1, 0, 2)).reshape(*terms.shape[:3], -1)


@dataclass(frozen=True)
class FrozenShaking:
    """The force covariances and the amplified weights of one design, to stand in for others'."""

    own: Floats
    across: Floats
    weights: Floats

    def covariances(self, designs: int) -> tuple[Floats, Floats]:
        """As if that many designs had them."""
        return self.own.repeat(designs, axis=2), self.across.repeat(designs, axis=2)


class Spread:
    """How far the earthquake moves element forces either side of their gravity values.

    ``weights`` (designs, terms, situations) combines and amplifies the terms.
    """

    def __init__(self, covariances: tuple[Floats, Floats], weights: Floats, length: Floats) -> None:
        self.weights = weights
        self._variance, self._covariance = covariances
        start, end = self._variance[2::2], self._variance[3::2]
        shear = (start - 2 * self._covariance + end) / length[:, None, None] ** 2
        # (6, elements, designs, situations) and (2 planes, elements, designs, situations)
        self.basic, self.shear = (
            _weighted(np.sqrt(np.maximum(variance, 0.0)), weights)
            for variance in (self._variance, shear)
        )

    def moments(self, element: Ints, design: Ints, situation: Ints, xi: Floats) -> Floats:
        """The spread (..., 2 planes, points) of the moments at fractions ``xi`` (..., points)."""
        designs, _, situations = self.weights.shape
        parabolas, weights = self._by_term
        start, across, end = parabolas.take(element * designs + design, axis=3)
        xi = xi[..., None, None, :]
        between = (1 - xi) ** 2 * start
        between += 2 * xi * (1 - xi) * across
        between += xi**2 * end
        each = np.sqrt(np.maximum(between, 0.0, out=between), out=between)
        weights = weights.take(design * situations + situation, axis=1)
        return np.asarray(np.einsum("...tn,tn->...n", each, weights))

    @cached_property
    def _by_term(self) -> tuple[Floats, Floats]:
        """The end moments' covariances (3, 2 planes, terms, elements x designs), and weights."""
        terms = self.weights.shape[1]
        each = np.stack([self._variance[2::2], self._covariance, self._variance[3::2]])
        return (
            np.ascontiguousarray(each.reshape(3, 2, -1, terms).mT),
            self.weights.transpose(1, 0, 2).reshape(terms, -1),
        )
