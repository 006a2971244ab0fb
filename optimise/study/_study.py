"""The Python interface to a study."""

import os
from collections.abc import Mapping
from contextlib import nullcontext
from numbers import Integral
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from optimise._errors import InputError
from optimise.checks._evaluator import Evaluator
from optimise.checks._records import Batch
from optimise.study._designs import DesignLike, read_design
from optimise.study._problem import Problem, StudyLike, load_problem
from optimise.study._results import CheckResult, RunResult
from optimise.study._running import analyse_design, check_design, run_search

if TYPE_CHECKING:
    import pandas as pd


class StudyEvaluator:
    """The evaluator as users see it: its options, its constraints and the call."""

    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator
        self.options = evaluator.options
        self.constraints = [(each.name, each.group) for each in evaluator.constraints]

    def __call__(self, X: ArrayLike) -> Batch:
        """Analyse and check the designs ``X`` (designs, variables)."""
        return self._evaluator(X)


class Study:
    """A structure with its site, rules and candidate sections. It comes from :func:`load`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    def run(self, *, jobs: int = 1) -> RunResult:
        """Find the lightest design, on ``jobs`` processes. Any number gives the same design."""
        return run_search(self._problem, _job_count(jobs))

    def sweep(
        self,
        out: str | os.PathLike[str] | None = None,
        *,
        jobs: int = 1,
        scheduler: str | None = None,
        restart: bool = False,
    ) -> "pd.DataFrame":
        """The table of ``sweep.csv``; its ``attrs`` hold the other keys of ``sweep.json``.

        With a folder ``out``, the work is kept there and the same call resumes it, unless it is to
        ``restart``. ``scheduler`` is the address of a Dask scheduler.
        """
        import pandas as pd

        from optimise.study._sweep._run import run_sweep  # slow to import

        count = _job_count(jobs)
        with TemporaryDirectory() if out is None else nullcontext(os.fspath(out)) as folder:
            summary = run_sweep(
                self._problem, Path(folder), jobs=count, scheduler=scheduler, restart=restart
            )
        table = pd.DataFrame(summary.pop("rows"))
        table.attrs = dict[Any, Any](summary)
        return table

    def check(self, design: DesignLike = "baseline") -> CheckResult:
        """Check one design.

        It is "baseline", a result, ``{group: section name}``, or the path of a ``result.json`` or
        of a CSV file with the columns ``group`` and ``section``.
        """
        return check_design(*read_design(design, self._problem))

    def analyse(
        self, design: DesignLike = "baseline", *, second_order: bool = False
    ) -> dict[str, Any]:
        """Displacements, forces and periods of one design, as ``optimise analyse --json``.

        ``second_order`` analyses every non-seismic combination on the deformed frame.
        """
        return analyse_design(*read_design(design, self._problem), second_order=second_order)

    def pushover(self, design: DesignLike = "baseline") -> dict[str, Any]:
        """Capacity curves, hinges and targets of one design, as ``optimise pushover --json``."""
        from optimise.study._pushover import push_design  # slow to import

        problem, sections = read_design(design, self._problem)
        return push_design(problem.structure, sections)

    def export(
        self, path: str | os.PathLike[str], design: DesignLike = "baseline"
    ) -> tuple[str, ...]:
        """Write SAF (``.xlsx``), or a study with its model inline (``.json``).

        Returns warnings of what the file does not hold.
        """
        from optimise.study._export import export  # slow to import

        return export(self._problem, path, design)

    def evaluator(self) -> StudyEvaluator:
        """A function of many designs at once, for a search of your own.

        ``evaluator.options`` lists the section names of each variable. ``evaluator(X)`` takes
        indices into those lists, (designs, variables), and returns ``mass_kg`` (designs,) and
        ``utilisation`` (designs, constraints).
        """
        return StudyEvaluator(Evaluator(self._problem.structure))

    def to_dict(self) -> dict[str, Any]:
        """The study with every default filled in; :func:`load` takes it back."""
        return self._problem.settings.model_dump(mode="json")

    def __repr__(self) -> str:
        settings = self._problem.settings
        if settings.structure is None:
            return f"<Study: {self._problem.name}, rules {settings.rules}>"
        return (
            f"<Study: {settings.structure}, rules {settings.rules}, grouping {settings.grouping}>"
        )


def _job_count(jobs: object) -> int:
    if isinstance(jobs, bool) or not isinstance(jobs, Integral) or int(jobs) < 1:
        raise InputError(f"jobs must be a whole number of at least 1, not {jobs!r}.")
    return int(jobs)


def load(study: StudyLike, overrides: Mapping[str, Any] | None = None) -> Study:
    """Read and validate a study: a structure's name, a file, a mapping or a Generator.

    ``overrides`` sets dotted keys, as in ``{"site.agR": 0.36}``. Bad input raises
    :class:`InputError`.
    """
    return Study(load_problem(study, overrides))
