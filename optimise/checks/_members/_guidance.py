"""What the member checks tell a search of other sections."""

import numpy as np

from optimise._arrays import Bools, Floats, Ints, expand_runs
from optimise.analysis._force_bounds import Bounds
from optimise.analysis._forces import Forces
from optimise.checks._block import Trial
from optimise.checks._facets import WORTH_A_SOLVE, Facets, Probe, rivals
from optimise.checks._members._rows import MemberRows, RowSet

# For each group and set of situations: the rows that guide a search, and those tried for that.
_FACETS, _RIVALS = 2, (8, 24)


class GuidingRows(MemberRows):
    """The rows, with predictions and facets."""

    def predict(self, trial: Trial) -> Floats:
        predicted = np.repeat(self.option_utilisation()[:, None], trial.designs, axis=1)
        for each in self._sets:
            forces = each.forces(trial)
            sizes = each.bounds(forces)
            rows = self._telling(each, sizes, self._bound(trial.choice, sizes))
            row, option, ratios = self._with_every_option(each, forces, rows, None)
            np.maximum.at(predicted, (option, rows[1, row]), ratios)
        return predicted

    def facets(self, probe: Probe) -> Facets:
        parts = [self._facets(probe, each) for each in self._sets]
        return Facets.joined(parts, [0] * len(parts)) if parts else super().facets(probe)

    def governing(self, trial: Trial) -> Ints:
        ultimate = [self._leading(trial, each, 1)[0][2] for each in self._sets if not each.seismic]
        return np.concatenate([super().governing(trial), *ultimate])

    def _leading(self, trial: Trial, each: RowSet, count: int) -> tuple[Ints, Ints]:
        """For one design, about the ``count`` worst rows of each group, and the telling ones."""
        forces, group = each.forces(trial), self._data.group
        sizes = each.bounds(forces)
        bound = self._bound(trial.choice, sizes)
        telling, bound = (
            self._telling(each, sizes, bound),
            (bound[0] * self._active).T.astype(float),
        )
        # The spans of a member may share one bound, and must not pass for copies of each other.
        bound *= 1 + 1e-5 * self._data.spans.start[:, None]
        rows, value = telling, self._present_ratios(trial, each, forces, telling)
        # First the rows of the highest bounds, then any others that could still be the worst.
        for most in _RIVALS:
            span, situation = rivals(bound, group, most)
            more = np.stack([span, 0 * span, situation])[:, bound[span, situation] > 0]
            rows = np.hstack([rows, more])
            value = np.append(value, self._present_ratios(trial, each, forces, more))
            mark = np.zeros(len(trial.choice))
            np.maximum.at(mark, group[rows[0]], value)
            bound[rows[0], rows[2]] = 0.0
            bound[bound <= mark[group, None]] = 0.0
        return rows[:, rivals(value[:, None], group[rows[0]], count)[0]], telling

    def _present_ratios(self, trial: Trial, each: RowSet, forces: Forces, rows: Ints) -> Floats:
        span, design, situation = rows
        option = trial.choice[self._data.group[span], design]
        return self._ratios(each, forces, span, design, situation, option)

    def _facets(self, probe: Probe, each: RowSet) -> Facets:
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

    def _telling(self, each: RowSet, sizes: Bounds, bound: Floats) -> Ints:
        """The span, design and situation of the rows that another section may be governed by."""
        telling = [bound, sizes.compression, *sizes.moment]
        if not each.seismic:
            telling += [sizes.tension, sizes.shear[0]]
        return np.unique(np.hstack([np.stack(self._largest(v)) for v in telling]), axis=1)

    def _with_every_option(
        self, each: RowSet, forces: Forces, rows: Ints, wanted: Bools | None
    ) -> tuple[Ints, Ints, Floats]:
        """Each row with each option of its group: the row, the option and the utilisation."""
        (span, design, situation), problem = rows, self._problem
        group = self._data.group[span]
        row, option = expand_runs(problem.first_option[group], problem.option_counts[group])
        if wanted is not None:
            row, option = row[wanted[option]], option[wanted[option]]
        ratios = self._ratios(each, forces, span[row], design[row], situation[row], option)
        return row, option, ratios
