"""The building as a sizing problem."""

from collections.abc import Iterator

from optimise._errors import InputError
from optimise._schema import outside_ranges
from optimise.checks._generator import Setting
from optimise.checks._structure import Structure
from optimise.eurocode._en1998 import THETA_LIMIT
from optimise.model._loads import Earthquake, Masses
from optimise.model._model import PINNED, Diaphragm, Model
from optimise.model._site import Site
from optimise.sections._catalogue import find_sections
from structures._ranges import unusual_site
from structures.fuseis._actions import STEEL, Actions
from structures.fuseis._checks import building_checks
from structures.fuseis._frame import Frame
from structures.fuseis._groups import FUSEIS_COLUMNS, LINK_SECTIONS, building_groups, thesis_ties
from structures.fuseis._parameters import Parameters
from structures.fuseis._plan import Plan
from structures.fuseis._rules import RULES, Rules

_SITES = {"agR": (0.10, 0.40), "importance": (0.8, 1.4), "vb": (0, 36)}
_NOT_CHECKED = (
    "the slab and its deck, beyond a limit of 2.5 m on their span",
    "imposed load on part of the floors, and the weight of cladding",
    "the resistance of the semi-rigid joints",
    "wind on the roof, on part of a wall and on the cladding",
    "vertical earthquake, base plates and foundations",
)
_NOT_CHECKED_BY_THESIS = (
    "eccentricity at pinned joints to gravity columns",
    "drift away from the mass centre",
    "web panels and torsional buckling of columns, and capacity design of beams",
)


def build_building(p: Parameters, setting: Setting) -> Structure:
    """The frame with its actions, groups and checks."""
    site, rules = setting.site, RULES[setting.rules]
    _require_room_for_cuts(p, rules)
    frame = Frame(p, Plan(p), rules)
    actions = Actions(p, frame, site, rules)
    groups = building_groups(p, (member.group for member in frame.members))
    names = [group.name for group in groups]
    return rules.structure(
        setting,
        model=_model(p, frame, actions, site, rules),
        groups=groups,
        checks=building_checks(p, frame, actions, site, rules, names),
        thesis_ties=thesis_ties(p, names),
        warnings=_warnings(p, frame.plan, site, rules),
        not_checked=_NOT_CHECKED,
        not_checked_by_thesis=_NOT_CHECKED_BY_THESIS,
    )


def _model(p: Parameters, frame: Frame, actions: Actions, site: Site, rules: Rules) -> Model:
    spectrum = site.spectrum(p.q)
    if spectrum is None:
        raise InputError("the links are designed for an earthquake. Give site.agR above 0.")
    floors = tuple(
        Diaphragm(f"floor_{k}", frame.floor_nodes(k), actions.floor_mass(k)) for k in frame.floors
    )
    return Model(
        nodes=frame.nodes,
        members=frame.members,
        supports=dict.fromkeys(frame.feet, PINNED),
        cases=actions.cases,
        combinations=(
            *actions.ultimate(),
            *actions.service(),
            *actions.service_in_wind(),
            actions.seismic(),
        ),
        diaphragms=floors,
        storeys=frame.levels,
        masses=Masses(
            from_cases={STEEL: 1.0},
            directions=("ux", "uy"),
            lumped_at=frozenset(node for floor in floors for node in floor.nodes),
        ),
        earthquake=Earthquake(
            spectrum, theta=rules.theta, theta_limit=p.theta_limit or rules.theta_limit
        ),
    )


def _require_room_for_cuts(p: Parameters, rules: Rules) -> None:
    """For the smallest sections. The links' own checks hold every design to the same rule."""
    link, column = (
        min(find_sections(f), key=lambda s: s.h) for f in (LINK_SECTIONS, FUSEIS_COLUMNS)
    )
    zone = (rules.rigid_zone or column.h / 2) if p.rigid_zone is None else p.rigid_zone
    cut = p.cut(p.storeys)
    if p.Lf <= (least := 2 * (zone + cut.start * link.b + cut.length * link.h)):
        raise InputError(
            f"Lf = {p.Lf:g} leaves no room between the cuts, even of an {link.name}. Raise it "
            f"above {least:.2f} m, or lower cut_start, cut_length or rigid_zone."
        )


def _warnings(p: Parameters, plan: Plan, site: Site, rules: Rules) -> Iterator[str]:
    yield from p.unusual()
    yield from unusual_site(site, _SITES)
    yield from outside_ranges({"the snow on the ground": (site.ground_snow(), 0, 2)})
    if not site.vb:
        yield "Wind is off, as in the thesis, yet it may govern this building. Give site.vb."
    if plan.moved:
        yield "Secondary beams would land on a link, so they are moved to the FUSEIS columns."
    if p.link_grade not in ("S235", "S275", "S355") or p.grade == "S235":
        yield "This layout was meant for a link_grade up to S355, and a grade of S275 or more."
    if not rules.follows_thesis:
        yield from _departures_from_code(p)


def _departures_from_code(p: Parameters) -> Iterator[str]:
    if p.has_thesis_cuts:
        yield (
            "The links have the thesis's cuts, most of them shorter and nearer the column than "
            "FEMA 350 allows. For a new design give cut_depth."
        )
    if (p.theta_limit or 0.0) > THETA_LIMIT:
        yield (
            f"theta_limit is above {THETA_LIMIT}, where EN 1998-1 4.4.2.2 asks for a second-order "
            "analysis. Seismic forces are only amplified here."
        )
    if p.rigid_zone is not None:
        yield "rigid_zone is fixed, so the links' clear length does not follow the columns' depth."
