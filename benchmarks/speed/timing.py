"""The clock, the hardware, fresh processes and tables."""

import multiprocessing
import os
import platform
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

ROUNDS = 3


def timed(work, rounds=ROUNDS, clock=time.process_time):
    """The result, and the least time in seconds over some rounds."""
    times = []
    for _ in range(rounds):
        start = clock()
        result = work()
        times.append(clock() - start)
    return result, min(times)


def in_new_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def peak_mb(pid="self"):
    """Of this process's resident memory, on Linux or macOS; on Linux, also of another's."""
    status = Path(f"/proc/{pid}/status")
    if status.exists():  # There, getrusage also counts the parent's peak.
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**20


def hardware():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return (
        f"{names[0] if names else platform.processor()}, {os.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()}"
    )


def print_table(corner, columns):
    """Markdown, from {heading: {row: text}}."""
    rows = dict.fromkeys(row for column in columns.values() for row in column)
    lines = [[corner, *columns]]
    lines += [[row, *(column.get(row, "") for column in columns.values())] for row in rows]
    widths = [max(map(len, cells)) for cells in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    print()
    for line in lines:
        print("| " + " | ".join(map(str.ljust, line, widths)) + " |", flush=True)
