#!/usr/bin/env python3
"""Records what release 0.1 accepts and answers, for tests/released. Needs numpy.

usage: make.py PROGRAM, where PROGRAM is a build of release 0.1 and of no later one
"""

import csv
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
PROGRAM = Path(sys.argv[1]).resolve()
MOST_ROWS = 130

# Values for the options whose help has no "possible values": each spelling that is taken.
VALUES = {
    "--alpha": "1 -0.5",
    "--candidates": "0.1 all",
    "--colour-by": "class",
    "--columns": "x,y 2-5",
    "--encoding": "windows-1251",
    "--grid": "corrupt=0,10 p=1,2 alpha=-1,1 epsilon=0.1,0.2 knn=5,9",
    "--method": "p-eikonal,poisson",
    "--noise": "0 0.1",
    "--outliers": "0.1",
    "--output": "out.csv",
    "--priors": "none equal truth 0.3,0.7",
    "--separator": "| tab \\t space comma semicolon",
    "--size": "3000 300x150 300×150px 180x90mm 7in",
    "--source": "0 0,17",
    "--title": "A -a",
    "--view": "30,20 -30,-20",
    "-o": "out.csv",
}
VALUES_BY_PLACEHOLDER = {
    "COLUMN|FILE": "class",
    "FILE": "file.csv",
    "N,…": "1 1,2",
    **dict.fromkeys(["E", "P", "R", "W", "X", "DPI"], "1.5"),
    **dict.fromkeys(["D", "K", "M", "N", "S"], "2"),
}

# Between them these give every key of --json, and every layout of a file of numbers.
FILES = "-o out.csv -o out.npy -o out.ply"
FIGURE = "-o out.png --size 200"
CALLS = [
    "presets",
    "info table.csv",
    "info images.npz",
    "generate table.csv -o out.csv",
    "generate table.csv -o out.npy",
    "generate table.csv --features pca -o out.csv",
    "generate mesh.ply -o out.ply",
    "generate shape:two-moons --points 50 -o out.csv",
    "generate shape:helix --points 50 -o out.npy",
    (f"distance shape:half-sphere --points 300 --source 0 --corrupt 3 {FILES} {FIGURE}"
    " --colour-by change --suspects suspects.csv"),
    (f"distance shape:half-sphere --points 300 --source 0 --units length -o out.csv {FIGURE}"
    " --colour-by error"),
    f"distance mesh.ply --source 0 --method dijkstra {FILES} {FIGURE} --colour-by colours",
    f"distance table.csv --source 0 {FILES}",
    "distance edges.csv --source 0 -o out.csv",
    f"depth shape:mixture --points 120 {FILES}",
    f"depth shape:mixture --points 120 --method both --three-medians --outliers 0.1 {FILES}",
    f"depth table.csv --by species --outliers 0.1 --rows kept {FILES}",
    f"classify shape:two-moons --points 120 --per-class 2 {FILES} {FIGURE} --colour-by margin",
    "classify table.csv --per-class 2 --method p-eikonal,dijkstra,poisson -o out.csv",
    "classify table.csv --per-class 2 --method both --priors equal -o out.csv",
    "trials table.csv --trials 2 --per-class 1 -o out.csv",
    "study robustness shape:disc --points 300 --corrupt 2 --repeats 1 -o out.csv",
    "study towards-dijkstra shape:disc --points 300 -o out.csv",
    "study convergence --points 2000 --repeats 1 -o out.csv",
    "study cones --epsilon 0.02 -o out.csv",
    "figure shape:disc --points 100 --size 100 -o out.svg -o out.pdf -o out.gif -o out.peikonal",
]

CLICKED = [
    {"name": "oak", "colour": [200, 30, 90], "rows": [2, 5, 62]},
    {"name": "ash", "colour": [20, 130, 90], "rows": [0, 99]},
    {"name": "elm", "colour": [20, 30, 190], "rows": [1]},
]
# The call that saves each scene, and then the settings that only the window can make.
SAVED_SCENES = {
    "compare-file": ("figure scan.ply --corrupt 8", {}),
    "compare-shape": ("figure shape:half-sphere --points 4400 --corrupt 8", {}),
    "compare-700-points": ("figure shape:helix --points 700", {}),
    "compare-1500-points": ("figure shape:ring --points 1500 --rim", {}),
    "compare-100001-points": ("figure shape:disc --points 100001 --method p-eikonal", {}),
    "compare-400001-points": ("figure shape:disc --points 400001 --method p-eikonal", {}),
    "compare-table": ("figure table.csv --alpha 1 -p 2", {}),
    "compare-rim": ("figure mesh.ply --rim", {}),
    "compare-connected": ("figure scan.ply --epsilon 0.5 --connect --source 5 --source-radius 2", {}),
    "compare-edges": ("figure table.csv --edges edges.csv --source 0 --alpha 1", {}),
    "lengths-file": ("figure scan.ply --units length --corrupt 8", {}),
    "lengths-file-cut": ("figure scan.ply --units length --corrupt 8 --cut-suspects", {}),
    "lengths-mesh": ("figure mesh.ply --units length --source 7,300", {}),
    "lengths-shape": ("figure shape:swiss-roll --points 3000 --units length --corrupt 8", {}),
    "lengths-shape-cut": (
        "figure shape:swiss-roll --points 3000 --strays 20 --units length --corrupt 8 --cut-suspects",
        {},
    ),
    "depth-file": ("depth scan.ply --outliers 0.05 --candidates 0.01", {}),
    "depth-outliers": ("depth table.csv --outliers 0.1 --method both --three-medians", {}),
    "depth-by-class": ("depth table.csv --by species --outliers 0.1 --candidates all", {}),
    "classify-drawn": (
        "classify table.csv --per-class 2 --seed 3 --method both,poisson --priors truth",
        {},
    ),
    "classify-clicked": ("figure table.csv --tab classify", {"given": {"clicked": CLICKED}}),
    "classify-column": ("classify table.csv --labels known --truth species --method both", {}),
    "classify-file": ("classify table.csv --labels labels.csv --features pca --priors equal", {}),
    "classify-images": ("classify images.npz --features gradients --per-class 1", {}),
    "study-robustness": ("study robustness mesh.ply --corrupt 5 --repeats 2", {}),
    "study-towards-dijkstra": ("study towards-dijkstra mesh.ply", {}),
    "study-convergence": ("study convergence --points 2000 --repeats 1", {}),
    "study-cones": ("study cones --epsilon 0.02", {}),
    "study-trials": ("trials table.csv --trials 4 --per-class 1,3", {}),
}


def on_file(name: str, **settings) -> dict:
    return {"data": {"input": {"file": {"path": name}}}, **settings}


SPARSE_SCENES = {
    "sparse-empty": {},
    "sparse-compare": on_file("scan.ply", corruption={"edges": 5}),
    "sparse-lengths": on_file("scan.ply", compare={"units": "length"}),
    "sparse-depth": on_file("table.csv", tab="depth", depth={"outliers": 0.1}),
    "sparse-classify": on_file("table.csv", tab="classify"),
    "sparse-study-robustness": on_file("table.csv", tab="studies"),
    "sparse-study-trials": on_file("table.csv", tab="studies", study={"kind": "trials"}),
}
PICTURE_SCENE = "figure scan.ply --source 5 --units length --corrupt 4 --size 160 -o figure.png"


def run(folder: Path, line: str) -> str:
    command = [PROGRAM, *line.split()]
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def write_text(path: Path, lines: list[str]) -> None:
    path.write_text("\n".join(lines) + "\n")


def write_scan(path: Path, random: np.random.Generator) -> None:
    """An unevenly sampled roll, a few strays, and an island that no edge reaches."""
    turn = 4.7 + 7 * random.random(2080) ** 1.3
    roll = np.c_[turn * np.cos(turn), 12 * random.random(2080), turn * np.sin(turn)]
    strays = random.uniform([-9, 0, -10], [8, 12, 8], (10, 3))
    island = random.normal([30, 6, 0], [1, 1, 0.05], (110, 3))
    points = np.r_[roll + random.normal(0, 0.03, roll.shape), strays, island].astype("<f4")
    header = ["ply", "format binary_little_endian 1.0", f"element vertex {len(points)}"]
    header += [f"property float {axis}" for axis in "xyz"] + ["end_header", ""]
    path.write_bytes("\n".join(header).encode() + points.tobytes())


def write_mesh(path: Path, random: np.random.Generator) -> None:
    """A wavy sheet with colours and faces."""
    side = 18
    points = []
    for point in range(side * side):
        x, y = np.array(divmod(point, side)) + random.uniform(-0.3, 0.3, 2)
        points.append(f"{x:.3f} {y:.3f} {2 * np.sin(x / 3):.3f} {point % 256} 90 30")
    corners = [side * row + column for row in range(side - 1) for column in range(side - 1)]
    faces = [f"4 {a} {a + 1} {a + side + 1} {a + side}" for a in corners]
    header = ["ply", "format ascii 1.0", f"element vertex {len(points)}"]
    header += [f"property float {axis}" for axis in "xyz"]
    header += [f"property uchar {channel}" for channel in ("red", "green", "blue")]
    header += [f"element face {len(faces)}", "property list uchar int vertex_indices", "end_header"]
    write_text(path, header + points + faces)


def write_table(path: Path, random: np.random.Generator) -> None:
    """Three classes in unlike units: the mass swamps the columns that tell them apart."""
    rows = []
    for row in range(120):
        kind = row % 3
        name = ["ash", "elm", "oak"][kind]
        length = random.normal(40 + 6 * kind, 2)
        width = random.normal([0.18, 0.15, 0.2][kind], 0.005)
        mass = random.normal(3700 + 500 * kind, 350)
        age = random.normal(5, 1)
        known = name if row < 9 else ""
        rows.append(f"{length:.1f},{width:.4f},{mass:.1f},{age:.2f},{name},{known}")
    rows[50] = ",,,,oak,"
    rows[70] = rows[40]
    write_text(path, ["length_mm,width_m,mass_g,age_years,species,known"] + rows)


def write_images(path: Path, random: np.random.Generator) -> None:
    """Noisy stripes, across or down."""
    labels = np.arange(40) % 2
    images = []
    for label in labels:
        wave = np.sin(np.indices((12, 12))[label] * random.uniform(0.7, 1.4) + random.uniform(0, 6))
        images.append(128 + 70 * wave + random.uniform(-55, 55, wave.shape))
    np.savez_compressed(path, data=np.array(images, "u1"), labels=labels.astype("u1"))


def write_inputs(folder: Path) -> None:
    random = np.random.default_rng(1)
    write_scan(folder / "scan.ply", random)
    write_mesh(folder / "mesh.ply", random)
    write_table(folder / "table.csv", random)
    write_images(folder / "images.npz", random)
    edges = [f"{row},{(row + step) % 120},{1 / step}" for row in range(120) for step in (1, 8)]
    write_text(folder / "edges.csv", ["from,to,weight"] + edges)
    write_text(folder / "labels.csv", ["index,label", "12,ash", "13,elm", "14,oak"])


def options_of(command: str) -> list[tuple[str, str]]:
    """Each option in a command's help, with the values to try."""
    options = []
    for entry in re.split(r"\n(?= {2}-\w| {6}--)", run(HERE, f"{command} -h"))[1:]:
        entry = " ".join(entry.split("\n\n")[0].split())
        names, placeholder = re.match(r"(-[\w-]+(?:, --[\w-]+)?)(?: <(.*?)>)?", entry).groups()
        listed = re.search(r"\[possible values: (.*?)\]", entry)
        for name in names.split(", "):
            values = listed[1].replace(",", "") if listed else ""
            if placeholder and not listed:
                values = VALUES.get(name) or VALUES_BY_PLACEHOLDER[placeholder]
            elif placeholder and placeholder.endswith("…"):
                values += " " + VALUES[name]
            options.append((name, values))
    return options


def record_options() -> None:
    listing = run(HERE, "-h").split("Commands:\n")[1].split("\n\n")[0]
    commands = [name for name in re.findall(r"^  (\w+)", listing, re.MULTILINE) if name != "help"]
    takers = {}
    for command in commands:
        for option in options_of(command):
            takers.setdefault(option, []).append(command)
    rows = [f'{name},"{values}",{" ".join(names)}' for (name, values), names in takers.items()]
    write_text(HERE / "options.csv", ["option,values,commands"] + sorted(rows))


def keys_of(value, path: str = "") -> set[str]:
    """The paths to the innermost values, as `add_keys` in tests/released/outputs.rs spells them."""
    if isinstance(value, dict):
        inner = [keys_of(item, f"{path}.{key}") for key, item in value.items()]
        return set().union(*inner) or {path}
    if isinstance(value, list):
        return set().union(*(keys_of(item, f"{path}[]") for item in value)) or {path}
    kinds = {bool: ": boolean", int: ": number", float: ": number", str: ": text"}
    return {path + kinds.get(type(value), "")}


def columns_of(path: Path) -> list[str]:
    if path.suffix == ".csv":
        return path.read_text().splitlines()[0].split(",")
    if path.suffix == ".npy":
        return list(np.load(path).dtype.names or [])
    header = path.read_bytes().split(b"end_header")[0].decode()
    return re.findall(r"^property (.*)", header, re.MULTILINE)


def record_outputs() -> None:
    calls = []
    for line in CALLS:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(shutil.copytree(HERE / "scenes", name, dirs_exist_ok=True))
            keys = keys_of(json.loads(run(folder, f"{line} --json")))
            files = re.findall(r"(?:-o|--suspects) (\w+\.(?:csv|npy|ply))", line)
            columns = {file: ",".join(columns_of(folder / file)) for file in files}
        # Which warnings a call earns is no promise.
        keys = {".warnings" if key.startswith(".warnings") else key for key in keys}
        calls.append({"call": line, "keys": sorted(keys), "columns": columns})
    write_text(HERE / "outputs.json", [json.dumps(calls, indent=1)])


def write_scenes(folder: Path) -> None:
    for name, (line, classify) in SAVED_SCENES.items():
        path = folder / f"{name}.peikonal"
        run(folder, f"{line} -o {path.name}")
        stored = json.loads(path.read_text().replace(f'"{folder}/', '"elsewhere/'))
        stored["scene"]["classify"].update(classify)
        write_text(path, [json.dumps(stored)])
    for name, scene in SPARSE_SCENES.items():
        write_text(folder / f"{name}.peikonal", [json.dumps({"peikonal_scene": 1, "scene": scene})])
    run(folder, PICTURE_SCENE)


def numbers_of(value):
    """A report without its timings and its sentences."""
    if isinstance(value, list):
        return [numbers_of(item) for item in value]
    if isinstance(value, dict):
        left_out = ("seconds", "warnings", "graph", "verdict")
        return {key: numbers_of(item) for key, item in value.items() if key not in left_out}
    return value


def record_numbers(scene: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "out.csv"
        report = numbers_of(json.loads(run(scene.parent, f"figure {scene.name} -o {out} --json")))
        header, *rows = csv.reader(out.read_text().splitlines())
    if header[0] != "index":
        # A study's table is in its report too.
        rows = []
    expected = HERE / "expected" / scene.stem
    write_text(expected.with_suffix(".json"), [json.dumps(report)])
    if rows:
        places = [place for place, name in enumerate(header) if name not in ("x", "y", "z")]
        sample = [header] + rows[:: 1 + len(rows) // MOST_ROWS]
        lines = [",".join(rounded(row[place]) for place in places) for row in sample]
        write_text(expected.with_suffix(".csv"), lines)


def rounded(cell: str) -> str:
    return f"{float(cell):.11g}" if "." in cell else cell


def main() -> None:
    scenes = HERE / "scenes"
    for folder in (scenes, HERE / "expected"):
        folder.mkdir(exist_ok=True)
    write_inputs(scenes)
    record_options()
    record_outputs()
    write_scenes(scenes)
    for scene in [*scenes.glob("*.peikonal"), scenes / "figure.png"]:
        record_numbers(scene)


if __name__ == "__main__":
    main()
