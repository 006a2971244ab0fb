"""What a page is made of. Every ``str`` in a part is shown as plain text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from markupsafe import Markup

Tone: TypeAlias = Literal["", "pass", "fail", "warn"]


@dataclass(frozen=True)
class Usage:
    """A table cell with a utilisation: its figure, a bar, and a mark if it fails."""

    value: float


@dataclass(frozen=True)
class Link:
    """A table cell that leads to the part with this ``anchor``."""

    text: str
    anchor: str


Cell: TypeAlias = str | Usage | Link


@dataclass(frozen=True)
class Heading:
    """Within a section."""

    text: str


@dataclass(frozen=True)
class Text:
    """A paragraph. A ``small`` one explains the part above it."""

    text: str
    small: bool = False


@dataclass(frozen=True)
class Bullets:
    """A list under a heading; nothing if it has no items."""

    heading: str
    items: Sequence[str]
    tone: Tone = ""


@dataclass(frozen=True)
class Facts:
    """Pairs of a name and its value."""

    pairs: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Verdict:
    """The banner that opens a report, with a few large ``figures``: value, then caption."""

    text: str
    tone: Tone
    figures: Sequence[tuple[str, str]] = ()


@dataclass(frozen=True)
class Table:
    """A column whose heading starts with ">" is set right. Nothing is shown without rows."""

    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    total: Sequence[Cell] = ()


@dataclass(frozen=True)
class Chart:
    """A plotly figure as plain lists and dicts, drawn when it first comes into view.

    Its strings are escaped for plotly's own markup, unless they are ``Markup``. Users' text goes in
    ``hovertext``, never in a ``hovertemplate``, and names go on an axis of type "category".
    """

    caption: str
    traces: Sequence[Mapping[str, Any]]
    layout: Mapping[str, Any]
    height: int = 340


@dataclass(frozen=True)
class Html:
    """A part with a template of its own, from ``_page.fragment``."""

    markup: Markup


@dataclass(frozen=True)
class Fold:
    """Parts that open on a click. They are printed open, unless they are too long for paper."""

    summary: str
    parts: Sequence["Part"]
    anchor: str = ""
    is_open: bool = False
    printed: bool = True
    usage: Usage | None = None


@dataclass(frozen=True)
class Columns:
    """Parts side by side, where the screen is wide enough."""

    parts: Sequence["Part"]


Part: TypeAlias = Heading | Text | Bullets | Facts | Verdict | Table | Chart | Html | Fold | Columns


@dataclass(frozen=True)
class Section:
    """An entry of the page's menu; it is left out if it has no parts."""

    anchor: str
    title: str
    parts: Sequence[Part]
