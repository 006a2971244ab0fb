"""Drifts, the seismic action, and how the structure answers it."""

from collections.abc import Iterator
from math import isclose

from optimise.checks._inspection import Inspection
from optimise.eurocode._en1998 import Spectrum, second_order_amplifier
from optimise.model._loads import Earthquake
from optimise.model._site import Site
from optimise.report._html._design._drift_profiles import THETA, has_storey_theta
from optimise.report._html._design._drifts import drifts
from optimise.report._html._design._modes import Vibration, mode_table, spectra
from optimise.report._html._names import baseline_label, subject_label
from optimise.report._html._parts import Facts, Heading, Part, Table, Text, Usage
from optimise.report._numbers import significant
from optimise.sections._material import GRAVITY
from optimise.study._dossier import Dossier

_GAMMA = "\N{GREEK SMALL LETTER GAMMA}"
_CAPACITY = {"omega": ">Ω", "omega_spread": ">Ωmax/Ω", "capacity_factor": ">Capacity factor"}


def earthquake(dossier: Dossier) -> list[Part]:
    """Without an earthquake, only the drifts that are checked."""
    inspection = dossier.subject.inspection
    moved, quake = drifts(dossier), inspection.structure.model.earthquake
    if quake is None or inspection.is_singular:
        return moved
    return [
        Heading("Drifts against their limits"),
        *(moved or [Text("No limit on drift is checked.")]),
        Heading("Seismic action"),
        Facts(list(_parameters(dossier, quake))),
        *spectra(dossier, quake),
        Heading("Modes"),
        *mode_table(inspection),
        Heading("Response in each direction"),
        *_directions(dossier),
        *_other_thetas(dossier, quake),
        *_storeys(inspection),
    ]


def _parameters(dossier: Dossier, quake: Earthquake) -> Iterator[tuple[str, str]]:
    site = Site.model_validate(dossier.subject.problem.settings.site)
    spectrum, trial = quake.spectrum, dossier.subject.inspection.trial
    # A generator may bring a spectrum that is not the site's.
    if site.agR and isclose(spectrum.ag, site.importance * site.agR * GRAVITY):
        yield "Site", f"agR = {site.agR:g} g, {_GAMMA}I = {site.importance:g}, ground {site.ground}"
    yield "Horizontal spectrum", _spectrum_text(spectrum, "ag")
    if "z" in quake.directions:
        yield "Vertical spectrum", _spectrum_text(quake.spectra[-1], "avg")
    together = "; each leads in turn, with 30 % of the rest" * (len(quake.directions) > 1)
    yield "Directions", ", ".join(quake.directions) + together
    torsion = f"{100 * quake.eccentricity:g} % of each floor's size in plan"
    yield "Accidental eccentricity", torsion if trial.problem.analysis.shaking.twists else "none"
    yield "Seismic mass", f"{significant(float(trial.response.inertia.nodal.sum()))} t"


def _spectrum_text(spectrum: Spectrum, ag: str) -> str:
    use = "elastic" if spectrum.is_elastic else f"q = {spectrum.q:g}, β = {spectrum.beta:g}"
    return (
        f"{ag} = {spectrum.ag:.3f} m/s², S = {spectrum.soil_factor:g}, TB = {spectrum.t_b:g} s, "
        f"TC = {spectrum.t_c:g} s, TD = {spectrum.t_d:g} s, {use}, "
        f"damping {100 * spectrum.damping:g} %"
    )


def _directions(dossier: Dossier) -> Iterator[Part]:
    subject, old = dossier.subject.inspection, dossier.baseline
    rows = [{"Design": subject_label(dossier), **row} for row in _direction_rows(subject)]
    columns = list(rows[0])
    if old and old.inspection.structure.model.earthquake and not old.inspection.is_singular:
        name = baseline_label(dossier)
        rows += [{"Design": name, **row} for row in _direction_rows(old.inspection)]
    else:
        columns.remove("Design")
    yield Table(columns, [[row.get(column, "") for column in columns] for row in rows])
    analysis = subject.trial.problem.analysis
    notes = [
        "T is the period of the mode that moves most mass. The base shear V is from that "
        "direction's spectrum alone, before any amplifier, and W is the weight of the moving mass."
    ]
    if len(analysis.shaking.all_axes) > len(analysis.shaking.axes):
        notes.append("Along z, V is the sum of the vertical reactions.")
    if analysis.ties.size:
        notes.append("V is for the worse sense of sway.")
    if not analysis.has_theta:
        notes.append("The analysis is of first order, so θ is not checked.")
    else:
        method = "the largest of any storey" if has_storey_theta(subject) else "q / alpha_cr"
        notes.append(f"θ is {method}; above 0.1 seismic forces are amplified by 1/(1-θ).")
    if ">Ω" in columns:
        notes.append(
            "Ω is the least overstrength of the dissipative members. The capacity factor, from "
            f"1.1 {_GAMMA}ov Ω, multiplies the seismic forces in the members that they protect."
        )
    yield Text(" ".join(notes), small=True)


def _other_thetas(dossier: Dossier, quake: Earthquake) -> Iterator[Part]:
    """The checks of theta that have no chart, for they do not go storey by storey."""
    subject, old = dossier.subject.inspection, dossier.baseline
    findings = old.inspection.assessment.findings if old else ()
    before = {each.check: Usage(each.utilisation) for each in findings}
    rows = [
        (
            f"theta, at most {quake.theta_limit:g}" if each.check == THETA else each.check,
            each.clause,
            Usage(each.utilisation),
            *([before.get(each.check, "")] if old else []),
        )
        for each in subject.assessment.findings
        if each.check.startswith(THETA) and not (each.check == THETA and has_storey_theta(subject))
    ]
    yield Table(("Check", "Clause", ">Util.", *[f">{baseline_label(dossier)}"] * bool(old)), rows)


def _direction_rows(inspection: Inspection) -> Iterator[dict[str, str]]:
    response, vibration = inspection.trial.response, Vibration.of(inspection)
    shaking, figures = response.analysis.shaking, inspection.assessment.remarks.figures
    assert shaking.earthquake is not None
    spectral = response.spectral
    shears = spectral.peak(response.stiffness.reactions(spectral.forces, 0.0).sum(axis=0))[:, 0]
    for number, axis in enumerate(shaking.all_axes):
        name, period = "xyz"[axis], vibration.periods[vibration.main(axis)]
        mass = float(response.modes.moving_mass[0, axis])
        shear = float(shears[axis, (shaking.direction == number) & ~shaking.is_torsion].max())
        row = {
            "Along": name,
            ">Moving mass, t": significant(mass),
            ">T, s": f"{period:.3f}",
            ">Sd(T), m/s²": f"{shaking.earthquake.spectra[number].design(period):.3f}",
            ">V, kN": significant(shear),
            ">V / W": f"{shear / (GRAVITY * mass):.3f}" if mass else "",
        }
        if name != "z" and response.analysis.has_theta:
            theta = response.theta[0, number]
            row |= {">θ": f"{theta:.3f}", ">Amplifier": f"{second_order_amplifier(theta):.2f}"}
        if name in figures.get("omega", ()):
            row |= {column: f"{figures[key][name]:.2f}" for key, column in _CAPACITY.items()}
        yield row


def _storeys(inspection: Inspection) -> Iterator[Part]:
    response, levels = inspection.trial.response, inspection.structure.model.storeys
    if len(levels) < 2:
        return
    storeys, count = response.analysis.storeys, len(levels) - 1
    shears = storeys.shears(response.spectral)[:, 0]
    omega = inspection.assessment.remarks.figures.get("omega_by_storey", {})
    columns = {
        "Storey": [str(n + 1) for n in range(count)],
        ">Top, m": [f"{level:z.2f}" for level in levels[1:]],
        ">h, m": [f"{height:.2f}" for height in storeys.heights],
        ">Ptot, kN": list(map(significant, storeys.weights(response.seismic.basic)[:, 0])),
    }
    for number, name in enumerate("xy"[axis] for axis in response.analysis.shaking.axes):
        columns[f">Vtot {name}, kN"] = list(map(significant, shears[:, number]))
        drift = 1000 * response.storey_drifts[:, 0, number]
        columns[f">dr {name}, mm"] = [significant(each, 3) for each in drift]
        if has_storey_theta(inspection):
            columns[f">θ {name}"] = [f"{each:.3f}" for each in response.storey_theta[:, 0, number]]
        # A storey with no dissipative member has no entry, and the rest cannot be placed.
        if len(omega.get(name, ())) == count:
            columns[f">Ω {name}"] = [f"{each:.2f}" for each in omega[name]]
    yield Heading("Storeys")
    yield Table(list(columns), list(zip(*columns.values(), strict=True))[::-1])
    yield Text(
        "Ptot is the weight on the storey in the seismic combination. Vtot is its shear, and dr "
        "the drift of its mass centre, which includes q; both are for one direction alone, "
        "without accidental torsion.",
        small=True,
    )
