"""Upright V bracing against hand calculations."""

from dataclasses import replace
from math import hypot

import pytest

from optimise._errors import InputError
from optimise.checks._composite._check import CompositeBeams
from optimise.checks._evaluator import Evaluator
from optimise.model._composite import Composite, Slab
from optimise.model._loads import LineLoad
from optimise.model._members import RIGID
from optimise.model._model import FIXED, Diaphragm
from tests.checks.test_bracing import (
    LOAD,
    N_BEAM,
    N_BRACE,
    N_COLUMN,
    base_shear,
    braced,
    changed,
    checked,
    cross,
    frame,
    near,
    node,
)
from tests.frames import member

SINE, COSINE = 3.5 / hypot(3, 3.5), 3 / hypot(3, 3.5)
PULL = 0.7 * N_BRACE * SINE
# SHS70x70x5 over 4.61 m has a slenderness of 2.285, and curve a gives 0.174.
N_BUCKLING = 0.174 * N_BRACE
HEAVY = {"floor": "HEB600"}  # Vpl = 2271 kN and Mpl = 2281 kNm


def pair(level, group):
    return [member(("apex", node(i, level)), group, kind="truss") for i in (0, 1)]


def on_support(floors=True, apex=3.0):
    """One storey, whose V stands on a support of its own."""
    model = frame(q=2.0, braces=pair(1, "brace1"), floors=floors)
    return replace(
        model,
        nodes=model.nodes | {"apex": (apex, 0.0, 0.0)},
        supports=model.supports | {"apex": FIXED},
    )


def on_beam(floors=True, apex=3.0, below=None, line=20.0, **beam):
    """A V over a crossed storey. The beam between them is the group "floor", with 20 kN/m."""
    model = frame(2, q=2.0, braces=[*(below or cross(1)), *pair(2, "brace2")], floors=False)
    nodes = (node(0, 1), "apex", node(1, 1))
    name = next(m.name for m in model.members if m.nodes == nodes[::2])
    loaded = replace(model.cases[0], line=(LineLoad(name, (0, 0, -line)),))
    slabs = Diaphragm("floor", nodes), Diaphragm("roof", (node(0, 2), node(1, 2)))
    return replace(
        model,
        nodes=model.nodes | {"apex": (apex, 0.0, 3.5)},
        members=tuple(
            replace(m, nodes=nodes, group="floor", **beam) if m.name == name else m
            for m in model.members
        ),
        cases=(loaded, model.cases[1]),
        diaphragms=slabs * floors,
    )


def test_on_a_support_the_columns_and_the_beam_above_take_the_unbalanced_force():
    ratios, result = checked(braced(on_support(floors=False)))
    shaken = base_shear(2, q=2.0) / 2 / COSINE
    assert result.remarks.figures["omega"]["x"] == near(N_BRACE / shaken)
    column = LOAD + 1.375 * N_BRACE * SINE + PULL / 2
    assert ratios["buckled brace: compression", "column"] == near(column / N_COLUMN)
    # The heads are pulled by 1.0 and -0.3 Npl, and their equal masses take 0.65 each.
    strut = 0.35 * N_BRACE * COSINE
    assert ratios["buckled brace: compression", "beam"] == pytest.approx(strut / N_BEAM, rel=0.03)
    assert any(f"'apex' by {PULL:.0f} kN" in warning for warning in result.remarks.warnings)


@pytest.mark.parametrize("floors", [True, False])
def test_the_beam_below_stands_alone_and_is_then_pulled_up(floors):
    structure = braced(on_beam(floors), HEAVY)
    ratios, result = checked(structure)
    assert ratios["without braces: shear", "floor"] == near(60 / 2271)
    # Beside the apex, gravity gives no shear to set against the pull.
    assert ratios["buckled brace: shear", "floor"] == pytest.approx(PULL / 2 / 2271, rel=0.03)
    hogging = PULL * 6 / 4 - 20 * 6**2 / 8
    # EN 1993-1-1 (6.36) as a factor on the forces, with a = 1/3.
    combined = hogging / 2281 * (1 - 0.5 / 3) + ratios["buckled brace: compression", "floor"]
    assert ratios["buckled brace: bending", "floor"] == pytest.approx(combined, rel=0.02)
    # Only the upper columns: the pull stays within its storey.
    figures = result.remarks.figures
    amplified = figures["capacity_factor"]["x"] * N_BRACE / figures["omega_by_storey"]["x"][1]
    column = LOAD + amplified * SINE + PULL / 2
    assert ratios["buckled brace: compression", "column"] == near(column / N_COLUMN)
    evaluator = Evaluator(structure)
    assert evaluator(evaluator.baseline).utilisation.max() == pytest.approx(result.utilisation)


def test_the_hanging_beam_relieves_neither_the_compressed_brace_nor_omega():
    ratios, result = checked(braced(on_beam(), {"floor": "IPE300"}))
    shaken = N_BRACE / result.remarks.figures["omega_by_storey"]["x"][1]
    assert ratios["unrelieved brace: flexural buckling", "brace2"] == near(shaken / N_BUCKLING)
    # As a rigid prop, the V would take 5/8 of 120 kN.
    relief = shaken - ratios["flexural buckling", "brace2"] * N_BUCKLING
    assert 0 < relief < 75 / 2 / SINE


def test_a_slab_does_not_help_a_beam_that_is_pulled_up():
    slab = Composite(slab=Slab(depth=0.15), width=1.5, propped=True)
    ratios, _ = checked(braced(on_beam(composite=slab), HEAVY, extra=(CompositeBeams(),)))
    assert ratios["buckled brace: bending", "floor"] >= (PULL * 6 / 4 - 90) / 2281


def without_beam(model):
    return replace(model, members=tuple(m for m in model.members if m.group != "beam"))


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (on_beam(below=pair(0, "brace1")), "X over two storeys"),
        (on_beam(apex=2.5), "at its middle"),
        (on_beam(start=RIGID), "hinged at both ends"),
        (changed(on_beam(), "brace2", kind="tie"), "Only the truss"),
        (on_support(apex=2.5), "midway between two columns"),
        (without_beam(on_support(floors=False)), "beam between the heads"),
    ],
)
def test_refusals(model, message):
    with pytest.raises(InputError, match=message):
        checked(braced(model, HEAVY if "apex" not in model.supports else None))
