"""The check blocks of a unit, under each rule set."""

from collections.abc import Collection, Iterator

from optimise.checks._ballast import Ballast, Factors, Weight
from optimise.checks._block import Check
from optimise.checks._capacity._seismic_tension import SeismicTension
from optimise.checks._deflection import Deflection
from optimise.checks._fit import NoDeeperThan, SizeLimit
from optimise.checks._joint_forces import JointForces
from optimise.checks._members._check import MemberResistance
from optimise.checks._sway import DriftLimit, SeismicDrift, Sway
from optimise.model._site import Site
from optimise.sections._section import Shape
from structures._actions import names_of
from structures.theatre._actions import Actions
from structures.theatre._layout import Layout
from structures.theatre._parameters import UnitParameters
from structures.theatre._rules import Rules

_SWAY_RATIO = 1 / 150
_SEISMIC_DRIFT_RATIO = 0.010  # no brittle finishes


def unit_checks(
    layout: Layout,
    actions: Actions,
    parameters: UnitParameters,
    site: Site,
    rules: Rules,
    groups: Collection[str],
) -> tuple[Check, ...]:
    """Resistance, serviceability, earthquake and fit, and the reports on feet and joints."""
    return (
        MemberResistance(seismic=not rules.follows_thesis),
        Deflection(names_of(actions.service_without_wind()), names_of(actions.imposed_alone())),
        Sway(_column_limits(layout, _SWAY_RATIO), names_of(actions.service())),
        *(_seismic(layout, parameters.q, site, rules) if site.agR else ()),
        *_fit(groups),
        _ballast(layout, parameters, rules),
        JointForces(),
    )


def _seismic(layout: Layout, q: float, site: Site, rules: Rules) -> Iterator[Check]:
    if not rules.follows_thesis:
        yield SeismicDrift(_column_limits(layout, _SEISMIC_DRIFT_RATIO), site.drift_reduction * q)
        return
    if layout.braces:
        yield SeismicTension(tuple(dict.fromkeys(brace.group for brace in layout.braces)))
    # The thesis does not say that it multiplies these displacements by q.
    yield SeismicDrift(
        _column_limits(layout, _SWAY_RATIO), 1.0, name="seismic sway", clause="thesis 6.3"
    )


def _fit(groups: Collection[str]) -> Iterator[Check]:
    for group in groups:
        if group.startswith("column"):
            yield SizeLimit(group, "width", "the flange takes M12 bolts", least_mm=100)
            yield SizeLimit(group, "width", "it stands in a UPN200", most_mm=180)
            yield SizeLimit(group, "depth", "it stands in a UPN200", most_mm=180)
        elif group.startswith("brace"):
            reason = "the leg takes an M12 bolt"
            yield SizeLimit(group, "width", reason, least_mm=45, shapes=(Shape.ANGLE,))
        elif group == "joist":
            yield SizeLimit(group, "web_flat", "the web takes the cleats", least_mm=100)
        elif group.startswith("beam_x") and "joist" in groups:
            yield NoDeeperThan("joist", group, "the joists frame into this beam")


def _ballast(layout: Layout, parameters: UnitParameters, rules: Rules) -> Ballast:
    if rules.follows_thesis:  # 4.3: the steel alone
        return Ballast(parameters.mu, sliding=Factors(1.0, 1.0), overturning=Factors(1.1, 0.9))
    length, depth, _ = layout.size
    deck = min(parameters.deck_min, parameters.deck) * length * depth
    return Ballast(parameters.mu, weights=(Weight(deck, length / 2, depth / 2),))


def _column_limits(layout: Layout, ratio: float) -> tuple[DriftLimit, ...]:
    return tuple(
        DriftLimit(column.name, column.nodes[-1], column.nodes[0], ratio * layout.height_of(column))
        for column in layout.columns
    )
