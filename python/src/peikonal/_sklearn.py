"""scikit-learn's base classes and checks where it is installed, and the little of them that is needed otherwise."""

import inspect
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _arrays
from ._arrays import Floats
from ._graph import Graph

__all__ = ["Classifier", "NotFittedError", "OutlierDetector", "Transformer", "checked_labels", "checked_rows"]

try:
    import sklearn.base
    import sklearn.exceptions
    import sklearn.utils.multiclass
    import sklearn.utils.validation

    HAS_SKLEARN = True
except ImportError:
    HAS_SKLEARN = False

if HAS_SKLEARN and not TYPE_CHECKING:
    NotFittedError = sklearn.exceptions.NotFittedError

    class Classifier(sklearn.base.ClassifierMixin, sklearn.base.BaseEstimator):
        pass

    class OutlierDetector(sklearn.base.OutlierMixin, sklearn.base.BaseEstimator):
        pass

    class Transformer(
        sklearn.base.ClassNamePrefixFeaturesOutMixin, sklearn.base.TransformerMixin, sklearn.base.BaseEstimator
    ):
        pass

else:

    class NotFittedError(ValueError, AttributeError):
        pass

    class Estimator:
        n_features_in_: int

        def get_params(self, deep: bool = True) -> dict[str, Any]:
            return {name: getattr(self, name) for name in inspect.signature(type(self)).parameters}

        def set_params(self, **params: Any) -> Any:
            for name, value in params.items():
                if name not in self.get_params():
                    raise ValueError(f"{type(self).__name__} has no parameter {name!r}")
                setattr(self, name, value)
            return self

    class Classifier(Estimator):
        pass

    class OutlierDetector(Estimator):
        pass

    class Transformer(Estimator):
        pass


def checked_rows(estimator: Any, X: Any, *, is_fitting: bool) -> Floats:
    """Notes the columns while fitting, and holds later rows to them."""
    if isinstance(X, Graph):
        raise ValueError("X must hold the rows themselves; a Graph has the methods classify and outliers")  # noqa: TRY004
    if not HAS_SKLEARN:
        rows = _arrays.rows_of_points(_arrays.floats(X, "X"))
        if is_fitting:
            estimator.n_features_in_ = rows.shape[1]
        return rows
    # A method before scikit-learn 1.6.
    validate = getattr(sklearn.utils.validation, "validate_data", None) or type(estimator)._validate_data
    return _arrays.floats(validate(estimator, X, reset=is_fitting, dtype=np.float64), "X")


def checked_labels(estimator: Any, y: Any) -> Any:
    if y is None:
        raise ValueError(f"{type(estimator).__name__} requires y to be passed, but the target y is None")
    labels = _arrays.as_array(y, "y")
    if labels.ndim == 1 and (isinstance(y, np.ma.MaskedArray) or labels.dtype.kind == "U"):
        # What marks the unlabelled may not survive becoming an array.
        return y
    if labels.dtype.kind == "f" and not np.isfinite(labels).all():
        raise ValueError("Input y contains NaN or infinity; mark the unlabelled rows with -1")
    if HAS_SKLEARN:
        labels = sklearn.utils.validation.column_or_1d(labels, warn=True)
        if labels.dtype.kind == "f":
            sklearn.utils.multiclass.check_classification_targets(labels)
    return labels
