"""The CSV files and the tables of results/README.md, made from the published documents."""

import re
from collections.abc import Iterable, Sequence

from benchmarks.publish._files import Document, Published, studies_of
from optimise.report._html._names import mass_text
from optimise.report._numbers import utilisation_text
from optimise.report._sweep import key_label
from optimise.study._output import csv_text
from optimise.study._sweep._sites import NAME

_MARKED = re.compile(r"(<!-- begin ([\w-]+) -->\n).*?(<!-- end -->)", re.S)
_ACCELERATION = "site.agR"
_MOST_FAILURES = 5


def csv_files(structures: Sequence[Published]) -> dict[str, str]:
    """The summary, and the thesis against the optima by group."""
    tables = {f"{each.name}-groups.csv": _by_group(each) for each in structures}
    tables["summary.csv"] = [_summary_row(each) for each in structures]
    return {name: csv_text(list(rows[0]), rows) for name, rows in tables.items()}


def with_tables(readme: str, structures: Sequence[Published]) -> str:
    """The same text, with what stands between each pair of markers written anew."""
    blocks = {each.name: f"{_designs(each)}\n{_sweep(each)}" for each in structures}
    blocks["summary"] = _summary(structures)
    return _MARKED.sub(lambda found: f"{found[1]}\n{blocks.get(found[2], '')}\n{found[3]}", readme)


def change_text(mass_kg: float, thesis_kg: float) -> str:
    """Against the thesis."""
    return f"{100 * (mass_kg / thesis_kg - 1):+.0f} %".replace("-", "\N{MINUS SIGN}")


def _summary_row(each: Published) -> Document:
    masses = _optima_kg(each.sweep["points"])
    return {
        "structure": each.name,
        "thesis_printed_kg": each.thesis["printed_mass_kg"],
        "thesis_reconstructed_kg": each.thesis_kg,
        "utilisation_under_thesis": each.thesis["thesis"]["utilisation"],
        "utilisation_under_code": each.thesis["code"]["utilisation"],
        "thesis_grouping_kg": each.tied["best"]["mass_kg"],
        "split_kg": each.split["best"]["mass_kg"],
        "sites_least_kg": min(masses, default=None),
        "sites_most_kg": max(masses, default=None),
        "one_design_kg": (each.sweep["one_design"] or {}).get("mass_kg"),
    }


def _by_group(each: Published) -> list[Document]:
    designs = {
        "thesis": each.thesis["code"]["groups"],
        "thesis_grouping": each.tied["best"]["groups"],
        "split": each.split["best"]["groups"],
    }
    return [
        {"group": group}
        | {
            f"{name}_{key}": groups.get(group, {}).get(key)
            for name, groups in designs.items()
            for key in ("section", "mass_kg", "utilisation", "check")
        }
        for group in dict.fromkeys(group for groups in designs.values() for group in groups)
    ]


def _summary(structures: Sequence[Published]) -> str:
    columns = ("Structure", "Thesis, reconstructed", "Its utilisation")
    rows = [
        (
            f"[`{each.name}`](#{each.name})",
            mass_text(each.thesis_kg),
            _verdict(each.thesis["code"]),
            *(_against(run["best"]["mass_kg"], each) for run in (each.tied, each.split)),
        )
        for each in structures
    ]
    return _table((*columns, "Optimum, thesis's grouping", "Optimum, split groups"), rows)


def _designs(each: Published) -> str:
    printed = each.thesis["printed_mass_kg"]
    rows = [("Thesis, as printed", "", mass_text(printed) if printed else "not printed", "", "")]
    for rules in ("thesis", "code"):
        check = each.thesis[rules]
        why = "; ".join(map(_failure, check["failures"][:_MOST_FAILURES])) or check["governing"]
        if (more := len(check["failures"]) - _MOST_FAILURES) > 0:
            why += f"; and [{more} more](published/{each.name}-thesis.json)"
        mass = mass_text(check["mass_kg"])
        rows.append(("Thesis, reconstructed", f"`{rules}`", mass, _verdict(check), why))
    layouts = []
    split, tied, _ = studies_of(each.name)
    for label, name, run in (
        ("thesis's grouping", tied, each.tied),
        ("split groups", split, each.split),
    ):
        best, link = run["best"], f"[Optimum, {label}](published/{name}.json)"
        mass = _against(best["mass_kg"], each)
        rows.append((link, f"`{best['rules']}`", mass, _verdict(best), best["governing"]))
        if best["chosen"]:
            values = ", ".join(f"`{key_label(k)}` = {v}" for k, v in best["chosen"].items())
            layouts.append(f"Layout with {'the ' * (run is each.tied)}{label}: {values}.\n")
    offered = sorted({family for text in each.split["families"] for family in text.split(", ")})
    return (
        _table(("Design", "Rules", "Mass", "Utilisation", "What fails, or else governs"), rows)
        + f"\nFamilies searched: {', '.join(offered)}. "
        + f"[Sections by group](published/{each.name}-groups.csv).\n"
        + "".join(layouts)
    )


def _sweep(each: Published) -> str:
    sweep, points = each.sweep, each.sweep["points"]
    zones: dict[float, list[Document]] = {}
    for point in sorted(points, key=lambda point: point["values"][_ACCELERATION]):
        zones.setdefault(point["values"][_ACCELERATION], []).append(point)
    rows = [
        (
            f"{agR:g}",
            _share(sum(point["feasible"] for point in some), some),
            _mass_range(_optima_kg(some)),
            "; ".join(dict.fromkeys(point["governing"] for point in some if point["feasible"])),
            _share(sum(bool(point["baseline_feasible"]) for point in some), some),
        )
        for agR, some in zones.items()
    ]
    one, cap = sweep["one_design"], sweep["most_evaluations"]
    text = (
        f"[The sweep](published/{each.name}-sites.csv) has {len(points)} sites, under "
        f"`{sweep['rules']}` with `{sweep['grouping']}` groups. "
    )
    text += (
        f"One design for them all weighs {_against(one['mass_kg'], each)}.\n"
        if one
        else "No one design for them all was found.\n"
    )
    if cap:
        text += (
            f"**Its searches are capped at {cap} evaluations**, so lighter designs may well "
            "exist, and so may one where none was found.\n"
        )
    columns = (
        "`agR`, g",
        "Sites with a design",
        "Mass",
        "Governs",
        "The thesis's sections pass at",
    )
    lacking = "".join(f"- {_site(p)}: {p['error']}.\n" for p in points if not p["feasible"])
    return f"{text}\n{_table(columns, rows)}" + f"\n{lacking}" * bool(lacking)


def _site(point: Document) -> str:
    values = point["values"]
    return values.get(NAME) or ", ".join(f"`{key_label(k)}` = {v}" for k, v in values.items())


def _optima_kg(points: Iterable[Document]) -> list[float]:
    return sorted(point["mass_kg"] for point in points if point["feasible"])


def _mass_range(ordered: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(map(mass_text, [*ordered[:1], *ordered[-1:]])))


def _share(count: int, points: Sequence[Document]) -> str:
    return f"{count} of {len(points)}"


def _against(mass_kg: float, each: Published) -> str:
    return f"{mass_text(mass_kg)} ({change_text(mass_kg, each.thesis_kg)})"


def _verdict(check: Document) -> str:
    return f"{utilisation_text(check['utilisation'])}, {'passes' if check['feasible'] else 'fails'}"


def _failure(failure: Document) -> str:
    place = f" in `{failure['group']}`" if failure["group"] else ""
    return f"{failure['check']}{place} ({utilisation_text(failure['utilisation'])})"


def _table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |\n" for cells in (columns, *rows)]
    return "".join([lines[0], "|---" * len(columns) + "|\n", *lines[1:]])
