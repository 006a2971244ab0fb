"""What the terminal and the page both say of a design."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from optimise.report._numbers import utilisation_text
from optimise.study._problem import Problem

Record: TypeAlias = Mapping[str, Any]

WHOLE = "whole structure"
_LEAST = {"mass": "the lightest", "cost": "the cheapest", "carbon": "the lowest in carbon"}


def baseline_name(problem: Problem) -> str:
    """For the start of a sentence."""
    return "The thesis design (reconstructed)" if problem.baseline_is_source else "The baseline"


def proof_text(problem: Problem, result: Record) -> str:
    """Whether a run's winner is known to be the best."""
    least = _LEAST[problem.structure.goal.primary]
    return f"proven {least} of the candidates" if result["proven"] else "not proven optimal"


def layout_text(record: Record) -> str:
    """The values of ``[choose]`` that belong to a design."""
    return ", ".join(f"{key} = {value}" for key, value in record["chosen"].items())


def layout_note(layout: Record) -> str:
    """What became of one of a run's ``layouts``."""
    if "error" in layout:
        return "cannot be built"
    fails = "" if layout["feasible"] else layout["governing"]
    return "; ".join(filter(None, [fails, "dropped early" * layout["dropped"]]))


def families(problem: Problem) -> dict[str, list[str]]:
    """Each set of families on offer, with the groups that may take it."""
    groups: dict[str, list[str]] = {}
    for group in problem.structure.groups:
        offered = ", ".join(sorted({section.family for section in group.candidates}))
        fixed = f"only {group.candidates[0].name}" if len(group.candidates) == 1 else ""
        groups.setdefault(fixed or offered, []).append(group.name)
    return groups


def failure_text(failure: Record) -> str:
    """One failing check, and where it lies."""
    where = ", ".join(failure[key] for key in ("clause", "member", "combination") if failure[key])
    return (
        f"{failure['group'] or WHOLE}: {failure['check']} "
        f"{utilisation_text(failure['utilisation'])}" + (f" ({where})" if where else "")
    )


def worst_failures(record: Record) -> Iterator[str]:
    """The worst of each group."""
    by_group: dict[str | None, list[Record]] = {}
    for failure in record["failures"]:
        by_group.setdefault(failure["group"], []).append(failure)
    for worst, *others in by_group.values():
        yield failure_text(worst) + (f"; and {len(others)} more" if others else "")


def remedies(record: Record) -> Iterator[str]:
    """What might be changed besides the sections."""
    checks: dict[str, dict[str, None]] = {}
    for failure in record["failures"]:
        if failure["remedy"]:
            checks.setdefault(failure["remedy"], {})[failure["check"]] = None
    return (f"For {' / '.join(names)}: {remedy}" for remedy, names in checks.items())


def wider_search(problem: Problem, best: Record) -> Iterator[str]:
    """What to offer a search whose nearest miss is ``best``."""
    failing = {failure["group"] for failure in best["failures"]}
    for group in problem.structure.groups:
        if group.name not in failing:
            continue
        heaviest = max(group.candidates, key=lambda section: section.area).name
        now = f"only {heaviest}" if len(group.candidates) == 1 else f"up to {heaviest}"
        given = problem.settings.groups[group.name]
        limits = [key for key in ("max_depth_mm", "max_width_mm") if getattr(given, key)]
        relax = f", or raise its {' or '.join(limits)}" if limits else ""
        key = f"groups.{group.name}.{'areas_cm2' if given.areas_cm2 else 'sections'}"
        yield f"Offer larger or other sections in {key} (now {now}){relax}."
    if None in failing:
        change = "the geometry under [parameters]" if problem.generator else "the model"
        yield f"Offer stiffer sections under [groups], or change {change}."
    if (cap := problem.settings.search.evaluations) is not None:
        yield f"Raise or remove search.evaluations (now {cap})."
