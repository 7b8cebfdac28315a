"""Whatever is array-like is taken, and what is not usable is refused in words."""

import pickle
import re

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from numpy.testing import assert_array_equal

import peikonal

WHOLE = np.random.default_rng(0).integers(0, 100, (200, 3))
POINTS = WHOLE.astype(float)


def misaligned(array):
    return np.frombuffer(b"." + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


FORMS = {
    **{kind: WHOLE.astype(kind) for kind in ("f2", "f4", ">f8", "g", "i1", "u1", "i4", ">i2", "u8", "O")},
    "list": WHOLE.tolist(),
    "Fortran": np.asfortranarray(POINTS),
    "strided": np.repeat(POINTS, 2, axis=1)[:, ::2],
    "reversed": POINTS[::-1].copy()[::-1],
    "misaligned": misaligned(POINTS),
    "masked": np.ma.masked_array(POINTS),
    "records": np.rec.fromarrays(POINTS.T, names="x,y,z"),
    "frame": pd.DataFrame(POINTS),
    "named frame": pd.DataFrame(WHOLE, columns=["x", "y", "z"], index=np.arange(200)[::-1]).assign(kind="tree"),
    "frame with a column of text": pd.DataFrame(WHOLE, columns=["a", "b", "c"]).astype({"b": str}),
    "frame of vectors": pd.DataFrame({"kind": "tree", "embedding": list(POINTS)}),
    "frame with two levels": pd.DataFrame(POINTS, columns=pd.MultiIndex.from_product([["tip"], ["a", "b", "c"]])),
    "nullable frame": pd.DataFrame(WHOLE, columns=["α", "高", "高"]).astype("Int64"),
}


@pytest.mark.parametrize("form", FORMS)
def test_any_type_and_order_gives_the_same(form):
    assert_array_equal(peikonal.distance(FORMS[form], 3), peikonal.distance(POINTS, 3))


@pytest.mark.parametrize(
    "source",
    [(3, 7), {3, 7}, np.uint8([7, 3]), [3.0, 7.0], np.isin(range(200), [3, 7]), np.where(np.isin(range(200), [3, 7]))],
)
def test_any_form_of_sources(source):
    assert np.flatnonzero(peikonal.distance(POINTS, source) == 0).tolist() == [3, 7]


def test_results_follow_the_rows(roll):
    order = np.random.default_rng(0).permutation(len(roll))
    np.testing.assert_allclose(
        peikonal.distance(roll[order], np.argmin(order), knn=9), peikonal.distance(roll, 0, knn=9)[order]
    )


@pytest.mark.parametrize("mark", [-1, None, np.nan, "", pd.NA])
def test_text_labels_with_any_mark_for_none(mark):
    line = np.arange(30.0)[:, None]
    labels = np.array(["low", *[mark] * 28, "high"], object)
    assert peikonal.classify(line, labels).labels[[1, 28]].tolist() == ["low", "high"]
    assert peikonal.classify(line, labels.tolist()).classes.tolist() == ["high", "low"]
    assert peikonal.PEikonalClassifier().fit(line, labels.tolist()).score(line, labels.tolist()) == 1
    frame = pd.DataFrame({"x": line[:, 0], "level": labels})
    assert peikonal.classify(frame, "level").labels[[1, 28]].tolist() == ["low", "high"]
    found = peikonal.classify(line, labels, priors=pd.Series({"low": 0.2, "high": 0.8}))
    assert np.count_nonzero(found.labels == "low") == 6


def test_what_no_label_reaches_is_minus_one():
    points = np.array([[0], [1], [2], [90], [91]])
    with pytest.warns(peikonal.PeikonalWarning) as caught:
        assert peikonal.classify(points, ["a", "", "b", "", ""], epsilon=1.5).labels[3:].tolist() == [-1, -1]
    assert "connect=True" in str(caught[0].message)
    assert caught[0].filename == __file__


SPOILT = np.where(np.arange(600).reshape(200, 3) == 22, np.nan, POINTS)
REFUSALS = {
    "row 7, column 1 is nan": lambda: peikonal.distance(SPOILT, 0),
    "row 7, column 1 is": lambda: peikonal.depth(np.ma.masked_array(POINTS, np.isnan(SPOILT))),
    "row 7 of the frame": lambda: peikonal.outliers(pd.DataFrame(SPOILT, columns=["x", "y", "z"])),
    "row 3 of the frame": lambda: peikonal.depth(
        pd.DataFrame({"a": POINTS[:, 0], "b": ["1.5"] * 3 + ["?"] + ["2.5", "4"] * 98})
    ),
    "leave out edge_cost": lambda: peikonal.distance(POINTS, 0, units="length", edge_cost="inverse-weight"),
    "reshape(-1, 1)": lambda: peikonal.distance([1, 2, 3], 0),
    "shape (4, 4, 4)": lambda: peikonal.distance(np.ones((4, 4, 4)), 0),
    "cannot be made an array": lambda: peikonal.distance([[1, 2], [3]], 0),
    "real numbers, not of type complex": lambda: peikonal.distance(POINTS + 1j, 0),
    "real numbers, not of type <U1": lambda: peikonal.distance([["a"]], 0),
    "real numbers: ": lambda: peikonal.depth({"x": 1}),
    "at least one point": lambda: peikonal.distance(np.ones((0, 3)), 0),
    "too extreme": lambda: peikonal.distance(POINTS * 1e200, 0),
    "source 200 is out of range": lambda: peikonal.distance(POINTS, 200),
    "source -1 is out of range": lambda: peikonal.distance(POINTS, -1),
    "whole numbers": lambda: peikonal.distance(POINTS, 0.5),
    "no source": lambda: peikonal.distance(POINTS, []),
    "a mask of sources": lambda: peikonal.distance(POINTS, [True, False]),
    "knn must be a whole number from 1, not -2": lambda: peikonal.distance(POINTS, 0, knn=-2),
    "p must be a number above 0, not 0": lambda: peikonal.distance(POINTS, 0, p=0),
    "alpha must be a finite number": lambda: peikonal.depth(POINTS, alpha=np.nan),
    "units must be 'graph' or 'length'": lambda: peikonal.distance(POINTS, 0, units="mm"),
    "give one of them": lambda: peikonal.distance(POINTS, 0, knn=3, epsilon=1),
    "leave out alpha": lambda: peikonal.distance(POINTS, 0, units="length", alpha=1),
    "'p-eikonal' or 'dijkstra', not": lambda: peikonal.distance(POINTS, 0, method="poisson"),
    "corner 200 is out of range": lambda: peikonal.distance(POINTS, 0, faces=[[0, 1, 200]]),
    "three corners": lambda: peikonal.distance(POINTS, 0, faces=[[0, 1, 2, 3]]),
    "built already": lambda: peikonal.Graph(POINTS).distance(0, knn=5),
    "must be square": lambda: peikonal.Graph(scipy.sparse.eye(3, 4)),
    "weight": lambda: peikonal.Graph(scipy.sparse.csr_matrix([[0, -1], [1, 0]])),
    "positive and finite": lambda: peikonal.Graph(POINTS).solve(0, f=0),
    "each of the 200 points": lambda: peikonal.classify(POINTS, [0, 1]),
    "no point is labelled": lambda: peikonal.classify(POINTS, [-1] * 200),
    "classes [0, 1], in that order": lambda: peikonal.classify(POINTS, [0, 1] * 100, priors=[1]),
    "from 0 to 1": lambda: peikonal.outliers(POINTS, share=2),
}


@pytest.mark.parametrize("words", REFUSALS)
def test_bad_input_is_a_value_error(words):
    with pytest.raises(ValueError, match=re.escape(words)):
        REFUSALS[words]()


def test_a_misspelt_option_is_a_type_error():
    with pytest.raises(TypeError, match="'k'"):
        peikonal.distance(POINTS, 0, k=5)


@pytest.mark.parametrize(
    "option",
    [{"p": 2, "method": "dijkstra"}, {"epochs": 3}, {"dimension": 2}, {"edge_cost": "length"}, {"faces": [[0, 1, 2]]}],
)
def test_an_option_that_cannot_act_is_named(option):
    with pytest.warns(peikonal.PeikonalWarning, match=f"{next(iter(option))} has no effect"):
        peikonal.distance(POINTS, 0, **option)


def test_options_for_points_are_named_on_given_edges():
    with pytest.warns(peikonal.PeikonalWarning, match="metric has no effect"):
        peikonal.distance(peikonal.Graph(POINTS).to_scipy(), 0, metric="angular")


def test_a_frame_says_which_columns_it_left_out():
    frame = pd.DataFrame(POINTS, columns=["x", "y", "height"])
    with pytest.warns(peikonal.PeikonalWarning, match=r"only x, y .*columns="):
        assert_array_equal(peikonal.distance(frame, 0), peikonal.distance(POINTS[:, :2], 0))
    assert_array_equal(peikonal.read(frame, columns=[0, "y", 2]), POINTS)


@pytest.mark.filterwarnings("ignore::peikonal.PeikonalWarning")
@pytest.mark.parametrize("seed", range(40))
def test_tiny_and_degenerate_clouds_never_panic(seed):
    random = np.random.default_rng(seed)
    points = random.integers(0, random.integers(1, 4), (random.integers(1, 7), random.choice([1, 2, 3, 4, 12])))
    calls = [
        lambda: peikonal.distance(points, 0, alpha=1),
        lambda: peikonal.distance(points, 0, units="length", cut_suspects=True),
        lambda: peikonal.distance(points, "rim", corrupt=2),
        lambda: peikonal.depth(points),
        lambda: peikonal.PEikonalOutlierDetector().fit(points).score_samples(points + 0.5),
        lambda: peikonal.PEikonalClassifier(priors="equal").fit(points, np.arange(len(points)) % 2).predict(-points),
    ]
    for call in calls:
        try:
            values = np.asarray(call())
        except ValueError:
            continue
        assert len(values) == len(points) and not np.isnan(values).any()


def test_a_graph_survives_pickling_and_changes_to_its_array():
    points = POINTS.copy()
    graph = peikonal.Graph(points, knn=9)
    points[:] = 0
    assert_array_equal(pickle.loads(pickle.dumps(graph)).distance(0), peikonal.distance(POINTS, 0, knn=9))
