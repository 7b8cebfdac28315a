#!/usr/bin/env python3
"""Checks peikonal's readers and writers against numpy and plyfile.

usage: check_with_python.py PEIKONAL
"""

import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.lib.recfunctions import repack_fields
from plyfile import PlyData, PlyElement

PROGRAM = str(Path(sys.argv[1]).resolve())


def run(line: str) -> None:
    subprocess.run([PROGRAM, *line.split()], check=True, capture_output=True)


def results_agree_across_formats() -> None:
    run("distance shape:helix --points 500 --epsilon 0.2 --source 3 -o out.csv -o out.ply -o out.npy")
    table, records, vertices = np.genfromtxt("out.csv", delimiter=",", names=True), np.load("out.npy"), PlyData.read("out.ply")["vertex"]
    assert records.dtype.names == table.dtype.names and np.isinf(table["dijkstra"]).any()
    for name in table.dtype.names:
        assert np.array_equal(table[name], records[name]), name
        assert np.array_equal(table[name], vertices[name if name in "xyz" else f"scalar_{name}"]), name
    largest = table["p_eikonal"][np.isfinite(table["p_eikonal"])].max()
    assert np.array_equal(vertices["quality"], np.minimum(table["p_eikonal"], largest).astype(np.float32))
    assert [vertices[channel][3] for channel in ("red", "green", "blue")] == [68, 1, 84], "the source has viridis's first colour"


def text_labels_survive() -> None:
    Path("in.csv").write_text("x,y,größe\n0,0,naïve 漢\n1,0,\n5,0,=x\n", encoding="utf-8")
    run("classify in.csv --labels größe -o out.csv -o out.ply -o out.npy")
    run("generate in.csv -o copy.npy")
    assert list(np.load("out.npy")["label"]) == ["naïve 漢", "naïve 漢", "=x"] and np.load("copy.npy")["größe"][2] == "=x"
    assert list(PlyData.read("out.ply")["vertex"]["scalar_label"]) == [1, 1, 0]
    with open("out.csv", encoding="utf-8") as table:
        assert [row["label"] for row in csv.DictReader(table)] == ["naïve 漢", "naïve 漢", "'=x"]


def what_python_writes_is_read() -> None:
    points = np.random.default_rng(1).integers(0, 100, (40, 3)).astype(float)

    def check(name: str) -> None:
        run(f"generate {name} -o read.npy")
        read = np.load("read.npy")
        assert np.array_equal(np.column_stack([read[column] for column in read.dtype.names[:3]]) if read.dtype.names else read, points), name

    for kind in ("<f2", ">f4", "<f8", np.longdouble, "i1", ">i2", "<u4", ">i8", "<u8"):
        for order in "CF":
            np.save("in.npy", points.astype(kind, order=order))
            check("in.npy")
    np.savez_compressed("in.npz", labels=np.arange(40) % 3, data=points)
    check("in.npz")
    records = np.zeros(40, np.dtype([("flag", "u1"), ("x", ">f4"), ("y", "<f8"), ("z", "i2")], align=True))
    records["x"], records["y"], records["z"] = points.T
    np.save("in.npy", records)
    check("in.npy")
    for text, order in ((True, "="), (False, "<"), (False, ">")):
        PlyData([PlyElement.describe(repack_fields(records), "vertex")], text=text, byte_order=order).write("in.ply")
        check("in.ply")


if __name__ == "__main__":
    checks = (results_agree_across_formats, text_labels_survive, what_python_writes_is_read)
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for each in checks:
            each()
    print(f"{len(checks)} passed, 0 failed")
