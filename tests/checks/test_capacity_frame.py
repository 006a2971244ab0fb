"""Moment frames against worked examples and hand calculations."""

from dataclasses import replace
from math import inf, sqrt

import numpy as np
import pytest

from optimise._errors import InputError
from optimise.checks._assessment import assess, trial_of
from optimise.checks._capacity._frame import MomentFrame
from optimise.checks._capacity._hinges import Hinges
from optimise.checks._evaluator import Evaluator
from optimise.checks._members._check import MemberResistance
from optimise.checks._modal_mass import ModalMass
from optimise.checks._storey_drift import StoreyDrift
from optimise.eurocode._en1998 import second_order_amplifier
from optimise.model._loads import Combination, Earthquake, LineLoad, LoadCase, Masses
from optimise.model._members import HINGE, End, Member
from optimise.model._model import FIXED, PINNED, Support
from optimise.sections._catalogue import find_section
from tests.frames import SPECTRUM, building, forces_at, structure_of
from tests.reference import assert_matches, inputs, worked_examples

SD = SPECTRUM.ag * SPECTRUM.soil_factor * 2.5 / 4
# IPE300 and HEB200 in S355, from the tables
M_BEAM, V_BEAM, M_COLUMN, V_COLUMN, N_COLUMN = 223.1, 526.3, 228.1, 508.9, 2772.0


def shaken(storeys=1, bays_x=1, bays_y=0, *, q=4.0, load=100.0, base=PINNED, **changes):
    """A frame on the spectrum's plateau."""
    model = building(
        storeys,
        bays_x,
        bays_y,
        load=load,
        base=base,
        combinations=(Combination("S", "seismic", {"G": 1.0}),),
        masses=Masses(from_cases={"G": 1.0}, directions=("ux", "uy")),
        earthquake=Earthquake(
            replace(SPECTRUM, q=q, t_c=9.0, t_d=9.0), ("x", "y") if bays_y else ("x",)
        ),
    )
    return replace(model, storeys=tuple(3.5 * k for k in range(storeys + 1)), **changes)


def framed(model, order="first", sections=None, **rules):
    checks = (MemberResistance(), MomentFrame(**{"dissipative": ("beam",)} | rules))
    chosen = {name: find_section(section) for name, section in (sections or {}).items()}
    return structure_of(model, order, checks=checks, **chosen)


def checked(structure):
    result = assess(structure, structure.baseline)
    return {f.check: f.utilisation for f in reversed(result.findings)}, result


def changed(model, which, **changes):
    members = tuple(replace(m, **changes) if which(m) else m for m in model.members)
    return replace(model, members=members)


def is_beam(member):
    return member.group == "beam"


@pytest.mark.parametrize("case", worked_examples("theta_drift"), ids=lambda case: case["id"])
def test_theta_and_drift_example(case):
    given, model = inputs(case), shaken()
    nodes = {name: (x, y, z * given["h_storey"] / 3.5) for name, (x, y, z) in model.nodes.items()}
    earthquake = Earthquake(replace(SPECTRUM, q=given["q"]), ("x",), theta="buckling")
    model = replace(model, nodes=nodes, storeys=(0.0, given["h_storey"]), earthquake=earthquake)
    model = replace(model, combinations=(*model.combinations, Combination("U", "uls", {"G": 1})))
    checks = (StoreyDrift(given["drift_ratio_limit"], given["nu"]),)
    alpha = checked(structure_of(model, "auto"))[1].remarks.figures["alpha_cr_sway"]
    # The same frame, under the load that gives it the example's alpha_cr.
    gravity = Combination("S", "seismic", {"G": alpha / given["alpha_cr"]})
    structure = structure_of(replace(model, combinations=(gravity,)), "auto", checks=checks)
    figures = checked(structure)[1].remarks.figures
    assert_matches(case, "theta", figures["theta"])
    assert_matches(case, "amplifier", second_order_amplifier(figures["theta"]))
    assert_matches(case, "dr_limit", figures["storey_drift_limit_mm"][0] / 1000)


@pytest.mark.parametrize("case", worked_examples("mrf_capacity"), ids=lambda case: case["id"])
@pytest.mark.parametrize("inner_node", [False, True])
def test_beam_shear_example(case, inner_node):
    given, model = inputs(case), shaken()
    nodes = {name: (x * given["L"] / 6, y, z) for name, (x, y, z) in model.nodes.items()}
    beam = next(filter(is_beam, model.members))
    if inner_node:
        nodes["inner"] = (3.0, 0.0, 3.5)
        model = changed(model, is_beam, nodes=(beam.nodes[0], "inner", beam.nodes[1]))
    floor = LoadCase("G", "permanent", line=(LineLoad(beam.name, (0, 0, -given["q_udl"])),))
    sections = {"beam": given["section"]["name"], "column": given["column"]["name"]}
    structure = framed(replace(model, nodes=nodes, cases=(floor,)), sections=sections)
    trial = trial_of(structure, structure.baseline)
    hinges = Hinges(trial.problem, np.flatnonzero([is_beam(m) for m in model.members]))
    layout, shear = hinges.layout(trial), hinges.shear(trial).item()
    assert_matches(case, "Mpl_beam", layout.moment.item())
    assert_matches(case, "V_Ed_M", hinges.sway_shear(layout).item())
    assert_matches(case, "V_Ed_G", shear - hinges.sway_shear(layout).item())
    assert_matches(case, "V_Ed", shear)
    assert_matches(case, "Vpl_z_Rd", 2 * shear / checked(structure)[0]["hinge shear"])
    assert_matches(case, "Mpl_column", trial.problem.steel.m_plastic[0, 0])


def test_a_pinned_portal_by_statics():
    found, result = checked(framed(shaken()))
    shear = 200 / 9.81 * SD
    omega = M_BEAM / (shear / 2 * 3.5)
    factor, lift = 1.375 * omega, shear * 3.5 / 6
    plate = 134 * 9 * 0.355 / sqrt(3)
    by_hand = {
        "hinge moment": 1 / omega,
        "hinge shear": 2 * M_BEAM / 6 / (V_BEAM / 2),
        "column shear": factor * shear / 2 / (V_COLUMN / 2),
        "capacity design: compression": (100 + factor * lift) / N_COLUMN,
        "single-storey column load": (100 + lift) / (0.3 * N_COLUMN),
        "web panel": M_BEAM / 0.2893 / (0.9 * (V_COLUMN + plate)),
    }
    assert {name: found[name] for name in by_hand} == pytest.approx(by_hand, rel=2e-3)
    assert "strong column" not in found
    figures = result.remarks.figures
    assert figures["capacity_factor"]["x"] == pytest.approx(factor, rel=2e-3)
    assert figures["column_uplift_kN"]["0.0.0;"] == pytest.approx(factor * lift - 100, abs=0.2)
    assert figures["beam_connection_forces"]["beam"]["M_kNm"] == pytest.approx(306.8, rel=2e-3)


def test_doubler_plates_are_reported_and_weighed():
    bare, without = checked(framed(shaken(), doubler_plates=False))
    plated = checked(framed(shaken()))[1]
    mass = 2 * 7850 * 0.134 * 0.009 * (0.3 + 5 * (0.015 + 0.018))
    assert bare["web panel"] == pytest.approx(M_BEAM / 0.2893 / (0.9 * V_COLUMN), rel=2e-3)
    assert plated.mass_kg - without.mass_kg == pytest.approx(mass)
    plate = plated.remarks.figures["doubler_plates"]["column"]
    assert (plate["thickness_mm"], plate["mass_kg"]) == pytest.approx((9, mass))
    assert any("doubler" in warning for warning in plated.remarks.warnings)
    stocky = checked(framed(shaken(), sections={"column": "HEM300"}))[1]
    assert not stocky.remarks.figures["doubler_plates"]


@pytest.mark.parametrize("load", [50.0, 500.0])
def test_strong_column_at_an_inner_joint(load):
    found, result = checked(framed(shaken(2, 2, load=load, base=FIXED)))
    # By symmetry the middle column takes no axial force from the earthquake.
    a = 1 - 2 * 200 * 15 / 7808
    left = sum(min(1, (1 - n * load / N_COLUMN) / (1 - a / 2)) for n in (1, 2))
    assert found["strong column"] == pytest.approx(1.3 * 2 * M_BEAM / (left * M_COLUMN), rel=3e-3)
    assert next(f for f in result.findings if f.check == "strong column").member == "1.0.0;1.0.1;"


def test_a_space_frame_bends_its_columns_both_ways():
    found, result = checked(
        framed(shaken(2, 1, 1, load=20.0, base=FIXED), sections={"column": "HEB300"})
    )
    assert found["strong column"] == pytest.approx(1.3 * M_BEAM / (2 * 870.1 * 0.355), rel=2e-3)
    figures = result.remarks.figures
    assert figures["omega"]["x"] != pytest.approx(figures["omega"]["y"], rel=0.01)
    for axis in "xy":
        assert figures["capacity_factor"][axis] == pytest.approx(1.375 * figures["omega"][axis])


@pytest.mark.parametrize(
    ("section", "q", "ratio"),
    [("HEA200", 4, 0), ("HEA200", 5, 2), ("HEA300", 4, 1.5), ("HEA300", 2, 0)],
)
def test_class_by_q(section, q, ratio):
    ductility = "DCH" if q > 4 else "DCM"
    result = checked(framed(shaken(q=q), sections={"beam": section}, ductility=ductility))[1]
    found = {(f.check, f.group): f.utilisation for f in result.findings}
    assert found.get(("section class", "beam"), 0) == ratio


def test_columns_that_may_yield_need_the_class_too():
    result = checked(framed(shaken(2, base=FIXED), sections={"column": "HEA300"}))[1]
    assert ("section class", "column") in {(f.check, f.group) for f in result.failures}


def test_cantilever_columns_may_not_take_the_earthquake():
    model = shaken()
    more = (
        Member("post", ("foot", "head"), "post"),
        Member("strut", ("1.0.1;", "head"), "tube", start=HINGE, end=HINGE),
    )
    nodes = {**model.nodes, "foot": (12.0, 0.0, 0.0), "head": (12.0, 0.0, 3.5)}
    model = replace(model, nodes=nodes, members=model.members + more)
    for base, fails in ((FIXED, True), (PINNED, False)):
        standing = replace(model, supports={**model.supports, "foot": base})
        found = checked(framed(standing, sections={"post": "HEB400"}))[0]
        assert ("frame share" in found) == fails


def test_too_few_modes_fail():
    structure = structure_of(shaken(), checks=(ModalMass(share=1.1),))
    assert checked(structure)[0]["modal mass"] == pytest.approx(1.1)


@pytest.mark.parametrize(
    ("shape", "rules", "most"),
    [
        ((3, 2), {}, 4.0),
        ((3, 2), {"regular_in_elevation": False}, 3.2),
        ((1, 2), {"ductility": "DCH"}, 5.5),
        ((3, 1), {"ductility": "DCH"}, 6.0),
        ((3, 2), {"ductility": "DCH"}, 6.5),
        ((3, 2), {"ductility": "DCH", "regular_in_plan": False}, 5.75),
        ((3, 2), {"ductility": "DCH", "redundancy": 2.0}, 8.0),
    ],
)
def test_the_limit_on_q(shape, rules, most):
    Evaluator(framed(shaken(*shape, q=most), **rules))
    with pytest.raises(InputError, match=f"limit of {most:g}"):
        Evaluator(framed(shaken(*shape, q=most + 0.01), **rules))


def _refusals():
    plane, space = shaken(2, 2, base=FIXED), shaken(1, 1, 1, base=FIXED)
    brace = Member("brace", ("0.0.0;", "1.0.1;"), "brace", kind="truss")
    pinned = {"group": "tube", "start": HINGE, "end": HINGE}

    def is_roof(member):
        return is_beam(member) and member.name.endswith("2;")

    return {
        "would brace": replace(plane, members=(*plane.members, brace)),
        "not rigidly joined": changed(plane, is_roof, start=HINGE, end=HINGE),
        "semi-rigid": changed(plane, is_roof, start=End(ry=1e4)),
        "not a level beam": changed(plane, lambda m: m.name.endswith("0;0.0.1;"), group="beam"),
        "add its group": changed(plane, lambda m: m.name == "0.0.1;1.0.1;", group="tube"),
        "along x in storey 2": changed(plane, is_roof, **pinned),
        "along y": changed(space, lambda m: is_beam(m) and m.name[0] == m.name[6], **pinned),
        "holds a floor": replace(plane, supports={**plane.supports, "0.0.2;": Support(ux=inf)}),
        "levels of its storeys": replace(plane, storeys=()),
    }


@pytest.mark.parametrize("message", _refusals())
def test_what_cannot_be_checked_is_refused(message):
    with pytest.raises(InputError, match=message):
        Evaluator(framed(_refusals()[message]))


def test_axial_force_in_a_beam():
    squeeze = forces_at(**{"0.0.1;": (200, 0, -100), "1.0.1;": (-200, 0, -100)})
    found = checked(framed(shaken(cases=(squeeze,))))[0]
    assert found["hinge axial force"] == pytest.approx(200 / (0.15 * 5381 * 0.355), rel=5e-3)


def test_the_evaluator_agrees_with_assess():
    structure = framed(shaken(2, 2, 1, load=60.0, base=FIXED), "auto")
    offered = {"column": ("HEA200", "HEB260", "HEB400"), "beam": ("IPE200", "IPE300", "HEA300")}
    groups = tuple(
        replace(g, candidates=tuple(map(find_section, offered[g.name]))) for g in structure.groups
    )
    structure = replace(structure, groups=groups, checks=(*structure.checks, StoreyDrift()))
    evaluator = Evaluator(structure)
    X = np.indices((3, 3)).reshape(2, -1).T
    batch, predicted = evaluator.examine(X)
    for row, x in enumerate(X):
        result = assess(structure, evaluator.design(x))
        assert batch.mass_kg[row] == pytest.approx(result.mass_kg)
        assert batch.utilisation[row].max() == pytest.approx(result.utilisation)
        for variable, (name, group) in enumerate(result.groups.items()):
            own = [c.group == name for c in evaluator.constraints]
            assert batch.utilisation[row, own].max() == pytest.approx(group.governing.utilisation)
            assert predicted[variable][row, x[variable]] <= group.governing.utilisation * 1.001
