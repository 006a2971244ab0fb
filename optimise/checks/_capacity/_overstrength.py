"""Omega of the dissipative members, and the forces that follow from it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from optimise._arrays import Floats, Ints
from optimise._errors import InputError
from optimise.analysis._forces import Forces
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._facets import Facets, Probe, rivals
from optimise.checks._members._places import plan_axis, storey_of
from optimise.checks._members._span_check import Rule
from optimise.checks._per_trial import PerTrial
from optimise.checks._records import Constraint, Finding, Remarks
from optimise.checks._sheet import Sheet, Working
from optimise.eurocode import _en1998_steel as clauses
from optimise.eurocode._en1998 import second_order_amplifier

_RIVALRY = 12
_MOST_OMEGA = 1e3  # keeps the forces finite where nothing stresses the dissipative members


class _Usage(NamedTuple):
    """The most used member of each group and storey, with tables of its force and ln(usage)."""

    item: Ints
    value: Floats
    demand: Floats
    log: Floats


class Overstrength(Block):
    """Omega of the dissipative ``members``, and the forces that it puts on all the others.

    ``usage`` gives their force over their ``plastic`` resistance (members, designs), as (members,
    designs, seismic situations). A member counts in the direction that it runs along, while that
    direction leads. ``spread`` limits the largest Omega of a storey over the least. ``resistance``
    (options,) only guides a search.
    """

    _force, _unit, _clause = "M", "kNm", "EN 1998-1 6.6.3(1)"

    def __init__(
        self,
        problem: Problem,
        members: Ints,
        usage: Callable[[Trial], Floats],
        plastic: Callable[[Trial], Floats],
        resistance: Floats,
        *,
        spread: tuple[float, Rule] | None = None,
        cap_at_q: bool = False,
    ) -> None:
        self._analysis = analysis = problem.analysis
        shaking, earthquake = analysis.shaking, analysis.model.earthquake
        assert earthquake is not None
        self._members, self._usage, self._spread = members, usage, spread
        self._plastic, self.resistance = plastic, resistance
        self._gamma_ov = problem.structure.annex.gamma_ov
        self._cap = earthquake.spectrum.q if cap_at_q else np.inf
        self._names = ["xy"[axis] for axis in shaking.axes]
        along = plan_axis(analysis.mesh, members) == np.array(shaking.axes)[:, None]
        if not along.any(axis=1).all():
            raise InputError(
                "no dissipative member resists the earthquake along "
                f"{self._names[int(along.any(axis=1).argmin())]}; add some, or use q = 1.5."
            )
        self._lead = lead = np.resize(shaking.lead, len(analysis.seismic))
        self._storey = storey = storey_of(analysis.mesh, members)
        # For each direction: its situations, its members storey by storey, and where each begins.
        self._sets = []
        for direction, own in enumerate(along):
            order = np.flatnonzero(own)[np.argsort(storey[own], kind="stable")]
            storeys, first = np.unique(storey[order], return_index=True)
            self._sets.append((lead == direction, order, first, storeys))
        self.by_storey = PerTrial(self._by_storey)
        self.forces = PerTrial(self._forces)
        self._usage_facets = PerTrial(self._linearised)
        if spread:
            self.constraints = (Constraint(spread[1].name, None),) * len(self._names)

    def factors(self, trial: Trial) -> Floats:
        """1.1 gamma_ov Omega, as (designs, directions). An Omega below 1 earns nothing."""
        omega = np.stack([each.min(axis=0) for each in self.by_storey(trial)], axis=1)
        factors = clauses.capacity_factor(np.maximum(omega, 1.0), self._gamma_ov)
        return np.asarray(np.minimum(factors, self._cap))

    def utilisation(self, trial: Trial) -> Floats:
        if not self._spread:
            return super().utilisation(trial)
        spreads = [each.max(axis=0) / each.min(axis=0) for each in self.by_storey(trial)]
        return np.asarray(np.array(spreads) / self._spread[0])

    def findings(self, trial: Trial) -> list[Finding]:
        if not self._spread:
            return []
        ratios, rule = self.utilisation(trial)[:, 0], self._spread[1]
        worst = int(ratios.argmax())
        omega, storeys = self.by_storey(trial)[worst][:, 0], self._sets[worst][3] + 1
        where = (
            f"E{self._names[worst]}, storey {storeys[omega.argmax()]} "
            f"over storey {storeys[omega.argmin()]}"
        )
        ratio = float(ratios[worst])
        return [Finding(rule.name, rule.clause, ratio, combination=where, remedy=rule.remedy)]

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        assert self._spread is not None
        ratios, working = self.utilisation(trial)[:, 0], Working()
        worst = int(ratios.argmax())
        omega = self.by_storey(trial)[worst][:, 0]
        for tag, name, row in (
            ("max", "Largest", omega.argmax()),
            ("min", "Least", omega.argmin()),
        ):
            working.part(f"{name} Omega of a storey")
            self._omega_steps(working, trial, worst, int(row), tag)
        formula = f"{{Omega_max}} / {{Omega_min}} / {self._spread[0]}"
        return working.ratio(ratios[worst], finding.clause, formula)

    def explain(self, working: Working, at: Place) -> None:
        """The steps from the dissipative members to the capacity factor of each direction."""
        working.part("Capacity factor on the earthquake's forces")
        working.step("gamma_ov", self._gamma_ov, "", "overstrength factor", "EN 1998-1 6.2(3)")
        for direction, factor in enumerate(self.factors(at.trial)[0]):
            name, row = self._names[direction], self.by_storey(at.trial)[direction].argmin()
            self._omega_steps(working, at.trial, direction, int(row), f"E{name}")
            formula = f"{clauses.HARDENING} * {{gamma_ov}} * max({{Omega_E{name}}}, 1)"
            meaning = f"capacity factor on E{name}"
            if self._cap < np.inf:
                formula, meaning = f"min({formula}, {self._cap})", f"{meaning}, at most q"
            working.step(f"k_E{name}", factor, "", meaning, self._clause, formula)
        working.note(self._amplified())

    def _amplified(self) -> str:
        return "The design forces hold the earthquake's part times its capacity factor."

    def _omega_steps(
        self, working: Working, trial: Trial, direction: int, row: int, tag: str
    ) -> None:
        """Omega of one storey, from its most stressed member."""
        leads, order, first, storeys = self._sets[direction]
        items = np.split(order, first[1:])[row]
        usage = self._usage(trial)[items, 0] * leads
        item, situation = np.unravel_index(usage.argmax(), usage.shape)
        plastic = self._plastic(trial)[items[item], 0]
        title = Place(trial, int(self._members[items[item]])).title
        resistance, force = f"{self._force}_pl,Rd,{tag}", f"{self._force}_Ed,{tag}"
        meaning = f"plastic resistance of {title}, the most stressed in storey {storeys[row] + 1}"
        working.step(resistance, plastic, self._unit, meaning)
        meaning = f"what it carries in {self._analysis.seismic.label(int(situation))}"
        working.step(force, usage[item, situation] * plastic, self._unit, meaning)
        omega = self.by_storey(trial)[direction][row, 0]
        formula = f"{{{resistance}}} / {{{force}}}" if omega < _MOST_OMEGA else ""
        meaning = "its overstrength" if formula else "its overstrength, at the most that counts"
        working.step(f"Omega_{tag}", omega, "", meaning, self._clause, formula)

    def facets(self, probe: Probe) -> Facets:
        """The usage of each group in each storey, over the greatest in each other storey."""
        assert self._spread is not None
        parts = []
        for item, value, _, log in self._usage_facets(probe):
            storey = self._storey[item]
            greatest = rivals(value[:, None], storey, 1)[0]
            over, other = np.nonzero(storey[:, None] != storey[greatest])
            under = greatest[other]
            ratio = value[over] / value[under] / self._spread[0]
            # Scaled so that a row is at its limit exactly where the logarithms are.
            scale = np.where(abs(ratio - 1) > 1e-9, (1 - 1 / ratio) / np.log(ratio + 1e-12), 1.0)
            parts.append(
                Facets.moved_by(0 * over, ratio, scale[:, None] * (log[over] - log[under]))
            )
        return Facets.joined(parts, range(len(parts)))

    def shaking(self, probe: Probe, element: Ints, situation: Ints) -> Floats:
        """(rows, options): the relative change of the capacity factor.

        The spread of Omega keeps the storeys in step, so the most used of them are averaged.
        """
        changes = []
        for _, value, _, log in self._usage_facets(probe):
            weight = (value / value.max()) ** _RIVALRY * (value.max() < 1)
            changes.append(-weight @ log / max(weight.sum(), 1.0))
        factors = self.factors(probe.trial)[0]
        # Where the vertical leads, it has the largest factor.
        lead = np.append(np.arange(len(factors)), factors.argmax())[self._lead[situation]]
        return np.asarray((np.array(changes) * (factors < self._cap)[:, None])[lead])

    def _linearised(self, probe: Probe) -> list[_Usage]:
        usage, each = self._usage(probe.trial)[:, 0], []
        for leads, order, _, _ in self._sets:
            group, storey = probe.problem.member_group[self._members[order]], self._storey[order]
            kind = np.unique(storey * len(probe.trial.choice) + group, return_inverse=True)[1]
            item, situation = rivals(usage[order] * leads, kind, 1)
            stronger = probe.in_group(
                group[item], self.resistance / self.resistance[probe.present], 1.0
            )
            item, forces = order[item], probe.trial.response.seismic
            demand = probe.on_members(forces, self._members[item], situation, buckling=False)
            value = np.maximum(usage[item, situation], 1 / _MOST_OMEGA)
            each.append(_Usage(item, value, demand, np.log(np.maximum(1 + demand, 0.1) / stronger)))
        return each

    def remarks(self, trial: Trial) -> Remarks:
        def named(values: list[Floats] | Floats) -> dict[str, object]:
            return {name: v.tolist() for name, v in zip(self._names, values, strict=True)}

        omega = [each[:, 0] for each in self.by_storey(trial)]
        uplift = self._uplift(trial)
        warnings = []
        if uplift:
            node = max(uplift, key=uplift.__getitem__)
            warnings.append(
                f"Under capacity design {len(uplift)} support(s) lift, by up to "
                f"{uplift[node]:.0f} kN at '{node}'. Anchor the bases and foundations for that."
            )
        figures = {
            "omega": named([each.min() for each in omega]),
            "omega_by_storey": named(omega),
            "omega_spread": named([each.max() / each.min() for each in omega]),
            "theta_amplifier": named(second_order_amplifier(trial.response.theta[0])),
            "capacity_factor": named(self.factors(trial)[0]),
            "column_uplift_kN": uplift,
        }
        omitted = (
            "column bases, anchors and foundations under capacity design (EN 1998-1 4.4.2.6)",
            "the toughness of steel and welds, and the real yield strength (EN 1998-1 6.2)",
        )
        return Remarks(tuple(warnings), omitted, figures)

    def _by_storey(self, trial: Trial) -> list[Floats]:
        """For each direction, Omega (storeys, designs) of each storey's most stressed member."""
        usage = self._usage(trial)
        worst = (
            np.maximum.reduceat(usage[order][..., leads].max(axis=2), first)
            for leads, order, first, _ in self._sets
        )
        return [1 / np.maximum(each, 1 / _MOST_OMEGA) for each in worst]

    def weights(self, trial: Trial) -> Floats:
        """Those of the earthquake's terms, with the overstrength."""
        factors = self._analysis.shaking.by_term(self.factors(trial))[..., None]
        return trial.response.seismic_weights * factors

    def _forces(self, trial: Trial) -> Forces:
        return trial.response.shaken(self.weights(trial))

    def _uplift(self, trial: Trial) -> dict[str, float]:
        response, mesh = trial.response, self._analysis.mesh
        modal = response.stiffness.reactions(response.spectral.forces, 0.0)[:, 2]
        swing = response.spectral.peak(modal)[:, 0] @ self.weights(trial)[0]
        pull = (swing - response.reactions(response.seismic)[:, 2, 0]).max(axis=1)
        each = {node: float(pull[mesh.node_index[node]]) for node in mesh.model.supports}
        return {node: force for node, force in each.items() if force > 1e-6}
