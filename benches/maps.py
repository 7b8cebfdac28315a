#!/usr/bin/env python3
"""Times `unroll` beside scikit-learn's Isomap, and `matrix` beside SciPy, on swiss rolls.

usage: maps.py PEIKONAL

Each runs in a process of its own, from reading the points to writing the answer. Isomap needs about 10 GB.
Needs numpy, scipy and scikit-learn, on Linux.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.spatial import procrustes

# A process starts with its parent's peak memory, so each is started by a small one.
LAUNCHER = """
import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(f"{time.perf_counter() - started:.1f} s | {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:,.0f} MB")
"""
ISOMAP = """
import numpy as np
from sklearn.manifold import Isomap
np.save("theirs.npy", Isomap(n_neighbors=10, n_jobs=-1).fit_transform(np.load("roll.npy")))
"""
SCIPY = """
import sys
import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree
points, k = np.load("roll.npy"), int(sys.argv[1])
lengths, others = KDTree(points).query(points, list(range(2, k + 2)))
graph = csr_matrix((lengths.ravel(), others.ravel(), np.arange(0, others.size + 1, k)))
np.save("theirs.npy", dijkstra(graph.maximum(graph.T)))
"""


def write_roll(count: int) -> np.ndarray:
    """Returns the true flat places."""
    turn, height = np.random.default_rng(0).uniform([1.5 * np.pi, 0], [4.5 * np.pi, 21], (count, 2)).T
    np.save("roll.npy", np.c_[turn * np.cos(turn), height, turn * np.sin(turn)])
    return np.c_[(turn * np.hypot(1, turn) + np.arcsinh(turn)) / 2, height]


def cost(*words: object) -> str:
    """The wall time and the peak memory, as two cells."""
    return subprocess.check_output([sys.executable, "-c", LAUNCHER, *map(str, words)], text=True).strip()


def error(exact: np.ndarray, found: np.ndarray) -> str:
    return f"{100 * np.sqrt(procrustes(exact, found)[2]):.2f}%"


def main() -> None:
    program = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        print("| Work | Time | Memory | Error |\n| --- | --- | --- | --- |")
        write_roll(5000)
        for k in (10, 50):
            ours = cost(program, "matrix", "roll.npy", "--method", "dijkstra", "--knn", k, "-o", "ours.npy")
            print(f"| `matrix` of 5,000, Dijkstra, {k} nearest | {ours} | |")
            print(f"| SciPy | {cost(sys.executable, '-c', SCIPY, k)} | |")
            assert np.allclose(np.load("ours.npy"), np.load("theirs.npy"), rtol=1e-12)
        print(f"| `matrix` of 5,000, by default | {cost(program, 'matrix', 'roll.npy', '-o', 'ours.npy')} | |", flush=True)
        for count in (20_000, 100_000, 1_000_000):
            exact = write_roll(count)
            ours = cost(program, "unroll", "roll.npy", "-o", "ours.npy")
            found = np.load("ours.npy")
            print(f"| `unroll` of {count:,} | {ours} | {error(exact, np.c_[found['p_eikonal_1'], found['p_eikonal_2']])} |")
            if count == 20_000:
                theirs = cost(sys.executable, "-c", ISOMAP)
                print(f"| Isomap | {theirs} | {error(exact, np.load('theirs.npy'))} |", flush=True)


if __name__ == "__main__":
    main()
