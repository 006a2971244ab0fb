"""A sweep's results: the table, the summary and each point's document."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from optimise.study._output import csv_text, json_text
from optimise.study._sweep._keys import swept_keys
from optimise.study._sweep._one_design import OneDesign
from optimise.study._sweep._standing import Standing, governing, offer_of
from optimise.study._sweep._store import ONE_DESIGN, SUMMARY, TABLE
from optimise.study._sweep._tasks import ERROR, Answer
from optimise.study._sweep._work import Work
from optimise.study._version import FORMAT, __version__

_MEASURES = (
    *("mass_kg", "feasible", "utilisation", "governing"),
    *("baseline_mass_kg", "baseline_feasible", "error"),
)


def publish(
    title: str | None,
    sweep: Mapping[str, Any],
    standings: Sequence[Standing],
    one: OneDesign | str | None,
    work: Work,
) -> dict[str, Any]:
    """Write the results, holding one at a time. ``one`` may be the reason for there being none."""
    keys, rows, details = swept_keys(sweep), [], []
    warnings: dict[str, int] = {}
    for number, standing in enumerate(standings):
        result = standing.result(work)
        if ERROR not in result and title is not None and "structure" not in keys:
            result["study"]["title"] = title
        rows.append(_row(keys, standing.point.values, result))
        details.append(
            {
                "file": None if ERROR in result else work.store.write_result(number, result),
                "chosen": result.get("best", {}).get("chosen", {}),
                "improved": standing.improved_by is not None,
            }
        )
        for text in {*result.get("warnings", ()), *result.get("best", {}).get("warnings", ())}:
            warnings[text] = warnings.get(text, 0) + 1
    blank = dict.fromkeys(column for row in rows for column in row)
    rows = [blank | row for row in rows]
    summary = {
        "format": FORMAT,
        "version": __version__,
        "title": title,
        "keys": keys,
        "sampling": {key: sweep[key] for key in ("samples", "seed")} if sweep["samples"] else None,
        "rows": rows,
        "points": details,
        "one_design": _one_design(one, rows) if isinstance(one, OneDesign) else None,
        "no_one_design": one if isinstance(one, str) else None,
        "warnings": dict(sorted(warnings.items(), key=lambda item: (-item[1], item[0]))),
    }
    texts = {SUMMARY: json_text(summary), TABLE: csv_text(list(blank), map(_flat, rows))}
    if isinstance(one, OneDesign):
        texts = {ONE_DESIGN: json_text(one.check), **texts}
    for name, text in texts.items():
        work.store.write(name, text)
    work.store.clear_results(keep=[*texts, *(str(each["file"]) for each in details)])
    return summary


def _row(keys: Sequence[str], values: Mapping[str, Any], result: Answer) -> dict[str, Any]:
    row = {key: values.get(key, _setting(result.get("study"), key)) for key in keys}
    row |= dict.fromkeys(_MEASURES)
    if ERROR in result:
        return row | {"feasible": False, "error": " ".join(result[ERROR].split())}
    best, baseline = result["best"], result["baseline"] or {}
    row |= {key: best[key] for key in ("mass_kg", "feasible", "utilisation")}
    row |= {f"baseline_{key}": baseline.get(key) for key in ("mass_kg", "feasible")}
    row |= {"governing": governing(best), "error": _obstacle(best)}
    sections = offer_of(best)["design"]
    return row | {f"groups.{g}" if g in row else g: name for g, name in sections.items()}


def _setting(study: Any, key: str) -> Any:
    """The study's own value, where a site leaves its cell empty."""
    for part in key.split("."):
        study = study.get(part) if isinstance(study, Mapping) else None
    return study


def _obstacle(best: Mapping[str, Any]) -> str | None:
    if best["feasible"]:
        return None
    worst = best["failures"][0]
    rule = worst["check"] + (f" ({worst['clause']})" if worst["clause"] else "")
    place = f" in {worst['group']}" if worst["group"] else ""
    remedy = f"; {worst['remedy']}" if worst["remedy"] else ""
    miss = f"{rule}{place} at {worst['utilisation']:.3f}"
    return f"no design found: the nearest fails {miss}{remedy}"


def _one_design(one: OneDesign, rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    points = [
        {key: found[key] for key in ("mass_kg", "utilisation", "governing")}
        | {"extra_kg": found["mass_kg"] - row["mass_kg"] if row["feasible"] else None}
        for found, row in zip(one.verdicts, rows, strict=True)
    ]
    return {
        **offer_of(one.check),
        "mass_kg": one.check["mass_kg"],
        "utilisation": max(each["utilisation"] for each in one.verdicts),
        "points": points,
    }


def _flat(row: Mapping[str, Any]) -> dict[str, Any]:
    return {k: json.dumps(v) if isinstance(v, list | tuple | dict) else v for k, v in row.items()}
