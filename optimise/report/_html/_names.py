"""What a report calls its designs, and how it writes a mass."""

from optimise.study._dossier import Dossier

_TONNES_FROM_KG = 20_000


def baseline_label(dossier: Dossier) -> str:
    """For a column or a legend."""
    return "Thesis" if dossier.problem.baseline_is_source else "Baseline"


def subject_label(dossier: Dossier) -> str:
    """The same for the design reported on."""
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
