"""Utilisations that a study holds below 1."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from optimise._arrays import Floats
from optimise.checks._records import FAILED, FIT, LIMIT, Constraint, Finding
from optimise.checks._sheet import Sheet, Working
from optimise.checks._structure import Structure

RESERVE = "max_utilisation"


def ceilings_of(structure: Structure, constraints: Sequence[Constraint]) -> Floats:
    """(constraints,): the highest utilisation allowed."""
    of_group = {group.name: group.max_utilisation for group in structure.groups}

    def ceiling(each: Constraint) -> float:
        if each.group is not None:
            return 1.0 if each.name == FIT else of_group[each.group]
        return structure.max_utilisation if each.is_drift or each.is_stability else 1.0

    return np.array([ceiling(each) for each in constraints])


def spent_reserves(
    structure: Structure, findings: Sequence[Finding], constraints: Sequence[Constraint]
) -> list[Finding]:
    """A failure for each group, and for the whole structure, that exceeds its ceiling."""
    ceilings = _ceilings(structure)
    limits = zip(constraints, ceilings_of(structure, constraints), strict=True)
    held = {each.name for each, ceiling in limits if each.group is None and ceiling < 1}
    ranked = sorted((f for f in findings if f.check != FIT), key=lambda f: f.utilisation)
    worst = {f.group: f for f in ranked if f.group is not None or f.check in held}
    return [
        replace(
            worst[name],
            check=RESERVE,
            clause=f"{worst[name].check} is limited to {ceiling:g}",
            utilisation=min(worst[name].utilisation / ceiling, FAILED),
            remedy="raise constraints.max_utilisation"
            if ceiling == structure.max_utilisation
            else "raise the group's max_utilisation",
        )
        for name, ceiling in ceilings.items()
        if ceiling < 1 and name in worst and worst[name].utilisation > ceiling * LIMIT
    ]


def reserve_sheet(structure: Structure, finding: Finding) -> Sheet:
    """For one of the findings of ``spent_reserves``."""
    ceiling, working = _ceilings(structure)[finding.group], Working()
    working.part("Reserve")
    working.step("U_check", finding.utilisation * ceiling, "", "highest utilisation of any check")
    working.step("U_max", ceiling, "", "what the study allows")
    return working.ratio(finding.utilisation, finding.clause, "{U_check} / {U_max}")


def _ceilings(structure: Structure) -> dict[str | None, float]:
    ceilings: dict[str | None, float] = {g.name: g.max_utilisation for g in structure.groups}
    return ceilings | {None: structure.max_utilisation}
