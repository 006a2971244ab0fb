"""The report of one design: its sections, in the order that a checking engineer reads them."""

import logging
from collections.abc import Callable, Sequence

from optimise.report._html._design._actions import actions
from optimise.report._html._design._bill import bill
from optimise.report._html._design._earthquake import earthquake
from optimise.report._html._design._forces import forces
from optimise.report._html._design._groups import groups
from optimise.report._html._design._inputs import inputs
from optimise.report._html._design._pushover import pushover
from optimise.report._html._design._search import search
from optimise.report._html._design._sheets import sheets
from optimise.report._html._design._summary import subtitle, summary
from optimise.report._html._design._viewer import viewer
from optimise.report._html._page import page
from optimise.report._html._parts import Bullets, Part, Section
from optimise.study._dossier import Dossier
from optimise.study._workers import one_blas_thread

_SECTIONS: tuple[tuple[str, str, Callable[[Dossier], Sequence[Part]]], ...] = (
    ("summary", "Summary", summary),
    ("model", "Model", viewer),
    ("groups", "Sections and checks", groups),
    ("search", "Search", search),
    ("earthquake", "Earthquake and drift", earthquake),
    ("pushover", "Pushover", pushover),
    ("sheets", "Calculation sheets", sheets),
    ("actions", "Loads", actions),
    ("forces", "Reactions and joints", forces),
    ("bill", "Bill of steel", bill),
    ("inputs", "Inputs", inputs),
)


def design_report(dossier: Dossier) -> str:
    """The text of ``report.html``."""
    with one_blas_thread():
        sections = [_section(dossier, *entry) for entry in _SECTIONS]
    title = dossier.problem.settings.title or dossier.problem.name
    return page(title, subtitle(dossier), sections, "sheet.css", "viewer.css", "viewer.js")


def _section(
    dossier: Dossier, anchor: str, title: str, parts: Callable[[Dossier], Sequence[Part]]
) -> Section:
    """A fault in one section must not cost the reader the others."""
    try:
        return Section(anchor, title, parts(dossier))
    except Exception as error:
        fault = f"The report's section '{title}' could not be made: {error!r}."
        logging.getLogger(__name__).warning(fault)
        return Section(anchor, title, [Bullets("Missing", [fault], "warn")])
