"""How reading and preparing a model grows with its size: python -m benchmarks.model_scaling

A braced building of four storeys, four bays wide, is lengthened from 2,000 to 20,000 members. With
--square it grows both ways in plan. Each size is measured in a process of its own, after a small
model has loaded the libraries. Time is processor time; memory is the rise in the process's peak
resident size, so this runs on Linux and macOS.
"""

import argparse
import json
import tempfile
import time
from itertools import product
from pathlib import Path
from typing import Any

import optimise
from benchmarks.speed.timing import in_new_process, peak_mb

STOREYS = 4
LONG = ((34, 4), (355, 4))
SQUARE = ((12, 12), (40, 40))


def building(bays_x: int, bays_y: int) -> dict[str, Any]:
    """A study of a frame with pinned beams, wall bracing, floor loads and wind."""
    grid = list(product(range(bays_x + 1), range(bays_y + 1), range(STOREYS + 1)))
    name = {point: "-".join(map(str, point)) for point in grid}
    members, panels = [], []

    def add(start: tuple[int, ...], end: tuple[int, ...], group: str, **keys: str) -> None:
        if end in name:
            ends = {"from": name[start], "to": name[end]}
            members.append({"name": f"m{len(members)}", **ends, "group": group, **keys})

    for i, j, k in grid:
        add((i, j, k), (i, j, k + 1), "column")
        if j == 0 and i % 4 == 0:
            add((i, j, k), (i + 1, j, k + 1), "brace", type="truss")
        if k > 0:
            add((i, j, k), (i + 1, j, k), "beam", hinges="both")
            add((i, j, k), (i, j + 1, k), "girder")
            if i < bays_x and j < bays_y:
                corners = ((i, j, k), (i + 1, j, k), (i + 1, j + 1, k), (i, j + 1, k))
                panels.append({"nodes": [name[c] for c in corners], "force": [0, 0, -3]})
    windward = [name[i, j, k] for i, j, k in grid if j == 0 and k > 0]
    model = {
        "material": {"grade": "S355"},
        "nodes": {name[i, j, k]: [6.0 * i, 6.0 * j, 3.5 * k] for i, j, k in grid},
        "supports": {name[point]: "fixed" for point in grid if point[2] == 0},
        "members": members,
        "cases": {
            "G": {"action": "permanent", "self_weight": True, "area": panels},
            "Q": {"action": "imposed", "category": "B", "area": panels},
            "W": {"action": "wind", "nodal": [{"nodes": windward, "force": [0, 15, 0]}]},
        },
    }
    families = {"column": "HEB", "beam": "IPE", "girder": "IPE", "brace": "SHS 80-150"}
    return {"model": model, "groups": {g: {"sections": [f]} for g, f in families.items()}}


def write(path: Path, bays: tuple[int, int]) -> int:
    """Save a building, and count its members."""
    study = building(*bays)
    path.write_text(json.dumps(study))
    return len(study["model"]["members"])


def measure(path: Path) -> tuple[float, float]:
    """Seconds and megabytes."""
    optimise.load(building(2, 2)).evaluator()
    start, before = time.process_time(), peak_mb()
    optimise.load(path).evaluator()
    return time.process_time() - start, peak_mb() - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--square", action="store_true", help="grow both ways in plan")
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "building.json")
        for bays in SQUARE if parser.parse_args().square else LONG:
            rows.append((in_new_process(write, path, bays), *in_new_process(measure, path)))
            print("{:6d} members {:7.2f} s {:7.1f} MB".format(*rows[-1]), flush=True)
    ratios = (large / small for small, large in zip(*rows, strict=True))
    print("ratios: members {:.1f}, time {:.1f}, memory {:.1f}".format(*ratios))


if __name__ == "__main__":
    main()
