"""The ranges of parameters and sites for which a layout was meant."""

from collections.abc import Mapping

from optimise._schema import Schema, outside_ranges
from optimise.model._site import Site

_Ranges = Mapping[str, tuple[float, float]]


def unusual_keys(parameters: Schema, ranges: _Ranges) -> list[str]:
    """A warning for each key that has a value outside its (least, most)."""
    values = {key: getattr(parameters, key) for key in ranges}
    return outside_ranges({key: (x, *ranges[key]) for key, x in values.items() if x is not None})


def unusual_site(site: Site, ranges: _Ranges) -> list[str]:
    """Likewise, but a key without a value counts as 0."""
    return outside_ranges(
        {f"site.{key}": (getattr(site, key) or 0.0, *limits) for key, limits in ranges.items()}
    )
