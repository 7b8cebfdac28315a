"""Each call gives its command's numbers and kinds of warning, on each kind of data."""

import csv
import json
import pickle
import shutil
import subprocess
import warnings

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import peikonal

# A scan, a table in unlike units, a network with hubs, and images.
FILES = [
    "release-0.1/scenes/scan.ply",
    "release-0.1/scenes/table.csv",
    "release-669a6b8/scenes/friends.csv",
    "release-0.1/scenes/images.npz",
]
# The command, its column, whether it needs coordinates, and the same from Python.
TASKS = [
    ("distance --source 3", "p_eikonal", False, lambda data: peikonal.distance(data, 3)),
    (
        "distance --source 3 --knn 2 --corrupt 4",
        "p_eikonal",
        True,
        lambda data: peikonal.distance(data, 3, knn=2, corrupt=4),
    ),
    (
        "distance --source 3 --source-radius 40",
        "p_eikonal",
        True,
        lambda data: peikonal.distance(data, 3, source_radius=40),
    ),
    (
        "distance --source 3 --units length --knn 30",
        "p_eikonal",
        True,
        lambda data: peikonal.distance(data, 3, units="length", knn=30),
    ),
    ("measure --between 3,20,11", "length", True, lambda data: peikonal.measure(data, [3, 20, 11]).length),
    ("unroll", "p_eikonal_2", True, lambda data: peikonal.unroll(data).coordinates[:, 1]),
    ("matrix --rows 3,20,11", None, True, lambda data: peikonal.matrix(data, [3, 20, 11]).values[:, 1]),
    ("depth", "depth", False, peikonal.depth),
    ("outliers", "score", False, peikonal.outliers),
    (
        "outliers --remove outliers:0.1 --keep piece:largest",
        "score",
        False,
        lambda data: peikonal.outliers(peikonal.crop(peikonal.crop(data, remove="outliers:0.1"), keep="piece:largest")),
    ),
    (
        "classify --labels given.csv --truth given.csv --join position",
        "label",
        False,
        lambda data: peikonal.classify(data, [0, 1] + [-1] * (len(data) - 2)),
    ),
]


@pytest.mark.parametrize("file", FILES)
def test_equal_numbers_and_kinds_of_warning(root, program, tmp_path, file):
    name = file.rpartition("/")[2]
    shutil.copy(root / "tests/data" / file, name)
    (tmp_path / "given.csv").write_text("index,label\n0,0\n1,1\n")
    for line, column, needs_coordinates, call in TASKS:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            data = peikonal.read(name)
            if needs_coordinates and not data.columns:
                continue
            found = call(data)
        words = [program, *line.split(), name, "--json", "-o", "results.csv"]
        report = json.loads(subprocess.run(words, capture_output=True, check=True).stdout)
        with open("results.csv", encoding="utf-8-sig") as results:
            table = csv.DictReader(results)
            assert_array_equal(found, [float(row[column or table.fieldnames[2]] or -1) for row in table], line)
        assert {warning.message.kind for warning in caught} == set(report["warning_kinds"]), line


def test_a_measurement_on_a_cropped_mesh():
    x, y = np.meshgrid(np.arange(11.0), np.arange(11.0))
    points = np.column_stack([x.ravel(), y.ravel(), np.zeros(121)])
    corners = [row * 11 + column for row in range(10) for column in range(10)]
    faces = [face for a in corners for face in ([a, a + 1, a + 12], [a, a + 12, a + 11])]
    part = peikonal.crop(points, faces=faces, keep="box:0,0,4,3")
    assert_array_equal(part.points, points[part.rows])
    assert (len(part), len(part.faces)) == (20, 24)
    found = peikonal.measure(pickle.loads(pickle.dumps(part)), [0, 19])
    assert [found.length, found.straight] == pytest.approx([5, 5], rel=1e-9)
    assert_array_equal(found.path[[0, -1]], [[0, 0, 0], [4, 3, 0]])
    peikonal.figure(part, "part.png", values=part.points[:, 0])


def test_places_inside_a_face_are_where_they_are():
    square, faces = [[0, 0, 0], [10, 0, 0], [10, 10, 0], [0, 10, 0]], [[0, 1, 2], [0, 2, 3]]
    assert peikonal.measure(square, peikonal.Places([[5, 1, 0], [2, 5, 0]]), faces=faces).length == pytest.approx(5)
    with pytest.warns(peikonal.PeikonalWarning, match="is 7 from the surface"):
        lengths = peikonal.distance(square, peikonal.Places([3, 4, 7]), faces=faces, units="length")
    assert lengths == pytest.approx(np.linalg.norm(np.array(square) - [3, 4, 0], axis=1))
    assert peikonal.distance(square, [[0.0, 2.0]], faces=faces, units="length") == pytest.approx([0, 10, 0, 10])
    with pytest.raises(ValueError, match="two or three numbers in each row"):
        peikonal.Places([1, 2, 3, 4])


def test_a_bad_step_or_route_is_refused(roll):
    with pytest.raises(ValueError, match="keep cannot be 'box:1': a box must be"):
        peikonal.crop(roll, keep="box:1")
    with pytest.raises(ValueError, match="would leave no point"):
        peikonal.crop(roll, keep="box:100,100,101,101")
    with pytest.raises(ValueError, match="two points or more"):
        peikonal.measure(roll, [0])
