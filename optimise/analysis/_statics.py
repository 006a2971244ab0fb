"""Linear statics of a batch of designs. Arrays run (items, designs, columns)."""

from dataclasses import dataclass
from functools import cached_property
from math import prod

from optimise._arrays import Floats, Ints
from optimise.analysis._elements import Rigidities, basic_forces
from optimise.analysis._frame import Frame, apply
from optimise.analysis._loading import Loading


def superpose(columns: Floats, factors: Floats) -> Floats:
    """Combine the last axis by ``factors`` (columns, situations), in one matrix product."""
    rest = columns.shape[:-1]
    flat = columns.reshape(prod(rest), columns.shape[-1]) @ factors
    return flat.reshape(*rest, factors.shape[1])


@dataclass(frozen=True)
class Solution:
    """``displacements`` of the unknowns and the six basic ``forces`` of each element."""

    displacements: Floats
    forces: Floats


class Stiffness:
    """A batch of designs, factorised once for every load case, mode and buckling shape.

    The ``slack`` elements keep only a trace of their stiffness.
    """

    def __init__(
        self, frame: Frame, loading: Loading, rigidities: Rigidities, slack: Ints | None = None
    ) -> None:
        self.frame, self.loading, self.rigidities = frame, loading, rigidities
        self.designs: int = rigidities.axial.shape[1]
        self.steps = frame.profiles.steps(rigidities) if frame.profiles.members.size else None
        self.basic = frame.stiffness(rigidities, self.steps)
        if slack is not None:
            self.basic[0, slack] *= 1e-7
        self.factors = frame.factorise(self.basic)

    def forces(self, displacements: Floats) -> Floats:
        """Basic forces of elements that carry no load of their own."""
        return basic_forces(self.basic, self.frame.deformations(displacements))

    @cached_property
    def nodal_loads(self) -> Floats:
        """The columns of the loading, on every nodal freedom."""
        return self.loading.nodal_loads(self.rigidities.weight)

    @cached_property
    def columns(self) -> Solution:
        """The response to each column of the loading."""
        frame = self.frame
        restraint = basic_forces(
            self.basic, self.loading.free_deformations(self.rigidities, self.steps)
        )
        cases = restraint.shape[-1]
        loads = self.loading.loads(self.rigidities.weight)
        flat = restraint.reshape(frame.compatibility.shape[0], self.designs, cases)
        loads[..., :cases] += apply(frame.equilibrium, flat)
        displacements = self.factors.solve(loads)
        forces = self.forces(displacements)
        forces[..., :cases] -= restraint
        return Solution(displacements, forces)

    def reactions(self, forces: Floats, nodal_loads: Floats | float) -> Floats:
        """What the supports exert on the structure, as (nodes, 6, designs, columns)."""
        frame = self.frame
        flat = forces.reshape(frame.compatibility.shape[0], *forces.shape[2:])
        residual = apply(frame.nodal_compatibility.T, flat) - nodal_loads
        residual = apply(frame.freedoms.riding.T, residual)
        supported = frame.freedoms.supported
        return residual.reshape(*supported.shape, *forces.shape[2:]) * supported[..., None, None]
