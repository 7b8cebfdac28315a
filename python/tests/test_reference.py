"""Against GraphLearning's stored values, SciPy, and the equation itself."""

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal

import peikonal

COLUMNS = {f"p_{p}": {"p": p} for p in (1, 1.5, 2, 4)} | {"dijkstra": {"method": "dijkstra"}}


@pytest.fixture
def load(root):
    return lambda name: pd.read_csv(root / "tests/data" / name)


def assert_column(values, expected):
    assert_allclose(values, expected, rtol=0, atol=1e-8 * expected.max())


@pytest.mark.parametrize("column", COLUMNS)
def test_distances(load, column):
    disc = load("disc_epsilon.csv")
    assert_column(peikonal.distance(disc[["x", "y"]], 0, epsilon=0.25, **COLUMNS[column]), disc[column])
    roll = load("roll_knn.csv")
    assert_column(peikonal.distance(roll[["x", "y", "z"]], [0, 17], knn=10, alpha=1, **COLUMNS[column]), roll[column])


def test_depth(load):
    roll = load("roll_knn.csv")
    found = peikonal.depth(roll[["x", "y", "z"]], knn=10, candidates="all")
    assert found.median == 726
    assert_column(found.values, roll["depth"])


@pytest.mark.parametrize("method", ["p-eikonal", "poisson"])
def test_labels(load, method):
    moons = load("moons_labels.csv")
    graph = peikonal.Graph(moons[["x", "y"]], epsilon=0.5, kernel="gaussian")
    found = graph.classify(moons["truth"].where(moons.index < 2), method=method, density="degree")
    assert_array_equal(found.labels, moons[method.replace("-", "_")])


@pytest.mark.parametrize("seed", range(5))
def test_a_directed_solve_leaves_no_residual(seed):
    random = np.random.default_rng(seed)
    weights = random.random((80, 80)) * (random.random((80, 80)) < 0.2) * (1 - np.eye(80))
    f = random.uniform(0.5, 2, 80)
    p = random.uniform(0.7, 3)
    u = peikonal.Graph(scipy.sparse.csr_array(weights)).solve([1, 0], [0.25, 0], f, p)
    assert_array_equal(u[:2], [0, 0.25])
    left_side = (weights * np.maximum(u[None, :] - u[:, None], 0) ** p).sum(axis=0)
    assert_allclose(left_side[2:], f[2:], rtol=1e-7)


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok", "bsr"])
def test_a_graph_goes_to_scipy_and_back(roll, layout):
    graph = peikonal.Graph(roll[:400], knn=8)
    weights = graph.to_scipy()
    shortest = scipy.sparse.csgraph.dijkstra(weights.power(-1), indices=3)
    assert_allclose(graph.distance(3, method="dijkstra"), shortest)
    assert_allclose(peikonal.distance(weights.asformat(layout), 3), graph.distance(3))
    starts, ends, values = graph.edges()
    assert_allclose(peikonal.Graph.from_edges(400, np.column_stack([starts, ends]), values).solve(3), graph.distance(3))
