"""Two bars at right angles, 1 m long: each needs its own force over the stress limit as area."""

from tests.exchange.small_models import bar, study

KG_PER_CM2 = 0.785
LIMITS = "model.limits.stress_MPa"


def pulled(x_kn, z_kn):
    return [{"node": "A", "force": [x_kn, 0, z_kn]}]


def bracket(sweep, areas=(1, 2, 4, 8), **top):
    """Under 19 and 38 kN, so that at 100 MPa it needs 2 and 4 cm2."""
    document = study(
        {"A": [0, 0, 0], "B": [-1, 0, 0], "C": [0, 0, -1]},
        {"B": "pinned", "C": "pinned"},
        [bar("B-A", "level", type="truss"), bar("C-A", "upright", type="truss")],
        plane="xz",
        cases={"G": {"action": "permanent", "nodal": pulled(19, 38)}},
        limits={"stress_MPa": 100},
    )
    groups = {name: {"area_cm2": 4, "areas_cm2": list(areas)} for name in ("level", "upright")}
    return document | {"rules": "stress", "groups": groups, "sweep": sweep, **top}
