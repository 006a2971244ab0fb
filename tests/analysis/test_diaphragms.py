"""Rigid floors and accidental torsion."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest

from optimise._errors import InputError
from optimise.checks._assessment import analyse, assess
from optimise.checks._members._check import MemberResistance
from optimise.eurocode._en1998 import Spectrum
from optimise.model._loads import Combination, Earthquake, LoadCase, Masses, NodalLoad
from optimise.model._model import PINNED, Diaphragm, Support
from tests.analysis.records import assert_same
from tests.frames import SECTIONS, analysed, building, member, structure_of
from tests.oracles.opensees import OpenSees

pytestmark = pytest.mark.usefixtures("without_alpha_cr")

PLATEAU = Spectrum(ag=2.4, soil_factor=1.0, t_b=1e-4, t_c=50.0, t_d=60.0, q=1.5)  # 4 m/s2


def floored(model):
    levels = sorted({z for _, _, z in model.nodes.values()})[1:]
    floors = [tuple(n for n, point in model.nodes.items() if point[2] == z) for z in levels]
    return replace(model, diaphragms=tuple(Diaphragm(f"F{i}", n) for i, n in enumerate(floors)))


def irregular(seed, bays_y):
    """Skew columns, a brace, a pin-jointed prop, and loads and masses that are off centre."""
    rng, model = np.random.default_rng(seed), building(3, 2, bays_y)
    nodes = {
        name: tuple(point + rng.uniform(-0.8, 0.8, 3) * [1, bays_y, 0])
        for name, point in (model.nodes | {"foot": (16, 0, 0), "prop": (16, 0, 3.5)}).items()
    }
    bars = [member(e, "brace", kind="truss") for e in (("foot", "prop"), ("0.0.0;", "1.0.1;"))]
    free = [name for name, point in nodes.items() if point[2]]
    keep = np.array([1, bays_y, 1])
    loads = tuple(
        NodalLoad(name, tuple(rng.uniform(-30, 30, 3) * keep), (0, 0, bays_y * rng.uniform(-9, 9)))
        for name in free
    )
    return floored(
        replace(
            model,
            nodes=nodes,
            members=(*model.members, *bars),
            supports=model.supports | {"foot": PINNED},
            cases=(LoadCase("G", "permanent", 1.0, nodal=loads),),
            masses=Masses(nodal={name: 20 * rng.random() ** 3 for name in free}),
        )
    )


@pytest.mark.parametrize(("seed", "bays_y"), [(0, 1), (1, 1), (2, 0)])
def test_floors_agree_with_opensees(opensees, seed, bays_y):
    structure = structure_of(irregular(seed, bays_y))
    ours = analyse(structure, structure.baseline)
    theirs = OpenSees(opensees, structure, structure.baseline, {"G": {"G": 1.0}})
    assert_same(ours["cases"]["G"], theirs.solve()["G"])
    assert ours["periods_s"][:5] == pytest.approx(theirs.periods(5), rel=1e-6)


def test_an_eccentric_floor_under_a_spectrum_agrees_with_opensees(opensees):
    gravity = (Combination("E", "seismic", {}),)
    model = replace(irregular(3, 1), earthquake=Earthquake(PLATEAU), combinations=gravity)
    model = replace(model, masses=replace(model.masses, directions=("ux", "uy")))
    structure = structure_of(model)
    theirs = OpenSees(opensees, structure, structure.baseline, {})
    theirs.periods(1)
    omega = np.sqrt(opensees.eigen("-fullGenLapack", 9))
    names, masses = zip(*model.masses.nodal.items(), strict=True)
    shapes = np.array(
        [[opensees.nodeEigenvector(theirs.node[n], k + 1)[:2] for n in names] for k in range(9)]
    )
    gamma = np.einsum("kna,n->ak", shapes, masses) / np.einsum("kna,n->k", shapes**2, masses)
    r = omega[:, None] / omega
    rho = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    for axis, found in enumerate(analyse(structure, structure.baseline)["spectra"].values()):
        modal = shapes * (4.0 * gamma[axis] / omega**2)[:, None, None]
        expected = np.sqrt(np.einsum("jna,jk,kna->na", modal, rho, modal))
        moved = [found["displacements"][name][:2] for name in names]
        np.testing.assert_allclose(moved, expected, rtol=1e-5)


@pytest.mark.parametrize(("direction", "across", "along"), [("x", 5.0, 6.0), ("y", 6.0, 5.0)])
@pytest.mark.parametrize("storeys", [1, 2])
def test_accidental_torsion(direction, across, along, storeys):
    """Four like columns that cannot twist share the torque by their distance from the middle."""
    model = floored(building(storeys, 1, 1, combinations=(Combination("E", "seismic", {}),)))
    level = Support(uz=inf, rx=inf, ry=inf)
    model = replace(model, supports=dict.fromkeys(model.nodes, level) | model.supports)
    square = replace(SECTIONS["column"], iz=SECTIONS["column"].iy, it=1e-14)

    def shears(eccentricity):
        shaken = replace(model, earthquake=Earthquake(PLATEAU, (direction,), eccentricity))
        (found,) = analysed(shaken, column=square)["combinations"].values()
        columns = [found["members"][f"0.0.{k};0.0.{k + 1};"] for k in range(storeys)]
        return np.array([forces["Vz" if direction == "x" else "Vy"][1] for forces in columns])

    base_shear = 4.0 * storeys * 400 / 9.81
    torques = 0.05 * across * base_shear * np.array([1.0, 2 / 3][:storeys])
    expected = torques * (across / 2) / (across**2 + along**2)
    assert shears(0.05) - shears(0.0) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("floors", "message"),
    [
        ([("0.0.1;", "1.0.1;", "1.1.1;", "0.0.2;")], r"'0\.0\.2;' .* off its plane"),
        ([("0.0.1;", "1.0.1;"), ("1.0.1;", "1.1.1;")], "in a diaphragm already"),
        ([("0.0.0;", "1.0.0;")], "supported in the diaphragm's plane"),
    ],
)
def test_a_node_that_cannot_follow_its_floor_is_an_error(floors, message):
    diaphragms = tuple(Diaphragm(f"F{i}", nodes) for i, nodes in enumerate(floors))
    with pytest.raises(InputError, match=message):
        analysed(building(2, 1, 1, diaphragms=diaphragms))


@pytest.mark.parametrize("diagonal", [False, True])
def test_a_chord_or_strut_that_a_floor_relieves_is_warned_of(diagonal):
    model = floored(building(1, 1, 1))
    brace = [member(("0.0.0;", "1.0.1;"), "brace", kind="truss")] * diagonal
    model = replace(model, members=(*model.members, *brace))
    structure = structure_of(model, checks=(MemberResistance(),))
    remarks = assess(structure, structure.baseline).remarks
    assert any("diaphragm" in text for text in remarks.not_checked)
    assert any("no axial force" in text for text in remarks.warnings) == diagonal
