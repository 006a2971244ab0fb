"""The check blocks of the museum, under each rule set."""

from collections.abc import Iterator, Sequence

from optimise.checks._block import Check
from optimise.checks._capacity._bracing._check import BRACING_RULES, ConcentricBracing
from optimise.checks._composite._check import CompositeBeams
from optimise.checks._composite._floor_frequency import FloorFrequency
from optimise.checks._fit import NoDeeperThan
from optimise.checks._floor_theta import SingleFloorTheta
from optimise.checks._joint_forces import JointForces
from optimise.checks._members._check import MemberResistance
from optimise.checks._modal_mass import ModalMass
from optimise.checks._storey_drift import StoreyDrift
from optimise.checks._sway import DriftLimit, SeismicDrift, Sway
from optimise.model._site import Site
from structures._actions import names_of
from structures.museum._actions import Actions
from structures.museum._frame import column_name
from structures.museum._groups import BRACES, COLUMNS
from structures.museum._loads import IMPOSED, PERMANENT, SLAB, STEEL
from structures.museum._parameters import Parameters
from structures.museum._plan import FLOORS, Plan, node
from structures.museum._rules import Rules

_STOREY_SWAY = 1 / 150  # in the wind; EN 1993-1-1 7.2.2 leaves the limit to the project
# SCI P354 lets a tenth of the imposed load vibrate with a floor.
_VIBRATING = dict.fromkeys(PERMANENT, 1.0) | {IMPOSED: 0.1}


def museum_checks(
    p: Parameters, plan: Plan, actions: Actions, site: Site, rules: Rules, groups: Sequence[str]
) -> Iterator[Check]:
    """Members, floors, bracing, sway and fit, and the report on joints."""
    columns = tuple(name for name in groups if name in COLUMNS)
    yield MemberResistance(composite=True)
    yield CompositeBeams(
        rules=rules.floors, casting=(STEEL, SLAB), service=names_of(actions.service())
    )
    yield FloorFrequency(_VIBRATING, p.min_frequency, rules.floors.stiff_ribs)
    braces = tuple(name for name in groups if name in BRACES)
    yield ConcentricBracing(dissipative=braces, rules=BRACING_RULES[rules.name])
    yield ModalMass()
    if rules.follows_thesis:
        yield SingleFloorTheta()
        yield StoreyDrift(p.drift_limit, site.drift_reduction)
    else:
        limits = _on_extreme_lines(p, plan, p.drift_limit)
        yield SeismicDrift(limits, site.drift_reduction * p.q, name="damage limitation")
    yield Sway(_on_extreme_lines(p, plan, _STOREY_SWAY), names_of(actions.service_in_wind()))
    # In a ring, none deeper than the next makes all alike.
    for group, other in zip(columns, (*columns[1:], columns[0]), strict=True):
        yield NoDeeperThan(group, other, "all columns have one outer diameter")
    yield JointForces()


def _on_extreme_lines(p: Parameters, plan: Plan, ratio: float) -> tuple[DriftLimit, ...]:
    """Two opposite corners of a rigid floor bound the rest; so do those of the raised bases."""
    step = p.stepped_lines
    beside_step = [(i, j) for i in (step - 1, step) for j in (0, len(p.y_bays))]
    return tuple(
        DriftLimit(
            column_name(at, k),
            node(at, k),
            node(at, k - 1),
            ratio * (plan.levels[k] - plan.height(at[0], k - 1)),
        )
        for k in FLOORS
        for at in dict.fromkeys(plan.corners(k)[::3] + beside_step * (k == 1))
    )
