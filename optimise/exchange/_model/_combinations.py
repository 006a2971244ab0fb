"""A model's combinations, masses and earthquake: as given, or else by EN 1990 and EN 1998."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Literal

from optimise.checks._generator import Setting
from optimise.eurocode import _en1990 as en1990
from optimise.exchange._model._actions import STORAGE, Actions
from optimise.exchange._model._case_keys import SeismicTable
from optimise.exchange._model._frame import connected_node
from optimise.exchange._model._loads import Loads
from optimise.exchange._model._reading import Reading, some
from optimise.model._loads import Combination, Earthquake, Masses
from optimise.model._model import Model
from optimise.model._site import Site
from optimise.sections._material import GRAVITY

_LOW_SEISMICITY = 0.1 * 9.81  # ag S in m/s2, EN 1998-1 3.2.1(4)


def loaded_model(reading: Reading, model: Model, loads: Loads, setting: Setting) -> Model:
    """The model with all that acts on it."""
    actions = Actions(reading, loads.cases, setting.site.altitude)
    earthquake = _earthquake(reading, setting)
    combinations = _given(reading)
    if not combinations and setting.rules == "stress":
        combinations = [Combination(case.name, "uls", {case.name: 1.0}) for case in loads.cases]
        reading.defaults.append("Each load case acts alone, with a factor of 1.")
    elif not combinations:
        combinations = _built(reading, actions, setting.site)
    seismic = [combination for combination in combinations if combination.state == "seismic"]
    if earthquake and not seismic:
        gravity = en1990.seismic_gravity(actions.permanent, actions.in_full())
        combinations += _named("seismic", gravity, combinations)
        reading.defaults.append(f"The earthquake acts in: {some(gravity)}.")
    if not earthquake and (seismic or reading.file.seismic != SeismicTable()):
        reading.warn(("seismic",), "no earthquake acts, because the study gives no site.agR.")
    weighed = max(
        (combination.factors for combination in seismic),
        key=lambda factors: sum(loads.weights[name] * f for name, f in factors.items()),
        default=actions.heaviest(loads.weights),
    )
    model = replace(
        model,
        cases=loads.cases,
        combinations=tuple(combinations),
        masses=_masses(reading, model, weighed),
        earthquake=earthquake,
    )
    if earthquake:
        _require_mass(reading, model, loads.weights)
    if setting.rules != "stress":
        _note_cases(reading, model, setting.site)
    return model


def variable_parts(model: Model, names: Iterable[str]) -> tuple[Combination, ...]:
    """The named combinations without their permanent cases, each once."""
    variable = {case.name for case in model.cases if case.action != "permanent"}
    parts: dict[frozenset[tuple[str, float]], Combination] = {}
    known = {combination.name: combination for combination in model.combinations}
    for whole in map(known.__getitem__, names):
        factors = {name: f for name, f in whole.factors.items() if name in variable and f}
        if factors:
            part = Combination(f"variable part of {whole.name}", "sls", factors)
            parts.setdefault(frozenset(factors.items()), part)
    return tuple(parts.values())


def _given(reading: Reading) -> list[Combination]:
    file = reading.file
    for name, table in file.combinations.items():
        for case in table.factors:
            reading.require("case", case, file.cases, "combinations", name, "factors")
    return [Combination(name, c.state, c.factors) for name, c in file.combinations.items()]


def _built(reading: Reading, actions: Actions, site: Site) -> list[Combination]:
    variables = actions.in_every_pattern()
    actions.require_few(
        en1990.count_fundamental(variables) + en1990.count_characteristic(variables)
    )
    strength = en1990.fundamental(actions.permanent, variables, site.national_annex)
    service = en1990.characteristic(actions.permanent, variables)
    ultimate = _named("uls", {n: f for n, f in strength.items() if actions.allow(f)}, ())
    in_use = _named("sls", {n: f for n, f in service.items() if actions.allow(f)}, ultimate)
    reading.defaults.append(
        f"Combinations follow EN 1990: {len(ultimate)} by eq. 6.10, with permanent load "
        f"unfavourable and favourable, and {len(in_use)} characteristic ones for serviceability."
    )
    for action, names in actions.overlapping().items():
        notes = reading.defaults if action == "imposed" else reading.warnings
        notes.append(
            f"The {action} cases {some(names)} act both alone and together, at their full value. "
            f'If they never meet, give each exclusive = "{action}".'
        )
    return [*ultimate, *in_use]


def _named(
    state: Literal["uls", "sls", "seismic"],
    built: en1990.Combinations,
    earlier: Iterable[Combination],
) -> list[Combination]:
    taken = {combination.name for combination in earlier}
    combinations = []
    for name, factors in built.items():
        while name in taken:
            name += "'"
        taken.add(name)
        combinations.append(Combination(name, state, factors))
    return combinations


def _earthquake(reading: Reading, setting: Setting) -> Earthquake | None:
    table, plane = reading.file.seismic, reading.file.plane or "xyz"
    spectrum = setting.site.spectrum(table.q, table.damping, elastic=table.elastic)
    if spectrum is None:
        return None
    possible: tuple[Literal["x", "y", "z"], ...] = ("x", "y")
    given = dict.fromkeys(table.directions or (d for d in possible if d in plane))
    directions = tuple(sorted(given, key=lambda direction: direction == "z"))
    for direction in directions:
        if direction not in plane or f"u{direction}" not in table.mass_directions:
            raise reading.source.error(
                ("seismic", "directions"),
                f"no mass can move along {direction}. Leave that direction out, or change "
                "'plane' or 'mass_directions'.",
            )
    reading.defaults.append(
        f"The earthquake has the {'elastic ' * table.elastic}Type 1 spectrum on ground "
        f"{setting.site.ground}, with q = {table.q:g}, along {' and '.join(directions)}."
    )
    if "z" not in directions:
        reading.not_checked.append("the vertical component of the earthquake")
    if not reading.file.diaphragms:
        reading.not_checked.append("accidental torsion, which acts only on diaphragms")
    if not table.system and spectrum.ag * spectrum.soil_factor > _LOW_SEISMICITY:
        reading.warnings.append(
            "The structure is designed as non-dissipative, which EN 1998-1 6.1.2 recommends only "
            "for low seismicity. See that the national annex allows it here."
        )
    return Earthquake(spectrum, directions, table.eccentricity)


def _masses(reading: Reading, model: Model, weighed: Mapping[str, float]) -> Masses:
    file, table = reading.file, reading.file.seismic
    for name in file.masses:
        connected_node(reading, model, name, "masses", name)
    for name in table.mass_cases:
        reading.require("case", name, file.cases, "seismic", "mass_cases")
    for name in table.lumped_at or ():
        reading.require("node", name, file.nodes, "seismic", "lumped_at")
    return Masses(
        nodal=file.masses,
        from_cases=table.mass_cases or ({} if file.masses else weighed),
        directions=tuple(dict.fromkeys(table.mass_directions)),
        lumped_at=None if table.lumped_at is None else frozenset(table.lumped_at),
    )


def _require_mass(reading: Reading, model: Model, weights: Mapping[str, float]) -> None:
    masses = model.masses
    weighty = (case.name for case in model.cases if case.self_weight or weights[case.name] > 0)
    if not any(masses.nodal.values()) and not any(masses.from_cases.get(n) for n in weighty):
        raise reading.source.error(
            ("masses",),
            "site.agR gives an earthquake, but the model has no mass. Give 'masses', or a "
            "permanent case with self_weight = true and the loads that the frame carries.",
        )
    parts = [f"{factor:g} {name}" for name, factor in masses.from_cases.items()]
    if not parts:
        reading.defaults.append("The given masses are the only ones: steel and loads add none.")
        given = sum(masses.nodal.values())
        carried = sum(weights[c.name] for c in model.cases if c.action == "permanent") / GRAVITY
        if given < 0.9 * carried:
            reading.warn(
                ("masses",),
                f"they total {given:.3g} t and are the only masses, but the permanent loads weigh "
                f"{carried:.3g} t, so the earthquake is too weak. Add seismic.mass_cases.",
            )
        return
    if not reading.file.seismic.mass_cases:
        reading.defaults.append(f"The seismic mass is the weight of {' + '.join(parts)}.")
    weighed = [case for case in model.cases if masses.from_cases.get(case.name)]
    carrying = {load.member for case in weighed for load in case.line}
    carrying |= {load.member for case in weighed for load in case.point}
    floors = {node for floor in model.diaphragms for node in floor.nodes}
    if unshaken := [
        member.name
        for member in model.members
        if member.name in carrying and len(member.nodes) == 2 and not floors >= set(member.nodes)
    ]:
        reading.warn(
            ("masses",),
            f"the mass along {some(unshaken)} stands at the end nodes, so the earthquake does not "
            "bend these members between their ends. Unless a floor holds them sideways, add a "
            "node at midspan.",
        )


def _note_cases(reading: Reading, model: Model, site: Site) -> None:
    tables = reading.file.cases
    if untyped := [f"{c.name} as {c.action}" for c in model.cases if not tables[c.name].action]:
        reading.warn(("cases",), f"with no 'action' given, we take {some(untyped)}.")
    imposed = [tables[case.name] for case in model.cases if case.action == "imposed"]
    needs_psi = model.earthquake or not reading.file.combinations
    if needs_psi and any(not t.category and None in (t.psi0, t.psi2) for t in imposed):
        reading.defaults.append(
            f"Imposed loads with no 'category' have the psi factors of storage ({STORAGE})."
        )
    ultimate = model.combinations_of("uls")
    used = {name for c in ultimate for name, factor in c.factors.items() if factor}
    if ultimate and (idle := [name for name in tables if name not in used]):
        reading.warn(("combinations",), f"no ULS combination holds {some(idle)}.")
    own = {case.name for case in model.cases if case.self_weight}
    if not own:
        reading.warn(("cases",), "no case has self_weight = true, so the steel weighs nothing.")
    elif any(len(own.intersection(c.factors)) > 1 for c in ultimate):
        reading.warn(("cases",), f"self_weight counts in each of {some(sorted(own))}.")
    for action, is_given in (("wind", site.vb), ("snow", site.ground_snow())):
        if is_given and not any(case.action == action for case in model.cases):
            reading.warnings.append(
                f'The site has {action}, but no case has action = "{action}", so none acts. '
                "A model's loads are not generated from [site]: give them under [cases]."
            )
        elif is_given:
            reading.defaults.append(f"The {action} loads are those of the cases, not of [site].")
