#!/usr/bin/env python3
"""Runs every command on each kind of input at two sizes, ten times apart, and prints how its cost grew.

usage: growth.py PEIKONAL [--points N] [--only WORD]... [--keep FOLDER]

A job that takes n log n grows about twelve times. A second table has jobs that grow in other ways, each beside its
baseline; `--only pair` runs that alone. Needs numpy.
"""

import argparse
import json
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

LONGEST_SECONDS = 120
# A run that is quicker than this is repeated, and the least time counts.
REPEATED_BELOW_SECONDS = 1.0
REPEATS = 3
CLASSES = 4

Random = np.random.Generator


def wavy(places: np.ndarray) -> np.ndarray:
    return np.column_stack([places, 0.05 * np.sin(6 * places[:, 0]) * np.cos(5 * places[:, 1])])


def sheet(count: int, random: Random) -> np.ndarray:
    return wavy(random.uniform(1, 2, (count, 2)))


def scan(count: int, random: Random) -> np.ndarray:
    """A sheet with noise, and one stray in fifty."""
    points = random.normal(sheet(count, random), 0.3 / np.sqrt(count))
    points[-count // 50 :, 2] = random.uniform(-0.3, 0.3, count // 50)
    return points


def failed_returns(count: int, random: Random) -> np.ndarray:
    """Three tenths are a sheet, and the rest lie at the origin."""
    points = sheet(count, random)
    points[count * 3 // 10 :] = 0
    return points


def pieces(count: int, random: Random, size: int = 125) -> np.ndarray:
    """Patches of this size, far apart."""
    middles = random.uniform(0, 30 * np.sqrt(count), (count // size, 3)) * [1, 1, 0.1]
    return np.repeat(middles, size, axis=0) + random.uniform(0, 1, (count, 3)) * [1, 1, 0.01]


def mixture(count: int, random: Random, columns: int = 6) -> np.ndarray:
    middles = np.random.default_rng(0).normal(0, 2, (CLASSES, columns))
    return random.normal(middles[np.arange(count) % CLASSES])


def wide(count: int, random: Random) -> np.ndarray:
    """The mixture, bent into 50 columns."""
    turn = np.random.default_rng(1).normal(0, 0.2, (6, 50))
    return random.normal(np.tanh(mixture(count, random) @ turn), 0.02)


def rounded(count: int, random: Random) -> np.ndarray:
    """Most rows have copies."""
    return np.round(mixture(count, random, 4))


def mesh_faces(side: int) -> np.ndarray:
    corner = np.arange(side * side).reshape(side, side)[:-1, :-1].ravel()
    return np.vstack([corner[:, None] + [0, 1, side], corner[:, None] + [1, side + 1, side]])


def write_mesh(count: int, random: Random, file: Path) -> None:
    side = round(np.sqrt(count))
    grid = np.stack(np.meshgrid(*[np.linspace(1, 2, side)] * 2), axis=-1).reshape(-1, 2)
    points, faces = wavy(random.normal(grid, 0.15 / side)), mesh_faces(side)
    records = np.zeros(len(faces), [("count", "u1"), ("corners", "<i4", 3)])
    records["count"], records["corners"] = 3, faces
    header = ["ply", "format binary_little_endian 1.0", f"element vertex {len(points)}"]
    header += [f"property double {axis}" for axis in "xyz"]
    header += [f"element face {len(faces)}", "property list uchar int vertex_indices", "end_header\n"]
    file.write_bytes("\n".join(header).encode() + points.tobytes() + records.tobytes())


def as_array(make: Callable[[int, Random], np.ndarray]) -> Callable[[int, Random, Path], None]:
    return lambda count, random, file: np.save(file, make(count, random))


@dataclass
class Kind:
    name: str
    extension: str
    write: Callable[[int, Random, Path], None]
    is_a_surface: bool


KINDS = [
    Kind("scan", "npy", as_array(scan), True),
    Kind("mesh", "ply", write_mesh, True),
    Kind("failed-returns", "npy", as_array(failed_returns), True),
    Kind("pieces", "npy", as_array(pieces), True),
    Kind("narrow", "npy", as_array(mixture), False),
    Kind("wide", "npy", as_array(wide), False),
    Kind("rounded", "npy", as_array(rounded), False),
]
COMMANDS = [
    "info",
    "generate -o out.csv",
    "distance --source 0",
    "distance --source 0 --connect",
    "distance --source 0 --corrupt 50 --cut-necks",
    "distance --source 0 --units length",
    "measure --between 0,1",
    "depth",
    "classify --truth classes.npy --per-class 5",
    "trials --truth classes.npy --per-class 5 --trials 2",
    "outliers",
    "unroll",
    "matrix --landmarks 10 -o out.npy",
    "figure --size 800 -o out.png",
]
ON_SURFACES = ["generate --thin 0.01 -o out.csv", "measure --area", "measure --girth 1.5,1.5,0"]


def seconds(words: list[str], folder: Path) -> float:
    """Infinite if it takes too long, and NaN if the command refuses the input."""
    times = []
    for _ in range(REPEATS):
        started = time.perf_counter()
        try:
            done = subprocess.run(words, cwd=folder, capture_output=True, timeout=LONGEST_SECONDS, check=False)
        except subprocess.TimeoutExpired:
            return np.inf
        times.append(time.perf_counter() - started if done.returncode == 0 else np.nan)
        if times[-1] > REPEATED_BELOW_SECONDS:
            break
    return min(times)


def prepare(kind: Kind, count: int, scratch: Path) -> Path:
    folder = scratch / f"{kind.name}-{count}"
    folder.mkdir(parents=True, exist_ok=True)
    kind.write(count, np.random.default_rng(count), folder / f"in.{kind.extension}")
    rows = round(np.sqrt(count)) ** 2 if kind.name == "mesh" else count
    np.save(folder / "classes.npy", np.arange(rows) % CLASSES)
    return folder


def sweep(program: str, points: int, wanted: list[str], scratch: Path) -> None:
    print(f"| Input | Command | {points:,} | {10 * points:,} | Growth |\n" + "| --- " * 5 + "|")
    for kind in KINDS:
        folders = [prepare(kind, count, scratch) for count in (points, 10 * points)]
        for command in COMMANDS + ON_SURFACES * kind.is_a_surface:
            if not all(word in f"{kind.name} {command}" for word in wanted):
                continue
            name, *options = command.split()
            small, large = (seconds([program, name, f"in.{kind.extension}", *options], at) for at in folders)
            print(f"| {kind.name} | `{command}` | {small:.2f} | {large:.2f} | {large / small:.1f} |", flush=True)


def pairs(program: str, folder: Path) -> None:
    random = np.random.default_rng(0)
    np.save(folder / "scan.npy", scan(100_000, random))
    write_mesh(100_000, random, folder / "mesh.ply")
    np.save(folder / "sheet.npy", sheet(30_000, random))
    np.save(folder / "zeros.npy", np.vstack([np.load(folder / "sheet.npy"), np.zeros((100_000, 3))]))
    np.save(folder / "million.npy", sheet(1_000_000, random))
    for count in (200, 2000):
        np.save(folder / f"{count}.npy", pieces(count * 50, random, 50))
    legs = [f" --between {start},{end}" for start, end in random.integers(0, 98_000, (50, 2))]
    lengths, wrong = " --source 0 --units length", "distance million.npy --source 0 --knn 20 --corrupt 50"
    jobs = {
        "50 measurements on a scan; one": ("measure scan.npy" + "".join(legs), "measure scan.npy" + legs[0]),
        "50 on a mesh; one": ("measure mesh.ply" + "".join(legs), "measure mesh.ply" + legs[0]),
        "Lengths with failed returns; without": ("distance zeros.npy" + lengths, "distance sheet.npy" + lengths),
        "Depth with failed returns; without": ("depth zeros.npy", "depth sheet.npy"),
        "Connecting 2,000 pieces; 200": ("distance 2000.npy --source 0 --connect", "distance 200.npy --source 0 --connect"),
        "Cutting 50 wrong edges in a million points; leaving them": (wrong + " --cut-necks", wrong),
    }
    print("\n| Job; baseline | Seconds | Baseline | Ratio |\n" + "| --- " * 4 + "|")
    for name, lines in jobs.items():
        job, baseline = (seconds([program, *line.split()], folder) for line in lines)
        print(f"| {name} | {job:.2f} | {baseline:.2f} | {job / baseline:.1f} |", flush=True)


def cuts(program: str, folder: Path) -> None:
    """What is cut from the million points of `pairs`, and whether the distances are then the clean ones."""
    line = "distance million.npy --source 0 --knn 20 --corrupt 50 --cut-necks --json"
    report = json.loads(subprocess.run([program, *line.split()], cwd=folder, capture_output=True, check=True).stdout)
    change, solve = report["relative_change"]["dijkstra"], report["seconds"]["p_eikonal"]
    print(f"\n{report['suspects']} edges are cut. Dijkstra's distances are then {change:.4%} from the clean ones. A solve takes {solve:.2f} s.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--points", type=int, default=10_000, help="the smaller size")
    parser.add_argument("--only", action="append", default=[], help="only rows that hold this")
    parser.add_argument("--keep", type=Path, help="write the inputs here")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        program, folder = str(given.program.resolve()), given.keep or Path(scratch)
        sweep(program, given.points, given.only, folder)
        if given.only in ([], ["pair"]):
            pairs(program, folder)
            cuts(program, folder)


if __name__ == "__main__":
    main()
