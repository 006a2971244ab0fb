"""What results/ publishes is still true."""

import json
import tomllib

import pytest

import optimise
from benchmarks.publish._distil import distil
from benchmarks.publish._figures import svg_files
from benchmarks.publish._files import (
    PUBLISHED,
    README,
    STRUCTURES,
    read,
    read_published,
    studies_of,
    study_file,
)
from benchmarks.publish._tables import csv_files, with_tables

RUNS = [name for structure in STRUCTURES for name in studies_of(structure)[:2]]


def assert_passes_at(mass_kg, check):
    assert check.feasible
    assert check.mass_kg == pytest.approx(mass_kg, rel=1e-6)


@pytest.mark.parametrize("name", RUNS)
def test_each_optimum_passes_at_its_stated_mass(name):
    path = PUBLISHED / f"{name}.json"
    stated, check = read(path)["best"], optimise.load(study_file(name)).check(path)
    assert_passes_at(stated["mass_kg"], check)
    assert check.utilisation == pytest.approx(stated["utilisation"], abs=1e-3)


@pytest.mark.parametrize("name", ["stage-sites", "grandstand-sites"])
def test_each_design_of_a_sweep_passes_where_it_works_hardest(name):
    sweep = read(PUBLISHED / f"{name}.json")
    by_usage = sorted(sweep["points"], key=lambda point: point["utilisation"])
    hardest = {str(point["design"]): point for point in by_usage}
    severest_site = sweep["points"][-1] | sweep["one_design"]
    for point in (*hardest.values(), severest_site):
        study = optimise.load(study_file(name), point["values"])
        assert_passes_at(point["mass_kg"], study.check(point["design"]))


def test_the_tables_and_figures_agree_with_the_documents():
    structures, readme = read_published(), README.read_text("utf-8")
    assert [each.name for each in structures] == list(STRUCTURES)
    assert with_tables(readme.replace(" kg (", " lb ("), structures) == readme
    assert f"| {read(PUBLISHED / 'stage.json')['best']['mass_kg']:.0f} kg (" in readme
    for name, text in (csv_files(structures) | svg_files(structures)).items():
        assert (PUBLISHED / name).read_text("utf-8") == text
    assert sum(path.stat().st_size for path in PUBLISHED.iterdir()) < 400_000


@pytest.mark.parametrize("structure", STRUCTURES)
def test_the_two_studies_differ_in_grouping_alone(structure):
    split, tied = (
        tomllib.loads(study_file(name).read_text("utf-8")) for name in studies_of(structure)[:2]
    )
    assert tied == split | {"grouping": "thesis", "title": tied["title"]}


def test_a_run_whose_design_fails_is_not_published(tmp_path):
    result = read(PUBLISHED / "grandstand.json")
    result["best"]["groups"]["column"]["section"] = "HEA100"
    (tmp_path / "grandstand").mkdir()
    (tmp_path / "grandstand/result.json").write_text(json.dumps(result))
    with pytest.raises(optimise.InputError, match=r"no optimum of .* fails"):
        distil("grandstand", tmp_path)
