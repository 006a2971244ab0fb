"""The evaluator leaves out repeated pinned beams; the full frame must give the same answers."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pytest

from optimise._errors import MechanismError
from optimise.analysis._determinate import DeterminateBeams
from optimise.checks._alike import without_repeats
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._deflection import Deflection
from optimise.checks._evaluator import Evaluator
from optimise.checks._members._check import MemberResistance
from optimise.checks._stress import DisplacementLimit, Displacements, StressLimit
from optimise.checks._structure import Group, Structure
from optimise.model._loads import (
    Combination,
    Earthquake,
    LineLoad,
    LoadCase,
    Masses,
    NodalLoad,
    PointLoad,
)
from optimise.model._members import HINGE, DeflectionLimit, End, Member
from optimise.model._model import FIXED, Diaphragm, Model
from optimise.model._site import Site
from optimise.sections._catalogue import find_section
from optimise.sections._material import find_grade
from tests.museum.museums import SMALL, build

PIN = End(ry=0.0, rz=0.0, carries_torsion=False)


@dataclass(frozen=True)
class Unknown:
    """A check that does not say which members it needs."""

    def prepare(self, problem):
        return Block()


def assert_same_answers(structure, designs=3):
    full = replace(structure, checks=(*structure.checks, Unknown()))
    assert without_repeats(full) is full
    assert len(without_repeats(structure).model.members) < len(structure.model.members)
    short, long = Evaluator(structure), Evaluator(full)
    counts = [len(sections) for sections in long.sections]
    X = np.random.default_rng(1).integers(counts, size=(designs, len(counts)))
    if long.baseline is not None:
        X[0] = long.baseline
    assert short.constraints == long.constraints
    ours, theirs = short(X), long(X)
    np.testing.assert_allclose(ours.mass_kg, theirs.mass_kg, rtol=1e-12)
    np.testing.assert_allclose(ours.utilisation, theirs.utilisation, rtol=1e-6, atol=1e-9)


def floor(*, loads=(), directions=("ux", "uy"), lumped_at=None, checks=()):
    """Three bays on cantilever columns: main beams, joists, and trimmers between some joists."""
    nodes = {f"{i},{j}": (2.0 * i, 2.5 * j, 4.0) for i, j in product(range(10), (0, 2))}
    nodes |= {f"{i},1": (2.0 * i, 2.5, 4.0) for i in (1, 2, 4, 5)}
    level, heads = tuple(nodes), [f"{i},{j}" for i, j in product((0, 3, 6, 9), (0, 2))]
    nodes |= {f"foot {head}": (*nodes[head][:2], 0.0) for head in heads}
    members = [Member(f"column {head}", (f"foot {head}", head), "column") for head in heads]
    runs = {
        f"main {i},{j}": [f"{i + k},{j}" for k in range(4)] for i, j in product((0, 3, 6), (0, 2))
    }
    runs |= {f"joist {i}": [n for j in range(3) if (n := f"{i},{j}") in nodes] for i in range(10)}
    runs |= {f"trimmer {i}": [f"{i},1", f"{i + 1},1"] for i in (1, 4)}
    limit = DeflectionLimit(total=250)
    members += [
        Member(name, tuple(run), name.split()[0], start=HINGE, end=PIN, deflection=limit)
        for name, run in runs.items()
    ]
    slab = tuple(LineLoad(f"joist {i}", (0, 0, -8.0), (0, 0, -12.0)) for i in range(10))
    stairs = tuple(PointLoad(f"trimmer {i}", (0, 0, -20.0), 0.5) for i in (1, 4))
    kinds = {"nodal": NodalLoad, "point": PointLoad, "line": LineLoad}
    extra = {key: tuple(x for x in loads if isinstance(x, kind)) for key, kind in kinds.items()}
    model = Model(
        nodes=nodes,
        members=tuple(members),
        supports={f"foot {head}": FIXED for head in heads},
        cases=(
            LoadCase("G", "permanent", self_weight=1.0, line=slab, point=stairs),
            LoadCase("Q", "imposed", **extra),
        ),
        combinations=tuple(
            Combination(state, state, {"G": factor, "Q": factor})
            for state, factor in (("uls", 1.4), ("sls", 1.0), ("seismic", 1.0))
        ),
        diaphragms=(Diaphragm("floor", level),),
        masses=Masses(from_cases={"G": 1.0}, directions=directions, lumped_at=lumped_at),
        earthquake=Earthquake(Site(agR=0.24).spectrum(1.5)),
    )
    sections = tuple(find_section(f"HEA{size}") for size in (160, 200, 260, 340))
    return Structure(
        model=model,
        groups=tuple(
            Group(name, sections, find_grade("S355"))
            for name in ("column", "main", "joist", "trimmer")
        ),
        checks=(MemberResistance(), Deflection(("sls",)), StressLimit(2e5), *checks),
    )


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"directions": ("ux", "uy", "uz")},
        {"lumped_at": frozenset({"4,0"})},
        {"loads": [PointLoad("trimmer 4", (0, 0, -60.0), 1.0)]},
        {"loads": [NodalLoad("5,1", (9.0, 0, -60.0)), NodalLoad("8,2", moment=(0, 90.0, 0))]},
        {"loads": [LineLoad("joist 8", (5.0, 0, 0))]},
        {"checks": [Displacements((DisplacementLimit(("5,1",), ("uz",), 0.02),), ("sls",))]},
    ],
)
def test_a_pinned_floor_gives_the_utilisations_of_the_full_frame(changes):
    assert_same_answers(floor(**changes))


def test_alike_beams_are_of_one_kind():
    beams = DeterminateBeams(floor().model)
    kind = {name: beams.kind[index] for name, index in beams.mesh.member_index.items()}
    assert kind["main 0,0"] == kind["main 3,0"] != kind["main 6,0"]
    assert kind["main 0,0"] != kind["main 0,2"]  # the slab's load rises along the joists
    assert kind["joist 1"] == kind["joist 4"] != kind["joist 2"]


def test_a_beam_that_rests_on_nothing_is_still_a_mechanism():
    structure = floor()
    members = tuple(m for m in structure.model.members if m.name != "column 9,2")
    model = replace(structure.model, members=members)
    with pytest.raises(MechanismError):
        Evaluator(replace(structure, model=model))([0, 0, 0, 0])


@pytest.mark.parametrize(("rules", "frequency"), [("code", 3), ("thesis", None)])
def test_a_small_museum_has_the_forces_and_periods_of_its_full_frame(rules, frequency):
    structure = build(rules, min_frequency=frequency, **SMALL)
    few = tuple(replace(g, candidates=(g.baseline, *g.candidates[::12])) for g in structure.groups)
    structure = replace(structure, groups=few)
    assert_same_answers(structure, designs=2)

    short, long = Problem(without_repeats(structure)), Problem(structure)
    option = np.random.default_rng(2).integers(long.option_counts) + long.first_option
    ours, theirs = (Trial(problem, option[:, None]).response for problem in (short, long))
    mesh = long.analysis.mesh
    kept = np.isin(mesh.member, [mesh.member_index[m.name] for m in short.structure.model.members])
    for found, expected in (
        (ours.modes.periods, theirs.modes.periods),
        (ours.reactions(ours.ultimate), theirs.reactions(theirs.ultimate)),
        (ours.inertia.nodal, theirs.inertia.nodal),
        (ours.ultimate.basic, theirs.ultimate.basic[:, kept]),
        (ours.seismic.basic, theirs.seismic.basic[:, kept]),
        (ours.seismic.spread.basic, theirs.seismic.spread.basic[:, kept]),
    ):
        np.testing.assert_allclose(found, expected, rtol=1e-6, atol=1e-5)
