"""Shows checked designs, from the same records that ``--json`` prints."""

from collections.abc import Sequence

from optimise.report._front import show_front, show_objectives
from optimise.report._numbers import utilisation_cell, utilisation_text
from optimise.report._studs import show_studs
from optimise.report._terminal import Cell, Terminal
from optimise.report._why import show_why
from optimise.report._wording import (
    Record,
    baseline_name,
    failure_text,
    families,
    layout_note,
    layout_text,
    proof_text,
    remedies,
    wider_search,
    worst_failures,
)
from optimise.study._problem import Problem

_MAIN_CODE = "EN 1993-1-1"
_WIDTH_FOR_BOTH_MASSES = 90
# Stands for a group that the baseline's layout lacks.
_ABSENT = {"section": "-", "utilisation": 0.0, "mass_kg": 0.0}


def show_check(out: Terminal, problem: Problem, record: Record, *, is_baseline: bool) -> None:
    """One design, group by group, and all that it fails."""
    _show_title(out, problem)
    _show_groups(out, record)
    subject = baseline_name(problem) if is_baseline else "The design"
    out.say()
    _show_verdict(out, subject, record)
    _show_layout(out, record)
    out.bullets("Failing checks", map(failure_text, record["failures"]))
    out.bullets("What might be changed", remedies(record))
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
        proof = proof_text(problem, result)
        _show_verdict(out, "The new design", best, f" ({searched}; {proof})")
    else:
        out.say(f"No feasible design was found ({searched}).", "bold red")
        out.bullets("The nearest miss fails", map(failure_text, best["failures"]))
        out.bullets("What might be changed", [*remedies(best), *wider_search(problem, best)])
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
    out.bullets("The new design fails", map(failure_text, design["failures"]))
    _show_baseline_failures(out, problem, baseline)
    _show_remarks(out, design, comparison["warnings"])


def _show_layout(out: Terminal, record: Record) -> None:
    if record["chosen"]:
        out.say(f"Its layout: {layout_text(record)}.")


def _show_layouts(out: Terminal, layouts: Sequence[Record]) -> None:
    def outcome(layout: Record) -> tuple[Cell, ...]:
        if "error" in layout:
            return "", "", "", layout_note(layout)
        utilisation = utilisation_cell(layout["utilisation"])
        return _mass(layout), utilisation, str(layout["evaluations"]), layout_note(layout)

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
    name = baseline_name(problem).replace("The", "the", 1)
    out.say(
        f"{'Saving' if saving >= 0 else 'Extra steel'}: {abs(saving):.0f} kg "
        f"({abs(saving) / baseline['mass_kg']:.1%}) against {_mass(baseline)} kg for {name}.",
        "bold",
    )
    settings = problem.settings
    heading = "Families searched" if searched else "Families of the study"
    offered = "; ".join(f"{k} ({', '.join(names)})" for k, names in families(problem).items())
    grouping = f', grouping "{settings.grouping}"' if problem.generator else ""
    out.say(f'Rule set "{settings.rules}"{grouping}. {heading}: {offered}.')


def _show_baseline_failures(out: Terminal, problem: Problem, baseline: Record) -> None:
    """Only the worst of each group: ``check`` lists them all."""
    if baseline["feasible"]:
        out.say(f"{baseline_name(problem)} passes every check.")
    out.bullets(f"{baseline_name(problem)} fails", worst_failures(baseline))


def _show_remarks(out: Terminal, record: Record, notes: Sequence[str] = ()) -> None:
    show_studs(out, record["figures"].get("composite_beams", {}))
    out.bullets("Warnings", [*notes, *record["warnings"]], "bold yellow")
    out.bullets("Defaults used", record["defaults"])
    out.bullets("Not checked", record["not_checked"])
