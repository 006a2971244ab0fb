"""Tension-only members.

A design is factorised once, with every tie taut. A slack tie is then a tie with a gap just large
enough to carry nothing, so each situation is a small complementarity problem in the gaps.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from optimise._arrays import Bools, Floats, Ints
from optimise.analysis._frame import Frame, apply
from optimise.analysis._loading import Loading
from optimise.analysis._statics import Solution, Stiffness

# A slack tie keeps this share of its stiffness, which settles a frame that is free within the play.
SLACK_STIFFNESS = 1e-9
_TYPICAL_WEIGHT = 0.2  # kN/m
_NUMBERS_AT_ONCE = 4_000_000


@dataclass(frozen=True)
class Slackened:
    """A solution whose ties carry no compression.

    ``collapsed`` (designs, situations) is true where the slack ties leave a mechanism: a gap is
    longer than its tie. ``culprit`` is the element of the slackest tie.
    """

    displacements: Floats
    forces: Floats
    collapsed: Bools
    culprit: Ints


class Gaps:
    """The response of a batch of designs to a unit gap in each tie."""

    def __init__(self, stiffness: Stiffness, ties: Ints) -> None:
        self._stiffness, self._ties = stiffness, ties
        self._axial = stiffness.basic[0, ties]
        self._stretch = stiffness.frame.compatibility[ties]
        touched = np.unique(self._stretch.indices)
        # Scaled to a unit diagonal for a tie between rigid points: (designs, ties, ties).
        self._root = np.sqrt(self._axial.T)
        pulls = self._root[:, :, None] * self._stretch[:, touched].toarray()
        coupling = pulls @ stiffness.factors.flexibility(touched) @ pulls.mT
        self._matrix = (1 + SLACK_STIFFNESS) * np.eye(len(ties)) - (coupling + coupling.mT) / 2

    def slacken(self, taut: Solution) -> Slackened:
        """Let go of every tie that would be compressed."""
        ties = self._ties
        scaled = taut.forces[0, ties].transpose(1, 2, 0) / self._root[:, None]
        # The variants of an earthquake follow one another, and share their static loads.
        is_new = np.ones(scaled.shape[1], dtype=bool)
        is_new[1:] = (scaled[:, 1:] != scaled[:, :-1]).any(axis=(0, 2))
        scaled, same = scaled[:, is_new], np.cumsum(is_new) - 1
        gaps = np.empty_like(scaled)
        step = max(1, _NUMBERS_AT_ONCE // max(scaled[0].size * len(ties), 1))
        for start in range(0, len(gaps), step):
            some = slice(start, start + step)
            gaps[some] = _complementary(self._matrix[some], scaled[some])
        gaps /= self._root[:, None]
        unsolved = np.isnan(gaps).any(axis=2)[:, same]
        gaps = np.nan_to_num(gaps).transpose(2, 0, 1)

        pushes = apply(self._stretch.T, -self._axial[..., None] * gaps)
        moved = self._stiffness.factors.solve(pushes)
        forces = self._stiffness.forces(moved).take(same, axis=3)
        forces += taut.forces
        moved, gaps = moved.take(same, axis=2), gaps[..., same]
        forces[0, ties] = np.where(gaps > 0, 0.0, np.maximum(forces[0, ties], 0.0))
        play = gaps / self._stiffness.frame.mesh.length[ties, None, None]
        collapsed = (play.max(axis=0) > 1) | unsolved
        return Slackened(taut.displacements + moved, forces, collapsed, ties[play.argmax(axis=0)])


def _complementary(matrix: Floats, taut: Floats) -> Floats:
    """Gaps >= 0 with taut + matrix @ gaps >= 0 and one of the two zero; NaN if none is found.

    ``matrix`` is (designs, ties, ties), and ``taut`` (designs, situations, ties).

    Block principal pivoting (Judice and Pires): swap every tie that is in the wrong state, and
    fall back on swapping one at a time, which cannot cycle, when that stops making progress.
    """
    shape = _, situations, count = taut.shape
    taut = taut.reshape(-1, count)
    rows = len(taut)
    gaps, slack = np.full_like(taut, np.nan), taut < 0
    noise = 1e-11 * np.abs(taut).max(axis=1, keepdims=True)
    fewest, patience = np.full(rows, count + 1), np.zeros(rows, dtype=int)
    open_, trials = np.arange(rows), np.zeros_like(taut)
    for _ in range(50 + 10 * count):
        off = slack[open_]
        trials[open_] = trial = _closing(matrix, open_ // situations, off, taut[open_])
        tension = taut[open_] + (trials.reshape(shape) @ matrix).reshape(rows, count)[open_]
        wrong = np.where(off, trial, tension) < -noise[open_]
        faults = wrong.sum(axis=1)
        gaps[open_[faults == 0]] = np.maximum(trial[faults == 0], 0.0)
        patience[open_] = np.where(faults < fewest[open_], 5, patience[open_] - 1)
        fewest[open_] = np.minimum(fewest[open_], faults)
        slack[open_] ^= wrong & ((patience[open_] > 0)[:, None] | (wrong.cumsum(axis=1) == 1))
        open_ = open_[faults > 0]
        if not open_.size:
            break
    return gaps.reshape(shape)


def _closing(matrix: Floats, design: Ints, slack: Bools, taut: Floats) -> Floats:
    """The gaps (rows, ties) that leave the ``slack`` ties with no force."""
    gaps, counts = np.zeros_like(taut), slack.sum(axis=1)
    size = matrix.shape[1]
    for count in np.unique(counts[counts > 0]):
        rows = np.flatnonzero(counts == count)[:, None]
        ties = np.nonzero(slack[rows[:, 0]])[1].reshape(-1, count)
        system = matrix.take(((design[rows] * size + ties) * size)[:, :, None] + ties[:, None])
        gaps[rows, ties] = np.linalg.solve(system, -taut[rows, ties, None])[..., 0]
    return gaps


def slack_by_sense(frame: Frame, loading: Loading, ties: Ints) -> list[Ints]:
    """The ties that modes and buckling must do without, for sway in each of the two senses.

    Of two ties that cross, one is slack in each sense. Any other tie is slack in the sense that
    compresses it, unless the permanent loads hold it taut, as they do a hanger. The sections
    hardly matter here, so members of even stiffness decide.
    """
    mesh = frame.mesh
    even = frame.even_rigidities()
    stiffness = Stiffness(frame, loading, replace(even, weight=even.weight + _TYPICAL_WEIGHT))
    permanent = np.array([case.action == "permanent" for case in mesh.model.cases], dtype=float)
    hanging = stiffness.columns.forces[0, ties, 0, : len(permanent)] @ permanent
    weights = np.abs(stiffness.nodal_loads[2::6, 0, : len(permanent)] @ permanent)
    # A push of a fifth of the weight, in x and in y, with a little on every node.
    pushes = np.zeros((len(weights), 6, 1, 2))
    pushes[:, 0, 0, 0] = pushes[:, 1, 0, 1] = 0.2 * weights + 1e-3 * (weights.mean() or 1.0)
    loads = apply(frame.expand.T, pushes.reshape(-1, 1, 2))
    pulled = stiffness.forces(stiffness.factors.solve(loads))[0, ties, 0]
    # Where x and y pull alike, x decides rather than round-off.
    pull = pulled[np.arange(len(ties)), np.abs(pulled * [1.001, 1.0]).argmax(axis=1)]

    sense = np.where(np.abs(pull) > np.maximum(hanging, 1e-6 * pushes.max()), np.sign(pull), 0.0)
    paired = np.zeros(len(ties), dtype=bool)
    for first, second in crossing(mesh.coordinates[mesh.nodes[ties]]):
        if not (paired[first] or paired[second]):
            paired[[first, second]] = True
            sense[[first, second]] = (1, -1) if pull[first] >= pull[second] else (-1, 1)
    return [ties[sense < 0], ties[sense > 0]]


def crossing(ends: Floats) -> Ints:
    """The pairs of bars (bars, 2, 3) that cross each other away from their ends."""
    middle, along = ends.mean(axis=1), ends[:, 1] - ends[:, 0]
    length = np.linalg.norm(along, axis=1)
    near = KDTree(middle).query_ball_point(middle, 0.5 * length)
    pairs = np.array([(i, j) for i, js in enumerate(near) for j in sorted(js) if i != j], dtype=int)
    first, second = pairs.reshape(-1, 2).T
    normal, apart = np.cross(along[first], along[second]), middle[second] - middle[first]
    size = np.maximum((normal**2).sum(axis=1), 1e-30)
    on_first, on_second = (
        (np.cross(apart, along[other]) * normal).sum(axis=1) / size for other in (second, first)
    )
    crosses = (
        (size > 1e-4 * (length[first] * length[second]) ** 2)
        & (np.maximum(np.abs(on_first), np.abs(on_second)) < 0.4)
        & (np.abs((apart * normal).sum(axis=1)) < 0.02 * length[first] * np.sqrt(size))
    )
    return np.stack([first[crosses], second[crosses]], axis=1)
