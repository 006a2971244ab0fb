"""What stands in the way of each group's next lighter candidate."""

from dataclasses import dataclass, replace

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.checks._block import Trial
from optimise.checks._evaluator import Evaluator, fail_closed
from optimise.checks._members._rows import MemberRows
from optimise.checks._records import FAILED, Finding
from optimise.checks._reserve import spent_reserves
from optimise.checks._structure import Design


@dataclass(frozen=True)
class Lighter:
    """A design with one variable on a lighter ``section``, and its worst finding."""

    section: str
    saving_kg: float
    worst: Finding


class Examiner(Evaluator):
    """An evaluator that names a design's worst check, at little more than its usual cost."""

    def indices(self, design: Design) -> Ints:
        """The row of ``X`` that stands for a design of candidates."""
        return np.array([names.index(design[g].name) for g, names in self.options.items()])

    def next_lighter(self, x: Ints, variable: int) -> Lighter | None:
        """The heaviest of the variable's lighter options, with all else as in ``x``."""
        sections = self.sections[variable]
        lighter_options = sum(each.area < sections[x[variable]].area for each in sections)
        if not lighter_options:
            return None
        changed = x.copy()
        changed[variable] = lighter_options - 1
        before, after = self.mass_kg([x, changed]).tolist()
        return Lighter(sections[lighter_options - 1].name, before - after, self._worst(changed))

    def _worst(self, x: Ints) -> Finding:
        # Alone in its trial, so that one analysis serves to find the constraint and to name it.
        trial = Trial(self._problem, self._choice(x[None]))
        if trial.response.singular[0]:
            return Finding("singular stiffness", "", FAILED)
        ratios = fail_closed(self._checks.utilisation(trial))
        if not ratios.size:
            return Finding("unloaded", "", 0.0)
        row = int(self._judged(trial, ratios)[0].argmax())
        ratio = float(fail_closed(ratios[row, 0] * self._margins(trial)[row]))
        found = replace(self._named(trial, row), utilisation=ratio)
        return next(iter(spent_reserves(self._problem.structure, [found], self.constraints)), found)

    def _margins(self, trial: Trial) -> Floats:
        if self.margins is None:
            return np.ones(len(self.constraints))
        return np.take_along_axis(self.margins, self.own_options(trial.choice), 1)[:, 0]

    def _named(self, trial: Trial, row: int) -> Finding:
        """The finding behind one constraint, from its own block and group alone."""
        constraint = self.constraints[row]
        block = [leaf for leaf in self._checks.leaves() for _ in leaf.constraints][row]
        if isinstance(block, MemberRows) and constraint.group is not None:
            block = block.of_group(self._problem.group_index[constraint.group])
        return max(
            (each for each in block.findings(trial) if constraint.group in (None, each.group)),
            key=lambda each: round(float(fail_closed(np.array(each.utilisation))), 12),
            default=Finding(constraint.name, "", 0.0, constraint.group),
        )
