"""From a study to its problem: defaults, groups, and the wording of mistakes."""

import json
import tomllib
from pathlib import Path

import pytest

import optimise
from optimise import InputError
from optimise.exchange._input._validation import fields_by_key
from optimise.study._problem import load_problem
from optimise.study._study_file import AnalysisSettings, GroupSettings, SearchSettings
from optimise.study._template import study_template

ROOT = Path(__file__).parents[2]
STRUCTURES = ("stage", "grandstand")


def groups_of(overrides, name="stage"):
    return {group.name: group for group in load_problem(name, overrides).structure.groups}


def candidates(group):
    return [section.name for section in group.candidates]


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"titel": "a"}, r"titel \(as overridden\): unknown key. Did you mean 'title'"),
        ({"site.agr": 0.2}, "site.agr.*Did you mean 'agR'"),
        ({"parameters.LX": 4}, "parameters.LX.*Did you mean 'Lx'"),
        ({"groups.joist.max_depth": 200}, "groups.joist.max_depth.*Did you mean 'max_depth_mm'"),
        ({"agR": 0.2}, r"belongs under \[site\]"),
        ({"site.Lx": 4}, r"belongs under \[parameters\]"),
        ({"site.rules": "code"}, "belongs at the top"),
        ({"structure": "stag"}, "structure.*Did you mean 'stage'"),
        ({"groups.joists.section": "IPE200"}, "unknown group. Did you mean 'joist'"),
        ({"groups.joist.section": "IPE225"}, "groups.joist.section.*Did you mean 'IPE220'"),
        ({"groups.joist.sections": []}, "the list is empty"),
        ({"groups.joist.sections": ["IPE", 5]}, r"sections \(item 2\).*expected text"),
        ({"groups.joist.grade": "S356"}, "groups.joist.grade.*Did you mean 'S355'"),
        ({"groups.joist.max_depth_mm": 0.24}, "at least 10.*in mm"),
        ({"groups.joist.max_depth_mm": 50}, "the least depth is 80 mm"),
        ({"groups.joist.max_utilisation": 90}, "at most 1"),
        ({"groups.joist": "IPE200"}, "groups.joist.*expected a table"),
        ({"parameters.Lx": -5}, "parameters.Lx.*must be at least"),
        ({"parameters.Lx": float("nan")}, "parameters.Lx"),
        ({"parameters.Lx": True}, "expected a number"),
        ({"site.agR": "0,24"}, "decimals with a point"),
        ({"site.agR": 2.35}, "site.agR.*is in g"),
        ({"site.ground": "F"}, "Choose from: A, B, C, D, E"),
        ({"search.method": "exaustive"}, "Did you mean 'exhaustive'"),
        ({"search.seed": -1}, "search.seed.*at least 0"),
        ({"search.seed": True}, "search.seed"),
        ({"rules": "stress"}, "no rule set 'stress'"),
        ({"structure.name": "a"}, "is not a table"),
        ({"site..agR": 1}, "write a key like"),
        ({"model": "hall.toml"}, "a 'structure' or a 'model'"),
        ({"sweep": {"site.agR": 0.16}}, "give a list"),
        ({"choose": {"parameters.Lx": 4}}, "give a list"),
        ({"search.objectives": ["drift"]}, "mass, cost or carbon"),
        ({"analysis.order": "linear"}, "analysis.order"),
        ({"analysis.min_alpha_cr": 0.9}, "min_alpha_cr"),
    ],
)
def test_a_mistake_names_its_key_and_remedy(overrides, message):
    with pytest.raises(InputError, match=message):
        optimise.load("stage", overrides)


def test_a_mistake_in_a_file_names_the_file(tmp_path):
    path = tmp_path / "coast.toml"
    path.write_text('structure = "stage"\n[site]\nvb = -1\nterain = "0"\n')
    with pytest.raises(InputError, match=r"coast.toml: site.vb: .*\n.*coast.toml: site.terain: "):
        optimise.load(path)
    with pytest.raises(InputError, match="structure: this key is missing"):
        optimise.load({})
    with pytest.raises(InputError, match=r"neither a structure nor a study file.*'grandstand'"):
        optimise.load("grandstnd")


def test_values_take_any_letter_case():
    typed = {
        "rules": "Thesis",
        "grouping": "THESIS",
        "site.ground": "c",
        "search.method": "Plain GA",
    }
    study = optimise.load("Stage", typed).to_dict()
    assert (study["structure"], study["rules"], study["grouping"]) == ("stage", "thesis", "thesis")
    assert (study["site"]["ground"], study["search"]["method"]) == ("C", "plain-ga")


def test_defaults_come_from_the_structure():
    study = optimise.load("stage", {"site.agR": 0.36}).to_dict()
    assert (study["site"]["agR"], study["site"]["vb"]) == (0.36, 33)
    assert study["analysis"]["order"] == "auto"
    assert load_problem("stage", {"rules": "thesis"}).structure.order == "first"
    changed = load_problem("stage", {"analysis": {"order": "first", "ltb_method": "rolled"}})
    assert (changed.structure.order, changed.structure.ltb_method) == ("first", "rolled")


def test_section_alone_fixes_a_group_and_with_a_list_is_its_baseline():
    groups = groups_of(
        {
            "groups.joist.section": "ipe 200",
            "groups.column": {"section": "HEB160", "sections": "HEB120, HEA 100-120"},
        }
    )
    assert candidates(groups["joist"]) == ["IPE200"]
    assert groups["joist"].baseline.name == "IPE200"
    assert candidates(groups["column"]) == ["HEA100", "HEA120", "HEB120"]
    assert groups["column"].baseline.name == "HEB160"


def test_a_changed_baseline_is_no_longer_the_thesis():
    assert load_problem("stage", {"groups.joist.sections": "IPE"}).baseline_is_source
    assert not load_problem("stage", {"groups.joist.section": "IPE200"}).baseline_is_source


def test_a_size_limit_drops_candidates_and_fails_a_larger_design():
    study = optimise.load("stage", {"groups.joist": {"sections": "IPE", "max_depth_mm": 120}})
    assert study.evaluator().options["joist"] == ["IPE80", "IPE100", "IPE120"]
    failures = study.check().to_dict()["failures"]
    assert any(
        f["group"] == "joist" and f["utilisation"] == pytest.approx(220 / 120) for f in failures
    )


def test_lists_and_limits_of_tied_groups_narrow_their_shared_variable():
    tied = {
        "grouping": "thesis",
        "groups.beam_y.sections": "HEB 160-240",
        "groups.beam_x_edge": {"sections": ["HEB 180-300", "IPE"], "max_width_mm": 220},
    }
    assert candidates(groups_of(tied)["beam_x_inner"]) == ["HEB180", "HEB200", "HEB220"]
    fixed = groups_of({"grouping": "thesis", "groups.beam_y.section": "HEB240"})["beam_x_inner"]
    assert (candidates(fixed), fixed.baseline.name) == (["HEB240"], "HEB240")
    with pytest.raises(InputError, match="no candidate in common"):
        groups_of({**tied, "groups.beam_y.sections": "HEA"})


def test_a_grade_changes_only_the_strengths():
    old = groups_of({})["joist"].material
    new = groups_of({"groups.joist.grade": "s 235"})["joist"].material
    assert (new.name, new.fy[0], new.fu[0]) == ("S235", 235_000, 360_000)
    assert (new.shear_modulus, new.unit_weight) == (old.shear_modulus, old.unit_weight)


def test_restraints_reach_the_members_of_their_group_only():
    joist = {
        "buckling_length_y": 4,
        "buckling_length_z": 3,
        "buckling_length_v": 2.5,
        "buckling_length_torsion": 2,
        "buckling_length_ltb": 0,
        "lateral_restraint": "Top",
        "restraints_at": [0.75, 0.25],
        "deflection_limit": 400,
        "deflection_limit_variable": 500,
    }
    before = load_problem("stage").structure.model.members
    after = load_problem("stage", {"groups.joist": joist}).structure.model.members
    for old, new in zip(before, after, strict=True):
        if new.group != "joist":
            assert new == old
            continue
        s = new.stability
        assert (s.length_y, s.length_z, s.length_v, s.length_torsion) == (4, 3, 2.5, 2)
        assert (s.length_ltb, s.held, s.restraints) == (0, "top", (0.25, 0.75))
        assert (new.deflection.total, new.deflection.variable) == (400, 500)


def test_group_settings_change_the_check():
    def joist(**settings):
        result = optimise.load("stage", {"groups.joist": settings}).check()
        return result.to_dict()["groups"]["joist"]["utilisation"]

    plain = joist()
    assert joist(max_utilisation=0.5) == pytest.approx(2 * plain)
    assert joist(restraints_at=0.5) < plain < joist(deflection_limit=5000)


@pytest.mark.parametrize("name", STRUCTURES)
@pytest.mark.parametrize(
    "overrides",
    [
        {},
        {
            "rules": "thesis",
            "grouping": "thesis",
            "parameters.inner_columns": True,
            "site.importance": "III",
            "groups.column_inner": {"sections": "HEB", "max_depth_mm": 160, "grade": "S275"},
            "groups.brace_h": {"section": "CHS 48,3x4", "buckling_length_z": 2},
        },
    ],
)
def test_the_filled_in_study_gives_the_same_problem(name, overrides):
    study = optimise.load(name, overrides).to_dict()
    again = load_problem(json.loads(json.dumps(study)))
    assert again.structure == load_problem(name, overrides).structure
    assert again.settings.model_dump(mode="json") == study


@pytest.mark.parametrize("name", STRUCTURES)
def test_the_shipped_study_and_the_template_are_the_default_study(name):
    default = optimise.load(name).to_dict()
    assert optimise.load(ROOT / "studies" / f"{name}.toml").to_dict() == default
    template = study_template(name)
    assert template.isascii()
    assert optimise.load(tomllib.loads(template)).to_dict() == default
    head, mark, groups = template.partition("# [groups.")
    uncommented = head + (mark + groups).replace("# ", "")
    assert optimise.load(tomllib.loads(uncommented)).to_dict() == default


def test_the_manual_names_every_key_and_its_example_loads():
    manual = (ROOT / "docs" / "study-file.md").read_text(encoding="utf-8")
    for schema in (GroupSettings, AnalysisSettings, SearchSettings):
        assert [key for key in fields_by_key(schema) if f"`{key}`" not in manual] == []
    example = manual.split("```toml")[1].split("```")[0]
    assert optimise.load(tomllib.loads(example)).to_dict()["parameters"]["Lx"] == 4
