"""The museum as a sizing problem."""

from collections.abc import Iterator

from optimise._errors import InputError
from optimise.checks._generator import Setting
from optimise.checks._structure import Structure
from optimise.model._loads import Earthquake, Masses
from optimise.model._model import Model
from optimise.model._site import Site
from optimise.sections._material import GRAVITY
from structures._ranges import unusual_site
from structures.museum._actions import Actions
from structures.museum._checks import museum_checks
from structures.museum._frame import Frame
from structures.museum._groups import THESIS_TIES, museum_groups
from structures.museum._loads import Loads
from structures.museum._parameters import Parameters
from structures.museum._plan import Plan
from structures.museum._rules import RULES, Rules
from structures.museum._source import ROUNDED_GRAVITY, THESIS_SITE

_SITES = {"agR": (0.16, 0.36), "importance": (0.8, 1.4), "vb": (27, 33), "altitude": (0, 1000)}
_NOT_CHECKED = (
    "the concrete core, which is only a load; the ramp's own sway, and its stringers' axial force",
    "imposed load on part of the floors, and the eccentricity of beams' reactions on columns",
    "temperature, and snow drifted against the top storey",
    "wind on part of a wall, on the roof's edges and on the glazing, and its friction",
    "vertical earthquake, base plates and foundations",
)
_NOT_CHECKED_BY_THESIS = (
    "deflection under the floor that a beam really carries, beyond its effective width",
    "accidental torsion, and drift at the facades",
    "reversed wind, and favourable permanent load",
)


def build_museum(p: Parameters, setting: Setting) -> Structure:
    """The frame with its actions, groups and checks."""
    rules, plan = RULES[setting.rules], Plan(p)
    site = _as_the_thesis_has_it(setting.site) if rules.follows_thesis else setting.site
    spectrum = site.spectrum(p.q)
    if spectrum is None:
        raise InputError("the bracing is designed for an earthquake. Give site.agR above 0.")
    frame, loads = Frame(p, plan, rules), Loads(p, plan, site, rules)
    actions = Actions(loads, site, rules)
    seismic = actions.seismic()
    model = Model(
        nodes=frame.nodes,
        members=frame.members,
        supports=frame.supports,
        cases=loads.cases,
        combinations=(*actions.ultimate(), *actions.service(), *actions.service_in_wind(), seismic),
        diaphragms=frame.diaphragms,
        storeys=plan.levels,
        masses=Masses(from_cases=seismic.factors, directions=("ux", "uy")),
        earthquake=Earthquake(spectrum, eccentricity=rules.eccentricity),
    )
    groups = museum_groups(p, (member.group for member in frame.members))
    names = [group.name for group in groups]
    return rules.structure(
        setting,
        model=model,
        groups=groups,
        checks=museum_checks(p, plan, actions, site, rules, names),
        thesis_ties=THESIS_TIES,
        warnings=_warnings(p, setting.site, rules),
        not_checked=_NOT_CHECKED,
        not_checked_by_thesis=_NOT_CHECKED_BY_THESIS,
    )


def _as_the_thesis_has_it(site: Site) -> Site:
    """An ordinary building, with g rounded."""
    agr = (site.agR or 0.0) * ROUNDED_GRAVITY / GRAVITY
    return site.model_copy(update={"agR": agr, "importance": 1.0})


def _warnings(p: Parameters, site: Site, rules: Rules) -> Iterator[str]:
    yield from p.unusual()
    yield from unusual_site(site, _SITES)
    if p.grade not in ("S235", "S275", "S355"):
        yield "This layout was meant for a grade up to S355."
    if rules.follows_thesis and site.importance != THESIS_SITE.importance:
        yield 'rules = "thesis" takes importance class II, whatever site.importance says.'
