import pickle

import numpy as np
import pytest
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import distance_matrix, procrustes
from sklearn.datasets import load_digits, make_swiss_roll
from sklearn.manifold import Isomap
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import peikonal

pytestmark = pytest.mark.filterwarnings("ignore::peikonal.PeikonalWarning")


def roll_and_its_map(count):
    points, turn = make_swiss_roll(count, random_state=1)
    return points, np.c_[(turn * np.hypot(1, turn) + np.arcsinh(turn)) / 2, points[:, 1]]


def error(exact, found):
    return np.sqrt(procrustes(exact, found)[2])


def test_new_rows_are_placed_as_well_as_the_fitted_ones_also_after_pickling():
    points, exact = roll_and_its_map(3500)
    fitted = peikonal.PEikonalIsomap().fit(points[:3000])
    new = pickle.loads(pickle.dumps(fitted)).transform(points[3000:])
    assert error(exact[:3000], fitted.embedding_) < 0.01
    assert error(exact, np.r_[fitted.embedding_, new]) < 1.2 * error(exact[:3000], fitted.embedding_)


def test_by_dijkstra_from_every_row_it_is_scikit_learns_isomap():
    points = load_digits().data[:300] + np.random.default_rng(0).normal(0, 0.01, (300, 64))
    ours = peikonal.unroll(points, 3, knn=30, method="dijkstra", landmarks=300)
    np.testing.assert_allclose(abs(ours.coordinates), abs(Isomap(n_neighbors=30, n_components=3).fit_transform(points)), atol=1e-6)


def test_a_pipeline_names_the_columns():
    pipeline = make_pipeline(StandardScaler(), peikonal.PEikonalIsomap(n_components=3)).set_output(transform="pandas")
    assert list(pipeline.fit_transform(load_digits().data[:200])) == [f"peikonalisomap{axis}" for axis in range(3)]


def test_dijkstras_matrix_is_scipys_on_the_same_graph():
    points, _ = roll_and_its_map(600)
    graph = peikonal.Graph(points, knn=8)
    lengths = graph.to_scipy().astype(bool).multiply(distance_matrix(points, points))
    exact = dijkstra(lengths.tocsr())
    np.testing.assert_allclose(graph.matrix(method="dijkstra"), exact, rtol=1e-12)
    few = graph.matrix(landmarks=5, method="dijkstra")
    np.testing.assert_allclose(few.values, exact[few.rows], rtol=1e-12)


def test_what_cannot_be_done_is_refused():
    with pytest.raises(ValueError, match="a few landmarks"):
        peikonal.matrix(np.random.default_rng(0).random((2_000_000, 2)))
    with pytest.raises(ValueError, match="not both"):
        peikonal.matrix([[0], [1], [2]], [0, 1], landmarks=2)
    with pytest.raises(ValueError, match="more landmarks than components"):
        peikonal.unroll([[0], [1], [2]], 3, landmarks=2)
