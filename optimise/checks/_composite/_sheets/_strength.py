"""The sheets of a composite beam's bending, shear and degree of connection under its forces."""

from optimise.checks._composite._rows import Row
from optimise.checks._composite._sheets._section import EC3, EC4, BeamWorking
from optimise.checks._composite._strength import Stations, Strength
from optimise.checks._sheet import Sheet

_ENVELOPE = (
    "The forces are the envelope of the simple span and the frame, over the combinations that put "
    "the same loads straight on the beam."
)


def strength_sheet(check: Strength, rule: int, row: Row) -> Sheet:
    """For one of ``Strength.rules``."""
    working = _StrengthWorking(check, row)
    formula = (working.bending, working.shear, working.degree)[rule]()
    working.note(_ENVELOPE)
    return working.ratio(check.check(*row)[rule], check.rules[rule].clause, formula)


class _StrengthWorking(BeamWorking):
    """Each rule writes its steps, and returns the formula of its ratio."""

    def __init__(self, check: Strength, row: Row) -> None:
        super().__init__(check.table, int(row.pair[0]))
        self._at = Stations(*(values[0] for values in check.stations(*row)))
        self._x = check.spans.x[self.table.kind[self.pair]]
        self.steel_beam()

    def bending(self) -> str:
        table, pair, at = self.table, self.pair, self._at
        station = int((at.moment / at.resistance).argmax())
        self.shear_resistance()
        self.slab()
        self.axial_strengths()
        self.plastic_axis()
        self.plastic_moment()
        self.bare_moment()
        if not table.rules.full_connection:
            self.connection()
        self._forces(station)
        self._degree_at(station, "eta_x")
        partial = "{M_pl,a,Rd} + ({M_pl,Rd} - {M_pl,a,Rd}) * min({eta_x}, 1)"
        moment, clause = table.moment[pair, station], f"{EC4} 6.2.1.3 (6.1)"
        self.step("M_Rd", moment, "kNm", "sagging resistance there", clause, partial)
        resistance = "{M_Rd}"
        if at.rho[station]:
            moment, clause = table.flange_moment[pair, station], f"{EC4} 6.2.2.4"
            self.step("M_f,Rd", moment, "kNm", "the same without the shear area", clause)
            moment, formula = at.resistance[station], "(1 - {rho}) * {M_Rd} + {rho} * {M_f,Rd}"
            self.step("M_V,Rd", moment, "kNm", "resistance with this shear", clause, formula)
            resistance = "{M_V,Rd}"
        sagging = "{M_Ed}" if at.moment[station] >= 0 else "max({M_Ed}, 0)"
        return f"{sagging} / {resistance}{self._axial()}"

    def shear(self) -> str:
        self.shear_resistance()
        self.part("Where the shear is greatest")
        self._shear_at(int(self._at.shear.argmax()))
        return "{V_Ed} / {V_Rd}"

    def degree(self) -> str:
        at = self._at
        station = int((at.moment / at.bare_resistance).argmax())
        self.shear_resistance()
        self.slab()
        self.axial_strengths()
        self.bare_moment()
        self.connection()
        self.part("Where the moment is greatest")
        peak = int(at.moment.argmax())
        self.step("x_M", self._x[peak], "m", "from the start of the member")
        self._degree_at(peak, "eta_M")
        self._forces(station)
        moment, formula = at.bare_resistance[station], "{M_pl,a,Rd}"
        if at.rho[station]:
            self.web_share()
            formula = "(1 - {rho} * {k_w}) * {M_pl,a,Rd}"
        self.step("M_a,Rd", moment, "kNm", "resistance of the bare steel", f"{EC3} 6.2.8", formula)
        self.note("Too few studs do no harm to a beam that is strong enough as bare steel.")
        return "min({eta_min} / max({eta_M}, 0.01), {M_Ed} / {M_a,Rd}" + self._axial() + ")"

    def _forces(self, station: int) -> None:
        at = self._at
        self.part("Governing section")
        self._shear_at(station)
        self.step("M_Ed", at.moment[station], "kNm", "sagging moment")
        if at.moment.max() > at.moment[station] * 1.001:
            self.step("M_Ed,max", at.moment.max(), "kNm", "greatest in the span, for comparison")
        if at.rho[station]:
            formula = "min(2 * {V_Ed} / {V_Rd} - 1, 1)**2"
            self.step("rho", at.rho[station], "", "loss to shear", f"{EC4} 6.2.2.4 (6.5)", formula)

    def _shear_at(self, station: int) -> None:
        self.step("x", self._x[station], "m", "from the start of the member")
        shear = self._at.shear[station] * self.table.steel.v_rd[0, self.pair]
        self.step("V_Ed", shear, "kN", "shear force")

    def _degree_at(self, station: int, symbol: str) -> None:
        degree = self.table.local_degree[self.pair, station]
        if self.table.rules.full_connection:
            self.step(symbol, min(degree, 1.0), "", "degree of connection, assumed to be full")
            return
        count, rows = symbol.replace("eta", "n"), self.table.rows_to_station[self.pair, station]
        self.step(count, int(rows), "", "whole rows of studs to the nearer support")
        formula = "{" + count + "} * {P_row} / {N_c,f}"
        self.step(symbol, degree, "", "degree of connection there", f"{EC4} 6.2.1.3(3)", formula)

    def _axial(self) -> str:
        """The term that an axial force adds, which the steel takes alone."""
        table, pair, at = self.table, self.pair, self._at
        if not at.axial:
            return ""
        self.part("Axial force, on the steel alone")
        if at.tension / table.tension[pair] >= at.axial:
            self.step("N_Ed", at.tension, "kN", "greatest tension")
            return " + {N_Ed} / {N_pl,a}"
        steel, clause = table.steel, f"{EC3} 6.3.1"
        self.step("N_Ed", at.compression, "kN", "greatest compression")
        self.bare_stiffness()
        euler = "pi**2 * {EI_a} / {L}**2"
        self.step("N_cr", table.euler_load[pair], "kN", "Euler load about y", "", euler)
        formula = "sqrt({A_a} * {f_y} / 10 / {N_cr})"
        self.step("lambda_y", table.slenderness[pair], "", "slenderness", f"{clause}.2", formula)
        curve = steel.alpha_y[pair], 0.2, 1.0
        self.reduction("y", table.slenderness[pair], curve, table.chi[pair], f"{clause}.2 (6.49)")
        self.step("N_Rk", steel.n_effective[pair], "kN", "squash load of the effective area")
        self.step("gamma_M1", steel.annex.gamma_m1, "", "partial factor", f"{EC3} 6.1")
        force, formula = table.compression[pair], "{chi_y} * {N_Rk} / {gamma_M1}"
        self.step("N_b,Rd", force, "kN", "buckling resistance", f"{clause}.1", formula)
        return " + {N_Ed} / {N_b,Rd}"
