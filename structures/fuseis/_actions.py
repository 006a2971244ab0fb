"""The building's load cases, their combinations and the mass of its floors."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Literal

from optimise.eurocode._en1990 import (
    Combinations,
    VariableAction,
    characteristic,
    fundamental,
    psi_factors,
    seismic_gravity,
    variable_action,
)
from optimise.eurocode._en1991 import (
    correlation_factor,
)
from optimise.model._loads import Combination, LineLoad, LoadCase, NodalLoad
from optimise.model._site import Site
from optimise.sections._material import GRAVITY
from structures._actions import flat_roof_snow, in_state, net_wall_coefficient, wind_on_nodes
from structures.fuseis._eccentricity import nominal_moments
from structures.fuseis._frame import Frame, beam_name
from structures.fuseis._parameters import Parameters
from structures.fuseis._rules import Rules

STEEL, SLAB, FINISHES, IMPOSED, SNOW = "steel", "slab", "G2", "Q", "S"
PERMANENT = (STEEL, SLAB, FINISHES)
_IMPOSED_ON_ROOF = "Q_roof"
_CATEGORY = "B"  # offices
_CORRELATED = 0.8  # phi of EN 1998-1 Table 4.2, below the roof


class Actions:
    """The imposed load covers every floor and the roof at once."""

    def __init__(self, p: Parameters, frame: Frame, site: Site, rules: Rules) -> None:
        self._p, self._frame, self._site, self._rules = p, frame, site, rules
        self._snow = flat_roof_snow(site)
        floors = frame.floors
        # The thesis weighs the floors and the roof differently in the earthquake.
        parts = {IMPOSED: floors[:-1], _IMPOSED_ON_ROOF: floors[-1:]}
        imposed = parts if rules.follows_thesis else {IMPOSED: floors}
        wind = list(self._wind()) if site.vb else []
        snow = [self._spread(SNOW, "snow", self._snow, floors[-1:])] if self._snow else []
        self.cases = (
            LoadCase(STEEL, "permanent", self_weight=1.0),
            self._spread(SLAB, "permanent", p.slab_weight, floors),
            self._spread(FINISHES, "permanent", p.G2, floors),
            *(self._spread(name, "imposed", p.Q, on) for name, on in imposed.items()),
            *snow,
            *wind,
        )
        self._gravity = [
            variable_action(IMPOSED, "imposed", [dict.fromkeys(imposed, 1.0)], _CATEGORY),
            *(variable_action(SNOW, "snow", [{SNOW: 1.0}], altitude=site.altitude) for _ in snow),
        ]
        self._winds = [variable_action("W", "wind", [{c.name: 1.0} for c in wind])] if wind else []

    def ultimate(self) -> tuple[Combination, ...]:
        """EN 1990 eq. 6.10. Weight is favourable only against the wind alone."""
        variables = [*self._gravity, *self._winds]
        sums = fundamental(PERMANENT, variables, self._site.national_annex, favourable_with=["W"])
        return in_state("uls", _with_a_variable(sums))

    def service(self) -> tuple[Combination, ...]:
        """The characteristic combinations without wind."""
        return in_state("sls", _with_a_variable(characteristic(PERMANENT, self._gravity)))

    def service_in_wind(self) -> tuple[Combination, ...]:
        """The wind alone, from each side: weight causes next to no sway."""
        return in_state("sls", characteristic((), self._winds))

    def seismic(self) -> Combination:
        """The loads that act with the earthquake."""
        imposed, *snow = self._gravity
        if self._rules.follows_thesis:
            imposed = replace(imposed, alternatives=({IMPOSED: _CORRELATED, _IMPOSED_ON_ROOF: 1},))
        variables: list[VariableAction] = [imposed, *snow]
        return in_state("seismic", seismic_gravity(PERMANENT, variables))[0]

    def floor_mass(self, floor: int) -> float:
        """In t, without the steel: EN 1998-1 3.2.4."""
        p, (length, depth) = self._p, self._frame.plan.size
        variable = self._gravity[0].psi2 * p.Q
        if floor < p.storeys:
            variable *= _CORRELATED
        else:
            variable += psi_factors("snow", altitude=self._site.altitude)[2] * self._snow
        return (p.slab_weight + p.G2 + variable) * length * depth / GRAVITY

    def _spread(
        self,
        name: str,
        action: Literal["permanent", "imposed", "snow"],
        pressure: float,
        floors: Sequence[int],
    ) -> LoadCase:
        """The deck loads the beams along x. Over a system it loads the columns, not the link."""
        line, nodal = [], []
        for floor, beam in product(floors, self._frame.plan.beams):
            if beam.axis == "x":
                load = -pressure * sum(beam.sides)
                line.append(LineLoad(beam_name(beam, floor), (0.0, 0.0, load)))
                nodal += [
                    NodalLoad(end.node(floor), (0.0, 0.0, load * self._p.Lf / 2))
                    for end in beam.points
                    if end.system == "x"
                ]
        if not self._rules.follows_thesis:
            pinned = not self._p.joint_factor
            moments = nominal_moments(self._frame.plan, pressure, pinned_flanges=pinned)
            nodal += [NodalLoad(at.node(k), moment=m) for (at, m), k in product(moments, floors)]
        return LoadCase(name, action, nodal=tuple(nodal), line=tuple(line))

    def _wind(self) -> Iterator[LoadCase]:
        """Windward and leeward walls by EN 1991-1-4 7.2.2, with qp of the roof all the way down."""
        p, frame = self._p, self._frame
        height, corners = frame.levels[-1], frame.plan.corners
        for axis, sign in product((0, 1), (1, -1)):
            slenderness = height / frame.plan.size[axis]
            net = float(net_wall_coefficient(slenderness) * correlation_factor(slenderness))
            wall = frame.plan.size[1 - axis] * p.storey_height
            push = net * self._site.peak_pressure(height) * wall / len(corners)
            pushes = (
                (corner.node(floor), push if floor < p.storeys else push / 2)
                for floor, corner in product(frame.floors, corners)
            )
            yield wind_on_nodes(axis, sign, pushes)


def _with_a_variable(sums: Combinations) -> Combinations:
    """Weight alone is left out: the imposed load lies where it does, and only adds to it."""
    return {name: factors for name, factors in sums.items() if set(factors) - set(PERMANENT)}
