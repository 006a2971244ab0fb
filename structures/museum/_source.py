"""The thesis that the museum is reconstructed from: its site, floor and ramp, in m and kN."""

from typing import NamedTuple

from optimise.model._composite import Stud
from optimise.model._site import Site
from optimise.sections._material import MPA

CREDIT = (
    "Reconstructed from the diploma thesis of Vasileios Koufos (supervisor Pavlos Thanopoulos, "
    "National Technical University of Athens, in Greek) on a proposal for the Acropolis Museum in "
    "steel and reinforced concrete, with architecture by the I. Vikelas office. Its title, year "
    "and drawings are missing from the available text, so the baseline is a reconstructed thesis "
    "design and its mass is not a thesis figure."
)
SITE = {
    "agR": 0.16,
    "ground": "B",
    "importance": 1.2,
    "annex": "greek",
    "vb": 33.0,
    "terrain": "IV",
    "snow_zone": "I",
    "altitude": 100.0,
}
THESIS_SITE = Site.model_validate(SITE)
CONNECTIONS = 1.1  # on the weight of the steel, as a load

SLAB_DEPTH, SLAB_WEIGHT = 0.220, 4.5
STUD = Stud(diameter=0.025, height=0.125, fu=500 * MPA)
# Ecm in MPa, from the table that gives the thesis's 30.5 GPa. EN 1992-1-1 has as much or more.
CONCRETE_MODULI = {20: 29_000, 25: 30_500, 30: 32_000, 35: 33_500, 40: 35_000}
GLAZING = 0.3  # kN/m2 of facade

# What the thesis prints for its own site, and the gravity by which it turns agR into m/s2.
PRINTED_QP, PRINTED_ROOF_WIND, HEIGHT, ROUNDED_GRAVITY = 0.837, 0.335, 28.0, 10.0


class Flight(NamedTuple):
    """One flight of the ramp. A short one takes the first bay of the void, a long one all."""

    floor: int
    width: float
    rise: float
    is_short: bool = False


FLIGHTS = (
    *[Flight(1, 3.0, 1.5, is_short=True)] * 2,
    *[Flight(1, 3.5, 2.5)] * 2,
    *[Flight(2, 3.5, 3.5)] * 2,
)
