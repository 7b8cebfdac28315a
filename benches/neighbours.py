#!/usr/bin/env python3
"""Times the approximate neighbour search beside FAISS's HNSW and pynndescent, in one run.

    pip install numpy faiss-cpu pynndescent
    benches/neighbours.py target/release/peikonal IMAGES [ROWS]

IMAGES is anything that peikonal opens as 28 x 28 images, such as a folder of Fashion-MNIST. They are shifted by a pixel
or two until there are ROWS (280,000), and reduced to 50 principal components. A peer is tried at rising effort, and its
time is that of the first run that reaches the recall. peikonal's time includes making the graph.
"""

import itertools
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import faiss
import numpy as np
import pynndescent

K = 20
COMPONENTS = 50
WANTED_RECALL = 0.98
CHECKED_ROWS = 2000
SIDE = 28


def run(program: str, *arguments: object) -> dict[str, Any]:
    command = [program, *map(str, arguments), "--json"]
    return json.loads(subprocess.run(command, capture_output=True, text=True, check=True).stdout)


def make_rows(program: str, source: str, count: int, scratch: Path) -> np.ndarray:
    run(program, "generate", source, "-o", scratch / "images.npy")
    records = np.load(scratch / "images.npy")
    pixels = [records[name].astype(np.float32) for name in records.dtype.names if name != "label"]
    images = np.column_stack(pixels).reshape(-1, SIDE, SIDE)
    sample = images[::5].reshape(-1, SIDE * SIDE)
    axes = np.linalg.eigh(np.cov(sample.T))[1][:, -COMPONENTS:].astype(np.float32)
    shifts = sorted(itertools.product(range(-2, 3), repeat=2), key=np.linalg.norm)
    copies = (np.roll(images, shift, (1, 2)) for shift in shifts[: -(-count // len(images))])
    return np.concatenate([copy.reshape(-1, SIDE * SIDE) @ axes for copy in copies])[:count]


class Judge:
    """Knows the true neighbours of some rows, by brute force."""

    def __init__(self, rows: np.ndarray) -> None:
        self.checked = np.random.default_rng(0).choice(len(rows), CHECKED_ROWS, replace=False)
        self.truth = faiss.knn(rows[self.checked], rows, K + 1)[1]

    def recall(self, lists: np.ndarray) -> float:
        found = [len((set(lists[row]) & set(true)) - {row}) for row, true in zip(self.checked, self.truth)]
        return float(np.mean(found)) / K


def hnsw(rows: np.ndarray, links: int, building: int, searching: int) -> np.ndarray:
    index = faiss.IndexHNSWFlat(rows.shape[1], links)
    index.hnsw.efConstruction = building
    index.hnsw.efSearch = searching
    index.add(rows)
    return index.search(rows, K + 1)[1]


def descent(rows: np.ndarray, kept: int) -> np.ndarray:
    return pynndescent.NNDescent(rows, n_neighbors=kept, random_state=0, n_jobs=-1).neighbor_graph[0][:, : K + 1]


def time_peer(name: str, search: Callable[..., np.ndarray], efforts: Iterable[tuple], rows: np.ndarray, judge: Judge) -> None:
    for effort in efforts:
        start = time.perf_counter()
        lists = search(rows, *effort)
        seconds = time.perf_counter() - start
        recall = judge.recall(lists)
        if recall >= WANTED_RECALL:
            break
    print(f"| {name} {effort} | {seconds:.1f} s | {recall:.3f} |", flush=True)


def main(program: str, source: str, count: str = "280000") -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        rows = make_rows(program, source, int(count), scratch)
        np.save(scratch / "rows.npy", rows)
        print(f"| {K} nearest of {len(rows):,} × {COMPONENTS} | Time | Recall |\n| --- | --- | --- |")
        report = run(program, "distance", scratch / "rows.npy", "--source", 0, "--knn", K, "--neighbours", "approximate")
        print(f"| peikonal | {report['seconds']['graph']:.1f} s | {report['neighbour_recall']:.3f} |", flush=True)
    judge = Judge(rows)
    efforts = [(12, 24, 24), (16, 32, 24), (16, 40, 32), (24, 40, 48), (32, 64, 96)]
    time_peer("FAISS's HNSW (M, efConstruction, efSearch)", hnsw, efforts, rows, judge)
    # Compiling is not counted.
    descent(rows[:5000], K + 1)
    time_peer("pynndescent (n_neighbors)", descent, [(K + 1,), (25,), (30,), (40,)], rows, judge)


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*sys.argv[1:])
