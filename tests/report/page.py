"""Reads a report's text as its reader sees it, without a browser."""

import html
import re
from pathlib import Path


def body(path):
    """The markup of a report, less its scripts."""
    text = Path(path).read_text(encoding="utf-8")
    return re.sub(r"<script.*?</script>", "", text[text.index("<body>") :], flags=re.DOTALL)


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def section(markup, anchor):
    """Empty if the report has none."""
    found = re.search(rf'<section id="{anchor}">(.*?)</section>', markup, re.DOTALL)
    return found[1] if found else ""


def rows(markup, kind=""):
    """The markup of each cell, row by row."""
    found = re.findall(rf"<tr{kind}>(.*?)</tr>", markup, re.DOTALL)
    return [re.findall(r"<td[^>]*>(.*?)</td>", row, re.DOTALL) for row in found if "<td" in row]
