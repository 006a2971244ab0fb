"""Every command line on a page is one that the program accepts, and the quick ones run."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
import typer

from optimise.cli._commands import app
from optimise.cli._main import main
from optimise.cli._shared import load
from optimise.study._generators import generator_names
from tests.docs.pages import PAGES, ROOT, blocks, label, prose, saved_files

PROGRAM = typer.main.get_command(app)
QUICK = ("check", "analyse", "init", "list", "schema")
LARGE = ("fuseis", "museum", "stadium")


def command_lines(page):
    """The words after ``optimise``, in blocks and in running text."""
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    lines += re.findall(r"`([^`]+)`", prose(page).replace("\n", " "))
    for part in (part for line in lines for part in re.split(r"&&|;| > | \| ", line)):
        if found := re.match(r"\s*(?:\S*/|python3? -m )?optimise (.+)", part):
            yield tuple(shlex.split(found[1], comments=True))


def is_placeholder(word):
    return re.search(r"^\[|\.\.\.|…|(^|/)[A-Z]+($|[./=-])|<", word) is not None


def parse(words):
    """The arguments of a complete line. Of a synopsis or a mention, only the flags are checked."""
    name, *rest = words
    command = PROGRAM if name.startswith("-") else PROGRAM.commands[name]
    flags = {flag for each in command.params for flag in (*each.opts, *each.secondary_opts)}
    assert set(re.findall(r"(?<![\w-])--[a-z-]+", " ".join(words))) <= flags | {"--help"}, words
    is_mention = command is PROGRAM or not rest or rest[0].startswith("-")
    if is_mention or any(map(is_placeholder, rest)):
        return {}
    return command.make_context(name, rest).params


def is_shipped(study):
    return study in generator_names() or study.startswith(("studies/", "results/published/"))


@pytest.mark.parametrize("page", PAGES, ids=label)
def test_commands_flags_and_studies_exist(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    structures = {*generator_names(), *(Path(name).stem for name in saved_files(page))}
    for words in command_lines(page):
        given = parse(words)
        for word in words:
            if "/" in word and is_shipped(word) and not is_placeholder(word):
                assert Path(word).exists() or word in (given.get("out"), given.get("to")), words
        study = given.get("study") or given.get("structure") or ""
        assert not study.isalpha() or study in structures, words
        if given.get("assignments") and is_shipped(study):
            load(study, list(given["assignments"]))


def is_quick(words):
    """Of a small structure, and with no file but the shipped studies."""
    needs_more = (
        is_placeholder(word)
        or any(name in word for name in LARGE)
        or (re.search(r"\.(toml|json|csv|xlsx)$", word) and not is_shipped(word))
        for word in words
    )
    if words[0] not in QUICK or "--report" in words or any(needs_more):
        return False
    return words[0] in ("list", "schema") or any(map(is_shipped, words[1:2]))


@pytest.mark.parametrize(
    "words", sorted(filter(is_quick, {w for p in PAGES for w in command_lines(p)})), ids=" ".join
)
def test_a_quick_command_runs(words, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "studies", tmp_path / "studies")
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit) as stop:
        main([str(ROOT / w) if w.startswith("results/published/") else w for w in words])
    # A design that fails is an answer too.
    assert stop.value.code in ((0, 1) if words[0] == "check" else (0,))


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("walk stage", "walk"),
        ("run STUDY [--sed N]", "--sed"),
        ("run stage --jobs two", "integer"),
        ("run stage more", "more"),
    ],
)
def test_a_wrong_line_is_seen(line, complaint):
    with pytest.raises(Exception, match=complaint):
        parse(line.split())
