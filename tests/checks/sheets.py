"""Follows calculation sheets as a reader with a calculator would."""

import math
import re

import pytest

from optimise.checks._inspection import Inspection
from optimise.checks._records import FAILED
from optimise.report._numbers import significant

_FUNCTIONS = {"abs": abs, "min": min, "max": max, "sqrt": math.sqrt, "pi": math.pi}


def evaluate(formula, values):
    expression = re.sub(r"\{([^{}]+)\}", lambda found: f"({values[found[1]]!r})", formula)
    return eval(expression, {"__builtins__": {}, **_FUNCTIONS})


def assert_follows(sheet, finding):
    """Each formula gives its value from the printed ones, and the last is the utilisation."""
    assert sheet is not None, f"{finding.check} has no sheet"
    printed, exact = {}, {}
    for step in sheet.steps:
        where = f"{finding.check} in {finding.group}: {step.symbol} = {step.formula}"
        assert step.meaning and step.symbol not in printed, where
        if step.formula and finding.utilisation < FAILED:
            assert evaluate(step.formula, exact) == pytest.approx(step.value, 1e-6, 1e-9), where
            assert evaluate(step.formula, printed) == pytest.approx(step.value, 1e-2, 2e-3), where
        if step.symbol:
            is_rounded = isinstance(step.value, float)
            exact[step.symbol] = step.value
            printed[step.symbol] = float(significant(step.value)) if is_rounded else step.value
    ratio = sheet.steps[-1]
    assert ratio.formula or finding.utilisation in (0, FAILED), finding.check
    assert min(FAILED, ratio.value) == pytest.approx(finding.utilisation, 1e-6, 1e-9), finding.check


def followed_checks(structure, design=None, only=lambda finding: True):
    """Follows the sheets of a design's findings, and returns the names of their checks."""
    inspection = Inspection(structure, design or structure.baseline)
    findings = list(filter(only, inspection.assessment.findings))
    for finding in findings:
        assert_follows(inspection.sheet(finding), finding)
    return {finding.check for finding in findings}


def sheet_values(structure, check):
    """By symbol, from the sheet of a check's worst finding in the baseline."""
    inspection = Inspection(structure, structure.baseline)
    finding = next(f for f in inspection.assessment.findings if f.check == check)
    return {step.symbol: step.value for step in inspection.sheet(finding).steps}
