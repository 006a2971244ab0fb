"""Answers questions about points: from the store if it can, or else from the workers.

An answer depends on its question alone. So a sweep that asks the same questions again resumes,
and no order of finishing can change its table.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from optimise.study._sweep._points import Point, digest
from optimise.study._sweep._pool import Pool
from optimise.study._sweep._store import Store
from optimise.study._sweep._tasks import ERROR, Answer, Task, perform

# Takes the stage, the steps done, their total, and how many of them were found stored.
Progress: TypeAlias = Callable[[str, int, int, int], None]


@dataclass(frozen=True, slots=True)
class Question:
    """One of the actions of ``_tasks``, on these points."""

    action: Callable[..., Answer]
    points: Sequence[Point]
    arguments: Mapping[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        """That of its answer in the store."""
        return f"{self.action.__name__}-{digest([[p.key for p in self.points], self.arguments])}"


@dataclass(frozen=True)
class Work:
    """A store, the workers that fill it, and who is told of it."""

    store: Store
    pool: Pool
    progress: Progress

    def answers(
        self, stage: str, questions: Mapping[int, Question]
    ) -> Iterator[tuple[int, Answer]]:
        """Each question's number and answer, in any order. A failure is not stored."""
        missing: dict[str, list[int]] = {}
        done = 0
        for number, question in questions.items():
            if (answer := self.store.get(question.name)) is None:
                missing.setdefault(question.name, []).append(number)
            else:
                done += 1
                yield number, answer
        stored = done
        self.progress(stage, done, len(questions), stored)
        tasks = (_task(name, questions[numbers[0]]) for name, numbers in missing.items())
        for name, answer in self.pool(perform, tasks) if missing else ():
            if ERROR not in answer:
                self.store.put(name, answer)
            done += len(missing[name])
            self.progress(stage, done, len(questions), stored)
            yield from ((number, answer) for number in missing[name])

    def answer(self, stage: str, question: Question) -> Answer:
        """That of a single question."""
        return dict(self.answers(stage, {0: question}))[0]

    def recall(self, question: Question) -> Answer:
        """An answer that was given before; if its file has been damaged since, it is done again."""
        stored = self.store.get(question.name)
        return self.answer("Repeating", question) if stored is None else stored


def _task(name: str, question: Question) -> Task:
    packed = tuple(point.packed for point in question.points)
    return Task(name, question.action, packed, question.arguments)
