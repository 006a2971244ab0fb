"""The thesis's layout and four others under ``code``, against an independent stiffness model."""

import json
from dataclasses import replace

import numpy as np
import pytest

from optimise.checks._assessment import assess, trial_of
from optimise.checks._capacity._links._check import LinkSystem
from optimise.checks._storey_drift import StoreyDrift
from optimise.cli._main import main
from optimise.sections._catalogue import find_section
from tests.fuseis.buildings import build

THESIS, LIGHTER = (330, 300, 270, 240, 220), (300, 270, 240, 220, 200)
# That model keeps the thesis's rigid zones with the thesis's cuts.
AS_BUILT, NEW = {"rigid_zone": 0.2}, {"cut_depth": 0.25}
# T1 in s, drift in mm, theta, L3, L7 and mass in t.
TRIALS = [
    (AS_BUILT, "HEB450", THESIS, (1.80, 69, 0.337, 0.74, 1.42, 123.9)),
    (AS_BUILT | {"systems": 2}, "HEB450", THESIS, (1.31, 42, 0.180, 0.74, 1.32, 148.1)),
    (NEW | {"Lf": 2.0}, "HEB450", THESIS, (1.67, 57, 0.283, 0.49, 1.05, 125.0)),
    (NEW | {"Lf": 2.2}, "HEB600", THESIS, (1.48, 45, 0.222, 0.47, 1.07, 130.5)),
    (NEW | {"Lf": 2.0, "systems": 2}, "HEB450", LIGHTER, (1.30, 40, 0.173, 0.44, 1.07, 149.1)),
]
LIMITS = {"drift": 51, "theta": 0.2, "link shear (L3)": 0.5, "overstrength spread (L7)": 1.25}


@pytest.mark.parametrize(("parameters", "column", "links", "expected"), TRIALS)
def test_a_layout(parameters, column, links, expected):
    structure = build(**parameters)
    design = {**structure.baseline, "fuseis_column": find_section(column)}
    design |= {f"link_{k}": find_section(f"IPE{h}") for k, h in enumerate(links, start=1)}
    checks = [replace(c, protected=()) for c in structure.checks if isinstance(c, LinkSystem)]
    checks += [check for check in structure.checks if isinstance(check, StoreyDrift)]
    result = assess(replace(structure, checks=tuple(checks)), design)
    period, *values, tonnes = expected
    ours = [
        limit * max(f.utilisation for f in result.findings if f.check == check)
        for check, limit in LIMITS.items()
    ]
    # That model takes a storey's Omega from both directions at once. Ours is the worse direction.
    omega = np.min(list(result.remarks.figures["omega_by_storey"].values()), axis=0)
    pooled = omega.max() / omega.min()
    assert pooled <= ours[3] + 1e-9
    assert [*ours[:3], pooled] == pytest.approx(values, rel=0.05)
    assert result.mass_kg / 1000 == pytest.approx(tonnes, rel=0.015)
    periods = trial_of(structure, design).response.modes.periods
    assert periods[0, 0] == pytest.approx(period, rel=0.02)


def test_check_names_the_four_failures(capsys):
    with pytest.raises(SystemExit, match="1"):
        main(["check", "fuseis", "--json"])
    record = json.loads(capsys.readouterr().out)
    assert all(record["checks"][check] > 1 for check in LIMITS)
    assert record["checks"]["damage limitation at corners"] > record["checks"]["drift"]
    assert record["mass_kg"] == pytest.approx(124_600, rel=0.015)
    assert any("Wind is off" in warning for warning in record["warnings"])
