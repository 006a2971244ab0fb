"""Second-order analysis against closed forms, published examples and OpenSees."""

import json
from dataclasses import replace
from math import cos, cosh, inf, pi, sin, sqrt, tan
from pathlib import Path

import numpy as np
import pytest

from optimise._errors import InputError
from optimise.analysis._analysis import Analysis
from optimise.analysis._diagrams import Pieces, Spans
from optimise.analysis._force_bounds import ForceBounds
from optimise.analysis._point_forces import forces_at as forces_inside
from optimise.analysis._response import Response
from optimise.analysis._summary import member_extremes
from optimise.checks._assessment import analyse, assess, trial_of
from optimise.checks._block import Trial
from optimise.checks._evaluator import Evaluator
from optimise.model._loads import (
    Combination,
    LineLoad,
    LoadCase,
    NodalLoad,
    PointLoad,
    TemperatureLoad,
)
from optimise.model._members import HINGE, End, Stability
from optimise.model._model import FIXED, PINNED, Diaphragm, Support
from tests.analysis.records import size
from tests.frames import SECTIONS, E, analysed, building, forces_at, member, model_of, structure_of
from tests.oracles.opensees import OpenSees

pytestmark = pytest.mark.usefixtures("without_alpha_cr")

L = 4.0
EI = E * SECTIONS["column"].iy
EULER = pi**2 * EI / L**2
ROLLER, SLIDE = Support(uz=inf), Support(uz=inf, ry=inf)
EXAMPLES = json.loads((Path(__file__).parents[1] / "data/worked_examples.json").read_text())


def strut(supports, push, *, across=0.0, line=0.0, point=(), length=L, inner="", **options):
    """Level, so that it has no sway imperfection."""
    names = f"A{inner}B"
    nodes = {n: (x, 0, 0) for n, x in zip(names, np.linspace(0, length, len(names)), strict=True)}
    case = LoadCase(
        "G",
        "permanent",
        nodal=(NodalLoad("B", (-push, 0, across)),),
        line=(LineLoad(names, (0, 0, line)),),
        point=point,
    )
    return model_of(nodes, [member(names, "column", **options)], supports, case, plane="xz")


def solved(model, **sections):
    return analysed(model, "second", **sections)["combinations"]["U"]


def stability(model, order="second", **changes):
    structure = replace(structure_of(model, order), **changes)
    findings = assess(structure, structure.baseline).findings
    return next(f.utilisation for f in findings if f.check == "frame stability")


@pytest.mark.parametrize(
    "example",
    [e for e in EXAMPLES["cases"] if e["kind"] == "second_order"],
    ids=lambda e: e["id"],
)
def test_the_aisc_benchmarks(example):
    given = {key: entry["value"] for key, entry in example["inputs"].items()}
    section = replace(SECTIONS["column"], iy=given["I"] * 1e-8 * given["E"] * 1e3 / E)
    moments, deflections = (example["expected"][key]["value"] for key in ("M_max", "deflection"))
    for push, moment, deflection in zip(given["P"], moments, deflections, strict=True):
        if "w" in given:
            held, loads, node = {"A": PINNED, "B": ROLLER}, {"line": given["w"]}, "M"
        else:
            held, loads, node = {"A": FIXED}, {"across": given["H"]}, "B"
        for inner in ("", "M"):
            model = strut(held, push, length=given["L"], inner=inner, **loads)
            record = solved(model, column=section)
            assert size(record["members"][f"A{inner}B"]["My"]) == pytest.approx(moment, rel=0.01)
        assert 1000 * record["displacements"][node][2] == pytest.approx(deflection, rel=0.01)


@pytest.mark.parametrize("share", [-3.0, -0.5, 0.5, 0.97])
@pytest.mark.parametrize("ends", [{}, {"start": HINGE, "end": HINGE}])
def test_compression_softens_and_tension_stiffens_inside_a_member(share, ends):
    u = pi / 2 * sqrt(abs(share))
    gain = 2 * (1 / cos(u) - 1 if share > 0 else 1 - 1 / cosh(u)) / u**2
    record = solved(strut({"A": PINNED, "B": ROLLER}, share * EULER, line=5.0, **ends))
    assert size(record["members"]["AB"]["My"]) == pytest.approx(gain * 5 * L**2 / 8, rel=3e-3)
    assert record["reactions"]["B"][2] == pytest.approx(-5 * L / 2)


@pytest.mark.parametrize("at", [0.5, 0.3])
def test_a_point_load_on_a_strut(at):
    """Timoshenko and Gere, 1.3."""
    k, x = pi / L * sqrt(0.6), np.linspace(at * L, L, 200)
    exact = 9 * sin(k * at * L) * np.sin(k * (L - x)).max() / (k * sin(k * L))
    load = (PointLoad("AB", (0, 0, 9.0), at * L),)
    record = solved(strut({"A": PINNED, "B": ROLLER}, 0.6 * EULER, point=load))
    assert 0.999 < size(record["members"]["AB"]["My"]) / exact < 1.02


@pytest.mark.parametrize("share", [1.0, 3.0])
def test_a_fixed_ended_strut_passes_the_pinned_euler_load(share):
    u = pi / 2 * sqrt(share)
    record = solved(strut({"A": FIXED, "B": SLIDE}, share * EULER, line=5.0))
    exact = 5 * L**2 / 4 * (tan(u) - u) / (u**2 * tan(u))
    assert size(record["members"]["AB"]["My"]) == pytest.approx(exact, rel=6e-3)


@pytest.mark.parametrize(
    ("supports", "length"),
    [
        ({"A": FIXED}, 2.0),
        ({"A": PINNED, "B": ROLLER}, 1.0),
        ({"A": FIXED, "B": ROLLER}, 0.69916),
        ({"A": FIXED, "B": SLIDE}, 0.5),
    ],
)
def test_eulers_columns_fail_just_beyond_their_load(supports, length):
    def loaded(share):
        return strut(supports, share * EULER / length**2, line=1.0)

    shares = (0.98, 1.02, 4.5, 100.0)
    ratios = [stability(loaded(share), least_alpha_cr=1.0) for share in shares]
    assert ratios[0] < 1
    assert ratios[1:] == pytest.approx(shares[1:], rel=0.005)
    with pytest.raises(InputError, match="beyond buckling"):
        solved(loaded(1.02))


@pytest.mark.parametrize("inner", ["", "MNO"])
def test_a_very_slender_beam_in_tension_hangs_like_a_string(inner):
    thread = replace(SECTIONS["column"], iy=1e-9, iz=1e-9)
    model = strut({"A": PINNED, "B": ROLLER}, -200.0, line=0.1, inner=inner)
    record = solved(model, column=thread)
    assert size(record["members"][f"A{inner}B"]["My"]) < 0.01 * 0.1 * L**2 / 8
    if inner:
        assert record["displacements"]["N"][2] == pytest.approx(0.1 * L**2 / 8 / 200, rel=0.01)


@pytest.mark.parametrize("end", [End(zone=1.0), End(offset=(-1.0, 0, 0))])
def test_a_rigid_end_overturns(end):
    k, push = 1.0 / (L - 1), EI / (L - 1) ** 2
    turn = tan(1.0) / k
    exact = 2.0 * (turn + 1) / (1 - k**2 * turn)
    record = solved(strut({"A": FIXED}, push, across=2.0, end=end))
    assert abs(record["reactions"]["A"][4]) == pytest.approx(exact, rel=0.01)


@pytest.mark.parametrize(
    ("options", "ratio"),
    [
        ({"kind": "truss"}, 1.5),
        ({"start": HINGE, "end": HINGE}, 1.5),
        ({"start": HINGE, "end": HINGE, "stability": Stability(restraints=(0.5,))}, 0.0),
    ],
)
def test_a_strut_in_space_buckles_about_its_weak_axis_unless_restrained(options, ratio):
    weak = EULER * SECTIONS["column"].iz / SECTIONS["column"].iy
    model = strut({"A": PINNED, "B": Support(uy=inf, uz=inf)}, 1.5 * weak, **options)
    assert stability(replace(model, plane=None)) == pytest.approx(ratio, abs=0.005)


def test_free_expansion_softens_nothing():
    model = strut({"A": FIXED}, 0.0, across=2.0)
    heated = replace(model.cases[0], temperature=(TemperatureLoad("AB", 400.0),))
    record = solved(replace(model, cases=(heated,)))
    assert size(record["members"]["AB"]["My"]) == pytest.approx(2.0 * L)


def portal(weight, push=8.0, braces=(), **ends):
    nodes = {"A": (0, 0, 0), "B": (0, 0, 4), "M": (2, 0, 4), "C": (7, 0, 4), "D": (7, 0, 0)}
    members = [member("AB", "column"), member("BMC", **ends), member("DC", "column"), *braces]
    load = forces_at(B=(push, 0, -weight), M=(0, 0, -60), C=(0, 0, -weight / 2))
    load = replace(load, point=(PointLoad("AB", (push, 0, 0), 2.0),))
    both = (Combination("U", "uls", {"G": 1.0}), Combination("S", "sls", {"G": 1.0}))
    return model_of(
        nodes, members, dict.fromkeys("AD", PINNED), load, plane="xz", combinations=both
    )


def in_service(model, **sections):
    structure = structure_of(model, **sections)
    return analyse(structure, structure.baseline, second_order=True)["combinations"]["S"]


@pytest.mark.parametrize(
    ("weight", "ends"), [(900.0, {}), (300.0, {"start": HINGE, "end": End(ry=2e4)})]
)
def test_a_sway_frame_agrees_with_opensees(opensees, weight, ends):
    model = portal(weight, **ends)
    ours, structure = in_service(model), structure_of(model)
    oracle = OpenSees(opensees, structure, structure.baseline, {"S": {"G": 1.0}}, divisions=24)
    theirs = oracle.solve()["S"]
    sway = ours["displacements"]["B"][0]
    assert sway > 1.3 * analysed(model)["combinations"]["S"]["displacements"]["B"][0]
    assert sway == pytest.approx(theirs["displacements"]["B"][0], rel=0.01)
    for name, forces in ours["members"].items():
        ends = np.abs(np.vstack([oracle.end_forces(bar) for bar in oracle.bars[name]]))
        assert size(forces["N"]) == pytest.approx(ends[:, 0].max(), rel=0.01)
        assert size(forces["My"]) == pytest.approx(ends[:, [4, 10]].max(), rel=0.01)
    total = np.sum(list(ours["reactions"].values()), axis=0)
    assert total[:3] == pytest.approx([-16.0, 0.0, 1.5 * weight + 60], abs=1e-6)
    assert ours["reactions"]["A"] == pytest.approx(theirs["reactions"]["A"], rel=0.01, abs=1e-6)


@pytest.mark.parametrize("push", [8.0, -8.0])
def test_a_slack_tie_is_as_good_as_absent(push):
    taut, slack = ("AC", "DB") if push > 0 else ("DB", "AC")
    rod = replace(SECTIONS["column"], area=1e-4, iy=1e-12, iz=1e-12)
    ties = [member(name, "rod", kind="tie") for name in (taut, slack)]
    both, one = (
        in_service(portal(1500.0, push, braces, start=HINGE, end=HINGE), rod=rod)
        for braces in (ties, [member(taut, "rod", kind="truss")])
    )
    assert both["members"][slack]["N"] == [0.0, 0.0]
    assert both["members"][taut]["N"] == pytest.approx(one["members"][taut]["N"], rel=1e-3)


def test_a_rigid_floor_on_crossed_ties_leans_through_their_play():
    """Gravity slackens every tie. The storey is then a spring of two ties, softened by P / h."""
    corners = {"A": (0, 0), "B": (5, 0), "C": (5, 5), "D": (0, 5)}
    nodes = {n: (*at, 0) for n, at in corners.items()}
    nodes |= {n.lower(): (*at, L) for n, at in corners.items()}
    members = [member(n + n.lower(), "column", kind="truss") for n in corners]
    pairs = ("Ab", "Ba", "Bc", "Cb", "Cd", "Dc", "Da", "Ad")
    members += [member(pair, "rod", kind="tie") for pair in pairs]
    load = forces_at(**dict.fromkeys("abcd", (10.0, 0, -800.0)))
    floor = (Diaphragm("roof", tuple("abcd")),)
    model = model_of(nodes, members, dict.fromkeys(corners, PINNED), load, diaphragms=floor)
    record = solved(model, rod=replace(SECTIONS["column"], area=1e-4))
    sway, diagonal = record["displacements"]["a"][0], sqrt(5**2 + L**2)
    spring, play = (
        2 * E * 1e-4 * 5**2 / diagonal**3,
        800 * L / (E * SECTIONS["column"].area) * L / 5,
    )
    assert sway == pytest.approx((56 + spring * play) / (spring - 3200 / L), rel=0.015)
    assert min(min(record["members"][pair]["N"]) for pair in pairs) == 0


def test_auto_turns_to_second_order_below_three():
    model = portal(900.0)
    summary = analysed(model, "auto")
    alpha = summary["alpha_cr_sway"]["U"]
    assert 1 < alpha < 3
    assert summary["combinations"]["U"] == solved(model)
    assert stability(model, "auto") == pytest.approx(2 / alpha)
    assert stability(model, "linear") == pytest.approx(2 / alpha, rel=0.02)
    assert analysed(portal(9000.0), "auto")["combinations"]["U"]["beyond_buckling"]


@pytest.mark.parametrize("order", ["auto", "second"])
@pytest.mark.parametrize(("least", "passes"), [(1.0, True), (3.0, False)])
def test_only_a_design_that_fails_anyway_is_spared_second_order(order, least, passes):
    structure = replace(structure_of(portal(900.0), order), least_alpha_cr=least)
    hasty, full = (Evaluator(structure, stop_at_failure=stop) for stop in (True, False))
    assert hasty(hasty.baseline).feasible[0] == full(full.baseline).feasible[0] == passes
    trial = trial_of(structure, structure.baseline)
    spared = Trial(trial.problem, trial.choice, stop_at_failure=True)
    assert trial.response.second_order_designs.size == 1
    assert spared.response.second_order_designs.size == passes


def test_the_softest_of_forty_like_columns_is_found():
    nodes = {f"{end}{i}": (i, 0, z) for i in range(40) for end, z in (("A", 0), ("B", L))}
    members = [member((f"A{i}", f"B{i}"), "column") for i in range(40)]
    shares = np.where(np.arange(40) == 17, 0.52, np.linspace(0.4, 0.48, 40))
    load = forces_at(**{f"B{i}": (0, 0, -share * EULER / 4) for i, share in enumerate(shares)})
    model = model_of(nodes, members, {f"A{i}": FIXED for i in range(40)}, load, plane="xz")
    assert stability(model) == pytest.approx(2 * 0.52, rel=0.015)


@pytest.mark.parametrize("order", ["auto", "second"])
def test_a_batch_equals_its_designs_and_bounds_hold(order):
    model = building(2, 1, 1, load=300.0)
    structure = structure_of(model, order)
    one = trial_of(structure, structure.baseline).response
    scale = np.array([0.05, 0.6, 1.0, 5.0])
    table = one.table.take(np.zeros(4, dtype=int))
    table.bending[...] *= scale
    analysis, option = Analysis(model, order), np.tile(np.arange(4), (len(model.members), 1))
    batch = Response(analysis, table, option)
    spans = Spans.of(analysis.mesh)
    bounds = ForceBounds(
        analysis.mesh, spans, Pieces(analysis, spans, analysis.ultimate), np.ones(19)
    )
    moments = bounds(batch.ultimate).moment
    for design in range(4):
        alone = Response(analysis, table, option[:, [design]])
        assert batch.ultimate.basic[:, :, [design]] == pytest.approx(alone.ultimate.basic, abs=1e-6)
        assert batch.overload[design] == pytest.approx(alone.overload[0])
        peaks = np.abs(member_extremes(alone, alone.ultimate)[:, :, 4:]).max(axis=3)
        assert (peaks.transpose(2, 1, 0) <= moments[:, design] + 1e-6).all()


def test_forces_at_a_point_include_the_bow():
    structure = structure_of(strut({"A": PINNED, "B": ROLLER}, EULER / 2, line=5.0), "second")
    response = trial_of(structure, structure.baseline).response
    inside = forces_inside(response.analysis, response.ultimate, np.array([0]), np.array([L / 2]))
    exact = 5 * EI / (EULER / 2) * (1 / cos(pi / 2 / sqrt(2)) - 1)
    assert abs(inside[4].item()) == pytest.approx(exact, rel=1e-3)
