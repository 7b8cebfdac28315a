"""Data frames and structured arrays, as the tables that the engine reads."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import floats
from ._labels import is_missing

# Such as 1.5, 1,5, (3), $4, 5% and 6 kg.
SPELLED_NUMBER = re.compile(r"\W{0,3}\d[\d.,]*(e[-+]?\d+)?\W{0,2}[^\W\d]{0,3}", re.IGNORECASE)
SAMPLE_ROWS = 200


def title(name: object) -> str:
    """The levels of a MultiIndex make one name."""
    return " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)


def is_table(value: Any) -> bool:
    """Whether it has columns with names. A frame whose columns are only numbered is an array."""
    if isinstance(value, np.ndarray):
        return value.dtype.names is not None
    columns = getattr(value, "columns", None)
    return hasattr(value, "shape") and columns is not None and any(isinstance(name, (str, tuple)) for name in columns)


def text_index(value: Any) -> NDArray[Any] | None:
    """A data frame's index, if it names the rows."""
    if not hasattr(value, "columns") or not hasattr(value, "index"):
        return None
    index = np.array(value.index, object)
    return index if index.ndim == 1 and index.size and isinstance(index[0], str) else None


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
    if array.dtype.kind == "m":
        return np.array(array / np.timedelta64(1, "s"))
    if array.dtype.kind == "M":
        return np.where(np.isnat(array), "", array.astype(str))
    if array.dtype.kind != "O":
        return array.astype(str)
    if array.size and isinstance(array[0], (list, np.ndarray)):
        return floats(array.tolist(), "a column of vectors")
    cells = [None if is_missing(cell) else cell for cell in array.tolist()]
    if not any(isinstance(cell, str) for cell in cells):
        try:
            return np.array(cells, np.float64)
        except (TypeError, ValueError):
            pass
    return np.array(["" if cell is None else str(cell) for cell in cells], str)


def records(table: Any) -> NDArray[np.void]:
    """A copy. Repeated names are numbered, as pandas does on reading."""
    if len(table) == 0:
        raise ValueError("there must be at least one point, and the frame has no rows")
    columns: dict[str, NDArray[Any]] = {}
    for heading, column in _columns(table):
        name = title(heading) or "index"
        repeats = 0
        while name in columns:
            repeats += 1
            name = f"{title(heading)}.{repeats}"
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


def _spells_numbers(column: NDArray[Any]) -> bool:
    if column.dtype.kind != "U":
        return False
    cells = [cell for cell in column[:: len(column) // SAMPLE_ROWS + 1].ravel().tolist() if cell]
    return 2 * sum(bool(SPELLED_NUMBER.fullmatch(cell)) for cell in cells) > len(cells)


def as_file(table: NDArray[np.void]) -> tuple[NDArray[np.uint8], str]:
    """Its bytes and its extension. Text is far slower, but only its reader finds numbers in text, or among a few ?."""
    names = table.dtype.names or ()
    if not any(_spells_numbers(table[name]) for name in names) or any(table[name].ndim > 1 for name in names):
        return npy(table), "npy"
    columns = [table[name].astype(float) if table[name].dtype == bool else table[name] for name in names]
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow(names)
    writer.writerows(zip(*(column.tolist() for column in columns), strict=True))
    return np.frombuffer(text.getvalue().encode(), np.uint8), "csv"
