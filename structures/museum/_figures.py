"""The figures that the thesis prints, each beside ours for the reconstructed museum."""

from collections.abc import Iterator

from optimise.checks._generator import Figure
from structures._reconstruction import modelled
from structures.museum._reconstruction import BEAMS, Reconstruction
from structures.museum._source import HEIGHT, PRINTED_QP, THESIS_SITE

_WEIGHTS = (57309, 53693, 41268, 22453)
# Along x, then along y.
_SHEARS = ((6079, 5261, 3485, 2082), (5776, 4685, 3291, 1879))
_DRIFTS = ((1.57, 6.76, 5.48, 4.0), (4.23, 5.4, 5.2, 3.9))
_WIND_SWAY = (0.291, 0.8198)
# By member number: what it is, its moment and shear, and the section that prints them.
_BEAM_FORCES = {
    473: ("joist", 237.35, 135.6, "3.4"),
    484: ("secondary beam", 412.6, 235.77, "3.5"),
    485: ("edge joist", 122.78, 70.16, "App. B"),
    536: ("12 m main beam", 2753.66, 810.61, "3.6"),
    836: ("14 m main beam", 2702.15, 680.1, "App. B"),
    1046: ("edge main beam", 959.57, 273.88, "App. B"),
    393: ("ramp beam", 450.3, 149.56, "3.11"),
}
_FITTED = "the reconstructed voids and braces were chosen with this figure in view"


def thesis_figures() -> list[Figure]:
    """Wind, floor weights, storey shears and drifts, and the forces of some members."""
    museum, qp = Reconstruction(), THESIS_SITE.peak_pressure(HEIGHT)
    note = "the thesis takes kr = 0.19, which belongs to terrain II"
    wind = Figure("peak velocity pressure", "kN/m2", PRINTED_QP, qp, "erratum", "2.5", note)
    return [wind, *_storeys(museum), *_members(museum)]


def _storeys(m: Reconstruction) -> Iterator[Figure]:
    for floor, pair in enumerate(zip(_WEIGHTS, m.weights, strict=True), start=1):
        yield modelled(f"weight of floor {floor}", "kN", *pair, "3.8", _FITTED)
    for axis, name in enumerate("xy"):
        for storey, pair in enumerate(zip(_SHEARS[axis], m.shears(axis), strict=True), start=1):
            yield modelled(f"shear in {name}, storey {storey}", "kN", *pair, "3.8", _FITTED)
        for storey, drift in enumerate(zip(_DRIFTS[axis], m.drifts(axis), strict=True), start=1):
            note = "the printed drift seems to lack q" if (name, storey) == ("x", 1) else _FITTED
            yield modelled(f"drift in {name}, storey {storey}", "cm", *drift, "3.8", note)
        sway = _WIND_SWAY[axis], m.wind_sway(axis)
        yield modelled(f"wind sway in {name}, floor 1", "cm", *sway, "3.7")


def _members(m: Reconstruction) -> Iterator[Figure]:
    for number, (kind, moment, shear, source) in _BEAM_FORCES.items():
        ours = m.beam_forces(BEAMS[number])
        yield modelled(f"{kind} {number}: M", "kNm", moment, ours[0], source)
        yield modelled(f"{kind} {number}: V", "kN", shear, ours[1], source)
    yield modelled("largest column force", "kN", 4682, m.column_force("C-H"), "3.7")
    note = "not reproduced: the real layout of the braces must differ from the reconstructed one"
    yield modelled("brace 2937: N", "kN", 2097, m.brace_force("BX7-1"), "3.8", note)
