"""The vertical component of the earthquake, against closed forms."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest

from optimise._errors import InputError
from optimise.analysis import _modes
from optimise.model._loads import Combination, Earthquake, Masses
from optimise.model._model import FIXED, Diaphragm
from optimise.model._site import Site
from tests.frames import SECTIONS, SPECTRUM, E, analysed, building, member, model_of

pytestmark = pytest.mark.usefixtures("without_alpha_cr")

SITE = Site(agR=0.16, importance=1.2, annex="greek")
AG = 0.192 * 9.81


def shaken(model, spectrum=SPECTRUM, directions=("x", "y", "z"), **options):
    earthquake = Earthquake(spectrum, directions, **options)
    return replace(model, earthquake=earthquake, combinations=(Combination("E", "seismic", {}),))


def post(mass):
    nodes, masses = {"A": (0, 0, 0), "B": (0, 0, 3)}, Masses(nodal={"B": mass})
    return model_of(nodes, [member("AB", "column")], {"A": FIXED}, masses=masses)


def test_the_elastic_spectra_follow_equations_3_2_to_3_11():
    eta, periods = sqrt(10 / 8), np.array([0.0, 0.025, 0.1, 0.3, 2.0])
    vertical = [1, (1 + 3 * eta) / 2, 3 * eta, 3 * eta / 2, 3 * eta * 0.15 / 4]
    found = SITE.spectrum(1, 0.03, elastic=True).vertical().design(periods)
    assert found == pytest.approx(0.9 * AG * np.array(vertical), rel=1e-3)
    found = SITE.spectrum(1, 0.03, elastic=True).design(0.3)
    assert found == pytest.approx(1.2 * AG * 2.5 * eta, rel=1e-3)


def test_the_vertical_design_spectrum_has_no_soil_factor_and_a_small_q():
    found = SITE.spectrum(4.0).vertical().design(np.array([0.0, 0.1, 0.3, 3.0]))
    assert found == pytest.approx(0.9 * AG * np.array([2 / 3, 5 / 3, 5 / 6, 0.2]), rel=1e-3)


def test_each_of_three_directions_leads_in_turn():
    mass = E * SECTIONS["column"].area / 3 * (0.1 / (2 * pi)) ** 2  # 0.1 s: on the plateau
    summary = analysed(shaken(post(mass)))
    lift = mass * 0.9 * 2.4 * 2.5 / 1.5
    assert summary["spectra"]["z"]["base_shear"] == pytest.approx(lift)
    alone = np.array([summary["spectra"][axis]["base_shear"] for axis in "xyz"])
    for name, shares in {
        "Ex + 0.3Ey + 0.3Ez": [1, 0.3, 0.3],
        "Ey + 0.3Ex + 0.3Ez": [0.3, 1, 0.3],
        "Ez + 0.3Ex + 0.3Ey": [0.3, 0.3, 1],
    }.items():
        found = summary["combinations"][f"E ({name})"]["reactions"]["A"][:3]
        assert np.abs(found) == pytest.approx(alone * shares)


def test_vertical_mass_that_the_modes_miss_takes_the_plateau(monkeypatch):
    monkeypatch.setattr(_modes, "ALL_MODES_UP_TO", 0)
    # A slender mast, whose longest modes all bend it.
    nodes = {f"{k};": (0, 0, 2.0 * k) for k in range(61)}
    masses = Masses(nodal=dict.fromkeys(list(nodes)[1:], 0.01))
    mast = model_of(nodes, [member(list(nodes), "brace")], {"0;": FIXED}, masses=masses)
    summary = analysed(shaken(mast), brace=replace(SECTIONS["brace"], area=1.0))
    assert summary["spectra"]["z"]["base_shear"] == pytest.approx(0.6 * 0.9 * 2.4 * 2.5 / 1.5)


def test_the_vertical_adds_no_torsion():
    model = building(1, 1, 1)
    floor = Diaphragm("roof", tuple(node for node in model.nodes if node not in model.supports))
    model = replace(model, diaphragms=(floor,))
    flat = analysed(shaken(model, directions=("x", "y")))["combinations"]["E (Ex + 0.3Ey)"]
    full = analysed(shaken(model))
    both = full["combinations"]["E (Ex + 0.3Ey + 0.3Ez)"]
    before, after, added = (
        np.abs(each["reactions"]["0.0.0;"]) for each in (flat, both, full["spectra"]["z"])
    )
    assert after == pytest.approx(before + 0.3 * added, abs=1e-6)


def test_a_vertical_earthquake_that_could_not_act_is_refused():
    flat = replace(post(1.0), masses=Masses(nodal={"B": 1.0}, directions=("ux", "uy")))
    with pytest.raises(InputError, match="uz"):
        analysed(shaken(flat))
