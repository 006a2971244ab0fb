"""How many designs are analysed together."""

from functools import cache

import numpy as np

from optimise.analysis._analysis import Analysis
from optimise.analysis._modes import ALL_MODES_UP_TO

# The arrays of the statics reach about this many numbers, and with those of the modes this many.
_STATIC_NUMBERS, _ALL_NUMBERS = 6_000_000, 12_000_000
_MOST_DESIGNS = 512
_USUAL_MODES = 108  # where not all are found


def chunk_size(analysis: Analysis) -> int:
    """Enough designs to spread the cost of each call, and few enough to bound the memory."""
    frame, forces = analysis.frame, 6 * len(analysis.mesh.length)
    static = forces * (len(analysis.ultimate) + analysis.loading.columns + 20)
    static += frame.layout.numbers + (len(analysis.ultimate) + 8) * len(analysis.ties) ** 2
    modal = 0
    if analysis.model.earthquake is not None:
        masses, senses = analysis.mass_freedoms.count, 2 if analysis.ties.size else 1
        modes = masses if masses <= ALL_MODES_UP_TO else _USUAL_MODES
        terms = len(analysis.shaking.weights)
        modal = modes * ((forces + modes) * terms + 2 * senses * (forces + frame.size))
        modal += 2 * forces * len(analysis.seismic)
    most = min(_STATIC_NUMBERS // static, _ALL_NUMBERS // (static + modal))
    return int(np.clip(most, 1, _MOST_DESIGNS))


@cache
def keep_freed_memory() -> None:
    """Let each chunk use the memory of the last: fresh pages cost more than filling them does.

    glibc returns a large array to the system at once, unless it has seen a larger one, of up to
    32 MiB, freed. This array is never touched, so it costs nothing anywhere.
    """
    np.empty(4_150_000)
