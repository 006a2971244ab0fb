"""Objectives, fronts and practical constraints, on a mast whose answers are known by hand."""

import csv
import json
from itertools import product

import numpy as np
import pytest

import optimise
from optimise.cli._main import main

# Tubes as (diameter, wall) in mm. Each storey is 3 m high.
TUBES = [(100, 4), (100, 8), (150, 3), (150, 6)]
LOAD_KN = {"lower": 250, "upper": 100}


def name(tube):
    return f"CHS{tube[0]}x{tube[1]}"


def area_mm2(tube):
    return np.pi * (tube[0] - tube[1]) * tube[1]


def mass_kg(tube):
    return 7850e-6 * area_mm2(tube) * 3


def sinking_mm(lower, upper):
    return (250e3 / area_mm2(lower) + 100e3 / area_mm2(upper)) * 3000 / 210e3


def document(limit_mm=10):
    """The lower storey needs 2,000 mm2 and the upper 800."""
    moves = [{"nodes": ["C"], "directions": ["uz"], "limit_mm": limit_mm}] if limit_mm else []
    loads = [{"node": "B", "force": [0, 0, -150]}, {"node": "C", "force": [0, 0, -100]}]
    return {
        "rules": "stress",
        "model": {
            "plane": "xz",
            "material": {"grade": "S235"},
            "nodes": {"A": [0, 0, 0], "B": [0, 0, 3], "C": [0, 0, 6]},
            "supports": {"A": "fixed"},
            "members": [
                {"name": "a", "from": "A", "to": "B", "group": "lower"},
                {"name": "b", "from": "C", "to": "B", "group": "upper"},
            ],
            "cases": {"G": {"action": "permanent", "nodal": loads}},
            "limits": {"stress_MPa": 125, "displacements": moves},
        },
        "groups": {group: {"sections": list(map(name, TUBES))} for group in LOAD_KN},
        "search": {"method": "exhaustive"},
    }


def mast(overrides, **changes):
    return optimise.load(document(**changes), overrides)


def design(lower, upper):
    return {"lower": name(lower), "upper": name(upper)}


def is_strong(lower, upper, ceiling=1.0):
    return min(area_mm2(lower) / 2000, area_mm2(upper) / 800) * ceiling >= 1


@pytest.mark.parametrize(
    ("constraints", "keeps"),
    [
        ({"max_distinct_sections": 1}, lambda a, b: a == b),
        ({"same_section": ["lower", "upper"]}, lambda a, b: a == b),
        ({"same_diameter": "lower, upper"}, lambda a, b: a[0] == b[0]),
        ({"max_piece_mass_kg": 60}, lambda a, b: max(mass_kg(a), mass_kg(b)) <= 60),
        ({"max_depth_mm": 120}, lambda a, b: max(a[0], b[0]) <= 120),
        ({"max_width_mm": 120}, lambda a, b: max(a[0], b[0]) <= 120),
        ({"columns_never_grow": True}, lambda a, b: b[0] <= a[0] and area_mm2(b) <= area_mm2(a)),
        ({"max_utilisation": 0.8}, lambda a, b: is_strong(a, b, 0.8) and sinking_mm(a, b) <= 2.4),
    ],
    ids=lambda given: next(iter(given)) if isinstance(given, dict) else "",
)
def test_check_and_search_keep_a_constraint(constraints, keeps):
    study = mast({"constraints": constraints}, limit_mm=3)
    pairs = list(product(TUBES, TUBES))
    passing = [p for p in pairs if is_strong(*p) and sinking_mm(*p) <= 3 and keeps(*p)]
    assert [p for p in pairs if study.check(design(*p)).feasible] == passing
    result = optimise.load(study.to_dict()).run()
    assert result.best.design == design(*min(passing, key=lambda p: sum(map(mass_kg, p))))
    assert result.front == []


def test_the_most_specific_rate_prices_a_section_that_is_no_candidate():
    study = mast(
        {
            "search.objectives": "Cost, carbon, distinct sections",
            "groups.upper.grade": "S355",
            "cost": {"per_kg": {"default": 9, "chs": 2, "CHS s355": 3}, "per_section": 50},
            "carbon.per_kg": {"S235": 1.5, "default": 2},
        }
    )
    checked, kg = study.check(design((200, 5), (200, 5))), mass_kg((200, 5))
    expected = {"cost": 5 * kg + 100, "carbon": 3.5 * kg, "distinct_sections": 2}
    assert checked.objectives == pytest.approx(expected)
    assert not any("indicative" in warning for warning in checked.warnings)


@pytest.mark.parametrize(("objective", "count"), [("mass", 0), ("cost", 2), ("carbon", 1)])
def test_indicative_values_are_labelled_in_a_stored_study_too(objective, count):
    stored = optimise.load(mast({"search.objectives": objective}).to_dict())
    warnings = stored.check(design(TUBES[1], TUBES[0])).warnings
    assert sum("indicative" in warning for warning in warnings) == count


def test_a_price_per_section_chooses_the_design_and_the_layout():
    overrides = {"search.objectives": "cost", "cost": {"per_kg": {"S235": 2, "S355": 1}}}
    overrides["choose"] = {"model.material.grade": ["S235", "S355"]}
    best = mast(overrides).run().best
    assert (best.design, *best.chosen.values()) == (design(TUBES[1], TUBES[1]), "S355")
    assert best.objectives["cost"] == pytest.approx(2 * mass_kg(TUBES[1]) + 100)


def test_the_front_of_mass_and_drift_is_stored_and_shown(tmp_path, capsys, monkeypatch):
    strong = [p for p in product(TUBES, TUBES) if is_strong(*p)]
    points = sorted((sum(map(mass_kg, p)), sinking_mm(*p) / 10) for p in strong)
    front = [p for i, p in enumerate(points) if all(p[1] < q[1] for q in points[:i])]
    (tmp_path / "mast.json").write_text(json.dumps(document()))
    monkeypatch.chdir(tmp_path)
    words = "run mast.json --jobs 1 --out out --set search.objectives=mass,drift"
    with pytest.raises(SystemExit) as stop:
        main(words.split())
    assert not stop.value.code
    assert "Trade-offs" in capsys.readouterr().out
    stored = json.loads((tmp_path / "out/result.json").read_text())["front"]
    np.testing.assert_allclose([list(each["objectives"].values()) for each in stored], front)
    rows = list(csv.DictReader((tmp_path / "out/front.csv").read_text().splitlines()))
    assert [row["groups.upper"] for row in rows] == [
        e["groups"]["upper"]["section"] for e in stored
    ]


def test_the_fronts_of_layouts_merge():
    """The second grade costs more and emits less; the third loses in both."""
    result = mast(
        {
            "search.objectives": ["cost", "carbon"],
            "cost": {"per_kg": {"S235": 1, "S275": 2, "S355": 3}, "per_section": 0},
            "carbon.per_kg": {"S235": 2, "S275": 1, "S355": 2},
            "choose": {"model.material.grade": ["S355", "S275", "S235"]},
        }
    ).run()
    assert [each.chosen["model.material.grade"] for each in result.front] == ["S235", "S275"]
    assert result.best.objectives == result.front[0].objectives


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"search.objectives": "utilisation"}, r'Write \["mass", "utilisation"\]'),
        ({"search.objectives": "mas"}, "mass"),
        ({"search.objectives": "mass, drift"}, "needs a limit on drift"),
        ({"search.objectives": "mass, cost", "search.method": "resize"}, "one objective"),
        ({"cost.per_kg.IPEE": 2}, "cost.per_kg.IPEE.*IPE"),
        ({"carbon.per_kg": 0}, "carbon.per_kg"),
        ({"constraints.same_section": ["lower", "uper"]}, "same_section.*upper"),
        ({"constraints.same_diameter": ["lower"]}, "two groups"),
        ({"constraints.same_diameter": "lower,upper", "groups.upper.sections": "IPE"}, "circular"),
        ({"search.max_distinct_sections": 2}, r"under \[constraints\]"),
    ],
)
def test_a_mistake_is_refused_with_its_remedy(overrides, message):
    with pytest.raises(optimise.InputError, match=message):
        mast(overrides, limit_mm=None)


def test_no_reserve_is_kept_on_a_rule_of_fit():
    study = mast({"constraints": {"max_depth_mm": 120, "max_utilisation": 0.8}})
    assert study.check(design(TUBES[3], TUBES[1])).utilisation == pytest.approx(150 / 120)
