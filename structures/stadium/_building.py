"""The roof as a sizing problem."""

from collections.abc import Iterator

from optimise.checks._generator import Setting
from optimise.checks._structure import Structure
from optimise.model._loads import Earthquake, Masses
from optimise.model._model import Model
from optimise.model._site import Site
from structures._ranges import unusual_site
from structures.stadium._actions import Actions
from structures.stadium._checks import stadium_checks
from structures.stadium._frame import Frame
from structures.stadium._groups import stadium_groups, thesis_ties
from structures.stadium._loads import Loads
from structures.stadium._parameters import Parameters
from structures.stadium._plan import Plan
from structures.stadium._rules import RULES

_SITES = {"agR": (0.16, 0.36), "importance": (1.0, 1.4), "vb": (27, 33), "altitude": (0, 1000)}
_NOT_CHECKED = (
    "the welded joints of the tubes (EN 1993-1-8 section 7), for which the thesis enlarged the "
    "webs and parts of the rings",
    "bolted splices, base pins, foundations and erection",
    "the camber, which is taken to cancel each frame's permanent deflection",
    "vibration in the wind, oblique wind, drifted or one-sided snow, ponding and uneven heating",
    "the cladding, and drift and accidental torsion in the earthquake",
)
_NOT_CHECKED_BY_THESIS = (
    "buckling of the roof as a whole, imperfections, and buckling under N with M",
    "transverse shear, and whether the tubes fit one another",
    "wind with snow or with unfavourable weight, and uplift under a light cladding",
)
_RECONSTRUCTED = (
    "Savings in x_brace, lambda, web and inner_ring partly reflect the reconstruction, not a "
    "better design: the thesis's sections work far less hard here than the thesis reports."
)


def build_stadium(p: Parameters, setting: Setting) -> Structure:
    """The frame with its actions, groups and checks."""
    rules, site, plan = RULES[setting.rules], setting.site, Plan(p)
    frame = Frame(p, plan)
    loads = Loads(p, plan, frame, site, rules)
    actions = Actions(loads, site, rules)
    earthquake, seismic = _earthquake(p, site), actions.seismic()
    model = Model(
        nodes=frame.nodes,
        members=tuple(frame.members),
        supports=frame.supports,
        cases=loads.cases,
        combinations=(*actions.ultimate(), *actions.service(), *(seismic if earthquake else ())),
        masses=Masses(from_cases=seismic[0].factors),
        earthquake=earthquake,
        mirrored=True,
    )
    return rules.structure(
        setting,
        model=model,
        groups=stadium_groups(p, frame.kinds, rules),
        checks=stadium_checks(plan, frame, actions, rules),
        thesis_ties=thesis_ties(frame.kinds),
        warnings=_warnings(p, site),
        not_checked=_NOT_CHECKED,
        not_checked_by_thesis=_NOT_CHECKED_BY_THESIS,
    )


def _earthquake(p: Parameters, site: Site) -> Earthquake | None:
    spectrum = site.spectrum(p.q, p.damping, elastic=p.q == 1)
    if spectrum is None:
        return None
    return Earthquake(spectrum, ("x", "y", "z"), eccentricity=0.0)


def _warnings(p: Parameters, site: Site) -> Iterator[str]:
    if site.vb and p.placeholder_winds:
        yield (
            f"The wind coefficients ({', '.join(p.placeholder_winds)}) are placeholders, not "
            "values from a code or a test. Give your own before you design a real roof."
        )
    yield _RECONSTRUCTED
    yield from p.unusual()
    yield from unusual_site(site, _SITES)
