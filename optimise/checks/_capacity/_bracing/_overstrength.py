"""Omega of the braces: its spread, the sets of braces that keep to it, and the forces it causes."""

from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._forces import Forces
from optimise.checks._block import Problem, Trial
from optimise.checks._capacity._bracing._collectors import Collectors
from optimise.checks._capacity._bracing._sections import BraceSections
from optimise.checks._capacity._overstrength import Overstrength
from optimise.checks._capacity._sheets import _values as values
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._facets import Probe
from optimise.checks._members._span_check import Rule
from optimise.checks._per_trial import PerTrial
from optimise.checks._records import FAILED, LIMIT, Finding
from optimise.checks._sheet import Working
from optimise.eurocode._en1998_steel import OMEGA_SPREAD

_SPREAD = Rule(
    "overstrength spread",
    "EN 1998-1 6.7.3(8)",
    "use lighter braces in the first of these storeys, or heavier ones in the second",
)
_NO_FORCE = 1e-6  # kN


@dataclass(frozen=True, kw_only=True)
class BracingRules:
    """What a rule set may vary. The defaults are EN 1998-1 6.7.4.

    Without ``protects_beams`` only columns are checked, and beams get no collector forces.
    1.1 gamma_ov Omega may also apply to moments, and need not apply to the accompanying direction.
    """

    protects_beams: bool = True
    amplifies_moments: bool = False
    amplifies_accompanying: bool = True


BRACING_RULES = {
    "code": BracingRules(),
    "thesis": BracingRules(
        protects_beams=False, amplifies_moments=True, amplifies_accompanying=False
    ),
}


class BraceOverstrength(Overstrength):
    """``tension`` is each brace's, as (braces, designs, seismic situations)."""

    _force, _unit, _clause = "N", "kN", "EN 1998-1 6.7.4(1)"

    def __init__(
        self,
        problem: Problem,
        sections: BraceSections,
        rules: BracingRules,
        collectors: Collectors | None,
    ) -> None:
        self._problem, self._sections, self._braces = problem, sections, sections.braces
        self._rules, self._collectors = rules, collectors
        resistance = problem.steel.n_gross / problem.structure.annex.gamma_m0
        self.tension = PerTrial(self._tension)
        spread = OMEGA_SPREAD, _SPREAD
        super().__init__(
            problem, self._braces.members, self.usage, self._yielding, resistance, spread=spread
        )

    def usage(self, trial: Trial) -> Floats:
        """The tension over Npl,Rd."""
        return np.asarray(self.tension(trial) / self._yielding(trial)[..., None])

    def explain_usage(self, working: Working, at: Place) -> str:
        """The steps of one brace's ``usage``."""
        spread = at.trial.response.seismic.spread
        assert spread is not None
        total, shaken = at.of(self.tension(at.trial)), at.of(spread.basic[0, self._braces.element])
        working.part("Design force")
        values.seismic_force(working, "N_Ed", "kN", "tension", total=total, shaken=shaken)
        working.note(
            "Gravity counts only as tension, and not in an upright V (EN 1998-1 6.7.2(1))."
        )
        values.material(working, at)
        values.axial_resistance(working, at)
        return "{N_Ed} / {N_pl,Rd}"

    def _yielding(self, trial: Trial) -> Floats:
        return np.asarray(self.resistance[trial.choice[self._braces.group]])

    def _amplified(self) -> str:
        rules = self._rules
        return (
            f"The {'design forces' if rules.amplifies_moments else 'axial forces alone'} hold the "
            f"{'' if rules.amplifies_accompanying else 'leading '}earthquake's part times its "
            "capacity factor."
        )

    def spread_of_all(self, trial: Trial) -> dict[str, float]:
        """The largest Omega of any diagonal over the least, by direction."""
        usage = np.maximum(self.usage(trial)[:, 0], 1 / FAILED)
        each = (usage[order][:, leads].max(axis=1) for leads, order, _, _ in self._sets)
        return {n: float(u.max() / u.min()) for n, u in zip(self._names, each, strict=True)}

    def predict(self, trial: Trial) -> Floats:
        """The least Omega that all storeys can share, over each option's own."""
        needed = np.zeros(trial.choice.shape)
        for direction in range(len(self._sets)):
            groups, demand = self._demand(trial, direction)
            target = self._lightest_set(groups, demand)[0]
            needed[groups] = np.maximum(needed[groups], target * demand.max(axis=1))
        return np.asarray(needed[self._problem.option_group] / self.resistance[:, None])

    def shaking(self, probe: Probe, element: Ints, situation: Ints) -> Floats:
        """A collector's force also follows those of its braces."""
        table = super().shaking(probe, element, situation)
        if self._collectors is None:
            return table
        rows, pulls = self._usage_facets(probe), self.tension(probe.trial)[:, 0, situation].T
        loads = self._collectors.reach(element) * pulls
        item = np.concatenate([each.item for each in rows])
        braces = self._braces
        alike = np.logical_and.reduce(
            [each[:, None] == each[item] for each in (braces.group, braces.storey, braces.axis)]
        )
        shares = loads @ alike / np.maximum(loads.sum(axis=1, keepdims=True), _NO_FORCE)
        return np.asarray(table + shares @ np.concatenate([each.demand for each in rows]))

    def findings(self, trial: Trial) -> list[Finding]:
        (finding,) = super().findings(trial)
        if finding.utilisation <= LIMIT:
            return [finding]
        direction = int(self.utilisation(trial)[:, 0].argmax())
        omega = self._lightest_set(*self._demand(trial, direction))[1][:, 0]
        if omega.max() <= OMEGA_SPREAD * omega.min():
            return [finding]
        storeys = self._sets[direction][3] + 1
        remedy = (
            "under these forces the spread conflicts with the rules on slenderness and class: the "
            f"candidates that they allow come no closer than Omega = {omega.max():.2f} in storey "
            f"{storeys[omega.argmax()]} and {omega.min():.2f} in storey {storeys[omega.argmin()]}. "
            "Offer more sections, give each storey its own group, or brace fewer bays in the first"
        )
        return [replace(finding, remedy=remedy)]

    @cached_property
    def _allowed(self) -> dict[int, Floats]:
        """Npl,Rd of each group's candidates that pass the rules on sections, or else of all."""
        allowed = {}
        for group in np.unique(self._braces.group).tolist():
            steel, ratios = self._sections.candidates(group)
            passes = ratios.max(axis=0) <= LIMIT
            allowed[group] = np.unique(steel.n_gross[passes | ~passes.any()]) / steel.annex.gamma_m0
        return allowed

    def _demand(self, trial: Trial, direction: int) -> tuple[Ints, Floats]:
        """A direction's groups, and their largest tension as (groups, storeys, designs)."""
        leads, order, _, storeys = self._sets[direction]
        groups, row = np.unique(self._braces.group[order], return_inverse=True)
        demand = np.full((len(groups), len(storeys), trial.designs), _NO_FORCE)
        where = row, np.searchsorted(storeys, self._braces.storey[order])
        np.fmax.at(demand, where, self.tension(trial)[order][..., leads].max(axis=2))
        return groups, demand

    def _lightest_set(self, groups: Ints, demand: Floats) -> tuple[Floats, Floats]:
        """The least target (designs,) for Omega that keeps to the spread, or else comes closest.

        Each group takes its weakest candidate that reaches the target. Also returns the storeys'
        Omega (storeys, designs) with those.
        """
        allowed, peak = [self._allowed[group] for group in groups.tolist()], demand.max(axis=1)
        reached = [each[:, None] / force for each, force in zip(allowed, peak, strict=True)]
        targets = np.maximum(np.sort(np.concatenate(reached), axis=0), 1.0) / LIMIT
        omega = np.full((demand.shape[1], *targets.shape), np.inf)
        for each, own in zip(allowed, demand, strict=True):
            pick = np.searchsorted(each, targets * own.max(axis=0)).clip(max=len(each) - 1)
            np.minimum(omega, each[pick] / own[:, None], out=omega)
        least = omega.min(axis=0)
        excess = np.maximum(omega.max(axis=0) / least, OMEGA_SPREAD) / np.minimum(least, 1.0)
        best, design = excess.argmin(axis=0), np.arange(targets.shape[1])
        return np.minimum(targets, least)[best, design], omega[:, best, design]

    def _tension(self, trial: Trial) -> Floats:
        forces, element = trial.response.seismic, self._braces.element
        assert forces.spread is not None
        # Gravity compresses an inverted V, but the beam must do without it, 6.7.2(1).
        # It stretches an upright V, which would lower Omega and so the forces on the columns.
        static = np.maximum(forces.basic[0, element], 0) * ~self._braces.is_upright[:, None, None]
        return np.asarray(static + forces.spread.basic[0, element])

    def weights(self, trial: Trial) -> Floats:
        amplified, shaking = super().weights(trial), self._analysis.shaking
        if self._rules.amplifies_accompanying:
            return amplified
        leads = shaking.direction[:, None] == np.resize(shaking.lead, amplified.shape[2])
        return np.where(leads, amplified, trial.response.seismic_weights)

    def _forces(self, trial: Trial) -> Forces:
        response, weights = trial.response, self.weights(trial)
        forces = response.shaken(weights) if self._rules.amplifies_moments else response.seismic
        spread = copy(forces.spread)
        assert spread is not None
        spread.basic = spread.basic.copy()
        peak = np.sqrt(np.maximum(response.spectral.force_covariances[0][0], 0.0))
        spread.basic[0] = np.einsum("edk,dks->eds", peak, weights)
        if self._collectors:
            spread.basic[0, self._collectors.element] += self._collectors.shaken(trial, weights)
        return replace(forces, spread=spread)
