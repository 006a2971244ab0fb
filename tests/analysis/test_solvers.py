"""The sparse factors and block Lanczos, against dense linear algebra."""

from dataclasses import replace

import numpy as np
import pytest

from optimise._errors import MechanismError
from optimise.analysis import _band, _solver
from optimise.analysis._band import Band
from optimise.analysis._frame import Frame
from optimise.analysis._lanczos import Lanczos
from optimise.analysis._mesh import Mesh
from optimise.analysis._supernodes import Supernodes
from optimise.model._model import Support
from tests.analysis.test_steps import floored
from tests.frames import analysed, building, member, random_frame


@pytest.fixture
def always_sparse(monkeypatch):
    monkeypatch.setattr(_band, "_FULL_UP_TO", 0)
    monkeypatch.setattr(_solver, "band_cost", lambda *_: np.inf)


def batch_of(model, designs=3):
    frame = Frame(Mesh(model))
    assert isinstance(frame.layout, Supernodes)
    even = frame.stiffness(frame.even_rigidities(5.0))
    return frame, even * np.random.default_rng(0).uniform(0.1, 10, (even.shape[1], designs))


@pytest.mark.usefixtures("always_sparse")
@pytest.mark.parametrize(
    "model",
    [random_frame(1), random_frame(2, joints=True), floored(4, 3, 2), building(5, 3, 3)],
    ids=["irregular", "with offsets", "with diaphragms", "regular"],
)
def test_sparse_factors_invert_the_matrix(model):
    frame, stiffness = batch_of(model)
    factors = frame.factorise(stiffness)
    inverse = np.linalg.inv([frame.matrix(stiffness[..., [d]]).toarray() for d in range(3)])
    loads = np.random.default_rng(1).standard_normal((frame.size, 3, 4))

    def assert_close(found, expected):
        assert np.abs(found - expected).max() < 1e-8 * np.abs(expected).max()

    expected = np.einsum("dij,jdc->idc", inverse, loads)
    assert_close(factors.solve(loads), expected)
    for designs in (np.array([2, 0]), np.array([1])):
        assert_close(factors.solve(loads[:, designs, :1], designs), expected[:, designs, :1])
    few = np.array([7, 0, frame.size - 1])
    assert_close(factors.flexibility(few), inverse[:, few[:, None], few])
    assert factors.solve(loads[..., :0]).shape == (frame.size, 3, 0)


@pytest.mark.usefixtures("always_sparse")
def test_a_bad_design_is_flagged_and_spoils_no_other():
    frame, stiffness = batch_of(building(3, 2, 2), designs=4)
    loads = np.ones((frame.size, 4, 1))
    sound = frame.factorise(stiffness).solve(loads)
    stiffness[0, 5, 0], stiffness[0, -1, 1], stiffness[..., 2] = np.nan, -1e9, 0.0
    factors = frame.factorise(stiffness)
    assert factors.singular.tolist() == [True, True, True, False]
    assert np.isfinite(factors.solve(loads)).all()
    assert factors.solve(loads)[:, 3] == pytest.approx(sound[:, 3])


@pytest.mark.usefixtures("always_sparse")
def test_sparse_factors_find_a_mechanism():
    with pytest.raises(MechanismError, match="in ux"):
        analysed(building(3, 2, 2, base=Support(uy=np.inf, uz=np.inf)))


def test_the_solver_follows_the_shape_of_the_model():
    assert Frame(Mesh(building(2, 2, 2))).layout.is_full
    assert isinstance(Frame(Mesh(building(40, 8))).layout, Band)
    # A hub that is joined to every floor leaves no narrow band.
    tower = building(40, 1, 1)
    spokes = tuple(member(("hub", f"0.0.{k};"), "brace") for k in range(1, 41))
    tower = replace(
        tower, nodes={**tower.nodes, "hub": (-30, 0, 70)}, members=tower.members + spokes
    )
    assert isinstance(Frame(Mesh(tower)).layout, Supernodes)


@pytest.mark.parametrize(
    ("values", "count", "found"),
    [
        (1 / np.arange(1, 401) ** 2, 36, 36),
        (np.repeat(1 / np.arange(1, 81), 5), 12, 15),
        (np.append([3.0] * 20, 1 / np.arange(1, 381)), 24, 24),
        (np.append([3.0, 2.0, 1.0], np.zeros(200)), 12, 12),
        (np.ones(45), 12, 45),
    ],
    ids=["apart", "fivefold", "more copies than columns", "low rank", "all alike"],
)
def test_lanczos_misses_no_eigenvalue(values, count, found):
    lanczos = Lanczos(lambda block: values[:, None] * block, len(values))
    lanczos.largest(2)
    largest, vectors = lanczos.largest(count)
    assert largest == pytest.approx(values[:found], rel=1e-9, abs=1e-12)
    assert np.abs(vectors.T @ vectors - np.eye(found)).max() < 1e-10
    assert np.abs(values[:, None] * vectors - vectors * largest).max() < 1e-7


@pytest.mark.parametrize(
    ("model", "columns"),
    [(building(2, 1), 3), (building(5, 4, 3), 20), (building(7, 3, 3), 16)],
    ids=["along the lanes", "whole panels", "a part of a panel"],
)
def test_tiny_and_banded_factors_agree_with_a_dense_solver(model, columns):
    frame = Frame(Mesh(model))
    assert isinstance(frame.layout, Band)
    even, random = frame.stiffness(frame.even_rigidities(5.0)), np.random.default_rng(0)
    stiffness = even * random.uniform(0.1, 10, (even.shape[1], 4))
    stiffness[0, 0, 0], stiffness[0, 0, 1], stiffness[..., 2] = np.nan, -1e9, 0.0
    factors, loads = frame.factorise(stiffness), random.standard_normal((frame.size, 4, columns))
    assert factors.singular.tolist() == [True, True, True, False]
    assert np.isfinite(factors.solve(loads)).all()
    inverse = np.linalg.inv(frame.matrix(stiffness[..., 3:]).toarray())
    expected, few = inverse @ loads[:, 3], np.array([7, 0, frame.size - 1])
    for found in (factors.solve(loads)[:, 3], factors.solve(loads[:, 3:], np.array([3]))[:, 0]):
        assert np.abs(found - expected).max() < 1e-9 * np.abs(expected).max()
    assert factors.flexibility(few)[3] == pytest.approx(inverse[np.ix_(few, few)], abs=1e-8)
