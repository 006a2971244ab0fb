"""The check blocks of the roof, under each rule set."""

from collections import defaultdict
from collections.abc import Iterator

from optimise.checks._block import Check
from optimise.checks._fit import NoDeeperThan
from optimise.checks._members._check import MemberResistance
from optimise.checks._members._elastic_tubes import ElasticTubes
from optimise.checks._stress import DisplacementLimit, Displacements
from structures._rule_set import RuleSet
from structures.stadium._actions import Actions
from structures.stadium._frame import Frame
from structures.stadium._groups import CHORDS, RINGS
from structures.stadium._plan import Plan

_TIP_DEFLECTION = 2 / 250  # of the span: a cantilever counts twice its length
_WELDED_ONTO = {"web": CHORDS} | dict.fromkeys(CHORDS, RINGS)


def stadium_checks(plan: Plan, frame: Frame, actions: Actions, rules: RuleSet) -> Iterator[Check]:
    """Members, the deflection of the tips, and fit."""
    if rules.follows_thesis:
        yield ElasticTubes()
    else:
        yield MemberResistance()
        for group, other in _welded_pairs(frame):
            yield NoDeeperThan(group, other, f"a tube is no wider than {other}, which it meets")
    limits = tuple(
        DisplacementLimit((plan.top_node(plan.tip, j),), ("uz",), round(_TIP_DEFLECTION * span, 4))
        for j, span in enumerate(plan.spans.tolist())
    )
    yield Displacements(limits, actions.variable_service(), name="tip deflection")


def _welded_pairs(frame: Frame) -> list[tuple[str, str]]:
    """Each group of webs or chords, with each group that it is welded onto."""
    meeting = defaultdict(set)
    for member in frame.members:
        for node in member.nodes:
            meeting[node].add(member.group)
    return sorted(
        {
            (group, other)
            for groups in meeting.values()
            for group in groups
            for other in groups
            if frame.kinds[other] in _WELDED_ONTO.get(frame.kinds[group], ())
        }
    )
