"""The studs that fit a flange and a deck, and the rules on them: EN 1994-1-1 6.6."""

from dataclasses import dataclass
from math import floor

from optimise.checks._members._span_check import Rule
from optimise.eurocode import _en1994 as en1994
from optimise.eurocode._en1993.classes import epsilon
from optimise.model._composite import Composite
from optimise.sections._section import Section

_EDGE = 0.020  # 6.6.5.6(2), from the stud's side to the flange's
_HEAD = 1.5  # 6.6.5.7(2), in diameters
_EXACT = 1e-9

# In the order of detailing_ratios.
DETAILING = (
    Rule("stud diameter", "EN 1994-1-1 6.6.1.2, 6.6.4.2(3)", "use 16 to 25 mm; across ribs, at "
         "most 20 mm through the sheet or 22 mm in holes"),
    Rule("stud height", "EN 1994-1-1 6.6.1.2, 6.6.5.8(1)", "use a stud 4 diameters tall that "
         "stands 2 diameters above the deck"),
    Rule("stud cover", "EN 1994-1-1 6.6.5.2", "use a shorter stud or a deeper slab"),
    Rule("stud spacing", "EN 1994-1-1 6.6.5.5(3)", "use a deck with closer ribs"),
    Rule("deck ribs", "EN 1994-1-1 6.6.4.2(3), 6.6.5.8(2)", "use ribs at least 50 mm wide; across "
         "a beam, at most 85 mm high and no narrower than high"),
    Rule("slab depth", "EN 1994-1-1 9.2.1(2)", "use 90 mm overall and 50 mm above the ribs"),
    Rule("flange for studs", "EN 1994-1-1 6.6.5.6(2), 6.6.5.7(5)", "use a thinner stud, or a "
         "wider or thicker flange"),
)  # fmt: skip


@dataclass(frozen=True)
class Studs:
    """Rows of ``per_row`` studs at ``spacing`` along the whole beam, ``gauge`` apart in a row.

    ``solid`` is one stud's resistance in a solid slab, and ``crushing`` the shear per metre that
    the slab takes.
    """

    per_row: int
    spacing: float
    gauge: float
    solid: float
    rib_factor: float
    crushing: float

    @property
    def resistance(self) -> float:
        """Of one stud in this deck."""
        return self.solid * self.rib_factor

    @property
    def row_force(self) -> float:
        """What one row may pass to the slab."""
        return min(self.per_row * self.resistance, self.crushing * self.spacing)


def fit_studs(beam: Composite, section: Section) -> Studs:
    """The layout that passes the most force, and among equals that with the fewest studs."""
    slab, stud = beam.slab, beam.slab.connector
    gauge = stud.diameter * (4.0 if slab.rib_height else 2.5)
    most = floor((section.b - 2 * _EDGE - stud.diameter) / gauge + _EXACT) + 1
    # Only a stud over the web may be thicker than 2.5 flanges.
    if stud.diameter > 2.5 * section.tf + _EXACT:
        most = 1
    most = min(most, 2) if beam.crosses_ribs else most
    layouts = [_layout(beam, count, gauge) for count in range(1, max(most, 1) + 1)]
    return max(layouts, key=lambda studs: round(studs.row_force / studs.spacing, 6))


def thickest_stud(beam: Composite) -> float:
    """The largest diameter that the code covers."""
    return (0.022 if beam.slab.holed else 0.020) if beam.crosses_ribs else 0.025


def detailing_ratios(beam: Composite, section: Section, studs: Studs) -> tuple[float, ...]:
    """Above 1 where a rule of :data:`DETAILING` is broken."""
    slab, stud, across = beam.slab, beam.slab.connector, beam.crosses_ribs
    d, ribs = stud.diameter, slab.rib_height
    return (
        max(0.016 / d, d / thickest_stud(beam)),
        max(4 * d, ribs + 2 * d) / stud.height,
        (stud.height + slab.cover) / slab.depth,
        studs.spacing / min(6 * slab.depth, 0.8),
        ribs and max(0.05 / slab.rib_width, across * ribs / min(0.085, slab.rib_width)),
        ribs and max(0.09 / slab.depth, 0.05 / slab.topping),
        # In a rib a stud cannot be relied on to stand over the web, 6.6.5.8(3).
        max((d + 2 * _EDGE) / section.b, across * d / (2.5 * section.tf)),
    )


def holds_flange(beam: Composite, section: Section, fy: float, studs: Studs) -> bool:
    """Whether the studs are close enough to make the top flange class 1, 6.6.5.5(2)."""
    unit = section.tf * epsilon(fy)
    taken = (studs.per_row - 1) * studs.gauge + beam.slab.connector.diameter
    is_close = studs.spacing <= (15 if beam.crosses_ribs else 22) * unit
    return is_close and (section.b - taken) / 2 <= 9 * unit


def shear_surfaces(beam: Composite, per_row: int, gauge: float) -> list[tuple[float, float]]:
    """The length of each surface of Figure 6.15, and its share of the longitudinal shear.

    The first cuts the slab beside the beam. The second, round the studs, is covered by k_t where
    ribs cross the beam (6.6.6.4(2)); along ribs only its part above the deck counts.
    """
    slab, stud = beam.slab, beam.slab.connector
    around = 2 * max(stud.height - slab.rib_height, 0.0)
    around += (per_row - 1) * gauge + _HEAD * stud.diameter
    return [(slab.topping, beam.wider_side), (around, 1.0)][: 2 - beam.crosses_ribs]


def counted_strength(beam: Composite) -> float:
    """The studs' fu, as far as 6.6.4.2(1) lets it count."""
    fu = beam.slab.connector.fu
    return min(fu, en1994.STRONGEST_STUD_IN_RIBS) if beam.crosses_ribs else fu


def _layout(beam: Composite, per_row: int, gauge: float) -> Studs:
    slab, stud, fu = beam.slab, beam.slab.connector, counted_strength(beam)
    solid = en1994.stud_resistance(stud.diameter, stud.height, fu, slab.fck, slab.modulus)
    surfaces = shear_surfaces(beam, per_row, gauge)
    crushing = en1994.crushing_stress(slab.fck) * min(size / share for size, share in surfaces)
    ribs, closest = (slab.rib_width, slab.rib_height, stud.height), 5 * stud.diameter
    if beam.crosses_ribs:
        factor = en1994.transverse_rib_factor(*ribs, per_row, slab.sheet_thickness, slab.holed)
        spacing = slab.rib_pitch * -floor(_EXACT - closest / slab.rib_pitch)
    else:
        factor = en1994.parallel_rib_factor(*ribs) if slab.rib_height else 1.0
        # Studs closer than the slab can use would only be wasted.
        useful = floor(per_row * (solid * factor) / crushing * 200) / 200
        spacing = max(closest, min(useful, 6 * slab.depth, 0.8))
    return Studs(per_row, spacing, gauge, solid, factor, crushing)
