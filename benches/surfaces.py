#!/usr/bin/env python3
"""Measures the error and the time of lengths on real surfaces, beside the heat method and SciPy;
and then the cost of a vertex on smooth meshes of growing size.

usage: surfaces.py PEIKONAL FOLDER [SAMPLES]

FOLDER holds one .npz a surface, with `vertices`, `faces`, `source`, the same surface subdivided as
`fine_vertices` and `fine_faces` (the original vertices first), and `exact`, each fine vertex's
distance from the source. pygeodesic gives that. Needs numpy, scipy, potpourri3d and GNU time.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import potpourri3d  # type: ignore[import-untyped]
from scipy.sparse import csgraph, csr_matrix  # type: ignore[import-untyped]
from scipy.spatial import KDTree  # type: ignore[import-untyped]

NOISE_IN_SPACINGS = 0.3
STRAY_SHARE = 0.02
SCIPY_NEIGHBOURS = 20
# Nearer than this share of the range, a relative error says little.
NEAR = 0.05
REPEATS = 3
MESH_SIDES = (317, 447, 448, 708, 1000, 1415)


@dataclass
class Problem:
    points: np.ndarray
    faces: np.ndarray
    source: int
    # Of the first points; any others are strays.
    exact: np.ndarray


def problems(file: Path, count: int) -> dict[str, Problem]:
    surface = np.load(file)
    random = np.random.default_rng(1)
    vertices = surface["vertices"]
    mesh = Problem(vertices, surface["faces"], int(surface["source"]), surface["exact"][: len(vertices)])
    bare = replace(mesh, faces=np.empty((0, 3), int))

    triangles = surface["fine_vertices"][surface["fine_faces"]]
    sides = triangles[:, 1:] - triangles[:, :1]
    areas = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1) / 2
    drawn = random.choice(len(areas), count, p=areas / areas.sum())
    weights = random.dirichlet(np.ones(3), count)
    points = np.einsum("nc,ncx->nx", weights, triangles[drawn])
    exact = np.einsum("nc,nc->n", weights, surface["exact"][surface["fine_faces"][drawn]])
    points[0] = vertices[mesh.source]
    exact[0] = 0
    sampled = Problem(points, bare.faces, 0, exact)

    noise = NOISE_IN_SPACINGS * np.sqrt(areas.sum() / count)
    noisy = replace(sampled, points=random.normal(points, noise))
    strays = random.uniform(vertices.min(0), vertices.max(0), (int(STRAY_SHARE * count), 3))
    return {
        "Mesh with faces": mesh,
        "Its vertices alone": bare,
        f"{count:,} samples": sampled,
        "With noise": noisy,
        "With noise and 2% strays": replace(noisy, points=np.vstack([noisy.points, strays])),
    }


def write_ply(problem: Problem, path: Path) -> None:
    header = (
        f"ply\nformat binary_little_endian 1.0\nelement vertex {len(problem.points)}\n"
        "property double x\nproperty double y\nproperty double z\n"
        f"element face {len(problem.faces)}\nproperty list int int vertex_indices\nend_header\n"
    )
    lists = np.column_stack([np.full(len(problem.faces), 3), problem.faces])
    path.write_bytes(header.encode() + problem.points.astype("<f8").tobytes() + lists.astype("<i4").tobytes())


def ours(program: str, problem: Problem) -> list[np.ndarray]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_ply(problem, folder / "in.ply")
        options = ["--source", str(problem.source), "--units", "length", "-o", str(folder / "out.npy")]
        subprocess.run([program, "distance", str(folder / "in.ply"), *options], check=True, capture_output=True)
        result = np.load(folder / "out.npy")
    return [result["dijkstra"], result["p_eikonal"]]


def heat_method(problem: Problem) -> list[np.ndarray]:
    if len(problem.faces):
        solver = potpourri3d.MeshHeatMethodDistanceSolver(problem.points, problem.faces)
    else:
        solver = potpourri3d.PointCloudHeatSolver(problem.points)
    return [solver.compute_distance(problem.source)]


def scipy_dijkstra(problem: Problem) -> list[np.ndarray]:
    count = len(problem.points)
    lengths, ends = KDTree(problem.points).query(problem.points, SCIPY_NEIGHBOURS + 1)
    starts = np.repeat(np.arange(count), SCIPY_NEIGHBOURS)
    graph = csr_matrix((lengths[:, 1:].ravel(), (starts, ends[:, 1:].ravel())), (count, count))
    return [csgraph.dijkstra(graph, directed=False, indices=problem.source)]


def percent_error(lengths: np.ndarray, exact: np.ndarray) -> float:
    """An unreached point counts as 100%."""
    far = exact > NEAR * exact.max()
    errors = np.abs(lengths[: len(exact)][far] - exact[far]) / exact[far]
    return float(100 * np.fmin(errors, 1).mean())


def wavy_square(side: int) -> Problem:
    """Bent along x alone, so that it lies flat and its lengths are known."""
    x, y = (axis.ravel() for axis in np.meshgrid(*[np.linspace(0, 1, side)] * 2))
    points = np.column_stack([x, y, 0.1 * np.sin(7 * x)])
    steps = np.linalg.norm(np.diff(points[:side], axis=0), axis=1)
    along = np.tile(np.r_[0, np.cumsum(steps)], side)
    first = (np.arange(side - 1)[:, None] * side + np.arange(side - 1)).reshape(-1, 1)
    faces = np.vstack([first + [0, 1, side + 1], first + [0, side + 1, side]])
    return Problem(points, faces, 0, np.hypot(along, y))


def print_costs_by_size(program: str) -> None:
    print("\n| Vertices | Seconds | kB a vertex | Dijkstra's error, % | p-eikonal's |")
    print("| --- " * 5 + "|")
    for side in MESH_SIDES:
        problem = wavy_square(side)
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            write_ply(problem, folder / "in.ply")
            command = [program, "distance", folder / "in.ply", "--source", "0", "--units", "length"]
            # A child of this process would count this one's memory as its own.
            timed = ["/usr/bin/time", "-f", "%e %M", *command, "-o", folder / "out.npy"]
            seconds, kilobytes = subprocess.run(list(map(str, timed)), check=True, capture_output=True, text=True).stderr.split()[-2:]
            result = np.load(folder / "out.npy")
        errors = [f"{percent_error(result[method], problem.exact):.3f}" for method in ("dijkstra", "p_eikonal")]
        print("| " + " | ".join([f"{side**2:,}", seconds, f"{int(kilobytes) / side**2:.2f}", *errors]) + " |")


def main(program: str, folder: Path, count: int) -> None:
    solvers: list[Callable[[Problem], list[np.ndarray]]] = [
        lambda problem: ours(program, problem),
        heat_method,
        scipy_dijkstra,
    ]
    errors: dict[str, list[list[float]]] = {}
    seconds: dict[str, list[list[float]]] = {}
    for file in sorted(folder.glob("*.npz")):
        for kind, problem in problems(file, count).items():
            errors.setdefault(kind, []).append([])
            seconds.setdefault(kind, []).append([])
            for solve in solvers:
                times = []
                for _ in range(REPEATS):
                    start = time.perf_counter()
                    found = solve(problem)
                    times.append(time.perf_counter() - start)
                seconds[kind][-1].append(min(times))
                errors[kind][-1] += [percent_error(lengths, problem.exact) for lengths in found]

    print("| Error, % | Dijkstra | p-eikonal | Heat method | SciPy | Seconds, both of ours | Heat method |")
    print("| --- " * 7 + "|")
    for kind, rows in errors.items():
        cells = [f"{median:.2f} ({worst:.2f})" for median, worst in zip(np.median(rows, 0), np.max(rows, 0))]
        cells += [f"{median:.3f}" for median in np.median(seconds[kind], 0)[:2]]
        print("| " + " | ".join([kind, *cells]) + " |")
    print_costs_by_size(program)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]) if len(sys.argv) > 3 else 30_000)
