"""A sweep's speed on one and two workers, and its memory: python -m benchmarks.sweep_speed

Each figure comes from a whole sweep in a new process and an empty folder. Time is by the clock, so
leave the machine idle. Memory is the peak resident size as Linux reports it.
"""

import argparse
import multiprocessing
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.speed.timing import hardware, in_new_process, peak_mb, print_table
from optimise.study._problem import load_problem
from optimise.study._sweep._run import run_sweep
from tests.study.narrow import NARROW
from tests.sweep.bracket import LIMITS, bracket


def grandstand(points):
    """The grandstand with short lists, at sampled sites."""
    sites = {"site.agR": {"from": 0.16, "to": 0.36}, "site.vb": {"from": 27, "to": 33}}
    return load_problem(NARROW | {"sweep": sites | {"samples": points}})


def truss(points):
    """Two bars under sampled stress limits: so cheap that only the sweep's own memory shows."""
    return load_problem(bracket({LIMITS: {"from": 60, "to": 240}, "samples": points}))


def measure(study, points, jobs):
    """Seconds, and the peak MB of this process and of its largest worker."""
    workers_mb = 0.0

    def watch(*_):
        nonlocal workers_mb
        peaks = [peak_mb(worker.pid) for worker in multiprocessing.active_children()]
        workers_mb = max([workers_mb, *peaks])

    with TemporaryDirectory() as folder:
        start = time.perf_counter()
        summary = run_sweep(study(points), Path(folder), jobs=jobs, progress=watch)
        seconds = time.perf_counter() - start
    if failed := [row["error"] for row in summary["rows"] if row["mass_kg"] is None]:
        raise RuntimeError(f"{len(failed)} points failed: {failed[0]}")
    return seconds, peak_mb(), workers_mb


def speed(points):
    seconds = {jobs: in_new_process(measure, grandstand, points, jobs)[0] for jobs in (1, 2)}
    columns = {
        f"--jobs {jobs}": {
            "Seconds": f"{taken:.1f}",
            "Points a minute": f"{60 * points / taken:.1f}",
            "Against one worker": f"{seconds[1] / taken:.2f}",
        }
        for jobs, taken in seconds.items()
    }
    print_table(f"Grandstand, {points} points", columns)


def memory(sizes):
    columns = {}
    for points in sizes:
        seconds, client, worker = in_new_process(measure, truss, points, 2)
        columns[f"{points:,} points"] = {
            "Client, peak MB": f"{client:.0f}",
            "Largest worker, peak MB": f"{worker:.0f}",
            "Seconds": f"{seconds:.1f}",
        }
    print_table("Two-bar truss, --jobs 2", columns)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, default=36, help="for speed; 0 leaves it out")
    parser.add_argument("--sizes", type=int, nargs="*", default=[100, 1000], help="for memory")
    options = parser.parse_args()
    print(hardware())
    if options.points:
        speed(options.points)
    if options.sizes:
        memory(options.sizes)


if __name__ == "__main__":
    main()
