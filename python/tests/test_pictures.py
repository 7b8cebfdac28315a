import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import peikonal

pytestmark = pytest.mark.filterwarnings("ignore:The graph joins parts")


@pytest.fixture(autouse=True)
def no_files_are_left(tmp_path, monkeypatch):
    folder = tmp_path / "temporary"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield
    assert not list(folder.iterdir())


def words_in(points, **options):
    return peikonal.figure(points, "figure.svg", size=500, **options).path.read_text()


def test_a_figure_is_the_commands(roll, program):
    np.save("roll.npy", roll)
    line = (
        "figure roll.npy --source 3,4 --corrupt 9 -p 2 --size 600x300 --view=-30,20 --dark --no-scene -o expected.png"
    )
    subprocess.run([program, *line.split()], check=True, capture_output=True)
    made = peikonal.figure(roll, "made.png", source=[3, 4], corrupt=9, p=2, size=(600, 300), view=(-30, 20), dark=True)
    assert made.path.read_bytes() == Path("expected.png").read_bytes() == made._repr_png_()[0]


def test_a_pdf_is_also_shown_in_a_notebook(roll):
    made = peikonal.figure(roll, "roll.pdf", values=peikonal.depth(roll), size="40mm")
    assert made.path.read_bytes().startswith(b"%PDF") and made.png.startswith(b"\x89PNG")


def test_floats_get_a_bar_and_integers_and_text_a_legend(roll):
    few = np.arange(len(roll)) % 3
    assert ">Hops &amp; m/s<" in words_in(roll, values=pd.Series(few * 1.0, name="Hops & m/s"))
    classes = words_in(roll, values=few + 70)
    assert ">71<" in classes and ">Values<" not in classes and "Dijkstra" not in classes
    assert ">True<" in words_in(roll, values=few == 0)
    assert ">Outlier score<" in words_in(roll, values=peikonal.outliers(roll))
    assert ">elm<" in words_in(roll, values=np.array(["oak", "elm", ""])[few])


@pytest.mark.filterwarnings("ignore::peikonal.PeikonalWarning")
def test_every_kind_of_input_is_drawn(roll):
    graph = peikonal.Graph(roll[:300], knn=8)
    frame = pd.DataFrame(roll[:300], columns=["x", "y", "z"])
    frame.assign(Values=0).reindex(range(-1, 301)).to_csv("gaps.csv")
    for points in (graph, graph.to_scipy(), frame, "gaps.csv", np.tile(roll[:300], 4)):
        assert ">8000<" in words_in(points, values=np.linspace(0, 9000, 300)).replace(",", "")
    assert "4 points" in words_in(np.eye(4, 3), faces=[[0, 1, 2], [1, 2, 3]], values=np.arange(4.0))
    assert ">elm<" in words_in("gaps.csv", labels=["oak", "elm", *[-1] * 298], priors={"oak": 0.4, "elm": 0.6})
    assert ">73<" not in words_in(graph, labels=np.ma.masked_greater(np.arange(300) + 71, 72))
    assert "Dijkstra" in words_in("gaps.csv", source=0, columns=[1, 2])
    assert "Dijkstra" in words_in("preset:helix")


@pytest.mark.filterwarnings("ignore::peikonal.PeikonalWarning")
def test_values_stay_with_their_points_where_rows_are_skipped(roll):
    pd.DataFrame(roll, columns=["x", "y", "z"]).assign(turn=roll[:, 0] / 3).reindex(range(-40, 900)).to_csv("gaps.csv")
    data = peikonal.read("gaps.csv")
    own = peikonal.figure(data, colour_by="turn", cloud_only=True, size=300, no_scene=True)
    assert peikonal.figure(data, values=data.fields["turn"], name="turn ", size=300).png == own.png


def test_refusals(roll):
    with pytest.raises(ValueError, match="each of the 2,500 points"):
        peikonal.figure(roll, values=[1, 2])
    with pytest.raises(ValueError, match="colour_map"):
        peikonal.figure(roll, colour_map="rainbow")
    with pytest.raises(TypeError, match="no option 'cmap'"):
        peikonal.figure(roll, cmap="magma")
    with pytest.warns(peikonal.PeikonalWarning, match="p has no effect"):
        peikonal.figure(roll, values=roll[:, 0], p=2, size=200)
    with pytest.raises(ValueError, match="must end in"):
        peikonal.figure(roll, "roll.csv")
    with pytest.raises(FileNotFoundError, match="folder does not exist"):
        peikonal.figure(roll, "nowhere/roll.png")
    with pytest.raises(FileNotFoundError, match="missing.ply"):
        peikonal.show("missing.ply")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_show_says_so(roll, monkeypatch):
    for variable in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(variable, raising=False)
    with pytest.raises(OSError, match="no display.*peikonal.figure"):
        peikonal.show(roll).wait()


@pytest.mark.usefixtures("display")
def test_the_window_shows_the_values_while_python_goes_on(roll, tmp_path, monkeypatch):
    dump = tmp_path / "ui.json"
    monkeypatch.setenv("PEIKONAL_UI_DUMP", str(dump))

    def widgets():
        return json.loads(dump.read_text())["widgets"] if dump.exists() else []

    def names():
        return [widget["name"] or "" for widget in widgets()]

    window = peikonal.show(roll, values=peikonal.distance(roll, 0), name="From the corner")
    deadline = time.monotonic() + 90
    # The status line counts the points of the cloud that is really open.
    while not any(name.startswith(f"{len(roll):,} points") for name in names()):
        assert window.is_open and time.monotonic() < deadline, names()
        time.sleep(0.1)
    assert ("Colour by", "From the corner") in [(widget["name"], widget["value"]) for widget in widgets()]
    window.close()
    assert not window.is_open
