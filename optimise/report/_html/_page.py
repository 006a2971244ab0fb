"""Turns sections into one file, with its styles, scripts and data inside."""

import base64
import hashlib
import html
import re
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from pydantic_core import to_json

from optimise.checks._records import LIMIT
from optimise.report._html._parts import Chart, Html, Section
from optimise.report._numbers import utilisation_text
from optimise.report._plain import plain
from optimise.study._version import __version__

_PACKAGE, _ASSETS = "optimise.report._html", "assets"
_LONG_WORD = re.compile(r"\S{25}")  # it may break anywhere, or it pushes its table off the paper


def page(title: str, subtitle: str, sections: Sequence[Section], *assets: str) -> str:
    """The whole file. ``assets`` names the styles and scripts that it needs besides its own."""
    names = ("page.css", "page.js", *assets)
    own = {name: (files(_PACKAGE) / _ASSETS / name).read_text("utf-8") for name in names}
    plotly = (files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8")
    scripts = [plotly, *(text for name, text in own.items() if name.endswith(".js"))]
    return (
        _environment()
        .get_template("page.html")
        .render(
            title=title,
            subtitle=subtitle,
            version=__version__,
            sections=[section for section in sections if section.parts],
            styles=[Markup(text) for name, text in own.items() if name.endswith(".css")],
            scripts=[Markup(text) for text in scripts],
            hashes=Markup(" ".join(map(_script_hash, scripts))),
        )
    )


def fragment(template: str, **values: Any) -> Html:
    """A part from a template in the assets, which may use the macros of ``parts.html``."""
    return Html(Markup(_environment().get_template(template).render(**values)))


def for_plotly(data: Any) -> Any:
    """The same data, with text that plotly cannot take for its own tags."""
    if isinstance(data, Markup):
        return str(data)
    if isinstance(data, str):
        return html.escape(plain(data), quote=False)
    if isinstance(data, Mapping):
        return {key: for_plotly(value) for key, value in data.items()}
    if isinstance(data, np.ndarray | np.generic):
        return for_plotly(data.tolist())
    if isinstance(data, list | tuple):
        return [for_plotly(value) for value in data]
    return data


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(_PACKAGE, _ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: plain(value) if type(value) is str else value,
    )
    environment.filters |= {
        "data": _data,
        "figure": _figure,
        "kind": lambda part: type(part).__name__,
        "usage": utilisation_text,
    }
    environment.tests["unbroken"] = _LONG_WORD.search
    environment.globals["LIMIT"] = LIMIT
    return environment


def _figure(chart: Chart) -> Markup:
    return _data(for_plotly({"data": chart.traces, "layout": chart.layout}))


def _data(data: Any) -> Markup:
    """JSON that cannot end the script element that holds it."""
    text = to_json(data, inf_nan_mode="null").decode()
    return Markup(re.sub("[<>&]", lambda found: f"\\u{ord(found[0]):04x}", text))


def _script_hash(script: str) -> str:
    """The page's policy lets only these scripts run."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
