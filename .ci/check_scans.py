#!/usr/bin/env python3
"""Checks LAS and LAZ against laspy, and exported meshes against plyfile.

usage: check_scans.py PEIKONAL
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import laspy
import numpy as np
from plyfile import PlyData

PROGRAM = Path(sys.argv[1]).resolve()
# More than one compressed chunk.
POINTS = 60_000
SYSTEM = 'PROJCS["Site grid",UNIT["foot",0.3048]]'


def run(folder: Path, line: str) -> None:
    subprocess.run([PROGRAM, *line.split()], cwd=folder, check=True, capture_output=True)


def random_scan(version: str, point_format: int) -> laspy.LasData:
    random = np.random.default_rng(point_format)
    header = laspy.LasHeader(version=version, point_format=point_format)
    header.scales = np.array([0.001, 0.002, 0.01])
    header.offsets = np.array([5e5, 4e6, -3.0])
    header.add_extra_dim(laspy.ExtraBytesParams("score", "float32"))
    header.vlrs.append(laspy.vlrs.known.WktCoordinateSystemVlr(SYSTEM))
    scan = laspy.LasData(header)
    scan.X, scan.Y, scan.Z = random.integers(-(10**6), 10**6, (3, POINTS))
    scan.classification = random.integers(1, 4, POINTS)
    scan.return_number = random.integers(1, 4, POINTS)
    scan.intensity = random.integers(0, 2**16, POINTS)
    scan.score = random.random(POINTS)
    return scan


def a_cropped_scan_keeps_its_records(folder: Path, version: str, point_format: int) -> None:
    scan = random_scan(version, point_format)
    scan.write(folder / "in.laz")
    is_ground = np.asarray(scan.classification) == 2
    for name in ("out.las", "out.laz", "out.csv"):
        run(folder, f"generate in.laz --keep classification=2 -o {name}")
    for name in ("out.las", "out.laz"):
        left = laspy.read(folder / name)
        assert np.array_equal(left.points.array, scan.points.array[is_ground])
        assert np.array_equal(left.xyz, scan.xyz[is_ground])
        assert np.array_equal(left.header.mins, left.xyz.min(axis=0))
        assert left.header.number_of_points_by_return[1] == np.sum(left.return_number == 2)
        assert left.header.vlrs.get("WktCoordinateSystemVlr")[0].string == SYSTEM
    table = np.genfromtxt(folder / "out.csv", delimiter=",", names=True)
    assert np.array_equal(table["index"], np.flatnonzero(is_ground))
    for column in ("x", "y", "z", "intensity", "return_number", "score"):
        assert np.array_equal(table[column], np.asarray(scan[column])[is_ground]), column


def a_mesh_keeps_the_names_that_others_rely_on(folder: Path) -> None:
    corners = ["0 0 0", "1 0 0", "0 1 0", "9 0 0", "9 1 0", "8 0 0"]
    vertices = "".join(f"{corner} 0 0 1 255 128 0\n" for corner in corners)
    (folder / "in.off").write_text(f"CNOFF\n6 2 0\n{vertices}3 0 1 2\n3 3 4 5\n")
    run(folder, "generate in.off --keep piece:4 -o left.ply")
    left = PlyData.read(folder / "left.ply")
    assert list(left["vertex"]["nz"]) == [1, 1, 1]
    assert list(left["vertex"]["green"]) == [128, 128, 128]
    assert list(left["face"]["vertex_indices"][0]) == [0, 1, 2]

    run(folder, "distance in.off --source 0 --units length -o lengths.ply")
    lengths = PlyData.read(folder / "lengths.ply")["vertex"]
    assert np.isinf(lengths["scalar_dijkstra"][3]) and np.isfinite(lengths["quality"]).all()

    run(folder, "generate in.off -o mesh.laz")
    mesh = laspy.read(folder / "mesh.laz")
    assert np.allclose(mesh.xyz, np.loadtxt(corners), rtol=0, atol=1e-8)
    assert list(mesh.nz) == [1] * 6 and list(mesh.red) == [65535] * 6


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        for version, point_format in [("1.1", 1), ("1.2", 3), ("1.3", 2), ("1.4", 6), ("1.4", 8)]:
            a_cropped_scan_keeps_its_records(Path(name), version, point_format)
        a_mesh_keeps_the_names_that_others_rely_on(Path(name))
    print("laspy and plyfile agree")


if __name__ == "__main__":
    main()
