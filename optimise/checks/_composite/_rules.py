"""What a rule set may vary in the checks of composite beams."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class CompositeRules:
    """The defaults are EN 1994-1-1.

    ``full_connection`` assumes it, whatever studs fit: no rule of 6.6 applies, and nothing slips.
    Ecm is divided by ``long_term`` for permanent loads and shrinkage, and by ``short_term`` for
    variable ones. ``vibration`` limits the deflection under all loads, in m. While the slab is
    cast the beams carry ``casting_load`` in kN/m2 besides it; ``None`` leaves that stage out.

    Shrinkage counts where span over overall depth exceeds ``shrinkage_slenderness``; 7.3.1(8)
    allows 20. Without ``stiff_ribs`` the concrete in ribs along a beam adds no stiffness.
    """

    full_connection: bool = False
    shrinkage: bool = True
    shrinkage_slenderness: float = 0.0
    stiff_ribs: bool = True
    long_term: float = 3.0
    short_term: float = 1.0
    vibration: float | None = 0.028
    casting_load: float | None = 1.5
    casting_deflection: float = 250.0


COMPOSITE_RULES = {
    "code": CompositeRules(),
    "thesis": CompositeRules(full_connection=True, shrinkage=False, long_term=2.0),
}
