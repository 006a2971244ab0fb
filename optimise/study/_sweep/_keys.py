"""``[sweep]``: its keys, and the points that they describe."""

import random
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import product
from math import prod
from pathlib import Path
from typing import Any, Self

from pydantic import Field, model_validator

from optimise._schema import Count, Number, Positive, Schema
from optimise.exchange._input._source import Source
from optimise.exchange._input._validation import validate
from optimise.study._sweep._sites import NAME, read_sites

MOST_POINTS = 10_000
_NOT_SWEPT = ("sweep", "title")
_SAMPLE_DIGITS = 6


class _Options(Schema):
    samples: Count | None = Field(None, le=MOST_POINTS)
    seed: int = Field(1, ge=0, strict=True)
    sites: Any = None
    one_design: bool = True


class _Range(Schema):
    start: Number = Field(alias="from")
    to: Number
    step: Positive | None = None
    count: Count | None = Field(None, ge=2, le=MOST_POINTS)

    @model_validator(mode="after")
    def _is_sound(self) -> Self:
        if self.to <= self.start:
            raise ValueError("'to' must be above 'from'")
        if self.step and self.count:
            raise ValueError("give 'step' or 'count', not both")
        if self.step and (self.to - self.start) / self.step >= MOST_POINTS:
            raise ValueError(f"this step makes over {MOST_POINTS:,} values. Take a longer one")
        return self

    def values(self) -> list[float]:
        """In decimals, so that 0.1 + 0.2 is the 0.3 that a list would hold."""
        start, span = Decimal(str(self.start)), Decimal(str(self.to)) - Decimal(str(self.start))
        step = span / (self.count - 1) if self.count else Decimal(str(self.step))
        count = self.count or int(span / step) + 1
        values = [float(f"{start + i * step:.10g}") for i in range(count)]
        return [*map(int, values)] if all(value.is_integer() for value in values) else values


def read_sweep(source: Source, folder: Path) -> dict[str, Any] | None:
    """The study's table by dotted key, with ranges as lists and the sites' file read in."""
    table = source.document.get("sweep")
    if table is None:
        return None
    given = {key: value for key, value in table.items() if key in _Options.model_fields}
    options = validate(_Options, given, source, "sweep")
    axes = dict(_axes(source, {k: v for k, v in table.items() if k not in given}, (), options))
    sites = None if options.sites is None else read_sites(options.sites, source, folder)
    in_sites = {key for site in sites or () for key in site}
    for key in (*axes, *sorted(in_sites)):
        if key.split(".")[0] in _NOT_SWEPT:
            raise source.error(("sweep", key), "this key cannot be swept. Remove it.")
        if key in axes and key in in_sites:
            raise source.error(("sweep", key), "the sites give this key too. Remove one.")
    if options.samples and not axes:
        problem = 'there is no key to sample. Add one, as in "site.agR" = { from = 0.1, to = 0.4 }.'
        raise source.error(("sweep", "samples"), problem)
    count = len(sites or [{}]) * (options.samples or prod(map(len, axes.values())))
    if count > MOST_POINTS:
        raise source.error(
            ("sweep",),
            f"these values make {count:,} points; the most is {MOST_POINTS:,}. List fewer, or "
            "sample them with, say, samples = 200.",
        )
    return axes | options.model_dump() | {"sites": sites}


def without(sweep: Mapping[str, Any], fixed: Mapping[str, Any]) -> dict[str, Any]:
    """A key that is overridden, alone or with its table, is no longer swept."""

    def free(table: Mapping[str, Any]) -> dict[str, Any]:
        prefixes = tuple(f"{key}." for key in fixed)
        return {k: v for k, v in table.items() if not f"{k}.".startswith(prefixes)}

    return free(sweep) | {"sites": sweep["sites"] and [free(site) for site in sweep["sites"]]}


def swept_keys(sweep: Mapping[str, Any] | None) -> list[str]:
    """The first columns of the table: the sites' names and keys, then the other keys."""
    if sweep is None:
        return []
    of_sites = (key for site in sweep["sites"] or () for key in (NAME, *site))
    return [*dict.fromkeys(of_sites), *(key for key in sweep if key not in _Options.model_fields)]


def points_of(sweep: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Each site with each combination, or each sample, of the other keys."""
    axes = {key: values for key, values in sweep.items() if key not in _Options.model_fields}
    if sweep["samples"] and axes:
        columns = [_strata(key, axes[key], sweep["samples"], sweep["seed"]) for key in axes]
        rows = list(zip(*columns, strict=True))
    else:
        rows = list(product(*axes.values()))
    sites = sweep["sites"] or [{}]
    return [site | dict(zip(axes, row, strict=True)) for site in sites for row in rows]


def _strata(key: str, axis: Any, count: int, seed: int) -> list[Any]:
    """One value from each of ``count`` equal slices, in random order."""
    draw = random.Random(f"{seed} {key}").random  # the one method that Python keeps stable
    order = sorted(range(count), key=lambda _: draw())
    if isinstance(axis, list):
        return [axis[(2 * i + 1) * len(axis) // (2 * count)] for i in order]
    low, width = axis["from"], (axis["to"] - axis["from"]) / count
    return [float(f"{low + (i + draw()) * width:.{_SAMPLE_DIGITS}g}") for i in order]


def _axes(
    source: Source, table: Mapping[str, Any], path: tuple[str, ...], options: _Options
) -> Iterator[tuple[str, Any]]:
    """A dotted key that lacks its quotes arrives as nested tables."""
    for key, values in table.items():
        here = (*path, str(key))
        if isinstance(values, Mapping) and not {"from", "to"} & set(values):
            yield from _axes(source, values, here, options)
            continue
        if isinstance(values, Mapping):
            span = validate(_Range, values, source, "sweep", *here)
            if not (span.step or span.count):
                if not options.samples:
                    problem = "give the range a 'step' or a 'count', or the sweep 'samples'."
                    raise source.error(("sweep", *here), problem)
                yield ".".join(here), {"from": span.start, "to": span.to}
                continue
            values = span.values()
        elif hasattr(values, "tolist"):
            values = values.tolist()
        if not isinstance(values, list | tuple | range) or not values:
            raise source.error(
                ("sweep", *here),
                'give a list, as in "site.agR" = [0.16, 0.24], or a range, as in { from = 0.1, '
                f"to = 0.4, step = 0.1 }}. The other keys are {', '.join(_Options.model_fields)}.",
            )
        plain = (value.item() if hasattr(value, "item") else value for value in values)
        yield ".".join(here), list({repr(value): value for value in plain}.values())
