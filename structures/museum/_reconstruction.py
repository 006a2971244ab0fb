"""The reconstructed thesis design on the thesis's site, and our values for its figures."""

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._frame import apply
from optimise.checks._generator import Setting
from optimise.sections._material import GRAVITY
from structures._reconstruction import AnalysedBaseline
from structures.museum._building import build_museum
from structures.museum._parameters import Parameters
from structures.museum._source import THESIS_SITE

# By the thesis's member number: the beam of the reconstruction that stands for it.
BEAMS = {
    473: "joist_F5+1.1",
    484: "secondary_E3.2",
    485: "secondary_L2.1",
    536: "main_F6.2",
    836: "main_C3.2",
    1046: "main_F1.2",
    393: "ramp1_F3.1",
}


class Reconstruction(AnalysedBaseline):
    """Under the thesis's rules. Axis 0 is x and 1 is y; arrays run from storey 1 up."""

    def __init__(self) -> None:
        super().__init__(build_museum(Parameters(), Setting(THESIS_SITE, "thesis", "thesis")))

    @property
    def weights(self) -> Floats:
        """Of the floors in the earthquake, in kN."""
        return np.asarray(GRAVITY * self.response.inertia.floor_mass[0])

    def shears(self, axis: int) -> Floats:
        """In kN, under the earthquake along that axis alone."""
        return self._analysis.storeys.shears(self.response.spectral)[:, 0, axis]

    def drifts(self, axis: int) -> Floats:
        """dr at the mass centres, in cm."""
        return 100 * self.response.storey_drifts[:, 0, axis]

    def wind_sway(self, axis: int) -> float:
        """Of the mass centre of floor 1, in cm."""
        analysis, floors = self._analysis, self._analysis.frame.freedoms.floors
        nodes = floors.nodes[floors.owner == 0]
        solved = self.response.displacements(analysis.situations([f"W+{'xy'[axis]}"]))
        moved = apply(analysis.frame.expand[6 * nodes + axis], solved)[:, 0, 0]
        return 100 * float(np.average(moved, weights=self.response.inertia.nodal[nodes, 0]))

    def column_force(self, group: str) -> float:
        """The largest axial force in the ULS."""
        return float(self._ultimate[self._named(group), 0].max())

    def brace_force(self, group: str) -> float:
        """The largest tension from the earthquake alone."""
        forces, element = self.response.seismic, self._analysis.mesh.first_element
        assert forces.spread is not None
        return float(forces.spread.basic[0, element[self._named(group)]].max())
