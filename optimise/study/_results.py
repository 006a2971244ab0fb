"""The results that users hold, and their JSON form."""

from __future__ import annotations

import copy
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from optimise._errors import InputError
from optimise.study._output import csv_text, json_text, write_files
from optimise.study._version import FORMAT, __version__
from optimise.study._why import WHY_COLUMNS, Explanation

if TYPE_CHECKING:
    import pandas as pd

    from optimise.checks._records import Assessment, Finding

RESULT_FILES = ("groups.csv", "checks.csv", "why.csv", "front.csv", "result.json")

_GOVERNING = ("utilisation", "check", "clause", "member", "combination")
_GROUP_COLUMNS = ("group", "section", "area_cm2", "mass_kg", *_GOVERNING)
_CHECK_COLUMNS = ("group", "check", "clause", "utilisation", "member", "combination")


class CheckResult:
    """One design, checked in full. It comes from :meth:`Study.check` or a :class:`RunResult`."""

    def __init__(self, assessment: Assessment, chosen: Mapping[str, Any] | None = None) -> None:
        self._assessment = assessment
        self._chosen = dict(chosen or {})

    @property
    def chosen(self) -> dict[str, Any]:
        """The values of ``[choose]`` that belong to this design; empty if nothing was chosen."""
        return dict(self._chosen)

    @property
    def mass_kg(self) -> float:
        """The mass of the steel members."""
        return float(self._assessment.mass_kg)

    @property
    def utilisation(self) -> float:
        """The largest utilisation of any check; 1 is the limit."""
        return float(self._assessment.utilisation)

    @property
    def feasible(self) -> bool:
        """Whether every check passes."""
        return bool(self._assessment.feasible)

    @property
    def objectives(self) -> dict[str, float]:
        """The value of each of the study's objectives."""
        return dict(self._assessment.objectives)

    @property
    def design(self) -> dict[str, str]:
        """The name of each group's section."""
        return {name: group.section for name, group in self._assessment.groups.items()}

    @property
    def groups(self) -> pd.DataFrame:
        """The section, mass and governing check of each group, indexed by group."""
        import pandas as pd

        return pd.DataFrame(self._group_rows(), columns=list(_GROUP_COLUMNS)).set_index("group")

    @property
    def checks(self) -> pd.DataFrame:
        """The worst case of each check in each group, from the highest utilisation down."""
        import pandas as pd

        return pd.DataFrame(self._check_rows(), columns=list(_CHECK_COLUMNS))

    @property
    def warnings(self) -> tuple[str, ...]:
        """What an engineer should know before relying on the design."""
        return self._assessment.remarks.warnings

    @property
    def defaults(self) -> tuple[str, ...]:
        """What was assumed where a model says nothing."""
        return self._assessment.remarks.defaults

    def to_dict(self) -> dict[str, Any]:
        """The document that ``optimise check --json`` prints."""
        assessment = self._assessment
        worst: dict[str, float] = {}
        for finding in assessment.findings:
            worst.setdefault(finding.check, float(finding.utilisation))
        return {
            "format": FORMAT,
            "rules": assessment.rules,
            "mass_kg": self.mass_kg,
            "feasible": self.feasible,
            "utilisation": self.utilisation,
            "objectives": self.objectives,
            "groups": {row.pop("group"): row for row in self._group_rows()},
            "chosen": self.chosen,
            "checks": worst,
            "failures": [_fields(f, (*_CHECK_COLUMNS, "remedy")) for f in assessment.failures],
            "warnings": list(self.warnings),
            "defaults": list(self.defaults),
            "not_checked": list(assessment.remarks.not_checked),
            "figures": copy.deepcopy(dict(assessment.remarks.figures)),
        }

    def __repr__(self) -> str:
        verdict = "passes" if self.feasible else "fails"
        return f"<CheckResult: {self.mass_kg:.0f} kg, {verdict} at {self.utilisation:.3f}>"

    def _group_rows(self) -> list[dict[str, Any]]:
        return [
            {
                "group": name,
                "section": group.section,
                "area_cm2": float(group.area_cm2),
                "mass_kg": float(group.mass_kg),
                **_fields(group.governing, _GOVERNING),
            }
            for name, group in self._assessment.groups.items()
        ]

    def _check_rows(self) -> list[dict[str, Any]]:
        return [_fields(finding, _CHECK_COLUMNS) for finding in self._assessment.findings]


class RunResult:
    """The outcome of a search. It comes from :meth:`Study.run`."""

    def __init__(
        self,
        *,
        study: Mapping[str, Any],
        best: CheckResult,
        baseline: CheckResult | None,
        evaluations: int,
        proven: bool,
        notes: Sequence[str],
        layouts: Sequence[Mapping[str, Any]] = (),
        front: Sequence[CheckResult] = (),
        explanation: Explanation | None = None,
    ) -> None:
        self._explanation = explanation or Explanation()
        self._layouts = tuple(layouts)
        self._front = tuple(front)
        self._study = study
        self._best = best
        self._baseline = baseline
        self._evaluations = evaluations
        self._proven = proven
        self._notes = tuple(notes)

    @property
    def best(self) -> CheckResult:
        """The design with the least mass, cost or carbon; if none is feasible, the nearest miss."""
        return self._best

    @property
    def baseline(self) -> CheckResult | None:
        """The baseline under the same rules, if the structure has one."""
        return self._baseline

    @property
    def front(self) -> list[CheckResult]:
        """With several objectives, the feasible designs found that none beats in all of them."""
        return list(self._front)

    @property
    def evaluations(self) -> int:
        """How many distinct designs the search analysed."""
        return self._evaluations

    @property
    def proven(self) -> bool:
        """Whether it is proven that no better design of the candidates passes."""
        return self._proven

    @property
    def why(self) -> pd.DataFrame:
        """Each group's next lighter candidate and the check that it fails, indexed by group."""
        import pandas as pd

        rows = list(self._explanation.why)
        return pd.DataFrame(rows, columns=list(WHY_COLUMNS)).set_index("group")

    @property
    def alternatives(self) -> list[dict[str, Any]]:
        """The next best designs: ``mass_kg``, ``extra_kg`` and the ``changes`` to ``best``."""
        return list(self._explanation.to_dict()["alternatives"])

    @property
    def agreement(self) -> dict[str, Any] | None:
        """How many independent ``runs`` there were, and whether they ``agreed``; None if none."""
        agreement: dict[str, Any] | None = self._explanation.to_dict()["agreement"]
        return agreement

    @property
    def warnings(self) -> tuple[str, ...]:
        """Warnings about the search. Those about the design are in ``best.warnings``."""
        return self._notes

    def to_dict(self) -> dict[str, Any]:
        """The document that ``result.json`` holds."""
        return {
            "format": FORMAT,
            "version": __version__,
            "best": self._best.to_dict(),
            "baseline": self._baseline.to_dict() if self._baseline else None,
            "evaluations": self._evaluations,
            "proven": self._proven,
            "front": [each.to_dict() for each in self._front],
            "layouts": copy.deepcopy(list(self._layouts)),
            **self._explanation.to_dict(),
            "warnings": list(self._notes),
            "study": copy.deepcopy(dict(self._study)),
        }

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write ``result.json`` and the tables as CSV, each whole or not at all."""
        texts = (
            csv_text(_GROUP_COLUMNS, self._best._group_rows()),
            csv_text(_CHECK_COLUMNS, self._best._check_rows()),
            csv_text(WHY_COLUMNS, self._explanation.why),
            _front_csv(self._front, self._best),
            json_text(self.to_dict()),
        )
        write_files(Path(folder), dict(zip(RESULT_FILES, texts, strict=True)))

    def __repr__(self) -> str:
        return f"<RunResult: best {self._best!r} of {self._evaluations} designs>"


def require_known_format(document: Mapping[str, Any], path: Path) -> None:
    """Refuse a stored result whose keys may mean something else."""
    if str(document["format"]) != str(FORMAT):
        raise InputError(
            f"{path}: format: version {__version__} reads results of format {FORMAT}, not "
            f"{document['format']!r:.20}. Upgrade steel-optimise, or run the study again."
        )


def _front_csv(front: Sequence[CheckResult], best: CheckResult) -> str:
    """Layouts may differ in their groups, and a group may be named like an objective."""
    rows = [
        each.objectives | each.chosen | {f"groups.{g}": name for g, name in each.design.items()}
        for each in (best, *front)
    ]
    blank = dict.fromkeys((column for row in rows for column in row), "")
    return csv_text(list(blank), (blank | row for row in rows[1:]))


def _fields(finding: Finding, names: Sequence[str]) -> dict[str, Any]:
    return {name: getattr(finding, name) for name in names}
