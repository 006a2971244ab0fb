"""A combination's factors, as an engineer writes them."""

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
