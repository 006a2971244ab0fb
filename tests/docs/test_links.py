"""Links between the pages, and the paths that they name."""

import re
from urllib.parse import unquote

import pytest

from tests.docs.pages import PAGES, ROOT, label, prose


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ +(.*)", prose(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(page, link):
    path, _, anchor = unquote(link).partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or target.suffix != ".md" or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=label)
def test_relative_links_resolve(page):
    links = re.findall(r"\]\((?!\w+:)([^)\s]+)", prose(page))
    assert [link for link in links if not resolves(page, link)] == []


@pytest.mark.parametrize("page", PAGES, ids=label)
def test_the_files_of_the_repository_that_a_page_names_exist(page):
    folders = "benchmarks|docs|optimise|structures|studies|tests"
    paths = re.findall(rf"(?<=[` ])(?:{folders})/[a-z0-9_./-]*[a-z0-9](?=[` ])", prose(page))
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_a_missing_page_or_heading_is_seen():
    page = ROOT / "docs/extending.md"
    assert resolves(page, "#a-check") and resolves(page, "../README.md#steel-optimise")
    assert not any(resolves(page, link) for link in ("#none", "none.md", "python.md#a-check"))
