"""Composite beams for tests."""

from dataclasses import replace
from itertools import product
from math import inf

from optimise.checks._assessment import assess
from optimise.checks._composite._check import CompositeBeams
from optimise.checks._composite._rules import CompositeRules
from optimise.checks._deflection import Deflection
from optimise.checks._members._check import MemberResistance
from optimise.model._composite import Composite, Slab
from optimise.model._loads import Combination, LineLoad, LoadCase, PointLoad
from optimise.model._members import HINGE, DeflectionLimit, End, Stability
from optimise.model._model import FIXED, Support
from optimise.sections._catalogue import find_section
from tests.frames import STEEL, member, model_of, structure_of

DECK = Slab(depth=0.14, rib_height=0.073, rib_width=0.073, rib_pitch=0.1875, modulus=30.5e6)
COMBINATIONS = (
    Combination("U", "uls", {"G": 1.35, "G2": 1.35, "Q": 1.5}),
    Combination("S", "sls", {"G": 1.0, "G2": 1.0, "Q": 1.0}),
)
_HELD = {"stability": Stability(held="top"), "deflection": DeflectionLimit(total=250, variable=300)}


def checks(**rules):
    composite = CompositeBeams(rules=CompositeRules(**rules), casting=("G",))
    return MemberResistance(composite=True), Deflection(("S",)), composite


def cases(widths, pressures=(2.46, 2.5, 3.0)):
    """Slab, finishes and imposed load on members that carry these widths of floor."""
    kinds = (("G", "permanent", 1.0), ("G2", "permanent", 0.0), ("Q", "imposed", 0.0))
    return [
        LoadCase(*kind, line=tuple(LineLoad(m, (0, 0, -q * w)) for m, w in widths.items()))
        for kind, q in zip(kinds, pressures, strict=True)
    ]


def span(section, length=6.0, *, slab=DECK, point=None, material=STEEL, rules=None, **beam):
    """One pinned beam under 7/3 m of floor; ``point`` is an imposed force and its place."""
    composite = Composite.between(slab, length, (7 / 6, 7 / 6), **{"propped": True} | beam)
    loads = cases({"AB": 7 / 3})
    if point:
        loads[2] = replace(loads[2], point=(PointLoad("AB", (0, 0, -point[0]), point[1]),))
    model = model_of(
        {"A": (0, 0, 0), "B": (length, 0, 0)},
        [member("AB", start=HINGE, end=HINGE, composite=composite, **_HELD)],
        {"A": FIXED, "B": Support(uy=inf, uz=inf, rx=inf, ry=inf, rz=inf)},
        *loads,
        combinations=COMBINATIONS,
    )
    return structure_of(model, "first", material, checks(**rules or {}), beam=find_section(section))


def floor(bays=2, *, joint=0.0, slab=DECK, rules=None, **options):
    """7 m main beams along y on columns, with 6 m joists at their third points and ends."""
    nodes = {f"{i}.{j};": (6.0 * i, 7 / 3 * j, 3.4) for i, j in product(range(bays + 1), range(4))}
    feet = {f"f{name}": (x, y, 0.0) for name, (x, y, _) in nodes.items() if name[-2] in "03"}
    joist = Composite.between(slab, 6.0, (7 / 6, 7 / 6), propped=True)
    main = Composite.between(slab, 7.0, (3.0, 3.0), ribs="along", propped=True)
    pin, end = replace(HINGE, carries_torsion=False), End(relative_ry=joint, rz=0.0)
    joists = [
        member(
            (f"{i}.{j};", f"{i + 1}.{j};"), "joist", start=pin, end=pin, composite=joist, **_HELD
        )
        for i, j in product(range(bays), range(4))
    ]
    mains = [
        member([f"{i}.{j};" for j in range(4)], "main", start=end, end=end, composite=main, **_HELD)
        for i in range(bays + 1)
    ]
    model = model_of(
        nodes | feet,
        [*joists, *mains, *(member((foot, foot[1:]), "column", web=(0, 1, 0)) for foot in feet)],
        dict.fromkeys(feet, FIXED),
        *cases({beam.name: 7 / 3 for beam in joists}),
        **{"combinations": COMBINATIONS} | options,
    )
    sections = {"joist": find_section("HEA140"), "main": find_section("HEB200")}
    return structure_of(model, checks=checks(**rules or {}), **sections)


def ratios(structure, group="beam"):
    """Each check's utilisation in one group."""
    findings = assess(structure, structure.baseline).findings
    return {f.check: f.utilisation for f in findings if f.group == group}


def connection(structure, group="beam"):
    """The figures of a group's first beam."""
    return assess(structure, structure.baseline).remarks.figures["composite_beams"][group][0]
