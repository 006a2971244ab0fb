"""The modes of a design: on its spectra, and in a table."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.checks._inspection import Inspection
from optimise.eurocode._en1998 import Spectrum
from optimise.model._loads import Earthquake
from optimise.report._html._names import baseline_label, subject_label
from optimise.report._html._palette import BASELINE, DESIGN, LIMIT_LINE
from optimise.report._html._parts import Chart, Columns, Part, Table, Text
from optimise.study._dossier import Dossier

_FIRST_LISTED, _NOTABLE_SHARE = 6, 0.02


@dataclass(frozen=True)
class Vibration:
    """``periods`` (modes,) in s, and each mode's ``shares`` (3 axes, modes) of the moving mass."""

    periods: Floats
    shares: Floats

    @classmethod
    def of(cls, inspection: Inspection) -> Self:
        """With ties, in the first sense of sway."""
        modes = inspection.trial.response.modes
        real = modes.periods[0] > 0
        moving = np.maximum(modes.moving_mass[0], 1e-30)[:, None]
        return cls(modes.periods[0, real], modes.participation[0][:, real] ** 2 / moving)

    def notable(self, axes: list[int]) -> Ints:
        """The longest modes, and any other that moves much mass along one of the axes."""
        listed = np.arange(len(self.periods)) < _FIRST_LISTED
        listed[[self.main(axis) for axis in axes]] = True
        return np.flatnonzero(listed | (self.shares[axes] >= _NOTABLE_SHARE).any(axis=0))

    def main(self, axis: int) -> int:
        """The mode that moves most mass."""
        return int(self.shares[axis].argmax())


def spectra(dossier: Dossier, earthquake: Earthquake) -> Iterator[Part]:
    """The horizontal spectrum, and the vertical one if it acts."""
    axes = dossier.subject.inspection.trial.problem.analysis.shaking.axes
    charts = [_chart(dossier, "Horizontal spectrum", earthquake.spectrum, axes)]
    if "z" in earthquake.directions:
        charts.append(_chart(dossier, "Vertical spectrum", earthquake.spectra[-1], [2]))
    yield Columns(charts)
    yield Text(
        "A marker is a mode, and its area grows with the mass that it moves. A label marks the "
        "mode that moves most in a direction.",
        small=True,
    )


def mode_table(inspection: Inspection) -> Iterator[Part]:
    """Along the earthquake's directions."""
    shaken, vibration = inspection.trial.problem.analysis, Vibration.of(inspection)
    axes, count = shaken.shaking.all_axes, len(vibration.periods)
    shares = 100 * vibration.shares[axes]
    sums, listed = shares.cumsum(axis=1), vibration.notable(axes)
    names = ["xyz"[axis] for axis in axes]
    yield Table(
        ("Mode", ">T, s", *(f">Mass {n}, %" for n in names), *(f">Sum {n}, %" for n in names)),
        [
            (
                str(mode + 1),
                f"{vibration.periods[mode]:.3f}",
                *(f"{share:.1f}" for share in (*shares[:, mode], *sums[:, mode])),
            )
            for mode in listed
        ],
        (f"All {count}", "", *[""] * len(axes), *(f"{s:.1f}" for s in shares.sum(axis=1))),
    )
    notes = ["The modes are combined by CQC."]
    if len(listed) < count:
        notes.append(
            f"After the first {_FIRST_LISTED}, only those that move {100 * _NOTABLE_SHARE:.0f} % "
            "of the mass are listed; the sums count all."
        )
    if inspection.trial.response.modes.missing is not None:
        notes.append("The mass that they leave out is added as a static correction.")
    if shaken.ties.size:
        notes.append("Ties work in one sense of sway: these are the modes of the first sense.")
    yield Text(" ".join(notes), small=True)


def _chart(dossier: Dossier, caption: str, spectrum: Spectrum, axes: list[int]) -> Chart:
    own = Vibration.of(dossier.subject.inspection)
    markers = [_markers(own, spectrum, axes, subject_label(dossier), DESIGN)]
    old = dossier.baseline.inspection if dossier.baseline else None
    earthquake = dossier.subject.inspection.structure.model.earthquake
    if old and not old.is_singular and old.structure.model.earthquake == earthquake:
        name = baseline_label(dossier)
        markers.insert(0, _markers(Vibration.of(old), spectrum, axes, name, BASELINE))
    longest = max(1.25 * spectrum.t_d, *(1.15 * x for each in markers for x in each["x"]))
    periods = np.union1d(np.linspace(0, longest, 160), [spectrum.t_b, spectrum.t_c, spectrum.t_d])

    def curve(name: str, ordinates: Floats, dash: str) -> dict[str, Any]:
        return {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": periods.round(4),
            "y": ordinates.round(4),
            "line": {"color": LIMIT_LINE, "dash": dash, "width": 1.5},
            "hoverinfo": "x+y",
        }

    curves = [curve("Elastic, Se", spectrum.elastic(periods), "dash")] * (not spectrum.is_elastic)
    name = "Elastic, used for design" if spectrum.is_elastic else f"Design, q = {spectrum.q:g}"
    curves.append(curve(name, spectrum.design(periods), "solid"))
    layout = {
        "xaxis": {"title": {"text": "Period, s"}, "range": [0, longest]},
        "yaxis": {"title": {"text": "Acceleration, m/s²"}, "rangemode": "tozero"},
        "annotations": list(_labels(own, spectrum, axes)),
    }
    return Chart(caption, [*curves, *markers], layout)


def _markers(
    vibration: Vibration, spectrum: Spectrum, axes: list[int], design: str, colour: str
) -> dict[str, Any]:
    modes = vibration.notable(axes)
    periods, shares = vibration.periods[modes], vibration.shares[axes][:, modes]
    return {
        "type": "scatter",
        "mode": "markers",
        "name": f"{design}: modes",
        "x": periods.round(4),
        "y": spectrum.design(periods).round(4),
        "marker": {"color": colour, "size": np.sqrt(25 + 300 * shares.max(axis=0)).round(1)},
        "hoverinfo": "text",
        "hovertext": [
            f"Mode {mode + 1}, {period:.3f} s: "
            + ", ".join(f"{s:.0%} in {'xyz'[a]}" for a, s in zip(axes, share, strict=True))
            for mode, period, share in zip(modes, periods, shares.T, strict=True)
        ],
    }


def _labels(vibration: Vibration, spectrum: Spectrum, axes: list[int]) -> Iterator[dict[str, Any]]:
    """Each stands higher than the last, for the periods may be close."""
    for rank, axis in enumerate(sorted(axes, key=vibration.main)):
        period = vibration.periods[vibration.main(axis)]
        yield {
            "text": f"{'xyz'[axis]}: {period:.2f} s",
            "x": round(period, 4),
            "y": spectrum.design(period).round(4),
            "ax": 16,
            "ay": -22 * (rank + 1),
            "xanchor": "left",
            "arrowwidth": 1,
            "arrowcolor": DESIGN,
            "font": {"color": DESIGN},
        }
