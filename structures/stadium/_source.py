"""The thesis that the roof is reconstructed from: its site and its inputs, in m and kN."""

from optimise.model._site import Site

CREDIT = (
    "Reconstructed from Th. N. Margiolas, Design of stadium roof with compression-tension ring "
    "system, diploma thesis EMK DE 2017/01, National Technical University of Athens, 2017 "
    "(supervisor I. Vayas). The available text has no drawing and no wind pressure, so the "
    "geometry is derived from the masses that it prints."
)
SITE = {
    "agR": 0.16,
    "ground": "B",
    "importance": 1.2,
    "annex": "greek",
    "vb": 33.0,
    "terrain": "IV",
    "snow_zone": "II",
    "altitude": 100.0,
}
THESIS_SITE = Site.model_validate(SITE)

SNOW_VARIATION = 0.6  # of the annual maximum, for EN 1991-1-3 Annex D
OUTER_SNOW_SHAPE = 0.72  # mu1 of the 33 degrees that the thesis gives the outer slope
ROOF_PSI0 = 0.7  # the thesis's; category H has 0

# Placeholders for the thesis's lost pressure maps: net coefficients by the angle from upwind.
WIND_ANGLES = (0.0, 30.0, 60.0, 90.0, 120.0, 180.0)
WALL_WIND = (0.7, 0.4, -0.4, -0.6, -0.4, -0.3)
OUTER_WIND = (-0.3, -0.4, -0.6, -0.8, -0.6, -0.4)
INNER_WIND = (-0.7, -0.7, -0.6, -0.5, -0.4, -0.3)
