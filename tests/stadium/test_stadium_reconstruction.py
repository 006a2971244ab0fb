"""The reconstructed thesis design against an independent reconstruction in OpenSeesPy."""

from dataclasses import replace
from math import dist

import numpy as np
import pytest

from optimise.analysis._buckling import critical_factors
from optimise.checks._assessment import trial_of
from optimise.model._loads import Combination
from structures.stadium import _figures
from structures.stadium._loads import peak_pressure
from structures.stadium._parameters import Parameters
from structures.stadium._rules import RULES
from structures.stadium._source import THESIS_SITE
from tests.reference import thesis_rows
from tests.stadium.stadiums import reconstructed

ROWS = thesis_rows("stadium_roof.csv")
RINGS = ("crown_ring", "outer_ring", "mid_ring")
# The rise of the tips of frames 0 and 10 in mm, then the least and greatest N of each ring in kN.
REGRESSION = {
    "G": (-258.8, -589.6, -15663, -11246, 12042, 13311, 2575, 10419),
    "G'": (-137.1, -342.1, -8883, -6161, 6811, 7646, 1267, 6101),
    "Q": (-62.5, -158.4, -4133, -2842, 3111, 3503, 555, 2822),
    "S_I": (-90.2, -228.6, -5976, -4110, 4473, 5036, 799, 4067),
    "W_I": (48.4, 196.8, 2437, 5992, -4566, -3559, -3737, 561),
    "W_II": (73.4, 108.0, 2903, 7253, -5426, -3612, -6298, 46),
    "dT+": (11.7, -8.3, -33, 79, -409, 347, -183, 203),
}
# Along x, along y and up, in kN.
RESULTANTS = {
    "G'": (0, 0, -37109),
    "Q": (0, 0, -11413),
    "S_I": (0, 0, -16065),
    "S_II": (0, 0, -13375),
    "S_III": (0, 0, -10724),
    "W_I": (3112, 0, 15463),
    "W_II": (0, 3759, 15113),
}
GOVERNING = Combination("snow", "uls", {"G": 1.35, "G'": 1.35, "S_I": 1.5, "dT+": 0.9})


def test_the_masses_are_those_of_the_thesis():
    masses = reconstructed().masses
    assert sum(masses.values()) == pytest.approx(5394, rel=0.005)
    assert len(masses) == 13
    for group, mass in masses.items():
        assert mass == pytest.approx(ROWS[f"sr_mass_{group}"]["thesis_value"], rel=0.01), group


def test_the_geometry():
    roof = reconstructed()
    nodes = roof.structure.model.nodes
    assert (len(nodes), len(roof.trial.problem.analysis.mesh.length)) == (1224, 2632)
    assert roof.plan.braced == [0, 6, 7, 12, 13, 19, 20, 26, 27, 32, 33, 39]
    assert nodes["C0.4"] == pytest.approx((84.31, 58.58, 0), abs=0.02)
    assert nodes["T0.4"] == pytest.approx((86.61, 60.40, 20.7), abs=0.02)
    assert nodes["T12.4"] == pytest.approx((50.46, 31.66, 25.5), abs=0.02)
    assert roof.plan.spans.max() == pytest.approx(ROWS["sr_span_max"]["recomputed_value"], abs=0.02)


def test_the_loads_and_their_combinations():
    model = reconstructed().structure.model
    counts = len(model.cases), *(len(model.combinations_of(state)) for state in ("uls", "sls"))
    assert counts == tuple(ROWS[f"sr_n_{what}"]["thesis_value"] for what in ("cases", "uls", "sls"))
    ends = {m.name: (model.nodes[m.nodes[0]], model.nodes[m.nodes[-1]]) for m in model.members}
    for case in (case for case in model.cases if case.name in RESULTANTS):
        total = sum(np.multiply(load.force, dist(*ends[load.member])) for load in case.line)
        assert total == pytest.approx(RESULTANTS[case.name], rel=0.002, abs=1e-6), case.name


def test_the_wind_of_a_hundred_years_presses_harder():
    thesis, code = (peak_pressure(Parameters(), THESIS_SITE, RULES[r]) for r in ("thesis", "code"))
    assert thesis == pytest.approx(ROWS["sr_qp"]["recomputed_value"], rel=1e-4)
    assert code == pytest.approx(1.078 * THESIS_SITE.peak_pressure(30.35), rel=1e-3)


@pytest.mark.parametrize("case", REGRESSION)
def test_each_load_case(case):
    roof = reconstructed()
    alone = roof.under({case: 1.0})
    moved, forces = roof.response.displacements(alone), roof.response.forces(alone)
    rises = [roof.tip_rise(moved, frame) for frame in (0, 10)]
    assert rises == pytest.approx(REGRESSION[case][:2], rel=0.01)
    axial = [value for ring in RINGS for value in roof.axial_range(forces, ring)]
    assert axial == pytest.approx(REGRESSION[case][2:], rel=0.01, abs=1.0)  # printed in whole kN


def test_the_frequencies():
    for mode in (1, 2, 3, 5):
        expected = ROWS[f"sr_f{mode}"]["recomputed_value"]
        assert reconstructed().frequencies[mode - 1] == pytest.approx(expected, rel=0.02)


def test_the_tips_use_86_percent_of_their_limit():
    roof = reconstructed()
    check = roof.structure.checks[-1]
    assert 1000 * check.limits[10].limit == pytest.approx(ROWS["sr_lim_d2"]["recomputed_value"])
    assert check.prepare(roof.trial.problem).utilisation(roof.trial) == pytest.approx(
        0.86, rel=0.02
    )


def test_the_figures_and_what_the_thesis_design_fails(monkeypatch):
    """The reference's forces are corotational, which adds up to 6 % to a utilisation."""
    monkeypatch.setattr(_figures, "Reconstruction", reconstructed)
    figures = {figure.quantity: figure for figure in _figures.thesis_figures()}
    assert figures["mass of the steel"].printed == ROWS["sr_mass_total"]["thesis_value"]
    rows = {f"utilisation of {name[8:]}": name for name in ROWS if name.startswith("sr_util_")}
    rows |= {"crown ring: N": "sr_N_crown", "outer ring: N": "sr_N_outer"}
    rows |= {"outer ring: M": "sr_M_outer", "tip deflection under permanent load": "sr_defl_dead"}
    for quantity, name in rows.items():
        assert figures[quantity].printed == ROWS[name]["thesis_value"]
        assert figures[quantity].ours == pytest.approx(ROWS[name]["recomputed_value"], rel=0.06)
    failing = {group: u for group, u in reconstructed().utilisations().items() if u > 1}
    assert failing == pytest.approx({"girt": 1.068, "girt_chord": 2.11}, rel=0.02)


def test_p_delta_and_the_lowest_buckling_factor():
    """Within 1.5 %, since first order already comes within 3 %. The reference does not lean."""
    roof = reconstructed()
    model = replace(roof.structure.model, combinations=(GOVERNING,), earthquake=None)
    structure = replace(roof.structure, model=model, order="second")
    trial = trial_of(structure, structure.baseline)
    response = trial.response
    assert roof.tip_rise(response.ultimate_displacements, 10) == pytest.approx(-1644, rel=0.015)
    peaks = [max(roof.axial_range(response.ultimate, r), key=abs) for r in (*RINGS, "inner_ring")]
    assert peaks == pytest.approx([-42851, 36355, 29235, 3476], rel=0.015)
    found = structure.checks[0].prepare(trial.problem).findings(trial)
    stress = {f.group: f.utilisation for f in found if f.check == "von Mises"}
    # The reference's 0.812 for the bottom chord is not reproduced: see docs/validation.md.
    expected = {"crown_ring": 0.873, "outer_ring": 0.897, "inner_ring": 0.643}
    assert {group: stress[group] for group in expected} == pytest.approx(expected, rel=0.03)
    alpha = critical_factors(response, response.analysis.situations(["snow"]))
    assert alpha == pytest.approx([2.54], rel=0.03)
