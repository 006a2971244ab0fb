"""What a sweep keeps of each point while it runs. The full results stay on disk."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from optimise.checks._goal import PRICED
from optimise.study._sweep._points import Point, canonical
from optimise.study._sweep._tasks import ERROR, Answer, optimum
from optimise.study._sweep._work import Question, Work

_IMPROVED = (
    "This design comes from searching on from that of another point of the sweep. Any front, "
    "and the designs of the other layouts, are those of this point's own search."
)


@dataclass(slots=True)
class Standing:
    """A point's best design so far: ``winner`` is its offer as text, or None if none passes."""

    point: Point
    error: str | None = None
    objective: str = "mass"
    proven: bool = False
    winner: str | None = None
    cost: float | None = None
    improved_by: Question | None = None
    more_evaluations: int = 0
    notes: list[str] = field(default_factory=list)

    @property
    def first(self) -> Question:
        """The point's own search."""
        return Question(optimum, [self.point])

    def begin(self, result: Answer) -> None:
        """Take the answer to ``first``."""
        self.error = result.get(ERROR)
        if self.error is None:
            self.objective = next(o for o in result["study"]["search"]["objectives"] if o in PRICED)
            self.proven = result["proven"]
            self._take(result["best"])

    def improve(self, question: Question, answer: Answer) -> None:
        """Take the answer to a try of other points' designs."""
        if ERROR in answer:
            self.notes.append(f"Trying other points' designs failed: {answer[ERROR]}")
        elif answer:
            self.improved_by = question
            self.more_evaluations += answer["evaluations"]
            self._take(answer["best"])

    def result(self, work: Work) -> Answer:
        """The document of ``optimise run``, with the best design that the sweep found."""
        if self.error is not None:
            return {ERROR: self.error}
        result = work.recall(self.first)
        better = work.recall(self.improved_by) if self.improved_by else {}
        if ERROR in result or ERROR in better:
            return {ERROR: (result | better)[ERROR]}
        if better:
            best = better["best"]
            result |= {key: better[key] for key in ("best", "why", "alternatives", "agreement")}
            result["convergence"] = []  # it led to another design
            result["evaluations"] += self.more_evaluations
            result["warnings"].append(_IMPROVED)
            result["layouts"].sort(key=lambda layout: layout["chosen"] != best["chosen"])
            for layout in result["layouts"][:1]:
                layout |= {key: best[key] for key in layout.keys() & best.keys()}
                layout |= offer_of(best) | {"governing": governing(best), "dropped": False}
        result["warnings"] += self.notes
        return result

    def _take(self, best: Mapping[str, Any]) -> None:
        if best["feasible"]:
            self.winner, self.cost = canonical(offer_of(best)), best["objectives"][self.objective]


def offer_of(check: Mapping[str, Any]) -> dict[str, Any]:
    """The layout and the sections in the document of a check."""
    design = {name: group["section"] for name, group in check["groups"].items()}
    return {"chosen": check["chosen"], "design": design}


def governing(check: Mapping[str, Any]) -> str:
    """The check with the highest utilisation."""
    return str(next(iter(check["checks"]), ""))
