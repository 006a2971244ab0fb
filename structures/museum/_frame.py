"""The nodes and members of the museum."""

from collections.abc import Iterator
from itertools import product
from math import inf

from optimise.model._composite import Composite
from optimise.model._members import DeflectionLimit, Member, Stability
from optimise.model._model import Diaphragm, Support
from structures._steel import PIN
from structures.museum._groups import beam_group, column_group, x_brace_group
from structures.museum._parameters import Parameters
from structures.museum._plan import FLOORS, ROOF, Beam, Cell, Plan, node
from structures.museum._rules import Rules

_FIXED_BASE = 0.7  # buckling length over the storey's height
# Divisors of the span, under all loads and under variable ones.
_FLOOR_LIMITS, _ROOF_LIMITS = (250, 300), (200, 250)


class Frame:
    """Pinned beams on continuous columns, with a cross of ties in each braced bay."""

    def __init__(self, p: Parameters, plan: Plan, rules: Rules) -> None:
        self._p, self._plan, self._rules = p, plan, rules
        self._slab = p.slab(rules.stud)
        self.diaphragms = tuple(self._diaphragm(floor) for floor in FLOORS)
        base = Support(
            ux=inf,
            uy=inf,
            uz=inf,
            rx=inf if p.bases == "fixed" else 0.0,
            ry=0.0 if p.bases == "pinned" else inf,
            rz=inf,
        )
        self.supports = {node(at, 0): base for at in plan.columns(1)}
        held = set(self.supports).union(*(floor.nodes for floor in self.diaphragms))
        self.nodes = {name: point for name, point in plan.points() if name in held}
        self.members = (
            *(column for storey in FLOORS for column in self._columns(storey)),
            *(brace for storey in FLOORS for brace in self._braces(storey)),
            *(self._beam(beam) for beam in plan.beams),
        )

    def _diaphragm(self, floor: int) -> Diaphragm:
        """Its mass comes from the loads, and so lies where they do."""
        on_beams = (name for beam in self._plan.beams if beam.floor == floor for name in beam.nodes)
        return Diaphragm(f"floor_{floor}", tuple(dict.fromkeys(on_beams)))

    def _columns(self, storey: int) -> Iterator[Member]:
        """Those that end on this floor. A node in a void would make their buckling seem sway."""
        p, plan = self._p, self._plan
        for at in (at for at in plan.columns(storey) if node(at, storey) in self.nodes):
            below = max(k for k in range(storey) if node(at, k) in self.nodes)
            free = plan.height(at[0], storey) - plan.height(at[0], below)
            fixed = _FIXED_BASE if below == 0 else 1.0
            yield Member(
                column_name(at, storey),
                (node(at, below), node(at, storey)),
                column_group(p, plan, at, storey),
                stability=Stability(
                    length_y=free * (1.0 if p.bases == "pinned" else fixed),
                    length_z=free * (fixed if p.bases == "fixed" else 1.0),
                    held="both",  # a round tube cannot buckle laterally
                    cm_y=self._rules.moment_factor,
                    cm_z=self._rules.moment_factor,
                ),
            )

    def _braces(self, storey: int) -> Iterator[Member]:
        p, (along_x, along_y) = self._p, self._plan.extent(storey)
        for bay, j in product(sorted(set(p.braced_x)), (0, along_y.stop)):
            group = x_brace_group(p.x_bays[bay - 1], storey)
            yield from self._cross((bay - 1, j), (bay, j), storey, group)
        facades = {"BYW": along_x.start, "BYE": along_x.stop}
        for bay, (side, i) in product(sorted(set(p.braced_y)), facades.items()):
            yield from self._cross((i, bay - 1), (i, bay), storey, f"{side}-{storey}")

    def _cross(self, first: Cell, second: Cell, storey: int, group: str) -> Iterator[Member]:
        for foot, head in ((first, second), (second, first)):
            ends = node(foot, storey - 1), node(head, storey)
            yield Member(f"brace_{ends[0]}-{ends[1]}", ends, group, "tie")

    def _beam(self, beam: Beam) -> Member:
        # A stringer is laid level; the tighter limit makes up for its true length.
        total, variable = (
            divisor * beam.stretch**2
            for divisor in (_ROOF_LIMITS if beam.floor == ROOF else _FLOOR_LIMITS)
        )
        return Member(
            beam.name,
            beam.nodes,
            beam_group(self._plan, beam),
            start=PIN,
            end=PIN,
            stability=Stability(held="top"),
            deflection=DeflectionLimit(
                total=total, variable=None if self._rules.follows_thesis else variable
            ),
            composite=Composite.between(
                self._slab,
                beam.span,
                beam.reach,
                ribs="along" if beam.kind == "main" else "across",
                propped=True,
            ),
        )


def column_name(at: Cell, storey: int) -> str:
    """The length of a column under a floor."""
    return f"column_{node(at, storey)}"
