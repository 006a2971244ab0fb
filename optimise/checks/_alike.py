"""Leaving out of a structure the pinned beams whose checks another beam stands for."""

from collections.abc import Iterable
from dataclasses import replace

from optimise.analysis._determinate import DeterminateBeams
from optimise.checks._structure import Structure


class ChecksAlikeOnce:
    """A check whose utilisations need only one determinate beam of each kind."""

    def singled_out(self, beams: DeterminateBeams) -> Iterable[int]:
        """The members that it needs besides."""
        return ()


def without_repeats(structure: Structure) -> Structure:
    """The same sizing problem on fewer members; unchanged unless every check allows it."""
    checks = [check for check in structure.checks if isinstance(check, ChecksAlikeOnce)]
    if len(checks) < len(structure.checks) or not structure.model.diaphragms:
        return structure
    beams = DeterminateBeams(structure.model)
    needed = (member for check in checks for member in check.singled_out(beams))
    return replace(structure, model=beams.reduced(needed))
