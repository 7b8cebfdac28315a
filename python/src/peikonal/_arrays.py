"""From anything array-like to the arrays that the engine takes, or a clear refusal."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Indices: TypeAlias = NDArray[np.uint32]


def is_sparse(value: object) -> bool:
    return hasattr(value, "tocoo")


def as_array(value: Any, name: str) -> NDArray[Any]:
    if isinstance(value, (set, frozenset)):
        value = sorted(value)
    try:
        return np.asarray(value)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} cannot be made an array: {error}") from None


def floats(value: Any, name: str) -> Floats:
    """In C order, with NaN for what is masked."""
    array = as_array(value, name)
    if array.dtype.kind not in "biufO":
        raise ValueError(f"{name} must be real numbers, not of type {array.dtype}")
    try:
        numbers: Floats = np.require(array, np.float64, ["C", "A"])
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be real numbers: {error}") from None
    if isinstance(value, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(value), np.nan, numbers)
    return numbers


def rows_of_points(numbers: Floats) -> Floats:
    if numbers.ndim != 2:
        advice = {1: "; for one coordinate, use reshape(-1, 1)", 0: ""}.get(
            numbers.ndim, "; use reshape(len(points), -1), or for images features='gradients'"
        )
        raise ValueError(f"points must have one point in each row, and these have shape {numbers.shape}{advice}")
    if numbers.size == 0:
        raise ValueError(f"there must be at least one point and one coordinate, and the shape is {numbers.shape}")
    if not np.isfinite(numbers).all():
        row, column = np.argwhere(~np.isfinite(numbers))[0]
        raise ValueError(
            f"coordinates must be finite, and row {row}, column {column} is {numbers[row, column]}; "
            "leave out the rows with NaN or infinity"
        )
    return numbers


def indices(value: Any, count: int, name: str) -> Indices:
    """Of any shape. Floats pass if they are whole."""
    array = as_array(value, name)
    is_whole = array.dtype.kind in "iu" or (array.dtype.kind == "f" and (array == np.floor(array)).all())
    if not is_whole:
        raise ValueError(f"{name} must be whole numbers, which count the points from 0")
    outside = array[(array < 0) | (array >= count)]
    if outside.size:
        raise ValueError(f"{name} {outside[0]} is out of range: there are {count:,} points; use 0 to {count - 1}")
    return np.array(array, np.uint32, order="C")


def sources(value: Any, count: int) -> Indices:
    """From an index, several, or a mask."""
    array = as_array(value, "source")
    if array.dtype == bool:
        array = np.flatnonzero(one_per_point(array, count, "a mask of sources"))
    chosen = indices(array, count, "source")
    if chosen.size == 0:
        raise ValueError("there is no source; choose at least one point")
    if chosen.ndim > 1 and chosen.size != max(chosen.shape):
        raise ValueError(f"source must be an index, a list of them or a mask, and has shape {chosen.shape}")
    return chosen.ravel()


def triangles(value: Any, count: int) -> Indices:
    array = as_array(value, "faces")
    if array.ndim != 2 or array.shape[1] != 3:
        raise ValueError(f"faces must have the three corners of a triangle in each row, and have shape {array.shape}")
    return indices(array, count, "a face's corner")


def one_per_point(array: NDArray[Any], count: int, name: str) -> NDArray[Any]:
    if array.shape not in ((count,), (count, 1)):
        raise ValueError(f"{name} must have one entry for each of the {count:,} points, not shape {array.shape}")
    return array.ravel()
