"""A design of the 200-bar truss that our search found, below the record, by a second solver."""

from pathlib import Path

import numpy as np
import pytest

from optimise.checks._assessment import assess
from optimise.study._problem import load_problem
from tests.oracles.bars import bars_of, loads_of

STUDY = Path(__file__).parents[2] / "studies" / "truss200.json"
AREAS_CM2 = """
2.2387052 6.1548264 0.64516 0.64516 13.8193272 2.2387052 0.64516 22.999954 0.64516 30.999938
2.838704 0.64516 38.3999232 0.64516 42.3999152 3.4774124 2.2387052 54.99989 2.2387052 59.99988
6.1548264 0.64516 85.999828 0.64516 85.999828 6.1548264 38.3999232 69.99986 92.193364
"""
KSI, POUND_PER_CUBIC_INCH = 6894.75729317, 27679.9047102  # in kPa and kg/m3


def stresses(model, bars):
    """(bars, cases), by direct stiffness in the plane; and the volume of the bars."""
    chain = [bar for each in bars.values() for bar in each]
    free = [node for node in model.nodes if node not in ("76", "77")]
    strain = np.zeros((len(chain), len(free), 2))
    for row, bar in zip(strain, chain, strict=True):
        for sign, node in zip((-1, 1), bar.nodes, strict=True):
            if node in free:
                row[free.index(node)] = sign * bar.axes[0, ::2] / bar.length
    strain = strain.reshape(len(chain), -1)
    volume = np.array([bar.length * bar.section.area for bar in chain])
    cases = [loads_of(model, bars, {case.name: 1.0}).nodal for case in model.cases]
    forces = np.array([np.ravel([nodal[node][:3:2] for node in free]) for nodal in cases]).T
    return strain @ np.linalg.solve(strain.T * volume @ strain, forces), volume.sum()


def test_the_design_below_the_record_keeps_ten_ksi():
    structure = load_problem(STUDY).structure
    design = {
        group.name: next(each for each in group.candidates if each.name == f"{area} cm2")
        for group, area in zip(structure.groups, AREAS_CM2.split(), strict=True)
    }
    stress, volume = stresses(structure.model, bars_of(structure, design))
    ours = assess(structure, design)
    assert stress.shape == (200, 3)
    assert np.abs(stress).max() / (10 * KSI) == pytest.approx(ours.utilisation, abs=1e-9)
    assert volume * 0.283 * POUND_PER_CUBIC_INCH == pytest.approx(ours.mass_kg)
    assert ours.mass_kg == pytest.approx(12245.37, abs=0.01)
    assert ours.feasible
