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


def _are_missing(labels: NDArray[Any]) -> NDArray[np.bool_]:
    if labels.dtype.kind in "fiub":
        return np.array(np.isnan(labels))
    return np.array([is_missing(label) or label in ("", b"") for label in labels.tolist()], bool)


def _are_minus_one(labels: NDArray[Any]) -> NDArray[np.bool_]:
    if labels.dtype.kind in "fiub":
        return np.array(labels == UNLABELLED)
    marks = (UNLABELLED, "-1", b"-1")
    return np.array([not is_missing(label) and label in marks for label in labels.tolist()], bool)


def has_minus_one(classes: NDArray[Any]) -> bool:
    return bool(_are_minus_one(classes).any())


def _make_minus_one_a_class(others: NDArray[Any]) -> bool:
    """As in a file: it is one beside 1 alone, or beside other negative numbers."""
    try:
        numbers = others.astype(float)
    except (TypeError, ValueError):
        return False
    return bool(numbers.size and ((numbers == 1).all() or (numbers < 0).any()))


def are_unlabelled(value: Any, *, is_minus_one_a_class: bool | None = None) -> NDArray[np.bool_]:
    labels = as_array(value, "labels")
    if isinstance(value, (list, tuple)) and labels.dtype.kind == "U":
        # NumPy has turned any NaN beside the text into text.
        labels = np.array(value, object)
    labels = labels.ravel()
    missing, minus_ones = _are_missing(labels), _are_minus_one(labels)
    if isinstance(value, np.ma.MaskedArray):
        missing |= np.ma.getmaskarray(value).ravel()
    if is_minus_one_a_class is None:
        is_minus_one_a_class = _make_minus_one_a_class(labels[~missing & ~minus_ones])
    return missing if is_minus_one_a_class else missing | minus_ones


def encode(value: Any, count: int, name: str) -> tuple[NDArray[Any], Integers]:
    """The classes in order, and each point's place among them, or -1."""
    labels = one_per_point(as_array(value, name), count, name)
    is_given = ~are_unlabelled(value)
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


def as_text(value: Any) -> NDArray[np.str_]:
    """As a file of labels has them, with nothing for the unlabelled."""
    labels = as_array(value, "labels").ravel().tolist()
    texts = [str(int(label) if isinstance(label, float) and label.is_integer() else label) for label in labels]
    return np.where(are_unlabelled(value), "", texts)


def decode(classes: NDArray[Any], codes: Integers) -> NDArray[Any]:
    labels: NDArray[Any] = classes[codes]
    if codes.min(initial=0) < 0 and has_minus_one(classes):
        labels = labels.astype(float if classes.dtype.kind in "if" else object)
        labels[codes < 0] = np.nan
    elif codes.min(initial=0) < 0:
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
