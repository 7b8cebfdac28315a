"""Estimators in scikit-learn's manner. They also work without it."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _frames, _labels, _maps, _native, _tasks
from ._arrays import Floats, Integers, as_array, one_per_point
from ._labels import Priors
from ._origins import Origin, Points, Prepared, Readable
from ._sklearn import Classifier, NotFittedError, OutlierDetector, Transformer, checked_labels, checked_rows

__all__ = ["PEikonalClassifier", "PEikonalIsomap", "PEikonalOutlierDetector"]


class _Rows(Prepared):
    """Every column is a feature, but a frame's names still tell whether they are in unlike units."""

    def __init__(self, X: Any, rows: Floats) -> None:
        self._options = {}
        self._origin = Points(rows.copy())
        if _frames.is_table(X) and not isinstance(X, np.ndarray):
            names = [(_frames.title(name), np.float64) for name in X.columns]
            records = np.array(rows, order="C").view(names).ravel()
            self._origin = Readable(records, {"columns": [f"1-{len(names)}"], "degrees": False})


@dataclass(eq=False)
class _Model:
    """Answers for new rows. The engine's part is made at the first call, and so is never pickled."""

    origin: Origin
    options: dict[str, Any]
    codes: Integers | None = None
    places: Floats | None = None

    @cached_property
    def answer(self) -> Callable[[Floats], NDArray[Any]]:
        if self.places is not None:
            return _native.MapPlacer(self.origin.source, self.places, self.options)
        if self.codes is None:
            return _native.OutlierScorer(self.origin.source, self.options)
        return _native.LabelPredictor(self.origin.source, self.codes, self.options)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Model, (self.origin, self.options, self.codes, self.places)


def _model_of(estimator: Any) -> _Model:
    if not hasattr(estimator, "_model"):
        raise NotFittedError(f"This {type(estimator).__name__} is not fitted yet; call fit first")
    model: _Model = estimator._model
    return model


def _answer_for(estimator: Any, X: ArrayLike) -> NDArray[Any]:
    return _model_of(estimator).answer(checked_rows(estimator, X, is_fitting=False))


class PEikonalClassifier(Classifier):
    """Labels all rows from the labels of a few, as `peikonal.classify` does, whose parameters these are.

    In `y`, -1 means unlabelled, unless the only other label is 1 or some other is negative. `priors` is "equal", a list
    in the order of `classes_`, or a mapping.

    Attributes:
        classes_: The classes, sorted.
        transduction_: The class of each row that was fitted, or -1 where no label reaches; NaN if -1 is a class.
        margins_: How far each one's best class is ahead of its second.
    """

    def __init__(
        self,
        *,
        p: float = 1,
        alpha: float = 1,
        priors: Priors = None,
        method: Literal["p-eikonal", "dijkstra", "poisson"] = "p-eikonal",
        knn: int | None = None,
        epsilon: float | None = None,
        kernel: Literal["uniform", "gaussian"] | None = None,
        connect: bool = False,
        metric: Literal["euclidean", "angular"] = "euclidean",
        scale: Literal["auto", "standard", "none"] = "auto",
        neighbours: Literal["auto", "exact", "approximate"] = "auto",
    ) -> None:
        self.p = p
        self.alpha = alpha
        self.priors = priors
        self.method = method
        self.knn = knn
        self.epsilon = epsilon
        self.kernel = kernel
        self.connect = connect
        self.metric = metric
        self.scale = scale
        self.neighbours = neighbours

    def fit(self, X: ArrayLike, y: ArrayLike) -> PEikonalClassifier:
        """Spreads the labels in `y` over all rows of `X`."""
        rows = _Rows(X, checked_rows(self, X, is_fitting=True))
        options = {
            name: getattr(self, name)
            for name in ("knn", "epsilon", "kernel", "connect", "metric", "scale", "neighbours")
        }
        found, codes = _tasks.classify_with_codes(
            rows,
            checked_labels(self, y),
            self.priors,
            {"p": self.p, "alpha": self.alpha, "method": self.method, **options},
        )
        self.classes_ = found.classes
        self.transduction_ = found.labels
        self.margins_ = found.margins
        # A copy of the origin lets go of the graph, which predicting does not need.
        self._model = _Model(copy(rows._origin), options, codes)
        return self

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """By a vote of each row's 20 nearest fitted rows, the nearer counting for more. A fitted row keeps its class."""
        codes = _answer_for(self, X)
        return _labels.decode(self.classes_, codes)

    def predict_proba(self, X: ArrayLike) -> Floats:
        """Each class's share of that vote, in the order of `classes_`. The shares are not calibrated."""
        predictor = cast(_native.LabelPredictor, _model_of(self).answer)
        return predictor.shares(checked_rows(self, X, is_fitting=False))

    def score(self, X: ArrayLike, y: ArrayLike, sample_weight: ArrayLike | None = None) -> float:
        """The share of the labelled rows that `predict` gets right."""
        predicted = self.predict(X)
        truth = one_per_point(as_array(y, "y"), len(predicted), "y")
        is_given = ~_labels.are_unlabelled(y, is_minus_one_a_class=_labels.has_minus_one(self.classes_) or None)
        if not is_given.any():
            raise ValueError("no row is labelled in y, so there is nothing to score")
        weights = None if sample_weight is None else np.asarray(sample_weight)[is_given]
        return float(np.average(predicted[is_given] == truth[is_given], weights=weights))

    def fit_predict(self, X: ArrayLike, y: ArrayLike) -> NDArray[Any]:
        """Fits, and gives `transduction_`."""
        return self.fit(X, y).transduction_


class PEikonalOutlierDetector(OutlierDetector):
    """Finds outliers as `peikonal.outliers` does, and judges new rows by those that were fitted.

    `contamination` is the share of outliers, or "auto" for the suggested threshold.

    Attributes:
        scores_: Of each row that was fitted; higher is odder.
        threshold_: Rows that score above it are outliers.
        offset_: Its negative, as `score_samples` gives the scores' negatives.
    """

    def __init__(
        self,
        *,
        contamination: float | Literal["auto"] = "auto",
        metric: Literal["euclidean", "angular"] = "euclidean",
        scale: Literal["auto", "standard", "none"] = "auto",
        neighbours: Literal["auto", "exact", "approximate"] = "auto",
    ) -> None:
        self.contamination = contamination
        self.metric = metric
        self.scale = scale
        self.neighbours = neighbours

    def fit(self, X: ArrayLike, y: object = None) -> PEikonalOutlierDetector:
        """Scores the rows of `X`. `y` is ignored."""
        share = None if self.contamination == "auto" else self.contamination
        if share is not None and not (isinstance(share, Real) and 0 < float(share) <= 0.5):
            raise ValueError(f"contamination must be 'auto', or above 0 and at most 0.5, not {share!r}")
        rows = _Rows(X, checked_rows(self, X, is_fitting=True))
        options: dict[str, Any] = {"metric": self.metric, "scale": self.scale, "neighbours": self.neighbours}
        found = _tasks.outliers(rows, share=share, **options)
        self.scores_ = found.scores
        self.threshold_ = found.threshold
        self.offset_ = -found.threshold
        self._model = _Model(copy(rows._origin), options)
        return self

    def fit_predict(self, X: ArrayLike, y: object = None) -> Integers:
        """Fits, and gives -1 for each outlier and 1 for each other row."""
        self.fit(X)
        return np.where(self.scores_ > self.threshold_, -1, 1)

    def score_samples(self, X: ArrayLike) -> Floats:
        """The negative of each row's score, so that lower is odder. A fitted row keeps its score."""
        return -_answer_for(self, X)

    def decision_function(self, X: ArrayLike) -> Floats:
        """Below 0 for an outlier."""
        return self.score_samples(X) - self.offset_

    def predict(self, X: ArrayLike) -> Integers:
        """-1 for each outlier, and 1 for each other row."""
        return np.where(self.decision_function(X) < 0, -1, 1)


class PEikonalIsomap(Transformer):
    """Stands in for scikit-learn's `Isomap`, by `peikonal.unroll`. It goes round short cuts, and holds no n × n matrix.

    `n_neighbors` and `radius` are that function's knn and epsilon; with neither, the graph is chosen from the data.
    `p` is the equation's exponent, and not Minkowski's.

    Attributes:
        embedding_: The place of each row that was fitted.
        misfit_: The share by which distances on the map miss the lengths.
        landmarks_: The rows that the lengths were measured from.
    """

    def __init__(
        self,
        *,
        n_neighbors: int | None = None,
        radius: float | None = None,
        n_components: int = 2,
        landmarks: int | None = None,
        p: float = 1,
        method: _tasks.Method = "p-eikonal",
        connect: bool = False,
        metric: Literal["euclidean", "angular"] = "euclidean",
        scale: Literal["auto", "standard", "none"] = "auto",
        neighbours: Literal["auto", "exact", "approximate"] = "auto",
    ) -> None:
        self.n_neighbors = n_neighbors
        self.radius = radius
        self.n_components = n_components
        self.landmarks = landmarks
        self.p = p
        self.method = method
        self.connect = connect
        self.metric = metric
        self.scale = scale
        self.neighbours = neighbours

    def fit(self, X: ArrayLike, y: object = None) -> PEikonalIsomap:
        """Lays the rows of `X` flat. `y` is ignored."""
        rows = _Rows(X, checked_rows(self, X, is_fitting=True))
        options: dict[str, Any] = {"metric": self.metric, "scale": self.scale, "neighbours": self.neighbours}
        found = _maps.unroll(
            rows,
            self.n_components,
            landmarks=self.landmarks,
            p=self.p,
            method=self.method,
            knn=self.n_neighbors,
            epsilon=self.radius,
            connect=self.connect,
            **options,
        )
        self.embedding_ = found.coordinates
        self.misfit_ = found.misfit
        self.landmarks_ = found.landmarks
        self._n_features_out = self.n_components
        self._model = _Model(copy(rows._origin), options, places=found.coordinates.copy())
        return self

    def fit_transform(self, X: ArrayLike, y: object = None) -> Floats:
        """Fits, and gives `embedding_`."""
        return self.fit(X).embedding_

    def transform(self, X: ArrayLike) -> Floats:
        """Places each row among its 12 nearest fitted rows. A fitted row keeps its place."""
        return _answer_for(self, X)
