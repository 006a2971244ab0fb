"""The sheets of a composite beam as bare steel, while its slab is cast."""

import numpy as np

from optimise.checks._composite._rows import Row
from optimise.checks._composite._service import C2, Casting, CastingStations
from optimise.checks._composite._sheets._section import EC3, BeamWorking
from optimise.checks._composite._spans import GRID
from optimise.checks._sheet import Sheet
from optimise.eurocode._en1993.buckling import euler_load

_HELD = "({GI_t} + pi**2 * ({EI_w} + {EI_z} * ({h} / 2000)**2) / {L_LT}**2) / ({h} / 1000)"
_FREE = (
    "{N_cr,z} * (sqrt({EI_w} / {EI_z} + {GI_t} / {N_cr,z} + ({C_2} * {h} / 2000)**2)"
    " - {C_2} * {h} / 2000)"
)


def casting_sheet(check: Casting, rule: int, row: Row) -> Sheet:
    """For one of ``Casting.rules``."""
    working = _CastingWorking(check, row)
    formula = (working.bending, working.shear, working.buckling, working.deflection)[rule]()
    propped = working.beam.propped
    working.note("One prop stands at mid-span." if propped else "The beam has no prop.")
    return working.ratio(check.check(*row)[rule], check.rules[rule].clause, formula)


class _CastingWorking(BeamWorking):
    """Each rule writes its steps, and returns the formula of its ratio."""

    def __init__(self, check: Casting, row: Row) -> None:
        super().__init__(check.table, int(row.pair[0]))
        self._check, self._kind = check, self.table.kind[self.pair]
        self._at = CastingStations(*(values[0] for values in check.stations(row.pair, row.values)))
        self.steel_beam()

    def bending(self) -> str:
        station = int(self._at.bending.argmax())
        self._strength()
        moment, formula = self._check.bending[self.pair], "{M_Rk} / {gamma_M0}"
        self.step("M_c,Rd", moment, "kNm", "bending resistance", f"{EC3} 6.2.5", formula)
        self.shear_resistance()
        self._loads(station)
        self._moment(station)
        self._shear(station)
        if not self._at.lost[station]:
            return "abs({M_Ed}) / {M_c,Rd}"
        self.web_share()
        lost, formula = self._at.lost[station], "{k_w} * min(2 * {V_Ed} / {V_Rd} - 1, 1)**2"
        self.step(
            "rho_w", lost, "", "share of the resistance lost to shear", f"{EC3} 6.2.8", formula
        )
        return "abs({M_Ed}) / (max(1 - {rho_w}, 0.001) * {M_c,Rd})"

    def shear(self) -> str:
        station = int(self._at.shear.argmax())
        self.shear_resistance()
        self._loads(station)
        self._shear(station)
        return "{V_Ed} / {V_Rd}"

    def buckling(self) -> str:
        check, pair, steel = self._check, self.pair, self.table.steel
        self._strength()
        self._critical_moment()
        slenderness, formula = check.slenderness[pair], "sqrt({M_Rk} / {M_cr})"
        self.step("lambda_LT", slenderness, "", "slenderness", f"{EC3} 6.3.2.2", formula)
        curve = steel.alpha_lt[pair], steel.lt_plateau[pair], steel.lt_beta[pair]
        clause = "6.3.2.2 (6.56)" if steel.lt_beta[pair] == 1 else "6.3.2.3 (6.57)"
        self.reduction("LT", slenderness, curve, check.chi[pair], f"{EC3} {clause}")
        self.step("gamma_M1", steel.annex.gamma_m1, "", "partial factor", f"{EC3} 6.1")
        moment, formula = check.buckling[pair], "{chi_LT} * {M_Rk} / {gamma_M1}"
        self.step("M_b,Rd", moment, "kNm", "buckling resistance", f"{EC3} (6.55)", formula)
        station = int(self._at.buckles.argmax())
        self._loads(station)
        self._moment(station)
        return "abs({M_Ed}) / {M_b,Rd}"

    def deflection(self) -> str:
        point, length = int(np.abs(self._at.sag).argmax()), self.table.length[self.pair]
        sag, inverse = abs(self._at.sag[point]), self._check.limit[self.pair]
        self.bare_stiffness()
        self.part("Deflection under the steel and the wet slab")
        self.step("x", GRID[point] * length, "m", "from the start of the member")
        meaning = "uniform load that deflects an unpropped span as far"
        self.step("q", 384 / 5 * sag / length**4, "kN/m", meaning)
        deflection = 1e3 * sag / self.table.steel.eiy[self.pair]
        formula = "1000 * 5 / 384 * {q} * {L}**4 / {EI_a}"
        self.step("delta", deflection, "mm", "deflection", "", formula)
        span = "{L} / 2" if self.beam.propped else "{L}"
        limit = f"1000 * {span} / {self.table.rules.casting_deflection:.10g}"
        self.step("delta_lim", 1e3 / inverse, "mm", "limit", "", limit)
        return "{delta} / {delta_lim}"

    def _strength(self) -> None:
        strength = self._check.strength[self.pair]
        is_plastic = self._check.is_plastic[self.pair]
        meaning = "plastic modulus: class 1 or 2" if is_plastic else "modulus of class 3 or 4"
        modulus = 1e6 * strength / self.table.steel.fy[self.pair]
        self.step("W_y", modulus, "cm3", meaning, f"{EC3} 5.5, 6.2.5")
        self.step("M_Rk", strength, "kNm", "moment of resistance", "", "{W_y} * {f_y} / 1000")

    def _critical_moment(self) -> None:
        steel, pair, moment = self.table.steel, self.pair, self._check.critical[self.pair]
        self.part("Lateral-torsional buckling")
        self.step("EI_z", steel.eiz[pair], "kNm2", "stiffness about the minor axis")
        self.step("GI_t", steel.git[pair], "kNm2", "stiffness in torsion")
        self.step("EI_w", steel.eiw[pair], "kNm4", "stiffness in warping")
        if self.beam.crosses_ribs:
            length = self.table.length[pair] / 2
            self.step(
                "L_LT", length, "m", "from a support to where a prop would stand", "", "{L} / 2"
            )
            meaning = "critical moment in hogging; the deck holds the top flange"
            self.step("M_cr", moment, "kNm", meaning, f"{EC3} BB.3.3", _HELD)
            return
        length = self._check.spans.unbraced[self._kind]
        self.step("L_LT", length, "m", "longest length between restraints")
        self.step("C_2", C2, "", "for a load on the top flange, with C1 = 1")
        euler, formula = euler_load(steel.eiz[pair], length), "pi**2 * {EI_z} / {L_LT}**2"
        self.step("N_cr,z", euler, "kN", "Euler load about z", "", formula)
        self.step("M_cr", moment, "kNm", "critical moment", f"{EC3} 6.3.2.2(2)", _FREE)

    def _loads(self, station: int) -> None:
        annex, at = self.table.steel.annex, self._at
        self.part("Loads while the slab is cast")
        self.step("g_a", at.weight, "kN/m", "weight of the beam")
        self.step("g_c", self.beam.slab.weight, "kN/m2", "weight of the slab")
        load = self.table.rules.casting_load
        self.step("q_c", load, "kN/m2", "working load, spread like the slab", "EN 1991-1-6 4.11.2")
        self.step("gamma_G", annex.gamma_g, "", "partial factor on weight")
        self.step("gamma_Q", annex.gamma_q, "", "partial factor on the working load")
        share, formula = self._check.working[self.pair], "{gamma_Q} * {q_c} / {g_c}"
        self.step("k_Q", share, "", "design working load over the slab's weight", "", formula)
        if self.beam.propped:
            self.step("R", at.prop, "kN", "design force in the prop")
        self.part("Governing section")
        self.step("x", self._x(station), "m", "from the start of the member")

    def _moment(self, station: int) -> None:
        meaning = "moment of the unpropped span under steel and slab"
        self.step("M_G", self._at.wet_moment[station], "kNm", meaning)
        formula = "({gamma_G} + {k_Q}) * {M_G} - {k_Q} * {g_a} * {x} * ({L} - {x}) / 2"
        formula += " - {R} * min({x}, {L} - {x}) / 2" * self.beam.propped
        self.step("M_Ed", self._at.moment[station], "kNm", "design moment", "", formula)

    def _shear(self, station: int) -> None:
        meaning = "shear of the unpropped span under steel and slab"
        self.step("V_G", self._at.wet_shear[station], "kN", meaning)
        formula = "({gamma_G} + {k_Q}) * {V_G} - {k_Q} * {g_a} * ({L} / 2 - {x})"
        is_before = self._x(station) < self.table.length[self.pair] / 2 - 1e-7
        formula += (" - {R} / 2" if is_before else " + {R} / 2") * self.beam.propped
        shear = self._at.shear[station] * self.table.steel.v_rd[0, self.pair]
        self.step("V_Ed", shear, "kN", "design shear force", "", f"abs({formula})")

    def _x(self, station: int) -> float:
        return float(self._check.spans.x[self._kind, station])
