"""The sheets of the rules that a composite beam meets or breaks whatever its loads."""

from optimise.checks._composite._sheets._section import EC3, BeamWorking
from optimise.checks._composite._studs import thickest_stud
from optimise.checks._composite._table import RANGE_RULES, CompositeTable
from optimise.checks._sheet import Sheet
from optimise.eurocode._en1993.classes import flat_widths
from optimise.eurocode._en1994 import DEEPEST_AXIS


def range_sheet(table: CompositeTable, rule: int, pair: int) -> Sheet:
    """For one of ``RANGE_RULES`` that is broken."""
    working = BeamWorking(table, pair)
    working.steel_beam()
    if rule < len(_OF_SECTION):
        formula = _OF_SECTION[rule](working)
    else:
        formula = _detailing(working)[rule - len(_OF_SECTION)]
    return working.ratio(table.ranges[rule, pair], RANGE_RULES[rule].clause, formula)


def _section_class(working: BeamWorking) -> str:
    table, pair = working.table, working.pair
    if not table.is_plastic[pair]:
        working.note(
            "The section is no I, or its flange is beyond class 2 and the studs are too far apart "
            "to hold it. This rule has no measure, so it scores a fixed value."
        )
        return f"{table.ranges[0, pair]:g}"
    working.step("c", 1e3 * flat_widths(working.section)[0], "mm", "flat depth of the web")
    slenderness, formula = table.steel.web_slenderness[pair], "{c} / {t_w} / sqrt(235 / {f_y})"
    meaning = "slenderness of the web; class 2 ends at 83"
    working.step("lambda_w", slenderness, "", meaning, f"{EC3} Table 5.2", formula)
    return "{lambda_w} / 83"


def _axis(working: BeamWorking) -> str:
    working.slab()
    working.axial_strengths()
    working.plastic_axis()
    return f"{{x_pl}} / ({DEEPEST_AXIS:g} * ({{h_t}} + {{h}}))"


def _degree(working: BeamWorking) -> str:
    working.slab()
    working.axial_strengths()
    working.connection()
    working.note("The frame's analysis counts on the slab, so the beam may not act as bare steel.")
    return "{eta_min} / max({eta}, 0.01)"


def _detailing(working: BeamWorking) -> tuple[str, ...]:
    """The formulas of ``DETAILING``."""
    beam = working.beam
    working.slab()
    working.stud_sizes()
    working.step("c", 1e3 * beam.slab.cover, "mm", "cover that a stud needs")
    ribs, flange = "50 / {b_0}", "({d} + 2 * 20) / {b}"
    return (
        f"max(16 / {{d}}, {{d}} / {1e3 * thickest_stud(beam):g})",
        "max(4 * {d}, {h_p} + 2 * {d}) / {h_sc}",
        "({h_sc} + {c}) / {h_t}",
        "{s} / min(6 * {h_t}, 800)",
        f"max({ribs}, {{h_p}} / min(85, {{b_0}}))" if beam.crosses_ribs else ribs,
        "max(90 / {h_t}, 50 / {h_c})",
        f"max({flange}, {{d}} / (2.5 * {{t_f}}))" if beam.crosses_ribs else flange,
    )


_OF_SECTION = (_section_class, _axis, _degree)
