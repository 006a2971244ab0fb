"""Builds a built-in structure without a study."""

from optimise.checks._generator import Setting
from optimise.model._site import Site


def generate(generator, rules="code", grouping="split", site=None, **parameters):
    """``site`` holds the keys that differ from the generator's own."""
    setting = Setting(Site(**{**generator.site, **(site or {})}), rules, grouping)
    return generator.build(generator.parameters(**parameters), setting)
