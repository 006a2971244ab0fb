"""The methods side by side on the shipped studies: mass, analyses and time."""

import json
import time
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

from optimise.study._problem import load_problem
from optimise.study._running import run_search

ROOT = Path(__file__).parents[1]
RECORDS = json.loads((ROOT / "tests/data/benchmarks/records.json").read_text())
PROBLEMS = (*RECORDS, "stage", "grandstand", "fuseis", "museum", "stadium")
SLOW = ("fuseis", "museum", "stadium")  # a run takes minutes
CAPS = {"truss10": 500, "truss25": 500, "truss72": 500, "truss200": 1000}
ROUNDING_KG = 1e-3  # of the records


@dataclass(frozen=True)
class Run:
    """``mass_kg`` is None if nothing passed. A ``stopped`` run has had no final check."""

    mass_kg: float | None
    analyses: int
    found_after: int
    seconds: float
    stopped: bool


class StopError(Exception):
    """Ends a run from its progress report."""


def run_once(problem, jobs, *, target_kg=0.0, most_seconds=None, **search):
    """One whole `run`: in CPU time with one job, and by the clock with more."""
    settings = problem.settings
    settings = settings.model_copy(update={"search": settings.search.model_copy(update=search)})
    clock = time.process_time if jobs == 1 else time.perf_counter
    history, start = [], clock()

    def progress(count, mass_kg, _):
        history.append((count, mass_kg))
        late = most_seconds is not None and clock() - start > most_seconds
        if late or (mass_kg is not None and mass_kg <= target_kg):
            raise StopError

    try:
        result = run_search(replace(problem, settings=settings), jobs, progress)
    except StopError:
        (analyses, mass_kg), stopped = history[-1], True
    else:
        mass_kg = result.best.mass_kg if result.best.feasible else None
        analyses, stopped = result.evaluations, False
    near = (n for n, kg in history if kg and mass_kg and abs(kg - mass_kg) < ROUNDING_KG)
    return Run(mass_kg, analyses, next(near, analyses), clock() - start, stopped)


def budget(name, method, cap, auto, options):
    """`plain-ga` gets a multiple of what `auto` spent with the same seed, or else of its cap."""
    if method != "plain-ga":
        return {"evaluations": cap}
    spent = auto.analyses if auto and not auto.stopped else cap
    limits = {"evaluations": options.ga_cap or (spent and options.ga_factor * spent)}
    if name == "stadium" and auto and options.ga_time_factor:
        limits["most_seconds"] = options.ga_time_factor * auto.seconds
    return limits


def compare(options):
    """Print a line per run, and a summary per problem and method."""
    print("problem    method   seed     mass kg  over record  analyses  found after  seconds")
    for name in options.problems:
        suffix = "json" if name in RECORDS else "toml"
        problem = load_problem(ROOT / "studies" / f"{name}.{suffix}")
        cap = CAPS.get(name, problem.settings.search.evaluations)
        cap = cap if options.cap is None else options.cap or None
        record = RECORDS.get(name, {}).get("mass_kg")
        goal_kg = record * (1 + options.within / 100) + ROUNDING_KG if record else 0.0
        seeds = options.seeds or range(3 if name in SLOW else 10)
        runs = {method: {} for method in sorted(options.methods)}  # so that `auto` comes first
        for method, by_seed in runs.items():
            for seed in seeds[:1] if method == "resize" else seeds:
                by_seed[seed] = run = run_once(
                    problem,
                    options.jobs,
                    target_kg=goal_kg * options.stop_at_record,
                    method=method,
                    seed=seed,
                    **budget(name, method, cap, runs.get("auto", {}).get(seed), options),
                )
                print(f"{name:10} {method:8} {seed:4} {line(run, record)}", flush=True)
        for method, by_seed in runs.items():
            print(f"= {name} {method}: {summary(list(by_seed.values()), goal_kg)}", flush=True)


def line(run, record):
    """One run's columns."""
    mass = f"{run.mass_kg:.2f}" if run.mass_kg else "none passes"
    over = f"{100 * (run.mass_kg / record - 1):+z.3f} %" if record and run.mass_kg else ""
    return (
        f"{mass:>11} {over:>12} {run.analyses:9} {run.found_after:12} {run.seconds:8.1f}"
        + "  stopped, with no final check" * run.stopped
    )


def summary(runs, goal_kg):
    """The range of the masses, and medians."""
    masses = sorted(run.mass_kg or float("inf") for run in runs)
    reached = f"; {sum(kg <= goal_kg for kg in masses)} of {len(runs)} reach the record"
    return (
        f"{masses[0]:.2f} to {masses[-1]:.2f} kg; median {median(masses):.2f} kg, "
        f"{median(run.analyses for run in runs):.0f} analyses, "
        f"{median(run.seconds for run in runs):.1f} s" + reached * bool(goal_kg)
    )
