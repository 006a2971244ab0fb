"""The reconstructed thesis design against an independent reconstruction in OpenSeesPy."""

from collections import Counter

import numpy as np
import pytest

from optimise.checks._assessment import trial_of
from optimise.checks._composite._check import CompositeBeams
from optimise.checks._composite._spans import simple_spans
from optimise.checks._composite._table import CompositeTable
from optimise.checks._evaluator import prepare_checks
from optimise.model._loads import Combination
from structures.museum import _figures
from structures.museum._reconstruction import BEAMS
from structures.museum._rules import RULES
from structures.museum._source import THESIS_SITE
from tests.museum.museums import build, reconstructed
from tests.reference import thesis_rows

ROWS = thesis_rows("museum.csv")
# Members, tonnes, and the largest moment and shear.
BEAM_GROUPS = {
    "J-1": (307, 121.3, 238, 136),
    "J-F": (554, 218.8, 191, 109),
    "J-R": (217, 86.0, 112, 64),
    "S-1": (82, 32.5, 238, 136),
    "S-C": (6, 2.4, 425, 243),
    "S-F": (148, 58.5, 188, 108),
    "S-R": (56, 22.2, 112, 64),
    "M14": (24, 62.9, 2691, 675),
    "M12-C": (10, 22.5, 2716, 798),
    "M12-E": (30, 67.4, 1154, 326),
    "M12-1": (30, 67.4, 2497, 696),
    "M12-F": (40, 89.9, 1849, 516),
    "M12-R": (40, 89.9, 1205, 337),
    "M7": (120, 157.3, 853, 368),
    "M7-R": (16, 21.0, 413, 179),
}
# Storey lengths, and the largest axial force.
COLUMN_GROUPS = {
    "C-BX": (24, 2443),
    "C-BY": (24, 1381),
    "C-F": (8, 2414),
    "C-E": (16, 1635),
    "C-L": (24, 2819),
    "C-K": (24, 3889),
    "C-M": (40, 4158),
    "C-H": (32, 5220),
    "CU-B": (36, 1010),
    "CU": (124, 1989),
}
BRACE_FORCES = {
    "BX7": (1322, 775, 541, 196),
    "BX12": (552, 782, 534, 435),
    "BYW": (893, 722, 536, 338),
    "BYE": (1207, 862, 654, 316),
}


def close(expected, rel=0.02):
    return pytest.approx(expected, rel=rel)


def row(number):
    return ROWS[f"MUS-{number:03}"]["recomputed_value"]


def worst(findings):
    return {(finding.group, finding.check): finding.utilisation for finding in findings}


def utilisations(trial):
    """Of every constraint, by group and name."""
    checks, found = prepare_checks(trial.problem), {}
    for constraint, ratio in zip(checks.constraints, checks.utilisation(trial)[:, 0], strict=True):
        key = constraint.group, constraint.name
        found[key] = np.maximum(found.get(key, 0.0), ratio)
    return found


@pytest.fixture(scope="module")
def under_thesis():
    return utilisations(reconstructed().trial)


def test_members_and_mass():
    museum = reconstructed()
    model, problem = museum.structure.model, museum.trial.problem
    counts = Counter()
    for member in model.members:
        # A column through the core's void is one member over two storeys.
        low, high = (int(node[-1]) for node in (member.nodes[0], member.nodes[-1]))
        counts[member.group] += max(high - low, 1)
    expected = {name: each[0] for name, each in (BEAM_GROUPS | COLUMN_GROUPS).items()}
    expected |= {"R": 28} | {f"{line}-{k}": 8 for line in BRACE_FORCES for k in (1, 2, 3, 4)}
    assert counts == expected
    assert (len(counts), counts.total(), len(model.members)) == (42, 2188, 2180)
    tonnes = dict(zip(problem.group_names, problem.option_mass_kg / 1000, strict=True))
    assert sum(tonnes.values()) == close(1446.6, 0.001)
    assert {g: tonnes[g] for g in BEAM_GROUPS} == close({g: x[1] for g, x in BEAM_GROUPS.items()})


@pytest.mark.parametrize("group", BEAM_GROUPS)
def test_beam_forces(group):
    assert reconstructed().beam_forces(group) == close(BEAM_GROUPS[group][2:], 0.01)


@pytest.mark.parametrize("group", sorted(set(COLUMN_GROUPS) - {"C-BX", "C-BY", "CU-B"}))
def test_forces_of_columns_that_meet_no_brace(group):
    assert reconstructed().column_force(group) == close(COLUMN_GROUPS[group][1])


@pytest.mark.parametrize("line", BRACE_FORCES)
def test_brace_forces(line):
    forces = [reconstructed().brace_force(f"{line}-{storey}") for storey in (1, 2, 3, 4)]
    assert forces == close(BRACE_FORCES[line])


def test_mass_centres_and_periods():
    museum = reconstructed()
    centres = [(57.12, 23.0), (55.49, 22.99), (51.47, 23.0), (65.0, 23.0)]
    analysis = museum.trial.problem.analysis
    floors = analysis.frame.freedoms.floors
    masses = museum.response.inertia.nodal[floors.nodes]
    moments = floors.total(masses * analysis.mesh.coordinates[floors.nodes, :2])
    assert moments / floors.total(masses) == pytest.approx(np.array(centres), abs=0.1)
    modes = museum.response.modes
    assert modes.periods.shape == (1, 12)
    assert modes.periods[0, :5] == close([2.147, 2.095, 1.214, 0.867, 0.848])
    shares = np.cumsum(modes.participation[0, :2] ** 2, axis=1) / modes.moving_mass[0, :2, None]
    assert (shares.min(axis=0) < 0.9).sum() + 1 == row(26)


def test_every_compared_figure_is_a_row_of_the_thesis(monkeypatch):
    monkeypatch.setattr(_figures, "Reconstruction", reconstructed)
    along_x, along_y = (140, 145, 150, 155), (158, 163, 168, 173)
    numbers = [11, 136, 137, 138, 139]
    numbers += [*along_x, *(n + 1 for n in along_x), 133, *along_y, *(n + 1 for n in along_y), 134]
    numbers += [*range(76, 90), 132, 179]
    for figure, number in zip(_figures.thesis_figures(), numbers, strict=True):
        assert figure.printed == ROWS[f"MUS-{number:03}"]["thesis_value"], figure
        assert figure.ours == close(row(number)), figure


def test_the_site():
    assert THESIS_SITE.ground_snow() == close(row(5), 1e-4)
    assert reconstructed().structure.model.earthquake.spectrum.ag == close(1.6, 1e-9)


@pytest.mark.parametrize(
    ("beam", "moment", "inertia"), [(473, 34, 37), (536, 44, 47), (836, 49, 52), (393, None, 57)]
)
def test_composite_sections(beam, moment, inertia, tables):
    member = reconstructed().trial.problem.analysis.mesh.member_index[BEAMS[beam]]
    ((spans, table),) = (each for each in tables if member in each[0].members)
    pair = table.first[spans.kind[spans.members == member][0]]
    assert 1e8 / (210e6 * table.long[pair]) == close(row(inertia), 0.002)
    assert moment is None or table.full_moment[pair] == close(row(moment), 0.002)


@pytest.fixture(scope="module")
def tables():
    problem, rules = reconstructed().trial.problem, RULES["thesis"].floors
    return [(spans, CompositeTable(problem, spans, rules)) for spans in simple_spans(problem)]


def test_the_baseline_passes_the_thesis_rules(under_thesis):
    assert all(ratio < 1 for ratio in under_thesis.values())
    assert under_thesis[None, "theta of one floor's weight"] == close(0.096 / 0.1)
    assert under_thesis[None, "drift"] == close(0.0041 / 0.005)
    assert under_thesis[None, "overstrength spread"] == close((1 + row(180)) / 1.25, 0.03)
    for group, utilisation in (("C-BX", 0.91), ("C-BY", 0.97), ("CU-B", 0.77)):
        assert max(u for (g, _), u in under_thesis.items() if g == group) == close(utilisation)
    trial = reconstructed().trial
    (floors,) = (c for c in trial.problem.structure.checks if isinstance(c, CompositeBeams))
    deflection = worst(floors.prepare(trial.problem).findings(trial))["M14", "composite deflection"]
    # The printed load of 38.62 kN/m lacks the joists' weight, and a tenth on the beam's own.
    load = 38.62 + 0.187 + 1.1 * 0.603 * 7 / 2
    assert deflection == close(row(66) * load / 38.62 / 5.6)


def test_the_baseline_fails_the_code():
    structure = build()
    assert all(group.baseline in group.candidates for group in structure.groups)
    trial = trial_of(structure, structure.baseline)
    found = utilisations(trial)
    assert found[None, "theta"] == close(0.203 / 0.2, 0.005)
    braces = [u for (g, check), u in found.items() if check == "brace tension" and "BY" in g]
    assert max(braces) == close(1.12)
    assert found["M12-C", "composite beams"] == close(row(73) / 4.8, 0.005)
    # The 14 m beams of the terrace reach 1.09 with its snow, and more with the wind on it too.
    assert found["M14", "composite beams"] > 1.09
    factors = {"steel": 1, "slab": 1, "G2": 1, "Q": 1, "S": 0.5}
    trial.problem.analysis.situations([Combination("no wind", "sls", factors)])
    calm = CompositeBeams(rules=RULES["code"].floors, service=("no wind",))
    found = worst(calm.prepare(trial.problem).findings(trial))
    assert found["M14", "composite deflection"] == close(1.09, 0.005)
