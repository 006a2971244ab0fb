"""Wind by EN 1991-1-4:2005 and snow by EN 1991-1-3:2003, in m, m/s and kN/m2."""

from math import log, pi, sqrt
from typing import NamedTuple

import numpy as np

from optimise._arrays import Numbers
from optimise._errors import InputError, suggestion
from optimise.eurocode._annex import Annex


class Terrain(NamedTuple):
    """Roughness length and minimum height, in m."""

    z0: float
    z_min: float


# EN 1991-1-4 Table 4.1
TERRAINS = {
    "0": Terrain(0.003, 1.0),
    "I": Terrain(0.01, 1.0),
    "II": Terrain(0.05, 2.0),
    "III": Terrain(0.3, 5.0),
    "IV": Terrain(1.0, 10.0),
}
AIR_DENSITY = 1.25  # kg/m3
HIGHEST_WIND_LEVEL = 200.0
SNOW_ZONES = ("I", "II", "III")
HIGHEST_SNOW_SITE = 1500.0

# EN 1991-1-4 Table 7.1: cpe,10 and then cpe,1, at these values of h/d
_SLENDERNESS = (0.25, 1.0, 5.0)
_WALL_CPE = {
    "A": ((-1.2, -1.2, -1.2), (-1.4, -1.4, -1.4)),
    "B": ((-0.8, -0.8, -0.8), (-1.1, -1.1, -1.1)),
    "C": ((-0.5, -0.5, -0.5), (-0.5, -0.5, -0.5)),
    "D": ((0.7, 0.8, 0.8), (1.0, 1.0, 1.0)),
    "E": ((-0.3, -0.5, -0.7), (-0.3, -0.5, -0.7)),
}


def _terrain(name: str) -> Terrain:
    if name not in TERRAINS:
        raise InputError(f"unknown terrain category '{name}'. {suggestion(name, TERRAINS)}")
    return TERRAINS[name]


def _log_height(terrain: str, z: Numbers) -> Numbers:
    z0, z_min = _terrain(terrain)
    if not np.all(np.less_equal(z, HIGHEST_WIND_LEVEL)):
        raise InputError(
            f"EN 1991-1-4 gives the wind up to a height of {HIGHEST_WIND_LEVEL:g} m. "
            "Check that lengths are in m, or give the wind as loads."
        )
    logarithm: Numbers = np.log(np.maximum(z, z_min) / z0)
    return logarithm


def terrain_factor(terrain: str) -> float:
    """kr, EN 1991-1-4 eq. 4.5."""
    return float(0.19 * (_terrain(terrain).z0 / TERRAINS["II"].z0) ** 0.07)


def roughness_factor(terrain: str, z: Numbers) -> Numbers:
    """cr at heights ``z`` up to 200 m, EN 1991-1-4 eq. 4.4."""
    return terrain_factor(terrain) * _log_height(terrain, z)


def peak_velocity_pressure(
    vb: Numbers, terrain: str, z: Numbers, *, c0: Numbers = 1.0, air_density: float = AIR_DENSITY
) -> Numbers:
    """qp in kN/m2 at heights ``z`` up to 200 m, EN 1991-1-4 eq. 4.3, 4.7 and 4.8 with kI = 1.

    ``vb`` is the basic wind velocity in m/s and ``c0`` the orography factor.
    """
    mean_velocity = roughness_factor(terrain, z) * c0 * vb
    turbulence = 1 / (c0 * _log_height(terrain, z))
    return (1 + 7 * turbulence) * 0.5 * air_density * mean_velocity**2 / 1000


def wind_probability_factor(years: float) -> float:
    """cprob on the wind's velocity for a return period, EN 1991-1-4 eq. 4.2 with K = 0.2."""
    return sqrt((1 + 0.2 * _gumbel_variate(years)) / (1 + 0.2 * _gumbel_variate(50)))


def _gumbel_variate(years: float) -> float:
    return -log(-log(1 - 1 / years))


def zone_scale(b: float, h: float) -> float:
    """e of EN 1991-1-4 Figure 7.5, for a crosswind width ``b`` and a height ``h``."""
    return min(b, 2 * h)


def side_wall_zones(b: float, d: float, h: float) -> dict[str, tuple[float, float]]:
    """Where zones A, B and C begin and end, from the windward edge; EN 1991-1-4 Figure 7.5.

    ``b`` is the size across the wind and ``d`` along it. Zones beyond the wall are left out.
    """
    e = zone_scale(b, h)
    limits = {"A": (0.0, e / 5), "B": (e / 5, e), "C": (e, d)}
    return {zone: (start, min(end, d)) for zone, (start, end) in limits.items() if start < d}


def wall_pressure_coefficient(zone: str, h_over_d: Numbers, area: Numbers = 10.0) -> Numbers:
    """cpe of a vertical wall, EN 1991-1-4 Table 7.1 and Figure 7.2; positive pushes on the wall.

    D is windward, E leeward, and A to C are the sides. ``area`` is the loaded area in m2. The
    table ends at h/d = 5; its last row serves beyond, where 7.6 offers force coefficients instead.
    """
    if zone not in _WALL_CPE:
        raise InputError(f"unknown wall zone '{zone}'. {suggestion(zone, _WALL_CPE)}")
    cpe_10, cpe_1 = (np.interp(h_over_d, _SLENDERNESS, row) for row in _WALL_CPE[zone])
    cpe: Numbers = cpe_1 + (cpe_10 - cpe_1) * np.log10(np.clip(area, 1.0, 10.0))
    return cpe


def correlation_factor(h_over_d: Numbers) -> Numbers:
    """The factor on zones D and E when they act together, EN 1991-1-4 7.2.2(3)."""
    factor: Numbers = np.interp(h_over_d, (1.0, 5.0), (0.85, 1.0))
    return factor


def snow_at_altitude(sk0: Numbers, altitude: Numbers) -> Numbers:
    """sk from its value at sea level, by the Greek law of EN 1991-1-3 Annex C; up to 1500 m."""
    if not np.all(np.less_equal(altitude, HIGHEST_SNOW_SITE)):
        raise InputError(
            f"EN 1991-1-3 gives the snow up to an altitude of {HIGHEST_SNOW_SITE:g} m. "
            "Above it give sk from a study of the site."
        )
    sk: Numbers = sk0 * (1 + (np.maximum(altitude, 0.0) / 917) ** 2)
    return sk


def ground_snow_load(zone: str, altitude: float, annex: Annex) -> float:
    """sk in Greek zone I, II or III, EN 1991-1-3 4.1; ``altitude`` is up to 1500 m."""
    if zone not in SNOW_ZONES:
        raise InputError(f"unknown snow zone '{zone}'. Choose from: {', '.join(SNOW_ZONES)}.")
    return float(snow_at_altitude(annex.snow_zones[SNOW_ZONES.index(zone)], altitude))


def snow_return_factor(years: float, variation: float) -> float:
    """sn / sk for a return period of 5 years or more, EN 1991-1-3 eq. D.1."""
    spread = sqrt(6) / pi * (_gumbel_variate(years) - 0.57722)
    return (1 + variation * spread) / (1 + 2.5923 * variation)


def snow_shape_coefficient(pitch_deg: Numbers) -> Numbers:
    """mu1 of a roof that snow can slide off, EN 1991-1-3 Table 5.2. Behind a parapet use 0.8."""
    mu1: Numbers = np.interp(np.abs(pitch_deg), (30.0, 60.0), (0.8, 0.0))
    return mu1


def roof_snow_load(sk: Numbers, mu: Numbers, ce: float = 1.0, ct: float = 1.0) -> Numbers:
    """s on the plan area, EN 1991-1-3 eq. 5.1, with the exposure and thermal coefficients."""
    return mu * ce * ct * sk
