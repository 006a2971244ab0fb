"""The section "Inputs": the study with every default filled in, and how to repeat it."""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from optimise.checks._structure import Group
from optimise.exchange._input._validation import fields_by_key
from optimise.model._site import Site
from optimise.report._html._parts import Facts, Fold, Heading, Part, Table
from optimise.report._html._tables import folded, without_blank_columns
from optimise.report._wording import layout_text
from optimise.sections._material import MPA
from optimise.study._dossier import Dossier
from optimise.study._problem import Problem
from optimise.study._stored import CHECK_FILE
from optimise.study._version import FORMAT, __version__

# The stored result, which lies beside the report, holds the whole study.
_RUN_AGAIN = "optimise run result.json --out again"
_CHECK_AGAIN = f"optimise check {CHECK_FILE} --design {CHECK_FILE}"
_CANDIDATE_KEYS = {"section", "sections", "area_cm2", "areas_cm2", "grade", "material"}


def inputs(dossier: Dossier) -> list[Part]:
    """Parameters and groups are those of the layout reported on."""
    problem = dossier.subject.problem
    return [
        Facts([*_provenance(dossier), *_model(problem)]),
        Heading("Materials and national parameters"),
        _materials(problem),
        Facts(list(_national_parameters(problem))),
        Heading("The study, with its defaults"),
        *_settings(dossier),
        folded("Groups and their candidates", _groups(problem), open_if_short=True),
    ]


def _provenance(dossier: Dossier) -> Iterator[tuple[str, str]]:
    run, problem = dossier.run, dossier.problem
    version = run["version"] if run else __version__
    rebuilt = f"; this report is by {__version__}" * (version != __version__)
    yield "Program", f"steel-optimise {version}, results of format {FORMAT}{rebuilt}"
    if run:
        search = problem.settings.search
        yield (
            "Search",
            f"{search.method}, seed {search.seed}, {run['evaluations']} designs analysed",
        )
    yield "To repeat it", _RUN_AGAIN if run else _CHECK_AGAIN
    generator, settings = problem.generator, problem.settings
    grouping = f', grouping "{settings.grouping}"' if generator else ""
    origin = settings.structure or (settings.generated_by and settings.generated_by.name)
    yield "Structure", f'{origin or "a model file"}; rule set "{settings.rules}"{grouping}'
    if dossier.subject.record["chosen"]:
        yield "Chosen layout", layout_text(dossier.subject.record)
    if isinstance(settings.catalogue, dict) and settings.catalogue:
        yield "Own section lists", ", ".join(settings.catalogue)
    if generator and generator.credit:
        yield "Source", generator.credit


def _model(problem: Problem) -> Iterator[tuple[str, str]]:
    model = problem.structure.model
    parts = {
        "node": model.nodes,
        "member": model.members,
        "group": problem.structure.groups,
        "support": model.supports,
        "rigid diaphragm": model.diaphragms,
        "load case": model.cases,
        "combination": model.combinations,
    }
    counts = [f"{len(each)} {name}{'s' * (len(each) > 1)}" for name, each in parts.items() if each]
    sizes = (max(axis) - min(axis) for axis in zip(*model.nodes.values(), strict=True))
    extent = ", ".join(f"{size:.2f}" for size in sizes)
    plane = f"; held in the {model.plane} plane" if model.plane else ""
    yield "Model", f"{', '.join(counts)}; {extent} m along x, y and z{plane}"
    if isinstance(problem.settings.model, dict):
        for key in ("limits", "seismic") if model.earthquake else ("limits",):
            if given := _value(problem.settings.model.get(key)):
                yield f"[model.{key}]", given


def _materials(problem: Problem) -> Table:
    """Grades play no part under plain stress limits."""
    by_code = problem.settings.rules != "stress"
    rows = [
        (
            steel.name * by_code,
            *(
                " / ".join(dict.fromkeys(f"{value / MPA:g}" for value in pair)) * by_code
                for pair in (steel.fy, steel.fu)
            ),
            f"{steel.elastic_modulus / MPA:.0f}",
            f"{steel.shear_modulus / MPA:.0f}",
            f"{1000 * steel.density:.0f}",
            f"{steel.unit_weight:.2f}",
        )
        for steel in dict.fromkeys(group.material for group in problem.structure.groups)
    ]
    strengths = (f">{name} MPa, to 40 / 80 mm" for name in ("fy", "fu"))
    return without_blank_columns(
        ("Grade", *strengths, ">E MPa", ">G MPa", ">kg/m3", ">kN/m3"), rows
    )


def _national_parameters(problem: Problem) -> Iterator[tuple[str, str]]:
    if problem.settings.rules == "stress":
        return
    annex = problem.structure.annex
    yield "Set of values", annex.name
    yield (
        "Resistance (EN 1993-1-1 6.1)",
        f"γM0 = {annex.gamma_m0:g}, γM1 = {annex.gamma_m1:g}, γM2 = {annex.gamma_m2:g}",  # noqa: RUF001
    )
    yield (
        "Actions (EN 1990 Table A1.2(B))",
        f"γG = {annex.gamma_g:g} or {annex.gamma_g_favourable:g}, γQ = {annex.gamma_q:g}, "  # noqa: RUF001
        "unless the combinations under Loads say otherwise",
    )
    if problem.structure.model.earthquake:
        yield (
            "Earthquake (EN 1998-1 3.2.2, 6.2)",
            f"TD = {annex.t_d:g} s, β = {annex.beta:g}, γov = {annex.gamma_ov:g}",  # noqa: RUF001
        )


def _settings(dossier: Dossier) -> Iterator[Part]:
    problem = dossier.subject.problem
    settings, generator = problem.settings, problem.generator
    own = settings.generated_by.parameters if settings.generated_by else settings.parameters
    tables: dict[str, tuple[Mapping[str, Any], type[BaseModel] | None]] = {
        "site": (settings.site, Site),
        "parameters": (own, generator.parameters if generator else None),
        "choose": (dossier.problem.settings.choose or {}, None),
    }
    objectives = [name for name in ("cost", "carbon") if name in settings.search.objectives]
    for name in ("analysis", *["search"] * bool(dossier.run), "constraints", *objectives):
        table = getattr(settings, name)
        tables[name] = table.model_dump(mode="json", by_alias=True), type(table)
    for name, (values, schema) in tables.items():
        fields = fields_by_key(schema) if schema else {}
        rows = [
            (key, _value(value) or "not set", (key in fields and fields[key].description) or "")
            for key, value in values.items()
        ]
        if rows:
            table = without_blank_columns(("Key", "Value", "Meaning"), rows)
            yield Fold(f"[{name}]", [table], is_open=name in ("site", "parameters", "analysis"))


def _groups(problem: Problem) -> Table:
    rows = []
    for group in problem.structure.groups:
        given = problem.settings.groups[group.name].model_dump(
            mode="json", by_alias=True, exclude_none=True, exclude=_CANDIDATE_KEYS
        )
        if given.get("max_utilisation") == 1:
            del given["max_utilisation"]
        baseline = group.baseline.name if group.baseline else ""
        grade = group.material.name * (problem.settings.rules != "stress")
        count = str(len(group.candidates))
        rows.append((group.name, grade, baseline, count, _range(group), _value(given)))
    columns = ("Group", "Grade", "Baseline", ">Candidates", "Lightest to heaviest", "Own rules")
    return without_blank_columns(columns, rows)


def _range(group: Group) -> str:
    """Family by family."""
    families: dict[str, list[str]] = {}
    for section in sorted(group.candidates, key=lambda each: each.area):
        families.setdefault(section.family, []).append(section.name)
    return "; ".join(" to ".join(dict.fromkeys((own[0], own[-1]))) for own in families.values())


def _value(value: Any) -> str:
    """Much as a study file writes it; nothing for what is not set."""
    if isinstance(value, Mapping):
        return ", ".join(f"{key} = {text}" for key, each in value.items() if (text := _inner(each)))
    if isinstance(value, list | tuple):
        return ", ".join(map(_inner, value))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    return "" if value is None else str(value)


def _inner(value: Any) -> str:
    text = _value(value)
    return f"[{text}]" if text and isinstance(value, Mapping | list | tuple) else text
