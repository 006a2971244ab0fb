"""The material that a model file's table describes."""

from optimise.exchange._model._values import MaterialTable
from optimise.sections._material import GRAVITY, MPA, Material, find_grade

WEAKEST_GRADE = "S235"
_MODULUS_RATIO = 2.6  # E / G for a Poisson's ratio of 0.3


def material_of(table: MaterialTable) -> Material:
    """The table's own properties over those of its grade."""
    grade = find_grade(table.grade or WEAKEST_GRADE)
    fy = (table.fy_MPa * MPA,) * 2 if table.fy_MPa else grade.fy
    fu = grade.fu if table.grade or not table.fy_MPa else fy
    shear = table.E_MPa * MPA / _MODULUS_RATIO if table.E_MPa else grade.shear_modulus
    density = table.density_kg_m3 / 1000 if table.density_kg_m3 else grade.density
    return Material(
        "own material" if table.fy_MPa or table.fu_MPa else grade.name,
        fy,
        (table.fu_MPa * MPA,) * 2 if table.fu_MPa else fu,
        table.E_MPa * MPA if table.E_MPa else grade.elastic_modulus,
        table.G_MPa * MPA if table.G_MPa else shear,
        density,
        table.unit_weight_kN_m3 or density * GRAVITY,
        grade.expansion if table.expansion is None else table.expansion,
    )
