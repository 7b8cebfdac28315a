#!/usr/bin/env python3
"""Measures girths and areas on real surfaces against trimesh: from their faces, and from noisy samples of them.

usage: girths.py PEIKONAL FOLDER [SEED] [SAMPLES]

FOLDER is as for surfaces.py. Each girth is at a random place. On the mesh it is compared with trimesh's section in
the same plane, and from samples with that of the mesh in the plane that the samples gave.
Needs numpy, scipy, trimesh, shapely, networkx and rtree.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import trimesh

PLACES = 20
NOISE_IN_SPACINGS = 0.3
# A limb's section has at least this share of the area of a circle with its length.
ROUND = 0.9


def measure(shape: Any, places: np.ndarray) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "surface.ply"
        shape.export(path)
        girths = ["--girth=" + ",".join(map(str, place)) for place in places]
        done = subprocess.run([sys.argv[1], "measure", path, "--area", "--json", *girths], capture_output=True, check=True)
    return json.loads(done.stdout)


def error(mesh: trimesh.Trimesh, girth: dict[str, Any]) -> float:
    """In per cent, against the section's loop that passes nearest to the place."""
    section = mesh.section(plane_origin=girth["place"], plane_normal=girth["normal"])
    if section is None or not section.discrete:
        return np.inf

    def gap(loop: np.ndarray) -> float:
        steps, offsets = np.diff(loop, axis=0), girth["place"] - loop[:-1]
        shares = np.clip((steps * offsets).sum(1) / (steps * steps).sum(1), 0, 1)
        return np.linalg.norm(offsets - shares[:, None] * steps, axis=1).min()

    length = np.linalg.norm(np.diff(min(section.discrete, key=gap), axis=0), axis=1).sum()
    return 100 * (girth["length"] / length - 1)


def report(name: str, mesh: trimesh.Trimesh, found: dict[str, Any], within: float) -> list[dict[str, Any]]:
    """Returns the girths, each with its error."""
    girths = [girth | {"error": abs(error(mesh, girth)) if girth["length"] else np.inf} for girth in found["girths"]]
    errors = np.array([girth["error"] for girth in girths])
    area = f"{100 * (found['area'] / mesh.area - 1):+.2f}%" + ", doubted" * bool(found["areas"][0]["doubt"])
    print(f"| {name} | {area} | {np.median(errors):.2f}% | {(errors <= within).sum()} of {len(errors)} |", flush=True)
    return girths


def main() -> None:
    seed = int(sys.argv[3]) if len(sys.argv) > 3 else 0
    count = int(sys.argv[4]) if len(sys.argv) > 4 else 30_000
    for kind, within in (("faces", 0.2), ("noisy samples", 1.5)):
        print(f"\n| From {kind} | Area's error | Girths' median error | Within {within}% |\n| --- | --- | --- | --- |")
        girths = []
        for file in sorted(Path(sys.argv[2]).glob("*.npz")):
            surface = np.load(file)
            mesh = trimesh.Trimesh(surface["vertices"], surface["faces"])
            places = trimesh.sample.sample_surface(mesh, PLACES, seed=seed)[0]
            shape: Any = mesh
            if kind != "faces":
                points = trimesh.sample.sample_surface(mesh, count, seed=seed + 1)[0]
                noise = NOISE_IN_SPACINGS * np.sqrt(mesh.area / count)
                shape = trimesh.PointCloud(np.random.default_rng(seed).normal(points, noise))
            girths += report(file.stem, mesh, measure(shape, places), within)
        trusted = [girth for girth in girths if not girth["doubt"]]
        round_ones = [girth for girth in trusted if 4 * np.pi * girth["area"] > ROUND * girth["length"] ** 2]
        for name, chosen in (("all", girths), ("those not doubted", trusted), ("the round ones among those", round_ones)):
            errors = np.array([girth["error"] for girth in chosen])
            counts = f"{(errors <= within).sum()} of {len(errors)} are within {within}%, and {(errors <= 2 * within).sum()} within twice that"
            print(f"Of {name}, {counts}; the median is {np.median(errors):.2f}% out, and the worst {errors.max():.2g}%")


if __name__ == "__main__":
    main()
