"""Our checks on OpenSeesPy's forces and displacements."""

import time
from types import SimpleNamespace

import numpy as np

from benchmarks.frames import random_designs
from benchmarks.speed.evaluation import fastest_solver, our_forces
from benchmarks.speed.peers import Bars, OpenSees, basic_forces
from optimise.analysis._statics import Solution
from optimise.checks._evaluator import Evaluator


class CheckedPeer(Evaluator):
    """``uncounted`` is the CPU time spent on choosing the peer's solver and on verifying it."""

    def __init__(self, structure):
        super().__init__(structure)
        bars, analysis = Bars(structure), self._problem.analysis
        self._nodes = [bars.index[name] for name in analysis.mesh.node_names]
        # Our own solver is taken out, so that it neither helps the peer nor costs it time.
        analysis.frame.factorise = lambda stiffness, *_, **__: SimpleNamespace(
            singular=np.zeros(stiffness.shape[-1], dtype=bool)
        )
        start = time.process_time()
        plain, X = Evaluator(structure), random_designs(self, 3, seed=1)
        self._peer = OpenSees(
            bars, fastest_solver(bars, self.design(X[0]), our_forces(plain, X)[0])
        )
        np.testing.assert_allclose(self(X).utilisation, plain(X).utilisation, 1e-6, 1e-9)
        self.uncounted = time.process_time() - start

    def _trials(self, designs):
        unknowns = self._problem.analysis.frame.freedoms.nodal_index
        for rows, trial in super()._trials(designs):
            moved = []
            ends = np.array([self._peer(self.design(x), moved) for x in designs[rows]])
            moved = np.array(moved)[:, self._nodes].reshape(*ends.shape[:2], -1)[..., unknowns]
            trial.response.stiffness.columns = Solution(
                np.ascontiguousarray(moved.transpose(2, 0, 1)),
                np.ascontiguousarray(basic_forces(ends).transpose(3, 2, 0, 1)),
            )
            yield rows, trial
