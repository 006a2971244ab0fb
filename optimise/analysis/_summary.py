"""The response of one design by name, ready for JSON."""

from typing import Any

import numpy as np

from optimise._arrays import Floats
from optimise._errors import InputError, MechanismError
from optimise.analysis._buckling import critical_factors
from optimise.analysis._diagrams import Pieces, Spans
from optimise.analysis._forces import Forces
from optimise.analysis._frame import apply
from optimise.analysis._response import Response
from optimise.analysis._situations import Situations, plain_situations
from optimise.analysis._spectrum import Spread
from optimise.analysis._stability import Stability
from optimise.analysis._statics import Solution
from optimise.model._loads import Combination

# Each force's row in the diagrams.
_FORCES = {"N": 0, "Vy": 3, "Vz": 2, "T": 1, "My": 4, "Mz": 5}
_MODES_LISTED = 12


def summarise(response: Response, *, second_order: bool = False) -> dict[str, Any]:
    """Everything that ``optimise analyse`` prints.

    With ``second_order`` the SLS combinations get that analysis too.
    """
    if response.stiffness.factors.singular[0]:
        raise InputError(
            "the stiffness matrix is singular to round-off, as if the model were a mechanism; "
            "look for a slip of units in coordinates, sections and springs"
        )
    analysis, model = response.analysis, response.analysis.model
    alone = [Combination(case.name, "sls", {case.name: 1.0}) for case in model.cases]
    service = analysis.situations([c.name for c in model.combinations_of("sls")])
    cases = plain_situations(model, analysis.loading, alone)
    in_service = Solution(response.displacements(service), response.forces(service).basic)
    for situations in (analysis.ultimate, analysis.seismic, service) if analysis.ties.size else ():
        _refuse_collapse(response, situations)
    if analysis.ties.size and response.shaken_loose.any():
        tie = model.members[analysis.mesh.member[analysis.ties[response.shaken_loose.argmax()]]]
        raise MechanismError(
            f"in the earthquake the tie '{tie.name}' goes slack and leaves a mechanism. Add a tie "
            "that works the other way, or make this one a truss member."
        )
    if analysis.order == "second" and response.overload.any():
        _refuse_buckling(analysis.ultimate, response.ultimate_stability)
    ultimate = member_extremes(response, response.ultimate)
    combinations = _by_combination(
        response,
        analysis.ultimate,
        response.ultimate_displacements,
        response.reactions(response.ultimate),
        ultimate,
    )
    for situation in np.flatnonzero(response.overload[0]):
        combinations[analysis.ultimate.combinations[situation]]["beyond_buckling"] = True
    if second_order and len(service):
        combinations |= _second_order(response, service)
    else:
        combinations |= _first_order(response, service, in_service)
    summary: dict[str, Any] = {
        "format": 1,
        "cases": _first_order(response, cases, response.linear(cases)),
        "combinations": combinations,
        "groups": _groups(response, ultimate),
        **_modal(response),
        **_stability(response),
    }
    if model.earthquake is not None:
        summary["spectra"], shaken = _earthquake(response)
        summary["combinations"] |= shaken
    return summary


def member_extremes(response: Response, forces: Forces) -> Floats:
    """The least and greatest force along each member: (members, situations, 6 forces, 2)."""
    analysis = response.analysis
    spans = Spans.of(analysis.mesh)
    pieces = Pieces(analysis, spans, forces.situations, seismic=forces.spread is not None)
    span = np.arange(len(spans.member))
    result = np.empty((len(span), len(forces.situations), 6, 2))
    for situation in range(len(forces.situations)):
        diagrams = pieces.diagrams(forces, span, 0 * span, 0 * span + situation)
        result[:, situation] = np.transpose(diagrams.row_extremes())
    tie = analysis.mesh.is_tie[analysis.mesh.first_element]
    if forces.spread is not None:
        result[tie, :, 0] = np.maximum(result[tie, :, 0], 0.0)
    return result


def _named_forces(extremes: Floats) -> dict[str, list[float]]:
    return dict(zip(_FORCES, (extremes[list(_FORCES.values())] + 0.0).tolist(), strict=True))


def _nodal(response: Response, displacements: Floats) -> Floats:
    nodal = apply(response.analysis.frame.expand, displacements)
    return nodal.reshape(len(nodal) // 6, 6, *nodal.shape[1:])


def _record(
    response: Response, displacements: Floats, reactions: Floats, extremes: Floats
) -> dict[str, Any]:
    mesh, model = response.analysis.mesh, response.analysis.model
    return {
        "displacements": dict(zip(mesh.node_names, (displacements + 0.0).tolist(), strict=True)),
        "reactions": {n: (reactions[mesh.node_index[n]] + 0.0).tolist() for n in model.supports},
        "members": {m.name: _named_forces(e) for m, e in zip(model.members, extremes, strict=True)},
    }


def _envelope(extremes: Floats, axis: int | tuple[int, ...]) -> Floats:
    return np.stack([extremes[..., 0].min(axis=axis), extremes[..., 1].max(axis=axis)], axis=-1)


def _by_combination(
    response: Response,
    situations: Situations,
    displacements: Floats,
    reactions: Floats,
    extremes: Floats,
) -> dict[str, Any]:
    """Forces are enveloped over a combination's variants; the rest is that of the first."""
    nodal, names = _nodal(response, displacements), np.array(situations.combinations)
    records = {}
    for name in dict.fromkeys(situations.combinations):
        columns = np.flatnonzero(names == name)
        first = (..., 0, columns[0])
        record = _record(
            response, nodal[first], reactions[first], _envelope(extremes[:, columns], 1)
        )
        if situations.variants[columns[0]]:
            record["imperfections"] = [situations.variants[column] for column in columns]
        records[name] = record
    return records


def _refuse_collapse(response: Response, situations: Situations) -> None:
    solved, mesh = response.slackened(situations), response.analysis.mesh
    if solved.collapsed.any():
        where = int(solved.collapsed[0].argmax())
        tie = mesh.model.members[mesh.member[solved.culprit[0, where]]].name
        moved = np.abs(_nodal(response, solved.displacements)[:, :3, 0, where])
        node, axis = np.unravel_index(moved.argmax(), moved.shape)
        raise MechanismError(
            f"in {situations.label(where)} the tie '{tie}' goes slack and leaves a mechanism: "
            f"nothing resists node '{mesh.node_names[node]}' in u{'xyz'[axis]}. Add a tie that "
            "works the other way, or make this one a truss member."
        )


def _first_order(response: Response, situations: Situations, solution: Solution) -> dict[str, Any]:
    forces = Forces(situations, solution.forces, response.rigidities.weight)
    return _by_combination(
        response,
        situations,
        solution.displacements,
        response.reactions(forces),
        member_extremes(response, forces),
    )


def _second_order(response: Response, situations: Situations) -> dict[str, Any]:
    stability = response.stability(situations)
    _refuse_buckling(situations, stability)
    solved, weight = stability.deformed, response.rigidities.weight
    forces = Forces(situations, solved.forces, weight, None, solved.bow, solved.overturning)
    reactions, extremes = response.reactions(forces), member_extremes(response, forces)
    return _by_combination(response, situations, solved.displacements, reactions, extremes)


def _refuse_buckling(situations: Situations, stability: Stability) -> None:
    failed = stability.deformed.failed[0]
    if failed.any():
        where = int(np.where(failed, stability.lowest[0], -1.0).argmax())
        raise InputError(
            f"in {situations.label(where)} the load is beyond buckling, of the frame or of one "
            f"member: alpha_cr is {1 / max(stability.lowest[0, where], 1e-6):.3g}, and no stable "
            "equilibrium is found. Stiffen or brace the structure, or lessen the load."
        )


def _groups(response: Response, extremes: Floats) -> dict[str, Any]:
    groups = np.array([member.group for member in response.analysis.model.members])
    return {
        name: _named_forces(_envelope(extremes[groups == name], (0, 1)))
        for name in dict.fromkeys(groups.tolist())
        if extremes.size
    }


def _modal(response: Response) -> dict[str, Any]:
    total = float(response.inertia.nodal.sum())
    if not response.analysis.mass_freedoms.count:
        return {"periods_s": [], "modes": [], "seismic_mass_t": total}
    modes = response.modes
    periods = modes.periods[0, modes.periods[0] > 0][:_MODES_LISTED].tolist()
    shares = (modes.participation[0].T ** 2 / np.maximum(modes.moving_mass[0], 1e-30)).tolist()
    return {
        "periods_s": periods,
        "modes": [
            {"period_s": period, "mass_share": dict(zip("xyz", share, strict=True))}
            for period, share in zip(periods, shares, strict=False)
        ],
        "seismic_mass_t": total,
    }


def _stability(response: Response) -> dict[str, Any]:
    """A factor is null where nothing is compressed."""
    analysis = response.analysis
    names = list(dict.fromkeys(analysis.ultimate.combinations))
    lowest = critical_factors(response, analysis.situations(names))
    sway: dict[str, float] = dict.fromkeys(names, 0.0)
    inverse = response.inverse_sway_factors()[0]
    if response.second_order_designs.size:
        inverse = np.maximum(inverse, response.ultimate_stability.of_frame(each=True)[0])
    for name, value in zip(analysis.ultimate.combinations, inverse.tolist(), strict=True):
        sway[name] = max(sway[name], value)
    warnings = []
    if analysis.order == "first":
        warnings.append("First-order analysis: no imperfections and no second-order effects.")
    elif response.overload.any():
        buckled = np.array(analysis.ultimate.combinations)[response.overload[0] > 0]
        warnings.append(
            f"The load is beyond buckling in {', '.join(dict.fromkeys(buckled))}: there is no "
            "stable equilibrium, and the first-order values shown for it mean nothing."
        )
    elif analysis.order == "auto" and response.second_order_designs.size:
        warnings.append("alpha_cr in sway is below 3: the ULS forces shown are of second order.")
    return {
        "alpha_cr": {
            n: float(a) if a < np.inf else None for n, a in zip(names, lowest, strict=True)
        },
        "alpha_cr_sway": {name: 1 / v if v > 1e-7 else None for name, v in sway.items()},
        "warnings": warnings,
    }


def _earthquake(response: Response) -> tuple[dict[str, Any], dict[str, Any]]:
    """Each direction's spectrum alone (first sense, no torsion), then the seismic combinations.

    In a combination, displacements and reactions are the gravity values pushed further from zero.
    """
    analysis, spectral = response.analysis, response.spectral
    earthquake = analysis.model.earthquake
    assert earthquake is not None
    modal_reactions = response.stiffness.reactions(spectral.forces, 0.0)
    moved = spectral.peak(_nodal(response, spectral.displacements))[:, :, 0]
    held = spectral.peak(modal_reactions)[:, :, 0]
    base_shear = spectral.peak(modal_reactions.sum(axis=0))[:, 0]

    alone_weights = np.eye(len(analysis.shaking.direction))[None, :, : len(earthquake.directions)]
    nothing = [Combination(f"E{axis}", "seismic", {}) for axis in earthquake.directions]
    unloaded = response.forces(plain_situations(analysis.model, analysis.loading, nothing))
    spread = Spread(spectral.force_covariances, alone_weights, analysis.mesh.length)
    alone = member_extremes(
        response, Forces(unloaded.situations, unloaded.basic, unloaded.weight, spread)
    )
    spectra: dict[str, Any] = {
        axis: _record(response, moved[..., i], held[..., i], alone[:, i])
        | {"base_shear": float(base_shear["xyz".index(axis), i])}
        for i, axis in enumerate(earthquake.directions)
    }

    situations, weights = analysis.seismic, response.seismic_weights[0]
    displacements = _nodal(response, response.displacements(situations))[:, :, 0]
    displacements += np.copysign(moved @ weights, displacements)
    reactions = response.reactions(response.seismic)[:, :, 0]
    reactions += np.copysign(held @ weights, reactions)
    extremes = member_extremes(response, response.seismic)
    return spectra, {
        situations.label(i): _record(
            response, displacements[..., i], reactions[..., i], extremes[:, i]
        )
        for i in range(len(situations))
    }
