"""Reading files and frames."""

import os
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _frames
from ._arrays import Floats, Integers
from ._messages import warn
from ._origins import Prepared, Readable

Scalar = TypeVar("Scalar", bound=np.generic)


def _read_only(array: NDArray[Scalar]) -> NDArray[Scalar]:
    """The engine has its own copy, which an edit would not reach."""
    array.flags.writeable = False
    return array


class Data(Prepared):
    """What `read` found, or `crop` left. Pass it wherever points go, and its faces, edges and units are used too.

    Indices and results go by the rows of `points`; `rows` says which rows of the file those are.
    """

    _origin: Readable

    def __init__(self, origin: Readable) -> None:
        self._origin = origin
        self._options = {}

    @cached_property
    def points(self) -> Floats:
        """One in each row. A network has no columns here, and longitude and latitude become three."""
        return _read_only(self._origin.contents.points())

    @cached_property
    def rows(self) -> Integers:
        """Each point's data row in the file, from 0. Rows without coordinates are skipped."""
        return _read_only(self._origin.contents.rows())

    @cached_property
    def faces(self) -> Integers | None:
        """A mesh's triangles, by their corners."""
        faces = self._origin.contents.faces()
        return _read_only(faces) if len(faces) else None

    @cached_property
    def fields(self) -> dict[str, NDArray[Any]]:
        """The other columns by name: numbers, with NaN for none, or text."""
        return self._origin.fields()

    @property
    def labels(self) -> NDArray[Any] | None:
        """The field that looks like classes, if one does."""
        return self.fields.get(self._origin.facts["label_column"])

    @property
    def columns(self) -> list[str]:
        """The names of the coordinates."""
        return list(self._origin.facts["columns"])

    @property
    def unit(self) -> str | None:
        """That of the coordinates, and so of lengths, if the file names it."""
        unit: str | None = self._origin.facts["unit"]
        return unit

    @property
    def image_shape(self) -> tuple[int, int, int] | None:
        """Height, width and channels, if each point is an image."""
        shape: tuple[int, int, int] | None = self._origin.facts["image_shape"]
        return shape

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.points, dtype) if copy else np.asarray(self.points, dtype)

    def __repr__(self) -> str:
        return f"<peikonal.Data: {len(self):,} points with {len(self.columns)} coordinates>"


def _named(column: str | int, name: str) -> str:
    """The engine counts from 1."""
    if isinstance(column, str):
        return column
    if not isinstance(column, (int, np.integer)) or column < 0:
        raise ValueError(f"{name} goes by name, or by position from 0, not by {column!r}")
    # With a sign, so that a column that is named by a number is not taken for it.
    return f"+{column + 1}"


def _all_named(columns: Sequence[str | int] | None, name: str) -> list[str] | None:
    if isinstance(columns, str):
        columns = columns.split(",")
    elif columns is not None and np.ndim(columns) != 1:
        raise ValueError(f"{name} must be a list of names or positions, not {columns!r}")
    return None if columns is None else [_named(column, "a column") for column in columns]


def read(
    path: str | os.PathLike[str] | Any,
    *,
    columns: Sequence[str | int] | None = None,
    separator: str | None = None,
    decimal: Literal["comma", "point"] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    degrees: bool | None = None,
    sheet: str | int | None = None,
    accounting: bool | None = None,
    names: str | int | None = None,
    edge_values: Literal["costs", "strengths"] | None = None,
    undirected: bool | None = None,
    empty_cells: Literal["fill", "skip"] | None = None,
    categories: Sequence[str | int] | None = None,
    withheld: Literal["keep", "skip"] | None = None,
) -> Data:
    """Reads a table, a scan, a mesh, a network or a set of images, as the app does.

    `path` is a file, a folder, or a data frame with named columns. Each guess about it is a warning, which names the
    option that overrides it. `columns` (the coordinates), `categories` (columns of text to measure by), `sheet` and
    `names` go by name, or by position from 0.

    Raises OSError if the file cannot be opened, and ValueError if it cannot be understood.
    """
    options = {
        "columns": _all_named(columns, "columns"),
        "separator": separator,
        "decimal": decimal,
        "header": header,
        "encoding": encoding,
        "degrees": degrees,
        "sheet": None if sheet is None else _named(sheet, "a sheet"),
        "accounting": accounting,
        "names": None if names is None else _named(names, "a column"),
        "edge_values": edge_values,
        "undirected": undirected,
        "empty_cells": empty_cells,
        "categories": None if categories is None else _all_named(categories, "categories") or ["none"],
        "withheld": withheld,
    }
    if isinstance(path, (str, bytes, os.PathLike)):
        origin = Readable(Path(os.fsdecode(path)).expanduser().absolute(), options)
    elif _frames.is_table(path):
        origin = Readable(_frames.records(path), options)
        origin.index = _frames.text_index(path)
    else:
        raise ValueError("read takes a path, or a frame whose columns have names; an array needs no reading")
    warn(origin.facts["warnings"], "reading")
    if origin.facts["skipped_rows"]:
        warn(["Indices and results count the rows that were kept; Data.rows has their numbers"], "reading")
    return Data(origin)
