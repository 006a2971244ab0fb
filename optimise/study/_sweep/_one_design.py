"""The best single design that passes at every point of a sweep."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import Any

from optimise.study._sweep._points import canonical
from optimise.study._sweep._standing import Standing, governing
from optimise.study._sweep._tasks import BETTER, ERROR, Offer, joint_design, verdict
from optimise.study._sweep._work import Question, Work


class NoOneDesignError(Exception):
    """The message says why there is none."""


@dataclass(frozen=True)
class OneDesign:
    """A design with its check at each point, in brief, and in full at the point ``lead``."""

    offer: Offer
    lead: int
    check: dict[str, Any]
    verdicts: Sequence[dict[str, Any]]

    def beats_any(self, standings: Sequence[Standing]) -> bool:
        """Whether it is better than some point's own winner."""
        pairs = zip(self.verdicts, standings, strict=True)
        return any(found["cost"] < (own.cost or 0) * BETTER for found, own in pairs)


def one_design(standings: Sequence[Standing], work: Work) -> OneDesign:
    """It is priced at the point whose own optimum costs most, and starts from that optimum."""
    if lacking := [each for each in standings if each.winner is None]:
        raise NoOneDesignError(
            f"no design was found at {len(lacking)} of the points, such as {lacking[0].point.label}"
        )
    if len({each.objective for each in standings}) > 1:
        raise NoOneDesignError("the points differ in their objective")
    lead = max(range(len(standings)), key=lambda number: standings[number].cost or 0)
    best: OneDesign | None = None
    reasons = []
    for offer, least in _starts(standings[lead], work):
        limit = best.verdicts[lead]["cost"] * BETTER if best else inf
        if least < limit:
            try:
                best = _of_layout(standings, work, lead, offer, limit) or best
            except NoOneDesignError as reason:
                reasons.append(reason)
    if best is None:
        raise reasons[0]
    return best


def _starts(lead: Standing, work: Work) -> list[tuple[Offer, float]]:
    """Each layout's best design at the lead, and its cost. More points can only add to that."""
    others = [
        ({key: layout[key] for key in ("chosen", "design")}, layout["objectives"][lead.objective])
        for layout in lead.result(work).get("layouts", [])[1:]
        if layout["feasible"]
    ]
    return [(json.loads(lead.winner or ""), lead.cost or 0), *others]


def _of_layout(
    standings: Sequence[Standing], work: Work, lead: int, offer: Offer, limit: float
) -> OneDesign | None:
    """The point where the design fails worst joins the search, until it fails nowhere."""
    points, layout = [each.point for each in standings], canonical(offer["chosen"])
    if len({point.spaces.get(layout) for point in points}) > 1:
        raise NoOneDesignError("the points differ in their groups, candidates or layouts")
    active = [lead]
    while True:
        tried = _everywhere(standings, work, lead, offer)
        if tried.verdicts[lead]["cost"] >= limit:
            return None
        failing = [number for number, each in enumerate(tried.verdicts) if not each["feasible"]]
        if not failing:
            return tried
        worst = max(failing, key=lambda number: tried.verdicts[number]["utilisation"])
        if worst not in active:
            active.append(worst)
            question = Question(joint_design, [points[i] for i in active], {"offer": offer})
            found = work.answer(f"One design: searching at {len(active)} points", question)
            if ERROR in found:
                raise NoOneDesignError(f"its search failed: {found[ERROR]}")
            if found["feasible"]:
                offer = {"chosen": offer["chosen"], "design": found["design"]}
                continue
        labels = "; ".join(points[number].label for number in active)
        raise NoOneDesignError(f"none was found that passes at all of: {labels}")


def _everywhere(standings: Sequence[Standing], work: Work, lead: int, offer: Offer) -> OneDesign:
    arguments = {"offer": offer}
    questions = {i: Question(verdict, [each.point], arguments) for i, each in enumerate(standings)}
    verdicts, errors, in_full = {}, {}, {}
    for number, check in work.answers("One design: checking", questions):
        if ERROR in check:
            errors[number] = f"its check failed at {standings[number].point.label}: {check[ERROR]}"
            continue
        verdicts[number] = {key: check[key] for key in ("mass_kg", "feasible", "utilisation")} | {
            "governing": governing(check),
            "cost": check["objectives"][standings[number].objective],
        }
        if number == lead:
            in_full = check
    if errors:
        raise NoOneDesignError(errors[min(errors)])
    return OneDesign(offer, lead, in_full, [verdicts[number] for number in questions])
