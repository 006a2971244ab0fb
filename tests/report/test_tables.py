"""The report's loads, reactions, joint forces, bill of steel and inputs, against statics."""

from pathlib import Path

import pytest

from optimise.analysis._end_forces import end_forces
from optimise.report._html._design._actions import actions
from optimise.report._html._design._bill import bill
from optimise.report._html._design._combinations import combination_text, factors_text
from optimise.report._html._design._forces import forces
from optimise.report._html._design._inputs import inputs
from optimise.report._html._parts import Bullets, Facts, Fold, Table, Text
from optimise.study._dossier import dossier_of
from optimise.study._problem import load_problem
from optimise.study._reactions import reaction_range, support_states
from optimise.study._running import analyse_design
from tests.exchange.small_models import bar, beam, study, uniform

STUDIES = Path(__file__).parents[2] / "studies"
IPE300_KG_M = 42.24


def dossier(document, overrides=None):
    problem = load_problem(document, overrides)
    return dossier_of(problem, problem, problem.structure.baseline)


def every(kind, parts):
    for part in parts:
        if isinstance(part, kind):
            yield part
        if isinstance(part, Fold):
            yield from every(kind, part.parts)


def rows(parts, *columns):
    """Those of the first table that has these columns, each by heading."""
    for table in every(Table, parts):
        headings = [column.lstrip(">") for column in table.columns]
        if set(columns) <= set(headings):
            return [dict(zip(headings, row, strict=True)) for row in table.rows]
    raise AssertionError(columns)


def facts(parts):
    return dict(pair for each in every(Facts, parts) for pair in each.pairs)


def bullets(parts):
    return {each.heading: each.items for each in every(Bullets, parts)}


@pytest.fixture(scope="module")
def lifted_beam():
    """6 m, simply supported: 10 kN/m of weight, and 12 kN/m of suction."""
    combinations = {
        "down": {"factors": {"G": 1.35}},
        "up": {"factors": {"G": 1.0, "W": 1.5}},
        "in use": {"state": "sls", "factors": {"G": 1.0}},
        "wind alone": {"state": "sls", "factors": {"W": 1.0}},
    }
    cases = {"G": uniform(10), "W": uniform(-12, "wind")}
    return dossier(beam(cases=cases, combinations=combinations))


@pytest.fixture(scope="module")
def braced():
    return dossier(STUDIES / "braced-office.toml")


def test_factors_read_as_an_engineer_writes_them():
    assert factors_text({"G": 1.35, "Q": 1.5 * 0.7, "S": 0.0}) == "1.35 G + 1.05 Q"
    assert factors_text({"G": 1.0, "W": -1.5}) == "G - 1.5 W"


def test_a_situation_gives_its_factors_with_its_lean_or_earthquake(braced):
    def text(label):
        return combination_text(braced.subject, label)

    assert text("1.35 dead (lean -x)") == "1.35 dead, with the sway imperfection towards -x"
    assert text("dead + 0.3 offices + E (Ex+)") == "dead + 0.3 offices ± (Ex+)"
    assert text("storey 2") == ""


def test_load_cases_give_their_resultants_and_factors(lifted_beam):
    parts = actions(lifted_beam)
    cases = [(r["Case"], r["Fz kN"], r["ULS factors"]) for r in rows(parts, "Holds")]
    assert cases == [("G", "-60.0", "1.35, 1"), ("W", "72.0", "1.5")]
    assert rows(parts, "Factors")[1] == {"Name": "up", "Factors": "G + 1.5 W"}


def test_reactions_and_uplift_follow_from_statics(lifted_beam):
    parts = forces(lifted_beam)
    (ultimate,) = rows(parts, "Ultimate")
    assert (ultimate["Least"], ultimate["Greatest"]) == ("▲ -24.0", "40.5")
    # The wind without the weight is no state of the structure.
    assert bullets(parts)["Uplift"] == ["Ultimate: 2 of 2 supports, by up to 24.0 kN at A in up."]
    sums = [(r["Loads z kN"], r["Reactions z kN"]) for r in rows(parts, "Loads z kN")]
    assert sums == [("-60.0", "60.0"), ("72.0", "-72.0")]


def test_a_cantilever_hogs_at_its_root():
    document = beam(supports={"B": "fixed"}, combinations={"U": {"factors": {"G": 2.0}}})
    found = {r["Force"]: (r["Value"], r["Node"]) for r in rows(forces(dossier(document)), "Node")}
    assert found == {"Vz kN": ("-120.0", "B"), "Negative My kNm": ("-360.0", "B")}


def test_reactions_are_of_second_order_where_the_checks_are():
    load = {"action": "permanent", "nodal": [{"node": "B", "force": [10, 0, -1000]}]}
    document = study(
        {"A": [0, 0, 0], "B": [0, 0, 4]},
        {"A": "fixed"},
        [bar("A-B")],
        plane="xz",
        cases={"G": load},
        combinations={"U": {"factors": {"G": 1.0}}},
    )
    parts = forces(dossier(document, {"analysis.order": "second"}))
    moment = next(r for r in rows(parts, "Ultimate") if r["Ultimate"] == "My kNm")
    # (H + P / 200) tan(kL) / k, with k = sqrt(P / EI) = 0.2387 per m
    assert float(moment["Least"]) == pytest.approx(-15 * 5.916, rel=0.01)
    assert "second-order" in next(every(Text, parts)).text
    crushed = dossier(document, {"analysis.order": "second", "groups.g.section": "IPE160"})
    assert "beyond buckling" in bullets(forces(crushed))["These forces are not to be used"][0]


def test_a_tie_takes_no_compression_in_an_earthquake(braced):
    trial, members = braced.subject.inspection.trial, braced.problem.structure.model.members
    ends = end_forces(trial.problem.analysis, trial.response.seismic)
    is_tie = [member.kind == "tie" for member in members]
    assert ends.least[0][:, is_tie].min() == 0 < ends.greatest[0][:, is_tie].max()


def test_capacity_design_amplifies_the_earthquake_alone(braced):
    inspection, figures = braced.subject.inspection, braced.subject.record["figures"]
    ranges = {state: reaction_range(inspection, each) for state, each in support_states(inspection)}
    (least, greatest), (lower, higher) = ranges["seismic"], ranges["capacity"]
    assert lower + higher == pytest.approx(least + greatest)
    assert higher - lower == pytest.approx(figures["capacity_factor"]["x"] * (greatest - least))
    parts = forces(braced)
    joint = rows(parts, "For")[0]
    # 1.1 gamma_ov A fy of SHS80x80x4
    assert (joint["Group"], float(joint["N kN"])) == ("brace1", pytest.approx(585.7, rel=0.003))
    assert any(fold.summary.startswith("Capacity design, of") for fold in every(Fold, parts))


def test_the_seismic_mass_is_that_of_the_analysis(braced):
    mass = analyse_design(braced.problem, braced.subject.design)["seismic_mass_t"]
    assert facts(actions(braced))["Seismic mass"].startswith(f"{mass:.2f} t: the weight of dead")


def test_the_bill_joins_groups_of_one_section():
    members = [bar("A-B"), bar("B-C", "h")]
    parts = bill(dossier(beam(nodes={"C": [8, 0, 0]}, members=members)))
    (row,) = rows(parts, "Groups")
    assert (row["Groups"], row["Pieces"], row["Length m"]) == ("g, h", "2", "8.0")
    assert float(row["Mass kg"]) == pytest.approx(8 * IPE300_KG_M, abs=0.6)
    assert float(row["Heaviest piece kg"]) == pytest.approx(6 * IPE300_KG_M, abs=0.6)


def test_the_bill_adds_up_to_the_mass_with_its_plates():
    frame = dossier(STUDIES / "moment-frame.toml")
    parts, record = bill(frame), frame.subject.record
    plates = sum(each["mass_kg"] for each in record["figures"]["doubler_plates"].values())
    for column in ("Groups", "Group"):
        masses = [float(row["Mass kg"]) for row in rows(parts, column, "Pieces")]
        assert sum(masses) == pytest.approx(record["mass_kg"], abs=len(masses) / 2)
        assert masses[-1] == pytest.approx(plates, abs=0.5)


def test_inputs_fill_in_defaults_and_count_the_model(braced):
    parts = inputs(braced)
    assert facts(parts)["Model"].startswith("20 nodes, 28 members, 11 groups, 4 supports")
    site = {row["Key"]: row["Value"] for row in rows(parts, "Key")}
    assert (site["agR"], site["importance"], site["vb"]) == ("0.24", "1", "not set")
    floor = next(row for row in rows(parts, "Candidates") if row["Group"] == "floor")
    assert (floor["Candidates"], floor["Lightest to heaviest"]) == ("8", "IPE240 to IPE500")
