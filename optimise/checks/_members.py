"""The block that checks every member to EN 1993-1-1."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._member_guidance import GuidingRows
from optimise.checks._member_rows import RowSet, force_sources
from optimise.checks._records import FAILED, Finding, Remarks
from optimise.checks._span_check import Rule
from optimise.checks._spans import without_forks

_RANGE_RULES = (
    Rule(
        "class 4 CHS",
        "EN 1993-1-1 Table 5.2",
        "so slender a tube needs EN 1993-1-6, which is not covered: use a thicker wall",
    ),
    Rule("plate thickness", "EN 1993-1-1 Table 3.1", "use plates of at most 80 mm"),
)


@dataclass(frozen=True)
class MemberResistance(ChecksAlikeOnce):
    """Cross-sections and buckling, in the ULS and, if ``seismic``, the seismic situations.

    Other checks must cover the groups in ``skip`` and, if ``composite``, the sagging of members
    that have a slab.
    """

    seismic: bool = True
    skip: tuple[str, ...] = ()
    composite: bool = False

    def prepare(self, problem: Problem) -> Block:
        sources = force_sources(problem)[: 1 + self.seismic]
        members = np.array([m.group not in self.skip for m in problem.analysis.model.members])
        return MemberChecks(problem, sources, members, composite=self.composite)


class MemberChecks(GuidingRows):
    """The rows, with findings and remarks."""

    def findings(self, trial: Trial) -> list[Finding]:
        names, members = self._problem.group_names, self._problem.structure.model.members
        found = {
            (group, rule): Finding(rule.name, rule.clause, ratio, names[group], remedy=rule.remedy)
            for rule, ratios in zip(_RANGE_RULES, self._range[:, trial.choice[:, 0]], strict=True)
            for group, ratio in enumerate(ratios.tolist())
            if ratio
        }
        for each in self._sets:
            situations = each.forces(trial).situations
            for rule, ratios in zip(self._rules, self.every_ratio(trial, each), strict=True):
                for span, _, situation in zip(
                    *self._largest(np.moveaxis(ratios, 0, 2)), strict=True
                ):
                    key, ratio = (self._data.group[span], rule), float(ratios[span, 0, situation])
                    ratio = float(np.fmin(ratio, FAILED))  # a NaN must outlast later situations
                    if ratio > (found[key].utilisation if key in found else 0.0):
                        found[key] = Finding(
                            rule.name,
                            rule.clause,
                            ratio,
                            names[key[0]],
                            members[self._data.member[span]].name,
                            situations.label(int(situation)),
                            rule.remedy,
                        )
        return list(found.values())

    def every_ratio(self, trial: Trial, each: RowSet) -> Floats:
        """(rules, spans, designs, situations), with no row skipped."""
        forces = each.forces(trial)
        shape = (int(self._active.sum()), trial.designs, len(forces.situations))
        span, design, situation = np.indices(shape).reshape(3, -1)
        span = np.flatnonzero(self._active)[span]
        option = trial.choice[self._data.group[span], design]
        ratios = [
            np.vstack([check.member_ratios(), check.bending(np.zeros(len(span[rows])))])
            for rows, check in self._checks(each, forces, span, design, situation, option)
        ]
        every = np.zeros((len(self.rules), len(self._active), *shape[1:]))
        if ratios:
            every[:, self._active] = np.hstack(ratios).reshape(len(self.rules), *shape)
        return every

    def remarks(self, trial: Trial) -> Remarks:
        omitted = [
            "joints and their flexibility, and local forces on webs",
            "warping stresses in torsion, fatigue, fire and brittle fracture",
        ]
        if not self._problem.analysis.mesh.is_beam.all():
            omitted.append("bending of truss members under their own weight")
        warnings = []
        if loose := without_forks(self._problem.analysis.mesh):
            warnings.append(
                f"{len(loose)} member(s), such as '{loose[0]}', have an end that no support or "
                "crossing member holds, yet are checked as if held sideways and against twist "
                "there. That is unsafe for a cantilever or a splice: give their buckling lengths."
            )
        floors = self._problem.analysis.frame.freedoms.floors
        if floors.nodes.size:
            omitted.append("diaphragms, and the axial forces that they take from their members")
        checks = self._problem.structure.checks
        collected = tuple(group for check in checks for group in getattr(check, "collected", ()))
        if (relieved := floors.relieved(collected)).size:
            name = self._problem.structure.model.members[relieved[0]].name
            warnings.append(
                f"{len(relieved)} member(s) that meet a diagonal, such as '{name}', lie in a rigid "
                "diaphragm and so get no axial force. That is unsafe for a strut or a chord, "
                "unless the floor really takes the force: leave their nodes out of the diaphragm."
            )
        return Remarks(tuple(warnings), tuple(omitted))
