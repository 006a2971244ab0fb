"""The site: the keys of a study's ``[site]`` table."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, WithJsonSchema, field_validator, model_validator

from optimise._errors import InputError
from optimise._schema import NonNegative, Number, Schema, spelt_as
from optimise.eurocode._annex import ANNEXES, Annex
from optimise.eurocode._en1991 import (
    SNOW_ZONES,
    TERRAINS,
    ground_snow_load,
    peak_velocity_pressure,
)
from optimise.eurocode._en1998 import (
    DRIFT_REDUCTION_FACTORS,
    GROUND_TYPES,
    IMPORTANCE_FACTORS,
    Spectrum,
)
from optimise.sections._material import GRAVITY

_FASTEST_WIND = 80.0  # m/s
_IMPORTANCE_RANGE = (0.5, 2.0)


class Site(Schema):
    """Where a structure stands. An action whose key is left out does not act."""

    agR: NonNegative | None = Field(
        default=None, description="Reference peak ground acceleration in g; 0 is no earthquake"
    )
    ground: Annotated[Literal["A", "B", "C", "D", "E"], spelt_as(*GROUND_TYPES)] = Field(
        default="B", description="Ground type, A to E (EN 1998-1 Table 3.1)"
    )
    importance: Annotated[Number, WithJsonSchema({"type": ["number", "string"]})] = Field(
        default=1.0,
        description='Importance factor gamma_I, or an importance class from "I" to "IV"',
    )
    annex: Annotated[Literal["recommended", "greek"], spelt_as(*ANNEXES)] = Field(
        default="recommended", description='Nationally determined values: "recommended" or "greek"'
    )
    vb: NonNegative | None = Field(
        default=None, description="Basic wind velocity in m/s; 0 is no wind"
    )
    terrain: Annotated[Literal["0", "I", "II", "III", "IV"], spelt_as(*TERRAINS)] = Field(
        default="II", description='Terrain category, from "0" (sea) to "IV" (city)'
    )
    snow_zone: Annotated[Literal["I", "II", "III"] | None, spelt_as(*SNOW_ZONES)] = Field(
        default=None, description='Greek snow zone: "I", "II" or "III"'
    )
    sk: NonNegative | None = Field(
        default=None, description="Snow on the ground at the site in kN/m2; it overrides snow_zone"
    )
    altitude: Number = Field(
        default=0.0, ge=-500, le=9000, description="Height above sea level in m"
    )

    @field_validator("agR")
    @classmethod
    def _is_in_g(cls, agr: float | None) -> float | None:
        if agr is not None and agr > 1:
            raise InputError(f"agR is in g. If {agr:g} is in m/s2, write {agr / GRAVITY:.3g}")
        return agr

    @field_validator("vb")
    @classmethod
    def _is_in_metres_per_second(cls, vb: float | None) -> float | None:
        if vb is not None and vb > _FASTEST_WIND:
            raise InputError(f"vb is in m/s. If {vb:g} is in km/h, write {vb / 3.6:.3g}")
        return vb

    @field_validator("importance", mode="wrap")
    @classmethod
    def _is_factor_or_class(cls, given: Any, as_number: Any) -> float:
        least, most = _IMPORTANCE_RANGE
        try:
            factor = IMPORTANCE_FACTORS.get(str(given).strip().upper()) or float(as_number(given))
        except ValueError:
            factor = 0.0
        if not least <= factor <= most:
            raise InputError(
                f"give the factor gamma_I, from {least:g} to {most:g}, "
                f"or a class: {', '.join(IMPORTANCE_FACTORS)}"
            )
        return factor

    @model_validator(mode="after")
    def _snow_is_defined(self) -> Self:
        self.ground_snow()
        return self

    @property
    def national_annex(self) -> Annex:
        """The nationally determined values."""
        return ANNEXES[self.annex]

    @property
    def drift_reduction(self) -> float:
        """nu of EN 1998-1 4.4.3.2(2), for the highest class that the importance factor reaches."""
        reached = [name for name, factor in IMPORTANCE_FACTORS.items() if factor <= self.importance]
        return DRIFT_REDUCTION_FACTORS[reached[-1] if reached else "I"]

    def spectrum(
        self, q: float, damping: float = 0.05, *, elastic: bool = False
    ) -> Spectrum | None:
        """The Type 1 spectrum, or None where there is no earthquake. ``elastic`` needs q = 1."""
        if not self.agR:
            return None
        annex = self.national_annex
        ag = self.importance * self.agR * GRAVITY
        return Spectrum(ag, *GROUND_TYPES[self.ground], annex.t_d, q, annex.beta, damping, elastic)

    def peak_pressure(self, z: float) -> float:
        """The wind's qp in kN/m2 at ``z`` m above flat ground; 0 where there is no wind."""
        return float(peak_velocity_pressure(self.vb, self.terrain, z)) if self.vb else 0.0

    def ground_snow(self) -> float:
        """sk in kN/m2; 0 where there is no snow."""
        if self.sk is not None:
            return self.sk
        if self.snow_zone is None:
            return 0.0
        return ground_snow_load(self.snow_zone, self.altitude, self.national_annex)
