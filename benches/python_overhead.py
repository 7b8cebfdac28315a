#!/usr/bin/env python3
"""What the Python package adds to the engine's own time, on a million points. Needs the package and pandas.

usage: python_overhead.py [POINTS]

Both times are of the same call, since two runs differ by more than the overhead. The engine's is clocked in Rust
around the library's task alone; checking, converting and copying the input and the result count as overhead.
"""

import statistics
import sys
import time
import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd
import peikonal
from peikonal._native import engine_seconds

REPEATS = 5


def report(name: str, call: Callable[[], object]) -> None:
    totals, overheads = [], []
    for _ in range(REPEATS):
        started = time.perf_counter()
        call()
        totals.append(time.perf_counter() - started)
        overheads.append(totals[-1] - engine_seconds())
    total, overhead = statistics.median(totals), statistics.median(overheads)
    print(f"{name:42} {total:6.2f} s {1000 * overhead:6.0f} ms {100 * overhead / total:5.1f}%", flush=True)


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000
    random = np.random.default_rng(0)
    turn = random.uniform(1.5 * np.pi, 4.5 * np.pi, count)
    roll = np.column_stack([turn * np.cos(turn), random.uniform(0, 21, count), turn * np.sin(turn)])
    single = np.asfortranarray(roll, np.float32)
    frame = pd.DataFrame(roll, columns=["x", "y", "z"])
    labels = np.where(np.arange(count) < 10, turn > 3 * np.pi, -1)
    graph = peikonal.Graph(roll, knn=20)
    warnings.simplefilter("ignore", peikonal.PeikonalWarning)

    print(f"{'':42} {'call':>8} {'overhead':>16}")
    report("distance", lambda: peikonal.distance(roll, 0))
    report("distance, float32 in Fortran order", lambda: peikonal.distance(single, 0))
    report("distance, a data frame", lambda: peikonal.distance(frame, 0))
    report("distance on a Graph with knn=20", lambda: graph.distance(0))
    report("Dijkstra on that Graph", lambda: graph.distance(0, method="dijkstra"))
    report("classify on that Graph", lambda: graph.classify(labels))
    report("outliers", lambda: peikonal.outliers(roll))


if __name__ == "__main__":
    main()
