"""Seismic action and analysis, EN 1998-1:2004 sections 3 and 4, in m, s, t and kN."""

from dataclasses import dataclass
from math import inf, sqrt
from typing import NamedTuple

import numpy as np

from optimise._arrays import Floats, Numbers
from optimise._errors import InputError


class Ground(NamedTuple):
    """The soil factor S and the corner periods of the plateau, in s."""

    soil_factor: float
    t_b: float
    t_c: float


# Table 3.2: the Type 1 spectrum
GROUND_TYPES = {
    "A": Ground(1.0, 0.15, 0.4),
    "B": Ground(1.2, 0.15, 0.5),
    "C": Ground(1.15, 0.2, 0.6),
    "D": Ground(1.35, 0.2, 0.8),
    "E": Ground(1.4, 0.15, 0.5),
}
# By importance class: gamma_I of 4.2.5(5), and nu of 4.4.3.2(2)
IMPORTANCE_FACTORS = {"I": 0.8, "II": 1.0, "III": 1.2, "IV": 1.4}
DRIFT_REDUCTION_FACTORS = {"I": 0.5, "II": 0.5, "III": 0.4, "IV": 0.4}

# Table 3.4, Type 1: avg / ag, and TB, TC and TD in s
_VERTICAL_SHARE, _VERTICAL_CORNERS = 0.9, (0.05, 0.15, 1.0)
_VERTICAL_Q = 1.5  # 3.2.2.5(6)

THETA_NEGLIGIBLE = 0.1
THETA_LIMIT = 0.2  # the amplifier of 4.4.2.2(3) holds up to here
_THETA_CAP = 0.9


@dataclass(frozen=True)
class Spectrum:
    """A response spectrum. ``ag`` is in m/s2 and includes the importance factor.

    With ``is_elastic``, structures are designed for the elastic spectrum itself.
    """

    ag: float
    soil_factor: float
    t_b: float
    t_c: float
    t_d: float
    q: float
    beta: float = 0.2
    damping: float = 0.05  # a fraction of critical
    is_elastic: bool = False
    amplification: float = 2.5  # of the elastic plateau, at 5 % damping

    def __post_init__(self) -> None:
        requirements = {
            "a ground acceleration of 0 or more": 0 <= self.ag < inf,
            "a soil factor above 0": 0 < self.soil_factor < inf,
            "corner periods with 0 < TB <= TC <= TD": 0 < self.t_b <= self.t_c <= self.t_d < inf,
            "a behaviour factor q of 1 or more": 1 <= self.q < inf,
            "a lower bound factor beta from 0 to 1": 0 <= self.beta <= 1,
            "damping as a fraction between 0 and 1, such as 0.05": 0 < self.damping < 1,
            "q = 1 if it is elastic": self.q == 1 or not self.is_elastic,
            "an amplification of 1 or more": 1 <= self.amplification < inf,
        }
        for requirement, is_met in requirements.items():
            if not is_met:
                raise InputError(f"the seismic spectrum needs {requirement}.")

    def design(self, periods: Numbers) -> Floats:
        """Sd in m/s2 at periods of any shape, eq. 3.13 to 3.16. q accounts for the damping."""
        if self.is_elastic:
            return self.elastic(periods)
        floor = self.beta * self.ag * np.greater_equal(periods, self.t_c)
        ordinates: Floats = np.maximum(self._ordinates(periods, 2 / 3, 2.5 / self.q), floor)
        return ordinates

    def elastic(self, periods: Numbers) -> Floats:
        """Se in m/s2 at periods of any shape, eq. 3.2 to 3.6; the last branch runs on past 4 s."""
        eta = max(sqrt(10 / (5 + 100 * self.damping)), 0.55)
        return self._ordinates(periods, 1.0, self.amplification * eta)

    def vertical(self) -> "Spectrum":
        """The vertical spectrum that goes with this horizontal one, 3.2.2.3 and 3.2.2.5(5)."""
        t_b, t_c, t_d = _VERTICAL_CORNERS
        ag, q = _VERTICAL_SHARE * self.ag, min(self.q, _VERTICAL_Q)
        return Spectrum(ag, 1.0, t_b, t_c, t_d, q, self.beta, self.damping, self.is_elastic, 3.0)

    def _ordinates(self, periods: Numbers, at_zero: float, plateau: float) -> Floats:
        rise = at_zero + (plateau - at_zero) * np.minimum(periods, self.t_b) / self.t_b
        fall = self.t_c / np.maximum(periods, self.t_c) * self.t_d / np.maximum(periods, self.t_d)
        ordinates: Floats = self.ag * self.soil_factor * rise * fall
        return ordinates


def cqc_correlation(omega: Floats, damping: float) -> Floats:
    """Der Kiureghian's coefficients for 4.3.3.3.2(3), with the same damping in every mode.

    ``omega`` (..., modes) is positive and finite, and so is ``damping``. The result is
    (..., modes, modes), and applies to signed modal values.
    """
    row, column = omega[..., :, None], omega[..., None, :]
    # The usual form in the ratio of frequencies, multiplied out: no power of a matrix is taken.
    denominator = row - column
    denominator *= denominator
    denominator += (4 * damping**2 * row) * column
    denominator *= row + column
    weight = sqrt(8) * damping * omega * np.sqrt(omega)
    correlation: Floats = weight[..., :, None] * weight[..., None, :]
    correlation /= denominator
    return correlation


def second_order_amplifier(theta: Numbers) -> Floats:
    """The factor on seismic effects, 4.4.2.2(2) and (3).

    It holds up to ``THETA_LIMIT``, which the caller must check. Beyond, it rises to 10 and stays
    there, also for NaN, so that a failing design still has a finite utilisation.
    """
    amplifier = 1 / (1 - np.fmin(theta, _THETA_CAP))
    return np.where(np.less_equal(theta, THETA_NEGLIGIBLE), 1.0, amplifier)
