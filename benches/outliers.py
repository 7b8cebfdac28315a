#!/usr/bin/env python3
"""Compares `peikonal outliers` with its peers, on tables with known outliers and on scans with added junk.

usage: outliers.py PEIKONAL TABLES SURFACES
TABLES is a folder of ADBench's .npz files (X, y), and SURFACES one of meshes as .npz files (vertices, faces).
Needs numpy, scipy and scikit-learn.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree
from sklearn.ensemble import IsolationForest
from sklearn.metrics import roc_auc_score
from sklearn.neighbors import LocalOutlierFactor

SCAN_POINTS = 30_000
STRAY_SHARES = (0.02, 0.1)
CLUMPS = 3
CLUMP_POINTS = 100


def run(program: str, values: np.ndarray, *options: str) -> tuple[np.ndarray, float]:
    """The columns that the command writes, and the seconds that it takes."""
    with tempfile.TemporaryDirectory() as folder:
        given, written = Path(folder, "in.npy"), Path(folder, "out.npy")
        np.save(given, values)
        started = time.perf_counter()
        subprocess.run([program, "outliers", given, *options, "-o", written], check=True, capture_output=True)
        return np.load(written), time.perf_counter() - started


def tables(program: str, folder: Path) -> None:
    print("AUC: peikonal, isolation forest, fifth neighbour, local outlier factor")
    rows = []
    for path in sorted(folder.glob("*.npz")):
        values, truth = np.load(path)["X"].astype(float), np.load(path)["y"]
        deviations = values.std(axis=0)
        standard = (values - values.mean(axis=0)) / np.where(deviations > 0, deviations, 1)
        scores = [
            run(program, values)[0]["score"],
            -IsolationForest(random_state=0).fit(values).score_samples(values),
            cKDTree(standard).query(standard, [6])[0][:, 0],
            -LocalOutlierFactor().fit(standard).negative_outlier_factor_,
        ]
        rows.append([roc_auc_score(truth, score) for score in scores])
        print(f"{path.stem:14}", np.round(rows[-1], 3), flush=True)
    print(f"{'mean':14}", np.mean(rows, axis=0).round(3))


def scan_of(path: Path, count: int, random: np.random.Generator) -> tuple[np.ndarray, float]:
    """Points spread evenly over a mesh, with noise of 0.3 spacings; and that spacing."""
    triangles = np.load(path)["vertices"][np.load(path)["faces"]]
    sides = triangles[:, 1:] - triangles[:, :1]
    areas = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1) / 2
    drawn = triangles[random.choice(len(areas), count, p=areas / areas.sum())]
    spacing = float(np.sqrt(areas.sum() / count))
    points = np.einsum("pc,pcx->px", random.dirichlet(np.ones(3), count), drawn)
    return points + random.normal(0, 0.3 * spacing, points.shape), spacing


def junk_around(scan: np.ndarray, spacing: float, share: float, random: np.random.Generator) -> np.ndarray:
    """Lone strays at least 5 spacings off the scan, and dense clumps at least 15 off."""
    strays = random.uniform(scan.min(axis=0), scan.max(axis=0), (int(share * len(scan)), 3))
    gaps = cKDTree(scan).query(strays)[0] / spacing
    clumps = [random.normal(centre, 1.5 * spacing, (CLUMP_POINTS, 3)) for centre in strays[gaps > 15][:CLUMPS]]
    return np.vstack([strays[gaps > 5], *clumps])


def scans(program: str, folder: Path) -> None:
    random = np.random.default_rng(7)
    paths = sorted(folder.glob("*.npz"))
    clean = [scan_of(path, SCAN_POINTS, random) for path in paths]
    cut = [run(program, scan)[0]["outlier"].mean() for scan, _ in clean]
    print(f"Clean scans lose {100 * np.mean(cut):.3f}% at the suggested threshold")
    print("% of the junk among as many top scores: peikonal, 20 neighbours' mean distance, local outlier factor;")
    print("% of the junk, and of the scan, above the suggested threshold")
    for share in STRAY_SHARES:
        rows = []
        for scan, spacing in clean:
            junk = junk_around(scan, spacing, share, random)
            points = np.vstack([junk, scan])
            found = run(program, points)[0]
            scores = [
                found["score"],
                cKDTree(points).query(points, 21)[0].mean(axis=1),
                -LocalOutlierFactor().fit(points).negative_outlier_factor_,
            ]
            row = [np.mean(np.argsort(score)[-len(junk) :] < len(junk)) for score in scores]
            rows.append([*row, found["outlier"][: len(junk)].mean(), found["outlier"][len(junk) :].mean()])
        print(f"{share:.0%} strays", (100 * np.mean(rows, axis=0)).round(2), flush=True)
    scan, spacing = scan_of(paths[0], 1_000_000, random)
    junk = junk_around(scan, spacing, STRAY_SHARES[0], random)
    found, seconds = run(program, np.vstack([junk, scan]))
    print(f"A million points: {seconds:.1f} s, and {found['outlier'][: len(junk)].mean():.1%} of the junk is marked")


if __name__ == "__main__":
    np.set_printoptions(suppress=True)
    tables(sys.argv[1], Path(sys.argv[2]))
    scans(sys.argv[1], Path(sys.argv[3]))
