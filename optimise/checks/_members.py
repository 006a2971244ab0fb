"""The block that checks every member to EN 1993-1-1."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from optimise._arrays import Bools, Floats, Ints, expand_runs
from optimise.analysis._diagrams import INTERVALS, Diagrams, Pieces
from optimise.analysis._force_bounds import Bounds, ForceBounds
from optimise.analysis._response import Forces
from optimise.analysis._situations import Situations
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._facets import WORTH_A_SOLVE, Facets, Probe, Shaking, rivals
from optimise.checks._records import FAILED, LIMIT, Constraint, Finding, Remarks
from optimise.checks._section_check import beyond_range
from optimise.checks._span_bound import UNBOUNDED, span_bound
from optimise.checks._span_check import RULES, RowCheck, Rule, SpanCheck
from optimise.checks._spans import SpanData, without_forks
from optimise.checks._steel import Steel
from optimise.eurocode._en1993.critical_moment import load_weights

# Rows are checked so many at a time, which keeps their arrays in the cache.
_ROWS = 1500
# For each group and set of situations: the rows that guide a search, and those tried for that.
_FACETS, _RIVALS = 2, 12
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


@dataclass(frozen=True)
class ForceSource:
    """Some situations, and how to get a trial's forces in them.

    ``shaking`` tells a search what changes the earthquake's part, besides the frame's stiffness.
    """

    situations: Situations
    seismic: bool
    forces: Callable[[Trial], Forces]
    shaking: Shaking | None = None


def force_sources(problem: Problem) -> list[ForceSource]:
    """The ULS situations, then the seismic ones."""
    return [
        ForceSource(problem.analysis.ultimate, False, lambda trial: trial.response.ultimate),
        ForceSource(problem.analysis.seismic, True, lambda trial: trial.response.seismic),
    ]


@dataclass(frozen=True)
class _Set:
    seismic: bool
    forces: Callable[[Trial], Forces]
    shaking: Shaking | None
    pieces: Pieces
    bounds: ForceBounds


class MemberChecks(Block):
    """Every rule on ``members`` (a mask), under the forces of ``sources``.

    A block that amplifies forces passes its own ``rule``, whose name and clause lead each finding.
    Other ``rules`` need their own ``_span_check`` and ``_bound``.
    """

    rules: tuple[Rule, ...] = RULES

    def __init__(
        self,
        problem: Problem,
        sources: Sequence[ForceSource],
        members: Bools,
        *,
        composite: bool = False,
        rule: Rule | None = None,
    ) -> None:
        self._problem, self._steel = problem, problem.steel
        self._data = data = SpanData(problem)
        self._active = members[data.member]
        analysis = problem.analysis
        slabs = np.array([member.composite is not None for member in analysis.model.members])
        unsagged = slabs if composite and slabs.any() else None
        self._sets = []
        for source in (source for source in sources if len(source.situations)):
            pieces = Pieces(
                analysis, data.spans, source.situations, seismic=source.seismic, unsagged=unsagged
            )
            bounds = ForceBounds(analysis.mesh, data.spans, pieces, load_weights(INTERVALS - 1))
            self._sets.append(_Set(source.seismic, source.forces, source.shaking, pieces, bounds))
        self._rules = [
            Rule(f"{rule.name}: {r.name}", f"{rule.clause}; {r.clause}", rule.remedy) if rule else r
            for r in self.rules
        ]
        self._checked = np.unique(data.group[self._active])
        limits = np.stack([self._steel.tube_slenderness, self._steel.thickness_ratio])
        self._range = beyond_range(limits) * (rule is None)
        self._by_group = np.argsort(data.group, kind="stable")
        self._groups, self._first = np.unique(data.group[self._by_group], return_index=True)
        self._place = np.searchsorted(self._groups, data.group[self._by_group])
        name = rule.name if rule else "members"
        self.constraints = tuple(Constraint(name, problem.group_names[g]) for g in self._checked)

    def utilisation(self, trial: Trial) -> Floats:
        worst = self._range.max(axis=0)[trial.choice]
        forces = [each.forces(trial) for each in self._sets]
        bounds = [self._bound(trial, s.bounds(f)) for s, f in zip(self._sets, forces, strict=True)]
        # Each group's likeliest row sets a mark, and only rows that might pass it follow.
        for each, own, bound in zip(self._sets, forces, bounds, strict=True):
            likeliest = self._largest(bound)
            self._raise(worst, trial, each, own, *likeliest)
            bound[likeliest] = 0.0
        settled = trial.stop_at_failure & (worst.max(axis=0) > LIMIT)
        for each, own, bound in zip(self._sets, forces, bounds, strict=True):
            mark = np.where(settled, np.inf, worst)[self._data.group, :, None]
            self._raise(worst, trial, each, own, *np.nonzero(~(bound <= mark)))
        return np.asarray(worst[self._checked])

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
                for span, _, situation in zip(*self._largest(ratios), strict=True):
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

    def every_ratio(self, trial: Trial, each: _Set) -> Floats:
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

    def option_utilisation(self) -> Floats:
        return np.asarray(self._range.max(axis=0))

    def predict(self, trial: Trial) -> Floats:
        predicted = np.repeat(self.option_utilisation()[:, None], trial.designs, axis=1)
        for each in self._sets:
            forces = each.forces(trial)
            sizes = each.bounds(forces)
            rows = self._telling(each, sizes, self._bound(trial, sizes))
            row, option, ratios = self._with_every_option(each, forces, rows, None)
            np.maximum.at(predicted, (option, rows[1, row]), ratios)
        return predicted

    def facets(self, probe: Probe) -> Facets:
        parts = [self._facets(probe, each) for each in self._sets]
        return Facets.joined(parts, [0] * len(parts)) if parts else super().facets(probe)

    def governing(self, trial: Trial) -> Ints:
        ultimate = [self._leading(trial, each, 1)[0][2] for each in self._sets if not each.seismic]
        return np.concatenate([super().governing(trial), *ultimate])

    def _leading(self, trial: Trial, each: _Set, count: int) -> tuple[Ints, Ints]:
        """For one design, about the ``count`` worst rows of each group, and the telling ones."""
        forces, group = each.forces(trial), self._data.group
        sizes = each.bounds(forces)
        bound = self._bound(trial, sizes)
        span, situation = rivals(bound[:, 0] % UNBOUNDED, group, _RIVALS)
        telling = self._telling(each, sizes, bound)
        rows = np.hstack([np.stack([span, 0 * span, situation])[:, self._active[span]], telling])
        span, design, situation = rows
        value = self._ratios(each, forces, span, design, situation, trial.choice[group[span], 0])
        return rows[:, rivals(value[:, None], group[span], count)[0]], telling

    def _facets(self, probe: Probe, each: _Set) -> Facets:
        trial, group = probe.trial, self._data.group
        forces, (rows, telling) = each.forces(trial), self._leading(trial, each, _FACETS)
        (span, _, situation), count = rows, rows.shape[1]

        # Other rows may govern another section; they count with their group's first facet.
        telling = telling[:, ~(telling[..., None] == rows[:, None]).all(axis=0).any(axis=1)]
        facet = np.append(np.arange(count), np.searchsorted(group[span], group[telling[0]]))
        row, option, ratios = self._with_every_option(
            each, forces, np.hstack([rows, telling]), probe.wanted
        )
        own = np.tile(self.option_utilisation(), (count, 1))
        np.maximum.at(own, (facet[row], option), ratios)
        value = own[np.arange(count), trial.choice[group[span], 0]]
        demand, near = np.zeros(own.shape), value > WORTH_A_SOLVE
        if near.any():
            member = self._data.member[span[near]]
            demand[near] = probe.on_members(forces, member, situation[near], shaking=each.shaking)
        own = probe.in_group(group[span], own, value[:, None])
        return Facets(np.searchsorted(self._checked, group[span]), value, own, demand)

    def _telling(self, each: _Set, sizes: Bounds, bound: Floats) -> Ints:
        """The span, design and situation of the rows that another section may be governed by."""
        telling = [bound, sizes.compression, *sizes.moment]
        if not each.seismic:
            telling += [sizes.tension, sizes.shear[0]]
        return np.unique(np.hstack([np.stack(self._largest(v)) for v in telling]), axis=1)

    def _with_every_option(
        self, each: _Set, forces: Forces, rows: Ints, wanted: Bools | None
    ) -> tuple[Ints, Ints, Floats]:
        """Each row with each option of its group: the row, the option and the utilisation."""
        (span, design, situation), problem = rows, self._problem
        group = self._data.group[span]
        row, option = expand_runs(problem.first_option[group], problem.option_counts[group])
        if wanted is not None:
            row, option = row[wanted[option]], option[wanted[option]]
        ratios = self._ratios(each, forces, span[row], design[row], situation[row], option)
        return row, option, ratios

    def _ratios(
        self, each: _Set, forces: Forces, span: Ints, design: Ints, situation: Ints, option: Ints
    ) -> Floats:
        ratios = np.zeros(len(span))
        for rows, check in self._checks(each, forces, span, design, situation, option):
            ratios[rows] = check.member_ratios().max(axis=0)
            ratios[rows] = np.maximum(ratios[rows], check.bending(ratios[rows]))
        return ratios

    def _bound(self, trial: Trial, forces: Bounds) -> Floats:
        steel = self._steel.take(trial.choice[self._data.group, :, None])
        return np.where(self._active[:, None, None], span_bound(self._data, steel, forces), 0.0)

    def _largest(self, values: Floats) -> tuple[Ints, Ints, Ints]:
        """The span, design and situation of the largest value of each group in each design."""
        values = np.where(np.isnan(values), np.inf, values)
        values[~self._active] = -1.0
        situation = values.argmax(axis=2)
        peak = np.take_along_axis(values, situation[..., None], axis=2)[self._by_group, :, 0]
        is_top = peak == np.maximum.reduceat(peak, self._first)[self._place]
        position = np.where(is_top, np.arange(len(peak))[:, None], len(peak))
        span = self._by_group[np.minimum.reduceat(position, self._first)].ravel()
        design = np.tile(np.arange(values.shape[1]), len(self._first))
        span, design = span[self._active[span]], design[self._active[span]]
        return span, design, situation[span, design]

    def _raise(
        self,
        worst: Floats,
        trial: Trial,
        each: _Set,
        forces: Forces,
        span: Ints,
        design: Ints,
        situation: Ints,
    ) -> None:
        """Raise ``worst`` (groups, designs) to the utilisation of these rows."""
        slot = self._data.group[span] * trial.designs + design
        flat = worst.reshape(-1)
        for rows, check in self._checks(
            each, forces, span, design, situation, trial.choice.take(slot)
        ):
            np.maximum.at(flat, slot[rows], check.member_ratios().max(axis=0))
            np.maximum.at(flat, slot[rows], check.bending(flat[slot[rows]]))

    def _checks(
        self, each: _Set, forces: Forces, span: Ints, design: Ints, situation: Ints, option: Ints
    ) -> Iterator[tuple[slice, RowCheck]]:
        for start in range(0, len(span), _ROWS):
            rows = slice(start, start + _ROWS)
            diagrams = each.pieces.diagrams(forces, span[rows], design[rows], situation[rows])
            steel = self._steel.take(option[rows])
            yield rows, self._span_check(each.pieces, diagrams, span[rows], steel)

    def _span_check(self, pieces: Pieces, diagrams: Diagrams, span: Ints, steel: Steel) -> RowCheck:
        return SpanCheck(self._data, pieces, diagrams, span, steel)
