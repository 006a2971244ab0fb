"""The evaluator skips rows that cannot govern. That must never change a result."""

from itertools import product

import numpy as np
import pytest

import optimise
from benchmarks import frames
from optimise.analysis._deflections import Deflections
from optimise.analysis._sagging import POINTS, ChordSag, peak, unit_shapes
from optimise.checks._assessment import assess, trial_of
from optimise.checks._evaluator import Evaluator
from optimise.checks._members import _rows
from optimise.checks._members._check import MemberResistance
from optimise.checks._members._second_screen import _moment_factor_ceiling
from optimise.checks._structure import Group, Structure
from optimise.eurocode._annex import Annex
from optimise.eurocode._en1993 import critical_moment, interaction
from optimise.model._loads import (
    Combination,
    Earthquake,
    LineLoad,
    LoadCase,
    Masses,
    NodalLoad,
    PointLoad,
)
from optimise.model._members import HINGE, RIGID, Member, Stability
from optimise.model._model import FIXED, Model
from optimise.model._site import Site
from optimise.sections._catalogue import find_sections
from optimise.sections._material import find_grade
from tests.checks.spans import Span, uniform
from tests.theatre.units import build

BEAMS = find_sections(
    "IPE160 IPE240 IPE400 IPE600 HEA180 HEA280 HEB200 I700x350x6x10 RHS200x100x5 RHS300x100x8 "  # noqa: SIM905
    "CFSHS200x200x4 SHS120x120x8 CHS168.3x8 CHS273x5 CHS508x6.3 L200x24".split()
)
BRACES = find_sections(["L60x6", "L100x8", "CHS60.3x4", "SHS80x80x4", "IPE120", "IPE330"])


def random_stability(rng, length):
    choices = {
        "length_y": length * rng.choice([0, 0.7, 2]),
        "length_z": length * rng.choice([0, 0.5, 2]),
        "length_torsion": length * rng.choice([0, 2]),
        "length_ltb": length * rng.choice([0, 0.3, 2]),
        "restraints": tuple(np.sort(rng.uniform(0.1, 0.9, rng.integers(1, 3)))),
        "held": str(rng.choice(["top", "both"])),
        "load_height": rng.choice([-0.5, 0.0, 1.0]),
        "sway": True,
        "c1": rng.uniform(0.8, 2),
        "c2": rng.uniform(0, 1.5),
        "cm_y": rng.uniform(0.4, 1.2),
        "cm_z": rng.uniform(0.4, 1.2),
        "cm_lt": rng.uniform(0.4, 1.0),
    }
    return Stability(**{name: value for name, value in choices.items() if rng.random() < 0.2})


def random_frame(seed):
    """One storey on four columns, with a joist between inner nodes. Each member is a group."""
    rng = np.random.default_rng(seed)
    a, b, h = rng.uniform(1, 7, 3)
    plan = [(0, 0), (a, 0), (a, b), (0, b)]
    nodes = {f"{n}{i}": (*plan[i], z) for i in range(4) for n, z in (("B", 0), ("T", h))}
    nodes |= {"J0": (a * rng.uniform(0.1, 0.9), 0, h), "J2": (a * rng.uniform(0.1, 0.9), b, h)}
    paths = [(f"B{i}", f"T{i}") for i in range(4)]
    paths += [("T0", "J0", "T1"), ("T1", "T2"), ("T2", "J2", "T3"), ("T3", "T0"), ("J0", "J2")]
    lengths = [np.linalg.norm(np.subtract(nodes[p[0]], nodes[p[-1]])) for p in paths]
    members = [
        Member(
            f"m{i}",
            path,
            f"m{i}",
            web=(0, 0, -1) if i > 3 and rng.random() < 0.3 else None,
            start=HINGE if i > 3 and rng.random() < 0.5 else RIGID,
            end=HINGE if i > 3 and rng.random() < 0.5 else RIGID,
            stability=random_stability(rng, lengths[i]),
        )
        for i, path in enumerate(paths)
    ]
    brace = Member("brace", ("B0", "T1"), "brace", "truss", bolt_hole=rng.choice([0, 0.018]))

    def case(name, action, size):
        def force(scale):
            return tuple(scale * size * rng.normal(size=3) * (0.3, 0.3, 1) * (rng.random(3) < 0.6))

        loaded = [(f"m{i}", lengths[i]) for i in rng.choice(len(paths), 6)]
        return LoadCase(
            name,
            action,
            self_weight=float(name == "G"),
            nodal=(NodalLoad("T2", force(20)), NodalLoad("J0", force(5), force(0.3))),
            point=tuple(PointLoad(m, force(5), rng.uniform(0, span)) for m, span in loaded[:2]),
            line=tuple(LineLoad(m, force(2), force(2), 0.1 * span) for m, span in loaded[2:]),
        )

    size, annex = 10 ** rng.uniform(-0.5, 1), Annex("test", *rng.choice([1.0, 1.0, 1.1], 2))
    ultimate = product((1.0, 1.35), (0.0, 1.5), (-1.5, 1.5))
    model = Model(
        nodes=nodes,
        members=(*members, brace),
        supports={f"B{i}": FIXED for i in range(4)},
        cases=(case("G", "permanent", size), case("Q", "imposed", size), case("W", "wind", size)),
        combinations=(
            *(Combination(str(f), "uls", dict(zip("GQW", f, strict=True))) for f in ultimate),
            Combination("E", "seismic", {"G": 1.0, "Q": 0.3}),
        ),
        masses=Masses(nodal={f"T{i}": size for i in range(4)}),
        earthquake=Earthquake(Site(agR=0.24, ground="B").spectrum(1.5)) if seed % 2 else None,
    )
    steel = find_grade(str(rng.choice(["S235", "S355", "S460"])))
    return Structure(
        model=model,
        groups=(*(Group(m.group, BEAMS, steel) for m in members), Group("brace", BRACES, steel)),
        checks=(MemberResistance(),),
        annex=annex,
        order="auto" if seed % 3 else "first",
        ltb_method="rolled" if seed % 4 < 2 else "general",
    )


def random_designs(evaluator, count):
    counts = [len(names) for names in evaluator.options.values()]
    return np.random.default_rng(5).integers(counts, size=(count, len(counts)))


def assert_equals_the_plain_path(structure, count):
    evaluator = Evaluator(structure)
    designs = random_designs(evaluator, 4 * count)
    together = evaluator(designs).utilisation
    hasty = Evaluator(structure, stop_at_failure=True)(designs)
    assert (hasty.feasible == evaluator(designs).feasible).all()
    groups = np.array([constraint.group or "" for constraint in evaluator.constraints])
    for design, row in zip(designs[:count], together, strict=False):
        assert evaluator(design).utilisation[0] == pytest.approx(row, rel=1e-8)
        findings = assess(structure, evaluator.design(design)).findings
        for group in set(groups):
            worst = max((f.utilisation for f in findings if (f.group or "") == group), default=0)
            assert row[groups == group].max() == pytest.approx(worst, rel=1e-8), group


def assert_bound_holds(structure, design):
    trial = trial_of(structure, design)
    block = MemberResistance().prepare(trial.problem)
    for each in block._sets:
        bound = block._bounds(trial, each, each.forces(trial))[0].transpose(2, 0, 1)
        exact = block.every_ratio(trial, each).max(axis=0)
        assert (exact <= bound * (1 + 1e-9) + 1e-9).all(), np.argwhere(exact > bound)


@pytest.mark.parametrize("seed", range(6))
def test_random_frames(seed):
    structure = random_frame(seed)
    assert_equals_the_plain_path(structure, 2)
    evaluator = Evaluator(structure)
    for design in random_designs(evaluator, 4):
        assert_bound_holds(structure, evaluator.design(design))


@pytest.mark.parametrize("rules", ["code", "thesis"])
@pytest.mark.parametrize("unit", ["stage", "grandstand"])
def test_the_theatre(unit, rules):
    structure = build(unit, rules)
    assert_equals_the_plain_path(structure, 1)
    assert_bound_holds(structure, structure.baseline)


@pytest.mark.parametrize("web", [(0, 0, 1), (0, 0, -1)])
@pytest.mark.parametrize("load_height", [-1.0, 1.0])
@pytest.mark.parametrize("sense", [-1, 1])
def test_the_bound_counts_a_harmful_load_of_either_sense(web, load_height, sense):
    for loads in ({"lines": uniform(10 * sense)}, {"at_nodes": ((30 * sense, 0.5),)}):
        structure = Span("IPE300", 4.0, **loads).structure({"web": web}, load_height=load_height)
        assert_bound_holds(structure, structure.baseline)


def assert_every_screen_is_harmless(structure, monkeypatch, count):
    """With each screen forced on, and with a block of bounds for every design."""
    for name in ("_WORTH_A_SCREEN", "_BOUNDED_ROWS"):
        monkeypatch.setattr(_rows, name, 1)
    monkeypatch.setattr(_rows, "_WORTH_A_ROUND", -np.inf)
    evaluator = Evaluator(structure)
    designs = random_designs(evaluator, count)
    designs[0] = 0
    _, trial = next(evaluator._trials(designs))
    block = MemberResistance().prepare(trial.problem)
    worst = block.option_utilisation()[trial.choice]
    for each in block._sets:
        forces, exact = each.forces(trial), block.every_ratio(trial, each).max(axis=0)
        bound, sizes = block._bounds(trial, each, forces)
        closer = block._closer(trial, each, forces, sizes, np.arange(bound.size), bound)
        for ceiling in (bound, closer.reshape(bound.shape)):
            assert (exact <= ceiling.transpose(2, 0, 1) + 1e-9).all()
        np.maximum.at(worst, block._data.group, exact.max(axis=2))
    assert block.utilisation(trial) == pytest.approx(worst, rel=1e-9)
    return trial, worst


@pytest.mark.parametrize("restraint", ["top", "none"])
def test_random_designs_of_a_moment_frame(restraint, monkeypatch):
    study = frames.study(2, 1, 3)
    for group in study["groups"].values():
        if "lateral_restraint" in group:
            group["lateral_restraint"] = restraint
    study["model"]["cases"]["Wx+"]["nodal"].append({"node": "0-0-3", "force": [900, 300, 0]})
    structure = optimise.load(study)._problem.structure
    trial, worst = assert_every_screen_is_harmless(structure, monkeypatch, 12)
    assert worst.min() < 1
    assert worst.max() > 20
    assert_quick_deflections_are_the_plain_ones(trial)


@pytest.mark.parametrize("seed", [0, 6, 8, 9])
def test_every_screen_on_random_frames(seed, monkeypatch):
    trial, _ = assert_every_screen_is_harmless(random_frame(seed), monkeypatch, 20)
    assert_quick_deflections_are_the_plain_ones(trial)


def assert_quick_deflections_are_the_plain_ones(trial):
    analysis = trial.problem.analysis
    beams = [i for i, member in enumerate(analysis.model.members) if member.kind == "beam"]
    deflections = Deflections(analysis, beams, analysis.ultimate)
    assert deflections._plain.any()
    plain = peak(deflections._shapes(trial.response)[1])
    assert deflections(trial.response) == pytest.approx(plain, rel=1e-8)
    peers = np.arange(len(plain)) % 3
    screened = deflections(trial.response, peers)
    for some in (peers == number for number in range(3)):
        assert screened[some].max(axis=(0, 2)) == pytest.approx(plain[some].max(axis=(0, 2)))


def test_no_shape_of_a_sag_slips_through_its_screen():
    """Each random shape has one peer: a uniformly loaded span that sags a little less."""
    count, shapes = 20_000, unit_shapes(np.linspace(0, 1, POINTS))
    ends = np.random.default_rng(0).normal(1 / 12, 0.1, (2, 2, count))
    moved = np.einsum("ik,pin->pkn", shapes[:2], ends) + shapes[2, :, None]
    moved[1] *= (share := np.arange(count) % 2)
    expected = peak(np.square(moved).sum(axis=0))
    loads, basic = np.zeros((2, 2 * count, 1)), np.zeros((6, 2 * count, 1, 1))
    loads[0, :, 0] = np.append(np.ones(count), 0.9999 * expected * 384 / 5)
    loads[1, :count, 0] = share
    basic[2:4, :count, 0, 0], basic[4:, :count, 0, 0] = ends[0], ends[1] * share
    ones = np.ones((2, 2 * count, 1))
    sag = ChordSag(np.arange(2 * count), ones[0, :, 0], np.zeros((2, POINTS, 2 * count, 1)), loads)
    found = sag(basic, ones[0], ones, np.tile(np.arange(count), 2))
    assert found[:count, 0, 0] == pytest.approx(expected)


def test_the_ceiling_on_the_moment_factor():
    rng, along = np.random.default_rng(0), np.linspace(0, 1, 401)[:, None]
    start, end = rng.normal(-0.5, 1, (2, 5000))
    left, right = rng.uniform(0, 3, (2, 5000)) ** 2 * (rng.random((2, 5000)) < 0.8)
    moment = start * (1 - along) + end * along
    moment += along * (1 - along) * (left * (2 - along) + right * (1 + along)) / 3
    exact = interaction.moment_factor(moment[::100], moment.min(axis=0), moment.max(axis=0))
    ceiling = _moment_factor_ceiling(moment[::100], moment[::20].max(axis=0))
    known = np.isfinite(ceiling)
    assert 0.3 < known.mean() < 0.9
    assert (exact <= ceiling + 1e-12).all()
    assert np.median((ceiling - exact)[known]) < 0.01


def test_the_ceilings_on_the_critical_moment():
    rng = np.random.default_rng(0)
    along = np.linspace(0, 1, 21)[1:-1, None]
    moments = np.polynomial.polynomial.polyval(2 * along - 1, rng.normal(size=(4, 500)), False)
    torques = rng.random((19, 500)) ** 8 * 10 ** rng.uniform(-3, 1, 500)
    span = tuple(10 ** rng.uniform(-2, 2, (4, 500)))
    exact = critical_moment.inverse_load_factor(moments, torques, *span)
    assert (exact <= critical_moment.inverse_load_ceiling(moments, torques, *span) + 1e-9).all()
    reversed_, level = (
        critical_moment.inverse_load_factor(shape + 0 * torques, 0 * torques, *span)
        for shape in (1 - 2 * along, 1.0)
    )
    assert (reversed_ <= critical_moment.REVERSED_SHARE * level).all()
