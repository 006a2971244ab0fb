"""The lengths of one span, its forces in one situation, and where along the member they act."""

from dataclasses import replace

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._diagrams import INTERVALS, Diagrams, Pieces
from optimise.analysis._polynomials import evaluate
from optimise.checks._members._section_check import NO_MOMENT
from optimise.checks._members._sheets._working import MemberWorking
from optimise.checks._members._span_check import telling_points
from optimise.checks._members._spans import SpanData
from optimise.checks._sheet import FORCES

AT_STATION = "(x)"


def _figure(value: float) -> str:
    return np.format_float_positional(round(value, 4) + 0.0, 4, fractional=False, trim="-")


class Along:
    """``diagrams`` are those of the one ``span``."""

    def __init__(self, data: SpanData, pieces: Pieces, diagrams: Diagrams, span: int) -> None:
        self._data, self._pieces, self._diagrams, self._span = data, pieces, diagrams, span
        self.piece = np.arange(len(diagrams.row))
        self._size = pieces.size[pieces.first[span] + self.piece]
        self._start = data.spans.start[span] + np.cumsum(self._size) - self._size

    def lengths(self, working: MemberWorking) -> None:
        """The span, and its buckling lengths."""
        data, span = self._data, self._span
        working.part("Lengths")
        ends = f"x = {data.spans.start[span]:.2f} to {data.spans.end[span]:.2f} m"
        working.step("L", data.length[span], "m", f"span checked, from {ends} along the member")
        modes = {"y": "about y", "z": "about z", "v": "about v", "T": "in torsion"}
        for (axis, mode), length in zip(modes.items(), data.lengths[:, span], strict=True):
            working.offer(f"L_cr,{axis}", length, "m", f"buckling length {mode}")
        working.offer("L_LT", data.lateral_length[span], "m", "length between lateral restraints")

    def largest(self, working: MemberWorking, compression: Floats, *, every: bool = True) -> None:
        """The span's largest forces; unless ``every``, only those that a formula uses."""
        diagrams = self._diagrams
        least, greatest = diagrams.row_extremes()
        peaks = [compression, np.maximum(greatest[0], 0.0), *np.maximum(greatest, -least)[1:]]
        even = np.linspace(0.0, 1.0, 5 * INTERVALS + 1)[:, None] + np.zeros(len(self.piece))
        t = np.vstack([even, telling_points(diagrams.moment)])
        axial = evaluate(diagrams.axial[:, None], t)
        swing = 0.0 if diagrams.spread is None else diagrams.spread[0]
        sizes = [swing - axial, swing + axial, *diagrams.sizes_at(self.piece, t)[1:]]
        names = (("N_c,Ed", "kN", "compression"), ("N_t,Ed", "kN", "tension"), *FORCES[1:])
        working.part("Largest design forces in the span")
        for (symbol, unit, meaning), peak, size in zip(names, peaks, sizes, strict=True):
            acts = peak[0] > NO_MOMENT
            where = f", at x = {self._position(t).flat[size.argmax()]:.2f} m"
            varies = acts and np.ptp(size) > 1e-6 * peak[0]
            write = working.step if every and acts else working.offer
            write(symbol, peak, unit, meaning + where * bool(varies))
        self._notes(working)

    def station(self, working: MemberWorking, t: Floats, sizes: Floats, ratios: Floats) -> Floats:
        """The forces (6, 1) at the point of ``t`` that has the largest of ``ratios``."""
        worst = int(ratios.argmax())
        working.part("Design forces at the governing cross-section")
        working.step("x", self._position(t).flat[worst], "m", "from the start of the member")
        forces = sizes.reshape(6, -1)[:, [worst]]
        for (symbol, unit, meaning), size in zip(FORCES, forces, strict=True):
            write = working.step if size[0] > NO_MOMENT else working.offer
            write(symbol + AT_STATION, size, unit, f"size of the {meaning}")
        return forces

    def diagram(self, working: MemberWorking, plane: int) -> None:
        """A note of one moment's shape, from which M_cr and C_m follow."""
        quarters = slice(None, None, INTERVALS // 4)
        span = np.array([self._span])
        moment, spread = self._pieces.samples(self._diagrams, span, plane, quarters)
        values = [_figure(value) for value in moment[:, 0]]
        if spread is not None:
            values = [f"{m} ± {_figure(s)}" for m, s in zip(values, spread[:, 0], strict=True)]
        working.note(f"M{'yz'[plane]} at the span's ends and quarters: {', '.join(values)} kNm.")

    def _position(self, t: Floats) -> Floats:
        return np.asarray(self._start + t * self._size)

    def _notes(self, working: MemberWorking) -> None:
        diagrams = self._diagrams
        if diagrams.spread is not None:
            least, greatest = replace(diagrams, spread=None).row_extremes()
            sizes = np.maximum(greatest, -least)[:, 0]
            working.note(
                "The earthquake's forces have no sign and add in the worse sense. Without them "
                f"the span has at most N = {_figure(sizes[0])} kN, My = {_figure(sizes[4])} kNm "
                f"and Mz = {_figure(sizes[5])} kNm."
            )
        if diagrams.unsagged is not None and diagrams.unsagged.any():
            working.note("My counts only where it hogs: sagging is left to the composite section.")
