"""The reconstructed thesis design on the thesis's site, and our values for its figures."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from optimise._arrays import Bools, Floats
from optimise.analysis._forces import Forces
from optimise.analysis._situations import Situations
from optimise.checks._generator import Setting
from optimise.model._loads import Combination
from structures._reconstruction import AnalysedBaseline
from structures.stadium._building import build_stadium
from structures.stadium._groups import thesis_kind
from structures.stadium._parameters import Parameters
from structures.stadium._plan import Plan
from structures.stadium._source import THESIS_SITE


class Reconstruction(AnalysedBaseline):
    """Under the thesis's rules, in first order."""

    def __init__(self) -> None:
        self.plan = Plan(Parameters())
        super().__init__(build_stadium(Parameters(), Setting(THESIS_SITE, "thesis")))

    @property
    def masses(self) -> dict[str, float]:
        """Of the thesis's groups, in t."""
        problem, masses = self._problem, defaultdict[str, float](float)
        for name, kg in zip(
            problem.group_names, problem.member_mass_kg(self.trial.choice)[:, 0], strict=True
        ):
            masses[thesis_kind(name)] += kg / 1000
        return dict(masses)

    @property
    def frequencies(self) -> Floats:
        """In Hz, lowest first."""
        return np.asarray(1 / self.response.modes.periods[0])

    def utilisations(self) -> dict[str, float]:
        """Of each group's members."""
        block = self.structure.checks[0].prepare(self._problem)
        ratios = block.utilisation(self.trial)[:, 0].tolist()
        return dict(zip(self._problem.group_names, ratios, strict=True))

    def under(self, factors: Mapping[str, float]) -> Situations:
        """One sum of load cases."""
        return self._analysis.situations([Combination(str(factors), "sls", factors)])

    def tip_rise(self, displacements: Floats, frame: int) -> float:
        """In mm, in the first situation."""
        tip = self.plan.top_node(self.plan.tip, frame)
        return 1000 * self._moved([tip], 2, displacements).item(0)

    def axial_range(self, forces: Forces, group: str) -> tuple[float, float]:
        """The least and the greatest N of a group, in kN."""
        axial = forces.basic[0, self._elements(group)]
        return float(axial.min()), float(axial.max())

    def end_moment(self, forces: Forces, group: str) -> float:
        """The largest resultant at a node, in kNm."""
        basic = forces.basic[:, self._elements(group)]
        return float(np.hypot(basic[2:4], basic[4:6]).max())

    def _elements(self, group: str) -> Bools:
        problem = self._problem
        return np.equal(
            problem.member_group[self._analysis.mesh.member], problem.group_index[group]
        )
