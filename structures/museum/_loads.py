"""The museum's load cases. The deck spans along x, onto joists and secondary beams."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Literal

from optimise.eurocode._en1994 import effective_widths
from optimise.model._loads import LineLoad, LoadCase, NodalLoad
from optimise.model._site import Site
from structures._actions import flat_roof_snow, net_wall_coefficient, wind_on_nodes
from structures.museum._parameters import Parameters
from structures.museum._plan import CORE_FLOOR, FLOORS, ROOF, Beam, Cell, Plan, node
from structures.museum._rules import Rules
from structures.museum._source import (
    CONNECTIONS,
    GLAZING,
    HEIGHT,
    PRINTED_QP,
    PRINTED_ROOF_WIND,
    THESIS_SITE,
)

STEEL, SLAB, FINISHES, IMPOSED, SNOW = "steel", "slab", "G2", "Q", "S"
ROOF_WIND, OVER_BEFF = "W_roof", "over_beff"
PERMANENT = (STEEL, SLAB, FINISHES)
# Net coefficients on a flat roof, EN 1991-1-4 7.2.3 and 7.2.9: zone I with internal suction, and
# zone H with internal pressure.
ROOF_DOWN, ROOF_UP = 0.2 + 0.3, -0.7 - 0.2

_Pressure = Callable[[Beam, Cell], float]


class Loads:
    """``winds`` names the cases on the walls. ``snow`` and ``roof_wind`` are in kN/m2."""

    def __init__(self, p: Parameters, plan: Plan, site: Site, rules: Rules) -> None:
        self._p, self._plan, self._rules = p, plan, rules
        self._slab_weight = p.slab_weight
        self.snow = flat_roof_snow(site)
        self._qp = site.peak_pressure(plan.levels[-1])
        self.roof_wind = ROOF_DOWN * self._qp
        if rules.follows_thesis:
            share = self._qp / THESIS_SITE.peak_pressure(HEIGHT)
            self._qp, self.roof_wind = share * PRINTED_QP, share * PRINTED_ROOF_WIND
        walls = list(self._on_walls()) if site.vb else []
        self.winds = tuple(case.name for case in walls)
        cases = [
            LoadCase(STEEL, "permanent", self_weight=CONNECTIONS),
            self._spread(SLAB, "permanent", lambda *_: self._slab_weight),
            self._spread(FINISHES, "permanent", self._finishes, self._walls),
            self._spread(IMPOSED, "imposed", self._imposed),
            *walls,
        ]
        if self.snow:
            cases.append(self._spread(SNOW, "snow", self._snow))
        if walls:
            cases.append(self._spread(ROOF_WIND, "wind", self._wind))
        if rules.follows_thesis:
            cases.append(self._over_effective_width())
        self.cases = tuple(cases)

    def _finishes(self, beam: Beam, panel: Cell) -> float:
        p = self._p
        shows = beam.floor == 1 and beam.kind != "stringer" and panel[0] + 1 >= p.exhibits_from
        return p.G2 + p.exhibits * shows

    def _imposed(self, beam: Beam, _: Cell) -> float:
        return self._p.Q_roof if beam.floor == ROOF else self._p.Q

    def _snow(self, beam: Beam, panel: Cell) -> float:
        return self.snow * self._plan.is_outdoors(beam.floor, panel)

    def _wind(self, beam: Beam, panel: Cell) -> float:
        if self._rules.follows_thesis:
            return self.roof_wind * (beam.floor == ROOF)
        return self.roof_wind * self._plan.is_outdoors(beam.floor, panel)

    def _walls(self, beam: Beam) -> float:
        """The core's wall, and the glazing of half the storey above and below, in kN/m."""
        p, plan = self._p, self._plan
        storeys = FLOORS[beam.floor - 1 : beam.floor + 1]
        glazed = sum(p.storey_heights[k - 1] / 2 for k in storeys if beam.bounds(*plan.extent(k)))
        under_wall = beam.floor == CORE_FLOOR and beam.bounds(*plan.core)
        return GLAZING * glazed + p.core_wall * under_wall

    def _spread(
        self,
        name: str,
        action: Literal["permanent", "imposed", "snow", "wind"],
        pressure: _Pressure,
        direct: Callable[[Beam], float] = lambda _: 0.0,
    ) -> LoadCase:
        line = []
        for beam in self._plan.beams:
            strips = () if beam.kind == "main" else beam.strips
            load = beam.stretch * sum(pressure(beam, panel) * width for panel, width in strips)
            if load := load + direct(beam):
                line.append(LineLoad(beam.name, (0.0, 0.0, -load)))
        return LoadCase(name, action, line=tuple(line))

    def _over_effective_width(self) -> LoadCase:
        """The thesis's load for deflection: each beam takes only the floor over its own beff."""
        line, nodal = [], []
        for beam in self._plan.beams:
            widths = effective_widths(beam.span, beam.reach)
            load = self._walls(beam) + sum(
                width * (self._slab_weight + self._finishes(beam, at) + self._imposed(beam, at))
                for (at, _), width in zip(beam.strips, widths, strict=False)
            )
            line.append(LineLoad(beam.name, (0.0, 0.0, -load)))
            if beam.kind == "joist":  # so that it passes none of this to the main beams
                nodal += [NodalLoad(end, (0.0, 0.0, load * beam.span / 2)) for end in beam.nodes]
        return LoadCase(OVER_BEFF, "imposed", nodal=tuple(nodal), line=tuple(line))

    def _on_walls(self) -> Iterator[LoadCase]:
        """Windward and leeward walls, with qp of the roof all the way down."""
        plan = self._plan
        for axis, sign in product((0, 1), (1,) if self._rules.follows_thesis else (1, -1)):
            depth, across = (plan.x[-1], plan.y) if axis == 0 else (plan.y[-1], plan.x)
            pressure = self._qp * net_wall_coefficient(plan.levels[-1] / depth)
            pushes = []
            for storey, height in enumerate(self._p.storey_heights, start=1):
                bays, corners = plan.extent(storey)[1 - axis], plan.corners(storey)
                wall = (across[bays.stop] - across[bays.start]) * height
                push = pressure * wall / 2 / len(corners)
                pushes += [
                    (node(corner, floor), push)
                    for corner, floor in product(corners, (storey - 1, storey))
                    if floor
                ]
            yield wind_on_nodes(axis, sign, pushes)
