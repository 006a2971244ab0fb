"""A model prepared for analysis."""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from optimise._arrays import Floats, Ints
from optimise.analysis._frame import Frame
from optimise.analysis._inertia import MassFreedoms
from optimise.analysis._loading import Loading
from optimise.analysis._mesh import Mesh
from optimise.analysis._situations import Situations, leaning_situations, plain_situations
from optimise.analysis._spectrum import FrozenShaking, Shaking
from optimise.analysis._storeys import Storeys
from optimise.analysis._ties import slack_by_sense
from optimise.eurocode._en1993.frames import (
    sway_imperfection,
)
from optimise.model._loads import Combination
from optimise.model._model import Model

# "linear" is the search's stand-in for "second": its imperfections, but plain superposition.
Order: TypeAlias = Literal["auto", "first", "second", "linear"]


class Analysis:
    """Everything about a model's analysis that no design changes."""

    def __init__(self, model: Model, order: Order = "first") -> None:
        self.model, self.order = model, order
        self.mesh = Mesh(model)
        self.frame = Frame(self.mesh)
        height = float(np.ptp(self.mesh.coordinates[self.mesh.nodes, 2]))
        leans = order != "first" and height > 0
        self.loading = Loading(self.frame, sway_imperfection(height) if leans else 0.0)
        self.ultimate = leaning_situations(model, self.loading)

        self.ties: Ints = np.flatnonzero(self.mesh.is_tie)
        self.shaking = Shaking(self.frame, senses=2 if self.ties.size else 1)
        gravity, variants = model.combinations_of("seismic"), self.shaking.variants
        if variants and not gravity:
            raise ValueError("a model with an earthquake needs a combination of state 'seismic'")
        shaken = [combination for combination in gravity for _ in variants]
        self.seismic = plain_situations(model, self.loading, shaken, variants * len(gravity))
        self.seismic_weights: Floats = np.tile(self.shaking.weights, len(gravity))
        earthquake = model.earthquake
        self.has_theta = bool(earthquake and (order != "first" or earthquake.theta == "buckling"))
        self.frozen_shaking: FrozenShaking | None = None
        self._named: dict[tuple[str, ...], Situations] = {}

    def cut_short(self, ultimate: Ints, shaking: FrozenShaking | None) -> None:
        """Keep only some ULS situations, and take the seismic forces of another design."""
        self.ultimate, self.frozen_shaking = self.ultimate.only(ultimate), shaking

    def situations(self, wanted: Sequence[str | Combination]) -> Situations:
        """These combinations, or those of these names, free of imperfections."""
        names = tuple(each if isinstance(each, str) else each.name for each in wanted)
        if names not in self._named:
            known = {combination.name: combination for combination in self.model.combinations}
            chosen = [known[each] if isinstance(each, str) else each for each in wanted]
            self._named[names] = plain_situations(self.model, self.loading, chosen)
        return self._named[names]

    @cached_property
    def storeys(self) -> Storeys:
        """The storeys of a model that has them."""
        return Storeys(self.frame, self.shaking)

    @cached_property
    def slack_by_sense(self) -> list[Ints]:
        """The ties that are slack as the frame sways one way, and the other."""
        return slack_by_sense(self.frame, self.loading, self.ties)

    @cached_property
    def mass_freedoms(self) -> MassFreedoms:
        """The freedoms that carry mass."""
        return MassFreedoms(self.frame, self.loading)
