"""One design, analysed and checked from scratch with no row skipped."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from optimise.analysis._summary import summarise
from optimise.checks._block import Block, Blocks, Problem, Trial
from optimise.checks._evaluator import blas_threads, fail_closed, group_mass_kg, prepare_checks
from optimise.checks._objectives import indicative_rates, objective_values
from optimise.checks._records import FAILED, Assessment, Finding, GroupResult, Remarks
from optimise.checks._reserve import spent_reserves
from optimise.checks._structure import Design, Structure

_SINGULAR = Finding(
    "singular stiffness",
    "",
    FAILED,
    remedy="the members differ too much in stiffness; look for a slip of units",
)


def trial_of(structure: Structure, design: Design) -> Trial:
    """The trial of one design, whose sections need not be candidates."""
    groups = tuple(
        replace(g, candidates=(design[g.name],), offered=g.candidates) for g in structure.groups
    )
    return Trial(Problem(replace(structure, groups=groups)), np.arange(len(groups))[:, None])


def assess(structure: Structure, design: Design) -> Assessment:
    """Every check of the structure on this design."""
    trial = trial_of(structure, design)
    with blas_threads().limit(limits=1):
        checks = prepare_checks(trial.problem)
        return assessment_of(structure, trial, checks, list(findings_by_block(trial, checks)))


def findings_by_block(trial: Trial, checks: Blocks) -> dict[Finding, Block | None]:
    """Each finding, made finite, with the block that it comes from."""
    found: dict[Finding, Block | None] = {}
    for block in () if trial.response.singular[0] else checks.leaves():
        for each in block.findings(trial):
            found[replace(each, utilisation=float(fail_closed(np.array(each.utilisation))))] = block
    # A later factorisation may fail where the first did not.
    return {_SINGULAR: None} if trial.response.singular[0] else found


def assessment_of(
    structure: Structure, trial: Trial, checks: Blocks, found: Sequence[Finding]
) -> Assessment:
    """The findings in order, with each group's mass and the remarks."""
    design = {group.name: group.candidates[0] for group in trial.problem.structure.groups}
    remarks = Remarks() if trial.response.singular[0] else checks.remarks(trial)
    if trial.response.singular[0]:  # a remark's own factorisation may have failed
        found, remarks = [_SINGULAR], Remarks()
    # Among equals the first stays first: the plain check before the interaction that repeats it.
    findings = sorted(
        [*found, *spent_reserves(structure, found, checks.constraints)],
        key=lambda f: -round(f.utilisation, 12),
    )
    governing = {finding.group: finding for finding in reversed(findings)}
    masses = group_mass_kg(trial, checks)[:, 0]
    groups = {
        group.name: GroupResult(
            design[group.name].name,
            1e4 * design[group.name].area,
            float(mass),
            governing.get(group.name, Finding("unloaded", "", 0.0, group.name)),
        )
        for group, mass in zip(structure.groups, masses, strict=True)
    }
    own = (*_idle_earthquake(trial), *indicative_rates(structure, design))
    remarks = Remarks(
        tuple(dict.fromkeys((*structure.warnings, *remarks.warnings, *own))),
        tuple(dict.fromkeys((*structure.not_checked, *remarks.not_checked))),
        remarks.figures,
        structure.defaults,
    )
    by_group = {name: group.mass_kg for name, group in groups.items()}
    values = objective_values(structure, design, by_group, findings, checks.constraints)
    mass_kg = float(masses.sum())
    return Assessment(structure.rules, mass_kg, groups, tuple(findings), remarks, values)


def _idle_earthquake(trial: Trial) -> Iterator[str]:
    analysis = trial.problem.analysis
    if len(analysis.seismic) and not trial.response.singular[0]:
        for axis in analysis.shaking.axes:
            if trial.response.modes.moving_mass[0, axis] == 0:
                yield f"No mass can move along {'xy'[axis]}, so that earthquake loads nothing."


def analyse(structure: Structure, design: Design, *, second_order: bool = False) -> dict[str, Any]:
    """Displacements, reactions, forces, periods and buckling factors, ready for JSON."""
    if second_order:
        structure = replace(structure, order="second")
    with blas_threads().limit(limits=1):
        summary = summarise(trial_of(structure, design).response, second_order=second_order)
    return summary | {"warnings": [*structure.warnings, *summary["warnings"]]}
