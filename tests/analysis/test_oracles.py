"""Displacements, reactions, forces and periods against two independent programs."""

from dataclasses import replace

import pytest

from optimise.checks._assessment import analyse
from tests.analysis.records import assert_same
from tests.frames import building, random_frame, structure_of
from tests.oracles import pynite
from tests.oracles.opensees import OpenSees
from tests.theatre.units import build

pytestmark = pytest.mark.usefixtures("without_alpha_cr")

UNITS = ["stage", "grandstand"]


def frame(name, **options):
    """A random frame by its seed, or a unit of the theatre with one of its fullest combinations."""
    if name not in UNITS:
        return structure_of(random_frame(name, **options))
    structure = build(name)
    fullest = max(structure.model.combinations_of("uls"), key=lambda c: len(c.factors))
    model = replace(structure.model, combinations=(fullest,), earthquake=None)
    return replace(structure, model=model, order="first")


def compare(structure, solve, cases):
    summary = analyse(structure, structure.baseline)
    combinations = {case.name: {case.name: 1.0} for case in cases}
    combinations |= {c.name: c.factors for c in structure.model.combinations}
    ours = summary["cases"] | summary["combinations"]
    for name, record in solve(structure, structure.baseline, combinations).items():
        assert_same(ours[name], record)
    return summary


@pytest.mark.parametrize("name", [0, 1, 2, *UNITS])
def test_statics_agree_with_pynite(name):
    structure = frame(name)
    compare(structure, pynite.solve, structure.model.cases[-1:])


@pytest.mark.parametrize(
    ("name", "joints"), [*((n, False) for n in (0, *UNITS)), *((n, True) for n in range(5, 9))]
)
def test_statics_and_periods_agree_with_opensees(opensees, name, joints):
    structure = frame(name, joints=joints)
    summary = compare(
        structure,
        lambda *given: OpenSees(opensees, *given).solve(),
        structure.model.cases[::5] if name in UNITS else structure.model.cases,
    )
    periods = OpenSees(opensees, structure, structure.baseline, {}).periods(6)
    assert summary["periods_s"][:6] == pytest.approx(periods, rel=1e-6)


def test_periods_of_a_large_frame_agree_with_opensees(opensees):
    structure = structure_of(building(7, 3, 3, combinations=()))
    periods = OpenSees(opensees, structure, structure.baseline, {}).periods(12)
    assert analyse(structure, structure.baseline)["periods_s"] == pytest.approx(periods, rel=1e-6)
