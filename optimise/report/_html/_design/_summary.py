"""The first screen: the verdict, the mass, what was assumed, and what was not checked."""

from collections.abc import Iterator

from optimise.report._front import other_objectives
from optimise.report._html._names import (
    baseline_label,
    baseline_noun,
    families_text,
    grouping_text,
    mass_text,
    rules_text,
)
from optimise.report._html._parts import Bullets, Columns, Facts, Fold, Part, Verdict
from optimise.report._numbers import utilisation_text
from optimise.report._wording import (
    WHOLE,
    baseline_name,
    families,
    layout_text,
    proof_text,
    remedies,
    wider_search,
    worst_failures,
)
from optimise.study._dossier import Dossier

_MOST_BESIDE = 12  # a longer list takes the whole width


def subtitle(dossier: Dossier) -> str:
    """What was done, to how large a structure."""
    structure = dossier.subject.problem.structure
    done = "Optimisation" if dossier.run else "Pushover" if dossier.pushover else "Check"
    members, groups = len(structure.model.members), len(structure.groups)
    size = f"{members} member{'s' * (members > 1)} in {groups} group{'s' * (groups > 1)}"
    if dossier.run is None:
        return f"{done} of one design · {size}"
    searched = f"{dossier.run['evaluations']} designs analysed"
    proof = f", {proof_text(dossier.problem, dossier.run)}" * dossier.subject.record["feasible"]
    return f"{done} · {size} · {searched}{proof}"


def summary(dossier: Dossier) -> list[Part]:
    """Nothing that limits the verdict is folded away."""
    record, problem = dossier.subject.record, dossier.subject.problem
    wider = wider_search(problem, record) if dossier.run and not record["feasible"] else ()
    warnings = [*dossier.notes, *(dossier.run or {}).get("warnings", ()), *record["warnings"]]
    failures = [
        Bullets("It fails", list(worst_failures(record)), "fail"),
        Bullets("What might be changed", [*remedies(record), *wider]),
    ]
    limits = [
        Bullets("Warnings", list(dict.fromkeys(warnings)), "warn"),
        Bullets("Not checked", record["not_checked"]),
    ]
    return [
        _verdict(dossier),
        Facts(list(_facts(dossier))),
        Columns(failures),
        *(limits if len(record["not_checked"]) > _MOST_BESIDE else [Columns(limits)]),
        Bullets("Defaults used", record["defaults"]),
        *_baseline_failures(dossier),
    ]


def _verdict(dossier: Dossier) -> Verdict:
    record = dossier.subject.record
    passes, rules = record["feasible"], f'under the rule set "{record["rules"]}"'
    name = baseline_name(dossier.problem) if dossier.subject_is_baseline else "The design"
    if passes:
        text = f"{name} passes every check that was made, {rules}"
    elif dossier.run:
        text = f"No feasible design was found {rules}. This is the nearest miss, and it fails"
    else:
        text = f"{name} fails {rules}"
    figures = [
        (mass_text(record["mass_kg"]), "of steel"),
        (utilisation_text(record["utilisation"]), "highest utilisation"),
    ]
    if dossier.baseline:
        old = dossier.baseline.record
        outcome = (
            "passes" if old["feasible"] else f"fails at {utilisation_text(old['utilisation'])}"
        )
        against = baseline_noun(dossier.problem.baseline_is_source)
        mass = mass_text(old["mass_kg"], record["mass_kg"])
        # A design that fails saves nothing, nor does one of the same mass.
        if passes and old["mass_kg"] and mass_text(record["mass_kg"]) != mass:
            change = record["mass_kg"] / old["mass_kg"] - 1
            size = f"{100 * abs(change):.1f} % {'heavier' if change > 0 else 'lighter'}"
            figures.append((size, f"than the {against}: {mass}, which {outcome}"))
        else:
            figures.append((mass, f"for the {against}, which {outcome}"))
    return Verdict(text, "pass" if passes else "fail", figures)


def _facts(dossier: Dossier) -> Iterator[tuple[str, str]]:
    subject, settings = dossier.subject, dossier.problem.settings
    for worst in subject.inspection.assessment.findings[:1]:
        clause = f", {worst.clause}" if worst.clause else ""
        yield "Governs", f"{worst.group or WHOLE}: {worst.check}{clause}"
    yield "Rule set", rules_text(settings.rules)
    yield "Grouping", grouping_text(settings.grouping if dossier.problem.generator else None)
    offered = families_text(families(subject.problem))
    yield "Families searched" if dossier.run else "Families", offered
    if subject.record["chosen"]:
        yield "Layout", layout_text(subject.record)
    if dossier.run and (goal := subject.problem.structure.goal.primary) != "mass":
        old = dossier.baseline.record["objectives"].get(goal) if dossier.baseline else None
        against = (
            f"; that of the {baseline_noun(dossier.problem.baseline_is_source)} is {old:.0f}"
            if old
            else ""
        )
        yield "Minimised", f"{goal}, not mass{against}"
    if objectives := other_objectives(subject.record):
        yield "Objectives", objectives


def _baseline_failures(dossier: Dossier) -> Iterator[Part]:
    if dossier.baseline and (failures := list(worst_failures(dossier.baseline.record))):
        yield Fold(
            f"What the {baseline_label(dossier).lower()} design fails", [Bullets("", failures)]
        )
