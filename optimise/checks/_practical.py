"""The rules that a study sets for making and erecting a structure. None needs an analysis."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from optimise._arrays import Floats
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Blocks, Problem, Trial
from optimise.checks._fit import NoLargerBlock, OptionLimitBlock, SizeLimit
from optimise.checks._records import FIT, Finding
from optimise.checks._section_check import beyond_range
from optimise.sections._section import Shape

_BROKEN = 2.0  # the score of a rule that has no measure


@dataclass(frozen=True)
class PracticalRules(ChecksAlikeOnce):
    """``stacked`` pairs the group of a column with that of the column on which it stands."""

    piece_mass_kg: float | None = None
    sizes: tuple[SizeLimit, ...] = ()
    same_section: tuple[tuple[str, ...], ...] = ()
    same_diameter: tuple[tuple[str, ...], ...] = ()
    stacked: tuple[tuple[str, str], ...] = ()

    def prepare(self, problem: Problem) -> Block:
        return Blocks(
            [
                *(limit.prepare(problem) for limit in self.sizes),
                *(_pieces(problem, self.piece_mass_kg) if self.piece_mass_kg else ()),
                *(block for names in self.same_diameter for block in _diameters(problem, names)),
                *(block for pair in self.stacked for block in _no_growth(problem, *pair)),
                _SameSection(self.same_section),
            ]
        )


def _kg_per_metre(problem: Problem) -> Floats:
    return np.array([1000 * section.area * steel.density for section, steel in problem.options])


def _pieces(problem: Problem, most_kg: float) -> Iterator[Block]:
    whole = problem.analysis.mesh.whole
    longest = np.zeros(len(problem.group_names))
    groups = [problem.group_index[member.group] for member in whole.model.members]
    np.maximum.at(longest, groups, whole.member_length)
    ratios = beyond_range(_kg_per_metre(problem) * longest[problem.option_group] / most_kg)
    for group, name in enumerate(problem.group_names):
        reason = f"constraints.max_piece_mass_kg, on a member of {longest[group]:.3g} m"
        yield OptionLimitBlock(problem, name, reason, ratios * (problem.option_group == group))


def _diameters(problem: Problem, names: tuple[str, ...]) -> Iterator[Block]:
    depth = np.array([section.h for section, _ in problem.options])
    is_round = np.array([section.shape is Shape.CHS for section, _ in problem.options])
    for name in names:
        is_own = problem.option_group == problem.group_index[name]
        reason = "constraints.same_diameter needs a circular tube"
        yield OptionLimitBlock(problem, name, reason, _BROKEN * (is_own & ~is_round))
    for name, other in permutations(names, 2):
        if names[0] in (name, other):
            yield NoLargerBlock(problem, name, other, f"constraints.same_diameter: {other}", depth)


def _no_growth(problem: Problem, upper: str, lower: str) -> Iterator[Block]:
    depth, width = np.array([(section.h, section.b) for section, _ in problem.options]).T
    for word, size in (("deeper", depth), ("wider", width), ("heavier", _kg_per_metre(problem))):
        reason = f"constraints.columns_never_grow: {word} than {lower}"
        yield NoLargerBlock(problem, upper, lower, reason, size)


class _SameSection(Block):
    """A search has one variable for tied groups, so only a given design can break this."""

    needs_analysis = False

    def __init__(self, ties: tuple[tuple[str, ...], ...]) -> None:
        self._ties = ties

    def findings(self, trial: Trial) -> list[Finding]:
        problem = trial.problem
        section = {
            name: problem.options[option][0].name
            for name, option in zip(problem.group_names, trial.choice[:, 0], strict=True)
        }
        remedy = "give the groups one section"
        return [
            Finding(FIT, f"constraints.same_section: {first}", _BROKEN, name, remedy=remedy)
            for first, *others in self._ties
            for name in others
            if section[name] != section[first]
        ]
