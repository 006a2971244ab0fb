"""The two rule sets. ``thesis`` keeps to the thesis's scope and inputs, with correct arithmetic."""

from dataclasses import dataclass, replace

from optimise.checks._composite._rules import CompositeRules
from optimise.model._composite import Stud
from structures._rule_set import RuleSet
from structures.museum._source import STUD

# The thesis divides Ecm by 3 under every load, and leaves out the concrete in the ribs.
_FLOORS = CompositeRules(
    long_term=3.0, short_term=3.0, vibration=None, stiff_ribs=False, shrinkage_slenderness=20.0
)


@dataclass(frozen=True, kw_only=True)
class Rules(RuleSet):
    """``moment_factor`` is the columns' Cm; None takes it from each diagram."""

    eccentricity: float
    floors: CompositeRules
    stud: Stud | None
    moment_factor: float | None


RULES = {
    "code": Rules(
        name="code", order="auto", eccentricity=0.05, floors=_FLOORS, stud=None, moment_factor=None
    ),
    "thesis": Rules(
        name="thesis",
        order="first",
        eccentricity=0.0,
        floors=replace(_FLOORS, full_connection=True, shrinkage=False, casting_load=None),
        stud=STUD,
        moment_factor=0.6,
    ),
}
