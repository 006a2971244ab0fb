"""Pinned beams of rigid floors: which follow from statics alone, and which of them are alike."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import fields, replace

import numpy as np

from optimise._arrays import Bools, Ints
from optimise.analysis._floors import Floors
from optimise.analysis._mesh import Mesh
from optimise.model._loads import LineLoad, PointLoad
from optimise.model._members import ZERO, End, Member
from optimise.model._model import Model, ReducedModel

# Lengths in m and loads in kN that agree to so many decimals are the same.
_DECIMALS = 9


class DeterminateBeams:
    """Members of one ``kind`` have the same data, and the same forces in every design.

    A beam is determinate if it is a simple span within one diaphragm, under vertical loads, and
    only determinate beams rest on it. Any other member is a kind of its own. ``host`` gives, for
    each inner node, its member and its place among that member's nodes.
    """

    def __init__(self, model: Model) -> None:
        self.mesh = Mesh(model)
        self.host: dict[str, tuple[int, int]] = {}
        self._ends_at: dict[str, list[tuple[int, int]]] = defaultdict(list)
        self._crossings: set[str] = set()
        for index, member in enumerate(model.members):
            for place, node in enumerate(member.nodes[1:-1], start=1):
                if self.host.setdefault(node, (index, place)) != (index, place):
                    self._crossings.add(node)
            for end in (0, -1):
                self._ends_at[member.nodes[end]].append((index, end))
        self.kind: Ints = np.arange(len(model.members))
        # Each determinate beam comes after all that rest on it.
        self._order: list[int] = []
        # Neither a plane model's restraints nor heat leave a floor to statics.
        if model.plane is None and not any(case.temperature for case in model.cases):
            self._sort_into_kinds()

    def hosts(self, nodes: Iterable[str]) -> list[int]:
        """The members of which any of these is an inner node."""
        return [self.host[node][0] for node in nodes if node in self.host]

    def reduced(self, needed: Iterable[int]) -> Model:
        """The model with one beam of each kind, the ``needed`` members, and what they rest on."""
        model = self.mesh.model
        members, kept = model.members, self._kept(needed)
        if kept.all():
            return model
        staying = [members[index] for index in np.flatnonzero(kept)]
        names = {member.name for member in staying}
        example = dict(zip(self.kind[kept].tolist(), staying, strict=True))
        cases = tuple(
            replace(
                case,
                point=tuple(load for load in case.point if load.member in names),
                line=tuple(load for load in case.line if load.member in names),
            )
            for case in model.cases
        )
        rest = replace(model, members=tuple(staying), cases=cases)
        return ReducedModel(
            **{field.name: getattr(rest, field.name) for field in fields(Model)},
            whole=model,
            determinate=frozenset(members[index].name for index in self._order),
            twins={members[i].name: example[self.kind[i]].name for i in np.flatnonzero(~kept)},
        )

    def _kept(self, needed: Iterable[int]) -> Bools:
        members = self.mesh.model.members
        kept = np.ones(len(members), dtype=bool)
        kept[self._order] = False
        framed = {node for index in np.flatnonzero(kept) for node in members[index].nodes}
        framed.update(self.host)

        def carriers(index: int) -> list[int]:
            return self.hosts(members[index].nodes[end] for end in (0, -1))

        def keep(indices: Iterable[int]) -> None:
            for index in indices:
                if not kept[index]:
                    kept[index] = True
                    keep(carriers(index))

        keep(needed)
        keep(
            self.hosts(
                n
                for m in members
                for span in m.deflection.spans
                for n in span.between
                if n not in m.nodes
            )
        )
        # A beam on bare supports may be all that gives the frame its height.
        keep(index for index in self._order if not framed.issuperset(members[index].nodes))
        by_kind: dict[int, list[int]] = defaultdict(list)
        for index in reversed(self._order):
            by_kind[self.kind[index]].append(index)
        for alike in by_kind.values():
            if not kept[alike].any():
                keep([min(alike, key=lambda index: ((~kept[carriers(index)]).sum(), index))])
        return kept

    def _sort_into_kinds(self) -> None:
        mesh, members = self.mesh, self.mesh.model.members
        loads, pushed = _direct_loads(mesh.model)
        nodal, barred = self._nodal_loads()
        waiting = [
            index
            for index in np.flatnonzero(self._lies_in_a_floor()).tolist()
            if _is_simple_span(members[index])
            and members[index].name not in pushed
            and barred.isdisjoint(members[index].nodes[1:-1])
        ]
        stations = mesh.stations[:, 1].round(_DECIMALS).tolist()
        kinds: dict[object, int] = {}
        done: dict[int, int] = {}
        while True:
            for index in waiting:
                member, first = members[index], mesh.first_element[index]
                resting = [self._ends_at[node] for node in member.nodes[1:-1]]
                if all(other in done for ends in resting for other, _ in ends):
                    signature = (
                        _description(member),
                        mesh.member_axes[index, 2, 2] > 0,
                        tuple(stations[first : first + len(member.nodes) - 1]),
                        tuple(loads[member.name]),
                        tuple(tuple(nodal[node]) for node in member.nodes[1:-1]),
                        tuple(tuple(sorted((done[i], end) for i, end in at)) for at in resting),
                    )
                    done[index] = kinds.setdefault(signature, index)
            count, waiting = len(waiting), [index for index in waiting if index not in done]
            if len(waiting) == count:
                break
        self._order = list(done)
        self.kind[self._order] = list(done.values())

    def _lies_in_a_floor(self) -> Bools:
        """Straight and level, with its web upright, and all in one diaphragm."""
        mesh, floors = self.mesh, Floors(self.mesh)
        owner = np.full(len(mesh.coordinates), -1)
        owner[floors.nodes] = floors.owner
        start, end = owner[mesh.nodes].T
        tilted = np.abs(mesh.axes[:, :2, 2]).max(axis=1) > 1e-12
        outside = (start != end) | (start < 0) | tilted | mesh.arms.any(axis=(1, 2))
        return np.asarray(np.bincount(mesh.member, outside) == 0)

    def _nodal_loads(self) -> tuple[dict[str, list[object]], set[str]]:
        """The vertical loads on each node, and the nodes that no determinate beam passes."""
        model = self.mesh.model
        loads: dict[str, list[object]] = defaultdict(list)
        barred = self._crossings | set(model.supports)
        for number, case in enumerate(model.cases):
            for load in case.nodal:
                loads[load.node].append((number, round(load.force[2], _DECIMALS)))
                if any(load.moment):
                    barred.add(load.node)
        if model.earthquake and "uz" in model.masses.directions:
            # Masses that move up and down on a beam take part in the modes.
            barred.update(self.host)
        return loads, barred


def _is_simple_span(member: Member) -> bool:
    ends, own = (member.start, member.end), {member.nodes[0], member.nodes[-1]}
    return (
        member.kind == "beam"
        and member.cut is None
        and all(map(_is_hinge, ends))
        and not all(end.carries_torsion for end in ends)
        and member.deflection.measured_from == "chord"
        and all(set(span.between) == own for span in member.deflection.spans)
    )


def _is_hinge(end: End) -> bool:
    return not (end.ry or end.rz or end.relative_ry or end.zone) and end.offset == ZERO


def _description(member: Member) -> Member:
    """All but where it lies."""
    limit = member.deflection
    if limit.spans:
        limit = replace(limit, spans=tuple(replace(s, between=("", "")) for s in limit.spans))
    return replace(member, name="", nodes=(), web=None, deflection=limit)


def _direct_loads(model: Model) -> tuple[dict[str, list[object]], set[str]]:
    """The vertical loads on each member, and the members that have any other."""
    loads: dict[str, list[object]] = defaultdict(list)
    pushed = set()
    for number, case in enumerate(model.cases):
        direct: tuple[PointLoad | LineLoad, ...] = (*case.point, *case.line)
        for load in direct:
            if isinstance(load, PointLoad):
                last, where = load.force, [load.at]
            else:
                last = load.force_end or load.force
                where = [load.start, np.inf if load.end is None else load.end]
            if any(load.force[:2]) or any(last[:2]):
                pushed.add(load.member)
            sizes = (round(value, _DECIMALS) for value in (load.force[2], last[2], *where))
            loads[load.member].append((number, *sizes))
    return loads, pushed
