"""The tutorial, the example studies, and the documents that come from the code."""

import json
import runpy
import shlex
import tomllib

import pytest
from jsonschema import Draft202012Validator

import optimise
from optimise.cli._main import main
from optimise.exchange._input._document import read_document
from optimise.study._json_schema import json_schema
from optimise.study._template import study_template
from tests.docs.pages import ROOT, blocks, saved_files


def test_the_tutorial_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in saved_files("own-structure.md").items():
        (tmp_path / name).write_text(text)
    commands = "".join(blocks("own-structure.md", "sh")).splitlines()
    assert len(commands) == 4
    for command in commands:
        arguments = shlex.split(command)[1:]
        with pytest.raises(SystemExit) as stop:
            main(arguments + ["--jobs", "1"] * (arguments[0] == "run"))
        assert stop.value.code == 0, command


@pytest.mark.parametrize("name", ["portal-hall", "roof-truss"])
def test_an_example_improves_on_its_first_guess(name):
    result = optimise.load(ROOT / "studies" / f"{name}.toml", {"search.evaluations": 10}).run()
    assert result.baseline.feasible
    assert result.best.feasible
    assert result.best.mass_kg < result.baseline.mass_kg


def test_generated_documents_are_current():
    for path, text in runpy.run_path(str(ROOT / "docs/regenerate.py"))["generated"]().items():
        assert path.read_text(encoding="utf-8") == text, "run: python docs/regenerate.py"


def test_our_own_files_follow_the_schemas():
    study, model = (Draft202012Validator(json_schema(kind)) for kind in ("study", "model"))
    for validator in (study, model):
        validator.check_schema(validator.schema)
    for path in (ROOT / "studies").rglob("*"):
        if path.suffix in (".toml", ".json"):
            study.validate(read_document(path))
    tutorial = saved_files("own-structure.md")
    model.validate(tomllib.loads(tutorial["frame.toml"]))
    study.validate(tomllib.loads(tutorial["carport.toml"]))
    study.validate(tomllib.loads(study_template("stage")))
    study.validate(optimise.load(ROOT / "studies/portal-hall.toml").to_dict())


@pytest.mark.parametrize(
    "mistake",
    [
        {"site": {"agr": 0.2}},
        {"site": {"vb": -1}},
        {"groups": {"a": {"max_utilisation": 2}}},
        {"model": {}},
    ],
)
def test_the_schema_marks_mistakes(mistake, capsys):
    with pytest.raises(SystemExit):
        main(["schema"])
    validator = Draft202012Validator(json.loads(capsys.readouterr().out))
    assert not validator.is_valid({"structure": "stage", **mistake})
