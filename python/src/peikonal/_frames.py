"""Data frames and structured arrays, as the tables that the engine reads."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._labels import is_missing


def is_table(value: Any) -> bool:
    """Whether it has columns with names. A frame whose columns are only numbered is an array."""
    if isinstance(value, np.ndarray):
        return value.dtype.names is not None
    columns = getattr(value, "columns", None)
    return hasattr(value, "shape") and columns is not None and any(isinstance(name, str) for name in columns)


def _columns(table: Any) -> Iterator[tuple[object, Any]]:
    if isinstance(table, np.ndarray):
        return ((name, table[name]) for name in table.dtype.names or ())
    if hasattr(table, "items"):
        return ((name, column) for name, column in table.items())
    return ((name, table[name]) for name in table.columns)


def numbers_or_text(column: Any) -> NDArray[Any]:
    """NaN and empty text stand for what is missing."""
    array = np.asarray(column)
    if array.dtype.kind in "biufUS":
        return array
    if array.dtype.kind == "c":
        raise ValueError("a column must be real numbers or text, not complex numbers")
    if array.dtype.kind != "O":
        return array.astype(str)
    cells = [None if is_missing(cell) else cell for cell in array.tolist()]
    if not any(isinstance(cell, str) for cell in cells):
        try:
            return np.array(cells, np.float64)
        except (TypeError, ValueError):
            pass
    return np.array(["" if cell is None else str(cell) for cell in cells], str)


def records(table: Any) -> NDArray[np.void]:
    """A copy. Repeated names are numbered, as pandas does on reading."""
    columns: dict[str, NDArray[Any]] = {}
    for title, column in _columns(table):
        name = str(title) or "index"
        repeats = 0
        while name in columns:
            repeats += 1
            name = f"{title}.{repeats}"
        columns[name] = numbers_or_text(column)
    copy = np.empty(len(table), [(name, column.dtype, column.shape[1:]) for name, column in columns.items()])
    for name, column in columns.items():
        copy[name] = column
    return copy


def npy(array: NDArray[Any]) -> NDArray[np.uint8]:
    file = io.BytesIO()
    # The version that takes any name.
    np.lib.format.write_array(file, array, version=(3, 0), allow_pickle=False)
    return np.frombuffer(file.getbuffer(), np.uint8)
