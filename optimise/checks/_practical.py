"""The rules that a study sets for making and erecting a structure. None needs an analysis."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import permutations

import numpy as np

from optimise._arrays import Floats
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Blocks, Problem, Trial
from optimise.checks._fit import MEASURES, NoLargerBlock, OptionLimitBlock, SizeLimit
from optimise.checks._members._section_check import beyond_range
from optimise.checks._records import FIT, Finding
from optimise.checks._sheet import Sheet, Working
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
    per_metre, length = _kg_per_metre(problem), longest[problem.option_group]
    ratios = beyond_range(per_metre * length / most_kg)
    steps = partial(_piece_steps, per_metre, length, most_kg)
    for group, name in enumerate(problem.group_names):
        reason = f"constraints.max_piece_mass_kg, on a member of {longest[group]:.3g} m"
        yield OptionLimitBlock(
            problem, name, reason, ratios * (problem.option_group == group), steps
        )


def _piece_steps(
    per_metre: Floats, length: Floats, most_kg: float, working: Working, option: int
) -> str:
    working.step("g", per_metre[option], "kg/m", "mass per metre")
    working.step("L", length[option], "m", "longest member of the group")
    working.step("m_max", most_kg, "kg", "heaviest piece allowed")
    return "{g} * {L} / {m_max}"


def _shape_steps(problem: Problem, working: Working, option: int) -> str:
    working.step("", problem.options[option][0].name, "", "is no circular tube")
    return _without_measure(working)


def _without_measure(working: Working) -> str:
    working.note("This rule has no measure, so it scores a fixed value when it is broken.")
    return f"{_BROKEN:g}"


def _diameters(problem: Problem, names: tuple[str, ...]) -> Iterator[Block]:
    depth = np.array([section.h for section, _ in problem.options])
    is_round = np.array([section.shape is Shape.CHS for section, _ in problem.options])
    for name in names:
        is_own = problem.option_group == problem.group_index[name]
        reason = "constraints.same_diameter needs a circular tube"
        ratios = _BROKEN * (is_own & ~is_round)
        yield OptionLimitBlock(problem, name, reason, ratios, partial(_shape_steps, problem))
    for name, other in permutations(names, 2):
        if names[0] in (name, other):
            reason = f"constraints.same_diameter: {other}"
            yield NoLargerBlock(problem, name, other, reason, depth, MEASURES["depth"])


def _no_growth(problem: Problem, upper: str, lower: str) -> Iterator[Block]:
    depth, width = np.array([(section.h, section.b) for section, _ in problem.options]).T
    for word, measure, size in (
        ("deeper", "depth", depth),
        ("wider", "width", width),
        ("heavier", "mass", _kg_per_metre(problem)),
    ):
        reason = f"constraints.columns_never_grow: {word} than {lower}"
        yield NoLargerBlock(problem, upper, lower, reason, size, MEASURES[measure])


class _SameSection(Block):
    """A search has one variable for tied groups, so only a given design can break this."""

    needs_analysis = False

    def __init__(self, ties: tuple[tuple[str, ...], ...]) -> None:
        self._ties = ties

    def findings(self, trial: Trial) -> list[Finding]:
        section, remedy = _section_names(trial), "give the groups one section"
        return [
            Finding(FIT, f"constraints.same_section: {first}", _BROKEN, name, remedy=remedy)
            for first, *others in self._ties
            for name in others
            if section[name] != section[first]
        ]

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        working, section = Working(), _section_names(trial)
        working.part("Groups that must share a section")
        for name in dict.fromkeys(
            name for tie in self._ties if finding.group in tie for name in tie
        ):
            working.step("", section[name], "", name)
        return working.ratio(_BROKEN, "", _without_measure(working))


def _section_names(trial: Trial) -> dict[str, str]:
    problem = trial.problem
    return {
        name: problem.options[option][0].name
        for name, option in zip(problem.group_names, trial.choice[:, 0], strict=True)
    }
