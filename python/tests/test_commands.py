"""The package gives the commands' numbers, to the last bit."""

import subprocess

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from numpy.testing import assert_array_equal
from scipy.spatial import Delaunay
from sklearn.datasets import load_digits, load_wine

import peikonal

pytestmark = pytest.mark.filterwarnings("ignore::peikonal.PeikonalWarning")

GRAPHS = [
    ({}, ""),
    ({"knn": 15}, "--knn 15"),
    ({"epsilon": 1.0, "connect": True, "kernel": "gaussian"}, "--epsilon 1 --connect --kernel gaussian"),
    ({"along_surface": True}, "--along-surface"),
    ({"metric": "angular", "knn": 30}, "--metric angular --knn 30"),
    ({"scale": "standard", "features": "pca"}, "--scale standard --features pca"),
]
SOLVES = [
    ({}, ""),
    ({"p": 1.5, "alpha": 1}, "-p 1.5 --alpha 1"),
    ({"alpha": -1, "density": "degree"}, "--alpha=-1 --density degree"),
    ({"alpha": 2, "density_k": 9, "source_radius": 0.9}, "--alpha 2 --density-k 9 --source-radius 0.9"),
    ({"units": "length"}, "--units length"),
    ({"units": "length", "up_to": 12}, "--units length --up-to 12"),
    ({"up_to": 3}, "--up-to 3"),
    ({"corrupt": 20, "corrupt_weight": 2, "seed": 4}, "--corrupt 20 --corrupt-weight 2 --seed 4"),
    ({"corrupt": 20, "cut_suspects": True}, "--corrupt 20 --cut-suspects"),
]


@pytest.mark.parametrize(("building", "graph_flags"), GRAPHS)
def test_distances_from_points_and_from_a_graph(roll, command, building, graph_flags):
    np.save("roll.npy", roll)
    graph = peikonal.Graph(roll, **building)
    for solving, flags in SOLVES:
        report, results = command(f"distance roll.npy --source 0,17 {graph_flags} {flags}")
        for method in ("p-eikonal", "dijkstra"):
            expected = results[method.replace("-", "_")]
            assert_array_equal(peikonal.distance(roll, [0, 17], method=method, **building, **solving), expected)
            assert_array_equal(graph.distance([0, 17], method=method, **solving), expected)
        if "units" not in solving:
            assert (graph.edge_count, graph.component_count) == (report["edges"], report["components"])


def test_the_rim(roll, command):
    np.save("roll.npy", roll)
    assert_array_equal(peikonal.distance(roll, "rim"), command("distance roll.npy --rim")[1]["p_eikonal"])


def test_lengths_follow_the_faces(command):
    flat = np.random.default_rng(0).random((300, 2))
    faces = Delaunay(flat).simplices
    points = np.column_stack([flat, np.zeros(300)])
    lines = [f"v {x!r} {y!r} 0" for x, y in flat.tolist()] + [f"f {a} {b} {c}" for a, b, c in faces + 1]
    with open("sheet.obj", "w") as file:
        file.write("\n".join(lines) + "\n")
    lengths = peikonal.distance(points, 0, faces=faces, units="length", method="dijkstra")
    assert_array_equal(lengths, command("distance sheet.obj --source 0 --units length")[1]["dijkstra"])
    assert_array_equal(lengths, peikonal.distance("sheet.obj", 0, units="length", method="dijkstra"))
    assert np.abs(lengths - np.linalg.norm(flat - flat[0], axis=1)).max() < 0.01
    assert_array_equal(peikonal.read("sheet.obj").faces, faces)


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, ""),
        ({"candidates": 0.2, "alpha": 0, "seed": 3}, "--candidates 0.2 --alpha 0 --seed 3"),
        ({"method": "dijkstra", "knn": 10, "candidates": "all"}, "--method dijkstra --knn 10 --candidates all"),
    ],
)
def test_depth(roll, command, options, flags):
    np.save("roll.npy", roll[:900])
    report, results = command(f"depth roll.npy {flags}")
    found = peikonal.depth(roll[:900], **options)
    assert found.median == report["median"]
    assert_array_equal(found, results["depth"])


def test_depth_within_classes(command):
    points, classes = load_digits(n_class=3, return_X_y=True)
    np.savez("digits.npz", data=points, labels=classes)
    report, results = command("depth digits.npz --by labels")
    found = peikonal.depth(points, by=classes)
    assert_array_equal(found.values, results["depth"])
    assert [classes[median] for median in found.medians.values()] == list(found.medians) == [0, 1, 2]
    assert found.median == report["median"]


@pytest.mark.parametrize(
    ("options", "flags"), [({}, ""), ({"share": 0.02}, "--share 0.02"), ({"threshold": 1}, "--threshold 1")]
)
def test_outliers_among_places_and_rows(roll, command, options, flags):
    roll[5] += 50
    for points in (roll, load_wine().data):
        np.save("points.npy", points)
        report, results = command(f"outliers points.npy {flags}")
        found = peikonal.outliers(points, **options)
        assert_array_equal(found.scores, results["score"])
        assert_array_equal(found.is_outlier, results["outlier"])
        assert (len(found.indices), found.threshold) == (report["outliers"], report["threshold"])


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, ""),
        ({"priors": "equal", "alpha": 2}, "--priors equal --alpha 2"),
        ({"priors": [0.055] * 10 + [0.45]}, "--priors " + "0.055," * 10 + "0.45"),
        ({"method": "dijkstra"}, "--method dijkstra"),
        ({"method": "poisson"}, "--method poisson"),
    ],
)
def test_labels(command, options, flags):
    points, classes = load_digits(return_X_y=True)
    # More than ten classes, since 10 sorts before 2 as text.
    given = np.where(np.arange(len(classes)) < 20, classes, -1)
    given[20] = 10
    np.savez("digits.npz", data=points, given=given)
    expected = command(f"classify digits.npz --labels given {flags}")[1]["label"]
    assert_array_equal(peikonal.classify(points, given, **options).labels, expected)
    assert_array_equal(peikonal.PEikonalClassifier(**options).fit(points, given).transduction_, expected)


def test_images_in_an_array(command):
    images = load_digits().images[:400]
    np.save("images.npy", images)
    expected = command("distance images.npy --source 0 --features gradients")[1]["p_eikonal"]
    assert_array_equal(peikonal.distance(images, 0, features="gradients"), expected)


def test_a_frame_is_its_csv_file(command):
    frame, classes = load_wine(return_X_y=True, as_frame=True)
    given = classes.where(classes.index % 20 == 0, -1)
    frame.to_csv("wine.csv", index=False)
    given.to_csv("given.csv", index=False, header=False)
    report, results = command("classify wine.csv --labels given.csv")
    assert report["scale"] == "standard"
    with pytest.warns(peikonal.PeikonalWarning, match="standardised.*scale='none'"):
        assert_array_equal(peikonal.classify(frame, given).labels, results["label"])
    assert_array_equal(peikonal.PEikonalClassifier().fit(frame, given).transduction_, results["label"])
    assert_array_equal(peikonal.distance(frame, 0), command("distance wine.csv --source 0")[1]["p_eikonal"])


def test_places_on_the_earth(command):
    random = np.random.default_rng(0)
    frame = pd.DataFrame({"lat": random.uniform(40, 50, 500), "lon": random.uniform(0, 10, 500)})
    frame.to_csv("towns.csv", index=False)
    expected = command("distance towns.csv --source 0 --units length")[1]["p_eikonal"]
    assert_array_equal(peikonal.distance(frame, 0, units="length"), expected)
    assert peikonal.read("towns.csv").unit == "km"


def test_a_sparse_network_with_hubs(command):
    random = np.random.default_rng(0)
    ends = [(node, int(node * random.random() ** 4)) for node in range(1, 300) for _ in range(2)]
    one_way = scipy.sparse.coo_matrix((np.ones(len(ends)), tuple(zip(*ends, strict=True))), shape=(300, 300))
    weights = (one_way + one_way.T).tocsr()
    scipy.sparse.save_npz("network.npz", weights)
    with pytest.warns(peikonal.PeikonalWarning, match="hubs"):
        assert_array_equal(peikonal.depth(weights), command("depth network.npz")[1]["depth"])
    assert_array_equal(peikonal.outliers(weights), command("outliers network.npz")[1]["score"])
    given = np.array([-1] * 298 + [0, 1])
    np.save("given.npy", given)
    expected = command("classify network.npz --labels given.npy")[1]["label"]
    assert_array_equal(peikonal.Graph(weights).classify(given), expected)


def test_the_program_is_installed_and_keeps_its_exit_statuses(program):
    def run(*words):
        return subprocess.run([program, *words], capture_output=True, text=True, check=False)

    assert run("--version").stdout.split() == ["peikonal", peikonal.__version__]
    assert run("info", "missing.csv").returncode == 1
    assert run("info", "--no-such-flag").returncode == 2
