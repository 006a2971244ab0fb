"""The documentation's pages, and the examples on them."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *ROOT.glob("results/README.md")]

_FENCED = re.compile(r"^ *```(\w*)\n(.*?)^ *```", flags=re.DOTALL | re.MULTILINE)


def label(page: Path) -> str:
    return page.relative_to(ROOT).as_posix()


def text_of(page: str | Path) -> str:
    """A page by its path, or by its name in docs/."""
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def blocks(page: str | Path, language: str) -> list[str]:
    return [code for named, code in _FENCED.findall(text_of(page)) if named == language]


def prose(page: Path) -> str:
    """The page without its blocks."""
    return _FENCED.sub("", text_of(page))


def saved_files(page: str | Path) -> dict[str, str]:
    """Each block that follows a paragraph which says under what name to save it."""
    pattern = r"(?:as|This is)\s`(\w+\.\w+)`[^`]*```\w+\n(.*?)^```"
    return dict(re.findall(pattern, text_of(page), flags=re.DOTALL | re.MULTILINE))
