"""The section "Loads": load cases, what the site gives, the analysis, and the combinations."""

from collections.abc import Iterator, Sequence

import numpy as np

from optimise.eurocode._en1991 import wind_probability_factor
from optimise.model._loads import Combination, LoadCase
from optimise.model._site import Site
from optimise.report._html._design._combinations import factors_text, is_spelt_out
from optimise.report._html._parts import Facts, Heading, Part, Table, Text
from optimise.report._html._tables import folded, without_blank_columns
from optimise.report._numbers import fixed
from optimise.study._dossier import Checked, Dossier
from optimise.study._reactions import case_resultants

_STATES = {"uls": "Ultimate", "seismic": "Seismic", "sls": "Serviceability"}
_FACTORS_LISTED = 4
_BASIC_YEARS = 50  # the return period of vb and sk


def actions(dossier: Dossier) -> list[Part]:
    """For the design reported on, whose own weight is in the loads."""
    checked = dossier.subject
    return [
        *_cases(checked),
        Heading("Site, masses and analysis"),
        Facts([*_site(checked), *_masses(checked), *_analysis(checked)]),
        Heading("Combinations"),
        *_combinations(checked),
    ]


def _cases(checked: Checked) -> list[Part]:
    model = checked.inspection.structure.model
    given = checked.problem.settings.model
    tables = given["cases"] if isinstance(given, dict) else {}
    rows = []
    for case, resultant in zip(model.cases, case_resultants(checked.inspection).T, strict=True):
        category = tables.get(case.name, {}).get("category")
        rows.append(
            (
                case.name,
                f"{case.action}, category {category}" if category else case.action,
                _contents(case),
                *map(fixed, resultant),
                *(_factors_on(case, model.combinations_of(state)) for state in _STATES),
            )
        )
    columns = ("Case", "Action", "Holds", ">Fx kN", ">Fy kN", ">Fz kN")
    return [
        Heading("Load cases"),
        without_blank_columns((*columns, "ULS factors", "Seismic factors", "SLS factors"), rows),
        Text(
            "Fx, Fy and Fz sum the unfactored loads in global axes, with z up. The factors are "
            "those that a case takes in the combinations below, so they include ψ0 where it "
            "accompanies another action, and ψ2 in an earthquake.",
            small=True,
        ),
    ]


def _contents(case: LoadCase) -> str:
    own = "self-weight" if case.self_weight == 1 else f"{case.self_weight:.4g} × self-weight"  # noqa: RUF001
    loads = {
        "nodal load": case.nodal,
        "point load": case.point,
        "line load": case.line,
        "temperature change": case.temperature,
    }
    counts = [f"{len(each)} {kind}{'s' * (len(each) > 1)}" for kind, each in loads.items() if each]
    return ", ".join([own] * bool(case.self_weight) + counts) or "nothing"


def _factors_on(case: LoadCase, combinations: Sequence[Combination]) -> str:
    found = {round(each.factors.get(case.name, 0.0), 4) for each in combinations} - {0.0}
    if len(found) > _FACTORS_LISTED:
        return f"{min(found):g} to {max(found):g}"
    return ", ".join(f"{factor:g}" for factor in sorted(found, reverse=True))


def _site(checked: Checked) -> Iterator[tuple[str, str]]:
    """A user's model has its own wind and snow, which do not come from the site."""
    model, site = checked.inspection.structure.model, Site(**checked.problem.settings.site)
    from_site = {case.action for case in model.cases if checked.problem.generator}
    settings = checked.problem.settings
    years = (settings.parameters or {}).get("return_period", _BASIC_YEARS)
    if "wind" in from_site and site.vb:
        top = max(z for _, _, z in model.nodes.values())
        qp = site.peak_pressure(top)
        pressures = f"{qp:.3f} kN/m2 for {_BASIC_YEARS} years"
        if years != _BASIC_YEARS and settings.rules == "code":
            pressures = (
                f"{qp * wind_probability_factor(years) ** 2:.3f} kN/m2 for the return period of "
                f"{years:g} years, from {pressures}"
            )
        yield (
            "Wind",
            f"vb = {site.vb:g} m/s, terrain {site.terrain}. At the highest node, z = {top:.1f} m, "
            f"qp = {pressures} (EN 1991-1-4 4.2, 4.5)",
        )
    if "snow" in from_site and site.ground_snow():
        zone = f"zone {site.snow_zone} at {site.altitude:g} m" if site.sk is None else "as given"
        period = f", before its factor for {years:g} years" * (years != _BASIC_YEARS)
        yield "Snow", f"sk = {site.ground_snow():.3f} kN/m2 on the ground, {zone}{period}"
    if earthquake := model.earthquake:
        spectrum = earthquake.spectrum
        yield (
            "Earthquake",
            f"ag = {spectrum.ag:.3f} m/s2 with the importance factor, S = "
            f"{spectrum.soil_factor:g}, q = {spectrum.q:g}; modal response spectrum along "
            f"{', '.join(earthquake.directions)}",
        )


def _masses(checked: Checked) -> Iterator[tuple[str, str]]:
    model = checked.inspection.structure.model
    if not model.earthquake:
        return
    masses, response = model.masses, checked.inspection.trial.response
    sources = [f"the weight of {factors_text(masses.from_cases)}"] * bool(masses.from_cases)
    if at_nodes := sum(masses.nodal.values()):
        sources.append(f"{at_nodes:.2f} t at nodes")
    if on_floors := sum(floor.mass for floor in model.diaphragms):
        sources.append(f"{on_floors:.2f} t on diaphragms")
    total = response.analysis.loading.nodal_masses(response.rigidities.weight).sum() + on_floors
    yield (
        "Seismic mass",
        f"{total:.2f} t: {' and '.join(sources)}; it acts in {', '.join(masses.directions)}",
    )
    if response.analysis.shaking.twists:
        yield "Accidental eccentricity", f"{model.earthquake.eccentricity:g} of each floor's size"


def _analysis(checked: Checked) -> Iterator[tuple[str, str]]:
    analysis = checked.inspection.trial.problem.analysis
    loading = analysis.loading
    yield (
        "Sway imperfection",
        f"φ = 1/{1 / loading.lean:.0f} (EN 1993-1-1 5.3.2), along "
        f"{' or '.join('xy'[axis] for axis in loading.lean_axes)}, in the ultimate combinations"
        if loading.lean_axes
        else "none",
    )
    if len(analysis.ultimate) and not checked.inspection.is_singular:
        yield "Ultimate forces", order_text(checked)
    if ties := len(np.unique(analysis.mesh.member[analysis.ties])):
        yield "Ties", f"{ties} members take tension only"


def order_text(checked: Checked) -> str:
    """The analysis that gave this design's ULS forces."""
    response = checked.inspection.trial.response
    if response.second_order_designs.size:
        beyond = ", but first-order where a load is beyond buckling" * bool(response.overload.any())
        return f"second-order analysis{beyond}"
    if response.analysis.order == "first":
        return "first-order analysis"
    if response.sway_sensitivity.any():
        return "first-order analysis, with sway amplified where alpha_cr is below 10"
    return "first-order analysis, as alpha_cr in sway is 10 or more"


def _combinations(checked: Checked) -> Iterator[Part]:
    analysis = checked.inspection.trial.problem.analysis
    variants: dict[str, list[str]] = {}
    for situations in (analysis.ultimate, analysis.seismic):
        for name, variant in zip(situations.combinations, situations.variants, strict=True):
            variants.setdefault(name, []).append(variant.removeprefix("lean "))
    for state, title in _STATES.items():
        if combinations := analysis.model.combinations_of(state):
            table = _combination_table(combinations, variants)
            yield folded(f"{title} ({len(combinations)})", table, open_if_short=True)
    if not analysis.model.combinations_of("sls"):
        yield Text("There is no serviceability combination.", small=True)
    if analysis.model.combinations_of("seismic") and not len(analysis.seismic):
        yield Text("No earthquake acts, so the seismic combinations are not checked.", small=True)


def _combination_table(
    combinations: Sequence[Combination], variants: dict[str, list[str]]
) -> Table:
    """Names that only spell out the factors are not repeated."""
    spelt = all(is_spelt_out(each.name, each.factors) for each in combinations)
    rows = [
        (
            "" if spelt else each.name,
            factors_text(each.factors),
            "; ".join(filter(None, variants.get(each.name, ()))),
        )
        for each in combinations
    ]
    last = "With each earthquake" if combinations[0].state == "seismic" else "Leaning towards"
    return without_blank_columns(("Name", "Factors", last), rows)
