import csv
import os
import pickle
import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import peikonal


@pytest.mark.filterwarnings("ignore::peikonal.PeikonalWarning")
@pytest.mark.parametrize("extension", ["csv", "ply", "npy", "las", "laz"])
def test_what_the_app_writes_is_read(roll, program, extension):
    np.save("source.npy", roll)
    subprocess.run([program, "generate", "source.npy", "-o", f"roll.{extension}"], check=True, capture_output=True)
    assert_allclose(peikonal.read(Path(f"roll.{extension}")).points, roll, atol=1e-6)


def test_fields_skipped_rows_and_guesses():
    Path("trees.csv").write_text("x;y;species;girth\n0;0;oak;1,5\n1;;elm;2\n2;1;;\n3;1;oak;4\n")
    with pytest.warns(peikonal.PeikonalWarning) as caught:
        data = peikonal.read("trees.csv")
    assert "line 3" in str(caught[0].message)
    assert (len(data), data.columns, data.rows.tolist(), data.faces) == (3, ["x", "y"], [0, 2, 3], None)
    assert data.labels.tolist() == ["oak", "", "oak"]
    assert_array_equal(data.fields["girth"], [1.5, np.nan, 4])
    with pytest.raises(ValueError, match="read-only"):
        data.points[0] = 1


def test_a_position_is_not_taken_for_a_column_named_by_a_number():
    Path("numbered.csv").write_text("0,1,2\n5,6,7\n8,9,1\n")
    assert peikonal.read("numbered.csv", header=True, columns=[0]).points.tolist() == [[5], [8]]
    with pytest.raises(ValueError, match="no column 7; use a position from 0"):
        peikonal.read("numbered.csv", columns=[7])


def test_a_file_that_changed_is_not_read_again_in_silence():
    Path("line.csv").write_text("x,y\n0,0\n1,0\n")
    data = peikonal.read("line.csv")
    stored = pickle.dumps(data)
    assert pickle.loads(stored).points.tolist() == [[0, 0], [1, 0]]
    Path("line.csv").write_text("x,y\n0,0\n25,0\n")
    for call in (lambda: peikonal.distance(pickle.loads(stored), 0), lambda: peikonal.figure(data)):
        with pytest.raises(ValueError, match="has changed"):
            call()


@pytest.mark.filterwarnings("ignore::peikonal.PeikonalWarning")
def test_workbooks_and_networks(root):
    for workbook in (root / "tests/data/workbooks").glob("soil.*"):
        assert len(peikonal.read(workbook)) > 1
    Path("roads.csv").write_text("from,to,length\na,b,2\nb,c,3\n")
    roads = peikonal.read("roads.csv")
    assert peikonal.distance(roads, 0, units="length", method="dijkstra").tolist() == [0, 2, 5]


def test_errors_name_the_file_and_pythons_options():
    with pytest.raises(FileNotFoundError, match="missing.ply"):
        peikonal.read("missing.ply")
    Path("cut --short.ply").write_text("ply\nformat ascii 1.0\nelement vertex 5\nproperty float x\n")
    with pytest.raises(ValueError, match="cut --short.ply"):
        peikonal.read("cut --short.ply")
    Path("words.csv").write_text("x,kind\n1,a\n2,b\n3,c\n")
    with pytest.raises(ValueError, match="holds text.*peikonal.read's columns="):
        peikonal.read("words.csv", columns=["x", "kind"])


@pytest.mark.filterwarnings("ignore::peikonal.PeikonalWarning")
@pytest.mark.parametrize("variable", ["PEIKONAL_SAMPLES", "PEIKONAL_SCANS"])
def test_files_from_real_tools(root, variable):
    table = root / os.environ.get(variable, "") / "expected.tsv"
    if not table.is_file():
        pytest.skip(f"{variable} names no folder of third parties' files")
    for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t"):
        assert len(peikonal.read(table.parent / row["file"])) == int(row["points"]), row["file"]
