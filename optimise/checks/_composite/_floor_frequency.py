"""The fundamental frequency of composite floors, with joists and main beams acting together."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from optimise._arrays import Floats
from optimise.analysis._determinate import DeterminateBeams
from optimise.analysis._statics import superpose
from optimise.checks._alike import ChecksAlikeOnce
from optimise.checks._block import Block, Problem, Trial
from optimise.checks._composite._rules import CompositeRules
from optimise.checks._composite._spans import GRID, INTERVALS, SimpleSpans, simple_spans
from optimise.checks._composite._table import CompositeTable
from optimise.checks._member_block import MemberBlock
from optimise.checks._records import Finding, Remarks
from optimise.checks._sheet import Sheet, Working
from optimise.model._loads import Combination

# f = 18 / sqrt(sag in mm) of SCI P354, here for a sag in m.
_FREQUENCY_FACTOR = 18 / 1000**0.5
_LIVELY = 3.0  # Hz: below it walking excites a floor's first mode
_NOT_CHECKED = (
    "the acceleration of floors under footfall, and what the slab, the columns and a third tier "
    "of beams take from their frequency"
)


@dataclass(frozen=True)
class FloorFrequency(ChecksAlikeOnce):
    """From the sag of each composite beam and of those that it rests on, as simple spans.

    ``weight`` holds the factors on the load cases that vibrate. The frequency is reported for each
    level, and held to ``least``, in Hz, if that is given.
    """

    weight: Mapping[str, float]
    least: float | None = None
    stiff_ribs: bool = True

    def singled_out(self, beams: DeterminateBeams) -> list[int]:
        """One beam for each way in which a kind rests on other kinds."""
        bays: dict[object, int] = {}
        for index, member in enumerate(beams.mesh.model.members if self.least else ()):
            hosts = (beams.host.get(member.nodes[end]) for end in (0, -1))
            seats = (host and (beams.kind[host[0]], host[1]) for host in hosts)
            bays.setdefault((beams.kind[index], *seats), index)
        return list(bays.values())

    def prepare(self, problem: Problem) -> Block:
        if not any(member.composite for member in problem.structure.model.members):
            return Block()
        return _Constrained(problem, self, self.least) if self.least else _Reported(self)


class _Bays:
    """The composite ``members``, and which rest on which."""

    def __init__(self, problem: Problem, given: FloorFrequency) -> None:
        self._problem, mesh = problem, problem.analysis.mesh
        # So small a movement makes no stud slip, and no concrete creep.
        rules = CompositeRules(full_connection=True, stiff_ribs=given.stiff_ribs)
        self._sets = [(s, CompositeTable(problem, s, rules)) for s in simple_spans(problem)]
        self.members = np.concatenate([spans.members for spans, _ in self._sets])
        vibrating = Combination("vibrating weight", "sls", given.weight)
        self.situations = problem.analysis.situations([vibrating])

        beams = [mesh.model.members[m] for m in self.members]
        inner = {
            node: (number, mesh.stations[mesh.first_element[m] + n, 1] / mesh.member_length[m])
            for number, m in enumerate(self.members)
            for n, node in enumerate(beams[number].nodes[1:-1])
        }
        rests = [
            (number, *inner[node])
            for number, beam in enumerate(beams)
            for node in (beam.nodes[0], beam.nodes[-1])
            if node in inner
        ]
        joist, carrier, along = np.reshape(rests, (-1, 3)).T
        self.joist, self.carrier = joist.astype(int), carrier.astype(int)
        before = np.minimum((along * INTERVALS).astype(int), INTERVALS - 1)
        past, point = along * INTERVALS - before, self.carrier * len(GRID) + before
        # The mean sag of a beam's two supports, from every beam's sag at the points of GRID.
        self._supports = sparse.csr_array(
            (np.r_[1 - past, past] / 2, (np.tile(self.joist, 2), np.r_[point, point + 1])),
            shape=(len(beams), len(beams) * len(GRID)),
        )

    def sags(self, trial: Trial) -> tuple[Floats, Floats]:
        """Each beam's own, and the mean of its two supports', in m as (members, designs)."""
        sag = np.abs(np.concatenate([self._sag(trial, *each) for each in self._sets]))
        return sag.max(axis=1), self._supports @ sag.reshape(-1, trial.designs)

    def periods(self, trial: Trial) -> Floats:
        """In s, as (members, designs)."""
        own, supports = self.sags(trial)
        return np.asarray(np.sqrt(own + supports) / _FREQUENCY_FACTOR)

    def stiffnesses(self, trial: Trial) -> Floats:
        """EI, as (members, designs)."""
        return 1 / np.concatenate([self._flexibility(trial, *each) for each in self._sets])

    def remarks(self, trial: Trial) -> Remarks:
        """The least frequency at each level."""
        mesh, periods = self._problem.analysis.mesh, self.periods(trial)[:, 0]
        level = mesh.origin[self.members, 2].round(2)
        least = {
            f"z = {z:g}": float(1 / max(periods[level == z].max(), 1e-6)) for z in np.unique(level)
        }
        lively = [f"{f:.2f} Hz at {where}" for where, f in least.items() if not f >= _LIVELY]
        warning = (
            f"Floors below {_LIVELY:g} Hz can be set swinging by walking: {', '.join(lively)}. "
            "Ask for a least frequency, or assess their response."
        )
        return Remarks((warning,) if lively else (), (_NOT_CHECKED,), {"floor_frequency_Hz": least})

    def _sag(self, trial: Trial, spans: SimpleSpans, table: CompositeTable) -> Floats:
        """From the chord, as (members, points, designs)."""
        factors, response, kind = self.situations.case_factors, trial.response, spans.kind
        by_case = spans.node_moments(response.stiffness.columns.forces[..., : len(factors)])
        moments = superpose(spans.released(by_case), factors).reshape(-1, len(kind), trial.designs)
        own = self._problem.analysis.loading.self_weight @ factors
        weight = own * response.rigidities.weight[spans.elements[0], None]
        sag = (spans.sag[..., :-1] @ factors)[kind] + spans.sag[kind, :, -1:] * weight
        sag += spans.sag_by_nodes[kind] @ moments.transpose(1, 0, 2)
        return np.asarray(sag * self._flexibility(trial, spans, table)[:, None])

    def _flexibility(self, trial: Trial, spans: SimpleSpans, table: CompositeTable) -> Floats:
        option = trial.choice[self._problem.member_group[spans.members]]
        return np.asarray(table.short[table.offset[spans.kind, None] + option])


class _Reported(Block):
    """It costs a search nothing."""

    def __init__(self, given: FloorFrequency) -> None:
        self._given = given

    def remarks(self, trial: Trial) -> Remarks:
        return _Bays(trial.problem, self._given).remarks(trial)


class _Constrained(MemberBlock):
    def __init__(self, problem: Problem, given: FloorFrequency, least: float) -> None:
        self._bays, self._least, self._weight = _Bays(problem, given), least, given.weight
        super().__init__(
            problem,
            self._bays.members,
            self._bays.situations,
            name="floor frequency",
            clause="EN 1990 A1.4.4",
            remedy="shorten the spans or allow deeper beams",
        )

    def ratios(self, trial: Trial) -> Floats:
        periods = self._bays.periods(trial)
        # A main beam answers for the bays that it carries.
        np.maximum.at(periods, self._bays.carrier, periods[self._bays.joist])
        return (self._least * periods)[..., None]

    def findings(self, trial: Trial) -> list[Finding]:
        return [replace(finding, combination=None) for finding in super().findings(trial)]

    def sheet(self, trial: Trial, finding: Finding) -> Sheet:
        bays, item, working = self._bays, self.place_of(trial, finding)[0], Working()
        periods, bay = bays.periods(trial)[:, 0], np.append(item, bays.joist[bays.carrier == item])
        beam, mesh = bay[periods[bay].argmax()], self.problem.analysis.mesh
        member, (own, supports) = self.members[beam], bays.sags(trial)
        working.part(f"Beam {mesh.model.members[member].name}, which has the lowest frequency")
        working.step("L", mesh.member_length[member], "m", "span, simply supported")
        meaning = "short-term composite stiffness, without slip"
        working.step("EI", bays.stiffnesses(trial)[beam], "kNm2", meaning)
        working.step("delta_1", 1e3 * own[beam], "mm", "its sag under the vibrating weight")
        working.step("delta_2", 1e3 * supports[beam], "mm", "mean sag of the beams that carry it")
        formula = "18 / sqrt({delta_1} + {delta_2})"
        working.step("f", 1 / periods[beam], "Hz", "fundamental frequency", "SCI P354", formula)
        working.step("f_min", self._least, "Hz", "least frequency allowed")
        weight = " + ".join(f"{factor:g} {case}" for case, factor in self._weight.items())
        working.note(f"The vibrating weight is {weight}.")
        return working.ratio(self._least * periods[beam], finding.clause, "{f_min} / {f}")

    def remarks(self, trial: Trial) -> Remarks:
        return self._bays.remarks(trial)

    def predict(self, trial: Trial) -> Floats:
        # The period goes with the root of the sag, of which one tier causes about half.
        return self.scaled(trial, self.utilisation(trial), self.problem.steel.eiy**0.25)
