"""Tries each point's winner at the other points, in rounds, until none gains."""

import json
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from optimise._arrays import Floats
from optimise.study._sweep._points import canonical
from optimise.study._sweep._sites import NAME
from optimise.study._sweep._standing import Standing
from optimise.study._sweep._tasks import Offer, improvement
from optimise.study._sweep._work import Question, Work

MOST_OFFERS = 64


class Neighbours:
    """A round's offers are fixed before it starts, so its outcome depends on no order."""

    def __init__(self, standings: Sequence[Standing], work: Work) -> None:
        self._standings, self._work = standings, work
        self._places = _places(standings)
        self._offers: dict[str, Offer] = {}
        self._tried: list[tuple[str, ...]] = [()] * len(standings)
        self._rounds = count(1)

    def share(self, also: Sequence[str] = ()) -> None:
        """``also`` is offered everywhere. It ends, because every change lowers a cost."""
        while questions := dict(self._questions(also)):
            stage = f"Trying neighbours' designs, round {next(self._rounds)}"
            for number, answer in self._work.answers(stage, questions):
                self._standings[number].improve(questions[number], answer)

    def _questions(self, also: Sequence[str]) -> Iterator[tuple[int, Question]]:
        numbers: dict[str | None, int] = {None: 0}
        winner_at = np.array([numbers.setdefault(s.winner, len(numbers)) for s in self._standings])
        winners = [winner or "" for winner in numbers]
        layouts = {}
        for text in (*winners[1:], *also):
            layouts[text] = canonical(self._offers.setdefault(text, json.loads(text))["chosen"])
        for number, standing in enumerate(self._standings):
            if standing.error is not None or standing.proven:
                continue
            near = winners[1:]
            if len(near) > MOST_OFFERS:
                distance = np.square(self._places - self._places[number]).sum(axis=1)
                nearest = np.full(len(winners), np.inf)
                np.minimum.at(nearest, winner_at, distance)
                near = [winners[1 + i] for i in nearest[1:].argsort(kind="stable")[:MOST_OFFERS]]
            fresh = sorted(
                text
                for text in {*near, *also} - {*self._tried[number], standing.winner or ""}
                if layouts[text] in standing.point.spaces
            )
            if fresh:
                self._tried[number] += tuple(fresh)
                arguments = {"offers": [self._offers[t] for t in fresh], "to_beat": standing.cost}
                yield number, Question(improvement, [standing.point], arguments)


def _places(standings: Sequence[Standing]) -> Floats:
    """(points, keys) from 0 to 1: a number by its size, and all else by its first appearance."""
    keys = dict.fromkeys(key for each in standings for key in each.point.values if key != NAME)
    places = np.zeros((len(standings), len(keys)))
    for column, key in zip(places.T, keys, strict=True):
        values = [each.point.values.get(key) for each in standings]
        if not all(isinstance(value, int | float) for value in values):
            order: dict[str, int] = {}
            values = [order.setdefault(repr(value), len(order)) for value in values]
        column[:] = values
        column[:] = (column - column.min()) / (np.ptp(column) or 1.0)
    return places
