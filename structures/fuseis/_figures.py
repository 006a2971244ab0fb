"""The figures that the thesis prints, each beside ours for the reconstructed building."""

from collections.abc import Iterator

from optimise.checks._generator import Figure
from structures._reconstruction import arithmetic, modelled
from structures.fuseis._reconstruction import AMPLIFIER, CAPACITY_AMPLIFIER, Reconstruction

_X, _Y = 0, 1
_DRIFTS_Y = (37.54, 53.69, 65.58, 69.975, 67.525)
# By storey: the moment at a cut, and the shear.
_LINK_FORCES = {
    1: (134.26, 293.361),
    2: (85.2978, 182.603),
    4: (38.1337, 90.026),
    5: (22.1095, 52.279),
}
_MISCOPIED = "the thesis's own Table 11.8 has the right value"
_HINGE_MOMENTS = {
    1: (143.3909, ""),
    2: (105.12, _MISCOPIED),
    4: (60.63, ""),
    5: (47.81, _MISCOPIED),
}


def thesis_figures() -> list[Figure]:
    """Modes, stability, displacements, links, beams and columns."""
    building = Reconstruction()
    return [*_whole(building), *_links(building), *_beams(building), *_columns(building)]


def _whole(b: Reconstruction) -> Iterator[Figure]:
    periods = (("y", 1.7792), ("x", 1.7405), ("torsion", 1.1041), ("y", 0.452))
    for mode, (kind, printed) in enumerate(periods, start=1):
        yield modelled(f"period {mode}, {kind}", "s", printed, b.period(mode), "9.3")
    for mode, axis, printed in ((1, _Y, 0.748), (2, _X, 0.751), (4, _Y, 0.188)):
        yield modelled(f"mass share of mode {mode}", "", printed, b.mass_share(mode, axis), "9.3")
    yield modelled("alpha_cr in sway, ULS", "", 8.85, b.ultimate_alpha, "9.2")
    yield modelled("alpha_cr in sway, earthquake", "", 16.759, b.seismic_alpha, "9.2")
    note = "the thesis amplifies by 1/(1 - theta), which holds only up to 0.2"
    yield modelled("theta", "", 0.298, b.theta, "9.2", note)
    for axis, centre, corner in ((_X, 286.18, 309.15), (_Y, 294.31, 311.45)):
        name = f"roof displacement in {'xy'[axis]}"
        yield modelled(name, "mm", centre, 1000 * b.displacement(5, axis), "9.4")
        ours = 1000 * b.corner_displacement(5, axis)
        yield modelled(f"{name}, corner", "mm", corner, ours, "9.4")
    note = "differences of combined displacements, as in the thesis; the limit is 51 mm"
    for storey, printed in enumerate(_DRIFTS_Y, start=1):
        ours = 1000 * b.drift(storey, _Y)
        yield modelled(f"drift in y, storey {storey}", "mm", printed, ours, "9.4", note)


def _links(b: Reconstruction) -> Iterator[Figure]:
    for storey, (printed, note) in _HINGE_MOMENTS.items():
        name, ours = f"link {storey}: resistance at a cut", float(b.link(storey).moment.max())
        yield arithmetic(name, "kNm", printed, ours, "8.3.3", note)
    yield Figure("link 1: moment at the face", "kNm", 171.0939, b.face_moment(1), "ok", "8.3.3")
    shear = b.capacity_shear(1)
    yield Figure("link 1: capacity shear", "kN", 311.2696, shear, "ok", "8.3.3")
    ours = shear / float(b.link(1).steel.v_rd[0].max())
    note = "its own figures give 0.745; either way the limit is 0.5"
    yield Figure("link 1: capacity shear over Vpl", "", 0.694, ours, "erratum", "8.3.3", note)
    for storey, printed_forces in _LINK_FORCES.items():
        note = "not reproduced: the printed forces in storey 5 are low" * (storey == 5)
        moments, shears = zip(printed_forces, b.link_forces(storey), strict=True)
        yield modelled(f"link {storey}: M at a cut", "kNm", *moments, "9.5", note)
        yield modelled(f"link {storey}: V", "kN", *shears, "10.2", note)


def _beams(b: Reconstruction) -> Iterator[Figure]:
    yield Figure("main beam: M", "kNm", 376.48, b.beam_forces("main_beam_y")[0], "ok", "6.2.3")
    note = "the weight of the slab is inferred from this moment"
    moment = b.beam_forces("secondary_beam")[0]
    yield Figure("secondary beam: M", "kNm", 119.06, moment, "ok", "6.3.3", note)
    ours = b.beam_resistance("main_beam_y")
    note = "its stress block is deeper than the 67 mm of concrete above the ribs"
    yield Figure("main beam: Mpl,Rd", "kNm", 510.3, ours, "erratum", "6.2.3", note)
    ours = b.beam_resistance("secondary_beam")
    yield Figure("secondary beam: Mpl,Rd", "kNm", 201.06, ours, "ok", "6.3.3")
    note = "the thesis's model seems to put the whole 140 mm slab on top of the deck"
    for name, group, printed, source in (
        ("main beam", "main_beam_y", 16.0, "6.2.2"),
        ("secondary beam", "secondary_beam", 9.4, "6.3.2"),
    ):
        ours = b.beam_deflection(group)
        yield Figure(f"{name}: deflection", "mm", printed, ours, "erratum", source, note)


def _columns(b: Reconstruction) -> Iterator[Figure]:
    for group, state, factor, printed, source in (
        ("gravity_column", "ULS", None, 0.501, "9.5"),
        ("gravity_column", "earthquake", AMPLIFIER, 0.348, "9.5"),
        ("fuseis_column", "earthquake", AMPLIFIER, 0.738, "9.5"),
        ("fuseis_column", "capacity design", CAPACITY_AMPLIFIER, 0.929, "10.2"),
    ):
        ours = b.column_utilisation(group, factor)
        yield modelled(f"{group}: utilisation, {state}", "", printed, ours, source)
