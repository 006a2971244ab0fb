"""The load cases of a unit and their combinations."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from optimise.eurocode._annex import Annex
from optimise.eurocode._en1990 import (
    VariableAction,
    characteristic,
    fundamental,
    seismic_gravity,
    variable_action,
)
from optimise.model._area_loads import Panels
from optimise.model._loads import Combination, LineLoad, LoadCase
from structures._actions import in_state
from structures.theatre._layout import DeckPanel, Layout
from structures.theatre._parameters import UnitParameters

PERMANENT = "G"
FULL_LOAD = "Q"
_CATEGORY = "C"  # where people congregate

# Whether bay (i, j) is loaded. The names count bays from 1.
_PATTERNS: Mapping[str, Callable[[int, int], bool]] = {
    FULL_LOAD: lambda i, j: True,
    "Q_odd_x": lambda i, j: i % 2 == 0,
    "Q_even_x": lambda i, j: i % 2 == 1,
    "Q_odd_y": lambda i, j: j % 2 == 0,
    "Q_even_y": lambda i, j: j % 2 == 1,
    "Q_chequer_1": lambda i, j: (i + j) % 2 == 0,
    "Q_chequer_2": lambda i, j: (i + j) % 2 == 1,
}


@dataclass(frozen=True)
class Actions:
    """The cases of ``imposed`` exclude one another, and so do those of ``wind``."""

    permanent: LoadCase
    imposed: Sequence[LoadCase]
    wind: Sequence[LoadCase]
    psi2: float

    @property
    def cases(self) -> tuple[LoadCase, ...]:
        """Every load case."""
        return (self.permanent, *self.imposed, *self.wind)

    def ultimate(self, annex: Annex) -> tuple[Combination, ...]:
        """EN 1990 eq. 6.10. Weight is favourable only against the wind alone."""
        variables = _variables(self.imposed, self.wind)
        return in_state("uls", fundamental([PERMANENT], variables, annex, favourable_with=["W"]))

    def service(self) -> tuple[Combination, ...]:
        """The characteristic combinations."""
        return in_state("sls", characteristic([PERMANENT], _variables(self.imposed, self.wind)))

    def service_without_wind(self) -> tuple[Combination, ...]:
        """Those of :meth:`service` under which beams are checked for deflection."""
        return in_state("sls", characteristic([PERMANENT], _variables(self.imposed, ())))

    def imposed_alone(self) -> tuple[Combination, ...]:
        """Each pattern by itself, for deflection."""
        return in_state("sls", {f"{case.name} alone": {case.name: 1.0} for case in self.imposed})

    def seismic(self) -> Combination:
        """The loads that act with the earthquake, and whose mass it moves."""
        crowd = replace(_variables(self.imposed[:1], ())[0], psi2=self.psi2)
        return in_state("seismic", seismic_gravity([PERMANENT], [crowd]))[0]


def unit_actions(
    layout: Layout, parameters: UnitParameters, wind: Sequence[LoadCase], *, patterned: bool
) -> Actions:
    """The deck's loads, by the 45 degree rule. The first imposed case is the full load."""
    panels = Panels(layout.nodes, layout.members)

    def spread(loaded: Iterable[DeckPanel], pressure: float) -> tuple[LineLoad, ...]:
        down = (0.0, 0.0, -pressure)
        return tuple(load for panel in loaded for load in panels.two_way(panel.corners, down))

    # With one bay in a direction, some patterns are empty and some are alike.
    patterns: dict[tuple[DeckPanel, ...], str] = {}
    for name in _PATTERNS if patterned else [FULL_LOAD]:
        if loaded := tuple(panel for panel in layout.panels if _PATTERNS[name](*panel.bay)):
            patterns.setdefault(loaded, name)
    weight = spread(layout.panels, parameters.deck) + layout.fittings
    return Actions(
        permanent=LoadCase(PERMANENT, "permanent", self_weight=1.0, line=weight),
        imposed=[
            LoadCase(name, "imposed", line=spread(loaded, parameters.imposed))
            for loaded, name in patterns.items()
        ],
        wind=wind,
        psi2=parameters.psi2,
    )


def _variables(imposed: Sequence[LoadCase], wind: Sequence[LoadCase]) -> list[VariableAction]:
    return [
        variable_action(name, cases[0].action, [{case.name: 1.0} for case in cases], _CATEGORY)
        for name, cases in (("Q", imposed), ("W", wind))
        if cases
    ]
