"""Exact force diagrams along members, as polynomials between the places where loads change."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from optimise._arrays import Bools, Floats, Ints, expand_runs, run_starts
from optimise.analysis._analysis import Analysis
from optimise.analysis._forces import Forces
from optimise.analysis._mesh import TOLERANCE, Mesh
from optimise.analysis._polynomials import evaluate, extremes
from optimise.analysis._situations import Situations
from optimise.analysis._statics import superpose

# Moments are sampled at this many equal intervals of a span, for its buckling factors.
INTERVALS = 20
# The earthquake's spread is convex along an element, so chords over short pieces bound it closely.
# This many make up a member.
_SEISMIC_PIECES = 8


@dataclass(frozen=True)
class Spans:
    """Stretches that tile every member, in order; positions are in m along the member."""

    member: Ints
    start: Floats
    end: Floats

    @classmethod
    def of(cls, mesh: Mesh, cuts: Sequence[Sequence[float]] | None = None) -> Self:
        """Each member cut at its fractions of ``cuts``; by default, whole."""
        rows = [
            (member, start, end)
            for member, inner in enumerate(cuts or [()] * len(mesh.member_length))
            for start, end in zip((0.0, *inner), (*inner, 1.0), strict=True)
        ]
        member, start, end = np.array(rows).T
        length = mesh.member_length[member.astype(int)]
        return cls(member.astype(int), start * length, end * length)


@dataclass(frozen=True)
class Diagrams:
    """The diagrams of some rows, each a span of one design in one situation.

    The pieces of a row follow one another from ``first``. Polynomials are in t from 0 to 1 along
    the piece: ``moment`` is (4, 2 planes, pieces), ``shear`` (3, 2 planes, pieces) and ``axial``
    (3, pieces). An earthquake adds or takes up to ``spread``: N, T, Vz, Vy, then My and Mz at the
    start, then at the end, as (8, pieces). Where ``unsagged``, a sagging My counts as 0.
    """

    first: Ints
    row: Ints
    moment: Floats
    shear: Floats
    axial: Floats
    torque: Floats
    spread: Floats | None
    unsagged: Bools | None = None

    @cached_property
    def piece_extremes(self) -> tuple[Floats, Floats]:
        """The least and greatest N, T, Vz, Vy, My and Mz of each piece, each (6, pieces)."""
        axial, shear = extremes(self.axial), extremes(self.shear)
        if self.spread is None:
            moment = extremes(self.moment)
        else:
            swing = np.zeros_like(self.moment)
            swing[0], swing[1] = self.spread[4:6], self.spread[6:] - self.spread[4:6]
            moment = extremes(self.moment - swing)[0], extremes(self.moment + swing)[1]
        least, greatest = (
            np.vstack([axial[side], self.torque, shear[side], moment[side]]) for side in (0, 1)
        )
        if self.spread is not None:
            least[:4] -= self.spread[:4]
            greatest[:4] += self.spread[:4]
        if self.unsagged is not None:
            for side in (least, greatest):
                np.minimum(side[4], 0.0, out=side[4], where=self.unsagged)
        return least, greatest

    def row_extremes(self) -> tuple[Floats, Floats]:
        """The same for each row."""
        pieces = self.piece_extremes
        least, greatest = (side.take(self.first, axis=1) for side in pieces)
        # Rows of one length reduce as a block, which is several times as fast as reduceat.
        counts = np.diff(self.first, append=len(self.row))
        for count in np.flatnonzero(np.bincount(counts)[2:]) + 2:
            rows = np.flatnonzero(counts == count)
            block = self.first[rows] + np.arange(count)[:, None]
            least[:, rows] = pieces[0].take(block, axis=1).min(axis=1)
            greatest[:, rows] = pieces[1].take(block, axis=1).max(axis=1)
        return least, greatest

    def sizes_at(self, piece: Ints, t: Floats) -> Floats:
        """The sizes of N, T, Vz, Vy, My and Mz at ``t`` (points, pieces), with any spread."""
        sizes = np.empty((6, *t.shape))
        sizes[0] = evaluate(self.axial[:, None, piece], t)
        sizes[1] = self.torque[piece]
        sizes[2:4] = evaluate(self.shear[:, :, None, piece], t)
        sizes[4:] = evaluate(self.moment[:, :, None, piece], t)
        sagging = sizes[4].copy()
        np.abs(sizes, out=sizes)
        if self.unsagged is not None:
            sizes[4] = np.where(self.unsagged[piece], -sagging, sizes[4])
        if self.spread is not None:
            spread = self.spread[:, None, piece]
            sizes[:4] += spread[:4]
            sizes[4:] += spread[4:6] * (1 - t) + spread[6:] * t
        np.maximum(sizes[4], 0.0, out=sizes[4])
        return sizes


class Pieces:
    """The spans cut wherever a diagram changes its polynomial, for one set of situations.

    ``unsagged`` (members,) marks those whose sagging moments are another check's business.
    """

    def __init__(
        self,
        analysis: Analysis,
        spans: Spans,
        situations: Situations,
        *,
        seismic: bool = False,
        unsagged: Bools | None = None,
    ) -> None:
        self.unsagged = None if unsagged is None else unsagged[analysis.mesh.member]
        mesh, loading = analysis.mesh, analysis.loading
        self._mesh = mesh
        self._situations = len(situations)
        self.element, start, end = _cut(analysis, spans, _SEISMIC_PIECES if seismic else 1)
        length = mesh.length[self.element]
        self._xi, self._extent = start / length, (end - start) / length

        tape = np.cumsum(mesh.member_length) - mesh.member_length
        begins = tape[mesh.member[self.element]] + mesh.stations[self.element, 0] + start
        self.first: Ints = np.searchsorted(
            begins + (end - start) / 2, tape[spans.member] + spans.start
        )
        self.counts: Ints = np.diff(self.first, append=len(begins))
        samples = tape[spans.member] + np.linspace(spans.start, spans.end, INTERVALS + 1)
        found = np.searchsorted(begins, samples, side="right") - 1
        piece = np.clip(found, self.first, self.first + self.counts - 1)
        self._sample_piece = piece - self.first
        self._sample_t = np.clip((samples - begins[piece]) / (end - start)[piece], 0.0, 1.0)

        size = end - start
        taylor = size ** np.arange(4)[:, None] / np.array([1.0, 1.0, 2.0, 6.0])[:, None]
        derivatives = loading.members.moment_derivatives(self.element, start)
        gravity = loading.gravity[:, self.element]
        own = np.stack([-start * (length - start) / 2, start - length / 2, 1 + 0 * size, 0 * size])
        # The simply supported element's diagrams under its loads, and under a unit weight.
        self.loaded = superpose(
            _stack_polynomials(derivatives, taylor[..., None]), situations.case_factors
        )
        self.unit_weight = _stack_polynomials(own[:, None] * gravity, taylor)
        self.weight_factor: Floats = loading.self_weight @ situations.case_factors
        self.size: Floats = size

    def diagrams(self, forces: Forces, span: Ints, design: Ints, situation: Ints) -> Diagrams:
        """The diagrams of these rows."""
        counts = self.counts[span]
        row, piece = expand_runs(self.first[span], counts)
        element, design, situation = self.element[piece], design[row], situation[row]
        owner = element * forces.weight.shape[1] + design
        slot = owner * self._situations + situation
        basic = forces.basic.reshape(6, -1).take(slot, axis=1)
        terms = self.loaded.reshape(11, -1).take(piece * self._situations + situation, axis=1)
        weight = forces.weight.take(owner) * self.weight_factor[situation]
        terms += self.unit_weight.take(piece, axis=1) * weight

        moment, axial = terms[:8].reshape(4, 2, len(piece)), terms[8:]
        xi, extent = self._xi[piece], self._extent[piece]
        rise = basic[3::2] - basic[2::2]
        moment[0] += basic[2::2] + rise * xi
        moment[1] += rise * extent
        axial[0] += basic[0]
        if forces.bow is not None:
            bow = bow_derivatives(forces.bow[:, :, element, design, situation], xi)
            moment += bow * (extent ** np.arange(4)[:, None] / [[1], [1], [2], [6]])[:, None]
        spread = None
        if forces.spread is not None:
            spread = np.vstack(
                [
                    forces.spread.basic[:2, element, design, situation],
                    forces.spread.shear[:, element, design, situation],
                    *forces.spread.moments(element, design, situation, np.stack([xi, xi + extent])),
                ]
            )
        shear = slopes(moment, self.size[piece])
        unsagged = None if self.unsagged is None else self.unsagged[element]
        return Diagrams(run_starts(counts), row, moment, shear, axial, basic[1], spread, unsagged)

    def samples(
        self, diagrams: Diagrams, span: Ints, plane: int, points: slice = slice(None)
    ) -> tuple[Floats, Floats | None]:
        """One plane's moment at the ends of equal intervals, and its spread: (points, rows)."""
        piece = self._sample_piece[points].take(span, axis=1) + diagrams.first
        t = self._sample_t[points].take(span, axis=1)
        moment = evaluate(diagrams.moment[:, plane].take(piece, axis=1), t)
        if diagrams.spread is None:
            return moment, None
        start, end = diagrams.spread[4 + plane :: 2].take(piece, axis=1)
        return moment, start + (end - start) * t

    def load_samples(self) -> tuple[Floats, Floats]:
        """My of the simply supported elements at the samples of every span.

        Under their loads it is (points, spans, situations); under a unit weight, (points, spans).
        """
        piece, t = self._sample_piece + self.first, self._sample_t
        return (
            evaluate(self.loaded[0:8:2, piece], t[..., None]),
            evaluate(self.unit_weight[0:8:2, piece], t),
        )


def bow_derivatives(bow: Floats, xi: Floats) -> Floats:
    """The moment of ``Forces.bow`` and its first three derivatives by xi."""
    a, b = bow
    inner, middle = xi * (1 - xi), 1 - 2 * xi
    return np.stack(
        [
            inner * (a + b * middle),
            a * middle + b * (1 - 6 * inner),
            -2 * a - 6 * b * middle,
            12 * b,
        ]
    )


def slopes(moment: Floats, size: Floats) -> Floats:
    """The shear polynomials of cubic moments over pieces of these sizes."""
    powers = np.arange(1.0, 4.0).reshape(3, *[1] * (moment.ndim - 1))
    return moment[1:] * (powers / size)


def _stack_polynomials(derivatives: Floats, taylor: Floats) -> Floats:
    """Eleven rows: a cubic for My and Mz, interleaved, then a quadratic for N."""
    moments = derivatives[:, :2] * taylor[:, None]
    return np.concatenate(
        [moments.reshape(8, *moments.shape[2:]), -derivatives[1:, 2] * taylor[:3]]
    )


def _cut(analysis: Analysis, spans: Spans, divisions: int) -> tuple[Ints, Floats, Floats]:
    """The element, start and end of each piece."""
    mesh, loads = analysis.mesh, analysis.loading.members
    share = mesh.length / mesh.member_length[mesh.member]
    counts = np.where(mesh.is_beam, np.ceil(divisions * share - 1e-9).astype(int), 1)
    counts = np.maximum(counts, 1)
    regular, step = expand_runs(np.zeros_like(counts), counts)
    at_span, span_start = mesh.locate(spans.member, spans.start)
    element = np.concatenate([regular, at_span, loads.element])
    start = np.concatenate([step * (mesh.length / counts)[regular], span_start, loads.position])
    order = np.lexsort((start, element))
    element, start = element[order], start[order]
    new = (np.diff(element, prepend=-1) > 0) | (np.diff(start, prepend=0.0) > TOLERANCE / 2)
    keep = new & (start < mesh.length[element] - TOLERANCE)
    element, start = element[keep], start[keep]
    last = np.diff(element, append=len(mesh.length)) > 0
    return element, start, np.where(last, mesh.length[element], np.roll(start, -1))
