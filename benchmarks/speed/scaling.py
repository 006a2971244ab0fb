"""Time and peak memory against the population, and time against the combinations."""

import optimise
from benchmarks.frames import SIZES, random_designs, study
from benchmarks.speed.timing import in_new_process, peak_mb, print_table, timed

_BATCH_FREEDOMS = 120_000


def scaling(options):
    columns = {}
    for size in options.sizes:
        count = options.designs or _BATCH_FREEDOMS // size
        few, many, combined = (
            in_new_process(_measure, size, *case)
            for case in ((count, 1), (10 * count, 1), (count, 10))
        )
        columns[f"{size:,} freedoms"] = {
            "Designs": str(count),
            "Peak memory, MB": f"{few['peak']:.0f}",
            "With ten times the designs, MB": f"{many['peak']:.0f}",
            "Of which outputs, MB": f"{many['outputs']:.1f}",
            "Time for ten times the designs": f"{many['time'] / few['time']:.1f}",
            "Time for ten times the combinations": f"{combined['time'] / few['time']:.1f}",
        }
    print_table("Scaling", columns)


def _measure(size, count, copies):
    """Each copy of a combination has slightly other factors, so none can be dropped as a repeat."""
    mapping = study(*SIZES[size])
    mapping["model"]["combinations"] = {
        f"{name} {copy}": each | {"factors": _varied(each["factors"], copy)}
        for name, each in mapping["model"]["combinations"].items()
        for copy in range(copies)
    }
    evaluator = optimise.load(mapping).evaluator()
    X = random_designs(evaluator, count, seed=1)
    batch, seconds = timed(lambda: evaluator(X), rounds=2)
    outputs = (batch.utilisation.nbytes + batch.mass_kg.nbytes) / 2**20
    return {"time": seconds, "peak": peak_mb(), "outputs": outputs}


def _varied(factors, copy):
    return {
        case: factor * (1 + 0.01 * copy * (-1) ** place)
        for place, (case, factor) in enumerate(factors.items())
    }
