#!/usr/bin/env python3
"""Times peikonal beside its peers on the same inputs, checks that the answers agree, and prints the tables.

    python3 benches/peers.py                     solves and graphs, against GraphLearning and SciPy
    python3 benches/peers.py powers FILE         solves on a file's 20 nearest, against our Dijkstra
    python3 benches/peers.py neighbours          70,000 x 50, against scikit-learn
    python3 benches/peers.py trial FOLDER        one labelling trial on Fashion-MNIST's IDX files, against GraphLearning
    python3 benches/peers.py lengths             accuracy of lengths, against Dijkstra and the heat method
    python3 benches/peers.py scaling             time and memory as the cloud grows (needs GNU time)

The first run builds peikonal and installs the peers from PyPI into target/peers.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path
from typing import Any, Callable, Iterable, TypeVar

ROOT = Path(__file__).resolve().parent.parent
PEERS = ["graphlearning", "scipy", "scikit-learn", "potpourri3d"]
ENVIRONMENT = ROOT / "target" / "peers"
PROGRAM = os.environ.get("PEIKONAL", str(ROOT / "target" / "release" / "peikonal"))
T = TypeVar("T")


def enter_environment() -> None:
    python = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not (ENVIRONMENT / "ready").exists():
        venv.create(ENVIRONMENT, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *PEERS], check=True)
        (ENVIRONMENT / "ready").touch()
    if "PEIKONAL" not in os.environ:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    # Pinning OpenBLAS to an older kernel would slow the peers.
    variables = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
    sys.exit(subprocess.run([python, __file__, *sys.argv[1:]], env=variables, check=False).returncode)


if Path(sys.prefix).resolve() != ENVIRONMENT.resolve():
    enter_environment()

import graphlearning as gl
import numpy as np
import potpourri3d
from scipy.sparse.csgraph import dijkstra
from sklearn.neighbors import NearestNeighbors


def ours(*arguments: object) -> dict[str, Any]:
    done = subprocess.run([PROGRAM, *map(str, arguments), "--json"], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def best_of(work: Callable[[], T], most_runs: int = 7, most_seconds: float = 12.0) -> tuple[float, T]:
    times: list[float] = []
    while len(times) < most_runs and sum(times) < most_seconds:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def table(header: list[str], rows: Iterable[list[str]]) -> None:
    print("| " + " | ".join(header) + " |\n|" + " --- |" * len(header), flush=True)
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)
    print()


def duration(seconds: float) -> str:
    return f"{1000 * seconds:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def check_agreement(name: str, own: np.ndarray, theirs: np.ndarray) -> None:
    gap = np.abs(own - theirs).max() / np.abs(theirs).max()
    if not gap <= 1e-8:
        sys.exit(f"{name}: the answers differ by {gap:.1e} of the largest")


def solve_rows(name: str, shape: str, points: int, graph: list[object], build: Callable[[np.ndarray], Any]) -> Iterable[list[str]]:
    ours("generate", f"shape:{shape}", "--points", points, "-o", "cloud.npy")
    cloud = np.load("cloud.npy")
    graph_times: list[float] = []

    def own(column: str, *options: object) -> tuple[float, np.ndarray]:
        command = ["distance", "cloud.npy", "--source", 0, *graph, "--method", column.replace("_", "-"), *options]
        runs = [ours(*command, "-o", "result.npy")["seconds"] for _ in range(7)]
        graph_times.extend(run["graph"] for run in runs)
        return min(run[column] for run in runs), np.load("result.npy")[column]

    def row(task: str, seconds: float, peer_seconds: float, note: str = "") -> list[str]:
        return [name, task, duration(seconds), duration(peer_seconds), f"{peer_seconds / seconds:,.1f}", note]

    build_seconds, weights = best_of(lambda: build(cloud))
    peer = gl.graph(weights)
    own_dijkstra, distances = own("dijkstra")
    for p in (1, 2, 1.5):
        seconds, values = own("p_eikonal", "-p", p)
        peer_seconds, theirs = best_of(lambda: peer.peikonal([0], p=p))
        check_agreement(f"{name}, p = {p}", values, theirs)
        yield row(f"p = {p}", seconds, peer_seconds, f"{seconds / own_dijkstra:.2f}")
    costs = weights.copy()
    costs.data = 1 / costs.data
    by_cost = gl.graph(costs)
    timings = [best_of(lambda: dijkstra(costs, indices=0)), best_of(lambda: by_cost.dijkstra([0]))]
    for _, theirs in timings:
        check_agreement(f"{name}, Dijkstra", distances, theirs)
    yield row("Dijkstra", own_dijkstra, min(seconds for seconds, _ in timings))
    yield row("graph", min(graph_times[:7]), build_seconds)


def solves() -> None:
    header = ["Cloud", "Task", "peikonal", "Peer", "Times faster", "Cost in our Dijkstras"]
    disc = solve_rows("disc", "disc", 20_000, ["--epsilon", 0.05], lambda x: gl.weightmatrix.epsilon_ball(x, 0.05, kernel="uniform"))
    roll = solve_rows("roll", "swiss-roll", 200_000, ["--knn", 20], lambda x: gl.weightmatrix.knn(x, 20))
    table(header, (row for rows in (disc, roll) for row in rows))


def powers(file: str) -> None:
    def least(method: str, *options: object) -> float:
        command = ["distance", file, "--source", 0, "--knn", 20, "--method", method, *options]
        return min(ours(*command)["seconds"][method.replace("-", "_")] for _ in range(3))

    own_dijkstra = least("dijkstra")
    times = {p: least("p-eikonal", "-p", p) for p in (1, 1.5, 4)}
    table(["p", "Time", "Cost in our Dijkstras"], ([str(p), duration(seconds), f"{seconds / own_dijkstra:.2f}"] for p, seconds in times.items()))


def neighbours() -> None:
    cloud = np.random.default_rng(0).normal(size=(70_000, 50))
    np.save("wide.npy", cloud)
    command = ["distance", "wide.npy", "--knn", 20, "--source", 0, "--method", "dijkstra", "--edge-cost", "length", "-o", "result.npy"]
    seconds = min(ours(*command)["seconds"]["graph"] for _ in range(3))
    rows = [["peikonal, with the graph", duration(seconds)]]
    for kind in (np.float64, np.float32):
        search = NearestNeighbors(n_neighbors=20, algorithm="brute", n_jobs=-1).fit(cloud.astype(kind))
        peer_seconds, lengths = best_of(lambda: search.kneighbors_graph(mode="distance"), 3, 20)
        rows.append([f"scikit-learn, {kind.__name__}", duration(peer_seconds)])
        if kind is np.float64:
            check_agreement("neighbours", np.load("result.npy")["dijkstra"], dijkstra(lengths, directed=False, indices=0))
    table(["20 nearest of 70,000 × 50", "Time"], rows)


def trial(folder: str) -> None:
    ours("generate", folder, "--features", "gradients", "-o", "features.npy")
    records = np.load("features.npy")
    features = np.column_stack([records[name] for name in records.dtype.names if name != "label"])
    truth = records["label"].astype(int)
    labelled = np.array([np.flatnonzero(truth == label)[0] for label in range(10)])
    unit = features / np.linalg.norm(features, axis=1, keepdims=True)
    distances, indices = NearestNeighbors(n_neighbors=31).fit(unit).kneighbors(unit)
    np.savez("stored.npz", J=indices, D=distances, labels=truth)
    Path("given.csv").write_text("index,label\n" + "".join(f"{row},{truth[row]}\n" for row in labelled))

    weights = gl.weightmatrix.knn(None, 20, knn_data=(indices, distances))
    reaches = gl.weightmatrix.knn(None, 30, knn_data=(indices, distances), kernel="distance", symmetrize=False)
    model = gl.ssl.peikonal(weights, class_priors=np.full(10, 0.1), D=reaches, p=1, alpha=1)
    peer_seconds, theirs = best_of(lambda: model.fit_predict(labelled, truth[labelled]), 1)

    command = ["classify", "stored.npz", "--labels", "given.csv", "--priors", "equal", "-o", "labels.npy"]
    rows = [["GraphLearning", duration(peer_seconds), ""]]
    for threads in (1, os.cpu_count()):
        seconds = min(ours(*command, "--threads", threads)["seconds"]["labels"] for _ in range(5))
        rows.append([f"peikonal, {threads} thread{'s' * (threads != 1)}", duration(seconds), f"{peer_seconds / seconds:.0f}"])
    plain = min(ours(*command[:4], "--threads", 1)["seconds"]["labels"] for _ in range(5))
    rows.append(["peikonal, 1 thread, without the priors", duration(plain), ""])
    # Each meets the priors to its own tolerance, so a few border points may differ.
    same = (np.load("labels.npy")["label"].astype(int) == theirs).mean()
    if same < 0.99:
        sys.exit(f"only {same:.1%} of the labels agree")
    table([f"Ten solves and the priors ({same:.1%} of labels agree)", "Time", "Times faster"], rows)


def exact_lengths(shape: str, cloud: np.ndarray) -> np.ndarray:
    if shape == "half-sphere":
        return np.arccos(np.clip(cloud @ cloud[0], -1, 1))
    angle = np.hypot(cloud[:, 0], cloud[:, 2])
    along = (angle * np.sqrt(1 + angle**2) + np.arcsinh(angle)) / 2
    return np.hypot(along - along[0], cloud[:, 1] - cloud[0, 1])


def lengths() -> None:
    rows = []
    for shape in ("swiss-roll", "half-sphere"):
        errors: dict[str, list[float]] = {}
        for seed in range(5):
            ours("generate", f"shape:{shape}", "--seed", seed, "-o", "cloud.npy")
            cloud = np.load("cloud.npy")
            found = {"heat method, clean": potpourri3d.PointCloudHeatSolver(cloud).compute_distance(0)}
            for case, options in {"clean": [], "50 added edges": ["--corrupt", 50], "50 added, suspects cut": ["--corrupt", 50, "--cut-suspects"]}.items():
                ours("distance", f"shape:{shape}", "--seed", seed, "--source", 0, "--units", "length", *options, "-o", "result.npy")
                found |= {f"{name}, {case}": np.load("result.npy")[column] for name, column in (("p-eikonal", "p_eikonal"), ("Dijkstra", "dijkstra"))}
            for name, values in found.items():
                errors.setdefault(name, []).append(100 * np.abs(values[1:] / exact_lengths(shape, cloud)[1:] - 1).mean())
        rows.append({name: f"{np.mean(values):.2f} ({min(values):.2f}–{max(values):.2f})" for name, values in errors.items()})
    table(["Mean error, % (range over 5 seeds)", "Swiss roll", "Half-sphere"], ([name, rows[0][name], rows[1][name]] for name in sorted(rows[0], key=str.lower, reverse=True)))


def measured(*arguments: object) -> list[str]:
    """Wall time and peak memory of one command. A direct child would inherit this process's peak, hence GNU time."""
    start = time.perf_counter()
    done = subprocess.run(["time", "-f", "%M", PROGRAM, *map(str, arguments)], capture_output=True, text=True, check=True)
    return [f"{duration(time.perf_counter() - start)}, {int(done.stderr.split()[-1]) / 976.6:,.0f} MB"]


def scaling() -> None:
    def row(points: int) -> list[str]:
        cells = [f"{points:,}"]
        for name in ("cloud.csv", "cloud.npy", "cloud.ply"):
            ours("generate", "shape:swiss-roll", "--points", points, "-o", name)
            cells += measured("info", name)
        return cells + measured("distance", "cloud.ply", "--knn", 20, "--source", 0)

    table(["Points", "Read CSV", "Read NPY", "Read PLY", "PLY to both solutions"], map(row, (100_000, 1_000_000, 10_000_000)))


if __name__ == "__main__":
    tasks: dict[str, Callable[..., None]] = {task.__name__: task for task in (solves, powers, neighbours, trial, lengths, scaling)}
    chosen, paths = (sys.argv[1:2] or ["solves"])[0], [str(Path(path).resolve()) for path in sys.argv[2:]]
    if chosen not in tasks:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        tasks[chosen](*paths)
