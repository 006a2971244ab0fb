"""Stock pymoo with no knowledge of structures: the yardstick for the other methods."""

from math import prod

from optimise.search._archive import Archive
from optimise.search._driver import Request, Run
from optimise.search._space import Space

_STALL_GENERATIONS = 40
_BARREN_GENERATIONS = 10


def plain_ga(space: Space, seed: int, *, stop_at_stall: bool) -> Run:
    """Evolve until the cap, or a stall, or until the offspring are all designs seen before."""
    from optimise.search._pymoo import stock

    genetic = stock(space, seed)
    seen = Archive()
    stalled = barren = 0
    while len(seen) < prod(space.sizes) and barren < _BARREN_GENERATIONS:
        X = genetic.ask()
        if not len(X) or (stop_at_stall and stalled >= _STALL_GENERATIONS):
            return
        barren = 0 if seen.unseen(X).any() else barren + 1
        before = seen.best if seen else None
        trials = yield Request(X)
        seen.add(trials)
        genetic.tell(trials)
        stalled = stalled + 1 if seen.best is before else 0
