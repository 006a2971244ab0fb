"""The two rule sets. ``thesis`` keeps to the thesis's scope and model, with correct arithmetic."""

from dataclasses import dataclass
from typing import Literal

from optimise.eurocode._en1998 import THETA_LIMIT
from optimise.model._composite import Stud
from optimise.model._members import Stability
from structures._rule_set import RuleSet
from structures.fuseis._source import RIGID_ZONE, STUD


@dataclass(frozen=True, kw_only=True)
class Rules(RuleSet):
    """``rigid_zone`` is that of a link, in m; None is half the depth of its column."""

    theta: Literal["auto", "buckling"]
    theta_limit: float
    rigid_zone: float | None
    stud: Stud | None
    column: Stability


RULES = {
    "code": Rules(
        name="code",
        order="auto",
        theta="auto",
        theta_limit=THETA_LIMIT,
        rigid_zone=None,
        stud=None,
        column=Stability(c1=1.0, load_height=0.0, sway=True),
    ),
    "thesis": Rules(
        name="thesis",
        order="first",
        theta="buckling",
        theta_limit=0.3,
        rigid_zone=RIGID_ZONE,
        stud=STUD,
        column=Stability(c1=1.0, load_height=0.0, length_torsion=0.0, cm_y=0.9, cm_z=0.9),
    ),
}
