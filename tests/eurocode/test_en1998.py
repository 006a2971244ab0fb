"""Spectra and modal correlation against worked examples and EN 1998-1."""

from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from optimise._errors import InputError
from optimise.eurocode import _en1998 as en1998
from optimise.model._site import Site
from tests.reference import assert_matches, inputs, theatre_rows, worked_examples

SPECTRUM = en1998.Spectrum(2.0, 1.2, 0.15, 0.5, 2.0, q=1.5)


def test_theatre_thesis():
    spectrum = Site(agR=0.24, ground="B", importance="II").spectrum(1.5, damping=0.04)
    assert spectrum.ag == pytest.approx(theatre_rows()["TH027"]["recomputed_value"])
    assert spectrum.design(0.3) == pytest.approx(0.48 * 9.81)


def test_the_site_sets_the_spectrum():
    spectrum = Site(agR=0.16, ground="D", importance="III", annex="greek").spectrum(4)
    assert spectrum.ag == pytest.approx(1.2 * 0.16 * 9.81)
    assert replace(spectrum, ag=1) == en1998.Spectrum(1, 1.35, 0.2, 0.8, 2.5, 4, 0.2, 0.05)


def test_every_branch_of_the_design_spectrum():
    periods = np.array([[0, 0.075, 0.15, 0.5], [1, 2.5, 4, np.inf]])
    by_hand = np.array([[1.6, 2.8, 4, 4], [2, 0.64, 0.4, 0.4]])  # the floor is 0.2 ag, without S
    assert SPECTRUM.design(periods) == pytest.approx(by_hand)
    assert replace(SPECTRUM, damping=0.02).design(periods) == pytest.approx(by_hand)


def test_every_branch_of_the_elastic_spectrum():
    periods = np.array([0, 0.075, 0.3, 1, 4])
    assert SPECTRUM.elastic(periods) == pytest.approx([2.4, 4.2, 6, 3, 0.375])
    assert replace(SPECTRUM, damping=0.02).elastic(0.3) == pytest.approx(6 * (10 / 7) ** 0.5)
    assert replace(SPECTRUM, damping=0.5).elastic(0.3) == pytest.approx(6 * 0.55)


@pytest.mark.parametrize(
    "change", [{"ag": np.nan}, {"q": 0.5}, {"t_c": 3}, {"damping": 0}, {"damping": 5}]
)
def test_an_impossible_spectrum(change):
    with pytest.raises(InputError):
        replace(SPECTRUM, **change)


@pytest.mark.parametrize(("ground", "importance"), [("S1", "II"), ("B", "V")])
def test_an_unknown_site(ground, importance):
    with pytest.raises(ValidationError):
        Site(agR=0.24, ground=ground, importance=importance)


@pytest.mark.parametrize("case", worked_examples("lateral_force"), ids=lambda case: case["id"])
def test_the_spectrum_gives_a_published_base_shear(case):
    given = inputs(case)
    shape = (given[key] for key in ("S", "TB", "TC", "TD", "q"))
    spectrum = en1998.Spectrum(given["ag"] * 9.81, *shape)
    shear = spectrum.design(given["T1"]) * given["mass"] * given["lambda_corr"]  # eq. 4.5
    assert_matches(case, "Fb", shear)


@pytest.mark.parametrize("case", worked_examples("rsa_cqc"), ids=lambda case: case["id"])
def test_published_correlation(case):
    omega = np.array(case["expected"]["omega"]["recomputed"])
    rho = en1998.cqc_correlation(omega, inputs(case)["damping"])
    assert_matches(case, "rho_12_13_23", rho[np.triu_indices(3, 1)])


def test_correlation_of_a_batch_matches_the_usual_form():
    omega = np.random.default_rng(1).uniform(1, 300, (2, 3, 8))
    r, xi = omega[..., None, :] / omega[..., None], 0.04
    usual = 8 * xi**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * xi**2 * r * (1 + r) ** 2)
    assert en1998.cqc_correlation(omega, xi) == pytest.approx(usual, rel=1e-12)


def test_second_order_amplifier():
    theta = np.array([0, 0.1, 0.125, en1998.THETA_LIMIT, 0.5, 1, np.inf, np.nan])
    expected = [1, 1, 8 / 7, 1.25, 2, 10, 10, 10]
    assert en1998.second_order_amplifier(theta) == pytest.approx(expected)
