"""Global analysis, EN 1993-1-1:2005 5.2 and 5.3."""

import numpy as np

from optimise._arrays import Floats

FIRST_ORDER_ALPHA = 10.0  # 5.2.1(3): from here up, first-order analysis is enough
LEAST_ALPHA = 3.0  # 5.2.2(5)B: from here up, sway effects may be amplified


def sway_imperfection(height: float, columns: int = 1) -> float:
    """The lean phi of eq. 5.5, for a height in m and the number of columns in a row."""
    alpha_h = min(1.0, max(2 / 3, 2 / height**0.5))
    return float(alpha_h * (0.5 * (1 + 1 / columns)) ** 0.5 / 200)


def sway_amplifier(inverse_alpha: Floats) -> Floats:
    """Eq. 5.4 from 1 / alpha_cr. It stops growing at alpha_cr = 3, below which it is not used."""
    return np.asarray(1 / (1 - np.minimum(inverse_alpha, 1 / LEAST_ALPHA)))
