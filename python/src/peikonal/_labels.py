"""Classes of any type, as the codes that the engine takes, and back."""

import operator
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arrays import Integers, as_array, floats, one_per_point
from ._messages import warn

Priors: TypeAlias = Literal["equal"] | Sequence[float] | NDArray[Any] | Mapping[Any, float] | None

UNLABELLED = -1
LIKE_NO_LABEL = {"?", "unknown", "unlabeled", "unlabelled", "unassigned", "nan", "none"}


def is_missing(label: object) -> bool:
    """None, and NaN and its like, which differ from themselves."""
    equals_itself = operator.eq(label, label)
    return label is None or not (isinstance(equals_itself, (bool, np.bool_)) and equals_itself)


def are_unlabelled(labels: NDArray[Any]) -> NDArray[np.bool_]:
    if labels.dtype.kind == "f":
        return np.array((labels == UNLABELLED) | np.isnan(labels))
    if labels.dtype.kind in "iub":
        return np.array(labels == UNLABELLED)
    # NumPy turns a list of text and -1 into text.
    marks = (UNLABELLED, "-1", "", b"-1", b"")
    return np.array([is_missing(label) or label in marks for label in labels.tolist()], bool)


def encode(value: Any, count: int, name: str) -> tuple[NDArray[Any], Integers]:
    """The classes in order, and each point's place among them, or -1."""
    labels = one_per_point(as_array(value, name), count, name)
    is_given = ~are_unlabelled(labels)
    if isinstance(value, np.ma.MaskedArray):
        is_given &= ~np.ma.getmaskarray(value).ravel()
    if not is_given.any():
        raise ValueError(f"no point is labelled in {name}; give at least one label for each class")
    try:
        classes, places = np.unique(labels[is_given], return_inverse=True)
    except TypeError:
        raise ValueError(f"{name} must be all numbers or all text, beside -1 for no label") from None
    for label in classes.tolist():
        if isinstance(label, str) and label.lower() in LIKE_NO_LABEL:
            warn([f"{label!r} is taken for a class; if it means no label, replace it with -1"])
    codes = np.full(count, UNLABELLED, np.int64)
    codes[is_given] = places
    return classes, codes


def decode(classes: NDArray[Any], codes: Integers) -> NDArray[Any]:
    labels: NDArray[Any] = classes[codes]
    if codes.min(initial=0) < 0:
        if classes.dtype.kind not in "if":
            labels = labels.astype(np.int64 if classes.dtype.kind in "ub" else object)
        labels[codes < 0] = UNLABELLED
    return labels


def shares(priors: Priors, classes: NDArray[Any]) -> list[float] | None:
    """An empty list stands for equal ones."""
    if priors is None:
        return None
    if isinstance(priors, str):
        if priors != "equal":
            raise ValueError(f"priors must be 'equal', or a share for each class, not {priors!r}")
        return []
    names = classes.tolist()
    if hasattr(priors, "keys"):
        # Also a pandas Series, which `value_counts` gives in another order than the classes'.
        by_class = dict(priors)
        if set(by_class) != set(names):
            raise ValueError(f"priors are for {list(by_class)}, and the labelled classes are {names}")
        given = floats([by_class[name] for name in names], "priors")
    else:
        given = floats(priors, "priors")
    if given.shape != (len(names),):
        raise ValueError(f"priors must have one share for each of the classes {names}, in that order")
    return [float(share) for share in given]
