"""A calculation sheet: the values behind one finding, in the order of a hand calculation."""

from dataclasses import dataclass
from typing import Any

import numpy as np

# Symbol, unit and meaning, in the order of Diagrams.sizes_at.
FORCES = (
    ("N_Ed", "kN", "axial force"),
    ("T_Ed", "kNm", "torque"),
    ("V_z,Ed", "kN", "shear along z"),
    ("V_y,Ed", "kN", "shear along y"),
    ("M_y,Ed", "kNm", "moment about y"),
    ("M_z,Ed", "kNm", "moment about z"),
)


@dataclass(frozen=True)
class Step:
    """One value, in the ``unit`` that is printed.

    In a ``symbol`` Greek letters are spelt out and "_" starts the subscript: "chi_LT", "N_b,Rd".
    A ``formula`` is a Python expression of earlier symbols in braces, in their printed units, with
    abs, min, max, sqrt, pi and conditionals. It tells a reader how to follow the value, which
    itself comes from the check.
    """

    part: str
    symbol: str
    value: float | int | str
    unit: str
    meaning: str
    clause: str
    formula: str


@dataclass(frozen=True)
class Sheet:
    """The last of the ``steps`` is the finding's utilisation."""

    steps: tuple[Step, ...]
    notes: tuple[str, ...]


class Working:
    """Writes a sheet from the top down."""

    def __init__(self) -> None:
        self._part = ""
        self._steps: list[Step] = []
        self._notes: list[str] = []

    def part(self, heading: str) -> None:
        """The steps that follow come under this heading."""
        self._part = heading

    def step(
        self, symbol: str, value: Any, unit: str, meaning: str, clause: str = "", formula: str = ""
    ) -> None:
        """``value`` is text, a number or an array of one. A symbol may be empty, but not repeat."""
        plain = value if isinstance(value, str) else np.asarray(value).item()
        self._steps.append(Step(self._part, symbol, plain, unit, meaning, clause, formula))

    def note(self, text: str) -> None:
        """What the steps alone do not say."""
        self._notes.append(text)

    def ratio(self, value: Any, clause: str, formula: str) -> Sheet:
        """The sheet, ending in the utilisation."""
        self.part("Result")
        self.step("U", value, "", "utilisation", clause, formula)
        return Sheet(tuple(self._steps), tuple(self._notes))
