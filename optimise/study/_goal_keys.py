"""The keys that say what is made least, and which practical rules a design must keep."""

import re
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from optimise._schema import Count, NonNegative, Number, Positive, Schema

SizeLimitMm = Annotated[Positive, Field(ge=10)]
Ceiling = Annotated[Number, Field(ge=0.01, le=1)]
DEFAULT_RATE = "default"


def as_list(value: Any) -> Any:
    """Text stands for a list of its comma-separated names; a decimal comma does not separate."""
    return re.split(r"[,;]\s*(?=[^\W\d])", value) if isinstance(value, str) else value


def _as_rates(given: Any) -> Any:
    """One number is the default rate, and a table within a table joins its keys."""
    if not isinstance(given, Mapping):
        return {DEFAULT_RATE: given}
    flat: dict[str, Any] = {}
    for key, value in given.items():
        inner = value if isinstance(value, Mapping) else {"": value}
        flat |= {f"{key} {name}".strip(): rate for name, rate in inner.items()}
    return flat


def _as_sets(given: Any) -> Any:
    """One list of names stands for a list of such lists."""
    given = as_list(given)
    is_flat = isinstance(given, list | tuple) and given and all(isinstance(n, str) for n in given)
    return [given] if is_flat else given


_Rates = Annotated[
    dict[str, Annotated[Positive, Field(le=1e9)]],
    BeforeValidator(_as_rates, json_schema_input_type=float | dict[str, float | dict[str, float]]),
]
_Sets = Annotated[
    tuple[tuple[str, ...], ...],
    BeforeValidator(_as_sets, json_schema_input_type=list[str] | list[list[str]]),
]
_BY_KIND = 'one number, or a table such as { default = 2.0, SHS = 2.6, "SHS S355" = 2.8 }'


class CostSettings(Schema):
    """``[cost]``: prices, all in one currency."""

    per_kg: _Rates = Field(
        default_factory=dict,
        description=f"The price of a kg by family and grade: {_BY_KIND}. What is left out takes "
        "an indicative price in EUR",
    )
    per_section: Annotated[NonNegative, Field(le=1e12)] | None = Field(
        None, description="The price of each distinct section; left out, an indicative 100 EUR"
    )


class CarbonSettings(Schema):
    """``[carbon]``: embodied carbon."""

    per_kg: _Rates = Field(
        default_factory=dict,
        description=f"kg CO2e in a kg by family and grade: {_BY_KIND}. What is left out takes an "
        "indicative factor",
    )


class ConstraintSettings(Schema):
    """``[constraints]``: practical rules for the whole structure."""

    max_distinct_sections: Count | None = Field(
        None, description="The most sections that differ in name or grade"
    )
    max_piece_mass_kg: Positive | None = Field(
        None, description="The greatest mass of one member, in kg"
    )
    max_depth_mm: SizeLimitMm | None = Field(
        None, description="Greatest depth of any section, in mm"
    )
    max_width_mm: SizeLimitMm | None = Field(
        None, description="Greatest width of any section, in mm"
    )
    max_utilisation: Ceiling | None = Field(
        None,
        description="The highest utilisation of any group, and of drift and stability; below 1 "
        "keeps a reserve",
    )
    same_section: _Sets = Field(
        (), description='Lists of groups that take one section, as in [["beam", "joist"]]'
    )
    same_diameter: _Sets = Field(
        (), description="Lists of groups that take circular tubes of one outer diameter"
    )
    columns_never_grow: bool = Field(
        False,
        description="A column is no deeper, wider or heavier per metre than the one it stands on",
    )
