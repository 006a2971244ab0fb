"""The figures that the thesis prints, each beside ours for the reconstructed roof."""

from collections.abc import Iterator

from optimise.checks._generator import Figure
from structures._reconstruction import modelled
from structures.stadium._loads import PERMANENT
from structures.stadium._reconstruction import Reconstruction

_TOTAL_MASS = 5383.761
_MASSES = {
    "column": 262.901,
    "outer_ring": 861.270,
    "crown_ring": 751.884,
    "mid_ring": 466.267,
    "inner_ring": 86.908,
    "top_outer": 196.579,
    "top_inner": 399.635,
    "bottom": 357.893,
    "web": 122.870,
    "purlin": 919.435,
    "x_brace": 673.806,
    "girt": 149.214,
    "lambda": 135.095,
}
_UTILISATIONS = {
    "outer_ring": 92.6,
    "crown_ring": 96.5,
    "inner_ring": 97.5,
    "top_outer": 95.5,
    "bottom": 67.2,
    "web": 63.5,
    "purlin": 99.6,
    "x_brace": 96.2,
    "girt": 91.1,
    "lambda": 96.4,
}
_FREQUENCIES = {1: 0.700, 2: 0.707, 3: 1.028, 5: 1.334}


def thesis_figures() -> list[Figure]:
    """Masses, ring forces, deflection, frequencies and utilisations."""
    roof = Reconstruction()
    return [*_masses(roof), *_statics(roof), *_frequencies(roof), *_utilisations(roof)]


def _masses(roof: Reconstruction) -> Iterator[Figure]:
    ours, note = roof.masses, "the geometry was derived from these masses"
    yield Figure("mass of the steel", "t", _TOTAL_MASS, sum(ours.values()), "ok", "9.5", note)
    for group, printed in _MASSES.items():
        yield Figure(f"mass of {group}", "t", printed, ours[group], "ok", "9.5")


def _statics(roof: Reconstruction) -> Iterator[Figure]:
    forces, note = roof.response.ultimate, "ours is of first order"
    crown, outer = (roof.axial_range(forces, ring) for ring in ("crown_ring", "outer_ring"))
    yield modelled("crown ring: N", "kN", -46106, crown[0], "9.3", note)
    yield modelled("outer ring: N", "kN", 31638, outer[1], "9.3", note)
    yield modelled("outer ring: M", "kNm", 7520, roof.end_moment(forces, "outer_ring"), "9.3", note)
    moment, note = roof.end_moment(forces, "crown_ring"), "probably repeats the outer ring's"
    yield Figure("crown ring: M", "kNm", 7520, moment, "erratum", "9.3", note)
    dead = roof.response.displacements(roof.under(dict.fromkeys(PERMANENT, 1.0)))
    sag, note = -roof.tip_rise(dead, roof.plan.frames // 4), "the opening was fitted to this figure"
    yield modelled("tip deflection under permanent load", "mm", 1000, sag, "11.2", note)


def _frequencies(roof: Reconstruction) -> Iterator[Figure]:
    note = "not reproduced: the real outer slope is probably stiffer in shear"
    for mode, printed in _FREQUENCIES.items():
        yield modelled(f"frequency {mode}", "Hz", printed, roof.frequencies[mode - 1], "9.4", note)


def _utilisations(roof: Reconstruction) -> Iterator[Figure]:
    ours = roof.utilisations()
    for group, printed in _UTILISATIONS.items():
        yield modelled(f"utilisation of {group}", "%", printed, 100 * ours[group], "9.1")
