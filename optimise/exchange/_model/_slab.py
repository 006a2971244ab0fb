"""A model file's slab, and the checks of the beams that act with it."""

from collections.abc import Iterator
from dataclasses import replace

from optimise.checks._block import Check
from optimise.checks._composite._check import CompositeBeams
from optimise.checks._composite._rules import COMPOSITE_RULES
from optimise.eurocode._en1994 import CRACKED_SHARE, secant_modulus
from optimise.exchange._model._reading import Reading, some
from optimise.exchange._model._slab_keys import CompositeTable, SlabTable
from optimise.model._composite import Composite, Slab, Stud
from optimise.model._members import Member
from optimise.model._model import Model
from optimise.sections._material import MPA


def composite_of(
    reading: Reading, member: Member, table: CompositeTable | None, length: float
) -> Composite | None:
    """Next to an end that takes a moment the slab is cracked, and the span that sags is shorter."""
    if table is None:
        return None
    slab = reading.file.slab
    if slab is None:
        problem = f"this table is missing, and member '{member.name}' is composite. Add it."
        raise reading.source.error(("slab",), problem)
    if slab.deck and table.ribs is None:
        raise reading.source.error(
            ("slab", "deck"),
            f"say how its ribs run to member '{member.name}': give composite.ribs as \"across\" "
            'or "along".',
        )
    start, end = (CRACKED_SHARE * length * (e.ry > 0) for e in (member.start, member.end))
    return Composite.between(
        _slab(slab),
        length - start - end,
        table.sides,
        ribs=table.ribs or "across",
        propped=table.propped,
        bare_ends=(start, end),
    )


def composite_checks(reading: Reading, model: Model, *, is_code: bool) -> Iterator[Check]:
    """Nothing, unless some member is composite."""
    slab, beams = reading.file.slab, [member for member in model.members if member.composite]
    if slab is None:
        return
    if not beams:
        reading.warn(("slab",), "no member or group has the key 'composite', so it is not used.")
        return
    if not is_code:
        problem = 'composite beams need rules = "code". Use those, or remove the slab.'
        raise reading.source.error(("slab",), problem)
    permanent = [case.name for case in model.cases if case.action == "permanent"]
    for name in slab.casting or ():
        reading.require("permanent case", name, permanent, "slab", "casting")
    if slab.casting is None:
        reading.defaults.append("Every permanent load acts while the slab is cast (slab.casting).")
    if unpropped := [m.group for m in beams if m.composite and not m.composite.propped]:
        reading.defaults.append(f"These are unpropped (composite.propped): {some(unpropped)}.")
    vibration = None if slab.vibration_mm == "none" else slab.vibration_mm / 1000
    rules = replace(COMPOSITE_RULES["code"], vibration=vibration)
    yield CompositeBeams(rules=rules, casting=slab.casting)


def _slab(table: SlabTable) -> Slab:
    fck = table.fck_MPa * MPA
    modulus = table.Ecm_MPa * MPA if table.Ecm_MPa else secant_modulus(fck)
    slab = Slab(depth=table.depth_mm / 1000, fck=fck, modulus=modulus)
    if deck := table.deck:
        slab = replace(
            slab,
            rib_height=deck.rib_height_mm / 1000,
            rib_width=deck.rib_width_mm / 1000,
            rib_pitch=deck.rib_pitch_mm / 1000,
            sheet_thickness=deck.thickness_mm / 1000,
            holed=deck.holed,
        )
    if stud := table.stud:
        sizes = {"diameter": stud.diameter_mm / 1000, "height": stud.height_mm / 1000}
        slab = replace(slab, stud=Stud(**sizes, fu=stud.fu_MPa * MPA))
    return slab
