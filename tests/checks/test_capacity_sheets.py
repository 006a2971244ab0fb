"""The sheets of capacity design can be followed, and show the values of hand calculations."""

from dataclasses import replace

import numpy as np
import pytest

from optimise.checks._capacity._seismic_tension import SeismicTension
from optimise.checks._composite._check import CompositeBeams
from optimise.model._composite import Composite, Slab
from optimise.model._loads import LineLoad, LoadCase
from optimise.model._members import HINGE, RIGID, Cut
from optimise.model._model import FIXED
from optimise.sections._catalogue import find_section
from tests.checks import test_bracing as bracing
from tests.checks import test_capacity_frame as frames
from tests.checks.sheets import followed_checks, sheet_values
from tests.checks.test_links import ladder, with_model
from tests.checks.test_upright_v import on_beam

_OWN = "link", "overstrength", "seismic tension"
_AMPLIFIED = "capacity design", "collector", "without braces", "buckled brace", "unrelieved brace"


def followed(structure, **sections):
    """The rules of capacity design whose sheets follow, but for its member checks."""
    design = structure.baseline | {group: find_section(name) for group, name in sections.items()}
    return followed_checks(structure, design, is_rule)


def is_rule(finding):
    is_own = "EN 1998" in finding.clause or finding.check.startswith(_OWN)
    return is_own and not finding.check.startswith((*_AMPLIFIED, "drift", "modal mass"))


def amplified(structure):
    """The kinds of changed forces under which the sheet of a member check follows."""
    checks = followed_checks(structure, only=lambda f: f.check.endswith(": compression"))
    return {check.split(":")[0] for check in checks}


def near(value):
    return pytest.approx(value, rel=0.01)


def test_moment_frames():
    found = followed(frames.framed(frames.shaken(2, 2, 1, base=FIXED)), beam="HEA300")
    assert found == {
        "hinge moment",
        "hinge axial force",
        "hinge shear",
        "section class",
        "column shear",
        "web panel",
        "strong column",
    }
    assert "single-storey column load" in followed(frames.framed(frames.shaken()))


def test_a_frame_beside_columns_that_take_the_shear():
    model = frames.shaken(1, 3, base=FIXED)
    beams = [member for member in model.members if frames.is_beam(member)]
    model = frames.changed(model, lambda m: m in beams[1:], group="tie", start=HINGE, end=HINGE)
    structure = frames.framed(model, sections={"beam": "IPE100", "tie": "IPE300"})
    assert "frame share" in followed(structure)


@pytest.mark.parametrize("column", ["HEA300", "SHS200x200x10", "CHS219.1x10", "IPE100"])
def test_columns_of_any_shape(column):
    model = frames.shaken(2, 1, 1)
    assert {"strong column", "web panel"} <= followed(frames.framed(model), column=column)


def test_a_joint_by_hand():
    structure = frames.framed(frames.shaken(2, 2))
    joint, panel = sheet_values(structure, "strong column"), sheet_values(structure, "web panel")
    assert joint["M_Rb"] == near(2 * frames.M_BEAM)
    assert joint["M_Rk,1"] == near(frames.M_COLUMN)
    assert joint["M_pl,Rd,Ex"] == near(frames.M_BEAM)
    assert panel["V_wp,Ed"] == near(2 * frames.M_BEAM / (0.3 - 0.0107))
    assert panel["V_z,Rd"] == near(frames.V_COLUMN)


def test_diagonal_bracing():
    model = bracing.changed(bracing.frame(3), "brace", bolt_hole=0.018)
    structure = bracing.braced(model, extra=(SeismicTension(("brace1",)),))
    assert followed(structure, brace1="SHS200x200x5", brace3="L50x50x5") == {
        "brace too slender",
        "brace too stocky",
        "brace class",
        "brace net section",
        "brace tension",
        "seismic tension",
        "overstrength spread",
    }


def test_single_diagonals_that_are_unequal_and_weak():
    pair = [bracing.cross(1)[0], replace(bracing.cross(1, 1)[1], group="brace2")]
    model = bracing.changed(bracing.frame(1, 2, braces=pair), "beam", start=RIGID, end=RIGID)
    structure = bracing.braced(model, {"column": "HEB600", "beam": "HEB600"})
    found = followed(structure, brace1="SHS40x40x3", brace2="SHS50x50x4")
    assert {"balance of braces", "bracing share"} <= found


def test_member_checks_under_changed_forces():
    assert amplified(bracing.braced(on_beam(), {"floor": "IPE300"})) == set(_AMPLIFIED)
    assert amplified(ladder()) == {"capacity design"}


def test_a_composite_collector():
    model, slab = bracing.frame(), Composite(slab=Slab(depth=0.15), width=1.5, propped=True)
    structure = bracing.braced(
        bracing.changed(model, "beam", composite=slab), extra=(CompositeBeams(),)
    )
    found = followed_checks(structure, only=lambda f: f.check.endswith(": composite beam"))
    assert found == {"capacity design: composite beam", "collector: composite beam"}


def test_a_protected_member_shows_its_amplification():
    sheet = sheet_values(bracing.braced(bracing.chevron()), "buckled brace: bending")
    # The beam's 120 kN shake with the columns' loads.
    tension = bracing.base_shear(2 + 120 / bracing.LOAD, q=2.0) / 2 * np.hypot(3, 3.5) / 3
    assert sheet["N_Ed,Ex"] == near(tension)
    assert sheet["N_pl,Rd,Ex"] == near(bracing.N_BRACE)
    assert sheet["k_Ex"] == pytest.approx(1.1 * 1.25 * sheet["Omega_Ex"])
    assert sheet["P_V"] == near(0.7 * bracing.N_BRACE * 3.5 / np.hypot(3, 3.5))


def test_links():
    structure = ladder(("IPE330", "IPE200"), wind=80.0)
    loaded = LoadCase("G", "permanent", line=(LineLoad("link1", (0, 0, -30)),))
    found = followed(with_model(structure, cases=(loaded, structure.model.cases[1])))
    stressed = {"link bending, full section", "link lateral buckling"}
    assert found >= stressed | {
        f"{name}, ULS" for name in (*stressed, "link bending", "link shear")
    }
    assert {f"(L{rule})" for rule in (1, 2, 3, 4, 5, 7, 8)} <= {name[-4:] for name in found}


@pytest.mark.parametrize("link", ["IPE330", "HEA300", "SHS200x200x10"])
def test_links_that_break_the_rules_and_are_weakened_by_shear(link):
    cut = Cut(start=0.5, length=0.65, depth=0.3)
    found = followed(ladder((link,), spacing=0.9, cut=cut, wind=90.0, shear_limit=1.0))
    assert {"link cut (L6)", "link too short for its cuts", "link bending, ULS"} <= found


def test_a_slender_link_without_an_earthquake():
    structure = ladder(("HEA340",), wind=50.0)
    groups = tuple(replace(g, material=structure.groups[0].material) for g in structure.groups)
    calm = with_model(structure, earthquake=None, combinations=structure.model.combinations[:1])
    assert "link class (L6)" in followed(replace(calm, groups=groups), link1="HEA300")


def test_a_link_by_hand():
    sheet = sheet_values(ladder(), "link at the column face (L5)")
    # IPE330 in S235 has Wpl = 804.3 cm3. The cuts take 32 mm from each side of 160 x 11.5 flanges.
    moment = (804.3 - 2 * 3.2 * 1.15 * 31.85) * 0.235
    reach = 0.5 * 0.16 + 0.65 * 0.33 / 2
    shear = 2 * moment / (2.0 - 0.45 - 2 * reach)
    assert (sheet["M_RBS"], sheet["V_Ed"]) == (near(moment), near(shear))
    assert sheet["M_face"] == near(moment + shear * reach)
