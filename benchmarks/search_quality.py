"""How often `auto` finds the exhaustive optimum of a narrowed problem, and how soon.

    python benchmarks/search_quality.py [--cases 20] [--first 0] [--seeds 5] [--cap 600]

Each case is the stage or the grandstand with a random site, spans, rule set and grouping, and with
random candidate lists that make about ten thousand designs. With --full, the methods are compared
on the two default structures instead, with their whole lists. Everything runs on one core.
"""

import argparse
import time
from dataclasses import replace
from math import prod

import numpy as np
from threadpoolctl import threadpool_limits

from optimise.checks._evaluator import Evaluator
from optimise.checks._generator import Setting
from optimise.checks._records import Batch
from optimise.model._site import Site
from optimise.search._driver import Driver
from optimise.search._methods import run_method
from optimise.search._space import Space
from structures.theatre import GRANDSTAND, STAGE

DESIGNS = 10_000
SPANS = {
    "stage": {"Lx": (3.0, 6.0), "Ly": (3.0, 6.0), "H": (0.6, 2.0)},
    "grandstand": {"Lx": (2.5, 6.0), "t": (0.9, 1.4), "r": (0.25, 0.55)},
}


class Replay:
    """An evaluator that keeps its answers, so that many searches share the cost of a design."""

    def __init__(self, evaluator):
        self._evaluator = evaluator
        self._utilisation = {}

    def __getattr__(self, name):
        return getattr(self._evaluator, name)

    def __call__(self, X):
        rows = list(map(tuple, X.tolist()))
        if new := [row for row in rows if row not in self._utilisation]:
            batch = self._evaluator(np.array(new))
            self._utilisation.update(zip(new, batch.utilisation, strict=True))
        return Batch(self.mass_kg(X), np.array([self._utilisation[row] for row in rows]))


def solve(evaluator, method, seed=0, cap=None):
    """The best trial, the evaluations spent, and those spent when the best was found."""
    history = []
    driver = Driver(
        Space(evaluator),
        chunk_size=32,
        cap=cap,
        progress=lambda count, mass, _: history.append((count, mass)),
    )
    outcome = run_method(driver, method, seed)
    found_at = next(count for count, mass in history if mass == history[-1][1])
    return driver.archive.best, outcome.evaluations, found_at


def random_structure(generator, rng):
    """A structure somewhere in the generator's range, and a label for it."""
    spans = {k: round(rng.uniform(*limits), 2) for k, limits in SPANS[generator.name].items()}
    site = {
        "agR": float(rng.choice([0.0, 0.16, 0.24, 0.36])),
        "ground": str(rng.choice(list("ABCDE"))),
        "vb": float(rng.choice([27.0, 33.0])),
        "terrain": str(rng.choice(["0", "I", "II", "III", "IV"])),
    }
    rules = "code" if rng.random() < 0.7 else "thesis"
    grouping = "split" if rng.random() < 0.7 else "thesis"
    setting = Setting(Site(**{**generator.site, **site}), rules, grouping)
    structure = generator.build(generator.parameters(**spans), setting)
    return structure, f"{generator.name} {rules} {grouping}"


def narrowed(structure, rng):
    """Short lists, close round a resized design or spread widely; None if nothing seems to pass."""
    evaluator = Evaluator(structure)
    centre, _, _ = solve(evaluator, "resize")
    if not centre.feasible:
        return None
    # A poor but feasible design stays in, so that there is an optimum to find.
    poor, _, _ = solve(evaluator, "plain-ga", cap=100)
    kept = poor if poor.feasible else centre
    sizes = [len(sections) for sections in evaluator.sections]
    counts = [1] * len(sizes)
    while prod(counts) < DESIGNS and counts != sizes:
        growing = [v for v, size in enumerate(sizes) if counts[v] < size]
        counts[min(growing, key=lambda v: counts[v] + 2 * rng.random())] += 1
    reach = rng.choice([0.7, 1.5, 6.0])
    lists = []
    for variable, sections in enumerate(evaluator.sections):
        away = np.abs(np.arange(len(sections)) - centre.x[variable])
        order = away + reach * counts[variable] * rng.exponential(size=len(sections))
        order[kept.x[variable]] = -1
        lists.append(tuple(sections[i] for i in sorted(np.argsort(order)[: counts[variable]])))
    groups = [
        replace(group, candidates=lists[evaluator.variable_of[group.name]], baseline=None)
        for group in structure.groups
    ]
    return replace(structure, groups=tuple(groups))


def case(number):
    """The numbered problem and its label."""
    rng = np.random.default_rng(number)
    while True:
        structure, label = random_structure((STAGE, GRANDSTAND)[number % 2], rng)
        if (narrow := narrowed(structure, rng)) is not None:
            return narrow, label


def against_exhaustive(numbers, seeds, cap):
    """Print a line per case, then the totals."""
    found_at, resize_hits = [], 0
    print("case  problem                     optimum kg  exhaustive  resize  auto  found after")
    for number in numbers:
        structure, label = case(number)
        evaluator = Replay(Evaluator(structure))
        optimum, enumerated, _ = solve(evaluator, "exhaustive")

        def optimal(trial, optimum=optimum):
            return trial.feasible and trial.mass_kg <= optimum.mass_kg * (1 + 1e-12)

        resized = optimal(solve(evaluator, "resize")[0])
        runs = [solve(evaluator, "auto", seed, cap) for seed in range(seeds)]
        hits = [at for best, _, at in runs if optimal(best)]
        found_at += hits
        resize_hits += resized
        print(
            f"{number:4}  {label:26}  {optimum.mass_kg:10.1f}  {enumerated:10}  "
            f"{'yes' if resized else 'no':>6}  {len(hits):2}/{seeds}  {hits}",
            flush=True,
        )
    print(f"resize found {resize_hits} optima of {len(numbers)}")
    print(f"auto found {len(found_at)} of {len(numbers) * seeds} within {cap} evaluations")
    if found_at:
        print(f"evaluations to the optimum: median {np.median(found_at):.0f}, most {max(found_at)}")


def on_whole_lists(seeds):
    """Print a line per structure, method and seed."""
    print("structure   method    seed   mass kg  feasible  evaluations  found after  CPU s")
    for generator in (STAGE, GRANDSTAND):
        setting = Setting(Site(**generator.site))
        evaluator = Evaluator(generator.build(generator.parameters(), setting))
        for method, repeats in (("resize", 1), ("auto", seeds), ("plain-ga", seeds)):
            for seed in range(repeats):
                start = time.process_time()
                best, evaluations, found_at = solve(evaluator, method, seed)
                print(
                    f"{generator.name:10}  {method:8}  {seed:4}  {best.mass_kg:8.1f}  "
                    f"{best.feasible!s:>8}  {evaluations:11}  {found_at:11}  "
                    f"{time.process_time() - start:5.1f}",
                    flush=True,
                )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cases", type=int, default=20)
    parser.add_argument("--first", type=int, default=0, help="number of the first case")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--cap", type=int, default=600)
    parser.add_argument("--full", action="store_true", help="whole lists, no cap")
    options = parser.parse_args()
    with threadpool_limits(limits=1):
        if options.full:
            on_whole_lists(options.seeds)
        else:
            numbers = range(options.first, options.first + options.cases)
            against_exhaustive(numbers, options.seeds, options.cap)


if __name__ == "__main__":
    main()
