"""The combinations of the roof's loads."""

from collections.abc import Iterator
from dataclasses import replace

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
from structures._rule_set import RuleSet
from structures.stadium._loads import LEAST_CLADDING, PERMANENT, STEEL, Loads
from structures.stadium._source import ROOF_PSI0


class Actions:
    """Temperature is in every combination: without it the effects lie between its two signs."""

    def __init__(self, loads: Loads, site: Site, rules: RuleSet) -> None:
        self._annex, self._rules = site.national_annex, rules
        self._variables = {
            action: variable_action(action, action, ({n: 1.0} for n in names), "H", site.altitude)
            for action in ("imposed", "snow", "wind", "temperature")
            if (names := loads.named(action))
        }
        self._temperatures = set(loads.named("temperature"))

    def ultimate(self) -> tuple[Combination, ...]:
        """EN 1990 eq. 6.10. Weight is favourable where no snow or imposed load adds to it."""
        annex = self._annex
        sums: Combinations = {}
        if self._rules.follows_thesis:
            for action, pair in self._thesis_pairs():
                gamma = annex.gamma_g_favourable if action == "wind" else annex.gamma_g
                sums |= _with_steel_at(gamma, _of_both(fundamental(PERMANENT, pair, annex)))
            return in_state("uls", sums)
        sums = fundamental(PERMANENT, list(self._variables.values()), annex, favourable_with=())
        lifting = [v for action, v in self._variables.items() if action in ("wind", "temperature")]
        light = fundamental((STEEL, LEAST_CLADDING), lifting, annex)
        sums |= _with_steel_at(annex.gamma_g_favourable, light)
        return in_state("uls", self._with_temperature(sums))

    def service(self) -> tuple[Combination, ...]:
        """The characteristic combinations."""
        return self._characteristic(PERMANENT)

    def variable_service(self) -> tuple[Combination, ...]:
        """The same without the permanent loads, whose deflection the camber cancels."""
        return self._characteristic(())

    def seismic(self) -> tuple[Combination, ...]:
        """The loads that act with the earthquake. Those of the first, the heaviest, are mass."""
        return in_state("seismic", seismic_gravity(PERMANENT, list(self._variables.values())))

    def _characteristic(self, permanent: tuple[str, ...]) -> tuple[Combination, ...]:
        sums: Combinations = {}
        if self._rules.follows_thesis:
            for _, pair in self._thesis_pairs():
                sums |= _of_both(characteristic(permanent, pair))
        else:
            sums = self._with_temperature(characteristic(permanent, list(self._variables.values())))
        return in_state("sls", sums)

    def _thesis_pairs(self) -> Iterator[tuple[str, list[VariableAction]]]:
        """The thesis combines each action with temperature alone."""
        *others, (_, temperature) = self._variables.items()
        for action, other in others:
            own = replace(other, psi0=ROOF_PSI0) if action == "imposed" else other
            yield action, [own, temperature]

    def _with_temperature(self, sums: Combinations) -> Combinations:
        return {name: each for name, each in sums.items() if self._temperatures & set(each)}


def _of_both(sums: Combinations) -> Combinations:
    return {name: each for name, each in sums.items() if len(set(each) - set(PERMANENT)) == 2}


def _with_steel_at(factor: float, sums: Combinations) -> Combinations:
    return {name: each for name, each in sums.items() if each[STEEL] == factor}
