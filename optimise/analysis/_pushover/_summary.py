"""The pushover of one design, ready for JSON."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from optimise._errors import InputError
from optimise.analysis._pushover._hinges import Hinges
from optimise.analysis._pushover._influence import Influence
from optimise.analysis._pushover._patterns import lateral_patterns
from optimise.analysis._pushover._reading import read_curve
from optimise.analysis._pushover._sites import find_sites
from optimise.analysis._pushover._tracing import Curve, push
from optimise.analysis._pushover._verdict import curve_warnings, verdict
from optimise.analysis._response import Response
from optimise.analysis._situations import plain_situations
from optimise.model._loads import Combination
from optimise.sections._material import Material
from optimise.sections._section import Section, Shape

_QUASI_PERMANENT = {"permanent": 1.0, "imposed": 0.3}
_LONGEST_LINK = 12.0  # section depths between the hinges
_ALIKE = 2e-3
_NOT_MODELLED = (
    "Lateral-torsional buckling, and buckling under axial force and bending together.",
    "Yielding of joints, web panels and supports: each is taken as stronger than its members.",
    "Steel stronger than its nominal fy, and hardening outside the cuts of links.",
    "The effect of shear and torsion on a hinge's moment, and of axial force on a cut's.",
    "Accidental torsion, and the two horizontal directions acting together.",
)


def pushover(response: Response, options: Sequence[tuple[Section, Material]]) -> dict[str, Any]:
    """Every curve of a response's one design. ``options`` holds each member's section and steel."""
    analysis, model = response.analysis, response.analysis.model
    _refuse_unfit(response, options)
    combination, warnings = _gravity(response)
    patterns = lateral_patterns(response)
    hinges = Hinges(analysis.mesh, find_sites(response), options)
    gravity = plain_situations(model, analysis.loading, [combination])
    influence = Influence(response, hinges, gravity)
    spectrum = model.earthquake.spectrum if model.earthquake else None

    curves = []
    for forth, back in zip(patterns[::2], patterns[1::2], strict=True):
        one, other = push(influence, hinges, forth), push(influence, hinges, back)
        curves.append(read_curve(one, forth, hinges, spectrum))
        if _mirrors(one, other):
            curves[-1]["direction"] = forth.direction[0]
        else:
            curves.append(read_curve(other, back, hinges, spectrum))
    not_modelled = list(_NOT_MODELLED)
    if any(member.composite for member in model.members):
        not_modelled.append("Partial shear connection: a slab adds its full sagging resistance.")
    return {
        "gravity": dict(combination.factors),
        "verdict": verdict(curves),
        "curves": curves,
        "warnings": [*warnings, *_long_links(hinges, options), *curve_warnings(curves)],
        "not_modelled": not_modelled,
    }


def _refuse_unfit(response: Response, options: Sequence[tuple[Section, Material]]) -> None:
    for member, (section, _) in zip(response.analysis.model.members, options, strict=True):
        if member.kind == "tie":
            raise InputError(
                f"a pushover cannot follow ties that go slack, such as '{member.name}'. "
                "It is for moment frames, links, and braces that take compression."
            )
        if section.shape is Shape.BAR:
            raise InputError(
                f"group '{member.group}' has only an area, and a pushover needs real sections."
            )
    if response.singular[0]:
        raise InputError(
            "the stiffness matrix is singular to round-off; look for a slip of units in "
            "coordinates, sections and springs"
        )


def _gravity(response: Response) -> tuple[Combination, list[str]]:
    """The heaviest seismic combination, or else the loads that would make one."""
    model = response.analysis.model
    downward = -response.stiffness.nodal_loads[2::6, 0].sum(axis=0)
    weight = {case.name: float(load) for case, load in zip(model.cases, downward, strict=False)}
    if given := model.combinations_of("seismic"):
        return max(given, key=lambda c: sum(weight[n] * f for n, f in c.factors.items())), []
    factors = {
        case.name: model.masses.from_cases.get(case.name, _QUASI_PERMANENT[case.action])
        for case in model.cases
        if case.action in _QUASI_PERMANENT
    }
    terms = " + ".join(f"{factor:g} {name}" for name, factor in factors.items()) or "nothing"
    warning = f"The model has no seismic combination, so gravity is taken as {terms}."
    return Combination("gravity", "seismic", factors), [warning]


def _mirrors(one: Curve, other: Curve) -> bool:
    """Whether pushing the other way shows nothing new."""
    ends = one.displacement[-1], other.displacement[-1]
    if len(one.events) != len(other.events) or abs(ends[0] - ends[1]) > _ALIKE * max(ends):
        return False
    first, second = (
        np.sort(np.reshape([(e.displacement, e.shear) for e in c.events], (-1, 2)), axis=0)
        for c in (one, other)
    )
    return bool((np.abs(first - second) <= _ALIKE * np.array([ends[0], one.shear.max()])).all())


def _long_links(hinges: Hinges, options: Sequence[tuple[Section, Material]]) -> list[str]:
    groups = dict.fromkeys(
        hinges.members[site.member].group
        for site in hinges.sites
        if site.is_cut and site.span > _LONGEST_LINK * options[site.member][0].h
    )
    return [
        f"The cuts of '{group}' follow the law of short links, whose limits overrate so "
        "long a member. Judge its hinges by their rotations."
        for group in groups
    ]
