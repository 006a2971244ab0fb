"""What shows only in a process of its own: start-up and consoles."""

import os
import subprocess
import sys

import optimise as package

HEAVY = {"numpy", "scipy", "pandas", "pydantic", "pymoo", "joblib"}


def python(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *arguments],
        capture_output=True,
        env=os.environ | environment,
        timeout=120,
        check=False,
    )


def imported_by(*arguments):
    lines = python("-X", "importtime", "-m", "optimise", *arguments).stderr.decode().splitlines()
    return {line.rpartition("|")[2].strip() for line in lines}


def test_help_and_version_load_no_heavy_library():
    for_help = imported_by("--help")
    assert "optimise.cli._main" in for_help
    assert not HEAVY & (for_help | imported_by("--version"))


def test_a_check_needs_neither_pandas_nor_pymoo():
    assert HEAVY & imported_by("check", "grandstand") == {"numpy", "scipy", "pydantic"}


def test_every_public_name_exists():
    assert all(getattr(package, name) for name in package.__all__)
    assert not hasattr(package, "Evaluator")


def test_a_windows_code_page_takes_any_output():
    title = "title=Κερκίδα"
    ran = python("-m", "optimise", "check", "grandstand", "--set", title, PYTHONIOENCODING="cp1252")
    assert (ran.returncode, ran.stderr) == (1, b"")
    assert "HEB120" in ran.stdout.decode("cp1252")
