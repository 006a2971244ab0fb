"""A thesis's design on its reconstructed model, and the figures that are set beside its own."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from optimise._arrays import Floats
from optimise.analysis._frame import apply
from optimise.analysis._summary import member_extremes
from optimise.checks._assessment import trial_of
from optimise.checks._generator import Figure
from optimise.checks._structure import Structure


def arithmetic(
    quantity: str, unit: str, printed: float, ours: float, source: str, erratum: str = ""
) -> Figure:
    """A figure that follows from the thesis's inputs alone, so that it is right or wrong."""
    return Figure(quantity, unit, printed, ours, "erratum" if erratum else "ok", source, erratum)


def modelled(
    quantity: str, unit: str, printed: float, ours: float, source: str, note: str = ""
) -> Figure:
    """A printed figure that depends on how the structure was reconstructed."""
    return Figure(quantity, unit, printed, float(ours), "model-dependent", source, note)


class AnalysedBaseline:
    """A structure with the sections of its thesis."""

    def __init__(self, structure: Structure) -> None:
        assert structure.baseline is not None
        self.structure, self.trial = structure, trial_of(structure, structure.baseline)
        self.response, self._problem = self.trial.response, self.trial.problem
        self._analysis = self._problem.analysis

    def beam_forces(self, name: str) -> tuple[float, float]:
        """The largest moment and shear in the ULS, of one beam or of a group."""
        sizes = self._ultimate[self._named(name)].max(axis=0)
        return float(sizes[4]), float(sizes[2])

    def _named(self, name: str) -> list[int]:
        return [i for i, m in enumerate(self.structure.model.members) if name in (m.name, m.group)]

    def _moved(self, nodes: Sequence[str], axis: int, displacements: Floats) -> Floats:
        """(nodes, designs, columns): how far they move along an axis, in m."""
        rows = [6 * self._analysis.mesh.node_index[node] + axis for node in nodes]
        return apply(self._analysis.frame.expand[rows], displacements)

    @cached_property
    def _ultimate(self) -> Floats:
        """(members, 6): the largest size of each force."""
        extremes = member_extremes(self.response, self.response.ultimate)
        return np.asarray(np.abs(extremes).max(axis=(1, 3)))
