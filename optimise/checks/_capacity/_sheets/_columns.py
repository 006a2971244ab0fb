"""The sheets of the columns beside plastic hinges."""

from optimise._arrays import Floats
from optimise.checks._capacity._sheets import _values as values
from optimise.checks._capacity._sheets._values import Place
from optimise.checks._members._section_check import Classified
from optimise.checks._sheet import Working
from optimise.eurocode import _en1998_steel as clauses


def shear(working: Working, at: Place, sizes: Floats, shaken: Floats) -> str:
    """``sizes`` are Vz and Vy, of which the earthquake gives ``shaken``."""
    is_round = bool(at.steel.is_chs)
    planes = (0, 1) if is_round else (int((sizes / at.steel.v_rd).argmax()),)
    working.part("Design force")
    for plane in planes:
        names = f"V_{'zy'[plane]},Ed", "kN", f"shear along {'zy'[plane]}"
        values.seismic_force(
            working, *names, total=sizes[plane], shaken=shaken[plane], amplified=True
        )
    values.material(working, at)
    for plane in planes:
        values.shear_resistance(working, at, plane)
    each = [f"{{V_{'zy'[plane]},Ed}} / {{V_{'zy'[plane]},Rd}}" for plane in planes]
    used = f"sqrt(({each[0]})**2 + ({each[1]})**2)" if is_round else each[0]
    return f"{used} / {clauses.SHEAR_SHARE}"


def single_storey_load(working: Working, at: Place, compression: Floats, shaken: Floats) -> str:
    working.part("Design force")
    values.seismic_force(working, "N_Ed", "kN", "compression", total=compression, shaken=shaken)
    values.material(working, at)
    values.axial_resistance(working, at)
    return f"{{N_Ed}} / ({clauses.SINGLE_STOREY_AXIAL_SHARE} * {{N_pl,Rd}})"


def column_at_joint(
    working: Working,
    at: Place,
    plane: int,
    tag: str,
    strength: tuple[Floats, Classified, Floats, Floats],
) -> str:
    """M_Rc, after gamma_M0, from the columns' N, class, n and moments. Returns it for formulas."""
    forces, section, shares, left = strength
    item, steel, axis, clause = (at.item, 0), at.steel, "yz"[plane], "EN 1993-1-1 6.2.9"
    working.part(f"Column {at.title}, about {axis}")
    meaning = "largest axial force of capacity design, in any seismic combination"
    working.step(f"N_Ed{tag}", values.tidy(forces[item]), "kN", meaning, "EN 1998-1 6.6.3(1)")
    working.step("", section.number[item].astype(int), "", "class under N and bending")
    meaning = "f_y times the area of that class"
    working.step(f"N_Rk{tag}", section.axial[item], "kN", meaning, "EN 1993-1-1 Table 6.7")
    meaning, moment = "f_y times the modulus of that class", section.moment[plane][item]
    working.step(f"M_Rk{tag}", moment, "kNm", meaning, "EN 1993-1-1 Table 6.7")
    n, a = (f"{{{values.tagged(letter, tag)}}}" for letter in "na")
    used = f"{{N_Ed{tag}}} * {{gamma_M0}} / {{N_Rk{tag}}}"
    if shares[item] < forces[item] * steel.annex.gamma_m0 / section.axial[item]:
        used = f"min({used}, {shares[item]:g})"
        working.note(f"Column {at.title} is squashed, and keeps only a trace of its moment.")
    working.step(
        values.tagged("n", tag),
        values.tidy(shares[item]),
        "",
        "N over its resistance",
        clause,
        used,
    )
    if not section.plastic[item]:
        reduction = f"(1 - {n})"
    elif steel.is_chs:
        reduction = f"(1 - {n}**1.7)"
    else:
        meaning = "share of the area outside the flanges, up to 0.5"
        working.step(values.tagged("a", tag), steel.a[plane], "", meaning, "EN 1993-1-1 6.2.9.1(5)")
        reduction = f"min(1, (1 - {n}) / (1 - 0.5 * {a}))"
        if plane and steel.is_i:
            reduction = f"(1 - (max({n} - {a}, 0) / (1 - {a}))**2)"
    formula = f"{{M_Rk{tag}}} / {{gamma_M0}} * {reduction}"
    working.step(f"M_Rc{tag}", left[plane][item], "kNm", "moment that N leaves", clause, formula)
    return f"{{M_Rc{tag}}}"
