"""Link rules against the thesis's figures, and against statics on one link between two columns."""

import re
from dataclasses import replace
from functools import cache
from math import inf, pi, sqrt

import numpy as np
import pytest

from optimise._errors import InputError
from optimise.checks._assessment import assess, trial_of
from optimise.checks._capacity._hinges import Hinges
from optimise.checks._capacity._links._check import LinkSystem
from optimise.checks._evaluator import Evaluator
from optimise.checks._members._check import MemberResistance
from optimise.checks._modal_mass import ModalMass
from optimise.checks._storey_drift import StoreyDrift
from optimise.checks._structure import Group, Structure
from optimise.eurocode import _en1998_steel as clauses
from optimise.eurocode._reduced_sections import reduced_inertia
from optimise.model._loads import Combination, Earthquake, LineLoad, LoadCase, Masses, PointLoad
from optimise.model._members import HINGE, Cut, End, Member
from optimise.model._model import PINNED
from optimise.sections._catalogue import find_section
from optimise.sections._material import GRADES
from tests.frames import SPECTRUM, forces_at, model_of
from tests.reference import thesis_rows

ROWS = thesis_rows("fuseis_building.csv")
HEIGHT, MASS, Q = 3.4, 40.0, 5.0
CUT = Cut(start=0.5, length=0.65, depth=0.2)
SD = SPECTRUM.ag * SPECTRUM.soil_factor * 2.5 / Q


def ladder(links=("IPE330",), *, spacing=2.0, cut=CUT, zone="column", wind=0.0, **rules):
    """Two pinned columns with one link in each storey, and no weight."""
    storeys = range(1, len(links) + 1)
    nodes = {
        f"{side}{k}": (x, 0.0, HEIGHT * k)
        for side, x in (("L", 0.0), ("R", spacing))
        for k in (0, *storeys)
    }
    end = End(zone=zone)
    members = [
        Member(f"{s}{k}", (f"{s}{k - 1}", f"{s}{k}"), "column") for s in "LR" for k in storeys
    ]
    members += [
        Member(f"link{k}", (f"L{k}", f"R{k}"), f"link{k}", start=end, end=end, cut=cut)
        for k in storeys
    ]
    model = model_of(
        nodes,
        members,
        {"L0": PINNED, "R0": PINNED},
        LoadCase("G", "permanent"),
        forces_at("W", "wind", L1=(wind / 2, 0, 0), R1=(wind / 2, 0, 0)),
        combinations=(Combination("U", "uls", {"W": 1}), Combination("S", "seismic", {"G": 1})),
        masses=Masses(
            nodal={f"{s}{k}": MASS / 2 for s in "LR" for k in storeys}, directions=("ux",)
        ),
        earthquake=Earthquake(replace(SPECTRUM, q=Q, t_c=4.0, t_d=4.0), ("x",)),
        storeys=tuple(HEIGHT * k for k in (0, *storeys)),
        plane="xz",
    )
    chosen = {"column": "HEB450"} | {f"link{k}": links[k - 1] for k in storeys}
    groups = tuple(
        Group(
            name,
            (find_section(s),),
            GRADES["S355" if name == "column" else "S235"],
            find_section(s),
        )
        for name, s in chosen.items()
    )
    names = tuple(chosen)[1:]
    checks = (
        MemberResistance(skip=names),
        LinkSystem(links=names, protected=("column",), **rules),
        StoreyDrift(0.0075),
        ModalMass(),
    )
    return Structure(model=model, groups=groups, checks=checks, order="first")


def with_model(structure, **changes):
    return replace(structure, model=replace(structure.model, **changes))


def checked(structure, **sections):
    result = assess(
        structure, structure.baseline | {k: find_section(s) for k, s in sections.items()}
    )
    return {f.check: f.utilisation for f in reversed(result.findings)}, result


def expected(row):
    return row["recomputed_value" if row["status"] == "erratum" else "thesis_value"]


# The hinge law's rows belong to the pushover.
LINK_ROWS = [
    row
    for row in ROWS.values()
    if re.match(r"IPE\d+ S235; a=", row["inputs"])
    and not re.search("shape factor|theta_sf", row["quantity"])
]


@cache
def thesis_link(name, a, b, g):
    """A link's figures, by how the thesis's names for them begin."""
    section = find_section(name)
    cut = Cut(start=a / section.b, length=b / section.h, depth=g / section.b)
    structure = ladder((name,), spacing=1.5, cut=cut, zone=0.2)
    own_weight = LoadCase("G", "permanent", self_weight=1)
    structure = with_model(structure, cases=(own_weight, structure.model.cases[1]))
    trial, found = trial_of(structure, structure.baseline), checked(structure)[0]
    hinges = Hinges(trial.problem, np.array([2]))
    layout = hinges.layout(trial)
    return {
        "hinge spacing": layout.between.item(),
        "Mpl,Rd full": layout.steel.m_plastic[0].item(),
        "Mpl,Rd,RBS": layout.moment.item(),
        "moment at column face": hinges.face_moment(trial).item(),
        "Mcf,Ed / Mpl,Rd": 100 * found["link at the column face (L5)"],
        "Vpl,Rd": layout.steel.v_rd[0].item(),
        "capacity shear": hinges.shear(trial).item(),
        "V_CD,Ed / Vpl,Rd": found["link shear (L3)"] / 2,
        "reduced area": layout.axial.item() / 23.5,
        "reduced second moment": 1e8 * reduced_inertia(section.iy, g, section.tf, section.h),
    }


@pytest.mark.parametrize("row", LINK_ROWS, ids=lambda row: row["id"])
def test_the_thesis_links(row):
    name, quantity = row["quantity"].split(" ", 1)
    given = {k: float(v) for k, v in re.findall(r"(\w+)=([\d.]+)", row["inputs"])}
    link = thesis_link(name, *(given[key] / 1000 for key in "abg"))
    lean = given.get("dr", 0) / HEIGHT
    ours = link | {
        "overstrength": link["Mpl,Rd,RBS"] / given.get("MEd", inf),
        "VEd / Vpl,Rd": given.get("VEd", 0) / link["Vpl,Rd"],
        "link chord rotation": 1000 * clauses.link_rotation(lean, 1.5, link["hinge spacing"]),
    }
    (value,) = (value for start, value in ours.items() if quantity.startswith(start))
    assert value == pytest.approx(expected(row), rel=0.01)


def test_the_thesis_rules_on_its_first_link():
    cut = Cut(start=0.35, length=0.2, depth=26.5 / 160)
    found, result = checked(ladder(spacing=1.5, cut=cut, zone=0.2))
    figures = result.remarks.figures
    assert found["link shear (L3)"] == pytest.approx(311.27 / 418.02 / 0.5, rel=2e-3)
    assert found["link at the column face (L5)"] == pytest.approx(171.09 / 189.01, rel=2e-3)
    forces = figures["link_connection_forces"]["link1"]
    assert forces == pytest.approx({"M_kNm": 235, "V_kN": 428}, rel=2e-3)
    highest = figures["link_highest_yield_MPa"]["link1"]
    assert highest == pytest.approx(expected(ROWS["FUS-003"]), rel=0.01)
    assert figures["storey_drift_limit_mm"] == pytest.approx([1000 * expected(ROWS["FUS-131"])])
    assert clauses.capacity_factor(1.068, 1.25) == pytest.approx(expected(ROWS["FUS-132"]))


# IPE330 in S235 between HEB450 columns 2 m apart, from the tables
M_RBS = (804.3e3 - 2 * 32 * 11.5 * 318.5) * 235e-6
NET, BETWEEN, V_PL = 1.55, 1.55 - 0.16 - 0.2145, 418.0
SHEAR = MASS * SD * HEIGHT / 2.0


def test_one_link_by_statics():
    found, result = checked(ladder())
    figures, omega = result.remarks.figures, M_RBS / (SHEAR * BETWEEN / 2)
    factor, drift = 1.375 * omega, figures["storey_drift_mm"]["x"][0] / 1000
    structure = ladder()
    period = trial_of(structure, structure.baseline).response.modes.periods[0, 0]
    assert drift == pytest.approx(Q * SD * (period / 2 / pi) ** 2)
    face = M_RBS * NET / BETWEEN
    by_hand = {
        "link bending (L1)": 1 / omega,
        "link shear (L3)": 2 * M_RBS / BETWEEN / (V_PL / 2),
        "link analysis shear (L4)": SHEAR / V_PL,
        "link at the column face (L5)": face / 189.0,
        "overstrength spread (L7)": 1 / 1.25,
        "link rotation (L8)": drift / HEIGHT * 2.0 / BETWEEN / 0.035,
        "link bending, full section": SHEAR * NET / 2 / 189.0,
        "drift": 0.5 * drift / (0.0075 * HEIGHT),
        "column shear": factor * MASS * SD / 2 / (7966 * 0.355 / sqrt(3) / 2),
        "capacity design: compression": factor * SHEAR / (21800 * 0.355),
        "web panel": face / 0.3185 / (0.9 * 7966 * 0.355 / sqrt(3)),
    }
    assert {name: found[name] for name in by_hand} == pytest.approx(by_hand, rel=2e-3)
    assert figures["omega"]["x"] == pytest.approx(omega, rel=2e-3)
    assert figures["column_uplift_kN"]["L0"] == pytest.approx(factor * SHEAR, rel=2e-3)
    assert figures["modal_mass_share"]["x"] == pytest.approx(1.0)
    assert any("lift" in warning for warning in result.remarks.warnings)


def test_lateral_buckling_by_hand():
    share = 2 * 0.2145 / NET
    soft, twist = (1 / (1 - share + share / 0.6**n) for n in (3, 1))
    euler = pi**2 * 210e6 * 788.1e-8 * soft / NET**2
    critical = 4 / sqrt(3) * euler * sqrt(199.1e-9 / 788.1e-8 + 81e6 * 28.15e-8 * twist / euler)
    slenderness = sqrt(189.0 / critical)
    phi = (1 + 0.34 * (slenderness - 0.2) + slenderness**2) / 2
    resistance = 189.0 / (phi + sqrt(phi**2 - slenderness**2))
    found = checked(ladder())[0]
    assert found["link lateral buckling"] == pytest.approx(SHEAR * NET / 2 / resistance, rel=3e-3)


def test_the_cap_at_q_is_an_option():
    for cap in (True, False):
        structure = ladder(("IPE600",), spacing=3.0, cap_at_q=cap)
        figures = checked(structure)[1].remarks.figures
        assert 1.375 * figures["omega"]["x"] > Q
        assert figures["capacity_factor"]["x"] == pytest.approx(
            Q if cap else 1.375 * figures["omega"]["x"]
        )


def test_high_shear_lowers_the_bending_resistance():
    shear = MASS * SD * HEIGHT / 0.8
    between, rho = 0.8 - 0.16 - 0.2145, (2 * shear / V_PL - 1) ** 2
    moment, lost = shear * between / 2, rho * 307**2 * 7.5 / 4 * 235e-6
    for interaction in (True, False):
        structure = ladder(spacing=0.8, zone=0.0, shear_limit=1.0, shear_interaction=interaction)
        found = checked(structure)[0]["link bending (L1)"]
        assert found == pytest.approx(moment / (M_RBS - interaction * lost), rel=2e-3)


def test_links_are_checked_in_the_uls():
    found = checked(ladder(wind=100.0))[0]
    shear = 100 * HEIGHT / 2
    assert found["link bending, ULS"] == pytest.approx(shear * BETWEEN / 2 / M_RBS, rel=2e-3)
    assert found["link shear, ULS"] == pytest.approx(shear / V_PL, rel=2e-3)
    assert found["link lateral buckling, ULS"] > found["link bending, full section, ULS"] > 0.6


def test_a_load_on_the_link_and_its_axial_force():
    structure = ladder()
    gravity = replace(
        forces_at(L1=(150, 0, 0), R1=(-150, 0, 0)), line=(LineLoad("link1", (0, 0, -20)),)
    )
    found = checked(with_model(structure, cases=(gravity, structure.model.cases[1])))[0]
    shear = 2 * M_RBS / BETWEEN + 20 * BETWEEN / 2
    assert found["link shear (L3)"] == pytest.approx(shear / (V_PL / 2), rel=2e-3)
    squash = (6261 - 4 * 32 * 11.5) * 0.235
    assert found["link axial force (L2)"] == pytest.approx(150 / (0.15 * squash), rel=0.03)


def test_the_spread_is_between_storeys():
    found, result = checked(ladder(("IPE330", "IPE330")))
    low, high = result.remarks.figures["omega_by_storey"]["x"]
    assert low == pytest.approx(1 / found["link bending (L1)"], rel=1e-3)
    assert found["overstrength spread (L7)"] == pytest.approx(high / low / 1.25)
    assert "overstrength spread (L7)" not in checked(ladder(spread=None, rotation_limit=inf))[0]


@pytest.mark.parametrize(
    ("options", "link", "rule"),
    [
        ({"spacing": 1.0}, "IPE330", "link too short for its cuts"),
        ({"cut": replace(CUT, depth=0.3)}, "IPE330", "link cut (L6)"),
        ({}, "RHS150x100x6.3", "link cut (L6)"),
    ],
)
def test_impossible_links_fail_without_analysis(options, link, rule):
    structure = ladder((link,), **options)
    assert checked(structure)[0][rule] > 1
    evaluator = Evaluator(structure)
    assert evaluator.misfit([0, 0])[0] > 1
    assert not evaluator.admissible[1][0]


def test_a_link_must_be_of_class_one():
    structure = ladder(("HEA300",), spacing=3.0)
    strong = replace(structure.groups[1], material=GRADES["S355"])
    assert (
        checked(replace(structure, groups=(structure.groups[0], strong)))[0]["link class (L6)"] == 3
    )


def test_what_is_no_link_is_refused():
    structure = ladder()
    *columns, link = structure.model.members
    pointed = LoadCase("G", "permanent", point=(PointLoad("link1", (0, 0, -1), 1.0),))
    for changes, message in (
        ({"members": (*columns, replace(link, end=HINGE))}, "rigidly joined"),
        ({"cases": (pointed, structure.model.cases[1])}, "no point load"),
    ):
        with pytest.raises(InputError, match=message):
            checked(with_model(structure, **changes))


def test_the_evaluator_agrees_with_assess():
    structure = ladder(("IPE330", "IPE270"), spacing=2.2, wind=30.0)
    links, columns = ("IPE200", "IPE270", "IPE330", "IPE450"), ("HEA200", "HEB300", "HEB600")
    groups = tuple(
        replace(g, candidates=tuple(map(find_section, columns if g.name == "column" else links)))
        for g in structure.groups
    )
    structure = replace(structure, groups=groups, order="auto")
    evaluator = Evaluator(structure)
    X = np.random.default_rng(0).integers(0, (3, 4, 4), (8, 3))
    batch, predicted = evaluator.examine(X)
    for row, x in enumerate(X):
        result = assess(structure, evaluator.design(x))
        assert batch.mass_kg[row] == pytest.approx(result.mass_kg)
        for variable, (name, group) in enumerate(result.groups.items()):
            own = [c.group == name for c in evaluator.constraints]
            assert batch.utilisation[row, own].max() == pytest.approx(group.governing.utilisation)
            assert predicted[variable][row, x[variable]] <= group.governing.utilisation * 1.001
        assert batch.utilisation[row].max() == pytest.approx(result.utilisation)
