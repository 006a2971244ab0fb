"""Time per design of the default stage's analysis, beside OpenSeesPy doing the same work.

    python -m benchmarks.analysis_speed

The work is one factorisation, every load case, the end forces of every element, and the modes.
Both sides prepare untimed whatever no design changes. OpenSeesPy keeps one model and updates its
sections, takes member loads as ready-made nodal loads, factorises once for all cases, and finds
only the six longest periods where we find every mode. Times are CPU time on one thread.
"""

import sys
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.speed.peers import basic_forces, factorise_once
from benchmarks.speed.timing import hardware, timed
from optimise.checks._block import Problem, Trial
from optimise.checks._evaluator import Evaluator
from optimise.model._loads import LoadCase
from optimise.model._model import FIXED, Support
from tests.oracles.bars import masses_of
from tests.oracles.opensees import OpenSees
from tests.theatre.units import build

DESIGNS, BATCH, PERIODS = 200, 50, 6


class Rival:
    """OpenSeesPy, prepared for many designs of one structure."""

    def __init__(self, ops, structure):
        self._ops, self._structure = ops, structure
        model = structure.model
        self._own_weight = np.array([case.self_weight for case in model.cases])
        unweighted = replace(model, cases=tuple(replace(c, self_weight=0.0) for c in model.cases))
        self._fixed = self._clamped(unweighted, structure.baseline)

        # What a unit area of each group weighs, with the other groups weightless.
        weighed = replace(model, cases=(LoadCase("own", "permanent", 1.0),))
        weighed = replace(weighed, masses=replace(model.masses, from_cases={"own": 1.0}, nodal={}))
        each = [self._clamped(weighed, structure.baseline, group) for group in structure.groups]
        self._per_area = [np.array(part) for part in zip(*each, strict=True)]
        self._own_mass = sum(
            model.masses.from_cases.get(c.name, 0) * c.self_weight for c in model.cases
        )

        built = OpenSees(ops, structure, structure.baseline, {})
        self._nodes = list(built.node.values())
        self._elements = [(bar, elements[0][0]) for bar, elements in built.elements.items()]
        self._members = {
            group.name: [
                (bar.member.kind, tag)
                for bar, tag in self._elements
                if bar.member.group == group.name
            ]
            for group in structure.groups
        }
        self._moves = np.array(
            [f in model.masses.directions for f in ("ux", "uy", "uz", *[""] * 3)]
        )
        self._first_pattern = 1_000_000
        for number, loads in enumerate(self._fixed[0]):
            ops.timeSeries("Rectangular", self._first_pattern + number, number + 0.5, number + 1.5)
            self._add_pattern(number, loads)
        factorise_once("BandSPD", "RCM")

    def _clamped(self, model, design, weighed=None):
        """Nodal loads, fixed-end forces and masses, from the model with every node held."""
        groups = tuple(
            replace(
                g,
                material=replace(
                    g.material,
                    unit_weight=(g is weighed) * g.material.unit_weight / design[g.name].area,
                ),
            )
            for g in self._structure.groups
        )
        # The solver needs one freedom that is not held.
        spare = Support(**dict.fromkeys(("ux", "uy", "uz", "rx", "ry", "rz"), 1.0))
        held = replace(
            model,
            nodes={**model.nodes, "spare": (0, 0, 0)},
            supports=dict.fromkeys(model.nodes, FIXED) | {"spare": spare},
        )
        cases = {case.name: {case.name: 1.0} for case in model.cases}
        built = OpenSees(
            self._ops, replace(self._structure, model=held, groups=groups), design, cases
        )
        loads, forces = [], []
        for case in built.loads.values():
            built.run(case)
            loads.append([built.reaction(node) for node in model.nodes])
            forces.append([built.end_forces(bar)[0] for bar in built.elements])
        return (
            -np.array(loads),
            np.array(forces),
            np.array([*masses_of(model, built.bars).values()]),
        )

    def _add_pattern(self, number, loads):
        self._ops.pattern("Plain", self._first_pattern + number, self._first_pattern + number)
        for node, actions in zip(self._nodes, loads.tolist(), strict=True):
            if any(actions):
                self._ops.load(node, *actions)

    def __call__(self, sections):
        """End forces (cases, elements, 12) and periods, for one section per group."""
        ops = self._ops
        for members, section in zip(self._members.values(), sections, strict=True):
            ops.setParameter("-val", section.area, "-ele", *(tag for _, tag in members), "A")
            if beams := [tag for kind, tag in members if kind == "beam"]:
                for name, value in (("Iy", section.iy), ("Iz", section.iz), ("J", section.it)):
                    ops.setParameter("-val", value, "-ele", *beams, name)
        areas = np.array([section.area for section in sections])
        own_loads, own_forces, own_masses = (np.tensordot(areas, a, 1) for a in self._per_area)
        loads, forces, masses = self._fixed
        for number in np.flatnonzero(self._own_weight).tolist():
            ops.remove("loadPattern", self._first_pattern + number)
            self._add_pattern(number, loads[number] + self._own_weight[number] * own_loads[0])
        masses = np.outer(masses + self._own_mass * own_masses, self._moves)
        for node, mass in zip(self._nodes, masses.tolist(), strict=True):
            ops.mass(node, *mass)

        ops.reset()
        ops.algorithm("Linear", "-factorOnce")
        found = []
        for _ in loads:
            ops.analyze(1)
            found.append([ops.eleResponse(tag, "localForce") for _, tag in self._elements])
        forces = forces + found + self._own_weight[:, None, None] * own_forces
        return forces, 2 * np.pi / np.sqrt(ops.eigen(PERIODS))


def ours(problem, choice):
    """Basic forces (6, elements, designs, cases) and periods (designs, modes), batch by batch."""
    forces, periods = [], []
    for start in range(0, choice.shape[1], BATCH):
        response = Trial(problem, choice[:, start : start + BATCH]).response
        forces.append(response.stiffness.columns.forces)
        periods.append(response.modes.periods)
    return forces, periods


def per_design(work):
    """The result, and the time in ms."""
    result, seconds = timed(work)
    return result, 1000 * seconds / DESIGNS


def differences(our_results, their_results):
    """The largest relative difference in end moments and torques, and in periods."""
    forces = np.concatenate(our_results[0], axis=2).transpose(2, 3, 1, 0)[..., 1:]
    periods = np.concatenate(our_results[1])[:, :PERIODS]
    their_forces, their_periods = map(np.array, zip(*their_results, strict=True))
    moments = basic_forces(their_forces)[..., 1:]
    error = np.abs(forces - moments).max(axis=(1, 2, 3)) / np.abs(moments).max(axis=(1, 2, 3))
    return error.max(), np.abs(periods / their_periods - 1).max()


def main():
    import openseespy.opensees as ops

    structure = build("stage")
    problem = Problem(replace(structure, order="first"))
    rng = np.random.default_rng(1)
    choice = rng.integers(problem.option_counts, size=(DESIGNS, len(structure.groups))).T
    choice += problem.first_option[:, None]
    designs = [[problem.options[option][0] for option in design] for design in choice.T]
    evaluator = Evaluator(structure)
    X = np.column_stack([rng.choice(np.flatnonzero(ok), DESIGNS) for ok in evaluator.admissible])

    with threadpool_limits(1):
        rival = Rival(ops, structure)
        our_results, our_time = per_design(lambda: ours(problem, choice))
        their_results, their_time = per_design(lambda: [rival(design) for design in designs])
        _, whole_time = per_design(lambda: evaluator(X))
    force_error, period_error = differences(our_results, their_results)

    analysis = problem.analysis
    print(f"{hardware()}, one thread")
    print(
        f"Stage: {len(analysis.mesh.length)} elements, {analysis.frame.size} unknowns, "
        f"{len(structure.model.cases)} load cases; {DESIGNS} random designs"
    )
    print(f"Largest difference: {force_error:.1e} in end moments, {period_error:.1e} in periods")
    print(f"Our analysis        {our_time:7.3f} ms per design")
    print(f"OpenSeesPy {ops.version():<8} {their_time:7.3f} ms per design")
    print(f"Ratio               {their_time / our_time:7.1f}")
    print(
        f"Whole evaluator     {whole_time:7.3f} ms per design, {1000 / whole_time:.0f} designs/s "
        f"(rules 'code', {len(structure.model.combinations)} combinations)"
    )
    if max(force_error, period_error) > 1e-6:
        sys.exit("The two programs disagree, so their times cannot be compared.")


if __name__ == "__main__":
    main()
