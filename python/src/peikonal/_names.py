"""Rows by their names."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import as_array
from ._origins import Cropped, Origin, Readable


def _names_of(origin: Origin) -> NDArray[Any] | None:
    """A frame's index if it is text, or else the column that names the rows."""
    index = origin.whole.index if isinstance(origin, Cropped) else origin.index
    if not isinstance(origin, Readable):
        return index
    if index is not None and not origin.options.get("names"):
        kept: NDArray[Any] = index[origin.contents.rows()]
        return kept
    return origin.fields().get(origin.facts["name_column"])


def resolved(value: Any, origin: Origin) -> Any:
    """With each name replaced by its point's index. Anything but text stays as it is."""
    wanted = as_array(value, "a point")
    if not wanted.size or not all(isinstance(name, str) for name in wanted.flat):
        return value
    names = _names_of(origin)
    if names is None:
        raise ValueError(f"the rows have no names, so {str(wanted.flat[0])!r} is none; use whole numbers, which count from 0")
    texts = names.astype(str)
    return np.reshape([_point_named(str(name), texts) for name in wanted.flat], wanted.shape)


def _point_named(name: str, names: NDArray[np.str_]) -> int:
    points = np.flatnonzero(names == name)
    if not points.size:
        points = np.flatnonzero(np.char.lower(names) == name.lower())
    if not points.size:
        raise ValueError(f"no row is named {name!r}; use an index, or a name such as {str(names[0])!r}")
    if points.size > 1:
        raise ValueError(f"several rows are named {name!r}; use the index of one: {points[:5].tolist()}")
    return int(points[0])
