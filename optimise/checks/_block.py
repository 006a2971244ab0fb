"""What a check block is, and what it is given."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Protocol

import numpy as np

from optimise._arrays import Floats, Ints, run_starts
from optimise.analysis._analysis import Analysis
from optimise.analysis._elements import Rigidities
from optimise.analysis._response import Response
from optimise.checks._facets import Facets, Probe
from optimise.checks._records import Constraint, Finding, Remarks
from optimise.checks._sheet import Sheet
from optimise.checks._steel import Steel
from optimise.checks._structure import Structure

_SURELY_FAILS = 1.001


class Problem:
    """A structure prepared for checking. The candidates of all groups form one list of options."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.analysis = Analysis(structure.model, structure.order)
        if structure.shortcut is not None:
            self.analysis.cut_short(structure.shortcut.situations, structure.shortcut.shaking)
        self.group_names = [group.name for group in structure.groups]
        self.group_index = {name: i for i, name in enumerate(self.group_names)}
        self.member_group: Ints = np.array(
            [self.group_index[member.group] for member in structure.model.members]
        )
        self.options = [
            (replace(section, welded=True) if group.welded else section, group.material)
            for group in structure.groups
            for section in group.candidates
        ]
        self.option_counts: Ints = np.array([len(group.candidates) for group in structure.groups])
        self.first_option = run_starts(self.option_counts)
        self.option_group: Ints = np.repeat(np.arange(len(structure.groups)), self.option_counts)
        self.rigidities = Rigidities.of(self.options)
        whole = self.analysis.mesh.whole
        self.group_length: Floats = np.bincount(
            [self.group_index[member.group] for member in whole.model.members],
            whole.member_length,
            len(structure.groups),
        ).astype(float)
        per_metre = np.array(
            [1000 * section.area * steel.density for section, steel in self.options]
        )
        self.option_mass_kg: Floats = per_metre * self.group_length[self.option_group]

    def member_mass_kg(self, choice: Ints) -> Floats:
        """(groups, designs), from ``choice`` of that shape. Rigid zones have no mass."""
        mass: Floats = self.option_mass_kg[choice]
        if self._zones.any():
            lost = self._zones[:, :-1] @ self.rigidities.plates[0, choice] + self._zones[:, -1:]
            mass *= np.maximum(1 - lost / self.group_length[:, None], 0.05)
        return mass

    @cached_property
    def _zones(self) -> Floats:
        """Each group's length in rigid zones, per unit depth of each group and then outright."""
        zones = np.zeros((len(self.group_names), len(self.group_names) + 1))
        for member, group in zip(self.structure.model.members, self.member_group, strict=True):
            for zone in (member.start.zone, member.end.zone):
                if isinstance(zone, str):
                    zones[group, self.group_index[zone]] += 0.5
                else:
                    zones[group, -1] += zone
        return zones

    @cached_property
    def moduli(self) -> Floats:
        """(3, options): A, Wel,y and Wel,z. A bare area fails under any real moment."""
        sizes = np.array([(s.area, s.wel_y, s.wel_z) for s, _ in self.options]).T
        return np.asarray(np.maximum(sizes, [[0.0], [1e-9], [1e-9]] * sizes[:1]))

    @cached_property
    def steel(self) -> Steel:
        """The options' resistances."""
        return Steel.of(self.options, self.structure.annex, self.structure.ltb_method)


class Trial:
    """A batch of designs: ``choice`` (groups, designs) holds each group's option.

    With ``stop_at_failure`` a block may report too little for a design that it has seen fail.
    """

    def __init__(self, problem: Problem, choice: Ints, *, stop_at_failure: bool = False) -> None:
        self.problem, self.choice, self.stop_at_failure = problem, choice, stop_at_failure
        self.designs: int = choice.shape[1]

    @cached_property
    def response(self) -> Response:
        """The analysis, which runs only if a block asks for it."""
        problem = self.problem
        earthquake, hopeless = problem.analysis.model.earthquake, None
        if self.stop_at_failure:
            theta_limit = earthquake.theta_limit if earthquake else np.inf
            hopeless = _SURELY_FAILS / problem.structure.least_alpha_cr, _SURELY_FAILS * theta_limit
        option = self.choice[problem.member_group]
        return Response(problem.analysis, problem.rigidities, option, hopeless)


class Block:
    """A check prepared for one problem. By default it constrains nothing and has nothing to say."""

    constraints: tuple[Constraint, ...] = ()
    needs_analysis = True

    def utilisation(self, trial: Trial) -> Floats:
        """(constraints, designs). Each value is the largest of the findings that it stands for."""
        return np.zeros((0, trial.designs))

    def findings(self, trial: Trial) -> list[Finding]:
        """The worst case of each check in each group, for a trial of one design."""
        return []

    def sheet(self, trial: Trial, finding: Finding) -> Sheet | None:
        """The values behind one of this block's findings, from the functions that gave it."""
        return None

    def member_ratios(self, trial: Trial) -> dict[str, Floats]:
        """(all members,) for each check that is made member by member, in a trial of one design."""
        return {}

    def remarks(self, trial: Trial) -> Remarks:
        """Warnings and figures for a trial of one design."""
        return Remarks()

    def added_mass_kg(self, trial: Trial) -> Floats | float:
        """(groups, designs): steel that this check adds, such as plates. It needs no analysis."""
        return 0.0

    def option_utilisation(self) -> Floats | float:
        """(options,): what each option scores here whatever the rest of the design is."""
        return 0.0

    def predict(self, trial: Trial) -> Floats | float:
        """(options, designs): an estimate for each option, under each design's present forces."""
        return 0.0

    def governing(self, trial: Trial) -> Ints:
        """The ULS situations that matter most to a trial of one design, and to designs near it."""
        return np.zeros(0, dtype=int)

    def facets(self, probe: Probe) -> Facets:
        """By default each constraint is one facet, moved only by its own group's prediction."""
        problem, value = probe.problem, probe.utilisation(self)[:, 0]
        group = np.array([problem.group_index.get(c.group or "", -1) for c in self.constraints])
        predicted = self.predict(probe.trial)
        own: Floats = value[:, None] + np.zeros(len(problem.options))
        if isinstance(predicted, np.ndarray):
            own = probe.in_group(group, predicted[:, 0], own)
        return Facets(np.arange(len(value)), value, own, np.zeros(own.shape))


class Check(Protocol):
    """The frozen description of a check, as a generator gives it."""

    def prepare(self, problem: Problem) -> Block:
        """Do once whatever no design changes."""


class Blocks(Block):
    """Several blocks as one."""

    def __init__(self, parts: Sequence[Block]) -> None:
        self.parts = tuple(parts)
        self.constraints = tuple(c for part in parts for c in part.constraints)

    def leaves(self) -> list[Block]:
        """The single blocks within, however deep they lie."""
        nested = (part.leaves() if isinstance(part, Blocks) else [part] for part in self.parts)
        return [leaf for leaves in nested for leaf in leaves]

    def utilisation(self, trial: Trial) -> Floats:
        nothing = super().utilisation(trial)
        return np.concatenate([nothing, *(part.utilisation(trial) for part in self.parts)])

    def findings(self, trial: Trial) -> list[Finding]:
        return [finding for part in self.parts for finding in part.findings(trial)]

    def remarks(self, trial: Trial) -> Remarks:
        each = [part.remarks(trial) for part in self.parts]
        return Remarks(
            tuple(text for remarks in each for text in remarks.warnings),
            tuple(text for remarks in each for text in remarks.not_checked),
            {name: value for remarks in each for name, value in remarks.figures.items()},
        )

    def added_mass_kg(self, trial: Trial) -> Floats | float:
        return sum((part.added_mass_kg(trial) for part in self.parts), 0.0)

    def option_utilisation(self) -> Floats | float:
        return _largest([part.option_utilisation() for part in self.parts])

    def predict(self, trial: Trial) -> Floats | float:
        return _largest([part.predict(trial) for part in self.parts])

    def facets(self, probe: Probe) -> Facets:
        parts = [part for part in self.parts if part.constraints]
        if not parts:
            return super().facets(probe)
        offsets = run_starts(np.array([len(part.constraints) for part in parts]))
        return Facets.joined([part.facets(probe) for part in parts], offsets.tolist())


def _largest(values: Sequence[Floats | float]) -> Floats | float:
    largest: Floats | float = 0.0
    for value in values:
        largest = np.maximum(largest, value)
    return largest
