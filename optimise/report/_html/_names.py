"""What a report calls its designs and settings, and how it writes a mass."""

from collections.abc import Mapping, Sequence

from optimise.study._dossier import Dossier

_TONNES_FROM_KG = 20_000
_MOST_NAMED = 4
_RULES = {
    "code": "the Eurocodes",
    "thesis": "only the source thesis's own scope and assumptions, not the Eurocodes in full",
    "stress": "plain limits on stress and displacement, not the Eurocodes",
}
_GROUPING = {"split": "each group takes its own section", "thesis": "groups tied as in the source"}


def rules_text(rules: str) -> str:
    """A rule set, with what it means."""
    return f"{rules}: {_RULES[rules]}" if rules in _RULES else rules


def grouping_text(grouping: str | None) -> str:
    """The same for a grouping; a user's model has none."""
    if grouping is None:
        return "the model's own"
    return f"{grouping}: {_GROUPING[grouping]}" if grouping in _GROUPING else grouping


def families_text(groups: Mapping[str, Sequence[str]]) -> str:
    """Each set of families with its groups, or with their number if they are many."""
    return "; ".join(
        f"{offered} ({', '.join(names) if len(names) <= _MOST_NAMED else f'{len(names)} groups'})"
        for offered, names in groups.items()
    )


def baseline_noun(is_source: bool) -> str:
    """For use after "the"."""
    return "reconstructed thesis design" if is_source else "baseline"


def baseline_heading(is_source: bool) -> str:
    """For a column or a legend."""
    return "Thesis" if is_source else "Baseline"


def baseline_label(dossier: Dossier) -> str:
    """That of a design's report."""
    return baseline_heading(dossier.problem.baseline_is_source)


def subject_label(dossier: Dossier) -> str:
    """The heading of the design reported on."""
    if dossier.subject_is_baseline:
        return baseline_label(dossier)
    if dossier.run is None:
        return "Design"
    return "Optimum" if dossier.subject.record["feasible"] else "Nearest miss"


def mass_unit(total_kg: float) -> tuple[str, float]:
    """The unit for the masses of a structure this heavy, and the kg in one."""
    return ("t", 1000.0) if total_kg >= _TONNES_FROM_KG else ("kg", 1.0)


def mass_text(mass_kg: float, total_kg: float | None = None, *, unit: bool = True) -> str:
    """In the unit of the structure's total, which by default is the mass itself."""
    name, size = mass_unit(mass_kg if total_kg is None else total_kg)
    decimals = 1 if name == "t" or 0 < abs(mass_kg) < 10 else 0
    return f"{mass_kg / size:z.{decimals}f}" + f" {name}" * unit
