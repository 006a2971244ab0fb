"""The check blocks of the building, under each rule set."""

from collections.abc import Iterator, Sequence
from itertools import product

from optimise.checks._block import Check
from optimise.checks._capacity._links._check import LinkSystem
from optimise.checks._composite._check import CompositeBeams
from optimise.checks._composite._rules import COMPOSITE_RULES
from optimise.checks._fit import NoDeeperThan
from optimise.checks._joint_forces import JointForces
from optimise.checks._members._check import MemberResistance
from optimise.checks._modal_mass import ModalMass
from optimise.checks._storey_drift import StoreyDrift
from optimise.checks._sway import DriftLimit, SeismicDrift, Sway
from optimise.model._site import Site
from structures._actions import names_of
from structures.fuseis._actions import SLAB, STEEL, Actions
from structures.fuseis._frame import Frame, column_name
from structures.fuseis._groups import gravity_column_group, named
from structures.fuseis._parameters import Parameters
from structures.fuseis._rules import Rules

# Sway in the wind. EN 1993-1-1 7.2.2 leaves the limits to the project.
_STOREY_SWAY, _ROOF_SWAY = 1 / 300, 1 / 500


def building_checks(
    p: Parameters, frame: Frame, actions: Actions, site: Site, rules: Rules, groups: Sequence[str]
) -> Iterator[Check]:
    """Members, floors, links, sway and fit, and the report on joints."""
    links = named("link", groups)
    yield MemberResistance(skip=links, composite=True)
    yield CompositeBeams(
        rules=COMPOSITE_RULES[rules.name],
        casting=(STEEL, SLAB),
        service=names_of(actions.service()),
    )
    # The frames of semi-rigid joints help against sway, so their beams must not yield first.
    beams = named("main_beam", groups) if p.joint_factor and not rules.follows_thesis else ()
    yield LinkSystem(
        links=links,
        protected=(*named("gravity_column", groups), *named("fuseis_column", groups), *beams),
        shear_limit=p.link_shear_limit,
        shear_interaction=not rules.follows_thesis,
        spread=None if p.omega_spread == "off" else p.omega_spread,
        web_panels=not rules.follows_thesis,
    )
    yield ModalMass()
    yield StoreyDrift(p.drift_limit, site.drift_reduction)
    if not rules.follows_thesis:
        yield SeismicDrift(
            _at_corners(p, frame, p.drift_limit),
            site.drift_reduction * p.q,
            name="damage limitation at corners",
        )
    yield _wind_sway(p, frame, actions)
    yield from _fit(p, frame, groups)
    yield JointForces()


def _at_corners(p: Parameters, frame: Frame, ratio: float) -> tuple[DriftLimit, ...]:
    """Two opposite corners of a rigid floor move as all four facades do."""
    return tuple(
        DriftLimit(column_name(at, k), at.node(k), at.node(k - 1), ratio * p.storey_height)
        for at, k in product(frame.plan.corners[::3], frame.floors)
    )


def _wind_sway(p: Parameters, frame: Frame, actions: Actions) -> Sway:
    roof = (
        DriftLimit(column_name(at, p.storeys), at.node(p.storeys), None, limit)
        for at, limit in product(frame.plan.corners[::3], [_ROOF_SWAY * frame.levels[-1]])
    )
    return Sway((*_at_corners(p, frame, _STOREY_SWAY), *roof), names_of(actions.service_in_wind()))


def _fit(p: Parameters, frame: Frame, groups: Sequence[str]) -> Iterator[Check]:
    for group in named("main_beam_y", groups):
        yield NoDeeperThan("secondary_beam", group, "the secondary beams frame into this beam")
    splices = {
        tuple(gravity_column_group(p, frame.plan.position(column), k) for k in (storey, storey - 1))
        for column, storey in product(frame.plan.columns, frame.floors[1:])
    }
    for upper, lower in sorted(splices):
        if upper != lower:
            yield NoDeeperThan(upper, lower, "a column stands on the one below")
