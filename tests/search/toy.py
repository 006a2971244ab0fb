"""A small stand-in for the evaluator, on which every design can be checked by brute force."""

from itertools import product

import numpy as np
from scipy.linalg import block_diag

from optimise.checks._facets import LocalModel, excess_of
from optimise.checks._goal import Goal
from optimise.checks._records import Batch, Constraint
from optimise.search._driver import Driver
from optimise.search._methods import run_method
from optimise.search._space import Space
from optimise.sections._catalogue import find_sections

FY, E = 355e3, 210e6
GROUPS = ("column", "girder", "edge", "joist")
LENGTHS_M = (12.0, 10.0, 20.0, 60.0)
CANDIDATES = (
    ("HEA 100-180", "HEB 100-180"),
    ("IPE 160-300", "HEA 140-200"),
    ("IPE 120-240", "HEA 100-140"),
    ("IPE 100-220", "HEA 100-120"),
)


class Toy:
    """A floor whose girder and edge beam share a load by stiffness, on columns that sway.

    The joist must be no deeper than the girder, and ``joist_clearance_m`` shallower still. Every
    analysed design is logged in ``analysed``.
    """

    baseline, elements, goal = None, 4, Goal()
    constraints = (*(Constraint("strength", g) for g in GROUPS), Constraint("sway", "column", True))

    def __init__(self, *, load=1.0, wind=1.0, candidates=CANDIDATES, joist_clearance_m=0.0):
        self.load, self.wind, self.joist_clearance_m = load, wind, joist_clearance_m
        self.sections = [find_sections(names) for names in candidates]
        self.variable_of = {group: column for column, group in enumerate(GROUPS)}
        self.option_mass_kg = [7850 * m * self._table(v, "area") for v, m in enumerate(LENGTHS_M)]
        self.admissible = [np.ones(len(sections), dtype=bool) for sections in self.sections]
        names = sorted({section.name for sections in self.sections for section in sections})
        self.kinds = [np.array([names.index(s.name) for s in each]) for each in self.sections]
        self.analysed = []

    def __call__(self, X):
        self.analysed.extend(map(tuple, X.tolist()))
        return self._check(X)

    def examine(self, X):
        moments = self._moments(X)
        predicted = []
        for variable, sections in enumerate(self.sections):
            table = moments[:, [variable]] / (FY * self._table(variable, "wpl_y"))
            swapped = X.copy()
            for option in range(len(sections)):
                swapped[:, variable] = option
                if GROUPS[variable] in ("girder", "joist"):
                    table[:, option] = np.maximum(table[:, option], self.misfit(swapped))
            predicted.append(table)
        return self(X), predicted

    def linearise(self, x, scale):
        """No sensitivities: the search must learn how the groups move each other."""
        batch, predicted = self.examine(x[None])
        excess = excess_of(batch.utilisation[0] * scale)
        own = (excess_of(table * scale[v]) - excess[v] for v, table in enumerate(predicted))
        change = np.pad(block_diag(*own), ((0, 1), (0, 0)))
        return batch, LocalModel(np.arange(len(excess)), excess, change, 0 * change)

    def refute(self, X, suspects):
        batch = self(X)
        named = np.arange(len(self.constraints)) == suspects[:, None]
        return Batch(batch.mass_kg, batch.utilisation * named)

    def price(self, X, objective):
        return sum(table[X[:, v]] for v, table in enumerate(self.option_prices(objective)))

    def option_prices(self, objective):
        """I sections are cheap to buy, and H sections low in carbon."""
        rates = {"mass": (1.0, 1.0), "cost": (1.0, 1.4), "carbon": (2.5, 1.0)}[objective]
        return [
            mass * [rates[section.name.startswith("HE")] for section in sections]
            for mass, sections in zip(self.option_mass_kg, self.sections, strict=True)
        ]

    def distinct(self, X):
        kinds = np.column_stack([kind[X[:, v]] for v, kind in enumerate(self.kinds)])
        return np.array([len(set(row)) for row in kinds.tolist()], dtype=int)

    def misfit(self, X):
        ratio = (self._of(X, 3, "h") + self.joist_clearance_m) / self._of(X, 1, "h")
        return np.where(ratio > 1, ratio, 0.0)

    def design(self, x):
        return {group: self.sections[v][x[v]] for v, group in enumerate(GROUPS)}

    def optimum_kg(self):
        """By brute force, with no code of the search."""
        batch = self._check(np.array(list(product(*(range(len(s)) for s in self.sections)))))
        return batch.mass_kg[batch.feasible].min()

    def mass_of(self, design):
        return sum(7850 * m * design[g].area for g, m in zip(GROUPS, LENGTHS_M, strict=True))

    def solve(self, method, *, seed=1, cap=None, progress=None):
        driver = Driver(Space(self), chunk_size=32, cap=cap, progress=progress)
        return run_method(driver, method, seed)

    def _table(self, variable, name):
        return np.array([getattr(section, name) for section in self.sections[variable]])

    def _of(self, X, variable, name):
        return self._table(variable, name)[X[:, variable]]

    def _moments(self, X):
        column, girder, edge, _ = (self._of(X, v, "iy") for v in range(4))
        share = girder / (girder + 2 * edge)
        fixity = column / (column + girder)
        moments = [60 * share * fixity, 150 * share, 75 * (1 - share), np.full(len(X), 35.0)]
        return self.load * np.column_stack(moments)

    def _check(self, X):
        resistance = FY * np.column_stack([self._of(X, v, "wpl_y") for v in range(4)])
        strength = self._moments(X) / resistance
        strength[:, 3] = np.maximum(strength[:, 3], self.misfit(X))
        sway = self.wind * (300 / self._of(X, 0, "iz") + 600 / self._of(X, 2, "iy")) / E
        mass = sum(table[X[:, v]] for v, table in enumerate(self.option_mass_kg))
        return Batch(mass, np.column_stack([strength, sway]))
