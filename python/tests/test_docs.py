"""The manual's examples run, and its table of GraphLearning's calls is true."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse

import peikonal

ROOT = Path(__file__).resolve().parents[2]
MANUAL = (ROOT / "docs/python.md").read_text(encoding="utf-8")


@pytest.mark.usefixtures("display")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run_in_order_and_without_warnings(page):
    shutil.copytree(ROOT / "assets", "assets")
    examples = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    names = {}
    for example in examples:
        exec(example, names)  # noqa: S102
    assert np.isfinite(names["u"]).all()


PAIRS = re.findall(r"^\| `(gl\..*?)` \| `(.*?)` \|", MANUAL, re.MULTILINE)


@pytest.mark.parametrize(("theirs", "ours"), PAIRS)
def test_graphlearnings_calls(theirs, ours):
    gl = pytest.importorskip("graphlearning")
    random = np.random.default_rng(0)
    X = random.random((400, 2)) * 4
    ind = np.argsort(X[:, 0])[[20, 380]]
    y = np.full(400, -1)
    y[ind] = [0, 1]
    names = dict(gl=gl, peikonal=peikonal, X=X, W=gl.weightmatrix.knn(X, 10), ind=ind, y=y)
    names |= dict(g=np.array([0, 0.5]), f=random.uniform(1, 2, 400), shares=np.array([0.3, 0.7]))
    expected, found = eval(theirs, names), eval(ours, names)
    if scipy.sparse.issparse(expected):
        expected, found = expected.toarray(), found.toarray()
    if "ssl" in theirs:
        assert np.mean(found == expected) >= 0.99
    else:
        np.testing.assert_allclose(found, expected, rtol=1e-6)


def test_every_public_name_is_described():
    assert len(PAIRS) >= 8
    for name in peikonal.__all__:
        assert getattr(peikonal, name).__doc__ and name in MANUAL, name
