"""From a cold start to a design near the best known: our search against pymoo on OpenSeesPy.

Each side runs in a new process, whose CPU time includes starting Python and every import.
"""

import compileall
import time
from contextlib import suppress
from pathlib import Path

import optimise
from benchmarks.speed.timing import in_new_process, print_table

NEAR = 1.005
SIZE = 600


class _Stop(Exception):
    pass


def race(options):
    compileall.compile_dir(Path(optimise.__file__).parent, quiet=1)  # as installing does
    runs = [in_new_process(_ours, seed) for seed in range(1, options.seeds + 1)]
    best = min(options.best_kg, *(mass for _, _, mass in runs))
    print(f"\nBest known: {best:,.0f} kg")
    columns, times = {}, []
    for seed, (marks, trace, mass) in enumerate(runs, 1):
        near = [(seconds, count) for seconds, count, held in trace if held <= NEAR * best]
        seconds, count = near[0] if near and mass <= NEAR * best else (float("inf"), 0)
        times.append(seconds)
        columns[f"Seed {seed}"] = {name: f"{value:.2f}" for name, value in marks.items()} | {
            "Within 0.5 %": f"{seconds:.2f}",
            "Designs by then": str(count),
            "Final mass, kg": f"{mass:,.0f}",
        }
    print_table("Ours, s from the start", columns)
    ours = sorted(times)[len(times) // 2]
    if ours == float("inf"):
        print("Our search did not get there.")
    elif options.multiple:
        seconds, count, mass = in_new_process(_peer, NEAR * best, options.multiple * ours)
        held = f"{mass:,.0f} kg, {mass / best - 1:.1%} above" if mass else "nothing feasible"
        bound = "" if mass and mass <= NEAR * best else "more than "
        print(f"\npymoo on OpenSeesPy: {held} after {count:,} designs and {seconds:.1f} s")
        print(f"Ratio to our median of {ours:.2f} s: {bound}{seconds / ours:.1f}")


def _ours(seed):
    """Times of the stages, (time, designs, mass) after each batch, and the checked final mass."""
    from benchmarks.frames import SIZES, study
    from optimise import load
    from optimise.study._running import run_search

    marks, trace = {"Imported": time.process_time()}, []
    loaded = load(study(*SIZES[SIZE]), {"search.seed": seed})
    marks["Study read"] = time.process_time()

    def progress(count, mass_kg, _):
        marks.setdefault("First design analysed", time.process_time())
        if mass_kg is not None:
            trace.append((time.process_time(), count, mass_kg))

    best = run_search(loaded._problem, 1, progress).best
    marks["Run ended"] = time.process_time()
    return marks, trace, best.mass_kg if best.feasible else float("inf")


def _peer(target_kg, limit):
    """Seconds, designs and the best feasible mass, at the target or the time limit."""
    from benchmarks.frames import SIZES, study
    from benchmarks.speed.checked_peer import CheckedPeer
    from optimise import load
    from optimise.search._driver import Driver
    from optimise.search._plain_ga import plain_ga
    from optimise.search._space import Space

    evaluator = CheckedPeer(load(study(*SIZES[SIZE]))._problem.structure)
    state = [0.0, 0, None]

    def progress(count, mass_kg, _):
        seconds = time.process_time() - evaluator.uncounted
        if mass_kg != state[2]:
            print(f"  pymoo: {mass_kg:,.0f} kg after {seconds:.0f} s", flush=True)
        state[:] = seconds, count, mass_kg
        if seconds >= limit or (mass_kg is not None and mass_kg <= target_kg):
            raise _Stop

    driver, seed = Driver(Space(evaluator), progress=progress), 1
    with suppress(_Stop):
        while True:  # A population that breeds nothing new starts afresh.
            driver.drive(plain_ga(driver.space, seed, stop_at_stall=False))
            seed += 1
    return state
