"""One member under given forces, with every step shown. The arithmetic is the evaluator's."""

from dataclasses import dataclass, replace

import numpy as np

from optimise._arrays import Floats, Numbers
from optimise.checks._members import _section_check as sections
from optimise.checks._members._buckling_check import Lengths, Strut, beam_column, lateral, strut
from optimise.checks._members._member_file import MemberFile
from optimise.checks._records import FAILED, LIMIT
from optimise.checks._steel import Steel
from optimise.eurocode._annex import ANNEXES
from optimise.eurocode._en1993 import classes, critical_moment, interaction, resistance
from optimise.sections._material import MPA

__all__ = ["MemberFile", "MemberResult", "check_member"]


@dataclass(frozen=True)
class Step:
    """One value of the calculation, with its clause of EN 1993-1-1."""

    name: str
    value: float
    unit: str
    clause: str
    meaning: str


@dataclass(frozen=True)
class MemberResult:
    """``governing`` describes the step with the largest utilisation."""

    section: str
    utilisation: float
    governing: str
    steps: tuple[Step, ...]
    not_checked: tuple[str, ...]

    @property
    def feasible(self) -> bool:
        """Whether every check that was made passes."""
        return self.utilisation <= LIMIT


def check_member(file: MemberFile) -> MemberResult:
    """EN 1993-1-1 6.2 and 6.3, as far as the file gives lengths."""
    sheet = _Sheet(file)
    sheet.resistances()
    sheet.cross_section()
    sheet.member()
    worst = max(sheet.ratios, key=lambda step: round(step.value, 12))
    governing = f"{worst.meaning} ({worst.clause})"
    return MemberResult(
        file.section.name, worst.value, governing, tuple(sheet.steps), tuple(sheet.not_checked)
    )


class _Sheet:
    def __init__(self, file: MemberFile) -> None:
        self.file = file
        annex = replace(ANNEXES["recommended"], gamma_m0=file.gamma_M0, gamma_m1=file.gamma_M1)
        self.steel = Steel.of([(file.section, file.material())], annex, file.ltb_method, file.eta)
        forces = file.N_Ed, file.T_Ed, file.Vz_Ed, file.Vy_Ed, file.My_Ed, file.Mz_Ed
        self.sizes: Floats = np.abs(forces)[:, None]
        self.compression = np.array([max(file.N_Ed, 0.0)])
        self.section = sections.classify(self.steel, self.compression, self.sizes[4:])
        self.steps: list[Step] = []
        self.ratios: list[Step] = []
        self.not_checked = ["joints, holes and local forces on the web", "deflection"]

    def show(self, name: str, value: Numbers, unit: str, clause: str, meaning: str) -> None:
        number = float(np.nan_to_num(np.ravel(value)[0], nan=FAILED, posinf=FAILED))
        self.steps.append(
            Step(name, int(number) if name == "section_class" else number, unit, clause, meaning)
        )

    def check(self, name: str, value: Numbers, clause: str, meaning: str) -> None:
        self.show(name, value, "", clause, meaning)
        self.ratios.append(self.steps[-1])

    def resistances(self) -> None:
        steel, section, show, shape = self.steel, self.section, self.show, self.file.section
        gamma, fy = steel.annex.gamma_m0, float(steel.fy[0])
        show("fy", fy / MPA, "MPa", "Table 3.1", "yield strength")
        show("A", shape.area * 1e6, "mm2", "6.2.2.1", "gross area")
        if web := classes.flat_widths(shape)[0]:
            show("web_c_over_t", web / shape.tw, "", "Table 5.2", "slenderness of the web")
            limit = section.web_limit * classes.epsilon(fy)
            show("web_class1_limit", limit, "", "Table 5.2", "its class 1 limit under these forces")
        show("section_class", section.number, "", "5.5.2", "class under these forces")
        show("A_eff", section.axial / fy * 1e6, "mm2", "6.2.2.5", "area that resists N")
        show("Npl_Rd", steel.n_gross / gamma, "kN", "6.2.3", "resistance to tension")
        show("Nc_Rd", section.axial / gamma, "kN", "6.2.4", "resistance to compression")
        areas = resistance.shear_areas(shape, self.file.eta or 1.0)
        for plane, (about, along) in enumerate((("y", "z"), ("z", "y"))):
            moment = section.moment[plane] / gamma
            show(f"Mc_{about}_Rd", moment, "kNm", "6.2.5", f"resistance to bending about {about}")
            show(f"Av_{along}", areas[plane] * 1e6, "mm2", "6.2.6(3)", f"shear area along {along}")
            plastic = areas[plane] * resistance.shear_strength(fy) / gamma
            show(f"Vpl_{along}_Rd", plastic, "kN", "6.2.6(2)", "plastic resistance to shear")
            if steel.v_rd[plane] < plastic * (1 - 1e-9):
                show(f"Vb_{along}_Rd", steel.v_rd[plane], "kN", "6.2.6(6)", "web buckling in shear")
        show("T_Rd", steel.t_rd, "kNm", "6.2.7", "resistance to St Venant torsion")

    def cross_section(self) -> None:
        steel, section, sizes = self.steel, self.section, self.sizes
        show, check, gamma = self.show, self.check, steel.annex.gamma_m0
        axial, shear, torsion = sections.direct_ratios(steel, section, sizes[0], sizes)
        check("u_N", axial, "6.2.3, 6.2.4", "axial force")
        check("u_M", sizes[4] * gamma / section.moment[0], "6.2.5", "bending about y")
        check("u_V", shear, "6.2.6, 6.2.7(9)", "shear")
        check("u_T", torsion, "6.2.7", "torsion")

        left, rho = sections.strength_left(steel, sizes[2:4], sizes[1])
        reduced = section.moment * left[1:] / gamma
        show("rho", rho[0], "", "6.2.8(3)", "loss of strength in the shear area")
        show("My_V_Rd", reduced[0], "kNm", "6.2.8", "resistance to My that shear leaves")
        ratios = sections.bending_ratios(steel, section, sizes)
        n = np.minimum(ratios[0], 1 - 1e-6)
        about_y = about_z = 1 - n
        alpha = beta = np.ones_like(n)
        clause = "6.2.9.1" if section.plastic[0] else "6.2.9.2, 6.2.9.3"
        if section.plastic[0]:
            about_y, about_z, alpha, beta = resistance.plastic_interaction(
                n, steel.is_i, steel.is_chs, steel.a[0], steel.a[1]
            )
        show("MN_y_Rd", reduced[0] * about_y, "kNm", clause, "resistance to My that N leaves")
        show("MN_z_Rd", reduced[1] * about_z, "kNm", clause, "resistance to Mz that N leaves")
        show("u_MN", ratios[1] / about_y, "", clause, "My over MN,y,Rd")
        show("exponent_alpha", alpha, "", clause, "exponent on My")
        show("exponent_beta", beta, "", clause, "exponent on Mz")
        left_side = (ratios[1] / about_y) ** alpha + (ratios[2] / about_z) ** beta
        show("eq_6_41", left_side, "", clause, "left side; not proportional to load")
        combined = sections.bending_utilisation(steel, section.plastic, ratios)
        check("u_section", combined, clause, "N, V and M together, as a factor on the forces")

        for name, ratio, reason in (
            ("u_class_4", steel.tube_slenderness, "a class 4 CHS is outside EN 1993-1-1"),
            ("u_thickness", steel.thickness_ratio, "a plate over 80 mm is outside Table 3.1"),
            ("u_angle", sections.angle_bending(steel, sizes[4:]), "a bent angle is not covered"),
        ):
            if sections.beyond_range(ratio)[0]:
                check(name, ratio, "range", reason)

    def member(self) -> None:
        file, steel, section, sizes = self.file, self.steel, self.section, self.sizes
        column, sideways = self._strut(), self._lateral()
        if not any((file.Lcr_y, file.Lcr_z, file.Lcr_v, file.Lcr_T, file.L_LT)):
            return
        cm_y, cm_z = (
            given or float(interaction.linear_moment_factor(1.0 if psi is None else psi))
            for given, psi in ((file.Cmy, file.psi_y), (file.Cmz, file.psi_z))
        )
        both = beam_column(
            steel,
            section,
            column,
            compression=self.compression,
            moments=sizes[4:],
            sideways=sideways,
            moment_factors=(cm_y, cm_z, file.CmLT or 1.0),
            free_to_twist=np.array([file.CmLT is not None]),
        )
        twists = file.CmLT is not None and steel.is_i[0]
        if file.L_LT and steel.is_i[0] and not twists and file.N_Ed > 0 and file.My_Ed:
            self.not_checked.append("twisting under N and My (Table B.2): give CmLT")
        self.show("Cmy", cm_y, "", "Table B.3", "equivalent uniform moment factor")
        self.show("Cmz", cm_z, "", "Table B.3", "equivalent uniform moment factor")
        for name, factor in zip(("kyy", "kyz", "kzy", "kzz"), both.factors, strict=True):
            self.show(name, factor, "", f"Table B.{2 if twists else 1}", "interaction factor")
        self.check("eq_6_61", both.about_y, "6.3.3(4)", "buckling about y with bending")
        self.check("eq_6_62", both.about_z, "6.3.3(4)", "buckling about z with bending")

    def _strut(self) -> Strut:
        file, show = self.file, self.show
        about_v = file.Lcr_v or max(file.Lcr_y or 0.0, file.Lcr_z or 0.0)
        given = file.Lcr_y, file.Lcr_z, about_v, file.Lcr_T
        lengths = Lengths(*np.array([[length or 0.0] for length in given]))
        column = strut(self.steel, self.section.axial, lengths)
        weak = about_v if self.steel.is_angle[0] else file.Lcr_z
        modes = (
            ("y", file.Lcr_y, "6.3.1.2", "buckling about y"),
            ("z", weak, "6.3.1.2", "buckling about the weak axis"),
            ("T", file.Lcr_T, "6.3.1.4", "torsional buckling"),
        )
        for mode, (axis, length, clause, meaning) in enumerate(modes):
            if not length:
                if file.N_Ed > 0:
                    self.not_checked.append(f"{meaning}: no Lcr_{axis} is given")
                continue
            show(f"Ncr_{axis}", column.critical[mode], "kN", clause, "elastic critical load")
            show(f"lambda_{axis}", column.slenderness[mode], "", clause, "slenderness")
            show(f"chi_{axis}", column.reduction[mode], "", clause, "reduction factor")
            show(f"Nb_{axis}_Rd", column.resistance[mode], "kN", "6.3.1.1", "buckling resistance")
            self.check(f"u_Nb_{axis}", self.compression / column.resistance[mode], clause, meaning)
        return column

    def _lateral(self) -> Floats:
        """My over Mb,Rd, or 0 if no length is given."""
        file, steel, show, moment = self.file, self.steel, self.show, self.section.moment[0]
        if not file.L_LT:
            if file.My_Ed and steel.buckles_laterally[0]:
                self.not_checked.append("lateral-torsional buckling: no L_LT is given")
            return np.zeros(1)
        c1 = file.C1 or critical_moment.end_moment_c1(1.0 if file.psi_y is None else file.psi_y)
        critical = critical_moment.three_factor_moment(
            steel.eiz, steel.git, steel.eiw, file.L_LT, c1, (file.C2 or 0.0) * file.zg / 1000
        )
        beam = lateral(steel, moment, 1 / critical, file.kc or 1.0)
        clause = "6.3.2.3" if steel.lt_beta[0] < 1 else "6.3.2.2"
        show("C1", c1, "", "6.3.2.2(2)", "factor for the moment diagram")
        show("Mcr", critical, "kNm", "6.3.2.2(2)", "elastic critical moment")
        show("lambda_LT", beam.slenderness, "", clause, "slenderness")
        show("chi_LT", beam.reduction, "", clause, "reduction factor")
        show("f", beam.f, "", "6.3.2.3(2)", "factor for the moment diagram; 1 without kc")
        show("chi_LT_mod", beam.modified, "", "6.3.2.3(2)", "reduction factor after f")
        show("Mb_Rd", beam.resistance, "kNm", "6.3.2.1", "buckling resistance moment")
        self.check("u_LT", self.sizes[4] / beam.resistance, clause, "lateral-torsional buckling")
        return np.asarray(self.sizes[4] / beam.resistance)
