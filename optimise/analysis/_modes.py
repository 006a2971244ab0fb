"""Natural modes of a batch of designs, from the factorisation in hand."""

from dataclasses import dataclass

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._frame import apply
from optimise.analysis._inertia import Inertia, MassFreedoms
from optimise.analysis._lanczos import Lanczos
from optimise.analysis._statics import Stiffness

# Up to this many mass freedoms every mode is found; beyond it, Lanczos finds the longest.
ALL_MODES_UP_TO = 300
_COUNTS = (12, 36, 108, 200)
_MASS_SHARE = 0.9  # EN 1998-1 4.3.3.3.1(3)


@dataclass(frozen=True)
class Modes:
    """Mass-normalised modes, longest first.

    ``periods`` is (designs, modes); 0 marks a column that holds no mode. ``participation`` is
    (designs, 3 axes, modes), and its square is the effective mass. ``deflections`` (unknowns,
    designs, modes) is each shape over omega squared: the response to a unit modal acceleration.
    ``missing`` (unknowns, designs, 3 axes) is the static response of the mass that the modes
    leave out, or None if they leave none, and ``moving_mass`` is (designs, 3 axes).
    """

    periods: Floats
    participation: Floats
    deflections: Floats
    missing: Floats | None
    moving_mass: Floats


def find_modes(
    stiffness: Stiffness, freedoms: MassFreedoms, inertia: Inertia, axes: list[int]
) -> Modes:
    """Every mode of a small model; of a large one, those that move 90 % of the mass on ``axes``."""
    ground, count = inertia.ground, freedoms.movement.shape[0]
    missing = None
    deflections: Floats
    if count <= ALL_MODES_UP_TO:
        unit = freedoms.movement.T.toarray()[:, None]
        influence = stiffness.factors.solve(np.repeat(unit, stiffness.designs, axis=1))
        flexibility = apply(freedoms.movement, influence).transpose(1, 0, 2)
        values, vectors = np.linalg.eigh(inertia.weighed(inertia.weighed(flexibility).mT))
        values, vectors = values[:, ::-1], vectors[..., ::-1]
        deflections = influence.transpose(1, 0, 2) @ inertia.loads(vectors)
        deflections = np.ascontiguousarray(deflections.transpose(1, 0, 2))
        participation = ground @ vectors
    else:
        found = [
            _longest_modes(stiffness, freedoms, inertia, design, axes)
            for design in range(stiffness.designs)
        ]
        most = max(len(own) for own, _ in found)
        values, vectors = np.zeros((len(found), most)), np.zeros((len(found), count, most))
        for design, (own, shapes) in enumerate(found):
            values[design, : len(own)], vectors[design, :, : len(own)] = own, shapes
        participation = ground @ vectors
        left_out = ground.mT - vectors @ participation.mT
        loads = inertia.loads(np.concatenate([vectors, left_out], axis=2))
        solved = stiffness.factors.solve(apply(freedoms.movement.T, loads.transpose(1, 0, 2)))
        deflections, missing = solved[..., :most], solved[..., most:]
    real = values > 1e-14 * values[:, :1]
    periods = 2 * np.pi * np.sqrt(np.where(real, values, 0.0))
    return Modes(periods, participation, deflections, missing, (ground**2).sum(axis=2))


def _longest_modes(
    stiffness: Stiffness, freedoms: MassFreedoms, inertia: Inertia, design: int, axes: list[int]
) -> tuple[Floats, Floats]:
    which, one = np.array([design]), slice(design, design + 1)
    spread, ground = freedoms.movement.T.tocsr(), inertia.ground[design, axes]
    size = spread.shape[1]
    if stiffness.factors.singular[design]:
        return np.zeros(1), np.zeros((size, 1))

    def flexibility(vectors: Floats) -> Floats:
        loads = spread @ inertia.loads(vectors[None], one)[0]
        moved = stiffness.factors.solve(loads[:, None], which)[:, 0]
        return np.asarray(inertia.weighed((freedoms.movement @ moved)[None], one)[0])

    lanczos = Lanczos(flexibility, size)
    for count in _COUNTS:
        values, vectors = lanczos.largest(count)
        moved = ((ground @ vectors) ** 2).sum(axis=1)
        if (moved >= _MASS_SHARE * (ground**2).sum(axis=1)).all():
            break
    return values, vectors
