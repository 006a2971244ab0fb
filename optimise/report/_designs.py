"""Shows checked designs, from the same records that ``--json`` prints."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from optimise.report._front import show_front, show_objectives
from optimise.report._numbers import utilisation_cell, utilisation_text
from optimise.report._studs import show_studs
from optimise.report._terminal import Cell, Terminal
from optimise.report._why import show_why
from optimise.study._problem import Problem

Record: TypeAlias = Mapping[str, Any]

_WHOLE = "whole structure"
_MAIN_CODE = "EN 1993-1-1"
_WIDTH_FOR_BOTH_MASSES = 90
_LEAST = {"mass": "the lightest", "cost": "the cheapest", "carbon": "the lowest in carbon"}
# Stands for a group that the baseline's layout lacks.
_ABSENT = {"section": "-", "utilisation": 0.0, "mass_kg": 0.0}


def show_check(out: Terminal, problem: Problem, record: Record, *, is_baseline: bool) -> None:
    """One design, group by group, and all that it fails."""
    _show_title(out, problem)
    _show_groups(out, record)
    subject = _baseline_name(problem) if is_baseline else "The design"
    out.say()
    _show_verdict(out, subject, record)
    _show_layout(out, record)
    out.bullets("Failing checks", map(_failure, record["failures"]))
    out.bullets("What might be changed", _remedies(record))
    _show_remarks(out, record)


def show_run(out: Terminal, problem: Problem, result: Record) -> None:
    """The baseline beside the optimum; or the nearest miss, and what stands in its way."""
    best = result["best"]
    label = "New" if best["feasible"] else "Nearest"
    _show_title(out, problem)
    if result["baseline"]:
        _show_side_by_side(out, problem, result["baseline"], best, label)
    else:
        _show_groups(out, best)
    out.say()
    searched = f"{result['evaluations']} designs analysed"
    if best["feasible"]:
        proof = (
            f"proven {_LEAST[problem.structure.goal.primary]} of the candidates"
            if result["proven"]
            else "not proven optimal"
        )
        _show_verdict(out, "The new design", best, f" ({searched}; {proof})")
    else:
        out.say(f"No feasible design was found ({searched}).", "bold red")
        out.bullets("The nearest miss fails", map(_failure, best["failures"]))
        out.bullets("What might be changed", [*_remedies(best), *_wider_search(problem, best)])
    _show_layout(out, best)
    if result["baseline"]:
        if best["feasible"]:
            _show_saving(out, problem, result["baseline"], best, searched=True)
        _show_baseline_failures(out, problem, result["baseline"])
    show_front(out, result["front"], best)
    show_why(out, result)
    _show_layouts(out, result["layouts"])
    _show_remarks(out, best, result["warnings"])


def show_comparison(out: Terminal, problem: Problem, comparison: Record, *, searched: bool) -> None:
    """The baseline beside another design."""
    baseline, design = comparison["baseline"], comparison["design"]
    _show_title(out, problem)
    _show_side_by_side(out, problem, baseline, design, "New")
    out.say()
    _show_verdict(out, "The new design", design)
    _show_layout(out, design)
    _show_saving(out, problem, baseline, design, searched=searched)
    out.bullets("The new design fails", map(_failure, design["failures"]))
    _show_baseline_failures(out, problem, baseline)
    _show_remarks(out, design, comparison["warnings"])


def _show_layout(out: Terminal, record: Record) -> None:
    if record["chosen"]:
        values = ", ".join(f"{key} = {value}" for key, value in record["chosen"].items())
        out.say(f"Its layout: {values}.")


def _show_layouts(out: Terminal, layouts: Sequence[Record]) -> None:
    def outcome(layout: Record) -> tuple[Cell, ...]:
        if "error" in layout:
            return "", "", "", "cannot be built"
        fails = "" if layout["feasible"] else layout["governing"]
        note = "; ".join(filter(None, [fails, "dropped early" * layout["dropped"]]))
        utilisation = utilisation_cell(layout["utilisation"])
        return _mass(layout), utilisation, str(layout["evaluations"]), note

    if layouts:
        out.say()
        out.say("The best of each layout", "bold")
        keys = [">" + key.removeprefix("parameters.") for key in layouts[0]["chosen"]]
        out.table(
            (*keys, ">kg", ">Util.", ">Designs", "~Note"),
            ((*map(str, each["chosen"].values()), *outcome(each)) for each in layouts),
        )


def _show_title(out: Terminal, problem: Problem) -> None:
    out.say(problem.settings.title or problem.name, "bold")
    out.say()


def _baseline_name(problem: Problem) -> str:
    return "The thesis design (reconstructed)" if problem.baseline_is_source else "The baseline"


def _show_groups(out: Terminal, record: Record) -> None:
    out.table(
        ("Group", "Section", ">Util.", "~Governing check", "~Clause", ">kg"),
        (
            (name, *_section(g), g["check"], g["clause"].removeprefix(f"{_MAIN_CODE} "), _mass(g))
            for name, g in record["groups"].items()
        ),
        ("Total", "", utilisation_cell(record["utilisation"]), "", "", _mass(record)),
    )
    if record["rules"] != "stress":
        out.say(f"Clauses are of {_MAIN_CODE} unless another source is named.")


def _show_side_by_side(
    out: Terminal, problem: Problem, baseline: Record, design: Record, label: str
) -> None:
    def old_mass(cell: str) -> list[str]:
        return [cell] if out.width >= _WIDTH_FOR_BOTH_MASSES else []

    def row(name: str, old: Record, new: Record) -> Sequence[Cell]:
        check = new.get("check", "")
        return (name, *_section(old), *old_mass(_mass(old)), *_section(new), check, _mass(new))

    old_label = "Thesis" if problem.baseline_is_source else "Baseline"
    out.table(
        (
            "Group",
            old_label,
            ">Util.",
            *old_mass(">kg"),
            label,
            ">Util.",
            "~Governing check",
            ">kg",
        ),
        (
            row(name, baseline["groups"].get(name, _ABSENT), new)
            for name, new in design["groups"].items()
        ),
        row("Total", baseline, design),
    )


def _section(group: Record) -> tuple[Cell, Cell]:
    return group.get("section", ""), utilisation_cell(group["utilisation"])


def _mass(record: Record) -> str:
    return f"{record['mass_kg']:.0f}"


def _show_verdict(out: Terminal, subject: str, record: Record, aside: str = "") -> None:
    verdict = "passes every check" if record["feasible"] else "FAILS"
    out.say(
        f'{subject} {verdict} under the rule set "{record["rules"]}": {_mass(record)} kg, '
        f"utilisation {utilisation_text(record['utilisation'])}{aside}.",
        "bold green" if record["feasible"] else "bold red",
    )
    show_objectives(out, record)


def _show_saving(
    out: Terminal, problem: Problem, baseline: Record, design: Record, *, searched: bool
) -> None:
    saving = baseline["mass_kg"] - design["mass_kg"]
    name = _baseline_name(problem).replace("The", "the", 1)
    out.say(
        f"{'Saving' if saving >= 0 else 'Extra steel'}: {abs(saving):.0f} kg "
        f"({abs(saving) / baseline['mass_kg']:.1%}) against {_mass(baseline)} kg for {name}.",
        "bold",
    )
    settings = problem.settings
    families = "Families searched" if searched else "Families of the study"
    grouping = f', grouping "{settings.grouping}"' if problem.generator else ""
    out.say(f'Rule set "{settings.rules}"{grouping}. {families}: {_families(problem)}.')


def _families(problem: Problem) -> str:
    groups: dict[str, list[str]] = {}
    for group in problem.structure.groups:
        offered = ", ".join(sorted({section.family for section in group.candidates}))
        fixed = f"only {group.candidates[0].name}" if len(group.candidates) == 1 else ""
        groups.setdefault(fixed or offered, []).append(group.name)
    return "; ".join(f"{offered} ({', '.join(names)})" for offered, names in groups.items())


def _show_baseline_failures(out: Terminal, problem: Problem, baseline: Record) -> None:
    """Only the worst of each group: ``check`` lists them all."""
    by_group: dict[str | None, list[Record]] = {}
    for failure in baseline["failures"]:
        by_group.setdefault(failure["group"], []).append(failure)
    if not by_group:
        out.say(f"{_baseline_name(problem)} passes every check.")
    out.bullets(
        f"{_baseline_name(problem)} fails",
        (
            _failure(worst) + (f"; and {len(others)} more" if others else "")
            for worst, *others in by_group.values()
        ),
    )


def _failure(failure: Record) -> str:
    where = ", ".join(failure[key] for key in ("clause", "member", "combination") if failure[key])
    return (
        f"{failure['group'] or _WHOLE}: {failure['check']} "
        f"{utilisation_text(failure['utilisation'])}" + (f" ({where})" if where else "")
    )


def _remedies(record: Record) -> Iterator[str]:
    checks: dict[str, dict[str, None]] = {}
    for failure in record["failures"]:
        if failure["remedy"]:
            checks.setdefault(failure["remedy"], {})[failure["check"]] = None
    return (f"For {' / '.join(names)}: {remedy}" for remedy, names in checks.items())


def _wider_search(problem: Problem, best: Record) -> Iterator[str]:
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


def _show_remarks(out: Terminal, record: Record, notes: Sequence[str] = ()) -> None:
    show_studs(out, record["figures"].get("composite_beams", {}))
    out.bullets("Warnings", [*notes, *record["warnings"]], "bold yellow")
    out.bullets("Defaults used", record["defaults"])
    out.bullets("Not checked", record["not_checked"])
