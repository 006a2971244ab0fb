"""Wind and snow against worked examples, the theatre thesis and the tables of EN 1991."""

import numpy as np
import pytest

from optimise._errors import InputError
from optimise.eurocode import _en1991 as en1991
from optimise.eurocode._annex import ANNEXES
from tests.reference import assert_matches, inputs, theatre_rows, worked_examples


def theatre_wind():
    """Rows TH001 to TH026, in order."""
    qp = en1991.peak_velocity_pressure(33, "III", 1.2)
    stage = en1991.side_wall_zones(10, 10, 1.2)
    along_x, along_y = en1991.side_wall_zones(6, 10, 2.25), en1991.side_wall_zones(10, 6, 2.25)
    return [
        en1991.terrain_factor("III"),
        en1991.roughness_factor("III", 1.2),
        qp,
        en1991.zone_scale(10, 1.2),
        *(np.ptp(stage[zone]) for zone in "ABC"),
        en1991.zone_scale(6, 2.25),
        *(np.ptp(along_x[zone]) for zone in "AB"),
        np.ptp(along_y["C"]),
        *(
            0.85 * qp * en1991.wall_pressure_coefficient(zone, h_over_d, area)
            for h_over_d, area in ((0.12, 12), (0.225, 8.1), (0.375, 22.5))
            for zone in "ABCDE"
        ),
    ]


@pytest.mark.parametrize("number", range(1, 27))
def test_theatre_thesis(number):
    row, ours = theatre_rows()[f"TH{number:03}"], theatre_wind()[number - 1]
    assert ours == pytest.approx(row["recomputed_value"], rel=1e-4)
    assert (abs(ours - row["thesis_value"]) < 0.01) == (row["status"] == "ok")


@pytest.mark.parametrize("case", worked_examples("wind_qp"), ids=lambda case: case["id"])
def test_wind_examples(case):
    given = inputs(case)
    qp = en1991.peak_velocity_pressure(
        given["vb"], given["terrain"], given["z"], c0=given["c0"], air_density=given["air_density"]
    )
    ours = {"qp": qp, "w_net": qp * np.array(given.get("cp_net", 1))}
    for name in case["expected"]:
        assert_matches(case, name, ours[name])


@pytest.mark.parametrize("case", worked_examples("snow"), ids=lambda case: case["id"])
def test_snow_examples(case):
    given = inputs(case)
    sk = given.get("sk") or en1991.snow_at_altitude(given["sk0"], given["altitude"])
    mu1 = en1991.snow_shape_coefficient(given["roof_pitch_deg"])
    ours = {"sk": sk, "mu1": mu1, "s": en1991.roof_snow_load(sk, mu1, given["Ce"], given["Ct"])}
    for name in case["expected"]:
        assert_matches(case, name, ours[name])


def test_pressure_is_constant_below_the_minimum_height():
    qp = en1991.peak_velocity_pressure(33, "IV", np.array([0, 10, 28]))
    assert qp[0] == qp[1]
    assert qp[2] == pytest.approx(1.287, abs=5e-4)  # the museum thesis's site, kr by eq. 4.5


def test_table_7_1():
    h_over_d = np.array([0.1, 0.625, 1, 3, 5, 8])
    cpe = en1991.wall_pressure_coefficient
    assert cpe("D", h_over_d) == pytest.approx([0.7, 0.75, 0.8, 0.8, 0.8, 0.8])
    assert cpe("E", h_over_d) == pytest.approx([-0.3, -0.4, -0.5, -0.6, -0.7, -0.7])
    assert cpe("A", 1, np.array([0, 1, 10**0.5, 50])) == pytest.approx([-1.4, -1.4, -1.3, -1.2])
    assert en1991.correlation_factor(h_over_d) == pytest.approx([0.85, 0.85, 0.85, 0.925, 1, 1])


def test_a_short_wall_has_fewer_zones():
    assert en1991.side_wall_zones(10, 10, 20) == {"A": (0, 2), "B": (2, 10)}
    assert en1991.side_wall_zones(10, 2, 20) == {"A": (0, 2)}


def test_snow_zones_and_slopes():
    sk = [en1991.ground_snow_load(zone, 917, ANNEXES["greek"]) for zone in ("I", "II", "III")]
    assert sk == pytest.approx([0.8, 1.6, 3.4])
    mu1 = en1991.snow_shape_coefficient(np.array([0, 30, 33, -45, 60, 90]))
    assert mu1 == pytest.approx([0.8, 0.8, 0.72, 0.4, 0, 0])


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (en1991.peak_velocity_pressure, (33, "V", 10)),
        (en1991.peak_velocity_pressure, (33, "II", 201)),
        (en1991.peak_velocity_pressure, (33, "II", np.nan)),
        (en1991.wall_pressure_coefficient, ("F", 1)),
        (en1991.ground_snow_load, ("IV", 0, ANNEXES["greek"])),
        (en1991.ground_snow_load, ("I", 1501, ANNEXES["greek"])),
    ],
)
def test_outside_the_standard(function, arguments):
    with pytest.raises(InputError):
        function(*arguments)
