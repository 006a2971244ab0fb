"""The report of a sweep. It analyses nothing: all that it shows is in the sweep's folder."""

from collections.abc import Callable, Sequence
from pathlib import Path

from optimise.report._html._page import page
from optimise.report._html._parts import Part, Section
from optimise.report._html._sweep._axes import Axis, axes_of
from optimise.report._html._sweep._findings import baseline, governing, masses
from optimise.report._html._sweep._summary import inputs, summary
from optimise.report._html._sweep._tables import points, sections, without_design
from optimise.report._sweep import key_label
from optimise.study._sweep._stored import StoredSweep, read_stored_sweep

_SECTIONS: tuple[tuple[str, str, Callable[[StoredSweep, Sequence[Axis]], list[Part]]], ...] = (
    ("summary", "Summary", summary),
    ("mass", "Mass", masses),
    ("governing", "What governs where", governing),
    ("baseline", "Where the {baseline} passes", baseline),
    ("without", "Points without a design", without_design),
    ("sections", "Sections", sections),
    ("points", "Points", points),
    ("inputs", "Inputs", inputs),
)


def sweep_report(folder: Path) -> str:
    """The text of ``report.html``."""
    sweep = read_stored_sweep(folder)
    axes = axes_of(sweep)
    old = "thesis design" if sweep.baseline_is_source else "baseline"
    shown = [
        Section(anchor, title.format(baseline=old), parts(sweep, axes))
        for anchor, title, parts in _SECTIONS
    ]
    subtitle = f"A sweep over {', '.join(map(key_label, sweep.summary.keys))}"
    return page(sweep.summary.title or "Sweep", subtitle, shown)
