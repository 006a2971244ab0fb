"""Regular 3D moment frames of an office: three groups a storey, 8 cases, 24 ULS combinations."""

from itertools import product

import numpy as np

# Bays in x, bays in y and storeys, by the number of freedoms.
SIZES = {600: (4, 3, 5), 2520: (6, 5, 10), 7560: (8, 6, 20)}
BAY_X, BAY_Y, STOREY = 6.0, 6.0, 3.5
SLAB, FINISHES, IMPOSED, SNOW, WIND = 3.0, 1.5, 3.0, 0.8, 1.0  # kN/m2
WINDS = {"Wx+": (1, 0), "Wx-": (-1, 0), "Wy+": (0, 1), "Wy-": (0, -1)}
COLUMNS = ["HEA 160-600", "HEB 160-600", "HEM 160-600"]
TALL_COLUMNS = ["I450x450x25x40", "I500x500x30x50"]  # for the foot of twenty storeys
BEAMS = ["IPE 200-600"]


def study(nx, ny, storeys, order="first"):
    """The study mapping for ``optimise.load``, of nx by ny bays."""
    grid = list(product(range(nx + 1), range(ny + 1), range(storeys + 1)))
    members = []
    for i, j, k in grid:
        ends = {"column": (i, j, k - 1), "beam_x": (i - 1, j, k), "beam_y": (i, j - 1, k)}
        members += [
            {
                "name": f"{kind} {_node(i, j, k)}",
                "from": _node(*start),
                "to": _node(i, j, k),
                "group": f"{kind}_{k}",
            }
            for kind, start in ends.items()
            if k > 0 and min(start) >= 0
        ]
    groups = {}
    for k in range(1, storeys + 1):
        groups[f"column_{k}"] = {"sections": COLUMNS + (TALL_COLUMNS if storeys > 10 else [])}
        for kind in ("beam_x", "beam_y"):
            groups[f"{kind}_{k}"] = {"sections": BEAMS, "lateral_restraint": "top"}
    model = {
        "material": {"grade": "S355"},
        "nodes": {_node(i, j, k): [BAY_X * i, BAY_Y * j, STOREY * k] for i, j, k in grid},
        "supports": {_node(i, j, k): "fixed" for i, j, k in grid if k == 0},
        "members": members,
        "cases": _cases(nx, ny, storeys),
        "combinations": _combinations(),
        "limits": {"deflection": 250, "deflection_variable": 300, "sway": 300},
    }
    return {
        "title": f"Moment frame, {nx} x {ny} bays by {storeys} storeys",
        "model": model,
        "groups": groups,
        "analysis": {"order": order},
    }


def random_designs(evaluator, count, seed):
    """(count, variables): every candidate is as likely as any other."""
    counts = [len(names) for names in evaluator.options.values()]
    return np.random.default_rng(seed).integers(counts, size=(count, len(counts)))


def _node(i, j, k):
    return f"{i}-{j}-{k}"


def _floor_loads(nx, ny, levels, pressure):
    """Each panel gives a quarter of its load to each edge, spread evenly."""
    loads = []
    for k, i, j in product(levels, range(nx + 1), range(ny + 1)):
        beams = (
            ("beam_x", i, BAY_Y * (1 + (0 < j < ny))),
            ("beam_y", j, BAY_X * (1 + (0 < i < nx))),
        )
        loads += [
            {"member": f"{kind} {_node(i, j, k)}", "force": [0, 0, -pressure * width / 4]}
            for kind, bay, width in beams
            if bay > 0
        ]
    return loads


def _wind_loads(nx, ny, storeys, x, y):
    """On the nodes of the windward face."""
    if x:
        face = [(0 if x > 0 else nx, j, BAY_Y / (1 + (j in (0, ny)))) for j in range(ny + 1)]
    else:
        face = [(i, 0 if y > 0 else ny, BAY_X / (1 + (i in (0, nx)))) for i in range(nx + 1)]
    loads = []
    for (i, j, width), k in product(face, range(1, storeys + 1)):
        force = WIND * width * STOREY / (1 + (k == storeys))
        loads.append({"node": _node(i, j, k), "force": [x * force, y * force, 0]})
    return loads


def _cases(nx, ny, storeys):
    floors = range(1, storeys + 1)
    return {
        "G": {
            "action": "permanent",
            "self_weight": True,
            "line": _floor_loads(nx, ny, floors, SLAB),
        },
        "G2": {"action": "permanent", "line": _floor_loads(nx, ny, floors, FINISHES)},
        "Q": {"action": "imposed", "category": "B", "line": _floor_loads(nx, ny, floors, IMPOSED)},
        "S": {"action": "snow", "line": _floor_loads(nx, ny, [storeys], SNOW)},
    } | {
        name: {"action": "wind", "exclusive": "wind", "nodal": _wind_loads(nx, ny, storeys, *way)}
        for name, way in WINDS.items()
    }


def _combinations():
    """EN 1990 (6.10) with each action leading, and five characteristic combinations."""
    service = {"G": 1.0, "G2": 1.0}
    found = {"SLS Q": {"state": "sls", "factors": service | {"Q": 1.0, "S": 0.5}}}
    for wind in WINDS:
        factors = service | {"Q": 0.7, "S": 0.5, wind: 1.0}
        found[f"SLS {wind}"] = {"state": "sls", "factors": factors}
        for permanent, leading in product((1.35, 1.0), ("Q", "S", wind)):
            variable = {"Q": 1.05, "S": 0.75, wind: 0.9} | {leading: 1.5}
            if permanent == 1.0 and leading == wind:
                variable = {wind: 1.5}
            factors = {"G": permanent, "G2": permanent} | variable
            found[f"ULS {permanent}G {leading} with {wind}"] = {"factors": factors}
    return found
