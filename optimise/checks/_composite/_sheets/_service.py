"""The sheets of a composite beam's deflections, load case by load case."""

import numpy as np

from optimise.checks._composite._rows import Row
from optimise.checks._composite._service import Service
from optimise.checks._composite._sheets._section import EC4, BeamWorking
from optimise.checks._composite._spans import GRID
from optimise.checks._sheet import Sheet

_SHOWN = (
    "deflection in all",
    "deflection that follows the permanent loads",
    "deflection, all as composite",
)
_NOTE = (
    "The deflection is that of a simple span, from its chord. Each q is the uniform load whose "
    "deflection at mid-span equals that of its load case at x."
)


def service_sheet(check: Service, rule: int, row: Row) -> Sheet:
    """For one of ``Service.rules``."""
    pair, clause = int(row.pair[0]), check.rules[rule].clause
    table, working = check.table, BeamWorking(check.table, pair)
    _stiffness(working)
    shape = check.shapes(row.pair, row.values)[rule, 0]
    point, combination = map(int, np.unravel_index(np.abs(shape).argmax(), shape.shape))
    working.part("Deflection")
    working.step("x", GRID[point] * table.length[pair], "m", "from the start of the member")
    parts = _load_cases(working, check, rule, row, (point, combination))
    is_vibration = check.rules[rule].name == "vibration"
    if not is_vibration and table.shrinkage_curvature[pair]:
        parts.append(_shrinkage(working, check.shrinkage(row.pair)[0, point]))
    total = " + ".join(parts) or "0"
    working.step("delta", 1e3 * shape[point, combination], "mm", _SHOWN[rule], "", total)
    if is_vibration:
        working.step("delta_lim", 1e3 * check.vibration, "mm", "limit that stands for a frequency")
    else:
        inverse = (table.total_limit, table.variable_limit)[rule][pair]
        limit = f"1000 * {{L}} / {inverse * table.length[pair]:.10g}"
        working.step("delta_lim", 1e3 / inverse, "mm", "limit", "", limit)
    working.note(_NOTE)
    size = "{delta}" if shape[point, combination] >= 0 else "abs({delta})"
    return working.ratio(check.check(*row)[rule], clause, size + " / {delta_lim}")


def _stiffness(working: BeamWorking) -> None:
    table, pair, section = working.table, working.pair, working.section
    working.steel_beam()
    working.bare_stiffness()
    working.slab()
    if not table.rules.full_connection:
        working.axial_strengths()
        working.connection()
    depth, slab = table.stiff_depth[pair], working.beam.slab
    working.part("Composite stiffness")
    working.step("h_s", 1e3 * depth, "mm", "depth of concrete that adds stiffness")
    lever = 1e3 * (slab.depth + (section.h - depth) / 2)
    formula = "{h_t} + ({h} - {h_s}) / 2"
    working.step("z", lever, "mm", "between the centres of concrete and steel", "", formula)
    if table.rules.short_term == table.rules.long_term:
        working.note("One modular ratio, the long-term one, serves for short-term loads too.")
    if table.slip[pair]:
        _slip(working)
    terms = (
        ("0", "short-term", table.rules.short_term, table.short),
        ("L", "long-term", table.rules.long_term, table.long),
    )
    for (term, name, divisor, flexibility), inertia in zip(terms, table.inertias, strict=True):

        def step(symbol: str, value: float, unit: str, *texts: str, term: str = term) -> None:
            """A "#" stands for the term's subscript."""
            working.step(symbol + term, value, unit, *(each.replace("#", term) for each in texts))

        ratio = divisor * working.material.elastic_modulus / slab.modulus
        formula = f"{divisor:g} * " * (divisor != 1) + "{E_a} / {E_cm}"
        step("n_", ratio, "", f"{name} modular ratio", f"{EC4} 5.4.2.2", formula)
        area, formula = 1e4 * working.beam.width * depth / ratio, "10 * {b_eff} * {h_s} / {n_#}"
        step("A_c,", area, "cm2", "concrete, as steel", "", formula)
        formula = (
            "{I_a} + ({A_c,#} * {h_s}**2 / 12 + {A_a} * {A_c,#} / ({A_a} + {A_c,#}) * {z}**2) / 100"
        )
        step("I_", 1e8 * inertia[pair], "cm4", "uncracked section", f"{EC4} 5.4.2.3", formula)
        formula = "{E_a} * {I_#} / 10**5"
        if table.slip[pair]:
            formula = f"1 / ((1 - {{k_s}}) / ({formula}) + {{k_s}} / {{EI_a}})"
        step("EI_", 1 / flexibility[pair], "kNm2", f"{name} stiffness", "", formula)


def _slip(working: BeamWorking) -> None:
    slip = working.table.slip[working.pair]
    if slip == 1:
        working.step("k_s", slip, "", "slip: so few studs are not relied on", f"{EC4} 6.6.1.2")
        return
    formula = f"{slip / (1 - working.table.degree[working.pair]):g} * (1 - {{eta}})"
    meaning = "slip: how far the beam acts as bare steel"
    working.step("k_s", slip, "", meaning, f"{EC4} 7.3.1(4); ENV 1994-1-1 5.2.2(6)", formula)


def _load_cases(
    working: BeamWorking, check: Service, rule: int, row: Row, place: tuple[int, int]
) -> list[str]:
    """What each case adds at a point in a combination. Returns the symbols of these parts."""
    table, pair, (point, combination) = working.table, working.pair, place
    sags = check.sag(table.kind[row.pair], row.values)[0, point] * check.factors[:, combination]
    ways = (
        (1 / table.steel.eiy[pair], "on the bare steel", "/ {EI_a}"),
        (table.short[pair], "short-term", "/ {EI_0}"),
        (table.long[pair], "long-term", "/ {EI_L}"),
        (table.long[pair] - table.short[pair], "creep alone", "* (1 / {EI_L} - 1 / {EI_0})"),
    )
    parts: list[str] = []
    flexibilities = check.flexibilities(row.pair)[rule][0]
    for case in np.flatnonzero(np.abs(sags * flexibilities) > 1e-14):
        name, factor = check.case_names[case], check.factors[case, combination]
        _, way, stiffness = ways[int(np.argmin([abs(w[0] - flexibilities[case]) for w in ways]))]
        load, part = f"q_{len(parts) + 1}", f"delta_{len(parts) + 1}"
        uniform = 384 / 5 * sags[case] / table.length[pair] ** 4
        working.step(load, uniform, "kN/m", f"load case {name}, times {factor:g}")
        formula = f"1000 * 5 / 384 * {{{load}}} * {{L}}**4 {stiffness}"
        working.step(part, 1e3 * sags[case] * flexibilities[case], "mm", way, "", formula)
        parts.append(f"{{{part}}}")
    return parts


def _shrinkage(working: BeamWorking, deflection: float) -> str:
    curvature = 1e3 * working.table.shrinkage_curvature[working.pair]
    working.step("epsilon_cs", 1e3 * working.beam.slab.shrinkage, "mm/m", "free shrinkage strain")
    formula = "10 * {epsilon_cs} * {A_a} * {A_c,L} / ({A_a} + {A_c,L}) * {z} / {I_L}"
    working.step("kappa_cs", curvature, "1/km", "its curvature", f"{EC4} 7.3.1(8)", formula)
    formula = "{kappa_cs} * {x} * ({L} - {x}) / 2"
    working.step("delta_cs", 1e3 * deflection, "mm", "shrinkage", "", formula)
    return "{delta_cs}"
