#!/usr/bin/env python3
"""Checks that every file in a folder gives the count, centroid and bounds listed in its expected.tsv.

usage: check_files.py PEIKONAL FOLDER
"""

import csv
import json
import subprocess
import sys
from pathlib import Path


def problems(program: str, path: Path, expected: dict[str, str]) -> list[str]:
    done = subprocess.run([program, "info", path, "--json"], capture_output=True, text=True, check=False)
    if done.returncode:
        return [done.stderr.strip()]
    info = json.loads(done.stdout)
    found = [] if info["points"] == int(expected["points"]) else [f"{info['points']} points, not {expected['points']}"]
    largest = max(abs(float(expected[end + axis])) for end in ("min", "max") for axis in "xyz")
    # The expected values of ASCII PLY files went through single precision.
    is_ascii_ply = b"format ascii" in path.read_bytes()[:200]
    allowed = largest * (1e-6 if is_ascii_ply else 1e-10)
    for key, prefix in (("centroid", "c"), ("min", "min"), ("max", "max")):
        for axis, value in zip("xyz", info[key] + [0.0, 0.0]):
            if not abs(value - float(expected[prefix + axis])) <= allowed:
                found.append(f"{key} {axis} is {value}, not {expected[prefix + axis]}")
    return found


def main(program: str, folder: Path) -> int:
    with open(folder / "expected.tsv", newline="") as table:
        results = {row["file"]: problems(program, folder / row["file"], row) for row in csv.DictReader(table, delimiter="\t")}
    failed = {name: found for name, found in results.items() if found}
    for name, found in failed.items():
        print(f"{name}: {'; '.join(found)}")
    print(f"{len(results) - len(failed)} passed, {len(failed)} failed")
    return 1 if failed or not results else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
