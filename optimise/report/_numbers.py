"""How numbers are written in the terminal."""

import math

from rich.text import Text

from optimise.checks._records import LIMIT


def utilisation_text(value: float) -> str:
    """Two decimals, and never 1.00 for a check that fails."""
    if value >= 1000:
        return ">999"
    if value >= 100:
        return f"{value:.0f}"
    return f"{max(value, 1.01) if value > LIMIT else value:.2f}"


def utilisation_cell(value: float) -> Text:
    """Marked with "!" if it fails."""
    fails = value > LIMIT
    return Text(("!" if fails else "") + utilisation_text(value), "bold red" if fails else "")


def significant(value: object, digits: int = 4) -> str:
    """So many significant digits, without an exponent in the range of ordinary figures."""
    if not isinstance(value, float):
        return "-" if value is None else str(value)
    if value == 0 or not math.isfinite(value):
        return f"{abs(value) if value == 0 else value:g}"
    exponent = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    if not -5 < exponent < 9:
        return f"{value:.{digits}g}"
    return f"{value:.{max(0, digits - 1 - exponent)}f}"


def fixed(value: float, decimals: int = 1) -> str:
    """Fixed decimals, without a negative zero."""
    return f"{value:z.{decimals}f}"
