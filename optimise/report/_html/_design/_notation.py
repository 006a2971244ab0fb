"""Sets a sheet's symbols, formulas and units as an engineer writes them."""

import re

from markupsafe import Markup, escape

_GREEK = dict(
    zip(
        """alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi
        chi psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega""".split(),  # noqa: SIM905
        "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΣΦΨΩ",
        strict=True,
    )
)
_SIGNS = {"*": "·", "sqrt": "√", "pi": _GREEK["pi"], "<=": "≤", ">=": "≥", "==": "=", "-": "\u2212"}
_TOKEN = re.compile(
    r"\{(?P<symbol>[^{}]+)\}| ?\*\* ?(?P<power>[\d.]+|\([\d./ -]+\))|[\d.]+e-?\d+|<=|>=|==|\w+|.",
    re.DOTALL,
)
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def symbol_markup(symbol: str) -> Markup:
    """ "chi_LT" becomes a chi with the subscript LT."""
    letter, _, index = symbol.partition("_")
    lowered = Markup("<sub>{}</sub>").format(_greek(index).replace("_", ",")) if index else ""
    return Markup("<var>{}{}</var>").format(_greek(letter), lowered)


def formula_markup(formula: str) -> Markup:
    """With its symbols set, its powers raised, and dots for its products."""

    def written(token: re.Match[str]) -> Markup:
        if token["symbol"]:
            return symbol_markup(token["symbol"])
        if token["power"]:
            return Markup("<sup>{}</sup>").format(token["power"].strip("()").replace(" ", ""))
        return escape(_SIGNS.get(token[0], token[0]))

    text = Markup().join(map(written, _TOKEN.finditer(formula)))
    return text.replace("··", "^")


def unit_text(unit: str) -> str:
    """ "cm4" gets its power raised."""
    return re.sub(r"(?<=[ms])\d", lambda found: found[0].translate(_RAISED), unit)


def _greek(text: str) -> str:
    return re.sub("[A-Za-z]+", lambda found: _GREEK.get(found[0], found[0]), text)
