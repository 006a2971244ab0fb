"""A combination's factors, as an engineer writes them."""

import re
from collections.abc import Mapping

from optimise.study._dossier import Checked

_LEAN = "lean "


def factors_text(factors: Mapping[str, float]) -> str:
    """Such as "1.35 G + 1.5 Q"."""
    terms = [
        ("- " if factor < 0 else "+ ") + ("" if abs(factor) == 1 else f"{abs(factor):.4g} ") + case
        for case, factor in factors.items()
        if factor
    ]
    return " ".join(terms).removeprefix("+ ") or "no load"


def is_spelt_out(name: str, factors: Mapping[str, float]) -> bool:
    """Whether a name only repeats the factors, perhaps with brackets or in another order."""
    text = factors_text(factors)
    own, named = (set(re.findall(r"[^\s()]+", each)) for each in (text, name))
    return name in (text, f"1.0 {text}") or (" + " in name and own <= named)


def described(checked: Checked, label: str) -> str:
    """A finding's ``combination`` with its factors, and without saying them twice."""
    text = combination_text(checked, label)
    names = (
        each.name
        for each in checked.inspection.structure.model.combinations
        if is_spelt_out(each.name, each.factors)
    )
    return f"{label}: {text}" if text and not label.startswith(tuple(names)) else text or label


def combination_text(checked: Checked, label: str) -> str:
    """The factors behind a finding's ``combination``, with its lean or earthquake; "" if none."""
    analysis = checked.inspection.trial.problem.analysis
    factors = {each.name: each.factors for each in analysis.model.combinations}
    for situations in (analysis.ultimate, analysis.seismic):
        for index, name in enumerate(situations.combinations):
            if situations.label(index) == label:
                return factors_text(factors[name]) + _variant_text(situations.variants[index])
    return factors_text(factors[label]) if label in factors else ""


def _variant_text(variant: str) -> str:
    if variant.startswith(_LEAN):
        return f", with the sway imperfection towards {variant.removeprefix(_LEAN)}"
    return f" ± ({variant.replace('0.3E', '0.3 E')})" if variant else ""
