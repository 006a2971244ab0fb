"""Tension-only members."""

from dataclasses import replace
from itertools import product
from math import hypot

import numpy as np
import pytest

from optimise._errors import MechanismError
from optimise.checks._assessment import analyse, assess
from optimise.checks._evaluator import Evaluator
from optimise.checks._members._check import MemberResistance
from optimise.eurocode._en1998 import Spectrum
from optimise.model._loads import Combination, Earthquake, LoadCase, Masses, TemperatureLoad
from optimise.model._model import FIXED, PINNED
from optimise.sections._catalogue import find_section
from tests.analysis.records import assert_same, size
from tests.frames import (
    ROLLER,
    SECTIONS,
    SPECTRUM,
    analysed,
    building,
    forces_at,
    member,
    model_of,
    structure_of,
)
from tests.oracles import ties as oracle
from tests.oracles.opensees import OpenSees

MECHANISM = "mechanism with slack ties"
SECANT = hypot(4, 3) / 4
PLATEAU = Spectrum(ag=2.4, soil_factor=1.0, t_b=1e-4, t_c=5.0, t_d=6.0, q=1.5)  # 4 m/s2


def tie(*nodes):
    return member(nodes, "brace", kind="tie")


def bay(diagonals, *cases, supports=None, **options):
    """A pin-jointed panel, 4 m by 3 m, with A and D on the ground."""
    nodes = {"A": (0, 0, 0), "B": (0, 0, 3), "C": (4, 0, 3), "D": (4, 0, 0)}
    bars = [member(ends, "column", kind="truss") for ends in ("AB", "BC", "CD", "AD")]
    bars += [tie(*ends) for ends in diagonals]
    supports = supports or {"A": PINNED, "D": PINNED}
    return model_of(nodes, bars, supports, *cases, plane="xz", **options)


def braced(storeys, bays_y):
    """A moment frame with crossed ties in its first bays and, in space, in its roof."""
    model, name = building(storeys, 2, bays_y), "{}.{}.{};".format
    panels = [((0, j), (1, j)) for j in {0, bays_y}] + [((i, 0), (i, 1)) for i in (0, 2) if bays_y]
    ties = [
        tie(name(*one, k), name(*other, k + 1))
        for k, panel in product(range(storeys), panels)
        for one, other in (panel, panel[::-1])
    ]
    if bays_y:
        ties += [tie(name(1, j, storeys), name(2, 1 - j, storeys)) for j in (0, 1)]
    return replace(model, members=(*model.members, *ties))


def shaken(model, spectrum=SPECTRUM):
    gravity = Combination("E", "seismic", {"G": 1.0})
    earthquake = Earthquake(spectrum, ("x",) if model.plane else ("x", "y"))
    return replace(model, earthquake=earthquake, combinations=(*model.combinations, gravity))


def canopy(*cases, **options):
    """A hinged arm on a column, held up by a stay."""
    nodes = {"A": (0, 0, 0), "B": (0, 0, 3), "C": (0, 0, 6), "D": (4, 0, 3)}
    bars = [member("ABC", "column"), member("BD", kind="truss"), tie("C", "D")]
    return model_of(nodes, bars, {"A": FIXED}, *cases, plane="xz", **options)


def verdict(model, order="first"):
    structure = structure_of(model, order)
    return {f.check: f.utilisation for f in assess(structure, structure.baseline).findings}


@pytest.mark.parametrize(("storeys", "bays_y"), [(4, 0), (2, 1)])
def test_each_combination_has_its_own_slack_ties(opensees, storeys, bays_y):
    model, rng = braced(storeys, bays_y), np.random.default_rng(storeys)
    free = [node for node in model.nodes if node not in model.supports]
    gust = {node: tuple(rng.uniform(-20, 40, 3) * [1, bays_y, 1]) for node in free}
    heat = tuple(TemperatureLoad(m.name, rng.uniform(-40, 40)) for m in model.members[::2])
    cases = (
        replace(model.cases[0], self_weight=1.0),
        forces_at("W", "wind", **gust),
        LoadCase("T", "temperature", temperature=heat),
    )
    factors = [{"G": 1}, {"G": 1, "W": 1.5}, {"G": 1.35, "W": -0.2}, {"T": 1}, {"W": -1, "T": -1}]
    combinations = [Combination(str(i), ("uls", "sls")[i % 2], f) for i, f in enumerate(factors)]
    structure = structure_of(replace(model, cases=cases, combinations=tuple(combinations)))
    found, seen = analyse(structure, structure.baseline)["combinations"], set()
    for combination in combinations:
        record, slack = oracle.solve(opensees, structure, combination.factors)
        assert_same(found[combination.name], record, 1e-5)
        assert all(found[combination.name]["members"][name]["N"] == [0, 0] for name in slack)
        seen.add(frozenset(slack))
    assert len(seen) >= 4


@pytest.mark.parametrize(("push", "taut", "slack"), [(10.0, "AC", "DB"), (-0.001, "DB", "AC")])
def test_one_diagonal_takes_all_the_shear(push, taut, slack):
    loads = forces_at(B=(push, 0, -500), C=(0, 0, -500))
    found = analysed(bay(["AC", "DB"], loads))["combinations"]["U"]
    assert found["members"][taut]["N"] == pytest.approx([abs(push) * SECANT] * 2, rel=1e-3)
    assert found["members"][slack]["N"] == [0, 0]
    total = np.sum(list(found["reactions"].values()), axis=0)
    assert total[:3] == pytest.approx([-push, 0, 1000], abs=1e-6)


def heated(*names):
    return LoadCase("T", "temperature", temperature=tuple(TemperatureLoad(n, 37.0) for n in names))


@pytest.mark.parametrize(
    "model",
    [
        bay(["AC", "DB"], forces_at(B=(0, 0, -500), C=(0, 0, -200))),
        bay(["AC", "DB"], heated("AC", "DB")),
        bay(["AC", "DB"], forces_at()),
        bay(["AC"], forces_at(B=(0, 0, -500), C=(0, 0, -200))),
        *(bay(["AC"], heated(m), supports={"A": PINNED, "D": ROLLER}) for m in ("AC", "BC", "CD")),
    ],
)
def test_play_without_a_push_is_no_mechanism(model):
    assert verdict(model).get(MECHANISM, 0) == 0
    found = analysed(model)["combinations"]["U"]
    assert size(found["members"]["AC"]["N"]) < 1e-6
    assert np.abs(list(found["displacements"].values())).max() < 0.01


def test_a_slender_mast_stands_when_its_stay_is_slack():
    nodes = {"A": (0, 0, 0), "B": (0, 0, 8), "C": (6, 0, 0)}
    bars = [member("AB", "brace"), member("CB", "tube", kind="tie")]
    model = model_of(nodes, bars, {"A": FIXED, "C": PINNED}, forces_at(B=(0.02, 0, 0)), plane="xz")
    found = analysed(model)["combinations"]["U"]
    assert size(found["members"]["AB"]["My"]) == pytest.approx(0.16, rel=1e-3)


@pytest.mark.parametrize(
    "model",
    [
        bay(["AC"], forces_at(B=(-10, 0, -100))),
        bay(["AC"], forces_at(B=(-0.02, 0, -5000))),
        bay(["AC"], forces_at(B=(-10, 0, 0)), combinations=(Combination("S", "sls", {"G": 1}),)),
        shaken(bay(["AC"], forces_at(B=(1, 0, -100)), masses=Masses(from_cases={"G": 1.0}))),
        canopy(forces_at(D=(0, 0, 2))),
    ],
)
def test_a_slack_tie_that_leaves_a_mechanism(model):
    structure = structure_of(model)
    assert verdict(model)[MECHANISM] > 1
    evaluator = Evaluator(structure)
    assert evaluator(evaluator.baseline).utilisation.max() > 1
    with pytest.raises(MechanismError, match=r"tie '(AC|CD)' goes slack and leaves a mechanism"):
        analyse(structure, structure.baseline)


@pytest.mark.parametrize(("storeys", "bays_y"), [(3, 0), (2, 1)])
def test_modes_and_buckling_have_one_diagonal_of_each_pair(opensees, storeys, bays_y):
    model = braced(storeys, bays_y)
    model = replace(model, members=model.members[:-2] if bays_y else model.members)
    structure = structure_of(shaken(model))
    ties = [m.name for m in model.members if m.kind == "tie"]
    ours = analyse(structure, structure.baseline)
    frames = [oracle.with_trusses(structure, ties[first::2]) for first in (0, 1)]
    periods = [OpenSees(opensees, each, each.baseline, {}).periods(4) for each in frames]
    assert any(ours["periods_s"][:4] == pytest.approx(each, rel=1e-5) for each in periods)

    linear = [analyse(each, each.baseline) for each in frames]
    for key in ("alpha_cr", "alpha_cr_sway"):
        assert ours[key]["U"] == pytest.approx(min(each[key]["U"] for each in linear), rel=0.02)
    for name in ties:
        peaks = [[size(s["members"][name]["N"]) for s in f["spectra"].values()] for f in linear]
        worst = max(0.7 * max(each) + 0.3 * sum(each) for each in peaks)
        forces = [record["members"][name]["N"] for record in ours["combinations"].values()]
        assert (np.min(forces), np.max(forces)) == pytest.approx((0, worst), rel=1e-4)


def test_each_diagonal_takes_the_whole_earthquake():
    masses = Masses(nodal={"B": 5.0, "C": 5.0}, directions=("ux",))
    found = analysed(shaken(bay(["AC", "DB"], forces_at(), masses=masses), PLATEAU))["combinations"]
    for name in ("AC", "DB"):
        largest = max(record["members"][name]["N"][1] for record in found.values())
        assert largest == pytest.approx(10 * 4.0 * SECANT, rel=2e-3)


@pytest.mark.parametrize("own_weight_only", [False, True])
def test_a_stay_under_permanent_load_stays_in_the_modes(opensees, own_weight_only):
    weight = LoadCase("G", "permanent", 1.0) if own_weight_only else forces_at(D=(0, 0, -5))
    snow = forces_at("S", "snow", D=(0, 0, -5))
    structure = structure_of(canopy(weight, snow, masses=Masses(nodal=dict.fromkeys("BCD", 1.0))))
    frame = oracle.with_trusses(structure)
    ours, linear = (analyse(each, each.baseline) for each in (structure, frame))
    assert ours["periods_s"][:2] == pytest.approx(
        OpenSees(opensees, frame, frame.baseline, {}).periods(2)
    )
    assert ours["alpha_cr"] == pytest.approx(linear["alpha_cr"])


@pytest.mark.parametrize(("mass", "warned"), [(0.1, False), (3.0, True)])
def test_a_stay_that_an_earthquake_would_slacken_is_warned_of(mass, warned):
    model = canopy(forces_at(D=(0, 0, -1)), masses=Masses(nodal={"C": mass, "D": mass}))
    structure = structure_of(shaken(model, PLATEAU))
    warnings = assess(structure, structure.baseline).remarks.warnings
    assert any("'CD'" in warning for warning in warnings) == warned


@pytest.mark.parametrize("turn", np.radians([0, 20, 45]))
def test_a_mast_keeps_two_of_its_four_guys(turn):
    angles = turn + np.arange(4) * np.pi / 2
    feet = {str(i): (3 * np.cos(a), 3 * np.sin(a), 0.0) for i, a in enumerate(angles)}
    bars = [member("AB", "column", kind="truss"), *(tie(foot, "B") for foot in feet)]
    nodes, supports = feet | {"A": (0, 0, 0), "B": (0, 0, 4)}, dict.fromkeys([*feet, "A"], PINNED)
    found = analysed(model_of(nodes, bars, supports, forces_at(B=(0, 0, -100))))
    give = 5 / 0.6**2 / SECTIONS["brace"].area + 2 * 4 * (4 / 3) ** 2 / SECTIONS["column"].area
    assert found["alpha_cr"]["U"] == pytest.approx(210e6 / give * 4 / 100, rel=1e-3)


def test_sway_is_amplified_with_one_diagonal():
    wire = replace(SECTIONS["brace"], area=1e-4)
    loads = forces_at(B=(10, 0, -700), C=(0, 0, -700))
    found = analysed(bay(["AC", "DB"], loads), "auto", brace=wire)
    critical = 210e6 * wire.area / 5 * 0.8**2 * 3 / 1400
    assert found["alpha_cr_sway"]["U"] == pytest.approx(critical, rel=0.02)
    shear = (10 + 1400 / 200) / (1 - 1 / critical)
    members = found["combinations"]["U"]["members"]
    assert members["AC"]["N"][1] == pytest.approx(shear * SECANT, rel=0.02)
    assert members["DB"]["N"][0] == 0


def test_a_tie_is_checked_in_tension_alone():
    masses = Masses(nodal={"B": 1.0})
    model = shaken(bay(["AC", "DB"], forces_at(B=(40, 0, -300), C=(0, 0, -300)), masses=masses))
    thin = find_section("CHS33.7x3.2")
    structure = structure_of(replace(model, earthquake=None), checks=(MemberResistance(),))
    design = structure.baseline | {"brace": thin}
    found = assess(structure, design).groups["brace"].governing
    assert found.utilisation == pytest.approx(40 * SECANT / (thin.area * 355e3), rel=1e-6)
    findings = assess(replace(structure, model=model), design).findings
    assert not [f for f in findings if f.group == "brace" and "buckling" in f.check]


def test_the_evaluator_equals_assess():
    model = braced(2, 1)
    wind = forces_at("W", "wind", **{"0.0.2;": (60, 40, 0)})
    both = tuple(Combination(f"U{k}", "uls", {"G": 3.0, "W": k}) for k in (1.5, -1.5))
    model = shaken(replace(model, cases=(*model.cases, wind), combinations=both))
    structure = structure_of(model, "auto", checks=(MemberResistance(),))
    lighter = {"column": "HEA140", "beam": "IPE160", "brace": "CHS33.7x3.2"}
    groups = [
        replace(g, candidates=(g.baseline, find_section(lighter[g.name]))) for g in structure.groups
    ]
    evaluator = Evaluator(replace(structure, groups=tuple(groups)))
    X = [[0, 0, 0], [1, 0, 0], [0, 1, 1], [1, 1, 1]]
    expected = [assess(structure, evaluator.design(x)).findings[0].utilisation for x in X]
    assert evaluator(X).utilisation.max(axis=1) == pytest.approx(expected, rel=1e-6)
