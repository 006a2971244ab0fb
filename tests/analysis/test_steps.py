"""Stepped members against the same frames built from prismatic pieces."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from optimise.checks._assessment import assess, trial_of
from optimise.model._composite import Composite, Slab
from optimise.model._loads import Combination, Earthquake, LineLoad, LoadCase, Masses, NodalLoad
from optimise.model._members import Cut, End, Member
from optimise.model._model import FIXED, Diaphragm
from tests.frames import SECTIONS, SPECTRUM, E, analysed, building, model_of, structure_of

pytestmark = pytest.mark.usefixtures("without_alpha_cr")

BEAM, COLUMN = SECTIONS["beam"], SECTIONS["column"]
SPAN = 3.0
NODES = {"A": (0, 0, 0), "B": (0, 0, 3), "C": (SPAN, 0, 3), "D": (SPAN, 0, 0)}
COLUMNS = [Member("left", ("A", "B"), "column"), Member("right", ("D", "C"), "column")]
SUPPORTS = {"A": FIXED, "D": FIXED}


def portal(beams, nodes, loads, **sections):
    case = LoadCase("G", "permanent", nodal=(NodalLoad("B", (30, 4, 0)),), line=tuple(loads))
    moved = analysed(model_of(NODES | nodes, [*COLUMNS, *beams], SUPPORTS, case), **sections)
    return np.array([moved["cases"]["G"]["displacements"][node] for node in "BC"])


def load_at(x):
    return (0.0, 1.0 + x, -10.0 - 5 * x)


def whole(**options):
    beam = Member("beam", ("B", "C"), "beam", shear_deformation=True, **options)
    return portal([beam], {}, [LineLoad("beam", load_at(0), load_at(SPAN))])


def in_pieces(edges, sections):
    names = ["B", *(f"n{i}" for i in range(len(edges) - 2)), "C"]
    rigid = [section.name == "rigid" for section in sections]
    beams = [
        Member(f"p{i}", pair, f"p{i}", shear_deformation=not rigid[i])
        for i, pair in enumerate(pairwise(names))
    ]
    loads = [LineLoad(f"p{i}", load_at(a), load_at(b)) for i, (a, b) in enumerate(pairwise(edges))]
    nodes = {name: (x, 0, 3) for name, x in zip(names, edges, strict=True)}
    return portal(beams, nodes, loads, **{f"p{i}": s for i, s in enumerate(sections)})


def test_rigid_zones_and_cuts():
    zone, start, length, cut = COLUMN.h / 2, 0.5 * BEAM.b, 0.65 * BEAM.h, 0.2 * BEAM.b
    lever = (BEAM.h - BEAM.tf) / 2
    lost = 4 * (cut * BEAM.tf * lever**2 + cut * BEAM.tf**3 / 12)
    narrowed = replace(BEAM, area=BEAM.area - 4 * cut * BEAM.tf, iy=BEAM.iy - lost)
    rigid = replace(BEAM, name="rigid", area=1e3, iy=1e2, iz=1e1, it=1e1)
    near = np.cumsum([0, zone, start, length])
    far = SPAN - np.cumsum([0, 0.3, start, length])[::-1]
    expected = in_pieces([*near, *far], [rigid, BEAM, narrowed, BEAM, narrowed, BEAM, rigid])
    ours = whole(
        start=End(zone="column"), end=End(zone=0.3), cut=Cut(start=0.5, length=0.65, depth=0.2)
    )
    assert ours == pytest.approx(expected, rel=1e-4, abs=1e-9)


def test_composite_middle_and_bare_ends():
    deck = Slab(depth=0.14, rib_height=0.073, rib_width=0.073, rib_pitch=0.1875, modulus=30e6)
    slab = Composite(slab=deck, width=1.5, bare_ends=(0.45, 0.0))
    concrete = 1.5 * 0.067 * 30e6 / E
    heights = np.array([BEAM.h / 2, BEAM.h + 0.14 - 0.067 / 2])
    areas = np.array([BEAM.area, concrete])
    centre = areas @ heights / areas.sum()
    inertia = BEAM.iy + concrete * 0.067**2 / 12 + areas @ (heights - centre) ** 2
    expected = in_pieces([0, 0.45, SPAN], [BEAM, replace(BEAM, iy=inertia)])
    assert whole(composite=slab) == pytest.approx(expected, rel=1e-7, abs=1e-12)
    expected = in_pieces([0, SPAN], [replace(BEAM, iy=inertia)])
    even = replace(slab, bare_ends=(0.0, 0.0))
    assert whole(composite=even) == pytest.approx(expected, rel=1e-7, abs=1e-12)


def test_a_joint_that_follows_the_section():
    expected = whole(start=End(ry=4 * E * BEAM.iy / SPAN))
    assert whole(start=End(relative_ry=4 / SPAN)) == pytest.approx(expected, rel=1e-9, abs=1e-15)


def test_rigid_zones_have_no_mass_and_no_weight():
    beam = Member("beam", ("B", "C"), "beam", start=End(zone="column"), end=End(zone="column"))
    model = model_of(NODES, [*COLUMNS, beam], SUPPORTS, LoadCase("G", "permanent", self_weight=1))
    structure = structure_of(model)
    expected = 7850 * (6 * COLUMN.area + (SPAN - COLUMN.h) * BEAM.area)
    assert assess(structure, structure.baseline).mass_kg == pytest.approx(expected)
    reactions = analysed(model)["cases"]["G"]["reactions"]
    assert sum(r[2] for r in reactions.values()) == pytest.approx(expected * 9.81 / 1000)


def floored(storeys, bays_x, bays_y, mass=0.0, **options):
    model = building(storeys, bays_x, bays_y, **options)
    floors = tuple(
        Diaphragm(str(k), tuple(n for n, p in model.nodes.items() if p[2] == 3.5 * k), mass)
        for k in range(1, storeys + 1)
    )
    return replace(model, diaphragms=floors, storeys=tuple(3.5 * k for k in range(storeys + 1)))


def test_the_bordered_band_solves_like_a_full_matrix(monkeypatch):
    monkeypatch.setattr("optimise.analysis._solver.WORTH_ORDERING", np.inf)
    structure = structure_of(floored(6, 4, 3))
    response = trial_of(structure, structure.baseline).response
    frame, stiffness = response.analysis.frame, response.stiffness
    assert frame.layout.size - frame.layout.inner == 18
    loads = np.random.default_rng(1).standard_normal((frame.size, 1, 3))
    expected = np.linalg.solve(frame.matrix(stiffness.basic).toarray(), loads[:, 0])
    assert stiffness.factors.solve(loads)[:, 0] == pytest.approx(expected, rel=1e-7, abs=1e-13)


def test_a_floor_mass_is_that_of_a_uniform_slab():
    masses = Masses(directions=("ux", "uy"))
    spread = analysed(floored(1, 1, 1, mass=40.0, masses=masses))["periods_s"]
    corners = replace(masses, nodal=dict.fromkeys(("0.0.1;", "0.1.1;", "1.0.1;", "1.1.1;"), 10.0))
    lumped = analysed(floored(1, 1, 1, masses=corners))["periods_s"]
    # Corner masses have three times the polar inertia, and the same periods in sway.
    torsion = next(period for period in lumped if min(abs(np.subtract(spread, period))) > 1e-9)
    assert min(spread) == pytest.approx(torsion / 3**0.5)


def test_storey_theta_of_one_storey_is_weight_over_stiffness():
    gravity = Combination("S", "seismic", {"G": 1.0})
    earthquake = Earthquake(SPECTRUM, ("x",))
    model = floored(1, 2, 0, combinations=(gravity,), earthquake=earthquake)
    structure = structure_of(
        replace(model, masses=replace(model.masses, directions=("ux",))), "auto"
    )
    response = trial_of(structure, structure.baseline).response
    omega = 2 * np.pi / response.modes.periods[0, 0]
    assert response.theta[0, 0] == pytest.approx(SPECTRUM.q * 9.81 / (omega**2 * 3.5))
