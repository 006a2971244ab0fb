"""The section on drifts and the earthquake."""

from dataclasses import replace
from math import nan, pi, sqrt
from pathlib import Path

import numpy as np
import pytest

import optimise
from optimise.checks._assessment import analyse
from optimise.checks._inspection import Inspection
from optimise.checks._records import FAILED
from optimise.checks._storey_drift import StoreyDrift
from optimise.checks._sway import DriftLimit, Sway
from optimise.report._html._design._drift_profiles import Profile, Reading, profiles_of
from optimise.report._html._design._earthquake import earthquake
from optimise.report._html._parts import Chart, Facts
from tests.report.swaying import dossier, every, table, traces

STUDIES = Path(__file__).parents[2] / "studies"
HEIGHT, WEIGHT, WIND, Q = 4.0, 98.1, 5.0, 1.5
MASS, AG = WEIGHT / 9.81, 0.2 * 9.81
STIFFNESS = 3 * 210e6 * 5696e-8 / HEIGHT**3  # HEB200
PERIOD = 2 * pi * sqrt(MASS / STIFFNESS)
SD = AG * 1.2 * 2.5 / Q * 0.5 / PERIOD  # ground B, between TC and TD
DRIFT = Q * SD * MASS / STIFFNESS


def post(*, shaken=True, **seismic):
    """A weightless cantilever with a mass on top."""
    model = {
        "plane": "xz",
        "material": {"grade": "S355"},
        "nodes": {"foot": [0, 0, 0], "top": [0, 0, HEIGHT]},
        "supports": {"foot": "fixed"},
        "storeys": [HEIGHT],
        "members": [{"name": "post", "from": "foot", "to": "top", "group": "post"}],
        "cases": {
            "G": {"action": "permanent", "nodal": [{"node": "top", "force": [0, 0, -WEIGHT]}]},
            "W": {"action": "wind", "nodal": [{"node": "top", "force": [WIND, 0, 0]}]},
        },
    }
    if shaken:
        model["seismic"] = {"q": Q, "mass_directions": ["ux"], **seismic}
    site = {"agR": 0.2} if shaken else {}
    return {"site": site, "model": model, "groups": {"post": {"section": "HEB200"}}}


def near(value):
    return pytest.approx(value, rel=6e-3)


def figure(cell):
    return float(cell.removesuffix(" mm"))


@pytest.fixture(scope="module")
def parts():
    return earthquake(dossier(post()))


@pytest.fixture(scope="module")
def office():
    return dossier(STUDIES / "braced-office.toml")


def test_drifts_and_theta_are_those_of_a_cantilever(parts):
    rows = {row["Check"]: row for row in table(parts, "Clause")}
    assert figure(rows["sway"]["Value"]) == near(1000 * WIND / STIFFNESS)
    assert figure(rows["seismic drift"]["Value"]) == near(1000 * 0.5 * DRIFT)
    assert rows["seismic drift"]["Util."].value == near(0.5 * DRIFT / (0.005 * HEIGHT))
    assert figure(rows["theta"]["Value"]) == near(WEIGHT * Q / (STIFFNESS * HEIGHT))
    assert list(traces(parts, "Sway")) == ["Baseline, x"]


def test_the_mode_sits_on_the_design_spectrum(parts):
    drawn = traces(parts, "Horizontal spectrum")
    assert (*drawn["Baseline: modes"]["x"], *drawn["Baseline: modes"]["y"]) == near((PERIOD, SD))
    assert max(drawn["Elastic, Se"]["y"]) == near(AG * 1.2 * 2.5)
    assert max(drawn["Design, q = 1.5"]["y"]) == near(AG * 1.2 * 2.5 / Q)
    assert table(parts, "Mode")[0]["Sum x, %"] == "100.0"


def test_mass_shear_and_storey_are_those_of_one_mass(parts):
    facts = dict(next(every(parts, Facts)).pairs)
    assert float(facts["Seismic mass"].removesuffix(" t")) == near(MASS)
    assert facts["Site"].startswith("agR = 0.2 g")
    (direction,), (storey,) = table(parts, "V, kN"), table(parts, "Storey")
    assert figure(direction["V, kN"]) == figure(storey["Vtot x, kN"]) == near(SD * MASS)
    assert figure(storey["Ptot, kN"]) == near(WEIGHT)
    assert figure(storey["dr x, mm"]) == near(1000 * DRIFT)


def test_the_baseline_stands_beside_another_design():
    parts = earthquake(dossier(post(), {"post": "HEB300"}))
    sway = table(parts, "Clause")[0]
    assert sway["Baseline"].value / sway["Util."].value == near(25170 / 5696)
    assert list(traces(parts, "Sway")) == ["Baseline, x", "Design, x"]
    assert [row["Design"] for row in table(parts, "V, kN")] == ["Design", "Baseline"]


def test_a_vertical_earthquake_has_its_own_spectrum():
    study = post(directions=["x", "z"], mass_directions=["ux", "uz"])
    parts = earthquake(dossier(study))
    drawn = traces(parts, "Vertical spectrum")
    assert max(drawn["Elastic, Se"]["y"]) == near(0.9 * AG * 3.0)
    axial = 2 * pi * sqrt(MASS * HEIGHT / (210e6 * 78.08e-4))
    assert figure(table(parts, "V, kN")[1]["T, s"]) == pytest.approx(axial, abs=1e-3)


def test_theta_without_storeys_is_still_held_to_its_limit():
    study = post()
    del study["model"]["storeys"]
    made = dossier(study)
    checks = [row for each in earthquake(made) for row in getattr(each, "rows", ())]
    (row,) = (row for row in checks if row[0] == "theta, at most 0.2")
    assert row[2].value == near(made.subject.record["figures"]["theta"] / 0.2)


def test_without_an_earthquake_there_is_only_sway_or_nothing():
    parts = earthquake(dossier(post(shaken=False)))
    assert [chart.caption for chart in every(parts, Chart)] == ["Sway"]
    assert not list(every(parts, Facts))
    calm = post(shaken=False)
    calm["model"]["cases"].pop("W")
    assert earthquake(dossier(calm)) == []


def test_a_singular_design_shows_nothing():
    made = dossier(post())
    made.subject.inspection.trial.response.stiffness.factors.singular[0] = True
    assert earthquake(made) == []


def test_each_profile_peaks_at_its_checks_utilisation(office):
    structure, design = office.problem.structure, office.subject.design
    column = structure.model.members[0]
    service = tuple(each.name for each in structure.model.combinations_of("sls"))
    whole = Sway((DriftLimit(column.name, column.nodes[-1], None, 0.002),), service)
    others = [check for check in structure.checks if not isinstance(check, Sway)]
    inspection = Inspection(replace(structure, checks=(*others, whole, StoreyDrift())), design)
    profiles = profiles_of(inspection)
    assert {each.name for each in profiles} == {"sway", "seismic drift", "drift", "theta"}
    for profile in profiles:
        found = [f.utilisation for f in inspection.assessment.findings if f.check == profile.name]
        assert profile.worst.utilisation == pytest.approx(max(found), rel=1e-12)


def test_modes_shear_and_omega_are_those_that_other_commands_print(office):
    parts, printed = earthquake(office), analyse(office.problem.structure, office.subject.design)
    modes = table(parts, "Mode")
    assert [figure(row["T, s"]) for row in modes] == near(printed["periods_s"])
    sums = np.cumsum([100 * mode["mass_share"]["x"] for mode in printed["modes"]])
    assert [figure(row["Sum x, %"]) for row in modes] == near(sums)
    assert figure(table(parts, "V, kN")[0]["V, kN"]) == near(printed["spectra"]["x"]["base_shear"])
    omega = office.subject.record["figures"]["omega_by_storey"]["x"]
    assert [figure(row["Ω x"]) for row in table(parts, "Storey")] == near(omega[::-1])


def test_a_drift_that_is_no_number_is_the_worst_and_fails():
    readings = [Reading("x", 0, 3, value, 10.0, "") for value in (5.0, nan)]
    assert Profile("sway", "", readings).worst.utilisation == FAILED


@pytest.mark.parametrize("storeys", [[HEIGHT], []])
def test_an_earthquake_with_no_mass_to_move_is_a_warning(storeys):
    study = post()
    study["model"]["storeys"] = storeys
    study["model"]["cases"]["G"]["nodal"][0]["node"] = "foot"
    assert any("No mass can move along x" in each for each in optimise.load(study).check().warnings)
