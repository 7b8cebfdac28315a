import pickle
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from sklearn.datasets import load_digits, load_wine
from sklearn.decomposition import PCA
from sklearn.model_selection import GridSearchCV, train_test_split
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_dataframe_column_names_consistency, parametrize_with_checks

from peikonal import PEikonalClassifier, PEikonalIsomap, PEikonalOutlierDetector

pytestmark = pytest.mark.filterwarnings("ignore::peikonal.PeikonalWarning")

ESTIMATORS = [PEikonalClassifier(), PEikonalOutlierDetector(), PEikonalIsomap()]


@parametrize_with_checks(ESTIMATORS)
def test_scikit_learns_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_column_names_are_checked(estimator):
    check_dataframe_column_names_consistency(type(estimator).__name__, estimator)


def test_new_digits_are_labelled_about_as_well_as_the_fitted_ones():
    X, new, y, truth = train_test_split(*load_digits(return_X_y=True), random_state=0)
    given = np.where(np.arange(len(y)) < 60, y, -1)
    pipeline = make_pipeline(PCA(20, random_state=0), PEikonalClassifier(priors="equal")).fit(X, given)
    fitted = pipeline[-1].transduction_
    assert_array_equal(pipeline.predict(X), fitted)
    assert pipeline.score(new, truth) > np.mean(fitted == y) - 0.03 > 0.8


def test_new_rows_of_a_frame_get_its_scale():
    X, y = load_wine(return_X_y=True, as_frame=True)
    names = y.map({0: "Barolo", 1: "Grignolino", 2: "Barbera"})
    classifier = PEikonalClassifier().fit(X[::2], names[::2].where(y.index[::2] % 10 == 0))
    assert pickle.loads(pickle.dumps(classifier)).score(X[1::2], names[1::2]) > 0.85


def test_a_search_runs_in_other_processes():
    X, y = load_digits(n_class=3, return_X_y=True)
    assert GridSearchCV(PEikonalClassifier(), {"p": [1, 2]}, n_jobs=2).fit(X, y).best_score_ > 0.9


def test_the_detector_finds_planted_rows_among_old_and_new():
    old, new = np.random.default_rng(0).normal(size=(2, 1000, 6)) * [1, 10, 100, 1, 1, 1]
    old[:2, 0] = [9, -9]
    new[:2, 3] = [9, -9]
    pipeline = make_pipeline(StandardScaler(), PEikonalOutlierDetector())
    for marks in (pipeline.fit_predict(old), pipeline.predict(new)):
        assert marks[:2].tolist() == [-1, -1] and np.mean(marks == -1) < 0.02


def test_numpy_is_all_that_is_needed():
    script = """
import sys
sys.modules.update(sklearn=None, scipy=None, pandas=None, typing_extensions=None)
from peikonal import *
X = [[0], [1], [2], [8], [9], [10]]
classifier = PEikonalClassifier().set_params(p=2).fit(X, [5, -1, -1, -1, -1, 7])
assert classifier.predict([[3], [7]]).tolist() == [5, 7] and classifier.score(X, [5, 5, 5, 7, 7, 7]) == 1
assert PEikonalOutlierDetector().fit(X).predict([[1.5], [500]]).tolist() == [1, -1]
assert PEikonalIsomap(n_components=1).fit(X).transform([[1.5]]).shape == (1, 1)
"""
    subprocess.run([sys.executable, "-c", script], check=True)
