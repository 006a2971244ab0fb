"""The combinations of the museum's loads, without those that cannot govern."""

from collections.abc import Iterable, Mapping

from optimise.eurocode._en1990 import (
    Combinations,
    VariableAction,
    characteristic,
    fundamental,
    seismic_gravity,
    variable_action,
)
from optimise.model._loads import Combination
from optimise.model._site import Site
from structures._actions import in_state
from structures.museum._loads import (
    IMPOSED,
    OVER_BEFF,
    PERMANENT,
    ROOF_DOWN,
    ROOF_UP,
    ROOF_WIND,
    SNOW,
    STEEL,
    Loads,
)
from structures.museum._rules import Rules

_CATEGORY = "C"  # congregation; as in the thesis, the roof's imposed load goes with the floors'


class Actions:
    """Beams are simple spans, so all that pushes down acts together, or none of it does."""

    def __init__(self, loads: Loads, site: Site, rules: Rules) -> None:
        self._loads, self._annex, self._rules = loads, site.national_annex, rules
        self._gravity = [variable_action(IMPOSED, "imposed", [{IMPOSED: 1.0}], _CATEGORY)]
        if loads.snow:
            self._gravity.append(variable_action(SNOW, "snow", [{SNOW: 1}], altitude=site.altitude))

    def ultimate(self) -> tuple[Combination, ...]:
        """EN 1990 eq. 6.10. Weight is favourable against the wind, which then lifts the roof."""
        annex, winds = self._annex, self._loads.winds
        variables = [*self._gravity, *self._wind({name: 1, ROOF_WIND: 1} for name in winds)]
        sums = _with_all(fundamental(PERMANENT, variables, annex, favourable_with=()), variables)
        if self._wind_outweighs_snow(variables):
            sums = {name: each for name, each in sums.items() if each[SNOW] < annex.gamma_q}
        if not self._rules.follows_thesis:
            lifting = self._wind({name: 1, ROOF_WIND: ROOF_UP / ROOF_DOWN} for name in winds)
            light = fundamental(PERMANENT, lifting, annex)
            sums |= {name: each for name, each in light.items() if each[STEEL] < annex.gamma_g}
        return in_state("uls", sums)

    def service(self) -> tuple[Combination, ...]:
        """The characteristic combinations that bend the beams."""
        if self._rules.follows_thesis:
            return (Combination("G + Q over beff", "sls", {STEEL: 1.0, OVER_BEFF: 1.0}),)
        variables = [*self._gravity, *self._wind([{ROOF_WIND: 1.0}])]
        return in_state("sls", _with_all(characteristic(PERMANENT, variables), variables))

    def service_in_wind(self) -> tuple[Combination, ...]:
        """The wind alone, from each side: weight causes next to no sway."""
        winds = self._wind({name: 1.0} for name in self._loads.winds)
        return in_state("sls", characteristic((), winds))

    def seismic(self) -> Combination:
        """The loads that act with the earthquake. All of them are mass."""
        return in_state("seismic", seismic_gravity(PERMANENT, self._gravity))[0]

    def _wind(self, alternatives: Iterable[Mapping[str, float]]) -> list[VariableAction]:
        return [variable_action("W", "wind", alternatives)] if self._loads.winds else []

    def _wind_outweighs_snow(self, variables: list[VariableAction]) -> bool:
        """Whether leading wind loads roof and terraces at least as much as leading snow does."""
        loads = self._loads
        if self._rules.follows_thesis or not (loads.snow and loads.winds):
            return False
        _, snow, wind = variables
        return (1 - wind.psi0) * loads.roof_wind >= (1 - snow.psi0) * loads.snow


def _with_all(sums: Combinations, variables: list[VariableAction]) -> Combinations:
    return {
        name: factors
        for name, factors in sums.items()
        if all(any(set(cases) <= set(factors) for cases in v.alternatives) for v in variables)
    }
