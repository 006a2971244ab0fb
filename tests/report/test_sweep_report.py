"""The report of a sweep, on a bracket whose optima are known by hand."""

import html
import json
import re
import shutil
from pathlib import Path

import pytest

import optimise
from optimise.cli._main import main
from optimise.report._html._sweep._report import sweep_report
from tests.sweep.bracket import KG_PER_CM2, LIMITS, bracket

SAMPLE = Path(__file__).parents[1] / "data/formats/sweep-1"
SHARE = "groups.upright.max_utilisation"
MARKUP = "<img src=x onerror=alert(1)></script>"


def body(page):
    return page[page.index("<main>") : page.index("</main>")]


def words(page):
    shown = re.sub(r"<script.*?</script>", "", body(page))
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", shown)).split())


def charts(page):
    found = re.findall(r"<figcaption>(.*?)</figcaption>.*?json\">(.*?)</script>", body(page), re.S)
    return {html.unescape(caption): json.loads(figure) for caption, figure in found}


def swept(folder, sweep):
    optimise.load(bracket(sweep)).sweep(folder)
    return sweep_report(folder)


def rewritten(folder, rows):
    """The stored sample, with a row for each (keys, mass, whether the baseline passes)."""
    summary = json.loads((SAMPLE / "sweep.json").read_text())
    first = {key: value for key, value in summary["rows"][0].items() if key != LIMITS}
    summary["keys"] = list(rows[0][0])
    summary["rows"] = [
        first | keys | {"mass_kg": kg, "feasible": kg is not None, "baseline_feasible": passes}
        for keys, kg, passes in rows
    ]
    summary["points"] *= len(rows)
    (folder / "sweep.json").write_text(json.dumps(summary))
    return sweep_report(folder)


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    """The upright carries 38 kN on at most 8 cm2, and on 4 cm2 in the baseline."""
    folder = tmp_path_factory.mktemp("grid")
    return folder, swept(folder, {LIMITS: [200, 100, 50], SHARE: [1, 0.5]})


def test_the_first_screen_counts_only_optima(grid):
    text = words(grid[1])
    assert "A design passes at 5 of 6 points." in text
    assert f"{3 * KG_PER_CM2:.1f} to {12 * KG_PER_CM2:.1f} kg optima" in text
    assert "Rule set stress" in text
    assert "Not checked buckling" in text
    assert "optimise report points/00001.json" in text


def test_a_point_without_a_design_has_its_reason_and_no_mass(grid):
    figures = charts(grid[1])
    heat, crosses = figures[f"Mass of the optimum by {LIMITS} and {SHARE}"]["data"]
    assert (heat["x"], heat["y"]) == (["50", "100", "200"], ["0.5", "1"])
    areas = [[z and round(z / KG_PER_CM2) for z in row] for row in heat["z"]]
    assert areas == [[None, 10, 5], [12, 6, 3]]
    assert (crosses["x"], crosses["y"]) == (["50"], ["0.5"])
    halved, _, strip = figures[f"Mass of the optimum against {LIMITS}"]["data"]
    assert halved["y"][0] is None
    assert (strip["x"], strip["y"]) == ([50], ["no design"])
    assert re.search(r"no design found the nearest fails .* in upright at 1.900", words(grid[1]))


def test_it_says_where_the_baseline_stops_passing(grid):
    text = words(grid[1])
    regions = re.search(r"passes at 3 of 6 points: (.*?)\. ", text)[1].split("; ")
    assert set(regions) == {f"{LIMITS} = 200", f"{LIMITS} ≥ 100 and {SHARE} = 1"}
    assert f"{SHARE} = 1 fails at 50; passes from 100 to 200" in text
    whole = charts(grid[1])[f"Baseline's utilisation against {LIMITS}"]["data"][1]
    assert whole["y"] == pytest.approx([38e3 / 400 / limit for limit in (50, 100, 200)])


def test_named_sites_stay_text_and_share_one_design(tmp_path):
    page = swept(tmp_path, {"sites": [{"name": MARKUP, LIMITS: 100}, {"name": "B", LIMITS: 200}]})
    assert "<img" not in body(page)
    assert MARKUP in words(page)
    assert charts(page)["Mass of the optimum against site"]["data"][0]["x"][0].startswith("&lt;img")
    assert f"weighs 0 to {3 * KG_PER_CM2:.1f} kg more" in words(page)


def test_samples_are_scattered_and_name_their_seed(tmp_path):
    ranges = {LIMITS: {"from": 100, "to": 200}, SHARE: {"from": 0.5, "to": 1}}
    page = swept(tmp_path, ranges | {"samples": 4, "seed": 7, "one_design": False})
    assert "4 of a Latin hypercube, seed 7" in words(page)
    assert {t["mode"] for chart in charts(page).values() for t in chart["data"]} == {"markers"}


def test_a_thousand_points_stay_light_and_a_cell_shows_its_worst(tmp_path):
    def mass(a, b, c):
        return None if (a, b, c) == (9, 0, 3) else 1000 + 100 * a + 10 * b + c

    keys = [(a, b, c) for c in range(10) for b in range(10) for a in range(10)]
    rows = [({"c": c, "b": b, "a": a}, mass(a, b, c), a < 4 and b > 1) for a, b, c in keys]
    page = rewritten(tmp_path, rows)
    heat = charts(page)["Mass of the optimum by a and b"]["data"][0]
    assert heat["z"][0] == [*range(1009, 1900, 100), None]
    assert "Each cell shows the highest over c" in words(page)
    assert "passes at 320 of 1000 points: a ≤ 3 and b ≥ 2." in words(page)
    assert len(body(page)) < 600_000


def test_a_key_without_effect_is_named_and_a_pattern_is_not_made_up(tmp_path):
    rows = [({"a": a, "b": b}, 10.0 + a, a % 2 == 1) for a in range(9) for b in "xy"]
    text = words(rewritten(tmp_path, rows))
    assert "Mass of the optimum does not change with b." in text
    assert "passes at 8 of 18 points: some points with a from 1 to 7." in text


def test_the_stored_sample_needs_no_file_of_a_point():
    text = words(sweep_report(SAMPLE))
    assert "A design passes at 1 of 1 point." in text
    assert "such as points/00001.json, are missing or damaged" in text


def test_the_file_of_another_point_is_not_believed(grid, tmp_path):
    shutil.copytree(grid[0], tmp_path, dirs_exist_ok=True)
    shutil.copy(tmp_path / "points/00001.json", tmp_path / "points/00003.json")
    assert "such as points/00003.json" in words(sweep_report(tmp_path))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"rows"', '"lines"', "rows: this key is missing"),
        ('"format": 1', '"format": 2', "format: .* not 2"),
        ("4.71", '"heavy"', r"rows \(item 1\).mass_kg: expected a number"),
        ("0.95", "NaN", r"rows \(item 1\).utilisation: expected a finite number"),
        ("4.71", "null", "a point that passes must have a mass_kg"),
        ("points/00001", "../00001", r"points \(item 1\).file"),
        (f'"{LIMITS}": 100,', "", "a row lacks the swept key"),
        ('"keys"', "keys", "not valid JSON"),
    ],
)
def test_a_damaged_summary_is_refused(tmp_path, old, new, message):
    (tmp_path / "sweep.json").write_text((SAMPLE / "sweep.json").read_text().replace(old, new))
    with pytest.raises(optimise.InputError, match=f"(?s)sweep.json.*{message}.*sweep' again"):
        sweep_report(tmp_path)


def test_the_command_writes_it_last_and_loses_nothing_without_it(tmp_path, capsys):
    def sweep():
        with pytest.raises(SystemExit) as stop:
            main(["sweep", str(study), "--jobs=1", "--out", str(folder)])
        assert stop.value.code == 0
        return capsys.readouterr()

    study, folder = tmp_path / "b.json", tmp_path / "out"
    study.write_text(json.dumps(bracket({LIMITS: [100]})))
    (folder / "report.html").mkdir(parents=True)
    assert "no report was written" in sweep().err
    assert (folder / "sweep.csv").exists()
    (folder / "report.html").rmdir()
    assert sweep().out.splitlines()[-1] == f"Report: {folder / 'report.html'}"
    assert "1 of 1 point" in (folder / "report.html").read_text("utf-8")
    optimise.load(bracket({LIMITS: [100, 50]})).sweep(folder)
    assert not (folder / "report.html").exists()  # it would describe the earlier table
