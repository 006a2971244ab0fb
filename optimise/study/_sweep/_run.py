"""A sweep from its study to its table."""

from pathlib import Path
from typing import Any

from optimise._errors import InputError
from optimise.study._problem import Problem
from optimise.study._sweep._keys import points_of, swept_keys
from optimise.study._sweep._neighbours import Neighbours
from optimise.study._sweep._one_design import NoOneDesignError, OneDesign, one_design
from optimise.study._sweep._points import canonical, study_key, validated
from optimise.study._sweep._pool import open_pool
from optimise.study._sweep._standing import Standing
from optimise.study._sweep._store import open_store
from optimise.study._sweep._table import publish
from optimise.study._sweep._work import Progress, Work


def run_sweep(
    problem: Problem,
    folder: Path,
    *,
    jobs: int | None = 1,
    scheduler: str | None = None,
    restart: bool = False,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Do what ``folder`` lacks, and write the results. Returns the document of ``sweep.json``."""
    sweep, keys = problem.settings.sweep, swept_keys(problem.settings.sweep)
    if sweep is None or not keys:
        raise InputError(
            f'{problem.name}: sweep: there is no key to sweep. Add [sweep] with, say, "site.agR" = '
            "[0.16, 0.24], or give --set sweep.site.agR=[0.16,0.24]. A key that is itself "
            "overridden is not swept."
        )
    tell: Progress = progress or (lambda *_: None)
    standings, points = [], points_of(sweep)
    for values in points:
        standings.append(Standing(validated(problem, values)))
        tell("Validating", len(standings), len(points), 0)
    with open_store(folder) as store, open_pool(jobs, scheduler) as pool:
        firsts = {number: each.first for number, each in enumerate(standings)}
        store.claim(study_key(problem), (each.name for each in firsts.values()), restart=restart)
        work = Work(store, pool, tell)
        for number, result in work.answers("Searching", firsts):
            standings[number].begin(result)
        neighbours = Neighbours(standings, work)
        neighbours.share()
        one: OneDesign | str | None = None
        if sweep["one_design"]:
            try:
                one = one_design(standings, work)
                if one.beats_any(standings):
                    neighbours.share([canonical(one.offer)])
            except NoOneDesignError as reason:
                one = str(reason)
        return publish(problem.settings.title, sweep, standings, one, work)
