"""The classic trusses under plain stress limits, against a separate solver's records."""

import json
from pathlib import Path

import pytest

import optimise

DATA = Path(__file__).parents[1] / "data" / "benchmarks"
STUDIES = Path(__file__).parents[2] / "studies"
RECORDS = json.loads((DATA / "records.json").read_text())


@pytest.mark.parametrize("name", RECORDS)
def test_a_record_design_has_its_mass_and_utilisation(name, tmp_path):
    record, path = RECORDS[name], STUDIES / f"{name}.json"
    rows = zip(json.loads(path.read_text())["groups"], record["areas_cm2"], strict=True)
    design = tmp_path / "design.csv"
    design.write_text("group,section\n" + "".join(f"{group},{area}\n" for group, area in rows))
    result = optimise.load(path).check(design)
    assert result.mass_kg == pytest.approx(record["mass_kg"], abs=1e-3)
    assert result.utilisation == pytest.approx(record["utilisation"], abs=1e-6)
    assert result.feasible


def test_a_result_loads_again_and_gives_its_design(tmp_path):
    study = optimise.load(STUDIES / "truss10.json", {"search.evaluations": 60})
    result = study.run()
    assert result.baseline is None
    result.save(tmp_path)
    again = optimise.load(tmp_path / "result.json")
    assert again.to_dict() == study.to_dict()
    assert again.to_dict()["analysis"]["order"] == "first"
    for design in ("result.json", "groups.csv"):
        assert again.check(tmp_path / design).to_dict() == result.best.to_dict()


def test_without_a_baseline_check_says_what_to_do():
    with pytest.raises(optimise.InputError, match=r"--design.*area_cm2"):
        optimise.load(STUDIES / "truss10.json").check()
