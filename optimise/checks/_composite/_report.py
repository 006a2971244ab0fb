"""The studs and transverse bars on which the checks of a composite beam rely."""

from math import floor
from typing import Any

from optimise.checks._composite._studs import shear_surfaces
from optimise.checks._composite._table import CompositeTable
from optimise.eurocode._en1994 import transverse_steel


def connection_figures(table: CompositeTable, pair: int) -> dict[str, Any]:
    """Of one beam, ready for JSON. Bars cross the beam; the bottom ones are part of the total."""
    beam, studs, length = table.beams[pair], table.studs[pair], float(table.length[pair])
    slab, stud = beam.slab, beam.slab.connector
    flow = studs.row_force / studs.spacing
    beside, *around = (
        1e4 * transverse_steel(flow * share, size, slab.fck, slab.fsk)
        for size, share in shear_surfaces(beam, studs.per_row, studs.gauge)
    )
    # A bottom bar crosses the surface round the studs twice.
    bottom = sum(around) / 2
    return {
        "span_m": round(length, 3),
        "effective_width_m": round(beam.width, 3),
        "ribs": beam.ribs if slab.rib_height else "none",
        "propped": beam.propped,
        "stud_diameter_mm": round(1000 * stud.diameter, 1),
        "stud_height_mm": round(1000 * stud.height, 1),
        "stud_resistance_kN": studs.resistance,
        "studs_per_row": studs.per_row,
        "row_spacing_mm": round(1000 * studs.spacing, 1),
        "studs_per_beam": studs.per_row * floor(length / studs.spacing + 1e-4),
        "limited_by": "crushing" if studs.row_force < studs.per_row * studs.resistance else "studs",
        "degree": min(float(table.degree[pair]), 1.0),
        "minimum_degree": float(table.least_degree[pair]),
        "full_connection_force_kN": float(table.full_force[pair]),
        "plastic_moment_kNm": float(table.full_moment[pair]),
        "transverse_bars_cm2_per_m": max(beside, bottom),
        "bottom_bars_cm2_per_m": bottom,
    }
