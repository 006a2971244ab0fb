"""A moment frame declared in a model file."""

import tomllib
from pathlib import Path

import pytest

import optimise

STUDY = Path(__file__).parents[2] / "studies" / "moment-frame.toml"


def study(seismic=None, model=None, **keys):
    """The shipped study, with keys replaced; None removes one."""
    document = tomllib.loads(STUDY.read_text(encoding="utf-8")) | keys
    for table, changes in ((document["model"]["seismic"], seismic), (document["model"], model)):
        for key, value in (changes or {}).items():
            table[key] = value
            if value is None:
                del table[key]
    return optimise.load(document)


def test_the_example_is_checked_by_capacity_design():
    result = study().check()
    assert result.feasible
    wanted = {"hinge shear", "strong column", "web panel", "column shear", "capacity design: shear"}
    assert wanted <= set(result.checks["check"])
    assert not any("non-dissipative" in warning for warning in result.warnings)


def test_a_small_search_finds_a_lighter_frame_that_passes():
    groups = tomllib.loads(STUDY.read_text(encoding="utf-8"))["groups"]
    for name, group in groups.items():
        group["sections"] = ["IPE300"] if "beam" in name else ["HEB260", "HEB400"]
    result = study(groups=groups, search={"method": "exhaustive"}).run()
    assert result.best.feasible
    assert result.best.mass_kg < 0.8 * result.baseline.mass_kg


def test_theta_follows_the_storeys_however_they_are_known():
    def theta(seismic=None, **model):
        return study(seismic, model).check().to_dict()["figures"]["theta"]

    floors = {str(z): {"level": z} for z in (4, 7.5, 11, 14.5)}
    elastic = {"q": 1.5, "system": None, "dissipative": None}
    given = theta()
    assert theta(storeys=None) == pytest.approx(given)
    by_floors = theta(elastic, storeys=None, diaphragms=floors)
    assert by_floors == pytest.approx(given * 1.5 / 4, rel=0.01)
    # With the roof left out, the storey formula would miss the top storey.
    assert theta(elastic, storeys=[4, 7.5]) == pytest.approx(theta(elastic, storeys=None))
    assert theta(elastic, storeys=None) != pytest.approx(by_floors, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"seismic": {"system": None, "dissipative": None}}, "needs a dissipative system"),
        ({"seismic": {"system": None, "q": 1.5}}, "acts only with a system"),
        ({"seismic": {"system": "moment frames"}}, "moment-frame"),
        ({"seismic": {"dissipative": []}}, "needs 'dissipative'"),
        ({"seismic": {"dissipative": ["beam11"]}}, "unknown group 'beam11'"),
        ({"seismic": {"dissipative": ["beam1", "beam2", "beam3"]}}, "storey 4"),
        ({"seismic": {"dissipative": "outer_lower"}}, "not a level beam"),
        ({"seismic": {"q": 4.5}}, "limit of 4 "),
        ({"seismic": {"q": 7, "ductility": "dch"}}, "limit of 6.5"),
        ({"seismic": {"regular_in_elevation": False}}, "limit of 3.2"),
        ({"model": {"storeys": [4, 11, 14.5]}}, "lies at no floor"),
        ({"analysis": {"order": "first"}}, 'order = "auto"'),
    ],
)
def test_faulty_declarations_are_refused(changes, message):
    with pytest.raises(optimise.InputError, match=message):
        study(**changes).check()


def test_the_vertical_earthquake_joins_the_combinations_of_capacity_design():
    full = study({"directions": ["z", "x"], "mass_directions": ["ux", "uz"]}).check()
    assert "the vertical component of the earthquake" not in str(full.to_dict())
    assert any("0.3Ez" in str(name) for name in full.checks["combination"])
    assert set(full.to_dict()["figures"]["omega"]) == {"x"}


@pytest.mark.parametrize(
    ("keys", "remedy"),
    [
        ({"directions": "z"}, "Add x or y"),
        ({"directions": ["x", "z"], "mass_directions": ["ux"]}, "no mass can move along z"),
        ({"elastic": True}, "Write q = 1"),
    ],
)
def test_an_earthquake_that_cannot_act_as_written_is_refused(keys, remedy):
    with pytest.raises(optimise.InputError, match=remedy):
        study(keys).check()
