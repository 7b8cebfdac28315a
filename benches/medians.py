#!/usr/bin/env python3
"""Compares the default search for the median with trying every point, and times it at several sizes.

usage: medians.py PEIKONAL [FILE...]
Each FILE is tried beside the shapes, and should have 10,000 to 40,000 points. Needs numpy.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

SHAPES = ("swiss-roll", "helix", "half-sphere", "mixture")
SEEDS = 3


def total_distance(program: str, *words: str) -> tuple[float, float]:
    """The sum of the distances from the median that `depth` finds, and the seconds that it takes."""
    with tempfile.TemporaryDirectory() as folder:
        written = Path(folder, "depth.npy")
        started = time.perf_counter()
        subprocess.run([program, "depth", *words, "-o", written], check=True, capture_output=True)
        seconds = time.perf_counter() - started
        depths = np.load(written)["depth"]
    return float(np.sum(depths.max() - depths)), seconds


def compare(program: str, path: str) -> None:
    # In one piece, so that there is one median.
    least, _ = total_distance(program, path, "--connect", "--candidates", "all")
    ways = {"search": [], "5% sample": ["--candidates", "0.05"]}
    print(Path(path).name, end=": ")
    for name, options in ways.items():
        totals = [total_distance(program, path, "--connect", *options, "--seed", str(seed))[0] for seed in range(SEEDS)]
        print(f"{name} at most {max(totals) / least - 1:.3%} over", end="; ")
    print(flush=True)


def main(program: str, files: list[str]) -> None:
    for points in (10_000, 100_000, 1_000_000):
        _, seconds = total_distance(program, "shape:swiss-roll", "--points", str(points))
        print(f"{points:,} points: {seconds:.1f} s", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        for shape in SHAPES:
            path = str(Path(folder, f"{shape}.npy"))
            subprocess.run([program, "generate", f"shape:{shape}", "--points", "11000", "-o", path], check=True, capture_output=True)
            compare(program, path)
    for path in files:
        compare(program, path)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
