"""The generator on the page about extending: handed over, and installed."""

import json
import runpy
import subprocess
import sys
import tomllib
from dataclasses import replace

import numpy as np
import pytest
from pydantic import BaseModel, Field

import optimise
from optimise.cli._main import main
from tests.docs.pages import blocks, saved_files


@pytest.fixture
def script(tmp_path):
    path = tmp_path / "portal.py"
    path.write_text(saved_files("extending.md")["portal.py"])
    return path


@pytest.fixture
def portal(script):
    return runpy.run_path(str(script))["PORTAL"]


@pytest.fixture
def installed(script, tmp_path, monkeypatch, capsys):
    """The command, with the page's entry point installed."""
    (declared,) = blocks("extending.md", "toml")
    ((group, points),) = tomllib.loads(declared)["project"]["entry-points"].items()
    info = tmp_path / "portal-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: portal\nVersion: 1\n")
    (info / "entry_points.txt").write_text(f"[{group}]\nportal = {points['portal']}\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(arguments))
        return stop.value.code, *capsys.readouterr()

    yield run
    sys.modules.pop("portal", None)


@pytest.mark.usefixtures("blank_reports")
def test_the_script_and_the_entry_point_agree(script, installed, tmp_path):
    ran = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert "portal" in installed("list")[1]
    (tmp_path / "mine.toml").write_text(installed("init", "portal")[1])
    keys = "--set=parameters.span=10", "--set=search.method=exhaustive"
    assert installed("run", "mine.toml", *keys, "--jobs", "1")[0] == 0
    result = json.loads((tmp_path / "results/mine/result.json").read_text())
    design = {name: group["section"] for name, group in result["best"]["groups"].items()}
    assert ran.stdout.strip() == str(design)
    assert result["study"]["parameters"] == {"span": 10, "height": 4, "spacing": 5}
    again = optimise.load("results/mine/result.json")
    assert again.to_dict() == result["study"]
    assert again.check(design).mass_kg == result["best"]["mass_kg"]


def test_a_broken_package_spoils_only_itself(script, installed):
    script.write_text("import missing_library\n")
    status, out, err = installed("list")
    assert (status, "stage" in out, "missing_library" in err) == (0, True, True)
    status, _, err = installed("check", "portal")
    assert (status, "portal.py, line 1" in err) == (2, True)


def test_a_result_loads_without_the_generator(portal):
    study = optimise.load(portal, {"parameters.span": 6, "groups.beam.section": "IPE300"})
    stored = json.loads(json.dumps(study.to_dict()))
    assert stored["generated_by"]["parameters"]["span"] == 6
    assert stored["groups"]["beam"]["sections"] == ["IPE300"]
    design = {"column": "HEA200", "beam": "IPE300"}
    assert optimise.load(stored).check(design).to_dict() == study.check(design).to_dict()
    with pytest.raises(optimise.InputError, match="parameters"):
        optimise.load(stored, {"parameters.span": 7})


def test_pydantic_parameters_and_numpy_values(portal):
    class Portal(BaseModel):
        span: float = Field(8.0, gt=0)
        height: float = 4.0
        spacing: float = 5.0

    def build(p, site):
        model = portal.build(p, site)
        return model | {"nodes": {k: np.array(xyz) for k, xyz in model["nodes"].items()}}

    mine = replace(portal, parameters=Portal, build=build)
    assert optimise.load(mine).to_dict() == optimise.load(portal).to_dict()
    for key, message in (("span", "must be more than 0"), ("spam", "Did you mean 'span'")):
        with pytest.raises(optimise.InputError, match=message):
            optimise.load(mine, {f"parameters.{key}": -1})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"build": lambda p, site: 1 / 0}, r"(?s)'portal' failed: ZeroDivisionError.*\.py, line"),
        ({"build": lambda p, site: None}, "returned NoneType"),
        ({"build": lambda p, site: {"nodes": object()}}, "holds a"),
        ({"build": lambda p, site: {"nodez": {}}}, "Did you mean 'nodes'"),
        ({"parameters": dict}, "dataclass or a pydantic model"),
        ({"site": {"agR": 2.4}}, "agR is in g"),
    ],
)
def test_faults_in_a_generator_are_input_errors(portal, changes, message):
    with pytest.raises(optimise.InputError, match=message):
        optimise.load(replace(portal, **changes))
