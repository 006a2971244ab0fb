"""The clause functions of EN 1993-1-1, each branch against a value worked from the tables."""

import numpy as np
import pytest

from optimise.checks._members._single_member import MemberFile, check_member
from optimise.eurocode._en1993 import buckling, classes, frames, interaction, resistance
from optimise.sections._catalogue import find_section
from tests.checks import scalar


def values(section, fy=355, **given):
    file = MemberFile(section=section, fy=fy, **given)
    return {step.name: step.value for step in check_member(file).steps}


# n_y = 0.5, n_z = 0.4, Cmy = 0.9, Cmz = 0.8 and CmLT = 0.65 throughout.
@pytest.mark.parametrize(
    ("plastic", "is_i", "twists", "slenderness", "expected"),
    [
        (True, True, False, (0.6, 0.7), (1.08, 0.6336, 0.648, 1.056)),
        (True, True, False, (1.5, 1.6), (1.26, 0.7488, 0.756, 1.248)),
        (True, True, False, (0.1, 0.2), (0.855, 0.4416, 0.513, 0.736)),
        (True, False, False, (0.6, 0.7), (1.08, 0.576, 0.648, 0.96)),
        (True, False, False, (1.5, 1.6), (1.26, 0.6336, 0.756, 1.056)),
        (False, True, False, (0.6, 0.7), (1.062, 0.9344, 0.8496, 0.9344)),
        (False, False, False, (1.5, 1.6), (1.17, 0.992, 0.936, 0.992)),
        (True, True, True, (0.6, 0.7), (1.08, 0.6336, 0.93, 1.056)),
        (True, True, True, (1.5, 1.6), (1.26, 0.7488, 0.9, 1.248)),
        (True, True, True, (0.6, 0.3), (1.08, 0.48, 0.9, 0.8)),
        (True, True, True, (0.6, 0.39), (1.08, 0.51456, 0.961, 0.8576)),
        (False, True, True, (0.6, 0.3), (1.062, 0.8576, 0.985, 0.8576)),
        (False, True, True, (1.5, 1.6), (1.17, 0.992, 0.95, 0.992)),
    ],
)
def test_tables_b1_and_b2(plastic, is_i, twists, slenderness, expected):
    factors = interaction.interaction_factors(
        n_y=np.array(0.5),
        n_z=np.array(0.4),
        lambda_y=np.array(slenderness[0]),
        lambda_z=np.array(slenderness[1]),
        cm_y=0.9,
        cm_z=0.8,
        cm_lt=0.65,
        plastic=np.array(plastic),
        is_i=np.array(is_i),
        twists=np.array(twists),
    )
    assert np.array(factors) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("start", "middle", "end", "expected"),
    [
        (1, 1, 1, 1.0),
        (1, 0.5, 0, 0.6),
        (1, 0.25, -0.5, 0.4),
        (1, 0, -1, 0.4),
        (1, 0.5, 1, 0.6),  # 0.2 + 0.8 alpha_s
        (1, 0.1, 1, 0.4),
        (1, -0.5, 1, 0.5),  # 0.1 - 0.8 alpha_s
        (1, -0.5, -0.5, 0.1 * 1.5 + 0.8 * 0.6875),  # the span moment is -0.6875, at 3/4
        (0, 1, 0, 0.95),
        (0.5, 1, 0.5, 0.975),  # 0.95 + 0.05 alpha_h
        (-0.5, 1, -0.5, 0.925),
        (-0.5, 1, 0.1, 0.95 - 0.05 * 0.5 / 1.01875 * 0.6),  # psi = -0.2; the peak is 1.01875
    ],
)
def test_table_b3(start, middle, end, expected):
    xi = np.linspace(0, 1, 4001)
    parabola = np.polyval(np.polyfit([0, 0.5, 1], [start, middle, end], 2), xi)
    for diagram in (parabola, -parabola, parabola[::-1]):
        factor = interaction.moment_factor(diagram[::1000], diagram.min(), diagram.max())
        assert factor == pytest.approx(expected, abs=1e-6)


def test_a_point_load_is_never_below_its_own_column_of_table_b3():
    for end, table in ((0.0, 0.9), (0.5, 0.95), (-0.5, 0.85), (-2.0, 0.4), (-1.25, 0.64)):
        quarters = np.interp(np.arange(5), [0, 2, 4], [end, 1, end])
        assert interaction.moment_factor(quarters, quarters.min(), quarters.max()) >= table


@pytest.mark.parametrize(
    ("name", "ordinary", "s460", "general", "rolled"),
    [
        ("IPE300", "a b", "a0 a0", "a", "b"),  # h / b = 2
        ("IPE200", "a b", "a0 a0", "a", "b"),
        ("IPE330", "a b", "a0 a0", "b", "c"),
        ("HEB600", "a b", "a0 a0", "a", "b"),
        ("HEB360", "b c", "a a", "a", "b"),  # h / b = 1.2
        ("HEB400", "a b", "a0 a0", "a", "b"),
        ("HEM400", "a b", "a0 a0", "a", "b"),  # tf = 40
        ("I500x300x25x45x27", "b c", "a a", "a", "b"),
        ("I500x300x10x20", "b c", "b c", "c", "c"),
        ("I900x300x20x50", "c d", "c d", "d", "d"),
        ("RHS200x100x8", "a a", "a0 a0", "d", "d"),
        ("CHS114.3x5", "a a", "a0 a0", "d", "d"),
        ("CFSHS100x100x5", "c c", "c c", "d", "d"),
        ("CFCHS114.3x4", "c c", "c c", "d", "d"),
        ("L80x8", "b b", "b b", "d", "d"),
    ],
)
def test_buckling_curves(name, ordinary, s460, general, rolled):
    section = find_section(name)
    for fy, curves in ((235e3, ordinary), (420e3, ordinary), (460e3, s460)):
        assert buckling.flexural_curves(section, fy) == tuple(curves.split())
    assert [buckling.lateral_curve(section, m) for m in (False, True)] == [general, rolled]


def test_reduction_at_unit_slenderness():
    for curve, chi in {"a0": 0.7253, "a": 0.6656, "b": 0.5970, "c": 0.5399, "d": 0.4671}.items():
        found = buckling.reduction(np.array([0.0, 0.2, 1.0]), buckling.IMPERFECTION[curve])
        assert found == pytest.approx([1, 1, chi], abs=5e-5)


@pytest.mark.parametrize(
    ("force", "number", "names"),
    [
        ("N_Ed", 4, "IPE300 IPE600 HEA550 HEA1000 HEB700 HEB1000 HEM900 HEM1000 L100x8"),
        ("N_Ed", 3, "IPE270 HEA500 HEB600 HEM800 L100x12 CHS273x5"),
        ("My_Ed", 3, "HEA260 HEA280 HEA300"),
        ("My_Ed", 2, "HEA180 HEA240 HEA320 CHS219.1x5"),
        ("My_Ed", 1, "HEA160 HEA340 IPE600 RHS200x100x5"),
        ("Mz_Ed", 4, "RHS200x100x5"),
    ],
)
def test_classes_in_s355(force, number, names):
    for name in names.split():
        assert values(name, **{force: 10})["section_class"] == number, name


def test_effective_area_of_a_tube_and_of_an_angle():
    # c / t = 47: lambda_p = 1.0170 and rho = 0.7706. h / t = 12.5: 0.8250 and 0.9359.
    tube, angle = values("SHS200x200x4", N_Ed=10), values("L100x8", N_Ed=10)
    assert tube["A"] - tube["A_eff"] == pytest.approx(4 * 188 * 4 * (1 - 0.7706), rel=1e-3)
    assert angle["A_eff"] / angle["A"] == pytest.approx(0.9359, rel=1e-3)


@pytest.mark.parametrize("size", [(1500, 400, 8, 20), (1200, 500, 6, 12), (600, 450, 12, 12)])
def test_effective_girder_against_fibres(size):
    """EN 1993-1-5 4.4 on thin layers: first the flange loses its tips, then the web a strip."""
    (h, b, tw, tf), eps = size, (235 / 355) ** 0.5
    z = (np.arange(300_000) + 0.5) * h / 300_000
    web, outstand = h - 2 * tf, (b - tw) / 2
    flange = tw + 2 * outstand * scalar.plate_rho(outstand / tf, eps, True)
    width = np.where(z < tf, flange, np.where(z > h - tf, b, tw))
    compressed = np.average(z, weights=width) - tf
    psi = (compressed - web) / compressed
    plate = web / tw / (28.4 * eps * (7.81 - 6.29 * psi + 9.78 * psi**2) ** 0.5)
    kept = compressed * (min(1, (plate - 0.055 * (3 + psi)) / plate**2) if plate > 0.87 else 1)
    width[(z > tf + 0.4 * kept) & (z < tf + compressed - 0.6 * kept)] = 0
    centroid = np.average(z, weights=width)
    modulus = width @ (z - centroid) ** 2 * h / len(z) / centroid
    area = 2 * flange * tf + scalar.plate_rho(web / tw, eps) * web * tw
    ours = classes.effective_properties(find_section("I{}x{}x{}x{}".format(*size)), 355e3)
    assert ours[:2] == pytest.approx((area * 1e-6, modulus * 1e-9), rel=1e-3)


def test_a_slender_web_buckles_in_shear():
    # lambda_w = 960 / (86.4 x 8 x 0.8136) = 1.7071, and chi_w = 0.83 / lambda_w.
    found = values("I1000x300x8x20", Vz_Ed=500)
    assert found["u_V"] == pytest.approx(500 / (0.83 / 1.7071 * 7.68 * 355 / 3**0.5), rel=1e-3)


@pytest.mark.parametrize("kind", ["I", "RHS", "CHS"])
def test_load_factor_of_eq_6_41_against_a_root_finder(kind):
    rng, count = np.random.default_rng(4), 3000
    forces = np.where(
        rng.random((3, count)) < 0.5, rng.random((3, count)), 10 ** rng.uniform(-6, 1.5, (3, count))
    )
    forces *= rng.random((3, count)) > 0.1
    a_w = rng.uniform(0.15, 0.5, count)
    a_f = a_w if kind == "I" else rng.uniform(0.15, 0.5, count)
    is_i, is_chs = np.full(count, kind == "I"), np.full(count, kind == "CHS")
    ours = resistance.plastic_utilisation(*forces, is_i, is_chs, a_w, a_f)
    roots = [scalar.load_factor(kind, *row) for row in zip(*forces, a_w, a_f, strict=True)]
    assert ours == pytest.approx(roots, rel=1e-6, abs=1e-10)


def test_sway_imperfection_and_amplifier():
    leans = [frames.sway_imperfection(*frame) for frame in ((2, 1), (6.25, 1), (20, 1), (4, 2))]
    assert leans == pytest.approx([1 / 200, 1 / 250, 1 / 300, 0.75**0.5 / 200])
    assert frames.sway_amplifier(np.array([0.2, 1 / 3, 2.0])) == pytest.approx([1.25, 1.5, 1.5])
