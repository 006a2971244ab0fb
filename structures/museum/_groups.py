"""The groups: their members, the reconstructed sections and the candidates."""

from collections.abc import Iterable

from optimise.checks._structure import Group
from optimise.sections._catalogue import find_section, find_sections
from structures._steel import thesis_steel
from structures.museum._parameters import Parameters
from structures.museum._plan import CORE_FLOOR, ROOF, Beam, Cell, Plan

# A bay counts with the thesis's 7 m ones up to the first, and with its 14 m one above the second.
_SHORT, _LONG = 9.5, 13.0
_SPLICE_FLOOR = 2

# What the thesis ties to one section: that section, and the sizes on offer.
_BEAMS = {
    ("J-1", "J-F", "J-R"): ("HEA240", "100-400"),
    ("S-1", "S-C", "S-F", "S-R"): ("HEA240", "100-400"),
    ("M14", "M12-C", "M12-E", "M12-1", "M12-F", "M12-R", "M7", "M7-R"): ("HEB500", "160-1000"),
    ("R",): ("HEA300", "160-600"),
}
THESIS_TIES = tuple(_BEAMS)
_WALLS = (8, 10, 12.5, 16, 20, 25)
COLUMNS = {
    "C-BX": 25,
    "C-BY": 20,
    "C-F": 12.5,
    "C-E": 8,
    "C-L": 12.5,
    "C-K": 20,
    "C-M": 20,
    "C-H": 25,
    "CU-B": 8,
    "CU": 8,
}
_BY_STOREY = {
    "BX7": ("RHS200x100x12.5", "SHS120x120x8", "SHS90x90x8", "SHS80x80x3.2"),
    "BX12": ("SHS140x140x5", "SHS140x140x6.3", "SHS120x120x5", "SHS120x120x5"),
    "BYW": ("RHS150x100x8", "RHS150x100x6.3", "SHS100x100x6.3", "SHS100x100x4"),
    "BYE": ("RHS180x100x10", "SHS120x120x8", "SHS120x120x6.3", "SHS90x90x4"),
}
BRACES = {
    f"{line}-{storey}": section
    for line, sections in _BY_STOREY.items()
    for storey, section in enumerate(sections, start=1)
}


def beam_group(plan: Plan, beam: Beam) -> str:
    """By kind, floor, span and what it carries."""
    level = {1: "1", ROOF: "R"}.get(beam.floor, "F")
    under_wall = beam.floor == CORE_FLOOR and beam.bounds(*plan.core)
    match beam.kind:
        case "stringer":
            return "R"
        case "joist":
            return f"J-{level}"
        case "secondary":
            return "S-C" if under_wall else f"S-{level}"
    if beam.span <= _SHORT:
        return "M7-R" if beam.floor == ROOF else "M7"
    if beam.floor == ROOF:
        return "M12-R"
    if beam.span > _LONG:
        return "M14"
    if under_wall:
        return "M12-C"
    return "M12-E" if beam.bounds(*plan.extent(beam.floor)) else f"M12-{level}"


def column_group(p: Parameters, plan: Plan, at: Cell, storey: int) -> str:
    """By the bracing that it meets, and else by the bays that it carries."""
    lower = _lower_column_group(p, plan, at)
    if storey <= _SPLICE_FLOOR:
        return lower
    return "CU-B" if lower in ("C-BX", "C-BY") else "CU"


def x_brace_group(span: float, storey: int) -> str:
    """The diagonals of the south and north facades."""
    return f"{'BX7' if span <= _SHORT else 'BX12'}-{storey}"


def museum_groups(p: Parameters, used: Iterable[str]) -> tuple[Group, ...]:
    """The groups of these names, with the reconstructed sections as their baseline."""
    families = ("HEA", "HEB", "IPE")[: 2 + p.ipe_beams]
    tubes = [f"CHS{p.column_diameter:g}x{wall:g}" for wall in _WALLS]
    choices = {
        name: (baseline, [f"{family} {sizes}" for family in families])
        for names, (baseline, sizes) in _BEAMS.items()
        for name in names
    }
    choices |= {name: (f"CHS323.9x{wall:g}", tubes) for name, wall in COLUMNS.items()}
    choices |= {name: (box, [box, "SHS 80-150", "RHS 120-200"]) for name, box in BRACES.items()}
    steel, wanted = thesis_steel(p.grade), set(used)
    return tuple(
        Group(name, find_sections(candidates), steel, find_section(baseline))
        for name, (baseline, candidates) in choices.items()
        if name in wanted
    )


def _lower_column_group(p: Parameters, plan: Plan, at: Cell) -> str:
    i, j = at
    beside = p.x_bays[max(i - 1, 0) : i + 1]
    in_long_facade = j in (0, len(p.y_bays))
    # Bays count from 1 in the parameters, so line i lies between bays i and i + 1.
    if in_long_facade and {i, i + 1} & set(p.braced_x):
        return "C-BX"
    if i in (0, len(p.x_bays)) and {j, j + 1} & set(p.braced_y):
        return "C-BY"
    if in_long_facade:
        return "C-F" if min(beside) > _SHORT else "C-E"
    if max(beside) <= _SHORT:
        return "C-L"
    if max(beside) > _LONG:
        return "C-K"
    return "C-M" if min(beside) <= _SHORT or j in plan.core[1][1:] else "C-H"
