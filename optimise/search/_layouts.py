"""Searches several layouts of a structure side by side, and drops the hopeless ones early."""

from collections.abc import Sequence
from dataclasses import dataclass

from optimise.checks._structure import Structure
from optimise.search._auto import Stage
from optimise.search._driver import Progress
from optimise.search._journal import Journal
from optimise.search._methods import Outcome
from optimise.search._search import Interrupted, search
from optimise.search._workers import MapRuns

# Each heat: its stage of the search, and how far behind a layout may then be.
_HEATS: tuple[tuple[Stage, float], ...] = (("descend", 0.08), ("polish", 0.025))
# A design that fails is taken to need this share more mass for each unit of excess utilisation.
_MASS_PER_EXCESS = 0.25


@dataclass(frozen=True)
class LayoutOutcome:
    """A layout's best design; if ``dropped``, the best when its search was given up."""

    outcome: Outcome
    dropped: bool


@dataclass(frozen=True)
class _Task:
    structure: Structure
    method: str
    stage: Stage
    seed: int
    cap: int | None
    before: Outcome | None
    journal: Journal | None


def search_layouts(
    structures: Sequence[Structure],
    *,
    method: str,
    seed: int,
    evaluations: int | None,
    map_runs: MapRuns,
    progress: Progress | None = None,
    journal: Journal | None = None,
) -> list[LayoutOutcome]:
    """One outcome per structure. ``evaluations`` caps them together, at one or more each.

    Only ``auto`` can take up a search where it stopped, so only it drops layouts.
    """
    outcomes: dict[int, Outcome] = {}
    running = list(range(len(structures)))
    dropped: set[int] = set()

    def spent(layout: int) -> int:
        return outcomes[layout].evaluations if layout in outcomes else 0

    def advance(stage: Stage, heats_left: int) -> None:
        tasks, left = [], (evaluations or 0) - sum(map(spent, outcomes))
        for layout in running:
            share = max(1, spent(layout) + left // (len(running) * heats_left))
            cap = None if evaluations is None else share
            own = journal.within(f"{layout}-{stage}") if journal else None
            before = outcomes.get(layout)
            tasks.append(_Task(structures[layout], method, stage, seed, cap, before, own))
        # A lone layout has the workers to itself.
        try:
            done = [_perform(tasks[0], map_runs)] if len(tasks) == 1 else map_runs(_perform, tasks)
        except KeyboardInterrupt:
            best = min(outcomes.values(), key=lambda o: (o.violation, o.cost), default=None)
            raise Interrupted(best) from None
        outcomes.update(zip(running, done, strict=True))
        if progress is not None:
            masses = [each.mass_kg for each in outcomes.values() if each.feasible]
            progress(sum(map(spent, outcomes)), min(masses, default=None), evaluations)

    is_front = len(structures[0].goal.objectives) > 1
    heats = _HEATS if method == "auto" and not is_front else ()
    for number, (stage, margin) in enumerate(heats):
        if len(running) < 2:
            break
        advance(stage, len(heats) + 1 - number)
        mark = (1 + margin) * _mark(list(outcomes.values()))
        dropped |= {i for i in running if _prospect(outcomes[i]) > mark}
        running = [i for i in running if i not in dropped]
    advance("all", 1)
    return [LayoutOutcome(outcomes[i], i in dropped) for i in range(len(structures))]


def _prospect(outcome: Outcome) -> float:
    return outcome.cost * (1 + _MASS_PER_EXCESS * outcome.violation)


def _mark(outcomes: list[Outcome]) -> float:
    """The mass to beat. A design that fails sets it only while none passes, and with slack."""
    masses = [outcome.cost for outcome in outcomes if outcome.feasible]
    return min(masses) if masses else 1.5 * min(map(_prospect, outcomes))


def _perform(task: _Task, map_runs: MapRuns | None = None) -> Outcome:
    return search(
        task.structure,
        method=task.method,
        seed=task.seed,
        evaluations=task.cap,
        map_runs=map_runs,
        stage=task.stage,
        journal=task.journal,
        known=task.before.trials if task.before else (),
    )
