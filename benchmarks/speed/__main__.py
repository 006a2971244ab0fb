"""Measures speed, and prints the tables of docs/performance.md. Run from the repository's root."""

import argparse
import importlib
import os

from benchmarks.speed.timing import hardware

# Each part is a function, in the module named here.
PARTS = {
    "frames": "evaluation",
    "structures": "evaluation",
    "race": "race",
    "workers": "workers",
    "scaling": "scaling",
}


def main():
    for library in ("OPENBLAS", "OMP", "MKL"):  # before NumPy loads, here and in new processes
        os.environ[f"{library}_NUM_THREADS"] = "1"
    from benchmarks.frames import SIZES

    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    add = parser.add_argument
    add("--parts", nargs="+", choices=PARTS, default=["frames", "structures"])
    add("--sizes", nargs="+", type=int, choices=SIZES, default=list(SIZES), help="in freedoms")
    add("--designs", type=int, help="in a batch; for workers, the cap on the run")
    add("--pynite-up-to", type=int, default=2520, help="the largest size that PyNite is given")
    add("--seeds", type=int, default=3, help="race: our runs, of which the median counts")
    add("--best-kg", type=float, default=float("inf"), help="race: a best mass known from before")
    add("--multiple", type=float, default=110, help="race: the peer's time over ours; 0 skips it")
    add("--seconds", type=float, default=40, help="workers: the length of the batch on one worker")
    options = parser.parse_args()
    print(f"{hardware()}; one BLAS thread", flush=True)
    for part in options.parts:
        getattr(importlib.import_module(f"benchmarks.speed.{PARTS[part]}"), part)(options)


if __name__ == "__main__":
    main()
