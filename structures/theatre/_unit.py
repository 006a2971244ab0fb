"""Makes a sizing problem of a layout: what the stage and the grandstand do alike."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from optimise.checks._generator import Setting
from optimise.checks._structure import Structure
from optimise.model._loads import Earthquake, Masses
from optimise.model._model import PINNED, Model
from optimise.model._site import Site
from structures.theatre._actions import Actions, unit_actions
from structures.theatre._checks import unit_checks
from structures.theatre._groups import Choice, unit_groups
from structures.theatre._layout import Layout
from structures.theatre._parameters import UnitParameters
from structures.theatre._rules import Rules
from structures.theatre._source import DAMPING
from structures.theatre._wind import ZoneTable, code_coefficients, thesis_coefficients, wind_cases

_NOT_CHECKED = (
    "sway load from a crowd, and vibration",
    "horizontal loads on barriers",
    "eccentricity at the connections of braces, beyond EN 1993-1-1 BB.1.2 for angles",
    "wind uplift and friction on the deck",
    "vertical earthquake and accidental torsion",
    "bearing on the ground",
)
_NOT_CHECKED_BY_THESIS = (
    "imposed load on part of the deck",
    "wind from directions that the thesis leaves out",
    "members in the earthquake, apart from tension in braces",
    "torsional buckling, lateral buckling of columns, and the net section of braces",
)


@dataclass(frozen=True, kw_only=True)
class Unit:
    """What sets one unit apart, besides its layout.

    ``thesis_ties`` are the groups to which the thesis gives one section, and ``thesis_wind`` is
    its table of wall pressures in kN/m2.
    """

    choices: Mapping[str, Choice]
    thesis_ties: tuple[tuple[str, ...], ...]
    thesis_wind: ZoneTable

    def structure(
        self, layout: Layout, parameters: UnitParameters, setting: Setting, rules: Rules
    ) -> Structure:
        """The layout with its actions, groups and checks."""
        site = setting.site
        coefficients = (
            thesis_coefficients(self.thesis_wind)
            if rules.follows_thesis
            else code_coefficients(layout)
        )
        wind = wind_cases(layout, site, coefficients)
        actions = unit_actions(layout, parameters, wind, patterned=rules.load_patterns)
        groups = unit_groups(layout, self.choices, parameters.grade)
        names = [group.name for group in groups]
        return rules.structure(
            setting,
            model=_model(layout, actions, site, parameters.q),
            groups=groups,
            checks=unit_checks(layout, actions, parameters, site, rules, names),
            thesis_ties=self.thesis_ties,
            warnings=_warnings(parameters, site, names),
            not_checked=_NOT_CHECKED,
            not_checked_by_thesis=_NOT_CHECKED_BY_THESIS,
        )


def _model(layout: Layout, actions: Actions, site: Site, q: float) -> Model:
    spectrum = site.spectrum(q, DAMPING)
    seismic = actions.seismic()
    return Model(
        nodes=layout.nodes,
        members=layout.members,
        supports={column.nodes[0]: PINNED for column in layout.columns},
        cases=actions.cases,
        combinations=(
            *actions.ultimate(site.national_annex),
            *actions.service(),
            *actions.imposed_alone(),
            *([seismic] if spectrum else []),
        ),
        # Mass left along the beams would spend the modes on single beams swaying sideways.
        masses=Masses(
            from_cases=seismic.factors,
            directions=("ux", "uy"),
            lumped_at=frozenset(node for column in layout.columns for node in column.nodes),
        ),
        earthquake=Earthquake(spectrum) if spectrum else None,
    )


def _warnings(parameters: UnitParameters, site: Site, groups: Collection[str]) -> tuple[str, ...]:
    warnings = parameters.unusual()
    if snow := site.ground_snow():
        warnings.append(
            f"The site's snow ({snow:.2f} kN/m2 on the ground) is not applied: the theatre is "
            "for summer use. If it stays up in winter, see that 'imposed' covers the snow."
        )
    if parameters.deck_min > parameters.deck:
        warnings.append("deck_min is more than deck, so only deck is relied on against the wind.")
    if parameters.ltb_restraint == "joists" and "joist" not in groups:
        warnings.append('ltb_restraint = "joists" has no effect: there are no joists.')
    if parameters.inner_columns and "column_inner" not in groups:
        warnings.append("inner_columns has no effect: there are no inner columns.")
    return tuple(warnings)
