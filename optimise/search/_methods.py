"""Runs a named method and says how it ended."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

from optimise._arrays import Ints
from optimise._errors import InputError, suggestion
from optimise.checks._structure import Design, Structure
from optimise.search._archive import Archive, Trial
from optimise.search._auto import Stage, auto
from optimise.search._driver import Driver
from optimise.search._exhaustive import exhaustive
from optimise.search._front import undominated
from optimise.search._plain_ga import plain_ga
from optimise.search._resize import resize, usual_start

_ALTERNATIVES = 4
_TINY, _TINY_WORK = 300, 40_000  # designs, and designs times elements
Method: TypeAlias = Literal["auto", "plain-ga", "resize", "exhaustive"]


@dataclass(frozen=True)
class Outcome:
    """The lightest feasible design found, or else the nearest miss.

    ``evaluations`` counts distinct designs analysed. ``notes`` are warnings for the user, ``ended``
    is false if the cap cut the search short, and ``trials`` let another search take it up.

    ``cost`` is the goal's first priced objective. ``front`` holds the trade-off between several
    objectives, by rising cost. ``alternatives`` are the next best feasible designs, and
    ``descents`` the cost at which each descent ended feasible, or None; the first few started
    independently. ``stand_in`` is the shortcut that the search used, if any. ``convergence`` has
    the count of evaluations, cost and mass of each feasible design that beat all before it.
    """

    design: Design
    feasible: bool
    evaluations: int
    proven: bool
    mass_kg: float
    cost: float
    violation: float
    ended: bool
    notes: tuple[str, ...] = ()
    trials: tuple[Trial, ...] = field(default=(), compare=False, repr=False)
    front: tuple[Design, ...] = ()
    alternatives: tuple[Design, ...] = ()
    descents: tuple[float | None, ...] = ()
    independent: int = 0
    convergence: tuple[tuple[int, float, float], ...] = field(default=(), compare=False)
    stand_in: Structure | None = field(default=None, compare=False, repr=False)


def run_method(
    driver: Driver, method: str, seed: int, stage: Stage = "all", start: Ints | None = None
) -> Outcome:
    """Search the driver's space."""
    ended = run_stage(driver, method, seed, stage, start)
    return outcome_of(driver, method, ended, len(driver.archive), driver)


def run_stage(
    driver: Driver, method: str, seed: int, stage: Stage = "all", start: Ints | None = None
) -> bool:
    """Whether it ended within the cap. Outside its breeding, `plain-ga` is mended by resizing."""
    space = driver.space
    match method:
        case "auto" if _is_tiny(driver) and stage in ("all", "descend", "polish", "refine"):
            return exhaustive(driver)
        case "auto":
            return auto(driver, seed, stage, start)
        case "plain-ga" if stage in ("all", "breed", "front"):
            return driver.drive(plain_ga(space, seed, stop_at_stall=driver.cap is None))
        case "resize" | "plain-ga":
            start = usual_start(space) if start is None else start
            return driver.drive(resize(space, Archive(), start))
        case "exhaustive":
            return exhaustive(driver)
    hint = suggestion(method, get_args(Method))
    raise InputError(f"There is no search method '{method}'. {hint}")


def _is_tiny(driver: Driver) -> bool:
    """Whether analysing every design is quicker than a few descents, and fits under the cap."""
    count, elements = driver.space.count, driver.space.evaluator.elements
    return count <= min(_TINY, driver.cap or _TINY) and count * elements <= _TINY_WORK


def outcome_of(
    driver: Driver, method: str, ended: bool, evaluations: int, spread: Driver
) -> Outcome:
    """The best of the driver's archive, with what a user should know of the search.

    The front, if there are several objectives, comes from the archive of ``spread``.
    """
    space = driver.space
    front = undominated(space, spread.archive) if len(space.evaluator.goal.objectives) > 1 else []
    sound = sorted((t for t in driver.archive.trials.values() if t.feasible), key=lambda t: t.cost)
    others = [t for t in sound[: _ALTERNATIVES + 1] if (t.x != driver.archive.best.x).any()]
    best = driver.archive.best
    enumerated = ended and method == "exhaustive"
    notes = []
    if not ended and driver.cap is not None:
        notes.append(
            f"The search stopped at its cap, search.evaluations = {driver.cap}; with a higher one "
            f"it may find a {'lighter' if best.feasible else 'feasible'} design."
        )
    if enumerated and not best.feasible:
        notes.append("The exhaustive search shows that no choice of these candidates is feasible.")
    return Outcome(
        design=space.evaluator.design(best.x),
        feasible=best.feasible,
        evaluations=evaluations,
        proven=enumerated and best.feasible,
        mass_kg=best.mass_kg,
        cost=best.cost,
        violation=best.violation,
        ended=ended,
        notes=tuple(notes),
        front=tuple(space.evaluator.design(trial.x) for trial in front),
        alternatives=tuple(space.evaluator.design(t.x) for t in others[:_ALTERNATIVES]),
        descents=tuple(end.cost if end.feasible else None for end in driver.ends),
        independent=driver.independent,
        convergence=driver.archive.improvements(),
        trials=tuple(driver.archive.trials.values()),
    )
