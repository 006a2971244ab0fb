"""The load cases. Half of a panel's load goes to each of the two rows of members beside it."""

import numpy as np

from optimise._arrays import Floats
from optimise.eurocode._en1991 import (
    snow_return_factor,
    snow_shape_coefficient,
    wind_probability_factor,
)
from optimise.model._loads import LineLoad, LoadCase, TemperatureLoad
from optimise.model._site import Site
from structures._rule_set import RuleSet
from structures.stadium._frame import Frame, vector
from structures.stadium._parameters import Parameters
from structures.stadium._plan import Plan
from structures.stadium._source import OUTER_SNOW_SHAPE, SNOW_VARIATION

STEEL, CLADDING, LEAST_CLADDING, IMPOSED = "G", "G'", "G'min", "Q"
PERMANENT = (STEEL, CLADDING)
# The share of the snow on the outer slope, and on the inner one.
_SNOWS = {"S_I": (1.0, 1.0), "S_II": (0.5, 1.0), "S_III": (1.0, 0.5)}
# The axis that the wind blows along. Its reverse is a mirror image, as the groups are.
_WINDS = {"W_I": 0, "W_II": 1}
_WALL, _OUTER, _INNER = range(3)
_DOWN = np.array([0.0, 0.0, -1.0])


class Loads:
    """Arrays run (panels, bays) from the base, up the wall and over the roof to the tip."""

    def __init__(self, p: Parameters, plan: Plan, frame: Frame, site: Site, rules: RuleSet) -> None:
        self._p, self._plan = p, plan
        self._rows = [
            *map(plan.wall_row, range(1, plan.head)),
            *map(plan.roof_row, range(plan.tip + 1)),
        ]
        here = np.vstack([plan.wall[:-1], plan.top])
        ahead = np.roll(here, -1, axis=1)
        self._lengths = np.linalg.norm(ahead - here, axis=2)[1:, :, None]
        self._outward = np.cross(ahead[1:] - here[:-1], here[1:] - ahead[:-1]) / 2
        self._areas = np.linalg.norm(self._outward, axis=2)
        counts = plan.head, plan.crown, plan.tip - plan.crown
        self._surface = np.repeat([_WALL, _OUTER, _INNER], counts)
        self._in_plan = self._outward[..., 2] * (self._surface != _WALL)[:, None]

        cases = [LoadCase(STEEL, "permanent", self_weight=1.0), self._clad(CLADDING, p.cladding)]
        if not rules.follows_thesis:
            cases.append(self._clad(LEAST_CLADDING, min(p.least_cladding, p.cladding)))
        cases.append(LoadCase(IMPOSED, "imposed", line=self._weighing(p.Q_roof * self._in_plan)))
        cases += self._snows(site.ground_snow())
        cases += self._winds(peak_pressure(p, site, rules))
        for name, change in (("dT+", p.warming + p.solar_gain), ("dT-", -p.cooling)):
            heated = tuple(TemperatureLoad(member.name, change) for member in frame.members)
            cases.append(LoadCase(name, "temperature", temperature=heated))
        self.cases = tuple(cases)

    def named(self, action: str) -> list[str]:
        """The cases of one action; none if it does not act at the site."""
        return [case.name for case in self.cases if case.action == action]

    def _clad(self, name: str, weight: float) -> LoadCase:
        hung = vector(self._p.equipment * _DOWN)
        equipment = (LineLoad(f"mid_ring.{j}", hung) for j in range(self._plan.frames))
        return LoadCase(name, "permanent", line=(*self._weighing(weight * self._areas), *equipment))

    def _snows(self, sk: float) -> list[LoadCase]:
        """A slope steeper than the thesis's outer one is not let shed more snow."""
        pitch = np.degrees(np.arccos(np.clip(self._in_plan / self._areas, 0.0, 1.0)))
        shape = np.maximum(snow_shape_coefficient(pitch), OUTER_SNOW_SHAPE)
        full = (
            sk * snow_return_factor(self._p.return_period, SNOW_VARIATION) * shape * self._in_plan
        )
        return [
            LoadCase(
                name,
                "snow",
                line=self._weighing(full * np.take([0, *shares], self._surface)[:, None]),
            )
            for name, shares in _SNOWS.items()
            if sk
        ]

    def _winds(self, qp: float) -> list[LoadCase]:
        p, normals = self._p, self._plan.normals
        facing = normals + np.roll(normals, -1, axis=0)
        pressure = qp * p.coefficient_scale * p.structural_factor
        cases = []
        for name, axis in _WINDS.items() if qp else ():
            angle = np.degrees(np.arccos(-facing[:, axis] / np.linalg.norm(facing, axis=1)))
            tables = p.wind_wall, p.wind_outer, p.wind_inner
            net = np.array([np.interp(angle, p.wind_angles, table) for table in tables])
            forces = -pressure * net[self._surface, :, None] * self._outward
            cases.append(LoadCase(name, "wind", line=self._on_rows(forces)))
        return cases

    def _weighing(self, weights: Floats) -> tuple[LineLoad, ...]:
        return self._on_rows(weights[..., None] * _DOWN)

    def _on_rows(self, forces: Floats) -> tuple[LineLoad, ...]:
        """The lowest half-panel goes to the ground."""
        shares = forces / 2
        shares[:-1] += forces[1:] / 2
        return tuple(
            LineLoad(f"{row}.{j}", vector(load))
            for row, loads in zip(self._rows, shares / self._lengths, strict=True)
            for j, load in enumerate(loads)
            if load.any()
        )


def peak_pressure(p: Parameters, site: Site, rules: RuleSet) -> float:
    """At the crown. The thesis rounds that height, and keeps to the wind of 50 years."""
    crown = p.z_o + p.crown_rise
    if rules.follows_thesis:
        return site.peak_pressure(round(crown))
    return site.peak_pressure(crown) * wind_probability_factor(p.return_period) ** 2
