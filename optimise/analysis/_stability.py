"""The second-order analysis of a batch of designs, together with the proof that it is stable."""

from functools import cached_property

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._bows import Bows
from optimise.analysis._critical import frame_inverse_factors, lowest_inverse_factors
from optimise.analysis._second_order import Deformed, SecondOrder
from optimise.analysis._situations import Situations
from optimise.analysis._statics import Stiffness
from optimise.analysis._struts import buckling_lengths
from optimise.analysis._ties import Gaps

# An estimate of 1 / alpha_cr that stays below this is far enough from 1 to need no refining.
_SURELY_STABLE = 0.95
_NO_RIGIDITY = 1e-20  # of a bar that has only an area


class Stability:
    """``axial`` (elements, designs, situations) are the first-order forces.

    Factors are (designs, situations).
    """

    def __init__(
        self,
        stiffness: Stiffness,
        senses: list[Stiffness],
        gaps: Gaps | None,
        situations: Situations,
        axial: Floats,
    ) -> None:
        self._stiffness, self._senses, self._gaps = stiffness, senses, gaps
        self._situations = situations
        self._axial = np.nan_to_num(axial)

    def of_frame(self, *, each: bool = False) -> Floats:
        """1 / alpha_cr of the frame; unless ``each``, rough where it cannot govern its design."""
        found = [frame_inverse_factors(sense, self._axial, each=each) for sense in self._senses]
        return np.asarray(np.max(found, axis=0))

    @cached_property
    def lowest(self) -> Floats:
        """1 / alpha_cr of any mode, single members included; rough where it is well below 1."""
        found = [
            lowest_inverse_factors(sense, self._bows, self._axial, _SURELY_STABLE)
            for sense in self._senses
        ]
        return np.asarray(np.max([*found, self._of_bars()], axis=0))

    @cached_property
    def deformed(self) -> Deformed:
        """The solution."""
        solver = SecondOrder(self._stiffness, self._bows, self._gaps)
        return solver.solve(self._situations.factors, ~(self.lowest < 1))

    def _of_bars(self) -> Floats:
        """A truss member stays straight, but only up to its Euler load, if it has an inertia."""
        mesh, bending = self._stiffness.frame.mesh, self._stiffness.rigidities.bending
        lengths = np.minimum([buckling_lengths(mesh, plane) for plane in (0, 1)], mesh.length)
        softness = (lengths * ~mesh.is_beam / np.pi)[..., None] ** 2 * (bending > _NO_RIGIDITY)
        return np.asarray((-self._axial * (softness / bending).max(axis=0)[..., None]).max(axis=0))

    @cached_property
    def _bows(self) -> Bows:
        return Bows(self._stiffness)
