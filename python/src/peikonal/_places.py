"""Places on a surface, as opposed to the indices of points."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays


class Places:
    """Coordinates to measure from or between. Each stands for the nearest place of the surface, which may lie inside a
    face or between points.

    Args:
        coordinates: Two or three numbers, or a row of them for each place.
    """

    def __init__(self, coordinates: ArrayLike) -> None:
        rows = np.atleast_2d(_arrays.as_array(coordinates, "places"))
        if rows.dtype.kind not in "iuf" or rows.shape[1:] not in ((2,), (3,)) or not len(rows):
            raise ValueError(f"places must have two or three numbers in each row, and have shape {rows.shape}")
        self.coordinates: _arrays.Floats = rows.astype(float)

    def __repr__(self) -> str:
        return f"Places({self.coordinates.tolist()})"
