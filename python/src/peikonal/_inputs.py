"""What a call's first argument may be."""

import os
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _frames
from ._data import read
from ._messages import warn
from ._options import BUILDING
from ._origins import Edges, Origin, Points, Prepared, Readable

# Any stands for data frames and sparse matrices, whose packages are not needed.
PointsLike: TypeAlias = ArrayLike | Prepared | os.PathLike[str] | Any

IMAGE_FEATURES = ("gradients", "autoencoder", "patches")
MOST_NAMED = 6
FOR_POINTS = BUILDING - {"knn", "epsilon", "along_surface"} | {"density", "density_k"}


def prepare(points: PointsLike, faces: ArrayLike | None, options: dict[str, Any]) -> tuple[Origin, dict[str, Any]]:
    """The data, and the options that were given, with those that a Graph has settled."""
    origin, asked = _prepare(points, faces, options)
    if (index := _frames.text_index(points)) is not None:
        origin.index = index
    if isinstance(origin, Edges):
        for name in sorted(FOR_POINTS.intersection(asked)):
            del asked[name]
            warn([f"{name} has no effect on a graph whose edges are given"])
    return origin, asked


def split_off(points: PointsLike, value: Any, name: str) -> tuple[PointsLike, Any]:
    """If `value` is text, the points without the column that it names, and that column."""
    if not isinstance(value, str):
        return points, value
    if isinstance(points, (str, os.PathLike)):
        points = read(points)
    columns = {}
    if _frames.is_table(points):
        records = _frames.records(points)
        columns = {title: records[title] for title in records.dtype.names or ()}
        points = records[[title for title in columns if title != value]]
    elif isinstance(points, Prepared) and isinstance(points._origin, Readable):
        columns = points._origin.fields()
    if value not in columns:
        raise ValueError(f"{name} must be an array, or one of the columns {list(columns)}, not {value!r}")
    return points, columns[value]


def _prepare(points: PointsLike, faces: ArrayLike | None, options: dict[str, Any]) -> tuple[Origin, dict[str, Any]]:
    options = {name: value for name, value in options.items() if value is not None}
    if isinstance(points, (str, os.PathLike)):
        points = read(points)
    if faces is not None and (isinstance(points, Prepared) or _arrays.is_sparse(points)):
        raise ValueError("faces go with an array of points; a file's own are used without being named")
    if isinstance(points, Prepared):
        again = sorted(BUILDING.intersection(options))
        if again and points._is_built:
            raise ValueError(f"this graph is built already, so {again[0]} cannot act; give it to Graph")
        return points._origin, points._options | options
    if _arrays.is_sparse(points):
        return _of_matrix(points), options
    if _frames.is_table(points):
        table = _of_table(points)
        if faces is None:
            return table, options
        points = table.contents.points()
    features = options.get("features", "raw")
    if np.ndim(features):
        raise ValueError("features goes by name here; pass rows of features as the points themselves")
    return _of_array(points, faces, features in IMAGE_FEATURES or "features_from" in options), options


def _of_array(value: Any, faces: ArrayLike | None, may_be_images: bool) -> Points:
    numbers = _arrays.floats(value, "points")
    image = None
    if may_be_images and numbers.ndim in (3, 4):
        if numbers.ndim == 3:
            numbers = numbers[..., None]
        elif numbers.shape[3] not in (1, 3):
            numbers = np.moveaxis(numbers, 1, 3)
        count, height, width, channels = numbers.shape
        image = (height, width, channels)
        numbers = np.ascontiguousarray(numbers).reshape(count, height * width * channels)
    points = _arrays.rows_of_points(numbers)
    return Points(points, None if faces is None else _arrays.triangles(faces, len(points)), image)


def _of_matrix(matrix: Any) -> Edges:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"a sparse matrix is a graph's weights, and must be square, not {matrix.shape}; for points, use toarray()"
        )
    entries = matrix.tocoo()
    return of_edges(np.column_stack([entries.row, entries.col]), entries.data, matrix.shape[0])


def of_edges(ends: ArrayLike, weights: ArrayLike | None, count: int) -> Edges:
    if not isinstance(count, (int, np.integer)) or not 0 < count < 2**32:
        raise ValueError(f"a graph needs a whole number of points, from 1 to 200,000,000, not {count!r}")
    pairs = _arrays.indices(ends, count, "an edge's end")
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise ValueError(f"edges must have a start and an end in each row, and have shape {pairs.shape}")
    values = np.ones(len(pairs)) if weights is None else _arrays.floats(weights, "weights").copy()
    if values.shape != (len(pairs),):
        raise ValueError(f"there must be one weight for each of the {len(pairs):,} edges, not shape {values.shape}")
    return Edges(int(count), pairs, values)


def _of_table(table: Any) -> Readable:
    """As its CSV file would be read, but results must keep its rows."""
    records = _frames.records(table)
    origin = Readable(records)
    notes = origin.facts["warnings"]
    columns = origin.facts["columns"]
    if origin.facts["skipped_rows"]:
        row = np.setdiff1d(np.arange(len(records)), origin.contents.rows())[0]
        raise ValueError(
            f"coordinates must be finite numbers, and row {row} of the frame lacks one; "
            "leave out such rows, or let peikonal.read(frame) skip them"
        )
    if len(origin) != len(records):
        raise ValueError("this frame looks like a network; pass peikonal.read(frame), or for points frame.to_numpy()")
    numeric = [name for name in records.dtype.names or () if records[name].dtype.kind in "biuf"]
    if len(columns) < len(numeric) and not notes:
        named = ", ".join(columns[:MOST_NAMED]) + (", …" if len(columns) > MOST_NAMED else "")
        notes = [f"Of the frame's columns, only {named} are taken for coordinates; choose others (--columns)"]
    warn(notes, "reading")
    return origin
