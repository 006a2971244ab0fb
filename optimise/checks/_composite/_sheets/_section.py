"""The steps that the sheets of a composite beam share: its section, slab, studs and resistance."""

from math import inf

from optimise.checks._composite._studs import counted_strength
from optimise.checks._composite._table import CompositeTable
from optimise.checks._sheet import Working
from optimise.eurocode import _en1994 as en1994
from optimise.eurocode._en1993 import buckling
from optimise.sections._material import MPA

EC3, EC4 = "EN 1993-1-1", "EN 1994-1-1"

_SOLID = (
    "min(0.8 * min({f_u}, 500) * pi / 4, 0.29 * min(0.2 * ({h_sc} / {d} + 1), 1)"
    " * sqrt({f_ck} * {E_cm})) * {d}**2 / {gamma_V} / 1000"
)
_RIB_SHAPE = "{b_0} * max(min({h_sc} - {h_p}, 75), 0) / {h_p}**2"
_ABOUT_SLAB = "{N_pl,a} * ({h} / 2 + {h_t} - {h_c} / 2)"
# By where the plastic axis lies: its depth, and the moment.
_PLASTIC = {
    "slab": ("{h_c} * {N_pl,a} / {N_c}", "{N_pl,a} * ({h} / 2 + {h_t} - {x_pl} / 2) / 1000"),
    "flange": (
        "{h_t} + 500 * ({N_pl,a} - {N_c}) / ({b} * {f_yd})",
        "(" + _ABOUT_SLAB + " - ({N_pl,a} - {N_c}) * ({x_pl} + {h_t} - {h_c}) / 2) / 1000",
    ),
    "web": (
        "{h_t} + {t_f} + (500 * ({N_pl,a} - {N_c}) / {f_yd} - {b} * {t_f}) / {t_w}",
        "(" + _ABOUT_SLAB + " - {f_yd} * ({b} * {t_f} * (2 * {h_t} - {h_c} + {t_f})"
        " + {t_w} * ({x_pl} - {h_t} - {t_f}) * ({x_pl} + {h_t} - {h_c} + {t_f})) / 1000) / 1000",
    ),
}


class BeamWorking(Working):
    """The sheet of one ``pair`` of a table. Each method needs the steps of those above it."""

    def __init__(self, table: CompositeTable, pair: int) -> None:
        super().__init__()
        self.table, self.pair = table, pair
        self.beam, self.studs = table.beams[pair], table.studs[pair]
        self.section, self.material = table.options[pair]

    def steel_beam(self) -> None:
        """The span, the plates and the grade."""
        section, steel = self.section, self.table.steel
        self.part("Steel beam")
        self.step("L", self.table.length[self.pair], "m", "span, simply supported")
        self.step("h", 1e3 * section.h, "mm", "depth")
        self.step("b", 1e3 * section.b, "mm", "width of flange")
        self.step("t_w", 1e3 * section.tw, "mm", "thickness of web")
        self.step("t_f", 1e3 * section.tf, "mm", "thickness of flange")
        self.step("A_a", 1e4 * section.area, "cm2", "area")
        self.step("f_y", steel.fy[self.pair] / MPA, "MPa", "yield strength", f"{EC3} 3.2.1")
        self.step("gamma_M0", steel.annex.gamma_m0, "", "partial factor", f"{EC3} 6.1")

    def bare_stiffness(self) -> None:
        """EI of the steel alone."""
        self.step("E_a", self.material.elastic_modulus / MPA, "MPa", "modulus of steel")
        self.step("I_a", 1e8 * self.section.iy, "cm4", "second moment of area")
        rigidity = self.table.steel.eiy[self.pair]
        self.step("EI_a", rigidity, "kNm2", "stiffness of the steel", "", "{E_a} * {I_a} / 10**5")

    def slab(self) -> None:
        """Its depths, concrete and effective width."""
        beam, slab, clause = self.beam, self.beam.slab, f"{EC4} 5.4.1.2(5)"
        self.part("Slab")
        self.step("h_t", 1e3 * slab.depth, "mm", "overall depth")
        ribs = f"height of the ribs, which run {beam.ribs} the beam"
        self.step("h_p", 1e3 * slab.rib_height, "mm", ribs if slab.rib_height else "no ribs")
        self.step("h_c", 1e3 * slab.topping, "mm", "concrete above the ribs", "", "{h_t} - {h_p}")
        self.step("f_ck", slab.fck / MPA, "MPa", "strength of concrete")
        self.step("E_cm", slab.modulus / MPA, "MPa", "modulus of concrete")
        wider = beam.wider_side * beam.width
        self.step("b_e1", wider, "m", "slab on one side, up to 1/8 of the sagging length", clause)
        self.step("b_e2", beam.width - wider, "m", "slab on the other side", clause)
        self.step("b_eff", beam.width, "m", "effective width", clause, "{b_e1} + {b_e2}")

    def axial_strengths(self) -> None:
        """What the steel and the slab can take, and so what full connection must pass."""
        table, pair, clause = self.table, self.pair, f"{EC4} 6.2.1.2(1)"
        fyd = table.steel.fy[pair] / table.steel.annex.gamma_m0
        self.part("Full shear connection")
        self.step("f_yd", fyd / MPA, "MPa", "design strength of steel", "", "{f_y} / {gamma_M0}")
        self.step("gamma_C", en1994.GAMMA_C, "", "partial factor on concrete")
        steel = "{A_a} * {f_yd} / 10"
        self.step("N_pl,a", table.tension[pair], "kN", "steel in tension", clause, steel)
        slab = "0.85 * {f_ck} / {gamma_C} * {b_eff} * {h_c}"
        self.step("N_c", table.slab_force[pair], "kN", "slab in compression", clause, slab)
        force, least = table.full_force[pair], "min({N_pl,a}, {N_c})"
        self.step("N_c,f", force, "kN", "force in the slab", f"{EC4} 6.2.1.3(3)", least)

    def plastic_axis(self) -> None:
        """With full connection."""
        meaning = f"plastic axis below the slab's top: in the {self._axis_part}"
        depth, formula = 1e3 * self.table.axis[self.pair], _PLASTIC[self._axis_part][0]
        self.step("x_pl", depth, "mm", meaning, f"{EC4} 6.2.1.2", formula)

    def plastic_moment(self) -> None:
        """With full connection."""
        table, pair, formula = self.table, self.pair, _PLASTIC[self._axis_part][1]
        is_covered = not table.ranges[0, pair]
        meaning = "class in sagging" + ": the plastic moment does not hold" * (not is_covered)
        self.step("", "1 or 2" if is_covered else "not covered", "", meaning, f"{EC4} 5.5.2")
        if table.beta[pair] < 1:
            beta = "max(1 - 0.6 * ({x_pl} / ({h_t} + {h}) - 0.15), 0.85)"
            meaning = "reduction for S420 and S460"
            self.step("beta", table.beta[pair], "", meaning, f"{EC4} 6.2.1.2(2)", beta)
            formula = "{beta} * " + formula
        moment = table.full_moment[pair]
        self.step("M_pl,Rd", moment, "kNm", "plastic moment", f"{EC4} 6.2.1.2", formula)

    def bare_moment(self) -> None:
        """The plastic moment of the steel alone."""
        self.step("W_pl", 1e6 * self.section.wpl_y, "cm3", "plastic modulus of the steel")
        moment, formula = self.table.bare_moment[self.pair], "{W_pl} * {f_yd} / 1000"
        self.step("M_pl,a,Rd", moment, "kNm", "plastic moment of the steel", "", formula)

    def stud_sizes(self) -> None:
        """The studs that fit the flange and the deck."""
        slab, stud = self.beam.slab, self.beam.slab.connector
        self.part("Studs")
        self.step("d", 1e3 * stud.diameter, "mm", "diameter")
        self.step("h_sc", 1e3 * stud.height, "mm", "height as welded")
        if slab.rib_height:
            self.step("b_0", 1e3 * slab.rib_width, "mm", "width of a rib")
        self.step("n_r", self.studs.per_row, "", "studs in a row")
        self.step("s", 1e3 * self.studs.spacing, "mm", "spacing of rows")

    def connection(self) -> None:
        """The studs, and the degree of connection at mid-span."""
        table, pair = self.table, self.pair
        self.stud_sizes()
        self._row_of_studs()
        rows = int(table.rows_to_middle[pair])
        self.step("n", rows, "", "whole rows from a support to mid-span")
        degree, formula = table.degree[pair], "{n} * {P_row} / {N_c,f}"
        meaning = "degree of connection at mid-span; from 1 it is full"
        self.step("eta", degree, "", meaning, f"{EC4} 6.2.1.3(3)", formula)
        least = "max(1 - 355 / {f_y} * (0.75 - 0.03 * {L}), 0.4)"
        least = least if table.length[pair] <= 25 else ""
        degree, clause = table.least_degree[pair], f"{EC4} 6.6.1.2 (6.12), (6.13)"
        self.step("eta_min", degree, "", "least degree with ductile studs", clause, least)

    def shear_resistance(self) -> None:
        """Of the steel alone."""
        steel, area = self.table.steel, self.section.av_z
        resistance = steel.v_rd[0, self.pair]
        plastic = area * steel.fy[self.pair] / 3**0.5 / steel.annex.gamma_m0
        if abs(resistance - plastic) > 1e-9 * plastic:
            meaning = "shear resistance of a web that buckles"
            self.step("V_Rd", resistance, "kN", meaning, "EN 1993-1-5 5.2")
            return
        self.step("A_v", 1e4 * area, "cm2", "shear area", f"{EC3} 6.2.6(3)")
        formula = "{A_v} * {f_y} / sqrt(3) / {gamma_M0} / 10"
        self.step("V_Rd", resistance, "kN", "shear resistance", f"{EC3} 6.2.6 (6.18)", formula)

    def web_share(self) -> None:
        """How much of the steel's moment a high shear can take away."""
        share = self.table.steel.shear_shares[0, 1, self.pair]
        self.step("k_w", share, "", "the web's share of the plastic modulus", f"{EC3} (6.30)")

    def reduction(
        self,
        mode: str,
        slenderness: float,
        curve: tuple[float, float, float],
        chi: float,
        clause: str,
    ) -> None:
        """From "lambda_``mode``" to chi; ``curve`` is alpha, the plateau and beta."""
        alpha, plateau, beta = curve
        ratio, phi = f"{{lambda_{mode}}}", f"{{Phi_{mode}}}"
        square = f"{beta:g} * " * int(beta != 1) + f"{ratio}**2"
        table = f"EN 1993-1-1 Table {'6.3' if mode == 'LT' else '6.1'}"
        self.step(f"alpha_{mode}", alpha, "", "imperfection factor", table)
        value = buckling.curve_value(slenderness, alpha, plateau, beta)
        formula = f"0.5 * (1 + {{alpha_{mode}}} * ({ratio} - {plateau:g}) + {square})"
        self.step(f"Phi_{mode}", value, "", "term of the buckling curve", clause, formula)
        limits = "1" if beta == 1 else f"1, 1 / {ratio}**2"
        formula = f"min(1 / ({phi} + sqrt({phi}**2 - {square})), {limits})"
        self.step(f"chi_{mode}", chi, "", "reduction factor", clause, formula)

    @property
    def _axis_part(self) -> str:
        below = self.table.axis[self.pair] - self.beam.slab.depth
        if self.table.tension[self.pair] <= self.table.slab_force[self.pair]:
            return "slab"
        return "flange" if below <= self.section.tf + 1e-12 else "web"

    def _row_of_studs(self) -> None:
        beam, studs, resistance = self.beam, self.studs, "{P_Rd,0}"
        self.step("f_u", counted_strength(beam) / MPA, "MPa", "strength of a stud that counts")
        self.step("gamma_V", en1994.GAMMA_V, "", "partial factor on studs")
        clause = f"{EC4} 6.6.3.1 (6.18), (6.19)"
        self.step("P_Rd,0", studs.solid, "kN", "one stud in a solid slab", clause, _SOLID)
        if beam.crosses_ribs:
            # Ribs without end in width leave only the cap of Table 6.2.
            deck = studs.per_row, beam.slab.sheet_thickness, beam.slab.holed
            cap = en1994.transverse_rib_factor(inf, 1.0, inf, *deck)
            factor = f"min(0.7 / sqrt({{n_r}}) * {_RIB_SHAPE}, {cap:g})"
            clause, resistance = f"{EC4} 6.6.4.2 (6.23), Table 6.2", "{k_t} * {P_Rd,0}"
            self.step("k_t", studs.rib_factor, "", "reduction for ribs across", clause, factor)
        elif beam.slab.rib_height:
            factor = f"min(0.6 * {_RIB_SHAPE}, 1)"
            clause, resistance = f"{EC4} 6.6.4.1 (6.22)", "{k_l} * {P_Rd,0}"
            self.step("k_l", studs.rib_factor, "", "reduction for ribs along", clause, factor)
        meaning = "longitudinal shear that crushes the slab"
        self.step("v_L,Rd", studs.crushing, "kN/m", meaning, f"{EC4} 6.6.6.2")
        formula = "min({n_r} * " + resistance + ", {v_L,Rd} * {s} / 1000)"
        self.step("P_row", studs.row_force, "kN", "force that one row passes", "", formula)
