"""Modes and response spectra."""

from dataclasses import dataclass, replace
from math import inf, pi

import numpy as np
import pytest

from optimise.analysis import _modes
from optimise.checks._assessment import trial_of
from optimise.eurocode._en1998 import Spectrum
from optimise.model._loads import Combination, Earthquake, LineLoad, LoadCase, Masses
from optimise.model._model import FIXED, Support
from tests.analysis.records import quantities, size
from tests.frames import (
    SECTIONS,
    SPECTRUM,
    STEEL,
    E,
    analysed,
    building,
    member,
    model_of,
    random_frame,
    structure_of,
)
from tests.oracles.bars import Loads
from tests.oracles.opensees import OpenSees
from tests.reference import assert_matches, inputs, worked_examples

pytestmark = pytest.mark.usefixtures("without_alpha_cr")


@dataclass(frozen=True)
class Steps(Spectrum):
    """The acceleration of the nearest of some ``periods``."""

    periods: tuple = ()
    accelerations: tuple = ()

    def design(self, periods):
        nearest = np.abs(np.asarray(periods)[..., None] - self.periods).argmin(axis=-1)
        return np.array(self.accelerations)[nearest]


def steps(periods, accelerations):
    return Steps(**vars(SPECTRUM), periods=tuple(periods), accelerations=tuple(accelerations))


def shaken(model, spectrum=SPECTRUM, directions=("x", "y")):
    gravity = Combination("E", "seismic", {case.name: 1.0 for case in model.cases[:1]})
    return replace(model, earthquake=Earthquake(spectrum, directions), combinations=(gravity,))


@pytest.mark.parametrize("case", worked_examples("shear_building"), ids=lambda case: case["id"])
def test_a_shear_building(case):
    given = inputs(case)
    floors = [str(i + 1) for i in range(len(given["storey_masses"]))]
    sections = {
        floor: replace(SECTIONS["column"], iy=1000 * stiffness / (12 * E))
        for floor, stiffness in zip(floors, given["storey_stiffness"], strict=True)
    }
    model = model_of(
        {floor: (0, 0, float(floor)) for floor in ["0", *floors]},
        [member((str(int(floor) - 1), floor), floor) for floor in floors],
        {"0": FIXED} | dict.fromkeys(floors, Support(uz=inf, ry=inf)),
        masses=Masses(nodal=dict(zip(floors, given["storey_masses"], strict=True))),
        plane="xz",
    )
    periods = analysed(model, **sections)["periods_s"]
    assert_matches(case, "periods", periods)

    # Omega squared in the first mode alone moves each floor by gamma phi.
    first_only = steps(periods[:2], [(2 * pi / periods[0]) ** 2, 0.0])
    moved = analysed(shaken(model, first_only, ("x",)), **sections)["spectra"]["x"]["displacements"]
    shape = np.array([moved[floor][0] for floor in floors])
    assert_matches(case, "gamma_phi_mode1", shape)
    assert_matches(case, "mode1", shape / shape[-1])


@pytest.mark.parametrize("case", worked_examples("rsa_cqc"), ids=lambda case: case["id"])
def test_cqc_of_close_modes(case):
    given = inputs(case)["model"]
    model = model_of(
        dict(zip("ABCD", map(tuple, given["nodes_m"]), strict=True)),
        [member(pair) for pair in ("AB", "BC", "CD")],
        {"A": FIXED},
        masses=Masses(nodal={"D": given["tip_mass_kg"]}),
    )
    spectrum = steps(
        2 * pi / np.array(case["expected"]["omega"]["value"]), given["Sa_per_mode_m_s2"]
    )
    bending = given["EI_Nm2"]
    summary = analysed(
        shaken(model, spectrum, ("x",)),
        material=replace(STEEL, elastic_modulus=1.0, shear_modulus=1.0),
        beam=replace(SECTIONS["beam"], area=1e7, iy=bending, iz=bending, it=given["GIt_Nm2"]),
    )
    assert_matches(case, "omega", 2 * pi / np.array(summary["periods_s"]))
    tip = summary["spectra"]["x"]["displacements"]["D"][:3]
    assert_matches(case, "tip_cqc_xyz", 1000 * np.array(tip))


def test_repeated_periods_do_not_mix_the_directions():
    nodes = {"A": (0, 0, 0), "B": (0, 0, 1)}
    members = [member("AB", "brace", web=(1, 2, 0))]
    model = model_of(nodes, members, {"A": FIXED}, masses=Masses(nodal={"B": 1.0}))
    summary = analysed(shaken(model))
    period = 2 * pi * (3 * E * SECTIONS["brace"].iy) ** -0.5
    assert summary["periods_s"][:2] == pytest.approx([period] * 2)
    plateau = 2.4 * 1.2 * 2.5 / 1.5
    assert summary["spectra"]["x"]["reactions"]["A"][:2] == pytest.approx([plateau, 0], abs=1e-6)
    leading_y = summary["combinations"]["E (Ey + 0.3Ex)"]["reactions"]["A"][:2]
    assert np.abs(leading_y) == pytest.approx([0.3 * plateau, plateau], abs=1e-6)


def correlation(omega, damping=0.05):
    r = omega[:, None] / omega
    return 8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)


def test_forces_between_nodes_bound_the_exact_cqc(opensees):
    """Modal forces come from OpenSees, and are combined at many points along each beam."""
    model = building(2, 2, load=30.0)
    beams = [m.name for m in model.members if m.group == "beam"]
    gravity = LoadCase("G", "permanent", line=tuple(LineLoad(b, (0, 0, -14.0)) for b in beams))
    model = replace(model, cases=(gravity,), masses=Masses(from_cases={"G": 1.0}))
    structure = structure_of(shaken(model, directions=("x",)))
    oracle = OpenSees(opensees, structure, structure.baseline, {"E": {"G": 1.0}})
    x = np.linspace(0, 6, 601)

    def moments():
        ends = [oracle.end_forces(oracle.bars[beam][0])[0] for beam in beams]
        return np.array([end[4] + end[2] * x for end in ends])

    omega = 2 * pi / np.array(oracle.periods(4))
    tags = list(oracle.node.values())
    masses = np.array([opensees.nodeMass(tag) for tag in tags])
    shapes = [np.array([opensees.nodeEigenvector(t, mode + 1) for t in tags]) for mode in range(4)]
    modal = []
    for shape, acceleration in zip(shapes, SPECTRUM.design(2 * pi / omega), strict=True):
        gamma = (masses * shape)[:, 0].sum() / (masses * shape**2).sum()
        inertia = zip(oracle.node, masses * shape * gamma * acceleration, strict=True)
        oracle.run(Loads(nodal=dict(inertia)))
        modal.append(moments())
    spread = np.sqrt(np.einsum("ibx,ij,jbx->bx", modal, correlation(omega), modal))
    oracle.run(oracle.loads["E"])
    static = moments() - 14.0 * x**2 / 2

    found = analysed(structure.model)["combinations"]["E (Ex)"]["members"]
    least, greatest = np.array([found[beam]["My"] for beam in beams]).T
    assert least == pytest.approx((static - spread).min(axis=1), rel=1e-4)
    excess = greatest / (static + spread).max(axis=1)
    assert np.all((excess > 1 - 1e-4) & (excess < 1.02))


def squat():
    """Stiff, with its mass spread over many short periods."""
    model = building(7, 3, 3, load=8.0)
    braces = [
        member((f"{i}.{j}.{k};", f"{i + di}.{j + 1 - di}.{k + 1};"), "tube", kind="truss")
        for k in range(7)
        for i, j, di in ((0, 0, 1), (2, 3, 1), (0, 1, 0), (3, 2, 0))
    ]
    return replace(model, members=(*model.members, *braces))


def podium():
    """A light tower on a heavy, stiff base, whose mass only very short periods move."""
    model = building(7, 3, 3, load=20.0)
    nodes = {name: (x, y, z - 3.0 if z else 0.0) for name, (x, y, z) in model.nodes.items()}
    heavy = {name: 1.2 for name in nodes if name.endswith(".1;")}
    return replace(model, nodes=nodes, masses=Masses(nodal=heavy, from_cases={"G": 1.0}))


@pytest.mark.parametrize("make", [squat, podium])
def test_a_few_modes_and_the_missing_mass_stand_for_all_modes(make, monkeypatch):
    model = shaken(make())
    few = analysed(model)
    monkeypatch.setattr(_modes, "ALL_MODES_UP_TO", 1000)
    every = analysed(model)
    assert few["periods_s"] == pytest.approx(every["periods_s"], rel=1e-8)
    for axis in "xy":
        ours, exact = few["spectra"][axis], every["spectra"][axis]
        assert 0.99 < ours["base_shear"] / exact["base_shear"] < 1.1
        for name, values in quantities(exact).items():
            error = (np.abs(quantities(ours)[name]) - np.abs(values)) / size(values.ravel())
            assert -0.03 < error.min() <= error.max() < 0.15, (name, error.min(), error.max())


def test_the_modes_move_all_the_mass():
    structure = structure_of(random_frame(0))
    modes = trial_of(structure, structure.baseline).response.modes
    assert (modes.participation**2).sum(axis=2) == pytest.approx(modes.moving_mass)


def test_seismic_forces_grow_with_theta():
    """A cantilever at a tenth of its critical load, with q = 1.5, has theta = 0.15."""
    weight = pi**2 * E * SECTIONS["column"].iy / (2 * 3.5) ** 2 / 10
    model = shaken(building(1, 0, load=weight), directions=("x",))
    first, auto = (
        size(analysed(model, order)["combinations"]["E (Ex)"]["members"]["0.0.0;0.0.1;"]["My"])
        for order in ("first", "auto")
    )
    assert auto / first == pytest.approx(1 / (1 - 0.15), rel=3e-3)
