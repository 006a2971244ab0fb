"""The section "Reactions and joints": what foundations and connections must be designed for."""

from collections.abc import Iterator, Sequence

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._forces import Forces
from optimise.report._html._design._actions import order_text
from optimise.report._html._design._joints import STATE_TITLES, joints
from optimise.report._html._parts import Bullets, Heading, Part, Table, Text
from optimise.report._html._tables import folded, without_blank_columns
from optimise.report._numbers import fixed
from optimise.study._dossier import Checked, Dossier
from optimise.study._reactions import (
    State,
    case_reactions,
    case_resultants,
    reaction_range,
    support_states,
)

_COMPONENTS = ("Rx kN", "Ry kN", "Rz kN", "Mx kNm", "My kNm", "Mz kNm")
_RZ = 2
_NEGLIGIBLE = 0.05  # kN or kNm; it prints as 0.0
_UPLIFT = "▲ "
_MIRRORED = (
    "The structure is symmetric, so an action may be analysed in one sense only. Design each "
    "support for the worst of its mirror images, with horizontal forces and moments either way."
)


def forces(dossier: Dossier) -> list[Part]:
    """Of the design reported on."""
    checked = dossier.subject
    inspection = checked.inspection
    if inspection.is_singular:
        return [Text("The stiffness matrix is singular, so there are no forces to show.")]
    states = list(support_states(inspection))
    ranges = [(state, each, *reaction_range(inspection, each)) for state, each in states]
    supports = list(inspection.structure.model.supports)
    uplift = [text for each in ranges if (text := _uplift(supports, *each[:3]))]
    return [
        Bullets("These forces are not to be used", list(_faults(checked, states)), "fail"),
        Text(_basis(checked, [state for state, _ in states])),
        *[Text(_MIRRORED)] * inspection.structure.model.mirrored,
        Bullets("Uplift", uplift, "warn"),
        Heading("Reactions"),
        Text(
            "A reaction is what the support exerts on the structure, in global axes with z up; "
            f"{_UPLIFT}marks uplift, a negative Rz. The extremes need not act together.",
            small=True,
        ),
        *(part for each in ranges for part in _envelope(checked, *each)),
        *_by_case(checked),
        *joints(checked),
    ]


def _faults(checked: Checked, states: Sequence[tuple[State, Forces]]) -> Iterator[str]:
    response = checked.inspection.trial.response
    if response.overload.any():
        yield "A load is beyond buckling. It has no equilibrium, and its forces are of first order."
    if response.analysis.ties.size and (
        response.shaken_loose.any()
        or any(response.slackened(each.situations).collapsed.any() for _, each in states)
    ):
        yield "A tie goes slack and leaves a mechanism."


def _basis(checked: Checked, states: Sequence[State]) -> str:
    analysis = checked.inspection.trial.problem.analysis
    leans = "with" if analysis.loading.lean_axes else "without"
    sentences = {
        "uls": f"Ultimate: {order_text(checked)}; {leans} sway imperfections.",
        "seismic": "Seismic: the gravity value plus and minus the spectrum's, amplified where θ "
        "asks for it.",
        "capacity": "Capacity design: the same, with the overstrength factor on the earthquake, "
        "and before any V brace buckles.",
        "sls": "Serviceability: first order, in the combinations that hold the permanent loads.",
    }
    ties = ["Slack ties carry nothing."] * bool(analysis.ties.size)
    own = [sentences[state] for state in dict.fromkeys(states)]
    return " ".join(["These forces come from the analysis that the checks used.", *own, *ties])


def _uplift(supports: Sequence[str], state: State, forces: Forces, least: Floats) -> str:
    pull = -least[:, _RZ]
    if not (lifted := int((pull.max(axis=1) >= _NEGLIGIBLE).sum())):
        return ""
    support, situation = _place_of_largest(pull)
    return (
        f"{STATE_TITLES[state]}: {lifted} of {len(supports)} supports, by up to "
        f"{fixed(pull[support, situation])} kN at {supports[support]} in "
        f"{forces.situations.label(situation)}."
    )


def _envelope(
    checked: Checked, state: State, forces: Forces, least: Floats, greatest: Floats
) -> Iterator[Part]:
    held = checked.inspection.structure.model.supports
    supports, label = list(held), forces.situations.label
    size = np.maximum(-least, greatest).max(axis=2)
    acts = ~(size < _NEGLIGIBLE)
    acts[:, _RZ] |= [bool(support.uz) for support in held.values()]

    def extremes(component: int, among: slice) -> Iterator[tuple[str, str, str]]:
        for values, sign in ((least, -1), (greatest, 1)):
            support, situation = _place_of_largest(sign * values[among, component])
            value = values[among, component][support, situation]
            yield _reaction(component, value), supports[among][support], label(situation)

    overall = [
        (_COMPONENTS[c], *(cell for side in extremes(c, slice(None)) for cell in side))
        for c in np.flatnonzero(acts.any(axis=0)).tolist()
    ]
    each = [
        (
            supports[s],
            _COMPONENTS[c],
            *(cell for side in extremes(c, slice(s, s + 1)) for cell in side[::2]),
        )
        for s, c in np.argwhere(acts).tolist()
    ]
    title = STATE_TITLES[state]
    yield Table((title, ">Least", "At", "In", ">Greatest", "At", "In"), overall)
    yield folded(
        f"{title}, support by support",
        Table(("Support", "Reaction", ">Least", "In", ">Greatest", "In"), each),
        is_detail=True,
    )


def _by_case(checked: Checked) -> Iterator[Part]:
    inspection = checked.inspection
    model, reactions = inspection.structure.model, case_reactions(inspection)
    applied, sums = case_resultants(inspection), reactions[:, :3].sum(axis=0)
    yield Heading("Reactions to each load case")
    yield Table(
        ("Case", *(f">{kind} {axis} kN" for axis in "xyz" for kind in ("Loads", "Reactions"))),
        [
            (case.name, *(fixed(each[axis, i]) for axis in range(3) for each in (applied, sums)))
            for i, case in enumerate(model.cases)
        ],
    )
    has_ties = inspection.trial.problem.analysis.ties.size
    yield Text(
        "Sums of the characteristic values, to first order. The loads and reactions differ by at "
        f"most {np.abs(applied + sums).max(initial=0.0):.3f} kN."
        + " In a case on its own, ties take compression too."
        * bool(has_ties),
        small=True,
    )
    acts = ~(np.abs(reactions).max(axis=(0, 2), initial=0.0) < _NEGLIGIBLE)
    rows = [
        (support, case.name, *(fixed(value) * bool(a) for value, a in zip(own, acts, strict=True)))
        for support, values in zip(model.supports, reactions, strict=True)
        for case, own in zip(model.cases, values.T.tolist(), strict=True)
    ]
    columns = ("Support", "Case", *(f">{name}" for name in _COMPONENTS))
    yield folded(
        "Each load case, support by support", without_blank_columns(columns, rows), is_detail=True
    )


def _reaction(component: int, value: float) -> str:
    return _UPLIFT * bool(component == _RZ and value <= -_NEGLIGIBLE) + fixed(value)


def _place_of_largest(values: Floats) -> tuple[int, int]:
    """The first among equals, whatever the round-off."""
    return divmod(int(values.round(6).argmax()), int(values.shape[1]))
