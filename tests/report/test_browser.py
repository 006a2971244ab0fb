"""Reports in a real browser."""

import json

import pytest

from optimise.cli._main import main
from tests.report import browser

TITLE = '<img src=x onerror="window.ran=1"> & </title></script><b>hall</b>'
COLUMN, BEAM = '<a href="https://example.invalid">post</a>', "<script>window.ran=1</script><s>"
STUDY = {
    "title": TITLE,
    "model": {
        "plane": "xz",
        "nodes": {"A": [0, 0, 0], "B": [0, 0, 3], "C": [5, 0, 3], "D": [5, 0, 0]},
        "supports": {"A": "fixed", "D": "pinned"},
        "members": [
            {"name": "<b>left</b>", "from": "A", "to": "B", "group": COLUMN},
            {"name": "top", "from": "B", "to": "C", "group": BEAM},
            {"name": "right", "from": "D", "to": "C", "group": COLUMN},
        ],
        "cases": {
            "<u>G</u>": {
                "action": "permanent",
                "self_weight": True,
                "line": [{"member": "top", "force": [0, 0, -15]}],
            }
        },
    },
    "site": {"agR": 0.16},
    "groups": {
        COLUMN: {"section": "HEB300", "sections": ["HEA140", "HEA180", "HEA220"]},
        BEAM: {"section": "IPE500", "sections": ["IPE200", "IPE300", "IPE360"]},
    },
    "search": {"method": "exhaustive", "objectives": ["mass", "utilisation"]},
}
_MARKUP = "main img, main s, main u, main a[href^=http], svg a, svg [style*=line-through]"


@pytest.fixture(scope="module")
def session():
    if not browser.installed():
        pytest.skip("needs Chromium and its driver, chromedriver")
    with browser.chromium() as opened:
        yield opened


def _open(session, folder, command, study):
    (folder / "study.json").write_text(json.dumps(study))
    with pytest.raises(SystemExit) as stop:
        main([command, str(folder / "study.json"), "--out", str(folder), "--jobs", "1"])
    assert stop.value.code == 0
    session.get((folder / "report.html").as_uri())
    return session.current_url


def _assert_quiet_and_plain(session, page):
    assert session.title == TITLE
    assert session.execute_script("return document.querySelector('h1').textContent") == TITLE
    assert session.execute_script(f"return document.querySelectorAll('{_MARKUP}').length") == 0
    assert session.execute_script("return window.ran") is None
    assert browser.errors(session) == []
    assert browser.requests(session, page) == []


def _texts(session, selector):
    found = f"[...document.querySelectorAll('{selector}')].map(each => each.textContent)"
    return session.execute_script(f"return {found}")


def test_a_runs_report_draws_switches_and_shows_markup_as_text(session, tmp_path):
    page = _open(session, tmp_path, "run", STUDY)
    assert browser.draw_charts(session) >= 5
    assert {COLUMN, BEAM} <= set(_texts(session, "#groups td"))
    assert {COLUMN, BEAM} <= set(_texts(session, "#groups .xtick text"))

    viewer = "document.querySelector('.viewer')"
    result = json.loads((tmp_path / "result.json").read_text())
    session.execute_script(f"{viewer}.scrollIntoView()")
    for value, record in (("subject", result["best"]), ("baseline", result["baseline"])):
        session.find_element("css selector", f"input[name=design][value={value}]").click()
        browser.wait_for(session, f"{viewer}.dataset.drawn && {viewer}.dataset.design == '{value}'")
        assert f"{record['mass_kg']:.0f} kg" in _texts(session, ".viewer-caption")[0]
    _assert_quiet_and_plain(session, page)


def test_a_sweeps_report_draws_and_shows_markup_as_text(session, tmp_path):
    sweep = {"site.agR": [0.08, 0.16], "site.ground": ["A", "C"]}
    study = STUDY | {"search": {"method": "exhaustive"}, "sweep": sweep}
    page = _open(session, tmp_path, "sweep", study)
    assert browser.draw_charts(session) >= 3
    assert session.execute_script("return document.querySelectorAll('.hm').length") >= 1
    _assert_quiet_and_plain(session, page)
