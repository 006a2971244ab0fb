"""The listed sections, and the look-up of any section by name."""

import csv
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from importlib.resources import files
from math import log1p
from types import MappingProxyType

from optimise._errors import InputError, suggestion
from optimise.sections._names import Entry, canonical_name, parse
from optimise.sections._section import Section
from optimise.sections._shapes import (
    LARGEST_SEAMLESS_MM,
    angle,
    chs,
    corner_radii,
    i_section,
    rhs,
)

_THICKEST_COLD_FORMED_MM = 12.5

# Every family, with a name that shows its form. "I" has no listed sizes.
_EXAMPLES = {
    "IPE": "IPE220",
    "HEA": "HEA200",
    "HEB": "HEB200",
    "HEM": "HEM200",
    "CHS": "CHS323.9x12.5",
    "SHS": "SHS100x100x5",
    "RHS": "RHS200x100x8",
    "CFCHS": "CFCHS114.3x4",
    "CFSHS": "CFSHS100x100x5",
    "CFRHS": "CFRHS200x100x8",
    "L": "L45x4.5",
    "I": "I500x200x10x16",
}

_Sizes = dict[tuple[float, ...], Section]  # by the numbers in the name, nominal size first


def families() -> Mapping[str, tuple[Section, ...]]:
    """The listed sections of each family, lightest first."""
    return MappingProxyType(
        {family: _by_area(_listed(family).values()) for family in _EXAMPLES if family != "I"}
    )


def find_section(name: str) -> Section:
    """A listed section, or any tube or I by its dimensions in mm."""
    return _section(_read(name))


def find_sections(entries: Iterable[str]) -> tuple[Section, ...]:
    """The sections that these entries name, each once, lightest first.

    An entry is a section ("SHS100x100x5"), a family ("HEA"), every wall of one size ("CHS 323.9")
    or a range of nominal sizes with both ends included ("IPE 80-270"). A tube's nominal size is
    its diameter or its larger side.
    """
    texts = [entries] if isinstance(entries, str) else entries
    return _by_area({section for text in texts for section in _expand(_read(text))})


def _by_area(sections: Iterable[Section]) -> tuple[Section, ...]:
    # Rounded, so that the name and not the last bit settles the order of equal areas.
    return tuple(sorted(sections, key=lambda section: (round(section.area, 12), section.name)))


def _read(text: object) -> Entry:
    if not isinstance(text, str):
        raise InputError("a section is named by text, such as 'IPE220' or 'CHS323.9x12.5'.")
    entry = parse(text)
    if entry is not None and entry.family in _EXAMPLES:
        return entry
    raise InputError(f"unknown section '{text[:60]}'. {_hint(text)}")


@lru_cache(maxsize=1024)
def _hint(text: str) -> str:
    """Cached: each load of a stock list tries all its own names here first."""
    known = [*families(), *(section.name for listed in families().values() for section in listed)]
    hint = suggestion("".join(text.split()), known)
    if hint.startswith("Did you mean"):
        return hint
    return "Names look like " + ", ".join(_EXAMPLES.values()) + "."


def _expand(entry: Entry) -> list[Section]:
    listed = _listed(entry.family)
    if len(entry.numbers) > 1 or not listed:
        return [_section(entry)]
    if entry.numbers:
        found = [section for size, section in listed.items() if size[0] == entry.numbers[0]]
        if not found:
            raise _not_listed(entry.family, entry.numbers)
        return found
    if entry.size_range is None:
        return list(listed.values())
    low, high = entry.size_range
    found = [section for size, section in listed.items() if low <= size[0] <= high]
    if not found:
        raise InputError(
            f"no section lies in '{entry.family} {low:g}-{high:g}'. Give the smaller size first; "
            f"{entry.family} runs from {min(listed)[0]:g} to {max(listed)[0]:g}."
        )
    return found


@lru_cache(maxsize=4096)
def _section(entry: Entry) -> Section:
    family, numbers = entry.family, entry.numbers
    cold_formed = family.startswith("CF")
    written = canonical_name(family, *numbers)
    match (family.removeprefix("CF"), *numbers):
        case ("CHS", float(d), float(t)):
            return chs(written, d, t, cold_formed)
        case ("SHS", float(b), float(t)):
            return _box(b, b, t, cold_formed)
        case ("SHS", float(h), float(b), _) if h != b:
            raise InputError(f"section '{written}': the sides differ. Write RHS for SHS.")
        case ("SHS" | "RHS", float(h), float(b), float(t)):
            return _box(h, b, t, cold_formed)
        case ("I", _, _, _, _, 0):
            return _section(Entry(family, numbers[:4]))
        case ("I", float(h), float(b), float(tw), float(tf)):
            return i_section(written, h, b, tw, tf)
        case ("I", float(h), float(b), float(tw), float(tf), float(r)):
            return i_section(written, h, b, tw, tf, r)
        case ("L", float(h), float(b), _) if h != b:
            raise InputError(f"section '{written}': the legs differ. Choose an equal angle.")
        case ("L", float(b), float(t)) | ("L", float(b), _, float(t)):
            return _look_up(family, (b, t))
        case ("IPE" | "HEA" | "HEB" | "HEM", _):
            return _look_up(family, numbers)
    raise InputError(
        f"'{written}' does not name one section. Write it like {_EXAMPLES[family]}; "
        "families and ranges of listed sizes belong in a list of candidates."
    )


def _box(h: float, b: float, t: float, cold_formed: bool) -> Section:
    family = ("CF" if cold_formed else "") + ("SHS" if h == b else "RHS")
    return rhs(canonical_name(family, h, b, t), h, b, t, cold_formed)


def _look_up(family: str, numbers: tuple[float, ...]) -> Section:
    if numbers not in _listed(family):
        raise _not_listed(family, numbers)
    return _listed(family)[numbers]


def _not_listed(family: str, numbers: tuple[float, ...]) -> InputError:
    def distance(size: tuple[float, ...]) -> list[float]:
        return [abs(log1p(a) - log1p(b)) for a, b in zip(size, numbers, strict=False)]

    nearest = min(_listed(family), key=distance)[: len(numbers)]
    return InputError(
        f"unknown section '{canonical_name(family, *numbers)}'. "
        f"Did you mean '{canonical_name(family, *nearest)}'?"
    )


@cache
def _listed(family: str) -> _Sizes:
    """A family's sizes; data/CREDITS.md says which are offered, and why."""
    cold_formed = family.startswith("CF")
    match family.removeprefix("CF"):
        case "CHS":
            return {
                (d, t): chs(canonical_name(family, d, t), d, t, cold_formed)
                for d, t, hot, cold in _numbers("chs.csv")
                if (cold if cold_formed else hot or d > LARGEST_SEAMLESS_MM)
            }
        case "SHS" | "RHS" as form:
            return {
                (h, b, t): _box(h, b, t, cold_formed)
                for h, b, t in _numbers("shs_rhs.csv")
                if (h == b) == (form == "SHS") and (not cold_formed or _can_be_cold_formed(b, t))
            }
        case "L":
            return {
                (b, t): angle(canonical_name(family, b, t), b, t, r1, r2)
                for b, t, r1, r2 in _numbers("angles.csv")
            }
    return {
        (float(name[3:]),): i_section(
            name, float(h), float(b), float(tw), float(tf), float(r), family
        )
        for name, h, b, tw, tf, r in _rows("i_sections.csv")
        if name[:3] == family
    }


def _can_be_cold_formed(b: float, t: float) -> bool:
    outer, _ = corner_radii(t, cold_formed=True)
    return t <= _THICKEST_COLD_FORMED_MM and b - 2 * outer >= t


def _rows(file_name: str) -> list[list[str]]:
    text = (files("optimise.sections") / "data" / file_name).read_text(encoding="utf-8")
    return list(csv.reader(text.splitlines()))[1:]


def _numbers(file_name: str) -> list[list[float]]:
    return [[float(cell) for cell in row] for row in _rows(file_name)]
