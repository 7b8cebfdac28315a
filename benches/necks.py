#!/usr/bin/env python3
"""Measures what the equation and the cutting each do about short cuts, and what the search costs.

usage: necks.py PEIKONAL [OTHER_PEIKONAL]

The second program, such as an earlier release, is timed beside the first. Needs numpy and scipy.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from scipy.spatial import Delaunay, KDTree

POINTS = 20_000
SEEDS = 5
SHORT_CUTS = 3
# The swiss roll winds from this angle to that, and is this tall.
FIRST_ANGLE, LAST_ANGLE, HEIGHT = 1.5 * np.pi, 4.5 * np.pi, 21.0
# Nearer than this share of the range, a relative error says little.
NEAR = 0.05


def arc_length(angle: np.ndarray) -> np.ndarray:
    return (angle * np.hypot(angle, 1) + np.arcsinh(angle)) / 2


def rolled(angle: np.ndarray, height: np.ndarray) -> np.ndarray:
    return np.column_stack([angle * np.cos(angle), height, angle * np.sin(angle)])


class Roll:
    """Evenly sampled, with the source at its inner end."""

    def __init__(self, count: int, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        angles = np.linspace(FIRST_ANGLE, LAST_ANGLE, 10_000)
        start, end = arc_length(angles[[0, -1]])
        self.flat = self.random.uniform([start, 0], [end, HEIGHT], (count, 2))
        self.flat[0] = start + 1, HEIGHT / 2
        self.points = rolled(np.interp(self.flat[:, 0], arc_length(angles), angles), self.flat[:, 1])
        self.spacing = np.sqrt((end - start) * HEIGHT / count)
        self.exact = np.linalg.norm(self.flat - self.flat[0], axis=1)

    def facing_points(self) -> np.ndarray:
        """Pairs that face each other across the gap between two layers."""
        angle = self.random.uniform(FIRST_ANGLE + 0.5, LAST_ANGLE - 2 * np.pi - 0.5, SHORT_CUTS)
        height = HEIGHT * (np.arange(SHORT_CUTS) + 0.5) / SHORT_CUTS
        tree = KDTree(self.points)
        return np.column_stack([tree.query(rolled(angle + turn, height))[1] for turn in (0, 2 * np.pi)])

    def faces(self) -> np.ndarray:
        """Without the slivers at the rim, which would cut across the roll."""
        faces = Delaunay(self.flat).simplices
        sides = np.linalg.norm(self.flat[faces] - self.flat[np.roll(faces, 1, axis=1)], axis=2)
        return faces[sides.max(axis=1) < 6 * self.spacing]


@dataclass
class Case:
    file: Path
    exact: np.ndarray
    flags: list[str] = field(default_factory=list)


def as_points(points: np.ndarray, folder: Path) -> Path:
    np.save(folder / "in.npy", points)
    return folder / "in.npy"


def clean(roll: Roll, folder: Path) -> Case:
    return Case(as_points(roll.points, folder), roll.exact)


def added_edges(roll: Roll, folder: Path) -> Case:
    return Case(as_points(roll.points, folder), roll.exact, ["--corrupt", "50"])


def ghosts(roll: Roll, folder: Path, abreast: int) -> Case:
    parts = [roll.points]
    for start, end in roll.points[roll.facing_points()]:
        line = np.linspace(start, end, int(1.5 * np.linalg.norm(end - start) / roll.spacing))
        for aside in range(abreast):
            parts.append(roll.random.normal(line + [0, aside * roll.spacing, 0], 0.2 * roll.spacing))
    return Case(as_points(np.vstack(parts), folder), roll.exact)


def fused_faces(roll: Roll, folder: Path) -> Case:
    faces = roll.faces()
    for start, end in roll.facing_points():
        beside = [next(corner for corner in faces[(faces == at).any(axis=1)][0] if corner != at) for at in (start, end)]
        faces = np.vstack([faces, [start, beside[0], end], [*beside, end]])
    with open(folder / "in.obj", "w") as file:
        np.savetxt(file, roll.points, fmt="v %.9g %.9g %.9g")
        np.savetxt(file, faces + 1, fmt="f %d %d %d")
    return Case(folder / "in.obj", roll.exact)


def false_links(roll: Roll, folder: Path) -> Case:
    ends = KDTree(roll.flat).query_pairs(3 * roll.spacing, output_type="ndarray")
    lengths = np.linalg.norm(roll.flat[ends[:, 0]] - roll.flat[ends[:, 1]], axis=1)
    wrong = np.column_stack([roll.random.choice(POINTS, (20, 2), replace=False), roll.random.choice(lengths, 20)])
    rows = roll.random.permutation(np.vstack([np.column_stack([ends, lengths]), wrong]))
    np.savetxt(folder / "in.csv", rows, fmt="%d,%d,%.9g", header="u,v,length", comments="")
    return Case(folder / "in.csv", roll.exact)


CASES: dict[str, Callable[[Roll, Path], Case]] = {
    "None": clean,
    "50 added edges": added_edges,
    "3 strands of ghost points": lambda roll, folder: ghosts(roll, folder, 1),
    "3 webs, three spacings wide": lambda roll, folder: ghosts(roll, folder, 3),
    "3 pairs of triangles that fuse a mesh": fused_faces,
    "20 false links in a network": false_links,
}


def measure(program: str, file: Path, flags: list[str]) -> None:
    words = [program, "distance", str(file), "--source", "0", "--units", "length", *flags]
    subprocess.run(words, check=True, capture_output=True)


def percent_errors(program: str, case: Case, flags: list[str]) -> list[float]:
    output = case.file.with_name("out.npy")
    measure(program, case.file, [*case.flags, *flags, "-o", str(output)])
    far = np.flatnonzero(case.exact > NEAR * case.exact.max())
    found = np.load(output)[far]
    return [100 * np.abs(found[method] / case.exact[far] - 1).mean() for method in ("dijkstra", "p_eikonal")]


def print_errors(program: str, folder: Path) -> None:
    print("| Short cuts | Dijkstra, no cutting | p-eikonal, no cutting | Dijkstra, necks cut | p-eikonal, necks cut |")
    print("| --- " * 5 + "|")
    for name, make in CASES.items():
        rows = []
        for seed in range(SEEDS):
            case = make(Roll(POINTS, seed), folder)
            uncut, cut, default = (percent_errors(program, case, flags) for flags in (["--neck-width", "0"], ["--cut-necks"], []))
            rows.append([default[0], uncut[1], cut[0], default[1]])
        cells = [f"{mean:.2f} ({worst:.2f})" for mean, worst in zip(np.mean(rows, 0), np.max(rows, 0))]
        print("| " + " | ".join([name, *cells]) + " |", flush=True)


def print_cost(program: str, other: str | None, folder: Path) -> None:
    file = as_points(Roll(1_000_000, 0).points, folder)
    runs = {
        "Clean": (program, []),
        "Clean, `--neck-width 0`": (program, ["--neck-width", "0"]),
        "50 added edges": (program, ["--corrupt", "50"]),
    }
    if other:
        runs["Clean, by the other program"] = (other, [])
    seconds: dict[str, list[float]] = {name: [] for name in runs}
    # In turns, so that a slow spell of the machine falls on all alike.
    for _ in range(5):
        for name, (timed, flags) in runs.items():
            start = time.perf_counter()
            measure(timed, file, flags)
            seconds[name].append(time.perf_counter() - start)
    print("\n| Both lengths on a million points | Seconds, the least of five |\n| --- | --- |")
    for name, times in seconds.items():
        print(f"| {name} | {min(times):.2f} |")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        print_errors(sys.argv[1], Path(scratch))
        print_cost(sys.argv[1], sys.argv[2] if len(sys.argv) > 2 else None, Path(scratch))
