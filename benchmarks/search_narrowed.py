"""`auto` against enumeration, on structures with random sites, spans and short lists."""

import time
from dataclasses import replace
from itertools import product
from math import prod

import numpy as np

from optimise.checks._evaluator import Evaluator
from optimise.checks._generator import Setting
from optimise.checks._goal import Goal
from optimise.checks._records import Batch
from optimise.model._site import Site
from optimise.search._driver import Driver
from optimise.search._methods import run_method
from optimise.search._space import Space
from structures.fuseis import FUSEIS
from structures.theatre import GRANDSTAND, STAGE

GENERATORS = {generator.name: generator for generator in (STAGE, GRANDSTAND, FUSEIS)}
SPANS = {
    "stage": {"Lx": (3.0, 6.0), "Ly": (3.0, 6.0), "H": (0.6, 2.0)},
    "grandstand": {"Lx": (2.5, 6.0), "t": (0.9, 1.4), "r": (0.25, 0.55)},
    "fuseis": {"Lx": (5.0, 7.0), "Ly": (6.0, 7.5), "Lf": (2.0, 2.5)},
}
OPEN_AIR = {
    "agR": (0.0, 0.16, 0.24, 0.36),
    "ground": "ABCDE",
    "vb": (27.0, 33.0),
    "terrain": ("0", "I", "II", "III", "IV"),
}
SITES = {
    "stage": OPEN_AIR,
    "grandstand": OPEN_AIR,
    "fuseis": {"agR": (0.16, 0.20, 0.24), "ground": "ABC"},
}
DRAWS = 30


class Replay:
    """An evaluator that keeps its answers, so that many searches share the cost of a design."""

    def __init__(self, evaluator):
        self._evaluator = evaluator
        self._utilisation = {}
        self._models = {}

    def __getattr__(self, name):
        return getattr(self._evaluator, name)

    def __call__(self, X):
        rows = list(map(tuple, X.tolist()))
        if new := [row for row in rows if row not in self._utilisation]:
            batch = self._evaluator(np.array(new))
            self._utilisation.update(zip(new, batch.utilisation, strict=True))
        return Batch(self.mass_kg(X), np.array([self._utilisation[row] for row in rows]))

    def linearise(self, x, scale):
        if (key := (x.tobytes(), scale.tobytes())) not in self._models:
            self._models[key] = self._evaluator.linearise(x, scale)
        return self._models[key]


def solve(evaluator, method, seed=0, cap=None):
    """The best trial, the outcome, and the evaluations spent when the best was found."""
    history = []
    driver = Driver(
        Space(evaluator),
        chunk_size=32,
        cap=cap,
        progress=lambda count, mass, _: history.append((count, mass)),
    )
    outcome = run_method(driver, method, seed)
    found_at = next(count for count, mass in history if mass == history[-1][1])
    return driver.archive.best, outcome, found_at


def random_structure(generator, rng):
    """A structure somewhere in the generator's range, and a label for it."""
    spans = {k: round(rng.uniform(*limits), 2) for k, limits in SPANS[generator.name].items()}
    site = {key: values[rng.integers(len(values))] for key, values in SITES[generator.name].items()}
    rules = "code" if rng.random() < 0.7 else "thesis"
    grouping = "split" if rng.random() < 0.7 else "thesis"
    setting = Setting(Site(**{**generator.site, **site}), rules, grouping)
    structure = generator.build(generator.parameters(**spans), setting)
    return structure, f"{generator.name} {rules} {grouping} {site['agR']} g {site['ground']}"


def narrowed(structure, rng, designs):
    """Short lists, close round a resized design or spread widely; None if nothing seems to pass."""
    evaluator = Evaluator(structure)
    centre, _, _ = solve(evaluator, "resize", cap=40)
    if not centre.feasible:
        centre, _, _ = solve(evaluator, "auto", seed=99, cap=16)
    if not centre.feasible:
        return None
    # A poor but feasible design stays in, so that there is an optimum to find.
    poor, _, _ = solve(evaluator, "plain-ga", cap=100)
    kept = poor if poor.feasible else centre
    sizes = [len(sections) for sections in evaluator.sections]
    counts = [1] * len(sizes)
    while prod(counts) < designs and counts != sizes:
        growing = [v for v, size in enumerate(sizes) if counts[v] < size]
        counts[min(growing, key=lambda v: counts[v] + 2 * rng.random())] += 1
    reach = rng.choice([0.7, 1.5, 6.0])
    lists, used = [], set(evaluator.design(kept.x).values())
    for variable, sections in enumerate(evaluator.sections):
        away = np.abs(np.arange(len(sections)) - centre.x[variable])
        order = away + reach * counts[variable] * rng.exponential(size=len(sections))
        if len(structure.goal.objectives) > 1:  # a front needs sections that groups can share
            shared = [i for i, s in enumerate(sections) if s in used and i > kept.x[variable]]
            order[shared[: max(1, counts[variable] // 2)]] = -0.5
        order[kept.x[variable]] = -1
        lists.append(tuple(sections[i] for i in sorted(np.argsort(order)[: counts[variable]])))
    groups = [
        replace(group, candidates=lists[evaluator.variable_of[group.name]], baseline=None)
        for group in structure.groups
    ]
    return replace(structure, groups=tuple(groups))


def case(name, number, goal, designs):
    """The numbered problem and its label."""
    rng = np.random.default_rng(number)
    for _ in range(DRAWS):
        structure, label = random_structure(GENERATORS[name], rng)
        if (narrow := narrowed(replace(structure, goal=goal), rng, designs)) is not None:
            return narrow, label
    raise SystemExit(f"{name}, case {number}: found nothing feasible in {DRAWS} draws")


def answer(structure, evaluator, outcome):
    """The distinct sections and the mass of each design of the front; or the optimum's mass."""

    def mass_kg(design):
        x = [names.index(design[group].name) for group, names in evaluator.options.items()]
        return round(float(evaluator.mass_kg(x)[0]), 4)

    def distinct(design):
        return len({(design[group.name].name, group.material) for group in structure.groups})

    if len(structure.goal.objectives) > 1:
        return sorted({(distinct(design), mass_kg(design)) for design in outcome.front})
    return mass_kg(outcome.design) if outcome.feasible else None


def against_exhaustive(options):
    """Print a line per run, and a count per case."""
    goal = Goal(("mass", "distinct_sections")) if options.front else Goal()
    numbers = range(options.first, options.first + options.cases)
    for name, number in product(options.problems, numbers):
        structure, label = case(name, number, goal, options.designs)
        evaluator, start = Replay(Evaluator(structure)), time.process_time()
        _, proof, _ = solve(evaluator, "exhaustive")
        truth = answer(structure, evaluator, proof)
        print(
            f"case {number}, {label}: {truth} from {proof.evaluations} of "
            f"{Space(evaluator).count} designs in {time.process_time() - start:.0f} s",
            flush=True,
        )
        for method in options.methods:
            seeds, hits = [0] if method == "resize" else options.seeds, 0
            for seed in seeds:
                _, outcome, found_at = solve(evaluator, method, seed, options.cap)
                found = answer(structure, evaluator, outcome)
                hits += found == truth
                print(
                    f"  {method:8} seed {seed:2}  {outcome.evaluations:5} analyses, lightest after "
                    f"{found_at:5}  {'equal' if found == truth else f'MISSED: {found}'}",
                    flush=True,
                )
            print(f"  {method} equals the enumeration in {hits} of {len(seeds)}", flush=True)
