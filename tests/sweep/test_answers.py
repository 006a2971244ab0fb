"""What a sweep finds, on a bracket whose optima are known by hand."""

import json

import pandas as pd
import pytest

import optimise
from optimise.cli._main import main
from optimise.study._sweep import _neighbours, _tasks
from tests.sweep.bracket import KG_PER_CM2, LIMITS, bracket, pulled

FORCES = "model.cases.G.nodal"


def test_each_point_has_its_optimum_its_baseline_and_its_result(tmp_path):
    optimise.load(bracket({LIMITS: [200, 100, 50, 25]})).sweep(tmp_path)
    table = pd.read_csv(tmp_path / "sweep.csv")
    assert list(table) == [
        *(LIMITS, "mass_kg", "feasible", "utilisation", "governing", "baseline_mass_kg"),
        *("baseline_feasible", "error", "level", "upright"),
    ]
    assert list(table.mass_kg[:3] / KG_PER_CM2) == pytest.approx([3, 6, 12])
    assert list(table.feasible) == [True, True, True, False]
    assert list(table.baseline_feasible) == [True, True, False, False]
    assert table.error[:3].isna().all()
    assert "stress (limits.stress_MPa) in upright at 1.900" in table.error[3]
    assert "= 25" in json.loads((tmp_path / "sweep.json").read_text())["no_one_design"]
    third = tmp_path / "points" / "00003.json"
    assert optimise.load(third).check(third).utilisation == pytest.approx(0.95)


def test_a_point_whose_search_is_cut_short_takes_a_neighbours_design(tmp_path, monkeypatch):
    monkeypatch.setattr(_neighbours, "MOST_OFFERS", 2)
    sweep = {LIMITS: [110, 55], "search.evaluations": [1, 100]}
    table = optimise.load(bracket(sweep)).sweep(tmp_path)
    assert list(table.mass_kg / KG_PER_CM2) == pytest.approx([6, 6, 12, 12])
    assert [point["improved"] for point in table.attrs["points"]] == [True, False, True, False]
    result = json.loads((tmp_path / "points" / "00001.json").read_text())
    assert result["best"]["mass_kg"] == table.mass_kg[0]


def test_one_design_takes_each_bar_from_the_site_that_needs_most(tmp_path):
    sites = {"=east": (78, 9), "north": (9, 38), "mild": (9, 9)}
    study = optimise.load(
        bracket({"sites": [{"name": n, FORCES: pulled(*kn)} for n, kn in sites.items()]})
    )
    one = study.sweep(tmp_path).attrs["one_design"]
    assert one["mass_kg"] / KG_PER_CM2 == pytest.approx(8 + 4)
    assert [p["extra_kg"] / KG_PER_CM2 for p in one["points"]] == pytest.approx([3, 7, 10])
    assert study.check(tmp_path / "one-design.json").mass_kg == one["mass_kg"]
    assert pd.read_csv(tmp_path / "sweep.csv").name[0] == "'=east"


def test_layouts_are_chosen_at_each_point_and_for_the_one_design():
    """Each site shortens its more loaded bar; together they need 8 and 4 cm2."""
    short_level = {"A": [0, 0, 0], "B": [-0.5, 0, 0], "C": [0, 0, -1]}
    short_upright = {"A": [0, 0, 0], "B": [-1.1, 0, 0], "C": [0, 0, -0.5]}
    sweep = {FORCES: [pulled(78, 9), pulled(9, 38)]}
    table = optimise.load(
        bracket(sweep, choose={"model.nodes": [short_upright, short_level]})
    ).sweep()
    assert list(table.mass_kg / KG_PER_CM2) == pytest.approx([4 + 1, 1.1 + 2])
    assert table.attrs["one_design"]["mass_kg"] / KG_PER_CM2 == pytest.approx(4 + 4)
    assert table.attrs["one_design"]["chosen"] == {"model.nodes": short_level}


def test_points_with_other_candidates_share_only_what_they_may():
    table = optimise.load(bracket({"groups.level.areas_cm2": [[2, 4], [3, 5]]})).sweep()
    assert list(table.mass_kg / KG_PER_CM2) == pytest.approx([6, 7])
    assert "differ in their groups, candidates" in table.attrs["no_one_design"]


def test_a_point_that_fails_gets_its_row_and_is_tried_again(tmp_path, monkeypatch):
    def run_search(problem, jobs, run=_tasks.run_search):
        if problem.settings.model["limits"]["stress_MPa"] == 200:
            raise MemoryError("too large")
        return run(problem, jobs)

    study = optimise.load(bracket({LIMITS: [200, 100]}))
    with monkeypatch.context() as patch:
        patch.setattr(_tasks, "run_search", run_search)
        table = study.sweep(tmp_path)
    assert (list(table.feasible), table.error[0]) == ([False, True], "MemoryError: too large")
    assert study.sweep(tmp_path).feasible.all()


def test_the_commands(tmp_path, monkeypatch, capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(arguments))
        assert stop.value.code == 0
        return capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    (tmp_path / "b.json").write_text(json.dumps(bracket({LIMITS: [100]})))
    out, err = run("sweep", "b.json", "--jobs=1", "--json", f'--set=sweep."{LIMITS}"=[100,25]')
    assert out == (tmp_path / "results/b/sweep.json").read_text()
    assert "Searching: 0 of 2" in err
    out, err = run("sweep", "b.json", "--jobs=1")
    assert "One design for every point: 5 kg" in out
    assert "Searching: 1 of 1 (1 stored)" in err
    assert [path.name for path in (tmp_path / "results/b/points").iterdir()] == ["00001.json"]
    assert "base point" in run("check", "b.json").err
