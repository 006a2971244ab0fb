"""The site sweeps in studies/ are valid, and cover the Greek seismic zones."""

from pathlib import Path

import pytest

from optimise.model._site import Site
from optimise.study._problem import load_problem
from optimise.study._sweep._keys import points_of

STUDIES = Path(__file__).parents[2] / "studies"


@pytest.mark.parametrize("structure", ["stage", "grandstand", "fuseis", "museum", "stadium"])
def test_a_shipped_sweep_loads_and_covers_the_zones(structure):
    settings = load_problem(STUDIES / f"{structure}-sites.toml").settings
    assert settings.structure == structure
    # Building every point would take too long; a sweep does that before it starts.
    sites = [
        Site.model_validate(
            settings.site | {k.removeprefix("site."): v for k, v in point.items() if k != "name"}
        )
        for point in points_of(settings.sweep)
    ]
    assert {site.agR for site in sites} == {0.16, 0.24, 0.36}
    assert {site.ground for site in sites} >= {"B", "D"}
