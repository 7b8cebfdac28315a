"""Frames as people have them, and what comes back about them."""

import subprocess

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import peikonal
from peikonal import PEikonalClassifier, _window

pytestmark = pytest.mark.filterwarnings("ignore::peikonal.PeikonalWarning")

RANDOM = np.random.default_rng(0)
SIGNS = np.tile([-1, 1], 100)
ROWS = RANDOM.normal(size=(200, 4)) + 3 * SIGNS[:, None]
FRAME = pd.DataFrame(ROWS, columns=["mass", "power", "price", "age"], index=[f"Car {row}" for row in range(200)])


def test_minus_one_beside_one_is_a_class():
    fitted = PEikonalClassifier().fit(ROWS, SIGNS)
    assert fitted.classes_.tolist() == [-1, 1]
    assert_array_equal(fitted.predict(ROWS + 0.1), SIGNS)
    assert fitted.score(ROWS, np.full(200, -1)) == 0.5
    few = peikonal.classify(ROWS, np.where(np.arange(200) < 4, SIGNS, np.nan))
    assert_array_equal(few.labels, SIGNS)
    assert np.flatnonzero(few.given).tolist() == [0, 1, 2, 3]
    apart = peikonal.classify([[0.0], [1], [50]], [-1, 1, None], epsilon=2)
    assert apart.labels[:2].tolist() == [-1, 1] and np.isnan(apart.labels[2])


def test_shares_of_the_vote_agree_with_the_prediction():
    fitted = PEikonalClassifier().fit(ROWS, SIGNS)
    way = np.linspace(-3, 3, 31)[:, None] * np.ones(4)
    shares = fitted.predict_proba(way)
    assert_allclose(shares.sum(axis=1), 1)
    assert_array_equal(fitted.classes_[shares.argmax(axis=1)], fitted.predict(way))
    assert shares[0, 0] == 1 and ((0.05 < shares) & (shares < 0.95)).any()


@pytest.mark.parametrize("points", [FRAME, FRAME.reset_index(names="name"), peikonal.Graph(FRAME, connect=True)])
def test_a_source_may_be_a_rows_name(points):
    assert_array_equal(peikonal.distance(points, ["Car 7", "car 9"]), peikonal.distance(points, [7, 9]))
    with pytest.raises(ValueError, match="no row is named 'Van'"):
        peikonal.distance(points, "Van")


def test_names_follow_their_rows_through_a_crop():
    part = peikonal.crop(FRAME, keep="mass=0..100")
    assert part.rows[np.argmin(peikonal.distance(part, "Car 7"))] == 7


def test_an_outlier_has_its_reasons_and_its_rank():
    frame = FRAME.copy()
    frame.loc["Car 5", "price"] = -30
    found = peikonal.outliers(frame)
    assert found.ranks[5] == 1 and list(found.why[5]) == ["price"] and found.why[5]["price"] < -4
    assert list(peikonal.outliers(frame.to_numpy()).why[5]) == [2]


def test_a_frames_gaps_are_filled_and_its_text_can_be_measured_by():
    frame = FRAME.assign(fuel=np.where(SIGNS > 0, "petrol", "diesel"))
    frame.loc["Car 3", "mass"] = np.nan
    with pytest.warns(peikonal.PeikonalWarning, match="empty_cells='skip'"):
        data = peikonal.read(frame, categories=["fuel"])
    assert data.points[3, 0] == pytest.approx(3, abs=1.5)
    assert data.columns[4:] == ["fuel=diesel", "fuel=petrol"]
    assert len(peikonal.read(frame, empty_cells="skip")) == 199


def test_on_windows_the_window_gets_a_process_group(monkeypatch):
    monkeypatch.setattr(_window.sys, "platform", "win32")
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 512, raising=False)
    assert _window._apart() == {"creationflags": 512}
