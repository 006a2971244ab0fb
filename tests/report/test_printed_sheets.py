"""A reader with a calculator gets each sheet's ratio from the page alone."""

import html
import math
import re

import pytest

from optimise.report._html._design._notation import formula_markup, symbol_markup, unit_text
from optimise.report._writing import save_report
from optimise.study._dossier import dossier_of
from optimise.study._problem import load_problem
from tests.report.page import body, rows, section, words

_SIGNS = {"·": "*", "√": "sqrt", "π": "pi", "≤": "<=", "≥": ">=", "\u2212": "-", "^": "**"}
_FUNCTIONS = {"abs": abs, "min": min, "max": max, "sqrt": math.sqrt, "pi": math.pi}


def _calculate(formula, values):
    text = re.sub("<var>.*?</var>", lambda found: f"({values[found[0]]!r})", formula)
    text = html.unescape(re.sub("<sup>(.*?)</sup>", r"**(\1)", text))
    text = re.sub(r"(?<![<>!])=", "==", text).translate(str.maketrans(_SIGNS))
    return eval(text, {"__builtins__": {}, **_FUNCTIONS})


def _followed(sheet):
    """The ratio, from the printed inputs alone: each formula's own result is carried on."""
    values = {}
    for _, symbol, formula, value, _, _ in rows(sheet, ' class="step"'):
        try:
            values[symbol] = float(value)
        except ValueError:
            values[symbol] = html.unescape(value)
        if formula:
            values[symbol] = _calculate(formula, values)
    assert formula or values[symbol] == 0
    return values[symbol]


@pytest.mark.parametrize("study", ["stage", "studies/moment-frame.toml", "studies/truss10.json"])
def test_each_groups_ratio_follows_from_its_printed_sheet(study, tmp_path):
    problem = load_problem(study)
    design = {g.name: g.baseline or g.candidates[-1] for g in problem.structure.groups}
    dossier = dossier_of(problem, problem, design)
    page = section(body(save_report(dossier, tmp_path)), "sheets")
    followed = {}
    for summary, sheet in re.findall("<summary>(.*?)</summary>(.*?)</details>", page, re.DOTALL):
        ratio, name = _followed(sheet), words(summary).split(" · ")[0]
        assert ratio == pytest.approx(float(words(summary).split()[-1]), 0.005, 0.011), summary
        followed.setdefault(name, ratio)
    for name, group in dossier.subject.record["groups"].items():
        assert followed[name] == pytest.approx(group["utilisation"], 0.005, 0.002)


def test_symbols_formulas_and_units_are_set_as_by_hand():
    assert symbol_markup("chi_LT") == "<var>χ<sub>LT</sub></var>"
    assert symbol_markup("<b>_&") == "<var>&lt;b&gt;<sub>&amp;</sub></var>"
    written = formula_markup("pi**2 * {E} / sqrt({L_cr}) * 1e-3")
    assert written == "π<sup>2</sup> · <var>E</var> / √(<var>L<sub>cr</sub></var>) · 1e-3"
    assert unit_text("cm4") == "cm⁴"
