"""Two workers against one, by the wall clock. It needs two idle cores."""

import time
from functools import cache

import numpy as np

import optimise
from benchmarks.frames import SIZES, random_designs, study
from benchmarks.speed.timing import in_new_process, print_table, timed
from optimise.study._workers import Workers

_PARTS = 16


def workers(options):
    size = options.sizes[min(1, len(options.sizes) - 1)]
    X = random_designs(_evaluator(size), 20, seed=1)
    each = timed(lambda: _evaluator(size)(X))[1] / len(X)
    count = max(_PARTS, round(options.seconds / each))
    columns = {}
    for name, work, amount in (("`run`", _run, options.designs), ("Batch", _batch, count)):
        (one, slow), (two, fast) = (in_new_process(work, size, amount, jobs) for jobs in (1, 2))
        columns[name] = {
            "One worker, s": f"{slow:.1f}",
            "Two workers, s": f"{fast:.1f}",
            "Ratio": f"{slow / fast:.2f}",
            "Same result": "yes" if np.array_equal(one, two) else "NO",
        }
    print_table(f"{size:,} freedoms", columns)


def _run(size, cap, jobs):
    loaded = optimise.load(study(*SIZES[size]), {"search.evaluations": cap} if cap else {})
    return _by_the_wall(lambda: loaded.run(jobs=jobs).best.mass_kg)


def _batch(size, count, jobs):
    """The workers' start-up and preparation count."""
    tasks = [(size, count // _PARTS, seed) for seed in range(_PARTS)]
    return _by_the_wall(lambda: np.concatenate(Workers(jobs)(_worst, tasks)))


def _by_the_wall(work):
    from joblib.externals.loky import get_reusable_executor

    measured = timed(work, rounds=1, clock=time.perf_counter)
    get_reusable_executor(reuse=True).shutdown()  # or this process waits for its idle workers
    return measured


def _worst(task):
    size, count, seed = task
    evaluator = _evaluator(size)
    return evaluator(random_designs(evaluator, count, seed)).utilisation.max(axis=1)


@cache
def _evaluator(size):
    return optimise.load(study(*SIZES[size])).evaluator()
