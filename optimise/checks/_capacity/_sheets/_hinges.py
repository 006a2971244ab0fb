"""The sheets of plastic hinges, in the beams of a moment frame and in links."""

import numpy as np

from optimise.analysis._point_forces import forces_at, sizes_at
from optimise.checks._capacity._hinges import LEAST_SHARE, Hinges
from optimise.checks._capacity._sheets import _values as values
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._sheet import Working
from optimise.eurocode import _en1998_steel as clauses

_CUT = "EN 1998-3 B.5.3.4"


def moment_at_hinge(hinges: Hinges, working: Working, at: Place) -> str:
    _force_at_hinge(hinges, working, at, 4, ("M_Ed", "kNm", "moment at the worse hinge"))
    values.material(working, at)
    return f"{{M_Ed}} / {hinge_moment(hinges, working, at)}"


def axial_at_hinge(hinges: Hinges, working: Working, at: Place) -> str:
    _force_at_hinge(hinges, working, at, 0, ("N_Ed", "kN", "axial force at the worse hinge"))
    return axial_limit(hinges, working, at)


def axial_limit(hinges: Hinges, working: Working, at: Place) -> str:
    """N_Ed against its share of the hinge's resistance."""
    values.material(working, at)
    if is_cut(hinges, at):
        _cut(hinges, working, at, "")
    return f"{{N_Ed}} / ({clauses.HINGE_AXIAL_SHARE} * {hinge_axial(hinges, working, at)})"


def shear_at_capacity(hinges: Hinges, limit: float, working: Working, at: Place) -> str:
    values.material(working, at)
    moment = hinge_moment(hinges, working, at)
    values.shear_resistance(working, at)
    working.part("Shear once the hinges yield")
    _capacity_shear(hinges, working, at, moment)
    return f"{{V_Ed}} / ({limit} * {{V_z,Rd}})"


def moment_at_face(hinges: Hinges, working: Working, at: Place) -> str:
    values.material(working, at)
    moment = hinge_moment(hinges, working, at)
    working.part("Moment at the column's face")
    _capacity_shear(hinges, working, at, moment)
    return f"{_face_moment(hinges, working, at, moment, '')} / {{M_pl,y,Rd}}"


def beam_at_joint(hinges: Hinges, working: Working, at: Place, tag: str) -> str:
    """The moment that a yielded beam brings to a joint, after gamma_M0. Returns it for formulas."""
    working.part(f"Beam {at.title}")
    values.yield_strength(working, at, tag)
    moment = hinge_moment(hinges, working, at, tag)
    if not hinges.layout(at.trial).reach[at.item, 0]:
        return moment
    shear = hinges.shear(at.trial)[at.item, 0]
    working.step(f"V_Ed{tag}", shear, "kN", "shear once the hinges yield", "EN 1998-1 (6.5)")
    return _face_moment(hinges, working, at, moment, tag)


def is_cut(hinges: Hinges, at: Place) -> bool:
    return bool(hinges.cuts[2, at.item, 0])


def hinge_moment(hinges: Hinges, working: Working, at: Place, tag: str = "") -> str:
    """The hinge's plastic moment, after f_y and gamma_M0. Returns it for formulas."""
    values.bending_resistance(working, at, tag=tag)
    if not is_cut(hinges, at):
        return f"{{M_pl,y,Rd{tag}}}"
    _cut(hinges, working, at, tag)
    moment, steel = hinges.layout(at.trial).moment[at.item, 0], at.steel
    whole, flange = f"{{W_pl,y{tag}}}", f"{{t_f{tag}}}"
    cut, depth = values.tagged("g", tag), values.tagged("h", tag)
    left = f"{whole} - 2 * {{{cut}}} * {flange} * ({{{depth}}} - {flange}) / 1000"
    modulus = moment * steel.annex.gamma_m0 / steel.fy
    left = _floored(left, whole, modulus * steel.fy / steel.m_plastic[0])
    working.step(f"W_RBS{tag}", 1e6 * modulus, "cm3", "plastic modulus at the cut", _CUT, left)
    formula = f"{{W_RBS{tag}}} * {{f_y{tag}}} / 1000 / {{gamma_M0}}"
    working.step(f"M_RBS{tag}", moment, "kNm", "plastic moment at the cut", _CUT, formula)
    return f"{{M_RBS{tag}}}"


def hinge_axial(hinges: Hinges, working: Working, at: Place) -> str:
    """The hinge's resistance to N, after the material and the cut. Returns it for formulas."""
    values.axial_resistance(working, at)
    if not is_cut(hinges, at):
        return "{N_pl,Rd}"
    axial, steel = hinges.layout(at.trial).axial[at.item, 0], at.steel
    area = axial * steel.annex.gamma_m0 / steel.fy
    left = _floored("{A} - 4 * {g} * {t_f} / 100", "{A}", area / steel.area)
    working.step("A_RBS", 1e4 * area, "cm2", "area at the cut", _CUT, left)
    formula = "{A_RBS} * {f_y} / 10 / {gamma_M0}"
    working.step("N_RBS", axial, "kN", "plastic resistance to axial force at the cut", "", formula)
    return "{N_RBS}"


def hinge_distance(hinges: Hinges, working: Working, at: Place) -> None:
    between = hinges.layout(at.trial).between[at.item, 0]
    working.step("L_h", between, "m", "distance between the hinges")


def _floored(formula: str, whole: str, share: float) -> str:
    is_above = share > LEAST_SHARE * (1 + 1e-9)
    return formula if is_above else f"max({formula}, {LEAST_SHARE} * {whole})"


def _cut(hinges: Hinges, working: Working, at: Place, tag: str) -> None:
    depth, _, flange = 1000 * at.trial.problem.rigidities.plates[:3, at.option]
    working.step(values.tagged("h", tag), depth, "mm", "depth")
    working.step(f"t_f{tag}", flange, "mm", "thickness of a flange")
    cut = 1000 * hinges.layout(at.trial).cut_depth[at.item, 0]
    working.step(values.tagged("g", tag), cut, "mm", "cut from each side of a flange")


def _capacity_shear(hinges: Hinges, working: Working, at: Place, moment: str) -> None:
    sway = hinges.sway_shear(hinges.layout(at.trial))[at.item, 0]
    shear, clause = hinges.shear(at.trial)[at.item, 0], "EN 1998-1 6.6.2(2) (6.5)"
    hinge_distance(hinges, working, at)
    formula = f"{values.weighted(hinges.yields[:, at.item].sum(), moment)} / {{L_h}}"
    working.step("V_Ed,M", sway, "kN", "from the plastic moments", clause, formula)
    meaning = "from the gravity loads on a simple span, in the worst seismic combination"
    working.step("V_Ed,G", values.tidy(shear - sway), "kN", meaning)
    working.step("V_Ed", shear, "kN", "capacity shear", clause, "{V_Ed,G} + {V_Ed,M}")


def _face_moment(hinges: Hinges, working: Working, at: Place, moment: str, tag: str) -> str:
    reach = 1000 * hinges.layout(at.trial).reach[at.item, 0]
    arm = values.tagged("s", tag)
    working.step(arm, reach, "mm", "from the column's face to the middle of the cut")
    face = hinges.face_moment(at.trial)[at.item, 0]
    formula = f"{moment} + {{V_Ed{tag}}} * {{{arm}}} / 1000"
    working.step(f"M_face{tag}", face, "kNm", "moment at the column's face", _CUT, formula)
    return f"{{M_face{tag}}}"


def _force_at_hinge(
    hinges: Hinges, working: Working, at: Place, row: int, names: tuple[str, str, str]
) -> None:
    analysis, forces = hinges.problem.analysis, at.trial.response.seismic
    positions = hinges.layout(at.trial).positions
    sizes = at.of(sizes_at(analysis, forces, *hinges.locate(positions))[row])
    gravity = np.abs(at.of(forces_at(analysis, forces, *hinges.locate(positions))[row]))
    end = int(sizes.argmax())
    working.part("Design force")
    working.step("x", positions[end, at.item, 0], "m", "place of the hinge along the member")
    values.seismic_force(working, *names, total=sizes[end], shaken=sizes[end] - gravity[end])
