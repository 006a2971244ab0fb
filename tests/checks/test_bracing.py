"""Concentric bracing against hand calculations."""

from dataclasses import replace
from math import hypot, pi

import numpy as np
import pytest

from optimise._errors import InputError
from optimise.checks._assessment import assess, trial_of
from optimise.checks._capacity._bracing._check import BRACING_RULES, ConcentricBracing
from optimise.checks._composite._check import CompositeBeams
from optimise.checks._evaluator import Evaluator
from optimise.checks._members._check import MemberResistance
from optimise.model._composite import Composite, Slab
from optimise.model._loads import Combination, Earthquake, LineLoad, Masses
from optimise.model._members import HINGE, RIGID, Stability
from optimise.model._model import PINNED, Diaphragm
from optimise.sections._catalogue import find_section
from tests.frames import SPECTRUM, building, forces_at, member, structure_of

# From the tables, in S355: SHS70x70x5 has 12.7 cm2 and i = 2.64 cm.
N_BRACE, N_COLUMN, N_BEAM = 452.0, 2772.0, 1910.0
LENGTH = hypot(6, 3.5)
COS = 6 / LENGTH
LOAD, WIND = 300.0, 90.0


def node(i, k, j=0):
    return f"{i}.{j}.{k};"


def cross(k, i=0):
    return [
        member((node(i + a, k - 1), node(i + 1 - a, k)), f"brace{k}", kind="tie") for a in (0, 1)
    ]


def frame(storeys=1, bays=1, *, q=4.0, braces=None, floors=True):
    """A pinned frame on the spectrum's plateau, by default crossed in its first bay."""
    model = building(
        storeys,
        bays,
        load=LOAD,
        base=PINNED,
        masses=Masses(from_cases={"G": 1.0}, directions=("ux",)),
        earthquake=Earthquake(replace(SPECTRUM, q=q, t_b=0.01, t_c=9.0, t_d=9.0), ("x",)),
    )
    levels = range(1, storeys + 1)
    pinned = [replace(m, start=HINGE, end=HINGE) if m.group == "beam" else m for m in model.members]
    braces = [brace for k in levels for brace in cross(k)] if braces is None else braces
    slabs = [Diaphragm(str(k), tuple(node(i, k) for i in range(bays + 1))) for k in levels]
    return replace(
        model,
        members=(*pinned, *braces),
        diaphragms=tuple(slabs * floors),
        storeys=tuple(3.5 * k for k in range(storeys + 1)),
        cases=(*model.cases, forces_at("W", "wind", **{node(0, 1): (WIND, 0, 0)})),
        combinations=(
            Combination("S", "seismic", {"G": 1.0}),
            Combination("U", "uls", {"G": 1.0, "W": -1.5}),
        ),
    )


def braced(model, sections=None, extra=(), **rules):
    groups = tuple(dict.fromkeys(m.group for m in model.members if m.group.startswith("brace")))
    names = dict.fromkeys(groups, "SHS70x70x5") | (sections or {})
    checks = (
        MemberResistance(composite=True),
        ConcentricBracing(**{"dissipative": groups} | rules),
        *extra,
    )
    return structure_of(model, checks=checks, **{g: find_section(s) for g, s in names.items()})


def checked(structure):
    result = assess(structure, structure.baseline)
    return {(f.check, f.group): f.utilisation for f in reversed(result.findings)}, result


def changed(model, which, **changes):
    members = tuple(
        replace(m, **changes) if m.group.startswith(which) else m for m in model.members
    )
    return replace(model, members=members)


def offering(structure, names):
    sections = tuple(map(find_section, names))
    groups = [replace(g, candidates=sections) if "brace" in g.name else g for g in structure.groups]
    return replace(structure, groups=tuple(groups))


def base_shear(columns, q=4.0):
    return columns * LOAD / 9.81 * 2.4 * 1.2 * 2.5 / q


def near(value):
    return pytest.approx(value, rel=0.01)


@pytest.mark.parametrize("floors", [True, False])
def test_one_bay_by_hand(floors):
    ratios, result = checked(braced(frame(floors=floors)))
    tension, figures = base_shear(2) / COS, result.remarks.figures
    assert ratios["brace tension", "brace1"] == near(tension / N_BRACE)
    assert figures["omega"]["x"] == near(N_BRACE / tension)
    assert figures["brace_connection_kN"]["brace1"] == near(1.375 * N_BRACE)
    assert figures["brace_slenderness"]["brace1"] == near(LENGTH / 2 / 0.0264 / 76.4)
    column = LOAD + 1.375 * N_BRACE * 3.5 / LENGTH
    assert ratios["capacity design: compression", "column"] == near(column / N_COLUMN)
    # Without a floor, half of the mass sits at the diagonal's own end.
    strut = 1.375 * N_BRACE * COS / (1 if floors else 2)
    assert ratios["capacity design: tension", "beam"] == pytest.approx(
        strut / N_BEAM, rel=0.01 if floors else 0.05
    )
    assert not any("get no axial force" in warning for warning in result.remarks.warnings)


def test_collectors_gather_the_floor_evenly():
    model = frame(bays=4)
    beams = [m for m in model.members if m.group == "beam"]
    own = {m.name: f"beam{i}" for i, m in enumerate(beams)}
    model = replace(
        model, members=tuple(replace(m, group=own.get(m.name, m.group)) for m in model.members)
    )
    ratios, result = checked(braced(model, dict.fromkeys(own.values(), "IPE300")))
    # Swaying to -x, the diagonal holds the line's far end; each bay takes a quarter less.
    for name, share in zip(own.values(), (1.0, 0.75, 0.5, 0.25), strict=True):
        figures = result.remarks.figures
        assert figures["collector_uls_kN"][name] == near(share * 1.5 * WIND)
        assert figures["collector_seismic_kN"][name] == near(share * 1.375 * N_BRACE * COS)
    # IPE300 over 6 m about z, on curve b: Ncr = 347.7 kN, and Nb,Rd = 302 kN.
    assert pi**2 * 210e6 * 604e-8 / 36 == near(347.7)
    assert ratios["collector: flexural buckling", "beam1"] == near(0.75 * 1.5 * WIND / 302)


def test_a_composite_beam_takes_its_strut_force_with_its_bending():
    model = frame()
    beam = next(m.name for m in model.members if m.group == "beam")
    loaded = replace(model.cases[0], line=(LineLoad(beam, (0, 0, -20)),))
    slab = Composite(slab=Slab(depth=0.15), width=1.5, propped=True)
    model = changed(replace(model, cases=(loaded, model.cases[1])), "beam", composite=slab)
    ratios, _ = checked(braced(model, extra=(CompositeBeams(),)))
    # About y the slenderness is 0.63, and curve a gives 0.878. The web is of class 4.
    resistance = 0.878 * 0.98 * N_BEAM
    bending = ratios["composite bending", "beam"]
    for name, force in (("capacity design", 1.375 * N_BRACE * COS), ("collector", 1.5 * WIND)):
        added = ratios[f"{name}: composite beam", "beam"] - bending
        assert added == pytest.approx(force / resistance, rel=0.02)


def test_only_axial_forces_are_amplified_unless_the_rules_say_so():
    def shears(**rules):
        ratios, result = checked(braced(frame(3), **rules))
        amplified = ratios["capacity design: shear", "column"]
        return amplified, result.remarks.figures["capacity_factor"]["x"], ratios

    plain, factor, _ = shears()
    more, _, ratios = shears(rules=BRACING_RULES["thesis"])
    assert more == near(factor * plain)
    assert not any(g == "beam" and c.startswith(("capacity", "collector")) for c, g in ratios)


@pytest.mark.parametrize("rules", ["code", "thesis"])
def test_a_corner_column_takes_both_directions(rules):
    plane = frame()
    model = building(1, 1, 1, load=LOAD, base=replace(PINNED, rz=np.inf), masses=plane.masses)
    corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
    ties = [
        member((node(a[0], 0, a[1]), node(b[0], 1, b[1])), "brace1", kind="tie")
        for side in zip(corners, corners[1:] + corners[:1], strict=True)
        for a, b in (side, side[::-1])
    ]
    model = replace(
        changed(replace(model, members=(*model.members, *ties)), "beam", start=HINGE, end=HINGE),
        masses=replace(plane.masses, directions=("ux", "uy")),
        earthquake=replace(plane.earthquake, directions=("x", "y"), eccentricity=0.0),
        diaphragms=(Diaphragm("roof", tuple(node(i, 1, j) for i, j in corners)),),
        combinations=plane.combinations[:1],
        storeys=plane.storeys,
    )
    ratios, _ = checked(braced(model, rules=BRACING_RULES[rules]))
    along_x, along_y = (1.375 * N_BRACE * 3.5 / hypot(bay, 3.5) for bay in (6, 5))
    other = along_x if rules == "code" else base_shear(2) * 3.5 / 6
    expected = (LOAD + along_y + 0.3 * other) / N_COLUMN
    assert ratios["capacity design: compression", "column"] == pytest.approx(expected, rel=0.02)


def test_slenderness_and_class_bar_candidates_beforehand():
    # Over 3.47 m the slenderness is 2.39, 1.72, 1.17 and 0.57, and the last is of class 3 or 4.
    names = ["SHS50x50x3.2", "SHS70x70x5", "SHS100x100x4", "SHS200x200x5"]

    def allowed(storeys, **rules):
        evaluator = Evaluator(offering(braced(frame(storeys), **rules), names))
        passes = evaluator.admissible[evaluator.variable_of["brace1"]]
        return set(np.array(evaluator.options["brace1"])[passes])

    assert allowed(3) == {"SHS70x70x5"}
    assert allowed(2) == set(names[:3])
    assert allowed(3, buckling_share=0.7) == {"SHS100x100x4"}


def test_single_diagonals_buckle_over_their_length_and_must_balance():
    singles = [cross(k, bay)[bay] for k in (1, 2, 3) for bay in (0, 1)]
    singles[0] = replace(singles[0], group="brace0")
    ratios, _ = checked(braced(frame(3, 2, braces=singles), {"brace0": "SHS200x200x10"}))
    assert ratios["brace too slender", "brace1"] == near(LENGTH / 0.0264 / 76.4 / 2)
    assert ("brace too stocky", "brace0") not in ratios
    assert ratios["balance of braces", None] == near((74.9 - 12.7) / (74.9 + 12.7) / 0.05)


def test_a_brace_must_yield_before_its_net_section_breaks():
    structure = braced(changed(frame(), "brace", bolt_hole=0.018))
    fu = structure.groups[0].material.strengths(0.005)[1]
    net = 0.9 * (12.7e-4 - 2 * 0.018 * 0.005) * fu / 1.25
    assert checked(structure)[0]["brace net section", "brace1"] == near(N_BRACE / net)


def test_a_frame_may_not_take_the_shear_from_the_braces():
    model = frame()
    rigid = replace(model, members=(*building(1, 1).members, *cross(1)))
    stiff = {"column": "HEB600", "beam": "HEB600"}
    assert checked(braced(rigid, stiff))[0]["bracing share", None] > 1
    assert ("bracing share", None) not in checked(braced(model, stiff))[0]


def test_the_findings_name_the_rules_that_conflict():
    def remedy(check, names):
        structure = offering(braced(frame(3), {"brace1": names[0]}), names)
        return next(f for f in checked(structure)[1].failures if f.check == check)

    barred = remedy("brace too slender", ["SHS50x50x3.2", "SHS100x100x4"])
    assert barred.combination == "storey 1"
    assert "1 fail 'brace too slender', 1 fail 'brace too stocky'" in barred.remedy
    uneven = remedy("overstrength spread", ["SHS70x70x5", "SHS50x50x3.2"])
    assert "conflicts with the rules on slenderness" in uneven.remedy
    assert "in storey 3 and" in uneven.remedy


def chevron(q=2.0, floors=True, apex=3.0, **beam):
    """One storey with an inverted V, and 20 kN/m on its beam."""
    pair = [member((node(i, 0), "apex"), "brace1", kind="truss") for i in (0, 1)]
    model = frame(q=q, braces=pair, floors=False)
    nodes = (node(0, 1), "apex", node(1, 1))
    name = next(m.name for m in model.members if m.group == "beam")
    loaded = replace(model.cases[0], line=(LineLoad(name, (0, 0, -20)),))
    return replace(
        model,
        nodes=model.nodes | {"apex": (apex, 0.0, 3.5)},
        members=tuple(
            replace(m, nodes=nodes, **beam) if m.name == name else m for m in model.members
        ),
        cases=(loaded, model.cases[1]),
        diaphragms=(Diaphragm("roof", nodes),) * floors,
    )


@pytest.mark.parametrize("floors", [True, False])
def test_inverted_v_by_hand(floors):
    structure = braced(chevron(floors=floors), {"beam": "HEB600"})
    ratios, result = checked(structure)
    sine, gravity = 3.5 / hypot(3, 3.5), 20 * 6**2 / 8
    pull = 0.7 * N_BRACE * sine
    # HEB600 has Vpl = 2271 kN and Mpl = 2281 kNm; its axial force adds a little to the bending.
    assert ratios["without braces: shear", "beam"] == near(60 / 2271)
    assert ratios["buckled brace: compression", "column"] == pytest.approx(
        (LOAD + 60 + pull / 2) / N_COLUMN, rel=0.03
    )
    assert ratios["without braces: compression", "column"] == near((LOAD + 60) / N_COLUMN)
    assert ratios["buckled brace: bending", "beam"] == pytest.approx(
        (gravity + pull * 6 / 4) / 2281, rel=0.08
    )
    assert ratios["buckled brace: shear", "beam"] == pytest.approx((60 + pull / 2) / 2271, rel=0.03)
    assert result.remarks.figures["brace_slenderness"]["brace1"] == near(4.61 / 0.0264 / 76.4)
    assert ratios["flexural buckling", "brace1"] > 1
    assert Evaluator(structure)([0, 0, 0]).utilisation.max() == pytest.approx(result.utilisation)


WINDOW = [f"SHS{b}x{b}x{t}" for b in (60, 70, 80, 90) for t in (4, 5, 6.3, 8)]


def test_spread_by_hand_and_resizing_towards_it():
    structure = offering(braced(frame(3)), WINDOW)
    shear = trial_of(structure, structure.baseline).response
    shears = shear.analysis.storeys.shears(shear.spectral)[:, 0, 0]
    spread = checked(structure)[0]["overstrength spread", None]
    assert spread == pytest.approx(shears[0] / shears[2] / 1.25, rel=0.03)
    evaluator = Evaluator(structure)
    x = evaluator.baseline
    for _ in range(3):
        x = np.array([(each[0] <= 1).argmax() for each in evaluator.examine(x)[1]])
    found = assess(structure, evaluator.design(x)).failures
    assert not [f for f in found if "brace" in f.check or "spread" in f.check]


def test_evaluator_equals_assess():
    structure = offering(braced(frame(3, 2)), WINDOW)
    evaluator = Evaluator(structure)
    sizes = [len(options) for options in evaluator.options.values()]
    X = np.random.default_rng(0).integers(sizes, size=(4, len(sizes)))
    owner = np.array([constraint.group or "" for constraint in evaluator.constraints])
    for x, row in zip(X, evaluator(X).utilisation, strict=True):
        findings = assess(structure, evaluator.design(x)).findings
        for group in set(owner):
            worst = max(f.utilisation for f in findings if (f.group or "") == group)
            assert row[owner == group].max() == pytest.approx(worst, rel=1e-6)


@pytest.mark.parametrize(
    ("model", "rules", "message"),
    [
        (frame(q=4.5), {}, "limit of 4 "),
        (frame(), {"regular_in_elevation": False}, "limit of 3.2"),
        (changed(frame(), "brace", kind="truss"), {}, "tie"),
        (chevron(q=2.5), {}, "limit of 2 for V bracing"),
        (chevron(q=3), {"ductility": "DCH"}, "limit of 2.5"),
        (chevron(apex=2.5), {}, "at its middle"),
        (chevron(start=RIGID), {}, "hinged at both ends"),
        (chevron(stability=Stability(length_y=3.0)), {}, "whole length"),
        (changed(chevron(), "brace", kind="tie"), {}, "Only the truss"),
        (frame(2), {"dissipative": ("brace1",)}, "storey 2"),
        (frame(braces=cross(1)[:1]), {}, "towards -x"),
        (replace(frame(2), storeys=(0.0, 7.0)), {}, "K bracing"),
    ],
)
def test_refusals(model, rules, message):
    with pytest.raises(InputError, match=message):
        checked(braced(model, **rules))
