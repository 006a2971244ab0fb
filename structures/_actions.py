"""The load cases and combinations that the structures have in common."""

from collections.abc import Iterable
from typing import Literal

from optimise.eurocode._en1990 import Combinations
from optimise.eurocode._en1991 import (
    roof_snow_load,
    snow_shape_coefficient,
    wall_pressure_coefficient,
)
from optimise.model._loads import Combination, LoadCase, NodalLoad
from optimise.model._site import Site


def flat_roof_snow(site: Site) -> float:
    """In kN/m2."""
    return float(roof_snow_load(site.ground_snow(), snow_shape_coefficient(0.0)))


def wind_on_nodes(axis: int, sign: int, pushes: Iterable[tuple[str, float]]) -> LoadCase:
    """The wind along x (0) or y (1), from each node's force downwind, in kN."""
    loads = tuple(
        NodalLoad(node, (sign * push * (1 - axis), sign * push * axis, 0.0))
        for node, push in pushes
    )
    return LoadCase(f"W{'+' if sign > 0 else '-'}{'xy'[axis]}", "wind", nodal=loads)


def net_wall_coefficient(h_over_d: float) -> float:
    """The windward wall's cpe less the leeward wall's."""
    windward, leeward = (wall_pressure_coefficient(zone, h_over_d) for zone in "DE")
    return float(windward - leeward)


def in_state(
    state: Literal["uls", "sls", "seismic"], sums: Combinations
) -> tuple[Combination, ...]:
    """These sums as the combinations of one limit state."""
    return tuple(Combination(name, state, factors) for name, factors in sums.items())


def names_of(combinations: Iterable[Combination]) -> tuple[str, ...]:
    """In order."""
    return tuple(combination.name for combination in combinations)
