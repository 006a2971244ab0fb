"""The whole evaluator beside the peers' bare analysis and beside LAPACK."""

import sys
import time
from collections import Counter

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse.csgraph import reverse_cuthill_mckee

import optimise
from benchmarks.frames import SIZES, random_designs, study
from benchmarks.speed.peers import SOLVERS, Bars, OpenSees, PyNite, basic_forces
from benchmarks.speed.timing import ROUNDS, print_table, timed

STRUCTURES = ("stage", "grandstand", "fuseis", "museum", "stadium")
_BATCH_FREEDOMS = 120_000  # designs times freedoms in one call of ours
_PEER_SHARE = 16  # the peer, whose time does not depend on the batch, gets one design in so many
_HEAVIEST_SHARES = (1 / 3, 1 / 10, 1 / 30)  # of the candidates, tried in turn
_STABLE_ALPHA = 3  # from here on, "auto" needs no second-order analysis


def frames(options):
    times, parts, orders = {}, {}, {}
    for size in options.sizes:
        count = options.designs or _BATCH_FREEDOMS // size
        loaded = optimise.load(study(*SIZES[size]))
        evaluator, heading = loaded.evaluator(), f"{size:,} freedoms"
        X = random_designs(evaluator, count, seed=1)
        times[heading] = _against_peers(loaded, evaluator, X, size <= options.pynite_up_to)
        parts[heading] = _parts(evaluator._evaluator, X)
        orders[heading] = _auto_over_first(size, evaluator, max(1, count // 2))
    print_table("Per design", times)
    print_table("Our time, ms per design", parts)
    print_table("Stable designs", orders)


def structures(options):
    columns = {}
    for name in STRUCTURES:
        evaluator, prepared = timed(lambda name=name: optimise.load(name).evaluator(), rounds=1)
        inner, rng = evaluator._evaluator, np.random.default_rng(1)
        count = options.designs or int(np.clip(6_000 // inner.elements, 2, 200))
        allowed = [np.flatnonzero(ok | ~ok.any()) for ok in inner.admissible]
        X = np.column_stack([rng.choice(each, count) for each in allowed])
        columns[name] = {
            "Elements": f"{inner.elements:,}",
            "Designs": str(count),
            "Preparation, s": f"{prepared:.2f}",
            "Per design, ms": _ms(_per_design(evaluator, X, rounds=1)),
        }
    print_table("Structure", columns)


def fastest_solver(bars, design, expected):
    """Of those solvers whose forces agree with ours."""
    times = {}
    for solver in SOLVERS:
        peer = OpenSees(bars, solver)
        peer(design)
        forces, seconds = timed(lambda peer=peer: peer(design), 1 + 2000 // len(bars.ends))
        if _difference(forces, expected) < 1e-6:
            times[solver] = seconds
    if not times:
        sys.exit("OpenSeesPy's forces differ from ours, so the times cannot be compared.")
    return min(times, key=times.get)


def our_forces(evaluator, X):
    """(designs, cases, members, 6)."""
    each = [trial.response.stiffness.columns.forces for _, trial in evaluator._trials(X)]
    return np.concatenate(each, axis=2).transpose(2, 3, 1, 0)


def _against_peers(loaded, evaluator, X, with_pynite):
    inner, bars = evaluator._evaluator, Bars(loaded._problem.structure)
    some = X[: max(1, len(X) // _PEER_SHARE)]
    designs, expected = [inner.design(x) for x in some], our_forces(inner, some)
    solver = fastest_solver(bars, designs[0], expected[0])
    peer, lapack = OpenSees(bars, solver), _Lapack(inner, X)
    ours, theirs, floor = [], [], []
    for _ in range(ROUNDS):  # in turns, so that a busy spell hits all three
        ours.append(_per_design(evaluator, X, rounds=1))
        forces, seconds = timed(lambda: [peer(design) for design in designs], rounds=1)
        theirs.append(seconds / len(designs))
        floor.append(np.mean([lapack.seconds() for _ in designs]))
    ours, theirs, floor = min(ours), min(theirs), min(floor)
    errors = [_difference(*pair) for pair in zip(forces, expected, strict=True)]
    column = {
        "Our whole evaluator, ms": _ms(ours),
        "OpenSeesPy's analysis, ms": _ms(theirs),
        "Its fastest solver": ", ".join(solver),
        "LAPACK floor, ms": _ms(floor),
        "OpenSeesPy over ours": f"{theirs / ours:.1f}",
        "Ours over the floor": f"{ours / floor:.2f}",
    }
    if with_pynite:
        pynite = PyNite(bars)
        forces, seconds = timed(lambda: pynite(designs[0]), rounds=1)
        errors.append(_difference(forces, expected[0]))
        column["PyNite's analysis, ms"] = _ms(seconds)
        column["PyNite over ours"] = f"{seconds / ours:.0f}"
    if not np.max(errors) < 1e-6:
        sys.exit("A peer's forces differ from ours, so the times cannot be compared.")
    return column | {"Largest difference in forces": f"{max(errors):.0e}"}


class _Lapack:
    """The banded factorisation and solve of one design's matrix, in its narrowest order."""

    def __init__(self, evaluator, X):
        analysis = evaluator._problem.analysis
        frame, response = analysis.frame, next(evaluator._trials(X[:1]))[1].response
        matrix = sparse.csr_array(frame.matrix(frame.stiffness(response.rigidities)))
        where = analysis.mesh.coordinates[frame.freedoms.nodal_index // 6].T
        orders = [np.lexsort(np.roll(where, shift, axis=0)) for shift in range(3)]
        orders.append(reverse_cuthill_mckee(matrix, symmetric_mode=True))
        lowers = [sparse.tril(matrix[order][:, order], format="coo") for order in orders]
        lower = min(lowers, key=lambda each: (each.row - each.col).max())
        self._band = np.zeros(((lower.row - lower.col).max() + 1, frame.size), order="F")
        self._band[lower.row - lower.col, lower.col] = lower.data
        self._loads = np.ones((frame.size, len(analysis.model.cases)), order="F")

    def seconds(self):
        band, loads = self._band.copy(order="F"), self._loads.copy(order="F")
        start = time.process_time()
        failed = dpbtrf(band, lower=1, overwrite_ab=1)[1]
        dpbtrs(band, loads, lower=1, overwrite_b=1)
        assert not failed
        return time.process_time() - start


def _parts(evaluator, X):
    """A lazy part of the analysis counts for the first check that asks for it."""
    spent = Counter()
    for _, trial in evaluator._trials(X):
        steps = [
            ("Assembly and factorisation", lambda t: t.response.stiffness),
            ("Loads, solve and end forces", lambda t: t.response.stiffness.columns),
        ]
        blocks = [block for block in evaluator._checks.leaves() if block.constraints]
        steps += [(f"Check: {block.constraints[0].name}", block.utilisation) for block in blocks]
        for name, step in steps:
            start = time.process_time()
            step(trial)
            spent[name] += time.process_time() - start
    return {name: _ms(seconds / len(X)) for name, seconds in spent.items()}


def _auto_over_first(size, first, count):
    """On random designs from the heavier candidates, without those that need second order."""
    auto = optimise.load(study(*SIZES[size], order="auto")).evaluator()
    counts = np.array([len(names) for names in first.options.values()])
    for share in _HEAVIEST_SHARES:
        lightest = (counts * (1 - share)).astype(int)
        X = np.random.default_rng(1).integers(lightest, counts, size=(count, len(counts)))
        each = (t.response.inverse_sway_factors() for _, t in auto._evaluator._trials(X))
        inverse = np.concatenate([values.max(axis=1) for values in each])
        stable = inverse * _STABLE_ALPHA < 1
        if stable.mean() >= 0.5:
            break
    else:
        return {"Designs": "too few"}
    X, alpha = X[stable], 1 / inverse[stable]
    times = [[_per_design(each, X, rounds=1) for each in (auto, first)] for _ in range(2)]
    slow, fast = np.min(times, axis=0)
    return {
        "Designs": str(len(X)),
        "Their alpha_cr": f"{alpha.min():.1f} to {alpha.max():.1f}",
        "`auto` over `first`": f"{slow / fast:.2f}",
    }


def _per_design(evaluator, X, rounds):
    return timed(lambda: evaluator(X), rounds)[1] / len(X)


def _difference(ends, expected):
    """Relative to the largest force of each load case."""
    error = np.abs(basic_forces(ends) - expected).max(axis=(1, 2))
    return (error / np.abs(expected).max(axis=(1, 2))).max()


def _ms(seconds):
    return f"{1000 * seconds:,.{2 if seconds < 0.01 else 1 if seconds < 0.1 else 0}f}"
