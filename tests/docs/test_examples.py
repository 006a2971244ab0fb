"""Every Python example on a page runs, and every TOML example loads."""

import pickle
import re
import shutil
import sys
import tomllib
from functools import cache
from types import ModuleType

import numpy as np
import pytest
from jsonschema import Draft202012Validator

import optimise
from optimise.checks._evaluator import Evaluator
from optimise.checks._members._single_member import MemberFile
from optimise.exchange._input._document import read_document
from optimise.study._json_schema import json_schema
from tests.checks.sheets import followed_checks
from tests.docs.pages import PAGES, ROOT, blocks, label, saved_files, text_of


@pytest.fixture
def run_page(tmp_path, monkeypatch):
    """Runs a page's Python as one module, beside the shipped studies, with searches cut short."""
    shutil.copytree(ROOT / "studies", tmp_path / "studies")
    monkeypatch.chdir(tmp_path)
    load, module = optimise.load, ModuleType("example")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setattr(
        optimise,
        "load",
        lambda study, overrides=None: load(study, {**(overrides or {}), "search.evaluations": 2}),
    )

    def run(page):
        for number, code in enumerate(blocks(page, "python"), start=1):
            exec(compile(code, f"{page}, example {number}", "exec"), vars(module))
        return module

    return run


@pytest.mark.parametrize(
    "page", [p for p in PAGES if blocks(p, "python") and p.name != "extending.md"], ids=label
)
def test_the_python_runs(page, run_page):
    run_page(page)


def test_the_extensions_do_what_their_page_says(run_page):
    page = run_page("extending.md")
    first_guess = page.study.check()
    assert page.checked.feasible and page.checked.mass_kg < first_guess.mass_kg

    assert followed_checks(page.bolted, only=lambda f: f.check == "bolted ends") == {"bolted ends"}
    # The end diagonal, at 45 degrees, carries the reaction less the load on the support itself.
    steel = 1.35 * first_guess.mass_kg * 9.81e-3 / 2
    tension = np.sqrt(2) * (2.5 * (1.35 * 7.2 + 1.5 * 14.4) + steel)
    resistance = 0.6 * page.bolted.baseline["outer_diagonal"].area * 355e3
    assert page.worst.utilisation == pytest.approx(tension / resistance, rel=0.02)
    evaluator = Evaluator(pickle.loads(pickle.dumps(page.bolted)))
    batch = evaluator([0 * evaluator.baseline, evaluator.baseline])
    columns = [each.name == "bolted ends" for each in evaluator.constraints]
    assert batch.utilisation[1, columns].max() == pytest.approx(page.worst.utilisation)

    best = page.driver.archive.best
    assert page.ended and best.feasible and best.mass_kg < first_guess.mass_kg


def merged(base, extra):
    if not (isinstance(base, dict) and isinstance(extra, dict)):
        return extra
    return base | {key: merged(base.get(key), value) for key, value in extra.items()}


def assert_loads_within_a_study(fragment, page):
    """One of the studies that the page names, or else a built-in structure."""
    named = dict.fromkeys(re.findall(r"studies/[\w-]+\.toml", text_of(page)))
    hosts = [read_document(ROOT / path) for path in named]
    errors = []
    for host in [*hosts, {"structure": "stage"}, {"structure": "fuseis"}]:
        try:
            optimise.load(merged(host, fragment))
        except optimise.InputError as error:
            errors.append(str(error))
        else:
            return
    pytest.fail("\n".join(errors))


@cache
def study_schema():
    return Draft202012Validator(json_schema("study"))


@pytest.mark.parametrize(
    ("page", "code"),
    [
        pytest.param(page, code, id=f"{label(page)}-{number}")
        for page in PAGES
        for number, code in enumerate(blocks(page, "toml"), start=1)
    ],
)
def test_the_toml_loads(page, code, tmp_path, monkeypatch):
    document = tomllib.loads(code)
    monkeypatch.chdir(tmp_path)
    for name, text in saved_files(page).items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    model = document.get("model")
    if "project" in document:  # test_own_generator.py installs it
        assert set(document["project"]["entry-points"]) == {"optimise.structures"}
    elif "section" in document:
        MemberFile(**document)
    elif "nodes" in document:
        Draft202012Validator(json_schema("model")).validate(document)
    elif isinstance(model, str) and not (tmp_path / model).exists():  # the reader's own file
        study_schema().validate(document)
    elif "structure" in document or isinstance(model, str):
        optimise.load(document)
    else:
        assert_loads_within_a_study(document, page)
