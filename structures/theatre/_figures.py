"""The figures that the thesis prints, each beside ours for the reconstructed unit."""

from collections.abc import Iterator

from optimise.checks._ballast import Ballast, Factors
from optimise.checks._generator import Figure, Setting
from optimise.eurocode._en1990 import EQU_GAMMA_Q
from optimise.eurocode._en1991 import terrain_factor
from optimise.sections._material import GRAVITY
from structures._reconstruction import arithmetic, modelled
from structures.theatre import _grandstand, _stage
from structures.theatre._parameters import GrandstandParameters, StageParameters
from structures.theatre._reconstruction import Printed, Reconstruction
from structures.theatre._rules import RULES
from structures.theatre._source import THESIS_SITE

_SETTING = Setting(THESIS_SITE, "thesis", "thesis")

_SHEAR_AREA = "the shear area of EN 1993-1-1 6.2.6(3) is larger"
_CHI = "does not lie on the section's buckling curve"
_CHI_LT = "read from curve b of the flexural chart; the general method takes curve a"
_FOLLOWS = "follows from the reduction factors"
_SWAY = "0.007 H was used for H/150"


def reconstructed_stage() -> Reconstruction:
    """The stage as the thesis designed it."""
    p = StageParameters()
    return Reconstruction(_stage.build_stage(p, _SETTING), _stage.stage_layout(p, RULES["thesis"]))


def reconstructed_grandstand() -> Reconstruction:
    """The grandstand as the thesis designed it."""
    p = GrandstandParameters()
    layout = _grandstand.grandstand_layout(p, RULES["thesis"])
    return Reconstruction(_grandstand.build_grandstand(p, _SETTING), layout)


def stage_figures() -> list[Figure]:
    """Wind, member forces, member checks and limits."""
    unit = reconstructed_stage()
    force = unit.force_figure
    kr = terrain_factor(THESIS_SITE.terrain)
    return [
        arithmetic("terrain factor kr", "", 0.19, kr, "3.2.4", "a misprint: 0.215 is what it uses"),
        *unit.wind_figures(_stage.UNIT.thesis_wind, errata={}),
        force("joists", "My", "joist", 26.7, "4.1.1"),
        force("joists", "Vz", "joist", 27.7, "4.1.1"),
        force("plan braces", "compression", "brace_h", 1.08, "4.1.2"),
        force("centre column", "compression", "column_1_1", 372, "4.1.4"),
        force("edge column", "compression", "column_0_1", 134.9, "4.1.4"),
        force("edge column", "Mz", "column_0_1", 22.5, "4.1.4"),
        force("edge column", "Vy", "column_0_1", 19.2, "4.1.4"),
        force("main beams", "My", "beam", 173.2, "4.1.5"),
        force("main beams", "Vz", "beam", 158, "4.1.5"),
        force("main beams", "compression", "beam", 19.1, "4.1.5"),
        *_stage_members(unit),
        arithmetic("sway limit", "mm", 8.4, unit.sway_limit_mm("column_1_1"), "6.1", _SWAY),
    ]


def _stage_members(unit: Reconstruction) -> Iterator[Figure]:
    yield from unit.member_figures(
        "joist IPE220",
        "4.1.1",
        "joist_0_0_1",
        Printed("Vpl_z_Rd", "kN", 254.15, _SHEAR_AREA),
        Printed("Mcr", "kNm", 36.864),
        Printed("chi_LT", "", 0.30, _CHI_LT),
        Printed("Mb_Rd", "kNm", 30.3525, _FOLLOWS),
    )
    yield from unit.member_figures(
        "centre column HEB140",
        "4.1.4",
        "column_1_1",
        Printed("Nc_Rd", "kN", 1526.5),
        Printed("chi_z", "", 0.77, _CHI),
        Printed("Nb_z_Rd", "kN", 1175, _FOLLOWS),
    )
    yield from unit.member_figures(
        "edge column HEB140",
        "4.1.4",
        "column_0_1",
        Printed("Mc_z_Rd", "kNm", 42.6),
        Printed("Vpl_y_Rd", "kN", 132, "the flanges carry this shear, not the web"),
        Printed("chi_y", "", 0.90, _CHI),
        Printed("chi_z", "", 0.94, _CHI),
        Printed("eq_6_61", "", 0.40, _FOLLOWS),
        Printed("eq_6_62", "", 0.60, _FOLLOWS),
        N_Ed=134.9,
        Mz_Ed=22.5,
    )
    yield from unit.member_figures(
        "main beam HEB220",
        "4.1.5",
        "beam_x_0_1",
        Printed("Mc_y_Rd", "kNm", 293.585),
        Printed("Vpl_z_Rd", "kN", 688.7, "the root of 3 is left out, and the shear area is larger"),
        Printed("Mcr", "kNm", 259.009),
        Printed("chi_LT", "", 0.60, _CHI_LT),
        Printed("chi_y", "", 0.88, _CHI),
        Printed("chi_z", "", 0.68, _CHI),
        Printed("eq_6_61", "", 0.89, _FOLLOWS),
        Printed("eq_6_62", "", 0.98, _FOLLOWS),
        N_Ed=19.1,
        My_Ed=173.2,
    )


def grandstand_figures() -> list[Figure]:
    """Weight and equilibrium, wind, member forces, member checks and limits."""
    unit = reconstructed_grandstand()
    force = unit.force_figure
    printed_wind = {key: _grandstand.UNIT.thesis_wind[key] for key in ("+x", "+y")}
    wrong_cpe = "not the pressure coefficient of EN 1991-1-4 Table 7.1 for this wall"
    worst = "the thesis calls its beam the worst; the back beam also carries the railing here"
    return [
        *_equilibrium(unit),
        *unit.wind_figures(printed_wind, dict.fromkeys(("+x B", "+x D", "+y E"), wrong_cpe)),
        force("columns", "compression", "column", 97.2, "4.2.1"),
        force("long beam at y 4.8, z 0.90", "My", "beam_long_0_3_front", 20.4, "4.2.2"),
        force("long beam at y 4.8, z 0.90", "Vz", "beam_long_0_3_front", 20.6, "4.2.2"),
        force("long beam at y 4.8, z 0.90", "compression", "beam_long_0_3_front", 42.3, "4.2.2"),
        force("long beam at y 4.8, z 0.45", "tension", "beam_long_0_4_back", 28.7, "4.2.2"),
        force("all long beams", "My", "beam_long", 20.4, "4.2.2", worst),
        force("plan braces", "compression", "brace_h", 7.21, "4.2.4"),
        *_seismic_braces(unit),
        *_grandstand_members(unit),
        arithmetic("sway limit at 2.25 m", "mm", 15, unit.sway_limit_mm("column_0_0"), "6.1"),
        arithmetic(
            "sway limit at 1.8 m", "mm", 12.6, unit.sway_limit_mm("column_0_2"), "6.1", _SWAY
        ),
    ]


def _equilibrium(unit: Reconstruction) -> Iterator[Figure]:
    ballast = Ballast(
        GrandstandParameters().mu, sliding=Factors(1.0, 1.0), overturning=Factors(EQU_GAMMA_Q, 1.0)
    )
    result = unit.assessment(ballast)
    sliding, overturning = (result.remarks.figures[key] for key in ("sliding", "overturning"))
    yield arithmetic("steel weight", "kN", 42.55, result.mass_kg * GRAVITY / 1000, "4.3")
    yield arithmetic("sliding force, unfactored", "kN", 16.88, sliding["force_kN"], "4.3")
    note = "EN 1990 puts 1.5 on the wind, not 1.1"
    yield arithmetic("overturning moment", "kNm", 20.89, overturning["moment_kNm"], "4.3", note)
    note = "ours is from 78.5 kN/m3, which is 2 % above the weights summed there"
    ours = overturning["resistance_kNm"]
    yield modelled("stabilising moment", "kNm", 113.42, ours, "4.3", note)


def _seismic_braces(unit: Reconstruction) -> Iterator[Figure]:
    note = "not reproduced; the thesis does not state its seismic mass or how it combines modes"
    for title, group, printed in (("plan", "brace_h", 75.9), ("vertical", "brace_v", 39.4)):
        ours = unit.largest_seismic("N", group)
        quantity = f"{title} braces: seismic N"
        yield modelled(quantity, "kN", printed, ours, "4.2.5", note)
    buckling = unit.member_check("brace_h_T0_0-T1_1")["Nb_z_Rd"]
    note = "checked in tension only; the force reverses, so the brace buckles"
    yield arithmetic("plan braces: resistance to seismic N", "kN", 468.6, buckling, "4.2.5", note)


def _grandstand_members(unit: Reconstruction) -> Iterator[Figure]:
    yield from unit.member_figures(
        "column HEB100",
        "4.2.1",
        "column_1_1",
        Printed("chi_y", "", 0.83, _CHI),
        Printed("chi_z", "", 0.42, _CHI),
        Printed("Nb_z_Rd", "kN", 387.66, _FOLLOWS),
    )
    yield from unit.member_figures(
        "long beam HEB120",
        "4.2.2",
        "beam_long_0_3_front",
        Printed("Mc_y_Rd", "kNm", 58.58),
        Printed("Vpl_z_Rd", "kN", 145.11, _SHEAR_AREA),
        Printed("chi_LT", "", 0.48, _CHI_LT),
        Printed("chi_y", "", 0.82, _CHI),
        Printed("chi_z", "", 0.53, _CHI),
        Printed("eq_6_61", "", 0.70, _FOLLOWS),
        Printed("eq_6_62", "", 0.77, _FOLLOWS),
        N_Ed=42.3,
        My_Ed=20.4,
    )
    yield from unit.member_figures(
        "vertical brace HEA100",
        "4.2.3",
        "brace_v_B0_1-T0_2",
        Printed("chi_y", "", 0.93, _CHI),
        Printed("chi_z", "", 0.48, _CHI),
        Printed("Nb_z_Rd", "kN", 361, _FOLLOWS),
    )
    curves = "an IPE takes curves a and b, not b and c"
    yield from unit.member_figures(
        "plan brace IPE120",
        "4.2.4",
        "brace_h_T0_0-T1_1",
        Printed("chi_y", "", 0.38, curves),
        Printed("chi_z", "", 0.042, curves),
        Printed("Nb_z_Rd", "kN", 19.69, _FOLLOWS),
    )
