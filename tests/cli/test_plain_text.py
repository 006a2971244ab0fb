"""Users' names stay text through every command: in the terminal, in CSV and in xlsx."""

import csv
import io
import json
import re
import zipfile
from pathlib import Path

import pytest

from optimise.exchange._input._table import parse_table
from optimise.study._output import csv_text

MARKUP = "[bold][/x]<b>"
DRIVES_TERMINAL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]")


def name(start):
    return f"{start}{MARKUP}\x1b[2J\u202e"


def portal():
    a, b, c, d = map(name, ("=A", "+B", "-C", "@D"))
    column, beam, case = map(name, ("=column", "\tbeam", "@G"))
    members = {"=1": (a, b, column), "+2": (b, c, beam), "-3": (d, c, column)}
    load = {"group": beam, "force": [0, 0, -20]}
    return {
        "title": name("=title"),
        "site": {"agR": 0.1},
        "search": {"method": "exhaustive"},
        "model": {
            "plane": "xz",
            "material": "S235",
            "nodes": {a: [0, 0, 0], b: [0, 0, 3], c: [4, 0, 3], d: [4, 0, 0]},
            "supports": {a: "fixed", d: "fixed"},
            "members": [
                {"name": name(own), "from": start, "to": end, "group": group}
                for own, (start, end, group) in members.items()
            ],
            "cases": {case: {"action": "permanent", "self_weight": True, "line": [load]}},
            "combinations": {name("-U"): {"factors": {case: 1.35}}},
        },
        "groups": {group: {"section": "HEB200"} for group in (column, beam)},
    }


def formulas(text):
    """The cells that a spreadsheet would run, whichever separator it takes."""
    cells = (
        cell.lstrip(" ")
        for separator in ",;\t"
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator)
        for cell in row
    )
    return [c for c in cells if re.match("[=+@\t\r-]", c) and not re.fullmatch(r"-[\d.e+-]+", c)]


def test_names_stay_text_through_every_command(optimise, monkeypatch):
    monkeypatch.setenv("COLUMNS", "300")
    Path("s.json").write_text(json.dumps(portal()))
    Path("sites.csv").write_text(f"name,agR\n{name('=east')},0.1\n", encoding="utf-8")
    Path("sweep.json").write_text(json.dumps(portal() | {"sweep": {"sites": "sites.csv"}}))
    for command in (
        "run s.json --out out/run --jobs 1",
        "check s.json --design out/run/groups.csv",
        "compare s.json --design out/run/result.json",
        "analyse s.json",
        "pushover s.json --out out/push",
        "sweep sweep.json --out out/sweep --jobs 1",
        "export s.json --to e.json",
        "check e.json",
        "export s.json --to e.xlsx",
        "check e.xlsx",
    ):
        ran = optimise(*command.split())
        assert ran.status == 0, (command, ran.err)
        assert MARKUP in ran.out or command.startswith("export"), command
        assert not DRIVES_TERMINAL.search(ran.out + ran.err), command
    tables = {
        path.name: path.read_bytes().decode("utf-8-sig") for path in Path("out").rglob("*.csv")
    }
    assert all(
        MARKUP in tables[each] for each in ("groups.csv", "pushover_hinges.csv", "sweep.csv")
    )
    assert not [cell for text in tables.values() for cell in formulas(text)]
    with zipfile.ZipFile("e.xlsx") as book:
        assert not any(b"<f>" in book.read(part) for part in book.namelist())


@pytest.mark.parametrize("text", [" =1+1", "a\r=1+1", "a\n@b", "a;=1+1", "a\t+1", 'a;"=1'])
def test_no_part_of_a_cell_becomes_a_formula(text):
    table = csv_text([text, "kg"], [{text: text, "kg": -1.5}])
    assert not formulas(table)
    header, (cell, number) = csv.reader(io.StringIO(table, newline=""))
    assert (header[0].replace("'", ""), cell.replace("'", ""), number) == (text, text, "-1.5")


@pytest.mark.parametrize("text", ["=1", "'+a", "''=a", "a;=b", "a;'=b", "it's", "a\n-b"])
def test_a_guarded_cell_reads_back_as_it_was(text):
    table = csv_text(["group", "section"], [{"group": text, "section": "IPE80"}])
    (row,) = parse_table(table, Path("groups.csv"), ["group", "section"])
    assert row.cells["group"] == text
