"""The named sites of a sweep, from a CSV file or a list of tables."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from optimise._errors import InputError
from optimise.exchange._input._numbers import decimal_mark, parse_number
from optimise.exchange._input._source import Source, parse_assignments
from optimise.exchange._input._table import find_grid
from optimise.exchange._input._text import read_text
from optimise.model._site import Site

NAME = "name"
_OF_SITE = {key.casefold(): f"site.{key}" for key in Site.model_fields} | {NAME: NAME}


def read_sites(given: Any, source: Source, folder: Path) -> list[dict[str, Any]]:
    """Each site's name and its values by dotted key. A key of ``[site]`` may stand alone."""
    with source.blaming("sweep", "sites"):
        if isinstance(given, str) and given.strip():
            given = _rows(folder / given.strip().replace("\\", "/"))
        if not isinstance(given, list | tuple) or not all(isinstance(s, Mapping) for s in given):
            raise InputError('expected a path, as in "sites.csv", or a list of tables.')
        if not given:
            raise InputError("there is no site. Add one.")
        sites: dict[str, dict[str, Any]] = {}
        for number, site in enumerate(given, start=1):
            values = {_dotted(str(key)): value for key, value in site.items()}
            name = str(values.get(NAME, ""))
            if not name:
                raise InputError(f"site {number} has no name. Give it one.")
            if name in sites:
                raise InputError(f"two sites are called '{name}'. Rename one.")
            sites[name] = values | {NAME: name}
    return list(sites.values())


def _dotted(key: str) -> str:
    return _OF_SITE.get(key.casefold(), key)


def _rows(path: Path) -> list[dict[str, Any]]:
    grid = find_grid(
        read_text(path), path, lambda cells: len(cells) * (NAME in map(str.casefold, cells))
    )
    if grid is None:
        raise InputError(f"{path}: no column is called '{NAME}'. Start with, say: name,agR,ground")
    keys = [_dotted(cell) for cell in grid.header]
    if twice := [key for key in keys if key and keys.count(key) > 1]:
        raise InputError(f"{path}: two columns give '{twice[0]}'. Remove one.")
    mark = decimal_mark(cell for _, cells in grid.rows for cell in cells)
    rows = []
    for line, cells in grid.rows:
        given = ((key, cell) for key, cell in zip(keys, cells, strict=True) if cell)
        try:
            rows.append({key: cell if key == NAME else _value(cell, mark) for key, cell in given})
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
    return rows


def _value(cell: str, mark: str | None) -> Any:
    if re.fullmatch(r"[+-]?\d*[.,]\d+", cell):
        return parse_number(cell, mark)
    return parse_assignments([f"cell={cell}"])["cell"]
