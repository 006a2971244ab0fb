"""Von Mises and flexural buckling of a round tube, against closed forms."""

from math import hypot, inf, pi, sqrt

import pytest

from optimise.checks._assessment import assess
from optimise.checks._members._elastic_tubes import ElasticTubes
from optimise.checks._structure import Group, Structure
from optimise.model._loads import Combination, LineLoad, LoadCase, NodalLoad
from optimise.model._members import Member
from optimise.model._model import Model, Support
from optimise.sections._catalogue import find_section
from optimise.sections._material import find_grade


@pytest.mark.parametrize(("name", "alpha"), [("CHS1400x30", 0.21), ("CFCHS1400x30", 0.49)])
def test_a_strut_bent_both_ways_and_twisted(name, alpha):
    length, push, torque, d, t, fy = 40.0, 9000.0, 3000.0, 1.4, 0.03, 355e3
    case = LoadCase(
        "P",
        "permanent",
        nodal=(NodalLoad("b", (-push, 0, 0), (torque, 0, 0)),),
        line=(LineLoad("tube", (0, 12, -16)),),
    )
    model = Model(
        nodes={"a": (0, 0, 0), "b": (length, 0, 0)},
        members=(Member("tube", ("a", "b"), "g"),),
        supports={"a": Support(ux=inf, uy=inf, uz=inf, rx=inf), "b": Support(uy=inf, uz=inf)},
        cases=(case,),
        combinations=(Combination("U", "uls", {"P": 1.0}),),
    )
    tube = find_section(name)
    groups = (Group("g", (tube,), find_grade("S355")),)
    structure = Structure(model=model, groups=groups, checks=(ElasticTubes(),), order="first")
    found = {f.check: f.utilisation for f in assess(structure, {"g": tube}).findings}

    area, inertia = pi * (d - t) * t, pi * (d**4 - (d - 2 * t) ** 4) / 64
    modulus = 2 * inertia / d
    normal = push / area + 20 * length**2 / 8 / modulus
    assert found["von Mises"] == pytest.approx(hypot(normal, sqrt(3) * torque / 2 / modulus) / fy)
    slenderness = length / sqrt(inertia / area) / (pi * sqrt(210e6 / fy))
    phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    chi = 1 / (phi + sqrt(phi**2 - slenderness**2))
    assert found["flexural buckling"] == pytest.approx(push / (chi * area * fy))
