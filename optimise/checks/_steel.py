"""What EN 1993-1-1 needs of each candidate section, tabulated once."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self, overload

import numpy as np

from optimise._arrays import Bools, Floats, Ints
from optimise._errors import InputError
from optimise.eurocode._annex import Annex
from optimise.eurocode._en1993 import buckling, classes, resistance
from optimise.sections._material import Material
from optimise.sections._section import Section, Shape


class _Column:
    """A row of the table, fetched on first use for the options that a view has picked."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, steel: None, owner: type) -> Self: ...
    @overload
    def __get__(self, steel: "Steel", owner: type) -> Floats: ...
    def __get__(self, steel: "Steel | None", owner: type) -> Any:
        if steel is None:
            return self
        values = steel.table[self._name].take(steel.option, axis=-1)
        steel.__dict__[self._name] = values
        return values


class Steel:
    """A view of the table: each attribute is an array in the shape of ``option``.

    Forces and moments are characteristic, in kN and m, except those named ``_rd``. Pairs have a
    leading axis in the order of the bending planes: (My, Mz), or (Vz, Vy).
    """

    shape, depth, thickness, area, fy, fu = (_Column() for _ in range(6))
    eiy, eiz, eiv, git, eiw, polar_radius2, offset2 = (_Column() for _ in range(7))
    n_gross, n_effective, m_plastic, m_elastic, m_effective = (_Column() for _ in range(5))
    v_rd, t_rd, shear_shares, a = (_Column() for _ in range(4))
    outer_class, web_slenderness, web_squash, web_edge_modulus = (_Column() for _ in range(4))
    alpha_y, alpha_z, alpha_lt, lt_plateau, lt_beta, buckles_laterally = (
        _Column() for _ in range(6)
    )
    tube_slenderness, thickness_ratio, m_principal = (_Column() for _ in range(3))

    def __init__(self, table: dict[str, Floats], option: Ints, annex: Annex) -> None:
        self.table, self.option, self.annex = table, option, annex

    @classmethod
    def of(
        cls,
        options: Sequence[tuple[Section, Material]],
        annex: Annex,
        ltb_method: str,
        eta: float | None = None,
    ) -> Self:
        """The whole table. Unless given, eta is 1.0 for shear areas and 1.2 for web slenderness."""
        distinct: dict[tuple[Section, Material], int] = {}
        place = np.array([distinct.setdefault(option, len(distinct)) for option in options])
        rows = [_row(*option, annex, ltb_method == "rolled", eta) for option in distinct]
        table = {
            name: np.array([row[name] for row in rows], dtype=float).T.take(place, axis=-1)
            for name in rows[0]
        }
        return cls(table, np.arange(len(options)), annex)

    def take(self, index: Ints | Bools) -> Self:
        """The view of some of this view's entries."""
        return type(self)(self.table, self.option[index], self.annex)

    @cached_property
    def is_i(self) -> Bools:
        return np.equal(self.shape, int(Shape.I_SECTION))

    @cached_property
    def is_rhs(self) -> Bools:
        return np.equal(self.shape, int(Shape.RHS))

    @cached_property
    def is_chs(self) -> Bools:
        return np.equal(self.shape, int(Shape.CHS))

    @cached_property
    def is_angle(self) -> Bools:
        return np.equal(self.shape, int(Shape.ANGLE))

    @cached_property
    def is_open(self) -> Bools:
        return self.is_i | self.is_angle


def _principal_moduli(section: Section) -> Floats:
    """The least elastic moduli about the strong and the weak principal axis."""
    if section.shape is not Shape.ANGLE:
        return np.array([section.wel_y, section.wel_z])
    centroid = section.b - section.iy / section.wel_y
    # Times the root of 2, the distances to the tips and to the further of the heel and the toes.
    reach = section.b, max(2 * centroid, section.b + section.tf - 2 * centroid)
    return np.asarray(np.sqrt(2) * np.array([2 * section.iy - section.iv, section.iv]) / reach)


def _row(
    section: Section, steel: Material, annex: Annex, rolled_method: bool, eta: float | None
) -> dict[str, Any]:
    if section.shape is Shape.BAR:
        raise InputError(
            f"section '{section.name}' has only an area, so EN 1993 cannot check it; name a real "
            'section, or set rules = "stress"'
        )
    thickness = max(section.tw, section.tf)
    fy, fu = steel.strengths(thickness)
    eps, elastic = classes.epsilon(fy), steel.elastic_modulus
    is_i, is_rhs = section.shape is Shape.I_SECTION, section.shape is Shape.RHS
    web = classes.flat_widths(section)[0]
    a_eff, *w_eff = classes.effective_properties(section, fy)
    tau = resistance.shear_strength(fy)
    plastic_shear = np.array(resistance.shear_areas(section, eta or 1.0)) / annex.gamma_m0
    slender_shear = np.array(resistance.shear_buckling_areas(section, fy, eta or 1.2))
    a_y = min(0.5, 1 - 2 * section.b * section.tf / section.area)
    a_z = min(0.5, 1 - 2 * section.h * section.tw / section.area) if is_rhs else a_y
    curve_y, curve_z = buckling.flexural_curves(section, steel.fy[0])
    rolled = rolled_method and is_i
    tube = section.h / section.tw / (classes.CHS_CLASS_3 * eps**2)
    return {
        "shape": section.shape,
        "depth": section.h,
        "thickness": thickness,
        "area": section.area,
        "fy": fy,
        "fu": fu,
        "eiy": elastic * section.iy,
        "eiz": elastic * section.iz,
        "eiv": elastic * section.iv,
        "git": steel.shear_modulus * section.it,
        "eiw": elastic * section.iw,
        "polar_radius2": (section.iy + section.iz) / section.area + section.shear_centre**2,
        "offset2": section.shear_centre**2,
        "n_gross": section.area * fy,
        "n_effective": a_eff * fy,
        "m_plastic": (section.wpl_y * fy, section.wpl_z * fy),
        "m_elastic": (section.wel_y * fy, section.wel_z * fy),
        "m_effective": np.minimum(w_eff, (section.wel_y, section.wel_z)) * fy,
        "m_principal": _principal_moduli(section) * fy * (a_eff / section.area) ** 2,
        "v_rd": np.minimum(plastic_shear, slender_shear / annex.gamma_m1) * tau,
        "t_rd": section.wt * tau / annex.gamma_m0,
        "shear_shares": resistance.shear_area_shares(section),
        "a": (max(a_y, 0.0), max(a_z, 0.0)),
        "outer_class": classes.outer_class(section, fy),
        "web_slenderness": web / section.tw / eps,
        "web_squash": (1 + is_rhs) * web * section.tw * fy if web else np.inf,
        "web_edge_modulus": 2 * section.iy / (web or section.h),
        "alpha_y": buckling.IMPERFECTION[curve_y],
        "alpha_z": buckling.IMPERFECTION[curve_z],
        "alpha_lt": buckling.IMPERFECTION[buckling.lateral_curve(section, rolled)],
        "lt_plateau": 0.4 if rolled else 0.2,
        "lt_beta": 0.75 if rolled else 1.0,
        "buckles_laterally": is_i or (is_rhs and section.h > section.b),
        "tube_slenderness": tube if section.shape is Shape.CHS else 0.0,
        "thickness_ratio": steel.thickness_ratio(thickness),
    }
