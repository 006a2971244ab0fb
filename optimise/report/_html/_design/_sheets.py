"""The calculation sheets: which findings get one, and how it is set out."""

from collections.abc import Iterator

from optimise.checks._records import FIT, LIMIT, Finding
from optimise.checks._sheet import Sheet
from optimise.report._html._design._combinations import described
from optimise.report._html._design._notation import formula_markup, symbol_markup, unit_text
from optimise.report._html._page import fragment
from optimise.report._html._parts import Facts, Fold, Heading, Part, Text, Usage
from optimise.report._numbers import significant
from optimise.report._wording import WHOLE
from optimise.study._dossier import Checked, Dossier

# The clauses on a member's resistance.
_STRENGTH = ("EN 1993-1-1 6.", "EN 1994-1-1 6.")


def sheet_anchors(dossier: Dossier) -> dict[Finding, str]:
    """The findings that have a sheet, in the order of the page."""
    assessment = dossier.subject.inspection.assessment
    by_group: dict[str | None, list[Finding]] = {name: [] for name in (*assessment.groups, None)}
    for finding in assessment.findings:
        by_group[finding.group].append(finding)
    chosen: list[Finding] = []
    for name, findings in by_group.items():
        if name is None:
            chosen += findings
            continue
        # A rule of fit, drift or capacity may govern, and the member's strength still matters.
        loaded = (f for f in findings if f.check != FIT or f.utilisation > LIMIT)
        strength = (f for f in findings if f.clause.startswith(_STRENGTH))
        chosen += filter(None, (*findings[:1], next(loaded, None), next(strength, None)))
    return {each: f"sheet-{n}" for n, each in enumerate(dict.fromkeys(chosen), 1)}


def sheets(dossier: Dossier) -> list[Part]:
    """The first is open, as a sample of the rest."""
    subject, anchors = dossier.subject, sheet_anchors(dossier)
    if not anchors:
        return []
    parts: list[Part] = [
        Text(
            "For each group: its governing check and, where that is not one of strength, its "
            "highest check of strength too. The values are those of the checks themselves, "
            "rounded to four digits; the formulas take them in the units shown."
        )
    ]
    for number, (finding, anchor) in enumerate(anchors.items()):
        if finding.group is None and number and list(anchors)[number - 1].group is not None:
            parts.append(Heading("The whole structure"))
        section = subject.design[finding.group].name if finding.group else ""
        name = " · ".join(filter(None, (finding.group or WHOLE, section, finding.check)))
        body = [Facts(list(_facts(subject, finding))), *_working(subject.inspection.sheet(finding))]
        parts.append(Fold(name, body, anchor, not number, usage=Usage(finding.utilisation)))
    return parts


def _facts(subject: Checked, finding: Finding) -> Iterator[tuple[str, str]]:
    if finding.member:
        yield "Member", finding.member
    if finding.combination:
        yield "Combination", described(subject, finding.combination)
    if finding.clause:
        yield "Clause", finding.clause
    if finding.remedy and finding.utilisation > LIMIT:
        yield "Remedy", finding.remedy


def _working(sheet: Sheet | None) -> Iterator[Part]:
    if sheet is None:
        yield Text("This check has no intermediate values to show.", small=True)
        return
    rows = [
        {
            "part": step.part,
            "meaning": step.meaning,
            "symbol": symbol_markup(step.symbol),
            "formula": formula_markup(step.formula),
            "value": significant(step.value),
            "unit": unit_text(step.unit),
            "clause": step.clause,
        }
        for step in sheet.steps
    ]
    yield fragment("sheet.html", rows=rows)
    yield from (Text(note, small=True) for note in sheet.notes)
